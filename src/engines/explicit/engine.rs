//! The explicit search as an engine. One search of the whole trick serves all its formulas.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use dashu_ratio::RBig;
use foldhash::HashMap;

use super::product::Product;
use super::reachability::{Goal, Reachability, reach};
use super::state_graph::{Explored, StateGraph};
use crate::analysis::{ACCEPT, Distribution, Effort, FAULT, Graph, Node, Plays};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Pick;
use crate::check::{Formula, Statement, StatementKind, Trick};
use crate::engines::{Engine, Query, Statistics, Witness};
use crate::logic::watched;

/// The most edges spent on what is only nice to know: about a tenth of a second.
const SPARE_EDGES: usize = 4_000_000;

/// The graph, or the picks that lead to a fault.
type Surveyed = Result<Rc<StateGraph>, Vec<Pick>>;

/// The search for faults, which follows every formula on the way.
pub struct SharedSearch<'a> {
    trick: &'a Trick,
    /// The path formulas that will be asked about.
    formulas: Vec<&'a Formula>,
    /// The plays that would settle the claims, unless some claim needs more than a play.
    goals: Option<Vec<Goal<'a>>>,
    /// With no graph, there was no fault and there are infinitely many plays.
    explored: OnceCell<Option<Surveyed>>,
    /// What the search without edges found, even if it then gave up.
    settled: RefCell<HashMap<Goal<'a>, Option<Witness>>>,
}

pub struct ExplicitEngine<'a, 's> {
    query: &'s Query<'s>,
    shared: &'s SharedSearch<'a>,
    states: Option<Rc<StateGraph>>,
    product: Option<Product>,
    statistics: Statistics,
}

impl<'a> SharedSearch<'a> {
    pub fn new(trick: &'a Trick, formulas: Vec<&'a Formula>, goals: Option<Vec<Goal<'a>>>) -> Self {
        SharedSearch { trick, formulas, goals, explored: OnceCell::new(), settled: RefCell::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.explored.get().is_some()
    }

    /// Whether it has evaluated every condition at every moment at which it is watched.
    pub fn has_graph(&self) -> bool {
        self.graph().is_some()
    }

    pub fn settled(&self, goal: Goal) -> Option<Option<Witness>> {
        self.settled.borrow().iter().find(|(known, _)| **known == goal).map(|(_, found)| found.clone())
    }

    fn graph(&self) -> Option<&Rc<StateGraph>> {
        self.explored.get()?.as_ref()?.as_ref().ok()
    }

    fn explore(&self, statistics: &mut Statistics, budget: &Budget) -> Result<Option<Surveyed>, Halt> {
        if let Some(mut open) = self.goals.clone() {
            open.retain(|&goal| self.settled(goal).is_none());
            // A goal that is reached is dropped and the search starts again, as its monitor would only multiply the states.
            while let Some(found) = on_the_fly(self.trick, &open, statistics, budget)? {
                match found {
                    Reachability::MonitorTooLarge | Reachability::Complete { met_loop_at_will: false } => break,
                    Reachability::Fault(picks) => return Ok(Some(Err(picks))),
                    Reachability::Reached(number, picks) => {
                        drop(self.settled.borrow_mut().insert(open.remove(number), Some(picks.into())))
                    }
                    Reachability::Complete { .. } => {
                        self.settled.borrow_mut().extend(open.into_iter().map(|goal| (goal, None)));
                        return Ok(None);
                    }
                }
            }
        }
        let reading = (watched(self.formulas.iter().copied()), self.formulas.iter().all(|formula| formula.is_linear()));
        let (explored, found) = StateGraph::explore(self.trick, reading, &[], true, budget)?;
        *statistics = Statistics { states: found.states.max(statistics.states), ..found };
        Ok(Some(match explored {
            Explored::Graph(states) => Ok(Rc::from(states)),
            Explored::Fault(picks) => Err(picks),
        }))
    }
}

/// The search without edges, where it applies.
fn on_the_fly(
    trick: &Trick,
    goals: &[Goal],
    statistics: &mut Statistics,
    budget: &Budget,
) -> Result<Option<Reachability>, Halt> {
    if !Statement::any(&trick.body, |kind| matches!(kind, StatementKind::RepeatAny { .. }))
        || Statement::any(&trick.body, |kind| matches!(kind, StatementKind::While { .. }))
        || !goals.iter().all(|goal| goal.0.is_linear())
    {
        return Ok(None);
    }
    match reach(trick, goals, budget) {
        // Taken one by one, the formulas may fit, or else the one to blame will be known.
        Err(halt) if *halt.limit() == Limit::Automaton => Ok(None),
        found => found.map(|(outcome, found)| {
            statistics.absorb(found);
            Some(outcome)
        }),
    }
}

impl<'a, 's> ExplicitEngine<'a, 's> {
    pub fn new(query: &'s Query<'s>, shared: &'s SharedSearch<'a>) -> Self {
        let is_shared =
            query.quantities.is_empty() && query.formula.is_some_and(|formula| shared.formulas.contains(&formula));
        let states = shared.graph().filter(|_| is_shared).cloned();
        ExplicitEngine { query, shared, states, product: None, statistics: Statistics::default() }
    }

