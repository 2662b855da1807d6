//! The host that an operating system provides.

use std::panic::resume_unwind;
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use sysinfo::MemoryRefreshKind;

use super::{Host, Memory};

/// Enough for the deepest tree that checking allows, in a debug build. Only the part that is used takes memory.
const STACK_BYTES: usize = 64 << 20;
/// Where the system will not say, a size that any machine of today has.
const ASSUMED_MEMORY: u64 = 4 << 30;

pub struct System;

impl Host for System {
    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn memory(&self) -> Option<Memory> {
        static LIMITS: LazyLock<(u64, Option<u64>)> = LazyLock::new(|| {
            (available_memory().filter(|&bytes| bytes > 0).unwrap_or(ASSUMED_MEMORY), address_space())
        });
        let (used, (available, cap)) = (memory_stats::memory_stats()?, *LIMITS);
        Some(Memory {
            used: used.physical_mem as u64,
            available,
            mapped: cap.map(|cap| (used.virtual_mem as u64, cap)),
        })
    }

    fn cores(&self) -> usize {
        thread::available_parallelism().map_or(1, usize::from)
    }

    fn run(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        thread::scope(|scope| {
            let start =
                |number| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || work(number));
            for (number, started) in (0..count).map(start).collect::<Vec<_>>().into_iter().enumerate() {
                match started {
                    Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
                    Err(_) => work(number),
                }
            }
        });
    }
}

fn available_memory() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    // The group's own figure for free memory leaves out the file cache, which it would give back.
    let group = system.cgroup_limits().map(|group| group.total_memory.saturating_sub(group.rss));
    Some(system.available_memory().min(group.unwrap_or(u64::MAX)))
}

#[cfg(unix)]
fn address_space() -> Option<u64> {
    rlimit::Resource::AS.get_soft().ok().filter(|&cap| cap != rlimit::INFINITY)
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}
