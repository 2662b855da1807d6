//! Runs of moves, fused into shifts and masks on the packed key.
//!
//! States with one header differ only in their cards. If the statements up to the next resting places never look at a
//! card, one walk on stand-ins shows where every bit of the key goes, for all of those states at once.

use foldhash::HashMap;

use super::bits::field;
use super::branching::{Arrival, Branching};
use super::layout::Layout;
use super::model::{Abort, Model};
use super::walker::{Notes, Step, Workspace, holds};
use crate::cards::Card;
use crate::check::Feature;
use crate::ir::{Coverage, Program};
use crate::logic::{MonitorState, Observed, Transducer};
use crate::machine::{Machine, PlainSight, Sight};

/// How often a header must turn up before a plan is likely to pay.
const HOT: u32 = 16;
const MOST_HEADERS: usize = 1 << 15;
/// In shifts, tasks and cards of scenes, over all the plans of one thread.
pub const MOST_PARTS: usize = 1 << 20;

#[derive(Default)]
pub struct Plans {
    plans: Vec<Plan>,
    headers: HashMap<(u64, u64), Header>,
    /// The plan used last, with the mask and bits of its header if those lie in the first word.
    latest: Option<(usize, u64, u64)>,
    parts: usize,
}

enum Header {
    Seen(u32),
    Planned(usize),
    LooksAtCards,
}

impl Plans {
    #[inline]
    pub fn find<T>(
        &mut self,
        key: &[u64],
        context: &mut Workspace<T>,
        branching: &mut Branching,
    ) -> Result<Option<&mut Plan>, Abort> {
        let found = match self.latest {
            Some((plan, mask, header)) if key[0] & mask == header => Some(plan),
            _ => self.look_up(key, context.model, &mut context.notes, branching)?,
        };
        Ok(found.map(|plan| &mut self.plans[plan]))
    }

    fn look_up(
        &mut self,
        key: &[u64],
        model: &Model,
        notes: &mut Notes,
        branching: &mut Branching,
    ) -> Result<Option<usize>, Abort> {
        let (start, end) = (model.layout.monitor_bits, model.layout.header_end(key));
        if end - start > 128 {
            return Ok(None);
        }
        let low = (end - start).min(64);
        let header = (field(key, start, low), field(key, start + low, end - start - low));
        if self.headers.len() > MOST_HEADERS + self.plans.len() {
            self.headers.retain(|_, header| matches!(header, Header::Planned(_)));
        }
        let entry = self.headers.entry(header).or_insert(Header::Seen(0));
        match entry {
            Header::Seen(count) if *count < HOT => *count += 1,
            Header::Seen(_) if self.parts < MOST_PARTS => {
                *entry = Plan::trace(key, end, model, notes, branching)?.map_or(Header::LooksAtCards, |plan| {
                    self.parts += plan.parts;
                    self.plans.push(plan);
                    Header::Planned(self.plans.len() - 1)
                });
            }
            _ => {}
        }
        let Header::Planned(plan) = *entry else { return Ok(None) };
        if end <= 64 {
            let mask = u64::MAX >> (64 - end) & !model.layout.monitor_mask();
            self.latest = Some((plan, mask, key[0] & mask));
        }
        Ok(Some(plan))
    }
}

/// Takes the masked bits of one word of the old key, rotated, to one word of the new.
pub struct Shift {
    pub mask: u64,
    pub rotation: u32,
    pub from: u32,
    pub to: u32,
}

pub enum Task {
    /// Reads a moment. Moods are numbered in the order they arise, from the state's own.
    Moment {
        after: usize,
        scene: usize,
        last: bool,
    },
    Step {
        after: usize,
        arrival: Arrival,
        moves: u64,
        weight: u32,
        fixed: Box<[u64]>,
        shifts: Box<[Shift]>,
    },
}

/// The machine at a moment, on stand-ins, with the condition last asked of it for the present key.
pub struct Scene {
    pub machine: Machine,
    pub answer: Option<(usize, Observed)>,
}

pub struct Plan {
    pub first_card: usize,
    pub tasks: Vec<Task>,
    pub scenes: Vec<Scene>,
    pub monitor_states: Vec<MonitorState>,
    pub parts: usize,
}

impl Plan {
    #[inline]
    pub fn follow<T: Transducer>(
        &mut self,
        key: &[u64],
        context: &mut Workspace<T>,
        mut visit: impl FnMut(Step) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let Workspace { model: Model { program, layout, .. }, budget, transitions, notes, key: next } = context;
        let mut sight = KeySight { layout, key, first_card: self.first_card, coverage: &mut notes.coverage };
        self.scenes.iter_mut().for_each(|scene| scene.answer = None);
        self.monitor_states[0] = layout.monitor_state(key);
        let mut heard = 0;
        for task in &self.tasks {
            match *task {
                Task::Moment { after, scene, last } => {
                    heard += 1;
                    self.monitor_states[heard] = transitions.read(self.monitor_states[after], last, |condition| {
                        let scene = &mut self.scenes[scene];
                        match scene.answer {
                            Some((asked, answer)) if asked == condition => Ok(answer),
                            _ => holds(&mut scene.machine, program, condition, &mut sight, budget)
                                .inspect(|&answer| scene.answer = Some((condition, answer))),
                        }
                    })?;
                }
                Task::Step { after, arrival, moves, weight, ref fixed, ref shifts } => {
                    let monitor_state = self.monitor_states[after];
                    let monitor_bits = u64::from(monitor_state) & layout.monitor_mask();
                    if let ([old], [fixed]) = (key, &**fixed) {
                        let moved = |new, shift: &Shift| new ^ (old & shift.mask).rotate_left(shift.rotation);
                        next[0] = shifts.iter().fold(fixed | monitor_bits, moved);
                    } else if arrival == Arrival::State {
                        next.copy_from_slice(fixed);
                        next[0] |= monitor_bits;
                        for shift in shifts {
                            next[shift.to as usize] ^=
                                (key[shift.from as usize] & shift.mask).rotate_left(shift.rotation);
                        }
                    }
                    visit(Step { arrival, key: next, monitor_state, moves, weight, picks: &[] })?;
                }
            }
        }
        Ok(())
    }
}

/// Reads from a key the cards that stand-ins stand for.
struct KeySight<'a> {
    layout: &'a Layout,
    key: &'a [u64],
    first_card: usize,
    coverage: &'a mut Coverage,
}

impl KeySight<'_> {
    #[inline]
    fn real(&self, card: Card) -> Card {
        card.place().map_or(card, |place| card.applied_to(self.layout.card(self.key, self.first_card, place)))
    }
}

impl Sight for KeySight<'_> {
    #[inline]
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        PlainSight(None).feature(program, self.real(card), feature)
    }

    #[inline]
    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        Some(self.real(left).face() == self.real(right).face())
    }

    #[inline]
    fn mark(&mut self, probe: usize, met: bool) {
        self.coverage.mark(probe, met);
    }
}
