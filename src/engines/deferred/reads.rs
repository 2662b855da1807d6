//! Which places the rest of a play reads, and among which of them the order makes no difference.

use super::knowledge::turn;
use super::world::Effects;
use crate::cards::{Card, Place};

pub const UNREAD: u32 = 0;
pub const ALONE: u32 = 1;

/// A class for each place: unread, read alone, or the number of a *bag*, whose cards may change places freely.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reads(pub Vec<u32>);

impl Reads {
    /// The places read alone, and then each bag's.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.0.iter().copied().max().unwrap_or(0).max(ALONE) as usize];
        for (place, &class) in self.0.iter().enumerate().filter(|(_, class)| **class != UNREAD) {
            groups[(class - ALONE) as usize].push(place);
        }
        groups
    }

    /// Reads all that either reads.
    pub fn joined(&self, other: &Reads) -> Reads {
        let mut gathered = Gathering::new(self.0.len());
        let origins: Vec<Card> = (0..self.0.len()).map(Place).map(Card::stand_in).collect();
        for reads in [self, other] {
            gathered.absorb(reads, &origins, &Effects::default(), false);
        }
        gathered.finish()
    }
}

/// The reads of a node, gathered from its branches. Two places share a bag only if every branch treats them alike.
pub struct Gathering {
    classes: Vec<u32>,
    next_bag: u32,
}

impl Gathering {
    pub fn new(places: usize) -> Gathering {
        Gathering { classes: vec![UNREAD; places], next_bag: ALONE + 1 }
    }

    pub fn look_at(&mut self, places: &[Place]) {
        places.iter().for_each(|&place| self.classes[place] = ALONE);
    }

    /// Takes in one branch: what its end reads, where each of those places came from, and what happened on the way.
    pub fn absorb(&mut self, later: &Reads, origins: &[Card], trail: &Effects, facing_matters: bool) {
        let own = self.classes.len();
        self.classes.resize(trail.mixes.last().map_or(own, |mix| mix.outputs.end), UNREAD);
        self.look_at(&trail.looked);
        let mut splits = Splits { known: Vec::new(), facing_matters };
        for (&class, &origin) in later.0.iter().zip(origins).filter(|(class, _)| **class != UNREAD) {
            self.refine(origin, class, &mut splits);
        }
        for mix in trail.mixes.iter().rev() {
            if self.classes[mix.outputs.clone()].iter().any(|&class| class != UNREAD) {
                splits = Splits { known: Vec::new(), facing_matters };
                let class = if mix.is_unordered { ALONE + 1 } else { ALONE };
                mix.inputs.iter().for_each(|&input| self.refine(input, class, &mut splits));
            }
        }
        self.classes.truncate(own);
    }

    /// Notes that a card is read as one of `class`.
    #[inline]
    fn refine(&mut self, card: Card, class: u32, splits: &mut Splits) {
        let Some(own) = card.place().map(|place| &mut self.classes[place]) else { return };
        if class == ALONE || *own == ALONE {
            *own = ALONE;
            return;
        }
        let split = (*own, class, if splits.facing_matters { turn(card) } else { 0 });
        *own = match splits.known.iter().rfind(|(known, _)| *known == split) {
            Some(&(_, bag)) => bag,
            None => {
                splits.known.push((split, self.next_bag));
                self.next_bag += 1;
                self.next_bag - 1
            }
        };
    }

    /// Numbers the bags in order of first appearance, so that equal reads look equal.
    pub fn finish(mut self) -> Reads {
        let mut bags: Vec<(u32, usize, u32)> = Vec::new();
        let find = |bags: &[(u32, usize, u32)], class| bags.iter().rposition(|bag| bag.0 == class);
        for &class in self.classes.iter().filter(|&&class| class > ALONE) {
            match find(&bags, class) {
                Some(index) => bags[index].1 += 1,
                None => bags.push((class, 1, ALONE)),
            }
        }
        bags.iter_mut().filter(|bag| bag.1 > 1).zip(ALONE + 1..).for_each(|(bag, number)| bag.2 = number);
        for class in self.classes.iter_mut().filter(|class| **class > ALONE) {
            *class = find(&bags, *class).map_or(ALONE, |index| bags[index].2);
        }
        Reads(self.classes)
    }
}

/// The bag that each old class goes to, when it is read as one of a class and turned in some way.
struct Splits {
    known: Vec<((u32, u32, u8), u32)>,
    facing_matters: bool,
}
