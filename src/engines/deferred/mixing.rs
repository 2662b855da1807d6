//! What a shuffle or a riffle leaves in place of the cards.

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;

use super::knowledge::{Cell, Knowledge, Origin, Sorter, Unknown, turn, unknown_of};
use super::pool::{MOST_CARDS, Mask, Pack, Pool};
use super::weave::Weave;
use crate::cards::{Card, FaceId};
use crate::ir::Program;

/// How many ways the slots outside a bag may be filled, for it to be worth settling those first.
const MOST_OUTSIDE: usize = 32;
const MOST_DRAWN_OUTSIDE: usize = 2;

/// One pack for each list of faces, so that equal pools have equal keys.
pub struct Packs {
    known: HashMap<Vec<FaceId>, Rc<Pack>>,
    pub are_uncounted: bool,
}

impl Packs {
    pub fn new(are_uncounted: bool) -> Packs {
        Packs { known: HashMap::default(), are_uncounted }
    }

    fn of(&mut self, mut faces: Vec<FaceId>, program: &Program) -> Rc<Pack> {
        faces.sort_unstable();
        let number = self.known.len();
        let new = |faces: &Vec<FaceId>| Rc::new(Pack::new(number, faces.clone(), self.are_uncounted, program));
        self.known.entry(faces).or_insert_with_key(new).clone()
    }
}

impl Knowledge {
    /// `held` is every cell that the rest of the play could look at, these among them.
    pub fn shuffle(&mut self, mut cells: Vec<Cell>, held: &[Cell], packs: &mut Packs, program: &Program) -> Vec<Cell> {
        let sorter = Sorter::new(self, held);
        while self.forget_one_order(&mut cells, |unknown| sorter.is_shared(unknown)) {}
        let (real, mut mixed): (Vec<Cell>, Vec<Cell>) = cells.into_iter().partition(|cell| cell.place().is_none());
        let mut sorts: Vec<_> = mixed.iter().map(|&cell| sorter.sort(cell)).collect();
        sorts.dedup();
        let mut sort_count = sorts.len();
        for up in [false, true] {
            let cards: Vec<Cell> = real.iter().copied().filter(|card| card.is_up() == up).collect();
            let differ = cards.iter().any(|card| *card != cards[0]);
            let fits = cards.len() <= MOST_CARDS;
            sort_count += usize::from(!cards.is_empty()) + usize::from(differ && !fits);
            if differ && fits {
                let pool = Pool::new(packs.of(cards.iter().map(|card| card.face()).collect(), program));
                mixed.extend(self.add_unknowns(Unknown::Slot { pool: self.pools.len(), mask: pool.left }, &cards));
                self.pools.push(pool);
            } else {
                mixed.extend(cards);
            }
        }
        if sort_count <= 1 {
            return mixed;
        }
        let drawn = self.add_unknowns(Unknown::Drawn { urn: self.urns.len() }, &mixed);
        self.urns.push(Rc::new(mixed));
        drawn
    }

    /// Puts a bag in an order that depends on little but what it holds, with what needs no split first.
    pub fn tidy(&self, cells: &mut [Cell]) {
        cells.sort_unstable_by_key(|cell| match cell.place().map(|unknown| self.unknowns[unknown]) {
            None => (0, 0, *cell),
            Some(Unknown::Slot { mask, .. }) => (mask.count_ones(), mask, *cell),
            Some(_) => (u32::MAX, 0, *cell),
        });
    }

    /// Says what cards a bag holds, where that is known without looking: all of a shuffle is the cards that went in.
    pub fn take_stock(&self, cells: &mut [Cell]) {
        loop {
            let times = self.times_held(cells);
            if !self.forget_one_order(cells, |unknown| times[unknown] > 1) {
                break;
            }
        }
    }

