//! Numbers byte strings, which are stored end to end and compared whole.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use crate::budget::{Budget, Limit};

#[derive(Default)]
pub struct Interner {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Each number, with half of its string's hash so that growing needs no strings.
    table: HashTable<(u32, u32)>,
}

fn hash(bytes: &[u8]) -> u32 {
    FixedState::default().hash_one(bytes) as u32
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Interner {
    pub fn find(&self, bytes: &[u8]) -> Option<usize> {
        let hash = hash(bytes);
        let is_match = |&(number, other): &(u32, u32)| {
            let start = (number as usize).checked_sub(1).map_or(0, |before| self.ends[before]);
            other == hash && &self.bytes[start..self.ends[number as usize]] == bytes
        };
        self.table.find(spread(hash), is_match).map(|entry| entry.0 as usize)
    }

    /// New strings get the numbers from 0 up.
    pub fn intern(&mut self, bytes: &[u8], budget: &Budget) -> Result<usize, Limit> {
        if let Some(number) = self.find(bytes) {
            return Ok(number);
        }
        budget.make_room(&mut self.bytes, bytes.len())?;
        budget.make_room(&mut self.ends, 1)?;
        if self.table.len() == self.table.capacity() {
            budget.reserve(self.table.len() * 21)?;
        }
        let entry = (u32::try_from(self.ends.len()).map_err(|_| Limit::States)?, hash(bytes));
        self.bytes.extend_from_slice(bytes);
        self.ends.push(self.bytes.len());
        self.table.insert_unique(spread(entry.1), entry, |entry| spread(entry.1));
        Ok(entry.0 as usize)
    }
}
