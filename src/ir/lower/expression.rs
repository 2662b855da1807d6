//! Lowering expressions to values.

use super::Lowering;
use super::domain::Evaluated;
use crate::cards::{Card, Mishap};
use crate::check::{Arithmetic, Binary, Comparison, Expression, PileId, Scope, Term, Unary, VariableId};
use crate::ir::{
    Definition, FIRST_LIST, Instruction, Looping, Operand, Order, PileOperand, Position, Purpose, Register, Value,
};

impl Lowering<'_> {
    /// The value, possibly in the very register of a variable.
    pub(super) fn value(&mut self, expression: &Expression) -> Operand {
        match expression.term {
            Term::Integer(number) => Operand::number(number),
            Term::Truth(holds) => Operand::Constant(Value::truth(holds)),
            Term::Card(face) => Operand::Constant(Value::Card(Card::new(face, false))),
            Term::Option(number) | Term::Text(number) | Term::Pile(PileId(number)) => Operand::number(number as i64),
            Term::List(list) => Operand::number((FIRST_LIST + list) as i64),
            Term::Variable(variable) => self.variable(variable),
            _ if let Some(card) = self.collected_card(expression) => card,
            _ => {
                let to = self.register();
                self.scoped(|this| this.compute(to, expression));
                Operand::Register(to)
            }
        }
    }

    /// The value, where no later statement can change it.
    pub(super) fn held(&mut self, expression: &Expression) -> Operand {
        let value = self.value(expression);
        match expression.term {
            Term::Variable(variable) if self.trick.variables[variable].scope != Scope::Local => {
                let to = self.register();
                self.copy(to, value);
                Operand::Register(to)
            }
            _ => value,
        }
    }

    /// As `held`, with the piles that it may name. A snapshot is copied, as its variable may be set again.
    pub(super) fn passed(&mut self, expression: &Expression) -> (Operand, Vec<PileId>) {
        if !expression.is_copied_when_passed() {
            return (self.held(expression), self.candidates_of(&[expression]));
        }
        let (from, to) = (self.pile(expression), self.scratch_pile());
        let (copy, table) = (Operand::number(to.0 as i64), self.program.table_piles);
        let (original, mut piles) = (from.operand, from.candidates.to_vec());
        self.emit(Instruction::Snapshot { to, from });
        piles.retain(|pile| pile.0 < table);
        if piles.is_empty() {
            return (copy, vec![to]);
        }
        // An `if` may give a pile on the table in place of the snapshot, and that is not copied.
        let (either, end) = (self.register(), self.label());
        self.copy(either, original);
        self.jump_if(original, Comparison::Less, Operand::number(table as i64), end);
        self.copy(either, copy);
        self.place(end);
        (Operand::Register(either), [piles, vec![to]].concat())
    }

    fn variable(&mut self, variable: VariableId) -> Operand {
        let value = self.bindings[variable];
        if !self.lenient && self.trick.variables[variable].scope != Scope::Local && !self.surely_set.contains(&variable)
        {
            self.emit(Instruction::RequireSet { value, variable });
        }
        value
    }

    fn collected_card(&self, expression: &Expression) -> Option<Operand> {
        let (position, card) = self.collected?;
        let is_card = matches!(expression.term, Term::Binary(Binary::CardAt, ..));
        (is_card && expression.any(|part| part.is_variable(position))).then_some(card)
    }

    pub(super) fn shared_register(&self, expression: &Expression) -> Option<Register> {
        self.shared.get(&Definition::used_by(expression)?.0).copied()
    }

    pub(super) fn compute(&mut self, to: Register, expression: &Expression) {
        if let Some(card) = self.collected_card(expression) {
            return self.copy(to, card);
        }
        match &expression.term {
            Term::Unary(Unary::Not, _) | Term::Compare(..) | Term::Connect(..) => self.truth(to, expression),
            Term::Unary(operation, inner) => self.unary(to, *operation, inner),
            Term::Binary(operation, left, right) => self.binary(to, *operation, left, right),
            Term::RowPile { first, size, number } => {
                let number = self.value(number);
                self.emit(Instruction::RowPile { to, first: *first, size: *size, number });
            }
            Term::Slice { pile, first, last, home } => self.slice(to, pile, [first, last], self.candidates[home][0]),
            Term::If { condition, then, otherwise } => {
                let (other, end) = (self.label(), self.label());
                self.test(condition, false, other);
                self.compute(to, then);
                self.jump(end);
                self.place(other);
                self.compute(to, otherwise);
                self.place(end);
            }
            Term::Quantify { quantifier, variable, domain, body } => {
                self.quantified(to, *quantifier, *variable, domain, body);
            }
            Term::Use { body, .. } if let Some(register) = self.shared_register(expression) => {
                let (value, filled) = (Operand::Register(register), self.label());
                self.jump_if(value, Comparison::Equal, value, filled);
                self.scoped(|this| this.compute(register, body));
                self.place(filled);
                self.copy(to, value);
            }
            Term::Use { arguments, body, .. } => {
                self.pass(arguments);
                self.compute(to, body);
            }
            _ => {
                let from = self.value(expression);
                self.copy(to, from);
            }
        }
    }

    /// Copies the cards to `home` one by one, from the last position up.
    fn slice(&mut self, to: Register, pile: &Expression, ends: [&Expression; 2], home: PileId) {
        let (pile, [first, last]) = (self.pile(pile), ends.map(|end| self.value(end)));
        let (position, card, done, end) = (self.register(), self.register(), self.label(), self.label());
        let (here, one) = (Operand::Register(position), Operand::number(1));
        self.emit(Instruction::Clear(home));
        self.copy(to, Operand::Constant(Value::Missing));
        [pile.operand, first, last].into_iter().for_each(|part| self.jump_if_missing(part, end));
        self.copy(position, last);
        let top = self.label_here();
        self.jump_if(here, Comparison::Less, first, done);
        self.emit(Instruction::CardAt { to: card, pile, position: Position::At(here) });
        self.jump_if_missing(Operand::Register(card), end);
        self.emit(Instruction::PutOnTop { pile: home, card: Operand::Register(card) });
        self.emit(Instruction::Arithmetic { to: position, operation: Arithmetic::Subtract, left: here, right: one });
        self.emit(Instruction::Loop { target: top.0, looping: Looping::Expression });
        self.place(done);
        self.emit(Instruction::Arithmetic { to: position, operation: Arithmetic::Add, left: here, right: one });
        self.copy(to, Operand::number(home.0 as i64));
        self.jump_if(here, Comparison::Equal, first, end);
        self.mishap(to, Mishap::BackwardSlice);
        self.place(end);
    }

    pub(super) fn pass(&mut self, arguments: &[(VariableId, Expression)]) {
        for (variable, argument) in arguments {
            let value = self.value(argument);
            self.bind(*variable, value, self.candidates_of(&[argument]));
        }
    }

    fn unary(&mut self, to: Register, operation: Unary, inner: &Expression) {
        let arithmetic = |operation, left, right| Instruction::Arithmetic { to, operation, left, right };
        let instruction = match operation {
            Unary::Negate => arithmetic(Arithmetic::Subtract, Operand::number(0), self.value(inner)),
            Unary::Abs => {
                let value = self.value(inner);
                self.emit(arithmetic(Arithmetic::Subtract, Operand::number(0), value));
                arithmetic(Arithmetic::Max, Operand::Register(to), value)
            }
            Unary::Size => Instruction::Size { to, pile: self.pile(inner) },
            Unary::Top => Instruction::CardAt { to, pile: self.pile(inner), position: Position::Top },
            Unary::Bottom => Instruction::CardAt { to, pile: self.pile(inner), position: Position::Bottom },
            Unary::Feature(feature) => Instruction::Feature { to, feature, card: self.value(inner) },
            Unary::TextLetters => Instruction::TextLetters { to, text: self.value(inner) },
            Unary::Not => unreachable!("negation is lowered as a test"),
        };
        self.emit(instruction);
    }

    fn binary(&mut self, to: Register, operation: Binary, left: &Expression, right: &Expression) {
        match operation {
            Binary::Arithmetic(operation) => {
                let early = self.hints.right_first.contains(&right.span).then(|| self.value(right));
                // Computing the left side in place keeps a long sum to two registers.
                let left = if left.parts().is_empty() {
                    self.value(left)
                } else {
                    self.scoped(|this| this.compute(to, left));
                    Operand::Register(to)
                };
                let right = early.unwrap_or_else(|| self.value(right));
                self.emit(Instruction::Arithmetic { to, operation, left, right });
            }
            Binary::CardAt => {
                let (pile, position) = (self.pile(left), Position::At(self.value(right)));
                self.emit(Instruction::CardAt { to, pile, position });
            }
            Binary::Contains => {
                let (pile, card) = (self.pile(left), self.value(right));
                self.find(to, pile, card, false);
                let (left, right) = (Operand::Register(to), Operand::number(1));
                self.emit(Instruction::Arithmetic { to, operation: Arithmetic::Min, left, right });
            }
            Binary::Position => {
                let (card, pile) = (self.value(left), self.pile(right));
                let named = pile.operand;
                self.find(to, pile, card, true);
                self.emit(Instruction::RequireFound { position: to, pile: named, card });
            }
        }
    }

    /// Gives 0 if the card is absent, and otherwise its position, or just 1 if that is not wanted.
    fn find(&mut self, to: Register, pile: PileOperand, card: Operand, wants_position: bool) {
        if self.purpose != Purpose::Deferred {
            return self.emit(Instruction::Find { to, pile, card });
        }
        let (same, end, one) = (self.register(), self.label(), Operand::number(1));
        self.copy(to, Operand::Constant(Value::Missing));
        self.jump_if_missing(pile.operand, end);
        self.jump_if_missing(card, end);
        self.copy(to, one);
        self.each(
            &Evaluated::cards(pile, if wants_position { Order::Matters } else { Order::Any }),
            Looping::Expression,
            |this, other| {
                this.emit(Instruction::SameCard { to: same, left: other, right: card });
                this.jump_if(Operand::Register(same), Comparison::Equal, one, end);
                if wants_position {
                    let left = Operand::Register(to);
                    this.emit(Instruction::Arithmetic { to, operation: Arithmetic::Add, left, right: one });
                }
            },
        );
        self.copy(to, Operand::number(0));
        self.place(end);
    }

    pub(super) fn same_pile(&mut self, to: Register, left: PileOperand, right: PileOperand) {
        if self.purpose != Purpose::Deferred {
            return self.emit(Instruction::SamePile { to, left, right });
        }
        let (one, other, end) = (self.register(), self.register(), self.label());
        self.copy(to, Operand::Constant(Value::Missing));
        self.jump_if_missing(left.operand, end);
        self.jump_if_missing(right.operand, end);
        self.emit(Instruction::Size { to: one, pile: left.clone() });
        self.emit(Instruction::Size { to: other, pile: right.clone() });
        self.copy(to, Operand::number(0));
        self.jump_if(Operand::Register(one), Comparison::Unequal, Operand::Register(other), end);
        self.copy(to, Operand::number(1));
        let pile = self.scratch_pile();
        self.emit(Instruction::Snapshot { to: pile, from: right });
        self.each(&Evaluated::cards(left, Order::Matters), Looping::Expression, |this, card| {
            this.emit(Instruction::TakeTop { to: other, pile, exhausted: end.0 });
            this.emit(Instruction::SameCard { to, left: card, right: Operand::Register(other) });
            this.jump_if(Operand::Register(to), Comparison::Equal, Operand::number(0), end);
        });
        self.place(end);
    }
}
