//! Finds the `for` loops that only keep tallies, whose result does not depend on the order of their cards.

use indexmap::IndexMap;

use super::symmetry::{SMALL, is_variable, magnitude};
use crate::check::{Arithmetic, Binary, Expression, Statement, StatementKind, Term, Trick, VariableId};

#[derive(Default)]
pub struct Tallies<'a> {
    /// The variables that are added to. Near the ends of the integers, one order may overflow where another does not.
    pub totals: Vec<VariableId>,
    /// Everything that the loop works out, but for the tallies themselves.
    pub reads: Vec<&'a Expression>,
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
    pub fn of(trick: &Trick, body: &'a [Statement]) -> Option<Tallies<'a>> {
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
            _ => is_plain = false,
        });
        let is_tally = |part: &Expression| matches!(part.term, Term::Variable(used) if updates.contains_key(&used));
        let totals = updates.iter().filter(|(_, update)| update.adds()).map(|(&variable, _)| variable).collect();
        (is_plain && steps < SMALL && !reads.iter().any(|read| read.any(is_tally))).then_some(Tallies { totals, reads })
    }
}

impl Update {
    /// How `let variable = value` updates it, and by what.
    fn of(variable: VariableId, value: &Expression) -> Option<(Update, &Expression)> {
        let (operation, left, right) = match &value.term {
            Term::Integer(number) => return Some((Update::Constant(*number), value)),
            Term::Truth(holds) => return Some((Update::Constant(i64::from(*holds)), value)),
            Term::Binary(Binary::Arithmetic(operation), left, right) => (*operation, &**left, &**right),
            _ => return None,
        };
        let update = match (operation, &right.term) {
            (Arithmetic::Add | Arithmetic::Subtract, _) => Update::Sum,
            (Arithmetic::Min | Arithmetic::Max, _) => Update::Extreme(operation),
            (Arithmetic::Remainder, &Term::Integer(modulus)) if (modulus as f64).abs() < SMALL => {
                let (update, step) = Update::of(variable, left)?;
                return (update == Update::Sum).then_some((Update::Residue(modulus), step));
            }
            _ => return None,
        };
        if is_variable(left, variable) {
            return Some((update, right));
        }
        (is_variable(right, variable) && operation != Arithmetic::Subtract).then_some((update, left))
    }

    fn adds(self) -> bool {
        matches!(self, Update::Sum | Update::Residue(_))
    }
}
