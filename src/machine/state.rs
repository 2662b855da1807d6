//! The state of a play, and the choices that are open in it.

use super::{PlainSight, Sight};
use crate::cards::{Arguments, Choice, Mishap, Pick, Pile, PileId};
use crate::ir::{Address, Among, FIRST_LIST, Instruction, Operand, PileOperand, Program, Value};

/// Why the machine stopped. Except after `Lap` and `Pause`, it still stands at the instruction that stopped it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Meet,
    Moment,
    Report,
    Unordered {
        pile: PileId,
        anonymous: bool,
    },
    Choice(Choice),
    End,
    Answer(Value),
    Mishap(Mishap),
    /// The sight could not answer.
    Unseen,
    /// Loops of statements have gone round `Machine::LAP` times.
    Lap,
    /// Loops inside expressions have gone round `Machine::PAUSE` times.
    Pause,
}

#[derive(Debug)]
pub struct Machine {
    pub address: Address,
    pub registers: Vec<Value>,
    pub piles: Vec<Pile>,
    /// The options that have passed a `where` so far.
    pub offered: Vec<Value>,
    /// These three only measure the way here, and are no part of the state.
    pub moves: u64,
    pub rounds: u64,
    pub effort: u64,
}

impl Machine {
    /// Seldom enough to cost nothing, and often enough to notice a loop that goes round for ever.
    pub const LAP: u64 = 256;
    /// About a millisecond of work, after which the caller may look at the clock.
    pub const PAUSE: u64 = 1 << 16;
    /// How often the loops of one expression may go round: a second or two of work.
    pub const MOST_EFFORT: u64 = 100_000_000;

    pub fn new(program: &Program) -> Machine {
        Machine {
            address: 0,
            registers: vec![Value::Missing; program.registers],
            piles: program.piles.clone(),
            offered: Vec::new(),
            moves: 0,
            rounds: 0,
            effort: 0,
        }
    }

    /// The machine at the first `Meet`, `Lap` or choice after these picks; none if the play is over by then.
    pub fn after<Error>(
        program: &Program,
        picks: &[Pick],
        mut in_time: impl FnMut() -> Result<(), Error>,
    ) -> Result<Option<Machine>, Error> {
        let (mut machine, mut picks) = (Machine::new(program), picks.iter());
        loop {
            match machine.run(program, &mut PlainSight(None)) {
                Stop::Meet | Stop::Lap if picks.len() == 0 => return Ok(Some(machine)),
                Stop::Meet | Stop::Moment | Stop::Report | Stop::Unordered { .. } => machine.proceed(),
                Stop::Lap | Stop::Pause => in_time()?,
                Stop::Choice(_) => match picks.next() {
                    Some(pick) => machine.choose(program, pick),
                    None => return Ok(Some(machine)),
                },
                _ => return Ok(None),
            }
        }
    }

    pub fn reset_measures(&mut self) {
        (self.moves, self.rounds, self.effort) = (0, 0, 0);
    }

    /// Steps past a `Meet`, a `Moment`, a `Report` or an `Unordered`.
    #[inline]
    pub fn proceed(&mut self) {
        self.address += 1;
    }

    /// Runs the code of a condition and comes back. Gives nothing if it runs too long, or `may_go_on` says no.
    #[inline]
    pub fn evaluate(
        &mut self,
        program: &Program,
        entry: Address,
        sight: &mut impl Sight,
        mut may_go_on: impl FnMut() -> bool,
    ) -> Option<Value> {
        let before = (self.address, self.effort);
        (self.address, self.effort) = (entry, 0);
        let answer = loop {
            match self.run(program, sight) {
                Stop::Answer(value) => break Some(value),
                Stop::Pause if self.effort < Machine::MOST_EFFORT && may_go_on() => {}
                _ => break None,
            }
        };
        (self.address, self.effort) = before;
        answer
    }

    /// Answers the choice at which the machine stands, with a pick that the choice allows.
    pub fn choose(&mut self, program: &Program, pick: &Pick) {
        match (&program.code[self.address], pick) {
            (Instruction::Choose { to, among, .. }, &Pick::Option(number)) => {
                self.registers[*to] = self.option(program, among, number);
                self.offered.clear();
            }
            (Instruction::Move { action, counts }, _) => {
                let outcome = action.perform(&Registers(&self.registers), &mut self.piles, Some(pick));
                debug_assert_eq!(outcome, Ok(None));
                self.moves += u64::from(*counts);
            }
            _ => unreachable!("a pick answers the choice that the machine stopped at"),
        }
        self.address += 1;
    }

