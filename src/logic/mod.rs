//! Formulas as finite automata, built lazily by derivatives.

mod automaton;
mod bdd;
mod monitor;
mod timing;
mod transitions;
mod wording;

pub use automaton::{Atom, Automaton, Overgrown, Pending};
pub use bdd::State;
pub use monitor::Monitor;
pub use timing::watched;
pub use transitions::{Cursor, MonitorState, Observed, Transducer, Transition, TransitionCache};
pub use wording::in_words;
