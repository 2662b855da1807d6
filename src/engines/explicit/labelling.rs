//! Labels each node of a state graph with the states of a small automaton from which some play has a wanted ending.
//!
//! This is the least fixpoint of CTL model checking (Clarke, Emerson and Sistla, 1986) on a product that is never
//! built. A node's label is a set of at most eight states, which only grows: each sweep adds the states that an edge
//! takes into its target's label. Sweeps go from the last node back, as most edges lead forward.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};

use fixedbitset::FixedBitSet;

use crate::analysis::{ACCEPT, Edge, FIRST_STATE, Graph, Node};
use crate::budget::{Budget, Limit};

/// A pass over fewer edges is done before another thread could start.
pub const PARALLEL_EDGES: usize = 1 << 17;
/// By then, a search for strongly connected components would have been quicker.
const MOST_SWEEPS: usize = 64;

/// A set of an automaton's states.
pub type States = u8;

/// Where one step takes each state of an automaton, read backwards, for each half of a set.
#[derive(Clone, Copy, Default)]
pub struct Preimage([[States; 16]; 2]);

impl Preimage {
    pub fn of(next: &[usize]) -> Preimage {
        let sources =
            |targets: usize| next.iter().rev().fold(0, |set, target| set << 1 | (targets >> target & 1) as States);
        Preimage([0, 4].map(|shift| std::array::from_fn(|half| sources(half << shift))))
    }

    #[inline]
    pub fn before(&self, after: States) -> States {
        self.0[0][usize::from(after & 15)] | self.0[1][usize::from(after >> 4)]
    }
}

/// The nodes whose label has the first state; none if that takes too many sweeps.
///
/// `wanted` is the label of `ACCEPT`, and no label can be more than `most`.
pub fn label(
    graph: &Graph,
    [wanted, most]: [States; 2],
    before: impl Fn(usize, &Edge, States) -> States + Sync,
    budget: &Budget,
) -> Result<Option<FixedBitSet>, Limit> {
    budget.reserve(graph.size())?;
    let labels: Vec<AtomicU8> =
        (0..graph.size()).map(|node| if node == ACCEPT as usize { wanted } else { 0 }.into()).collect();
    let (extents, edges) = (&graph.extents, &graph.edges);
    let threads = if edges.len() < PARALLEL_EDGES { 1 } else { budget.threads() };
    // The threads take stretches of nodes in turn, and so keep near each other.
    let stretch = if threads == 1 { labels.len() } else { 1 << 12 };
    // A bit for each node: whether its label grew in this sweep, and whether it did in this or the last.
    let [grown, lately] =
        [0, u64::MAX].map(|bits| (0..labels.len().div_ceil(64)).map(|_| AtomicU64::new(bits)).collect::<Vec<_>>());
    let sweep = |thread: usize| {
        let (labels, grown, lately) = (&labels[..], &grown[..], &lately[..]);
        let is_recent = |edge: &Edge| lately[edge.target as usize / 64].load(Ordering::Relaxed) >> (edge.target % 64);
        for first in (0..labels.len()).step_by(stretch).rev().skip(thread).step_by(threads) {
            for node in (first..labels.len().min(first + stretch)).rev() {
                let (old, [start, end]) = (labels[node].load(Ordering::Relaxed), extents[node]);
                let edges = &edges[start as usize..end as usize];
                if old == most || edges.iter().fold(0, |any, edge| any | is_recent(edge)) & 1 == 0 {
                    continue;
                }
                let grow =
                    |set, edge: &Edge| set | before(node, edge, labels[edge.target as usize].load(Ordering::Relaxed));
                let new = edges.iter().fold(old, grow);
                labels[node].store(new, Ordering::Relaxed);
                // No other thread writes these words, as a stretch is a whole number of them.
                for bits in [&grown[node / 64], &lately[node / 64]] {
                    bits.store(bits.load(Ordering::Relaxed) | u64::from(new != old) << (node % 64), Ordering::Relaxed);
                }
            }
        }
    };
    for _ in 0..MOST_SWEEPS {
        budget.check()?;
        if threads == 1 {
            sweep(0)
        } else {
            budget.settings.host.run(threads, &sweep)
        }
        grown
            .iter()
            .zip(&lately)
            .for_each(|(grown, lately)| lately.store(grown.swap(0, Ordering::Relaxed), Ordering::Relaxed));
        if lately.iter().all(|bits| bits.load(Ordering::Relaxed) == 0) {
            let block = |labels: &[AtomicU8]| {
                labels.iter().rev().fold(0, |block, label| block << 1 | usize::from(label.load(Ordering::Relaxed) & 1))
            };
            return Ok(Some(FixedBitSet::with_capacity_and_blocks(
                labels.len(),
                labels.chunks(usize::BITS as usize).map(block),
            )));
        }
    }
    Ok(None)
}

