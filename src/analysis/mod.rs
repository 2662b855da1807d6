//! The weighted graph that the searches produce, and what is read off it: shortest plays, counts and chances.

use crate::logic::Observed;

mod bounds;
mod components;
mod distance;
mod distribution;
mod equations;
mod expectation;
mod fraction;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use components::Components;
pub use distance::Distances;
pub use distribution::Distribution;
pub use expectation::{Effort, Plays, plays};
pub use fraction::{Fraction, binomial, factorial, pick_count};

pub type Node = u32;

/// The play ends, and the formula holds. Where there is no formula, every play that ends comes here.
pub const ACCEPT: Node = 0;
pub const REJECT: Node = 1;
pub const FAULT: Node = 2;
/// Plays start here.
pub const FIRST_STATE: Node = 3;

pub fn ending(holds: bool) -> Node {
    if holds { ACCEPT } else { REJECT }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: Node,
    pub label: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// See `cost`.
    pub cost: u64,
    pub chance: Fraction,
    /// By how much the edge multiplies the number of plays. A deferred shuffle's edges share out its orders.
    pub plays: Fraction,
    /// On an edge to `ACCEPT`, the values of the quantities that were asked for.
    pub values: Box<[Observed]>,
}

/// More than the choices of any play that is short enough to search.
const MOVE: u64 = 1 << 24;

/// Orders plays by their moves, and then by their choices so that going round for nothing is never free.
pub fn cost(moves: u64, choices: u64) -> u64 {
    moves.saturating_mul(MOVE).saturating_add(choices)
}

/// Whether an edge of this cost includes a choice.
pub fn is_choice(cost: u64) -> bool {
    !cost.is_multiple_of(MOVE)
}

#[derive(Clone, Debug)]
pub struct Graph {
    /// For each node, where its edges lie.
    pub extents: Vec<[u32; 2]>,
    pub edges: Vec<Edge>,
    pub labels: Rc<Vec<Label>>,
}

impl Graph {
    pub fn new(labels: Rc<Vec<Label>>) -> Graph {
        Graph { extents: vec![[0; 2]; FIRST_STATE as usize], edges: Vec::new(), labels }
    }

    pub fn size(&self) -> usize {
        self.extents.len()
    }

    /// Whether the chances of the edges of each state add up to 1.
    pub fn is_stochastic(&self) -> bool {
        (FIRST_STATE..self.size() as Node).all(|node| {
            let mut sum = Fraction::ZERO;
            self.edges_of(node).iter().for_each(|edge| sum.add(&self.label(edge).chance));
            sum.numerator == sum.denominator
        })
    }

    pub fn reaches(&self, ending: Node) -> bool {
        self.edges.iter().any(|edge| edge.target == ending)
    }

    #[inline]
    pub fn edges_of(&self, node: Node) -> &[Edge] {
        let [start, end] = self.extents[node as usize];
        &self.edges[start as usize..end as usize]
    }

    #[inline]
    pub fn label(&self, edge: &Edge) -> &Label {
        &self.labels[edge.label as usize]
    }
}
