//! What a search may spend, and the limits at which it gives up.

mod limit;
mod meter;
mod settings;

pub use limit::{Halt, Limit};
pub use meter::Budget;
pub use settings::{EngineChoice, Progress, Settings};
