//! One thread's share of a search: it expands batches, and stores the states that their steps arrive at.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use super::batch::Batch;
use super::bitmap::Bitmap;
use super::edges::{Edges, Recorder};
use super::lanes::{self, Room};
use super::model::Abort;
use super::store::{Entry, Queues, Shard, Store, node_of};
use super::walker::{Arrival, Steps, Walker};
use crate::budget::{Budget, Limit};
use crate::logic::MonitorState;

/// Enough to fill vector instructions and to prefetch, and few enough to stay in the processor's cache.
const RANKED_AT_ONCE: usize = 2048;

/// What a search keeps, besides the states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Nothing,
    /// The fewest moves to each state.
    Distances,
    /// Those, and the number of plays that reach it.
    Counts,
    Edges,
}

/// The two words after a key, where distances are kept.
#[derive(Clone, Copy)]
pub struct Reached {
    pub distance: u32,
    /// Those that have not been passed on yet.
    pub plays: u128,
}

impl Reached {
    /// What the two words have room for. It stands for any more, too.
    pub const MOST_PLAYS: u128 = (1 << 96) - 1;

    /// From the end of a record.
    #[inline]
    pub fn read(record: &[u64]) -> Reached {
        let &[.., low, high] = record else { unreachable!("a distance is kept") };
        Reached { distance: (high >> 32) as u32, plays: u128::from(high as u32) << 64 | u128::from(low) }
    }

    #[inline]
    pub fn words(self) -> [u64; 2] {
        let plays = self.plays.min(Reached::MOST_PLAYS);
        [plays as u64, (plays >> 64) as u64 | u64::from(self.distance) << 32]
    }
}

/// What the threads of a search share.
pub struct Shared {
    pub keep: Keep,
    pub store: Store,
    pub bitmaps: Vec<Bitmap>,
    pub edges: Mutex<Edges>,
    pub states: AtomicU64,
    /// Past so many states, the search has seen enough.
    pub most_states: u64,
    /// The moves of the shortest play known that would end the search. A state beyond that is not stored.
    pub horizon: u64,
    pub is_parallel: bool,
}

/// What one thread has found. Distances mean something only if they are kept.
#[derive(Default)]
pub struct Findings {
    pub nearest_fault: u64,
    /// By the monitor's last state.
    pub nearest_ends: Vec<u64>,
    /// Of the states of the next level.
    pub nearest_open: u64,
    /// Those that have ended, or `Reached::MOST_PLAYS` or more if there are too many.
    pub plays: u128,
    /// How often a state had to be queued again.
    pub reopened: u64,
    pub rested_in_while: bool,
    /// The states of the next level that are in a bitmap, and so have no record.
    pub unrecorded: Vec<Vec<u64>>,
    /// Keys of one word that wait for the bitmaps.
    unranked: Vec<u64>,
    /// How many states there were when it last stored some.
    states_seen: u64,
}

pub struct Worker<'a> {
    pub walker: Walker<'a>,
    pub room: Room,
    pub queues: Queues,
    pub findings: Findings,
    recorder: Recorder,
}

impl<'a> Worker<'a> {
    pub fn new(walker: Walker<'a>) -> Self {
        let findings = Findings { nearest_fault: u64::MAX, nearest_open: u64::MAX, ..Findings::default() };
        Worker { walker, room: Room::default(), queues: Queues::default(), findings, recorder: Recorder::default() }
    }

    /// With no batch, it finishes its share of the level.
    pub fn expand(&mut self, batch: Option<&Batch>, shared: &Shared) -> Result<(), Abort> {
        let Worker { walker, room, queues, findings, recorder } = self;
        let (model, budget) = (walker.model, walker.budget);
        let Some(batch) = batch else { return findings.store(queues, shared, budget) };
        let address = model.layout.address(batch.key(0));
        findings.rested_in_while |=
            model.program.open_loops.iter().any(|open| !open.at_will && open.code.contains(&address));
        recorder.sources = batch.nodes.len();
        lanes::expand(batch, walker, room, &mut |steps| {
            match (shared.keep, steps.step.arrival) {
                (Keep::Distances | Keep::Counts, _) => findings.pass_on(batch, steps, shared.horizon, queues)?,
                (Keep::Edges, Arrival::State | Arrival::End) => recorder.add(steps, budget)?,
                (Keep::Edges, Arrival::Fault) => recorder.add(steps, budget).map(|()| findings.nearest_fault = 0)?,
                (Keep::Nothing, Arrival::Fault) => findings.nearest_fault = 0,
                (Keep::Nothing, Arrival::End) => findings.note_end(steps.step.monitor_state, 0),
                (Keep::Nothing, Arrival::State)
                    if steps.keys.len() == steps.sources.len() && !shared.bitmaps.is_empty() =>
                {
                    findings.unranked.extend_from_slice(steps.keys);
                    if findings.unranked.len() >= RANKED_AT_ONCE {
                        findings.rank(queues, shared);
                    }
                }
                (Keep::Nothing, Arrival::State) => steps.each().for_each(|(_, _, key)| queues.add(key, [])),
            }
            findings.store_if_due(queues, shared, budget)
        })?;
        if shared.keep == Keep::Edges {
            recorder.finish(&batch.nodes, &walker.weights, &shared.edges, queues, budget)?;
        }
        findings.store_if_due(queues, shared, budget)
    }
}

