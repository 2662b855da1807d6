//! What is printed on a card.

use std::fmt;

/// The four suits, in the order of their option numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Suit {
    Clubs,
    Hearts,
    Spades,
    Diamonds,
}

impl Suit {
    pub const ALL: [Suit; 4] = [Suit::Clubs, Suit::Hearts, Suit::Spades, Suit::Diamonds];

    pub fn name(self) -> &'static str {
        ["clubs", "hearts", "spades", "diamonds"][self as usize]
    }

    pub fn letter(self) -> char {
        ['C', 'H', 'S', 'D'][self as usize]
    }

    pub fn sign(self) -> char {
        ['♣', '♥', '♠', '♦'][self as usize]
    }

    /// The other suit of its colour.
    pub fn mate(self) -> Suit {
        Suit::ALL[(self as usize + 2) % 4]
    }

    pub fn is_red(self) -> bool {
        matches!(self, Suit::Hearts | Suit::Diamonds)
    }
}

const RANK_SIGNS: [&str; 13] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
const RANK_NAMES: [&str; 13] =
    ["ace", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "jack", "queen", "king"];

/// A face prints as `AS`, `10H`, `7` or `joker`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Face {
    /// The rank runs from 1, the ace, to 13, the king.
    Playing {
        rank: u8,
        suit: Suit,
    },
    Numbered(i64),
    Named(String),
}

impl Face {
    pub fn rank(&self) -> Option<i64> {
        match self {
            Face::Playing { rank, .. } => Some(i64::from(*rank)),
            Face::Numbered(number) => Some(*number),
            Face::Named(_) => None,
        }
    }

    pub fn suit(&self) -> Option<Suit> {
        match self {
            Face::Playing { suit, .. } => Some(*suit),
            _ => None,
        }
    }

    /// The corner index of a playing card: `A`, `10`, `K`.
    pub fn rank_sign(&self) -> Option<&'static str> {
        self.of_rank(&RANK_SIGNS)
    }

    /// The English name of a playing card's rank.
    pub fn rank_name(&self) -> Option<&'static str> {
        self.of_rank(&RANK_NAMES)
    }

    fn of_rank(&self, words: &[&'static str; 13]) -> Option<&'static str> {
        match self {
            Face::Playing { rank, .. } => Some(words[usize::from(*rank) - 1]),
            _ => None,
        }
    }
}

impl fmt::Display for Face {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Face::Playing { rank, suit } => write!(out, "{}{}", RANK_SIGNS[usize::from(*rank) - 1], suit.letter()),
            Face::Numbered(number) => write!(out, "{number}"),
            Face::Named(name) => out.write_str(name),
        }
    }
}
