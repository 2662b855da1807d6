//! An over-approximation that does not count the cards: each slot may hold any face, whatever the others hold.
//!
//! That allows every real play and more, so what it never reaches cannot happen. It proves nothing else. Many
//! self-working tricks do not care that there are only four aces, and then their states merge far sooner.

use dashu_int::UBig;

use super::runner::Runner;
use super::search::Deferred;
use crate::analysis::{self, ACCEPT, Components, Edge, FIRST_STATE, Node};
use crate::budget::{Budget, Halt, Limit};
use crate::engines::{Query, Statistics};
use crate::ir::Probe;
use crate::machine::Machine;
use crate::passes::Pass;

/// Where it helps at all it needs far fewer; this is about a tenth of a second.
const MOST_STEPS: u64 = 100_000;

/// It is no `Engine`, and tells only what cannot happen.
pub struct OverApproximation(Deferred);

impl OverApproximation {
    pub fn new(query: &Query, unwanted: &[Node], budget: &Budget) -> OverApproximation {
        let runner = Runner::new(query, true, budget.settings.without);
        let start = Machine::new(&runner.program);
        OverApproximation(Deferred::new(runner, start, Some(unwanted.to_vec())))
    }

    /// Goes on with the search. It gives up for good if it reaches every one of the unwanted endings, or takes long.
    pub fn finish(&mut self, budget: &Budget) -> Result<&Self, Halt> {
        let has_more_turns = budget.settings.max_states.is_some_and(|most| most < MOST_STEPS);
        match self.0.explore(&budget.capped(MOST_STEPS)).map(drop) {
            Ok(()) => Ok(self),
            Err(halt) if !halt.limit().leaves_time() || (has_more_turns && *halt.limit() == Limit::States) => Err(halt),
            Err(_) => Err(Limit::Unsuited.into()),
        }
    }

    pub fn rules_out(&self, ending: Node) -> bool {
        !self.0.graph.reaches(ending)
    }

    /// The probes that no real play meets. Whether one tries them, it cannot say.
    pub fn never_met(&self) -> impl Iterator<Item = Probe> + use<> {
        self.0.statistics().probes.into_iter().filter(|(_, met)| !met).map(|(probe, _)| probe)
    }

    pub fn statistics(&self) -> Statistics {
        let own = self.0.statistics();
        Statistics { applied: own.applied.with(Pass::OverApproximation, true), probes: Default::default(), ..own }
    }

    /// The number of plays, if every play ends and what the cards are makes no difference to that number.
    pub fn plays_whatever_the_cards(&self, budget: &Budget) -> Option<UBig> {
        let components = Components::of(&self.0.graph, budget).ok()?;
        let mut counts = budget.filled(UBig::ZERO, self.0.graph.size()).ok()?;
        counts[ACCEPT as usize] = UBig::ONE;
        for component in components.components(0) {
            let (node, edges) = (component.nodes[0], self.0.graph.edges_of(component.nodes[0]));
            let through = |edge: &Edge| &counts[edge.target as usize] * &self.0.graph.label(edge).plays.numerator;
            let first = edges.first().filter(|_| !component.has_cycle)?;
            counts[node as usize] = if analysis::is_choice(self.0.graph.label(first).cost) {
                edges.iter().map(through).sum()
            } else {
                Some(through(first)).filter(|count| edges.iter().all(|edge| through(edge) == *count))?
            };
            budget.check_number(&counts[node as usize]).ok()?;
        }
        Some(counts.swap_remove(FIRST_STATE as usize))
    }
}
