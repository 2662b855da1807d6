//! Writes down just enough of a world to fix the chances of what is read.
//!
//! Unknowns and their sources are numbered as they appear, so worlds that differ only in names get the same key.

use super::knowledge::{Cell, Knowledge, Origin, Unknown, turn, unknown_of};
use super::pool::{Mask, Pool};
use super::world::World;
use crate::ir::Value;

#[derive(Default)]
pub struct KeyWriter {
    bytes: Vec<u8>,
    /// By unknown: its number in this key, from 1.
    numbers: Vec<u32>,
    numbered: u32,
    sources: Vec<Origin>,
    /// The masks of the slots written, less the cards that are gone, each with its pool.
    masks: Vec<(usize, Mask)>,
    census: Vec<(Mask, usize)>,
    bag: Vec<Cell>,
}

impl KeyWriter {
    /// Everything about a renumbered world but its cards.
    pub fn shape(&mut self, world: &World, is_lap: bool) -> &[u8] {
        let machine = &world.machine;
        self.bytes.clear();
        self.number((machine.address as u64) << 1 | u64::from(is_lap));
        self.number(world.stepper.state.into());
        self.number(
            world.stepper.asking.map_or(0, |(moment, question)| (moment as u64 + 1) << 32 | u64::from(question)),
        );
        self.number(machine.offered.len() as u64);
        for value in machine.registers.iter().chain(&machine.offered) {
            match *value {
                Value::Missing => self.bytes.push(0),
                Value::Card(_) => self.bytes.push(1),
                Value::Number(number) => {
                    self.bytes.push(2);
                    self.number((number << 1 ^ number >> 63) as u64);
                }
            }
        }
        machine.piles.iter().for_each(|pile| self.number(pile.size() as u64));
        &self.bytes
    }

    /// The cells at the places of `groups`: the first in order, the others as bags.
    pub fn cells(&mut self, heading: [usize; 2], world: &World, groups: &[Vec<usize>]) -> &[u8] {
        let knowledge = &world.knowledge;
        self.bytes.clear();
        self.sources.clear();
        self.masks.clear();
        self.numbers.clear();
        self.numbers.resize(knowledge.unknowns.len(), 0);
        self.numbered = 0;
        heading.into_iter().for_each(|number| self.number(number as u64));
        groups[0].iter().for_each(|&place| self.cell(world.cells[place], knowledge));
        for bag in &groups[1..] {
            self.bag(bag.iter().map(|&place| world.cells[place]), knowledge);
        }
        let mut written = 0;
        while let Some(&source) = self.sources.get(written) {
            self.source(source, knowledge);
            written += 1;
        }
        // Only now is it known which of a pool's masks are read.
        for number in 0..self.sources.len() {
            if let Origin::Pool(pool) = self.sources[number] {
                self.pool(pool, &knowledge.pools[pool]);
            }
        }
        &self.bytes
    }

    #[inline]
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    #[inline]
    fn cell(&mut self, cell: Cell, knowledge: &Knowledge) {
        let Some(unknown) = unknown_of(cell) else { return self.number((cell.to_number() as u64) << 1) };
        let tagged = |detail: usize, tag: u64| (detail as u64) << 5 | tag << 3 | u64::from(turn(cell)) << 1 | 1;
        if self.numbers[unknown] != 0 {
            return self.number(tagged(self.numbers[unknown] as usize, 0));
        }
        self.numbered += 1;
        self.numbers[unknown] = self.numbered;
        let (source, tag, detail) = match knowledge.unknowns[unknown] {
            Unknown::Slot { pool, mask } => {
                (Origin::Pool(pool), 1, number_in(&mut self.masks, (pool, mask & knowledge.pools[pool].left)))
            }
            Unknown::Drawn { urn } => (Origin::Urn(urn), 2, 0),
            Unknown::Woven { weave } => (Origin::Weave(weave), 3, unknown - knowledge.weaves[weave].top),
            Unknown::Settled(_) => unreachable!("cells are resolved before they are written"),
        };
        let number = number_in(&mut self.sources, source);
        self.number(tagged(number, tag));
        self.number(detail as u64);
    }

    /// Any order would be sound. This one is the same for most bags that differ only in order.
    fn bag(&mut self, cells: impl Iterator<Item = Cell>, knowledge: &Knowledge) {
        let mut bag = std::mem::take(&mut self.bag);
        bag.extend(cells);
        let is_drawn = |unknown: usize| matches!(knowledge.unknowns[unknown], Unknown::Drawn { .. });
        if bag.iter().copied().filter_map(unknown_of).any(is_drawn) {
            knowledge.take_stock(&mut bag);
        }
        bag.sort_unstable_by_key(|&cell| {
            match unknown_of(cell).map(|unknown| (unknown, knowledge.unknowns[unknown])) {
                None => (0, 0, cell.to_number() as Mask, 0),
                Some((unknown, _)) if self.numbers[unknown] != 0 => (4, self.numbers[unknown] as usize, 0, 0),
                Some((_, Unknown::Slot { pool, mask })) => (1, pool, mask & knowledge.pools[pool].left, turn(cell)),
                Some((_, Unknown::Drawn { urn })) => (2, urn, 0, turn(cell)),
                Some((unknown, _)) => (3, unknown, 0, turn(cell)),
            }
        });
        bag.drain(..).for_each(|cell| self.cell(cell, knowledge));
        self.bag = bag;
    }

    fn source(&mut self, source: Origin, knowledge: &Knowledge) {
        match source {
            Origin::Pool(_) => {}
            Origin::Urn(urn) => {
                self.number(knowledge.urns[urn].len() as u64);
                self.bag(knowledge.urns[urn].iter().map(|&member| knowledge.resolve(member)), knowledge);
            }
            Origin::Weave(weave) => {
                let weave = &knowledge.weaves[weave];
                self.bytes.push(weave.is_cut.into());
                weave.sizes().into_iter().for_each(|size| self.number(size as u64));
                weave.members().for_each(|member| self.cell(knowledge.resolve(member), knowledge));
            }
        }
    }

    /// A slot's chances depend only on the slots whose masks lie inside its own, so the others are left out.
    fn pool(&mut self, number: usize, pool: &Pool) {
        self.number(pool.pack.number as u64);
        let (width, bytes, mut read) = (pool.pack.faces.len().div_ceil(8), &mut self.bytes, 0);
        let mut write = |mask: Mask, count: usize| {
            bytes.extend_from_slice(&mask.to_le_bytes()[..width]);
            bytes.push(count as u8);
        };
        for &(_, mask) in self.masks.iter().filter(|(owner, _)| *owner == number) {
            read |= mask;
            write(mask, 0);
        }
        self.census.clear();
        self.census.extend(pool.census.iter().map(|&(mask, count)| (mask & pool.left, count)));
        self.census.sort_unstable();
        for alike in self.census.chunk_by(|one, other| one.0 == other.0).filter(|alike| alike[0].0 & !read == 0) {
            write(alike[0].0, alike.iter().map(|entry| entry.1).sum());
        }
        write(0, 0);
    }
}

/// The place of an item in a short list, to which it is added if it is new.
#[inline]
fn number_in<Item: PartialEq>(list: &mut Vec<Item>, item: Item) -> usize {
    list.iter().rposition(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}
