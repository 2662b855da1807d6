//! Finds the loops whose result does not depend on the order of their cards.
//!
//! A loop qualifies if its rounds commute, and if every order has a fault when one has. The deferred search can then
//! forget that order, which is what lets a pile be counted twice.

use foldhash::HashMap;
use indexmap::IndexMap;

use crate::check::{
    Arithmetic, Binary, Domain, Expression, Feature, Quantifier, Scope, Statement, StatementKind, Term, Trick, Type,
    Unary, VariableId,
};
use crate::ir::{Instruction, Operand, Order, Program, UnorderedLoop, Watched, feature_of};

/// Terms below this cannot overflow, however many cards give one.
const SMALL: f64 = 1e12;

pub fn unordered_loops(trick: &Trick, watched: &Watched) -> HashMap<VariableId, UnorderedLoop> {
    let (mut found, mut roots) = (HashMap::default(), Vec::new());
    let mut add = |variable, domain: &Domain, Tallies { totals, reads }, order| {
        let indexed = if let Domain::Range(..) = domain { indexed_card(variable, &reads).cloned() } else { None };
        if indexed.is_some() || matches!(domain, Domain::Cards(_)) {
            let order = if reads.iter().all(|read| is_anonymous(read)) { order } else { Order::Any };
            found.insert(variable, UnorderedLoop { order, totals, indexed });
        }
    };
    Statement::walk(&trick.body, &mut |statement| {
        roots.extend(statement.expressions().into_iter().map(|root| (root, false)));
        if let StatementKind::For { variable, domain, body } = &statement.kind
            && let Some(tallies) = Tallies::of(trick, body)
        {
            add(*variable, domain, tallies, Order::Tallied);
        }
    });
    roots.extend(watched.at_end.iter().map(|&condition| (&trick.conditions[condition].expression, true)));
    for (root, lenient) in roots {
        root.walk(&mut |part| {
            if let Term::Quantify { quantifier, variable, domain, body } = &part.term
                && let Some(order) = order_of(trick, *quantifier, *variable, body, lenient)
            {
                add(*variable, domain, Tallies { totals: Vec::new(), reads: vec![body] }, order);
            }
        });
    }
    found
}

/// A loop that asks a feature of some other card than its own cannot be split by how many give each answer.
pub fn keep_plain_tallies(Program { tallies, code, .. }: &mut Program) {
    tallies.retain(|tally| {
        let asks_of_another = |one: &Instruction| matches!(one, Instruction::Feature { card, .. } if *card != Operand::Register(tally.card));
        !code[tally.code.clone()].iter().any(asks_of_another)
    });
}

struct Tallies<'a> {
    totals: Vec<VariableId>,
    /// Everything that the loop works out, but for the totals themselves.
    reads: Vec<&'a Expression>,
}

/// Order can matter in two ways: stopping early may skip a fault, and a partial sum may overflow.
fn order_of(
    trick: &Trick,
    quantifier: Quantifier,
    variable: VariableId,
    body: &Expression,
    lenient: bool,
) -> Option<Order> {
    match quantifier {
        Quantifier::Count | Quantifier::Min | Quantifier::Max => Some(Order::Tallied),
        Quantifier::Sum => (magnitude(trick, body) < SMALL).then_some(Order::Tallied),
        Quantifier::Forall | Quantifier::Exists => {
            (lenient || fails_for_all_or_none(trick, variable, body)).then_some(Order::Anonymous)
        }
    }
}

/// The card, such as `hand[2 * i]`, if in all that a loop reads `variable` serves only to say where that one card is.
fn indexed_card<'a>(variable: VariableId, reads: &[&'a Expression]) -> Option<&'a Expression> {
    let uses = |within: &Expression| {
        let mut uses = 0;
        within.walk(&mut |part| uses += usize::from(part.is_variable(variable)));
        uses
    };
    // Each copy of a loop inside would be lowered twice.
    if reads.iter().any(|read| read.any(|part| matches!(part.term, Term::Quantify { .. }))) {
        return None;
    }
    let (mut cards, mut bound) = (Vec::new(), Vec::new());
    for read in reads {
        read.walk(&mut |part| {
            cards.extend((matches!(part.term, Term::Binary(Binary::CardAt, ..)) && uses(part) > 0).then_some(part));
            if let Term::Use { arguments, .. } = &part.term {
                bound.extend(arguments.iter().map(|argument| argument.0));
            }
        });
    }
    let (card, all_uses) = (*cards.first()?, reads.iter().map(|read| uses(read)).sum::<usize>());
    let stands_alone = !card.any(|part| matches!(part.term, Term::Variable(used) if bound.contains(&used)));
    (stands_alone && cards.iter().all(|other| card.is_same_place(other)) && all_uses == cards.len() * uses(card))
        .then_some(card)
}

/// Whether an expression asks of cards only their features, and never whether two are the same.
fn is_anonymous(expression: &Expression) -> bool {
    !expression.any(|part| match &part.term {
        Term::Compare(_, left, _) => matches!(left.kind, Type::Card | Type::Pile | Type::Snapshot),
        Term::Binary(Binary::Contains | Binary::Position, ..) => true,
        constant!() | operation!() | Term::Pile(_) | Term::Variable(_) => false,
        Term::Unary(Unary::Feature(_), _) | Term::Quantify { .. } | Term::Use { .. } => false,
    })
}

fn values(trick: &Trick, feature: Feature) -> impl Iterator<Item = Option<i64>> {
    trick.faces.iter().map(move |face| feature_of(face, feature))
}

