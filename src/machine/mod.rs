//! The one machine that runs the bytecode, for the plain interpreter and for every engine.

mod cycle;
mod datum;
mod execution;
mod fault;
mod key;
mod performer;
mod prompt;
mod quickened;
mod random;
mod replay;
mod sight;
mod state;
mod stepper;

pub use cycle::CycleFinder;
pub use datum::Datum;
pub use fault::{Cause, Fault};
pub use key::StateKey;
pub use performer::{Event, Performer, Spoken};
pub use prompt::{Options, Prompt, Subject};
pub use quickened::Quickened;
pub use random::Dice;
pub use replay::Replay;
pub use sight::{PlainSight, Sight};
pub use state::{Machine, Stop};
pub use stepper::Stepper;
