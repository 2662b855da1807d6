//! The steps that lead on from a stored state.

use dashu_int::UBig;
use foldhash::HashMap;

use super::branching::{Arrival, Branching, Share, Visitor, estimate};
use super::model::{Abort, Model};
use super::plan::Plans;
use crate::analysis::{Fraction, pick_count};
use crate::budget::{Budget, Limit};
use crate::cards::Pick;
use crate::check::ConditionId;
use crate::ir::{Coverage, Program};
use crate::logic::{MonitorState, Observed, Transducer, TransitionCache};
use crate::machine::{Machine, PlainSight, Sight, Stop};
use crate::passes::Pass;

#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub arrival: Arrival,
    /// Meaningful only on arriving at a state.
    pub key: &'a [u64],
    /// After the step's moments.
    pub monitor_state: MonitorState,
    pub moves: u64,
    /// An index into `Notes::weights`.
    pub weight: u32,
    /// Filled in only by `Walker::steps_with_picks`.
    pub picks: &'a [Pick],
}

/// The chance of a step, and how many plays it stands for.
pub struct Weight {
    pub chance: Fraction,
    pub plays: UBig,
}

/// What a walker learns on the way.
pub struct Notes {
    pub coverage: Coverage,
    pub weights: Vec<Weight>,
    known_weights: HashMap<(u32, Share), u32>,
    /// The logarithm of the most options of any choice, and its address.
    pub widest: Option<(f64, usize)>,
    pub met_loop_at_will: bool,
}

impl Notes {
    /// Notes a choice, and gives the weight of an option of it.
    pub fn weigh(&mut self, program: &Program, address: usize, before: u32, share: Share) -> u32 {
        self.met_loop_at_will |= program.code[address].is_choice_to_go_on();
        self.widest = wider(self.widest, Some((estimate(share.choice), address)));
        *self.known_weights.entry((before, share)).or_insert_with_key(|(_, Share { choice, copies, odds })| {
            let own = odds.map_or_else(
                || Fraction::new(copies.clone(), pick_count(*choice)),
                |(own, all)| Fraction::new(own, all),
            );
            let Weight { chance, plays } = &self.weights[before as usize];
            self.weights.push(Weight { chance: chance.times(&own), plays: plays * copies });
            self.weights.len() as u32 - 1
        })
    }
}

/// Of two equally wide choices the earlier counts, so that the order of finding them does not.
pub fn wider(one: Option<(f64, usize)>, other: Option<(f64, usize)>) -> Option<(f64, usize)> {
    one.into_iter().chain(other).max_by(|one, other| one.0.total_cmp(&other.0).then(other.1.cmp(&one.1)))
}

/// What plain walks and plans both need.
pub struct Workspace<'a, T> {
    pub model: &'a Model,
    pub budget: &'a Budget,
    pub transitions: TransitionCache<T>,
    pub notes: Notes,
    /// Room for the key of a step.
    pub key: Vec<u64>,
}

pub struct Walker<'a, T> {
    pub context: Workspace<'a, T>,
    branching: Branching<'a>,
    machine: Machine,
    plans: Plans,
}

impl<'a, T: Transducer> Walker<'a, T> {
    pub fn new(model: &'a Model, transducer: T, budget: &'a Budget) -> Self {
        let notes = Notes {
            coverage: Coverage::new(model.program.probes.len()),
            weights: vec![Weight { chance: Fraction::ONE, plays: UBig::ONE }],
            known_weights: HashMap::default(),
            widest: None,
            met_loop_at_will: false,
        };
        Walker {
            context: Workspace {
                model,
                budget,
                transitions: TransitionCache::new(transducer),
                notes,
                key: vec![0; model.layout.width],
            },
            branching: Branching::new(&model.program, budget),
            machine: model.start.clone(),
            plans: Plans::default(),
        }
    }

