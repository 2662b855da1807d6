//! The search itself: level by level, in order of the moves made.
//!
//! Which states a level holds does not depend on the threads, and nothing that is reported depends on their order.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::blocks::Blocks;
use super::model::{Abort, Model};
use super::store::{SHARDS, Shard};
use super::walker::{Walker, wider};
use super::worker::Worker;
use crate::budget::{Budget, Halt, Limit};
use crate::engines::Statistics;
use crate::ir::Coverage;
use crate::logic::Transducer;
use crate::source::Span;

/// Each level is at least a choice, or 256 rounds of a loop, deeper than the last.
const MOST_LEVELS: usize = 250_000;
/// A smaller level is done before another thread could start.
const PARALLEL_WORDS: usize = 1024;
/// The edge_id of the first state, which no edge leads to.
const NO_EDGE: u64 = u64::MAX;

pub struct Level {
    pub distance: u64,
    /// Each shard that grew, and the numbers of its new states.
    pub states: Vec<(usize, Range<usize>)>,
}

pub struct Search<'a, T> {
    pub model: &'a Model,
    pub shards: Vec<Shard>,
    pub levels: Vec<Level>,
    pub workers: Vec<Worker<'a, T>>,
    pub states: u64,
    transducer: T,
    budget: &'a Budget,
}

impl<'a, T: Transducer + Copy + Send> Search<'a, T> {
    pub fn new(model: &'a Model, transducer: T, keeps_edges: bool, budget: &'a Budget) -> Result<Self, Abort> {
        let mut worker = Worker::new(0, Walker::new(model, transducer, budget), keeps_edges);
        worker.frontier.post(0, &model.first_key()?, keeps_edges.then_some(NO_EDGE));
        let shards = (0..SHARDS).map(|_| Shard::new(model.layout.width, keeps_edges)).collect();
        Ok(Search { model, shards, levels: Vec::new(), workers: vec![worker], states: 0, transducer, budget })
    }

    /// The distance of the next level; none when every state has been found.
    pub fn next_distance(&self) -> Option<u64> {
        self.workers.iter().filter_map(|worker| worker.frontier.nearest()).min()
    }

    /// The fewest moves to a fault, once no later level could do better.
    pub fn settled_fault(&self) -> Option<u64> {
        self.settled(self.workers.iter().map(|worker| worker.nearest_fault))
    }

    pub fn settled(&self, distances: impl Iterator<Item = u64>) -> Option<u64> {
        distances.min().filter(|&best| best != u64::MAX && self.next_distance().is_none_or(|next| best <= next))
    }

    pub fn met_loop_at_will(&self) -> bool {
        self.workers.iter().any(|worker| worker.walker.context.notes.met_loop_at_will)
    }

    /// A search that stopped early cannot say that a probe is never met.
    pub fn statistics(&self) -> Statistics {
        let Model { program, classes, applied, .. } = self.model;
        let mut coverage = Coverage::new(program.probes.len());
        self.workers.iter().for_each(|worker| coverage.absorb(&worker.walker.context.notes.coverage));
        let probes =
            coverage.into_findings(program).into_iter().filter(|(_, met)| *met || self.next_distance().is_none());
        Statistics {
            states: self.states,
            classes: *classes,
            applied: *applied,
            probes: probes.collect(),
            ..Statistics::default()
        }
    }

    /// Explores the level at `distance`, which must be the next.
    pub fn advance(&mut self, distance: u64) -> Result<(), Abort> {
        self.explore_level(distance).map_err(|abort| match abort {
            Abort::Halt(halt) if *halt.limit() != Limit::Automaton => Abort::Halt(halt.or_at(self.culprit())),
            other => other,
        })
    }

    fn explore_level(&mut self, distance: u64) -> Result<(), Abort> {
        let mut bundles: Vec<_> =
            self.workers.iter_mut().filter_map(|worker| worker.frontier.collect(distance)).collect();
        let words: usize = bundles.iter().flat_map(|bundle| bundle.iter()).map(Blocks::words).sum();
        if words >= PARALLEL_WORDS {
            self.hire();
        }
        let mut visits = Vec::new();
        for (index, shard) in self.shards.iter_mut().enumerate() {
            let queued = bundles.iter_mut().map(|bundle| std::mem::take(&mut bundle[index]));
            let queued: Vec<_> = queued.filter(|records| records.words() > 0).collect();
            if !queued.is_empty() {
                visits.push((index, shard, queued));
            }
        }
        let before: Vec<_> = visits.iter().map(|(index, shard, _)| (*index, shard.size())).collect();
        let queue = Mutex::new(visits);
        let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let work = |worker: &mut Worker<T>| loop {
            let Some((index, shard, queued)) = queue().pop() else { return Ok::<(), Abort>(()) };
            worker.visit(index, shard, queued, distance).inspect_err(|_| queue().clear())?;
        };
        match &mut self.workers[..] {
            all @ [_, _, ..] if words >= PARALLEL_WORDS => {
                self.budget.settings.host.map(all, work).into_iter().collect()
            }
            all => work(&mut all[0]),
        }?;
        self.patch_edges();
        let grown = before.into_iter().map(|(index, before)| (index, before..self.shards[index].size()));
        let states: Vec<_> = grown.filter(|(_, new)| !new.is_empty()).collect();
        self.states += states.iter().map(|(_, new)| new.len() as u64).sum::<u64>();
        if !states.is_empty() {
            self.levels.push(Level { distance, states });
        }
        if self.levels.len() > MOST_LEVELS {
            return Err(Halt::from(Limit::Length).or_at(self.latest_loop()).into());
        }
        Ok(self.budget.note_states(self.states)?)
    }

    /// Makes a worker for each thread, the first time there is work for them.
    fn hire(&mut self) {
        if self.budget.settings.max_states.is_some() {
            return;
        }
        let threads = self.budget.threads().min(SHARDS);
        let keeps_edges = self.workers[0].edges.is_some();
        for number in self.workers.len()..threads {
            self.workers.push(Worker::new(number, Walker::new(self.model, self.transducer, self.budget), keeps_edges));
        }
    }

    fn patch_edges(&mut self) {
        let mut all: Vec<_> = self.workers.iter_mut().filter_map(|worker| worker.edges.as_mut()).collect();
        for index in 0..all.len() {
            let mut patches = std::mem::take(&mut all[index].patches);
            for (edge_id, node) in patches.drain(..).filter(|(edge_id, _)| *edge_id != NO_EDGE) {
                all[(edge_id >> 32) as usize].edges[edge_id as u32 as usize].target = node;
            }
            all[index].patches = patches;
        }
    }

    /// The choice with the most options, or failing that the loop that the search is in.
    fn culprit(&self) -> Option<Span> {
        let widest = self.workers.iter().map(|worker| worker.walker.context.notes.widest).fold(None, wider);
        widest.map(|(_, address)| self.model.program.spans[address]).or_else(|| self.latest_loop())
    }

    fn latest_loop(&self) -> Option<Span> {
        let Model { program, layout, .. } = self.model;
        let keys = self.levels.last().into_iter().flat_map(|level| self.keys(level));
        program.loop_at(keys.map(|key| layout.address(key)).min()?)
    }

    pub fn keys<'b>(&'b self, level: &'b Level) -> impl Iterator<Item = &'b [u64]> {
        level.states.iter().flat_map(|(shard, numbers)| numbers.clone().map(|number| self.shards[*shard].key(number)))
    }

    pub fn walker(&self) -> Walker<'a, T> {
        Walker::new(self.model, self.transducer, self.budget)
    }
}
