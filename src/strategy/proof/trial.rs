//! Tries one set of values on real cards.

use std::sync::Arc;

use dashu_int::IBig;

use super::{Evidence, Subject};
use crate::budget::{Budget, Limit, Settings};
use crate::cards::Mishap;
use crate::check::{self, Analysis};
use crate::machine::Cause;
use crate::source::Source;
use crate::strategy::{Outcome, verify};

/// The work that one series of trials may do, in states times cards: under a second's worth.
pub const ALLOWANCE: u64 = 10_000_000;
/// A state costs about as much as this many cards, apart from its own.
const OVERHEAD: u64 = 50;

pub struct Trials<'a> {
    pub source: &'a Source,
    pub overrides: &'a [(String, i64)],
    pub names: &'a [String],
    pub settings: &'a Settings,
}

pub enum Trial {
    Passes,
    Fails(Evidence),
    /// A claim is not asked of values that have a fault.
    Faulty,
    /// It passes a limit that a proof does not have: on states, on cards or on integers.
    TooLarge,
}

impl Trials<'_> {
    pub fn run(&self, subject: Subject, values: &[IBig], allowance: &mut u64) -> Result<Trial, Limit> {
        let fault = |evidence: Evidence| if subject.is_none() { Trial::Fails(evidence) } else { Trial::Faulty };
        let set = self.names.iter().zip(values).map(|(name, value)| Some((name.clone(), i64::try_from(value).ok()?)));
        let Some(set) = set.collect::<Option<Vec<_>>>() else { return Ok(Trial::TooLarge) };
        let mut trick = match check::analyse(self.source, &[self.overrides, &set].concat()) {
            Analysis { trick: Some(trick), .. } => trick,
            Analysis { is_cut_short: true, .. } => return Ok(Trial::TooLarge),
            Analysis { diagnostics, .. } => {
                let error = diagnostics.into_iter().find(|one| one.is_error()).expect("only an error stops a trick");
                return Ok(fault(Evidence::Error(error.span, error.message)));
            }
        };
        trick.claims = subject.map(|claim| trick.claims.swap_remove(claim)).into_iter().collect();
        let cost = OVERHEAD + trick.piles.iter().map(|pile| pile.cards.size() as u64).sum::<u64>();
        // With no ranges there is one trial, which is all that was asked for.
        let max_states = (!values.is_empty()).then_some(*allowance / cost);
        let outcome = verify(&Arc::new(trick), &Settings { max_states, ..self.settings.clone() });
        Budget::new(self.settings).check()?;
        Ok(match outcome {
            Outcome::GaveUp(_) => Trial::TooLarge,
            Outcome::Fault { fault, .. } if fault.cause == Cause::Mishap(Mishap::Overflow) => Trial::TooLarge,
            Outcome::Fault { fault: found, replay, states } => {
                *allowance = allowance.saturating_sub(states * cost);
                fault(Evidence::Fault(found.span, replay))
            }
            Outcome::Verdicts(mut verdicts) => {
                *allowance = allowance.saturating_sub(verdicts.states * cost);
                match verdicts.claims.pop().filter(|verdict| !verdict.is_as_expected()) {
                    Some(verdict) => Trial::Fails(Evidence::Formula(verdict.evidence.map(|evidence| evidence.replay))),
                    None => Trial::Passes,
                }
            }
        })
    }
}
