//! Checks formulas, and cuts them into temporal operators and the conditions between them.

use std::collections::HashMap;

use super::checker::Checker;
use super::expansion::Place;
use super::problem::Problem;
use super::values::Value;
use super::{Claim, Condition, ConditionId, Form, Formula, Infix, Prefix, Question, SymbolKind, Term, Type};
use crate::source::Span;
use crate::syntax::tree::{self, Length, StatementKind};
use crate::syntax::{on_one_line, plain_spelling};

/// The conditions met so far. No local name is in reach of one, so the same words always mean the same.
#[derive(Default)]
pub struct Conditions {
    by_place: HashMap<Span, ConditionId>,
    by_words: HashMap<String, ConditionId>,
}

/// The first part of a Boolean combination that begins with `A` or `E`, and the first that does not.
#[derive(Default)]
struct Parts {
    quantified: Option<Span>,
    linear: Option<Span>,
}

impl Parts {
    fn gather(&mut self, formula: &Formula) {
        match formula.form {
            Form::Not(_) | Form::Connect(..) => formula.parts().into_iter().for_each(|part| self.gather(part)),
            Form::Every(_) | Form::Some(_) => _ = self.quantified.get_or_insert(formula.span),
            _ => _ = self.linear.get_or_insert(formula.span),
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn formulas(&mut self, lines: &'a [tree::Statement]) {
        let claims = lines.iter().filter_map(|line| match &line.kind {
            StatementKind::Claim(claim) => Some((claim, line.span)),
            _ => None,
        });
        self.check_distinct(claims.clone().filter_map(|(claim, _)| claim.name.as_ref()), SymbolKind::Claim);
        self.frame.place = Place::Formula;
        for (claim, span) in claims {
            if let Some(name) = &claim.name {
                self.symbols.declare(&name.text, name.span, SymbolKind::Claim, None);
            }
            let question =
                self.number_asked(claim).unwrap_or_else(|| Question::Holds(self.whole_formula(&claim.formula)));
            self.trick.claims.push(Claim {
                name: claim.name.as_ref().map(|name| name.text.clone()),
                text: on_one_line(self.excerpt(claim.formula.span)),
                span,
                question,
                expected: claim.expected.is_none_or(|(expected, _)| expected),
            });
        }
        self.frame.place = Place::Trick;
    }

    fn whole_formula(&mut self, written: &'a tree::Expression) -> Formula {
        let doubts = self.doubts;
        let formula = self.formula(written);
        let mut parts = Parts::default();
        parts.gather(&formula);
        match (parts.quantified, parts.linear) {
            (None, _) => return Formula { form: Form::Every(formula), span: written.span },
            (Some(quantified), Some(linear)) if self.doubts == doubts => {
                self.report(Problem::MixedParts { text: self.excerpt(written.span), quantified, linear }, written.span);
            }
            _ => {}
        }
        *formula
    }

    pub(super) fn formula(&mut self, written: &'a tree::Expression) -> Box<Formula> {
        let value = self.value_for(written, Some(Type::Truth));
        self.lift(value, written)
    }

    /// Makes a formula of the value of `written`.
    pub(super) fn lift(&mut self, value: Value, written: &tree::Expression) -> Box<Formula> {
        if let Value::Temporal(formula) = value {
            return Box::new(formula);
        }
        let span = written.ungrouped().span;
        let expression = self.fit(value, Type::Truth, span);
        let text = self.excerpt(span);
        let Conditions { by_place, by_words } = &mut self.conditions;
        let condition = *by_place.entry(span).or_insert_with(|| {
            *by_words.entry(plain_spelling(text)).or_insert_with(|| {
                self.trick.conditions.push(Condition { expression, text: on_one_line(text) });
                self.trick.conditions.len() - 1
            })
        });
        Box::new(Formula { form: Form::Condition(condition), span })
    }

    /// Whether a temporal operator may stand here; it is reported if not.
    pub(super) fn allows_temporal(&mut self, sign: Span) -> bool {
        match self.frame.place {
            Place::Formula => return true,
            Place::FormulaFunction => self.report(Problem::TemporalWithArguments, sign),
            Place::Trick => self.report(Problem::FormulaOutside, sign),
        }
        false
    }

    /// `form` checks the operands, unless the operator is itself out of place.
    fn temporal(&mut self, sign: Span, span: Span, form: impl FnOnce(&mut Self) -> Form) -> Value {
        if self.allows_temporal(sign) { Value::Temporal(Formula { form: form(self), span }) } else { Value::UNKNOWN }
    }

    pub(super) fn length(&mut self, length: Length, span: Span) -> Value {
        self.temporal(span, span, |_| match length {
            Length::Empty => Form::Length(0),
            Length::Skip => Form::Length(1),
            Length::More => Form::More,
        })
    }

    pub(super) fn exact_length(&mut self, written: &'a tree::Expression, span: Span) -> Value {
        let doubts = self.doubts;
        let value = self.value(written);
        if matches!(value.kind(), Some(Type::Pile | Type::Snapshot)) {
            return self.refuse(Problem::LengthOfPile(self.excerpt(written.span)), span);
        }
        let steps = match self.fit(value, Type::Integer, written.span).term {
            Term::Integer(steps) => u64::try_from(steps).map_err(|_| Problem::NegativeLength(steps)),
            _ if self.doubts > doubts => return Value::UNKNOWN,
            _ => Err(Problem::NotConstant),
        };
        match steps {
            Ok(steps) => self.temporal(span, span, |_| Form::Length(steps)),
            Err(problem) => self.refuse(problem, written.span),
        }
    }

    pub(super) fn star(&mut self, sign: Span, piece: &'a tree::Expression, span: Span) -> Value {
        self.temporal(sign, span, |checker| Form::Prefix(Prefix::Star, checker.formula(piece)))
    }

    pub(super) fn temporal_prefix(
        &mut self,
        prefix: tree::Prefix,
        sign: Span,
        operand: &'a tree::Expression,
        span: Span,
    ) -> Value {
        if prefix == tree::Prefix::Some {
            self.check_expectation(sign, operand);
        }
        self.temporal(sign, span, |checker| {
            let operand = checker.formula(operand);
            match prefix {
                tree::Prefix::Every => Form::Every(operand),
                tree::Prefix::Some => Form::Some(operand),
                tree::Prefix::Next => Form::Prefix(Prefix::Next, operand),
                tree::Prefix::WeakNext => Form::Prefix(Prefix::WeakNext, operand),
                tree::Prefix::Eventually => Form::Prefix(Prefix::Eventually, operand),
                tree::Prefix::Always => Form::Prefix(Prefix::Always, operand),
                tree::Prefix::AtEnd => Form::Prefix(Prefix::AtEnd, operand),
                tree::Prefix::Halt => Form::Prefix(Prefix::Halt, operand),
                tree::Prefix::Keep => Form::Prefix(Prefix::Keep, operand),
                tree::Prefix::Not | tree::Prefix::Negate => unreachable!("{prefix:?} is not temporal"),
            }
        })
    }

    pub(super) fn temporal_infix(
        &mut self,
        operator: tree::Infix,
        sign: Span,
        [left, right]: &'a [tree::Expression; 2],
        span: Span,
    ) -> Value {
        let operator = match operator {
            tree::Infix::Until => Infix::Until,
            tree::Infix::Release => Infix::Release,
            tree::Infix::WeakUntil => Infix::WeakUntil,
            _ => Infix::Chop,
        };
        self.temporal(sign, span, |checker| Form::Infix(operator, checker.formula(left), checker.formula(right)))
    }
}
