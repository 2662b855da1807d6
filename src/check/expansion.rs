//! Expands each call of a routine and each use of a definition, and keeps the local names.

use super::checker::Checker;
use super::names::Meaning;
use super::problem::Problem;
use super::values::Value;
use super::{Expression, Scope, StatementKind, SymbolKind, Term, Type, VariableId, prelude};
use crate::source::Span;
use crate::syntax::tree::{self, Definition, Name, Routine};

/// What the body being checked can see and do.
#[derive(Default)]
pub struct Frame<'a> {
    /// Innermost last.
    pub locals: Vec<Local<'a>>,
    pub place: Place,
    /// Inside a prelude routine: the call in the file, and the routine's signature.
    pub prelude: Option<(Span, &'static str)>,
    /// The variables that this call of a prelude routine has set.
    pub own: Vec<Local<'a>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Trick,
    /// A formula, or a definition without arguments in the formulas section. Only here are there temporal operators.
    Formula,
    /// A definition with arguments in the formulas section.
    FormulaFunction,
}

pub struct Local<'a> {
    pub name: &'a str,
    pub span: Span,
    pub value: Value,
}

pub struct Call<'a> {
    pub name: &'a str,
    /// The span of the name in its declaration; none for the prelude.
    callee: Option<Span>,
    /// None when what is never called is checked by itself.
    pub site: Option<Span>,
}

type Arguments = Vec<(VariableId, Expression)>;

impl<'a> Frame<'a> {
    pub fn find(&self, name: &str) -> Option<&Local<'a>> {
        self.locals.iter().rev().chain(&self.own).find(|local| local.name == name)
    }

    pub fn is_formula(&self) -> bool {
        self.place != Place::Trick
    }
}

fn place_of(definition: &Definition, in_formulas: bool) -> Place {
    match (in_formulas, definition.inputs.is_empty()) {
        (false, _) => Place::Trick,
        (true, true) => Place::Formula,
        (true, false) => Place::FormulaFunction,
    }
}

impl<'a> Checker<'a> {
    /// Brings in the variable of a `for` or a quantifier. The caller pops it.
    pub(super) fn bind(&mut self, name: &'a Name, kind: Option<Type>) -> VariableId {
        self.check_spelling(name);
        self.spend_on_copy(name.text.len(), name.span);
        let variable = self.new_variable(&name.text, kind.unwrap_or(Type::Integer), Scope::Local);
        let value =
            kind.map_or(Value::UNKNOWN, |kind| Value::Plain(self.make(Term::Variable(variable), kind, name.span)));
        if self.frame.prelude.is_none() {
            self.symbols.declare(&name.text, name.span, SymbolKind::Local, kind);
        }
        self.frame.locals.push(Local { name: &name.text, span: name.span, value });
        variable
    }

