//! The chance of each value that the plays carry to their end.
//!
//! Chance flows forward from the first state, through the components in topological order, so one pass serves for
//! all values. Inside a cycle the expected visits to each node are the solution of one linear system.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_ratio::RBig;
use foldhash::HashMap;

use super::equations::{self, Equation};
use super::{ACCEPT, Components, Effort, FIRST_STATE, Fraction, Graph, Node};
use crate::budget::{Budget, Limit};
use crate::logic::Observed;

/// For the values of some quantities, the chance of ending in `ACCEPT` with them. No chance is 0.
pub type Distribution = BTreeMap<Box<[Observed]>, RBig>;

impl Graph {
    pub fn distribution(&self, budget: &Budget) -> Result<Distribution, Limit> {
        let (components, mut work) = (Components::of(self, budget)?, Effort::Full.work());
        let mut visits = budget.filled(Fraction::ZERO, self.size())?;
        visits[FIRST_STATE as usize] = Fraction::ONE;
        let mut by_label = vec![Fraction::ZERO; self.labels.len()];
        let order: Vec<_> = components.components(0).filter(|one| components.reach(one.nodes[0]).has(ACCEPT)).collect();
        for component in order.into_iter().rev() {
            budget.check()?;
            let flows = match component.has_cycle {
                true => self.circulate(component.nodes, &visits, &mut work, budget)?,
                false => vec![std::mem::replace(&mut visits[component.nodes[0] as usize], Fraction::ZERO)],
            };
            for (&node, flow) in component.nodes.iter().zip(flows) {
                let flow = if flow.denominator.bit_len() > 60 { flow.reduced() } else { flow };
                budget.check_number(&flow.denominator)?;
                for edge in self.edges_of(node) {
                    let sum = if edge.target == ACCEPT {
                        &mut by_label[edge.label as usize]
                    } else {
                        &mut visits[edge.target as usize]
                    };
                    sum.add(&flow.times(&self.label(edge).chance));
                }
            }
        }
        let mut distribution = Distribution::new();
        for (label, chance) in self.labels.iter().zip(by_label).filter(|(_, chance)| !chance.numerator.is_zero()) {
            *distribution.entry(label.values.clone()).or_default() += chance.to_ratio();
        }
        Ok(distribution)
    }

    /// The expected visits to each node of a cycle, given what flows in.
    fn circulate(
        &self,
        nodes: &[Node],
        inflow: &[Fraction],
        work: &mut u64,
        budget: &Budget,
    ) -> Result<Vec<Fraction>, Limit> {
        let places: HashMap<Node, usize> = nodes.iter().copied().zip(0..).collect();
        let equation = |&node: &Node| Equation { terms: Vec::new(), constant: inflow[node as usize].clone().reduced() };
        let mut system: Vec<Equation> = nodes.iter().map(equation).collect();
        for (from, &node) in nodes.iter().enumerate() {
            for edge in self.edges_of(node) {
                if let Some(&to) = places.get(&edge.target) {
                    system[to].terms.push((from, &self.label(edge).chance));
                }
            }
        }
        let solution =
            if nodes.len() > equations::MOST_UNKNOWNS { None } else { equations::solve(&system, work, budget)? };
        solution.ok_or_else(|| Limit::Equations(Box::new((RBig::ZERO, RBig::ONE))))
    }
}
