//! Spells out card lists.

use std::collections::HashMap;
use std::ops::Range;

use super::checker::{Checker, SMALL_ITEMS};
use super::misreadings::{meant_for_named_card, word};
use super::names::Meaning;
use super::problem::Problem;
use super::suggestions::looks_like_playing_card;
use super::values::Value;
use super::{SymbolKind, Term, Type, stacks};
use crate::cards::{Card, Face, Pile};
use crate::source::{Span, closest};
use crate::syntax::tree::{Cards, CardsKind, Expression, ExpressionKind};

pub const MOST_CARDS: usize = 65_535;

/// A list in the making.
pub(super) struct Listing {
    cards: Vec<Card>,
    /// The most cards it may have.
    room: usize,
    /// Whether it brings in its faces. Otherwise they must be in some declaration.
    declares: bool,
}

pub(super) fn is_without(item: &Cards) -> bool {
    matches!(word(item), Some(ExpressionKind::Name(name)) if name == "without")
}

impl<'a> Checker<'a> {
    pub(super) fn declared_cards(&mut self, items: &'a [Cards], room: usize) -> Pile {
        let mut listing = Listing { cards: Vec::new(), room, declares: true };
        self.names.cards_in_doubt |= self.items(items, &mut listing).is_none();
        listing.cards.into_iter().collect()
    }

    /// A list in an expression.
    pub(super) fn list(&mut self, items: &'a [Cards], span: Span) -> Value {
        let mut listing = Listing { cards: Vec::new(), room: MOST_CARDS, declares: false };
        if self.unnoted(|checker| checker.items(items, &mut listing)).is_none() {
            return Value::Plain(self.stand_in(Type::Snapshot, span));
        }
        self.longest_pile = self.longest_pile.max(listing.cards.len());
        self.note_list(self.trick.lists.len(), items, span);
        self.trick.lists.push(listing.cards.into_iter().collect());
        Value::Plain(self.make(Term::List(self.trick.lists.len() - 1), Type::Snapshot, span))
    }

    /// None if any item has an error; the others are still checked.
    pub(super) fn items(&mut self, items: &'a [Cards], listing: &mut Listing) -> Option<()> {
        let (start, mut outcome, mut done) = (listing.cards.len(), Some(()), 0);
        for stretch in items.split(is_without) {
            let middle = listing.cards.len();
            for item in stretch {
                outcome = self.deeper(item.span, |checker| checker.item(item, listing))?.and(outcome);
            }
            if done > 0 && outcome.is_some() {
                let has_sides = done > 1 && !stretch.is_empty();
                outcome = self.without(&items[done - 1], has_sides, start..middle, listing);
            }
            done += stretch.len() + 1;
        }
        outcome
    }

    /// Takes the cards after `left` out of those in it. If they are not all there, the word names a card between them.
    fn without(&mut self, word: &'a Cards, has_sides: bool, left: Range<usize>, listing: &mut Listing) -> Option<()> {
        self.spend(left.len() / SMALL_ITEMS, word.span).then_some(())?;
        let right = listing.cards.split_off(left.end);
        let mut unwanted: HashMap<Card, usize> = HashMap::new();
        right.iter().for_each(|&card| *unwanted.entry(card).or_default() += 1);
        let stays = |card: &Card| unwanted.get_mut(card).filter(|count| **count > 0).map(|count| *count -= 1).is_none();
        let kept: Vec<Card> = listing.cards[left.clone()].iter().copied().filter(stays).collect();
        let face = |card: &Card| self.names.faces.get_index(card.face()).map(|(face, _)| face.clone());
        let absent = right.iter().find(|card| unwanted[card] > 0).and_then(face);
        if has_sides && absent.is_none() {
            listing.cards.splice(left, kept);
            return Some(());
        }
        let is_a_card = self.names.globals.get("without").is_some_and(|global| matches!(global.meaning, Meaning::Card));
        let follows_a_value = listing.cards[left].last().and_then(face).is_some_and(|face| face.rank().is_some());
        if !listing.declares && !is_a_card && has_sides {
            self.report(Problem::Without { absent, is_card: false }, word.span);
            return None;
        }
        self.item(word, listing)?;
        if listing.declares && follows_a_value {
            self.report(Problem::Without { absent, is_card: true }, word.span);
        }
        self.make_room(right.len(), word.span, listing)?;
        listing.cards.extend(right);
        Some(())
    }

    fn item(&mut self, item: &'a Cards, listing: &mut Listing) -> Option<()> {
        let start = listing.cards.len();
        self.once(item, listing)?;
        item.repetitions.iter().try_for_each(|count| self.repeat(start, count, item.span, listing))
    }

    /// The cards that a part of a list gives, which has been checked before.
    pub(super) fn spelled(&mut self, part: impl FnOnce(&mut Self, &mut Listing) -> Option<()>) -> Pile {
        let mut listing = Listing { cards: Vec::new(), room: MOST_CARDS, declares: true };
        part(self, &mut listing);
        listing.cards.into_iter().collect()
    }

