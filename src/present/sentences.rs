//! Moves, choices and patter as plain sentences.

use super::words::{counted, listed};
use crate::cards::{Choice, Count, Move, Pick, nth_order};
use crate::check::{PileId, Trick};
use crate::design::word::settled;
use crate::machine::{Datum, Options, Prompt, Spoken, Subject};

/// The most options or piles that a sentence names.
const MOST_NAMED: usize = 13;

/// `Move 2 cards from the top to the bottom`. The pile `hand` goes without saying.
pub fn action(trick: &Trick, action: &Move<i64, PileId>) -> String {
    let name = |pile: &PileId| &trick.piles[*pile].name;
    let with = |word: &str, pile: &PileId| {
        if *pile == PileId::HAND { String::new() } else { format!(" {word} {}", name(pile)) }
    };
    let names = |piles: &[PileId]| some_of(piles.len(), |index| name(&piles[index]).clone(), "and");
    let some = |count, from, at: &i64| format!("{}{}", block(count, *at), with("of", from));
    match action {
        Move::MoveToEnd { count, from } => {
            format!("Move {} from the top to the bottom{}", amount(count), with("of", from))
        }
        Move::MoveToTop { count, from } => {
            format!("Move {} from the bottom to the top{}", amount(count), with("of", from))
        }
        Move::Cut { count, from } => format!("Cut {} to the bottom{}", amount(count), with("of", from)),
        Move::CutAnywhere { from } => format!("Cut {} anywhere", name(from)),
        Move::CutOffAnywhere { from, to } => format!("Cut some cards off {} onto {}", name(from), name(to)),
        Move::InsertBlock { count, from, into, at } => {
            let into = into.as_ref().map_or("back".to_owned(), |into| format!("into {}", name(into)));
            let place = match at {
                None => "anywhere in the middle".to_owned(),
                Some(1) => "on top".to_owned(),
                Some(at) => format!("under {}", counted(at - 1, "card")),
            };
            format!("Put {} {into} {place}", some(count, from, &1))
        }
        Move::Deal { count, from, targets, face_up } => {
            let facing = face_up.map_or("", |up| if up { ", face up" } else { ", face down" });
            format!("Deal {}{} onto {}{facing}", amount(count), with("from", from), names(targets))
        }
        Move::Take { count, from, at, to, under } => {
            format!("Put {} {} {}", some(count, from, at), if *under { "under" } else { "on" }, name(to))
        }
        Move::Discard { count, from, at } => format!("Discard {}", some(count, from, at)),
        Move::Gather { sources, to } => format!("Gather {} onto {}", names(sources), name(to)),
        Move::GatherInAnyOrder { sources, to } => format!("Gather {} onto {} in any order", names(sources), name(to)),
        Move::Reverse { count, from, at } => format!("Reverse the order of {}", some(count, from, at)),
        Move::TurnOver { count, from, at } => format!("Turn over {}", some(count, from, at)),
        Move::Swap { first, second } => {
            format!("Swap card {}{} with card {}{}", first.1, with("of", &first.0), second.1, with("of", &second.0))
        }
        Move::Faro { out, pile } => format!("Give {} an {}-faro", name(pile), if *out { "out" } else { "in" }),
        Move::Weave { out, first, second, to, from_bottom } => {
            let (way, end) = (if *out { "out" } else { "in" }, if *from_bottom { "bottom" } else { "top" });
            format!("Weave {} and {}{} in an {way}-faro from the {end}", name(first), name(second), with("onto", to))
        }
        Move::ShuffleTop { count, from } => format!("Shuffle {}", some(count, from, &1)),
        Move::Shuffle { pile } => format!("Shuffle {}", name(pile)),
        Move::Riffle { first, second, to } => {
            format!("Riffle {} and {} together{}", name(first), name(second), with("onto", to))
        }
        Move::CutAndRiffle { pile } => format!("Cut {} and riffle the halves together", name(pile)),
    }
}

fn amount(count: &Count<i64>) -> String {
    match count {
        Count::All => "all the cards".to_owned(),
        Count::Exactly(count) => counted(count, "card"),
    }
}

fn block(count: &Count<i64>, at: i64) -> String {
    match (count, at) {
        (Count::All, 1) => amount(count),
        (Count::All, _) => format!("card {at} and all below it"),
        (Count::Exactly(0), _) => "no cards".to_owned(),
        (Count::Exactly(1), 1) => "the top card".to_owned(),
        (Count::Exactly(1), _) => format!("card {at}"),
        (Count::Exactly(count), 1) => format!("the top {count} cards"),
        (Count::Exactly(count), _) => format!("cards {at} to {}", at.saturating_add(count - 1)),
    }
}

