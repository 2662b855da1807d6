//! The key of a live state: the part of a machine's state that can still make a difference.

use super::Machine;
use crate::cards::{Card, PileId};
use crate::ir::Value;
use crate::passes::Live;

/// Machines with one key go on alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StateKey {
    address: usize,
    /// The registers, the sizes of the piles, then the options on offer.
    values: Vec<Value>,
    cards: Vec<Card>,
}

impl StateKey {
    /// The first `kept` piles count whether or not anything reads them.
    pub fn of(machine: &Machine, live: &Live, kept: usize) -> StateKey {
        let mut values: Vec<Value> = live.registers().map(|register| machine.registers[register]).collect();
        let mut cards = Vec::new();
        for (number, pile) in machine.piles.iter().enumerate() {
            if number < kept || live.has_size(PileId(number)) {
                values.push(Value::Number(pile.size() as i64));
            }
            if number < kept || live.has_cards(PileId(number)) {
                cards.extend(pile.cards());
            }
        }
        values.extend(&machine.offered);
        StateKey { address: machine.address, values, cards }
    }

    /// The cards in its piles and its registers.
    pub fn cards(&self) -> impl Iterator<Item = Card> {
        self.cards.iter().copied().chain(self.values.iter().filter_map(|value| value.card()))
    }
}
