//! The plan: for each kind of question, what is tried and in what order.
//!
//! 1. A *survey* looks for faults and counts the plays. All later steps may take it that there is no fault.
//! 2. Each formula is made simpler where it can be: flattened, stripped of conjuncts that always hold, and sliced.
//! 3. The methods that suit it take turns. Two of them can only prove that an ending is never reached: following a few
//!    cards, and an over-approximation. The others are the exact engines.

use std::borrow::Cow;

use dashu_ratio::RBig;
use foldhash::HashMap;

use super::turns::{Contender, take_turns};
use super::{Evidence, Failures};
use crate::analysis::{ACCEPT, Distribution, Effort, FAULT, Node, Plays, REJECT, ending};
use crate::budget::{Budget, EngineChoice, Halt, Limit};
use crate::cards::{Move, Pick};
use crate::check::{Claim, ConditionId, Connective, Form, Formula, Question, Statement, StatementKind, Trick};
use crate::engines::counting::{CountingEngine, Following, RiffleCount};
use crate::engines::deferred::{DeferredEngine, OverApproximation};
use crate::engines::explicit::{ExplicitEngine, SharedSearch};
use crate::engines::{Engine, Query, Statistics, Trials, Witness};
use crate::machine::Replay;
use crate::passes::{Pass, Passes, conjuncts, flattened, sliced};

/// The most steps spent on what is only nice to know: about a tenth of a second.
const SPARE_STEPS: u64 = 100_000;
/// The most spent on proving one conjunct, and the most conjuncts: a few seconds in all, at worst.
const CONJUNCT_STEPS: u64 = 500_000;
const MOST_CONJUNCTS: usize = 16;
/// The most spent on following cards ahead of a search on real ones: about a second.
const FOLLOWING_STEPS: u64 = 250_000;
/// With no more cards than this, every order can be tried.
const FEW_CARDS: usize = 9;

pub enum Survey {
    Plays(Plays),
    Fault(Replay),
}

/// A question that any exact engine can be asked.
type Asking<'q, Answer> = &'q dyn Fn(&mut dyn Engine, &Budget) -> Result<Answer, Halt>;

