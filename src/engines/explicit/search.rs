//! Breadth-first search, a level at a time, with the threads sharing out each level.
//!
//! Level k holds the states that k steps reach and no fewer do. Where distances or counts are kept, it also holds the
//! earlier states that the k-th steps improved, as in the Bellman-Ford method. Which states a level holds does not
//! depend on the threads, and nothing that is reported depends on their order within it.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;

use super::batch::{Batch, Batches};
use super::bitmap::{Bitmap, MOST_KINDS, count_families};
use super::lanes::{self, MOST_LANES};
use super::model::{Abort, Model};
use super::store::{Queues, SHARDS, Shard, Store, node_of};
use super::walker::{SharedTransducer, Walker, wider};
use super::worker::{Findings, Keep, Reached, Shared, Worker};
use crate::analysis::FAULT;
use crate::budget::{Budget, Limit};
use crate::engines::Statistics;
use crate::ir::Coverage;
use crate::passes::Pass;
use crate::source::Span;

/// Each level is at least a choice, or 256 rounds of a loop, deeper than the last.
const MOST_LEVELS: usize = 250_000;
/// A smaller level is done before another thread could start.
const WIDE_LEVEL: u64 = 512;
/// A bitmap is made once a single level holds one in so many of its states. The table is by then about as large.
const BITS_A_STATE: u64 = 1024;
/// Each key is tried against every bitmap.
const MOST_BITMAPS: usize = 8;

/// What a thread does with each batch. Its last call in a level has no batch.
type Work<'a> = dyn Fn(&mut Worker, Option<&Batch>, &Shared) -> Result<(), Abort> + Sync + 'a;

pub struct Level {
    /// Each shard that has some of its records, and where they lie.
    pub records: Vec<(usize, Range<usize>)>,
    pub size: u64,
}

