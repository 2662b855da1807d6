//! Terminal text, JSON and the HTML page.
//!
//! Terminal text always carries its styles; whoever prints it strips them where they are not wanted.

pub mod answer;
pub mod cards;
pub mod design;
mod diagnostic;
pub mod json;
mod landing;
mod narrator;
pub mod numbers;
pub mod observers;
pub mod page;
pub mod proof;
pub mod reasons;
mod replay;
pub mod sampling;
pub mod sentences;
mod story;
pub mod style;
mod table;
pub mod trace;
pub mod verdicts;
pub mod words;

pub use diagnostic::{complaint, diagnostic, diagnostics, fault, gave_up, warning};
pub use narrator::{Manner, Narrator};
pub use replay::{followed_cards, formulas_on_play, replay_command};
pub use table::drawn;
