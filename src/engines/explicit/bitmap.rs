//! A set of states that differ only in the order of their cards, as one bit for each order.
//!
//! The bit is the order's rank, from its Lehmer code: for each card in turn, how many smaller ones are still unused.
//! That is a perfect hash, so states are still told apart exactly. A key that repeats a card has no rank.

use std::sync::atomic::{AtomicU64, Ordering};

use indexmap::IndexMap;

use super::bits::clear;
use super::layout::{Layout, Part};
use super::store::AHEAD;
use crate::budget::{Budget, Limit};
use crate::host::{prefetch, vectorised};

/// The unused cards below each card are counted in the nibbles of one word.
pub const MOST_KINDS: usize = 16;
const UNRANKED: u64 = u64::MAX;

/// The keys that one bitmap could hold.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Family {
    /// The bits that are not cards, and their values.
    mask: u64,
    fixed: u64,
    /// Where each card lies.
    shifts: [u8; MOST_KINDS],
    /// What each one's digit is worth in the rank.
    places: [u32; MOST_KINDS],
    cards: usize,
    card_mask: u64,
    kinds: u64,
}

impl Family {
    pub fn of(key: &[u64], layout: &Layout) -> Option<Family> {
        let (&[word], kinds @ 2..=MOST_KINDS) = (key, layout.cards.len()) else { return None };
        let (mut family, mut mask) = (Family { kinds: kinds as u64, ..Family::default() }, [u64::MAX]);
        layout.parse(key, |part| {
            if let Part::Pile(_, size, Some(top)) = part {
                clear(&mut mask, top.at, size * top.width);
                let fields = family.shifts.iter_mut().skip(family.cards).zip(top.onwards().take(size));
                fields.for_each(|(shift, field)| *shift = field.at as u8);
                (family.cards, family.card_mask) = (family.cards + size, (1 << top.width) - 1);
            }
        });
        (family.cards <= kinds).then_some(Family { mask: mask[0], fixed: word & mask[0], ..family })?.with_places()
    }

    /// None if there are too many orders.
    fn with_places(mut self) -> Option<Family> {
        for card in 0..self.cards {
            self.places[card] =
                (card as u64 + 1..self.cards as u64).map(|used| self.kinds - used).product::<u64>().try_into().ok()?;
        }
        Some(self)
    }

    #[inline]
    fn has(&self, word: u64) -> bool {
        word & self.mask == self.fixed
    }

    pub fn orders(&self) -> u64 {
        (0..self.cards as u64).map(|used| self.kinds - used).product()
    }

    /// The rank of each key of the family, or `UNRANKED` if it repeats a card.
    fn ranks(&self, words: &[u64], ranks: &mut Vec<u64>) {
        // Several keys at a time, and each card in all of them, which makes for vector instructions.
        const AT_ONCE: usize = 8;
        let (whole, rest) = words.as_chunks::<AT_ONCE>();
        let last = std::array::from_fn(|index| rest.get(index).map_or(0, |&word| word));
        ranks.clear();
        vectorised(
            #[inline(always)]
            || {
                for words in whole.iter().chain([&last]) {
                    let (mut rank, mut unused_below) = ([0; AT_ONCE], [0xfedc_ba98_7654_3210_u64; AT_ONCE]);
                    let (mut used, mut twice) = ([0_u64; AT_ONCE], [0; AT_ONCE]);
                    for (&shift, &place) in self.shifts.iter().zip(&self.places).take(self.cards) {
                        for key in 0..AT_ONCE {
                            let nibble = (words[key].wrapping_shr(shift.into()) & self.card_mask & 15) << 2;
                            rank[key] += (unused_below[key] >> nibble & 15) * u64::from(place);
                            unused_below[key] = unused_below[key].wrapping_sub(0x1111_1111_1111_1110 << nibble);
                            (twice[key], used[key]) = (twice[key] | used[key] & 1 << nibble, used[key] | 1 << nibble);
                        }
                    }
                    let checked = |key: usize| if twice[key] == 0 { rank[key] } else { UNRANKED };
                    ranks.extend(std::array::from_fn::<u64, AT_ONCE, _>(checked));
                }
            },
        );
        ranks.truncate(words.len());
    }
}

