//! Random picks. A seed must give the same play in every release, so the ways of drawing are spelled out here.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::Prompt;
use crate::cards::{Choice, Pick};

#[derive(Clone, Debug)]
pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Dice(ChaCha8Rng::from_seed(key))
    }

    /// Each option as likely as its weight says.
    pub fn answer(&mut self, prompt: &Prompt) -> Pick {
        self.weighted(prompt.choice, prompt.weights.as_deref())
    }

    pub fn weighted(&mut self, choice: Choice, weights: Option<&[u64]>) -> Pick {
        let Some(weights @ [_, ..]) = weights else { return self.pick(choice) };
        // Rejection needs no sum of the weights, which could overflow.
        let heaviest = weights.iter().copied().fold(1, u64::max);
        loop {
            let number = self.below(weights.len() as u64);
            if self.below(heaviest) < weights[number as usize] {
                return Pick::Option(number);
            }
        }
    }

    /// Each pick that the choice allows is equally likely.
    pub fn pick(&mut self, choice: Choice) -> Pick {
        let mut pick = choice.first();
        match (&mut pick, choice) {
            (Pick::Option(number), Choice::Options(count)) => *number = self.below(count),
            (Pick::Order(order), _) => self.shuffle(order),
            (Pick::Interleaving(sides), Choice::Riffle(..)) => self.shuffle(sides),
            (Pick::Interleaving(sides), _) => sides.fill_with(|| self.below(2) == 1),
            (Pick::Option(_), _) => {}
        }
        pick
    }

    fn below(&mut self, count: u64) -> u64 {
        // Draws from the incomplete last block would favour small numbers.
        let unfair = count.wrapping_neg() % count;
        loop {
            let drawn = self.0.next_u64();
            if drawn >= unfair {
                return drawn % count;
            }
        }
    }

    fn shuffle<Item>(&mut self, items: &mut [Item]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u64 + 1) as usize);
        }
    }
}
