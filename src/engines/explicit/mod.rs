//! The explicit engine: every reachable state, packed into a few words and compared whole.
//!
//! `search` goes breadth first through the `store`. The steps of a state come from the `walker`, or those of a whole
//! `batch` from `lanes`. `reachability` searches without edges, and `state_graph` keeps them for the `product`.

mod batch;
mod bitmap;
mod bits;
mod edges;
mod engine;
mod labelling;
mod lanes;
mod layout;
mod model;
mod options;
mod product;
mod reachability;
mod retrace;
mod search;
mod state_graph;
mod store;
mod transcript;
mod walker;
mod worker;

pub use engine::{ExplicitEngine, SharedSearch};
