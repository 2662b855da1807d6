//! What each instruction does.

use super::state::Registers;
use super::{Machine, Sight, Stop};
use crate::cards::{Choice, Mishap, PileId};
use crate::check::{Comparison, Feature};
use crate::ir::{Address, Instruction, Looping, Operand, PileOperand, Position, Program, Value};

impl Machine {
    pub fn run(&mut self, program: &Program, sight: &mut impl Sight) -> Stop {
        let mut address = self.address;
        loop {
            self.address = address;
            match self.execute(program, address, sight) {
                Ok(next) => address = next,
                Err(stop) => return stop,
            }
        }
    }

    /// Carries out one instruction, unless it stops the machine.
    pub fn step(&mut self, program: &Program, sight: &mut impl Sight) -> Option<Stop> {
        self.execute(program, self.address, sight).map(|next| self.address = next).err()
    }

    /// Carries out one instruction and gives the address of the next.
    #[inline(always)]
    fn execute(&mut self, program: &Program, address: Address, sight: &mut impl Sight) -> Executed {
        let next = address + 1;
        match &program.code[address] {
            Instruction::Copy { to, from } => self.registers[*to] = self.value(*from),
            Instruction::Nth { to, index, values } => {
                self.registers[*to] = self.value(values[self.sure(Operand::Register(*index)) as usize]);
            }
            Instruction::RequireSet { value, variable } => {
                if self.value(*value) == Value::Missing {
                    return Err(Stop::Mishap(Mishap::Unset { variable: *variable }));
                }
            }
            Instruction::Arithmetic { to, operation, left, right } => {
                self.registers[*to] = match (self.value(*left), self.value(*right)) {
                    (Value::Number(left), Value::Number(right)) => match operation.apply(left, right) {
                        Some(result) => Value::Number(result),
                        None => self.mishap(program, operation.mishap(right))?,
                    },
                    _ => Value::Missing,
                };
            }
            Instruction::TextLetters { to, text } => {
                self.store_number(*to, self.number(*text).map(|text| program.text_letters[text as usize]));
            }
            Instruction::Size { to, pile } => {
                self.store_number(*to, self.pile(program, pile).map(|(_, cards)| cards.size() as i64));
            }
            Instruction::CardAt { to, pile, position } => {
                self.registers[*to] = self.card_at(program, pile, position)?
            }
            Instruction::RowPile { to, first, size, number } => {
                self.registers[*to] = match self.number(*number) {
                    Some(number @ 1..) if number <= *size as i64 => Value::Number(first.0 as i64 + number - 1),
                    Some(number) => self.mishap(program, Mishap::NoSuchPile { number, row_size: *size })?,
                    None => Value::Missing,
                };
            }
            Instruction::Feature { to, feature, card } => {
                self.registers[*to] = self.feature(program, *feature, *card, sight)?
            }
            Instruction::SameCard { to, left, right } => {
                self.registers[*to] = match (self.value(*left), self.value(*right)) {
                    (Value::Card(left), Value::Card(right)) => {
                        Value::truth(sight.same_face(left, right).ok_or(Stop::Unseen)?)
                    }
                    _ => Value::Missing,
                };
            }
            Instruction::SamePile { to, left, right } => {
                self.registers[*to] = self.same_pile(program, left, right, sight).ok_or(Stop::Unseen)?;
            }
            Instruction::Find { to, pile, card } => {
                self.registers[*to] = self.find(program, pile, *card, sight).ok_or(Stop::Unseen)?;
            }
            Instruction::RequireFound { position, pile, card } => {
                if self.registers[*position] == Value::Number(0) {
                    // Only the message needs these two, so a search may have forgotten them.
                    let card = self.value(*card).card().unwrap_or_default();
                    let pile = self.number(*pile).map_or(PileId::HAND, |pile| PileId(pile as usize));
                    self.registers[*position] = self.mishap(program, Mishap::NotInPile { card, pile })?;
                }
            }
            Instruction::Snapshot { to, from } => self.snapshot(program, *to, from),
            Instruction::TakeTop { to, pile, exhausted } => match self.piles[*pile].take_top() {
                Some(card) => self.registers[*to] = Value::Card(card),
                None => return Ok(*exhausted),
            },
            Instruction::Jump(target) => return Ok(*target),
            Instruction::Branch { comparison, left, right, when, target } => {
                let holds = match (self.value(*left), self.value(*right)) {
                    (Value::Number(left), Value::Number(right)) => holds(*comparison, left, right),
                    // Cards come here only to be told from missing values.
                    (Value::Card(_), Value::Card(_)) => *comparison == Comparison::Equal,
                    _ => *comparison == Comparison::Unequal,
                };
                return Ok(if holds == *when { *target } else { next });
            }
            Instruction::Loop { target, looping } => return self.go_round(*target, *looping),
            Instruction::Count { counter, last, target, looping } => {
                if let (Value::Number(count), Value::Number(last)) = (self.registers[*counter], self.value(*last))
                    && count < last
                {
                    self.registers[*counter] = Value::Number(count + 1);
                    return self.go_round(*target, *looping);
                }
            }
            Instruction::Countdown { counter, rounds } => match self.sure(*rounds) {
                negative @ ..0 => return Err(Stop::Mishap(Mishap::NegativeCount(negative))),
                rounds => self.registers[*counter] = Value::Number(1 - rounds),
            },
            Instruction::Fail(mishap) => return Err(Stop::Mishap(*mishap)),
            Instruction::Move { action, counts } => {
                match action.perform(&Registers(&self.registers), &mut self.piles, None) {
                    Ok(None) => self.moves += u64::from(*counts),
                    Ok(Some(choice)) => return Err(Stop::Choice(choice)),
                    Err(mishap) => return Err(Stop::Mishap(mishap)),
                }
            }
            Instruction::CountMove => self.moves += 1,
            Instruction::Offer(value) => self.offered.push(self.value(*value)),
            Instruction::Choose { among, .. } => {
                return Err(match self.option_count(program, among) {
                    0 => Stop::Mishap(Mishap::NothingToSelect),
                    count => Stop::Choice(Choice::Options(count)),
                });
            }
            Instruction::Mark { probe, values } => {
                sight.mark(*probe, values.iter().all(|value| self.value(*value) != Value::Missing));
            }
            Instruction::Clear(pile) => self.piles[*pile].clear(),
            Instruction::PutOnTop { pile, card } => {
                let card = self.value(*card).card().expect("this operand holds a card");
                self.piles[*pile].put_on_top(card);
            }
            &Instruction::Unordered { pile, anonymous } => return Err(Stop::Unordered { pile, anonymous }),
            Instruction::Meet => return Err(Stop::Meet),
            Instruction::Moment => return Err(Stop::Moment),
            Instruction::End => return Err(Stop::End),
            Instruction::Answer(value) => return Err(Stop::Answer(self.value(*value))),
            Instruction::Report(_) => return Err(Stop::Report),
        }
        Ok(next)
    }

