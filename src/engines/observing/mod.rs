//! What an observer can tell from what they are shown.
//!
//! One search on real cards makes a graph of all plays, whose edges carry what is shown along them (`shown`). The
//! views themselves are not in its states, so it is finite even where they are not. Two walks over it answer every
//! question: the subset construction (`beliefs`), and the product with the views (`views`).

mod beliefs;
mod shown;
mod symmetry;
mod views;
mod words;

pub use beliefs::{Belief, Thread};
pub use shown::{Manner, ShownGraph};
pub use views::{Guess, View};
pub use words::{Aside, Chains, END_OF_VALUE, FIRST_PLACE, Piece, Printed, Word};
