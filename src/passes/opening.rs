//! Constant propagation through the opening: a card that is glimpsed before any choice is a card named in the text.
//!
//! Comparing two cards from the table tells all faces apart. Comparing one with a named card leaves only two kinds.

use crate::cards::{Arguments, Card, Pile, PileId};
use crate::check::{Binary, Expression, StatementKind, Term, Trick, Type, Unary};

/// The same trick with constants in the first `let` lines; none if there is no such line.
pub fn with_opening_known(trick: &Trick) -> Option<Trick> {
    let mut piles: Vec<Pile> = trick.piles.iter().map(|pile| pile.cards.clone()).collect();
    let mut known: Option<Trick> = None;
    for (index, statement) in trick.body.iter().enumerate() {
        match &statement.kind {
            StatementKind::Move(action) => {
                let is_constant =
                    statement.expressions().iter().all(|one| matches!(one.term, Term::Integer(_) | Term::Pile(_)));
                if !is_constant || action.perform(&Constants, &mut piles, None) != Ok(None) {
                    break;
                }
            }
            StatementKind::Let { variable, value } if let Some(cards) = glimpsed(value, &piles) => {
                let known = known.get_or_insert_with(|| trick.clone());
                let mut value =
                    Expression { term: Term::List(known.lists.len()), kind: Type::Snapshot, span: value.span };
                match (trick.variables[*variable].kind, &cards[..]) {
                    (Type::Card, [card]) => (value.term, value.kind) = (Term::Card(card.face()), Type::Card),
                    _ => known.lists.push(cards.into_iter().collect()),
                }
                known.body[index].kind = StatementKind::Let { variable: *variable, value };
            }
            StatementKind::Let { .. } | StatementKind::Assert(_) | StatementKind::Say(_) | StatementKind::Observe => {}
            StatementKind::Select { .. }
            | StatementKind::Cases { .. }
            | StatementKind::If { .. }
            | StatementKind::Call { .. } => break,
            StatementKind::Repeat { .. }
            | StatementKind::RepeatAny { .. }
            | StatementKind::While { .. }
            | StatementKind::For { .. } => break,
        }
    }
    known
}

/// The cards of a pile, or one at a fixed place, if they lie face down as a named card does.
fn glimpsed(value: &Expression, piles: &[Pile]) -> Option<Vec<Card>> {
    let pile = |pile: &Expression| if let Term::Pile(pile) = pile.term { Some(&piles[pile]) } else { None };
    let cards: Vec<Card> = match &value.term {
        Term::Pile(whole) => piles[*whole].cards().collect(),
        Term::Unary(Unary::Top, from) => vec![pile(from)?.cards().next()?],
        Term::Unary(Unary::Bottom, from) => vec![pile(from)?.cards().next_back()?],
        Term::Binary(Binary::CardAt, from, at) if let Term::Integer(at) = at.term => vec![pile(from)?.at(at)?],
        constant!()
        | Term::Variable(_)
        | Term::RowPile { .. }
        | Term::Slice { .. }
        | Term::Unary(..)
        | Term::Binary(..) => return None,
        Term::Compare(..) | Term::Connect(..) | Term::If { .. } | Term::Quantify { .. } | Term::Use { .. } => {
            return None;
        }
    };
    cards.iter().all(|card| !card.is_up()).then_some(cards)
}

struct Constants;

impl Arguments<Expression, Expression> for Constants {
    fn number(&self, number: &Expression) -> i64 {
        if let Term::Integer(number) = number.term { number } else { unreachable!("only constant moves are made") }
    }

    fn pile(&self, pile: &Expression) -> PileId {
        if let Term::Pile(pile) = pile.term { pile } else { unreachable!("only constant moves are made") }
    }
}
