//! Fractions that are reduced only when it pays, and the counts they are made from.

use dashu_base::Gcd;
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::cards::Choice;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: UBig,
    pub denominator: UBig,
}

impl Fraction {
    pub const ZERO: Fraction = Fraction { numerator: UBig::ZERO, denominator: UBig::ONE };
    pub const ONE: Fraction = Fraction { numerator: UBig::ONE, denominator: UBig::ONE };

    pub fn new(numerator: impl Into<UBig>, denominator: impl Into<UBig>) -> Fraction {
        Fraction { numerator: numerator.into(), denominator: denominator.into() }
    }

    pub fn times(&self, other: &Fraction) -> Fraction {
        Fraction { numerator: &self.numerator * &other.numerator, denominator: &self.denominator * &other.denominator }
    }

    pub fn add(&mut self, other: &Fraction) {
        if self.denominator == other.denominator {
            self.numerator += &other.numerator;
        } else if self.numerator.is_zero() {
            self.clone_from(other);
        } else if !other.numerator.is_zero() {
            let shared = (&self.denominator).gcd(&other.denominator);
            let factor = &other.denominator / &shared;
            self.numerator = &self.numerator * &factor + &other.numerator * (&self.denominator / shared);
            self.denominator *= factor;
        }
    }

    pub fn reduced(self) -> Fraction {
        if self.denominator.is_one() {
            return self;
        }
        let shared = (&self.numerator).gcd(&self.denominator);
        Fraction { numerator: self.numerator / &shared, denominator: self.denominator / shared }
    }

    pub fn to_ratio(&self) -> RBig {
        RBig::from_parts(self.numerator.clone().into(), self.denominator.clone())
    }
}

pub fn factorial(count: usize) -> UBig {
    product(1, count + 1)
}

pub fn binomial(total: usize, chosen: usize) -> UBig {
    let chosen = chosen.min(total - chosen);
    product(total - chosen + 1, total + 1) / factorial(chosen)
}

/// How many picks a choice allows.
pub fn pick_count(choice: Choice) -> UBig {
    match choice {
        Choice::Options(count) => count.into(),
        Choice::Shuffle(size) => factorial(size),
        Choice::Riffle(first, second) => binomial(first + second, first),
        Choice::CutAndRiffle(size) => UBig::ONE << size,
    }
}

/// Of the numbers from `low` up to `high`, by halves so that long factors meet only at the end.
fn product(low: usize, high: usize) -> UBig {
    if high - low <= 16 {
        return (low..high).fold(UBig::ONE, |product, factor| product * factor);
    }
    let middle = low.midpoint(high);
    product(low, middle) * product(middle, high)
}
