//! Works a costly definition out once in a condition, however often the condition uses it.
//!
//! That saves time, and spares the deferred search from remembering a pile for a second reading.

use indexmap::IndexMap;

use super::Lowering;
use crate::check::{Binary, Comparison, Expression, Term, Type};
use crate::ir::{Operand, Register, Value};
use crate::source::Span;

/// A definition without arguments, and the type that it is used as: a bare number may also be a card.
pub type Shared = (Span, Type);

impl Lowering<'_> {
    /// Gives each definition that is worth it a register, which is missing until its first use.
    pub(super) fn share_definitions(&mut self, condition: &Expression) {
        let mut uses = IndexMap::new();
        count_uses(condition, 1, &mut uses);
        self.shared.clear();
        for (definition, (times, body)) in uses {
            let goes_through_cards = |part: &Expression| {
                matches!(part.term, Term::Quantify { .. } | Term::Binary(Binary::Contains | Binary::Position, ..))
            };
            if times > 1 && body.any(goes_through_cards) {
                let register = self.register();
                self.copy(register, Operand::Constant(Value::Missing));
                self.shared.insert(definition, register);
            }
        }
    }

    pub(super) fn shared_register(&self, expression: &Expression) -> Option<Register> {
        self.shared.get(&definition_used(expression)?.0).copied()
    }

    /// Fills the register of a shared definition, unless an earlier use did.
    pub(super) fn fill_shared(&mut self, register: Register, body: &Expression) -> Operand {
        let (value, filled) = (Operand::Register(register), self.label());
        self.jump_if(value, Comparison::Equal, value, filled);
        self.scoped(|this| this.compute(register, body));
        self.place(filled);
        value
    }
}

fn definition_used(expression: &Expression) -> Option<(Shared, &Expression)> {
    match (&expression.term, expression.kind) {
        (_, Type::Pile | Type::Snapshot) => None,
        (Term::Use { definition: Some(name), body, .. }, kind) => Some(((*name, kind), body)),
        _ => None,
    }
}

/// A use in the body of a quantifier counts as two.
fn count_uses<'a>(expression: &'a Expression, times: usize, uses: &mut IndexMap<Shared, (usize, &'a Expression)>) {
    if let Some((definition, body)) = definition_used(expression) {
        let counted = &mut uses.entry(definition).or_insert((0, body)).0;
        let is_first = *counted == 0;
        *counted += times;
        // If it is shared, its own body runs once.
        if is_first {
            count_uses(body, 1, uses);
        }
        return;
    }
    for part in expression.parts() {
        let is_repeated = matches!(&expression.term, Term::Quantify { body, .. } if std::ptr::eq(part, &**body));
        count_uses(part, if is_repeated { 2 } else { times }, uses);
    }
}
