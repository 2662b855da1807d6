//! Many searches on one budget.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::budget::{Budget, Settings};
use crate::strategy::GaveUp;

/// The most states of a search that runs beside others: a few megabytes, and some tens of milliseconds.
const SMALL: u64 = 100_000;

/// Runs a search for each job: the small ones now, side by side, and each large one alone when it is asked for.
///
/// So a large search neither keeps the small ones waiting nor takes their memory.
pub fn search_each<Job: Sync, Found: Send>(
    budget: &Budget,
    jobs: &[Job],
    search: impl Fn(&Job, &Settings) -> Result<Found, GaveUp> + Sync,
) -> impl Iterator<Item = Result<Found, GaveUp>> {
    let search =
        move |job, settings: &Settings| budget.check().map_err(GaveUp::from).and_then(|()| search(job, settings));
    let (small, next) = (Settings { threads: Some(1), ..budget.capped(SMALL).settings }, AtomicUsize::new(0));
    let share = |_| {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        numbers.map_while(|number| Some((number, search(jobs.get(number)?, &small).ok()))).collect::<Vec<_>>()
    };
    let mut found: Vec<_> = small.host.map(0..budget.threads().min(jobs.len()), share).into_iter().flatten().collect();
    found.sort_by_key(|(number, _)| *number);
    found.into_iter().map(move |(number, found)| found.map_or_else(|| search(&jobs[number], &budget.settings), Ok))
}
