//! Finds the comparisons and sums whose right side is loop-invariant, so that the deferred search asks about it first.
//!
//! In `while rank(top(hand)) != rank(chosen)`, asking about `chosen` first settles it once, and each top card then
//! splits two ways. The other order splits each top card thirteen ways, and narrows `chosen` a rank at a time.
//! Both orders give the same value, and the same plays a fault, so a wrong guess costs only time.

use foldhash::HashSet;

use crate::check::{Binary, Expression, PileId, Statement, StatementKind, Term, Trick, Type, Unary, VariableId};
use crate::ir::Watched;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Variable(VariableId),
    Pile(PileId),
}

/// The spans of those right sides.
pub fn invariant_operands(trick: &Trick, watched: &Watched) -> HashSet<Span> {
    let (mut found, nothing) = (HashSet::default(), HashSet::default());
    in_block(&trick.body, &nothing, &mut found);
    watched.at_end.iter().for_each(|&one| in_expression(&trick.conditions[one].expression, &nothing, &mut found));
    found
}

/// `changing` is what a round of the innermost loop may change.
fn in_block(block: &[Statement], changing: &HashSet<Location>, found: &mut HashSet<Span>) {
    for statement in block {
        let own = match statement.kind {
            StatementKind::Repeat { .. } | StatementKind::RepeatAny { .. } => Some(changed_by(statement)),
            StatementKind::While { .. } | StatementKind::For { .. } => Some(changed_by(statement)),
            StatementKind::Move(_) | StatementKind::Select { .. } | StatementKind::Cases { .. } => None,
            StatementKind::Let { .. } | StatementKind::If { .. } | StatementKind::Call { .. } => None,
            StatementKind::Assert(_) | StatementKind::Say(_) | StatementKind::Observe => None,
        };
        let changing = own.as_ref().unwrap_or(changing);
        statement.expressions().into_iter().for_each(|expression| in_expression(expression, changing, found));
        statement.blocks().into_iter().for_each(|inner| in_block(inner, changing, found));
    }
}

fn changed_by(whole: &Statement) -> HashSet<Location> {
    let mut changed = HashSet::default();
    Statement::walk(std::slice::from_ref(whole), &mut |statement| {
        changed.extend(statement.variable().map(Location::Variable));
        changed
            .extend(statement.expressions().into_iter().filter(|moved| moved.kind == Type::Pile).filter_map(location));
    });
    changed
}

fn in_expression(expression: &Expression, changing: &HashSet<Location>, found: &mut HashSet<Span>) {
    if let Term::Quantify { variable, body, .. } = &expression.term {
        return in_expression(body, &HashSet::from_iter([Location::Variable(*variable)]), found);
    }
    if let Term::Compare(_, left, right) | Term::Binary(Binary::Arithmetic(_), left, right) = &expression.term {
        let asks = |side: &Expression| side.any(|part| matches!(part.term, Term::Unary(Unary::Feature(_), _)));
        let changes = |side: &Expression| side.any(|part| location(part).is_some_and(|one| changing.contains(&one)));
        found.extend(
            (!changing.is_empty() && asks(right) && !changes(right) && asks(left) && changes(left))
                .then_some(right.span),
        );
    }
    expression.parts().into_iter().for_each(|part| in_expression(part, changing, found));
}

fn location(expression: &Expression) -> Option<Location> {
    match expression.term {
        Term::Variable(variable) => Some(Location::Variable(variable)),
        Term::Pile(pile) | Term::RowPile { first: pile, .. } => Some(Location::Pile(pile)),
        constant!() | Term::Unary(..) | Term::Binary(..) | Term::Compare(..) | Term::Connect(..) => None,
        Term::If { .. } | Term::Slice { .. } | Term::Quantify { .. } | Term::Use { .. } => None,
    }
}
