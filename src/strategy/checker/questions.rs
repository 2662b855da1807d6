//! Questions about one path formula.

use std::ptr;
use std::rc::Rc;

use dashu_ratio::RBig;

use super::{ModelChecker, Rooted, SPARE_STATES};
use crate::analysis::{self, ACCEPT, Components, Effort, REJECT, ending};
use crate::budget::{Budget, Halt};
use crate::check::Formula;
use crate::engines::Evidence;
use crate::engines::deferred::Deferred;
use crate::engines::explicit::{Explored, Product, Reachability, StateGraph};
use crate::passes::flattened;
use crate::strategy::Failures;

/// The most edges spent on what is only nice to know.
const SPARE_EDGES: usize = 4_000_000;
/// With no more cards than this, every order can be tried.
const FEW_CARDS: usize = 9;

impl ModelChecker<'_> {
    /// A shortest play on which the formula has this value.
    pub fn find(&mut self, formula: &Formula, value: bool) -> Result<Option<Evidence>, Halt> {
        if let Some(found) = self.found_already(formula) {
            return Ok(found);
        }
        let cards: usize = self.trick.piles.iter().map(|pile| pile.cards.size()).sum();
        if self.defers
            && cards > FEW_CARDS
            && !formula.is_linear()
            && let Some(flat) = flattened(formula, value)
        {
            // It fails on other plays than the formula does, so there is nothing to keep.
            let Some(found) = self.search(&flat, value)?.0 else { return Ok(None) };
            // The formula as written may be shown by a shorter play, if there are few enough orders to look for one.
            let budget = self.budget.capped(SPARE_STATES);
            let mut patient =
                ModelChecker { is_sound: self.is_sound, ..ModelChecker::new(self.trick, Vec::new(), &budget) };
            return Ok(patient.search(formula, value).ok().and_then(|shorter| shorter.0).or(Some(found)));
        }
        let (evidence, graph) = match self.simplified(formula, |checker, simpler| checker.search(simpler, value)) {
            Some(found) => found.map(|(evidence, graph)| {
                (evidence.map(|evidence| Evidence { formula: formula.clone(), ..evidence }), graph)
            })?,
            None => self.search(formula, value)?,
        };
        if evidence.is_some() && !value {
            match graph {
                Some((graph, _)) if graph.edges.len() > SPARE_EDGES => {}
                graph => self.refuted.extend([(ptr::from_ref(formula), graph)]),
            }
        }
        Ok(evidence)
    }

    /// What the survey learned of a formula, even if it then gave up.
    pub fn found_already(&self, formula: &Formula) -> Option<Option<Evidence>> {
        self.searched.get(&ptr::from_ref(formula)).cloned()
    }

    /// The chance that a play ends, and satisfies the formula. It needs no survey first.
    pub fn chance(&mut self, formula: &Formula, effort: Effort) -> Result<RBig, Halt> {
        self.simplified(formula, |checker, simpler| checker.weigh(simpler, effort))
            .unwrap_or_else(|| self.weigh(formula, effort))
    }

    fn weigh(&mut self, formula: &Formula, effort: Effort) -> Result<RBig, Halt> {
        if self.is_sound
            && let Some(search) = self.over_approximate(Some(formula), &[ACCEPT, REJECT])
        {
            return Ok(u8::from(self.noting((search.graph.reaches(ACCEPT), search.statistics()))).into());
        }
        let (graph, root) = self.graph_of(formula, self.budget)?;
        let components = Components::of(&graph, self.budget)?;
        Ok(analysis::chance(&graph, &components, root, ACCEPT, effort, self.budget)?)
    }

    /// How often a refuted formula fails, if that is cheap to find.
    pub fn failures(&mut self, formula: &Formula) -> Option<Failures> {
        let budget = self.budget.capped(SPARE_STATES);
        budget.check().ok()?;
        let (graph, root) = match self.refuted.remove(&ptr::from_ref(formula)) {
            Some(Some(kept)) => kept,
            None if self.found_already(formula).is_none() => return None,
            _ => self.graph_of(formula, &budget).ok()?,
        };
        let components = Components::of(&graph, &budget).ok()?;
        Some(Failures {
            plays: analysis::plays(&graph, &components, root, REJECT, &budget).ok()?,
            chance: analysis::chance(&graph, &components, root, REJECT, Effort::Slight, &budget).ok(),
        })
    }

    /// Whether a probe holds on some play, if that is cheap to find.
    pub fn is_possible(&mut self, probe: &Formula) -> Option<bool> {
        if self.budget.check().is_err() || self.shared.as_ref().is_some_and(|states| states.edge_count() > SPARE_EDGES)
        {
            return None;
        }
        Some(self.graph_of(probe, &self.budget.capped(SPARE_STATES)).ok()?.0.reaches(ACCEPT))
    }

    /// Also gives the graph that was searched, if there was one.
    pub(super) fn search(
        &mut self,
        formula: &Formula,
        value: bool,
    ) -> Result<(Option<Evidence>, Option<Rooted>), Halt> {
        if let Some(search) = self.over_approximate(Some(formula), &[ending(value)]) {
            return Ok(self.noting(((None, None), search.statistics())));
        }
        let deferring = |this: &mut Self, mut search: Deferred| {
            let picks = search.way_to(Some(ending(value)), this.trick, this.budget)?;
            Ok((picks.map(|picks| Evidence::of(picks, formula, value)), Some(search.into_graph())))
        };
        self.either_for(formula, self.budget, deferring, |this, budget| {
            match if this.shared.is_none() { this.on_the_fly(&[(formula, value)], budget)? } else { None } {
                Some(Reachability::Reached(_, picks)) => Ok((Some(Evidence::of(picks, formula, value)), None)),
                Some(Reachability::Complete { .. }) => Ok((None, None)),
                _ => {
                    let states = this.states_for(formula, budget)?;
                    if !Product::may_have(&states, formula, value) {
                        return Ok((None, None));
                    }
                    let product = Product::of(&states, formula, budget)?;
                    Ok((product.find(&states, formula, value, this.budget)?, Some((product.graph, Product::ROOT))))
                }
            }
        })
    }

    fn graph_of(&mut self, formula: &Formula, budget: &Budget) -> Result<Rooted, Halt> {
        let explicitly = |this: &mut Self, budget: &Budget| {
            let states = this.states_for(formula, budget)?;
            Ok((Product::of(&states, formula, budget)?.graph, Product::ROOT))
        };
        self.either_for(formula, budget, |_, search| Ok(search.into_graph()), explicitly)
    }

    fn states_for(&mut self, formula: &Formula, budget: &Budget) -> Result<Rc<StateGraph>, Halt> {
        if let Some(states) = &self.shared {
            return Ok(states.clone());
        }
        match self.noting(StateGraph::explore(&self.trick_for(formula), &[formula], false, budget)?) {
            Explored::Graph(states) => Ok(Rc::from(states)),
            Explored::Fault(_) => unreachable!("this search does not stop at faults"),
        }
    }
}
