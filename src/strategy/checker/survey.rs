//! The first look at a trick: its faults, and how many plays it has.

use std::rc::Rc;

use super::{ModelChecker, SPARE_STATES};
use crate::analysis::{FAULT, Plays};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Pick;
use crate::check::{Form, Formula, Question, StatementKind};
use crate::engines::Evidence;
use crate::engines::deferred::{self, Deferred};
use crate::engines::explicit::{Explored, Goal, Reachability, StateGraph, reach};
use crate::machine::Replay;

pub enum Survey {
    Plays(Plays),
    Fault(Replay),
}

impl ModelChecker<'_> {
    /// Comes before any question about a formula.
    pub fn survey(&mut self) -> Result<Survey, Halt> {
        self.survey_somehow().inspect(|survey| self.is_sound = matches!(survey, Survey::Plays(_)))
    }

    fn survey_somehow(&mut self) -> Result<Survey, Halt> {
        if !self.has(|kind| matches!(kind, StatementKind::RepeatAny { .. }))
            && let Some(search) = self.over_approximate(None, &[FAULT])
            && let Some(plays) = search.plays_whatever_the_cards(self.budget)
        {
            return Ok(Survey::Plays(Plays::Finite(self.noting((plays, search.statistics())))));
        }
        self.either(self.budget, ModelChecker::survey_deferring, |this, budget| {
            let survey = this.survey_on_the_fly(budget)?.map_or_else(|| this.survey_in_full(budget), Ok)?;
            this.defers = false;
            Ok(survey)
        })
    }

    /// Whether, after these picks, some play still ends or reaches a statement that cannot be carried out.
    pub fn can_end(&mut self, picks: &[Pick]) -> Result<bool, Halt> {
        self.either(
            self.budget,
            |this, budget| deferred::can_end(this.trick, picks, budget),
            |this, budget| StateGraph::can_end(this.trick, picks, budget),
        )
    }

    fn survey_deferring(&mut self, budget: &Budget) -> Result<Survey, Halt> {
        let mut search = Deferred::explore(self.trick, None, budget)?;
        self.totals.add(search.statistics(), true);
        if let Some(picks) = search.way_to(Some(FAULT), self.trick, self.budget)? {
            return Ok(Survey::Fault(picks.into()));
        }
        if let Some(picks) = search.way_to(None, self.trick, self.budget)? {
            let picks = self.until_livelocked(picks);
            return Ok(self.endless(picks));
        }
        Ok(Survey::Plays(search.plays(self.budget)?))
    }

    fn survey_in_full(&mut self, budget: &Budget) -> Result<Survey, Halt> {
        let mut formulas = self.probes.clone();
        for claim in &self.trick.claims {
            match &claim.question {
                Question::Holds(formula) => formulas.extend(goals(formula).into_iter().map(|goal| goal.0)),
                Question::Chance { formula, .. } => formulas.push(formula),
            }
        }
        let states = match self.noting(StateGraph::explore(self.trick, &formulas, true, budget)?) {
            Explored::Graph(states) => self.shared.insert(Rc::from(states)).clone(),
            Explored::Fault(picks) => return Ok(Survey::Fault(picks.into())),
        };
        Ok(match states.way_to_livelock(self.budget)? {
            Some(picks) => self.endless(picks),
            None => Survey::Plays(states.plays(self.budget)?),
        })
    }

    /// None if the trick or its claims need edges after all.
    fn survey_on_the_fly(&mut self, budget: &Budget) -> Result<Option<Survey>, Halt> {
        let mut open: Vec<Goal> = Vec::new();
        for claim in &self.trick.claims {
            let Question::Holds(formula) = &claim.question else { return Ok(None) };
            open.extend(goals(formula));
        }
        // A goal that is reached is dropped and the search starts again, as its monitor_state would only multiply the states.
        loop {
            match self.on_the_fly(&open, budget)? {
                None | Some(Reachability::MonitorTooLarge | Reachability::Complete { met_loop_at_will: false }) => {
                    return Ok(None);
                }
                Some(Reachability::Fault(picks)) => return Ok(Some(Survey::Fault(picks.into()))),
                Some(Reachability::Reached(number, picks)) => {
                    let (formula, value) = open.remove(number);
                    self.searched.insert(formula, Some(Evidence::of(picks, formula, value)));
                }
                Some(Reachability::Complete { .. }) => {
                    self.searched.extend(open.iter().map(|goal| (std::ptr::from_ref(goal.0), None)));
                    return Ok(Some(Survey::Plays(Plays::Infinite)));
                }
            }
        }
    }

    /// The lean search, where it applies.
    pub(super) fn on_the_fly(&mut self, goals: &[Goal], budget: &Budget) -> Result<Option<Reachability>, Halt> {
        if !self.loops_only_at_will() || !goals.iter().all(|goal| goal.0.is_linear()) {
            return Ok(None);
        }
        match reach(self.trick, goals, budget) {
            // Taken one by one, the formulas may fit, or else the one to blame will be known.
            Err(halt) if *halt.limit() == Limit::Automaton => Ok(None),
            Err(halt) => Err(halt),
            Ok((outcome, statistics)) => {
                self.totals.add(statistics, matches!(outcome, Reachability::Complete { .. }));
                Ok(Some(outcome))
            }
        }
    }

    /// Drops the shuffles that the deferred search went on to make after the play could no longer end.
    fn until_livelocked(&self, mut picks: Vec<Pick>) -> Vec<Pick> {
        let budget = self.budget.capped(SPARE_STATES);
        let is_livelocked = |count: usize| {
            ModelChecker::new(self.trick, Vec::new(), &budget).can_end(&picks[..count]).is_ok_and(|can| !can)
        };
        let first = picks.iter().rposition(|pick| matches!(pick, Pick::Option(_))).map_or(0, |last| last + 1);
        let counts: Vec<usize> = (first..picks.len()).collect();
        let needed = first + counts.partition_point(|&count| !is_livelocked(count));
        picks.truncate(needed);
        picks
    }

    /// A trick without choices has an empty replay, and `run` finds its loop by itself.
    fn endless(&self, picks: Vec<Pick>) -> Survey {
        Survey::Fault(Replay { picks, endless: self.has(StatementKind::is_choice) })
    }
}

/// For each part of a claim, the play that would settle it.
fn goals(formula: &Formula) -> Vec<Goal<'_>> {
    match &formula.form {
        Form::Every(inner) => vec![(inner, false)],
        Form::Some(inner) => vec![(inner, true)],
        _ => formula.parts().into_iter().flat_map(goals).collect(),
    }
}
