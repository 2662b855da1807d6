//! The dual way to count, for hands that are questioned many times: class by class, and not slot by slot.
//!
//! The slots fall into hands that no bag tells apart. Each class of cards in turn is shared out among the hands, and
//! the counts are substituted. A state is what is left of the term and the room left in each hand, with its ways.

use dashu_int::UBig;
use dashu_ratio::RBig;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::diagram::Outcomes;
use super::pools::{Set, each, lowest, refine};
use super::term::Symbolic::Known;
use super::term::{FALSE, Facts, Operation, Symbolic, Terms};
use crate::analysis::binomial;
use crate::budget::{Budget, Limit};

/// The room in all the hands fits in one word, and more hands than this have too many ways to share out a class.
const MOST_HANDS: usize = 8;

type Counts = [u8; MOST_HANDS];

/// It can be stopped and started again.
pub struct Sweep {
    hands: Vec<Set>,
    /// Still to share out, the next one last.
    classes: Vec<Set>,
    /// The cards of those.
    pub left: usize,
    all: UBig,
    layer: Vec<((Symbolic, Counts), UBig)>,
    next: IndexMap<(Symbolic, Counts), UBig, RandomState>,
    /// For the class in hand, by its counts and by which hands they fill.
    substituted: HashMap<(Counts, [bool; MOST_HANDS]), HashMap<u32, Symbolic>>,
    shares: HashMap<(usize, Counts), Vec<(Counts, UBig)>>,
    /// By the term, which reads no card any more, and by the cards and the room left at the time.
    settled: HashMap<(Symbolic, usize, Counts), UBig>,
}

impl Sweep {
    /// One sweep for each order of the classes that is worth a try: by rank, and by `suit`.
    pub fn all<Key: Ord>(term: Symbolic, terms: &mut Terms, suit: impl Fn(&Terms, usize) -> Key) -> Vec<Sweep> {
        let (mut classes, leaves) = terms.leaves(term);
        let mut hands = vec![leaves.iter().fold(0, |all, slots| all | slots)];
        let Some(pool) = terms.pools.of_slots(hands[0]) else { return Vec::new() };
        let left = pool.slots.len();
        classes.retain(|&class| pool.members.contains(&lowest(class)));
        leaves.iter().for_each(|&slots| refine(&mut hands, slots));
        if hands.len() > MOST_HANDS {
            return Vec::new();
        }
        let term = terms.map_tables(term, Set::MAX, |terms, slot, values| terms.bag(1 << slot, &values));
        let room: Counts = std::array::from_fn(|hand| hands.get(hand).map_or(0, |slots| slots.count_ones() as u8));
        classes.reverse();
        let mut orders = vec![classes.clone(), classes];
        orders[1].sort_by_key(|&class| std::cmp::Reverse(suit(terms, lowest(class))));
        orders.dedup();
        let sweep = |classes| Sweep {
            hands: hands.clone(),
            classes,
            left,
            all: ways(left, room),
            layer: vec![((term, room), UBig::ONE)],
            next: IndexMap::default(),
            substituted: HashMap::default(),
            shares: HashMap::default(),
            settled: HashMap::default(),
        };
        orders.into_iter().map(sweep).collect()
    }

    pub fn finish(&mut self, terms: &mut Terms, budget: &Budget) -> Result<Outcomes, Limit> {
        while let Some(&class) = self.classes.last() {
            let cards = terms.pools.cards_in(class);
            while !self.layer.is_empty() {
                terms.spend(1, budget)?;
                self.share_out(class, cards, terms);
            }
            self.layer.extend(self.next.drain(..));
            self.substituted.clear();
            self.classes.pop();
            self.left -= cards;
        }
        debug_assert!(self.layer.is_empty(), "with every class shared out, no term is open");
        let mut outcomes = Outcomes::new();
        for (&(term, left, room), own) in &self.settled {
            let chance = RBig::from_parts((own * ways(left, room)).into(), self.all.clone());
            let parts = match terms.as_operation(term) {
                Some(Operation::Mixture(options)) => {
                    options.iter().map(|&(part, weight)| (part, terms.weight(weight) * &chance)).collect()
                }
                _ => vec![(term, chance)],
            };
            for (part, chance) in parts {
                let Known(value) = part else { unreachable!("a term that reads no card is a constant") };
                *outcomes.entry(value).or_default() += chance;
            }
        }
        Ok(outcomes)
    }

    /// Shares a class out in the last state of the layer.
    fn share_out(&mut self, class: Set, cards: usize, terms: &mut Terms) {
        let (Some(((term, room), before)), left) = (self.layer.pop(), self.left - cards) else { return };
        for (counts, own) in self.shares.entry((cards, room)).or_insert_with(|| shares(cards, room)).iter() {
            let rest: Counts = std::array::from_fn(|hand| room[hand] - counts[hand]);
            terms.work += 3;
            if rest.iter().copied().map(usize::from).sum::<usize>() > left {
                continue;
            }
            let is_full = rest.map(|room| room == 0);
            let fills = (0..self.hands.len()).any(|hand| is_full[hand]);
            let touched = |facts: Facts| facts.members & class != 0 || (fills && facts.members != 0);
            let done = self.substituted.entry((*counts, is_full)).or_default();
            let term = terms.substitute(term, done, &touched, &mut |terms, slots, mut values| {
                let first = terms.pools.of_slot(lowest(slots)).members.start;
                let own = || (0..self.hands.len()).filter(|&hand| self.hands[hand] & slots != 0);
                let known = values[lowest(class) - first] * own().map(|hand| i64::from(counts[hand])).sum::<i64>();
                each(class).for_each(|member| values[member - first] = 0);
                let others = if own().all(|hand| is_full[hand]) { FALSE } else { terms.bag(slots, &values) };
                terms.sum(known, [(others, 1)])
            });
            if terms.facts(term).members != 0 {
                *self.next.entry((term, rest)).or_default() += &before * own;
            } else if term != FALSE {
                *self.settled.entry((term, left, rest)).or_default() += &before * own;
            }
        }
    }
}

/// The ways to put so many of some cards into each hand.
fn ways(mut cards: usize, counts: Counts) -> UBig {
    let hand = |count: u8| {
        cards -= usize::from(count);
        binomial(cards + usize::from(count), count.into())
    };
    counts.into_iter().map(hand).product()
}

/// All the counts that some cards can be shared out in, with the ways of each.
fn shares(cards: usize, room: Counts) -> Vec<(Counts, UBig)> {
    let mut all = vec![[0; MOST_HANDS]];
    for (hand, &space) in room.iter().enumerate() {
        let more = |counts: Counts| {
            let most = space.min(cards as u8 - counts.iter().sum::<u8>());
            (0..=most).map(move |count| std::array::from_fn(|other| if other == hand { count } else { counts[other] }))
        };
        all = all.into_iter().flat_map(more).collect();
    }
    all.into_iter().map(|counts| (counts, ways(cards, counts))).collect()
}
