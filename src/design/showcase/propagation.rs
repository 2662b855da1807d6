//! The chance of one card being at each place after each step.
//!
//! Chance flows forward through the plays, one choice at a time, and plays that have come to the same state flow on as
//! one. A step is one round of one statement. Going back from the ends of the plays then shows after which steps the
//! trick can still work. Where the states are too many, random plays stand in for them all.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::graph::picks;
use super::memory::Memory;
use super::{AfterStep, Method, StepName};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::{Pick, Pile};
use crate::check::{Formula, Scope, Statement, StatementKind, Trick};
use crate::design::following::{CardPosition, FollowedCard, Following, positions};
use crate::design::symmetry::Symmetry;
use crate::ir::Purpose;
use crate::logic::{Monitor, MonitorState, TransitionCache};
use crate::machine::{Dice, Event, Performer, Prompt, Subject};
use crate::source::Span;

/// Cards looked over, for all plays and again for the samples: about a second's work.
const MOST_WORK: u64 = 150_000_000;
/// What an event costs beside its cards, in the same unit.
const EVENT_WORK: u64 = 40;
/// The orders of eight cards.
const MOST_OPTIONS: usize = 40_320;
/// As for the heat map.
const SAMPLES: std::ops::RangeInclusive<u64> = 100..=20_000;
/// Enough for a loop that goes once through two decks. Later rounds show only in the steps after the loop.
const MOST_ROUNDS: u8 = 110;
/// A loop that may go on for ever is followed until it reaches no new place and less than this chance is left in it.
const NEGLIGIBLE: f64 = 1e-12;

/// Plays that have come to one state.
#[derive(Clone)]
struct Strand {
    performer: Performer,
    following: Following,
    monitor_state: MonitorState,
    rounds: BTreeMap<usize, u8>,
    last: (StepName, Vec<CardPosition>),
}

/// The way from one choice to the next, or to the end.
struct Stretch {
    chance: f64,
    seen: Vec<(StepName, Vec<CardPosition>)>,
    /// The choice that it starts from, and the one it leads to or else whether the play worked.
    from: usize,
    to: Result<usize, bool>,
}

struct Propagation<'a> {
    budget: &'a Budget,
    monitor: TransitionCache<Monitor>,
    /// The statements inside `repeat any`, which is one step as a whole.
    at_will: HashSet<Span>,
    copies: Vec<usize>,
    steps: HashMap<StepName, AfterStep>,
    order: Vec<StepName>,
    is_spreading: bool,
    failure: f64,
    work: u64,
}

/// The steps in order, and the chance that a play has a fault or does not satisfy `success`.
pub fn propagate(
    trick: &Arc<Trick>,
    card: FollowedCard,
    success: &Formula,
    seed: u64,
    budget: &Budget,
) -> Result<(Vec<AfterStep>, f64, Method), Halt> {
    let performer = Performer::new(trick.clone(), Purpose::Narration);
    let following = Following::new(&[card], &performer);
    let start =
        Strand { performer, following, monitor_state: 0, rounds: BTreeMap::new(), last: (StepName::Start, Vec::new()) };
    let (mut flow, mut method) = (Propagation::new(trick, success, budget), Method::EveryPlay);
    match flow.every_play(&start) {
        Err(halt) if *halt.limit() == Limit::States => {
            flow = Propagation::new(trick, success, budget);
            method = Method::Sampled { plays: flow.sample(&start, seed)?, seed };
        }
        done => done?,
    }
    let steps: Vec<_> = flow.order.iter().filter_map(|name| flow.steps.remove(name)).collect();
    Ok((steps, flow.failure, method))
}

