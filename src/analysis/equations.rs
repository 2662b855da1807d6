//! Exact solutions of sparse linear systems, by Dixon's lifting.
//!
//! The matrix is factored once modulo a prime. Each round then gives one more digit of the solution in that base,
//! and fractions are recovered from the digits. A solution is returned only after it is checked over the integers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_base::{BitTest, DivRem, Gcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Fraction;
use crate::budget::{Budget, Limit};

/// Factoring a larger system would not fit in the work that is allowed.
pub const MOST_UNKNOWNS: usize = 200_000;

const BITS: u32 = 62;
const OFFSET: u64 = 57;
const PRIME: u64 = (1 << BITS) - OFFSET;

/// One unknown equals the weighted sum of some unknowns, plus a constant.
pub struct Equation<'a> {
    pub terms: Vec<(usize, &'a Fraction)>,
    pub constant: Fraction,
}

type SparseRow<Number> = Vec<(usize, Number)>;

/// None if it would take more than `work`, which is counted in multiplications.
pub fn solve(system: &[Equation], work: &mut u64, budget: &Budget) -> Result<Option<Vec<Fraction>>, Limit> {
    let common = system.iter().fold(UBig::ONE, |common, equation| multiple(common, &equation.constant.denominator));
    let (matrix, constants): (Vec<SparseRow<IBig>>, Vec<IBig>) =
        system.iter().enumerate().map(|(own, equation)| whole_numbers(own, equation, &common)).unzip();
    let Some(factors) = Factors::of(&matrix, work, budget)? else { return Ok(None) };
    let (mut residue, mut digits, mut modulus) = (constants.clone(), vec![UBig::ZERO; system.len()], UBig::ONE);
    for round in 1_usize.. {
        budget.check()?;
        if !spend(work, factors.size + system.len() * (64 + 2 * round)) {
            break;
        }
        let mut next: Vec<u64> = residue.iter().map(modular).collect();
        factors.solve(&mut next);
        for ((left, row), (number, &digit)) in residue.iter_mut().zip(&matrix).zip(digits.iter_mut().zip(&next)) {
            row.iter().for_each(|(column, entry)| *left -= entry * next[*column]);
            *left /= PRIME;
            *number += &modulus * digit;
        }
        modulus *= PRIME;
        if round.is_power_of_two()
            && let Some((numerator, denominator)) = recover(&digits, &modulus)
            && satisfies(&matrix, &constants, &numerator, &denominator)
        {
            let denominator = denominator * common;
            return Ok(Some(
                numerator
                    .into_iter()
                    .map(|numerator| Fraction { numerator, denominator: denominator.clone() })
                    .collect(),
            ));
        }
    }
    Ok(None)
}

fn spend(work: &mut u64, amount: usize) -> bool {
    work.checked_sub(amount as u64).map(|left| *work = left).is_some()
}

fn multiple(one: UBig, other: &UBig) -> UBig {
    other / (&one).gcd(other) * one
}

/// The equation over the integers, with each unknown scaled by `common`.
fn whole_numbers(own: usize, equation: &Equation, common: &UBig) -> (SparseRow<IBig>, IBig) {
    let scale = equation.terms.iter().fold(UBig::ONE, |scale, (_, weight)| multiple(scale, &weight.denominator));
    let terms = equation
        .terms
        .iter()
        .map(|(column, weight)| (*column, -IBig::from(&scale / &weight.denominator * &weight.numerator)));
    let row = terms.chain([(own, scale.clone().into())]).collect();
    (row, (common / &equation.constant.denominator * &equation.constant.numerator * scale).into())
}

fn satisfies(matrix: &[SparseRow<IBig>], constants: &[IBig], numerator: &[UBig], denominator: &UBig) -> bool {
    let left = |row: &SparseRow<IBig>| row.iter().map(|(column, entry)| entry * &numerator[*column]).sum::<IBig>();
    matrix.iter().zip(constants).all(|(row, constant)| left(row) == constant * denominator)
}

/// Small non-negative fractions, over one denominator, that equal the numbers modulo `modulus`.
fn recover(numbers: &[UBig], modulus: &UBig) -> Option<(Vec<UBig>, UBig)> {
    let half = (modulus.bit_len() - 2) / 2;
    let mut denominator = UBig::ONE;
    for number in numbers {
        // Euclid's method, stopped half way.
        let (mut larger, mut smaller) = (modulus.clone(), number * &denominator % modulus);
        let (mut before, mut factor) = (IBig::ZERO, IBig::ONE);
        while smaller.bit_len() > half {
            let (quotient, rest) = larger.div_rem(&smaller);
            (larger, smaller) = (smaller, rest);
            let next = before - &factor * quotient;
            before = std::mem::replace(&mut factor, next);
        }
        denominator *= factor.unsigned_abs();
        if denominator.bit_len() > half {
            return None;
        }
    }
    Some((numbers.iter().map(|number| number * &denominator % modulus).collect(), denominator))
}

fn modular(number: &IBig) -> u64 {
    u64::try_from(number.rem_euclid(IBig::from(PRIME))).expect("a remainder is below the prime")
}

