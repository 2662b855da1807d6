//! A value with its type, as a person would be shown it.

use super::{Machine, Spoken};
use crate::cards::Card;
use crate::check::{PileId, Trick, Type};
use crate::ir::{Operand, Phrase, Program, Value};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Missing,
    Integer(i64),
    Truth(bool),
    Card(Card),
    Option(String),
    Text(String),
    /// Top first.
    Cards(Vec<Card>),
}

impl Machine {
    pub fn datum(&self, operand: Operand, kind: Type, trick: &Trick, program: &Program) -> Datum {
        Datum::read(self.value(operand), kind, trick, program, self)
    }

    pub fn spoken(&self, phrases: &[Phrase], trick: &Trick, program: &Program) -> Vec<Spoken> {
        let spoken = |phrase: &Phrase| match phrase {
            Phrase::Words(words) => Spoken::Words(words.clone()),
            Phrase::Value(value, kind) => Spoken::Value(self.datum(*value, *kind, trick, program)),
        };
        phrases.iter().map(spoken).collect()
    }
}

impl Datum {
    pub(super) fn read(value: Value, kind: Type, trick: &Trick, program: &Program, machine: &Machine) -> Datum {
        match (value, kind) {
            (Value::Missing, _) => Datum::Missing,
            (Value::Card(card), _) => Datum::Card(card),
            (Value::Number(number), Type::Integer | Type::Card) => Datum::Integer(number),
            (Value::Number(number), Type::Truth) => Datum::Truth(number != 0),
            (Value::Number(number), Type::Option) => Datum::Option(trick.options[number as usize].clone()),
            (Value::Number(number), Type::Text) => Datum::Text(trick.texts[number as usize].clone()),
            (Value::Number(pile), Type::Pile | Type::Snapshot) => {
                Datum::Cards(machine.cards(program, PileId(pile as usize)).cards().collect())
            }
        }
    }

    pub fn text_if_there(&self, trick: &Trick) -> Option<String> {
        (*self != Datum::Missing).then(|| self.text(trick))
    }

    /// Plain text: `3`, `true`, `10H`, `male`, `AS 2S 3S`.
    pub fn text(&self, trick: &Trick) -> String {
        let face = |card: &Card| trick.faces[card.face()].to_string();
        match self {
            Datum::Missing => "missing".to_owned(),
            Datum::Integer(number) => number.to_string(),
            Datum::Truth(holds) => holds.to_string(),
            Datum::Card(card) => face(card),
            Datum::Option(text) | Datum::Text(text) => text.clone(),
            Datum::Cards(cards) => cards.iter().map(face).collect::<Vec<_>>().join(" "),
        }
    }
}
