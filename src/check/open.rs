//! Checks a trick for `prove`, with its ranged parameters left open.
//!
//! An open parameter is read as a variable. Where the checker needs a constant it takes the value in force and notes
//! the place, except in a card list, which is also kept as a pattern of runs and repetitions.

use std::collections::HashMap;

use super::checker::Checker;
use super::{Expression, PileId, Scope, Term, Trick, Type, VariableId};
use crate::cards::{Card, Face, FaceId, Pile};
use crate::source::Span;
use crate::syntax::tree::{self, Cards, CardsKind, ExpressionKind};

pub struct OpenTrick {
    /// Its piles and lists hold the cards for the values in force.
    pub trick: Trick,
    pub parameters: Vec<OpenParameter>,
    /// One for each of the trick's piles, and for each of its lists.
    pub piles: Vec<Pattern>,
    pub lists: Vec<Pattern>,
    pub mentions: Vec<Mention>,
    /// The places that hold only for the values in force.
    pub pinned: Vec<Span>,
}

/// A parameter that is not set, and that has a range or is worked out from one that has.
pub struct OpenParameter {
    /// An index into `Trick::parameters`.
    pub parameter: usize,
    pub variable: VariableId,
    /// None if it has a range.
    pub formula: Option<Expression>,
}

#[derive(Clone)]
pub enum Pattern {
    Cards(Pile),
    /// Of numbered cards, up or down.
    Run(Expression, Expression),
    Repeated(Box<Pattern>, Expression),
    Sequence(Vec<Pattern>),
}

/// Cards that an expression names, and that must be declared whatever the parameters are.
pub struct Mention {
    pub cards: Pattern,
    pub span: Span,
    /// The declarations that start after this offset come too late.
    pub reach: usize,
}

#[derive(Default)]
pub(super) struct Opening {
    /// Whether parameters are left open at all.
    pub is_wanted: bool,
    is_pinning: bool,
    parameters: Vec<OpenParameter>,
    piles: HashMap<PileId, Pattern>,
    lists: HashMap<usize, Pattern>,
    mentions: Vec<Mention>,
    pub pinned: Vec<Span>,
}

impl Opening {
    pub fn finish(mut self, trick: Trick) -> OpenTrick {
        let pile =
            |pile: PileId| self.piles.remove(&pile).unwrap_or_else(|| Pattern::Cards(trick.piles[pile].cards.clone()));
        let piles = PileId::HAND.row(trick.piles.len()).map(pile).collect();
        let list =
            |(list, cards): (usize, &Pile)| self.lists.remove(&list).unwrap_or_else(|| Pattern::Cards(cards.clone()));
        let lists = trick.lists.iter().enumerate().map(list).collect();
        OpenTrick { trick, parameters: self.parameters, piles, lists, mentions: self.mentions, pinned: self.pinned }
    }
}

impl<'a> Checker<'a> {
    /// Opens the parameter that was declared last, if it should be.
    pub(super) fn open_parameter(&mut self, written: &'a tree::Expression, is_set: bool, has_range: bool) {
        if !self.opening.is_wanted || is_set {
            return;
        }
        let formula = (!has_range).then(|| self.need(written, Type::Integer));
        if !matches!(formula, Some(Expression { term: Term::Integer(_), .. })) {
            let parameter = self.trick.parameters.len() - 1;
            let variable = self.new_variable(&self.trick.parameters[parameter].0.clone(), Type::Integer, Scope::Local);
            self.opening.parameters.push(OpenParameter { parameter, variable, formula });
        }
    }

    pub(super) fn read_parameter(&mut self, name: &str, in_force: i64, span: Span) -> Term {
        let open = self.opening.parameters.iter().find(|open| self.trick.parameters[open.parameter].0 == name);
        match open {
            Some(open) if !self.opening.is_pinning => return Term::Variable(open.variable),
            Some(_) => self.opening.pinned.push(self.at(span)),
            None => {}
        }
        Term::Integer(in_force)
    }

    /// Checks something with the values in force.
    pub(super) fn pinning<Checked>(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let outer = std::mem::replace(&mut self.opening.is_pinning, true);
        let checked = check(self);
        self.opening.is_pinning = outer;
        checked
    }

    /// Checks something that is also checked in its open form, so that this reading leaves no notes.
    pub(super) fn unnoted<Checked>(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let (pinned, mentions) = (self.opening.pinned.len(), self.opening.mentions.len());
        let checked = check(self);
        self.opening.pinned.truncate(pinned);
        self.opening.mentions.truncate(mentions);
        checked
    }

    pub(super) fn note_pile(&mut self, pile: PileId, items: &'a [Cards]) {
        if self.opening.is_wanted {
            let pattern = self.pattern(items);
            self.opening.piles.insert(pile, pattern);
        }
    }

    pub(super) fn note_list(&mut self, list: usize, items: &'a [Cards], span: Span) {
        if self.opening.is_wanted {
            let pattern = self.pattern(items);
            self.opening.lists.insert(list, pattern.clone());
            self.mention(pattern, span);
        }
    }

    /// Only a numbered card can be declared for some values and not for others.
    pub(super) fn note_card(&mut self, face: &Face, number: FaceId, span: Span) {
        if self.opening.is_wanted && matches!(face, Face::Numbered(_)) {
            self.mention(Pattern::Cards([Card::new(number, false)].into_iter().collect()), span);
        }
    }

    fn mention(&mut self, cards: Pattern, span: Span) {
        self.opening.mentions.push(Mention { cards, span: self.at(span), reach: self.position.max(span.start) });
    }

    fn pattern(&mut self, items: &'a [Cards]) -> Pattern {
        if items.iter().any(super::lists::is_without) {
            return Pattern::Cards(self.spelled(|checker, listing| checker.items(items, listing)));
        }
        Pattern::Sequence(items.iter().map(|item| self.item_pattern(item)).collect())
    }

    fn item_pattern(&mut self, item: &'a Cards) -> Pattern {
        let is_number =
            |card: &tree::Expression| !matches!(card.kind, ExpressionKind::PlayingCard(_) | ExpressionKind::Name(_));
        let once = match &item.kind {
            CardsKind::Group(items) => self.pattern(items),
            CardsKind::Run(first, last) if !matches!(first.kind, ExpressionKind::PlayingCard(_)) => {
                Pattern::Run(self.need(first, Type::Integer), self.need(last, Type::Integer))
            }
            CardsKind::One(card) if is_number(card) => {
                Pattern::Run(self.need(card, Type::Integer), self.need(card, Type::Integer))
            }
            _ => Pattern::Cards(self.spelled(|checker, listing| checker.once(item, listing))),
        };
        item.repetitions
            .iter()
            .fold(once, |once, count| Pattern::Repeated(Box::new(once), self.need(count, Type::Integer)))
    }
}
