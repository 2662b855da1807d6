//! The explicit engine: every reachable state, packed into a few words and compared whole.

mod bits;
mod blocks;
mod branching;
mod engine;
mod frontier;
mod layout;
mod model;
mod plan;
mod product;
mod reachability;
mod retrace;
mod search;
mod state_graph;
mod store;
mod tracing;
mod transcript;
mod walker;
mod worker;

pub use engine::{ExplicitEngine, SharedSearch};