/// `sum + left * right`, modulo the prime.
#[inline]
fn add_product(sum: u64, left: u64, right: u64) -> u64 {
    const LOW: u128 = (1 << BITS) - 1;
    let whole = u128::from(left) * u128::from(right) + u128::from(sum);
    let folded = u128::from((whole >> BITS) as u64) * u128::from(OFFSET) + (whole & LOW);
    let folded = (folded >> BITS) as u64 * OFFSET + (folded & LOW) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

fn inverse(number: u64) -> u64 {
    (0..BITS).rev().fold(1, |power, bit| {
        let squared = add_product(0, power, power);
        if (PRIME - 2) >> bit & 1 == 1 { add_product(0, squared, number) } else { squared }
    })
}

/// The triangular factors. Entries are stored negated, and the upper rows are divided by their pivots.
struct Factors {
    lower: Vec<SparseRow<u64>>,
    upper: Vec<SparseRow<u64>>,
    inverse_pivots: Vec<u64>,
    size: usize,
}

impl Factors {
    /// No pivot is zero over the rationals, since chance leaks from every set of nodes; none is swapped for that.
    fn of(matrix: &[SparseRow<IBig>], work: &mut u64, budget: &Budget) -> Result<Option<Factors>, Limit> {
        let mut factors = Factors { lower: Vec::new(), upper: Vec::new(), inverse_pivots: Vec::new(), size: 0 };
        let (mut entries, mut listed) = (vec![0; matrix.len()], vec![false; matrix.len()]);
        let mut columns = BinaryHeap::new();
        for (own, row) in matrix.iter().enumerate() {
            budget.check()?;
            let mut add = |columns: &mut BinaryHeap<_>, entries: &mut [u64], column: usize, left, right| {
                entries[column] = add_product(entries[column], left, right);
                if !std::mem::replace(&mut listed[column], true) {
                    columns.push(Reverse(column));
                }
            };
            row.iter().for_each(|(column, entry)| add(&mut columns, &mut entries, *column, modular(entry), 1));
            let (mut lower, mut upper, mut inverse_pivot) = (SparseRow::new(), SparseRow::new(), 0);
            while let Some(Reverse(column)) = columns.pop() {
                let entry = std::mem::take(&mut entries[column]);
                if column < own {
                    if !spend(work, factors.upper[column].len() + 16) {
                        return Ok(None);
                    }
                    factors.upper[column].iter().for_each(|&(to, by)| add(&mut columns, &mut entries, to, entry, by));
                    lower.push((column, PRIME - entry));
                } else if column == own {
                    inverse_pivot = inverse(entry);
                } else {
                    upper.push((column, add_product(0, PRIME - entry, inverse_pivot)));
                }
            }
            if inverse_pivot == 0 {
                return Ok(None);
            }
            lower.iter().chain(&upper).for_each(|&(column, _)| listed[column] = false);
            listed[own] = false;
            factors.size += lower.len() + upper.len();
            factors.lower.push(lower);
            factors.upper.push(upper);
            factors.inverse_pivots.push(inverse_pivot);
        }
        Ok(Some(factors))
    }

    fn solve(&self, values: &mut [u64]) {
        let folded = |values: &[u64], own: usize, row: &SparseRow<u64>| {
            row.iter().fold(values[own], |sum, &(column, entry)| add_product(sum, entry, values[column]))
        };
        for (own, row) in self.lower.iter().enumerate() {
            values[own] = add_product(0, folded(values, own, row), self.inverse_pivots[own]);
        }
        for (own, row) in self.upper.iter().enumerate().rev() {
            values[own] = folded(values, own, row);
        }
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::{Equation, Fraction, solve};
    use crate::budget::{Budget, Settings};

    /// From `place` coins, winning each bet with chance 1/3, the chance of reaching `goal` before ruin.
    fn gamblers_ruin(goal: usize, mut work: u64) -> Option<Vec<Fraction>> {
        let (win, lose) = (Fraction::new(1_u8, 3_u8), Fraction::new(2_u8, 3_u8));
        let equation = |place: usize| Equation {
            terms: [(place + 1 < goal).then_some((place, &win)), place.checked_sub(2).map(|lower| (lower, &lose))]
                .into_iter()
                .flatten()
                .collect(),
            constant: if place + 1 == goal { win.clone() } else { Fraction::ZERO },
        };
        let system: Vec<_> = (1..goal).map(equation).collect();
        solve(&system, &mut work, &Budget::new(&Settings::default())).unwrap()
    }

    #[test]
    fn matches_the_closed_form_far_beyond_one_word() {
        for (place, found) in (1..).zip(gamblers_ruin(500, u64::MAX).unwrap()) {
            let known = Fraction::new((UBig::ONE << place) - 1_u8, (UBig::ONE << 500) - 1_u8);
            assert_eq!(found.to_ratio(), known.to_ratio());
        }
    }

    #[test]
    fn gives_no_answer_when_the_work_runs_out() {
        assert_eq!(gamblers_ruin(500, 20_000), None);
    }
}
