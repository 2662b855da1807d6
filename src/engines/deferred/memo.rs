//! Remembers nodes by their shape and by just the cells that turned out to be read from there on.
//!
//! If no play from a node looks at a place, what lies there cannot matter. So a finished node serves for every world
//! that agrees with it on the joint distribution of the places that were read.

use std::rc::Rc;

use foldhash::HashMap;

use super::interner::Interner;
use super::key::KeyWriter;
use super::reads::{ALONE, Reads};
use super::world::World;
use crate::analysis::Node;
use crate::budget::{Budget, Limit};

/// Each way of reading a shape costs a look-up. Past this many, the last is widened to cover new ones.
const MOST_READINGS: usize = 6;

/// In place of the number of a reading, in the key of a node that may not be finished.
const OPEN: usize = 0;

pub struct Projection {
    number: usize,
    pub reads: Reads,
    groups: Vec<Vec<usize>>,
}

#[derive(Default)]
pub struct Memo {
    writer: KeyWriter,
    shapes: Interner,
    readings: HashMap<Reads, Rc<Projection>>,
    /// By shape.
    ways: Vec<Vec<Rc<Projection>>>,
    keys: Interner,
    /// By key.
    nodes: Vec<Node>,
}

impl Memo {
    /// A lap leads on to the fork at the same place, and must not be taken for it.
    pub fn shape(&mut self, world: &World, is_lap: bool, budget: &Budget) -> Result<usize, Limit> {
        let shape = self.shapes.intern(self.writer.shape(world, is_lap), budget)?;
        if shape == self.ways.len() {
            budget.make_room(&mut self.ways, 1)?;
            self.ways.push(Vec::new());
        }
        Ok(shape)
    }

    pub fn find(&mut self, shape: usize, world: &World) -> Option<(Node, Rc<Projection>)> {
        self.ways[shape].iter().find_map(|reading| {
            let key = self.keys.find(self.writer.cells([shape, reading.number], world, &reading.groups))?;
            Some((self.nodes[key], reading.clone()))
        })
    }

    /// Finds a world by all of its cells, or else remembers it so as `node`.
    ///
    /// A loop can come back to a node that is not finished, and what that will read is not yet known. `find` must not
    /// see these keys: a split that changes no chance would then seem to lead back to where it began.
    pub fn find_or_open(
        &mut self,
        shape: usize,
        world: &World,
        node: Node,
        budget: &Budget,
    ) -> Result<Option<(Node, Rc<Projection>)>, Limit> {
        let everything = self.reading(Reads(vec![ALONE; world.cells.len()]));
        let found = self.store([shape, OPEN], &everything, world, node, budget)?;
        Ok((found != node).then_some((found, everything)))
    }

    pub fn remember(
        &mut self,
        shape: usize,
        world: &World,
        reads: Reads,
        node: Node,
        budget: &Budget,
    ) -> Result<Rc<Projection>, Limit> {
        let reading = self.reading(reads);
        let mut stored = reading.clone();
        if !self.ways[shape].iter().any(|known| Rc::ptr_eq(known, &reading)) {
            if self.ways[shape].len() == MOST_READINGS
                && let Some(last) = self.ways[shape].pop()
            {
                stored = self.reading(last.reads.joined(&reading.reads));
            }
            self.ways[shape].push(stored.clone());
        }
        self.store([shape, stored.number], &stored, world, node, budget)?;
        Ok(reading)
    }

    fn store(
        &mut self,
        heading: [usize; 2],
        reading: &Projection,
        world: &World,
        node: Node,
        budget: &Budget,
    ) -> Result<Node, Limit> {
        let key = self.keys.intern(self.writer.cells(heading, world, &reading.groups), budget)?;
        if key == self.nodes.len() {
            budget.make_room(&mut self.nodes, 1)?;
            self.nodes.push(node);
        }
        Ok(self.nodes[key])
    }

    fn reading(&mut self, reads: Reads) -> Rc<Projection> {
        let number = OPEN + 1 + self.readings.len();
        let new = |reads: &Reads| Rc::new(Projection { number, groups: reads.groups(), reads: reads.clone() });
        self.readings.entry(reads).or_insert_with_key(new).clone()
    }
}
