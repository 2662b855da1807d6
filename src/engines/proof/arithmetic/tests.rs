//! Holds the decision procedure to brute force on seeded random problems.

use dashu_int::IBig;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::linear::Linear;
use super::omega::{self, Failure, Row};
use super::{Solver, Term, Terms};
use crate::budget::{Budget, Settings};

const REACH: i64 = 4;

struct Dice(ChaCha8Rng);

impl Dice {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.0.next_u64() % (high - low + 1) as u64) as i64
    }
}

fn points() -> impl Iterator<Item = [i64; 3]> {
    (-REACH..=REACH).flat_map(|x| (-REACH..=REACH).flat_map(move |y| (-REACH..=REACH).map(move |z| [x, y, z])))
}

#[test]
fn the_omega_test_agrees_with_brute_force_and_blames_enough_rows() {
    let (mut dice, mut solvable) = (Dice(ChaCha8Rng::seed_from_u64(1)), 0);
    for _ in 0..3_000 {
        let mut rows: Vec<[i64; 4]> = Vec::new();
        for _ in 0..dice.between(1, 3) {
            let row = [(); 4].map(|()| dice.between(-12, 12));
            // Narrow bands are what has fractions for solutions, but no integers.
            rows.extend([row, [-row[0], -row[1], -row[2], dice.between(0, 5) - row[3]]]);
        }
        rows.extend((0..6).map(|side| {
            std::array::from_fn(|at| if at == 3 { REACH } else { i64::from(at == side / 2) * [1, -1][side % 2] })
        }));
        let holds = |row: &[i64; 4], point: [i64; 3]| (0..3).map(|at| row[at] * point[at]).sum::<i64>() + row[3] >= 0;
        let given = rows.iter().enumerate().map(|(index, row)| Row {
            sum: (0..3)
                .fold(Linear::constant(row[3].into()), |sum, at| sum.plus(&row[at].into(), &Linear::unknown(at))),
            reasons: 1 << index,
        });
        match omega::solve(given.collect(), &mut |_| Ok(())) {
            Ok(values) => {
                let point = [0, 1, 2].map(|at| values.get(&at).map_or(0, |value| value.try_into().unwrap()));
                assert!(rows.iter().all(|row| holds(row, point)), "{point:?} does not solve {rows:?}");
                solvable += 1;
            }
            Err(Failure::Contradiction(reasons)) => {
                let blamed =
                    |point| rows.iter().enumerate().all(|(index, row)| reasons >> index & 1 == 0 || holds(row, point));
                assert_eq!(points().find(|point| blamed(*point)), None, "{reasons:b} of {rows:?}");
            }
            Err(Failure::Limit(limit)) => panic!("{limit:?}"),
        }
    }
    assert!((1_000..2_500).contains(&solvable), "{solvable}");
}

/// A term, with its value at each point as plain integers give it.
type Sample<'a> = (Term<'a>, Vec<i64>);

fn both<'a>(term: Term<'a>, one: &Sample, other: &Sample, combine: impl Fn(i64, i64) -> i64) -> Sample<'a> {
    (term, one.1.iter().zip(&other.1).map(|(one, other)| combine(*one, *other)).collect())
}

fn number<'a>(dice: &mut Dice, unknowns: &[Sample<'a>], depth: u32) -> Sample<'a> {
    if depth == 0 {
        return unknowns[dice.between(0, 2) as usize].clone();
    }
    let (one, other) = (number(dice, unknowns, depth - 1), number(dice, unknowns, depth - 1));
    let (factor, divisor) = (dice.between(-5, 5), dice.between(1, 7));
    match dice.between(0, 5) {
        0 => both(one.0.quotient(divisor), &one, &one, |x, _| x.div_euclid(divisor)),
        1 => both((one.0 + factor).remainder(-divisor), &one, &one, |x, _| -(-x - factor).rem_euclid(divisor)),
        2 => both(one.0.max(other.0), &one, &other, i64::max),
        3 => {
            let (condition, holds) = truth(dice, unknowns, depth - 1);
            let values = (0..holds.len()).map(|at| if holds[at] == 1 { one.1[at] } else { other.1[at] + 1 });
            (condition.then(one.0, other.0 + condition + 1), values.collect())
        }
        _ => both(one.0 * factor + other.0 + divisor, &one, &other, |x, y| x * factor + y + divisor),
    }
}

fn truth<'a>(dice: &mut Dice, unknowns: &[Sample<'a>], depth: u32) -> Sample<'a> {
    let kind = dice.between(0, if depth < 2 { 1 } else { 5 });
    let [one, other] = [(); 2]
        .map(|()| if kind < 2 { number(dice, unknowns, depth.min(2)) } else { truth(dice, unknowns, depth - 1) });
    match kind {
        0 => both(one.0.less(other.0), &one, &other, |x, y| (x < y).into()),
        1 => both(one.0.equals(other.0), &one, &other, |x, y| (x == y).into()),
        2 => both(one.0 ^ other.0, &one, &other, |x, y| x ^ y),
        3 => both(one.0.implies(other.0), &one, &other, |x, y| (1 - x) | y),
        _ => both(one.0 & other.0, &one, &other, |x, y| x & y),
    }
}

#[test]
fn the_search_agrees_with_brute_force() {
    let (mut dice, budget, mut solvable) = (Dice(ChaCha8Rng::seed_from_u64(2)), Budget::new(&Settings::default()), 0);
    for round in 0..300 {
        let terms = Terms::default();
        // Bounds that the terms know of are used in simplifying, so half the rounds keep them hidden.
        let bound = |bound: i64| (round % 2 == 0).then(|| IBig::from(bound));
        let unknowns = [0, 1, 2]
            .map(|at| (terms.unknown("x", bound(-REACH), bound(REACH)), points().map(|point| point[at]).collect()));
        let parts = [(); 3].map(|()| truth(&mut dice, &unknowns, 3));
        let goal =
            terms.all(unknowns.iter().map(|(x, _)| x.within(-REACH, REACH)).chain(parts.iter().map(|part| part.0)));
        let solutions = points().enumerate().filter(|(at, _)| parts.iter().all(|part| part.1[*at] == 1));
        let solutions: Vec<[IBig; 3]> = solutions.map(|(_, point)| point.map(IBig::from)).collect();
        match Solver::new(&budget).satisfy(goal).unwrap() {
            Some(model) => {
                assert!(solutions.contains(&unknowns.each_ref().map(|(x, _)| model.value(*x))), "{}", goal.to_smt());
                solvable += 1;
            }
            None => assert!(solutions.is_empty(), "{}", goal.to_smt()),
        }
    }
    assert!((60..240).contains(&solvable), "{solvable}");
}

#[test]
fn integers_have_no_limit() {
    let (terms, budget) = (Terms::default(), Budget::new(&Settings::default()));
    let (x, huge) = (terms.unknown("x", Some(IBig::ONE), None), IBig::from(10).pow(50));
    let goal = x.remainder(huge.clone()).equals(0) & x.remainder(3).equals(2) & x.less(&(&huge * 5));
    assert_eq!(Solver::new(&budget).satisfy(goal).unwrap().map(|model| model.value(x)), Some(huge * 2));
}
