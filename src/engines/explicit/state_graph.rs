//! The search that keeps its edges. One such graph answers every question about a trick.

use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;

use super::edges::Edges;
use super::labelling::{PARALLEL_EDGES, has_infinitely_many_plays_that_can_all_end};
use super::model::{Abort, Model};
use super::retrace::retrace;
use super::search::Search;
use super::store::node_of;
use super::transcript::Transcript;
use super::walker::{Arrival, Step, Walker};
use super::worker::Keep;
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
use crate::passes::Pass;

pub enum Explored {
    Graph(Box<StateGraph>),
    Fault(Vec<Pick>),
    TooLarge,
}

pub struct StateGraph {
    pub(super) graph: Graph,
    /// None if every play can end and there are infinitely many, which leaves nothing to ask of it.
    components: Option<Components>,
    /// By label: the moves, and the run of moments.
    pub(super) steps: Vec<(u64, MonitorState)>,
    /// The nodes from here on are no states of the search, but last moments.
    first_end: Node,
    model: Model,
    transcript: Mutex<Transcript>,
}

/// What a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Errand {
    /// The whole graph, faults and all.
    Graph,
    /// It stops at the nearest fault, and gives up past so many states.
    Survey(u64),
}

impl StateGraph {
    pub(super) const ROOT: Node = FIRST_STATE;

    /// Explores the trick with these conditions.
    pub fn explore(
        trick: &Trick,
        (watched, is_linear): (Watched, bool),
        quantities: &[ConditionId],
        errand: Errand,
        budget: &Budget,
    ) -> Result<(Explored, Statistics), Halt> {
        let model =
            Model::new(trick, if is_linear { Purpose::Search } else { Purpose::Branching }, watched, false, budget);
        StateGraph::of(model, quantities, errand, budget)
    }

    /// Whether, after these picks, some play still ends or reaches a statement that cannot be carried out.
    pub fn can_end(trick: &Trick, picks: &[Pick], budget: &Budget) -> Result<bool, Halt> {
        let mut model = Model::new(trick, Purpose::Resuming, Default::default(), false, budget);
        let Some(start) = Machine::after(&model.program, picks, || budget.check())? else { return Ok(true) };
        model.start = start;
        Ok(match StateGraph::of(model, &[], Errand::Survey(u64::MAX), budget)?.0 {
            Explored::Graph(states) => {
                states.components.is_none_or(|components| !components.reach(StateGraph::ROOT).is_livelocked())
            }
            Explored::Fault(_) => true,
            Explored::TooLarge => unreachable!("no number of states is too many"),
        })
    }

    fn of(
        model: Model,
        quantities: &[ConditionId],
        errand: Errand,
        budget: &Budget,
    ) -> Result<(Explored, Statistics), Halt> {
        let transcript = Mutex::new(Transcript::new(model.program.watched.clone(), quantities));
        let mut search = Search::new(&model, &transcript, Keep::Edges, budget).map_err(Abort::into_halt)?;
        if let Errand::Survey(most) = errand {
            search.shared.most_states = most;
        }
        while !search.is_finished() {
            match search.advance() {
                Err(Abort::Enough) => return Ok((Explored::TooLarge, Statistics::default())),
                outcome => outcome.map_err(Abort::into_halt)?,
            }
            if errand != Errand::Graph && search.settled_fault().is_some() {
                drop(search);
                return nearest_fault(&model, &transcript, budget).map_err(Abort::into_halt);
            }
        }
        let (statistics, is_plain) =
            (search.statistics(), errand != Errand::Graph && search.met_loop_at_will() && !search.rested_in_while());
        let first_end = FIRST_STATE + search.states() as Node;
        let (graph, steps) = assemble(search, &transcript, budget)?;
        let labels = errand != Errand::Graph && !budget.settings.without.has(Pass::Labelling);
        let is_plain = is_plain || labels && has_infinitely_many_plays_that_can_all_end(&graph, budget)?;
        let components = (!is_plain).then(|| Components::of(&graph, budget)).transpose()?;
        Ok((
            Explored::Graph(Box::new(StateGraph { graph, components, steps, first_end, model, transcript })),
            statistics,
        ))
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
        let (mut picks, mut node, mut key) = (Vec::new(), StateGraph::ROOT, self.model.first_key());
        for place in path {
            if node >= self.first_end {
                break;
            }
            let edge = self.graph.edges_of(node)[place];
            let mut states_passed = 0;
            let is_the_edge = |step: &Step, _: &[u64]| match step.arrival {
                Arrival::State => {
                    states_passed += 1;
                    states_passed > place
                }
                Arrival::Fault => false,
                Arrival::End if edge.target == ACCEPT => {
                    self.steps[edge.label as usize] == (step.moves, step.monitor_state)
                }
                Arrival::End => {
                    self.graph.edges_of(edge.target).first().filter(|_| edge.target >= self.first_end).is_some_and(
                        |last| {
                            let [(moves, before), (_, end)] = [edge, *last].map(|edge| self.steps[edge.label as usize]);
                            moves == step.moves
                                && self.transcript().split_end(step.monitor_state) == Some([before, end])
                        },
                    )
                }
            };
            (node, key) = (edge.target, walker.take_first(&key, &mut picks, is_the_edge).map_err(Abort::into_halt)?.1);
        }
        Ok(picks)
    }
}

