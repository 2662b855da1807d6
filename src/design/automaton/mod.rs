//! The magic automaton, whose language is the words of the plays that end.
//!
//! A state is a play at rest: before a move, before a choice that moves no card, or at the end. Such choices are no
//! actions, so a state has the transitions of every move that they lead to, and is final if they lead to the end.

mod acceptance;
mod walker;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

pub use self::acceptance::{Departure, departure};
use self::walker::{ActionWalker, Next, RestPoint};
use super::worklist::Worklist;
use crate::budget::Settings;
use crate::cards::Pile;
use crate::check::Trick;
use crate::source::Span;
use crate::strategy::GaveUp;

const MOST_TRANSITIONS: usize = 1_000_000;

/// It starts in state 0, unless it has no states because no play ends.
#[derive(Default)]
pub struct Automaton {
    pub alphabet: IndexSet<String, RandomState>,
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
    /// Whether some plays were left out because they cannot end.
    pub has_fault: bool,
}

pub struct State {
    pub piles: Vec<Pile>,
    /// The statement that comes next; none at the end.
    pub next: Option<Span>,
    pub is_final: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: usize,
    /// An index into the alphabet.
    pub action: usize,
    pub to: usize,
}

impl Automaton {
    /// States are numbered breadth first.
    pub fn of(trick: &Trick, settings: &Settings) -> Result<Automaton, GaveUp> {
        let walker = ActionWalker::new(trick, settings);
        let mut builder = Numbering { walker: &walker, states: Worklist::new() };
        let mut automaton = Automaton::default();
        walker.start()?.map(|start| builder.number(start));
        while let Some(point) = builder.states.waiting.pop_front() {
            builder.add(point, &mut automaton)?;
        }
        automaton.has_fault = walker.has_met_fault();
        Ok(automaton.trimmed())
    }

    /// Without the states from which no final one can be reached.
    fn trimmed(self) -> Automaton {
        let useful = self.useful_states();
        let numbers: Vec<usize> =
            useful.iter().scan(0, |next, &kept| Some(std::mem::replace(next, *next + usize::from(kept)))).collect();
        let mut alphabet = IndexSet::default();
        let renumbered = |old: &Transition| Transition {
            from: numbers[old.from],
            action: alphabet.insert_full(self.alphabet[old.action].clone()).0,
            to: numbers[old.to],
        };
        let transitions = self.transitions.iter().filter(|transition| useful[transition.to]).map(renumbered).collect();
        let states = self.states.into_iter().zip(&useful).filter_map(|(state, kept)| kept.then_some(state)).collect();
        Automaton { alphabet, states, transitions, has_fault: self.has_fault || useful.contains(&false) }
    }

    fn useful_states(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states.len()];
        self.transitions.iter().for_each(|transition| sources[transition.to].push(transition.from));
        let mut useful = vec![false; self.states.len()];
        let mut waiting: Vec<usize> = (0..self.states.len()).filter(|&state| self.states[state].is_final).collect();
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut useful[state], true) {
                waiting.append(&mut sources[state]);
            }
        }
        useful
    }
}

struct Numbering<'a> {
    walker: &'a ActionWalker,
    states: Worklist<RestPoint>,
}

impl Numbering<'_> {
    fn number(&mut self, point: RestPoint) -> usize {
        self.states.number(self.walker.state_key(&point.performer), point)
    }

    fn add(&mut self, point: RestPoint, automaton: &mut Automaton) -> Result<(), GaveUp> {
        let (walker, from) = (self.walker, automaton.states.len());
        let next = match point.before {
            Next::Move(span) | Next::Select(span, _) => Some(span),
            Next::End => None,
        };
        let mut state = State { piles: point.performer.piles().to_vec(), next, is_final: false };
        let mut transitions: IndexSet<Transition, RandomState> = IndexSet::default();
        for point in walker.closure(vec![point])? {
            state.is_final |= matches!(point.before, Next::End);
            let Some(turn) = walker.turn(&point)? else { continue };
            for pick in turn.picks()? {
                let Some(target) = walker.after(&turn, pick.as_ref())? else { continue };
                let (action, _) = automaton.alphabet.insert_full(walker.action(&turn, pick.as_ref()));
                transitions.insert(Transition { from, action, to: self.number(target) });
                if automaton.transitions.len() + transitions.len() > MOST_TRANSITIONS {
                    let message = "gave up: the automaton has more than 1,000,000 transitions";
                    return Err(GaveUp::new(message, "try fewer cards or options; `accepts` needs no whole automaton"));
                }
            }
        }
        automaton.states.push(state);
        automaton.transitions.extend(transitions);
        Ok(())
    }
}
