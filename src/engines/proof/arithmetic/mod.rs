//! Linear arithmetic on unbounded integers: terms, and a procedure that decides whether one can be true.

mod linear;
mod omega;
mod search;
mod smt;
mod term;
#[cfg(test)]
mod tests;
mod valuation;

pub use search::Solver;
pub use term::{Term, Terms};
pub use valuation::Model;
