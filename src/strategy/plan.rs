//! The plan: for each kind of question, what is tried and in what order.
//!
//! 1. A *survey* looks for faults and counts the plays. All later steps may take it that there is no fault.
//! 2. Each formula is made simpler where it can be: flattened, stripped of conjuncts that always hold, and sliced.
//! 3. On a shuffled deck, an over-approximation gets a short try at proving that an ending cannot be reached.
//! 4. The exact engines take turns.

use std::borrow::Cow;

use dashu_ratio::RBig;
use foldhash::HashMap;

use super::turns::{Contender, take_turns};
use super::{Evidence, Failures};
use crate::analysis::{ACCEPT, Distribution, Effort, FAULT, Node, Plays, REJECT, ending};
use crate::budget::{Budget, EngineChoice, Halt, Limit};
use crate::cards::{Move, Pick};
use crate::check::{ConditionId, Connective, Form, Formula, Question, Statement, StatementKind, Trick};
use crate::engines::deferred::{DeferredEngine, OverApproximation};
use crate::engines::explicit::{ExplicitEngine, SharedSearch};
use crate::engines::{Engine, Query, Statistics, Trials, Witness};
use crate::machine::Replay;
use crate::passes::{Pass, conjuncts, flattened, sliced};

/// The most steps spent on what is only nice to know: about a tenth of a second.
const SPARE_STEPS: u64 = 100_000;
/// The most spent on proving one conjunct, and the most conjuncts: a few seconds in all, at worst.
const CONJUNCT_STEPS: u64 = 500_000;
const MOST_CONJUNCTS: usize = 16;
/// With no more cards than this, every order can be tried.
const FEW_CARDS: usize = 9;

pub enum Survey {
    Plays(Plays),
    Fault(Replay),
}

pub struct Planner<'a> {
    pub trick: &'a Trick,
    pub budget: &'a Budget,
    pub shared: SharedSearch<'a>,
    /// Whether the survey is over, and found no fault.
    is_sound: bool,
    /// Whether each counterexample is to come with how often the formula fails.
    pub counts_failures: bool,
    failures: HashMap<Formula, Failures>,
    pub statistics: Statistics,
}

