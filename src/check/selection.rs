//! Checks `select` in its forms.
//!
//! `select a, b in D where C` becomes one choice for each name. Each option of an earlier choice is weighted by the
//! number of ways to complete the tuple, so every tuple that passes is one play, and all are equally likely.

use super::building::{compared, either, expression, integer, joined, size};
use super::checker::Checker;
use super::problem::Problem;
use super::values::Value;
use super::{
    Binary, Comparison, Connective, Domain, Expression, Patter, Quantifier, Scope, Statement, StatementKind,
    SymbolKind, Term, Type, VariableId,
};
use crate::source::Span;
use crate::syntax::tree::{self, Case, Name, Selection};

/// What the choices of a tuple share.
struct Tuple<'a> {
    /// Its expressions are constants or arguments, so that they are evaluated once.
    domain: Domain,
    kind: Type,
    filter: Option<&'a tree::Expression>,
    /// Where each choice so far has fallen. In a range that is its value, and otherwise its position.
    taken: Vec<Expression>,
}

impl<'a> Checker<'a> {
    pub(super) fn select(&mut self, selection: &'a Selection, span: Span) -> Option<StatementKind> {
        let names = &selection.variables;
        let (domain, kind) = self.domain(&selection.domain, self.known_type(&names[0]));
        let kind = match (kind, &selection.domain) {
            (Some(Type::Snapshot), tree::Domain::Listed(piles)) => {
                self.report(Problem::SelectAmongSnapshots, piles[0].span.to(piles[piles.len() - 1].span));
                None
            }
            _ => kind,
        };
        let variables: Vec<Option<VariableId>> = names.iter().map(|name| self.set(name, kind)).collect();
        let filter = selection.filter.as_ref().map(|filter| self.need(filter, Type::Truth));
        let weight = selection.weight.as_ref().map(|weight| self.weight(weight));
        let question = self.patter(&selection.question, span);
        if let [variable] = variables[..] {
            return Some(StatementKind::Select { variable: variable?, domain, filter, weight, place: None, question });
        }
        self.check_distinct(names.iter(), SymbolKind::Variable);
        if let Some(weight) = &selection.weight {
            self.report(Problem::WeightedTuple, weight.span);
        }
        let variables: Vec<VariableId> = variables.into_iter().collect::<Option<_>>().filter(|_| !self.halted)?;
        let mut arguments = Vec::new();
        let domain = self.evaluated_once(domain, &mut arguments);
        let mut tuple = Tuple { domain, kind: kind?, filter: selection.filter.as_ref(), taken: Vec::new() };
        let choice = |index: usize| {
            // The question is the same each time, so it says which name is meant.
            let name = (!question.is_empty()).then(|| Patter::Words(format!(" ({})", names[index].text)));
            let question = question.iter().cloned().chain(name).collect();
            Statement { kind: self.choice_of_tuple(&mut tuple, &variables[index..], question), span: self.at(span) }
        };
        let body = (0..variables.len()).map(choice).collect();
        Some(StatementKind::Call { arguments, body, from_prelude: false })
    }

    pub(super) fn cases(
        &mut self,
        name: &'a Name,
        question: &'a [tree::Patter],
        cases: &'a [Case],
        span: Span,
    ) -> Option<StatementKind> {
        let variable = self.set(name, Some(Type::Option));
        let question = self.patter(question, span);
        let is_weighted = cases.iter().any(|case| case.weight.is_some());
        let (mut checked, mut weights) = (Vec::new(), Vec::new());
        for Case { option, weight, branch } in cases {
            if self.spend_on_copy(option.text.len(), option.span) {
                weights.extend(is_weighted.then(|| weight.as_ref().map_or(integer(1), |weight| self.weight(weight))));
                checked.push((self.option_number(option), self.branch(branch)));
            }
        }
        Some(StatementKind::Cases { variable: variable?, cases: checked, weights, question })
    }

    fn weight(&mut self, written: &'a tree::Expression) -> Expression {
        let value = match &written.kind {
            tree::ExpressionKind::Number(digits) if digits.contains('.') => {
                self.refuse(Problem::FractionalWeight, written.span)
            }
            _ => self.value_for(written, Some(Type::Integer)),
        };
        match value.kind() {
            Some(found) if found != Type::Integer => {
                self.report(Problem::NotAWeight { found, text: self.excerpt(written.span) }, written.span);
                self.stand_in(Type::Integer, written.span)
            }
            _ => self.fit(value, Type::Integer, written.span),
        }
    }

