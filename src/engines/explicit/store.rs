//! The states found so far: a hash set in shards, each behind a lock of its own.
//!
//! A shard lists its records in the order they came, so a level of the search is a range of each list. Its table uses
//! linear probing, and holds with each offset enough of the hash to grow without reading a key. Keys are compared
//! whole.
//!
//! Keys queue for their shard, and are looked up a shard at a time. That keeps to a few megabytes, whose addresses the
//! processor can remember, where one look-up after another would each miss every cache.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::analysis::{FIRST_STATE, Node};
use crate::budget::{Budget, Limit};
use crate::host::prefetch;

/// Enough that threads seldom want the same shard, and few enough that the end of each queue stays in the cache.
const SHARD_BITS: u32 = 5;
pub const SHARDS: usize = 1 << SHARD_BITS;
/// How many look-ups ahead the table is prefetched: about as many as can wait for memory at once.
pub const AHEAD: usize = 24;
/// Queues hold at least this many words before they are looked up, and otherwise one for every few states.
const FEWEST_QUEUED: usize = 1 << 14;
const STATES_A_WORD: u64 = 4;
const EMPTY: u64 = 0;
/// So that a node fits in 32 bits.
const MOST_WORDS: usize = (1 << (32 - SHARD_BITS)) - 1;

/// A name for a record while the search runs. Shards fill evenly, so numbering across them leaves few gaps.
#[inline]
pub fn node_of(shard: usize, offset: usize) -> Node {
    FIRST_STATE + (offset << SHARD_BITS | shard) as Node
}

