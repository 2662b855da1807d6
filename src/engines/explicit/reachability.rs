//! On-the-fly reachability: the search that keeps no edges.
//!
//! With no `while` every play can end, and one that reaches a `repeat any` shows that there are infinitely many. What
//! is left to find is a fault or a play with a wanted value, and for that a state need only carry that of the monitor.

use std::sync::{Mutex, PoisonError};

use super::branching::Arrival;
use super::model::{Abort, Model};
use super::retrace::retrace;
use super::search::Search;
use crate::budget::{Budget, Halt};
use crate::cards::Pick;
use crate::check::{Formula, Trick};
use crate::engines::Statistics;
use crate::ir::Purpose;
use crate::logic::{Monitor, MonitorState, watched};

const MONITOR_BITS: usize = 8;

/// A play on which a linear formula has this value.
pub type Goal<'a> = (&'a Formula, bool);

pub enum Reachability {
    /// No fault, and no goal can be reached.
    Complete {
        met_loop_at_will: bool,
    },
    Fault(Vec<Pick>),
    /// The search stopped at the goal with this number.
    Reached(usize, Vec<Pick>),
    /// The formulas together have more monitor_states than a key has room for.
    MonitorTooLarge,
}

/// The trick must have no `while`.
pub fn reach(trick: &Trick, goals: &[Goal], budget: &Budget) -> Result<(Reachability, Statistics), Halt> {
    let formulas = || goals.iter().map(|goal| goal.0);
    Model::new(trick, Purpose::Search, watched(formulas()), MONITOR_BITS, budget).with_wide_enough_keys(|model| {
        let monitor = Mutex::new(Monitor::new(formulas()));
        let mut search = Search::new(model, &monitor, false, budget)?;
        let outcome = run(&mut search, &monitor, goals)?;
        Ok((outcome, search.statistics()))
    })
}

fn run(search: &mut Search<&Mutex<Monitor>>, monitor: &Mutex<Monitor>, goals: &[Goal]) -> Result<Reachability, Abort> {
    let monitor = || monitor.lock().unwrap_or_else(PoisonError::into_inner);
    while let Some(distance) = search.next_distance() {
        search.advance(distance)?;
        let monitor_states = monitor().state_count();
        if monitor_states > 1 << MONITOR_BITS {
            return Ok(Reachability::MonitorTooLarge);
        }
        if let Some(total) = search.settled_fault() {
            return Ok(Reachability::Fault(retrace(search, total, |step| step.arrival == Arrival::Fault)?));
        }
        for (number, &(_, value)) in goals.iter().enumerate() {
            let wanted: Vec<bool> = (0..monitor_states)
                .map(|monitor_state| monitor().value(monitor_state as MonitorState, number) == Some(value))
                .collect();
            let ends = search.workers.iter().flat_map(|worker| worker.nearest_ends.iter().zip(&wanted));
            if let Some(total) = search.settled(ends.filter(|(_, wanted)| **wanted).map(|(distance, _)| *distance)) {
                let picks =
                    retrace(search, total, |step| step.arrival == Arrival::End && wanted[step.monitor_state as usize])?;
                return Ok(Reachability::Reached(number, picks));
            }
        }
    }
    Ok(Reachability::Complete { met_loop_at_will: search.met_loop_at_will() })
}
