//! Looking at cards that may not be settled.

use super::knowledge::{Cell, Knowledge, Unknown, unknown_of};
use super::pool::{Mask, Pack};
use super::world::{World, cell_of};
use crate::cards::{Card, FaceId, Place};
use crate::check::Feature;
use crate::ir::{Coverage, Program};
use crate::machine::{Machine, PlainSight, Sight};

/// What the machine needs to know about an unknown before it can go on.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    /// Which member of its urn or riffle it is.
    Identity,
    Feature(Feature),
    HasFace(FaceId),
    /// Which face it has, to compare it with a slot that is no better known.
    Face,
}

pub struct DeferredSight<'a> {
    cells: &'a [Cell],
    knowledge: &'a Knowledge,
    facing_matters: bool,
    looked: &'a mut Vec<Place>,
    coverage: &'a mut Coverage,
    /// A slot to be seen as if its mask were smaller.
    pub supposed: Option<(usize, Mask)>,
    /// Set when the machine stops for want of knowledge.
    pub wanted: Option<(usize, Wanted)>,
}

enum Seen<'a> {
    Face(FaceId),
    Slot { pool: usize, pack: &'a Pack, mask: Mask },
    Veiled,
}

impl<'a> DeferredSight<'a> {
    /// The sight of a world, for running some other machine in it.
    pub fn of(world: &'a World, looked: &'a mut Vec<Place>, coverage: &'a mut Coverage) -> Self {
        let World { cells, knowledge, facing_matters, .. } = world;
        DeferredSight {
            cells,
            knowledge,
            facing_matters: *facing_matters,
            looked,
            coverage,
            supposed: None,
            wanted: None,
        }
    }

    /// The sight of a world, and its own machine.
    pub fn split(
        world: &'a mut World,
        looked: &'a mut Vec<Place>,
        coverage: &'a mut Coverage,
    ) -> (Self, &'a mut Machine) {
        let World { cells, knowledge, facing_matters, machine, .. } = world;
        let facing_matters = *facing_matters;
        (DeferredSight { cells, knowledge, facing_matters, looked, coverage, supposed: None, wanted: None }, machine)
    }

    fn look(&mut self, card: Card) -> Cell {
        self.looked.extend(card.place());
        cell_of(card, self.cells, self.knowledge, self.facing_matters)
    }

    fn see(&self, cell: Cell) -> Seen<'a> {
        let Some(unknown) = unknown_of(cell) else { return Seen::Face(cell.face()) };
        let Unknown::Slot { pool, mask } = self.knowledge.unknowns[unknown] else { return Seen::Veiled };
        let mask = self.supposed.filter(|supposed| supposed.0 == unknown).map_or(mask, |supposed| supposed.1);
        let pack = &*self.knowledge.pools[pool].pack;
        pack.only_face(mask).map_or(Seen::Slot { pool, pack, mask }, Seen::Face)
    }

    fn ask<Answer>(&mut self, cell: Cell, question: Wanted) -> Option<Answer> {
        self.wanted = unknown_of(cell).map(|unknown| (unknown, question));
        None
    }

    fn has_face(&mut self, cell: Cell, pack: &Pack, mask: Mask, face: FaceId) -> Option<bool> {
        if pack.with_face(face) & mask == 0 { Some(false) } else { self.ask(cell, Wanted::HasFace(face)) }
    }
}

impl Sight for DeferredSight<'_> {
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        if feature == Feature::FaceUp {
            let cell = if card.has_facing() { card } else { self.look(card) };
            return if cell.has_facing() {
                PlainSight(None).feature(program, cell, feature)
            } else {
                self.ask(cell, Wanted::Identity)
            };
        }
        let cell = self.look(card);
        match self.see(cell) {
            Seen::Face(face) => Some(program.feature(face, feature)),
            Seen::Veiled => self.ask(cell, Wanted::Identity),
            Seen::Slot { pack, mask, .. } => match pack.classes(feature).iter().find(|(_, class)| mask & !class == 0) {
                Some(&(value, _)) => Some(value),
                None => self.ask(cell, Wanted::Feature(feature)),
            },
        }
    }

    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        let (left, right) = (self.look(left), self.look(right));
        if left.place().is_some() && left.place() == right.place() {
            return Some(true);
        }
        match (self.see(left), self.see(right)) {
            (Seen::Veiled, _) => self.ask(left, Wanted::Identity),
            (_, Seen::Veiled) => self.ask(right, Wanted::Identity),
            (Seen::Face(left), Seen::Face(right)) => Some(left == right),
            (Seen::Slot { pack, mask, .. }, Seen::Face(face)) => self.has_face(left, pack, mask, face),
            (Seen::Face(face), Seen::Slot { pack, mask, .. }) => self.has_face(right, pack, mask, face),
            (Seen::Slot { pool, pack, mask }, Seen::Slot { pool: other_pool, pack: other_pack, mask: other_mask }) => {
                let may_match = if pool == other_pool {
                    mask & other_mask & pack.repeated != 0
                } else {
                    pack.faces_of(mask).any(|face| other_pack.with_face(face) & other_mask != 0)
                };
                let narrower = if mask.count_ones() < other_mask.count_ones() { left } else { right };
                if may_match { self.ask(narrower, Wanted::Face) } else { Some(false) }
            }
        }
    }

    fn mark(&mut self, probe: usize, met: bool) {
        self.coverage.mark(probe, met);
    }
}
