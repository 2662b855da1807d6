//! Checks the questions that have a number for an answer, and the exact constant that one is compared with.

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::checker::Checker;
use super::names::Meaning;
use super::operators::comparison;
use super::problem::Problem;
use super::{Comparison, Condition, Form, Formula, Knowledge, Measure, Number, Question, Statistic, Type};
use crate::source::Span;
use crate::syntax::on_one_line;
use crate::syntax::tree::{Claim, Expression, ExpressionKind, Infix, Prefix};

/// Room for a fraction of the longest numbers that can be written, and little enough to be quick.
const MOST_BITS: usize = 1 << 13;

/// The two sides of a `given`, or the whole if there is none.
pub fn split_given(argument: &Expression) -> (&Expression, Option<&Expression>) {
    match &argument.kind {
        ExpressionKind::Infix(Infix::Given, _, sides) => (&sides[0], Some(&sides[1])),
        _ => (argument, None),
    }
}

/// A `|` that no bracket encloses.
fn bare_bar(formula: &Expression) -> Option<Span> {
    let mut waiting = vec![formula];
    while let Some(part) = waiting.pop() {
        match &part.kind {
            ExpressionKind::Infix(Infix::Bar, sign, _) => return Some(*sign),
            ExpressionKind::Infix(_, _, sides) => waiting.extend(&**sides),
            ExpressionKind::Prefix(_, _, operand) => waiting.push(operand),
            ExpressionKind::If(parts) => waiting.extend(&**parts),
            _ => {}
        }
    }
    None
}

fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::AtMost => Comparison::AtLeast,
        Comparison::Greater => Comparison::Less,
        Comparison::AtLeast => Comparison::AtMost,
        symmetric => symmetric,
    }
}

fn decimal(digits: &str) -> Option<RBig> {
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    let numerator: UBig = format!("{whole}{places}").parse().ok()?;
    Some(RBig::from_parts(numerator.into(), UBig::from(10_u8).pow(places.len())))
}

impl<'a> Checker<'a> {
    /// None if the claim is a formula about plays.
    pub(super) fn number_asked(&mut self, claim: &'a Claim) -> Option<Question> {
        let is_question = |side| {
            self.asked(side).is_some() || self.asked_of_observer(side).is_some_and(|asked| asked.knowledge.is_chance())
        };
        let (question, bound) = match &claim.formula.ungrouped().kind {
            ExpressionKind::Infix(operator, _, sides) => match comparison(*operator)? {
                comparison if is_question(&sides[0]) => (&sides[0], Some((comparison, &sides[1]))),
                comparison => {
                    (Some(&sides[1]).filter(|side| is_question(side))?, Some((mirrored(comparison), &sides[0])))
                }
            },
            _ => (&claim.formula, None),
        };
        let (statistic, given) = match self.asked_of_observer(question) {
            Some(asked) => {
                let (secret, given) = self.secret(asked);
                (Statistic::Secret(secret), given)
            }
            None => self.asked(question).map(|(measure, argument)| self.statistic(measure, argument))?,
        };
        let is_number = !matches!(&statistic, Statistic::Secret(secret) if !secret.knowledge.is_chance());
        match (&statistic, bound, claim.expected) {
            (Statistic::Of(Measure::Distribution, _), Some((_, constant)), _) => {
                self.report(Problem::ComparedDistribution, constant.span)
            }
            (_, None, Some((false, expectation))) if is_number => self.report(Problem::BareNumberExpected, expectation),
            _ => {}
        }
        let given = given.map(|given| self.given(given));
        let bound = bound.and_then(|(comparison, constant)| Some((comparison, self.fraction(constant)?)));
        Some(match (statistic, given) {
            (Statistic::Chance(formula), None) => Question::Chance { formula, bound },
            (statistic, given) => Question::Number(Box::new(Number { statistic, given, bound })),
        })
    }