    pub(super) fn option(&self, program: &Program, among: &Among, number: u64) -> Value {
        match among {
            Among::Range(low, _) => Value::Number(self.sure(*low).wrapping_add_unsigned(number)),
            Among::Listed(values) => self.value(values[number as usize]),
            Among::Cards(pile) => {
                let card = self.pile(program, pile).and_then(|(_, cards)| cards.at(number as i64 + 1));
                card.map_or(Value::Missing, Value::Card)
            }
            Among::Offered => self.offered[number as usize],
            Among::Weighted => self.offered[2 * number as usize],
        }
    }

    pub(super) fn option_count(&self, program: &Program, among: &Among) -> u64 {
        match among {
            Among::Range(low, high) => match (self.number(*low), self.number(*high)) {
                (Some(low), Some(high)) if low <= high => high.abs_diff(low).saturating_add(1),
                _ => 0,
            },
            Among::Listed(values) => values.len() as u64,
            Among::Cards(pile) => self.pile(program, pile).map_or(0, |(_, cards)| cards.size() as u64),
            Among::Offered => self.offered.len() as u64,
            Among::Weighted => self.offered.len() as u64 / 2,
        }
    }

    /// The weight of each option of the choice at which the machine stands; none if all are equally likely.
    pub fn weights(&self, program: &Program) -> Option<Vec<u64>> {
        let weight = |pair: &[Value]| self.sure(Operand::Constant(pair[1])).unsigned_abs();
        matches!(program.code[self.address], Instruction::Choose { among: Among::Weighted, .. })
            .then(|| self.offered.chunks(2).map(weight).collect())
    }

    #[inline]
    pub fn value(&self, operand: Operand) -> Value {
        Registers(&self.registers).value(operand)
    }

    #[inline]
    pub(super) fn number(&self, operand: Operand) -> Option<i64> {
        self.value(operand).number()
    }

    /// A number that a statement reads.
    #[inline]
    pub(super) fn sure(&self, operand: Operand) -> i64 {
        Registers(&self.registers).number(&operand)
    }

    #[inline]
    pub fn cards<'a>(&'a self, program: &'a Program, pile: PileId) -> &'a Pile {
        self.piles.get(pile.0).unwrap_or_else(|| &program.lists[pile.0 - FIRST_LIST])
    }

    #[inline]
    pub(super) fn pile<'a>(&'a self, program: &'a Program, pile: &PileOperand) -> Option<(PileId, &'a Pile)> {
        let pile = PileId(self.number(pile.operand)? as usize);
        Some((pile, self.cards(program, pile)))
    }

    /// The piles that the move at which the machine stands mentions, in the order they are written.
    pub fn piles_of_move(&self, program: &Program) -> Vec<PileId> {
        let Instruction::Move { action, .. } = &program.code[self.address] else { return Vec::new() };
        action.arguments().1.into_iter().map(|pile| Registers(&self.registers).pile(pile)).collect()
    }
}

pub(super) struct Registers<'a>(pub &'a [Value]);

impl Registers<'_> {
    #[inline]
    fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Constant(value) => value,
            Operand::Register(register) => self.0[register],
        }
    }
}

impl Arguments<Operand, PileOperand> for Registers<'_> {
    #[inline]
    fn number(&self, number: &Operand) -> i64 {
        self.value(*number).number().expect("a statement never sees a missing value")
    }

    #[inline]
    fn pile(&self, pile: &PileOperand) -> PileId {
        PileId(self.number(&pile.operand) as usize)
    }
}

// Written out so that `clone_from` reuses its buffers.
impl Clone for Machine {
    fn clone(&self) -> Machine {
        Machine { registers: self.registers.clone(), piles: self.piles.clone(), offered: self.offered.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Machine) {
        self.registers.clone_from(&other.registers);
        self.piles.clone_from(&other.piles);
        self.offered.clone_from(&other.offered);
        (self.address, self.moves, self.rounds, self.effort) = (other.address, other.moves, other.rounds, other.effort);
    }
}
