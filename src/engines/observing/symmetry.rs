//! Symmetry reduction for a shuffle whose cards the trick treats all alike.
//!
//! Each order then gives the plays of any other with the cards renamed, so one order is searched. Its cards are named
//! by when they are first shown, which makes all the renamings of a view one view.

use dashu_int::UBig;

use super::words::{Chains, FIRST_PLACE, Word};
use crate::cards::{Card, Pick};
use crate::passes::FaceClasses;

/// With no cards, it renames nothing.
#[derive(Default)]
pub struct Shuffled {
    /// As they lie before the shuffle, top first.
    faces: Vec<Word>,
    is_among: Vec<bool>,
}

impl Shuffled {
    /// `known` has every card that the play holds or has shown. None unless the `cards` can be exchanged freely.
    pub fn of(cards: &[Card], known: impl Iterator<Item = Word>, classes: &FaceClasses) -> Option<Shuffled> {
        let faces: Vec<Word> = cards.iter().map(|card| card.face() as Word).collect();
        let mut is_among = vec![false; *faces.iter().max()? as usize + 1];
        let are_distinct = faces.iter().all(|&face| !std::mem::replace(&mut is_among[face as usize], true));
        let kind = |card: &Card| (classes.counterpart(card.face()), card.is_up());
        let are_alike = cards.len() > 1 && cards.iter().all(|card| kind(card) == kind(&cards[0]));
        let shuffled = Shuffled { faces, is_among };
        (are_distinct && are_alike && known.filter(|&face| shuffled.has(face)).count() == cards.len())
            .then_some(shuffled)
    }

    pub fn is_empty(&self) -> bool {
        self.faces.is_empty()
    }

    pub fn has(&self, word: Word) -> bool {
        self.is_among.get(word as usize) == Some(&true)
    }

    /// The word as an observer knows it. `naming` is the chain of the cards met so far, and gains a new one.
    #[inline]
    pub fn renamed(&self, word: Word, naming: &mut u32, namings: &mut Chains) -> Word {
        if !self.has(word) {
            return word;
        }
        let earlier = namings.backwards(*naming).skip_while(|&face| face != word).count().checked_sub(1);
        let place = earlier.unwrap_or_else(|| {
            *naming = namings.with(*naming, word);
            namings.backwards(*naming).count() - 1
        });
        FIRST_PLACE + place as Word
    }

    /// In how many ways the cards from place `shown` up to place `named` can be filled in.
    pub fn fillings(&self, shown: usize, named: usize) -> UBig {
        (shown..named).map(|place| UBig::from(self.faces.len() - place)).product()
    }

    /// All the cards, those of a naming first.
    pub fn completed(&self, mut named: Vec<Word>) -> Vec<Word> {
        let rest: Vec<Word> = self.faces.iter().copied().filter(|face| !named.contains(face)).collect();
        named.extend(rest);
        named
    }

    /// The order of the shuffle that puts each card of `wanted` where the searched order has that of `found`.
    pub fn order(&self, found: &[Word], wanted: &[Word]) -> Pick {
        let place =
            |list: &[Word], face| list.iter().position(|&other| other == face).expect("each list has every card");
        Pick::Order(self.faces.iter().map(|&face| place(&self.faces, wanted[place(found, face)])).collect())
    }
}
