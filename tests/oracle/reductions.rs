//! Which reductions to turn off for a trick. No answer may depend on them.

use crate::ast::Word;

/// The names that `verify --without` takes.
pub const REDUCTIONS: [Word; 18] = [
    "slicing",
    "liveness",
    "face-classes",
    "commutativity",
    "conjuncts",
    "flattening",
    "sharing",
    "operand-order",
    "opening",
    "following",
    "over-approximation",
    "lanes",
    "staged-shuffles",
    "forward-counts",
    "bitmaps",
    "elision",
    "labelling",
    "thresholds",
];

/// Successive seeds go round the names. Every other round adds a second name, so that in time each pair comes up.
pub fn off(seed: u64) -> Vec<Word> {
    let count = REDUCTIONS.len() as u64;
    let (round, first) = (seed / count, seed % count);
    let second = (round % 2 == 1).then(|| (first + 1 + round / 2 % (count - 1)) % count);
    [first].into_iter().chain(second).map(|number| REDUCTIONS[number as usize]).collect()
}
