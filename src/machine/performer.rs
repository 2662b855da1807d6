//! The plain interpreter: one play on real cards, event by event.

use std::sync::Arc;

use super::state::Registers;
use super::{Cause, Datum, Fault, Machine, Options, PlainSight, Prompt, Quickened, Stop, Subject};
use crate::cards::{Arguments, Choice, Move, Pick, Pile};
use crate::check::{Claim, ConditionId, Expression, PileId, Trick, Type, VariableId};
use crate::ir::{Address, Among, Instruction, Phrase, Program, Purpose, Report, Value, Watched, lower};
use crate::passes::{Passes, lowered};
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Event {
    /// Comes again until `choose` answers it.
    Choice(Prompt),
    /// A moment other than the last.
    Moment(Span),
    /// A move has been made. A call of a prelude routine is one move, with no `action`.
    Moved {
        span: Span,
        action: Option<Move<i64, PileId>>,
    },
    Set {
        span: Span,
        variable: VariableId,
        value: Datum,
    },
    Said {
        span: Span,
        patter: Vec<Spoken>,
    },
    Shown {
        span: Span,
        observers: Box<[usize]>,
        values: Vec<Datum>,
    },
    /// Nothing to show, but time is passing in a loop.
    Busy(Span),
    /// The last moment. It comes again if asked.
    End,
    /// Comes again if asked.
    Fault(Fault),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spoken {
    Words(String),
    Value(Datum),
}

/// Cloning one keeps a play's place, to come back to.
#[derive(Clone, Debug)]
pub struct Performer {
    trick: Arc<Trick>,
    program: Arc<Program>,
    machine: Machine,
    /// Each value shown so far, with an observer who saw it.
    seen: Vec<(usize, Datum)>,
}

impl Performer {
    /// The purpose says which events there are: `Narration` or `Patter`.
    pub fn new(trick: Arc<Trick>, purpose: Purpose) -> Performer {
        let program = Arc::new(lowered(&trick, purpose, Watched::everything(&trick), Passes::default()).0);
        Performer { machine: Machine::new(&program), trick, program, seen: Vec::new() }
    }

    pub fn trick(&self) -> &Arc<Trick> {
        &self.trick
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The table piles, in the order of `Trick::piles`.
    pub fn piles(&self) -> &[Pile] {
        &self.machine.piles[..self.trick.piles.len()]
    }

    /// What an observer has been shown so far.
    pub fn view(&self, observer: usize) -> impl Iterator<Item = &Datum> {
        self.seen.iter().filter(move |(shown_to, _)| *shown_to == observer).map(|(_, value)| value)
    }

    /// How many times loops of any kind have gone round.
    pub fn rounds(&self) -> u64 {
        self.machine.rounds + self.machine.effort
    }

    /// Whether both would go on alike.
    pub fn is_in_state_of(&self, other: &Performer) -> bool {
        let (own, other) = (&self.machine, &other.machine);
        (own.address, &own.registers, &own.piles, &own.offered)
            == (other.address, &other.registers, &other.piles, &other.offered)
    }

    pub fn advance(&mut self) -> Event {
        loop {
            let stop = self.machine.run(&self.program, &mut PlainSight(None));
            let address = self.machine.address;
            let span = self.program.spans[address];
            if matches!(stop, Stop::Meet | Stop::Moment | Stop::Report) {
                self.machine.proceed();
            }
            return match stop {
                Stop::Meet => continue,
                Stop::Moment => Event::Moment(span),
                Stop::Report if matches!(self.program.code[address], Instruction::Report(Report::Ask { .. })) => {
                    continue;
                }
                Stop::Report => self.report(address, span),
                Stop::Choice(choice) => Event::Choice(Prompt {
                    span,
                    choice,
                    subject: self.subject(choice),
                    question: self.spoken(self.asked().0),
                    weights: self.machine.weights(&self.program),
                }),
                Stop::End => Event::End,
                Stop::Mishap(mishap) => Event::Fault(Fault { span, cause: Cause::Mishap(mishap) }),
                Stop::Lap | Stop::Pause => Event::Busy(span),
                Stop::Unordered { .. } | Stop::Answer(_) | Stop::Unseen => {
                    unreachable!("no statement on real cards does so")
                }
            };
        }
    }

    /// As `advance`, but moments are only counted.
    pub fn hurry(&mut self, quickened: Option<&Quickened>, moments: &mut u64) -> Event {
        *moments += quickened.map_or(0, |quickened| quickened.run(&mut self.machine, &self.program));
        loop {
            match self.advance() {
                Event::Moment(_) => *moments += 1,
                event => return event,
            }
        }
    }

    /// Answers the last `Event::Choice`, with a pick that it allows.
    pub fn choose(&mut self, pick: &Pick) {
        self.machine.choose(&self.program, pick);
    }

    /// Whether a condition holds now; none if it takes too long to say.
    pub fn holds(&mut self, condition: ConditionId) -> Option<bool> {
        self.value(condition).map(|value| value == Value::TRUE)
    }

    /// The same for a condition of any type.
    pub fn value(&mut self, condition: ConditionId) -> Option<Value> {
        answer(&mut self.machine, &self.program, self.program.entry(condition))
    }

    /// The value now, as in a formula, of an expression that has no free local variable.
    pub fn evaluate(&self, expression: &Expression) -> Datum {
        let program = lower::expression(&self.trick, expression);
        let mut machine = self.machine.clone();
        machine.registers.resize(program.registers.max(machine.registers.len()), Value::Missing);
        machine.piles.resize(program.piles.len().max(machine.piles.len()), Pile::default());
        let value = answer(&mut machine, &program, 0).unwrap_or(Value::Missing);
        Datum::read(value, expression.kind, &self.trick, &program, &machine)
    }

    /// The value now of what a claim measures, if it measures something.
    pub fn measured(&self, claim: &Claim) -> Option<Datum> {
        claim.quantity().map(|(_, quantity)| self.evaluate(&quantity.expression))
    }

    /// The fault of a play that can never end, placed at the `while` that it is caught in.
    pub fn endless_fault(&self) -> Fault {
        const STOPS: usize = 4096;
        let mut machine = self.machine.clone();
        let (mut lowest, mut highest) = (Address::MAX, 0);
        for count in 0..2 * STOPS {
            machine.rounds = Machine::LAP - 1;
            match machine.run(&self.program, &mut PlainSight(None)) {
                Stop::Meet | Stop::Moment | Stop::Report => machine.proceed(),
                Stop::Choice(choice) => machine.choose(&self.program, &choice.first()),
                Stop::Lap if count >= STOPS => {
                    (lowest, highest) = (lowest.min(machine.address), highest.max(machine.address));
                }
                _ => {}
            }
        }
        let whiles = || self.program.open_loops.iter().filter(|open| !open.at_will);
        let caught = whiles().find(|open| open.code.contains(&lowest) && open.code.contains(&highest));
        let ahead = || whiles().find(|open| open.code.end > machine.address);
        let span = caught.or_else(ahead).map_or(self.program.spans[machine.address], |open| open.span);
        Fault { span, cause: Cause::Endless }
    }

    fn datum(&self, value: Value, kind: Type) -> Datum {
        Datum::read(value, kind, &self.trick, &self.program, &self.machine)
    }

    fn action(&self, address: Address) -> Option<Move<i64, PileId>> {
        let Instruction::Move { action, .. } = &self.program.code[address] else { return None };
        let mut registers = Registers(&self.machine.registers);
        Some(action.map(&mut registers, |values, number| values.number(number), |values, pile| values.pile(pile)))
    }

    fn report(&mut self, address: Address, span: Span) -> Event {
        match &self.program.code[address] {
            Instruction::Report(Report::Set(variable, value)) => {
                let value = self.datum(self.machine.value(*value), self.trick.variables[*variable].kind);
                Event::Set { span, variable: *variable, value }
            }
            Instruction::Report(Report::Say(phrases)) => Event::Said { span, patter: self.spoken(phrases) },
            Instruction::Report(Report::Show { observers, values, .. }) => {
                let values: Vec<Datum> =
                    values.iter().map(|(value, kind)| self.datum(self.machine.value(value.operand), *kind)).collect();
                let observers = observers.clone();
                self.seen.extend(
                    observers.iter().flat_map(|&observer| values.iter().map(move |value| (observer, value.clone()))),
                );
                Event::Shown { span, observers, values }
            }
            _ => Event::Moved { span, action: self.action(address - 1) },
        }
    }

    fn spoken(&self, phrases: &[Phrase]) -> Vec<Spoken> {
        self.machine.spoken(phrases, &self.trick, &self.program)
    }

    /// The question of the choice at which the machine stands, and the domain if its options are positions in one.
    fn asked(&self) -> (&[Phrase], Option<&Among>) {
        match &self.program.code[self.machine.address - 1] {
            Instruction::Report(Report::Ask { question, domain }) => (question, domain.as_ref()),
            _ => (&[], None),
        }
    }

    fn subject(&self, choice: Choice) -> Subject {
        let address = self.machine.address;
        let (Instruction::Choose { among, variable: Some(variable), .. }, Choice::Options(count)) =
            (&self.program.code[address], choice)
        else {
            return self.action(address).map_or(Subject::AnotherRound, Subject::Move);
        };
        let option = |number| match (self.machine.option(&self.program, among, number), self.asked().1) {
            (Value::Number(place), Some(domain)) => self.machine.option(&self.program, domain, place as u64 - 1),
            (option, _) => option,
        };
        // A pile is chosen by its name, whatever cards it holds.
        let named = |option| match (option, self.trick.variables[*variable].kind) {
            (Value::Number(pile), Type::Pile) => Datum::Text(self.trick.piles[pile as usize].name.clone()),
            (option, kind) => self.datum(option, kind),
        };
        let options = match (among, option(0), option(count - 1)) {
            (Among::Range(..), Value::Number(low), Value::Number(high)) => Options::Range(low, high),
            _ => Options::Listed((0..count).map(option).map(named).collect()),
        };
        Subject::Select { variable: *variable, options }
    }
}

fn answer(machine: &mut Machine, program: &Program, entry: Address) -> Option<Value> {
    machine.evaluate(program, entry, &mut PlainSight(None), || true)
}
