//! The engines, behind one interface. Each is exact; what is not has a type of its own.

pub mod counting;
pub mod deferred;
pub mod explicit;
pub mod observing;
pub mod proof;
mod statistics;
mod trials;

use std::borrow::Cow;
use std::collections::BTreeMap;

use dashu_ratio::RBig;
pub use statistics::Statistics;
pub use trials::Trials;

use crate::analysis::{ACCEPT, Distribution, Effort, Node, Plays};
use crate::budget::{Budget, Halt};
use crate::cards::Pick;
use crate::check::{ConditionId, Formula, Trick};
use crate::ir::{Probe, Watched};
use crate::logic::{Monitor, watched};

/// What sorts the plays of a trick into endings: `ACCEPT`, `REJECT` and `FAULT`.
#[derive(Clone)]
pub struct Query<'a> {
    pub trick: Cow<'a, Trick>,
    /// With none, every play that ends is accepted.
    pub formula: Option<&'a Formula>,
    /// The integer conditions whose values an accepted play carries to its end.
    pub quantities: &'a [ConditionId],
    /// Conditions that are evaluated only to see which probes they meet.
    pub regardless: Watched,
}

/// A search for one query. Where a budget's cap stops it, it may be asked again with a larger one.
pub trait Engine {
    /// A play with the fewest moves to an ending, or with none, to a point from which there is no ending.
    fn play_to(&mut self, goal: Option<Node>, budget: &Budget) -> Result<Option<Witness>, Halt>;
    fn plays(&mut self, ending: Node, budget: &Budget) -> Result<Plays, Halt>;
    fn chance(&mut self, ending: Node, effort: Effort, budget: &Budget) -> Result<RBig, Halt>;
    fn distribution(&mut self, budget: &Budget) -> Result<Distribution, Halt>;
    /// Whether, after these picks, some play still ends or reaches a statement that cannot be carried out.
    fn can_end(&mut self, picks: &[Pick], budget: &Budget) -> Result<bool, Halt>;
    fn statistics(&self) -> Statistics;

    /// Each probe that some play tries, and whether one meets it.
    fn probes(&mut self, budget: &Budget) -> Result<BTreeMap<Probe, bool>, Halt> {
        self.plays(ACCEPT, budget).map(|_| self.statistics().probes)
    }
}

#[derive(Clone)]
pub struct Witness {
    pub picks: Vec<Pick>,
    /// For a formula with inner quantifiers, the moment (from 0) that decided it.
    pub decided_at: Option<u64>,
}

impl From<Vec<Pick>> for Witness {
    fn from(picks: Vec<Pick>) -> Witness {
        Witness { picks, decided_at: None }
    }
}

impl<'a> Query<'a> {
    pub fn new(trick: &'a Trick, formula: Option<&'a Formula>) -> Query<'a> {
        Query { trick: Cow::Borrowed(trick), formula, quantities: &[], regardless: Watched::default() }
    }

    pub fn is_linear(&self) -> bool {
        self.formula.is_none_or(Formula::is_linear)
    }

    pub fn watched(&self) -> Watched {
        let mut all = watched(self.formula);
        all.throughout.extend(&self.regardless.throughout);
        all.at_end.extend(self.quantities.iter().chain(&self.regardless.at_end));
        for conditions in [&mut all.throughout, &mut all.at_end] {
            conditions.sort_unstable();
            conditions.dedup();
        }
        all
    }

    /// The query must be linear.
    pub fn monitor(&self) -> Monitor {
        let mut monitor = Monitor::new(self.formula).reading(self.quantities);
        monitor.regardless = self.regardless.clone();
        monitor
    }
}
