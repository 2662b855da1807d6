//! Engines.

pub mod deferred;
pub mod explicit;
pub mod statistics;

pub use crate::strategy::{Evidence, Reduction};
