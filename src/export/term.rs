//! Integer terms that both peers can evaluate. Each knows its range, so needless checks fold away.

use std::ops::{Add, Not, Sub};
use std::rc::Rc;

use crate::check::{Arithmetic, Comparison};

/// An index into `Flowchart::registers`.
pub type RegisterId = usize;

/// A truth value is a term from 0 to 1.
#[derive(Clone, Debug)]
pub struct Term {
    pub shape: Rc<Shape>,
    pub low: i64,
    pub high: i64,
    /// Roughly how long it is when printed.
    pub weight: usize,
}

/// `And`, `Or` and `If` stop early, so their later parts need only be safe where they are reached.
#[derive(Debug)]
pub enum Shape {
    Number(i64),
    Register(RegisterId),
    /// The card at a place in the one array of cards.
    Card(Term),
    Add(Term, Term),
    Subtract(Term, Term),
    Multiply(Term, Term),
    /// Rounds down.
    Divide(Term, Term),
    Remainder(Term, Term),
    Compare(Comparison, Term, Term),
    And(Term, Term),
    Or(Term, Term),
    Not(Term),
    If(Term, Term, Term),
}

impl Shape {
    fn parts(&self) -> Vec<&Term> {
        match self {
            Shape::Number(_) | Shape::Register(_) => Vec::new(),
            Shape::Card(inner) | Shape::Not(inner) => vec![inner],
            Shape::Add(left, right)
            | Shape::Subtract(left, right)
            | Shape::Multiply(left, right)
            | Shape::Divide(left, right)
            | Shape::Remainder(left, right)
            | Shape::Compare(_, left, right)
            | Shape::And(left, right)
            | Shape::Or(left, right) => vec![left, right],
            Shape::If(test, then, otherwise) => vec![test, then, otherwise],
        }
    }
}

impl Term {
    pub fn new(shape: Shape, low: i64, high: i64) -> Term {
        let shape = if low == high { Shape::Number(low) } else { shape };
        let own = if matches!(shape, Shape::Card(_)) { 8 } else { 1 };
        let weight = own + shape.parts().iter().map(|part| part.weight).sum::<usize>();
        Term { shape: Rc::new(shape), low, high, weight }
    }

    pub fn number(number: i64) -> Term {
        Term::new(Shape::Number(number), number, number)
    }

