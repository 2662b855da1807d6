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
pub use choice::{Choice, Pick, next_arrangement};
pub use face::{Face, Suit};
pub use handling::Arguments;
pub use ids::{PileId, Place, VariableId};
pub use mishap::Mishap;
pub use moves::{Count, Move};
pub use pile::Pile;
