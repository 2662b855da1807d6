//! Whole decks in orders that have names.

use crate::cards::{Face, Suit};
use crate::syntax::playing_card;

pub const NAMES: [&str; 4] = ["si_stebbins", "eight_kings", "mnemonica", "aronson"];

/// Juan Tamariz's stack.
const MNEMONICA: &str = "4C 2H 7D 3C 4H 6D AS 5H 9S 2S QH 3D QC 8H 6S 5S 9H KC 2D JH 3S 8S 6H 10C 5D KD \
                         2C 3H 8D 5C KS JD 8C 10S KH JC 7S 10H AD 4S 7H 4D AC 9C JS QD 7C QS 10D 6C AH 9D";

/// Simon Aronson's stack.
const ARONSON: &str = "JS KC 5C 2H 9S AS 3H 6C 8D AC 10S 5H 2D KD 7D 8C 3S AD 7S 5S QD AH 8S 3D 7H QH \
                       5D 7C 4H KH 4D 10D JC JH 10C JD 4S 10H 6H 3C 2S 9H KS 6S 4C 8H 9C QS 6D QC 2C 9D";

/// New-deck order.
pub fn standard() -> Vec<Face> {
    let up = |suit| (1..=13).map(move |rank| Face::Playing { rank, suit });
    up(Suit::Hearts).chain(up(Suit::Clubs)).chain(up(Suit::Diamonds).rev()).chain(up(Suit::Spades).rev()).collect()
}

pub fn named(name: &str) -> Option<Vec<Face>> {
    match name {
        "si_stebbins" => Some(cycle([1, 4, 7, 10, 13, 3, 6, 9, 12, 2, 5, 8, 11])),
        "eight_kings" => Some(cycle([8, 13, 3, 10, 2, 7, 9, 5, 12, 4, 1, 6, 11])),
        "mnemonica" => MNEMONICA.split(' ').map(playing_card).collect(),
        "aronson" => ARONSON.split(' ').map(playing_card).collect(),
        _ => None,
    }
}

/// The ranks go round four times, while the suits go round in the order clubs, hearts, spades, diamonds.
fn cycle(ranks: [u8; 13]) -> Vec<Face> {
    (0..52).map(|index| Face::Playing { rank: ranks[index % 13], suit: Suit::ALL[index % 4] }).collect()
}
