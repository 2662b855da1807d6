//! Proven bounds on a chance, for equations too large to solve, by interval iteration (Haddad and Monmege).

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Components, FIRST_STATE, Graph, Label, Node};
use crate::budget::Budget;

/// Chances are held in units of 2^-BITS, rounded down for the lower bound and up for the upper.
const BITS: usize = 60;
const ONE: u64 = 1 << BITS;
/// These two keep it to a few seconds, as the user has already waited for the exact solution.
const MOST_SWEEPS: usize = 2000;
const MOST_WORK: usize = 2_000_000_000;
/// The bounds are given to this many decimal places.
const PLACES: usize = 12;

/// Starts from 0 and 1 and applies the equations again and again. Every sweep leaves both bounds true.
pub fn between(graph: &Graph, components: &Components, goal: Node, budget: &Budget) -> (RBig, RBig) {
    let weight =
        |label: &Label| u64::try_from((&label.chance.numerator << BITS) / &label.chance.denominator).unwrap_or(ONE);
    let weights: Vec<u64> = graph.labels.iter().map(weight).collect();
    let first = |node| {
        let reach = components.reach(node as Node);
        [if reach.is_only(goal) { ONE } else { 0 }, if reach.has(goal) { ONE } else { 0 }]
    };
    let mut bounds: Vec<[u64; 2]> = (0..graph.size()).map(first).collect();
    for _ in 0..(MOST_WORK / graph.edges.len().max(1)).min(MOST_SWEEPS) {
        for &node in components.components(0).flat_map(|component| component.nodes) {
            let [mut lower, mut upper] = [0_u128; 2];
            for edge in graph.edges_of(node) {
                let (weight, [low, high]) = (u128::from(weights[edge.label as usize]), bounds[edge.target as usize]);
                lower += weight * u128::from(low);
                upper += (weight + 1) * u128::from(high);
            }
            let [low, high] = &mut bounds[node as usize];
            (*low, *high) = ((*low).max((lower >> BITS) as u64), (*high).min((upper >> BITS) as u64 + 1));
        }
        if bounds[FIRST_STATE as usize][1] - bounds[FIRST_STATE as usize][0] < 1 << 16 || budget.check().is_err() {
            break;
        }
    }
    let [low, high] = bounds[FIRST_STATE as usize];
    let scale = UBig::from(10_u8).pow(PLACES);
    let decimal =
        |units: u64, rounding: u64| RBig::from_parts(((&scale * units + rounding) >> BITS).into(), scale.clone());
    (decimal(low, 0), decimal(high, ONE - 1))
}
