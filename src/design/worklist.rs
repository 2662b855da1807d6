//! The frontier of a breadth-first search over the states of the plain interpreter.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::machine::StateKey;

/// Numbers states as they are found, and hands each out once, in that order.
pub struct Worklist<State> {
    numbers: HashMap<StateKey, usize>,
    pub waiting: VecDeque<State>,
}

impl<State> Worklist<State> {
    pub fn new() -> Self {
        Worklist { numbers: HashMap::default(), waiting: VecDeque::new() }
    }

    pub fn number(&mut self, key: StateKey, state: State) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(key).or_insert_with(|| {
            self.waiting.push_back(state);
            next
        })
    }
}
