//! Shuffled real cards, and what is known of the slots that they fill.
//!
//! What is known of a slot is a set of cards, its mask. The masks form a laminar family: any two are nested or
//! disjoint. That makes the chance of each answer a short product of counts, where overlapping sets would need a
//! permanent.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::analysis::{Fraction, binomial};
use crate::cards::FaceId;
use crate::check::Feature;
use crate::ir::Program;

/// A set of a pack's cards. It holds all the cards of a face or none.
pub type Mask = u128;

pub const MOST_CARDS: usize = Mask::BITS as usize;

/// The faces that went into a shuffle, in order.
#[derive(Debug)]
pub struct Pack {
    pub number: usize,
    pub faces: Vec<FaceId>,
    /// The cards whose face another card has too.
    pub repeated: Mask,
    /// Set if the cards are not counted. No census is then kept.
    pub is_uncounted: bool,
    /// For each feature, its values and the cards that have each.
    by_feature: [Vec<(Option<i64>, Mask)>; 8],
}

impl Pack {
    pub fn new(number: usize, faces: Vec<FaceId>, is_uncounted: bool, program: &Program) -> Pack {
        let classes = |feature| {
            let mut classes = IndexMap::<_, Mask>::new();
            for (card, &face) in faces.iter().enumerate() {
                *classes.entry(program.feature(face, feature)).or_default() |= 1 << card;
            }
            classes.into_iter().collect()
        };
        let twins = faces.windows(2).enumerate().filter(|(_, pair)| pair[0] == pair[1]);
        let repeated = twins.fold(0, |mask, (card, _)| mask | 3 << card);
        Pack { number, repeated, is_uncounted, by_feature: Program::FEATURES.map(classes), faces }
    }

    pub fn all(&self) -> Mask {
        below(self.faces.len())
    }

    pub fn classes(&self, feature: Feature) -> &[(Option<i64>, Mask)] {
        &self.by_feature[feature as usize]
    }

    pub fn with_face(&self, face: FaceId) -> Mask {
        below(self.faces.partition_point(|&other| other <= face))
            & !below(self.faces.partition_point(|&other| other < face))
    }

    /// The face, if all the cards of the mask have the same one.
    pub fn only_face(&self, mask: Mask) -> Option<FaceId> {
        let face = self.faces[mask.trailing_zeros() as usize];
        (face == self.faces[mask.ilog2() as usize]).then_some(face)
    }

    pub fn faces_of(&self, mask: Mask) -> impl Iterator<Item = FaceId> + '_ {
        (0..self.faces.len()).filter(move |card| mask >> card & 1 == 1).map(|card| self.faces[card])
    }
}

fn below(count: usize) -> Mask {
    Mask::MAX.checked_shl(count as u32).map_or(Mask::MAX, |above| !above)
}

/// Every way of filling the open slots with cards left, each from its own mask, is equally likely.
#[derive(Debug)]
pub struct Pool {
    pub pack: Rc<Pack>,
    /// The cards not given to a slot whose face is known.
    pub left: Mask,
    /// How many open slots have each mask, discarded slots too, in order. Any two masks are nested or disjoint.
    pub census: Vec<(Mask, usize)>,
}

impl Pool {
    pub fn new(pack: Rc<Pack>) -> Pool {
        Pool { left: pack.all(), census: vec![(pack.all(), pack.faces.len())], pack }
    }

    /// Moves one slot to a smaller mask, and gives its face if that is now known.
    pub fn narrow(&mut self, from: Mask, to: Mask) -> Option<FaceId> {
        if self.pack.is_uncounted {
            return self.pack.only_face(to);
        }
        let entry = self.entry(from).expect("an open slot is in the census");
        self.census[entry].1 -= 1;
        if self.census[entry].1 == 0 {
            self.census.remove(entry);
        }
        let face = self.pack.only_face(to);
        match (face, self.entry(to)) {
            (Some(_), _) => self.left &= !(1 << (self.left & to).trailing_zeros()),
            (None, Ok(entry)) => self.census[entry].1 += 1,
            (None, Err(entry)) => self.census.insert(entry, (to, 1)),
        }
        debug_assert!(self.is_laminar(), "masks must be nested or disjoint");
        face
    }

    fn is_laminar(&self) -> bool {
        self.census
            .iter()
            .all(|&(one, _)| self.census.iter().all(|&(other, _)| [0, one, other].contains(&(one & other))))
    }

    fn entry(&self, mask: Mask) -> Result<usize, usize> {
        self.census.binary_search_by_key(&mask, |entry| entry.0)
    }

