//! A choice, as it is put to a spectator.

use super::{Datum, Spoken};
use crate::cards::{Choice, Move};
use crate::check::{PileId, VariableId};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Prompt {
    pub span: Span,
    pub choice: Choice,
    pub subject: Subject,
    /// In the author's words; empty if there are none.
    pub question: Vec<Spoken>,
    /// Of each option; none if all picks are equally likely.
    pub weights: Option<Vec<u64>>,
}

#[derive(Clone, Debug)]
pub enum Subject {
    Select {
        variable: VariableId,
        options: Options,
    },
    /// A `repeat any`: option 0 stops, and option 1 goes on.
    AnotherRound,
    /// With `anywhere`, option k cuts k + 1 cards, or leaves k + 1 cards above the block.
    /// With `in any order`, it is the order that `nth_order` gives.
    Move(Move<i64, PileId>),
}

#[derive(Clone, Debug)]
pub enum Options {
    /// Every integer from the first to the second.
    Range(i64, i64),
    Listed(Vec<Datum>),
}

impl Options {
    /// The option with this number, from 0.
    pub fn nth(&self, number: u64) -> Datum {
        match self {
            Options::Range(low, _) => Datum::Integer(low.wrapping_add_unsigned(number)),
            Options::Listed(options) => options[number as usize].clone(),
        }
    }
}
