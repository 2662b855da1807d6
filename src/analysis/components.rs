//! Strongly connected components, by Tarjan's method, and the endings that each node can reach.
//!
//! A component is finished only after all that it leads to, so what it reaches is known by then. One that reaches no
//! ending is a livelock.

use std::ops::Range;

use super::{ACCEPT, FIRST_STATE, Graph, Node};
use crate::budget::{Budget, Limit};
use crate::host::prefetch;

/// A set of endings, and whether a point of no return can be reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach(u8);

impl Reach {
    const LIVELOCK: u8 = 1 << FIRST_STATE;

    pub fn has(self, ending: Node) -> bool {
        self.0 & 1 << ending != 0
    }

    pub fn is_only(self, ending: Node) -> bool {
        self.0 == 1 << ending
    }

    pub fn has_livelock(self) -> bool {
        self.0 & Reach::LIVELOCK != 0
    }

    /// Whether no ending at all can be reached.
    pub fn is_livelocked(self) -> bool {
        self.0 == Reach::LIVELOCK
    }
}

#[derive(Debug)]
pub struct Components {
    /// Every node but the endings, each component after all that it leads to.
    order: Vec<Node>,
    /// Where in `order` the components with a cycle lie.
    cycles: Vec<Range<usize>>,
    reach: Vec<Reach>,
}

pub struct Component<'a> {
    pub nodes: &'a [Node],
    pub has_cycle: bool,
}

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

impl Components {
    pub fn of(graph: &Graph, budget: &Budget) -> Result<Components, Limit> {
        let reach = (ACCEPT..FIRST_STATE).map(|ending| Reach(1 << ending)).collect();
        let mut components = Components { order: Vec::new(), cycles: Vec::new(), reach };
        components.extend(graph, budget)?;
        Ok(components)
    }

    pub fn reach(&self, node: Node) -> Reach {
        self.reach[node as usize]
    }

    /// Whether some cycle lies on a way to this ending.
    pub fn has_cycle_before(&self, ending: Node) -> bool {
        self.cycles.iter().any(|cycle| self.reach(self.order[cycle.start]).has(ending))
    }

    /// The components from the one that starts at `order[from]`, each after all that it leads to.
    pub fn components(&self, from: usize) -> impl Iterator<Item = Component<'_>> {
        let mut cycles = self.cycles[self.cycles.partition_point(|cycle| cycle.start < from)..].iter().peekable();
        let mut next = from;
        std::iter::from_fn(move || {
            let cycle = cycles.next_if(|cycle| cycle.start == next);
            let nodes = self.order.get(cycle.cloned().unwrap_or(next..next + 1))?;
            next += nodes.len();
            Some(Component { nodes, has_cycle: cycle.is_some() })
        })
    }

    /// Takes in the nodes added since last time, by Tarjan's method. No older node may lead to them.
    pub fn extend(&mut self, graph: &Graph, budget: &Budget) -> Result<(), Limit> {
        let first = self.reach.len();
        budget.lengthen(&mut self.reach, Reach::default(), graph.size())?;
        budget.make_room(&mut self.order, graph.size() - first)?;
        // The lowest place on `open`, from 1, that each node is known to lead back to.
        let mut lowest = budget.filled(UNSEEN, graph.size() - first)?;
        let mut open: Vec<Node> = Vec::new();
        // The node, its next edge, and its place on `open`.
        let mut path: Vec<(Node, u32, u32)> = Vec::new();
        // Most edges lead to later nodes, and from the last node back the search then seldom has to descend.
        for root in (first..graph.size()).rev() {
            if lowest[root - first] != UNSEEN {
                continue;
            }
            let targets = graph.edges_of(root as Node).iter().map(|edge| edge.target as usize);
            if targets.clone().all(|target| target < first || target > root) {
                self.reach[root].0 = targets.fold(0, |reach, target| reach | self.reach[target].0);
                lowest[root - first] = FINISHED;
                self.finish(graph, &[root as Node]);
                continue;
            }
            let mut entering = Some(root as Node);
            loop {
                if let Some(node) = entering.take() {
                    for edge in graph.edges_of(node).iter().filter(|edge| edge.target as usize >= first) {
                        prefetch(&lowest[edge.target as usize - first]);
                        prefetch(&self.reach[edge.target as usize]);
                        prefetch(&graph.extents[edge.target as usize]);
                    }
                    budget.make_room(&mut open, 1)?;
                    budget.make_room(&mut path, 1)?;
                    open.push(node);
                    lowest[node as usize - first] = open.len() as u32;
                    path.push((node, graph.extents[node as usize][0], open.len() as u32));
                    if (self.order.len() + open.len()).is_multiple_of(1 << 14) {
                        budget.check()?;
                    }
                }
                let Some((node, next, place)) = path.last_mut() else { break };
                let own = *node as usize;
                while *next < graph.extents[own][1] {
                    let target = graph.edges[*next as usize].target;
                    let low = (target as usize).checked_sub(first).map_or(FINISHED, |index| lowest[index]);
                    if low == UNSEEN {
                        entering = Some(target);
                        break;
                    }
                    lowest[own - first] = lowest[own - first].min(low);
                    self.reach[own].0 |= self.reach[target as usize].0;
                    *next += 1;
                }
                if entering.is_none() {
                    if lowest[own - first] == *place {
                        let component = &open[*place as usize - 1..];
                        component.iter().for_each(|&member| lowest[member as usize - first] = FINISHED);
                        self.finish(graph, component);
                        open.truncate(*place as usize - 1);
                    }
                    path.pop();
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, graph: &Graph, component: &[Node]) {
        let head = component[0];
        // The search passed everything that the component reaches up to its head.
        let reach = if self.reach(head).0 == 0 { Reach(Reach::LIVELOCK) } else { self.reach(head) };
        component.iter().for_each(|&member| self.reach[member as usize] = reach);
        if component.len() > 1 || graph.edges_of(head).iter().any(|edge| edge.target == head) {
            self.cycles.push(self.order.len()..self.order.len() + component.len());
        }
        self.order.extend(component.iter().rev());
    }
}