    /// Visits the steps in the order of their picks.
    #[inline]
    pub fn steps(&mut self, key: &[u64], visit: impl FnMut(Step) -> Result<(), Abort>) -> Result<(), Abort> {
        if self.context.budget.settings.without.has(Pass::Plans) {
            return self.steps_with_picks(key, visit);
        }
        match self.plans.find(key, &mut self.context, &mut self.branching)? {
            Some(plan) => plan.follow(key, &mut self.context, visit),
            None => self.steps_with_picks(key, visit),
        }
    }

    pub fn steps_with_picks(&mut self, key: &[u64], visit: impl FnMut(Step) -> Result<(), Abort>) -> Result<(), Abort> {
        let Model { program, layout, .. } = self.context.model;
        layout.unpack(key, program, &mut self.machine);
        let trail = Trail { monitor_state: layout.monitor_state(key), weight: 0 };
        self.branching.walk(&mut self.machine, trail, &mut Interpreted { context: &mut self.context, visit })
    }

    /// The first step that passes a test: its picks, how it arrives, and its key.
    pub fn first_step(
        &mut self,
        key: &[u64],
        mut test: impl FnMut(&Step) -> bool,
    ) -> Result<(Vec<Pick>, Arrival, Vec<u64>), Abort> {
        let mut found = None;
        let outcome = self.steps_with_picks(key, |step| {
            found = test(&step).then(|| (step.picks.to_vec(), step.arrival, step.key.to_vec()));
            if found.is_some() { Err(Abort::Enough) } else { Ok(()) }
        });
        found.ok_or_else(|| outcome.err().unwrap_or(Limit::Unconfirmed.into()))
    }
}

/// The value of a condition on a machine.
#[inline]
pub fn holds(
    machine: &mut Machine,
    program: &Program,
    condition: ConditionId,
    sight: &mut impl Sight,
    budget: &Budget,
) -> Result<Observed, Abort> {
    let entry = program.entry(condition);
    match machine.evaluate(program, entry, sight, || budget.check().is_ok()) {
        Some(value) => Ok(value.number()),
        None => Err(budget.check().err().unwrap_or(Limit::Effort).at(program.spans[entry]).into()),
    }
}

#[derive(Clone, Copy)]
struct Trail {
    monitor_state: MonitorState,
    weight: u32,
}

struct Interpreted<'a, 'b, T, Visit> {
    context: &'b mut Workspace<'a, T>,
    visit: Visit,
}

impl<T: Transducer, Visit: FnMut(Step) -> Result<(), Abort>> Visitor for Interpreted<'_, '_, T, Visit> {
    type Trail = Trail;

    fn run(&mut self, machine: &mut Machine) -> Stop {
        machine.run(&self.context.model.program, &mut PlainSight(Some(&mut self.context.notes.coverage)))
    }

    fn moment(&mut self, machine: &mut Machine, trail: Trail, last: bool) -> Result<Trail, Abort> {
        let Workspace { model, budget, transitions, notes, .. } = self.context;
        let mut sight = PlainSight(Some(&mut notes.coverage));
        let monitor_state = transitions.read(trail.monitor_state, last, |condition| {
            holds(machine, &model.program, condition, &mut sight, budget)
        })?;
        Ok(Trail { monitor_state, ..trail })
    }

    fn choice(&mut self, machine: &Machine, trail: Trail, share: Share) -> Result<Trail, Abort> {
        let weight = self.context.notes.weigh(&self.context.model.program, machine.address, trail.weight, share);
        Ok(Trail { weight, ..trail })
    }

    fn arrive(&mut self, machine: &Machine, trail: Trail, arrival: Arrival, picks: &[Pick]) -> Result<(), Abort> {
        if arrival == Arrival::State {
            self.context
                .model
                .layout
                .pack(machine, trail.monitor_state, &mut self.context.key)
                .map_err(Abort::Widen)?;
        }
        let Trail { monitor_state, weight } = trail;
        (self.visit)(Step { arrival, key: &self.context.key, monitor_state, moves: machine.moves, weight, picks })
    }
}
