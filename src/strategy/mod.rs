//! The searches, and the verdicts and exact chances that come of them.

mod checker;
mod outcome;
mod play;
mod sampling;
mod vacuity;
mod verify;

pub use outcome::{Evidence, Failures, Finding, GaveUp, Outcome, Reduction, Verdict, Verdicts};
pub use play::{Play, PlayError};
pub use sampling::{Estimate, Sampled, sample};
pub use verify::{chance_of_success, passes, verify};