    pub fn constant(&self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    /// Whether it, or any term inside it, passes the test.
    pub fn any(&self, test: &impl Fn(&Shape) -> bool) -> bool {
        test(&self.shape) || self.shape.parts().into_iter().any(|part| part.any(test))
    }

    /// The same term, where a check has shown that it lies in this range. If it never can, the code is never reached.
    pub fn within(&self, low: i64, high: i64) -> Term {
        let high = high.max(low);
        let (low, high) = (self.low.clamp(low, high), self.high.clamp(low, high));
        if low == high { Term::number(low) } else { Term { low, high, ..self.clone() } }
    }

    pub fn times(&self, other: impl Into<Term>) -> Term {
        let other = other.into();
        if other.constant() == Some(1) {
            return self.clone();
        }
        let corners = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        let (low, high) = (corners.into_iter().fold(i64::MAX, i64::min), corners.into_iter().fold(i64::MIN, i64::max));
        Term::new(Shape::Multiply(self.clone(), other), low, high)
    }

    pub fn over(&self, divisor: impl Into<Term>) -> Term {
        let divisor = divisor.into();
        let quotient = |number| divisor.constant().and_then(|by| Arithmetic::Divide.apply(number, by)).unwrap_or(0);
        let reach = self.low.abs().max(self.high.abs());
        let (low, high) = match divisor.constant() {
            Some(1) => return self.clone(),
            Some(0..) => (quotient(self.low), quotient(self.high)),
            Some(_) => (quotient(self.high), quotient(self.low)),
            None if self.low >= 0 && divisor.low >= 0 => (0, reach),
            None => (-reach, reach),
        };
        Term::new(Shape::Divide(self.clone(), divisor), low, high)
    }

    pub fn modulo(&self, divisor: impl Into<Term>) -> Term {
        let divisor = divisor.into();
        if let (Some(number), Some(by)) = (self.constant(), divisor.constant()) {
            return Term::number(Arithmetic::Remainder.apply(number, by).unwrap_or(0));
        }
        if self.low >= 0 && self.high < divisor.low {
            return self.clone();
        }
        let (low, high) = ((divisor.low + 1).min(0), (divisor.high - 1).max(0));
        Term::new(Shape::Remainder(self.clone(), divisor), low, high)
    }

    pub fn compared(&self, comparison: Comparison, other: impl Into<Term>) -> Term {
        let other = other.into();
        let (least, most) = (self.low - other.high, self.high - other.low);
        let outcomes = [least, 0.clamp(least, most), most].map(|gap| i64::from(comparison.holds(&gap, &0)));
        let (low, high) = (outcomes.into_iter().fold(1, i64::min), outcomes.into_iter().fold(0, i64::max));
        Term::new(Shape::Compare(comparison, self.clone(), other), low, high)
    }

    pub fn equals(&self, other: impl Into<Term>) -> Term {
        self.compared(Comparison::Equal, other)
    }

    pub fn below(&self, other: impl Into<Term>) -> Term {
        self.compared(Comparison::Less, other)
    }

    pub fn at_most(&self, other: impl Into<Term>) -> Term {
        self.compared(Comparison::AtMost, other)
    }

    pub fn at_least(&self, other: impl Into<Term>) -> Term {
        self.compared(Comparison::AtLeast, other)
    }

    pub fn between(&self, low: impl Into<Term>, high: impl Into<Term>) -> Term {
        self.at_least(low).and(self.at_most(high))
    }

    pub fn and(&self, other: impl Into<Term>) -> Term {
        let other = other.into();
        match (self.constant(), other.constant()) {
            (Some(1), _) | (_, Some(0)) => other,
            (Some(_), _) | (_, Some(_)) => self.clone(),
            _ => Term::new(Shape::And(self.clone(), other), 0, 1),
        }
    }

    pub fn or(&self, other: impl Into<Term>) -> Term {
        let other = other.into();
        match (self.constant(), other.constant()) {
            (Some(0), _) | (_, Some(1)) => other,
            (Some(_), _) | (_, Some(_)) => self.clone(),
            _ => Term::new(Shape::Or(self.clone(), other), 0, 1),
        }
    }

    /// `then` where this term is true, and `otherwise` elsewhere.
    pub fn either(&self, then: impl Into<Term>, otherwise: impl Into<Term>) -> Term {
        let (then, otherwise) = (then.into(), otherwise.into());
        let (low, high) = (then.low.min(otherwise.low), then.high.max(otherwise.high));
        match self.constant() {
            Some(0) => otherwise,
            Some(_) => then,
            None => Term::new(Shape::If(self.clone(), then, otherwise), low, high),
        }
    }

    pub fn least(&self, other: &Term) -> Term {
        self.at_most(other).either(self, other).within(self.low.min(other.low), self.high.min(other.high))
    }

    pub fn most(&self, other: &Term) -> Term {
        self.at_least(other).either(self, other).within(self.low.max(other.low), self.high.max(other.high))
    }

    pub fn magnitude(&self) -> Term {
        self.at_least(0).either(self, &Term::number(0) - self).within(0, i64::MAX)
    }

    /// The value that this term numbers, from 0, as a balanced tree of tests.
    pub fn nth_of(&self, values: &[Term]) -> Term {
        let index = self.within(0, values.len() as i64 - 1);
        let mut runs = Vec::new();
        let mut first = index.low as usize;
        while first <= index.high as usize && first < values.len() {
            let (length, value) = run(&index, first, &values[first..=index.high as usize]);
            runs.push((first as i64, value));
            first += length;
        }
        index.among_runs(&runs)
    }

    fn among_runs(&self, runs: &[(i64, Term)]) -> Term {
        match runs {
            [] => Term::number(0),
            [(_, only)] => only.clone(),
            _ => {
                let (early, late) = runs.split_at(runs.len() / 2);
                self.below(late[0].0).either(self.among_runs(early), self.among_runs(late))
            }
        }
    }
}

/// How many of the values, which start at `first`, one term can give: constants that stay, rise or fall by one.
fn run(index: &Term, first: usize, values: &[Term]) -> (usize, Term) {
    let Some(start) = values[0].constant() else { return (1, values[0].clone()) };
    let length =
        |slope: i64| (0..).zip(values).take_while(|(at, one)| one.constant() == Some(start + slope * at)).count();
    let first = first as i64;
    let inside = |length: usize| index.within(first, first + length as i64 - 1);
    match (length(1), length(-1)) {
        (rising @ 2.., _) => (rising, inside(rising) + (start - first)),
        (_, falling @ 2..) => (falling, Term::number(start + first) - inside(falling)),
        _ => (length(0), values[0].clone()),
    }
}

impl From<i64> for Term {
    fn from(number: i64) -> Term {
        Term::number(number)
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

impl<Other: Into<Term>> Add<Other> for Term {
    type Output = Term;

    fn add(self, other: Other) -> Term {
        let other = other.into();
        let (low, high) = (self.low + other.low, self.high + other.high);
        let shape = match (&*self.shape, other.constant()) {
            (_, Some(0)) => return self,
            (Shape::Number(_), None) => return other + self,
            (Shape::Add(inner, offset), Some(more)) if offset.constant().is_some() => {
                return (inner + (offset.low + more)).within(low, high);
            }
            _ => Shape::Add(self.clone(), other),
        };
        Term::new(shape, low, high)
    }
}

impl<Other: Into<Term>> Sub<Other> for Term {
    type Output = Term;

    fn sub(self, other: Other) -> Term {
        let other = other.into();
        let (low, high) = (self.low - other.high, self.high - other.low);
        match other.constant() {
            Some(number) => self + -number,
            None => Term::new(Shape::Subtract(self, other), low, high),
        }
    }
}

impl<Other: Into<Term>> Add<Other> for &Term {
    type Output = Term;

    fn add(self, other: Other) -> Term {
        self.clone() + other
    }
}

impl<Other: Into<Term>> Sub<Other> for &Term {
    type Output = Term;

    fn sub(self, other: Other) -> Term {
        self.clone() - other
    }
}

impl Not for &Term {
    type Output = Term;

    fn not(self) -> Term {
        match &*self.shape {
            Shape::Not(inner) => inner.clone(),
            Shape::Compare(comparison, left, right) => left.compared(opposite(*comparison), right),
            _ => Term::new(Shape::Not(self.clone()), 1 - self.high, 1 - self.low),
        }
    }
}

fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::Unequal,
        Comparison::Unequal => Comparison::Equal,
        Comparison::Less => Comparison::AtLeast,
        Comparison::AtMost => Comparison::Greater,
        Comparison::Greater => Comparison::AtMost,
        Comparison::AtLeast => Comparison::Less,
    }
}
