//! Exports to other checkers: Promela for SPIN, and the PRISM language for Storm.
//!
//! A checked trick is translated into a flowchart over bounded integers, from which either model is printed. None of
//! this goes through our bytecode or our moves, so a peer's agreement is a second opinion.

mod builder;
mod commands;
mod domains;
mod expressions;
mod flowchart;
mod moves;
mod preface;
mod prism;
mod promela;
mod statements;
mod table;
mod term;
mod translation;
mod watch;

use std::fmt;

pub use prism::prism;
pub use promela::promela;

pub struct Model {
    pub text: String,
    /// What was left out or assumed. The text says the same in a comment.
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub enum Refusal {
    /// The most that a model may have, and of what.
    TooLarge(usize, &'static str),
    /// A form of the language, and its line.
    Untranslated(&'static str, usize),
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::TooLarge(most, things) => {
                write!(out, "this trick is too large to export: its model would have more than {most} {things}")
            }
            Refusal::Untranslated(form, line) => write!(out, "`{form}`, on line {line}, cannot be exported"),
        }
    }
}
