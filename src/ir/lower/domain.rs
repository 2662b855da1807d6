//! Lowering domains, and the loops over them.

use super::{Lowering, Target};
use crate::cards::Mishap;
use crate::check::{Arithmetic, Comparison, Domain, Expression, PileId, Quantifier, VariableId};
use crate::ir::{Among, Instruction, Looping, Operand, Order, PileOperand, Register, TallyLoop, UnorderedLoop, Value};

/// A total that starts within this of zero cannot overflow by small terms.
const SAFE_TOTAL: i64 = 1 << 62;

/// A domain whose expressions have been evaluated, once.
#[derive(Clone)]
pub(super) struct Evaluated {
    pub among: Among,
    /// The piles that its values may name.
    pub piles: Vec<PileId>,
    pub order: Order,
}

impl Evaluated {
    pub fn cards(pile: PileOperand, order: Order) -> Self {
        Evaluated { among: Among::Cards(pile), piles: Vec::new(), order }
    }
}

impl Lowering<'_> {
    pub(super) fn evaluated(&mut self, domain: &Domain) -> Evaluated {
        let mut piles = Vec::new();
        let among = match domain {
            Domain::Range(low, high) => Among::Range(self.held(low), self.held(high)),
            Domain::Listed(values) => {
                let member = |value: &Expression| {
                    // Nothing is set while a formula is read.
                    let (operand, named) = if self.lenient {
                        (self.value(value), self.candidates_of(&[value]))
                    } else {
                        self.passed(value)
                    };
                    piles.extend(named);
                    operand
                };
                Among::Listed(values.iter().map(member).collect())
            }
            Domain::Cards(pile) => Among::Cards(self.pile(pile)),
        };
        Evaluated { among, piles, order: Order::Matters }
    }

    /// Lowers `body` as a loop over the values of a domain.
    pub(super) fn each(&mut self, domain: &Evaluated, looping: Looping, body: impl FnOnce(&mut Self, Operand)) {
        let (counter, end) = (self.register(), self.label());
        let count = |this: &mut Self, first, last, body: Box<dyn FnOnce(&mut Self) + '_>| {
            this.copy(counter, first);
            this.jump_if(first, Comparison::Greater, last, end);
            let top = this.label_here();
            body(this);
            this.emit(Instruction::Count { counter, last, target: top.0, looping });
        };
        match &domain.among {
            Among::Range(low, high) => {
                count(self, *low, *high, Box::new(|this| body(this, Operand::Register(counter))))
            }
            Among::Listed(values) => {
                let (to, last) = (self.register(), Operand::number(values.len() as i64 - 1));
                let with_value = |this: &mut Self| {
                    this.emit(Instruction::Nth { to, index: counter, values: values.clone() });
                    body(this, Operand::Register(to));
                };
                count(self, Operand::number(0), last, Box::new(with_value));
            }
            Among::Cards(from) => {
                let pile = self.scratch_pile();
                self.emit(Instruction::Snapshot { to: pile, from: from.clone() });
                if domain.order != Order::Matters {
                    self.emit(Instruction::Unordered { pile, anonymous: domain.order != Order::Any });
                }
                let (start, top) = (self.program.code.len(), self.label_here());
                self.emit(Instruction::TakeTop { to: counter, pile, exhausted: end.0 });
                body(self, Operand::Register(counter));
                self.emit(Instruction::Loop { target: top.0, looping });
                if domain.order == Order::Tallied {
                    self.program.tallies.push(TallyLoop { code: start..self.program.code.len(), pile, card: counter });
                }
            }
            Among::Offered | Among::Weighted => unreachable!("only a choice ranges over what was offered"),
        }
        self.place(end);
    }

    /// As `each`, with the value in a variable. If order does not matter, positions give way to their cards.
    pub(super) fn each_bound(
        &mut self,
        domain: Evaluated,
        variable: VariableId,
        looping: Looping,
        body: impl Fn(&mut Self),
    ) {
        let bound = |this: &mut Self, value| {
            this.bind(variable, value, domain.piles.clone());
            body(this);
        };
        let Some(UnorderedLoop { order, totals, indexed }) = self.hints.unordered.get(&variable) else {
            return self.each(&domain, looping, bound);
        };
        let unordered = Evaluated { order: *order, ..domain.clone() };
        if indexed.is_none() && totals.is_empty() {
            return self.each(&unordered, looping, bound);
        }
        let (in_order, end) = (self.label(), self.label());
        for &total in totals {
            self.jump_if(self.bindings[total], Comparison::Greater, Operand::number(SAFE_TOTAL), in_order);
            self.jump_if(self.bindings[total], Comparison::Less, Operand::number(-SAFE_TOTAL), in_order);
        }
        if let Some(indexed) = indexed {
            let cards = self.collect(&unordered, variable, indexed, in_order);
            self.each(&cards, looping, |this, card| {
                this.collected = Some((variable, card));
                body(this);
                this.collected = None;
            });
        } else {
            self.each(&unordered, looping, bound);
        }
        self.jump(end);
        self.place(in_order);
        self.each(&domain, looping, bound);
        self.place(end);
    }

    fn jump_if_domain_missing(&mut self, domain: &Evaluated, label: Target) {
        match &domain.among {
            Among::Range(low, high) => [*low, *high].into_iter().for_each(|end| self.jump_if_missing(end, label)),
            Among::Cards(pile) => self.jump_if_missing(pile.operand, label),
            Among::Listed(_) | Among::Offered | Among::Weighted => {}
        }
    }

    fn jump_unless_empty(&mut self, domain: &Evaluated, label: Target) {
        match &domain.among {
            Among::Range(low, high) => self.jump_if(*low, Comparison::AtMost, *high, label),
            Among::Cards(pile) => {
                let to = self.register();
                self.emit(Instruction::Size { to, pile: pile.clone() });
                self.jump_if(Operand::Register(to), Comparison::Greater, Operand::number(0), label);
            }
            Among::Listed(_) | Among::Offered | Among::Weighted => self.jump(label),
        }
    }

    pub(super) fn quantified(
        &mut self,
        to: Register,
        quantifier: Quantifier,
        variable: VariableId,
        domain: &Domain,
        body: &Expression,
    ) {
        let (domain, end) = (self.evaluated(domain), self.label());
        if self.lenient {
            self.copy(to, Operand::Constant(Value::Missing));
            self.jump_if_domain_missing(&domain, end);
        }
        let start = match quantifier {
            Quantifier::Forall => 1,
            Quantifier::Exists | Quantifier::Count | Quantifier::Sum => 0,
            Quantifier::Min => i64::MAX,
            Quantifier::Max => i64::MIN,
        };
        if matches!(quantifier, Quantifier::Min | Quantifier::Max) {
            let filled = self.label();
            self.jump_unless_empty(&domain, filled);
            self.mishap(to, Mishap::EmptyDomain);
            self.jump(end);
            self.place(filled);
        }
        self.copy(to, Operand::number(start));
        self.each_bound(domain, variable, Looping::Expression, |this| this.accumulate(to, quantifier, body, end));
        self.place(end);
    }

    /// One round of a quantifier, which jumps to `end` if it settles the answer.
    fn accumulate(&mut self, to: Register, quantifier: Quantifier, body: &Expression, end: Target) {
        let next = self.label();
        let add =
            |right| Instruction::Arithmetic { to, operation: Arithmetic::Add, left: Operand::Register(to), right };
        match quantifier {
            Quantifier::Sum => {
                let term = self.value(body);
                self.emit(add(term));
            }
            Quantifier::Min | Quantifier::Max => {
                let operation = if quantifier == Quantifier::Min { Arithmetic::Min } else { Arithmetic::Max };
                let right = self.value(body);
                self.emit(Instruction::Arithmetic { to, operation, left: Operand::Register(to), right });
            }
            Quantifier::Count => {
                self.test(body, false, next);
                self.emit(add(Operand::number(1)));
            }
            Quantifier::Forall | Quantifier::Exists => {
                let settles = quantifier == Quantifier::Exists;
                self.test(body, !settles, next);
                self.copy(to, Operand::Constant(Value::truth(settles)));
                self.jump(end);
            }
        }
        self.place(next);
    }

    /// Makes a pile of the card at each position. Jumps to `otherwise` if one is not there, or if there are too many.
    fn collect(
        &mut self,
        positions: &Evaluated,
        variable: VariableId,
        card: &Expression,
        otherwise: Target,
    ) -> Evaluated {
        let (pile, lenient) = (self.scratch_pile(), std::mem::replace(&mut self.lenient, true));
        let whole = PileOperand { operand: Operand::number(pile.0 as i64), candidates: [pile].into() };
        self.emit(Instruction::Clear(pile));
        self.each(positions, Looping::Expression, |this, position| {
            this.bind(variable, position, Vec::new());
            let (card, size) = (this.value(card), this.register());
            this.jump_if_missing(card, otherwise);
            this.emit(Instruction::PutOnTop { pile, card });
            this.emit(Instruction::Size { to: size, pile: whole.clone() });
            this.jump_if(Operand::Register(size), Comparison::Greater, Operand::number(u16::MAX.into()), otherwise);
        });
        self.lenient = lenient;
        Evaluated::cards(whole, positions.order)
    }
}
