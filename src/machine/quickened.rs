//! The commonest instructions of statements in a quicker form, for long plays of which only the end is watched.
//!
//! This is quickening (Brunthaler, 2010): operands are decoded once, constants lie among the registers, values carry no
//! tag, and common runs of instructions are fused into one. Whenever anything unusual is about to happen, it
//! stops *before* that instruction and leaves it to the interpreter, so it has no mishaps and no stops of its own.

use indexmap::IndexSet;

use super::{Machine, PlainSight, Sight};
use crate::cards::{Arguments, Card, Move, PileId};
use crate::check::{Arithmetic, Feature};
use crate::ir::{Address, Instruction, Looping, Operand, Position, Program, Value};

/// A register or a constant. A byte needs no check of its range.
type Slot = u8;
type Slots = [i64; 1 << Slot::BITS];

/// A number here fits in 32 bits, and so cannot overflow. Cards and the missing value lie above those.
const CARDS: i64 = 1 << 32;
const MISSING: i64 = 1 << 34;

/// The first two slots after the registers. One holds zero, and the other takes results that nobody wants.
const ZERO: usize = 0;
const SCRATCH: usize = 1;

/// The register that gets a result, and one that gets a copy, which may be the same.
type To = [Slot; 2];

/// The card of a pile at a position that is a sum. The card and the sum each go to a register.
#[derive(Clone, Copy)]
struct Look {
    card: Slot,
    pile: Slot,
    sum: Slot,
    terms: [Slot; 2],
}

#[derive(Clone, Copy)]
enum Op {
    Copy(To, Slot),
    Add(To, Slot, Slot),
    Subtract(To, Slot, Slot),
    Multiply(To, Slot, Slot),
    /// `(a - b) * c + d`, as in finding a line of a table.
    Scale(To, [Slot; 4]),
    Arithmetic(To, Arithmetic, Slot, Slot),
    Size(To, Slot),
    Card(Slot, Look),
    Feature(To, Feature, Slot),
    FeatureAt(To, Feature, Look),
    SameCard(To, Slot, Slot),
    /// With the first pile of the row, and its size.
    RowPile(To, Slot, u16, u16),
    RequireSet(Slot),
    /// Jumps if the bit of less, equal or greater is set.
    Branch(u8, Slot, Slot, u32),
    /// The same for the size of a pile, which goes to a register.
    BranchOnSize(u8, [Slot; 2], Slot, u32),
    /// The same for whether a card has the face of another, against true. The answer goes to a register.
    BranchOnFace(u8, Slot, Look, Slot, u32),
    /// A look, and then whether its card has the face of another.
    SameCardAt(Slot, Look, Slot),
    Jump(u32),
    Loop(u32),
    Count(Slot, Slot, u32),
    Move(bool, u32),
    Moment,
    Nothing,
    Leave,
}

pub struct Quickened {
    ops: Vec<Op>,
    /// Of each op, in rising order.
    addresses: Vec<Address>,
    constants: IndexSet<i64>,
    moves: Vec<Move<Slot, Slot>>,
    registers: usize,
}

fn untagged(value: Value) -> Option<i64> {
    match value {
        Value::Missing => Some(MISSING),
        Value::Card(card) => Some(CARDS + card.to_number()),
        Value::Number(number) => short(number),
    }
}

#[inline]
fn short(number: i64) -> Option<i64> {
    i32::try_from(number).is_ok().then_some(number)
}

#[inline]
fn card(untagged: i64) -> Card {
    Card::new((untagged as u32 >> 1) as usize, untagged & 1 == 1)
}

impl Quickened {
    pub fn new(program: &Program) -> Quickened {
        let (constants, registers) = (IndexSet::from([0, i64::MAX]), program.registers);
        let mut quick = Quickened { ops: Vec::new(), addresses: Vec::new(), constants, moves: Vec::new(), registers };
        let mut is_target = vec![false; program.code.len()];
        for instruction in &program.code {
            instruction.clone().target_mut().into_iter().for_each(|target| is_target[*target] = true);
        }
        for (address, instruction) in program.code.iter().enumerate() {
            let op = quick.op(instruction).filter(|_| !program.lenient[address]).unwrap_or(Op::Leave);
            quick.ops.push(op);
            quick.addresses.push(address);
            while let ([.., first, second], [.., between]) = (&quick.ops[..], &quick.addresses[..])
                && !is_target[*between]
                && let Some(fused) = quick.fuse(*first, *second)
            {
                quick.ops.splice(quick.ops.len() - 2.., [fused]);
                quick.addresses.pop();
            }
        }
        for op in &mut quick.ops {
            if let Op::Branch(.., to)
            | Op::BranchOnSize(.., to)
            | Op::BranchOnFace(.., to)
            | Op::Jump(to)
            | Op::Loop(to)
            | Op::Count(.., to) = op
            {
                *to = quick.addresses.binary_search(&(*to as usize)).expect("a target is never fused away") as u32;
            }
        }
        quick
    }

