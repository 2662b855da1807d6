//! The explicit search as an engine. One search of the whole trick serves all its formulas.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use dashu_ratio::RBig;
use foldhash::HashMap;

use super::product::Product;
use super::reachability::{Goal, Reachability, reach};
use super::state_graph::{Errand, Explored, StateGraph};
use crate::analysis::{ACCEPT, Distribution, Effort, FAULT, Graph, Node, Plays};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Pick;
use crate::check::{Formula, Statement, StatementKind, Trick};
use crate::engines::{Engine, Query, Statistics, Witness};
use crate::logic::watched;
use crate::passes::Pass;

/// The most edges spent on what is only nice to know: about a tenth of a second.
const SPARE_EDGES: usize = 4_000_000;

/// A graph of this many states takes a few milliseconds, and then answers every question.
const SMALL_GRAPH: u64 = 50_000;

enum Surveyed {
    Graph(Rc<StateGraph>),
    Fault(Vec<Pick>),
    /// A search without edges found no fault, and that every play can end.
    Plays(Plays),
}

/// The search for faults, which follows every formula on the way.
pub struct SharedSearch<'a> {
    trick: &'a Trick,
    /// The path formulas that will be asked about.
    formulas: Vec<&'a Formula>,
    /// The plays that would settle the claims, unless some claim needs more than a play.
    goals: Option<Vec<Goal<'a>>>,
    explored: OnceCell<Surveyed>,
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
        if let Surveyed::Graph(states) = self.explored.get()? { Some(states) } else { None }
    }

    /// A small trick gets its graph. A large one is searched without edges, unless it turns out to need them.
    fn explore(&self, statistics: &mut Statistics, budget: &Budget) -> Result<Surveyed, Halt> {
        let (without, at_will) = (budget.settings.without, loops_at_will(self.trick));
        let goals =
            self.goals.as_ref().filter(|goals| are_linear(goals) && (at_will || !without.has(Pass::ForwardCounts)));
        if let Some(goals) = goals {
            // Only a graph tells whether the premises are ever met.
            let small =
                if self.formulas.len() > goals.len() && !at_will { SPARE_EDGES as u64 / 4 } else { SMALL_GRAPH };
            let has_while = Statement::any(&self.trick.body, |kind| matches!(kind, StatementKind::While { .. }));
            let tries_graph = (has_while || !at_will) && !without.has(Pass::Thresholds);
            if tries_graph && let Some(surveyed) = self.with_edges(small, statistics, budget)? {
                return Ok(surveyed);
            }
            if let Some(surveyed) = self.without_edges(goals.clone(), statistics, budget)? {
                return Ok(surveyed);
            }
        }
        Ok(self.with_edges(u64::MAX, statistics, budget)?.expect("no number of states is too many"))
    }

    fn with_edges(
        &self,
        most_states: u64,
        statistics: &mut Statistics,
        budget: &Budget,
    ) -> Result<Option<Surveyed>, Halt> {
        let reading = (watched(self.formulas.iter().copied()), self.formulas.iter().all(|formula| formula.is_linear()));
        let (explored, found) = StateGraph::explore(self.trick, reading, &[], Errand::Survey(most_states), budget)?;
        *statistics = Statistics { states: found.states.max(statistics.states), ..found };
        Ok(match explored {
            Explored::Graph(states) => Some(Surveyed::Graph(Rc::from(states))),
            Explored::Fault(picks) => Some(Surveyed::Fault(picks)),
            Explored::TooLarge => None,
        })
    }

    fn without_edges(
        &self,
        mut open: Vec<Goal<'a>>,
        statistics: &mut Statistics,
        budget: &Budget,
    ) -> Result<Option<Surveyed>, Halt> {
        open.retain(|&goal| self.settled(goal).is_none());
        loop {
            match on_the_fly(self.trick, &open, statistics, budget)? {
                Reachability::NeedsEdges => return Ok(None),
                Reachability::Fault(picks) => return Ok(Some(Surveyed::Fault(picks))),
                // A goal that is reached is dropped and the search starts again, as its monitor would only multiply the states.
                Reachability::Reached(number, picks) => {
                    drop(self.settled.borrow_mut().insert(open.remove(number), Some(picks.into())))
                }
                Reachability::Complete { plays, witnesses, edges } => {
                    // How often a formula fails is worth a graph, if that is not large.
                    let is_refuted = open.iter().zip(&witnesses).any(|(goal, witness)| !goal.1 && witness.is_some());
                    if is_refuted && edges <= SPARE_EDGES as u64 && !budget.settings.without.has(Pass::Thresholds) {
                        return Ok(None);
                    }
                    statistics.applied = statistics.applied.with(Pass::ForwardCounts, plays != Plays::Infinite);
                    self.settled
                        .borrow_mut()
                        .extend(open.into_iter().zip(witnesses.into_iter().map(|picks| picks.map(Witness::from))));
                    return Ok(Some(Surveyed::Plays(plays)));
                }
            }
        }
    }
}

