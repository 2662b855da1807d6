//! Live-variable analysis, for registers and for the sizes and the cards of piles.
//!
//! It is the usual backward data flow, repeated until nothing changes. Whatever is not live before an instruction is
//! written before it is read on every way on, so states that differ only there go on alike and can merge.

use fixedbitset::FixedBitSet;

use crate::check::{Arithmetic, PileId};
use crate::ir::{Address, Among, Instruction, Operand, Phrase, PileOperand, Position, Program, Register, Report};

/// Past this many bits in all, everything counts as live, which is slower to search but just as right.
const MOST_BITS: usize = 1 << 30;

/// The registers, pile sizes and pile contents that may be read before they are written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Live {
    bits: FixedBitSet,
    register_count: usize,
}

impl Live {
    fn nothing(program: &Program) -> Live {
        let bits = FixedBitSet::with_capacity(program.registers + 2 * program.piles.len());
        Live { bits, register_count: program.registers }
    }

    pub fn registers(&self) -> impl Iterator<Item = Register> + '_ {
        self.bits.ones().take_while(|&bit| bit < self.register_count)
    }

    pub fn has_register(&self, register: Register) -> bool {
        self.bits[register]
    }

    pub fn has_size(&self, pile: PileId) -> bool {
        self.bits[self.register_count + 2 * pile.0]
    }

    pub fn has_cards(&self, pile: PileId) -> bool {
        self.bits[self.register_count + 2 * pile.0 + 1]
    }

    pub fn absorb(&mut self, other: &Live) {
        self.bits.union_with(&other.bits);
    }

    pub fn read(&mut self, operand: Operand) {
        if let Operand::Register(register) = operand {
            self.bits.insert(register);
        }
    }

    /// Says whether the value written is wanted.
    fn write(&mut self, register: Register) -> bool {
        let wanted = self.bits[register];
        self.bits.remove(register);
        wanted
    }

    fn write_pile(&mut self, pile: PileId) {
        self.bits.remove_range(self.register_count + 2 * pile.0..self.register_count + 2 * pile.0 + 2);
    }

    pub fn read_pile(&mut self, pile: PileId, cards: bool) {
        self.bits.insert(self.register_count + 2 * pile.0);
        if cards {
            self.bits.insert(self.register_count + 2 * pile.0 + 1);
        }
    }

    fn read_piles(&mut self, pile: &PileOperand, cards: bool) {
        self.read(pile.operand);
        pile.candidates.iter().for_each(|&pile| self.read_pile(pile, cards));
    }

    fn tell(&mut self, report: &Report) {
        match report {
            Report::Moved => {}
            Report::Set(_, value) => self.read(*value),
            Report::Say(phrases) | Report::Ask { question: phrases, .. } | Report::Show { question: phrases, .. } => {
                if let Report::Show { values, .. } = report {
                    values.iter().for_each(|(value, _)| self.read_piles(value, true));
                }
                for phrase in phrases {
                    if let Phrase::Value(value, _) = phrase {
                        self.read(*value);
                    }
                }
            }
        }
    }

    /// Turns what is live after an instruction into what is live before it.
    fn step_back(&mut self, instruction: &Instruction) {
        match instruction {
            Instruction::Copy { to, from } | Instruction::TextLetters { to, text: from } => {
                if self.write(*to) {
                    self.read(*from);
                }
            }
            Instruction::Nth { to, index, values } => {
                if self.write(*to) {
                    values.iter().for_each(|value| self.read(*value));
                }
                self.read(Operand::Register(*index));
            }
            // These cannot overflow, so they read nothing unless their result is read.
            Instruction::Arithmetic { to, operation: Arithmetic::Min | Arithmetic::Max, left, right } => {
                if self.write(*to) {
                    self.read(*left);
                    self.read(*right);
                }
            }
            Instruction::Arithmetic { to, left, right, .. } | Instruction::SameCard { to, left, right } => {
                self.write(*to);
                self.read(*left);
                self.read(*right);
            }
            Instruction::RowPile { to, number: from, .. }
            | Instruction::Feature { to, card: from, .. }
            | Instruction::Countdown { counter: to, rounds: from } => {
                self.write(*to);
                self.read(*from);
            }
            Instruction::Size { to, pile } => {
                self.write(*to);
                self.read_piles(pile, false);
            }
            Instruction::CardAt { to, pile, position } => {
                let wanted = self.write(*to);
                self.read_piles(pile, wanted);
                if let Position::At(position) = position {
                    self.read(*position);
                }
            }
            Instruction::SamePile { to, left, right } => {
                self.write(*to);
                self.read_piles(left, true);
                self.read_piles(right, true);
            }
            Instruction::Find { to, pile, card } => {
                self.write(*to);
                self.read_piles(pile, true);
                self.read(*card);
            }
            Instruction::RequireFound { position, .. } => self.read(Operand::Register(*position)),
            Instruction::Snapshot { to, from } => {
                let (size, cards) = (self.has_size(*to), self.has_cards(*to));
                self.write_pile(*to);
                self.read(from.operand);
                if size {
                    self.read_piles(from, cards);
                }
            }
            // The write happens on one way out only, but nothing reads the register on the other.
            Instruction::TakeTop { to, pile, .. } => {
                let wanted = self.write(*to);
                self.read_pile(*pile, wanted);
            }
            Instruction::Branch { left, right, .. } | Instruction::Mark { values: [left, right], .. } => {
                self.read(*left);
                self.read(*right);
            }
            Instruction::Count { counter, last, .. } => {
                self.read(Operand::Register(*counter));
                self.read(*last);
            }
            Instruction::Move { action, .. } => {
                let (numbers, piles) = action.arguments();
                let seen = piles.iter().flat_map(|pile| &pile.candidates).any(|&pile| self.has_cards(pile));
                // Receivers are written last in every move.
                let (sources, receivers) = piles.split_at(piles.len() - action.receivers().len());
                numbers.into_iter().for_each(|number| self.read(*number));
                sources.iter().for_each(|pile| self.read_piles(pile, seen));
                receivers.iter().for_each(|pile| self.read(pile.operand));
            }
            Instruction::Choose { to, among, .. } => {
                let wanted = self.write(*to);
                match among {
                    Among::Range(low, high) => [*low, *high].into_iter().for_each(|end| self.read(end)),
                    Among::Listed(values) => values.iter().for_each(|value| self.read(*value)),
                    Among::Cards(pile) => self.read_piles(pile, wanted),
                    Among::Offered | Among::Weighted => {}
                }
            }
            Instruction::RequireSet { value, .. } | Instruction::Offer(value) | Instruction::Answer(value) => {
                self.read(*value);
            }
            Instruction::Clear(pile) => self.write_pile(*pile),
            Instruction::PutOnTop { card, .. } => self.read(*card),
            Instruction::Unordered { .. }
            | Instruction::Jump(_)
            | Instruction::Loop { .. }
            | Instruction::Fail(_)
            | Instruction::CountMove
            | Instruction::Meet
            | Instruction::Moment
            | Instruction::End
            | Instruction::Report(_) => {}
        }
    }
}

