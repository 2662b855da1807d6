//! Actions as text, and word files. Users keep these, so the format never changes.
//!
//! An action is a move in the language's own syntax, with numbers for its expressions and without its defaults.
//! `anywhere` becomes the place that was picked, and a shuffle or a riffle ends with its pick as a replay gives it.

use super::performance::{Deed, Performance};
use crate::budget::Settings;
use crate::cards::{Count, Move, Pick, nth_order};
use crate::check::{PileId, Trick};
use crate::machine::Replay;
use crate::source::Source;

/// One action of a word file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Letter<'a> {
    pub line: usize,
    /// As it stands in the file.
    pub text: &'a str,
}

/// The actions of one play, up to its end or its fault.
pub fn actions(trick: &Trick, replay: &Replay, settings: &Settings) -> impl Iterator<Item = String> {
    Performance::new(trick, replay, settings).filter_map(|step| match step {
        Deed::Moved(motion, pick) => Some(action(trick, &motion, pick.as_ref())),
        Deed::Chosen(..) | Deed::Said(_) => None,
    })
}

/// The lines of a word file, without comments and blank lines.
pub fn letters(file: &Source) -> Vec<Letter<'_>> {
    let lines = file.text().lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(lines).filter(|(_, text)| !text.is_empty()).map(|(line, text)| Letter { line, text }).collect()
}

/// What is left of an action without its spacing and any defaults that were written out.
pub(super) fn essence(action: &str) -> Vec<&str> {
    let separates = |sign: char| sign.is_whitespace() || matches!(sign, ',' | '，');
    let mut words: Vec<&str> = action.split(separates).filter(|word| !word.is_empty()).collect();
    let defaults: &[&[&str]] = match words.first().copied() {
        Some("take" | "discard" | "reverse" | "turn_over") => &[&["from", "hand"], &["at", "1"]],
        Some("gather" | "riffle" | "faro") => &[&["to", "hand"]],
        _ => &[&["from", "hand"]],
    };
    for default in defaults {
        if let Some(start) = words.windows(default.len()).position(|window| window == *default) {
            words.drain(start..start + default.len());
        }
    }
    if let ["shuffle" | "riffle", "hand", _] | ["faro", _, "hand"] = words[..] {
        words.retain(|word| *word != "hand");
    }
    words
}

/// The order or the interleaving that an action ends with.
pub(super) fn mixing(action: &str) -> Option<Pick> {
    essence(action).last()?.parse::<Replay>().ok()?.picks.pop()
}

/// With no pick, a choice is left open: `cut anywhere`, `shuffle`.
pub fn action(trick: &Trick, motion: &Move<i64, PileId>, pick: Option<&Pick>) -> String {
    match pick {
        None => written(trick, motion),
        Some(pick @ Pick::Option(_)) => written(trick, &settled(motion, pick)),
        Some(pick) => format!("{} {}", written(trick, motion), Replay::from(vec![pick.clone()])),
    }
}

/// The move that `anywhere` or `in any order` amounts to once it is picked.
pub fn settled(motion: &Move<i64, PileId>, pick: &Pick) -> Move<i64, PileId> {
    match (motion.clone(), pick) {
        (Move::CutAnywhere { from }, &Pick::Option(gap)) => Move::Cut { count: Count::Exactly(gap as i64 + 1), from },
        (Move::CutOffAnywhere { from, to }, &Pick::Option(gap)) => {
            Move::Take { count: Count::Exactly(gap as i64 + 1), from, at: 1, to, under: false }
        }
        (Move::GatherInAnyOrder { sources, to }, &Pick::Option(number)) => {
            Move::Gather { sources: nth_order(&sources, number).into_iter().copied().collect(), to }
        }
        (Move::InsertBlock { count, from, into, .. }, &Pick::Option(gap)) => {
            Move::InsertBlock { count, from, into, at: Some(gap as i64 + 2) }
        }
        (motion, _) => motion,
    }
}

fn written(trick: &Trick, motion: &Move<i64, PileId>) -> String {
    let name = |pile: &PileId| trick.piles[*pile].name.as_str();
    let names = |piles: &[PileId]| piles.iter().map(name).collect::<Vec<_>>().join(", ");
    let unless_hand =
        |word: &str, pile: &PileId| if *pile == PileId::HAND { String::new() } else { [word, name(pile)].concat() };
    let block = |verb: &str, count: &Count<i64>, from: &PileId, at: &i64| {
        let count = if let Count::Exactly(count) = count { count.to_string() } else { "all".to_owned() };
        let at = if *at == 1 { String::new() } else { format!(" at {at}") };
        format!("{verb} {count}{}{at}", unless_hand(" from ", from))
    };
    match motion {
        Move::MoveToEnd { count, from } => block("move_to_end", count, from, &1),
        Move::MoveToTop { count, from } => block("move_to_top", count, from, &1),
        Move::Cut { count, from } => block("cut", count, from, &1),
        Move::CutAnywhere { from } => format!("cut anywhere{}", unless_hand(" from ", from)),
        Move::CutOffAnywhere { from, to } => format!("cut anywhere{} to {}", unless_hand(" from ", from), name(to)),
        Move::InsertBlock { count, from, into, at } => {
            let into = into.filter(|into| into != from).map(|into| format!(" into {}", name(&into)));
            let at = at.map_or("anywhere".to_owned(), |at| format!("at {at}"));
            format!("{}{} {at}", block("insert_block", count, from, &1), into.unwrap_or_default())
        }
        Move::Deal { count, from, targets, face_up } => {
            let facing = face_up.map_or("", |up| if up { " face_up" } else { " face_down" });
            format!("{} to {}{facing}", block("deal", count, from, &1), names(targets))
        }
        Move::Take { count, from, at, to, under } => {
            format!("{} {} {}", block("take", count, from, at), if *under { "under" } else { "to" }, name(to))
        }
        Move::Discard { count, from, at } => block("discard", count, from, at),
        Move::Gather { sources, to } => format!("gather {}{}", names(sources), unless_hand(" to ", to)),
        Move::GatherInAnyOrder { sources, to } => {
            format!("gather {} in any order{}", names(sources), unless_hand(" to ", to))
        }
        Move::Reverse { count, from, at } => block("reverse", count, from, at),
        Move::TurnOver { count, from, at } => block("turn_over", count, from, at),
        Move::Swap { first, second } => {
            format!("swap {}[{}], {}[{}]", name(&first.0), first.1, name(&second.0), second.1)
        }
        Move::Faro { out, pile } => format!("faro {}{}", if *out { "out" } else { "in" }, unless_hand(" ", pile)),
        Move::Weave { out, first, second, to, from_bottom } => {
            let (way, end) = (if *out { "out" } else { "in" }, if *from_bottom { " at bottom" } else { "" });
            format!("faro {way} {}{}{end}", names(&[*first, *second]), unless_hand(" to ", to))
        }
        Move::ShuffleTop { count, from } => block("shuffle", count, from, &1),
        Move::Shuffle { pile } => format!("shuffle{}", unless_hand(" ", pile)),
        Move::Riffle { first, second, to } => {
            format!("riffle {}{}", names(&[*first, *second]), unless_hand(" to ", to))
        }
        Move::CutAndRiffle { pile } => format!("riffle{}", unless_hand(" ", pile)),
    }
}
