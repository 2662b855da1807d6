//! From a parsed move to its tree, with the defaults filled in.

use super::expressions::Builder;
use super::line::{Pair, Parts, Rule};
use super::mistake::{Mistake, Parsed};
use super::tree::{Expression, ExpressionKind};
use crate::cards::{Count, Move};

/// Whatever follows the word of a move. The grammar has seen to it that each move has what it needs.
#[derive(Default)]
struct Clauses {
    count: Option<Expression>,
    from: Option<Expression>,
    at: Option<Expression>,
    /// After `to`, `into` or `under`.
    targets: Vec<Expression>,
    /// After no keyword.
    piles: Vec<Expression>,
    /// `under`, `anywhere`, `out`, `in`, `face_up`, `face_down` or `in any order`.
    manner: Option<Rule>,
    /// Whether a faro ends in `at bottom`.
    from_bottom: bool,
}

impl Builder<'_> {
    pub fn handling(self, pair: Pair) -> Parsed<Move<Expression, Expression>> {
        let span = self.line.span(&pair);
        let mut parts = Parts::of(pair);
        let word = parts.first().as_rule();
        let Clauses { count, from, at, mut targets, mut piles, manner, from_bottom } = self.clauses(parts)?;
        let or_hand = |pile: Option<Expression>| pile.unwrap_or(Expression { kind: ExpressionKind::Hand, span });
        let or_top = |at: Option<Expression>| at.unwrap_or(Expression { kind: ExpressionKind::Top, span });
        let names_source = from.is_some();
        let (count, from) = (count.map_or(Count::All, Count::Exactly), or_hand(from));
        Ok(match word {
            Rule::MOVE_TO_END => Move::MoveToEnd { count, from },
            Rule::MOVE_TO_TOP => Move::MoveToTop { count, from },
            Rule::CUT => match (manner, targets.pop()) {
                (Some(_), None) => Move::CutAnywhere { from },
                (Some(_), Some(to)) => Move::CutOffAnywhere { from, to },
                (None, None) => Move::Cut { count, from },
                (None, Some(to)) => Move::Take { count, from, at: or_top(None), to, under: false },
            },
            Rule::INSERT_BLOCK => Move::InsertBlock { count, from, into: targets.pop(), at },
            Rule::DEAL => Move::Deal { count, from, targets, face_up: manner.map(|facing| facing == Rule::FACE_UP) },
            Rule::TAKE => {
                Move::Take { count, from, at: or_top(at), to: or_hand(targets.pop()), under: manner.is_some() }
            }
            Rule::DISCARD => Move::Discard { count, from, at: or_top(at) },
            Rule::REVERSE => Move::Reverse { count, from, at: or_top(at) },
            Rule::TURN_OVER => Move::TurnOver { count, from, at: or_top(at) },
            Rule::GATHER if manner.is_some() => Move::GatherInAnyOrder { sources: piles, to: or_hand(targets.pop()) },
            Rule::GATHER => Move::Gather { sources: piles, to: or_hand(targets.pop()) },
            Rule::SWAP => Move::Swap { first: place(piles.remove(0))?, second: place(piles.remove(0))? },
            Rule::FARO => match (manner == Some(Rule::OUT), <[Expression; 2]>::try_from(piles)) {
                (out, Ok([first, second])) => {
                    Move::Weave { out, first, second, to: or_hand(targets.pop()), from_bottom }
                }
                (out, Err(mut piles)) => Move::Faro { out, pile: or_hand(piles.pop()) },
            },
            Rule::SHUFFLE => match count {
                Count::All => Move::Shuffle { pile: from },
                Count::Exactly(_) if names_source => Move::ShuffleTop { count, from },
                // Only its type tells whether this is a pile or a count.
                Count::Exactly(pile) => Move::Shuffle { pile },
            },
            _ => match <[Expression; 2]>::try_from(piles) {
                Ok([first, second]) => Move::Riffle { first, second, to: or_hand(targets.pop()) },
                Err(mut piles) => Move::CutAndRiffle { pile: or_hand(piles.pop()) },
            },
        })
    }

    fn clauses(self, parts: Parts) -> Parsed<Clauses> {
        let mut clauses = Clauses::default();
        for part in parts {
            match part.as_rule() {
                Rule::COMMA => {}
                Rule::expression => clauses.piles.push(self.expression(part)?),
                Rule::count => clauses.count = self.each(part)?.pop(),
                Rule::from => clauses.from = self.each(part)?.pop(),
                Rule::at => clauses.at = self.each(part)?.pop(),
                Rule::to | Rule::into | Rule::targets => clauses.targets = self.each(part)?,
                Rule::under => (clauses.targets, clauses.manner) = (self.each(part)?, Some(Rule::under)),
                Rule::at_bottom => clauses.from_bottom = true,
                manner => clauses.manner = Some(manner),
            }
        }
        Ok(clauses)
    }
}

fn place(card: Expression) -> Parsed<(Expression, Expression)> {
    match card.kind {
        ExpressionKind::Index(pile, position) => Ok((*pile, *position)),
        ExpressionKind::Group(inner) => place(*inner),
        _ => Mistake::SwapWithoutPlace.refuse(card.span),
    }
}
