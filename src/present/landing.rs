//! Where the cards that a move handled came to rest.

use std::ops::Range;

use crate::cards::{Count, Move, Pile};
use crate::check::PileId;

/// A block of a pile, by places from 0 at the top.
pub struct Landing {
    pub pile: PileId,
    pub places: Range<usize>,
}

/// For a move that was carried out. Comparing piles would not do, since equal faces can change places unseen.
pub fn of_move(action: &Move<i64, PileId>, before: &[Pile], after: &[Pile]) -> Vec<Landing> {
    let size = |pile: &PileId| after[*pile].size();
    let block = |pile: &PileId, at: i64, count: usize| {
        let start = at as usize - 1;
        Landing { pile: *pile, places: start..size(pile).min(start.saturating_add(count)) }
    };
    let bottom = |pile: &PileId, count: usize| block(pile, size(pile).saturating_sub(count) as i64 + 1, count);
    let amount = |count: &Count<i64>, from: &PileId, at: i64| match count {
        Count::All => before[*from].size() + 1 - at as usize,
        Count::Exactly(count) => *count as usize,
    };
    // Whole rounds of the pile leave it as it was.
    let last_round = |count, from| amount(count, from, 1).checked_sub(1).map_or(0, |more| more % size(from) + 1);
    let mut landings = match action {
        Move::MoveToEnd { count, from } | Move::Cut { count, from } => vec![bottom(from, last_round(count, from))],
        Move::MoveToTop { count, from } => vec![block(from, 1, last_round(count, from))],
        Move::InsertBlock { count, from, into, at: Some(at) } => {
            vec![block(into.as_ref().unwrap_or(from), *at, amount(count, from, 1))]
        }
        Move::Deal { targets, .. } => targets.iter().map(|to| block(to, 1, size(to) - before[*to].size())).collect(),
        Move::Take { count, from, at, to, under: false } => vec![block(to, 1, amount(count, from, *at))],
        Move::Take { count, from, at, to, under: true } => vec![bottom(to, amount(count, from, *at))],
        Move::Discard { .. } => Vec::new(),
        Move::Gather { sources, to } | Move::GatherInAnyOrder { sources, to } => {
            vec![block(to, 1, sources.iter().map(|&from| before[from].size()).sum())]
        }
        Move::Reverse { count, from, at } | Move::TurnOver { count, from, at } => {
            vec![block(from, *at, amount(count, from, *at))]
        }
        Move::Swap { first, second } => vec![block(&first.0, first.1, 1), block(&second.0, second.1, 1)],
        Move::Faro { pile, .. } | Move::Shuffle { pile } | Move::CutAndRiffle { pile } => {
            vec![block(pile, 1, size(pile))]
        }
        Move::ShuffleTop { count, from } => vec![block(from, 1, amount(count, from, 1))],
        Move::Riffle { first, second, to } | Move::Weave { first, second, to, .. } => {
            vec![block(to, 1, before[*first].size() + before[*second].size())]
        }
        Move::CutAnywhere { .. } | Move::CutOffAnywhere { .. } | Move::InsertBlock { at: None, .. } => {
            by_comparison(before, after)
        }
    };
    landings.retain(|landing| !landing.places.is_empty());
    landings
}

/// In each pile, whatever lies between the top and the bottom that stayed as they were.
pub fn by_comparison(before: &[Pile], after: &[Pile]) -> Vec<Landing> {
    let changed = |(pile, (old, new)): (PileId, (&Pile, &Pile))| {
        let top = old.cards().zip(new.cards()).take_while(|(old, new)| old == new).count();
        let bottom = old.cards().rev().zip(new.cards().rev()).take_while(|(old, new)| old == new).count();
        let places = top..new.size() - bottom;
        (!places.is_empty()).then_some(Landing { pile, places })
    };
    PileId::HAND.row(after.len()).zip(before.iter().zip(after)).filter_map(changed).collect()
}
