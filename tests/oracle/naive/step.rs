//! Carries out one statement.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::ptr;

use super::expression::{Locals, Reader, with};
use super::moves::{Chooser, Hands};
use super::table::{Mishap, Table, Value, require};
use crate::ast::{Expr, Statement, Trick, Word};

#[derive(Clone)]
struct Task<'a> {
    statement: &'a Statement,
    locals: Locals,
}

impl PartialEq for Task<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.statement, other.statement) && self.locals == other.locals
    }
}

impl Eq for Task<'_> {}

impl Hash for Task<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        ptr::hash(self.statement, hasher);
    }
}

/// A point in a play: the table, and all that is still to do.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State<'a> {
    pub table: Table,
    /// The next task is the last.
    tasks: Vec<Task<'a>>,
}

impl<'a> State<'a> {
    pub fn new(table: Table, block: &'a [Statement]) -> Self {
        let mut state = Self { table, tasks: Vec::new() };
        state.schedule(block, &Vec::new());
        state
    }

    /// The next statement, or none at the end.
    pub fn statement(&self) -> Option<&'a Statement> {
        self.tasks.last().map(|task| task.statement)
    }

    /// The state after the next statement, and the pick and its weight if it made a choice; or nothing, at a fault.
    pub fn step(
        &self,
        trick: &'a Trick,
        decide: &mut dyn FnMut(usize) -> usize,
    ) -> Option<(Self, Option<(String, u64)>)> {
        let mut next = self.clone();
        let Task { statement, locals } = next.tasks.pop().expect("the trick goes on");
        let mut chooser = Chooser { decide, pick: None, weight: 1 };
        let reader = Reader { trick, table: &self.table, locals, in_formula: false };
        next.execute(trick, statement, &reader, &mut chooser).ok()?;
        Some((next, chooser.pick.map(|pick| (pick, chooser.weight))))
    }

    fn schedule(&mut self, block: &'a [Statement], locals: &Locals) {
        self.tasks.extend(block.iter().rev().map(|statement| Task { statement, locals: locals.clone() }));
    }

    fn go_round(&mut self, again: bool, statement: &'a Statement, body: &'a [Statement], locals: &Locals) {
        if again {
            self.tasks.push(Task { statement, locals: locals.clone() });
            self.schedule(body, locals);
        }
    }

    fn set(&mut self, name: Word, value: Value) {
        let snapshot = self.table.cards(&value).map(|cards| Value::Snapshot(cards.to_vec()));
        self.table.variables.insert(name, snapshot.unwrap_or(value));
    }

    fn execute(
        &mut self,
        trick: &'a Trick,
        statement: &'a Statement,
        reader: &Reader,
        chooser: &mut Chooser,
    ) -> Result<(), Mishap> {
        let locals = &reader.locals;
        match statement {
            Statement::Move(action) => Hands { action, before: reader, after: &mut self.table }.perform(chooser)?,
            Statement::Select(names, domain, filter, weight) => {
                let options = reader.domain(domain)?.ok_or(Mishap)?;
                let mut offered = Vec::new();
                for tuple in tuples(options.len(), names.len()) {
                    let mut table = reader.table.clone();
                    table
                        .variables
                        .extend(names.iter().zip(&tuple).map(|(name, &place)| (*name, options[place].clone())));
                    let trial = Reader { table: &table, ..reader.clone() };
                    if filter.as_ref().map_or(Ok(true), |filter| trial.truth(filter))? {
                        offered.extend(weighed(&trial, weight.as_ref())?.map(|weight| (tuple, weight)));
                    }
                }
                let tuple;
                (tuple, chooser.weight) = offered[chooser.among(offered.len())? - 1].clone();
                chooser.pick = Some(spelled(&tuple, offered.iter().map(|option| &option.0)));
                self.table
                    .variables
                    .extend(names.iter().zip(tuple).map(|(name, place)| (*name, options[place].clone())));
            }
            Statement::Cases(name, cases) => {
                let mut offered = Vec::new();
                for (option, body, weight) in cases {
                    offered.extend(weighed(reader, weight.as_ref())?.map(|weight| (option, body, weight)));
                }
                let (option, body, weight) = offered[chooser.among(offered.len())? - 1];
                chooser.weight = weight;
                self.set(name, Value::Option(option));
                self.schedule(body, locals);
            }
            Statement::Let(name, value) => self.set(name, reader.value(value)?),
            Statement::If(condition, then, otherwise) => {
                self.schedule(if reader.truth(condition)? { then } else { otherwise }, locals);
            }
            Statement::Repeat(count, body) => {
                let count = reader.number(count)?;
                require(count >= 0)?;
                (0..count).for_each(|_| self.schedule(body, locals));
            }
            Statement::RepeatAny(body) => self.go_round(chooser.among(2)? == 2, statement, body, locals),
            Statement::While(condition, body) => self.go_round(reader.truth(condition)?, statement, body, locals),
            Statement::For(name, domain, body) => {
                for element in reader.domain(domain)?.ok_or(Mishap)?.into_iter().rev() {
                    self.schedule(body, &with(locals, name, element));
                }
            }
            Statement::Call(name, arguments) => {
                let routine = trick.routines.iter().find(|routine| routine.name == *name).expect("a declared routine");
                self.schedule(
                    &routine.body,
                    &routine.arguments.iter().copied().zip(reader.values(arguments)?).collect(),
                );
            }
            Statement::Assert(condition) => require(reader.truth(condition)?)?,
            Statement::Show(value) => self.table.seen.push(reader.table.printed(&reader.value(value)?)),
            Statement::Say(_) | Statement::Observe => {}
        }
        Ok(())
    }
}

/// Each way to take so many different places out of some, in order.
fn tuples(places: usize, length: usize) -> Vec<Vec<usize>> {
    let longer = |start: Vec<usize>| {
        let free: Vec<usize> = (0..places).filter(|place| !start.contains(place)).collect();
        free.into_iter().map(move |place| [&start[..], &[place]].concat())
    };
    (0..length).fold(vec![Vec::new()], |starts, _| starts.into_iter().flat_map(longer).collect())
}

/// A replay has a part for each name: its number among the places that some offered tuple goes on with.
fn spelled<'t>(tuple: &[usize], offered: impl Iterator<Item = &'t Vec<usize>> + Clone) -> String {
    let part = |index: usize| {
        let alike = offered.clone().filter(|other| other[..index] == tuple[..index] && other[index] <= tuple[index]);
        alike.map(|other| other[index]).collect::<BTreeSet<_>>().len().to_string()
    };
    (0..tuple.len()).map(part).collect::<Vec<_>>().join(",")
}

/// None for an option that is not offered.
fn weighed(reader: &Reader, weight: Option<&Expr>) -> Result<Option<u64>, Mishap> {
    let weight = u64::try_from(weight.map_or(Ok(1), |weight| reader.number(weight))?).map_err(|_| Mishap)?;
    Ok((weight > 0).then_some(weight))
}