    /// If a bag holds all of a shuffle but for a few cards, one of those, as they are quicker to settle than the bag.
    pub fn stray(&self, cells: &[Cell]) -> Option<usize> {
        let (source, times) = (cells.iter().find_map(|cell| self.source(unknown_of(*cell)?))?, self.times_held(cells));
        let (inside, outside): (Vec<usize>, Vec<usize>) = (0..times.len())
            .filter(|&unknown| self.source(unknown) == Some(source))
            .partition(|&unknown| times[unknown] > 0);
        let are_few = match source {
            Origin::Pool(pool) => {
                let faces = self.pools[pool].pack.faces.chunk_by(|one, other| one == other).count();
                faces.saturating_pow(outside.len() as u32) <= MOST_OUTSIDE
            }
            Origin::Urn(_) => outside.len() <= MOST_DRAWN_OUTSIDE,
            Origin::Weave(_) => false,
        };
        outside.first().copied().filter(|_| are_few && 2 * outside.len() < inside.len())
    }

    fn mask_of(&self, cell: Cell) -> Option<Mask> {
        if let Unknown::Slot { mask, .. } = self.unknowns[cell.place()?] { Some(mask) } else { None }
    }

    /// By unknown.
    fn times_held(&self, cells: &[Cell]) -> Vec<u32> {
        let mut times = vec![0; self.unknowns.len()];
        cells.iter().filter_map(|cell| cell.place()).for_each(|unknown| times[unknown] += 1);
        times
    }

    /// Where an open unknown comes from, if it is known which cards are there.
    fn source(&self, unknown: usize) -> Option<Origin> {
        match self.unknowns[unknown] {
            Unknown::Slot { pool, .. } if !self.pools[pool].pack.is_uncounted => Some(Origin::Pool(pool)),
            Unknown::Drawn { urn } => Some(Origin::Urn(urn)),
            Unknown::Woven { weave } => Some(Origin::Weave(weave)),
            _ => None,
        }
    }

    /// If the cells hold all that is open of an earlier shuffle or riffle, or a known part of a pool, and nothing else
    /// refers to it, its order is about to be lost. Its cards then take the place of its unknowns.
    fn forget_one_order(&self, cells: &mut [Cell], is_shared: impl Fn(usize) -> bool) -> bool {
        let mut by_source: BTreeMap<(Origin, u8), Vec<usize>> = BTreeMap::new();
        for (index, &cell) in cells.iter().enumerate() {
            if let Some(source) =
                unknown_of(cell).filter(|&unknown| !is_shared(unknown)).and_then(|one| self.source(one))
            {
                by_source.entry((source, turn(cell))).or_default().push(index);
            }
        }
        by_source.into_iter().any(|((source, _), indices)| {
            let members: Vec<Cell> = match source {
                Origin::Urn(urn) => self.urns[urn].to_vec(),
                Origin::Weave(weave) => self.weaves[weave].members().collect(),
                Origin::Pool(pool) => {
                    let masks: Vec<Mask> = indices.iter().filter_map(|&index| self.mask_of(cells[index])).collect();
                    let (pool, face_down) = (&self.pools[pool], |face| Card::new(face, false));
                    pool.contents(&masks).map_or(Vec::new(), |cards| pool.pack.faces_of(cards).map(face_down).collect())
                }
            };
            let is_whole = members.len() == indices.len();
            for (index, member) in indices.into_iter().zip(members).filter(|_| is_whole) {
                cells[index] = self.resolve(cells[index].applied_to(member));
            }
            is_whole
        })
    }

    /// How many open riffles lie beneath these cells, one on another.
    pub fn riffle_depth(&self, cells: &[Cell]) -> usize {
        let depth = |cell: &Cell| match self.unknowns[cell.place()?] {
            Unknown::Woven { weave } => Some(self.weaves[weave].depth),
            _ => None,
        };
        cells.iter().filter_map(depth).max().unwrap_or(0)
    }

    /// The cells are the first packet and then the second. With no `cut`, that is a choice too.
    pub fn riffle(&mut self, cells: Vec<Cell>, cut: Option<usize>, held: &[Cell]) -> Vec<Cell> {
        let sorter = Sorter::new(self, held);
        let all_alike = cells.windows(2).all(|pair| sorter.sort(pair[0]) == sorter.sort(pair[1]));
        if all_alike || cut == Some(0) || cut == Some(cells.len()) {
            return cells;
        }
        self.weaves.push(Weave::new(&cells, cut, self.unknowns.len(), self.riffle_depth(&cells) + 1));
        self.add_unknowns(Unknown::Woven { weave: self.weaves.len() - 1 }, &cells)
    }
}