pub struct Planner<'a> {
    pub trick: &'a Trick,
    pub budget: &'a Budget,
    pub shared: SharedSearch<'a>,
    pub premises: &'a [Formula],
    /// The formulas that were proved before the survey, and that it leaves out.
    pub proved: Vec<&'a Formula>,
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
        Planner {
            shared: shared_search(trick, premises, &[]),
            premises,
            proved: Vec::new(),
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
        if self.is_auto() && !self.is_symbolic() {
            self.prove_first(&query)?;
        }
        let repeats = self.has(|kind| matches!(kind, StatementKind::RepeatAny { .. }));
        let counted = |rough: &OverApproximation| {
            Some(Survey::Plays(Plays::Finite(rough.plays_whatever_the_cards(self.budget)?)))
        };
        let mut contenders =
            Vec::from_iter((!repeats).then(|| self.over_approximation(&query, &[FAULT], counted)).flatten());
        contenders.extend(self.engines(&query, &survey));
        let (survey, statistics) = take_turns(contenders, self.budget)?;
        self.statistics.absorb(statistics);
        self.is_sound = matches!(survey, Survey::Plays(_));
        Ok(match survey {
            Survey::Fault(replay) if replay.endless => Survey::Fault(self.until_livelocked(replay.picks)),
            survey => survey,
        })
    }

    /// On real cards the survey follows every formula, so those that a few cards can prove are best left out of it.
    fn prove_first(&mut self, query: &Query) -> Result<(), Halt> {
        let holding = self
            .trick
            .claims
            .iter()
            .filter_map(|claim| if let Question::Holds(formula) = &claim.question { Some(formula) } else { None });
        let universal = holding
            .flat_map(goals)
            .filter(|goal| !goal.1 && self.may(Pass::Following) && self.has(StatementKind::is_choice));
        let mut open: Vec<_> =
            universal.filter_map(|(formula, _)| Some((formula, Following::new(self.trick, formula)?))).collect();
        if open.is_empty() {
            return Ok(());
        }
        let (mut proved, mut is_first) = (Vec::new(), true);
        let follow = Contender::new(1, |budget| {
            // Real cards get the first turn, as most tricks need no more.
            let is_waiting = std::mem::take(&mut is_first);
            // A variable that counts for ever would keep it busy until memory ran out.
            let is_last = budget.settings.max_states.is_none_or(|most| most >= FOLLOWING_STEPS);
            let budget = &budget.capped(FOLLOWING_STEPS);
            open.retain_mut(|(formula, following)| {
                is_waiting || following.prove(budget).map(|()| proved.push(*formula)) == Err(Limit::States)
            });
            if open.is_empty() || is_last { Ok(((), Statistics::default())) } else { Err(Limit::States.into()) }
        });
        let explicitly = |engine: &mut dyn Engine, budget: &Budget| engine.play_to(Some(FAULT), budget).map(drop);
        let found = take_turns([follow].into_iter().chain(self.engines(query, &explicitly)).collect(), self.budget);
        self.budget.check()?;
        self.statistics.absorb(found.map_or_else(|_| Statistics::default(), |found| found.1));
        if !self.shared.is_finished() && !proved.is_empty() {
            self.statistics.applied = self.statistics.applied.with(Pass::Following, true);
            (self.shared, self.proved) = (shared_search(self.trick, self.premises, &proved), proved);
        }
        Ok(())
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
            let certain = |rough: &OverApproximation| Some(u8::from(rough.rules_out(REJECT)).into());
            let weigh = |engine: &mut dyn Engine, budget: &Budget| engine.chance(ACCEPT, effort, budget);
            let mut contenders = Vec::from_iter(
                planner.is_sound.then(|| planner.over_approximation(&query, &[ACCEPT, REJECT], certain)).flatten(),
            );
            contenders.extend(planner.engines(&query, &weigh));
            let riffles =
                planner.may_count().then(|| RiffleCount::new(&query.trick, simpler, planner.budget)).flatten();
            contenders.extend(riffles.map(|mut count| {
                let statistics = Statistics {
                    methods: ["counted the orders by their rising sequences"].into(),
                    ..Statistics::default()
                };
                Contender::new(4, move |budget| Ok((count.chance(budget)?, statistics.clone())))
            }));
            if !planner.is_auto() {
                contenders.reverse();
            }
            let found = take_turns(contenders, planner.budget);
            planner.noting(&query, found)
        })
    }

    /// The chance of each combination of values that the quantities have at the end of a play that satisfies `given`.
    pub fn distribution(&mut self, quantities: &[ConditionId], given: Option<&Formula>) -> Result<Distribution, Halt> {
        self.ask(&self.query(given, quantities), &|engine, budget| engine.distribution(budget))
    }

    /// Whether, after these picks, some play still ends or reaches a statement that cannot be carried out.
    pub fn can_end(&mut self, picks: &[Pick]) -> Result<bool, Halt> {
        self.ask(&Query::new(self.trick, None), &|engine, budget| engine.can_end(picks, budget))
    }

    /// How often a formula that `find` refuted fails, if that was cheap to find.
    pub fn failures(&self, formula: &Formula) -> Option<Failures> {
        self.failures.get(formula).cloned()
    }

    /// Whether a premise holds on some play, if that is cheap to find.
    pub fn is_possible(&self, premise: &Formula) -> Option<bool> {
        let (query, budget) = (self.query(Some(premise), &[]), self.budget.capped(SPARE_STEPS));
        let found = take_turns(self.engines(&query, &|engine, budget| engine.play_to(Some(ACCEPT), budget)), &budget);
        Some(found.ok()?.0.is_some())
    }

    fn search(
        &mut self,
        formula: &Formula,
        value: bool,
        budget: &Budget,
    ) -> Result<Option<(Witness, Option<Failures>)>, Halt> {
        if !value && self.proved.contains(&formula) {
            return Ok(None);
        }
        let (query, spare) = (self.query(Some(formula), &[]), budget.capped(SPARE_STEPS));
        let find = |engine: &mut dyn Engine, budget: &Budget| {
            let found = engine.play_to(Some(ending(value)), budget)?;
            let mut failures = || {
                Some(Failures {
                    plays: engine.plays(REJECT, &spare).ok()?,
                    chance: engine.chance(REJECT, Effort::Slight, &spare).ok(),
                })
            };
            Ok(found.map(|found| (found, (self.counts_failures && !value).then(&mut failures).flatten())))
        };
        let mut contenders = Vec::from_iter(self.over_approximation(&query, &[ending(value)], |_| Some(None)));
        contenders.extend(self.engines(&query, &find));
        let follows = !value && self.may_count() && self.may(Pass::Following);
        contenders.extend(follows.then(|| Following::new(&query.trick, formula)).flatten().map(|mut following| {
            let statistics =
                Statistics { applied: Passes::default().with(Pass::Following, true), ..Statistics::default() };
            Contender::new(4, move |budget| Ok(following.prove(budget).map(|()| (None, statistics.clone()))?))
        }));
        // With `--engine counting` the narrower method goes first, or small tricks would never put it to the test.
        if !self.is_auto() {
            contenders.reverse();
        }
        let found = take_turns(contenders, budget);
        self.noting(&query, found)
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
    pub fn query<'q>(&self, formula: Option<&'q Formula>, quantities: &'q [ConditionId]) -> Query<'q>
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

    /// It answers only if it shows that one of the `unwanted` endings cannot be reached.
    pub fn over_approximation<'q, Answer>(
        &self,
        query: &Query,
        unwanted: &[Node],
        answer: impl Fn(&OverApproximation) -> Option<Answer> + 'q,
    ) -> Option<Contender<'q, Answer>> {
        let shuffles = |kind: &StatementKind| matches!(kind, StatementKind::Move(action) if matches!(**action, Move::Shuffle { .. } | Move::ShuffleTop { .. }));
        let applies = self.is_auto()
            && self.is_symbolic()
            && self.may(Pass::OverApproximation)
            && query.is_linear()
            && self.has(shuffles);
        let is_hopeless = || {
            query.formula.is_some()
                && Trials::of(query, self.budget).endings.is_superset(&unwanted.iter().copied().collect())
        };
        let mut rough = (applies && !is_hopeless()).then(|| OverApproximation::new(query, unwanted, self.budget))?;
        Some(Contender::new(1, move |budget| {
            let rough = rough.finish(budget)?;
            Ok((answer(rough).ok_or(Limit::Unsuited)?, rough.statistics()))
        }))
    }

    /// The exact engines that can take a query, in the order of their turns.
    pub fn engines<'q, Answer>(&'q self, query: &'q Query<'q>, ask: Asking<'q, Answer>) -> Vec<Contender<'q, Answer>> {
        let all: [(EngineChoice, u64, Box<dyn Engine>); 3] = [
            (EngineChoice::Deferred, 1, Box::new(DeferredEngine::new(query))),
            (EngineChoice::Counting, 3, Box::new(CountingEngine::new(query))),
            // A step on real cards is about this much quicker.
            (EngineChoice::Explicit, 32, Box::new(ExplicitEngine::new(query, &self.shared))),
        ];
        let suits = |name| match self.budget.settings.engine {
            _ if query.trick.fork.is_some() && name == EngineChoice::Counting => false,
            EngineChoice::Auto => name == EngineChoice::Explicit || (self.is_symbolic() && query.is_linear()),
            only => name == only && (name == EngineChoice::Explicit || query.is_linear()),
        };
        let contender = |(_, pace, mut engine): (_, _, Box<dyn Engine + 'q>)| {
            Contender::new(pace, move |budget| Ok((ask(&mut *engine, budget)?, engine.statistics())))
        };
        all.into_iter().filter(|engine| suits(engine.0)).map(contender).collect()
    }

    fn ask<Answer>(&mut self, query: &Query, ask: Asking<Answer>) -> Result<Answer, Halt> {
        let found = take_turns(self.engines(query, ask), self.budget);
        self.noting(query, found)
    }

    fn noting<Answer>(&mut self, query: &Query, found: Result<(Answer, Statistics), Halt>) -> Result<Answer, Halt> {
        let nested = query.formula.filter(|formula| self.is_symbolic() && !formula.is_linear());
        let (answer, mut statistics) = found.map_err(|halt| match (nested, halt.limit()) {
            (Some(formula), Limit::Options | Limit::Memory(_)) => Limit::Nested.at(formula.span),
            _ => halt,
        })?;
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
    pub fn is_symbolic(&self) -> bool {
        self.budget.settings.engine != EngineChoice::Explicit
            && !self.shared.is_finished()
            && self.has(|kind| matches!(kind, StatementKind::Move(action) if action.is_shuffle()))
    }

    fn has_few_cards(&self) -> bool {
        self.trick.piles.iter().map(|pile| pile.cards.size()).sum::<usize>() <= FEW_CARDS
    }

    /// Whether the methods that are built on the counting engine may take turns too.
    fn may_count(&self) -> bool {
        self.budget.settings.engine == EngineChoice::Counting || (self.is_auto() && self.is_symbolic())
    }

    fn is_auto(&self) -> bool {
        self.budget.settings.engine == EngineChoice::Auto
    }

    fn may(&self, pass: Pass) -> bool {
        !self.budget.settings.without.has(pass)
    }

    fn has(&self, test: impl Fn(&StatementKind) -> bool) -> bool {
        Statement::any(&self.trick.body, test)
    }
}

