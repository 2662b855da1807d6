//! Reduced ordered binary decision diagrams (Bryant, 1986), with if-then-else as the one operation.
//!
//! Variables grow along every path and no two nodes are equal, so equal Boolean combinations get one name. That keeps
//! each automaton finite.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

/// These two keep an automaton to a few hundred megabytes; those of real formulas have some dozens of nodes.
const MOST_NODES: usize = 2_000_000;
const MOST_STEPS: usize = 8_000_000;

/// A Boolean combination of numbered variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State(u32);

impl State {
    pub const FALSE: State = State(0);
    pub const TRUE: State = State(1);

    pub fn constant(holds: bool) -> State {
        State(u32::from(holds))
    }

    /// Its value, if nothing further can change it.
    pub fn decided(self) -> Option<bool> {
        (self.0 < 2).then_some(self.0 == 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BddNode {
    pub variable: usize,
    pub then: State,
    pub otherwise: State,
}

#[derive(Clone, Debug, Default)]
pub struct Bdd {
    nodes: IndexSet<BddNode, RandomState>,
    known: HashMap<[State; 3], State>,
}

impl Bdd {
    /// Once this is so, results are meaningless.
    pub fn is_overgrown(&self) -> bool {
        self.nodes.len() > MOST_NODES || self.known.len() > MOST_STEPS
    }

    pub fn node(&self, state: State) -> Option<BddNode> {
        state.0.checked_sub(2).map(|index| self.nodes[index as usize])
    }

    pub fn variable(&mut self, variable: usize) -> State {
        self.intern(BddNode { variable, then: State::TRUE, otherwise: State::FALSE })
    }

    pub fn not(&mut self, state: State) -> State {
        self.if_then_else(state, State::FALSE, State::TRUE)
    }

    pub fn and(&mut self, left: State, right: State) -> State {
        self.if_then_else(left, right, State::FALSE)
    }

    pub fn or(&mut self, left: State, right: State) -> State {
        self.if_then_else(left, State::TRUE, right)
    }

    pub fn iff(&mut self, left: State, right: State) -> State {
        let opposite = self.not(right);
        self.if_then_else(left, right, opposite)
    }

    /// If, then, else.
    pub fn if_then_else(&mut self, test: State, then: State, otherwise: State) -> State {
        if test == State::TRUE || then == otherwise || self.is_overgrown() {
            return then;
        }
        if test == State::FALSE {
            return otherwise;
        }
        let states = [test, then, otherwise];
        if let Some(&known) = self.known.get(&states) {
            return known;
        }
        let nodes = states.map(|state| self.node(state));
        let variable = nodes.iter().flatten().map(|node| node.variable).min().expect("the test is not a constant");
        let mut side = |pick: fn(BddNode) -> State| {
            let part = |index: usize| nodes[index].filter(|node| node.variable == variable).map_or(states[index], pick);
            self.if_then_else(part(0), part(1), part(2))
        };
        let node = BddNode { variable, then: side(|node| node.then), otherwise: side(|node| node.otherwise) };
        let result = self.intern(node);
        self.known.insert(states, result);
        result
    }

    fn intern(&mut self, node: BddNode) -> State {
        if node.then == node.otherwise { node.then } else { State(self.nodes.insert_full(node).0 as u32 + 2) }
    }
}
