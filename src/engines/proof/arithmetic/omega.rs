//! Pugh's Omega test: whether linear inequalities have a solution in integers.
//!
//! Unknowns are eliminated one by one. An equation gives a substitution. Otherwise each lower bound of an unknown is
//! combined with each upper bound, as by Fourier and Motzkin. That is exact if all the coefficients on one side are 1.
//! If not, the solutions are those of the dark shadow, where the bounds are far enough apart to hold an integer, and
//! those on finitely many splinters, which are equations.
//!
//! Invariant: each row follows from the given rows that its `reasons` name, so a contradiction names its causes.

use dashu_base::{Abs, DivEuclid, Signed};
use dashu_int::IBig;

use super::linear::{Linear, nearest_zero};
use crate::budget::Limit;

/// An elimination may add so many rows before the values of a narrow band are tried in its place.
const MOST_GROWTH: isize = 4;

/// A set of the given rows, one bit each.
pub type Reasons = u128;
pub type Values = foldhash::HashMap<usize, IBig>;

/// Says that `sum` is at least zero.
#[derive(Clone)]
pub struct Row {
    pub sum: Linear,
    pub reasons: Reasons,
}

pub enum Failure {
    Contradiction(Reasons),
    Limit(Limit),
}

/// Is told of the work done, and may stop it.
pub type Meter<'m> = dyn FnMut(usize) -> Result<(), Limit> + 'm;

/// A solution with small values. Unknowns that it leaves out are zero.
pub fn solve(rows: Vec<Row>, meter: &mut Meter) -> Result<Values, Failure> {
    System::default().solve_with(rows, meter)
}

/// Rows in lowest terms, no two with the same coefficients.
#[derive(Clone, Default)]
struct System {
    rows: Vec<Row>,
    /// The rows that bound one sum from both sides.
    bands: Vec<[usize; 2]>,
}

impl System {
    fn solve_with(mut self, more: Vec<Row>, meter: &mut Meter) -> Result<Values, Failure> {
        meter(1 + more.len() * (1 + (self.rows.len() + more.len()) / 32)).map_err(Failure::Limit)?;
        more.into_iter().try_for_each(|row| self.insert(row))?;
        if let Some((unknown, equation)) = self.simplest_equation() {
            return self.substitute(unknown, &equation, meter);
        }
        let Some((unknown, is_exact, growth)) = self.cheapest_unknown() else { return Ok(Values::default()) };
        // Rows multiply with each elimination, whereas an equation removes an unknown for nothing.
        match (growth > MOST_GROWTH).then(|| self.narrowest_band(&growth.into())).flatten() {
            Some(band) => self.by_cases(band.0.reasons, vec![band], meter),
            None if is_exact => self.shadow(unknown, false, meter),
            None => self.eliminate_inexactly(unknown, meter),
        }
    }

