//! A growing list of equal records, in blocks of one size: nothing is copied, and freed blocks fit any other list.

const BLOCK_WORDS: usize = 4096;

#[derive(Default)]
pub struct Blocks {
    full: Vec<Vec<u64>>,
    last: Vec<u64>,
}

/// The base 2 logarithm of how many records a block holds.
#[inline]
fn records_shift(stride: usize) -> u32 {
    BLOCK_WORDS.ilog2().saturating_sub(stride.next_power_of_two().ilog2())
}

impl Blocks {
    /// Adds a record: a key, and perhaps one word more.
    #[inline]
    pub fn push(&mut self, key: &[u64], extra: Option<u64>) {
        if self.last.len() == self.last.capacity() {
            self.grow(key.len() + usize::from(extra.is_some()));
        }
        match key {
            [word] => self.last.push(*word),
            _ => self.last.extend_from_slice(key),
        }
        self.last.extend(extra);
    }

    /// The first block grows by doubling, so that a small search stays small.
    #[cold]
    fn grow(&mut self, stride: usize) {
        let block = stride << records_shift(stride);
        if self.last.len() < block {
            self.last.reserve_exact(self.last.len().max(stride));
        } else {
            self.full.push(std::mem::replace(&mut self.last, Vec::with_capacity(block)));
        }
    }

    #[inline]
    pub fn record(&self, number: usize, stride: usize) -> &[u64] {
        let shift = records_shift(stride);
        let block = self.full.get(number >> shift).unwrap_or(&self.last);
        &block[(number & ((1 << shift) - 1)) * stride..][..stride]
    }

    pub fn words(&self) -> usize {
        self.full.first().map_or(0, Vec::len) * self.full.len() + self.last.len()
    }

    pub fn blocks(&self) -> impl Iterator<Item = &[u64]> {
        self.full.iter().chain([&self.last]).map(Vec::as_slice)
    }

    pub fn into_blocks(self) -> impl Iterator<Item = Vec<u64>> {
        self.full.into_iter().chain([self.last])
    }
}
