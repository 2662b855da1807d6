//! Reading and writing fields of any width in a row of words.

/// Bits needed for the numbers up to and including `largest`.
pub fn width_of(largest: usize) -> usize {
    (usize::BITS - largest.leading_zeros()) as usize
}

/// The field of `width` bits, at most 64, that starts at bit `at`.
#[inline]
pub fn field(words: &[u64], at: usize, width: usize) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    ((word(at / 64) | word(at / 64 + 1) << 64) >> (at % 64) & ((1 << width) - 1)) as u64
}

pub struct BitReader<'a> {
    pub words: &'a [u64],
    pub at: usize,
}

impl BitReader<'_> {
    #[inline]
    pub fn read(&mut self, width: usize) -> u64 {
        self.at += width;
        field(self.words, self.at - width, width)
    }
}

/// Writes past the end are dropped; `finish` says whether there were any.
pub struct BitWriter<'a> {
    words: &'a mut [u64],
    index: usize,
    current: u64,
    used: usize,
}

impl<'a> BitWriter<'a> {
    pub fn new(words: &'a mut [u64]) -> BitWriter<'a> {
        BitWriter { words, index: 0, current: 0, used: 0 }
    }

    pub fn at(&self) -> usize {
        self.index * 64 + self.used
    }

    #[inline]
    pub fn write(&mut self, value: u64, width: usize) {
        self.current |= value << self.used;
        self.used += width;
        if self.used >= 64 {
            if let Some(word) = self.words.get_mut(self.index) {
                *word = self.current;
            }
            (self.index, self.used) = (self.index + 1, self.used - 64);
            self.current = if self.used == 0 { 0 } else { value >> (width - self.used) };
        }
    }

    /// Pads with zeros. If the words were too few, gives how many are needed.
    #[inline]
    pub fn finish(mut self) -> Result<(), usize> {
        let needed = self.at().div_ceil(64);
        if needed > self.words.len() {
            return Err(needed);
        }
        for word in &mut self.words[self.index..] {
            *word = std::mem::take(&mut self.current);
        }
        Ok(())
    }
}