    pub(super) fn call(
        &mut self,
        name: &'a Name,
        arguments: &'a [tree::Expression],
        span: Span,
    ) -> Option<StatementKind> {
        let own = self.names.routines.get(name.text.as_str()).copied().filter(|_| self.frame.prelude.is_none());
        let (routine, prelude): (&'a Routine, _) =
            match (own, own.map_or_else(|| prelude::routine(&name.text), |_| None)) {
                (Some(routine), _) => (routine, None),
                (_, Some((routine, signature))) if !self.names.excused.contains(name.text.as_str()) => {
                    (routine, Some((self.at(span), signature)))
                }
                _ => {
                    self.pass_over(arguments);
                    self.unknown_routine(name);
                    return None;
                }
            };
        let callee = own.map(|routine| routine.name.span);
        if let Some(callee) = callee {
            self.refer(name.span, callee);
        }
        let call = Call { name: &name.text, callee, site: Some(self.at(span)) };
        let (locals, arguments) = self.pass(&call, &routine.inputs, arguments, span)?;
        self.keep_copies(arguments.iter().map(|(_, argument)| argument));
        let body =
            self.inside(call, Frame { locals, prelude, ..Frame::default() }, |checker| checker.block(&routine.body))?;
        Some(StatementKind::Call { arguments, body, from_prelude: prelude.is_some() })
    }

    pub(super) fn use_definition(
        &mut self,
        definition: &'a Definition,
        in_formulas: bool,
        arguments: &'a [tree::Expression],
        span: Span,
    ) -> Value {
        let call = Call { name: &definition.name.text, callee: Some(definition.name.span), site: Some(span) };
        let Some((locals, arguments)) = self.pass(&call, &definition.inputs, arguments, span) else {
            return Value::UNKNOWN;
        };
        let frame = Frame { locals, place: place_of(definition, in_formulas), ..Frame::default() };
        let value = self.inside(call, frame, |checker| checker.value(&definition.body)).unwrap_or(Value::UNKNOWN);
        self.symbols.declare(&definition.name.text, definition.name.span, SymbolKind::Definition, value.kind());
        let is_bare = arguments.is_empty() && value.is_constant();
        let wrap = |body: Expression| Expression {
            kind: body.kind,
            term: Term::Use {
                arguments,
                body: Box::new(body),
                definition: definition.inputs.is_empty().then_some(definition.name.span),
            },
            span,
        };
        match value {
            Value::Temporal(_) if !self.allows_temporal(span) => Value::UNKNOWN,
            Value::Plain(body) if !is_bare => Value::Plain(wrap(body)),
            Value::Literal(body) if !is_bare => Value::Literal(wrap(body)),
            // A row is no value at run time, so there would be nowhere to evaluate the arguments.
            Value::Row { .. } if !is_bare => self.refuse(Problem::RowAsValue(self.excerpt(span)), span),
            value => value.placed(span),
        }
    }

    /// Checks the arguments of a call. Constants stand in for their names; the rest get variables.
    fn pass(
        &mut self,
        call: &Call,
        inputs: &'a [Name],
        given: &'a [tree::Expression],
        span: Span,
    ) -> Option<(Vec<Local<'a>>, Arguments)> {
        if inputs.len() != given.len() {
            self.pass_over(given);
            if self.would_report(span) {
                let inputs = inputs.iter().map(|input| input.text.as_str()).collect::<Vec<_>>().join(", ");
                self.report(
                    Problem::WrongArguments { name: call.name, signature: &format!("{}({inputs})", call.name) },
                    span,
                );
            }
            return None;
        }
        let (mut locals, mut arguments) = (Vec::new(), Vec::new());
        for (input, argument) in inputs.iter().zip(given) {
            self.spend_on_copy(input.text.len(), span);
            let value = match self.value(argument) {
                Value::Temporal(_) => self.refuse(Problem::TemporalInCondition, argument.span),
                constant if constant.is_constant() => constant,
                varying => self.any(varying, argument.span).map_or(Value::UNKNOWN, |value| {
                    let (variable, kind) = (self.new_variable(&input.text, value.kind, Scope::Local), value.kind);
                    arguments.push((variable, value));
                    Value::Plain(self.make(Term::Variable(variable), kind, argument.span))
                }),
            };
            locals.push(Local { name: &input.text, span: input.span, value });
        }
        Some((locals, arguments))
    }

    /// Checks a body in a frame of its own. None if that would be recursion, or is not needed.
    fn inside<T>(&mut self, call: Call<'a>, frame: Frame<'a>, check: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if let Some(callee) = call.callee {
            if self.under_way.contains(&callee) {
                let through = self.calls.last().filter(|caller| caller.callee != call.callee).map(|caller| caller.name);
                self.report(Problem::Recursion { name: call.name, through }, call.site.unwrap_or(callee));
                return None;
            }
            if !self.expanded.insert(callee) && self.rehearsing {
                return None;
            }
            for local in &frame.locals {
                self.symbols.declare(local.name, local.span, SymbolKind::Local, local.value.kind());
            }
            self.under_way.insert(callee);
        }
        let outer = std::mem::replace(&mut self.frame, frame);
        self.calls.push(call);
        let checked = check(self);
        if let Some(callee) = self.calls.pop().and_then(|call| call.callee) {
            self.under_way.remove(&callee);
        }
        self.frame = outer;
        Some(checked)
    }

    /// Checks each routine and definition that nothing uses, as far as that can be done without arguments.
    pub(super) fn rehearse_unused(&mut self) {
        let sizes = (self.trick.variables.len(), self.trick.lists.len(), self.trick.conditions.len(), self.texts.len());
        (self.rehearsing, self.position) = (true, usize::MAX);
        for index in 0..self.names.routines.len() {
            let routine = self.names.routines[index];
            self.rehearse(&routine.name, &routine.inputs, Place::Trick, |checker| drop(checker.block(&routine.body)));
        }
        for index in 0..self.names.globals.len() {
            if let Meaning::Definition { definition, in_formulas } = self.names.globals[index].meaning {
                self.rehearse(&definition.name, &definition.inputs, place_of(definition, in_formulas), |checker| {
                    let kind = checker.value(&definition.body).kind();
                    checker.symbols.declare(&definition.name.text, definition.name.span, SymbolKind::Definition, kind);
                });
            }
        }
        self.trick.variables.truncate(sizes.0);
        self.trick.lists.truncate(sizes.1);
        self.trick.conditions.truncate(sizes.2);
        self.texts.truncate(sizes.3);
    }

    fn rehearse(&mut self, name: &'a Name, inputs: &'a [Name], place: Place, check: impl FnOnce(&mut Self)) {
        let locals = inputs.iter().map(|input| Local { name: &input.text, span: input.span, value: Value::UNKNOWN });
        let call = Call { name: &name.text, callee: Some(name.span), site: None };
        self.inside(call, Frame { locals: locals.collect(), place, ..Frame::default() }, check);
    }
}
