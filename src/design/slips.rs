//! The ways a performer can get one move wrong.

use indexmap::IndexMap;

use super::editing::{arithmetic, integer, rewrite, size};
use crate::cards::{Count, Move};
use crate::check::building::{at_bottom, is_at_bottom};
use crate::check::{Arithmetic, Expression, Statement, StatementKind, Term, Trick};
use crate::source::Span;

type Motion = Move<Expression, Expression>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    Skipped,
    OneMore,
    OneFewer,
    VeryTop,
    VeryBottom,
}

impl Slip {
    pub const ALL: [Slip; 5] = [Slip::Skipped, Slip::OneMore, Slip::OneFewer, Slip::VeryTop, Slip::VeryBottom];

    /// Scripts read these in JSON, so they never change.
    pub fn name(self) -> &'static str {
        match self {
            Slip::Skipped => "skipped",
            Slip::OneMore => "one card more",
            Slip::OneFewer => "one card fewer",
            Slip::VeryTop => "at the very top",
            Slip::VeryBottom => "at the very bottom",
        }
    }

    /// The trick of someone who makes this slip each time they come to the move at `span`.
    pub fn made_in(self, trick: &Trick, span: Span) -> Trick {
        let mut trick = trick.clone();
        rewrite(&mut trick.body, &mut |statement| {
            let slipped = (statement.span == span && is_move(&statement)).then(|| self.instead_of(&statement));
            slipped.flatten().unwrap_or_else(|| vec![statement])
        });
        trick
    }

    /// None if the move leaves no room for this slip.
    fn instead_of(self, statement: &Statement) -> Option<Vec<Statement>> {
        let mut slipped = statement.clone();
        match (self, &mut slipped.kind) {
            (Slip::Skipped, _) => return Some(Vec::new()),
            (_, StatementKind::Move(motion)) => **motion = self.botched(motion)?,
            // A prelude routine that only counts cards off, as `spell` does, is miscounted throughout.
            (_, StatementKind::Call { body, .. }) => {
                *body = body.iter().map(|inner| self.instead_of(inner)).collect::<Option<Vec<_>>>()?.concat();
            }
            _ => return None,
        }
        Some(vec![slipped])
    }

    fn botched(self, motion: &Motion) -> Option<Motion> {
        let under = self == Slip::VeryBottom;
        match (self, motion.clone()) {
            (Slip::OneMore, motion) => miscounted(motion, 1),
            (Slip::OneFewer, motion) => miscounted(motion, -1),
            (_, Move::CutAnywhere { from }) => {
                Some(Move::Cut { count: if under { Count::All } else { Count::Exactly(integer(0)) }, from })
            }
            (_, Move::CutOffAnywhere { from, to }) => {
                let count = if under { Count::All } else { Count::Exactly(integer(0)) };
                Some(Move::Take { count, from, at: integer(1), to, under: false })
            }
            (_, Move::InsertBlock { count, from, into, at: None }) => {
                Some(Move::Take { count, to: into.unwrap_or_else(|| from.clone()), from, at: integer(1), under })
            }
            _ => None,
        }
    }
}

/// Each move as it is written, in the order of the file, with the slips that it allows.
pub fn possible(trick: &Trick) -> Vec<(Span, Vec<Slip>)> {
    let mut moves: IndexMap<Span, Vec<Slip>> = IndexMap::new();
    rewrite(&mut trick.body.clone(), &mut |statement| {
        if is_move(&statement) {
            let slips = moves.entry(statement.span).or_default();
            slips.extend(Slip::ALL.into_iter().filter(|slip| slip.instead_of(&statement).is_some()));
            slips.sort();
            slips.dedup();
        }
        vec![statement]
    });
    moves.sort_keys();
    moves.into_iter().collect()
}

fn is_move(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Move(_) | StatementKind::Call { from_prelude: true, .. })
}

fn miscounted(mut motion: Motion, error: i64) -> Option<Motion> {
    let (count, from, at) = match &mut motion {
        Move::MoveToEnd { count, from }
        | Move::MoveToTop { count, from }
        | Move::Cut { count, from }
        | Move::InsertBlock { count, from, .. }
        | Move::ShuffleTop { count, from }
        | Move::Deal { count, from, .. } => (count, from, None),
        Move::Take { count, from, at, .. }
        | Move::Discard { count, from, at }
        | Move::Reverse { count, from, at }
        | Move::TurnOver { count, from, at } => (count, from, Some(at)),
        _ => return None,
    };
    *count = Count::Exactly(match &*count {
        Count::All if error > 0 => return None,
        Count::All => arithmetic(size(from), Arithmetic::Subtract, at.as_deref().cloned().unwrap_or(integer(1))),
        Count::Exactly(Expression { term: Term::Integer(0), .. }) if error < 0 => return None,
        Count::Exactly(count) => arithmetic(count.clone(), Arithmetic::Add, integer(error)),
    });
    if let (Count::Exactly(count), Some(at)) = (count, at.filter(|at| is_at_bottom(at))) {
        *at = at_bottom(count.clone(), from);
    }
    Some(motion)
}