    /// Counts a round of a loop, and gives its head.
    #[inline]
    pub fn go_round(&mut self, target: Address, looping: Looping) -> Executed {
        let (counter, period, stop) = match looping {
            Looping::Statements => (&mut self.rounds, Machine::LAP, Stop::Lap),
            Looping::Expression => (&mut self.effort, Machine::PAUSE, Stop::Pause),
        };
        *counter += 1;
        if *counter & (period - 1) != 0 {
            return Ok(target);
        }
        self.address = target;
        Err(stop)
    }

    #[inline]
    fn store_number(&mut self, to: usize, number: Option<i64>) {
        self.registers[to] = number.map_or(Value::Missing, Value::Number);
    }

    /// A missing value in a formula, and a fault in a statement.
    #[inline(always)]
    fn mishap(&self, program: &Program, mishap: Mishap) -> Result<Value, Stop> {
        std::hint::cold_path();
        if program.lenient[self.address] { Ok(Value::Missing) } else { Err(Stop::Mishap(mishap)) }
    }

    #[inline(always)]
    fn card_at(&self, program: &Program, pile: &PileOperand, position: &Position) -> Result<Value, Stop> {
        let Some((pile, cards)) = self.pile(program, pile) else { return Ok(Value::Missing) };
        let size = cards.size();
        let number = match *position {
            Position::Top => 1,
            Position::Bottom => size as i64,
            Position::At(position) => match self.number(position) {
                Some(number) => number,
                None => return Ok(Value::Missing),
            },
        };
        match (cards.at(number), position) {
            (Some(card), _) => Ok(Value::Card(card)),
            (None, Position::At(_)) => self.mishap(program, Mishap::NoSuchPosition { pile, position: number, size }),
            (None, _) => self.mishap(program, Mishap::EmptyPile { pile }),
        }
    }

    #[inline(always)]
    fn feature(
        &self,
        program: &Program,
        feature: Feature,
        card: Operand,
        sight: &mut impl Sight,
    ) -> Result<Value, Stop> {
        let Value::Card(card) = self.value(card) else { return Ok(Value::Missing) };
        match (sight.feature(program, card, feature).ok_or(Stop::Unseen)?, feature) {
            (Some(number), _) => Ok(Value::Number(number)),
            (None, Feature::Rank) => self.mishap(program, Mishap::NoRank(card)),
            (None, Feature::Suit) => self.mishap(program, Mishap::NoSuit(card)),
            (None, _) => self.mishap(program, Mishap::NoEnglishName(card)),
        }
    }

    #[inline]
    fn same_pile(
        &self,
        program: &Program,
        left: &PileOperand,
        right: &PileOperand,
        sight: &mut impl Sight,
    ) -> Option<Value> {
        let (Some((_, left)), Some((_, right))) = (self.pile(program, left), self.pile(program, right)) else {
            return Some(Value::Missing);
        };
        if left.size() != right.size() {
            return Some(Value::truth(false));
        }
        for (left, right) in left.cards().zip(right.cards()) {
            if !sight.same_face(left, right)? {
                return Some(Value::truth(false));
            }
        }
        Some(Value::TRUE)
    }

    fn find(&self, program: &Program, pile: &PileOperand, card: Operand, sight: &mut impl Sight) -> Option<Value> {
        let (Some((_, cards)), Value::Card(wanted)) = (self.pile(program, pile), self.value(card)) else {
            return Some(Value::Missing);
        };
        for (position, card) in (1..).zip(cards.cards()) {
            if sight.same_face(card, wanted)? {
                return Some(Value::Number(position));
            }
        }
        Some(Value::Number(0))
    }

    fn snapshot(&mut self, program: &Program, to: PileId, from: &PileOperand) {
        let Some(from) = self.number(from.operand).filter(|&from| from as usize != to.0) else { return };
        let mut copy = std::mem::take(&mut self.piles[to]);
        copy.clone_from(self.cards(program, PileId(from as usize)));
        self.piles[to] = copy;
    }
}

/// As `Comparison::holds`, but by a table and not a jump, which a processor would often guess wrong.
#[inline(always)]
fn holds(comparison: Comparison, left: i64, right: i64) -> bool {
    let when = match comparison {
        Comparison::Less => 0b001,
        Comparison::Equal => 0b010,
        Comparison::AtMost => 0b011,
        Comparison::Greater => 0b100,
        Comparison::Unequal => 0b101,
        Comparison::AtLeast => 0b110,
    };
    when >> (left.cmp(&right) as i32 + 1) & 1 == 1
}

type Executed = Result<Address, Stop>;
