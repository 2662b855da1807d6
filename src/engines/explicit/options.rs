//! The options of one choice, in the order of their picks.
//!
//! Orders of a shuffle that leave the same cards are one option. A large shuffle is made in stages: each stage brings
//! one card to its place, sorts those below it, and stores the state. That turns one state with millions of options,
//! which a single thread would have to try one by one, into thousands of states with hundreds.

use dashu_int::UBig;
use foldhash::HashMap;

use crate::analysis::{Fraction, factorial, pick_count};
use crate::cards::{Choice, Pick, next_arrangement};
use crate::ir::Program;
use crate::machine::Machine;

/// What an option has of its choice.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Share {
    choice: Choice,
    /// How many picks that leave the same cards it stands for.
    copies: UBig,
    /// Its weight and that of all the options, if they differ.
    odds: Option<(u64, u128)>,
}

/// The chance of a step, and how many plays it stands for.
pub struct Weight {
    pub chance: Fraction,
    pub plays: UBig,
    /// The same, or as many as fit.
    pub few_plays: u128,
}

/// Numbers the weights. That of a step with no choice is 0.
pub struct Weights {
    pub all: Vec<Weight>,
    known: HashMap<(u32, Share), u32>,
}

impl Default for Weights {
    fn default() -> Weights {
        Weights {
            all: vec![Weight { chance: Fraction::ONE, plays: UBig::ONE, few_plays: 1 }],
            known: HashMap::default(),
        }
    }
}

impl Weights {
    fn times(&mut self, before: u32, share: Share) -> u32 {
        *self.known.entry((before, share)).or_insert_with_key(|(_, Share { choice, copies, odds })| {
            let even = || Fraction::new(copies.clone(), pick_count(*choice));
            let own = odds.map_or_else(even, |(own, all)| Fraction::new(own, all));
            let before = &self.all[before as usize];
            let (chance, plays) = (before.chance.times(&own), &before.plays * copies);
            self.all.push(Weight { chance, few_plays: u128::try_from(&plays).unwrap_or(u128::MAX), plays });
            self.all.len() as u32 - 1
        })
    }
}

pub struct Options {
    pub pick: Pick,
    /// The logarithm of how many there are, over all stages.
    pub estimate: f64,
    /// If this is a stage of a shuffle, how many cards are in place after it.
    pub stage: Option<usize>,
    share: Share,
    /// Of a weighted choice: what its weights are out of, and the weights.
    odds: Option<(u128, Vec<u64>)>,
    /// Of a shuffle's cards, as they lie: any numbers that compare as they do.
    ranks: Vec<u32>,
    placed: usize,
    /// That of every option, where they are alike.
    weight: Option<u32>,
}

impl Options {
    /// `ranks` is empty unless the choice is a shuffle, which is staged if it has more than `most_orders` options.
    pub fn new(
        choice: Choice,
        odds: Option<(u128, Vec<u64>)>,
        ranks: Vec<u32>,
        placed: usize,
        most_orders: f64,
    ) -> Options {
        let (mut pick, mut share) = (choice.first(), Share { choice, copies: UBig::ONE, odds: None });
        let (mut count, mut stage) = (estimate(choice), None);
        if let Pick::Order(order) = &mut pick {
            let open = &mut order[placed..];
            open.sort_by_key(|&position| ranks[position]);
            share.choice = Choice::Shuffle(open.len());
            count = estimate(share.choice);
            for alike in open.chunk_by(|&one, &other| ranks[one] == ranks[other]).filter(|alike| alike.len() > 1) {
                share.copies *= factorial(alike.len());
                count -= estimate(Choice::Shuffle(alike.len()));
            }
            if count > most_orders.ln() {
                (stage, share.choice) = (Some(placed + 1), Choice::Options(open.len() as u64));
            }
        }
        Options { pick, estimate: count, stage, share, odds, ranks, placed, weight: None }
    }

    /// Takes the present option, and gives the weight of the step so far. After a stage, the machine stays at its shuffle.
    pub fn take(&mut self, machine: &mut Machine, program: &Program, before: u32, weights: &mut Weights) -> u32 {
        let (address, moves) = (machine.address, machine.moves);
        machine.choose(program, &self.pick);
        match (&self.pick, &self.odds) {
            (Pick::Order(order), _) if self.stage.is_some() => {
                (machine.address, machine.moves) = (address, moves);
                let is_alike = |&&position: &&usize| self.ranks[position] == self.ranks[order[self.placed]];
                self.share.copies = order[self.placed..].iter().filter(is_alike).count().into();
            }
            (&Pick::Option(number), Some((all, odds))) => self.share.odds = Some((odds[number as usize], *all)),
            _ => return *self.weight.get_or_insert_with(|| weights.times(before, self.share.clone())),
        }
        weights.times(before, self.share.clone())
    }

    /// False after the last.
    pub fn advance(&mut self) -> bool {
        let Pick::Order(order) = &mut self.pick else { return self.share.choice.advance(&mut self.pick) };
        let (open, rank) = (&mut order[self.placed..], |&position: &usize| self.ranks[position]);
        if self.stage.is_none() {
            return next_arrangement(open, rank);
        }
        // The card that gives way lands among the others in its sorted place.
        open.iter().position(|position| rank(position) > rank(&open[0])).map(|next| open.swap(0, next)).is_some()
    }
}

/// Adds the picks of a step to those before it. If it goes on with a shuffle, the two orders make one pick.
pub fn join(picks: &mut Vec<Pick>, mut more: Vec<Pick>, resumes_shuffle: bool) {
    if resumes_shuffle {
        let (Some(Pick::Order(earlier)), Some(Pick::Order(later))) = (picks.pop(), more.first_mut()) else {
            unreachable!("each stage of a shuffle picks an order")
        };
        later.iter_mut().for_each(|position| *position = earlier[*position]);
    }
    picks.extend(more);
}

/// The logarithm of the number of picks.
fn estimate(choice: Choice) -> f64 {
    let orders = |size: usize| (2..=size).map(|factor| (factor as f64).ln()).sum::<f64>();
    match choice {
        Choice::Options(count) => (count as f64).ln(),
        Choice::Shuffle(size) => orders(size),
        Choice::Riffle(first, second) => orders(first + second) - orders(first) - orders(second),
        Choice::CutAndRiffle(size) => size as f64 * std::f64::consts::LN_2,
    }
}

#[cfg(test)]
mod tests {
    use super::Options;
    use crate::cards::{Choice, Pick};

    fn outcomes(placed: usize, most_orders: f64) -> Vec<Vec<u32>> {
        let ranks = [7, 2, 1, 2, 0];
        let (mut options, mut all) =
            (Options::new(Choice::Shuffle(5), None, ranks.into(), placed, most_orders), vec![]);
        while all.is_empty() || options.advance() {
            let Pick::Order(order) = &options.pick else { panic!("a shuffle picks an order") };
            all.push(order.iter().map(|&position| ranks[position]).collect());
        }
        all
    }

    #[test]
    fn a_stage_places_each_kind_of_card_once_and_sorts_the_rest() {
        assert_eq!(outcomes(1, 11.0), [[7, 0, 1, 2, 2], [7, 1, 0, 2, 2], [7, 2, 0, 1, 2]]);
    }

    #[test]
    fn the_last_stage_gives_each_order_of_the_rest_once() {
        let all = outcomes(1, 13.0);
        assert!(all.len() == 12 && all.is_sorted_by(|one, other| one < other) && all.iter().all(|order| order[0] == 7));
    }
}
