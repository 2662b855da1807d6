//! Proofs for every value of the ranged parameters.
//!
//! The trick is run once on terms of linear arithmetic: sizes and positions are terms in the parameters and choices.
//! No pile is ever laid out. A card that is looked at is followed back through the moves to the place where it began.
//! Each way to go wrong becomes an obligation, a truth that must be shown impossible.
//!
//! Invariant: every real play satisfies the facts of a run, for some values of its unknowns. Until the run has a
//! doubt the converse holds too, so a solution of an obligation is a real failure.

mod arithmetic;
mod claims;
mod declarations;
mod doubt;
mod expressions;
mod history;
mod invariants;
mod laws;
mod loops;
mod moves;
mod nonlinear;
mod place;
mod prover;
mod quantifiers;
mod reading;
mod run;
mod statements;
mod stock;
mod value;

pub use arithmetic::{Solver, Terms};
pub use doubt::{Doubt, Reason};
pub use prover::{Attempt, Prover, Values};
pub use run::{Loops, Obligation, Working};
