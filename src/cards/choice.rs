//! What a spectator may choose, and what they chose.

use super::Card;

/// A choice that is open. Each of its picks is equally likely.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// One of this many options, at least one.
    Options(u64),
    /// Any order of this many cards.
    Shuffle(usize),
    /// Any interleaving of two piles of these sizes.
    Riffle(usize, usize),
    /// Any cut of this many cards, with any interleaving of the halves.
    CutAndRiffle(usize),
}

/// The answer to one choice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pick {
    /// The option's number, from 0.
    Option(u64),
    /// For each new position, top first, the old position of its card, from 0.
    Order(Vec<usize>),
    /// For each new position, top first, whether its card comes from the first pile (or the top half).
    Interleaving(Vec<bool>),
}

impl Pick {
    /// A shuffle that turns one order of some cards into another.
    pub fn order_between(before: &[Card], after: &[Card]) -> Option<Pick> {
        let mut positions: foldhash::HashMap<Card, Vec<usize>> = Default::default();
        before.iter().enumerate().rev().for_each(|(position, card)| positions.entry(*card).or_default().push(position));
        after.iter().map(|card| positions.get_mut(card)?.pop()).collect::<Option<_>>().map(Pick::Order)
    }
}

impl Choice {
    pub fn allows(self, pick: &Pick) -> bool {
        match (self, pick) {
            (Choice::Options(count), Pick::Option(number)) => *number < count,
            (Choice::Shuffle(size), Pick::Order(order)) => {
                let mut sorted = order.clone();
                sorted.sort_unstable();
                sorted.into_iter().eq(0..size)
            }
            (Choice::Riffle(first, second), Pick::Interleaving(sides)) => {
                sides.len() == first + second && sides.iter().filter(|&&side| side).count() == first
            }
            (Choice::CutAndRiffle(size), Pick::Interleaving(sides)) => sides.len() == size,
            _ => false,
        }
    }

    /// How many cards it mixes, and how many of those are in the first pile if they are in two.
    pub fn cards_and_cut(self) -> (usize, Option<usize>) {
        match self {
            Choice::Options(_) => (0, None),
            Choice::Shuffle(size) | Choice::CutAndRiffle(size) => (size, None),
            Choice::Riffle(first, second) => (first + second, Some(first)),
        }
    }

    /// The pick that `advance` starts from.
    pub fn first(self) -> Pick {
        match self {
            Choice::Options(_) => Pick::Option(0),
            Choice::Shuffle(size) => Pick::Order((0..size).collect()),
            Choice::Riffle(first, second) => Pick::Interleaving((0..first + second).map(|at| at >= second).collect()),
            Choice::CutAndRiffle(size) => Pick::Interleaving(vec![false; size]),
        }
    }

    /// The pick that leaves the cards in their order, the first pile on the second.
    pub fn unmixed(self) -> Pick {
        let Choice::Riffle(first, second) = self else { return self.first() };
        Pick::Interleaving((0..first + second).map(|at| at < first).collect())
    }

    /// Turns a pick into the next one in lexicographic order; false after the last.
    pub fn advance(self, pick: &mut Pick) -> bool {
        match (self, pick) {
            (Choice::Options(count), Pick::Option(number)) => {
                *number += 1;
                *number < count
            }
            (Choice::Shuffle(_), Pick::Order(order)) => next_arrangement(order, |&position| position),
            (Choice::Riffle(..), Pick::Interleaving(sides)) => next_arrangement(sides, |&side| side),
            (Choice::CutAndRiffle(_), Pick::Interleaving(sides)) => sides.iter_mut().rev().any(|side| {
                *side = !*side;
                *side
            }),
            _ => false,
        }
    }
}

/// Steps to the next arrangement that differs in its keys; false after the last.
pub fn next_arrangement<Item, Key: Ord>(items: &mut [Item], key: impl Fn(&Item) -> Key) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| key(&pair[0]) < key(&pair[1])) else {
        return false;
    };
    let larger = items.iter().rposition(|item| key(item) > key(&items[pivot])).unwrap_or(pivot);
    items.swap(pivot, larger);
    items[pivot + 1..].reverse();
    true
}

/// The most things whose orders can be numbered: 21! does not fit in 64 bits.
pub const MOST_ORDERED: usize = 20;

/// The order with this number, from 0, in lexicographic order of the old positions.
pub fn nth_order<Item>(items: &[Item], mut number: u64) -> Vec<&Item> {
    let mut left: Vec<&Item> = items.iter().collect();
    let mut orders: u64 = (1..=items.len() as u64).product();
    let next = |count: u64| {
        orders /= count;
        let chosen = left.remove((number / orders) as usize);
        number %= orders;
        chosen
    };
    (1..=items.len() as u64).rev().map(next).collect()
}

/// The number that `nth_order` gives an order of old positions.
pub fn number_of_order(order: &[usize]) -> u64 {
    let smaller_later = |index: usize| order[index..].iter().filter(|&&later| later < order[index]).count() as u64;
    (0..order.len()).fold(0, |number, index| number * (order.len() - index) as u64 + smaller_later(index))
}

#[cfg(test)]
mod tests {
    use super::{next_arrangement, nth_order, number_of_order};

    #[test]
    fn orders_are_numbered_as_they_are_listed() {
        let (start, mut order) = ([0, 1, 2, 3], [0, 1, 2, 3]);
        for number in 0..24 {
            assert!(nth_order(&start, number).into_iter().eq(&order));
            assert_eq!(number_of_order(&order), number);
            assert_eq!(next_arrangement(&mut order, |&position| position), number < 23);
        }
    }
}
