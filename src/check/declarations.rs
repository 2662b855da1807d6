//! Checks the title, the parameters and the piles, in the order they are written.

use std::collections::HashMap;

use super::checker::Checker;
use super::lists::MOST_CARDS;
use super::names::Meaning;
use super::problem::Problem;
use super::{ParameterRange, PileId, Scope, SymbolKind, TablePile, Term, Type};
use crate::cards::Pile;
use crate::source::{Diagnostic, Span, closest};
use crate::syntax::tree::{Allowed, Cards, Expression, File, Name, PileShape, StatementKind};

pub const MOST_PILES: usize = 65_535;

impl<'a> Checker<'a> {
    pub(super) fn declarations(&mut self, file: &'a File, settings: &[(String, i64)]) {
        let deck = file.statements.iter().find(|statement| matches!(statement.kind, StatementKind::Deck(_)));
        self.declare_hand(deck.map(|deck| deck.span), file.statements.is_empty());
        let values: HashMap<&str, i64> = settings.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        let (mut title, mut room) = (None, MOST_CARDS);
        for statement in &file.statements {
            let span = statement.span;
            self.position = span.start;
            match &statement.kind {
                StatementKind::Title(text) => match title.replace(span) {
                    Some(first) => self.report(Problem::SecondTitle(first), span),
                    None => self.trick.title = Some(text.clone()),
                },
                StatementKind::Parameter(name, value, allowed) => {
                    self.parameter(name, value, values.get(name.text.as_str()), allowed.as_deref());
                }
                StatementKind::Deck(items) => {
                    self.check_lone_number(items);
                    let cards = self.fill(PileId::HAND, items, &mut room);
                    match self.trick.piles[0].span {
                        first if first == span => self.trick.piles[0].cards = cards,
                        first => self.report(Problem::SecondDeck(first), span),
                    }
                }
                StatementKind::Piles(piles) => piles.iter().for_each(|(name, shape)| self.pile(name, shape, &mut room)),
                _ => {}
            }
        }
        self.check_settings(settings);
    }

    fn declare_hand(&mut self, deck: Option<Span>, is_empty: bool) {
        self.trick.piles.push(TablePile {
            name: "hand".to_owned(),
            cards: Pile::default(),
            span: deck.unwrap_or_default(),
        });
        let Some(deck) = deck else {
            let is_explained = self.names.excused.contains("hand") || self.misparsed && is_empty;
            if !is_explained {
                self.report(if is_empty { Problem::EmptyFile } else { Problem::NoDeck }, Span::default());
            }
            self.names.cards_in_doubt = true;
            return;
        };
        let word = self.excerpt(deck).chars().take("deck".len()).map(char::len_utf8).sum::<usize>();
        let word = Span::new(deck.start, deck.start + word);
        self.declare_global("hand", word, Meaning::Pile(PileId::HAND));
        self.symbols.declare("hand", word, SymbolKind::Pile, Some(Type::Pile));
    }

    fn parameter(
        &mut self,
        name: &'a Name,
        written: &'a Expression,
        setting: Option<&i64>,
        allowed: Option<&'a Allowed>,
    ) {
        let own = self.unnoted(|checker| checker.constant(written));
        let value = setting.copied().or(own);
        // The ends of the range see only earlier parameters, and the condition sees this one too.
        let ends = allowed.map(|allowed| {
            let low = self.on_parameters(&allowed.low, Type::Integer);
            (low, allowed.high.as_ref().map(|high| self.on_parameters(high, Type::Integer)))
        });
        let parameter = self.trick.parameters.len();
        self.trick.parameters.push((name.text.clone(), value.unwrap_or_default()));
        self.open_parameter(written, setting.is_some(), allowed.is_some());
        self.fulfil(name, value.map_or(Meaning::Spoiled, Meaning::Parameter), Some(Type::Integer));
        if let Some((allowed, (low, high))) = allowed.zip(ends) {
            let condition = allowed.condition.as_ref().map(|condition| self.on_parameters(condition, Type::Truth));
            self.trick.ranges.push(ParameterRange { parameter, low, high, condition });
        }
    }

    /// Checks a part of a parameter's range. Only `prove` evaluates it, so a division by zero is no error here.
    fn on_parameters(&mut self, written: &'a Expression, kind: Type) -> super::Expression {
        let doubts = self.doubts;
        let checked = self.need(written, kind);
        let variables = &self.trick.variables;
        let reads_the_play = |part: &super::Expression| match part.term {
            Term::Variable(variable) => variables[variable].scope != Scope::Local,
            _ => !matches!(part.kind, Type::Integer | Type::Truth),
        };
        if self.doubts == doubts && checked.any(reads_the_play) {
            self.report(Problem::NotConstant, written.span);
        }
        checked
    }

    fn check_settings(&mut self, settings: &[(String, i64)]) {
        let known: Vec<&str> = self.trick.parameters.iter().map(|(name, _)| name.as_str()).collect();
        let is_unknown =
            |name: &&String| !known.contains(&name.as_str()) && !self.names.excused.contains(name.as_str());
        let error = |name: &String| {
            Problem::UnknownSetting { name, meant: closest(name, known.iter().copied()), known: &known }
                .at(Span::default())
        };
        let errors: Vec<Diagnostic> = settings.iter().map(|(name, _)| name).filter(is_unknown).map(error).collect();
        self.diagnostics.extend(errors);
    }

    /// `room` is how many more cards the trick may have.
    fn fill(&mut self, pile: PileId, items: &'a [Cards], room: &mut usize) -> Pile {
        self.check_card_words(items);
        let cards = self.unnoted(|checker| checker.declared_cards(items, *room));
        self.note_pile(pile, items);
        *room -= cards.size();
        cards
    }

    fn pile(&mut self, name: &'a Name, shape: &'a PileShape, room: &mut usize) {
        let first = PileId(self.trick.piles.len());
        let cards = match shape {
            PileShape::Empty => Pile::default(),
            PileShape::Filled(items) => self.fill(first, items, room),
            PileShape::Row(size) => {
                let meaning =
                    self.declare_row(name, size).map_or(Meaning::Spoiled, |size| Meaning::Row { first, size });
                return self.fulfil(name, meaning, None);
            }
        };
        if first.0 >= MOST_PILES {
            self.report(Problem::TooManyPiles, name.span);
        }
        self.trick.piles.push(TablePile { name: name.text.clone(), cards, span: name.span });
        self.fulfil(name, Meaning::Pile(first), Some(Type::Pile));
    }

    fn declare_row(&mut self, name: &Name, written: &'a Expression) -> Option<usize> {
        let size = self.constant(written)?;
        let room = MOST_PILES.saturating_sub(self.trick.piles.len());
        let Some(size) = usize::try_from(size).ok().filter(|size| (1..=room).contains(size)) else {
            self.report(if size < 1 { Problem::EmptyRow(size) } else { Problem::TooManyPiles }, written.span);
            return None;
        };
        let pile =
            |number| TablePile { name: format!("{}[{number}]", name.text), cards: Pile::default(), span: name.span };
        self.trick.piles.extend((1..=size).map(pile));
        Some(size)
    }
}
