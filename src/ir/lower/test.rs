//! Lowering truth values to jumps, which stop as soon as the answer is known.

use super::{Lowering, Target};
use crate::check::{Comparison, Connective, Expression, Term, Type, Unary};
use crate::ir::{Instruction, Operand, Probe, Register, Value};

const TRUE: Operand = Operand::Constant(Value::TRUE);

impl Lowering<'_> {
    /// Jumps to `label` if the expression comes out as `when`. A missing value counts as false.
    pub(super) fn test(&mut self, expression: &Expression, when: bool, label: Target) {
        self.scoped(|this| {
            let (comparison, left, right) = match &expression.term {
                Term::Unary(Unary::Not, inner) => return this.test(inner, !when, label),
                Term::Use { arguments, body, .. } if this.shared_register(expression).is_none() => {
                    this.pass(arguments);
                    return this.test(body, when, label);
                }
                Term::Connect(Connective::Iff, left, right) => {
                    let sides = [this.register(), this.register()];
                    this.truth(sides[0], left);
                    this.truth(sides[1], right);
                    (Comparison::Equal, Operand::Register(sides[0]), Operand::Register(sides[1]))
                }
                Term::Connect(connective, left, right) => return this.connected(*connective, left, right, when, label),
                Term::Compare(comparison, left, right) => {
                    let (left, right) = this.compared(left, right);
                    this.mark_presence(expression, [left, right]);
                    (*comparison, left, right)
                }
                _ => {
                    let value = this.value(expression);
                    this.mark_presence(expression, [value; 2]);
                    (Comparison::Equal, value, TRUE)
                }
            };
            this.emit(Instruction::Branch { comparison, left, right, when, target: label.0 });
        });
    }

    /// Sets a register to true or false, never to missing.
    pub(super) fn truth(&mut self, to: Register, expression: &Expression) {
        let end = self.label();
        self.copy(to, Operand::number(0));
        self.test(expression, false, end);
        self.copy(to, TRUE);
        self.place(end);
    }

    fn connected(&mut self, connective: Connective, left: &Expression, right: &Expression, when: bool, label: Target) {
        let past = self.label();
        let settled_as = connective != Connective::And;
        let premise = (connective == Connective::Implies).then_some(Probe::Premise(left.span));
        if let Some(premise) = premise {
            self.mark(premise, [Operand::Constant(Value::Missing); 2]);
        }
        self.test(left, connective == Connective::Or, if settled_as == when { label } else { past });
        if let Some(premise) = premise {
            self.mark(premise, [TRUE; 2]);
        }
        self.test(right, when, label);
        self.place(past);
    }

    /// Two numbers that compare as the two sides do.
    fn compared(&mut self, left: &Expression, right: &Expression) -> (Operand, Operand) {
        match left.kind {
            Type::Card => {
                let (to, left, right) = (self.register(), self.value(left), self.value(right));
                self.emit(Instruction::SameCard { to, left, right });
                (Operand::Register(to), TRUE)
            }
            Type::Pile | Type::Snapshot => {
                let (to, left, right) = (self.register(), self.pile(left), self.pile(right));
                self.same_pile(to, left, right);
                (Operand::Register(to), TRUE)
            }
            _ if self.hints.right_first.contains(&right.span) => {
                let right = self.value(right);
                (self.value(left), right)
            }
            _ => (self.value(left), self.value(right)),
        }
    }
}
