//! What searches report about themselves.

use std::collections::BTreeMap;

use super::Reduction;
use crate::ir::Probe;

/// Of one search.
pub struct Statistics {
    pub states: u64,
    /// How many kinds of face it told apart.
    pub kinds: usize,
    pub deferred: bool,
    /// Whether it did without counting the cards.
    pub uncounted: bool,
    /// Each probe, and whether it was met.
    pub probes: Vec<(Probe, bool)>,
}

/// Of all the searches for one trick.
#[derive(Clone, Default)]
pub struct Totals {
    pub states: u64,
    pub probes: BTreeMap<Probe, bool>,
    fewest_kinds: Option<usize>,
    deferred: bool,
    uncounted: bool,
}

impl Totals {
    /// A search that stopped early cannot say that something is never met.
    pub fn add(&mut self, statistics: Statistics, is_complete: bool) {
        self.states = self.states.max(statistics.states);
        self.uncounted |= statistics.uncounted;
        self.deferred |= statistics.deferred;
        self.fewest_kinds = self.fewest_kinds.into_iter().chain([statistics.kinds]).min();
        for (probe, met) in statistics.probes.into_iter().filter(|(_, met)| *met || is_complete) {
            *self.probes.entry(probe).or_default() |= met;
        }
    }

    pub fn absorb(&mut self, other: Totals) {
        let Totals { states, deferred, uncounted, .. } = other;
        if let Some(kinds) = other.fewest_kinds {
            self.add(
                Statistics { states, kinds, deferred, uncounted, probes: other.probes.into_iter().collect() },
                true,
            );
        }
    }

    pub fn reductions(&self, faces: usize) -> Vec<Reduction> {
        let merged =
            self.fewest_kinds.filter(|&kinds| kinds < faces).map(|kinds| Reduction::MergedFaces { faces, kinds });
        let deferred = self.deferred.then_some(Reduction::DeferredShuffles);
        [Some(Reduction::ForgotDeadState), merged, deferred, self.uncounted.then_some(Reduction::DidNotCountCards)]
            .into_iter()
            .flatten()
            .collect()
    }
}
