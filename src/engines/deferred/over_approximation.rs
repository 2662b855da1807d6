//! A first try that does not count the cards: each slot may hold any face, whatever the others hold.
//!
//! That allows every real play and more, so what it never reaches cannot happen. It proves nothing else. Many
//! self-working tricks do not care that there are only four aces, and then their states merge far sooner.

use dashu_int::UBig;

use super::runner::Runner;
use super::search::Deferred;
use crate::analysis::{self, ACCEPT, Components, Edge, Node};
use crate::budget::Budget;
use crate::check::{Formula, Trick};
use crate::machine::Machine;

const MOST_STEPS: u64 = 100_000;

impl Deferred {
    /// The finished search, unless it reaches every one of the `unwanted` endings or takes long.
    pub fn over_approximate(
        trick: &Trick,
        formula: Option<&Formula>,
        unwanted: &[Node],
        budget: &Budget,
    ) -> Option<Deferred> {
        let runner = Runner::new(trick, formula, true);
        let machine = Machine::new(&runner.program);
        Deferred::from(runner, machine, Some(unwanted.to_vec()), &budget.capped(MOST_STEPS)).ok()
    }

    /// The number of plays, if every play ends and what the cards are makes no difference to that number.
    pub fn plays_whatever_the_cards(&self, budget: &Budget) -> Option<UBig> {
        let components = Components::of(&self.graph, budget).ok()?;
        let mut counts = budget.filled(UBig::ZERO, self.graph.size()).ok()?;
        counts[ACCEPT as usize] = UBig::ONE;
        for component in components.components(0) {
            let (node, edges) = (component.nodes[0], self.graph.edges_of(component.nodes[0]));
            let through = |edge: &Edge| &counts[edge.target as usize] * &self.graph.label(edge).plays.numerator;
            let first = edges.first().filter(|_| !component.has_cycle)?;
            counts[node as usize] = if analysis::is_choice(self.graph.label(first).cost) {
                edges.iter().map(through).sum()
            } else {
                Some(through(first)).filter(|count| edges.iter().all(|edge| through(edge) == *count))?
            };
            budget.check_number(&counts[node as usize]).ok()?;
        }
        Some(counts.swap_remove(self.root as usize))
    }
}
