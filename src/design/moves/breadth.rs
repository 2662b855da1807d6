//! Breadth-first search for the shortest words that every example accepts, in the product of their automata.
//!
//! A node is dropped if a shorter word has brought the examples to the same states, with no less room left in the
//! hole. Equally long words share their node, so that all of them can be read back.

use std::rc::Rc;

use foldhash::HashMap;

use super::example::{FAILED, State};
use super::{CLOSE, Letter, Search, Searched};
use crate::budget::Limit;

struct Node {
    /// The hole that is being filled, and how many candidates it has so far.
    hole: usize,
    used: usize,
    length: usize,
    states: Rc<[State]>,
    arrivals: Vec<(usize, Letter)>,
}

#[derive(Default)]
struct Graph {
    /// In the order of their lengths.
    nodes: Vec<Node>,
    alike: HashMap<(usize, Rc<[State]>), Vec<usize>>,
}

pub fn search(search: &mut Search) -> Searched {
    let states: Rc<[State]> = search.examples.iter().map(|example| example.start).collect();
    let mut graph = Graph::default();
    if !states.contains(&FAILED) {
        graph.add(Node { hole: 0, used: 0, length: 0, states, arrivals: Vec::new() }, search.merges);
    }
    let (holes, mut first) = (search.stage.holes.len(), 0);
    while let Some(length) = graph.nodes.get(first).map(|node| node.length) {
        let mut end = first;
        while end < graph.nodes.len() {
            if graph.nodes[end].hole < holes {
                graph.extend(search, end, CLOSE)?;
            }
            end += 1;
        }
        for node in (first..end).filter(|node| graph.nodes[*node].hole == holes) {
            graph.each_word(node, &mut Vec::new(), search)?;
        }
        search.finish_length(length)?;
        for node in first..end {
            let Some(&(hole, _)) = search.stage.holes.get(graph.nodes[node].hole) else { continue };
            if graph.nodes[node].used < hole.most {
                (1..=hole.candidates.len() as Letter).try_for_each(|letter| graph.extend(search, node, letter))?;
            }
        }
        first = end;
    }
    Ok(())
}

impl Graph {
    fn extend(&mut self, search: &mut Search, from: usize, letter: Letter) -> Result<(), Limit> {
        search.budget.note_states(self.nodes.len() as u64)?;
        let &Node { hole, used, length, ref states, .. } = &self.nodes[from];
        let mut next = Vec::with_capacity(states.len());
        for (example, &state) in search.examples.iter_mut().zip(&**states) {
            match example.read(&mut search.stage, state, hole, letter)? {
                FAILED => return Ok(()),
                state => next.push(state),
            }
        }
        let (hole, used, length) = if letter == CLOSE { (hole + 1, 0, length) } else { (hole, used + 1, length + 1) };
        self.add(Node { hole, used, length, states: next.into(), arrivals: vec![(from, letter)] }, search.merges);
        Ok(())
    }

    fn add(&mut self, node: Node, merges: bool) {
        if merges {
            let alike = self.alike.entry((node.hole, node.states.clone())).or_default();
            for &other in alike.iter() {
                let other = &mut self.nodes[other];
                if (other.length, other.used) == (node.length, node.used) {
                    return other.arrivals.extend(node.arrivals);
                } else if other.length < node.length && other.used <= node.used {
                    return;
                }
            }
            alike.push(self.nodes.len());
        }
        self.nodes.push(node);
    }

    /// Considers each word that leads to a node and goes on with `rest`, which is held backwards.
    fn each_word(&self, node: usize, rest: &mut Vec<Letter>, search: &mut Search) -> Searched {
        if node == 0 {
            return search.consider(&rest.iter().rev().copied().collect::<Vec<_>>());
        }
        for &(from, letter) in &self.nodes[node].arrivals {
            rest.push(letter);
            self.each_word(from, rest, search)?;
            rest.pop();
        }
        Ok(())
    }
}
