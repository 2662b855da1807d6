//! One play as the things that a person does: a prelude call is the moves that it is made of.

use std::sync::Arc;

use super::editing::unfolded;
use crate::budget::Settings;
use crate::cards::{Move, Pick, Pile};
use crate::check::{PileId, Trick};
use crate::ir::Purpose;
use crate::machine::{Event, Prompt, Replay, Spoken, Subject};
use crate::strategy::Play;

pub enum Deed {
    /// A choice that moves no card.
    Chosen(Prompt, Pick),
    /// A move as it is written, with the spectator's pick if it has one.
    Moved(Move<i64, PileId>, Option<Pick>),
    Said(Vec<Spoken>),
}

/// Its steps stop at the end, at a fault, and where the replay runs out.
pub struct Performance(Play);

impl Performance {
    pub fn new(trick: &Trick, replay: &Replay, settings: &Settings) -> Performance {
        let mut play = Play::new(Arc::new(unfolded(trick)), Purpose::Narration, settings);
        play.set_script(replay.picks.clone().into());
        Performance(play)
    }

    /// As they are after the last step.
    pub fn piles(&self) -> &[Pile] {
        self.0.performer.piles()
    }
}

impl Iterator for Performance {
    type Item = Deed;

    fn next(&mut self) -> Option<Deed> {
        let mut picked = None;
        loop {
            match self.0.advance().ok()? {
                Event::Choice(prompt) => {
                    let pick = self.0.scripted()?;
                    self.0.choose(pick.clone());
                    if !matches!(prompt.subject, Subject::Move(_)) {
                        return Some(Deed::Chosen(prompt, pick));
                    }
                    picked = Some(pick);
                }
                Event::Moved { action, .. } => return Some(Deed::Moved(action?, picked)),
                Event::Said { patter, .. } => return Some(Deed::Said(patter)),
                Event::End | Event::Fault(_) => return None,
                Event::Moment(_) | Event::Set { .. } | Event::Shown { .. } | Event::Busy(_) => {}
            }
        }
    }
}
