//! Writes checked expressions that stand nowhere in the source. Their span is empty.

use super::{Arithmetic, Binary, Comparison, Connective, Expression, Term, Type, Unary};
use crate::source::Span;

pub fn expression(term: Term, kind: Type) -> Expression {
    Expression { term, kind, span: Span::default() }
}

pub fn integer(number: i64) -> Expression {
    expression(Term::Integer(number), Type::Integer)
}

pub fn size(pile: &Expression) -> Expression {
    expression(Term::Unary(Unary::Size, pile.clone().into()), Type::Integer)
}

pub fn arithmetic(left: Expression, operation: Arithmetic, right: Expression) -> Expression {
    expression(Term::Binary(Binary::Arithmetic(operation), left.into(), right.into()), Type::Integer)
}

pub fn compared(left: Expression, comparison: Comparison, right: Expression) -> Expression {
    expression(Term::Compare(comparison, left.into(), right.into()), Type::Truth)
}

pub fn negated(inner: Expression) -> Expression {
    expression(Term::Unary(Unary::Not, inner.into()), Type::Truth)
}

/// The parts joined by `And` or `Or`.
pub fn joined(connective: Connective, parts: impl IntoIterator<Item = Expression>) -> Expression {
    let join = |left: Expression, right: Expression| {
        expression(Term::Connect(connective, left.into(), right.into()), Type::Truth)
    };
    parts.into_iter().reduce(join).unwrap_or(expression(Term::Truth(connective == Connective::And), Type::Truth))
}

pub fn either(condition: Expression, then: Expression, otherwise: Expression) -> Expression {
    let kind = then.kind;
    expression(Term::If { condition: condition.into(), then: then.into(), otherwise: otherwise.into() }, kind)
}

/// Where a block starts that ends at the bottom. A block that is too long starts at the top, and has too few cards.
pub fn at_bottom(count: Expression, pile: &Expression) -> Expression {
    let above = arithmetic(size(pile), Arithmetic::Subtract, count);
    arithmetic(integer(1), Arithmetic::Max, arithmetic(above, Arithmetic::Add, integer(1)))
}

/// Whether `at_bottom` wrote this position.
pub fn is_at_bottom(position: &Expression) -> bool {
    position.span == Span::default() && matches!(position.term, Term::Binary(Binary::Arithmetic(Arithmetic::Max), ..))
}
