//! One thread's share of a search.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::blocks::Blocks;
use super::branching::Arrival;
use super::frontier::Frontier;
use super::model::Abort;
use super::store::{SHARD_BITS, Shard};
use super::walker::{Step, Walker};
use crate::analysis::{ACCEPT, Edge, FAULT, FIRST_STATE, Node};
use crate::budget::{Budget, Limit};
use crate::logic::{MonitorState, Transducer};

/// A state's number while the search runs. Shards fill evenly, so numbering across them leaves few gaps.
pub fn node_of(shard: usize, number: usize) -> Node {
    FIRST_STATE + (number << SHARD_BITS | shard) as Node
}

/// Steps that look alike to every later question.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StepClass {
    pub moves: u64,
    pub monitor_state: MonitorState,
    pub weight: u32,
}

impl StepClass {
    fn of(step: &Step) -> StepClass {
        StepClass { moves: step.moves, monitor_state: step.monitor_state, weight: step.weight }
    }
}

/// The edges that one worker found. A node's edges to states come first, in the order of their picks.
#[derive(Default)]
pub struct Edges {
    pub edges: Vec<Edge>,
    /// Each node, and where its edges end.
    pub nodes: Vec<(Node, u32)>,
    /// With how many steps the edge stands for.
    pub labels: IndexSet<(StepClass, u64), RandomState>,
    endings: IndexMap<(Node, StepClass), u64, RandomState>,
    /// The edge_id of a posted key, and the node that it turned out to be.
    pub patches: Vec<(u64, Node)>,
}

impl Edges {
    #[inline]
    fn add(&mut self, target: Node, label: (StepClass, u64), budget: &Budget) -> Result<(), Limit> {
        let label = match self.edges.last() {
            Some(last) if self.labels[last.label as usize] == label => last.label,
            _ => self.labels.insert_full(label).0 as u32,
        };
        budget.make_room(&mut self.edges, 1)?;
        self.edges.push(Edge { target, label });
        Ok(())
    }

    fn finish_node(&mut self, node: Node, budget: &Budget) -> Result<(), Limit> {
        for index in 0..self.endings.len() {
            let (&(target, sort), &copies) = self.endings.get_index(index).expect("the index is in range");
            self.add(target, (sort, copies), budget)?;
        }
        self.endings.clear();
        budget.make_room(&mut self.nodes, 1)?;
        self.nodes.push((node, u32::try_from(self.edges.len()).map_err(|_| Limit::States)?));
        Ok(())
    }
}

pub struct Worker<'a, T> {
    pub walker: Walker<'a, T>,
    pub frontier: Frontier,
    /// Only if the search keeps edges.
    pub edges: Option<Edges>,
    /// The fewest moves seen to a fault.
    pub nearest_fault: u64,
    /// The fewest moves seen to the end, by the last monitor_state; only if the search keeps no edges.
    pub nearest_ends: Vec<u64>,
    /// Its own number, in the high half of a edge_id.
    signature: u64,
}

impl<'a, T: Transducer> Worker<'a, T> {
    pub fn new(number: usize, walker: Walker<'a, T>, keeps_edges: bool) -> Self {
        Worker {
            walker,
            frontier: Frontier::default(),
            edges: keeps_edges.then(Edges::default),
            nearest_fault: u64::MAX,
            nearest_ends: Vec::new(),
            signature: (number as u64) << 32,
        }
    }

    /// Adds a shard's queued to it, and walks on from each state that is new.
    pub fn visit(&mut self, index: usize, shard: &mut Shard, queued: Vec<Blocks>, distance: u64) -> Result<(), Abort> {
        let (budget, width) = (self.walker.context.budget, self.walker.context.key.len());
        let known = shard.size();
        for records in queued.into_iter().flat_map(Blocks::into_blocks) {
            match &mut self.edges {
                None => shard.add_all(&records, width, budget, |_, _| {})?,
                Some(Edges { patches, .. }) => {
                    budget.make_room(patches, records.len() / (width + 1))?;
                    let note = |record: &[u64], number| patches.push((record[width], node_of(index, number)));
                    shard.add_all(&records, width + 1, budget, note)?;
                }
            }
        }
        for number in known..shard.size() {
            if number.is_multiple_of(128) {
                budget.check()?;
            }
            if self.edges.is_some() {
                self.record_steps(node_of(index, number), shard.key(number), distance)?;
            } else {
                self.take_steps(shard.key(number), distance)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn take_steps(&mut self, key: &[u64], distance: u64) -> Result<(), Abort> {
        self.walker.steps(key, |step| {
            let distance = distance + step.moves;
            match step.arrival {
                Arrival::State => self.frontier.post(distance, step.key, None),
                Arrival::Fault => self.nearest_fault = self.nearest_fault.min(distance),
                Arrival::End => {
                    let monitor_state = step.monitor_state as usize;
                    if monitor_state >= self.nearest_ends.len() {
                        self.nearest_ends.resize(monitor_state + 1, u64::MAX);
                    }
                    self.nearest_ends[monitor_state] = self.nearest_ends[monitor_state].min(distance);
                }
            }
            Ok(())
        })
    }

    fn record_steps(&mut self, node: Node, key: &[u64], distance: u64) -> Result<(), Abort> {
        let budget = self.walker.context.budget;
        let Some(edges) = &mut self.edges else { return Ok(()) };
        self.walker.steps(key, |step| {
            let distance = distance + step.moves;
            let ending = match step.arrival {
                Arrival::State => {
                    self.frontier.post(distance, step.key, Some(self.signature | edges.edges.len() as u64));
                    // The target is filled in when the key has been patches.
                    return Ok(edges.add(FAULT, (StepClass::of(&step), 1), budget)?);
                }
                Arrival::End => ACCEPT,
                Arrival::Fault => {
                    self.nearest_fault = self.nearest_fault.min(distance);
                    FAULT
                }
            };
            *edges.endings.entry((ending, StepClass::of(&step))).or_default() += 1;
            Ok(())
        })?;
        Ok(edges.finish_node(node, budget)?)
    }
}
