//! The search that keeps its edges. One such graph answers every question about a trick.

use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::branching::Arrival;
use super::model::{Abort, Model};
use super::retrace::retrace;
use super::search::Search;
use super::transcript::Transcript;
use super::walker::{Step, Walker, Weight};
use super::worker::{StepClass, node_of};
use crate::analysis::{
    self, ACCEPT, Components, Distances, Edge, FAULT, FIRST_STATE, Fraction, Graph, Label, Node, Plays,
};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Pick;
use crate::check::{ConditionId, Trick};
use crate::engines::Statistics;
use crate::ir::{Purpose, Watched};
use crate::logic::MonitorState;
use crate::machine::Machine;

pub enum Explored {
    Graph(Box<StateGraph>),
    Fault(Vec<Pick>),
}

pub struct StateGraph {
    pub(super) graph: Graph,
    /// None if every play can end and there are infinitely many, which leaves nothing to ask of it.
    components: Option<Components>,
    /// By label: the moves, and the run of moments.
    pub(super) steps: Vec<(u64, MonitorState)>,
    model: Model,
    transcript: Mutex<Transcript>,
}

struct Assembled {
    graph: Graph,
    steps: Vec<(u64, MonitorState)>,
    met_loop_at_will: bool,
}

impl StateGraph {
    pub(super) const ROOT: Node = FIRST_STATE;

    /// Explores the trick with these conditions, and stops at the nearest fault if asked to.
    pub fn explore(
        trick: &Trick,
        (watched, is_linear): (Watched, bool),
        quantities: &[ConditionId],
        stops_at_fault: bool,
        budget: &Budget,
    ) -> Result<(Explored, Statistics), Halt> {
        let model = Model::new(trick, if is_linear { Purpose::Search } else { Purpose::Branching }, watched, 0, budget);
        StateGraph::of(model, quantities, stops_at_fault, budget)
    }

    /// Whether, after these picks, some play still ends or reaches a statement that cannot be carried out.
    pub fn can_end(trick: &Trick, picks: &[Pick], budget: &Budget) -> Result<bool, Halt> {
        let mut model = Model::new(trick, Purpose::Resuming, Default::default(), 0, budget);
        let Some(start) = Machine::after(&model.program, picks, || budget.check())? else { return Ok(true) };
        model.start = start;
        Ok(match StateGraph::of(model, &[], true, budget)?.0 {
            Explored::Graph(states) => {
                states.components.is_none_or(|components| !components.reach(StateGraph::ROOT).is_livelocked())
            }
            Explored::Fault(_) => true,
        })
    }

    fn of(
        mut model: Model,
        quantities: &[ConditionId],
        stops_at_fault: bool,
        budget: &Budget,
    ) -> Result<(Explored, Statistics), Halt> {
        let transcript = Mutex::new(Transcript::new(model.program.watched.clone(), quantities));
        let (found, statistics) = model.with_wide_enough_keys(|model| {
            let mut search = Search::new(model, &transcript, true, budget)?;
            let mut fault = None;
            while let Some(distance) = search.next_distance().filter(|_| fault.is_none()) {
                search.advance(distance)?;
                fault = search.settled_fault().filter(|_| stops_at_fault);
            }
            let statistics = search.statistics();
            let found = match fault {
                Some(total) => Err(retrace(&mut search, total, |step| step.arrival == Arrival::Fault)?),
                None => Ok(assemble(search, &transcript, budget)?),
            };
            Ok((found, statistics))
        })?;
        let explored = match found {
            Err(picks) => Explored::Fault(picks),
            Ok(Assembled { graph, steps, met_loop_at_will }) => {
                let is_plain =
                    stops_at_fault && met_loop_at_will && model.program.open_loops.iter().all(|open| open.at_will);
                let components = (!is_plain).then(|| Components::of(&graph, budget)).transpose()?;
                Explored::Graph(Box::new(StateGraph { graph, components, steps, model, transcript }))
            }
        };
        Ok((explored, statistics))
    }

    pub(super) fn transcript(&self) -> MutexGuard<'_, Transcript> {
        self.transcript.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn edge_count(&self) -> usize {
        self.graph.edges.len()
    }

    pub fn plays(&self, budget: &Budget) -> Result<Plays, Limit> {
        let Some(components) = &self.components else { return Ok(Plays::Infinite) };
        analysis::plays(&self.graph, components, ACCEPT, budget)
    }