/// What is live before each instruction of a search's program.
#[derive(Debug)]
pub struct Liveness(Vec<Live>);

impl Liveness {
    pub fn of(program: &Program) -> Liveness {
        Liveness::reading(program, false)
    }

    /// Also keeps whatever the audience will be told.
    pub fn of_performance(program: &Program) -> Liveness {
        Liveness::reading(program, true)
    }

    /// Forgets nothing.
    pub fn everything(program: &Program) -> Liveness {
        let mut all = Live::nothing(program);
        all.bits.insert_range(..);
        Liveness(vec![all])
    }

    /// Whether a variable that has been set, or a pile that may hold cards, is dead at some choice.
    pub fn forgets_something(&self, program: &Program) -> bool {
        let mut set: Vec<Register> = Vec::new();
        let mut filled: Vec<PileId> =
            PileId::HAND.row(program.table_piles).filter(|&pile| program.piles[pile].size() > 0).collect();
        // With everything live there is nothing to find, and the search below would be long.
        self.0.len() > 1
            && program.code.iter().zip(&self.0).any(|(instruction, live)| {
                if let Instruction::Copy { to, .. } | Instruction::Choose { to, .. } = *instruction {
                    set.extend((to < program.variables && !set.contains(&to)).then_some(to));
                } else if let Instruction::Move { action, .. } = instruction {
                    for &pile in action.receivers().iter().flat_map(|pile| &pile.candidates) {
                        filled.extend((!filled.contains(&pile)).then_some(pile));
                    }
                }
                matches!(instruction, Instruction::Meet)
                    && !(set.iter().all(|&register| live.has_register(register))
                        && filled.iter().all(|&pile| live.has_cards(pile)))
            })
    }

    fn reading(program: &Program, reports: bool) -> Liveness {
        let nothing = Live::nothing(program);
        if nothing.bits.len().saturating_mul(program.code.len()) > MOST_BITS {
            return Liveness::everything(program);
        }
        let mut before = vec![nothing.clone(); program.code.len()];
        let mut live = nothing;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (address, instruction) in program.code.iter().enumerate().rev() {
                let conditions = program.watched.read_at(instruction);
                live.bits.clear();
                let entries = conditions.iter().map(|&condition| program.entry(condition));
                for next in instruction.successors(address).into_iter().flatten().chain(entries) {
                    live.absorb(&before[next]);
                }
                live.step_back(instruction);
                if reports && let Instruction::Report(report) = instruction {
                    live.tell(report);
                }
                if live != before[address] {
                    std::mem::swap(&mut live, &mut before[address]);
                    changed = true;
                }
            }
        }
        Liveness(before)
    }

    pub fn at(&self, address: Address) -> &Live {
        self.0.get(address).unwrap_or(&self.0[0])
    }
}
