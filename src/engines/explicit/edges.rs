//! Turns steps into the edges of a graph.
//!
//! A node's edges to states come first, one for each step, in the order of their picks. Steps to an ending that look
//! alike share one edge. Nodes are numbered as they are expanded, level by level, so most edges lead forward.

use std::sync::{Mutex, PoisonError};

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::options::Weights;
use super::store::Queues;
use super::walker::{Arrival, Step, Steps};
use crate::analysis::{self, ACCEPT, Edge, FAULT, FIRST_STATE, Fraction, Label, Node};
use crate::budget::{Budget, Limit};
use crate::logic::MonitorState;

/// What all the threads have found. Until the search is over, an edge's target is a node of the store.
pub struct Edges {
    pub edges: Vec<Edge>,
    /// For each state that has been expanded: its node in the store, and where its edges end.
    pub extents: Vec<[u32; 2]>,
    /// Each with its moves, and its run of moments.
    pub labels: Vec<(Label, (u64, MonitorState))>,
}

impl Default for Edges {
    /// The endings are nodes with no edges.
    fn default() -> Edges {
        Edges {
            edges: Vec::new(),
            extents: (ACCEPT..FIRST_STATE).map(|ending| [ending, 0]).collect(),
            labels: Vec::new(),
        }
    }
}

/// One thread's edges for the batch in hand.
#[derive(Default)]
pub struct Recorder {
    /// The size of the batch.
    pub sources: usize,
    /// For each step to a state: the place in the batch of its source, its number in `classes`, and its key's length.
    onward: Vec<[u32; 3]>,
    keys: Vec<u64>,
    /// Each source that has a step to an ending, and the step's number in `counts`, in the order they came.
    endings: Vec<[u32; 2]>,
    /// How many such steps each source has.
    counts: IndexMap<Step, Vec<u32>, RandomState>,
    /// With how many steps an edge stands for.
    classes: IndexSet<(Step, u32), RandomState>,
    /// The label of each class.
    labels: Vec<u32>,
}

impl Recorder {
    pub fn add(&mut self, steps: &Steps, budget: &Budget) -> Result<(), Limit> {
        budget.make_room(&mut self.onward, steps.sources.len())?;
        budget.make_room(&mut self.keys, steps.keys.len())?;
        self.keys.extend_from_slice(steps.keys);
        // The steps differ only in their moves, so a small cache spares nearly every hash.
        let mut recent: [Option<(u64, u32)>; 8] = [None; 8];
        for (source, moves, key) in steps.each() {
            let number = match &mut recent[moves as usize % 8] {
                &mut Some((known, number)) if known == moves => number,
                cached => cached.insert((moves, self.number(Step { moves, ..steps.step }, budget)? as u32)).1,
            };
            if steps.step.arrival == Arrival::State {
                self.onward.push([source as u32, number, key.len() as u32]);
            } else {
                let count = &mut self.counts[number as usize][source];
                self.endings.extend((*count == 0).then_some([source as u32, number]));
                *count = count.checked_add(1).ok_or(Limit::Options)?;
            }
        }
        Ok(())
    }

    fn number(&mut self, step: Step, budget: &Budget) -> Result<usize, Limit> {
        Ok(match step.arrival {
            Arrival::State => self.classes.insert_full((step, 1)).0,
            _ if let Some(known) = self.counts.get_index_of(&step) => known,
            _ => self.counts.insert_full(step, budget.filled(0, self.sources)?).0,
        })
    }

    /// Hands over the edges of a batch, in the order of their sources, and queues each key with the place of its edge.
    pub fn finish(
        &mut self,
        nodes: &[Node],
        weights: &Weights,
        all: &Mutex<Edges>,
        queues: &mut Queues,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let mut latest = None;
        for [source, number] in &mut self.endings {
            let (&step, counts) = self.counts.get_index(*number as usize).expect("the index is in range");
            let class = (*number, counts[*source as usize]);
            *number = match latest {
                Some((known, number)) if known == class => number,
                _ => latest.insert((class, self.classes.insert_full((step, class.1)).0 as u32)).1,
            };
        }
        self.counts.clear();
        let lock = || all.lock().unwrap_or_else(PoisonError::into_inner);
        for &(Step { moves, monitor_state, weight, .. }, copies) in &self.classes[self.labels.len()..] {
            let (weight, labels) = (&weights.all[weight as usize], &mut lock().labels);
            let chance = weight.chance.times(&Fraction::new(copies, 1_u8)).reduced();
            let plays = Fraction::new(&weight.plays * copies, 1_u8);
            self.labels.push(labels.len() as u32);
            labels.push((
                Label { cost: analysis::cost(moves, 1), chance, plays, values: Box::default() },
                (moves, monitor_state),
            ));
        }
        // A counting sort. Each source's place starts as the number of edges before its own, and ends as that with them.
        let (mut places, mut total) = (vec![0; nodes.len()], 0);
        self.onward.iter().for_each(|step| places[step[0] as usize] += 1);
        self.endings.iter().for_each(|step| places[step[0] as usize] += 1);
        places.iter_mut().for_each(|place| total += std::mem::replace(place, total));
        let mut sorted = budget.filled(Edge { target: FAULT, label: 0 }, total)?;
        let mut put = |source: u32, target, class: u32| {
            let place = &mut places[source as usize];
            sorted[*place] = Edge { target, label: self.labels[class as usize] };
            std::mem::replace(place, *place + 1) as u32
        };
        self.onward.iter_mut().for_each(|[source, class, _]| *class = put(*source, FAULT, *class));
        for [source, class] in self.endings.drain(..) {
            put(source, if self.classes[class as usize].0.arrival == Arrival::End { ACCEPT } else { FAULT }, class);
        }
        let mut all = lock();
        let first = all.edges.len();
        u32::try_from(first + total).map_err(|_| Limit::States)?;
        budget.make_room(&mut all.edges, total)?;
        budget.make_room(&mut all.extents, nodes.len())?;
        all.edges.extend_from_slice(&sorted);
        all.extents.extend(nodes.iter().zip(places).map(|(&node, end)| [node, (first + end) as u32]));
        drop(all);
        let mut keys = &self.keys[..];
        for [_, place, length] in self.onward.drain(..) {
            queues.add(
                keys.split_off(..length as usize).expect("each step has its key"),
                [first as u64 + u64::from(place)],
            );
        }
        self.keys.clear();
        Ok(())
    }
}