impl<'a> Propagation<'a> {
    fn new(trick: &Trick, success: &Formula, budget: &'a Budget) -> Propagation<'a> {
        let (mut at_will, mut copies) = (HashSet::default(), vec![0; trick.faces.len()]);
        Statement::walk(&trick.body, &mut |statement| {
            if let StatementKind::RepeatAny { body } = &statement.kind {
                Statement::walk(body, &mut |inner| at_will.extend([inner.span]));
            }
        });
        trick.piles.iter().flat_map(|pile| pile.cards.cards()).for_each(|card| copies[card.face()] += 1);
        let (monitor, steps) = (TransitionCache::new(Monitor::new([success])), HashMap::default());
        Propagation {
            budget,
            monitor,
            at_will,
            copies,
            steps,
            order: Vec::new(),
            is_spreading: false,
            failure: 0.0,
            work: 0,
        }
    }

    /// Gives up with `Limit::States` where sampling should take over.
    fn every_play(&mut self, start: &Strand) -> Result<(), Halt> {
        let (memory, symmetry) =
            (Memory::of_performance(&start.performer), Symmetry::of(start.performer.trick(), &start.following.faces()));
        // Choice 0 stands for the start. Each stretch leads to a higher number, which the way back relies on.
        let (mut stretches, mut choices) = (Vec::new(), 1);
        let mut layer = vec![(0, start.clone(), None, 1.0)];
        while std::mem::take(&mut self.is_spreading) || layer.iter().map(|waiting| waiting.3).sum::<f64>() > NEGLIGIBLE
        {
            let mut next = IndexMap::new();
            for (from, strand, prompt, chance) in layer {
                for (pick, share) in options(&strand.performer, prompt.as_ref(), &symmetry)? {
                    let (mut strand, chance) = (strand.clone(), f64::max(chance * share, f64::MIN_POSITIVE));
                    let mut seen = Vec::new();
                    let to = self.travel(&mut strand, prompt.as_ref().zip(pick.as_ref()), chance, &mut seen)?.map(
                        |prompt| {
                            let key = (
                                memory.key(&strand.performer),
                                strand.following.clone(),
                                strand.monitor_state,
                                strand.rounds.clone(),
                            );
                            let number = choices + next.len();
                            let waiting = next.entry(key).or_insert((number, strand, Some(prompt), 0.0));
                            waiting.3 += chance;
                            waiting.0
                        },
                    );
                    stretches.push(Stretch { chance, seen, from, to });
                }
            }
            choices += next.len();
            layer = next.into_values().collect();
        }
        self.look_back(&stretches, choices);
        Ok(())
    }

    fn look_back(&mut self, stretches: &[Stretch], choices: usize) {
        let mut can_work = vec![false; choices];
        for stretch in stretches.iter().rev() {
            let is_hopeful = stretch.to.map_or_else(|worked| worked, |next| can_work[next]);
            can_work[stretch.from] |= is_hopeful;
            for (name, places) in &stretch.seen {
                let step = self.steps.get_mut(name).expect("it was recorded when it was seen");
                if is_hopeful { step.hopeful.extend(places) } else { step.lost += stretch.chance }
            }
        }
    }

    /// Gives the number of plays. One that the cap on work cuts short would skew the chances, so none is begun late.
    fn sample(&mut self, start: &Strand, seed: u64) -> Result<u64, Halt> {
        let (mut dice, mut plays) = (Dice::new(seed), 0);
        while plays < *SAMPLES.start() || plays < *SAMPLES.end() && self.work < MOST_WORK / 2 {
            let (mut strand, mut answer) = (start.clone(), None::<(Prompt, Pick)>);
            while let Ok(prompt) =
                self.travel(&mut strand, answer.as_ref().map(|(prompt, pick)| (prompt, pick)), 1.0, &mut Vec::new())?
            {
                let pick = dice.answer(&prompt);
                answer = Some((prompt, pick));
            }
            plays += 1;
        }
        for step in self.steps.values_mut() {
            step.chances
                .values_mut()
                .chain([&mut step.known, &mut step.discarded])
                .for_each(|count| *count /= plays as f64);
        }
        self.failure /= plays as f64;
        Ok(plays)
    }

    /// Plays on to the next choice, or else says whether the play worked.
    fn travel(
        &mut self,
        strand: &mut Strand,
        answer: Option<(&Prompt, &Pick)>,
        chance: f64,
        seen: &mut Vec<(StepName, Vec<CardPosition>)>,
    ) -> Result<Result<Prompt, bool>, Halt> {
        let mut step = match answer {
            None => Some(StepName::Start),
            Some((prompt, pick)) => {
                strand.performer.choose(pick);
                strand.following.note_pick(prompt, pick);
                let is_step = match prompt.subject {
                    Subject::Select { variable, .. } => {
                        strand.performer.trick().variables[variable].scope == Scope::File
                    }
                    _ => matches!((&prompt.subject, pick), (Subject::AnotherRound, Pick::Option(0))),
                };
                is_step.then(|| self.next_round(strand, prompt.span)).flatten()
            }
        };
        // Copying the strand and making its key cost about as much as this many looks at its cards.
        self.spend(strand.performer.piles(), 12)?;
        loop {
            seen.extend(step.map(|name| self.record(strand, name, chance)));
            self.spend(strand.performer.piles(), 1)?;
            let (event, before) = (strand.performer.advance(), strand.following.clone());
            strand.following.note_event(&event);
            step = match event {
                Event::Choice(prompt) => return Ok(Ok(prompt)),
                Event::Moved { span, .. } => self.next_round(strand, span),
                Event::Set { span, .. } if strand.following != before => self.next_round(strand, span),
                Event::Moment(_) => self.read_moment(strand, false).map(|_| None)?,
                Event::Busy(_) => self.spend(&[], 256).map(|()| None)?,
                Event::End | Event::Fault(_) => {
                    let has_ended = matches!(event, Event::End);
                    let worked = has_ended && self.read_moment(strand, true)? == Some(true);
                    seen.extend(has_ended.then(|| self.record(strand, StepName::End, chance)));
                    self.failure += if worked { 0.0 } else { chance };
                    return Ok(Err(worked));
                }
                _ => None,
            };
        }
    }

    fn spend(&mut self, piles: &[Pile], looks: u64) -> Result<(), Limit> {
        self.work += looks * (EVENT_WORK + piles.iter().map(|pile| pile.size() as u64 + 1).sum::<u64>());
        if self.work > MOST_WORK { Err(Limit::States) } else { self.budget.check() }
    }

    fn read_moment(&mut self, strand: &mut Strand, last: bool) -> Result<Option<bool>, Halt> {
        if self.monitor.transducer.value(strand.monitor_state, 0).is_none() {
            let holds =
                |one| strand.performer.holds(one).map(|holds| Some(i64::from(holds))).ok_or(Halt::from(Limit::Effort));
            strand.monitor_state = self.monitor.read(strand.monitor_state, last, holds)?;
        }
        Ok(self.monitor.transducer.value(strand.monitor_state, 0))
    }

    fn next_round(&self, strand: &mut Strand, span: Span) -> Option<StepName> {
        let round = Some(strand.rounds.entry(span.start).or_default())
            .filter(|round| **round < MOST_ROUNDS && !self.at_will.contains(&span))?;
        *round += 1;
        Some(StepName::After(span, *round))
    }

    fn record(&mut self, strand: &mut Strand, name: StepName, chance: f64) -> (StepName, Vec<CardPosition>) {
        let (piles, face) = (strand.performer.piles(), strand.following.faces().pop());
        let places = face.map(|face| positions(piles, face)).unwrap_or_default();
        let step = self.steps.entry(name).or_insert_with(|| {
            self.order.insert(place_in(&self.order, strand.last.0, name), name);
            let (chances, hopeful, sizes) = (BTreeMap::new(), BTreeSet::new(), vec![0; piles.len()]);
            AfterStep { name, known: 0.0, chances, discarded: 0.0, sizes, lost: 0.0, hopeful, has_moved: false }
        });
        if let Some(face) = face {
            let known_places = step.chances.len();
            places.iter().for_each(|&place| *step.chances.entry(place).or_default() += chance);
            step.sizes.iter_mut().zip(piles).for_each(|(most, pile)| *most = pile.size().max(*most));
            step.known += chance;
            step.discarded += if places.len() < self.copies[face] { chance } else { 0.0 };
            step.has_moved |= places != strand.last.1;
            self.is_spreading |= step.chances.len() > known_places;
        }
        strand.last = (name, places);
        strand.last.clone()
    }
}

/// Each pick worth trying, with its chance. The start has one way on, and no pick.
fn options(
    performer: &Performer,
    prompt: Option<&Prompt>,
    symmetry: &Symmetry,
) -> Result<Vec<(Option<Pick>, f64)>, Limit> {
    let Some(prompt) = prompt else { return Ok(vec![(None, 1.0)]) };
    let picks = symmetry
        .orders(performer, prompt, MOST_OPTIONS)
        .or_else(|| picks(prompt.choice, MOST_OPTIONS))
        .ok_or(Limit::States)?;
    let weight = |number: usize| prompt.weights.as_ref().map_or(1.0, |weights| weights[number] as f64);
    let total: f64 = (0..picks.len()).map(weight).sum();
    Ok(picks.into_iter().enumerate().map(|(number, pick)| (Some(pick), weight(number) / total)).collect())
}

/// A new step goes after the one before it on its play, and after any other branches that are written above it.
fn place_in(order: &[StepName], before: StepName, new: StepName) -> usize {
    let offset = |name: StepName| match name {
        StepName::Start => 0,
        StepName::After(span, _) => span.start,
        StepName::End => usize::MAX,
    };
    let after = order.iter().position(|&name| name == before).map_or(0, |place| place + 1);
    let is_earlier_branch =
        |name: &&StepName| new == StepName::End || (offset(before) + 1..offset(new)).contains(&offset(**name));
    after + order[after..].iter().take_while(is_earlier_branch).count()
}