/// Adds to the count of each family its keys among these, unless they repeat a card.
pub fn count_families<'a>(keys: impl Iterator<Item = &'a [u64]>, layout: &Layout, counts: &mut IndexMap<Family, u64>) {
    let (mut members, mut latest, mut ranks) = (IndexMap::<Family, Vec<u64>>::new(), 0, Vec::new());
    for key in keys {
        if members.get_index(latest).is_none_or(|(family, _)| !family.has(key[0])) {
            let Some(family) = Family::of(key, layout) else { continue };
            latest = members.get_index_of(&family).unwrap_or_else(|| members.insert_full(family, Vec::new()).0);
        }
        members[latest].push(key[0]);
    }
    for (family, words) in members {
        family.ranks(&words, &mut ranks);
        *counts.entry(family).or_default() += ranks.iter().filter(|&&rank| rank != UNRANKED).count() as u64;
    }
}

pub struct Bitmap {
    family: Family,
    bits: Vec<AtomicU64>,
}

impl Bitmap {
    pub fn new(family: Family, budget: &Budget) -> Result<Bitmap, Limit> {
        let (mut bits, words) = (Vec::new(), usize::try_from(family.orders().div_ceil(64)).map_err(|_| Limit::States)?);
        budget.make_room(&mut bits, words)?;
        bits.resize_with(words, AtomicU64::default);
        Ok(Bitmap { family, bits })
    }

    /// Takes away the keys that have a rank, and gives those that were new.
    ///
    /// Unless `is_shared`, no other thread may be at work on this bitmap.
    pub fn insert(&self, words: &mut Vec<u64>, is_shared: bool) -> Vec<u64> {
        let mut others: Vec<u64> = words.extract_if(.., |word| !self.family.has(*word)).collect();
        let (mut ranks, mut count) = (Vec::with_capacity(words.len() + AHEAD), 0);
        self.family.ranks(words, &mut ranks);
        ranks.extend([UNRANKED; AHEAD]);
        let (bits, fresh) = (&self.bits[..], &mut words[..]);
        for (index, (&rank, &later)) in ranks.iter().zip(&ranks[AHEAD..]).enumerate() {
            bits.get(usize::try_from(later / 64).unwrap_or(usize::MAX)).into_iter().for_each(prefetch);
            if rank == UNRANKED {
                others.push(fresh[index]);
                continue;
            }
            let (bits, bit) = (&bits[(rank / 64) as usize], 1 << (rank % 64));
            let mut before = bits.load(Ordering::Relaxed);
            if !is_shared {
                bits.store(before | bit, Ordering::Relaxed);
            } else if before & bit == 0 {
                before = if bits.fetch_or(bit, Ordering::Relaxed) & bit == 0 { 0 } else { bit };
            }
            // Whether a state is new is too hard to guess for a branch.
            fresh[count] = fresh[index];
            count += usize::from(before & bit == 0);
        }
        let fresh = fresh[..count].to_vec();
        words.clone_from(&others);
        fresh
    }
}

#[cfg(test)]
mod tests {
    use super::{Family, UNRANKED};

    #[test]
    fn ranks_number_the_orders_without_a_gap() {
        for (kinds, cards) in [(4, 4), (5, 3), (16, 3)] {
            let shifts = std::array::from_fn(|card| 4 * card as u8);
            let family = Family { shifts, cards, card_mask: 15, kinds, ..Family::default() }.with_places().unwrap();
            let is_real = |word: &u64| (0..cards).all(|card| word >> (4 * card) & 15 < kinds);
            let (words, mut ranks): (Vec<u64>, _) = ((0..1 << (4 * cards)).filter(is_real).collect(), Vec::new());
            family.ranks(&words, &mut ranks);
            ranks.retain(|&rank| rank != UNRANKED);
            ranks.sort_unstable();
            assert!(ranks.into_iter().eq(0..family.orders()), "{cards} of {kinds}");
        }
    }
}