impl<'a> Planner<'a> {
    /// `premises` are formulas that `is_possible` will be asked about.
    pub fn new(trick: &'a Trick, premises: &'a [Formula], budget: &'a Budget) -> Planner<'a> {
        let goals = trick.claims.iter().map(|claim| match &claim.question {
            Question::Holds(formula) => Some(goals(formula)),
            Question::Chance { .. } => None,
            Question::Number(_) => Some(Vec::new()),
        });
        let goals = goals.collect::<Option<Vec<_>>>().map(|goals| goals.concat());
        Planner {
            shared: SharedSearch::new(trick, path_formulas(trick).chain(premises).collect(), goals),
            trick,
            budget,
            is_sound: false,
            counts_failures: false,
            failures: HashMap::default(),
            statistics: Statistics::default(),
        }
    }

    /// Asks of a trick that has no claims, and the same faults as this one.
    pub fn apart<Answer>(
        &mut self,
        trick: &Trick,
        budget: &Budget,
        ask: impl FnOnce(&mut Planner) -> Answer,
    ) -> Answer {
        let mut apart = Planner { is_sound: self.is_sound, ..Planner::new(trick, &[], budget) };
        let answer = ask(&mut apart);
        self.statistics.absorb(Statistics { probes: Default::default(), ..apart.statistics });
        answer
    }

    pub fn survey(&mut self) -> Result<Survey, Halt> {
        let query = Query::new(self.trick, None);
        // A `while` that ends on real cards may count for ever on approximate ones, and few cards are quick to try.
        let is_unbounded = |kind: &StatementKind| {
            matches!(kind, StatementKind::RepeatAny { .. })
                || matches!(kind, StatementKind::While { .. }) && self.has_few_cards()
        };
        let survey = if !self.has(is_unbounded)
            && let Some(rough) = self.over_approximate(&query, &[FAULT])
            && let Some(plays) = rough.plays_whatever_the_cards(self.budget)
        {
            self.statistics.absorb(rough.statistics());
            Survey::Plays(Plays::Finite(plays))
        } else {
            let found = self.ask(&query, self.budget, |engine, budget| {
                if let Some(fault) = engine.play_to(Some(FAULT), budget)? {
                    return Ok(Survey::Fault(fault.picks.into()));
                }
                match engine.play_to(None, budget)? {
                    Some(Witness { picks, .. }) => Ok(Survey::Fault(Replay { picks, endless: true })),
                    None => engine.plays(ACCEPT, budget).map(Survey::Plays),
                }
            })?;
            match found {
                Survey::Fault(replay) if replay.endless => Survey::Fault(self.until_livelocked(replay.picks)),
                found => found,
            }
        };
        self.is_sound = matches!(survey, Survey::Plays(_));
        Ok(survey)
    }

    /// A shortest play on which the formula has this value.
    pub fn find(&mut self, formula: &Formula, value: bool) -> Result<Option<Evidence>, Halt> {
        let flattens =
            self.is_symbolic() && self.may(Pass::Flattening) && !self.has_few_cards() && !formula.is_linear();
        if let Some(flat) = flattens.then(|| flattened(formula, value)).flatten() {
            self.statistics.applied = self.statistics.applied.with(Pass::Flattening, true);
            let Some((found, _)) = self.search(&flat, value, self.budget)? else { return Ok(None) };
            // The formula as written may be shown by a shorter play, if there are few enough orders to look for one.
            let shorter = self.search(formula, value, &self.budget.capped(SPARE_STEPS)).ok().flatten();
            return Ok(Some(
                shorter
                    .map_or_else(|| Evidence::of(found, &flat, value), |found| Evidence::of(found.0, formula, value)),
            ));
        }
        let found = self.simplified(formula, |planner, simpler| planner.search(simpler, value, planner.budget))?;
        let Some((found, failures)) = found else { return Ok(None) };
        self.failures.extend(failures.map(|failures| (formula.clone(), failures)));
        Ok(Some(Evidence::of(found, formula, value)))
    }

    /// The chance that a play ends, and satisfies the formula. It needs no survey first.
    pub fn chance(&mut self, formula: &Formula, effort: Effort) -> Result<RBig, Halt> {
        self.simplified(formula, |planner, simpler| {
            let query = planner.query(Some(simpler), &[]);
            if let Some(rough) = planner.is_sound.then(|| planner.over_approximate(&query, &[ACCEPT, REJECT])).flatten()
            {
                planner.statistics.absorb(rough.statistics());
                return Ok(u8::from(rough.rules_out(REJECT)).into());
            }
            planner.ask(&query, planner.budget, |engine, budget| engine.chance(ACCEPT, effort, budget))
        })
    }

    /// The chance of each combination of values that the quantities have at the end of a play that satisfies `given`.
    pub fn distribution(&mut self, quantities: &[ConditionId], given: Option<&Formula>) -> Result<Distribution, Halt> {
        self.ask(&self.query(given, quantities), self.budget, |engine, budget| engine.distribution(budget))
    }

    /// Whether, after these picks, some play still ends or reaches a statement that cannot be carried out.
    pub fn can_end(&mut self, picks: &[Pick]) -> Result<bool, Halt> {
        self.ask(&Query::new(self.trick, None), self.budget, |engine, budget| engine.can_end(picks, budget))
    }

    /// How often a formula that `find` refuted fails, if that was cheap to find.
    pub fn failures(&self, formula: &Formula) -> Option<Failures> {
        self.failures.get(formula).cloned()
    }

    /// Whether a premise holds on some play, if that is cheap to find.
    pub fn is_possible(&self, premise: &Formula) -> Option<bool> {
        let (query, budget) = (self.query(Some(premise), &[]), self.budget.capped(SPARE_STEPS));
        let found = take_turns(self.contenders(&query), &budget, |engine, budget| engine.play_to(Some(ACCEPT), budget));
        Some(found.ok()?.0.is_some())
    }

    fn search(
        &mut self,
        formula: &Formula,
        value: bool,
        budget: &Budget,
    ) -> Result<Option<(Witness, Option<Failures>)>, Halt> {
        let query = self.query(Some(formula), &[]);
        if let Some(rough) = self.over_approximate(&query, &[ending(value)]) {
            self.statistics.absorb(rough.statistics());
            return Ok(None);
        }
        let counts_failures = self.counts_failures && !value;
        self.ask_and(
            &query,
            budget,
            |engine, budget| engine.play_to(Some(ending(value)), budget),
            |found, engine| {
                let spare = budget.capped(SPARE_STEPS);
                let mut failures = || {
                    Some(Failures {
                        plays: engine.plays(REJECT, &spare).ok()?,
                        chance: engine.chance(REJECT, Effort::Slight, &spare).ok(),
                    })
                };
                found.map(|found| (found, counts_failures.then(&mut failures).flatten()))
            },
        )
    }

    /// Asks of a simpler formula that has the same value on every play, if one is found, and else of the formula.
    fn simplified<Answer>(&mut self, formula: &Formula, ask: impl FnOnce(&mut Planner, &Formula) -> Answer) -> Answer {
        if !self.is_symbolic() || !self.may(Pass::Conjuncts) || !formula.is_linear() {
            return ask(self, formula);
        }
        let mut trick = Trick { claims: Vec::new(), ..self.trick.clone() };
        let parts = conjuncts(&mut trick, formula);
        if !(2..=MOST_CONJUNCTS).contains(&parts.len()) {
            return ask(self, formula);
        }
        let mut apart = Planner { is_sound: self.is_sound, ..Planner::new(&trick, &[], self.budget) };
        let budget = self.budget.capped(CONJUNCT_STEPS);
        let mut is_certain = |part: &Formula| {
            !Trials::of(&Query::new(&trick, Some(part)), &budget).endings.contains(&REJECT)
                && matches!(apart.search(part, false, &budget), Ok(None))
        };
        let left: Vec<Formula> = parts.iter().filter(|part| !is_certain(part)).cloned().collect();
        if left.len() == parts.len() {
            return ask(self, formula);
        }
        let of = |form| Formula { form, span: formula.span };
        let join = |connective, left: Formula, right: Formula| of(Form::Connect(connective, left.into(), right.into()));
        let rest = left.into_iter().reduce(|left, right| join(Connective::And, left, right));
        apart.counts_failures = self.counts_failures;
        let answer =
            ask(&mut apart, &rest.unwrap_or_else(|| join(Connective::Or, of(Form::More), of(Form::Length(0)))));
        // Its conditions are not read as the trick's own are, so what they met says nothing of those.
        let applied = apart.statistics.applied.with(Pass::Conjuncts, true);
        self.statistics.absorb(Statistics { applied, probes: Default::default(), ..apart.statistics });
        answer
    }

    /// On as little of the trick as the question needs.
    fn query<'q>(&self, formula: Option<&'q Formula>, quantities: &'q [ConditionId]) -> Query<'q>
    where
        'a: 'q,
    {
        let query = Query { quantities, ..Query::new(self.trick, formula) };
        let slices = self.is_sound && self.may(Pass::Slicing) && !(self.shared.has_graph() && quantities.is_empty());
        match slices.then(|| sliced(self.trick, &query.watched().at_end)).flatten() {
            Some(trick) => Query { trick: Cow::Owned(trick), ..query },
            None => query,
        }
    }

    /// None unless it shows that one of the `unwanted` endings cannot be reached.
    pub fn over_approximate(&self, query: &Query, unwanted: &[Node]) -> Option<OverApproximation> {
        let shuffles = |kind: &StatementKind| matches!(kind, StatementKind::Move(action) if matches!(**action, Move::Shuffle { .. } | Move::ShuffleTop { .. }));
        let applies =
            self.is_symbolic() && self.may(Pass::OverApproximation) && query.is_linear() && self.has(shuffles);
        let is_hopeless = || {
            query.formula.is_some()
                && Trials::of(query, self.budget).endings.is_superset(&unwanted.iter().copied().collect())
        };
        (applies && !is_hopeless()).then(|| OverApproximation::of(query, unwanted, self.budget)).flatten()
    }

    /// The engines that can take a query, in the order of their turns.
    pub fn contenders<'q>(&'q self, query: &'q Query<'q>) -> Vec<Contender<'q>> {
        let mut contenders: Vec<Contender> = Vec::new();
        if self.is_symbolic() && query.is_linear() {
            contenders.push((Box::new(DeferredEngine::new(query)), 1));
        }
        // A step on real cards is about this much quicker.
        contenders.push((Box::new(ExplicitEngine::new(query, &self.shared)), 8));
        contenders
    }

    fn ask<Answer>(
        &mut self,
        query: &Query,
        budget: &Budget,
        ask: impl Fn(&mut dyn Engine, &Budget) -> Result<Answer, Halt>,
    ) -> Result<Answer, Halt> {
        self.ask_and(query, budget, ask, |answer, _| answer)
    }

    /// `then` may ask more of the engine that answered.
    fn ask_and<First, Answer>(
        &mut self,
        query: &Query,
        budget: &Budget,
        ask: impl Fn(&mut dyn Engine, &Budget) -> Result<First, Halt>,
        then: impl FnOnce(First, &mut dyn Engine) -> Answer,
    ) -> Result<Answer, Halt> {
        let nested = query.formula.filter(|formula| self.is_symbolic() && !formula.is_linear());
        let (first, mut engine) =
            take_turns(self.contenders(query), budget, ask).map_err(|halt| match (nested, halt.limit()) {
                (Some(formula), Limit::Options | Limit::Memory(_)) => Limit::Nested.at(formula.span),
                _ => halt,
            })?;
        let (mut statistics, answer) = (engine.statistics(), then(first, &mut *engine));
        drop(engine);
        statistics.applied =
            statistics.applied.with(Pass::Slicing, matches!(query.trick, Cow::Owned(_)) && statistics.states > 0);
        self.statistics.absorb(statistics);
        Ok(answer)
    }

    /// Drops the shuffles that a search went on to make after the play could no longer end.
    fn until_livelocked(&self, mut picks: Vec<Pick>) -> Replay {
        let budget = self.budget.capped(SPARE_STEPS);
        let can_end = |count: usize| Planner::new(self.trick, &[], &budget).can_end(&picks[..count]).unwrap_or(true);
        let first = picks.iter().rposition(|pick| matches!(pick, Pick::Option(_))).map_or(0, |last| last + 1);
        let counts: Vec<usize> = (first..picks.len()).filter(|_| self.is_symbolic()).collect();
        picks.truncate(picks.len() - counts.len() + counts.partition_point(|&count| can_end(count)));
        // A trick without choices has an empty replay, and `run` finds its loop by itself.
        Replay { picks, endless: self.has(StatementKind::is_choice) }
    }

    /// Whether shuffles are to be left open: there are some, and real cards have not already done the survey.
    fn is_symbolic(&self) -> bool {
        self.budget.settings.engine == EngineChoice::Auto
            && !self.shared.is_finished()
            && self.has(|kind| matches!(kind, StatementKind::Move(action) if action.is_shuffle()))
    }

    fn has_few_cards(&self) -> bool {
        self.trick.piles.iter().map(|pile| pile.cards.size()).sum::<usize>() <= FEW_CARDS
    }

    fn may(&self, pass: Pass) -> bool {
        !self.budget.settings.without.has(pass)
    }

    fn has(&self, test: impl Fn(&StatementKind) -> bool) -> bool {
        Statement::any(&self.trick.body, test)
    }
}