/// Searches again, now that there is known to be a fault, with the distances that tell which is nearest.
fn nearest_fault(
    model: &Model,
    transcript: &Mutex<Transcript>,
    budget: &Budget,
) -> Result<(Explored, Statistics), Abort> {
    let mut search = Search::new(model, transcript, Keep::Distances, budget)?;
    while !search.is_finished() {
        search.advance()?;
        search.shared.horizon = search.nearest_fault();
        if let Some(total) = search.settled_fault() {
            let picks = retrace(&mut search, total, |step| step.arrival == Arrival::Fault)?;
            return Ok((Explored::Fault(picks), search.statistics()));
        }
    }
    Err(Limit::Broken.into())
}

/// Frees the store, and makes each edge lead to its target's place in the order of expansion.
///
/// If the search stored no state for the end, each different last moment gets a node here.
fn assemble(
    search: Search,
    transcript: &Mutex<Transcript>,
    budget: &Budget,
) -> Result<(Graph, Vec<(u64, MonitorState)>), Limit> {
    let longest = search.shared.store.shards().map(|shard| shard.records.len()).fold(0, usize::max);
    let Edges { mut edges, mut extents, mut labels } =
        std::mem::take(&mut *search.shared.edges.lock().unwrap_or_else(PoisonError::into_inner));
    let lacks_ends = search.model.lacks_ends;
    drop(search);
    let (mut numbers, mut start) = (budget.filled(FAULT, node_of(0, longest) as usize)?, 0);
    for ([node, end], number) in extents.iter_mut().zip(0..) {
        numbers[std::mem::replace(node, start) as usize] = number;
        start = *end;
    }
    let (mut transcript, mut last_moments) =
        (transcript.lock().unwrap_or_else(PoisonError::into_inner), IndexSet::new());
    let ending = |(_, (_, run)): &mut (Label, (u64, MonitorState))| {
        let Some([before, last]) = lacks_ends.then(|| transcript.split_end(*run)).flatten() else { return ACCEPT };
        *run = before;
        (extents.len() + last_moments.insert_full(last).0) as Node
    };
    let endings: Vec<Node> = labels.iter_mut().map(ending).collect();
    let renumber = |edges: &mut [Edge]| {
        for Edge { target, label } in edges {
            *target = if *target == ACCEPT { endings[*label as usize] } else { numbers[*target as usize] };
        }
    };
    let share = edges.len().div_ceil(budget.threads()).max(PARALLEL_EDGES);
    if edges.len() > share {
        drop(budget.settings.host.map(edges.chunks_mut(share), renumber))
    } else {
        renumber(&mut edges)
    }
    budget.make_room(&mut edges, last_moments.len())?;
    for run in last_moments {
        extents.push([0, 1].map(|end| edges.len() as u32 + end));
        edges.push(Edge { target: ACCEPT, label: labels.len() as u32 });
        let (chance, plays) = (Fraction::ONE, Fraction::ONE);
        labels.push((Label { cost: analysis::cost(0, 1), chance, plays, values: Box::default() }, (0, run)));
    }
    let (labels, steps) =
        labels.into_iter().map(|(label, step)| (Label { values: transcript.values(step.1), ..label }, step)).unzip();
    Ok((Graph { extents, edges, labels: Rc::new(labels) }, steps))
}