    /// Cuts a part of a slot's mask into pieces that cross no mask of the census, each with its chance.
    /// Impossible pieces are left out.
    pub fn pieces(&self, slot: Mask, part: Mask, found: &mut impl FnMut(Mask, Fraction)) {
        if part & self.left == 0 {
            return;
        }
        if self.pack.is_uncounted {
            return found(part, Fraction::ONE);
        }
        let crosses = |&other: &Mask| ![0, other, part].contains(&(other & part));
        // A mask is numerically larger than those inside it, so this finds an outermost one.
        match self.census.iter().rev().map(|entry| entry.0).find(crosses) {
            Some(other) => [part & other, part & !other].into_iter().for_each(|part| self.pieces(slot, part, found)),
            None => self.chance(slot, part).into_iter().for_each(|chance| found(part, chance)),
        }
    }

    /// Cuts a slot's mask in two: at the part, or if that would cross a mask of the census, at the outermost such.
    pub fn halves(&self, slot: Mask, part: Mask) -> [Mask; 2] {
        let straddles = |&other: &Mask| other != slot && other & !slot == 0 && ![0, other].contains(&(other & part));
        let first = self.census.iter().rev().map(|entry| entry.0).find(straddles).unwrap_or(part);
        [first, slot & !first]
    }

    /// The chance that, of so many slots whose mask has these halves, `count` are in the first. None if they cannot be.
    pub fn share(&self, halves: [Mask; 2], slots: usize, count: usize) -> Option<Fraction> {
        if self.pack.is_uncounted {
            return Some(Fraction::ONE);
        }
        let [first, second] = halves.map(|half| self.unclaimed(half, true));
        let ways = || binomial(first, count) * binomial(second, slots - count);
        (count <= first && slots - count <= second).then(|| Fraction::new(ways(), binomial(first + second, slots)))
    }

    /// The cards that slots with these masks hold among them, if they, or all the other slots, leave no choice.
    pub fn contents(&self, slots: &[Mask]) -> Option<Mask> {
        let has_others = |(mask, count): &&(Mask, usize)| slots.iter().filter(|&slot| slot == mask).count() < *count;
        let theirs = slots.iter().fold(0, |union, mask| union | mask);
        let others = self.census.iter().filter(has_others).fold(0, |union, entry| union | entry.0);
        [theirs & self.left, !others & self.left].into_iter().find(|cards| cards.count_ones() as usize == slots.len())
    }

    /// Whether a slot can hold one of a part of its mask.
    pub fn allows(&self, slot: Mask, part: Mask) -> bool {
        let mut allowed = false;
        self.pieces(slot, part, &mut |_, _| allowed = true);
        allowed
    }

    /// How many cards of a face each mask of the census has left.
    pub fn standing_of(&self, face: FaceId) -> impl Iterator<Item = u32> + '_ {
        let cards = self.pack.with_face(face) & self.left;
        self.census.iter().map(move |(mask, _)| (mask & cards).count_ones())
    }

    /// Fill the slots in order of their masks, smallest first. Each is then uniform on the cards of its mask that are
    /// left, whose number is fixed, so the chance is a product of ratios down the chain of masks around the piece.
    fn chance(&self, slot: Mask, piece: Mask) -> Option<Fraction> {
        let between = |&mask: &Mask| mask != slot && mask != piece && mask & !slot == 0 && piece & !mask == 0;
        let steps =
            self.census.iter().rev().map(|entry| entry.0).filter(between).chain((piece != slot).then_some(piece));
        let (mut chance, mut outer) = (Fraction::ONE, slot);
        for inner in steps {
            let free = self.unclaimed(inner, true);
            if free == 0 {
                return None;
            }
            chance = Fraction::new(chance.numerator * free, chance.denominator * self.unclaimed(outer, false));
            outer = inner;
        }
        Some(chance)
    }

    /// The cards of a mask that are left when the slots inside it have chosen, and with `own` its own slots too.
    fn unclaimed(&self, mask: Mask, own: bool) -> usize {
        let inside = self.census.iter().filter(|(other, _)| other & !mask == 0 && (own || *other != mask));
        (mask & self.left).count_ones() as usize - inside.map(|entry| entry.1).sum::<usize>()
    }
}

// Written out so that `clone_from` reuses its buffer.
impl Clone for Pool {
    fn clone(&self) -> Pool {
        Pool { pack: self.pack.clone(), left: self.left, census: self.census.clone() }
    }

    fn clone_from(&mut self, other: &Pool) {
        (self.pack, self.left) = (other.pack.clone(), other.left);
        self.census.clone_from(&other.census);
    }
}
