//! The host that an operating system provides.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::path::Path;
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use sysinfo::MemoryRefreshKind;

use super::{Host, Memory, cgroup};

/// Enough for the deepest tree that checking allows, in a debug build. Only the part that is used takes memory.
const STACK_BYTES: usize = 64 << 20;
/// The address space that a thread takes: its stack, and the arena that glibc reserves for its allocations.
const THREAD_BYTES: u64 = STACK_BYTES as u64 + (64 << 20);
/// Where the system will not say, a size that any machine of today has.
const ASSUMED_MEMORY: u64 = 4 << 30;

/// The caps that `ulimit -v` and `ulimit -d` set.
static CAPS: LazyLock<[Option<u64>; 2]> = LazyLock::new(caps);

thread_local! {
    static HAS_DEEP_STACK: Cell<bool> = const { Cell::new(false) };
}

pub struct System;

impl Host for System {
    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn memory(&self) -> Option<Memory> {
        static AVAILABLE: LazyLock<u64> =
            LazyLock::new(|| available_memory().filter(|&bytes| bytes > 0).unwrap_or(ASSUMED_MEMORY));
        let (used, [on_everything, on_data]) = (memory_stats::memory_stats()?, *CAPS);
        let capped = [
            on_everything.map(|cap| (used.virtual_mem as u64, cap)),
            on_data.and_then(|cap| Some((data_bytes()?, cap))),
        ];
        let mapped = capped.into_iter().flatten().min_by_key(|(mapped, cap)| cap.saturating_sub(*mapped));
        Some(Memory { used: used.physical_mem as u64, available: *AVAILABLE, mapped })
    }

    fn cores(&self) -> usize {
        thread::available_parallelism().map_or(1, usize::from)
    }

    /// Threads may take an eighth of a cap, so that their number leaves a search much the same room.
    fn most_threads(&self) -> usize {
        CAPS.iter().flatten().min().map_or(usize::MAX, |cap| (cap / 8 / THREAD_BYTES) as usize)
    }

    fn run(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        if count == 1 && HAS_DEEP_STACK.get() {
            return work(0);
        }
        thread::scope(|scope| {
            let start = |number| {
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                    HAS_DEEP_STACK.set(true);
                    work(number);
                })
            };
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
    Some(system.available_memory().min(cgroup::room(Path::new("/")).unwrap_or(u64::MAX)))
}

/// What Linux counts against `ulimit -d`: every private mapping that can be written. Elsewhere the heap is exempt.
fn data_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmData:")?.strip_suffix("kB"))?;
    Some(kibibytes.trim().parse::<u64>().ok()? << 10)
}

#[cfg(unix)]
fn caps() -> [Option<u64>; 2] {
    use rlimit::{INFINITY, Resource};
    [Resource::AS, Resource::DATA].map(|resource| resource.get_soft().ok().filter(|&cap| cap != INFINITY))
}

#[cfg(not(unix))]
fn caps() -> [Option<u64>; 2] {
    [None; 2]
}
