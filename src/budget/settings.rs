//! How a search is to be run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::host::Host;
use crate::passes::Passes;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineChoice {
    /// All that suit the question take turns.
    #[default]
    Auto,
    /// Real cards only.
    Explicit,
    Deferred,
    Counting,
}

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub states: u64,
    pub bytes: u64,
}

#[derive(Clone, Default)]
pub struct Settings {
    pub engine: EngineChoice,
    /// The reductions that are turned off.
    pub without: Passes,
    /// By default, one for each core.
    pub threads: Option<usize>,
    /// In bytes, for the whole process. By default, half of what is available.
    pub max_memory: Option<u64>,
    pub timeout: Option<Duration>,
    /// When, by the host's clock, the time began to count. By default, as the search starts.
    pub started: Option<Duration>,
    pub host: &'static dyn Host,
    /// A limit that gives the same outcome on every machine, for work that is only wanted if it is cheap.
    pub max_states: Option<u64>,
    /// Set it, from any thread, to make the search give up.
    pub cancelled: Arc<AtomicBool>,
    /// Called every few milliseconds, from any thread.
    pub on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}
