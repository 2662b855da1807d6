//! What a spectator types, read as a pick.

use crate::cards::{Card, Choice, Face, Move, Pick, Pile, number_of_order};
use crate::check::{PileId, Trick};
use crate::machine::{Datum, Options, Prompt, Subject};
use crate::syntax::{plain_spelling, playing_card};

/// None unless the text names one of the prompt's options. `piles` are those on the table.
pub fn read(trick: &Trick, prompt: &Prompt, piles: &[Pile], text: &str) -> Option<Pick> {
    let plain = plain_spelling(text);
    let word = plain.replace("- ", "-");
    let pick = match (&prompt.subject, prompt.choice) {
        (Subject::Select { options: Options::Range(low, _), .. }, _) => {
            Pick::Option(word.parse::<i64>().ok().filter(|number| number >= low)?.abs_diff(*low))
        }
        (Subject::Select { options: Options::Listed(options), .. }, _) => Pick::Option(among(trick, options, &word)?),
        (Subject::AnotherRound, _) => Pick::Option(yes_or_no(&word)?.into()),
        (Subject::Move(Move::GatherInAnyOrder { sources, .. }), _) => Pick::Option(gathering(trick, sources, &plain)?),
        (Subject::Move(Move::Shuffle { pile } | Move::ShuffleTop { from: pile, .. }), _) => {
            Pick::Order(order(trick, &piles[*pile], &plain)?)
        }
        (_, Choice::Options(_)) => Pick::Option(word.parse::<u64>().ok()?.checked_sub(1)?),
        _ => Pick::Interleaving(sides(&word)?),
    };
    prompt.choice.allows(&pick).then_some(pick)
}

pub fn yes_or_no(word: &str) -> Option<bool> {
    match word.trim().to_lowercase().as_str() {
        "y" | "yes" | "是" => Some(true),
        "n" | "no" | "否" => Some(false),
        _ => None,
    }
}

fn is_named(trick: &Trick, card: Card, word: &str) -> bool {
    let face = &trick.faces[card.face()];
    playing_card(word).map_or_else(|| face.to_string() == word, |named| named == *face)
}

/// By its name, by the start of its name, or by its number where that cannot be mistaken for a value.
fn among(trick: &Trick, options: &[Datum], word: &str) -> Option<u64> {
    let is_exactly = |option: &Datum| match option {
        Datum::Card(card) => is_named(trick, *card, word),
        Datum::Text(text) => plain_spelling(text) == word,
        _ => option.text(trick) == word,
    };
    let is_a_number = |option: &Datum| match option {
        Datum::Card(card) => matches!(trick.faces[card.face()], Face::Numbered(_)),
        _ => matches!(option, Datum::Integer(_)),
    };
    let by_start = || {
        let starts = |option: &Datum| {
            matches!(option, Datum::Option(_) | Datum::Truth(_))
                && option.text(trick).to_lowercase().starts_with(&word.to_lowercase())
        };
        options
            .iter()
            .position(starts)
            .filter(|_| !word.is_empty() && options.iter().filter(|one| starts(one)).count() == 1)
    };
    let by_number = || word.parse::<usize>().ok()?.checked_sub(1).filter(|_| !options.iter().any(is_a_number));
    options.iter().position(is_exactly).or_else(by_start).or_else(by_number).map(|number| number as u64)
}

/// The old positions of the cards listed.
fn order(trick: &Trick, pile: &Pile, list: &str) -> Option<Vec<usize>> {
    let mut left: Vec<(usize, Card)> = pile.cards().enumerate().collect();
    let take = |word: &str| {
        let found = left.iter().position(|&(_, card)| is_named(trick, card, word))?;
        Some(left.remove(found).0)
    };
    list.split([' ', ',']).filter(|word| !word.is_empty()).map(take).collect()
}

/// The number of the order in which the piles are listed, by name or by their places in the statement.
fn gathering(trick: &Trick, sources: &[PileId], list: &str) -> Option<u64> {
    let list = list.replace(" [ ", "[").replace(" ]", "]");
    let place = |word: &str| {
        let named = sources.iter().position(|&pile| trick.piles[pile].name == word);
        named.or_else(|| word.parse::<usize>().ok()?.checked_sub(1))
    };
    let order: Vec<usize> = list.split([' ', ',']).filter(|word| !word.is_empty()).map(place).collect::<Option<_>>()?;
    Choice::Shuffle(sources.len()).allows(&Pick::Order(order.clone())).then(|| number_of_order(&order))
}

fn sides(letters: &str) -> Option<Vec<bool>> {
    let side = |letter: char| "LRlr".contains(letter).then_some("Ll".contains(letter));
    letters.chars().filter(|&letter| letter != ' ').map(side).collect()
}
