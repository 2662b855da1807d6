//! The cards on the table and the variables.

use std::collections::BTreeMap;

use serde_json::json;

use crate::ast::{Face, Trick, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Card {
    pub face: Face,
    pub up: bool,
}

/// A pile's name, and its number if it is in a row.
pub type Pile = (Word, Option<usize>);

pub const HAND: Pile = ("hand", None);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Number(i64),
    Truth(bool),
    Card(Card),
    Option(Word),
    Text(Word),
    Pile(Pile),
    Row(Vec<Pile>),
    Snapshot(Vec<Card>),
    Missing,
}

/// Something that cannot be carried out.
pub struct Mishap;

pub fn require(condition: bool) -> Result<(), Mishap> {
    if condition { Ok(()) } else { Err(Mishap) }
}

pub fn face_down(faces: &[Face]) -> Vec<Card> {
    faces.iter().map(|&face| Card { face, up: false }).collect()
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Table {
    pub piles: BTreeMap<Pile, Vec<Card>>,
    pub variables: BTreeMap<Word, Value>,
    /// What the observer has been shown.
    pub seen: Vec<Option<String>>,
}

impl Table {
    pub fn new(trick: &Trick) -> Self {
        let piles = trick.piles.iter().map(|(name, faces)| ((*name, None), face_down(faces)));
        let rows = trick.rows.iter().flat_map(|&(name, length)| (1..=length).map(move |k| ((name, Some(k)), vec![])));
        Self { piles: piles.chain(rows).collect(), variables: BTreeMap::new(), seen: Vec::new() }
    }

    /// The cards of a pile or a snapshot.
    pub fn cards<'a>(&'a self, value: &'a Value) -> Option<&'a [Card]> {
        match value {
            Value::Pile(pile) => Some(&self.piles[pile]),
            Value::Snapshot(cards) => Some(cards),
            _ => None,
        }
    }

    /// As `say` prints it; none if it is missing.
    pub fn printed(&self, value: &Value) -> Option<String> {
        Some(match value {
            Value::Number(number) => number.to_string(),
            Value::Truth(truth) => truth.to_string(),
            Value::Card(card) => card.face.to_string(),
            Value::Option(word) | Value::Text(word) => (*word).to_owned(),
            _ => self.cards(value)?.iter().map(|card| card.face.to_string()).collect::<Vec<_>>().join(" "),
        })
    }

    /// The `piles` of `trickc run --json`.
    pub fn to_json(&self) -> serde_json::Value {
        let pile = |(&(name, number), cards): (&Pile, &Vec<Card>)| {
            let cards = cards.iter().map(|card| json!({"face": card.face.to_string(), "up": card.up}));
            (number.map_or(name.to_owned(), |number| format!("{name}[{number}]")), cards.collect::<Vec<_>>())
        };
        self.piles.iter().map(pile).collect()
    }
}
