//! A state of the deferred search.

use std::ops::Range;

use dashu_int::UBig;

use super::knowledge::{Cell, Knowledge};
use crate::cards::{Card, PileId, Place};
use crate::ir::Value;
use crate::machine::{Machine, Stepper};
use crate::passes::{Live, Liveness};

/// The machine holds stand-ins for *places*, and `cells` says what is at each. So moves need know nothing of
/// shuffles, and what a play looks at can be traced back to where it lay.
#[derive(Clone, Debug)]
pub struct World {
    pub machine: Machine,
    pub cells: Vec<Cell>,
    pub knowledge: Knowledge,
    pub stepper: Stepper,
    pub facing_matters: bool,
}

/// New places whose cards came from older ones in some unknown way.
#[derive(Clone, Debug)]
pub struct Mix {
    pub inputs: Vec<Card>,
    pub outputs: Range<usize>,
    /// Whether the order of the inputs makes no difference.
    pub is_unordered: bool,
}

/// What happened between two nodes.
#[derive(Clone, Debug)]
pub struct Effects {
    /// The places that were looked at.
    pub looked: Vec<Place>,
    pub mixes: Vec<Mix>,
    /// The places that each shuffle or riffle filled; none if nothing will look at them.
    pub shuffles: Vec<Option<Range<usize>>>,
    /// How many picks the shuffles and riffles allowed, all told.
    pub orders: UBig,
    /// Whether a card was only made better known, and the machine stands where it stood.
    pub stood_still: bool,
}

impl Default for Effects {
    fn default() -> Effects {
        Effects { looked: Vec::new(), mixes: Vec::new(), shuffles: Vec::new(), orders: UBig::ONE, stood_still: false }
    }
}

/// What a card of the machine is known to be.
#[inline]
pub fn cell_of(card: Card, cells: &[Cell], knowledge: &Knowledge, facing_matters: bool) -> Cell {
    let cell = card.place().map_or(card, |place| knowledge.resolve(card.applied_to(cells[place])));
    if facing_matters { cell } else { cell.facing(false) }
}

impl World {
    /// Becomes a copy of another world, reusing its own buffers.
    pub fn copy(&mut self, other: &World) {
        let (own, known) = (&mut self.knowledge, &other.knowledge);
        own.unknowns.clone_from(&known.unknowns);
        own.pools.clone_from(&known.pools);
        own.urns.clone_from(&known.urns);
        own.weaves.clone_from(&known.weaves);
        self.machine.clone_from(&other.machine);
        self.cells.clone_from(&other.cells);
        self.stepper = other.stepper;
    }

    #[inline]
    pub fn cell(&self, card: Card) -> Cell {
        cell_of(card, &self.cells, &self.knowledge, self.facing_matters)
    }

    /// Gives the top cards of a pile new places, which hold `cells`.
    pub fn replace_top(&mut self, pile: PileId, cells: Vec<Cell>, is_unordered: bool) -> Mix {
        let outputs = self.cells.len()..self.cells.len() + cells.len();
        let cards = self.machine.piles[pile].cards_mut().zip(outputs.clone());
        let inputs = cards.map(|(card, place)| std::mem::replace(card, Card::stand_in(Place(place)))).collect();
        self.cells.extend(cells);
        Mix { inputs, outputs, is_unordered }
    }

    /// Visits each card that the rest of the play could look at, in a fixed order, and blanks all that is dead.
    fn each_live_card(machine: &mut Machine, live: [&Live; 2], mut visit: impl FnMut(&mut Card)) {
        for (register, value) in machine.registers.iter_mut().enumerate() {
            if !live.iter().any(|live| live.has_register(register)) {
                *value = Value::Missing;
            }
        }
        for value in machine.registers.iter_mut().chain(&mut machine.offered) {
            if let Value::Card(card) = value {
                visit(card);
            }
        }
        for (number, pile) in machine.piles.iter_mut().enumerate() {
            match (
                live.iter().any(|live| live.has_size(PileId(number))),
                live.iter().any(|live| live.has_cards(PileId(number))),
            ) {
                (true, true) => pile.cards_mut().for_each(&mut visit),
                (true, false) => pile.cards_mut().for_each(|card| *card = Card::default()),
                (false, _) => pile.clear(),
            }
        }
    }

    /// Every cell that the rest of the play could look at.
    pub fn held(&mut self, live: &Live) -> Vec<Cell> {
        let (World { machine, cells, knowledge, facing_matters, .. }, mut held) = (self, Vec::new());
        World::each_live_card(machine, [live; 2], |card| held.push(cell_of(*card, cells, knowledge, *facing_matters)));
        held
    }

    /// The statement that it is at, also while a condition is being evaluated.
    pub fn statement(&self) -> usize {
        self.stepper.statement(&self.machine)
    }

    /// Numbers the live places from 0, and gives the card that each held before.
    pub fn renumber(&mut self, liveness: &Liveness) -> Vec<Card> {
        let live = [liveness.at(self.machine.address), liveness.at(self.statement())];
        let (before, mut origins) = (self.cells.len(), Vec::with_capacity(self.cells.len() + 2));
        World::each_live_card(&mut self.machine, live, |card| {
            origins.push(std::mem::replace(card, Card::stand_in(Place(origins.len()))));
        });
        self.cells.resize(before + origins.len(), Card::default());
        let (old, new) = self.cells.split_at_mut(before);
        for (cell, &card) in new.iter_mut().zip(&origins) {
            *cell = cell_of(card, old, &self.knowledge, self.facing_matters);
        }
        self.cells.drain(..before);
        origins
    }
}
