//! Arithmetic. What is not linear is taken by cases where one side has few values, and is otherwise an unknown.

use dashu_int::IBig;

use super::Reason;
use super::arithmetic::Term;
use super::run::{Run, plain_values};
use super::value::Value;
use crate::check::Arithmetic;

/// The quotients that are taken by cases: a count that goes round a pile a few times, either way.
const LAPS: std::ops::Range<i64> = -2..4;

/// The unknown that stands for each result, so that equal operands give equal results.
pub type Opaque<'a> = Vec<((Arithmetic, Term<'a>, Term<'a>), Term<'a>)>;

impl<'a> Run<'a> {
    pub fn calculate(&mut self, operation: Arithmetic, left: Term<'a>, right: Term<'a>) -> Value<'a> {
        match operation {
            Arithmetic::Add => (left + right).into(),
            Arithmetic::Subtract => (left - right).into(),
            Arithmetic::Min => left.min(right).into(),
            Arithmetic::Max => left.max(right).into(),
            Arithmetic::Multiply => self.multiply(left, right).into(),
            Arithmetic::Divide | Arithmetic::Remainder => {
                let missing = self.missing_unless(!right.equals(0), "nothing is divided by zero");
                let (quotient, remainder) = self.under(!missing, |run| run.divide(left, right));
                Value::from(if operation == Arithmetic::Divide { quotient } else { remainder }).or_missing(missing)
            }
            Arithmetic::Power => {
                let missing = self.missing_unless(right.at_least(0), "no power is negative");
                Value::from(self.tabulate(operation, left, right.max(0))).or_missing(missing)
            }
            Arithmetic::Binomial => self.tabulate(operation, left, right).into(),
        }
    }

    fn multiply(&mut self, left: Term<'a>, right: Term<'a>) -> Term<'a> {
        let mut orders = [(left, right), (right, left)];
        orders.sort_by_key(|(few, _)| (few.constant().is_none(), plain_values(*few).is_none()));
        for (few, other) in orders {
            if let Some(constant) = few.constant() {
                return other * constant;
            }
            if let Some(values) = self.values_of(few) {
                return self.terms.first(values.map(|value| (few.at_most(value), other * value)));
            }
        }
        self.unknown_result(Arithmetic::Multiply, left, right)
    }

    /// The quotient and the remainder, wherever the divisor is not zero.
    pub fn divide(&mut self, number: Term<'a>, divisor: Term<'a>) -> (Term<'a>, Term<'a>) {
        let terms = self.terms;
        let by = |constant: IBig| (number.quotient(constant.clone()), number.remainder(constant));
        if let Some(constant) = divisor.constant().filter(|constant| !constant.is_zero()) {
            return by(constant);
        }
        let lap = |quotient: i64| {
            let remainder = number - divisor * quotient;
            (remainder.within(0, divisor - 1), (terms.number(quotient), remainder))
        };
        let mut cases: Vec<_> = LAPS.map(lap).collect();
        let is_far = !terms.any(cases.iter().map(|(when, _)| *when));
        let divisors = match plain_values(divisor) {
            _ if self.proves(!is_far, "a quotient is small") => Some(0..=0),
            Some(values) => {
                cases.clear();
                Some(values)
            }
            None => self.under(is_far, |run| run.values_of(divisor)),
        };
        match divisors {
            Some(values) => {
                cases.extend(values.filter(|value| *value != 0).map(|value| (divisor.at_most(value), by(value.into()))))
            }
            None => {
                let [quotient, remainder] =
                    [Arithmetic::Divide, Arithmetic::Remainder].map(|part| self.unknown_result(part, number, divisor));
                self.assume(divisor.at_least(1).implies(remainder.within(0, divisor - 1)));
                self.assume((divisor.at_least(1) & number.at_least(0)).implies(quotient.within(0, number)));
                cases.push((is_far, (quotient, remainder)));
            }
        }
        let quotient = terms.first(cases.iter().map(|(when, results)| (*when, results.0)));
        (quotient, terms.first(cases.iter().map(|(when, results)| (*when, results.1))))
    }

    fn tabulate(&mut self, operation: Arithmetic, left: Term<'a>, right: Term<'a>) -> Term<'a> {
        let terms = self.terms;
        let table = self.values_of(left).zip(self.values_of(right)).and_then(|(lefts, rights)| {
            let row = |one: i64| {
                let cell = |other: i64| Some((right.at_most(other), terms.number(operation.apply(one, other)?)));
                Some((left.at_most(one), terms.first(rights.clone().map(cell).collect::<Option<Vec<_>>>()?)))
            };
            let rows = lefts.map(row).collect::<Option<Vec<_>>>();
            self.working.overflows |= rows.is_none();
            rows
        });
        table.map_or_else(|| self.unknown_result(operation, left, right), |rows| terms.first(rows))
    }

    fn unknown_result(&mut self, operation: Arithmetic, left: Term<'a>, right: Term<'a>) -> Term<'a> {
        self.blur(Reason::Nonlinear);
        let key = (operation, left, right);
        self.opaque.iter().find(|(known, _)| *known == key).map(|(_, result)| *result).unwrap_or_else(|| {
            let result = self.terms.unknown("result", None, None);
            self.opaque.push((key, result));
            result
        })
    }
}
