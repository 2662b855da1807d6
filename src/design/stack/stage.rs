//! Runs a trick and its formulas on a deck of stand-ins, as far as what is known of them allows.

use std::mem::{Discriminant, discriminant};

use super::knowledge::{PartialOrder, Query, Response, YES};
use crate::budget::Limit;
use crate::cards::{Card, Choice, Pick, Pile, Place};
use crate::check::{Feature, Trick};
use crate::ir::{Program, Purpose, Watched};
use crate::logic::{Monitor, TransitionCache};
use crate::machine::{Machine, PlainSight, Sight, StateKey, Stepper, Stop};
use crate::passes::{Liveness, Passes, lowered};

pub struct Evaluator {
    program: Program,
    liveness: Liveness,
    pub transitions: TransitionCache<Monitor>,
}

/// A play under way.
#[derive(Clone)]
pub struct Run {
    machine: Machine,
    pub stepper: Stepper,
}

/// Runs with one key go on alike.
#[derive(PartialEq, Eq, Hash)]
pub struct RunKey {
    pub state_key: StateKey,
    stepper: Stepper,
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

impl Evaluator {
    pub fn new(trick: &Trick, watched: Watched, monitor: Monitor) -> Self {
        // In this code each instruction asks at most one question.
        let program = lowered(trick, Purpose::Deferred, watched, Passes::default()).0;
        Evaluator { liveness: Liveness::of(&program), program, transitions: TransitionCache::new(monitor) }
    }

    pub fn start(&self) -> Run {
        let mut machine = Machine::new(&self.program);
        for (place, card) in machine.piles[0].cards_mut().enumerate() {
            *card = Card::stand_in(Place(place)).facing(card.is_up());
        }
        Run { machine, stepper: Stepper::default() }
    }

    pub fn key(&self, run: &Run, pause: Wait) -> RunKey {
        let mut live = self.liveness.at(run.machine.address).clone();
        live.absorb(self.liveness.at(run.stepper.statement(&run.machine)));
        RunKey { state_key: StateKey::of(&run.machine, &live, 0), stepper: run.stepper, pause: discriminant(&pause) }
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
            let before = run.stepper.state;
            match run
                .stepper
                .run(&mut run.machine, &self.program, &mut self.transitions, glimpse)
                .map_err(|_| Limit::Automaton)?
            {
                Stop::Unseen => return Ok(Wait::Open(glimpse.open.expect("only an open question is unseen"))),
                Stop::Choice(choice) => return Ok(Wait::Choice(choice)),
                Stop::Mishap(_) => return Ok(Wait::Fault),
                Stop::Lap | Stop::Pause => return Ok(Wait::Breath),
                Stop::End => return Ok(Wait::End),
                _ => run.machine.proceed(),
            }
            if run.stepper.state != before {
                return Ok(Wait::Breath);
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