/// The shard of a key, and its hash within that.
#[inline]
fn hash(key: &[u64]) -> (usize, u32) {
    let mix = |hash: u64, word: &u64| {
        let product = u128::from(hash.rotate_left(29) ^ word) * 0x9e37_79b9_7f4a_7c15;
        ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    let hash = if let [word] = key { mix(0, word) } else { key.iter().fold(0, mix) };
    ((hash >> (64 - SHARD_BITS)) as usize, (hash >> (32 - SHARD_BITS)) as u32)
}

// Aligned so that two threads in two shards share no cache line.
#[derive(Default)]
#[repr(align(128))]
pub struct Shard {
    pub number: usize,
    /// Each is a key, and then whatever the search keeps with it.
    pub records: Vec<u64>,
    /// How many different keys there are.
    pub size: usize,
    /// The records before this offset belong to levels that have begun.
    pub sealed: usize,
    /// The records of the present level that no thread has taken yet.
    pub unread: Range<usize>,
    /// A hash over an offset plus one.
    slots: Vec<u64>,
}

/// Where a key is in a table, or would go.
#[derive(Clone, Copy)]
pub struct Entry {
    slot: usize,
    hash: u32,
    /// Of the key's latest record.
    pub offset: Option<usize>,
}

impl Shard {
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The first slot from a hash's home that is empty, or has that hash and an offset that passes the test.
    #[inline]
    fn probe(&self, hash: u32, is_match: impl Fn(usize) -> bool) -> Entry {
        let mut slot = self.home(hash);
        loop {
            let offset = (self.slots[slot] as u32 as usize).checked_sub(1);
            if offset.is_none_or(|offset| (self.slots[slot] >> 32) as u32 == hash && is_match(offset)) {
                return Entry { slot, hash, offset };
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    /// No key begins another, so a record that begins with this key is its own.
    #[inline]
    fn entry(&self, key: &[u64], hash: u32) -> Entry {
        self.probe(hash, |offset| match key {
            [word] => self.records[offset] == *word,
            _ => self.records[offset..].iter().take(key.len()).eq(key),
        })
    }

    /// Adds a record, which takes the place of any earlier one of the key, and gives its offset.
    #[inline]
    pub fn append<const EXTRA: usize>(&mut self, entry: Entry, key: &[u64], extra: [u64; EXTRA]) -> usize {
        let offset = self.records.len();
        match key {
            [word] => self.records.push(*word),
            _ => self.records.extend_from_slice(key),
        }
        self.records.extend(extra);
        self.size += usize::from(entry.offset.is_none());
        self.slots[entry.slot] = u64::from(entry.hash) << 32 | (offset as u64 + 1);
        offset
    }

    /// For one more record of so many words. Beyond three quarters full, a table's runs of slots grow quickly.
    #[inline]
    fn has_room(&self, words: usize) -> bool {
        self.records.len() + words <= self.records.capacity().min(MOST_WORDS)
            && 4 * (self.size + 1) <= 3 * self.slots.len()
    }

    #[cold]
    fn make_room(&mut self, words: usize, budget: &Budget) -> Result<(), Limit> {
        if self.records.len() + words > MOST_WORDS {
            return Err(Limit::States);
        }
        budget.make_room(&mut self.records, words)?;
        if !self.has_room(words) {
            let larger = budget.filled(EMPTY, 2 * self.slots.len())?;
            let old = std::mem::replace(&mut self.slots, larger);
            for filled in old.into_iter().filter(|&slot| slot != EMPTY) {
                let slot = self.probe((filled >> 32) as u32, |_| false).slot;
                self.slots[slot] = filled;
            }
        }
        Ok(())
    }
}

/// One thread's keys on their way to the shards.
#[derive(Default)]
pub struct Queues {
    /// For each shard, its keys. Before each is a word with its hash and length, and after it is its payload.
    queues: [(Vec<u64>, usize); SHARDS],
    words: usize,
}

impl Queues {
    #[inline]
    pub fn add<const PAYLOAD: usize>(&mut self, key: &[u64], payload: [u64; PAYLOAD]) {
        let (shard, hash) = hash(key);
        let ((queue, count), header) = (&mut self.queues[shard], u64::from(hash) << 32 | key.len() as u64);
        match key {
            [word] => queue.extend([header, *word]),
            _ => queue.extend([header].into_iter().chain(key.iter().copied())),
        }
        queue.extend(payload);
        (*count, self.words) = (*count + 1, self.words + 1 + key.len() + PAYLOAD);
    }

    pub fn are_long(&self, states: u64) -> bool {
        self.words >= FEWEST_QUEUED && self.words as u64 >= states / STATES_A_WORD
    }
}

pub struct Store {
    shards: [Mutex<Shard>; SHARDS],
    /// The words that a record has after its key.
    pub extra: usize,
}

impl Store {
    pub fn new(extra: usize) -> Store {
        let shard = |number| Mutex::new(Shard { number, slots: vec![EMPTY], ..Shard::default() });
        Store { shards: std::array::from_fn(shard), extra }
    }

    pub fn shard(&self, number: usize) -> MutexGuard<'_, Shard> {
        self.shards[number].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn shards(&self) -> impl Iterator<Item = MutexGuard<'_, Shard>> {
        (0..SHARDS).map(|number| self.shard(number))
    }

    /// The node of a key's latest record, and the words after the key there.
    pub fn find(&self, key: &[u64]) -> Option<(Node, Vec<u64>)> {
        let (shard, hash) = hash(key);
        let shard = self.shard(shard);
        let offset = shard.entry(key, hash).offset?;
        Some((node_of(shard.number, offset), shard.records[offset + key.len()..][..self.extra].to_vec()))
    }

    /// Empties the queues, and looks up each key. With a budget, there is room for `visit` to append it.
    #[inline]
    pub fn look_up<const PAYLOAD: usize>(
        &self,
        queues: &mut Queues,
        budget: Option<&Budget>,
        mut visit: impl FnMut(&mut Shard, Entry, &[u64], [u64; PAYLOAD]),
    ) -> Result<(), Limit> {
        queues.words = 0;
        // A shard that another thread holds is left for the second round.
        for waits in [false, true] {
            for (number, (queue, count)) in queues.queues.iter_mut().enumerate().filter(|(_, queue)| queue.1 > 0) {
                let held = if waits { Some(self.shard(number)) } else { self.shards[number].try_lock().ok() };
                let Some(mut held) = held else { continue };
                let shard = &mut *held;
                // Gives the hash and the key at a place in the queue, and moves the place on.
                let next = |at: &mut usize| {
                    let header = *queue.get(*at)?;
                    let key = *at + 1..*at + 1 + header as u32 as usize;
                    *at = key.end + PAYLOAD;
                    Some(((header >> 32) as u32, key))
                };
                let (mut far, mut near, mut at) = (0, 0, 0);
                for index in 0..*count + AHEAD {
                    if let Some((hash, _)) = next(&mut far) {
                        prefetch(&shard.slots[shard.home(hash)]);
                    }
                    // By now the slot has come, and it tells where the key to compare with lies.
                    if index >= AHEAD / 2
                        && let Some((hash, _)) = next(&mut near)
                        && let Some(offset) = shard.probe(hash, |_| true).offset
                    {
                        prefetch(&shard.records[offset]);
                    }
                    if index >= AHEAD
                        && let Some((hash, key)) = next(&mut at)
                    {
                        let (payload, key) = (std::array::from_fn(|word| queue[key.end + word]), &queue[key]);
                        if let Some(budget) = budget
                            && !shard.has_room(key.len() + self.extra)
                        {
                            shard.make_room(key.len() + self.extra, budget)?;
                        }
                        let entry = shard.entry(key, hash);
                        visit(shard, entry, key, payload);
                    }
                }
                queue.clear();
                *count = 0;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Queues, Store};
    use crate::budget::{Budget, Settings};

    #[test]
    fn keys_of_any_length_are_kept_once_while_the_tables_grow() {
        let (store, mut queues, budget) = (Store::new(1), Queues::default(), Budget::new(&Settings::default()));
        let key = |number: u64| vec![number; number as usize % 3 + 1];
        for round in 0..30 {
            (round * 100..round * 100 + 200).for_each(|number| queues.add(&key(number), [round]));
            let stored = store.look_up::<1>(&mut queues, Some(&budget), |shard, entry, key, round| {
                entry.offset.unwrap_or_else(|| shard.append(entry, key, round));
            });
            assert_eq!(stored, Ok(()));
        }
        assert_eq!(store.shards().map(|shard| shard.size).sum::<usize>(), 3100);
        let found = [0, 1234, 3100].map(|number| store.find(&key(number)).map(|found| found.1[0]));
        assert_eq!(found, [Some(0), Some(11), None]);
    }
}
