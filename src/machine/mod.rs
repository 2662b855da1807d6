//! The one machine that runs the bytecode, for the plain interpreter and for every engine.

mod datum;
mod execution;
mod fault;
mod performer;
mod prompt;
mod random;
mod replay;
mod sight;
mod state;

pub use datum::Datum;
pub use fault::{Cause, Fault};
pub use performer::{Event, Performer, Spoken};
pub use prompt::{Options, Prompt, Subject};
pub use random::Dice;
pub use replay::Replay;
pub use sight::{PlainSight, Sight};
pub use state::{Machine, Stop};