/// What stands under each outermost `A`, `E` and `P` of the claims.
pub fn path_formulas(trick: &Trick) -> impl Iterator<Item = &Formula> {
    trick.claims.iter().flat_map(|claim| match &claim.question {
        Question::Holds(formula) => goals(formula).into_iter().map(|goal| goal.0).collect(),
        Question::Chance { formula, .. } => vec![formula],
        // Each is put to a planner of its own.
        Question::Number(_) => Vec::new(),
    })
}

/// For each part of a claim, the play that would settle it: one on which a path formula has this value.
fn goals(formula: &Formula) -> Vec<(&Formula, bool)> {
    match &formula.form {
        Form::Every(inner) => vec![(inner, false)],
        Form::Some(inner) => vec![(inner, true)],
        _ => formula.parts().into_iter().flat_map(goals).collect(),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::Planner;
    use crate::budget::{Budget, EngineChoice, Settings};
    use crate::check::{Term, compile};
    use crate::source::Source;

    #[test]
    fn every_engine_carries_values_to_the_end() {
        let text =
            "deck 1 2 2 joker\nshuffle\nformulas\nP(at_end rank(top(hand)) == 0)\nP(at_end bottom(hand) == 2)\nend";
        let mut trick = compile(&Source::new("", text), &[]).unwrap();
        let Term::Compare(_, rank, _) = trick.conditions[0].expression.term.clone() else { panic!("a comparison") };
        trick.conditions[0].expression = *rank;
        for engine in [EngineChoice::Auto, EngineChoice::Explicit] {
            let budget = Budget::new(&Settings { engine, ..Settings::default() });
            let found = Planner::new(&trick, &[], &budget).distribution(&[0], trick.claims[1].formula()).unwrap();
            let found: BTreeMap<_, _> =
                found.into_iter().map(|(values, chance)| (values[0], chance.to_string())).collect();
            assert_eq!(found, [None, Some(1), Some(2)].map(|value| (value, "1/6".to_owned())).into());
        }
    }
}
