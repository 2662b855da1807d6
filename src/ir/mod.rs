//! The bytecode, and the lowering of a checked trick to it.

mod hints;
mod instruction;
pub mod lower;
mod probe;
mod program;

pub use hints::{Definition, Hints, Order, UnorderedLoop};
pub use instruction::{
    Address, Among, Instruction, Looping, Operand, Phrase, PileOperand, Position, Register, Report, Value,
};
pub use probe::{Coverage, Probe};
pub use program::{FIRST_LIST, OpenLoop, Program, Purpose, TallyLoop, Watched, feature_of};
