//! A play as numbered sentences, for someone with real cards.

use super::pile;
use crate::budget::Settings;
use crate::cards::{Move, Pick, Pile};
use crate::check::{PileId, Trick};
use crate::design::performance::{Deed, Performance};
use crate::design::sheet::Row;
use crate::design::word::settled;
use crate::present::formulas_on_play;
use crate::present::sentences::{action, patter, picked};
use crate::present::style::{PATTER, STRONG, paint};
use crate::present::words::{counted, grouped};
use crate::source::printable;

pub fn instructions(trick: &Trick, row: &Row, rows: u64) -> String {
    let mut text = paint(STRONG, format_args!("Play {} of {}", grouped(row.number), grouped(rows))) + "\n";
    let mut number = 0;
    let mut numbered = |sentence: String| {
        number += 1;
        format!("{number:>3}. {}.\n", printable(&sentence))
    };
    text.extend(preparation(trick).map(&mut numbered));
    let mut performance = Performance::new(trick, &row.replay(), &Settings::default());
    while let Some(step) = performance.next() {
        text += &match step {
            Deed::Chosen(prompt, pick) => numbered(picked(trick, &prompt, &pick)),
            Deed::Moved(motion, pick) => numbered(handling(trick, &motion, pick.as_ref(), performance.piles())),
            Deed::Said(words) => {
                format!("     {}\n", paint(PATTER, format_args!("“{}”", printable(&patter(trick, &words)))))
            }
        };
    }
    let held = trick.piles.iter().zip(row.performer.piles()).filter(|(_, cards)| cards.size() > 0);
    text.extend(
        held.map(|(named, cards)| numbered(format!("Check that {} is {}", named.name, from_the_top(trick, cards)))),
    );
    text + &formulas_on_play(row.performer, &row.values)
}

fn preparation(trick: &Trick) -> impl Iterator<Item = String> {
    trick.piles.iter().enumerate().filter(|(_, named)| named.cards.size() > 0).map(|(number, named)| {
        let (count, cards) = (counted(named.cards.size(), "card"), from_the_top(trick, &named.cards));
        match number {
            0 => format!("Hold {count} face down in your hand: {cards}"),
            _ => format!("Lay {count} face down as the pile {}: {cards}", named.name),
        }
    })
}

/// Nobody can shuffle to order, so the order that this play needs is spelled out.
fn handling(trick: &Trick, motion: &Move<i64, PileId>, pick: Option<&Pick>, after: &[Pile]) -> String {
    match (motion, pick) {
        (
            Move::Shuffle { pile }
            | Move::ShuffleTop { from: pile, .. }
            | Move::CutAndRiffle { pile }
            | Move::Riffle { to: pile, .. },
            _,
        ) => {
            let (name, cards) = (&trick.piles[*pile].name, from_the_top(trick, &after[*pile]));
            format!("{}, so that {name} is {cards}", action(trick, motion))
        }
        (_, Some(pick)) => action(trick, &settled(motion, pick)),
        (_, None) => action(trick, motion),
    }
}

fn from_the_top(trick: &Trick, cards: &Pile) -> String {
    let key = if cards.cards().any(|card| card.is_up()) { " (' is face up)" } else { "" };
    match cards.size() {
        0 => "empty".to_owned(),
        1 => format!("just {}{key}", pile(trick, cards)),
        _ => format!("{}, from the top{key}", pile(trick, cards)),
    }
}
