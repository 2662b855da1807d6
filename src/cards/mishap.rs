//! Why a statement cannot be carried out.

use super::{Card, PileId, VariableId};

/// In a statement a mishap is a fault; in a formula it gives a missing value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    TooFewCards { pile: PileId, wanted: i64, size: usize },
    NegativeCount(i64),
    NoSuchPosition { pile: PileId, position: i64, size: usize },
    EmptyPile { pile: PileId },
    NoSuchPile { number: i64, row_size: usize },
    NoGap { pile: PileId, size: usize },
    NothingToSelect,
    NegativeWeight,
    EmptyDomain,
    BackwardSlice,
    NegativePower,
    PileTwice { pile: PileId },
    Unset { variable: VariableId },
    NotInPile { card: Card, pile: PileId },
    NoRank(Card),
    NoSuit(Card),
    NoEnglishName(Card),
    Overflow,
    DivisionByZero,
    FalseAssertion,
}
