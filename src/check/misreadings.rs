//! Warnings about what is allowed, but reads otherwise than it was probably meant.

use std::collections::HashMap;

use super::checker::Checker;
use super::names::Meaning;
use super::operators::comparison;
use super::problem::Problem;
use super::values::Value;
use super::{Symbol, Type, stacks};
use crate::cards::{Count, Move};
use crate::source::{Diagnostic, Span, closest, in_latin_letters};
use crate::syntax::playing_card;
use crate::syntax::tree::{Cards, CardsKind, Expression, ExpressionKind};

const CHINESE_SUITS: [(&str, char); 7] =
    [("黑桃", 'S'), ("红心", 'H'), ("红桃", 'H'), ("梅花", 'C'), ("草花", 'C'), ("方块", 'D'), ("方片", 'D')];

const TAKING_OUT: [&str; 12] =
    ["minus", "less", "except", "excluding", "but", "no", "remove", "除了", "除去", "去掉", "不含", "减去"];
const PUTTING_IN: [&str; 5] = ["plus", "with", "including", "加", "加上"];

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

fn literal(written: &Expression) -> Option<i64> {
    if let ExpressionKind::Number(digits) = &written.kind { digits.parse().ok() } else { None }
}

impl<'a> Checker<'a> {
    /// `deck 52` is a deck of one card.
    pub(super) fn check_lone_number(&mut self, items: &[Cards]) {
        if let [only] = items
            && let Some(ExpressionKind::Number(number)) = word(only)
            && number.parse().is_ok_and(|number: u16| number > 1)
        {
            self.report(Problem::LoneNumber(number), only.span);
        }
    }

    /// `standard minus AS` has a card called `minus`.
    fn check_joining_words(&mut self, items: &[Cards]) {
        for [before, item, _] in items.array_windows() {
            let is_of_a_pack = match word(before) {
                Some(ExpressionKind::Name(name)) => name == "standard",
                _ => true,
            };
            match word(item).filter(|_| is_of_a_pack) {
                Some(ExpressionKind::Name(name)) if TAKING_OUT.contains(&name.as_str()) => {
                    self.warn(Problem::NamedCard { name, meant: "without" }, item.span);
                }
                Some(ExpressionKind::Name(name)) if PUTTING_IN.contains(&name.as_str()) => {
                    self.warn(Problem::JoiningWord(name), item.span);
                }
                _ => {}
            }
        }
    }

    /// `4..1` holds no number, though in a card list it counts down. With a parameter, it may well be meant.
    pub(super) fn check_backward_range(&mut self, low: &Expression, high: &Expression) {
        if let Some((first, last)) = literal(low).zip(literal(high)).filter(|(first, last)| first > last) {
            self.warn(Problem::BackwardRange { first, last }, low.span.to(high.span));
        }
    }

    /// Nobody writes `53/5` to mean 10.
    pub(super) fn check_division(&mut self, [left, right]: &[Expression; 2], span: Span) {
        if let Some((left, right)) = literal(left).zip(literal(right))
            && left.checked_rem(right).is_some_and(|rest| rest != 0)
        {
            self.warn(Problem::InexactDivision { quotient: left / right }, span);
        }
    }

    /// `E(x) == 3` is an expected value to a mathematician.
    pub(super) fn check_expectation(&mut self, sign: Span, operand: &Expression) {
        if let ExpressionKind::Infix(operator, _, sides) = &operand.kind
            && comparison(*operator).is_some()
            && matches!(sides[0].kind, ExpressionKind::Group(_))
            && self.excerpt(Span::new(sign.start, sides[0].span.start)).chars().count() == 1
        {
            self.warn(Problem::Expectation, sign);
        }
    }

    /// `turn_over left` names a pile where a count belongs, and `size(left)` would count off cards of `hand`.
    pub(super) fn check_count(&mut self, written: &Move<Expression, Expression>) {
        let (count, from, takes_all, takes_card) = match written {
            Move::Take { count, from, .. } | Move::Discard { count, from, .. } | Move::TurnOver { count, from, .. } => {
                (count, from, true, true)
            }
            Move::Deal { count, from, .. }
            | Move::Reverse { count, from, .. }
            | Move::InsertBlock { count, from, .. } => (count, from, true, false),
            Move::Cut { count, from } | Move::MoveToEnd { count, from } | Move::MoveToTop { count, from } => {
                (count, from, false, false)
            }
            _ => return,
        };
        let Count::Exactly(count) = count else { return };
        let text = self.excerpt(count.span);
        match self.evident_type(count) {
            Some(Type::Pile) if matches!(from.kind, ExpressionKind::Hand) => {
                self.report(Problem::PileAsCount { pile: text, takes_all }, count.span);
            }
            Some(Type::Card) if !takes_card => self.report(Problem::CardAsCount(text), count.span),
            _ => {}
        }
    }

    /// As `need`, for a card and a pile in either order. The wrong order is one mistake, not two.
    pub(super) fn need_both(
        &mut self,
        left: &'a Expression,
        right: &'a Expression,
        wanted: [Type; 2],
    ) -> (super::Expression, super::Expression) {
        let (first, second) = (self.value_for(left, Some(wanted[0])), self.value_for(right, Some(wanted[1])));
        let read = |value: &Value| value.kind().map(|kind| if kind == Type::Pile { Type::Snapshot } else { kind });
        if (read(&first), read(&second)) != (Some(wanted[1]), Some(wanted[0])) {
            return (self.fit(first, wanted[0], left.span), self.fit(second, wanted[1], right.span));
        }
        let parts = [right.span, Span::new(left.span.end, right.span.start), left.span].map(|part| self.excerpt(part));
        self.report(Problem::Swapped { meant: &parts.concat() }, left.span.to(right.span));
        (self.stand_in(wanted[0], left.span), self.stand_in(wanted[1], right.span))
    }

    /// The type of a name or of one pile of a row, found without checking anything.
    fn evident_type(&self, written: &Expression) -> Option<Type> {
        let meaning = |name: &str| self.names.globals.get(name).map(|global| global.meaning);
        match &written.kind {
            ExpressionKind::PlayingCard(_) => Some(Type::Card),
            ExpressionKind::Name(name) => match (self.frame.find(name), meaning(name)) {
                (Some(local), _) => local.value.kind(),
                (_, Some(Meaning::Pile(_))) => Some(Type::Pile),
                (_, Some(Meaning::Card)) => Some(Type::Card),
                (_, Some(Meaning::Variable(variable))) => self.inference.known(variable),
                _ => None,
            },
            ExpressionKind::Index(row, _) => match &row.kind {
                ExpressionKind::Name(name) if self.frame.find(name).is_none() => {
                    matches!(meaning(name), Some(Meaning::Row { .. })).then_some(Type::Pile)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// `52 cards` and `10 H` are two cards each, and `face_up` is a card like any other.
    pub(super) fn check_card_words(&mut self, items: &[Cards]) {
        self.check_joining_words(items);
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
