//! A transducer that just writes down what holds at each moment, so that any formula can be read later.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::check::ConditionId;
use crate::ir::Watched;
use crate::logic::{MonitorState, Observed, Overgrown, Transducer, Transition};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Moment {
    before: MonitorState,
    pub last: bool,
    /// The watched conditions that hold, in order.
    holding: Vec<ConditionId>,
    /// At the last moment, those of the quantities.
    values: Box<[Observed]>,
}

impl Moment {
    pub fn holds(&self, condition: ConditionId) -> bool {
        self.holding.binary_search(&condition).is_ok()
    }
}

/// Its state names a run of moments: 0 is the empty run, and each other is an earlier one and one moment more.
pub struct Transcript {
    watched: Watched,
    quantities: Vec<ConditionId>,
    moments: IndexSet<Moment, RandomState>,
}

impl Transcript {
    pub fn new(watched: Watched, quantities: &[ConditionId]) -> Transcript {
        Transcript { watched, quantities: quantities.to_vec(), moments: IndexSet::default() }
    }

    pub fn values(&self, run: MonitorState) -> Box<[Observed]> {
        run.checked_sub(1).map_or_else(Box::default, |latest| self.moments[latest as usize].values.clone())
    }

    /// If a run ends the play: the run before its last moment, and the run of that moment alone.
    pub fn split_end(&mut self, run: MonitorState) -> Option<[MonitorState; 2]> {
        let moment = self.moments.get_index(run.checked_sub(1)? as usize).filter(|moment| moment.last)?.clone();
        Some([moment.before, self.moments.insert_full(Moment { before: 0, ..moment }).0 as MonitorState + 1])
    }

    pub fn moments(&self, monitor_state: MonitorState) -> Vec<&Moment> {
        let latest =
            |monitor_state: MonitorState| monitor_state.checked_sub(1).map(|index| &self.moments[index as usize]);
        let mut moments: Vec<_> =
            std::iter::successors(latest(monitor_state), |moment| latest(moment.before)).collect();
        moments.reverse();
        moments
    }
}

impl Transducer for Transcript {
    fn step(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        answers: &[(ConditionId, Observed)],
    ) -> Result<Transition, Overgrown> {
        if let Some(&condition) = self.watched.at(last).get(answers.len()) {
            return Ok(Transition::Ask(condition));
        }
        let value = |quantity| answers.iter().find(|(asked, _)| asked == quantity).expect("a quantity is watched").1;
        let values = self.quantities.iter().filter(|_| last).map(value).collect();
        let holding = answers.iter().filter(|(_, value)| *value == Some(1)).map(|(condition, _)| *condition).collect();
        Ok(Transition::Settled(
            self.moments.insert_full(Moment { before: monitor_state, last, holding, values }).0 as MonitorState + 1,
        ))
    }
}
