//! A program made ready for the explicit search.

use super::layout::Layout;
use crate::budget::{Budget, EngineChoice, Halt, Limit, Settings};
use crate::check::Trick;
use crate::ir::{Instruction, Program, Purpose, Watched};
use crate::logic::Overgrown;
use crate::machine::Machine;
use crate::passes::{Pass, Passes, Reduced};

pub struct Model {
    pub program: Program,
    pub layout: Layout,
    /// Stands at a resting place.
    pub start: Machine,
    /// How many classes of faces the search tells apart.
    pub classes: usize,
    pub applied: Passes,
}

/// Why a walk or a search stopped short.
#[derive(Debug)]
pub enum Abort {
    Halt(Halt),
    /// Keys must have at least this many words.
    Widen(usize),
    /// The caller has seen enough.
    Enough,
}

impl Model {
    pub fn new(trick: &Trick, purpose: Purpose, watched: Watched, monitor_bits: usize, budget: &Budget) -> Model {
        let Settings { engine, without, .. } = budget.settings;
        let without = without.with(Pass::FaceClasses, engine == EngineChoice::Explicit);
        let Reduced { program, face_classes, liveness, applied } = Reduced::new(trick, purpose, watched, without);
        let mut start = Machine::new(&program);
        if matches!(program.code[1], Instruction::Meet) {
            start.proceed();
        }
        Model {
            layout: Layout::new(&program, &face_classes, liveness, monitor_bits),
            program,
            start,
            classes: face_classes.kinds(),
            applied,
        }
    }

    pub fn first_key(&self) -> Result<Vec<u64>, Abort> {
        let mut key = vec![0; self.layout.width];
        self.layout.pack(&self.start, 0, &mut key).map_err(Abort::Widen)?;
        Ok(key)
    }

    /// Runs a search, again with wider keys for as long as some state does not fit.
    pub fn with_wide_enough_keys<Found>(
        &mut self,
        mut search: impl FnMut(&Model) -> Result<Found, Abort>,
    ) -> Result<Found, Halt> {
        loop {
            match search(self) {
                Err(Abort::Widen(needed)) => self.layout.width = needed.max(self.layout.width * 5 / 4),
                finished => return finished.map_err(Abort::into_halt),
            }
        }
    }
}

impl Abort {
    /// For work on states that are known to fit.
    pub fn into_halt(self) -> Halt {
        match self {
            Abort::Halt(halt) => halt,
            Abort::Widen(_) | Abort::Enough => Limit::Unconfirmed.into(),
        }
    }
}

impl From<Halt> for Abort {
    fn from(halt: Halt) -> Abort {
        Abort::Halt(halt)
    }
}

impl From<Limit> for Abort {
    fn from(limit: Limit) -> Abort {
        Abort::Halt(limit.into())
    }
}

impl From<Overgrown> for Abort {
    fn from(overgrown: Overgrown) -> Abort {
        Abort::Halt(overgrown.into())
    }
}
