//! Chooses which side of a comparison or a sum the deferred search asks about first.
//!
//! In `while rank(top(hand)) != rank(chosen)`, asking about `chosen` first settles it once, and each top card then
//! splits two ways. The other order splits each top card thirteen ways, and narrows `chosen` a rank at a time.
//! Both orders give the same value, and the same plays a fault, so a wrong guess costs only time.

use foldhash::HashSet;

use super::Lowering;
use crate::check::{Expression, PileId, Statement, StatementKind, Term, Type, Unary, VariableId};
use crate::ir::Purpose;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    Variable(VariableId),
    Pile(PileId),
}

/// What a round of the innermost loop may change.
pub type Changing = HashSet<Holder>;

fn holder(expression: &Expression) -> Option<Holder> {
    match expression.term {
        Term::Variable(variable) => Some(Holder::Variable(variable)),
        Term::Pile(pile) | Term::RowPile { first: pile, .. } => Some(Holder::Pile(pile)),
        _ => None,
    }
}

impl Lowering<'_> {
    /// Lowers a loop that has this variable and these statements.
    pub(super) fn looping(&mut self, own: Option<VariableId>, body: &[Statement], lower: impl FnOnce(&mut Self)) {
        if self.purpose != Purpose::Deferred {
            return lower(self);
        }
        let mut changing: Changing = own.map(Holder::Variable).into_iter().collect();
        Statement::walk(body, &mut |statement| match &statement.kind {
            StatementKind::Let { variable, .. } | StatementKind::Select { variable, .. } => {
                changing.insert(Holder::Variable(*variable));
            }
            StatementKind::Move(_) | StatementKind::Call { .. } => {
                let piles = statement.expressions().into_iter().filter(|argument| argument.kind == Type::Pile);
                changing.extend(piles.filter_map(holder));
            }
            _ => {}
        });
        let outer = std::mem::replace(&mut self.changing, changing);
        lower(self);
        self.changing = outer;
    }

    /// Whether both sides ask about a card, and only the right one asks the same in every round.
    pub(super) fn right_is_steadier(&self, left: &Expression, right: &Expression) -> bool {
        let asks = |side: &Expression| side.any(|part| matches!(part.term, Term::Unary(Unary::Feature(_), _)));
        let changes =
            |side: &Expression| side.any(|part| holder(part).is_some_and(|holder| self.changing.contains(&holder)));
        !self.changing.is_empty() && asks(right) && !changes(right) && asks(left) && changes(left)
    }
}
