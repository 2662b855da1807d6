//! Faces, cards, piles, and the one definition of each move.

mod card;
mod choice;
mod face;
mod handling;
mod ids;
mod mishap;
mod moves;
mod pile;

pub use card::{Card, FaceId};
pub use choice::{Choice, MOST_ORDERED, Pick, next_arrangement, nth_order, number_of_order};
pub use face::{Face, Suit};
pub use handling::{Arguments, Plain};
pub use ids::{PileId, Place, VariableId};
pub use mishap::Mishap;
pub use moves::{Count, Move};
pub use pile::Pile;
