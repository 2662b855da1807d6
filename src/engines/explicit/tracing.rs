//! Makes a plan, by one walk on stand-ins.

use super::branching::{Arrival, Branching, Share, Visitor};
use super::model::{Abort, Model};
use super::plan::{MOST_PARTS, Plan, Scene, Shift, Task};
use super::walker::Notes;
use crate::cards::{Card, Choice, Pick, PileId};
use crate::check::Feature;
use crate::ir::Program;
use crate::machine::{Machine, PlainSight, Sight, Stop};

const MOST_TASKS: usize = 4096;

impl Plan {
    /// None if the statements look at a card, or if the plan would be too large.
    #[cold]
    pub fn trace(
        key: &[u64],
        first_card: usize,
        model: &Model,
        notes: &mut Notes,
        branching: &mut Branching,
    ) -> Result<Option<Plan>, Abort> {
        let mut machine = model.start.clone();
        model.layout.unpack_with(key, &model.program, &mut machine, |_, place| Card::stand_in(place));
        let plan = Plan { first_card, tasks: Vec::new(), scenes: Vec::new(), monitor_states: vec![0], parts: 0 };
        let mut tracer = Tracer { model, notes, plan };
        match branching.walk(&mut machine, (0, 0), &mut tracer) {
            Err(Abort::Enough) => Ok(None),
            outcome => outcome.map(|()| Some(tracer.plan)),
        }
    }
}

struct Tracer<'a> {
    model: &'a Model,
    notes: &'a mut Notes,
    plan: Plan,
}

impl Tracer<'_> {
    fn add(&mut self, task: Task, parts: usize) -> Result<(), Abort> {
        self.plan.tasks.push(task);
        self.plan.parts += 1 + parts;
        if self.plan.tasks.len() > MOST_TASKS || self.plan.parts > MOST_PARTS { Err(Abort::Enough) } else { Ok(()) }
    }

    /// The number of the scene that shows the machine to the conditions, and the size of it if it is new.
    fn scene(&mut self, machine: &Machine, last: bool) -> (usize, usize) {
        let Model { program, layout, .. } = self.model;
        let conditions = program.watched.at(last);
        let looks_the_same = |scene: &Scene| {
            conditions.iter().map(|&condition| layout.liveness.at(program.entry(condition))).all(|live| {
                let mut piles = PileId::HAND.row(machine.piles.len()).filter(|&pile| live.has_size(pile));
                live.registers().all(|register| scene.machine.registers[register] == machine.registers[register])
                    && piles.all(|pile| scene.machine.piles[pile] == machine.piles[pile])
            })
        };
        let scenes = &mut self.plan.scenes;
        if let Some(known) = (0..scenes.len()).rev().take(8).find(|&scene| looks_the_same(&scenes[scene])) {
            return (known, 0);
        }
        scenes.push(Scene { machine: machine.clone(), answer: None });
        (scenes.len() - 1, machine.registers.len() + machine.piles.iter().map(|pile| 1 + pile.size()).sum::<usize>())
    }

    fn key(&self, machine: &Machine, fixed: &mut [u64]) -> Result<Vec<Shift>, Abort> {
        let layout = &self.model.layout;
        let mut held = layout.registers_of(machine).iter().filter_map(|&register| machine.registers[register].card());
        if held.any(|card| card.place().is_some()) {
            return Err(Abort::Enough);
        }
        let mut masks: indexmap::IndexMap<(usize, usize, usize), u64> = indexmap::IndexMap::new();
        let code = |card: Card, to: usize| {
            let Some(place) = card.place() else { return layout.code(card) };
            let from = self.plan.first_card + place.0 * layout.card_bits;
            for bit in usize::from(layout.has_facing && card.has_facing())..layout.card_bits {
                let (from, to) = (from + bit, to + bit);
                *masks.entry((from / 64, to / 64, to.wrapping_sub(from) % 64)).or_default() |= 1 << (from % 64);
            }
            u64::from(layout.has_facing && card.is_up())
        };
        layout.pack_with(machine, 0, fixed, code).map_err(Abort::Widen)?;
        let shift =
            |((from, to, rotation), mask)| Shift { mask, rotation: rotation as u32, from: from as u32, to: to as u32 };
        Ok(masks.into_iter().map(shift).collect())
    }
}

impl Visitor for Tracer<'_> {
    /// The number of the monitor_state, and the weight.
    type Trail = (usize, u32);

    fn run(&mut self, machine: &mut Machine) -> Stop {
        match machine.run(&self.model.program, &mut Blindfold(PlainSight(Some(&mut self.notes.coverage)))) {
            // Which orders of a pile differ depends on its cards.
            Stop::Choice(Choice::Shuffle(_)) => Stop::Unseen,
            stop => stop,
        }
    }

    fn moment(
        &mut self,
        machine: &mut Machine,
        (after, weight): (usize, u32),
        last: bool,
    ) -> Result<(usize, u32), Abort> {
        let (scene, parts) = self.scene(machine, last);
        self.add(Task::Moment { after, scene, last }, parts)?;
        self.plan.monitor_states.push(0);
        Ok((self.plan.monitor_states.len() - 1, weight))
    }

    fn choice(&mut self, machine: &Machine, trail: (usize, u32), share: Share) -> Result<(usize, u32), Abort> {
        Ok((trail.0, self.notes.weigh(&self.model.program, machine.address, trail.1, share)))
    }

    fn arrive(
        &mut self,
        machine: &Machine,
        (after, weight): (usize, u32),
        arrival: Arrival,
        _: &[Pick],
    ) -> Result<(), Abort> {
        let mut fixed: Box<[u64]> = vec![0; self.model.layout.width].into();
        let shifts = if arrival == Arrival::State { self.key(machine, &mut fixed)? } else { Vec::new() };
        let parts = shifts.len() + fixed.len();
        self.add(Task::Step { after, arrival, moves: machine.moves, weight, fixed, shifts: shifts.into() }, parts)
    }
}

/// Sees only the cards that the header gives away.
struct Blindfold<'a>(PlainSight<'a>);

impl Sight for Blindfold<'_> {
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        self.0.feature(program, card.place().is_none().then_some(card)?, feature)
    }

    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        left.place().or(right.place()).is_none().then(|| left.face() == right.face())
    }

    fn mark(&mut self, probe: usize, met: bool) {
        self.0.mark(probe, met);
    }
}