    /// Also gives what follows `given`.
    fn statistic(&mut self, measure: Option<Measure>, argument: &'a Expression) -> (Statistic, Option<&'a Expression>) {
        if let Some(bar) = bare_bar(argument).filter(|_| measure.is_none()) {
            self.report(Problem::BarInChance, bar);
        }
        let (subject, given) = split_given(argument);
        let statistic =
            match (measure, self.asked_of_observer(subject).filter(|asked| asked.knowledge == Knowledge::Knows)) {
                (Some(measure), _) => Statistic::Of(measure, self.quantity(measure, subject)),
                (None, Some(mut asked)) => {
                    asked.knowledge = Knowledge::ChanceOfKnowing;
                    Statistic::Secret(self.secret(asked).0)
                }
                (None, None) => Statistic::Chance(*self.formula(subject)),
            };
        (statistic, given)
    }

    /// The measure, which is none for `P`, and what stands in its brackets. A definition of the file's own wins.
    fn asked(&self, expression: &'a Expression) -> Option<(Option<Measure>, &'a Expression)> {
        let ExpressionKind::Call(name, arguments) = &expression.ungrouped().kind else { return None };
        let measure = Measure::ALL.into_iter().find(|measure| measure.name() == name.text);
        let is_built_in = (measure.is_some() || name.text == "P") && !self.defines_function(&name.text);
        if let ([argument], true) = (&arguments[..], is_built_in) { Some((measure, argument)) } else { None }
    }

    pub(super) fn defines_function(&self, name: &str) -> bool {
        let meaning = self.names.globals.get(name).map(|global| global.meaning);
        matches!(meaning, Some(Meaning::Definition { definition, .. }) if !definition.inputs.is_empty())
    }

    fn given(&mut self, written: &'a Expression) -> Formula {
        match self.formula(written) {
            plain if matches!(plain.form, Form::Condition(_)) => {
                Formula { span: plain.span, form: Form::Prefix(super::Prefix::AtEnd, plain) }
            }
            temporal => *temporal,
        }
    }

    fn quantity(&mut self, measure: Measure, written: &'a Expression) -> Condition {
        let (value, text) = (self.value(written), self.excerpt(written.span));
        let expression = match (self.any(value, written.span), measure) {
            (Some(found), _) if found.kind == Type::Integer => found,
            (Some(found), Measure::Distribution) if matches!(found.kind, Type::Truth | Type::Card | Type::Option) => {
                found
            }
            (found, _) => {
                if let Some(found) = found {
                    self.report(Problem::Unmeasurable { name: measure.name(), found: found.kind, text }, written.span);
                }
                self.stand_in(Type::Integer, written.span)
            }
        };
        Condition { expression, text: on_one_line(text) }
    }

    fn fraction(&mut self, written: &'a Expression) -> Option<RBig> {
        let value = self.deeper(written.span, |checker| checker.fraction_by_kind(written))??;
        if value.numerator().bit_len() + value.denominator().bit_len() > MOST_BITS {
            self.report(Problem::NoValue, written.span);
            return None;
        }
        Some(value)
    }

    fn fraction_by_kind(&mut self, written: &'a Expression) -> Option<RBig> {
        let problem = match &written.kind {
            ExpressionKind::Number(digits) => return decimal(digits),
            ExpressionKind::Group(inner) => return self.fraction(inner),
            ExpressionKind::Prefix(Prefix::Negate, _, inner) => return self.fraction(inner).map(|inner| -inner),
            // A definition would divide as integers do, and make 0 of `1/3`.
            ExpressionKind::Name(name) if !self.is_definition(name) => return self.constant(written).map(RBig::from),
            ExpressionKind::Infix(
                operator @ (Infix::Add | Infix::Subtract | Infix::Multiply | Infix::Divide),
                _,
                sides,
            ) => match (operator, self.fraction(&sides[0])?, self.fraction(&sides[1])?) {
                (Infix::Add, left, right) => return Some(left + right),
                (Infix::Subtract, left, right) => return Some(left - right),
                (Infix::Multiply, left, right) => return Some(left * right),
                (_, left, right) if right != RBig::ZERO => return Some(left / right),
                _ => Problem::NoValue,
            },
            _ => Problem::NotAFraction,
        };
        self.report(problem, written.span);
        None
    }

    fn is_definition(&self, name: &str) -> bool {
        self.names.globals.get(name).is_some_and(|global| matches!(global.meaning, Meaning::Definition { .. }))
    }
}
