//! Follows each physical card through moves, where faces alone could not tell twins apart.

use crate::cards::{Card, Move, Pick, Pile, Place, Plain};
use crate::check::PileId;

/// Piles of stand-ins, numbered through all the piles in order, each from its top.
pub struct Provenance(Vec<Pile>);

impl Provenance {
    pub fn of(piles: &[Pile]) -> Provenance {
        let mut stand_ins = (0..).map(Place).map(Card::stand_in);
        Provenance(piles.iter().map(|pile| stand_ins.by_ref().take(pile.size()).collect()).collect())
    }

    /// Repeats a move that has just been made on the real cards.
    pub fn follow(&mut self, action: &Move<i64, PileId>, pick: Option<&Pick>) {
        let outcome = action.perform(&Plain, &mut self.0, pick.filter(|_| action.is_choice()));
        debug_assert_eq!(outcome, Ok(None));
    }

    /// For each pile, the number that each of its cards had when the provenance was made.
    pub fn origins(&self) -> Vec<Vec<usize>> {
        self.0.iter().map(|pile| pile.cards().filter_map(Card::place).map(|place| place.0).collect()).collect()
    }
}

/// Origins for a change whose moves were not seen: each card is taken to be the first unclaimed one with its face.
pub fn origins_by_face(before: &[Pile], after: &[Pile]) -> Vec<Vec<usize>> {
    let mut unclaimed: Vec<_> = before.iter().flat_map(Pile::cards).map(|card| Some(card.face())).collect();
    let mut claim = |card: Card| {
        let origin = unclaimed.iter().position(|&face| face == Some(card.face()))?;
        unclaimed[origin] = None;
        Some(origin)
    };
    after.iter().map(|pile| pile.cards().filter_map(&mut claim).collect()).collect()
}
