//! The deferred search as an engine.

use dashu_ratio::RBig;

use super::runner::Runner;
use super::search::Deferred;
use crate::analysis::{Components, Distribution, Effort, FIRST_STATE, Graph, Node, Plays};
use crate::budget::{Budget, Halt};
use crate::cards::Pick;
use crate::engines::{Engine, Query, Statistics, Witness};
use crate::machine::Machine;

/// Its query must be linear: an inner `A` or `E` asks what is possible with the order already fixed.
pub struct DeferredEngine<'a> {
    query: &'a Query<'a>,
    search: Option<Deferred>,
}

impl<'a> DeferredEngine<'a> {
    pub fn new(query: &'a Query<'a>) -> Self {
        DeferredEngine { query, search: None }
    }

    fn finished(&mut self, budget: &Budget) -> Result<&mut Deferred, Halt> {
        let search = self.search.get_or_insert_with(|| {
            let runner = Runner::new(self.query, false, budget.settings.without);
            let start = Machine::new(&runner.program);
            Deferred::new(runner, start, None)
        });
        search
            .explore(budget)
            .map_err(|halt| self.query.formula.into_iter().fold(halt, |halt, formula| halt.blaming(formula.span)))?;
        Ok(search)
    }

    fn graph(&mut self, budget: &Budget) -> Result<&Graph, Halt> {
        Ok(&self.finished(budget)?.graph)
    }
}

impl Engine for DeferredEngine<'_> {
    fn play_to(&mut self, goal: Option<Node>, budget: &Budget) -> Result<Option<Witness>, Halt> {
        let trick = &self.query.trick;
        Ok(self.finished(budget)?.way_to(goal, trick, budget)?.map(Witness::from))
    }

    fn plays(&mut self, ending: Node, budget: &Budget) -> Result<Plays, Halt> {
        Ok(self.graph(budget)?.plays(ending, budget)?)
    }

    fn chance(&mut self, ending: Node, effort: Effort, budget: &Budget) -> Result<RBig, Halt> {
        Ok(self.graph(budget)?.chance(ending, effort, budget)?)
    }

    fn distribution(&mut self, budget: &Budget) -> Result<Distribution, Halt> {
        Ok(self.graph(budget)?.distribution(budget)?)
    }

    fn can_end(&mut self, picks: &[Pick], budget: &Budget) -> Result<bool, Halt> {
        let runner = Runner::new(self.query, false, budget.settings.without);
        let Some(start) = Machine::after(&runner.program, picks, || budget.check())? else { return Ok(true) };
        let mut search = Deferred::new(runner, start, None);
        Ok(!Components::of(search.explore(budget)?, budget)?.reach(FIRST_STATE).is_livelocked())
    }

    fn statistics(&self) -> Statistics {
        self.search.as_ref().map_or_else(Statistics::default, Deferred::statistics)
    }
}
