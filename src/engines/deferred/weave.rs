//! A riffle that has not been carried out.
//!
//! Settling one position leaves two smaller riffles, above and below it, that are independent of each other.

use std::ops::Range;
use std::rc::Rc;

use super::knowledge::{Cell, Knowledge, Unknown};

#[derive(Clone, Debug)]
pub struct Weave {
    cells: Rc<[Cell]>,
    /// Where in `cells` the two packets lie. Until the cut, all are in the first.
    packets: [Range<usize>; 2],
    pub is_cut: bool,
    /// The unknown at its top position. The others follow in order.
    pub top: usize,
    /// How many riffles deep its members are.
    pub depth: usize,
}

/// A position, the packet that its card comes from, and how many cards the first packet has given above it.
#[derive(Clone, Copy, Debug)]
pub struct Fall {
    pub position: usize,
    pub packet: usize,
    pub first_above: usize,
}

impl Weave {
    /// With no `cut`, the spectator is still to make it.
    pub fn new(cells: &[Cell], cut: Option<usize>, top: usize, depth: usize) -> Weave {
        let middle = cut.unwrap_or(cells.len());
        Weave { cells: cells.into(), packets: [0..middle, middle..cells.len()], is_cut: cut.is_some(), top, depth }
    }

    pub fn sizes(&self) -> [usize; 2] {
        [self.packets[0].len(), self.packets[1].len()]
    }

    pub fn size(&self) -> usize {
        self.packets[0].len() + self.packets[1].len()
    }

    /// The first packet and then the second, top first.
    pub fn members(&self) -> impl Iterator<Item = Cell> + Clone + '_ {
        self.cells[self.packets[0].clone()].iter().chain(&self.cells[self.packets[1].clone()]).copied()
    }
}

impl Knowledge {
    pub fn cut(&mut self, weave: usize, above: usize) {
        let own = &mut self.weaves[weave];
        (own.packets, own.is_cut) = ([0..above, above..own.cells.len()], true);
        if own.sizes().contains(&0) {
            self.flatten(weave);
        }
    }

    /// Lets the first packet fall whole on the second. Right if one is empty, or if all members are of one sort.
    pub fn flatten(&mut self, weave: usize) {
        let weave = &self.weaves[weave];
        for (unknown, member) in self.unknowns[weave.top..].iter_mut().zip(weave.members()) {
            *unknown = Unknown::Settled(member);
        }
    }

    /// With `others_alike`, all the other members are of one sort, so their order needs no settling.
    pub fn settle(&mut self, weave: usize, fall: Fall, others_alike: bool) {
        let below = &mut self.weaves[weave];
        let mut above = below.clone();
        for (packet, given) in [fall.first_above, fall.position - fall.first_above].into_iter().enumerate() {
            below.packets[packet].start += given;
            above.packets[packet].end = below.packets[packet].start;
        }
        self.unknowns[below.top + fall.position] = Unknown::Settled(below.cells[below.packets[fall.packet].start]);
        below.packets[fall.packet].start += 1;
        below.top += fall.position + 1;
        if others_alike || below.sizes().contains(&0) {
            self.flatten(weave);
        }
        let (upper, is_settled) = (self.weaves.len(), others_alike || above.sizes().contains(&0));
        self.unknowns[above.top..][..fall.position].fill(Unknown::Woven { weave: upper });
        self.weaves.push(above);
        if is_settled {
            self.flatten(upper);
            self.weaves.pop();
        }
    }
}