impl Findings {
    #[inline]
    fn note_end(&mut self, monitor_state: MonitorState, distance: u64) {
        let state = monitor_state as usize;
        if state >= self.nearest_ends.len() {
            self.nearest_ends.resize(state + 1, u64::MAX);
        }
        self.nearest_ends[state] = self.nearest_ends[state].min(distance);
    }

    /// Carries distances and plays along some steps.
    fn pass_on(&mut self, batch: &Batch, steps: &Steps, horizon: u64, queues: &mut Queues) -> Result<(), Limit> {
        let factor = steps.weights.all[steps.step.weight as usize].few_plays;
        for (source, moves, key) in steps.each() {
            let Reached { distance, plays } = Reached::read(batch.record(source));
            let plays = if factor == 1 { plays } else { plays.saturating_mul(factor).min(Reached::MOST_PLAYS) };
            let distance = u64::from(distance) + moves;
            match steps.step.arrival {
                Arrival::State if distance > horizon => {}
                Arrival::State => queues
                    .add(key, Reached { distance: distance.try_into().map_err(|_| Limit::Length)?, plays }.words()),
                Arrival::End => {
                    self.note_end(steps.step.monitor_state, distance);
                    self.plays = self.plays.saturating_add(plays);
                }
                Arrival::Fault => self.nearest_fault = self.nearest_fault.min(distance),
            }
        }
        Ok(())
    }

    /// Offers the waiting keys to each bitmap in turn, and queues those that none has a rank for.
    fn rank(&mut self, queues: &mut Queues, shared: &Shared) {
        for bitmap in &shared.bitmaps {
            let fresh = bitmap.insert(&mut self.unranked, shared.is_parallel);
            shared.states.fetch_add(fresh.len() as u64, Ordering::Relaxed);
            self.unrecorded.extend(Some(fresh).filter(|fresh| !fresh.is_empty()));
        }
        self.unranked.drain(..).for_each(|word| queues.add(&[word], []));
    }

    #[inline]
    fn store_if_due(&mut self, queues: &mut Queues, shared: &Shared, budget: &Budget) -> Result<(), Abort> {
        if queues.are_long(self.states_seen) { self.store(queues, shared, budget) } else { Ok(()) }
    }

    fn store(&mut self, queues: &mut Queues, shared: &Shared, budget: &Budget) -> Result<(), Abort> {
        self.rank(queues, shared);
        let (store, mut new, mut patches) = (&shared.store, 0, Vec::new());
        match shared.keep {
            Keep::Nothing => store.look_up(queues, Some(budget), |shard, entry, key, []| {
                if entry.offset.is_none() {
                    shard.append(entry, key, []);
                    new += 1;
                }
            }),
            Keep::Distances | Keep::Counts => store.look_up::<2>(queues, Some(budget), |shard, entry, key, words| {
                new += u64::from(entry.offset.is_none());
                self.relax(shard, entry, key, Reached::read(&words));
            }),
            Keep::Edges => store.look_up(queues, Some(budget), |shard, entry, key, [place]| {
                new += u64::from(entry.offset.is_none());
                let offset = entry.offset.unwrap_or_else(|| shard.append(entry, key, []));
                patches.push((place as u32, node_of(shard.number, offset)));
            }),
        }?;
        if !patches.is_empty() {
            let edges = &mut shared.edges.lock().unwrap_or_else(PoisonError::into_inner).edges;
            patches.into_iter().for_each(|(place, node)| edges[place as usize].target = node);
        }
        self.states_seen = shared.states.fetch_add(new, Ordering::Relaxed) + new;
        if self.states_seen > shared.most_states { Err(Abort::Enough) } else { Ok(budget.check()?) }
    }

    /// A state that is reached after its level has begun, by a shorter way or by more plays, gets another record.
    #[inline]
    fn relax(&mut self, shard: &mut Shard, entry: Entry, key: &[u64], mut now: Reached) {
        if let Some(offset) = entry.offset {
            let words = &mut shard.records[offset + key.len()..][..2];
            let before = Reached::read(words);
            now.distance = now.distance.min(before.distance);
            if offset >= shard.sealed {
                self.nearest_open = self.nearest_open.min(now.distance.into());
                return words.copy_from_slice(&Reached { plays: now.plays + before.plays, ..now }.words());
            }
            if now.plays == 0 && now.distance == before.distance {
                return;
            }
            self.reopened += 1;
        }
        shard.append(entry, key, now.words());
        self.nearest_open = self.nearest_open.min(now.distance.into());
    }
}
