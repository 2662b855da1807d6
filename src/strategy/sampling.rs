//! Estimates from random plays. A sample can refute a formula, but never proves one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::numbers::{add_quantity, read_back};
use super::{GaveUp, Play, PlayError};
use crate::budget::{Budget, Halt, Limit, Settings};
use crate::check::{Claim, Condition, ConditionId, Form, Formula, Question, Trick, Type};
use crate::ir::Purpose;
use crate::logic::Observed;
use crate::machine::{Datum, Dice, Fault, Performer, Replay};

#[derive(Clone, Debug)]
pub enum Sampled {
    /// One for each claim; none where one play cannot decide it.
    Estimates(Vec<Option<Estimate>>),
    Fault(Fault, Replay),
    GaveUp(GaveUp),
}

#[derive(Clone, Debug)]
pub struct Estimate {
    /// The plays that count: all, or those that satisfy what is `given`.
    pub samples: u64,
    /// For a claim about a value: on how many it had each, in order.
    pub values: Vec<(Datum, u64)>,
    /// On how many the formula held, its outer `A`, `E` or `P` taken off.
    pub held: u64,
    /// A play that settles the claim, with the claim's value: false for `A`, true for `E`.
    pub settled: Option<(bool, Replay)>,
}

/// So many standard deviations hold 95% of a normal distribution.
const Z: f64 = 1.959_963_984_540_054;

impl Estimate {
    pub fn share(&self, plays: u64) -> f64 {
        plays as f64 / self.samples as f64
    }

    /// The mean of the integer values and half the width of its 95% interval, by the normal approximation.
    pub fn mean(&self) -> (f64, f64) {
        let average = |of: &dyn Fn(f64) -> f64| -> f64 {
            let term = |(value, plays): &(Datum, u64)| {
                if let Datum::Integer(value) = value { of(*value as f64) * self.share(*plays) } else { 0.0 }
            };
            self.values.iter().map(term).sum()
        };
        let mean = average(&|value| value);
        (mean, Z * (average(&|value| (value - mean).powi(2)) / (self.samples as f64 - 1.0)).sqrt())
    }

    /// Wilson's 95% interval for the share of so many plays, which stays honest near 0 and 1.
    pub fn interval(&self, plays: u64) -> (f64, f64) {
        let (share, samples) = (self.share(plays), self.samples as f64);
        let pull = Z * Z / samples;
        let centre = (share + pull / 2.0) / (1.0 + pull);
        let reach = Z * ((share * (1.0 - share) + pull / 4.0) / samples).sqrt() / (1.0 + pull);
        ((centre - reach).max(0.0), (centre + reach).min(1.0))
    }
}

/// How one claim is read on each play, and what has been seen.
struct Watch {
    formula: Option<usize>,
    given: Option<usize>,
    quantity: Option<(ConditionId, Type)>,
    values: BTreeMap<Observed, u64>,
    estimate: Estimate,
}

impl Watch {
    /// None where one play cannot decide the claim.
    fn new(claim: &Claim, quantity: Option<(ConditionId, Type)>, play: &mut Play) -> Option<Watch> {
        let formula = claim.on_one_play();
        (claim.given().is_none_or(Formula::is_linear) && (formula.is_some() || quantity.is_some())).then(|| Watch {
            formula: formula.map(|formula| play.follow(formula)),
            given: claim.given().map(|given| play.follow(given)),
            quantity,
            values: BTreeMap::new(),
            estimate: Estimate { samples: 0, values: Vec::new(), held: 0, settled: None },
        })
    }

    fn note(&mut self, claim: &Claim, play: &mut Play) -> Result<(), Halt> {
        let holds = |formula| play.decided(formula).expect("a whole play decides a linear formula").0;
        if !self.given.is_none_or(holds) {
            return Ok(());
        }
        self.estimate.samples += 1;
        if let Some(value) = self.formula.map(holds) {
            self.estimate.held += u64::from(value);
            let settles =
                matches!(&claim.question, Question::Holds(part) if matches!(part.form, Form::Some(_)) == value);
            if settles && self.estimate.settled.is_none() {
                self.estimate.settled = Some((value, play.replay()));
            }
        }
        if let Some((quantity, _)) = self.quantity {
            let value = play.performer.value(quantity).ok_or_else(|| Limit::Effort.at(claim.span))?;
            *self.values.entry(value.number()).or_default() += 1;
        }
        Ok(())
    }

    fn finish(self, trick: &Trick) -> Estimate {
        let values = self.quantity.map(|(_, kind)| read_back(trick, kind, self.values));
        Estimate { values: values.unwrap_or_default(), ..self.estimate }
    }
}

pub fn sample(trick: &Arc<Trick>, samples: u64, seed: u64, settings: &Settings) -> Sampled {
    let mut measured = Trick::clone(trick);
    let mut add = |(_, one): (_, &Condition)| (add_quantity(&mut measured, &one.expression), one.expression.kind);
    let quantities: Vec<_> = trick.claims.iter().map(|claim| claim.quantity().map(&mut add)).collect();
    let fresh = Performer::new(measured.into(), Purpose::Patter);
    let mut play = Play::of(fresh.clone(), settings);
    let mut watches: Vec<_> =
        trick.claims.iter().zip(quantities).map(|(claim, one)| Watch::new(claim, one, &mut play)).collect();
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
        for (watch, claim) in watches.iter_mut().zip(&trick.claims) {
            if let Some(Err(halt)) = watch.as_mut().map(|watch| watch.note(claim, &mut play)) {
                return Sampled::GaveUp(halt.into());
            }
        }
    }
    Sampled::Estimates(watches.into_iter().map(|watch| watch.map(|watch| watch.finish(trick))).collect())
}
