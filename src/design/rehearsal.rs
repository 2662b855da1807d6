//! Runs single plays against what the formulas ask of every play, for searches that try many.

use super::demands::all_of;
use crate::budget::Limit;
use crate::cards::Choice;
use crate::check::{Formula, Trick};
use crate::ir::{Program, Purpose};
use crate::logic::{Monitor, TransitionCache, watched};
use crate::machine::{Machine, Sight, StateKey, Stepper, Stop};
use crate::passes::{FaceClasses, Liveness, Passes, Reduced};

/// A play is followed for so many laps and pauses with no choice between: some 100,000 rounds of a loop.
const MOST_LAPS: usize = 400;

pub struct Rehearsal {
    /// Its cards are the representatives of their classes.
    pub program: Program,
    pub face_classes: FaceClasses,
    liveness: Liveness,
    transitions: TransitionCache<Monitor>,
}

/// A play under way.
#[derive(Clone)]
pub struct Rehearsed {
    pub machine: Machine,
    stepper: Stepper,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halted {
    Choice(Choice),
    /// At a question that the sight left open. The play can go on once it has the answer.
    Unseen,
    /// At a fault, or where a formula has become false.
    Failed,
    /// At the end; or after so long that nothing can be held against the play.
    Passed,
}

impl Rehearsal {
    pub fn new(trick: &Trick, necessities: Vec<Formula>) -> Rehearsal {
        let necessity = all_of(necessities);
        let Reduced { program, face_classes, liveness, .. } =
            Reduced::new(trick, Purpose::Search, watched([&necessity]), Passes::default());
        Rehearsal { program, face_classes, liveness, transitions: TransitionCache::new(Monitor::new([&necessity])) }
    }

    pub fn start(&self) -> Rehearsed {
        Rehearsed { machine: Machine::new(&self.program), stepper: Stepper::default() }
    }

    /// Plays that stand at a choice with one key go on alike.
    pub fn key(&self, play: &Rehearsed) -> (StateKey, Stepper) {
        (StateKey::of(&play.machine, self.liveness.at(play.machine.address), 0), play.stepper)
    }

    pub fn advance(&mut self, play: &mut Rehearsed, sight: &mut impl Sight) -> Result<Halted, Limit> {
        play.machine.reset_measures();
        let mut laps = 0;
        while laps < MOST_LAPS {
            let stop = play
                .stepper
                .run(&mut play.machine, &self.program, &mut self.transitions, sight)
                .map_err(|_| Limit::Automaton)?;
            match stop {
                Stop::Moment | Stop::End if self.transitions.transducer.value(play.stepper.state, 0) == Some(false) => {
                    return Ok(Halted::Failed);
                }
                Stop::Mishap(_) => return Ok(Halted::Failed),
                Stop::End => break,
                Stop::Unseen => return Ok(Halted::Unseen),
                Stop::Choice(choice) => return Ok(Halted::Choice(choice)),
                Stop::Lap | Stop::Pause => laps += 1,
                _ => play.machine.proceed(),
            }
        }
        Ok(Halted::Passed)
    }
}