    fn evaluated_once(&mut self, domain: Domain, arguments: &mut Vec<(VariableId, Expression)>) -> Domain {
        let mut hold = |value: Expression| {
            if Value::Plain(value.clone()).is_constant() {
                return value;
            }
            self.keep_copies([&value].into_iter());
            let (variable, kind) = (self.new_variable("option", value.kind, Scope::Local), value.kind);
            arguments.push((variable, value));
            expression(Term::Variable(variable), kind)
        };
        match domain {
            Domain::Range(low, high) => Domain::Range(hold(low), hold(high)),
            Domain::Listed(values) => Domain::Listed(values.into_iter().map(hold).collect()),
            Domain::Cards(pile) => Domain::Cards(hold(pile)),
        }
    }

    /// The choice of the first of the variables that are still to be chosen.
    fn choice_of_tuple(
        &mut self,
        tuple: &mut Tuple<'a>,
        variables: &[VariableId],
        question: Vec<Patter>,
    ) -> StatementKind {
        let (variable, later) = (variables[0], &variables[1..]);
        let is_range = matches!(tuple.domain, Domain::Range(..));
        let place = (!is_range).then(|| self.new_variable("place", Type::Integer, Scope::Internal));
        let mut tests = self.take(tuple, place.unwrap_or(variable));
        let weight = match tuple.filter {
            Some(filter) if later.is_empty() => {
                tests.push(self.need(filter, Type::Truth));
                None
            }
            filter => filter.map(|filter| self.completions(tuple, later, filter)),
        };
        let filter = (!tests.is_empty()).then(|| joined(Connective::And, tests));
        StatementKind::Select { variable, domain: tuple.domain.clone(), filter, weight, place, question }
    }

    /// Adds a place to those taken, and gives the tests that it is none of the others.
    fn take(&mut self, tuple: &mut Tuple, place: VariableId) -> Vec<Expression> {
        let place = expression(Term::Variable(place), Type::Integer);
        self.spend(tuple.taken.len() + tuple.domain.expressions().len(), Span::default());
        let differs = |taken: &Expression| compared(place.clone(), Comparison::Unequal, taken.clone());
        let tests = tuple.taken.iter().map(differs).collect();
        tuple.taken.push(place);
        tests
    }

    /// In how many ways these variables can be chosen so that the tuple passes.
    fn completions(
        &mut self,
        tuple: &mut Tuple<'a>,
        variables: &[VariableId],
        filter: &'a tree::Expression,
    ) -> Expression {
        let Some((&variable, later)) = variables.split_first().filter(|_| !self.halted) else {
            return either(self.need(filter, Type::Truth), integer(1), integer(0));
        };
        let place = self.new_variable("place", Type::Integer, Scope::Local);
        let value = self.new_variable("option", tuple.kind, Scope::Local);
        let is_free = joined(Connective::And, self.take(tuple, place));
        self.names.supposed.push((variable, expression(Term::Variable(value), tuple.kind)));
        let rest = self.completions(tuple, later, filter).into();
        self.names.supposed.pop();
        let at = tuple.taken.pop().expect("the place was just taken");
        let (places, option) = match &tuple.domain {
            Domain::Range(..) => (tuple.domain.clone(), at),
            Domain::Listed(values) => (Domain::Range(integer(1), integer(values.len() as i64)), nth(values, 1, &at)),
            Domain::Cards(pile) => {
                let card = expression(Term::Binary(Binary::CardAt, pile.clone().into(), at.into()), Type::Card);
                (Domain::Range(integer(1), size(pile)), card)
            }
        };
        let ways =
            expression(Term::Use { arguments: vec![(value, option)], body: rest, definition: None }, Type::Integer);
        let body = either(is_free, ways, integer(0)).into();
        expression(
            Term::Quantify { quantifier: Quantifier::Sum, variable: place, domain: places.into(), body },
            Type::Integer,
        )
    }
}

/// The value at a position, of values that are numbered from `first`. Halving keeps the tree shallow.
fn nth(values: &[Expression], first: i64, position: &Expression) -> Expression {
    if let [only] = values {
        return only.clone();
    }
    let (early, late) = values.split_at(values.len() / 2);
    let middle = first + early.len() as i64;
    let is_early = compared(position.clone(), Comparison::Less, integer(middle));
    either(is_early, nth(early, first, position), nth(late, middle, position))
}
