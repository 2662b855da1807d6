//! Faults, and their wording.

use crate::cards::{Card, Mishap};
use crate::check::{PileId, Trick};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The statement that cannot be carried out, or the loop that cannot be left.
    pub span: Span,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Mishap(Mishap),
    Endless,
}

impl Fault {
    pub fn message(&self, trick: &Trick) -> String {
        let Cause::Mishap(mishap) = self.cause else {
            return "the trick can never end: whatever is chosen from here on, this loop goes on".to_owned();
        };
        let name =
            |pile: PileId| trick.piles.get(pile.0).map_or("these cards".to_owned(), |pile| format!("`{}`", pile.name));
        let face = |card: Card| &trick.faces[card.face()];
        match mishap {
            Mishap::TooFewCards { pile, wanted, size } => {
                format!("too few cards: this needs {} in {}, which {}", cards(wanted), name(pile), holding(size))
            }
            Mishap::NegativeCount(count) => format!("a count cannot be negative, but this one is {count}"),
            Mishap::NoSuchPosition { pile, position, size } => {
                format!("there is no position {position} among the {} of {}", cards(size as i64), name(pile))
            }
            Mishap::EmptyPile { pile } => format!("there is no card to look at in {}", name(pile)),
            Mishap::NoSuchPile { number, row_size } => {
                format!("there is no pile {number} in this row, whose piles are 1 to {row_size}")
            }
            Mishap::NoGap { pile, size } => format!(
                "there is no gap for `anywhere`: it needs a card above and a card below, but {} {}",
                name(pile),
                holding(size)
            ),
            Mishap::NothingToSelect => "there is nothing to select: no option is left".to_owned(),
            Mishap::NegativeWeight => "a weight cannot be negative".to_owned(),
            Mishap::EmptyDomain => "there is no least or greatest of no values".to_owned(),
            Mishap::BackwardSlice => {
                "these positions run backwards: the first is more than one past the last".to_owned()
            }
            Mishap::NegativePower => "a power cannot be negative".to_owned(),
            Mishap::PileTwice { pile } => format!("{} is named twice in a move that needs different piles", name(pile)),
            Mishap::Unset { variable } => format!("`{}` has not been set on this play", trick.variables[variable].name),
            Mishap::NotInPile { card, pile } => format!("the card {} is not in {}", face(card), name(pile)),
            Mishap::NoRank(card) => format!("the card {} has no rank", face(card)),
            Mishap::NoSuit(card) => format!("the card {} has no suit", face(card)),
            Mishap::NoEnglishName(card) => format!("only playing cards can be spelled, and {} is not one", face(card)),
            Mishap::Overflow => "overflow: the result does not fit in a 64-bit integer".to_owned(),
            Mishap::DivisionByZero => "division by zero".to_owned(),
            Mishap::FalseAssertion => "this assertion is false".to_owned(),
        }
    }
}

fn cards(count: i64) -> String {
    if count == 1 { "1 card".to_owned() } else { format!("{count} cards") }
}

fn holding(size: usize) -> String {
    if size == 0 { "is empty".to_owned() } else { format!("has only {}", cards(size as i64)) }
}
