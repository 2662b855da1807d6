//! Follows linear formulas along a play.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::{Atom, Automaton, MonitorState, Observed, Overgrown, Pending, State, Transducer, Transition};
use crate::check::{ConditionId, Formula};
use crate::ir::Watched;

/// Its state is that of each formula's automaton, and after the last moment the quantities that it has read.
#[derive(Clone, Debug)]
pub struct Monitor {
    automaton: Automaton,
    states: IndexSet<(Vec<State>, Vec<Observed>), RandomState>,
    quantities: Vec<ConditionId>,
    /// Evaluated whether or not they matter, for what the machine is seen to do on the way.
    pub regardless: Watched,
}

impl Monitor {
    /// The formulas must be linear.
    pub fn new<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Monitor {
        let mut automaton = Automaton::default();
        let start = formulas.into_iter().map(|formula| automaton.start(formula)).collect();
        Monitor {
            automaton,
            states: IndexSet::from_iter([(start, Vec::new())]),
            quantities: Vec::new(),
            regardless: Watched::default(),
        }
    }

    /// Also reads these at the end of each play on which the formulas all hold.
    pub fn reading(self, quantities: &[ConditionId]) -> Monitor {
        Monitor { quantities: quantities.to_vec(), ..self }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The value of one formula, once the moments so far have decided it.
    pub fn value(&self, state: MonitorState, formula: usize) -> Option<bool> {
        self.states[state as usize].0[formula].decided()
    }

    pub fn all_hold(&self, state: MonitorState) -> bool {
        self.states[state as usize].0.iter().all(|&one| one == State::TRUE)
    }

    pub fn quantities(&self, state: MonitorState) -> &[Observed] {
        &self.states[state as usize].1
    }
}

impl Transducer for Monitor {
    fn step(
        &mut self,
        state: MonitorState,
        last: bool,
        answers: &[(ConditionId, Observed)],
    ) -> Result<Transition, Overgrown> {
        let answer =
            |condition| answers.iter().find(|(asked, _)| *asked == condition).ok_or(condition).map(|found| found.1);
        if let Some(&condition) = self.regardless.at(last).get(answers.len()) {
            return Ok(Transition::Ask(condition));
        }
        let known = |atom| match atom {
            Atom::Condition(condition) => answer(condition).ok().map(|value| value == Some(1)),
            Atom::Quantified(_) => None,
        };
        let states: Vec<State> =
            match self.states[state as usize].0.iter().map(|&one| self.automaton.read(one, last, &known)).collect() {
                Ok(states) => states,
                Err(Pending::Needs(Atom::Condition(condition))) => return Ok(Transition::Ask(condition)),
                Err(Pending::Needs(Atom::Quantified(_))) => unreachable!("a monitor's formulas are linear"),
                Err(Pending::Overgrown) => return Err(Overgrown),
            };
        let wanted = last && states.iter().all(|&one| one == State::TRUE);
        Ok(match self.quantities.iter().filter(|_| wanted).map(|&quantity| answer(quantity)).collect() {
            Ok(quantities) => Transition::Settled(self.states.insert_full((states, quantities)).0 as MonitorState),
            Err(quantity) => Transition::Ask(quantity),
        })
    }
}