    fn is_survey(&self) -> bool {
        self.query.formula.is_none() && self.query.watched().at_end.is_empty()
    }

    fn survey(&mut self, budget: &Budget) -> Result<Option<&'s Surveyed>, Halt> {
        if !self.shared.is_finished() {
            let explored = self.shared.explore(&mut self.statistics, budget)?;
            self.shared.explored.get_or_init(|| explored);
        }
        Ok(self.shared.explored.get().and_then(Option::as_ref))
    }

    fn states(&mut self, budget: &Budget) -> Result<Rc<StateGraph>, Halt> {
        let Query { trick, quantities, .. } = self.query;
        if let Some(states) = &self.states {
            return Ok(states.clone());
        }
        let (explored, found) =
            StateGraph::explore(trick, (self.query.watched(), self.query.is_linear()), quantities, false, budget)?;
        let Explored::Graph(states) = explored else { unreachable!("this search does not stop at faults") };
        self.statistics.absorb(found);
        Ok(self.states.insert(Rc::from(states)).clone())
    }

    fn graph(&mut self, budget: &Budget) -> Result<&Graph, Halt> {
        let states = self.states(budget)?;
        if let (None, Some(formula)) = (&self.product, self.query.formula) {
            self.product = Some(Product::of(&states, formula, budget)?);
        }
        let whole = self.states.as_ref().map(|states| &states.graph);
        Ok(self.product.as_ref().map(|product| &product.graph).or(whole).expect("the states have been explored"))
    }

    fn is_too_large_to_spare(&self, budget: &Budget) -> bool {
        budget.settings.max_states.is_some()
            && self.states.as_ref().is_some_and(|states| states.edge_count() > SPARE_EDGES)
    }
}

impl Engine for ExplicitEngine<'_, '_> {
    fn play_to(&mut self, goal: Option<Node>, budget: &Budget) -> Result<Option<Witness>, Halt> {
        let Some(formula) = self.query.formula else {
            return Ok(match (self.survey(budget)?, goal) {
                (Some(Err(picks)), Some(FAULT)) => Some(picks.clone().into()),
                (Some(Ok(states)), None) => states.way_to_livelock(budget)?.map(Witness::from),
                (_, None | Some(FAULT)) => None,
                _ => return Err(Limit::Unsuited.into()),
            });
        };
        let value = goal == Some(ACCEPT);
        if let Some(found) = self.shared.settled((formula, value)) {
            return Ok(found);
        }
        if self.states.is_none() {
            match on_the_fly(&self.query.trick, &[(formula, value)], &mut self.statistics, budget)? {
                Some(Reachability::Reached(_, picks)) => return Ok(Some(picks.into())),
                Some(Reachability::Complete { .. }) => return Ok(None),
                _ => {}
            }
        }
        let states = self.states(budget)?;
        if !Product::may_have(&states, formula, value) {
            return Ok(None);
        }
        if self.is_too_large_to_spare(budget) {
            return Err(Limit::States.into());
        }
        self.graph(budget)?;
        self.product.as_ref().expect("a formula has a product").find(&states, formula, value, budget)
    }

    fn plays(&mut self, ending: Node, budget: &Budget) -> Result<Plays, Halt> {
        if self.is_too_large_to_spare(budget) {
            return Err(Limit::States.into());
        }
        if !self.is_survey() {
            return Ok(self.graph(budget)?.plays(ending, budget)?);
        }
        match self.survey(budget)? {
            Some(Ok(states)) => Ok(states.plays(budget)?),
            Some(Err(_)) => Err(Limit::Unsuited.into()),
            None => Ok(Plays::Infinite),
        }
    }

    fn chance(&mut self, ending: Node, effort: Effort, budget: &Budget) -> Result<RBig, Halt> {
        Ok(self.graph(budget)?.chance(ending, effort, budget)?)
    }

    fn distribution(&mut self, budget: &Budget) -> Result<Distribution, Halt> {
        Ok(self.graph(budget)?.distribution(budget)?)
    }

    fn can_end(&mut self, picks: &[Pick], budget: &Budget) -> Result<bool, Halt> {
        StateGraph::can_end(&self.query.trick, picks, budget)
    }

    fn statistics(&self) -> Statistics {
        self.statistics.clone()
    }
}