/// A list of `count` things, with its middle left out if it is long.
fn some_of(count: usize, item: impl Fn(usize) -> String, conjunction: &str) -> String {
    if count <= MOST_NAMED {
        return listed(&(0..count).map(item).collect::<Vec<_>>(), conjunction);
    }
    format!("{}, {}, {}, … {conjunction} {}", item(0), item(1), item(2), item(count - 1))
}

/// What the spectator is asked, without the options and without a closing stop.
pub fn question(trick: &Trick, prompt: &Prompt) -> String {
    match &prompt.subject {
        _ if !prompt.question.is_empty() => patter(trick, &prompt.question),
        Subject::Select { variable, .. } => format!("Choose {}", trick.variables[*variable].name),
        Subject::AnotherRound => "Choose whether to do another round".to_owned(),
        Subject::Move(one @ (Move::CutAnywhere { .. } | Move::CutOffAnywhere { .. })) => {
            format!("{}. Choose how many cards", action(trick, one))
        }
        Subject::Move(one @ Move::InsertBlock { .. }) => {
            format!("{}. Choose under how many cards", action(trick, one))
        }
        Subject::Move(one) => action(trick, one),
    }
}

/// What may be answered: `2 to 9`, `male or female`.
pub fn options(trick: &Trick, prompt: &Prompt) -> String {
    let range = |low: i64, high: i64| match high.abs_diff(low) {
        0 => format!("only {low}"),
        1 => format!("{low} or {high}"),
        _ => format!("{low} to {high}"),
    };
    match (&prompt.subject, prompt.choice) {
        (Subject::Select { options: Options::Range(low, high), .. }, _) => range(*low, *high),
        (Subject::Select { options: Options::Listed(options), .. }, _) => {
            some_of(options.len(), |index| options[index].text(trick), "or")
        }
        (Subject::AnotherRound, _) => "yes or no".to_owned(),
        (Subject::Move(Move::GatherInAnyOrder { .. }), _) => "the piles in their new order, top first".to_owned(),
        (_, Choice::Options(gaps)) => range(1, gaps as i64),
        (_, Choice::Shuffle(_)) => "the cards in their new order".to_owned(),
        (_, Choice::Riffle(first, second)) => format!("from the top, {first} L and {second} R"),
        (_, Choice::CutAndRiffle(size)) => format!("from the top, L or R for each of {}", counted(size, "card")),
    }
}

/// What the spectator did: `Choose n1 = 2`.
pub fn picked(trick: &Trick, prompt: &Prompt, pick: &Pick) -> String {
    match (&prompt.subject, pick, prompt.choice) {
        (Subject::Select { variable, options }, Pick::Option(number), _) => {
            let option = options.nth(*number);
            let place = match (options, &option) {
                (Options::Listed(all), Datum::Card(_)) => format!(" (option {} of {})", number + 1, all.len()),
                _ => String::new(),
            };
            let asked =
                if prompt.question.is_empty() { String::new() } else { format!("“{}” ", question(trick, prompt)) };
            format!("{asked}Choose {} = {}{place}", trick.variables[*variable].name, option.text(trick))
        }
        (Subject::Move(one @ Move::GatherInAnyOrder { .. }), Pick::Option(number), Choice::Options(orders)) => {
            format!("{} (order {} of {orders})", action(trick, &settled(one, pick)), number + 1)
        }
        (Subject::Move(one), Pick::Option(gap), Choice::Options(gaps)) => {
            format!("{} (gap {} of {gaps})", action(trick, &settled(one, pick)), gap + 1)
        }
        (Subject::Move(one), Pick::Interleaving(sides), Choice::CutAndRiffle(_)) => {
            format!("{} ({} cut off)", action(trick, one), counted(sides.iter().filter(|&&top| top).count(), "card"))
        }
        (Subject::Move(one), ..) => action(trick, one),
        (_, Pick::Option(0), _) => "Choose to stop".to_owned(),
        _ => "Choose to do another round".to_owned(),
    }
}

/// The piles of a `gather ... in any order`, in the order with this number.
pub fn gathered(trick: &Trick, sources: &[PileId], number: u64) -> String {
    nth_order(sources, number).into_iter().map(|&pile| &*trick.piles[pile].name).collect::<Vec<_>>().join(" ")
}

pub fn patter(trick: &Trick, patter: &[Spoken]) -> String {
    let text = |part: &Spoken| match part {
        Spoken::Words(words) => words.clone(),
        Spoken::Value(value) => value.text(trick),
    };
    patter.iter().map(text).collect()
}