    /// An item without its repetitions.
    pub(super) fn once(&mut self, item: &'a Cards, listing: &mut Listing) -> Option<()> {
        match &item.kind {
            CardsKind::One(card) => self.one(card, listing)?,
            CardsKind::Run(first, last) => self.run(first, last, listing)?,
            CardsKind::Group(items) => self.items(items, listing)?,
            CardsKind::Stack(name, span) => {
                let Some(faces) = stacks::named(name) else {
                    self.report(Problem::UnknownStack { name, meant: closest(name, stacks::NAMES) }, *span);
                    return None;
                };
                self.add(faces, item.span, listing)?;
            }
        }
        Some(())
    }

    /// Makes the cards from `start` on appear `written` times.
    fn repeat(&mut self, start: usize, written: &'a Expression, span: Span, listing: &mut Listing) -> Option<()> {
        let count = self.constant(written)?;
        let Ok(count) = usize::try_from(count) else {
            self.report(Problem::NegativeRepetition(count), written.span);
            return None;
        };
        let once = listing.cards.len() - start;
        let total = once.saturating_mul(count);
        self.make_room(total.saturating_sub(once), span, listing)?;
        while listing.cards.len() < start + total {
            listing.cards.extend_from_within(start..start + once);
        }
        listing.cards.truncate(start + total);
        Some(())
    }

    fn make_room(&mut self, more: usize, span: Span, listing: &Listing) -> Option<()> {
        if more > listing.room - listing.cards.len() {
            self.halt(Problem::TooManyCards, span);
        }
        self.spend(more / SMALL_ITEMS, span).then_some(())
    }

    fn one(&mut self, card: &'a Expression, listing: &mut Listing) -> Option<()> {
        let face = match &card.kind {
            ExpressionKind::PlayingCard(face) => face.clone(),
            ExpressionKind::Name(name) if name == "standard" => {
                return self.add(stacks::standard(), card.span, listing);
            }
            ExpressionKind::Name(name) => self.named_card(name, card.span, listing.declares)?,
            _ => Face::Numbered(self.constant(card)?),
        };
        self.add(vec![face], card.span, listing)
    }

    fn named_card(&mut self, name: &'a str, span: Span, declares: bool) -> Option<Face> {
        self.spend_on_copy(name.len(), span);
        let global = self.names.globals.get(name).copied();
        let kind = self.frame.find(name).map(|_| SymbolKind::Local).or(global.and_then(|global| global.meaning.kind()));
        match (global, kind) {
            _ if looks_like_playing_card(name) => self.report(Problem::LookAlike(name), span),
            (Some(global), Some(SymbolKind::Card)) => {
                self.refer(span, global.span);
                return Some(Face::Named(name.to_owned()));
            }
            (Some(global), Some(kind)) if !declares || kind == SymbolKind::Parameter && global.span < span => {
                self.report(Problem::NotACard { name, kind }, span);
            }
            (None, Some(kind)) => self.report(Problem::NotACard { name, kind }, span),
            _ if declares => {
                if let Some(meant) = meant_for_named_card(name) {
                    self.report(Problem::NamedCard { name, meant: &meant }, span);
                }
                self.declare_global(name, span, Meaning::Card);
                self.symbols.declare(name, span, SymbolKind::Card, Some(Type::Card));
                return Some(Face::Named(name.to_owned()));
            }
            (None, None) => _ = self.unknown_name(name, span, Some(Type::Card)),
            (Some(_), _) => {}
        }
        None
    }

    fn run(&mut self, first: &'a Expression, last: &'a Expression, listing: &mut Listing) -> Option<()> {
        let span = first.span.to(last.span);
        let (from, to, suit) = match (&first.kind, &last.kind) {
            (
                ExpressionKind::PlayingCard(Face::Playing { rank: from, suit }),
                ExpressionKind::PlayingCard(Face::Playing { rank: to, suit: other }),
            ) if suit == other => (i64::from(*from), i64::from(*to), Some(*suit)),
            (ExpressionKind::PlayingCard(_), _) | (_, ExpressionKind::PlayingCard(_)) => {
                self.report(Problem::MixedRun, span);
                return None;
            }
            _ => {
                let (from, to) = (self.constant(first), self.constant(last));
                (from?, to?, None)
            }
        };
        let steps = usize::try_from(from.abs_diff(to)).unwrap_or(usize::MAX).min(MOST_CARDS) as i64;
        let numbers = (0..=steps).map(|step| if from <= to { from + step } else { from - step });
        let face = |number: i64| suit.map_or(Face::Numbered(number), |suit| Face::Playing { rank: number as u8, suit });
        self.add(numbers.map(face).collect(), span, listing)
    }

    fn add(&mut self, faces: Vec<Face>, span: Span, listing: &mut Listing) -> Option<()> {
        self.make_room(faces.len(), span, listing)?;
        for face in faces {
            let number = if listing.declares {
                let entry = self.names.faces.entry(face);
                let number = entry.index();
                entry.or_insert(span);
                number
            } else {
                let Term::Card(number) = self.card(&face, span).expression()?.term else { return None };
                number
            };
            listing.cards.push(Card::new(number, false));
        }
        // A repetition of none leaves its faces declared, so they are counted apart from the cards.
        if self.names.faces.len() > MOST_CARDS {
            self.halt(Problem::TooManyCards, span);
        }
        Some(())
    }
}
