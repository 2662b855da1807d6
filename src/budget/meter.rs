//! Watches the clock and the memory of a search.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::{Limit, Progress, Settings};
use crate::host::{Memory, prefer_huge_pages};

/// From this many bits, one multiplication takes longer than a look at the clock.
const LONG_NUMBER: usize = 1 << 14;
/// Measuring memory is a system call, and this keeps it under a hundredth of the time.
const MEASURE_EVERY_MICROS: u64 = 2000;
/// A million digits, which is more than anyone reads and still takes only seconds to print.
const MOST_BITS: usize = 3_321_929;

/// Memory is measured, not added up, so that nothing a search holds can be left out of the count.
pub struct Budget {
    pub settings: Settings,
    states: AtomicU64,
    /// When memory was last measured, in microseconds from the start.
    measured: AtomicU64,
}

impl Budget {
    pub fn new(settings: &Settings) -> Budget {
        let started = settings.started.or_else(|| Some(settings.host.now()));
        Budget { settings: Settings { started, ..settings.clone() }, states: 0.into(), measured: 0.into() }
    }

    /// What is left of this budget, for work that may store at most so many states.
    pub fn capped(&self, states: u64) -> Budget {
        let max_states = Some(self.settings.max_states.map_or(states, |own| own.min(states)));
        Budget::new(&Settings { max_states, ..self.settings.clone() })
    }

    pub fn elapsed(&self) -> Duration {
        self.settings.started.map_or(Duration::ZERO, |started| self.settings.host.now() - started)
    }

    pub fn threads(&self) -> usize {
        self.settings
            .threads
            .unwrap_or_else(|| self.settings.host.cores())
            .min(self.settings.host.most_threads())
            .max(1)
    }

    /// Whether a search that has tried this many options must stop. A search with a cap runs on one thread, so that
    /// the answer is the same on every machine.
    pub fn is_past_cap(&self, options: u64) -> bool {
        self.settings.max_states.is_some_and(|most| options / 16 > most)
    }

    /// Says how many states the current search holds.
    pub fn note_states(&self, states: u64) -> Result<(), Limit> {
        self.states.store(states, Ordering::Relaxed);
        if self.settings.max_states.is_some_and(|most| states > most) { Err(Limit::States) } else { self.check() }
    }

    /// Arithmetic on long numbers is slow enough for each step of it to need a check.
    #[inline]
    pub fn check_number(&self, number: &UBig) -> Result<(), Limit> {
        match number.bit_len() {
            ..LONG_NUMBER => Ok(()),
            LONG_NUMBER..MOST_BITS => self.check(),
            _ => Err(Limit::Digits),
        }
    }

    /// Cheap enough to call every few microseconds.
    pub fn check(&self) -> Result<(), Limit> {
        if self.settings.cancelled.load(Ordering::Relaxed) {
            return Err(Limit::Cancelled);
        }
        let elapsed = self.elapsed();
        if let Some(timeout) = self.settings.timeout.filter(|&timeout| elapsed > timeout) {
            return Err(Limit::Time(timeout));
        }
        let now = elapsed.as_micros() as u64;
        if now < self.measured.load(Ordering::Relaxed) + MEASURE_EVERY_MICROS {
            return Ok(());
        }
        self.measured.store(now, Ordering::Relaxed);
        self.measure(0)
    }

    /// Call it before taking this much memory at once.
    pub fn reserve(&self, bytes: usize) -> Result<(), Limit> {
        if bytes < 1 << 20 { Ok(()) } else { self.measure(bytes as u64) }
    }

    /// Makes room for more items, unless that would pass the limit.
    #[inline]
    pub fn make_room<Item>(&self, items: &mut Vec<Item>, more: usize) -> Result<(), Limit> {
        if items.capacity() - items.len() < more {
            let growth = more.max(items.len() / 4).max(16);
            self.reserve(growth * size_of::<Item>())?;
            items
                .try_reserve_exact(growth)
                .map_err(|_| Limit::Memory(self.settings.host.memory().map_or(0, |memory| memory.used)))?;
            prefer_huge_pages(items);
        }
        Ok(())
    }

    /// A list of copies of one item, unless that would pass the limit.
    pub fn filled<Item: Clone>(&self, item: Item, length: usize) -> Result<Vec<Item>, Limit> {
        let mut items = Vec::new();
        self.lengthen(&mut items, item, length).map(|()| items)
    }

    pub fn lengthen<Item: Clone>(&self, items: &mut Vec<Item>, item: Item, length: usize) -> Result<(), Limit> {
        self.make_room(items, length - items.len()).map(|()| items.resize(length, item))
    }

    fn measure(&self, wanted: u64) -> Result<(), Limit> {
        let Some(Memory { used, available, mapped }) = self.settings.host.memory() else { return Ok(()) };
        if let Some(report) = &self.settings.on_progress {
            report(Progress { states: self.states.load(Ordering::Relaxed), bytes: used });
        }
        let most = self.settings.max_memory.unwrap_or(available / 2).min(available / 8 * 7);
        match mapped {
            _ if used + wanted > most => Err(Limit::Memory(most)),
            // Tables that double need room to do so, and passing a cap on address space aborts the process.
            Some((mapped, cap)) if mapped + wanted + used / 2 > cap / 8 * 7 => Err(Limit::Memory(cap)),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering};
    use std::time::Duration;

    use super::{Budget, Limit, Settings};
    use crate::host::{Host, Memory};

    /// Its clock gains a second each time that it is read, and it has 100 MiB in use of 1 GiB.
    struct Ticking(AtomicU64);

    impl Host for Ticking {
        fn now(&self) -> Duration {
            Duration::from_secs(self.0.fetch_add(1, Ordering::Relaxed))
        }

        fn memory(&self) -> Option<Memory> {
            Some(Memory { used: 100 << 20, available: 1 << 30, mapped: None })
        }

        fn cores(&self) -> usize {
            1
        }

        fn run(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
            (0..count).for_each(work);
        }
    }

    #[test]
    fn a_part_of_a_budget_keeps_its_deadline_and_its_memory() {
        static HOST: Ticking = Ticking(AtomicU64::new(0));
        let timeout = Duration::from_secs(2);
        let whole = Budget::new(&Settings { host: &HOST, timeout: Some(timeout), ..Settings::default() });
        assert_eq!([whole.check(), whole.check()], [Ok(()), Ok(())]);
        let part = whole.capped(10);
        assert_eq!(part.check(), Err(Limit::Time(timeout)));
        assert_eq!([part.reserve(400 << 20), part.reserve(500 << 20)], [Ok(()), Err(Limit::Memory(512 << 20))]);
    }
}