    pub(super) fn can_finish(&self, node: Node) -> bool {
        self.components.as_ref().is_none_or(|components| components.reach(node).has(ACCEPT))
    }

    /// The picks that lead soonest to a point from which the trick can never end.
    pub fn way_to_livelock(&self, budget: &Budget) -> Result<Option<Vec<Pick>>, Halt> {
        let Some(components) =
            self.components.as_ref().filter(|components| components.reach(StateGraph::ROOT).has_livelock())
        else {
            return Ok(None);
        };
        let path =
            Distances::to(None, &self.graph, components, budget)?.path(&self.graph, components, StateGraph::ROOT);
        self.picks(path.into_iter().map(|(_, edge)| edge), budget).map(Some)
    }

    /// The picks of a path from the root, given by the place of each edge among its node's.
    pub(super) fn picks(&self, path: impl Iterator<Item = usize>, budget: &Budget) -> Result<Vec<Pick>, Halt> {
        let mut walker = Walker::new(&self.model, &self.transcript, budget);
        let (mut picks, mut node, mut key) =
            (Vec::new(), StateGraph::ROOT, self.model.first_key().map_err(Abort::into_halt)?);
        for place in path {
            let edge = self.graph.edges_of(node)[place];
            let mut states_passed = 0;
            let is_the_edge = |step: &Step| match step.arrival {
                Arrival::State => {
                    states_passed += 1;
                    states_passed > place
                }
                arrival => {
                    (edge.target, arrival) == (ACCEPT, Arrival::End)
                        && self.steps[edge.label as usize] == (step.moves, step.monitor_state)
                }
            };
            let (more, _, next) = walker.first_step(&key, is_the_edge).map_err(Abort::into_halt)?;
            picks.extend(more);
            (node, key) = (edge.target, next);
        }
        Ok(picks)
    }
}

/// Joins the workers' edges into one graph. Its nodes are in the order of the levels, so most edges lead forward.
fn assemble(
    mut search: Search<&Mutex<Transcript>>,
    transcript: &Mutex<Transcript>,
    budget: &Budget,
) -> Result<Assembled, Limit> {
    let longest = search.shards.iter().map(|shard| shard.size()).max().unwrap_or(0);
    search.shards.clear();
    let met_loop_at_will = search.met_loop_at_will();
    let Search { workers, levels, states, .. } = search;
    let mut numbers = budget.filled(FAULT, node_of(0, longest) as usize)?;
    let found = levels.into_iter().flat_map(|level| level.states);
    let found = found.flat_map(|(shard, numbers)| numbers.map(move |number| node_of(shard, number)));
    (ACCEPT..FIRST_STATE).chain(found).zip(0..).for_each(|(node, number)| numbers[node as usize] = number);
    let (mut labels, mut steps, mut graph) = (Vec::new(), Vec::new(), Graph::new(Rc::default()));
    budget.lengthen(&mut graph.extents, [0; 2], FIRST_STATE as usize + states as usize)?;
    for worker in workers {
        let found = worker.edges.unwrap_or_default();
        let (first_edge, first_label) = (graph.edges.len(), labels.len() as u32);
        u32::try_from(first_edge + found.edges.len()).map_err(|_| Limit::States)?;
        for (StepClass { moves, monitor_state, weight }, copies) in found.labels {
            let Weight { chance, plays } = &worker.walker.context.notes.weights[weight as usize];
            labels.push(Label {
                cost: analysis::cost(moves, 1),
                chance: chance.times(&Fraction::new(copies, 1_u8)).reduced(),
                plays: Fraction::new(plays * copies, 1_u8),
                values: transcript.lock().unwrap_or_else(PoisonError::into_inner).values(monitor_state),
            });
            steps.push((moves, monitor_state));
        }
        let mut start = first_edge as u32;
        for (node, end) in found.nodes {
            graph.extents[numbers[node as usize] as usize] = [start, first_edge as u32 + end];
            start = first_edge as u32 + end;
        }
        if first_edge == 0 && first_label == 0 {
            graph.edges = found.edges;
        } else {
            budget.make_room(&mut graph.edges, found.edges.len())?;
            graph.edges.extend(found.edges.iter().map(|edge| Edge { label: first_label + edge.label, ..*edge }));
        }
    }
    graph.edges.iter_mut().for_each(|edge| edge.target = numbers[edge.target as usize]);
    graph.labels = Rc::new(labels);
    Ok(Assembled { graph, steps, met_loop_at_will })
}
