//! The exact chance of an ending, and the number of plays that reach it.
//!
//! Both are sums over a node's edges, so the components are settled in reverse topological order: each node is worked
//! out once, after all that it leads to. A component with a cycle is a linear system.

use std::fmt;

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;
use foldhash::HashMap;

use super::equations::{self, Equation};
use super::{Components, FIRST_STATE, Fraction, Graph, Label, Node, bounds};
use crate::budget::{Budget, Limit};

/// Prints as a decimal number, or `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plays {
    Finite(UBig),
    Infinite,
}

impl fmt::Display for Plays {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Plays::Finite(count) => write!(out, "{count}"),
            Plays::Infinite => out.write_str("infinite"),
        }
    }
}

/// How much work the equations of a loop may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// The chance was asked for, or failing that, bounds on it.
    Full,
    /// The chance was asked for, and bounds would be of no use.
    ExactOnly,
    /// The chance would only be nice to know.
    Slight,
}

impl Effort {
    /// In multiplications: some tens of milliseconds, or else about half a minute.
    pub(super) fn work(self) -> u64 {
        if self == Effort::Slight { 20_000_000 } else { 6_000_000_000 }
    }
}

impl Graph {
    pub fn plays(&self, goal: Node, budget: &Budget) -> Result<Plays, Limit> {
        plays(self, &Components::of(self, budget)?, goal, budget)
    }

    pub fn chance(&self, goal: Node, effort: Effort, budget: &Budget) -> Result<RBig, Limit> {
        debug_assert!(self.size() > 10_000 || self.is_stochastic());
        chance(self, &Components::of(self, budget)?, goal, effort, budget)
    }
}

/// Every node of the graph must be reachable from the first.
pub fn plays(graph: &Graph, components: &Components, goal: Node, budget: &Budget) -> Result<Plays, Limit> {
    if components.has_cycle_before(goal) {
        return Ok(Plays::Infinite);
    }
    let nodes = || {
        components.components(0).map(|component| component.nodes[0]).filter(|&node| components.reach(node).has(goal))
    };
    if let Some(count) = few_plays(graph, nodes(), budget.filled(0, graph.size())?, goal) {
        return Ok(Plays::Finite(count.into()));
    }
    let mut values = Solver::new(graph, goal, budget)?;
    nodes().try_for_each(|node| values.settle(node, |label| &label.plays))?;
    Ok(Plays::Finite(values.known.swap_remove(FIRST_STATE as usize).reduced().numerator))
}

/// Counts in machine words, which is several times quicker; none if they do not suffice.
fn few_plays(graph: &Graph, nodes: impl Iterator<Item = Node>, mut counts: Vec<u64>, goal: Node) -> Option<u64> {
    let factor =
        |label: &Label| u64::try_from(&label.plays.numerator).ok().filter(|_| label.plays.denominator.is_one());
    let factors: Vec<u64> = graph.labels.iter().map(factor).collect::<Option<_>>()?;
    counts[goal as usize] = 1;
    for node in nodes {
        let mut terms = graph
            .edges_of(node)
            .iter()
            .map(|edge| counts[edge.target as usize].checked_mul(factors[edge.label as usize]));
        counts[node as usize] = terms.try_fold(0_u64, |sum, term| sum.checked_add(term?))?;
    }
    Some(counts[FIRST_STATE as usize])
}

fn chance(graph: &Graph, components: &Components, goal: Node, effort: Effort, budget: &Budget) -> Result<RBig, Limit> {
    let mut values = Solver::new(graph, goal, budget)?;
    let mut work = effort.work();
    for component in components.components(0) {
        let reach = components.reach(component.nodes[0]);
        if reach.is_only(goal) {
            component.nodes.iter().for_each(|&node| values.known[node as usize] = Fraction::ONE);
        } else if reach.has(goal) && !component.has_cycle {
            values.settle(component.nodes[0], |label| &label.chance)?;
        } else if reach.has(goal) && !values.solve(component.nodes, &mut work)? {
            return Err(match effort {
                Effort::Full => Limit::Equations(Box::new(bounds::between(graph, components, goal, budget))),
                Effort::ExactOnly => Limit::Equations(Box::new((RBig::ZERO, RBig::ONE))),
                Effort::Slight => Limit::States,
            });
        }
    }
    Ok(values.known[FIRST_STATE as usize].to_ratio())
}

struct Solver<'a> {
    graph: &'a Graph,
    known: Vec<Fraction>,
    budget: &'a Budget,
    settled: usize,
}

impl<'a> Solver<'a> {
    fn new(graph: &'a Graph, goal: Node, budget: &'a Budget) -> Result<Solver<'a>, Limit> {
        let mut known = budget.filled(Fraction::ZERO, graph.size())?;
        known[goal as usize] = Fraction::ONE;
        Ok(Solver { graph, known, budget, settled: 0 })
    }

    /// The weighted sum over a node's edges.
    fn sum(&self, node: Node, weight: impl Fn(&Label) -> &Fraction) -> Fraction {
        let mut total = Fraction::ZERO;
        for alike in self.graph.edges_of(node).chunk_by(|one, other| one.label == other.label) {
            let mut sum = Fraction::ZERO;
            alike.iter().for_each(|edge| sum.add(&self.known[edge.target as usize]));
            if !sum.numerator.is_zero() {
                total.add(&sum.times(weight(self.graph.label(&alike[0]))));
            }
        }
        // Short fractions are quicker to carry along than to reduce.
        if total.denominator.bit_len() > 60 { total.reduced() } else { total }
    }

    fn settle(&mut self, node: Node, weight: impl Fn(&Label) -> &Fraction) -> Result<(), Limit> {
        let sum = self.sum(node, weight);
        self.budget.check_number((&sum.numerator).max(&sum.denominator))?;
        self.known[node as usize] = sum;
        self.settled += 1;
        if self.settled.is_multiple_of(256) { self.budget.check() } else { Ok(()) }
    }

    /// Settles the chances of a component with cycles; false if that is too much work.
    fn solve(&mut self, nodes: &[Node], work: &mut u64) -> Result<bool, Limit> {
        if nodes.len() > equations::MOST_UNKNOWNS {
            return Ok(false);
        }
        let places: HashMap<Node, usize> = nodes.iter().enumerate().map(|(place, &node)| (node, place)).collect();
        let equation = |&node: &Node| {
            let edges = self.graph.edges_of(node).iter();
            let terms = edges.filter_map(|edge| Some((*places.get(&edge.target)?, &self.graph.label(edge).chance)));
            // The component's own values are still zero, so this sums only the ways out.
            Equation { terms: terms.collect(), constant: self.sum(node, |label| &label.chance).reduced() }
        };
        let system: Vec<Equation> = nodes.iter().map(equation).collect();
        let Some(solution) = equations::solve(&system, work, self.budget)? else { return Ok(false) };
        for (&node, value) in nodes.iter().zip(solution) {
            self.known[node as usize] = value;
        }
        Ok(true)
    }
}
