//! Finds the loops whose result does not depend on the order of their cards.
//!
//! The deferred search can then forget that order, which is what lets a pile be counted twice.

use crate::check::{Binary, Expression, Feature, Quantifier, Scope, Term, Trick, Type, Unary, VariableId};
use crate::ir::feature_of;

/// Terms below this cannot overflow, however many cards give one.
pub const SMALL: f64 = 1e12;

/// Order can matter in two ways: stopping early may skip a fault, and a partial sum may overflow.
pub fn quantifier_ignores_order(
    trick: &Trick,
    quantifier: Quantifier,
    variable: VariableId,
    body: &Expression,
    lenient: bool,
) -> bool {
    match quantifier {
        Quantifier::Count => true,
        Quantifier::Sum => magnitude(trick, body) < SMALL,
        Quantifier::Forall | Quantifier::Exists => lenient || fails_for_all_or_none(trick, variable, body),
    }
}

/// The card, such as `hand[2 * i]`, if in all that a loop reads `variable` serves only to say where that one card is.
pub fn indexed_card<'a>(variable: VariableId, reads: &[&'a Expression]) -> Option<&'a Expression> {
    let uses = |within: &Expression| {
        let mut uses = 0;
        within.walk(&mut |part| uses += usize::from(is_variable(part, variable)));
        uses
    };
    // Each copy of a loop inside would be lowered twice.
    if reads.iter().any(|read| read.any(|part| matches!(part.term, Term::Quantify { .. }))) {
        return None;
    }
    let (mut cards, mut bound) = (Vec::new(), Vec::new());
    for read in reads {
        read.walk(&mut |part| match &part.term {
            Term::Binary(Binary::CardAt, ..) if uses(part) > 0 => cards.push(part),
            Term::Use { arguments, .. } => bound.extend(arguments.iter().map(|argument| argument.0)),
            _ => {}
        });
    }
    let (card, all_uses) = (*cards.first()?, reads.iter().map(|read| uses(read)).sum::<usize>());
    let stands_alone = !card.any(|part| matches!(part.term, Term::Variable(used) if bound.contains(&used)));
    (stands_alone && cards.iter().all(|other| is_same_place(card, other)) && all_uses == cards.len() * uses(card))
        .then_some(card)
}

/// Whether two expressions are the same plain working-out of a place, which looks at no card.
pub fn is_same_place(one: &Expression, other: &Expression) -> bool {
    let same_here = match (&one.term, &other.term) {
        (Term::Integer(one), Term::Integer(other)) => one == other,
        (Term::Pile(one), Term::Pile(other)) => one == other,
        (Term::Variable(one), Term::Variable(other)) => one == other,
        (Term::RowPile { first: one, .. }, Term::RowPile { first: other, .. }) => one == other,
        (Term::Unary(Unary::Size, _), Term::Unary(Unary::Size, _)) => true,
        (Term::Binary(one, ..), Term::Binary(other, ..)) => {
            one == other && matches!(one, Binary::Arithmetic(_) | Binary::CardAt)
        }
        _ => false,
    };
    same_here && one.parts().into_iter().zip(other.parts()).all(|(one, other)| is_same_place(one, other))
}

/// Whether an expression asks of cards only their features, and never whether two are the same.
pub fn is_anonymous(expression: &Expression) -> bool {
    !expression.any(|part| match &part.term {
        Term::Compare(_, left, _) => matches!(left.kind, Type::Card | Type::Pile | Type::Snapshot),
        Term::Binary(operation, ..) => matches!(operation, Binary::Contains | Binary::Position),
        _ => false,
    })
}

pub fn is_variable(expression: &Expression, variable: VariableId) -> bool {
    matches!(expression.term, Term::Variable(used) if used == variable)
}

fn values(trick: &Trick, feature: Feature) -> impl Iterator<Item = Option<i64>> {
    trick.faces.iter().map(move |face| feature_of(face, feature))
}

/// A bound on the absolute value of an integer expression.
pub fn magnitude(trick: &Trick, expression: &Expression) -> f64 {
    let of = |inner| magnitude(trick, inner);
    match &expression.term {
        Term::Integer(number) => number.unsigned_abs() as f64,
        Term::Unary(Unary::Feature(feature), _) => {
            values(trick, *feature).flatten().map(i64::unsigned_abs).max().unwrap_or(0) as f64
        }
        Term::Unary(Unary::Size, _) | Term::Binary(Binary::Position, ..) => f64::from(u16::MAX),
        Term::Unary(Unary::Negate | Unary::Abs, inner) | Term::Use { body: inner, .. } => of(inner),
        Term::If { then, otherwise, .. } => of(then).max(of(otherwise)),
        Term::Binary(Binary::Arithmetic(_), left, right) => (of(left) + 1.0) * (of(right) + 1.0),
        _ => f64::INFINITY,
    }
}

/// Whether all that can go wrong lies in parts that every round works out, and that do not depend on the variable.
fn fails_for_all_or_none(trick: &Trick, variable: VariableId, expression: &Expression) -> bool {
    let parts = expression.parts();
    let always_run = match &expression.term {
        _ if !expression.any(|part| is_variable(part, variable)) => return true,
        Term::Compare(..) | Term::Unary(..) => parts.len(),
        Term::Connect(..) | Term::If { .. } => 1,
        _ => 0,
    };
    !can_fail_itself(trick, expression)
        && parts[..always_run].iter().all(|part| fails_for_all_or_none(trick, variable, part))
        && !parts[always_run..].iter().any(|part| part.any(|inner| can_fail_itself(trick, inner)))
}

fn can_fail_itself(trick: &Trick, expression: &Expression) -> bool {
    match &expression.term {
        Term::Variable(variable) => trick.variables[*variable].scope != Scope::Local,
        Term::Unary(Unary::Feature(Feature::FaceUp) | Unary::Not | Unary::Size, _) => false,
        Term::Unary(Unary::Feature(feature), _) => values(trick, *feature).any(|value| value.is_none()),
        Term::Unary(..) | Term::Binary(..) | Term::RowPile { .. } | Term::Quantify { .. } => true,
        _ => false,
    }
}
