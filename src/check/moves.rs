//! Checks the arguments of moves, and spells out the ways to name a block of cards.

use super::building::{at_bottom, expression, integer};
use super::checker::Checker;
use super::names::Meaning;
use super::problem::Problem;
use super::values::Value;
use super::{Binary, Expression, Term, Type};
use crate::cards::{Count, MOST_ORDERED, Move};
use crate::syntax::tree::{self, ExpressionKind};

type Written = tree::Expression;
/// A count, a pile, and the position where the block starts.
type Block = (Count<Expression>, Expression, Expression);

impl<'a> Checker<'a> {
    pub(super) fn handling(&mut self, written: &'a Move<Written, Written>) -> Move<Expression, Expression> {
        self.check_count(written);
        match written {
            Move::Deal { count, from, targets, face_up } => Move::Deal {
                count: match count {
                    Count::All => Count::All,
                    Count::Exactly(count) => Count::Exactly(self.need(count, Type::Integer)),
                },
                from: self.need(from, Type::Pile),
                targets: self.piles_and_rows(targets),
                face_up: *face_up,
            },
            Move::Take { count, from, at, to, under } => {
                let (count, from, at) = self.block_of_cards(count, from, at, true);
                Move::Take { count, from, at, to: self.need(to, Type::Pile), under: *under }
            }
            Move::Discard { count, from, at } => {
                let (count, from, at) = self.block_of_cards(count, from, at, true);
                Move::Discard { count, from, at }
            }
            Move::TurnOver { count, from, at } => {
                let (count, from, at) = self.block_of_cards(count, from, at, true);
                Move::TurnOver { count, from, at }
            }
            Move::Reverse { count, from, at } => {
                let (count, from, at) = self.block_of_cards(count, from, at, false);
                Move::Reverse { count, from, at }
            }
            Move::Gather { sources, to } => {
                Move::Gather { sources: self.piles_and_rows(sources), to: self.need(to, Type::Pile) }
            }
            Move::GatherInAnyOrder { sources, to } => {
                let piles = self.piles_and_rows(sources);
                if piles.len() > MOST_ORDERED {
                    self.report(
                        Problem::TooManyOrders(piles.len()),
                        sources[0].span.to(sources[sources.len() - 1].span),
                    );
                }
                Move::GatherInAnyOrder { sources: piles, to: self.need(to, Type::Pile) }
            }
            Move::Shuffle { pile } => match self.value_for(pile, Some(Type::Pile)) {
                Value::Plain(count) | Value::Literal(count) if count.kind == Type::Integer => {
                    let hand = self.hand(pile.span);
                    Move::ShuffleTop { count: Count::Exactly(count), from: self.fit(hand, Type::Pile, pile.span) }
                }
                value => Move::Shuffle { pile: self.fit(value, Type::Pile, pile.span) },
            },
            _ => written.map(
                self,
                |checker, number| checker.need(number, Type::Integer),
                |checker, pile| checker.need(pile, Type::Pile),
            ),
        }
    }

    fn block_of_cards(
        &mut self,
        count: &'a Count<Written>,
        from: &'a Written,
        at: &'a Written,
        may_be_card: bool,
    ) -> Block {
        let count = match count {
            Count::All => None,
            Count::Exactly(count) => Some((self.value_for(count, Some(Type::Integer)), count.span)),
        };
        let from = self.need(from, Type::Pile);
        let count = match count {
            Some((Value::Plain(card), _)) if may_be_card && card.kind == Type::Card => {
                if !matches!(at.kind, ExpressionKind::Top) {
                    self.report(Problem::CardWithPosition, at.span);
                }
                let position =
                    expression(Term::Binary(Binary::Position, card.into(), from.clone().into()), Type::Integer);
                return (Count::Exactly(integer(1)), from, position);
            }
            Some((value, span)) => Count::Exactly(self.fit(value, Type::Integer, span)),
            None => Count::All,
        };
        let at = match &count {
            _ if !self.means_the_bottom(at) => self.need(at, Type::Integer),
            Count::All => integer(1),
            Count::Exactly(count) => at_bottom(count.clone(), &from),
        };
        (count, from, at)
    }

    /// The word `bottom`, unless the file gives it a value of its own.
    fn means_the_bottom(&self, at: &Written) -> bool {
        let is_own = self.frame.find("bottom").is_some()
            || self.names.globals.get("bottom").is_some_and(|global| match global.meaning {
                Meaning::Definition { definition, .. } => definition.inputs.is_empty(),
                _ => true,
            });
        matches!(&at.kind, ExpressionKind::Name(name) if name == "bottom") && !is_own
    }

    fn piles_and_rows(&mut self, written: &'a [Written]) -> Vec<Expression> {
        let mut piles = Vec::new();
        for item in written {
            match self.value_for(item, Some(Type::Pile)) {
                Value::Row { first, size } => piles.extend(self.row(first, size, item.span)),
                value => piles.push(self.fit(value, Type::Pile, item.span)),
            }
        }
        piles
    }
}