pub struct Search<'a> {
    pub model: &'a Model,
    pub shared: Shared,
    /// The last has not been expanded, and is empty once every state has been found.
    pub levels: Vec<Level>,
    pub workers: Vec<Worker<'a>>,
    /// The last level's states that are in a bitmap.
    unrecorded: Mutex<Vec<Vec<u64>>>,
    /// The states and reopenings before the last level.
    queued: u64,
    /// The number of states at which bitmaps are next thought of.
    next_census: u64,
    transducer: SharedTransducer<'a>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    pub fn new(
        model: &'a Model,
        transducer: SharedTransducer<'a>,
        keep: Keep,
        budget: &'a Budget,
    ) -> Result<Self, Abort> {
        let store = Store::new(if matches!(keep, Keep::Distances | Keep::Counts) { 2 } else { 0 });
        let mut queues = Queues::default();
        queues.add(&model.first_key(), []);
        store.look_up(&mut queues, Some(budget), |shard, entry, key, []| {
            match store.extra {
                0 => shard.append(entry, key, []),
                _ => shard.append(entry, key, Reached { distance: 0, plays: (keep == Keep::Counts).into() }.words()),
            };
        })?;
        let (bitmaps, edges) = (Vec::new(), Mutex::default());
        let shared = Shared {
            keep,
            store,
            bitmaps,
            edges,
            states: 1.into(),
            most_states: u64::MAX,
            horizon: u64::MAX,
            is_parallel: false,
        };
        let workers = vec![Worker::new(Walker::new(model, transducer, budget))];
        let mut search = Search {
            model,
            shared,
            levels: Vec::new(),
            workers,
            unrecorded: Mutex::default(),
            queued: 0,
            next_census: if model.is_eager { 0 } else { 8 * WIDE_LEVEL },
            transducer,
            budget,
        };
        search.seal();
        Ok(search)
    }

    pub fn states(&self) -> u64 {
        self.shared.states.load(Ordering::Relaxed)
    }

    /// Whether every state has been found.
    pub fn is_finished(&self) -> bool {
        self.shared.horizon == u64::MAX && self.levels.last().is_some_and(|level| level.size == 0)
    }

    pub fn findings(&self) -> impl Iterator<Item = &Findings> {
        self.workers.iter().map(|worker| &worker.findings)
    }

    /// Whether a play of so many moves has been seen, and no later level could do better.
    pub fn is_settled(&self, best: u64) -> bool {
        best != u64::MAX && best <= self.shared.horizon && self.findings().all(|found| best <= found.nearest_open)
    }

    pub fn nearest_fault(&self) -> u64 {
        self.findings().map(|found| found.nearest_fault).fold(u64::MAX, u64::min)
    }

    /// The fewest moves to a fault. Where distances are not kept, 0 as soon as there is one.
    pub fn settled_fault(&self) -> Option<u64> {
        Some(self.nearest_fault()).filter(|&best| self.is_settled(best))
    }

    pub fn met_loop_at_will(&self) -> bool {
        self.workers.iter().any(|worker| worker.walker.notes.met_loop_at_will)
    }

    /// Unless it did, every step comes out of every `while` that it enters, and so every play can end.
    pub fn rested_in_while(&self) -> bool {
        self.findings().any(|found| found.rested_in_while)
    }

    /// A search that stopped early cannot say that a probe is never met.
    pub fn statistics(&self) -> Statistics {
        let Model { program, classes, applied, .. } = self.model;
        let mut coverage = Coverage::new(program.probes.len());
        self.workers.iter().for_each(|worker| coverage.absorb(&worker.walker.notes.coverage));
        let probes = coverage.into_findings(program).into_iter().filter(|(_, met)| *met || self.is_finished());
        // Whether a small level runs in lanes depends on the threads, so only a wide one is said to.
        let is_wide = self.levels.iter().any(|level| level.size >= WIDE_LEVEL);
        let applied = applied
            .with(Pass::Lanes, is_wide && lanes::suits(&self.workers[0].walker))
            .with(Pass::StagedShuffles, self.workers.iter().any(|worker| worker.walker.notes.staged))
            .with(Pass::Bitmaps, !self.shared.bitmaps.is_empty());
        Statistics {
            states: self.states(),
            classes: *classes,
            applied,
            probes: probes.collect(),
            ..Statistics::default()
        }
    }

    /// Expands the last level.
    pub fn advance(&mut self) -> Result<(), Abort> {
        self.expand_level().map_err(|abort| match abort {
            Abort::Halt(halt) if *halt.limit() == Limit::Length => Abort::Halt(halt.or_at(self.latest_loop())),
            Abort::Halt(halt) if *halt.limit() != Limit::Automaton => Abort::Halt(halt.or_at(self.culprit())),
            other => other,
        })
    }

    fn expand_level(&mut self) -> Result<(), Abort> {
        if self.levels.len() > MOST_LEVELS {
            return Err(Limit::Length.into());
        }
        self.make_bitmaps()?;
        self.workers.iter_mut().for_each(|worker| worker.findings.nearest_open = u64::MAX);
        self.each_batch(self.levels.len() - 1, &|worker, batch, shared| worker.expand(batch, shared))?;
        self.budget.note_states(self.states())?;
        self.seal();
        Ok(())
    }

    /// Makes a level of all that has been queued since the last.
    fn seal(&mut self) {
        let seal = |mut shard: MutexGuard<Shard>| {
            let end = shard.records.len();
            Some((shard.number, std::mem::replace(&mut shard.sealed, end)..end)).filter(|(_, new)| !new.is_empty())
        };
        let records = self.shared.store.shards().filter_map(seal).collect();
        let queued = self.states() + self.findings().map(|found| found.reopened).sum::<u64>();
        self.levels.push(Level { records, size: queued - std::mem::replace(&mut self.queued, queued) });
        self.unrecorded =
            Mutex::new(self.workers.iter_mut().flat_map(|worker| worker.findings.unrecorded.drain(..)).collect());
    }

    /// Shares out the states of a level among the threads.
    pub fn each_batch(&mut self, level: usize, work: &Work) -> Result<(), Abort> {
        let Level { records, size } = &self.levels[level];
        records.iter().for_each(|(shard, records)| self.shared.store.shard(*shard).unread = records.clone());
        let is_shared = *size >= WIDE_LEVEL && self.budget.settings.max_states.is_none();
        let threads =
            if is_shared { self.budget.threads().min(SHARDS).min((2 * size / WIDE_LEVEL) as usize) } else { 1 };
        while self.workers.len() < threads {
            self.workers.push(Worker::new(Walker::new(self.model, self.transducer, self.budget)));
        }
        self.shared.is_parallel = threads > 1;
        // Batches of one size, and as many for each thread.
        let lanes = size.div_ceil(size.div_ceil(MOST_LANES as u64).max(1).next_multiple_of(threads as u64)) as usize;
        let (shared, layout, budget, failed) = (&self.shared, &self.model.layout, self.budget, AtomicBool::new(false));
        let share = |(index, worker): (usize, &mut Worker)| {
            let (mut batches, sizes) = (Batches::default(), (shared.store.extra, lanes));
            let mut take = |batches: &mut Batches, taken: Range<usize>| {
                budget.check()?;
                let mut full = batches.by_shape[taken.clone()]
                    .values()
                    .filter(|batch| !batch.nodes.is_empty() && !failed.load(Ordering::Relaxed));
                full.try_for_each(|batch| work(worker, Some(batch), shared))?;
                drop(full);
                batches.clear(taken);
                Ok::<(), Abort>(())
            };
            for &(number, _) in records.iter().cycle().skip(index * records.len() / threads).take(records.len()) {
                let fill = |batches: &mut Batches| {
                    let shard = &mut *shared.store.shard(number);
                    batches.fill(layout, (&shard.records, &mut shard.unread), sizes, |offset| node_of(number, offset))
                };
                while let Some(taken) = fill(&mut batches) {
                    take(&mut batches, taken)?;
                }
            }
            while let Some(keys) = { self.unrecorded.lock().unwrap_or_else(PoisonError::into_inner).pop() } {
                let mut unread = 0..keys.len();
                while let Some(taken) = batches.fill(layout, (&keys, &mut unread), sizes, |_| FAULT) {
                    take(&mut batches, taken)?;
                }
            }
            let all = 0..batches.by_shape.len();
            take(&mut batches, all)?;
            work(worker, None, shared)
        };
        let share = |worker| share(worker).inspect_err(|_| failed.store(true, Ordering::Relaxed));
        match &mut self.workers[..threads] {
            [only] => share((0, only)),
            all => budget.settings.host.map(all.iter_mut().enumerate(), share).into_iter().collect(),
        }
    }

    /// Gives a bitmap to each family that has enough states in the last level. It looks each time the states have doubled.
    fn make_bitmaps(&mut self) -> Result<(), Limit> {
        let (layout, level) = (&self.model.layout, &self.levels[self.levels.len() - 1]);
        let may = self.shared.keep == Keep::Nothing && !self.budget.settings.without.has(Pass::Bitmaps);
        if !may || layout.cards.len() > MOST_KINDS || self.states() < self.next_census {
            return Ok(());
        }
        self.next_census = 2 * self.states();
        let mut families = IndexMap::new();
        for (shard, records) in &level.records {
            count_families(
                layout.keys(&self.shared.store.shard(*shard).records[records.clone()], 0),
                layout,
                &mut families,
            );
        }
        let worth_it = families.into_iter().filter(|(family, count)| count * BITS_A_STATE >= family.orders());
        for (family, _) in worth_it.take(MOST_BITMAPS - self.shared.bitmaps.len()) {
            let bitmap = Bitmap::new(family, self.budget)?;
            for shard in self.shared.store.shards() {
                bitmap.insert(&mut layout.keys(&shard.records, 0).map(|key| key[0]).collect(), false);
            }
            self.shared.bitmaps.push(bitmap);
        }
        Ok(())
    }

    /// The choice with the most options, or failing that the loop that the search is in.
    fn culprit(&self) -> Option<Span> {
        let widest = self.workers.iter().map(|worker| worker.walker.notes.widest).fold(None, wider);
        widest.map(|(_, address)| self.model.program.spans[address]).or_else(|| self.latest_loop())
    }

    fn latest_loop(&self) -> Option<Span> {
        let (Model { program, layout, .. }, store) = (self.model, &self.shared.store);
        let earliest = |&(shard, ref records): &(usize, Range<usize>)| {
            layout.keys(&store.shard(shard).records[records.clone()], store.extra).map(|key| layout.address(key)).min()
        };
        program.loop_at(self.levels.last()?.records.iter().filter_map(earliest).min()?)
    }
}
