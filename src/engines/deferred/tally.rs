//! A loop that tallies a pile cares how many of its cards give each answer, and not which.
//!
//! So one split says how many there are. The loop reads those first, and the pile keeps them in an urn, in no order.

use std::rc::Rc;

use super::branch::{Arm, Listed};
use super::knowledge::{Unknown, cell_for, turn, unknown_of};
use super::pool::{Mask, Pool};
use super::world::World;
use crate::cards::{Card, Place};
use crate::ir::Program;

#[derive(Clone, Debug)]
pub struct Tally {
    /// The card that the loop is at, and those still to come of which just as much is known.
    places: Rc<[Place]>,
    /// Their mask, in two parts.
    parts: [Mask; 2],
    /// How many of them are in the first part.
    count: usize,
}

impl Tally {
    /// The places to split together, if the machine is asking a feature in a tally and other cards are like that one.
    pub fn places(world: &World, program: &Program) -> Option<Vec<Place>> {
        let machine = &world.machine;
        let tally = program.tallies.iter().find(|tally| tally.code.contains(&machine.address))?;
        let standing = |place: Place| match world.knowledge.unknowns[world.cells[place].place()?] {
            Unknown::Slot { pool, mask } => Some((pool, mask, turn(world.cells[place]))),
            _ => None,
        };
        let mut places = vec![machine.registers[tally.card].card()?.place()?];
        for place in machine.piles[tally.pile].cards().filter_map(Card::place) {
            let is_new = || places.iter().all(|&other| world.cells[other] != world.cells[place]);
            if standing(place) == standing(places[0]) && is_new() {
                places.push(place);
            }
        }
        (places.len() > 1).then_some(places)
    }

    /// One branch for each number of the places, whose slots have this mask, that can be in a part of it.
    pub fn branches(places: Vec<Place>, pool: &Pool, mask: Mask, part: Mask) -> Listed {
        let (places, parts) = (Rc::<[Place]>::from(places), pool.halves(mask, part));
        let branch = |count| Arm::Tally(Tally { places: places.clone(), parts, count });
        (0..=places.len()).filter_map(|count| Some((branch(count), pool.share(parts, places.len(), count)?))).collect()
    }

    pub fn apply(&self, world: &mut World) {
        let World { cells, knowledge, .. } = world;
        let slot_of = |cell: Card| unknown_of(cell).expect("a tally splits slots");
        if (1..self.places.len()).contains(&self.count) {
            // The loop gets new slots, in the order that suits it. Whatever else held the old ones draws from these.
            let (drawn, mut members) = (Unknown::Drawn { urn: knowledge.urns.len() }, Vec::new());
            for &place in self.places.iter() {
                let member = cell_for(knowledge.unknowns.len());
                let slot = std::mem::replace(&mut knowledge.unknowns[slot_of(cells[place])], drawn);
                knowledge.unknowns.push(slot);
                members.push(member);
                cells[place] = cells[place].applied_to(member);
            }
            knowledge.urns.push(Rc::new(members));
        }
        for (index, &place) in self.places.iter().enumerate() {
            knowledge.narrow(slot_of(cells[place]), self.parts[usize::from(index >= self.count)]);
        }
    }
}