    /// One op that leaves every register as two would.
    fn fuse(&self, mut first: Op, second: Op) -> Option<Op> {
        let [zero, scratch] = [ZERO, SCRATCH].map(|place| Slot::try_from(self.registers + place).ok());
        let (zero, scratch, one) =
            (zero?, scratch?, self.constants.get_index_of(&1).map(|place| self.registers + place));
        Some(match (first, second) {
            (Op::Subtract(to, a, b), Op::Multiply(same, left, c)) if to == [left; 2] && same == to && c != left => {
                Op::Scale(to, [a, b, c, zero])
            }
            (Op::Scale(to, [a, b, c, d]), Op::Add(same, left, more))
                if d == zero && to == [left; 2] && same == to && more != left =>
            {
                Op::Scale(to, [a, b, c, more])
            }
            (Op::Add(to, a, b), Op::Card(copy, look))
                if look.sum == scratch && look.terms == [to[0], zero] && to[0] == to[1] && look.pile != to[0] =>
            {
                Op::Card(copy, Look { sum: to[0], terms: [a, b], ..look })
            }
            (Op::Card(copy, look), Op::Feature(to, feature, of)) if [copy, of] == [look.card; 2] => {
                Op::FeatureAt(to, feature, look)
            }
            (Op::Card(copy, look), Op::SameCard([to, also], left, right))
                if copy == look.card && to == also && (left == copy) != (right == copy) =>
            {
                Op::SameCardAt(to, look, if left == copy { right } else { left })
            }
            (Op::SameCardAt(to, look, other), Op::Branch(orders, left, right, target))
                if left == to && Some(right.into()) == one =>
            {
                Op::BranchOnFace(orders, to, look, other, target)
            }
            (Op::Size([to, also], pile), Op::Branch(orders, left, right, target)) if [left, also] == [to; 2] => {
                Op::BranchOnSize(orders, [to, pile], right, target)
            }
            (_, Op::Copy([to, also], from)) if to == also => {
                let (result, copy) = match &mut first {
                    Op::Add([result, copy], ..)
                    | Op::Subtract([result, copy], ..)
                    | Op::Multiply([result, copy], ..) => (*result, copy),
                    Op::Scale([result, copy], ..) | Op::Arithmetic([result, copy], ..) => (*result, copy),
                    Op::Feature([result, copy], ..) | Op::FeatureAt([result, copy], ..) => (*result, copy),
                    Op::Card(copy, look) => (look.card, copy),
                    _ => return None,
                };
                ([from, *copy] == [result; 2]).then(|| *copy = to)?;
                first
            }
            _ => return None,
        })
    }

    fn slot(&mut self, operand: Operand) -> Option<Slot> {
        match operand {
            Operand::Register(register) => register.try_into().ok(),
            Operand::Constant(value) => {
                (self.registers + self.constants.insert_full(untagged(value)?).0).try_into().ok()
            }
        }
    }

