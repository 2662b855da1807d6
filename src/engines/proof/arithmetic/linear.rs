//! Sums of multiples of unknowns.

use dashu_base::{DivEuclid, Gcd, Signed, UnsignedAbs};
use dashu_int::IBig;

/// Each unknown with its coefficient, in the order of the unknowns. No coefficient is zero.
pub type Multiples = Vec<(usize, IBig)>;

/// As a constraint, it says that the sum is at least zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub multiples: Multiples,
    pub constant: IBig,
}

impl Linear {
    pub fn constant(constant: IBig) -> Linear {
        Linear { multiples: Vec::new(), constant }
    }

    pub fn unknown(unknown: usize) -> Linear {
        Linear { multiples: vec![(unknown, IBig::ONE)], constant: IBig::ZERO }
    }

    pub fn unknowns(&self) -> impl Iterator<Item = usize> + Clone {
        self.multiples.iter().map(|(unknown, _)| *unknown)
    }

    pub fn coefficient(&self, unknown: usize) -> Option<&IBig> {
        self.multiples.iter().find(|(other, _)| *other == unknown).map(|(_, coefficient)| coefficient)
    }

    pub fn value(&self, mut value_of: impl FnMut(usize) -> IBig) -> IBig {
        self.multiples.iter().fold(self.constant.clone(), |sum, (unknown, factor)| sum + factor * value_of(*unknown))
    }

    /// Adds `factor` times `other`.
    pub fn plus(mut self, factor: &IBig, other: &Linear) -> Linear {
        if factor.is_zero() {
            return self;
        }
        self.constant += factor * &other.constant;
        let mut at = 0;
        for (unknown, coefficient) in &other.multiples {
            at += self.multiples[at..].iter().take_while(|(earlier, _)| earlier < unknown).count();
            match self.multiples.get_mut(at).filter(|(found, _)| found == unknown) {
                Some((_, sum)) => *sum += factor * coefficient,
                None => self.multiples.insert(at, (*unknown, factor * coefficient)),
            }
        }
        self.multiples.retain(|(_, coefficient)| !coefficient.is_zero());
        self
    }

    pub fn times(&self, factor: &IBig) -> Linear {
        Linear::default().plus(factor, self)
    }

    /// The constraint that holds just when this one does not.
    pub fn negated(mut self) -> Linear {
        self.multiples.iter_mut().for_each(|(_, coefficient)| *coefficient = -std::mem::take(coefficient));
        self.constant = IBig::NEG_ONE - self.constant;
        self
    }

    /// The same constraint on integers, in lowest terms: `2x - 3` becomes `x - 2`.
    pub fn tightened(self) -> Linear {
        let divisor = self.common_divisor(IBig::ZERO);
        self.divided(&divisor)
    }

    /// Splits this sum over a positive `divisor`, rounded down, into a linear part and a quotient in lowest terms.
    /// Sums that differ by a multiple of the divisor then share their quotient.
    pub fn over(&self, divisor: &IBig) -> (Linear, Option<(Linear, IBig)>) {
        let half = (divisor - IBig::ONE) / IBig::from(2);
        let nearest = |(unknown, coefficient): &(usize, IBig)| (*unknown, (coefficient + &half).div_euclid(divisor));
        let whole = Linear {
            multiples: self.multiples.iter().map(nearest).filter(|(_, part)| !part.is_zero()).collect(),
            constant: (&self.constant).div_euclid(divisor),
        };
        let rest = self.clone().plus(&-divisor, &whole);
        let common = rest.common_divisor(divisor.clone());
        (whole, (!rest.multiples.is_empty()).then(|| (rest.divided(&common), divisor / common)))
    }

    fn common_divisor(&self, mut divisor: IBig) -> IBig {
        for (_, coefficient) in &self.multiples {
            if divisor.is_one() {
                break;
            }
            divisor = if divisor.is_zero() { coefficient.unsigned_abs() } else { (&divisor).gcd(coefficient) }.into();
        }
        divisor
    }

    fn divided(mut self, divisor: &IBig) -> Linear {
        if *divisor > IBig::ONE {
            self.multiples.iter_mut().for_each(|(_, coefficient)| *coefficient /= divisor);
            self.constant = self.constant.div_euclid(divisor);
        }
        self
    }
}

/// The integer nearest to zero between two bounds.
pub fn nearest_zero(low: Option<&IBig>, high: Option<&IBig>) -> IBig {
    let raised = low.filter(|low| low.is_positive());
    high.filter(|high| high.is_negative()).or(raised).map_or(IBig::ZERO, IBig::clone)
}
