//! Common subexpression elimination, for the definitions that a condition uses more than once.
//!
//! Nothing changes while a condition is read, so all uses of a definition without arguments have one value. Keeping
//! it saves time, and spares the deferred search from remembering a pile for a second reading.

use foldhash::HashMap;
use indexmap::IndexMap;

use crate::check::{Binary, ConditionId, Expression, Term, Trick, Unary};
use crate::ir::{Definition, Watched};

pub fn shared_definitions(trick: &Trick, watched: &Watched) -> HashMap<ConditionId, Vec<Definition>> {
    let of_one = |&condition: &ConditionId| {
        let mut uses = IndexMap::new();
        count_uses(&trick.conditions[condition].expression, 1, &mut uses);
        uses.retain(|_, (times, body)| *times > 1 && body.any(is_loop));
        (!uses.is_empty()).then(|| (condition, uses.into_keys().collect()))
    };
    watched.at_end.iter().filter_map(of_one).collect()
}

fn is_loop(expression: &Expression) -> bool {
    match expression.term {
        Term::Quantify { .. } | Term::Binary(Binary::Contains | Binary::Position, ..) => true,
        constant!() | operation!() | Term::Pile(_) | Term::Variable(_) => false,
        Term::Unary(Unary::Feature(_), _) | Term::Compare(..) | Term::Use { .. } => false,
    }
}

/// A use in the body of a quantifier counts as two.
fn count_uses<'a>(expression: &'a Expression, times: usize, uses: &mut IndexMap<Definition, (usize, &'a Expression)>) {
    if let Some((definition, body)) = Definition::used_by(expression) {
        let counted = &mut uses.entry(definition).or_insert((0, body)).0;
        // If it is shared, its own body runs once.
        if std::mem::replace(counted, *counted + times) == 0 {
            count_uses(body, 1, uses);
        }
        return;
    }
    for part in expression.parts() {
        let is_repeated = matches!(&expression.term, Term::Quantify { body, .. } if std::ptr::eq(part, &**body));
        count_uses(part, if is_repeated { 2 } else { times }, uses);
    }
}
