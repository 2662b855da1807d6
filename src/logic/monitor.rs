//! Follows linear formulas along a play.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::{Atom, Automaton, MonitorState, Overgrown, Pending, State, Transducer, Transition};
use crate::check::{ConditionId, Formula};

/// Its monitor_state is the state of each formula's automaton.
#[derive(Clone, Debug)]
pub struct Monitor {
    automaton: Automaton,
    monitor_states: IndexSet<Vec<State>, RandomState>,
}

impl Monitor {
    /// The formulas must be linear.
    pub fn new<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Monitor {
        let mut automaton = Automaton::default();
        let start = formulas.into_iter().map(|formula| automaton.start(formula)).collect();
        Monitor { automaton, monitor_states: IndexSet::from_iter([start]) }
    }

    pub fn state_count(&self) -> usize {
        self.monitor_states.len()
    }

    /// The value of one formula, once the moments so far have decided it.
    pub fn value(&self, monitor_state: MonitorState, formula: usize) -> Option<bool> {
        self.monitor_states[monitor_state as usize][formula].decided()
    }
}

impl Transducer for Monitor {
    fn step(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        answers: &[(ConditionId, bool)],
    ) -> Result<Transition, Overgrown> {
        let known = |atom| answers.iter().find(|(asked, _)| Atom::Condition(*asked) == atom).map(|answer| answer.1);
        let states =
            self.monitor_states[monitor_state as usize].iter().map(|&state| self.automaton.read(state, last, &known));
        match states.collect() {
            Ok(states) => Ok(Transition::Settled(self.monitor_states.insert_full(states).0 as MonitorState)),
            Err(Pending::Needs(Atom::Condition(condition))) => Ok(Transition::Ask(condition)),
            Err(Pending::Needs(Atom::Quantified(_))) => unreachable!("a monitor's formulas are linear"),
            Err(Pending::Overgrown) => Err(Overgrown),
        }
    }
}
