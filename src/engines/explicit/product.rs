//! A state graph paired with a formula's automaton: two plays can reach one state with different pasts.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::state_graph::StateGraph;
use super::transcript::Transcript;
use crate::analysis::{ACCEPT, Components, Distances, Edge, FAULT, FIRST_STATE, Graph, Node, REJECT, ending};
use crate::budget::{Budget, Halt, Limit};
use crate::check::{Form, Formula};
use crate::engines::Witness;
use crate::host::prefetch;
use crate::logic::{Atom, Automaton, MonitorState, State};

/// How many states of an automaton are tried on steps in any order.
const MOST_GUESSED: usize = 8;

/// Its edges match those of the state graph one for one.
pub struct Product {
    pub graph: Graph,
    /// For each node but the endings, the state of the trick and that of the automaton.
    pairs: Vec<(Node, State)>,
}

impl Product {
    pub const ROOT: Node = FIRST_STATE;

    pub fn of(states: &StateGraph, formula: &Formula, budget: &Budget) -> Result<Product, Halt> {
        Product::from_roots(states, formula, &[StateGraph::ROOT], false, budget)
            .map_err(|halt| halt.blaming(formula.span))
    }

    /// Whether the graph's steps could give the formula this value in any order at all. If not, no product is needed.
    pub fn may_have(states: &StateGraph, formula: &Formula, value: bool) -> bool {
        if !formula.is_linear() {
            return true;
        }
        let mut automaton = Automaton::default();
        let (mut reached, transcript) = (vec![automaton.start(formula)], states.transcript());
        let mut reader = Synchroniser {
            automaton,
            inner: Vec::new(),
            kinds: Vec::new(),
            transcript: &transcript,
            known: HashMap::default(),
        };
        let runs: BTreeSet<MonitorState> = states.steps.iter().map(|step| step.1).collect();
        for index in 0..MOST_GUESSED {
            let Some(&state) = reached.get(index) else { return false };
            for &run in &runs {
                match reader.read(StateGraph::ROOT, state, run).map(|next| (next, next.decided())) {
                    Ok((_, Some(decided))) if decided != value => {}
                    Ok((next, None)) if reached.contains(&next) => {}
                    Ok((next, None)) if reached.len() < MOST_GUESSED => reached.push(next),
                    _ => return true,
                }
            }
        }
        true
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
        formula: &Formula,
        roots: &[Node],
        stops_early: bool,
        budget: &Budget,
    ) -> Result<Product, Halt> {
        let mut automaton = Automaton::default();
        let start = automaton.start(formula);
        let inner = automaton.quantified.iter().map(|inner| where_it_holds(states, inner, budget));
        let inner = inner.collect::<Result<Vec<_>, _>>()?;
        budget.reserve(states.graph.size() * 4)?;
        let transcript = states.transcript();
        let mut reader = Synchroniser {
            automaton,
            kinds: kinds(&inner, states.graph.size()),
            inner,
            transcript: &transcript,
            known: HashMap::default(),
        };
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

/// The moments at which an `A` or `E` formula holds. Each moment is a node, whose edges start by reading it.
fn where_it_holds(states: &StateGraph, formula: &Formula, budget: &Budget) -> Result<FixedBitSet, Halt> {
    let is_moment =
        |&node: &Node| states.graph.edges_of(node).first().is_some_and(|edge| states.steps[edge.label as usize].1 != 0);
    let moments: Vec<Node> = (FIRST_STATE..states.graph.size() as Node).filter(is_moment).collect();
    let product = Product::from_roots(states, formula.parts()[0], &moments, true, budget)?;
    let components = Components::of(&product.graph, budget)?;
    let mut holding = FixedBitSet::with_capacity(states.graph.size());
    for (moment, root) in moments.into_iter().zip(FIRST_STATE..) {
        let reach = components.reach(root);
        holding.set(
            moment as usize,
            if let Form::Some(_) = formula.form { reach.has(ACCEPT) } else { !reach.has(REJECT) },
        );
    }
    Ok(holding)
}

/// Pairs the nodes alike where the same inner formulas hold; empty if there are none.
fn kinds(inner: &[FixedBitSet], size: usize) -> Vec<u32> {
    let mut kinds = vec![0; if inner.is_empty() { 0 } else { size }];
    for holding in inner {
        let mut finer = indexmap::IndexSet::<_, foldhash::fast::RandomState>::default();
        for (node, kind) in kinds.iter_mut().enumerate() {
            *kind = finer.insert_full((*kind, holding[node])).0 as u32;
        }
    }
    kinds
}

struct Synchroniser<'a> {
    automaton: Automaton,
    inner: Vec<FixedBitSet>,
    kinds: Vec<u32>,
    transcript: &'a Transcript,
    known: HashMap<(State, MonitorState, u32), State>,
}

impl Synchroniser<'_> {
    /// The automaton's state after a run of moments that starts at a node.
    #[inline]
    fn read(&mut self, node: Node, state: State, moments: MonitorState) -> Result<State, Limit> {
        if moments == 0 || state.decided().is_some() {
            return Ok(state);
        }
        let key = (state, moments, self.kinds.get(node as usize).copied().unwrap_or(0));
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
