//! Where a card is and how it faces, as terms.

use super::arithmetic::{Term, Terms};
use crate::cards::PileId;

/// Where the discarded cards are.
pub const OUT: PileId = PileId(usize::MAX);
/// Where cards are in the middle of a move.
pub const LIFTED: PileId = PileId(usize::MAX - 1);

/// The piles that a card may be in: each with when it is, and its position then. For a real card just one holds.
#[derive(Clone, PartialEq)]
pub struct Place<'a>(pub Vec<(PileId, Term<'a>, Term<'a>)>);

/// What befalls a card's facing: it is set face down if `is_set` holds, and then turned if `is_turned` does.
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    pub is_set: Term<'a>,
    pub is_turned: Term<'a>,
}

/// A place, with its pile as a number.
#[derive(Clone, Copy, PartialEq)]
pub struct Spot<'a> {
    pub pile: Term<'a>,
    pub position: Term<'a>,
}

impl<'a> Place<'a> {
    pub fn at(pile: PileId, position: Term<'a>) -> Place<'a> {
        Place(vec![(pile, position.terms().truth(true), position)])
    }

    /// Of cases that exclude one another, and of which one holds.
    pub fn merged(terms: &'a Terms, cases: impl IntoIterator<Item = (PileId, Term<'a>, Term<'a>)>) -> Place<'a> {
        let mut cases: Vec<_> = cases.into_iter().filter(|(_, when, _)| !when.is(0)).collect();
        cases.sort_by_key(|(pile, ..)| *pile);
        let piles = cases.chunk_by(|one, other| one.0 == other.0);
        let merge = |of_pile: &[(PileId, Term<'a>, Term<'a>)]| {
            let when = if of_pile.len() == cases.len() {
                terms.truth(true)
            } else {
                terms.any(of_pile.iter().map(|case| case.1))
            };
            (of_pile[0].0, when, terms.first(of_pile.iter().map(|case| (case.1, case.2))))
        };
        Place(piles.map(merge).collect())
    }

    pub fn either(condition: Term<'a>, one: &Place<'a>, other: &Place<'a>) -> Place<'a> {
        let only = |place: &Place<'a>, condition: Term<'a>| {
            place.0.iter().map(|&(pile, when, position)| (pile, condition & when, position)).collect::<Vec<_>>()
        };
        Place::merged(condition.terms(), [only(one, condition), only(other, !condition)].concat())
    }

    /// When the card is in this pile, and its position then.
    pub fn in_pile(&self, pile: PileId) -> Option<(Term<'a>, Term<'a>)> {
        self.0.iter().find(|case| case.0 == pile).map(|&(_, when, position)| (when, position))
    }

    pub fn spot(&self, terms: &'a Terms) -> Spot<'a> {
        let pile = terms.first(self.0.iter().map(|&(pile, when, _)| (when, terms.number(number_of(pile)))));
        Spot { pile, position: terms.first(self.0.iter().map(|&(_, when, position)| (when, position))) }
    }
}

/// `OUT` is -1.
fn number_of(pile: PileId) -> i64 {
    pile.0 as isize as i64
}

impl<'a> Spot<'a> {
    /// Any position of one of these piles, or of none.
    pub fn unknown(terms: &'a Terms, piles: &[PileId]) -> Spot<'a> {
        let numbers = piles.iter().map(|pile| number_of(*pile));
        let pile = terms.unknown("pile", numbers.clone().min().map(Into::into), numbers.max().map(Into::into));
        Spot { pile, position: terms.unknown("position", Some(1.into()), None) }
    }

    pub fn is_in(self, pile: PileId) -> Term<'a> {
        self.pile.equals(number_of(pile))
    }

    pub fn equals(self, other: Spot<'a>) -> Term<'a> {
        self.pile.equals(other.pile) & self.position.equals(other.position)
    }

    /// Whether there is a card here, in piles of these sizes.
    pub fn is_among(self, sizes: impl IntoIterator<Item = (PileId, Term<'a>)>) -> Term<'a> {
        self.pile.terms().any(sizes.into_iter().map(|(pile, size)| self.is_in(pile) & self.position.within(1, size)))
    }

    pub fn place(self, piles: &[PileId]) -> Place<'a> {
        Place::merged(self.pile.terms(), piles.iter().map(|&pile| (pile, self.is_in(pile), self.position)))
    }
}

impl<'a> Turn<'a> {
    pub fn new(terms: &'a Terms, is_set: bool, is_turned: bool) -> Turn<'a> {
        Turn { is_set: terms.truth(is_set), is_turned: terms.truth(is_turned) }
    }

    /// Whether the card is face up afterwards.
    pub fn apply(self, up: Term<'a>) -> Term<'a> {
        (up & !self.is_set) ^ self.is_turned
    }

    /// This turn and another, which comes after it or before.
    pub fn with(self, other: Turn<'a>, is_after: bool) -> Turn<'a> {
        let (first, second) = if is_after { (self, other) } else { (other, self) };
        Turn { is_set: first.is_set | second.is_set, is_turned: second.apply(first.is_turned) }
    }
}