    fn insert(&mut self, Row { sum, reasons }: Row) -> Result<(), Failure> {
        let sum = sum.tightened();
        if sum.multiples.is_empty() {
            return if sum.constant.is_negative() { Err(Failure::Contradiction(reasons)) } else { Ok(()) };
        }
        let (mut same, mut opposite) = (None, None);
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.sum.unknowns().eq(sum.unknowns())) {
            let mut pairs = row.sum.multiples.iter().zip(&sum.multiples);
            if row.sum.multiples == sum.multiples {
                same = Some(index);
            } else if pairs.all(|((_, one), (_, other))| (one + other).is_zero()) {
                opposite = Some(index);
            }
        }
        if let Some(other) = opposite.map(|index| &self.rows[index])
            && (&other.sum.constant + &sum.constant).is_negative()
        {
            return Err(Failure::Contradiction(reasons | other.reasons));
        }
        match same {
            Some(index) if sum.constant < self.rows[index].sum.constant => self.rows[index] = Row { sum, reasons },
            Some(_) => {}
            None => {
                self.bands.extend(opposite.map(|index| [index, self.rows.len()]));
                self.rows.push(Row { sum, reasons });
            }
        }
        Ok(())
    }

    /// A row that is also bounded above, and the most that its sum can be.
    fn band(&self, [one, other]: [usize; 2]) -> (Row, IBig) {
        let (one, other) = (&self.rows[one], &self.rows[other]);
        (Row { sum: one.sum.clone(), reasons: one.reasons | other.reasons }, self.width(one, other))
    }

    fn width(&self, one: &Row, other: &Row) -> IBig {
        &one.sum.constant + &other.sum.constant
    }

    /// The equation with the smallest coefficient, and the unknown that has it.
    fn simplest_equation(&self) -> Option<(usize, Row)> {
        let equations =
            self.bands.iter().filter(|[one, other]| self.width(&self.rows[*one], &self.rows[*other]).is_zero());
        let multiples = equations.flat_map(|band| self.rows[band[0]].sum.multiples.iter().map(move |one| (one, band)));
        let ((unknown, _), band) = multiples.min_by_key(|((_, coefficient), _)| coefficient.abs())?;
        Some((*unknown, self.band(*band).0))
    }

    /// Takes out the rows that mention `unknown`.
    fn split(mut self, unknown: usize) -> (Vec<Row>, System) {
        let is_kept = |row: &Row| row.sum.coefficient(unknown).is_none();
        self.bands.retain(|[one, _]| is_kept(&self.rows[*one]));
        for index in self.bands.iter_mut().flatten() {
            *index = self.rows[..*index].iter().filter(|row| is_kept(row)).count();
        }
        (self.rows.extract_if(.., |row| !is_kept(row)).collect(), self)
    }

    /// Solves the equation for `unknown` if its coefficient is 1. If not, shifts the unknown by multiples of the
    /// others, which leaves the equation with smaller coefficients, as in Euclid's algorithm.
    fn substitute(self, unknown: usize, equation: &Row, meter: &mut Meter) -> Result<Values, Failure> {
        let own = equation.sum.coefficient(unknown).expect("the unknown is of this equation");
        let (shift, reasons) = if own.abs().is_one() {
            (equation.sum.times(&-own), equation.reasons)
        } else {
            let (whole, _) = equation.sum.times(&own.signum()).over(&own.abs());
            (Linear::unknown(unknown).plus(&IBig::NEG_ONE, &whole), 0)
        };
        let (mentions, rest) = self.split(unknown);
        let shifted = mentions.into_iter().map(|row| {
            let factor = row.sum.coefficient(unknown).expect("the row mentions it").clone();
            Row { sum: row.sum.plus(&factor, &shift), reasons: row.reasons | reasons }
        });
        let mut values = rest.solve_with(shifted.collect(), meter)?;
        let shift = value(&shift, &values);
        *values.entry(unknown).or_default() += shift;
        Ok(values)
    }

    /// The unknown whose elimination adds the fewest rows, whether it is exact, and how many. An exact one is preferred.
    fn cheapest_unknown(&self) -> Option<(usize, bool, isize)> {
        // For each side, how many bounds there are, and whether any has a coefficient above 1.
        let mut bounds: Vec<(usize, [(isize, bool); 2])> = Vec::new();
        for (unknown, coefficient) in self.rows.iter().flat_map(|row| &row.sum.multiples) {
            let index = bounds.iter().position(|(known, _)| known == unknown).unwrap_or_else(|| {
                bounds.push((*unknown, Default::default()));
                bounds.len() - 1
            });
            let side = &mut bounds[index].1[usize::from(coefficient.is_negative())];
            *side = (side.0 + 1, side.1 || !coefficient.abs().is_one());
        }
        let cost = |(unknown, [low, high]): (usize, [(isize, bool); 2])| {
            (low.1 && high.1, low.0 * high.0 - low.0 - high.0, std::cmp::Reverse(unknown))
        };
        bounds.into_iter().map(cost).min().map(|(is_inexact, growth, unknown)| (unknown.0, !is_inexact, growth))
    }

    /// Solves the real or the dark shadow, and gives `unknown` a value, which is right if the shadow is exact or dark.
    fn shadow(self, unknown: usize, dark: bool, meter: &mut Meter) -> Result<Values, Failure> {
        let (mentions, rest) = self.split(unknown);
        let (lower, upper) = sides(&mentions, unknown);
        meter(lower.len() * upper.len()).map_err(Failure::Limit)?;
        let mut combined = Vec::new();
        for (a, low) in &lower {
            for (b, high) in &upper {
                let mut sum = low.sum.times(b).plus(a, &high.sum);
                if dark {
                    sum.constant -= (a - IBig::ONE) * (b - IBig::ONE);
                }
                combined.push(Row { sum, reasons: low.reasons | high.reasons });
            }
        }
        let mut values = rest.solve_with(combined, meter)?;
        let room = |(coefficient, row): &(IBig, &Row)| value(&row.sum, &values).div_euclid(coefficient);
        let (low, high) = (lower.iter().map(|row| -room(row)).max(), upper.iter().map(room).min());
        values.insert(unknown, nearest_zero(low.as_ref(), high.as_ref()));
        Ok(values)
    }

    fn eliminate_inexactly(self, unknown: usize, meter: &mut Meter) -> Result<Values, Failure> {
        let values = self.clone().shadow(unknown, false, meter)?;
        if self.rows.iter().all(|row| !value(&row.sum, &values).is_negative()) {
            return Ok(values);
        }
        let (lower, upper) = sides(&self.rows, unknown);
        let most = upper.iter().map(|(b, _)| b).max().expect("an inexact unknown has bounds on both sides");
        let splinters = lower.iter().map(|(a, row)| ((*row).clone(), (a * most - a - most).div_euclid(most)));
        let splinters: Vec<(Row, IBig)> = splinters.collect();
        if let Some(band) = self.narrowest_band(&splinters.iter().map(|(_, last)| last + IBig::ONE).sum()) {
            return self.by_cases(band.0.reasons, vec![band], meter);
        }
        let bounds = lower.iter().chain(&upper).fold(0, |all, (_, row)| all | row.reasons);
        match self.clone().shadow(unknown, true, meter) {
            Err(Failure::Contradiction(dark)) => self.by_cases(dark | bounds, splinters, meter),
            settled => settled,
        }
    }

    /// A band, such as a remainder gives, that is no wider than this.
    fn narrowest_band(&self, widest: &IBig) -> Option<(Row, IBig)> {
        self.bands
            .iter()
            .map(|band| self.band(*band))
            .filter(|(_, width)| width <= widest)
            .min_by(|one, other| one.1.cmp(&other.1))
    }

    /// Tries each row at each value from 0 to its last. The `reasons` are those for which one of these must hold.
    fn by_cases(&self, mut reasons: Reasons, cases: Vec<(Row, IBig)>, meter: &mut Meter) -> Result<Values, Failure> {
        for (Row { mut sum, .. }, mut left) in cases {
            while !left.is_negative() {
                let equation = [sum.clone(), sum.times(&IBig::NEG_ONE)].map(|sum| Row { sum, reasons: 0 });
                match self.clone().solve_with(equation.into(), meter) {
                    Err(Failure::Contradiction(more)) => reasons |= more,
                    settled => return settled,
                }
                sum.constant -= IBig::ONE;
                left -= IBig::ONE;
            }
        }
        Err(Failure::Contradiction(reasons))
    }
}

type Bounds<'r> = Vec<(IBig, &'r Row)>;

/// The lower and the upper bounds of `unknown`, each with the size of its coefficient.
fn sides(rows: &[Row], unknown: usize) -> (Bounds<'_>, Bounds<'_>) {
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for row in rows {
        if let Some(coefficient) = row.sum.coefficient(unknown) {
            if coefficient.is_negative() { &mut upper } else { &mut lower }.push((coefficient.abs(), row));
        }
    }
    (lower, upper)
}

fn value(sum: &Linear, values: &Values) -> IBig {
    sum.value(|unknown| values.get(&unknown).map_or(IBig::ZERO, IBig::clone))
}
