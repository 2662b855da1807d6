//! On-the-fly reachability: the search that keeps no edges. Each state carries that of the formulas' monitor.
//!
//! Besides faults and plays with a wanted value, a survey must show that every play can end, and count the plays.
//! With a `repeat any` that is met there are infinitely many, and all can end if no state rests inside a `while`.
//! With none, each state passes on the number of plays that reach it. That comes to an end only if there is no cycle.

use std::sync::{Mutex, PoisonError};

use super::model::{Abort, Model};
use super::retrace::retrace;
use super::search::Search;
use super::walker::Arrival;
use super::worker::{Keep, Reached};
use crate::analysis::Plays;
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Pick;
use crate::check::{Formula, Trick};
use crate::engines::Statistics;
use crate::ir::Purpose;
use crate::logic::{Monitor, MonitorState, watched};

/// A monitor with more states multiplies those of the trick by so much that one formula at a time does better.
const MOST_MONITOR_STATES: usize = 256;

/// A play on which a linear formula has this value.
pub type Goal<'a> = (&'a Formula, bool);

pub enum Reachability {
    /// No fault. For each goal, a play that reaches it if there is one; and about how many edges a graph would have.
    Complete {
        plays: Plays,
        witnesses: Vec<Option<Vec<Pick>>>,
        edges: u64,
    },
    Fault(Vec<Pick>),
    /// The search stopped at the goal with this number.
    Reached(usize, Vec<Pick>),
    NeedsEdges,
}

pub fn reach(trick: &Trick, goals: &[Goal], budget: &Budget) -> Result<(Reachability, Statistics), Halt> {
    let formulas = || goals.iter().map(|goal| goal.0);
    let model = Model::new(trick, Purpose::Search, watched(formulas()), true, budget);
    let monitor = Mutex::new(Monitor::new(formulas()));
    let attempt = |keep| {
        let mut search = Search::new(&model, &monitor, keep, budget)?;
        Ok(run(&mut search, &monitor, goals)?.map(|outcome| (outcome, search.statistics())))
    };
    // Most searches find nothing, so distances are kept only once there is a play to show.
    let first =
        attempt(if model.program.open_loops.iter().any(|open| open.at_will) { Keep::Nothing } else { Keep::Counts });
    let found = first.transpose().or_else(|| attempt(Keep::Distances).transpose());
    found.unwrap_or(Err(Limit::Broken.into())).map_err(Abort::into_halt)
}

/// None if there is a play to show, and no distances to find it by.
fn run(search: &mut Search, monitor: &Mutex<Monitor>, goals: &[Goal]) -> Result<Option<Reachability>, Abort> {
    let (monitor, keep) = (|| monitor.lock().unwrap_or_else(PoisonError::into_inner), search.shared.keep);
    // The fewest moves seen to a goal, and the states of the monitor that it ends in.
    let seen = |search: &Search, number: usize| {
        let (monitor, value) = (monitor(), Some(goals[number].1));
        let wanted: Vec<bool> =
            (0..monitor.state_count()).map(|state| monitor.value(state as MonitorState, number) == value).collect();
        let ends = search.findings().flat_map(|found| found.nearest_ends.iter().zip(&wanted));
        (ends.filter(|(_, wanted)| **wanted).map(|(distance, _)| *distance).fold(u64::MAX, u64::min), wanted)
    };
    let nearest = |search: &Search, number| Some(seen(search, number)).filter(|(best, _)| search.is_settled(*best));
    let way_to = |search: &mut Search, (total, wanted): (u64, Vec<bool>)| {
        retrace(search, total, |step| step.arrival == Arrival::End && wanted[step.monitor_state as usize])
    };
    while !search.is_finished() {
        search.advance()?;
        let reopened: u64 = search.findings().map(|found| found.reopened).sum();
        let cannot_go_on = match keep {
            // A cycle would reopen its states for ever, and much reopening costs more than edges do.
            Keep::Counts => reopened > if search.rested_in_while() { 0 } else { search.states() },
            _ => search.rested_in_while(),
        };
        if cannot_go_on || monitor().state_count() > MOST_MONITOR_STATES {
            return Ok(Some(Reachability::NeedsEdges));
        }
        if keep == Keep::Distances {
            search.shared.horizon =
                (0..goals.len()).map(|number| seen(search, number).0).fold(search.nearest_fault(), u64::min);
        }
        let fault = search.settled_fault();
        let goal = (0..goals.len())
            .filter(|_| keep != Keep::Counts)
            .find_map(|number| Some((number, nearest(search, number)?)));
        return Ok(Some(match (fault, goal) {
            (None, None) => continue,
            _ if keep == Keep::Nothing => return Ok(None),
            (Some(total), _) => Reachability::Fault(retrace(search, total, |step| step.arrival == Arrival::Fault)?),
            (None, Some((number, goal))) => Reachability::Reached(number, way_to(search, goal)?),
        }));
    }
    let edges = search.workers.iter().map(|worker| worker.walker.notes.options_tried).sum();
    let plays = match search.findings().map(|found| found.plays).fold(0, u128::saturating_add) {
        count @ ..Reached::MOST_PLAYS if keep == Keep::Counts => Plays::Finite(count.into()),
        _ if search.met_loop_at_will() => Plays::Infinite,
        _ => return Ok(Some(Reachability::NeedsEdges)),
    };
    let witness = |number| nearest(search, number).map(|goal| way_to(search, goal)).transpose();
    Ok(Some(Reachability::Complete {
        plays,
        witnesses: (0..goals.len()).map(witness).collect::<Result<_, _>>()?,
        edges,
    }))
}
