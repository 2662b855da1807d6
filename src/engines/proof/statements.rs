//! Runs statements. Every branch is run, each under its condition, and their states are then joined.

use super::Reason;
use super::arithmetic::Term;
use super::loops::Rounds;
use super::quantifiers::Members;
use super::run::{Loops, Run, plain_values};
use super::value::Value;
use crate::cards::{Move, PileId};
use crate::check::{self, Domain, Expression, Statement, StatementKind, Type, VariableId};

/// The rounds of `repeat any` in a search for a real failure.
const SHORTENED_ROUNDS: i64 = 2;
/// How many options at each end of a `select` are tried, to show that there is one: few if each follows a card.
const TRIED_CARDS: i64 = 3;
const TRIED_NUMBERS: i64 = 16;

impl<'a> Run<'a> {
    pub fn block(&mut self, statements: &'a [Statement]) {
        let outer = self.span;
        for statement in statements {
            self.span = statement.span;
            if !self.guard.is(0) && self.goes_on() {
                self.statement(&statement.kind);
            }
        }
        self.span = outer;
    }

    fn statement(&mut self, statement: &'a StatementKind) {
        let (terms, one) = (self.terms, self.terms.number(1));
        match statement {
            StatementKind::Move(action) => {
                self.before_move();
                self.make(action);
            }
            StatementKind::Select { variable, domain, filter, weight, place, .. } => {
                self.select([Some(*variable), *place], domain, filter.as_ref(), weight.as_ref());
            }
            StatementKind::Cases { variable, cases, weights, .. } => {
                let weights: Vec<Term> = weights.iter().map(|weight| self.weight(weight)).collect();
                self.require(
                    terms.any(weights.iter().copied()) | terms.truth(weights.is_empty()),
                    "there is something to choose",
                );
                let chosen = self.choose(&self.open.trick.variables[*variable].name, one, terms.number(cases.len()));
                let conditions: Vec<Term> = (1..=cases.len() as i64).map(|number| chosen.equals(number)).collect();
                self.assume(
                    terms.all(
                        conditions.iter().zip(weights).map(|(is_chosen, is_offered)| is_chosen.implies(is_offered)),
                    ),
                );
                self.branch(&conditions, |run, index| {
                    run.state.variables[*variable] = Some(terms.number(cases[index].0).into());
                    run.block(&cases[index].1.body);
                });
            }
            StatementKind::Let { variable, value } => {
                let is_snapshot = self.open.trick.variables[*variable].kind == Type::Snapshot;
                self.state.variables[*variable] =
                    Some(if is_snapshot { self.snapshot(value) } else { self.value(value) });
            }
            StatementKind::If { arms, otherwise } => {
                let (mut conditions, mut rest) = (Vec::new(), terms.truth(true));
                for (condition, _) in arms {
                    let holds = self.under(rest, |run| run.truth(condition, None));
                    conditions.push(rest & holds);
                    rest = rest & !holds;
                }
                conditions.push(rest);
                self.branch(&conditions, |run, index| {
                    let arm = arms.get(index).map(|(_, arm)| arm).or(otherwise.as_ref());
                    run.block(arm.map_or(&[], |arm| &arm.body));
                });
            }
            StatementKind::Repeat { count, body } => {
                let count = self.number(count);
                self.require(count.at_least(0), "the count is not negative");
                self.repeat(&Rounds::Each(None, Members::range(one, count)), body);
            }
            StatementKind::For { variable, domain, body } => {
                let members = self.members(domain);
                self.repeat(&Rounds::Each(Some(*variable), members), body);
                self.state.variables[*variable] = None;
            }
            StatementKind::RepeatAny { body } if self.loops == Loops::Shortened => {
                let count = self.choose("rounds", one - 1, one * SHORTENED_ROUNDS);
                self.repeat(&Rounds::Each(None, Members::range(one, count)), body);
            }
            StatementKind::RepeatAny { body } => self.summarise(&Rounds::AtWill, body),
            StatementKind::While { condition, body } => self.repeat(&Rounds::While(condition), body),
            StatementKind::Assert(condition) => {
                let holds = self.truth(condition, Some(true));
                self.require(holds, "the assertion holds");
            }
            StatementKind::Say(_) => {}
            StatementKind::Observe => self.moment(false),
            StatementKind::Call { arguments, body, from_prelude: false } => {
                self.with_arguments(arguments, |run| run.block(body))
            }
            StatementKind::Call { arguments, body, from_prelude: true } => {
                self.before_move();
                self.with_arguments(arguments, |run| run.without_moments(|run| run.block(body)));
            }
        }
    }