/// A bound on the absolute value of an integer expression.
fn magnitude(trick: &Trick, expression: &Expression) -> f64 {
    let of = |inner| magnitude(trick, inner);
    match &expression.term {
        Term::Integer(number) => number.unsigned_abs() as f64,
        Term::Unary(Unary::Feature(feature), _) => {
            values(trick, *feature).flatten().map(i64::unsigned_abs).max().unwrap_or(0) as f64
        }
        Term::Unary(Unary::Size, _) | Term::Binary(Binary::Position, ..) => f64::from(u16::MAX),
        Term::Unary(Unary::Negate | Unary::Abs, inner) | Term::Use { body: inner, .. } => of(inner),
        Term::If { then, otherwise, .. } => of(then).max(of(otherwise)),
        Term::Binary(Binary::Arithmetic(Arithmetic::Power | Arithmetic::Binomial), ..) | Term::Slice { .. } => {
            f64::INFINITY
        }
        Term::Binary(Binary::Arithmetic(_), left, right) => (of(left) + 1.0) * (of(right) + 1.0),
        Term::Variable(_) | Term::Unary(..) | Term::Binary(..) | Term::Quantify { .. } => f64::INFINITY,
        Term::Truth(_) | Term::Card(_) | Term::Option(_) | Term::Text(_) | Term::List(_) | Term::Pile(_) => {
            f64::INFINITY
        }
        Term::RowPile { .. } | Term::Compare(..) | Term::Connect(..) => f64::INFINITY,
    }
}

/// Whether all that can go wrong lies in parts that every round works out, and that do not depend on the variable.
fn fails_for_all_or_none(trick: &Trick, variable: VariableId, expression: &Expression) -> bool {
    let parts = expression.parts();
    let always_run = match &expression.term {
        _ if !expression.any(|part| part.is_variable(variable)) => return true,
        Term::Compare(..) | Term::Unary(..) => parts.len(),
        Term::Connect(..) | Term::If { .. } => 1,
        constant!() | Term::Pile(_) | Term::Variable(_) | Term::RowPile { .. } => 0,
        Term::Binary(..) | Term::Quantify { .. } | Term::Use { .. } | Term::Slice { .. } => 0,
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
        Term::Unary(..) | Term::Binary(..) | Term::RowPile { .. } | Term::Slice { .. } | Term::Quantify { .. } => true,
        constant!() | Term::Pile(_) | Term::Compare(..) | Term::Connect(..) | Term::If { .. } | Term::Use { .. } => {
            false
        }
    }
}

/// Updates of one kind give the same result in any order.
#[derive(Clone, Copy, PartialEq)]
enum Update {
    Sum,
    Residue(i64),
    Extreme(Arithmetic),
    Constant(i64),
}

impl<'a> Tallies<'a> {
    /// None unless the body only tests things and updates variables that it does not otherwise read.
    fn of(trick: &Trick, body: &'a [Statement]) -> Option<Tallies<'a>> {
        let (mut updates, mut reads, mut steps, mut is_plain) = (IndexMap::new(), Vec::new(), 0.0, true);
        Statement::walk(body, &mut |statement| match &statement.kind {
            StatementKind::Let { variable, value } if let Some((update, step)) = Update::of(*variable, value) => {
                is_plain &= *updates.entry(*variable).or_insert(update) == update;
                steps += if update.adds() { magnitude(trick, step) } else { 0.0 };
                reads.push(step);
            }
            StatementKind::If { arms, .. } => reads.extend(arms.iter().map(|(condition, _)| condition)),
            StatementKind::Assert(condition) => reads.push(condition),
            StatementKind::Say(_) => {}
            StatementKind::Let { .. }
            | StatementKind::Move(_)
            | StatementKind::Select { .. }
            | StatementKind::Cases { .. }
            | StatementKind::Repeat { .. }
            | StatementKind::RepeatAny { .. }
            | StatementKind::While { .. }
            | StatementKind::For { .. }
            | StatementKind::Call { .. }
            | StatementKind::Observe => is_plain = false,
        });
        let is_tally = |part: &Expression| matches!(part.term, Term::Variable(used) if updates.contains_key(&used));
        let totals = updates.iter().filter(|(_, update)| update.adds()).map(|(&variable, _)| variable).collect();
        (is_plain && steps < SMALL && !reads.iter().any(|read| read.any(is_tally))).then_some(Tallies { totals, reads })
    }
}

impl Update {
    /// How `let variable = value` updates it, and by what.
    fn of(variable: VariableId, value: &Expression) -> Option<(Update, &Expression)> {
        if let Term::Integer(number) = value.term {
            return Some((Update::Constant(number), value));
        }
        if let Term::Truth(holds) = value.term {
            return Some((Update::Constant(holds.into()), value));
        }
        let Term::Binary(Binary::Arithmetic(operation), ref left, ref right) = value.term else { return None };
        let update = match (operation, &right.term) {
            (Arithmetic::Add | Arithmetic::Subtract, _) => Update::Sum,
            (Arithmetic::Min | Arithmetic::Max, _) => Update::Extreme(operation),
            (Arithmetic::Remainder, &Term::Integer(modulus)) if (modulus as f64).abs() < SMALL => {
                let (update, step) = Update::of(variable, left)?;
                return (update == Update::Sum).then_some((Update::Residue(modulus), step));
            }
            _ => return None,
        };
        if left.is_variable(variable) {
            return Some((update, right));
        }
        (right.is_variable(variable) && operation != Arithmetic::Subtract).then_some((update, left))
    }

    fn adds(self) -> bool {
        matches!(self, Update::Sum | Update::Residue(_))
    }
}
