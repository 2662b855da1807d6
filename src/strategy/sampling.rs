//! Estimates from random plays. A sample can refute a formula, but never proves one.

use std::sync::Arc;

use super::{GaveUp, Play, PlayError};
use crate::budget::{Budget, Settings};
use crate::check::{Form, Question, Trick};
use crate::ir::Purpose;
use crate::machine::{Dice, Fault, Performer, Replay};

#[derive(Clone, Debug)]
pub enum Sampled {
    /// One for each claim; none where one play cannot decide it.
    Estimates(Vec<Option<Estimate>>),
    Fault(Fault, Replay),
    GaveUp(GaveUp),
}

#[derive(Clone, Debug)]
pub struct Estimate {
    pub samples: u64,
    /// On how many the formula held, its outer `A`, `E` or `P` taken off.
    pub held: u64,
    /// A play that settles the claim, with the claim's value: false for `A`, true for `E`.
    pub settled: Option<(bool, Replay)>,
}

impl Estimate {
    pub fn share(&self) -> f64 {
        self.held as f64 / self.samples as f64
    }

    /// Wilson's 95% interval, which stays honest near 0 and 1.
    pub fn interval(&self) -> (f64, f64) {
        const Z: f64 = 1.959_963_984_540_054;
        let (share, samples) = (self.share(), self.samples as f64);
        let pull = Z * Z / samples;
        let centre = (share + pull / 2.0) / (1.0 + pull);
        let reach = Z * ((share * (1.0 - share) + pull / 4.0) / samples).sqrt() / (1.0 + pull);
        ((centre - reach).max(0.0), (centre + reach).min(1.0))
    }
}

pub fn sample(trick: &Arc<Trick>, samples: u64, seed: u64, settings: &Settings) -> Sampled {
    let fresh = Performer::new(trick.clone(), Purpose::Patter);
    let mut play = Play::of(fresh.clone(), settings);
    let followed: Vec<_> = trick.claims.iter().map(|claim| claim.on_one_play().map(|one| play.follow(one))).collect();
    let blank = Estimate { samples, held: 0, settled: None };
    let mut estimates: Vec<_> = followed.iter().map(|followed| followed.map(|_| blank.clone())).collect();
    let (budget, mut dice) = (Budget::new(settings), Dice::new(seed));
    for _ in 0..samples {
        play.restart(&fresh);
        let ending = budget.check().map_err(|limit| PlayError::GaveUp(limit.into()));
        match ending.and_then(|()| play.play_out(|prompt| dice.answer(prompt))) {
            Ok(None) => {}
            Ok(Some(fault)) => return Sampled::Fault(fault, play.replay()),
            Err(PlayError::GaveUp(gave_up)) => return Sampled::GaveUp(gave_up),
            Err(PlayError::Misfit(_)) => unreachable!("a sampled play has no script"),
        }
        for ((estimate, followed), claim) in estimates.iter_mut().zip(&followed).zip(&trick.claims) {
            let (Some(estimate), Some((value, _))) = (estimate, followed.and_then(|one| play.decided(one))) else {
                continue;
            };
            estimate.held += u64::from(value);
            let settles =
                matches!(&claim.question, Question::Holds(part) if matches!(part.form, Form::Some(_)) == value);
            if settles && estimate.settled.is_none() {
                estimate.settled = Some((value, play.replay()));
            }
        }
    }
    Sampled::Estimates(estimates)
}
