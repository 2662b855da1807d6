//! The states found so far, in shards that threads fill independently.

use super::blocks::Blocks;
use crate::budget::{Budget, Limit};
use crate::host::prefetch;

pub const SHARD_BITS: u32 = 5;
pub const SHARDS: usize = 1 << SHARD_BITS;
/// How many look-ups ahead the table is prefetched.
const AHEAD: usize = 16;
const EMPTY: u64 = 0;
const NUMBER_MASK: u64 = u32::MAX as u64;
/// So that a node's number fits in 32 bits.
const MOST_STATES: usize = (1 << (32 - SHARD_BITS)) - 1;

#[inline]
pub fn hash(key: &[u64]) -> u64 {
    let mix = |word: u64| {
        let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
        ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    match key {
        [word] => mix(*word),
        _ => key.iter().fold(0, |hash, word| mix(hash.rotate_left(29) ^ word)),
    }
}

#[inline]
pub fn shard_of(key: &[u64]) -> usize {
    (hash(key) >> (64 - SHARD_BITS)) as usize
}

/// A set of keys, numbered in the order they came.
pub struct Shard {
    width: usize,
    size: usize,
    keys: Blocks,
    /// Open addressing. A slot holds the key itself where that is one word and numbers are not wanted, and
    /// otherwise half of the hash over the key's number plus one.
    slots: Vec<u64>,
    slots_hold_keys: bool,
}

impl Shard {
    pub fn new(width: usize, wants_numbers: bool) -> Shard {
        Shard {
            width,
            size: 0,
            keys: Blocks::default(),
            slots: Vec::new(),
            slots_hold_keys: width == 1 && !wants_numbers,
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn key(&self, number: usize) -> &[u64] {
        self.keys.record(number, self.width)
    }

    /// Frees the table. The keys can still be listed.
    pub fn close(&mut self) {
        self.slots = Vec::new();
    }

    /// Adds the key at the start of each record, and tells `found` the record and its number if numbers are wanted.
    pub fn add_all(
        &mut self,
        records: &[u64],
        stride: usize,
        budget: &Budget,
        mut found: impl FnMut(&[u64], usize),
    ) -> Result<(), Limit> {
        self.make_room(records.len() / stride, budget)?;
        if self.slots_hold_keys {
            self.add_words(records);
            return Ok(());
        }
        let hashes: Vec<u64> = records.chunks_exact(stride).map(|record| hash(&record[..self.width])).collect();
        for (index, record) in records.chunks_exact(stride).enumerate() {
            self.fetch_ahead(hashes.get(index + AHEAD).copied());
            // By now the slot has come, and it tells where the key to compare with lies.
            if let Some(&soon) = hashes.get(index + AHEAD / 2)
                && let slot = self.slots[self.home(soon)]
                && slot & !NUMBER_MASK == soon << 32
                && slot != EMPTY
            {
                prefetch(&self.key(number_in(slot))[0]);
            }
            found(record, self.add_numbered(&record[..self.width], hashes[index]));
        }
        Ok(())
    }

    #[inline]
    fn fetch_ahead(&self, hash: Option<u64>) {
        if let Some(hash) = hash {
            prefetch(&self.slots[self.home(hash)]);
        }
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash << SHARD_BITS) * self.slots.len() as u128) >> 64) as usize
    }

    /// The first slot from the key's home that is empty or passes the test.
    #[inline]
    fn probe(&self, hash: u64, is_match: impl Fn(u64) -> bool) -> usize {
        let mut index = self.home(hash);
        while self.slots[index] != EMPTY && !is_match(self.slots[index]) {
            index = if index + 1 == self.slots.len() { 0 } else { index + 1 };
        }
        index
    }

    fn add_words(&mut self, words: &[u64]) {
        for (index, &word) in words.iter().enumerate() {
            self.fetch_ahead(words.get(index + AHEAD).map(|&later| hash(&[later])));
            let slot = self.probe(hash(&[word]), |slot| slot == word);
            if std::mem::replace(&mut self.slots[slot], word) == EMPTY {
                self.keys.push(&[word], None);
                self.size += 1;
            }
        }
    }

    #[inline]
    fn add_numbered(&mut self, key: &[u64], hash: u64) -> usize {
        let is_match = |slot: u64| slot & !NUMBER_MASK == hash << 32 && self.key(number_in(slot)).iter().eq(key);
        let slot = self.probe(hash, is_match);
        if self.slots[slot] == EMPTY {
            self.keys.push(key, None);
            self.size += 1;
            self.slots[slot] = hash << 32 | self.size() as u64;
        }
        number_in(self.slots[slot])
    }

    fn make_room(&mut self, more: usize, budget: &Budget) -> Result<(), Limit> {
        let wanted = self.size() + more;
        budget.check()?;
        if wanted > MOST_STATES {
            return Err(Limit::States);
        }
        if wanted * 4 < self.slots.len() * 3 {
            return Ok(());
        }
        // The old table is not needed to build the new one, so the two never coexist.
        let size = (wanted * 2).next_power_of_two().max(16);
        self.close();
        self.slots = budget.filled(EMPTY, size)?;
        let (keys, mut number) = (std::mem::take(&mut self.keys), 0);
        for block in keys.blocks() {
            let hashes: Vec<u64> = block.chunks_exact(self.width).map(hash).collect();
            for (index, &hash) in hashes.iter().enumerate() {
                self.fetch_ahead(hashes.get(index + AHEAD).copied());
                number += 1;
                let slot = self.probe(hash, |_| false);
                self.slots[slot] = if self.slots_hold_keys { block[index] } else { hash << 32 | number };
            }
        }
        self.keys = keys;
        Ok(())
    }
}

fn number_in(slot: u64) -> usize {
    (slot & NUMBER_MASK) as usize - 1
}