/// True only if there is a cycle, and every state can reach `ACCEPT`.
pub fn has_infinitely_many_plays_that_can_all_end(graph: &Graph, budget: &Budget) -> Result<bool, Limit> {
    let can_end = if has_cycle(graph) { label(graph, [1, 1], |_, _, after| after, budget)? } else { None };
    Ok(can_end.is_some_and(|can_end| can_end.contains_all_in_range(FIRST_STATE as usize..)))
}

/// By a depth-first search, which in a graph that has cycles seldom goes far.
fn has_cycle(graph: &Graph) -> bool {
    let leads_back = |node: Node| graph.edges_of(node).iter().any(|edge| (FIRST_STATE..=node).contains(&edge.target));
    let Some(first) = (FIRST_STATE..graph.size() as Node).find(|&node| leads_back(node)) else { return false };
    let (mut seen, mut on_path) = (FixedBitSet::with_capacity(graph.size()), FixedBitSet::with_capacity(graph.size()));
    let (mut path, mut entering) = (Vec::new(), Some(first));
    loop {
        match entering {
            Some(node) if on_path[node as usize] => return true,
            Some(node) if !seen.put(node as usize) => {
                on_path.insert(node as usize);
                path.push((node, graph.edges_of(node).iter()));
            }
            Some(_) => {}
            None => path.pop().into_iter().for_each(|(node, _)| on_path.remove(node as usize)),
        }
        let Some((_, edges)) = path.last_mut() else { return false };
        entering = edges.next().map(|edge| edge.target);
    }
}

#[cfg(test)]
mod tests {
    use super::{Preimage, has_infinitely_many_plays_that_can_all_end, label};
    use crate::analysis::{Edge, Graph};
    use crate::budget::{Budget, Settings};

    /// The targets of each node from 3 on.
    fn graph(nodes: &[&[u32]]) -> Graph {
        let mut graph = Graph::new(Default::default());
        for targets in nodes {
            graph.extents.push([0, targets.len()].map(|end| (graph.edges.len() + end) as u32));
            graph.edges.extend(targets.iter().map(|&target| Edge { target, label: 0 }));
        }
        graph
    }

    #[test]
    fn a_ring_is_labelled_where_an_even_number_of_steps_ends_a_play() {
        let (ring, flip) = (graph(&[&[4, 0], &[5], &[6], &[3]]), Preimage::of(&[1, 0]));
        let found = label(&ring, [1, 3], |_, _, after| flip.before(after), &Budget::new(&Settings::default()));
        assert_eq!(found.unwrap().unwrap().ones().collect::<Vec<_>>(), [0, 4, 6]);
    }

    #[test]
    fn a_cycle_must_be_there_and_must_have_a_way_out() {
        let graphs = [graph(&[&[4, 0], &[3]]), graph(&[&[4, 5], &[0], &[4]]), graph(&[&[4, 0], &[5], &[4]])];
        let found =
            graphs.map(|graph| has_infinitely_many_plays_that_can_all_end(&graph, &Budget::new(&Settings::default())));
        assert_eq!(found, [Ok(true), Ok(false), Ok(false)]);
    }
}
