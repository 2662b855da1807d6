//! Reading a moment, one condition at a time, with the transitions remembered.
//!
//! A transducer names the next condition that it needs, until its next state is settled. Its choices form a decision
//! tree for each state, which is built as far as plays lead into it, so that a step is a few table look-ups.

use foldhash::HashMap;

use super::Overgrown;
use crate::check::ConditionId;

/// All that a transducer remembers of the moments so far. It starts at 0.
pub type MonitorState = u32;

/// The value of a condition: 1 if it value, any integer if it is a quantity, and none if it is missing.
pub type Observed = Option<i64>;

#[derive(Clone, Copy, Debug)]
pub enum Transition {
    Ask(ConditionId),
    Settled(MonitorState),
}

pub trait Transducer {
    fn step(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        answers: &[(ConditionId, Observed)],
    ) -> Result<Transition, Overgrown>;
}

impl<Shared: Transducer + ?Sized> Transducer for &std::sync::Mutex<Shared> {
    fn step(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        answers: &[(ConditionId, Observed)],
    ) -> Result<Transition, Overgrown> {
        self.lock().unwrap_or_else(std::sync::PoisonError::into_inner).step(monitor_state, last, answers)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Cursor {
    /// Pass `question` to `TransitionCache::answer`, with the value of the condition.
    Ask {
        condition: u32,
        question: u32,
    },
    Settled(MonitorState),
}

#[derive(Clone, Debug)]
struct DecisionNode {
    monitor_state: MonitorState,
    last: bool,
    condition: ConditionId,
    /// The question before, and its answer.
    after: Option<(u32, Observed)>,
    /// After false and after true.
    next: [Option<Cursor>; 2],
}

/// Remembers what a transducer said, so that each step is a table look-up. Each thread has its own.
#[derive(Clone, Debug)]
pub struct TransitionCache<T> {
    pub transducer: T,
    openings: Vec<[Option<Cursor>; 2]>,
    questions: Vec<DecisionNode>,
    /// The answers that led to the newest question, which is nearly always the next to be answered.
    answers: Vec<(ConditionId, Observed)>,
    newest: Option<u32>,
    /// What follows any other answer.
    others: HashMap<(u32, Observed), Cursor>,
}

impl<T: Transducer> TransitionCache<T> {
    pub fn new(transducer: T) -> Self {
        TransitionCache {
            transducer,
            openings: Vec::new(),
            questions: Vec::new(),
            answers: Vec::new(),
            newest: None,
            others: HashMap::default(),
        }
    }

    #[inline]
    pub fn open(&mut self, monitor_state: MonitorState, last: bool) -> Result<Cursor, Overgrown> {
        match self.openings.get(monitor_state as usize).and_then(|known| known[usize::from(last)]) {
            Some(cursor) => Ok(cursor),
            None => self.consult(monitor_state, last, None),
        }
    }

    #[inline]
    pub fn answer(&mut self, question: u32, value: Observed) -> Result<Cursor, Overgrown> {
        let asked = &self.questions[question as usize];
        let known = match value {
            Some(truth @ (0 | 1)) => asked.next[truth as usize],
            _ => self.others.get(&(question, value)).copied(),
        };
        match known {
            Some(cursor) => Ok(cursor),
            None => self.consult(asked.monitor_state, asked.last, Some((question, value))),
        }
    }

    /// Reads a whole moment.
    #[inline]
    pub fn read<Error: From<Overgrown>>(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        mut value: impl FnMut(ConditionId) -> Result<Observed, Error>,
    ) -> Result<MonitorState, Error> {
        let mut cursor = self.open(monitor_state, last)?;
        loop {
            match cursor {
                Cursor::Ask { condition, question } => cursor = self.answer(question, value(condition as usize)?)?,
                Cursor::Settled(monitor_state) => return Ok(monitor_state),
            }
        }
    }

    #[cold]
    fn consult(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        after: Option<(u32, Observed)>,
    ) -> Result<Cursor, Overgrown> {
        let answer = |(question, value): (u32, Observed)| (self.questions[question as usize].condition, value);
        if self.newest.take().is_some_and(|newest| after.is_some_and(|(question, _)| question == newest)) {
            self.answers.extend(after.map(answer));
        } else {
            let earlier = std::iter::successors(after, |&(question, _)| self.questions[question as usize].after);
            self.answers = earlier.map(answer).collect();
            self.answers.reverse();
        }
        let cursor = match self.transducer.step(monitor_state, last, &self.answers)? {
            Transition::Settled(monitor_state) => Cursor::Settled(monitor_state),
            Transition::Ask(condition) => {
                self.newest = Some(self.questions.len() as u32);
                self.questions.push(DecisionNode { monitor_state, last, condition, after, next: [None; 2] });
                Cursor::Ask { condition: condition as u32, question: self.questions.len() as u32 - 1 }
            }
        };
        match after {
            Some((question, Some(truth @ (0 | 1)))) => {
                self.questions[question as usize].next[truth as usize] = Some(cursor)
            }
            Some(other) => drop(self.others.insert(other, cursor)),
            None => {
                self.openings.resize(self.openings.len().max(monitor_state as usize + 1), [None; 2]);
                self.openings[monitor_state as usize][usize::from(last)] = Some(cursor);
            }
        }
        Ok(cursor)
    }
}