    fn op(&mut self, instruction: &Instruction) -> Option<Op> {
        let both = |to: &usize| Some([Slot::try_from(*to).ok()?; 2]);
        Some(match instruction {
            Instruction::Copy { to, from } => Op::Copy(both(to)?, self.slot(*from)?),
            Instruction::Arithmetic { to, operation, left, right } => {
                let (to, left, right) = (both(to)?, self.slot(*left)?, self.slot(*right)?);
                match operation {
                    Arithmetic::Add => Op::Add(to, left, right),
                    Arithmetic::Subtract => Op::Subtract(to, left, right),
                    Arithmetic::Multiply => Op::Multiply(to, left, right),
                    other => Op::Arithmetic(to, *other, left, right),
                }
            }
            Instruction::Size { to, pile } => Op::Size(both(to)?, self.slot(pile.operand)?),
            Instruction::CardAt { to, pile, position } => {
                let position = match position {
                    Position::Top => Operand::number(1),
                    Position::At(position) => *position,
                    Position::Bottom => return None,
                };
                let (card, sum) = (both(to)?[0], both(&(self.registers + SCRATCH))?[0]);
                let terms = [self.slot(position)?, self.slot(Operand::number(0))?];
                Op::Card(card, Look { card, pile: self.slot(pile.operand)?, sum, terms })
            }
            Instruction::Feature { to, feature, card } => Op::Feature(both(to)?, *feature, self.slot(*card)?),
            Instruction::SameCard { to, left, right } => Op::SameCard(both(to)?, self.slot(*left)?, self.slot(*right)?),
            Instruction::RowPile { to, first, size, number } => {
                Op::RowPile(both(to)?, self.slot(*number)?, first.0.try_into().ok()?, (*size).try_into().ok()?)
            }
            Instruction::RequireSet { value, .. } => Op::RequireSet(self.slot(*value)?),
            Instruction::Branch { comparison, left, right, when, target } => {
                let orders =
                    (0..3).fold(0, |orders, order| orders | u8::from(comparison.holds(&order, &1) == *when) << order);
                Op::Branch(orders, self.slot(*left)?, self.slot(*right)?, *target as u32)
            }
            Instruction::Jump(target) => Op::Jump(*target as u32),
            Instruction::Loop { target, looping: Looping::Statements } => Op::Loop(*target as u32),
            Instruction::Count { counter, last, target, looping: Looping::Statements } => {
                Op::Count(self.slot(Operand::Register(*counter))?, self.slot(*last)?, *target as u32)
            }
            Instruction::Move { action, counts } => {
                let (numbers, piles) = action.arguments();
                numbers
                    .into_iter()
                    .chain(piles.into_iter().map(|pile| &pile.operand))
                    .try_for_each(|operand| self.slot(*operand).map(drop))?;
                let slot = |quick: &mut Quickened, operand: &Operand| quick.slot(*operand).expect("it has a slot");
                let action = action.map(self, slot, |quick, pile| slot(quick, &pile.operand));
                self.moves.push(action);
                Op::Move(*counts, self.moves.len() as u32 - 1)
            }
            Instruction::Moment => Op::Moment,
            Instruction::Meet => Op::Nothing,
            _ => return None,
        })
    }

    /// Takes the machine as far as it can, and gives the number of moments that it passed.
    pub fn run(&self, machine: &mut Machine, program: &Program) -> u64 {
        let values =
            machine.registers.iter().map(|&value| untagged(value)).chain(self.constants.iter().copied().map(Some));
        let (mut slots, mut moments): (Slots, _) = ([0; _], 0);
        let fits = machine.registers.len() <= slots.len()
            && slots.iter_mut().zip(values).all(|(slot, value)| value.map(|value| *slot = value).is_some());
        let Some(mut at) = self.addresses.binary_search(&machine.address).ok().filter(|_| fits) else { return 0 };
        while let Some(next) = self.execute(at, &mut slots, machine, program, &mut moments) {
            at = next;
        }
        machine.address = self.addresses[at];
        for (register, &slot) in machine.registers.iter_mut().zip(&slots) {
            *register = match slot {
                MISSING => Value::Missing,
                CARDS.. => Value::Card(card(slot)),
                _ => Value::Number(slot),
            };
        }
        moments
    }

