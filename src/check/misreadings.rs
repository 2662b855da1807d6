//! Warnings about what is allowed, but reads otherwise than it was probably meant.

use std::collections::HashMap;

use super::checker::Checker;
use super::problem::Problem;
use super::{Symbol, stacks};
use crate::source::{Diagnostic, closest, in_latin_letters};
use crate::syntax::playing_card;
use crate::syntax::tree::{Cards, CardsKind, ExpressionKind};

const CHINESE_SUITS: [(&str, char); 7] =
    [("黑桃", 'S'), ("红心", 'H'), ("红桃", 'H'), ("梅花", 'C'), ("草花", 'C'), ("方块", 'D'), ("方片", 'D')];

/// What was probably meant by a word that declares a named card.
pub fn meant_for_named_card(name: &str) -> Option<String> {
    let in_chinese = |(suit, letter): &(&str, char)| playing_card(&format!("{}{letter}", name.strip_prefix(suit)?));
    if name.len() > 6 && closest(name, ["standard"]).is_some() {
        Some("standard".to_owned())
    } else if stacks::NAMES.contains(&name) {
        Some(format!("stack(\"{name}\")"))
    } else {
        CHINESE_SUITS.iter().find_map(in_chinese).map(|face| face.to_string())
    }
}

/// The one word of an item, if that is all it is.
pub fn word(item: &Cards) -> Option<&ExpressionKind> {
    if let (CardsKind::One(card), []) = (&item.kind, &item.repetitions[..]) { Some(&card.kind) } else { None }
}

impl Checker<'_> {
    /// `deck 52` is a deck of one card.
    pub(super) fn check_lone_number(&mut self, items: &[Cards]) {
        if let [only] = items
            && let Some(ExpressionKind::Number(number)) = word(only)
            && number.parse().is_ok_and(|number: u16| number > 1)
        {
            self.report(Problem::LoneNumber(number), only.span);
        }
    }

    /// `52 cards` and `10 H` are two cards each, and `face_up` is a card like any other.
    pub(super) fn check_card_words(&mut self, items: &[Cards]) {
        let has_only_suits = items.iter().filter_map(word).all(|word| match word {
            ExpressionKind::Name(name) => ["C", "H", "S", "D"].contains(&name.as_str()),
            _ => true,
        });
        for (first, second) in items.iter().zip(items.iter().skip(1)) {
            let meant = match (word(first), word(second)) {
                (_, Some(ExpressionKind::Name(name))) if name == "face_up" || name == "face_down" => {
                    self.report(Problem::FacingInList(name), second.span);
                    continue;
                }
                (Some(ExpressionKind::Number(number)), Some(ExpressionKind::Name(name))) => {
                    let is_count = items.len() == 2 && ["cards", "张", "张牌"].contains(&name.as_str());
                    let card = playing_card(&format!("{number}{name}")).filter(|_| has_only_suits);
                    card.map(|face| face.to_string()).or_else(|| is_count.then(|| format!("1..{number}")))
                }
                _ => None,
            };
            if let Some(meant) = meant {
                self.report(Problem::TwoCards { meant: &meant }, first.span.to(second.span));
            }
        }
    }
}

/// A warning for each name that looks like an earlier one, and differs in a Cyrillic or Greek letter.
pub fn look_alike_names(symbols: &[Symbol]) -> impl Iterator<Item = Diagnostic> {
    let mut first_seen: HashMap<String, &Symbol> = HashMap::new();
    let are_all_latin = symbols.iter().all(|symbol| symbol.name.is_ascii());
    symbols.iter().filter(move |_| !are_all_latin).filter_map(move |symbol| {
        let first = *first_seen.entry(in_latin_letters(&symbol.name)).or_insert(symbol);
        let problem = Problem::TwinNames { names: [&symbol.name, &first.name], first: first.definition };
        (first.name != symbol.name).then(|| problem.at(symbol.definition))
    })
}