fn loops_at_will(trick: &Trick) -> bool {
    Statement::any(&trick.body, |kind| matches!(kind, StatementKind::RepeatAny { .. }))
}

fn are_linear(goals: &[Goal]) -> bool {
    goals.iter().all(|goal| goal.0.is_linear())
}

fn on_the_fly(
    trick: &Trick,
    goals: &[Goal],
    statistics: &mut Statistics,
    budget: &Budget,
) -> Result<Reachability, Halt> {
    match reach(trick, goals, budget) {
        // Taken one by one, the formulas may fit, or else the one to blame will be known.
        Err(halt) if *halt.limit() == Limit::Automaton => Ok(Reachability::NeedsEdges),
        found => found.map(|(outcome, found)| {
            statistics.absorb(found);
            outcome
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

    fn survey(&mut self, budget: &Budget) -> Result<&'s Surveyed, Halt> {
        if !self.shared.is_finished() {
            let explored = self.shared.explore(&mut self.statistics, budget)?;
            self.shared.explored.get_or_init(|| explored);
        }
        Ok(self.shared.explored.get().expect("the survey is done"))
    }

    fn states(&mut self, budget: &Budget) -> Result<Rc<StateGraph>, Halt> {
        let Query { trick, quantities, .. } = self.query;
        if let Some(states) = &self.states {
            return Ok(states.clone());
        }
        let (explored, found) = StateGraph::explore(
            trick,
            (self.query.watched(), self.query.is_linear()),
            quantities,
            Errand::Graph,
            budget,
        )?;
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
                (Surveyed::Fault(picks), Some(FAULT)) => Some(picks.clone().into()),
                (Surveyed::Graph(states), None) => states.way_to_livelock(budget)?.map(Witness::from),
                (_, None | Some(FAULT)) => None,
                _ => return Err(Limit::Unsuited.into()),
            });
        };
        let value = goal == Some(ACCEPT);
        if let Some(found) = self.shared.settled((formula, value)) {
            return Ok(found);
        }
        if self.states.is_none() && formula.is_linear() && loops_at_will(&self.query.trick) {
            match on_the_fly(&self.query.trick, &[(formula, value)], &mut self.statistics, budget)? {
                Reachability::Reached(_, picks) => return Ok(Some(picks.into())),
                Reachability::Complete { mut witnesses, .. } => return Ok(witnesses.remove(0).map(Witness::from)),
                Reachability::Fault(_) | Reachability::NeedsEdges => {}
            }
        }
        let states = self.states(budget)?;
        if !Product::may_have(&states, formula, value, budget)? {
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
            Surveyed::Graph(states) => Ok(states.plays(budget)?),
            Surveyed::Fault(_) => Err(Limit::Unsuited.into()),
            Surveyed::Plays(plays) => Ok(plays.clone()),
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