    /// Gives the next op, or none with nothing changed. Statements have passed type checking, and see no missing value.
    #[inline(always)]
    fn execute(
        &self,
        at: usize,
        slots: &mut Slots,
        machine: &mut Machine,
        program: &Program,
        moments: &mut u64,
    ) -> Option<usize> {
        let get = |slot: Slot| slots[usize::from(slot)];
        let pile = |slot: Slot| machine.cards(program, PileId(get(slot) as usize));
        let (to, value) = match self.ops[at] {
            Op::Copy(to, from) => (to, get(from)),
            Op::Add(to, left, right) => (to, short(get(left) + get(right))?),
            Op::Subtract(to, left, right) => (to, short(get(left) - get(right))?),
            Op::Multiply(to, left, right) => (to, short(get(left) * get(right))?),
            Op::Arithmetic(to, operation, left, right) => (to, short(operation.apply(get(left), get(right))?)?),
            Op::Scale(to, [a, b, c, d]) => (to, short(short(get(a) - get(b))? * get(c) + get(d))?),
            Op::Size(to, of) => (to, pile(of).size() as i64),
            Op::Card(copy, look) => ([copy; 2], look.keep(look.find(slots, machine, program)?, slots)),
            Op::FeatureAt(to, feature, look) => {
                let found = look.find(slots, machine, program)?;
                let value = short(PlainSight(None).feature(program, found.1, feature)??)?;
                look.keep(found, slots);
                (to, value)
            }
            Op::SameCardAt(to, look, other) => {
                let card = look.keep(look.find(slots, machine, program)?, slots);
                ([to; 2], i64::from(card >> 1 == slots[usize::from(other)] >> 1))
            }
            Op::Feature(to, feature, of) => (to, short(PlainSight(None).feature(program, card(get(of)), feature)??)?),
            Op::SameCard(to, left, right) => (to, i64::from(get(left) >> 1 == get(right) >> 1)),
            Op::RowPile(to, number, first, size) => {
                (to, (1..=size.into()).contains(&get(number)).then(|| i64::from(first) + get(number) - 1)?)
            }
            Op::RequireSet(value) => return (get(value) != MISSING).then_some(at + 1),
            Op::Branch(orders, left, right, target) => {
                return short(get(left).max(get(right)))
                    .map(|_| branch(orders, get(left), get(right), [target as usize, at + 1]));
            }
            Op::BranchOnSize(orders, [to, of], right, target) => {
                let size = short(get(right)).map(|_| pile(of).size() as i64)?;
                slots[usize::from(to)] = size;
                return Some(branch(orders, size, slots[usize::from(right)], [target as usize, at + 1]));
            }
            Op::BranchOnFace(orders, to, look, other, target) => {
                let card = look.keep(look.find(slots, machine, program)?, slots);
                let is_same = i64::from(card >> 1 == slots[usize::from(other)] >> 1);
                slots[usize::from(to)] = is_same;
                return Some(branch(orders, is_same, 1, [target as usize, at + 1]));
            }
            Op::Jump(target) => return Some(target as usize),
            Op::Loop(target) => return go_round(machine, target),
            Op::Count(counter, last, _) if get(counter) >= get(last) => return Some(at + 1),
            Op::Count(counter, _, target) => {
                return go_round(machine, target).inspect(|_| slots[usize::from(counter)] += 1);
            }
            Op::Move(counts, number) => {
                let Ok(None) = self.moves[number as usize].perform(slots, &mut machine.piles, None) else {
                    return None;
                };
                machine.moves += u64::from(counts);
                return Some(at + 1);
            }
            Op::Moment => {
                *moments += 1;
                return Some(at + 1);
            }
            Op::Nothing => return Some(at + 1),
            Op::Leave => return None,
        };
        to.into_iter().for_each(|to| slots[usize::from(to)] = value);
        Some(at + 1)
    }
}

impl Look {
    /// The position and the card.
    #[inline(always)]
    fn find(self, slots: &Slots, machine: &Machine, program: &Program) -> Option<(i64, Card)> {
        let position = slots.number(&self.terms[0]) + slots.number(&self.terms[1]);
        Some((position, machine.cards(program, slots.pile(&self.pile)).at(position)?))
    }

    #[inline(always)]
    fn keep(self, (position, card): (i64, Card), slots: &mut Slots) -> i64 {
        slots[usize::from(self.sum)] = position;
        slots[usize::from(self.card)] = CARDS + card.to_number();
        CARDS + card.to_number()
    }
}

#[inline(always)]
fn branch(orders: u8, left: i64, right: i64, [target, next]: [usize; 2]) -> usize {
    if orders >> (left.cmp(&right) as i32 + 1) & 1 == 0 {
        return next;
    }
    // This keeps a branch a branch, which the processor can guess and run past.
    std::hint::cold_path();
    target
}

/// The round that ends a lap is the interpreter's.
#[inline]
fn go_round(machine: &mut Machine, target: u32) -> Option<usize> {
    machine.rounds = Some(machine.rounds + 1).filter(|rounds| rounds % Machine::LAP != 0)?;
    Some(target as usize)
}

impl Arguments<Slot, Slot> for Slots {
    #[inline]
    fn number(&self, slot: &Slot) -> i64 {
        self[usize::from(*slot)]
    }

    #[inline]
    fn pile(&self, slot: &Slot) -> PileId {
        PileId(self.number(slot) as usize)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::Quickened;
    use crate::check::compile;
    use crate::ir::Purpose;
    use crate::machine::{Event, Performer};
    use crate::source::Source;

    #[test]
    fn it_comes_to_each_event_in_the_interpreters_state() {
        let grows = "deck AS 2H 3C\nlet x = 1\nrepeat 900\nlet x = x + x / 20 + rank(top(hand))\nturn_over x % 4\nend";
        for text in [include_str!("../../tricks/turing.trick"), grows] {
            let mut plain = Performer::new(Arc::new(compile(&Source::new("", text), &[]).unwrap()), Purpose::Patter);
            let (quickened, mut quick, mut moments) = (Quickened::new(plain.program()), plain.clone(), [0; 2]);
            while !matches!(quick.hurry(Some(&quickened), &mut moments[0]), Event::End | Event::Fault(_)) {
                plain.hurry(None, &mut moments[1]);
                assert!(quick.is_in_state_of(&plain) && moments[0] == moments[1]);
                assert_eq!([quick.rounds(), quick.machine().moves], [plain.rounds(), plain.machine().moves]);
            }
            assert!(moments[1] > 100);
        }
    }
}
