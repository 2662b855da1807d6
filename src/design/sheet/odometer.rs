//! Goes through the plays of a trick in order, the last choice changing fastest.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::cards::Pick;
use crate::check::Trick;
use crate::ir::Purpose;
use crate::machine::{Event, Performer, Prompt};
use crate::strategy::{GaveUp, Play, PlayError};

/// Each play is performed from the start, so only one is ever held.
pub struct Odometer {
    pub play: Play,
    /// The choices of the play just performed.
    pub choices: Vec<(Prompt, Pick)>,
    fresh: Performer,
    most_choices: usize,
    has_started: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PlayEnd {
    Ended,
    /// The play would make more choices than are allowed.
    TooLong,
}

impl Odometer {
    /// The trick must have no fault.
    pub fn new(trick: Arc<Trick>, most_choices: usize, budget: &Budget) -> Odometer {
        let fresh = Performer::new(trick, Purpose::Patter);
        let play = Play::of(fresh.clone(), &budget.settings);
        Odometer { play, choices: Vec::new(), fresh, most_choices, has_started: false }
    }

    /// Performs the next play; none after the last.
    pub fn turn(&mut self) -> Result<Option<PlayEnd>, GaveUp> {
        while self.choices.pop_if(|(prompt, pick)| !prompt.choice.advance(pick)).is_some() {}
        if std::mem::replace(&mut self.has_started, true) && self.choices.is_empty() {
            return Ok(None);
        }
        self.play.restart(&self.fresh);
        self.play.set_script(self.choices.iter().map(|(_, pick)| pick.clone()).collect::<Vec<_>>().into());
        loop {
            match self.play.advance() {
                Ok(Event::Choice(prompt)) => match self.play.scripted() {
                    Some(pick) => self.play.choose(pick),
                    None if self.choices.len() == self.most_choices => return Ok(Some(PlayEnd::TooLong)),
                    None => {
                        let pick = prompt.choice.first();
                        self.play.choose(pick.clone());
                        self.choices.push((prompt, pick));
                    }
                },
                Ok(Event::End) => return Ok(Some(PlayEnd::Ended)),
                Ok(Event::Fault(_)) | Err(PlayError::Misfit(_)) => return Err(Limit::Unconfirmed.into()),
                Err(PlayError::GaveUp(gave_up)) => return Err(gave_up),
                Ok(_) => {}
            }
        }
    }

    /// Performs the next play that is not too long; false if there is none.
    pub fn next_play(&mut self) -> Result<bool, GaveUp> {
        loop {
            match self.turn()? {
                Some(PlayEnd::TooLong) => {}
                reading => return Ok(reading.is_some()),
            }
        }
    }
}
