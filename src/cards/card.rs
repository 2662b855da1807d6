//! One card: a face, lying up or down.

use super::Place;

/// An index into a trick's list of faces.
pub type FaceId = usize;

/// A real card, or a *stand-in* for the card at a numbered place.
///
/// It is as wide as an integer, so that a value that may be either is passed in registers.
/// Moves treat both alike. Engines run moves on stand-ins to learn where cards go without looking at them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Card(u64);

const UP: u64 = 1;
/// Set while a stand-in's `UP` bit means "turned over" and not "face up".
const RELATIVE: u64 = 1 << 30;
const STAND_IN: u64 = 1 << 31;

impl Card {
    pub fn new(face: FaceId, up: bool) -> Card {
        Card((face as u64) << 1 | u64::from(up))
    }

    pub fn stand_in(place: Place) -> Card {
        Card((place.0 as u64) << 1 | STAND_IN | RELATIVE)
    }

    /// The face of a real card.
    pub fn face(self) -> FaceId {
        ((self.0 & !(STAND_IN | RELATIVE)) >> 1) as usize
    }

    /// The place that a stand-in stands for.
    pub fn place(self) -> Option<Place> {
        (self.0 & STAND_IN != 0).then_some(Place(self.face()))
    }

    pub fn is_up(self) -> bool {
        self.0 & UP != 0
    }

    /// Whether the facing is this card's own, and not that of a card it stands for.
    pub fn has_facing(self) -> bool {
        self.0 & RELATIVE == 0
    }

    pub fn turned(self) -> Card {
        Card(self.0 ^ UP)
    }

    pub fn facing(self, up: bool) -> Card {
        Card(self.0 & !(UP | RELATIVE) | u64::from(up))
    }

    /// What `original` becomes when it is turned as this stand-in was.
    pub fn applied_to(self, original: Card) -> Card {
        if self.has_facing() { original.facing(self.is_up()) } else { Card(original.0 ^ (self.0 & UP)) }
    }

    /// The card as a register holds it.
    pub fn to_number(self) -> i64 {
        self.0 as i64
    }
}
