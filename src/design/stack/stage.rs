//! Runs a trick and its formulas on a deck of stand-ins, as far as what is known of them allows.

use std::mem::{Discriminant, discriminant};

use super::knowledge::{PartialOrder, Query, Response, YES};
use crate::budget::Limit;
use crate::cards::{Card, Choice, Pick, Pile, Place};
use crate::check::{Feature, Trick};
use crate::design::situation::Situation;
use crate::ir::{Program, Purpose, Value, Watched};
use crate::logic::{Cursor, MonitorState, Transducer, TransitionCache};
use crate::machine::{Machine, PlainSight, Sight, Stop};
use crate::passes::Liveness;

pub struct Evaluator<T> {
    program: Program,
    liveness: Liveness,
    pub transitions: TransitionCache<T>,
}

/// A play under way.
#[derive(Clone)]
pub struct Run {
    machine: Machine,
    pub monitor_state: MonitorState,
    reading: Option<Reading>,
}

/// The machine has left the trick at a moment, to work out a condition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reading {
    question: u32,
    moment: usize,
    last: bool,
}

/// Runs with one key go on alike.
#[derive(PartialEq, Eq, Hash)]
pub struct RunKey {
    pub situation: Situation,
    monitor_state: MonitorState,
    reading: Option<Reading>,
    /// A run can pause for breath and then again, for another reason, without having moved.
    pause: Discriminant<Wait>,
}

#[derive(Clone, Copy)]
pub enum Wait {
    /// What is known does not settle this question.
    Open(Query),
    Choice(Choice),
    /// Time has passed, or the monitor_state has changed.
    Breath,
    End,
    Fault,
}

/// Answers from what is known, and keeps a record.
pub struct Glimpse<'a> {
    knowledge: &'a PartialOrder<'a>,
    /// The answer to give to the open question that stopped the run.
    pub supposed: Option<Response>,
    pub record: Vec<(Query, Response)>,
    open: Option<Query>,
}

impl<T: Transducer> Evaluator<T> {
    pub fn new(trick: &Trick, watched: Watched, audience: T) -> Self {
        // In this code each instruction asks at most one question.
        let program = Program::new(trick, Purpose::Deferred, watched);
        Evaluator { liveness: Liveness::of(&program), program, transitions: TransitionCache::new(audience) }
    }

    pub fn start(&self) -> Run {
        let mut machine = Machine::new(&self.program);
        for (place, card) in machine.piles[0].cards_mut().enumerate() {
            *card = Card::stand_in(Place(place)).facing(card.is_up());
        }
        Run { machine, monitor_state: 0, reading: None }
    }

    pub fn key(&self, run: &Run, pause: Wait) -> RunKey {
        let mut live = self.liveness.at(run.machine.address).clone();
        if let Some(reading) = run.reading {
            live.absorb(self.liveness.at(reading.moment));
        }
        RunKey {
            situation: Situation::of(&run.machine, &live, 0),
            monitor_state: run.monitor_state,
            reading: run.reading,
            pause: discriminant(&pause),
        }
    }

    /// The pile that the run waits to shuffle, if its cards are ever looked at.
    pub fn shuffled_pile<'a>(&self, run: &'a Run) -> Option<&'a Pile> {
        let pile = run.machine.piles_of_move(&self.program)[0];
        self.liveness.at(run.machine.address).has_cards(pile).then(|| &run.machine.piles[pile])
    }

    pub fn choose(&self, run: &mut Run, pick: &Pick) {
        run.machine.choose(&self.program, pick);
    }

    pub fn advance(&mut self, run: &mut Run, glimpse: &mut Glimpse) -> Result<Wait, Limit> {
        loop {
            let stop = run.machine.run(&self.program, glimpse);
            let (moment, last, cursor) = match (stop, run.reading) {
                (Stop::Moment | Stop::End, _) => (
                    run.machine.address,
                    stop == Stop::End,
                    self.transitions.open(run.monitor_state, stop == Stop::End),
                ),
                (Stop::Answer(value), Some(Reading { question, moment, last })) => {
                    (moment, last, self.transitions.answer(question, value == Value::TRUE))
                }
                (Stop::Unseen, _) => return Ok(Wait::Open(glimpse.open.expect("only an open question is unseen"))),
                (Stop::Choice(choice), _) => return Ok(Wait::Choice(choice)),
                (Stop::Mishap(_), _) => return Ok(Wait::Fault),
                (Stop::Lap | Stop::Pause, _) => return Ok(Wait::Breath),
                _ => {
                    run.machine.proceed();
                    continue;
                }
            };
            match cursor.map_err(|_| Limit::Automaton)? {
                Cursor::Ask { condition, question } => {
                    run.reading = Some(Reading { question, moment, last });
                    run.machine.address = self.program.entry(condition as usize);
                }
                Cursor::Settled(monitor_state) => {
                    let changed = std::mem::replace(&mut run.monitor_state, monitor_state) != monitor_state;
                    (run.reading, run.machine.address) = (None, moment + 1);
                    if last || changed {
                        return Ok(if last { Wait::End } else { Wait::Breath });
                    }
                }
            }
        }
    }
}

impl<'a> Glimpse<'a> {
    pub fn new(knowledge: &'a PartialOrder) -> Glimpse<'a> {
        Glimpse { knowledge, supposed: None, record: Vec::new(), open: None }
    }

    fn ask(&mut self, question: Query) -> Option<Response> {
        self.open = Some(question);
        let answer =
            if let [certain] = self.knowledge.answers(question)[..] { certain } else { self.supposed.take()? };
        self.record.push((question, answer));
        Some(answer)
    }
}

impl Sight for Glimpse<'_> {
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        match card.place().filter(|_| feature != Feature::FaceUp) {
            Some(place) => self.ask(Query::Feature(place.0, feature)),
            None => PlainSight(None).feature(program, card, feature),
        }
    }

    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        let question = match (left.place(), right.place()) {
            (Some(one), Some(other)) if one != other => Query::Alike(one.0, other.0),
            (Some(place), None) => Query::Is(place.0, right.face()),
            (None, Some(place)) => Query::Is(place.0, left.face()),
            _ => return Some(left.face() == right.face()),
        };
        Some(self.ask(question)? == YES)
    }
}
