//! Checks `mate(c)`, and spells it out as a look into a list of cards by suit and rank.

use super::building::{arithmetic, expression, integer};
use super::checker::Checker;
use super::values::Value;
use super::{Arithmetic, Binary, Expression, Feature, Scope, Term, Type, Unary};
use crate::cards::{Card, Face, FaceId, Suit};
use crate::source::Span;
use crate::syntax::tree;

impl<'a> Checker<'a> {
    pub(super) fn mate(&mut self, written: &'a tree::Expression, span: Span) -> Value {
        let card = self.need(written, Type::Card);
        if let Term::Card(face) = card.term
            && let Some((&Face::Playing { rank, suit }, _)) = self.names.faces.get_index(face)
        {
            let mate = self.face_of_mate(rank, suit);
            return Value::Plain(self.make(Term::Card(mate), Type::Card, span));
        }
        let variable = self.new_variable("card", Type::Card, Scope::Local);
        let feature = |feature| {
            let card = Expression { term: Term::Variable(variable), kind: Type::Card, span: card.span };
            expression(Term::Unary(Unary::Feature(feature), card.into()), Type::Integer)
        };
        let before = arithmetic(feature(Feature::Suit), Arithmetic::Multiply, integer(13));
        let position = arithmetic(before, Arithmetic::Add, feature(Feature::Rank));
        let body = expression(Term::Binary(Binary::CardAt, self.mates().into(), position.into()), Type::Card);
        let term = Term::Use { arguments: vec![(variable, card)], body: body.into(), definition: None };
        Value::Plain(self.make(term, Type::Card, span))
    }

    /// The mate of each playing card. Where neither of a pair is declared, any face will do: it is never looked at.
    fn mates(&mut self) -> Expression {
        let mut cards = Vec::new();
        for (suit, rank) in Suit::ALL.into_iter().flat_map(|suit| (1..=13).map(move |rank| (suit, rank))) {
            let is_declared = |suit| self.names.faces.contains_key(&Face::Playing { rank, suit });
            let face = if is_declared(suit) || is_declared(suit.mate()) { self.face_of_mate(rank, suit) } else { 0 };
            cards.push(Card::new(face, false));
        }
        self.longest_pile = self.longest_pile.max(cards.len());
        self.trick.lists.push(cards.into_iter().collect());
        expression(Term::List(self.trick.lists.len() - 1), Type::Snapshot)
    }

    /// A mate that is in no pile is numbered after the faces that are.
    fn face_of_mate(&mut self, rank: u8, suit: Suit) -> FaceId {
        let (mate, names) = (Face::Playing { rank, suit: suit.mate() }, &mut self.names);
        names.faces.get_index_of(&mate).unwrap_or_else(|| names.faces.len() + names.mates.insert_full(mate).0)
    }
}
