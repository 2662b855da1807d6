//! The cheapest way from each node to a goal.
//!
//! Components are settled in reverse topological order, so a node outside a cycle takes the best of its edges at once.
//! Inside a cycle, Dijkstra's method runs backwards from the ways out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Components, Edge, FIRST_STATE, Graph, Node};
use crate::budget::{Budget, Limit};

const OUT_OF_REACH: u64 = u64::MAX;

#[derive(Debug)]
pub struct Distances {
    /// An ending, or with none, any node from which there is no ending.
    goal: Option<Node>,
    costs: Vec<u64>,
}

impl Distances {
    pub fn to(goal: Option<Node>, graph: &Graph, components: &Components, budget: &Budget) -> Result<Distances, Limit> {
        let costs = (0..FIRST_STATE).map(|ending| if Some(ending) == goal { 0 } else { OUT_OF_REACH }).collect();
        let mut distances = Distances { goal, costs };
        distances.extend(graph, components, budget)?;
        Ok(distances)
    }

    /// Takes in the nodes added since last time.
    pub fn extend(&mut self, graph: &Graph, components: &Components, budget: &Budget) -> Result<(), Limit> {
        let known = self.costs.len();
        budget.lengthen(&mut self.costs, OUT_OF_REACH, graph.size())?;
        for component in components.components(known - FIRST_STATE as usize) {
            let livelocked = self.goal.is_none() && components.reach(component.nodes[0]).is_livelocked();
            for &node in component.nodes {
                let best = graph.edges_of(node).iter().map(|edge| self.through(graph, edge)).min();
                self.costs[node as usize] = if livelocked { 0 } else { best.unwrap_or(OUT_OF_REACH) };
            }
            if component.has_cycle && !livelocked {
                self.spread(graph, component.nodes, budget)?;
            }
        }
        Ok(())
    }

    pub fn from(&self, node: Node) -> u64 {
        self.costs[node as usize]
    }

    pub fn is_goal(&self, node: Node, components: &Components) -> bool {
        self.goal.map_or_else(|| components.reach(node).is_livelocked(), |goal| node == goal)
    }

    /// The first cheapest edge of each node on the way, by its place among that node's edges.
    pub fn path(&self, graph: &Graph, components: &Components, mut node: Node) -> Vec<(Node, usize)> {
        let mut path = Vec::new();
        while !self.is_goal(node, components) {
            let edges = graph.edges_of(node);
            let best = (0..edges.len()).min_by_key(|&index| self.through(graph, &edges[index]));
            let best = best.expect("the goal is within reach");
            path.push((node, best));
            node = edges[best].target;
        }
        path
    }

    fn through(&self, graph: &Graph, edge: &Edge) -> u64 {
        self.after(graph.label(edge).cost, edge.target)
    }

    /// The cost of a step and of the way on from its end. A play is livelocked by the choice that opens its last step,
    /// so the moves that it goes on to make do not count.
    pub fn after(&self, step: u64, node: Node) -> u64 {
        match (self.goal, self.from(node)) {
            (None, 0) => 1,
            (_, rest) => rest.saturating_add(step),
        }
    }

    /// Dijkstra's method, backwards through one component.
    fn spread(&mut self, graph: &Graph, nodes: &[Node], budget: &Budget) -> Result<(), Limit> {
        let edge_count: usize = nodes.iter().map(|&node| graph.edges_of(node).len()).sum();
        budget.reserve(edge_count * 12 + nodes.len() * 32)?;
        let mut incoming = Vec::with_capacity(edge_count);
        for &node in nodes {
            let inner = graph.edges_of(node).iter().filter(|edge| edge.target >= FIRST_STATE);
            incoming.extend(inner.map(|edge| (edge.target, node, edge.label)));
        }
        incoming.sort_unstable();
        let reached = nodes.iter().map(|&node| (self.from(node), node)).filter(|&(cost, _)| cost != OUT_OF_REACH);
        let mut waiting: BinaryHeap<_> = reached.map(Reverse).collect();
        while let Some(Reverse((cost, node))) = waiting.pop() {
            if waiting.len().is_multiple_of(1 << 12) {
                budget.check()?;
            }
            if cost > self.from(node) {
                continue;
            }
            let first = incoming.partition_point(|edge| edge.0 < node);
            for &(_, source, label) in incoming[first..].iter().take_while(|edge| edge.0 == node) {
                let through = self.after(graph.labels[label as usize].cost, node);
                if through < self.from(source) {
                    self.costs[source as usize] = through;
                    waiting.push(Reverse((through, source)));
                }
            }
        }
        Ok(())
    }
}
