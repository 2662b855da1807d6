//! The synchronous product of a state graph and a formula's automaton: two plays can reach one state with different
//! pasts.
//!
//! An inner `A` or `E` is worked out first, for every moment, and is then an atom like any other, as Emerson and Lei
//! (1987) do for CTL*.

use std::sync::MutexGuard;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use indexmap::IndexSet;

use super::labelling::{Preimage, States, label};
use super::state_graph::StateGraph;
use super::transcript::Transcript;
use crate::analysis::{ACCEPT, Components, Distances, Edge, FAULT, FIRST_STATE, Graph, Node, ending};
use crate::budget::{Budget, Halt, Limit};
use crate::check::{Form, Formula};
use crate::engines::Witness;
use crate::host::prefetch;
use crate::logic::{Atom, Automaton, MonitorState, State};
use crate::passes::Pass;

/// With more kinds of step than this, their preimages would not stay in the processor's cache.
const MOST_PREIMAGES: usize = 1 << 16;

/// Its edges match those of the state graph one for one.
pub struct Product {
    pub graph: Graph,
    /// For each node but the endings, the state of the trick and that of the automaton.
    pairs: Vec<(Node, State)>,
}

impl Product {
    pub const ROOT: Node = FIRST_STATE;

    pub fn of(states: &StateGraph, formula: &Formula, budget: &Budget) -> Result<Product, Halt> {
        let product = |reader| Product::from_roots(states, reader, &[StateGraph::ROOT], false, budget);
        Synchroniser::new(states, formula, budget).and_then(product).map_err(|halt| halt.blaming(formula.span))
    }

    /// False only if no play gives the formula this value, and then no product is needed.
    pub fn may_have(states: &StateGraph, formula: &Formula, value: bool, budget: &Budget) -> Result<bool, Halt> {
        let mut reader = Synchroniser::new(states, formula, budget).map_err(|halt| halt.blaming(formula.span))?;
        Ok(reader.where_possible(states, value, budget)?.is_none_or(|nodes| nodes[StateGraph::ROOT as usize]))
    }

    /// A shortest play on which the formula has this value.
    pub fn find(
        &self,
        states: &StateGraph,
        formula: &Formula,
        value: bool,
        budget: &Budget,
    ) -> Result<Option<Witness>, Halt> {
        if !self.graph.reaches(ending(value)) {
            return Ok(None);
        }
        let components = Components::of(&self.graph, budget)?;
        let distances = Distances::to(Some(ending(value)), &self.graph, &components, budget)?;
        let path = distances.path(&self.graph, &components, Product::ROOT);
        let undecided = path.iter().filter(|(node, _)| self.pairs[(node - FIRST_STATE) as usize].1.decided().is_none());
        let has_moment =
            |&&(node, place): &&(Node, usize)| states.steps[self.graph.edges_of(node)[place].label as usize].1 != 0;
        let decided_at = (!formula.is_linear()).then(|| undecided.filter(has_moment).count().saturating_sub(1) as u64);
        let picks = states.picks(path.iter().map(|(_, place)| *place), budget)?;
        Ok(Some(Witness { picks, decided_at }))
    }

    /// With `stops_early`, a play is followed only until the formula is decided.
    fn from_roots(
        states: &StateGraph,
        mut reader: Synchroniser,
        roots: &[Node],
        stops_early: bool,
        budget: &Budget,
    ) -> Result<Product, Halt> {
        let start = reader.start;
        let mut numbers =
            Pairs { pairs: Vec::new(), first: budget.filled(None, states.graph.size())?, others: HashMap::default() };
        roots.iter().try_for_each(|&root| numbers.of(root, start, budget).map(drop))?;
        let mut graph = Graph::new(states.graph.labels.clone());
        while let Some(&(node, state)) = numbers.pairs.get(graph.size() - FIRST_STATE as usize) {
            if graph.size().is_multiple_of(1024) {
                budget.check()?;
            }
            numbers.fetch_ahead(&states.graph, graph.size() - FIRST_STATE as usize);
            let (edges, first) = (states.graph.edges_of(node), graph.edges.len());
            budget.make_room(&mut graph.edges, edges.len())?;
            budget.make_room(&mut graph.extents, 1)?;
            for alike in edges.chunk_by(|one, other| one.label == other.label) {
                let next = reader.read(node, state, states.steps[alike[0].label as usize].1)?;
                for edge in alike {
                    let target = match (edge.target, next.decided()) {
                        (FAULT, _) => FAULT,
                        (ACCEPT, value) => ending(value == Some(true)),
                        (target, Some(value)) if stops_early => {
                            if states.can_finish(target) {
                                ending(value)
                            } else {
                                FAULT
                            }
                        }
                        (target, _) => numbers.of(target, next, budget)?,
                    };
                    graph.edges.push(Edge { target, label: edge.label });
                }
            }
            graph.extents.push([first as u32, u32::try_from(graph.edges.len()).map_err(|_| Limit::States)?]);
        }
        Ok(Product { graph, pairs: numbers.pairs })
    }
}