    /// Runs each of some cases that exclude one another, and of which one holds.
    fn branch(&mut self, conditions: &[Term<'a>], mut case: impl FnMut(&mut Self, usize)) {
        let (start, mut later) = (self.state.clone(), None);
        let mut ends = Vec::new();
        for (index, &condition) in conditions.iter().enumerate().filter(|(_, condition)| !condition.is(0)) {
            self.under(condition, |run| case(run, index));
            ends.push((condition, std::mem::replace(&mut self.state, start.clone())));
        }
        for (condition, end) in ends.into_iter().rev() {
            self.state = end;
            later.into_iter().for_each(|later| self.join(condition, later));
            later = Some(self.state.clone());
        }
    }

    /// Takes the variables that name its piles by cases, so that in each the sizes stay simple.
    fn make(&mut self, action: &'a Move<Expression, Expression>) {
        let mut naming = None;
        for pile in action.arguments().1 {
            pile.walk(&mut |part| {
                if let (check::Term::Variable(variable), Type::Integer | Type::Pile) = (&part.term, part.kind)
                    && let Some(value) = &self.state.variables[*variable]
                    && let Some(values) = plain_values(value.number()).filter(|values| values.start() < values.end())
                {
                    naming.get_or_insert((*variable, value.clone(), values));
                }
            });
        }
        let Some((variable, value, values)) = naming else {
            let action = action.map(self, Run::number, Run::number);
            return self.make_on(&action, &[]);
        };
        let conditions: Vec<Term> = values.clone().map(|one| value.number().equals(one)).collect();
        self.branch(&conditions, |run, index| {
            let known = Value::from(run.terms.number(values.start() + index as i64));
            run.state.variables[variable] = Some(known.or_missing(value.missing));
            run.make(action);
            run.state.variables[variable] = Some(value.clone());
        });
    }

    /// Takes by cases each pile that is not among those `known`.
    fn make_on(&mut self, action: &Move<Term<'a>, Term<'a>>, known: &[(Term<'a>, PileId)]) {
        let pile_of = |number: &Term<'a>| match number.constant() {
            Some(constant) => usize::try_from(constant).ok().map(PileId),
            None => known.iter().find(|(other, _)| other == number).map(|(_, pile)| *pile),
        };
        let Some(&open) = action.arguments().1.into_iter().find(|number| pile_of(number).is_none()) else {
            return self.perform(&action.map(
                &mut (),
                |(), number| *number,
                |(), pile| pile_of(pile).expect("each pile is known"),
            ));
        };
        let piles: Vec<PileId> = self.piles_among(open).collect();
        let conditions: Vec<Term> = piles.iter().map(|pile| open.equals(pile.0 as i64)).collect();
        self.branch(&conditions, |run, index| {
            if run.goes_on() && !run.proves(run.terms.truth(false), "no play names these piles") {
                run.make_on(action, &[known, &[(open, piles[index])]].concat());
            }
        });
    }

    /// Whether an option of this weight is offered.
    fn weight(&mut self, weight: &'a Expression) -> Term<'a> {
        let weight = self.number(weight);
        self.missing_unless(weight.at_least(0), "no weight is negative");
        weight.at_least(1)
    }

    /// `variables` get the option and its place.
    fn select(
        &mut self,
        variables: [Option<VariableId>; 2],
        domain: &'a Domain,
        filter: Option<&'a Expression>,
        weight: Option<&'a Expression>,
    ) {
        let members = self.members(domain);
        let name = variables[0].map_or("", |variable| &self.open.trick.variables[variable].name);
        let is_offered = |run: &mut Self, number: Term<'a>| {
            let values = [run.member(&members, number), (number - members.first + 1).into()];
            for (variable, value) in
                variables.into_iter().zip(values).filter_map(|(variable, value)| Some((variable?, value)))
            {
                run.state.variables[variable] = Some(value);
            }
            let test = |run: &mut Self| filter.map_or(run.terms.truth(true), |filter| run.truth(filter, None));
            let passes = members.has(number) & run.under(members.has(number), test);
            weight.map_or(passes, |weight| passes & run.under(passes, |run| run.weight(weight)))
        };
        if self.goal.is_none() && filter.or(weight).is_some() {
            // A fault in the test of any one option is a fault.
            self.aside(|run| is_offered(run, run.unknown_between(name, members.first, members.last)));
            let reads_cards = filter.into_iter().chain(weight).any(|test| {
                test.any(|part| part.kind == Type::Card || matches!(part.term, check::Term::Quantify { .. }))
            });
            let tried =
                if reads_cards && !members.size().at_most(4 * TRIED_CARDS).is(1) { TRIED_CARDS } else { TRIED_NUMBERS };
            self.aside(|run| {
                let tried_ones = members.ends(tried).filter(|number| !members.has(*number).is(0));
                let has_one = run.leniently(|run| run.terms.any(tried_ones.map(|number| is_offered(run, number))));
                if !members.size().at_most(2 * tried).is(1) {
                    run.blur(Reason::Options);
                }
                run.oblige(!has_one, "there is something to choose");
            });
        }
        let chosen = self.choose(name, members.first, members.last);
        let is_offered = self.leniently(|run| is_offered(run, chosen));
        self.assume(is_offered);
    }
}
