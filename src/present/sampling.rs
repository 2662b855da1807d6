//! What random plays suggest, never worded as a proof.

use super::style::{BAD, WARNING, paint};
use super::verdicts::{Listing, Summary, detail};
use super::words::{counted, grouped};
use crate::check::Claim;
use crate::strategy::{Estimate, Evidence, Verdict};

/// The verdict on a claim that one of the sampled plays settles.
fn settled(claim: &Claim, estimate: Option<&Estimate>) -> Option<Verdict> {
    let (value, replay) = estimate?.settled.clone()?;
    let evidence = Evidence { replay, formula: claim.on_one_play()?.clone(), value, decided_at: None };
    Some(Verdict {
        holds: Some(value),
        expected: claim.expected,
        chance: None,
        evidence: Some(evidence),
        failures: None,
    })
}

/// A run of random plays, with an estimate and perhaps a verdict for each claim.
pub struct Samples<'a> {
    pub count: u64,
    pub seed: u64,
    pub estimates: &'a [Option<Estimate>],
    pub verdicts: Vec<Option<Verdict>>,
}

impl<'a> Samples<'a> {
    pub fn new(claims: &[Claim], count: u64, seed: u64, estimates: &'a [Option<Estimate>]) -> Samples<'a> {
        let verdicts = claims.iter().zip(estimates).map(|(claim, estimate)| settled(claim, estimate.as_ref()));
        Samples { count, seed, estimates, verdicts: verdicts.collect() }
    }

    /// Whether a sampled play shows that some formula is not as expected.
    pub fn refute(&self) -> bool {
        self.verdicts.iter().flatten().any(|verdict| !verdict.is_as_expected())
    }

    pub fn text(&self, summary: &Summary) -> String {
        let known = self.verdicts.iter().enumerate().filter_map(|(claim, verdict)| Some((claim, verdict.as_ref()?)));
        let (shown, listing) = (summary.shown(known), Listing::of(summary.trick));
        let plays = counted(self.count, "random play");
        let mut text = summary.traces(&shown);
        text += &format!("{}: estimates from {plays} (seed {})\n", summary.title(), self.seed);
        for (claim, (estimate, verdict)) in self.estimates.iter().zip(&self.verdicts).enumerate() {
            text += &match verdict {
                Some(verdict) => summary.verdict(&listing, claim, verdict),
                None => summary.row(&listing, claim, "?", "open"),
            };
            text += &detail(&estimate.as_ref().map_or("single plays cannot tell".to_owned(), estimate_in_words));
        }
        let conclusion = match self.refute() {
            true => paint(BAD, "A sampled play shows that a formula is not as expected."),
            false => paint(
                WARNING,
                "These are estimates, not proofs: a play that was not sampled may differ, or have a fault.",
            ),
        };
        summary.closed(text + &conclusion + "\n", &shown)
    }
}

fn estimate_in_words(estimate: &Estimate) -> String {
    let (low, high) = estimate.interval();
    // Rounded outwards, with enough places to tell the ends apart.
    let places = if high - low < 0.001 { 4 } else { 2 };
    let scale = 10f64.powi(places as i32);
    format!(
        "held on {} of {}: estimate {:.places$}%, 95% interval {:.places$}% to {:.places$}%",
        grouped(estimate.held),
        grouped(estimate.samples),
        estimate.share() * 100.0,
        (low * 100.0 * scale).floor() / scale,
        (high * 100.0 * scale).ceil() / scale,
    )
}
