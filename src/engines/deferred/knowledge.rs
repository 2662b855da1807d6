//! What has been settled about the cards that shuffles hid.

use std::cell::OnceCell;
use std::rc::Rc;

use super::pool::{Mask, Pool};
use super::weave::Weave;
use crate::cards::{Card, Place};

/// A real card, or a stand-in whose place is the number of an `Unknown`.
pub type Cell = Card;

/// The number of the unknown that a cell stands for.
#[inline]
pub fn unknown_of(cell: Cell) -> Option<usize> {
    cell.place().map(|place| place.0)
}

pub fn cell_for(unknown: usize) -> Cell {
    Card::stand_in(Place(unknown))
}

#[derive(Clone, Copy, Debug)]
pub enum Unknown {
    /// One of these cards of a pool. Its cell says which way it faces.
    Slot {
        pool: usize,
        mask: Mask,
    },
    /// Any member of an urn.
    Drawn {
        urn: usize,
    },
    /// A position of a riffle.
    Woven {
        weave: usize,
    },
    Settled(Cell),
}

#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    pub unknowns: Vec<Unknown>,
    pub pools: Vec<Pool>,
    /// Shuffles of cards that were not all real: the members not yet drawn.
    pub urns: Vec<Rc<Vec<Cell>>>,
    pub weaves: Vec<Weave>,
}

/// The shuffle or riffle that an open unknown belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Pool(usize),
    Urn(usize),
    Weave(usize),
}

/// Two cells of one sort can change places without changing any chance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CellSort {
    Real(Card),
    Slot {
        pool: usize,
        mask: Mask,
        turn: u8,
    },
    Drawn {
        urn: usize,
        turn: u8,
    },
    /// Like no other.
    Unique(usize),
}

/// How a stand-in is turned, as a number below 4.
pub fn turn(card: Card) -> u8 {
    u8::from(card.has_facing()) << 1 | u8::from(card.is_up())
}

impl Knowledge {
    /// Follows a cell through all that is settled.
    #[inline]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        while let Some(Unknown::Settled(known)) = unknown_of(cell).map(|unknown| self.unknowns[unknown]) {
            cell = cell.applied_to(known);
        }
        cell
    }

    /// Makes an unknown for each of `members`, which it is one of. It has their facing if they all face alike.
    pub fn add_unknowns(&mut self, unknown: Unknown, members: &[Cell]) -> Vec<Cell> {
        let first = self.unknowns.len();
        self.unknowns.resize(first + members.len(), unknown);
        let facing =
            [false, true].into_iter().find(|&up| members.iter().all(|cell| cell.has_facing() && cell.is_up() == up));
        (first..self.unknowns.len()).map(cell_for).map(|cell| facing.map_or(cell, |up| cell.facing(up))).collect()
    }

    pub fn narrow(&mut self, slot: usize, to: Mask) {
        if let Unknown::Slot { pool, mask } = self.unknowns[slot] {
            let face = self.pools[pool].narrow(mask, to);
            self.unknowns[slot] =
                face.map_or(Unknown::Slot { pool, mask: to }, |face| Unknown::Settled(Card::new(face, false)));
        }
    }

    pub fn draw(&mut self, drawn: usize, member: usize) {
        if let Unknown::Drawn { urn } = self.unknowns[drawn] {
            self.unknowns[drawn] = Unknown::Settled(Rc::make_mut(&mut self.urns[urn]).swap_remove(member));
        }
    }
}

/// Sorts cells. An unknown that is held in two places is like no other.
pub struct Sorter<'a> {
    knowledge: &'a Knowledge,
    /// Every cell that the rest of the play could look at.
    held: &'a [Cell],
    references: OnceCell<Vec<u32>>,
}

impl<'a> Sorter<'a> {
    pub fn new(knowledge: &'a Knowledge, held: &'a [Cell]) -> Sorter<'a> {
        Sorter { knowledge, held, references: OnceCell::new() }
    }

    pub fn is_shared(&self, unknown: usize) -> bool {
        self.references.get_or_init(|| self.count_references())[unknown] > 1
    }

    pub fn sort(&self, cell: Cell) -> CellSort {
        let cell = self.knowledge.resolve(cell);
        let Some(unknown) = unknown_of(cell) else { return CellSort::Real(cell) };
        match self.knowledge.unknowns[unknown] {
            Unknown::Slot { pool, mask } if !self.is_shared(unknown) => CellSort::Slot { pool, mask, turn: turn(cell) },
            Unknown::Drawn { urn } if !self.is_shared(unknown) => CellSort::Drawn { urn, turn: turn(cell) },
            _ => CellSort::Unique(unknown),
        }
    }

    fn count_references(&self) -> Vec<u32> {
        let Knowledge { unknowns, urns, weaves, .. } = self.knowledge;
        let (mut references, mut waiting) = (vec![0; unknowns.len()], self.held.to_vec());
        let (mut seen_urns, mut seen_weaves) = (vec![false; urns.len()], vec![false; weaves.len()]);
        while let Some(cell) = waiting.pop() {
            let Some(unknown) = self.knowledge.resolve(cell).place() else { continue };
            references[unknown] += 1;
            match unknowns[unknown] {
                Unknown::Drawn { urn } if !std::mem::replace(&mut seen_urns[urn], true) => {
                    waiting.extend(urns[urn].iter())
                }
                Unknown::Woven { weave } if !std::mem::replace(&mut seen_weaves[weave], true) => {
                    waiting.extend(weaves[weave].members());
                }
                _ => {}
            }
        }
        references
    }
}
