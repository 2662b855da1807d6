//! One small graph with a cycle, a livelock and two values, whose answers are worked out by hand.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::{ACCEPT, Components, Distances, Edge, Effort, Fraction, Graph, Label, Plays, REJECT, cost};
use crate::budget::{Budget, Settings};

/// Node 3 ends with the value 7, or goes to 4. That goes back, ends with 8, is rejected, or is caught in 5.
fn graph() -> Graph {
    let label = |moves, out_of: u8, value: Option<i64>| Label {
        cost: cost(moves, 1),
        chance: Fraction::new(1_u8, out_of),
        plays: Fraction::ONE,
        values: value.into_iter().map(Some).collect(),
    };
    let labels =
        vec![label(9, 2, Some(7)), label(1, 2, None), label(1, 4, None), label(1, 4, Some(8)), label(1, 1, None)];
    let mut graph = Graph::new(Rc::new(labels));
    let edges = [(ACCEPT, 0), (4, 1), (3, 2), (ACCEPT, 3), (REJECT, 2), (5, 2), (5, 4)];
    graph.edges.extend(edges.map(|(target, label)| Edge { target, label }));
    graph.extents.extend([[0, 2], [2, 6], [6, 7]]);
    graph
}

fn ratio(numerator: u8, denominator: u8) -> RBig {
    Fraction::new(numerator, denominator).to_ratio()
}

#[test]
fn chances_and_values_through_a_cycle() {
    let (graph, budget) = (graph(), Budget::new(&Settings::default()));
    assert_eq!(graph.chance(ACCEPT, Effort::Full, &budget), Ok(ratio(5, 7)));
    assert_eq!(graph.chance(REJECT, Effort::Full, &budget), Ok(ratio(1, 7)));
    let values = [([Some(7)].into(), ratio(4, 7)), ([Some(8)].into(), ratio(1, 7))];
    assert_eq!(graph.distribution(&budget), Ok(values.into()));
    assert_eq!(graph.plays(ACCEPT, &budget), Ok(Plays::Infinite));
}

#[test]
fn components_come_after_all_that_they_lead_to() {
    let components = Components::of(&graph(), &Budget::new(&Settings::default())).unwrap();
    let sizes: Vec<_> = components.components(0).map(|one| (one.nodes.len(), one.has_cycle)).collect();
    assert_eq!(sizes, [(1, true), (2, true)]);
    assert!(components.reach(5).is_livelocked() && components.reach(3).has_livelock());
    assert!(!components.reach(3).is_livelocked());
}

#[test]
fn the_shortest_way_has_the_fewest_moves_and_not_the_fewest_edges() {
    let (graph, budget) = (graph(), Budget::new(&Settings::default()));
    let components = Components::of(&graph, &budget).unwrap();
    let path = |goal| Distances::to(goal, &graph, &components, &budget).unwrap().path(&graph, &components, 3);
    assert_eq!(path(Some(ACCEPT)), [(3, 1), (4, 1)]);
    assert_eq!(path(None), [(3, 1), (4, 3)]);
}
