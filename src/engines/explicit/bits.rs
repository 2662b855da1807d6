//! Reading and writing fields of any width in a row of words.

/// Bits needed for the numbers up to and including `largest`.
pub fn width_of(largest: usize) -> usize {
    (usize::BITS - largest.leading_zeros()) as usize
}

/// The field of `width` bits, at most 64, that starts at bit `at`.
#[inline]
pub fn field(words: &[u64], at: usize, width: usize) -> u64 {
    let (word, shift) = (at / 64, at % 64);
    match width {
        0 => 0,
        _ if shift + width <= 64 => words[word] >> shift & u64::MAX >> (64 - width),
        _ => (words[word] >> shift | words[word + 1] << (64 - shift)) & u64::MAX >> (64 - width),
    }
}

/// Sets a run of bits to zero.
pub fn clear(words: &mut [u64], mut at: usize, width: usize) {
    let end = at + width;
    while at < end {
        let run = (end - at).min(64 - at % 64);
        words[at / 64] &= !(u64::MAX >> (64 - run) << (at % 64));
        at += run;
    }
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

/// Adds words to the end of a list.
pub struct BitWriter<'a> {
    words: &'a mut Vec<u64>,
    current: u64,
    used: usize,
}

impl<'a> BitWriter<'a> {
    pub fn new(words: &'a mut Vec<u64>) -> BitWriter<'a> {
        BitWriter { words, current: 0, used: 0 }
    }

    #[inline]
    pub fn write(&mut self, value: u64, width: usize) {
        debug_assert!(u128::from(value) >> width == 0);
        self.current |= value << self.used;
        self.used += width;
        if self.used >= 64 {
            self.words.push(self.current);
            self.used -= 64;
            self.current = if self.used == 0 { 0 } else { value >> (width - self.used) };
        }
    }

    /// Pads the last word with zeros.
    #[inline]
    pub fn finish(self) {
        self.words.extend((self.used > 0).then_some(self.current));
    }
}

#[cfg(test)]
mod tests {
    use super::{BitReader, BitWriter, clear};

    #[test]
    fn fields_come_back_across_the_ends_of_words() {
        let (fields, mut words) = ([(5, 3), (0, 0), (u64::MAX - 1, 64), (1 << 60, 61), (1, 1)], Vec::new());
        let mut writer = BitWriter::new(&mut words);
        fields.iter().for_each(|&(value, width)| writer.write(value, width));
        writer.finish();
        let mut reader = BitReader { words: &words, at: 0 };
        assert_eq!(fields.map(|(_, width)| (reader.read(width), width)), fields);
        clear(&mut words, 2, 126);
        assert_eq!(words, [1, 0, 1]);
    }
}