/// The nodes at which an `A` or `E` formula holds. Each moment is a node, whose edges start by reading it.
fn where_it_holds(states: &StateGraph, formula: &Formula, budget: &Budget) -> Result<FixedBitSet, Halt> {
    let (mut reader, sought) =
        (Synchroniser::new(states, formula.parts()[0], budget)?, matches!(formula.form, Form::Some(_)));
    let mut possible = match reader.where_possible(states, sought, budget)? {
        Some(possible) => possible,
        None => {
            let is_moment = |&node: &Node| {
                states.graph.edges_of(node).first().is_some_and(|edge| states.steps[edge.label as usize].1 != 0)
            };
            let moments: Vec<Node> = (FIRST_STATE..states.graph.size() as Node).filter(is_moment).collect();
            let product = Product::from_roots(states, reader, &moments, true, budget)?;
            let (components, mut possible) =
                (Components::of(&product.graph, budget)?, FixedBitSet::with_capacity(states.graph.size()));
            moments
                .into_iter()
                .zip(FIRST_STATE..)
                .for_each(|(moment, root)| possible.set(moment as usize, components.reach(root).has(ending(sought))));
            possible
        }
    };
    if !sought {
        possible.toggle_range(..);
    }
    Ok(possible)
}

/// Numbers the nodes alike where the same inner formulas hold, and gives a node of each kind. With none, all are kind 0.
fn kinds(inner: &[FixedBitSet], size: usize) -> (Vec<u32>, Vec<Node>) {
    let (mut kinds, mut examples) = (vec![0; if inner.is_empty() { 0 } else { size }], vec![StateGraph::ROOT]);
    for holding in inner {
        let mut finer = vec![None; 2 * std::mem::take(&mut examples).len()];
        for (node, kind) in kinds.iter_mut().enumerate() {
            *kind = *finer[2 * *kind as usize + usize::from(holding[node])].get_or_insert_with(|| {
                examples.push(node as Node);
                examples.len() as u32 - 1
            });
        }
    }
    (kinds, examples)
}

/// Reads the runs of moments on a state graph's edges with a formula's automaton.
struct Synchroniser<'a> {
    automaton: Automaton,
    start: State,
    inner: Vec<FixedBitSet>,
    kinds: Vec<u32>,
    examples: Vec<Node>,
    transcript: MutexGuard<'a, Transcript>,
    known: HashMap<(State, MonitorState, u32), State>,
}

impl<'a> Synchroniser<'a> {
    fn new(states: &'a StateGraph, formula: &Formula, budget: &Budget) -> Result<Self, Halt> {
        let mut automaton = Automaton::default();
        let start = automaton.start(formula);
        let inner = automaton.quantified.iter().map(|inner| where_it_holds(states, inner, budget));
        let inner = inner.collect::<Result<Vec<_>, _>>()?;
        budget.reserve(states.graph.size() * 4)?;
        let (kinds, examples) = kinds(&inner, states.graph.size());
        Ok(Synchroniser {
            automaton,
            start,
            inner,
            kinds,
            examples,
            transcript: states.transcript(),
            known: HashMap::default(),
        })
    }