fn survey(engine: &mut dyn Engine, budget: &Budget) -> Result<Survey, Halt> {
    if let Some(fault) = engine.play_to(Some(FAULT), budget)? {
        return Ok(Survey::Fault(fault.picks.into()));
    }
    match engine.play_to(None, budget)? {
        Some(Witness { picks, .. }) => Ok(Survey::Fault(Replay { picks, endless: true })),
        None => engine.plays(ACCEPT, budget).map(Survey::Plays),
    }
}

/// The explicit search that serves all claims but those that are proved.
fn shared_search<'a>(trick: &'a Trick, premises: &'a [Formula], proved: &[&Formula]) -> SharedSearch<'a> {
    let is_open = |formula: &&Formula| !proved.iter().any(|&known| std::ptr::eq(known, *formula));
    let goals = trick.claims.iter().map(|claim| match &claim.question {
        Question::Holds(formula) => Some(goals(formula)),
        Question::Chance { .. } => None,
        Question::Number(_) => Some(Vec::new()),
    });
    let goals = goals
        .collect::<Option<Vec<_>>>()
        .map(|goals| goals.into_iter().flatten().filter(|goal| is_open(&goal.0)).collect());
    SharedSearch::new(trick, path_formulas(trick).filter(is_open).chain(premises).collect(), goals)
}

/// What stands under each outermost `A`, `E` and `P` of the claims.
pub fn path_formulas(trick: &Trick) -> impl Iterator<Item = &Formula> {
    trick.claims.iter().flat_map(paths)
}

pub fn paths(claim: &Claim) -> Vec<&Formula> {
    match &claim.question {
        Question::Holds(formula) => goals(formula).into_iter().map(|goal| goal.0).collect(),
        Question::Chance { formula, .. } => vec![formula],
        // Each is put to a planner of its own.
        Question::Number(_) => Vec::new(),
    }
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
        for engine in [EngineChoice::Deferred, EngineChoice::Counting, EngineChoice::Explicit] {
            let budget = Budget::new(&Settings { engine, ..Settings::default() });
            let found = Planner::new(&trick, &[], &budget).distribution(&[0], trick.claims[1].formula()).unwrap();
            let found: BTreeMap<_, _> =
                found.into_iter().map(|(values, chance)| (values[0], chance.to_string())).collect();
            assert_eq!(found, [None, Some(1), Some(2)].map(|value| (value, "1/6".to_owned())).into());
        }
    }
}
