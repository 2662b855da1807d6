//! Splits an integer expression into summands, whose means add up to its own however they depend on each other.
//!
//! The mean number of red cards next to a black one then needs two cards of the deck at a time, and not all 52. On
//! every play the summands add up to the whole, and some summand is missing exactly when the whole is, overflow apart.

use crate::check::building::{compared, either, expression, integer, joined, size};
use crate::check::{
    Arithmetic, Binary, Comparison, Connective, Domain, Expression, Quantifier, Term, Type, Unary, VariableId,
};

/// Enough for every pair of places in a deck. Each summand costs a search.
const MOST_SUMMANDS: usize = 3_000;

pub struct Summand {
    /// Zero for one that matters only if it is missing.
    pub factor: i64,
    pub term: Expression,
}

/// Gives the least and the greatest value of an expression, if it can.
type Extent<'a> = &'a mut dyn FnMut(&Expression) -> Option<(i64, i64)>;

/// None if they are too many, or the bounds of a range are not known.
pub fn summands(whole: &Expression, extent: Extent) -> Option<Vec<Summand>> {
    let mut splitter = Splitter { around: Vec::new(), found: Vec::new(), extent, steps: 0 };
    splitter.split(whole, 1)?;
    Some(splitter.found)
}

/// What stands around a part of the whole.
enum Context {
    Bound(Vec<(VariableId, Expression)>),
    /// Where this is false, the part counts as 0.
    Guard(Expression),
}

struct Splitter<'a> {
    /// Outermost first.
    around: Vec<Context>,
    found: Vec<Summand>,
    extent: Extent<'a>,
    /// Rounds of a range count too, since they may give no summand.
    steps: usize,
}

impl Splitter<'_> {
    fn split(&mut self, part: &Expression, factor: i64) -> Option<()> {
        match &part.term {
            Term::Unary(Unary::Negate, inner) => self.split(inner, factor.checked_neg()?),
            Term::Binary(Binary::Arithmetic(operation), left, right) => match (operation, &left.term, &right.term) {
                (Arithmetic::Add, ..) => self.split(left, factor).and_then(|()| self.split(right, factor)),
                (Arithmetic::Subtract, ..) => {
                    self.split(left, factor).and_then(|()| self.split(right, factor.checked_neg()?))
                }
                (Arithmetic::Multiply, &Term::Integer(times), _) if times != 0 => {
                    self.split(right, factor.checked_mul(times)?)
                }
                (Arithmetic::Multiply, _, &Term::Integer(times)) if times != 0 => {
                    self.split(left, factor.checked_mul(times)?)
                }
                _ => self.add(part.clone(), factor),
            },
            Term::Use { arguments, body, .. } => self.within([Context::Bound(arguments.clone())], body, factor),
            Term::Quantify { quantifier: Quantifier::Sum, variable, domain, body } => {
                self.each(*variable, domain, body, factor)
            }
            Term::Quantify { quantifier: Quantifier::Count, variable, domain, body } => {
                self.each(*variable, domain, &either((**body).clone(), integer(1), integer(0)), factor)
            }
            _ => self.add(part.clone(), factor),
        }
    }

    fn each(&mut self, variable: VariableId, domain: &Domain, body: &Expression, factor: i64) -> Option<()> {
        let bound = |value: Expression| Context::Bound(vec![(variable, value)]);
        let (low, high, pile) = match domain {
            Domain::Listed(values) => {
                return values.iter().try_for_each(|value| self.within([bound(value.clone())], body, factor));
            }
            Domain::Range(low, high) => (low.clone(), high.clone(), None),
            Domain::Cards(pile) => (integer(1), size(pile), Some(pile)),
        };
        for number in self.bounds(&low)?.0..=self.bounds(&high)?.1 {
            let ends = [(&low, Comparison::AtMost), (&high, Comparison::AtLeast)];
            let varying = ends.into_iter().filter(|(end, _)| !matches!(end.term, Term::Integer(_)));
            let is_in_range =
                joined(Connective::And, varying.map(|(end, side)| compared(end.clone(), side, integer(number))));
            let card = |pile: &Expression| {
                expression(Term::Binary(Binary::CardAt, pile.clone().into(), integer(number).into()), Type::Card)
            };
            self.within([Context::Guard(is_in_range), bound(pile.map_or(integer(number), card))], body, factor)?;
        }
        Some(())
    }

    fn bounds(&mut self, end: &Expression) -> Option<(i64, i64)> {
        if let Term::Integer(number) = end.term {
            return Some((number, number));
        }
        self.add(end.clone(), 0)?;
        (self.extent)(&self.found.last()?.term)
    }

    fn within<const N: usize>(&mut self, contexts: [Context; N], part: &Expression, factor: i64) -> Option<()> {
        self.steps += 1;
        self.around.extend(contexts);
        let done = if self.steps <= 4 * MOST_SUMMANDS { self.split(part, factor) } else { None };
        self.around.truncate(self.around.len() - N);
        done
    }

    fn add(&mut self, part: Expression, factor: i64) -> Option<()> {
        let wrap = |body: Expression, context: &Context| match context {
            Context::Guard(Expression { term: Term::Truth(true), .. }) => body,
            Context::Guard(condition) => either(condition.clone(), body, integer(0)),
            Context::Bound(arguments) => expression(
                Term::Use { arguments: arguments.clone(), body: body.into(), definition: None },
                Type::Integer,
            ),
        };
        self.found.push(Summand { factor, term: self.around.iter().rev().fold(part, wrap) });
        (self.found.len() <= MOST_SUMMANDS).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::summands;
    use crate::check::compile;
    use crate::ir::Purpose;
    use crate::machine::{Datum, Performer};
    use crate::source::Source;

    #[test]
    fn the_summands_add_up_to_the_whole() {
        let whole = "1 - 3 * count(c in hand: rank(c) > 1) + sum(i in 1..size(hand): sum(j in i..4: twice(i + j)))";
        let text = format!("deck 1..3\ndefine twice(n) = n * 2\nformulas\nmean({whole})\nend");
        let trick = Arc::new(compile(&Source::new("", &text), &[]).unwrap());
        let (whole, performer) =
            (&trick.claims[0].quantity().unwrap().1.expression, Performer::new(trick.clone(), Purpose::Patter));
        let value =
            |part| if let Datum::Integer(number) = performer.evaluate(part) { number } else { panic!("missing") };
        let parts = summands(whole, &mut |_| Some((0, 5))).unwrap();
        assert!(parts.len() > 30);
        assert_eq!(parts.iter().map(|part| part.factor * value(&part.term)).sum::<i64>(), value(whole));
    }
}
