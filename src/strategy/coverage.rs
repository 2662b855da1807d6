//! Settles which probes are met, so that the warnings do not depend on which engines gave the verdicts.
//!
//! A search evaluates a condition only while it matters, and an over-approximation meets probes that no real play
//! does. So whatever random plays leave open gets a search of its own, with every condition read wherever it is watched.

use std::collections::BTreeSet;

use super::plan::{Planner, path_formulas};
use super::turns::take_turns;
use crate::analysis::{ACCEPT, FAULT};
use crate::check::Formula;
use crate::engines::{Query, Trials};
use crate::ir::{Probe, Watched};
use crate::logic::watched;

/// A warning is not worth more than a few tens of milliseconds.
const MOST_STEPS: u64 = 30_000;

impl Planner<'_> {
    /// The trick must have no fault.
    pub fn settle_probes(&mut self, premises: &[Formula]) {
        if self.shared.has_graph() {
            return;
        }
        let mut settled: BTreeSet<Probe> = BTreeSet::new();
        // The statements come first and alone, so that a hard condition does not cost them their warnings.
        for regardless in [Watched::default(), watched(path_formulas(self.trick).chain(premises))] {
            let query = Query { regardless, ..Query::new(self.trick, None) };
            let trials = Trials::of(&query, self.budget);
            self.statistics.note(trials.tried.iter().copied().filter(|(_, met)| *met));
            let is_open = |probe: Probe| settled.insert(probe) && self.statistics.probes.get(&probe) != Some(&true);
            if trials.probes.iter().copied().map(is_open).filter(|&open| open).count() == 0 {
                continue;
            }
            let budget = self.budget.capped(MOST_STEPS);
            let exact = take_turns(self.contenders(&query), &budget, |engine, budget| engine.plays(ACCEPT, budget));
            if let Ok(probes) = exact.map(|(_, engine)| engine.statistics().probes) {
                self.statistics.note(probes);
            } else if let Some(rough) = self.over_approximate(&query, &[FAULT]) {
                let tried = rough.never_met().filter(|&probe| trials.tried.contains(&(probe, false)));
                self.statistics.note(tried.map(|probe| (probe, false)));
            }
        }
    }
}
