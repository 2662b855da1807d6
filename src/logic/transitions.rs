//! Reading a moment as a transitions: a transducer asks for conditions one by one, until its next monitor_state is settled.

use super::Overgrown;
use crate::check::ConditionId;

/// All that a transducer remembers of the moments so far. It starts at 0.
pub type MonitorState = u32;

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
        answers: &[(ConditionId, bool)],
    ) -> Result<Transition, Overgrown>;
}

impl<Shared: Transducer> Transducer for &std::sync::Mutex<Shared> {
    fn step(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        answers: &[(ConditionId, bool)],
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
    after: Option<(u32, bool)>,
    next: [Option<Cursor>; 2],
}

/// Remembers what a transducer said, so that each step is a table look-up. Each thread has its own.
#[derive(Clone, Debug)]
pub struct TransitionCache<T> {
    pub transducer: T,
    openings: Vec<[Option<Cursor>; 2]>,
    questions: Vec<DecisionNode>,
    /// The answers that led to the newest question, which is nearly always the next to be answered.
    answers: Vec<(ConditionId, bool)>,
    newest: Option<u32>,
}

impl<T: Transducer> TransitionCache<T> {
    pub fn new(transducer: T) -> Self {
        TransitionCache { transducer, openings: Vec::new(), questions: Vec::new(), answers: Vec::new(), newest: None }
    }

    #[inline]
    pub fn open(&mut self, monitor_state: MonitorState, last: bool) -> Result<Cursor, Overgrown> {
        match self.openings.get(monitor_state as usize).and_then(|known| known[usize::from(last)]) {
            Some(cursor) => Ok(cursor),
            None => self.consult(monitor_state, last, None),
        }
    }

    #[inline]
    pub fn answer(&mut self, question: u32, holds: bool) -> Result<Cursor, Overgrown> {
        let asked = &self.questions[question as usize];
        match asked.next[usize::from(holds)] {
            Some(cursor) => Ok(cursor),
            None => self.consult(asked.monitor_state, asked.last, Some((question, holds))),
        }
    }

    /// Reads a whole moment.
    #[inline]
    pub fn read<Error: From<Overgrown>>(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        mut holds: impl FnMut(ConditionId) -> Result<bool, Error>,
    ) -> Result<MonitorState, Error> {
        let mut cursor = self.open(monitor_state, last)?;
        loop {
            match cursor {
                Cursor::Ask { condition, question } => cursor = self.answer(question, holds(condition as usize)?)?,
                Cursor::Settled(monitor_state) => return Ok(monitor_state),
            }
        }
    }

    #[cold]
    fn consult(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        after: Option<(u32, bool)>,
    ) -> Result<Cursor, Overgrown> {
        let answer = |(question, holds): (u32, bool)| (self.questions[question as usize].condition, holds);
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
            Some((question, holds)) => self.questions[question as usize].next[usize::from(holds)] = Some(cursor),
            None => {
                self.openings.resize(self.openings.len().max(monitor_state as usize + 1), [None; 2]);
                self.openings[monitor_state as usize][usize::from(last)] = Some(cursor);
            }
        }
        Ok(cursor)
    }
}
