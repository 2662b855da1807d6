//! The grammar, the syntax tree and the formatter.
//!
//! Text is scanned into tokens, which are split into lines. The grammar parses each line by itself, and the lines
//! are then nested into blocks.

mod blocks;
mod characters;
mod diagnosis;
mod expectation;
mod expressions;
pub mod format;
mod idioms;
mod line;
mod mistake;
mod moves;
mod quoted;
mod recovery;
mod roles;
mod scanner;
mod statements;
mod token;
pub mod tree;
pub mod vocabulary;

pub use blocks::{is_unfinished, parse};
pub use characters::playing_card;
pub use roles::{is_temporal_letter, split_operators};
pub use token::{Token, TokenKind, on_one_line, plain_spelling, tokens};
pub use tree::File;

/// How deep blocks may nest, and brackets.
pub const DEEPEST_NESTING: usize = 256;
