//! Answers each question about a trick with the engine that suits it.

mod conjuncts;
mod questions;
mod survey;
mod turns;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

pub use survey::Survey;

use super::Play;
use crate::analysis::{Graph, Node};
use crate::budget::{Budget, Engine};
use crate::check::{Formula, Statement, StatementKind, Trick};
use crate::engines::Evidence;
use crate::engines::explicit::StateGraph;
use crate::engines::statistics::{Statistics, Totals};
use crate::ir::Purpose;
use crate::machine::Performer;
use crate::passes::sliced;

/// The most states spent on what is only nice to know.
const SPARE_STATES: u64 = 100_000;

/// A formula's graph, and the node that plays start from.
type Rooted = (Graph, Node);

pub struct ModelChecker<'a> {
    trick: &'a Arc<Trick>,
    budget: &'a Budget,
    probes: Vec<&'a Formula>,
    defers: bool,
    /// Whether the survey is over, and found no fault.
    is_sound: bool,
    /// False once a shuffle has turned out to have too many orders to try.
    real_cards_may_do: bool,
    /// The one graph that serves every formula, if the survey made it.
    shared: Option<Rc<StateGraph>>,
    /// What the lean search found, by the formula's address.
    searched: BTreeMap<*const Formula, Option<Evidence>>,
    /// Refuted formulas, with the graph that refuted each if there was one, for saying how often they fail.
    refuted: BTreeMap<*const Formula, Option<Rooted>>,
    performer: OnceCell<Performer>,
    pub totals: Totals,
}

impl<'a> ModelChecker<'a> {
    /// The probes are formulas that `is_possible` will be asked about.
    pub fn new(trick: &'a Arc<Trick>, probes: Vec<&'a Formula>, budget: &'a Budget) -> ModelChecker<'a> {
        let shuffles = |kind: &StatementKind| matches!(kind, StatementKind::Move(action) if action.is_shuffle());
        ModelChecker {
            trick,
            budget,
            probes,
            defers: budget.settings.engine == Engine::Auto && Statement::any(&trick.body, shuffles),
            is_sound: false,
            real_cards_may_do: true,
            shared: None,
            searched: BTreeMap::new(),
            refuted: BTreeMap::new(),
            performer: OnceCell::new(),
            totals: Totals::default(),
        }
    }

    /// A play of the trick on real cards, not yet started, within what is left of the budget.
    pub fn play(&self) -> Play {
        let fresh = self.performer.get_or_init(|| Performer::new(self.trick.clone(), Purpose::Patter));
        Play::within(fresh.clone(), self.budget.capped(u64::MAX))
    }

    fn has(&self, test: impl Fn(&StatementKind) -> bool) -> bool {
        Statement::any(&self.trick.body, test)
    }

    /// As little of the trick as a search for this one formula needs.
    fn trick_for(&self, formula: &Formula) -> Cow<'a, Trick> {
        if self.is_sound { Cow::Owned(sliced(self.trick, &formula.conditions())) } else { Cow::Borrowed(self.trick) }
    }

    /// Whether the lean search can serve, given linear formulas.
    fn loops_only_at_will(&self) -> bool {
        self.has(|kind| matches!(kind, StatementKind::RepeatAny { .. }))
            && !self.has(|kind| matches!(kind, StatementKind::While { .. }))
    }

    /// Tallies a search that ran to its end.
    fn noting<Found>(&mut self, (found, statistics): (Found, Statistics)) -> Found {
        self.totals.add(statistics, true);
        found
    }
}
