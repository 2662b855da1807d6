//! Runs the machine together with a formula's monitor, in a way that can stop in the middle of a condition.

use super::{Machine, Sight, Stop};
use crate::ir::{Address, Instruction, Program};
use crate::logic::{Cursor, MonitorState, Overgrown, Transducer, TransitionCache};

/// The monitor's part of the state of a play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stepper {
    pub state: MonitorState,
    /// While a condition is being evaluated: the address of the moment, and the question to answer.
    pub asking: Option<(Address, u32)>,
}

impl Stepper {
    /// The statement that the play is at, also while a condition is being evaluated.
    pub fn statement(self, machine: &Machine) -> Address {
        self.asking.map_or(machine.address, |(moment, _)| moment)
    }

    /// As `Machine::run`, but it reads each moment before it stops there, and never stops at an answer.
    #[inline]
    pub fn run<T: Transducer>(
        &mut self,
        machine: &mut Machine,
        program: &Program,
        transitions: &mut TransitionCache<T>,
        sight: &mut impl Sight,
    ) -> Result<Stop, Overgrown> {
        loop {
            let cursor = match (machine.run(program, sight), self.asking) {
                (stop @ (Stop::Moment | Stop::End), _) => transitions.open(self.state, stop == Stop::End)?,
                (Stop::Answer(value), Some((moment, question))) => {
                    (machine.address, self.asking) = (moment, None);
                    transitions.answer(question, value.number())?
                }
                (stop, _) => return Ok(stop),
            };
            match cursor {
                Cursor::Ask { condition, question } => {
                    self.asking = Some((machine.address, question));
                    (machine.address, machine.effort) = (program.entry(condition as usize), 0);
                }
                Cursor::Settled(state) => {
                    self.state = state;
                    return Ok(if let Instruction::End = program.code[machine.address] {
                        Stop::End
                    } else {
                        Stop::Moment
                    });
                }
            }
        }
    }
}