    /// The nodes from which some play gives the formula this value; none unless labelling can tell.
    fn where_possible(
        &mut self,
        states: &StateGraph,
        value: bool,
        budget: &Budget,
    ) -> Result<Option<FixedBitSet>, Limit> {
        let runs: IndexSet<MonitorState> = states.steps.iter().map(|step| step.1).collect();
        let kinds = self.examples.len();
        if budget.settings.without.has(Pass::Labelling) || kinds > 1 && kinds * runs.len() > MOST_PREIMAGES {
            return Ok(None);
        }
        // For each kind of node and each run, where it takes each state. Some of these pairs never occur.
        let (mut reached, mut next) = (IndexSet::from([self.start]), vec![Vec::new(); kinds * runs.len()]);
        while let Some(&state) = next.first().and_then(|known| reached.get_index(known.len())) {
            for (index, next) in next.iter_mut().enumerate() {
                match self.read(self.examples[index / runs.len()], state, runs[index % runs.len()]) {
                    Ok(state) if reached.len() <= States::BITS as usize => next.push(reached.insert_full(state).0),
                    _ => return Ok(None),
                }
            }
            budget.check()?;
        }
        let Some(wanted) = reached.iter().position(|state| state.decided() == Some(value)) else {
            return Ok(Some(FixedBitSet::with_capacity(states.graph.size())));
        };
        if next.len() > MOST_PREIMAGES || reached.len() > States::BITS as usize {
            return Ok(None);
        }
        let preimages: Vec<Preimage> = next.iter().map(|next| Preimage::of(next)).collect();
        let widen = |set, _| preimages.iter().fold(set, |set, preimage| set | preimage.before(set));
        let bounds = [1 << wanted, (0..States::BITS).fold(1 << wanted, widen)];
        let run_of: Vec<usize> = states.steps.iter().filter_map(|step| runs.get_index_of(&step.1)).collect();
        let (kinds, runs) = (&self.kinds, runs.len());
        let before = |node: usize, edge: &Edge, after| {
            preimages[kinds.get(node).map_or(0, |&kind| kind as usize * runs) + run_of[edge.label as usize]]
                .before(after)
        };
        label(&states.graph, bounds, before, budget)
    }

    /// The automaton's state after a run of moments that starts at a node.
    #[inline]
    fn read(&mut self, node: Node, state: State, moments: MonitorState) -> Result<State, Limit> {
        if moments == 0 || state.decided().is_some() {
            return Ok(state);
        }
        let key = (state, moments, if self.inner.is_empty() { 0 } else { self.kinds[node as usize] });
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let next = self.transcript.moments(moments).into_iter().try_fold(state, |state, moment| {
            self.automaton.read(state, moment.last, &|atom| match atom {
                Atom::Condition(condition) => Some(moment.holds(condition)),
                Atom::Quantified(inner) => Some(self.inner[inner][node as usize]),
            })
        });
        let next = next.map_err(|_| Limit::Automaton)?;
        self.known.insert(key, next);
        Ok(next)
    }
}

/// Most states of a trick pair with one state of the automaton, so the first is found without hashing.
struct Pairs {
    pairs: Vec<(Node, State)>,
    first: Vec<Option<(State, std::num::NonZeroU32)>>,
    others: HashMap<(Node, State), Node>,
}

impl Pairs {
    /// Asks in stages for what the pairs after the one at `index` will need.
    #[inline]
    fn fetch_ahead(&self, graph: &Graph, index: usize) {
        let node = |ahead| self.pairs.get(index + ahead).map(|pair: &(Node, State)| pair.0);
        node(12).into_iter().for_each(|node| prefetch(&graph.extents[node as usize]));
        node(8).and_then(|node| graph.edges_of(node).first()).into_iter().for_each(prefetch);
        node(4)
            .into_iter()
            .flat_map(|node| graph.edges_of(node))
            .for_each(|edge| prefetch(&self.first[edge.target as usize]));
    }

    #[inline]
    fn of(&mut self, node: Node, state: State, budget: &Budget) -> Result<Node, Limit> {
        let fresh = Node::try_from(self.pairs.len() + FIRST_STATE as usize).map_err(|_| Limit::States)?;
        let number = match &mut self.first[node as usize] {
            Some((known, number)) if *known == state => return Ok(number.get()),
            Some(_) => {
                if self.others.len() == self.others.capacity() {
                    budget.reserve(self.others.len() * 32)?;
                }
                *self.others.entry((node, state)).or_insert(fresh)
            }
            vacant => {
                *vacant = std::num::NonZeroU32::new(fresh).map(|fresh| (state, fresh));
                fresh
            }
        };
        if number == fresh {
            budget.make_room(&mut self.pairs, 1)?;
            self.pairs.push((node, state));
        }
        Ok(number)
    }
}
