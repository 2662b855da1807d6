//! States on their way to a shard, sorted by the number of moves that reach them.

use super::blocks::Blocks;
use super::store::{SHARDS, shard_of};

/// A list of records for each shard.
pub type Bundle = Box<[Blocks; SHARDS]>;

#[derive(Default)]
pub struct Frontier {
    /// In order of distance. There are seldom more than a few.
    bundles: Vec<(u64, Bundle)>,
}

impl Frontier {
    /// Posts a key, and after it a word that comes back with the key's number.
    #[inline]
    pub fn post(&mut self, distance: u64, key: &[u64], edge_id: Option<u64>) {
        let index = match self.bundles.binary_search_by_key(&distance, |bundle| bundle.0) {
            Ok(index) => index,
            Err(index) => self.open(index, distance),
        };
        self.bundles[index].1[shard_of(key)].push(key, edge_id);
    }

    #[cold]
    fn open(&mut self, index: usize, distance: u64) -> usize {
        self.bundles.insert(index, (distance, Bundle::default()));
        index
    }

    pub fn nearest(&self) -> Option<u64> {
        self.bundles.first().map(|bundle| bundle.0)
    }

    pub fn collect(&mut self, distance: u64) -> Option<Bundle> {
        (self.nearest() == Some(distance)).then(|| self.bundles.remove(0).1)
    }
}
