//! Runs a world on to the next place where it branches.

use super::mixing::Packs;
use super::sight::{DeferredSight, Wanted};
use super::world::{Asking, Effects, World};
use crate::analysis::{ACCEPT, FAULT, Node, ending, pick_count};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::{Choice, Pick};
use crate::check::{Formula, Trick};
use crate::ir::{Coverage, Instruction, Program, Purpose, Value};
use crate::logic::{Cursor, Monitor, TransitionCache, watched};
use crate::machine::{Machine, Stop};
use crate::passes::{FaceClasses, Liveness};

const MOST_RIFFLES: usize = 64;
/// In a `repeat any`, riffles left open pile up without end, and no state ever comes back.
const MOST_RIFFLES_AT_WILL: usize = 3;

/// Where a world stands.
#[derive(Clone, Copy, Debug)]
pub enum Fork {
    Ending(Node),
    Options(u64),
    Unseen(usize, Wanted),
    /// No branch, but a chance to notice a loop that goes round for ever.
    Lap,
}

pub struct Runner {
    pub program: Program,
    pub liveness: Liveness,
    pub face_classes: FaceClasses,
    pub coverage: Coverage,
    transitions: TransitionCache<Monitor>,
    has_formula: bool,
    packs: Packs,
}

impl Runner {
    pub fn new(trick: &Trick, formula: Option<&Formula>, is_uncounted: bool) -> Runner {
        let watched = watched(formula);
        let face_classes = FaceClasses::of(trick, &watched);
        let mut program = Program::new(trick, Purpose::Deferred, watched);
        face_classes.apply(&mut program);
        Runner {
            liveness: Liveness::of(&program),
            coverage: Coverage::new(program.probes.len()),
            transitions: TransitionCache::new(Monitor::new(formula)),
            has_formula: formula.is_some(),
            packs: Packs::new(is_uncounted),
            program,
            face_classes,
        }
    }

    pub fn is_uncounted(&self) -> bool {
        self.packs.are_uncounted
    }

    pub fn world(&self, machine: Machine) -> World {
        let facing_matters = self.face_classes.facing_matters;
        World {
            machine,
            cells: Vec::new(),
            knowledge: Default::default(),
            monitor_state: 0,
            asking: None,
            facing_matters,
        }
    }

    pub fn advance(&mut self, world: &mut World, trail: &mut Effects, budget: &Budget) -> Result<Fork, Halt> {
        loop {
            let (mut sight, machine) = DeferredSight::split(world, &mut trail.looked, &mut self.coverage);
            let stop = machine.run(&self.program, &mut sight);
            let cursor = match (stop, sight.wanted, world.asking) {
                (Stop::Moment | Stop::End, ..) => self.transitions.open(world.monitor_state, stop == Stop::End)?,
                (Stop::Answer(value), _, Some(Asking { moment, question })) => {
                    (world.machine.address, world.asking) = (moment, None);
                    self.transitions.answer(question, value == Value::TRUE)?
                }
                (Stop::Unseen, Some((unknown, question)), _) => return Ok(Fork::Unseen(unknown, question)),
                (Stop::Choice(Choice::Options(count)), ..) => return Ok(Fork::Options(count)),
                (Stop::Mishap(_), ..) => return Ok(Fork::Ending(FAULT)),
                (Stop::Lap, ..) => return Ok(Fork::Lap),
                (Stop::Unordered { pile, anonymous }, ..) => {
                    let mut cells: Vec<_> = world.machine.piles[pile].cards().map(|card| world.cell(card)).collect();
                    if anonymous {
                        world.knowledge.take_stock(&mut cells);
                        if let Some(stray) = world.knowledge.stray(&cells) {
                            return Ok(Fork::Unseen(stray, Wanted::Face));
                        }
                    }
                    world.knowledge.tidy(&mut cells);
                    trail.mixes.push(world.replace_top(pile, cells, true));
                    world.machine.proceed();
                    continue;
                }
                _ => {
                    self.pass(stop, world, trail, budget)?;
                    continue;
                }
            };
            match cursor {
                Cursor::Ask { condition, question } => {
                    world.asking = Some(Asking { moment: world.machine.address, question });
                    (world.machine.address, world.machine.effort) = (self.program.entry(condition as usize), 0);
                }
                Cursor::Settled(monitor_state)
                    if matches!(self.program.code[world.machine.address], Instruction::End) =>
                {
                    let holds = || ending(self.transitions.transducer.value(monitor_state, 0) == Some(true));
                    return Ok(Fork::Ending(if self.has_formula { holds() } else { ACCEPT }));
                }
                Cursor::Settled(monitor_state) => {
                    world.monitor_state = monitor_state;
                    world.machine.proceed();
                }
            }
        }
    }

    /// Deals with a stop at which nothing branches.
    fn pass(&mut self, stop: Stop, world: &mut World, trail: &mut Effects, budget: &Budget) -> Result<(), Halt> {
        match stop {
            Stop::Choice(choice) => {
                let span = self.program.spans[world.machine.address];
                self.mix(choice, world, trail)?;
                return budget.check_number(&trail.orders).map_err(|limit| limit.at(span));
            }
            Stop::Pause if world.machine.effort < Machine::MOST_EFFORT => {
                trail.looked.sort_unstable();
                trail.looked.dedup();
                return Ok(budget.check()?);
            }
            Stop::Pause => return Err(Limit::Effort.at(self.program.spans[world.machine.address])),
            _ => {}
        }
        world.machine.proceed();
        Ok(())
    }

    /// Puts the cards where the shuffle or riffle leaves them, in their old order, and then hides that order.
    fn mix(&mut self, choice: Choice, world: &mut World, trail: &mut Effects) -> Result<(), Halt> {
        let (address, piles) = (world.machine.address, world.machine.piles_of_move(&self.program));
        let (pile, (size, cut)) = (piles[piles.len() - 1], choice.cards_and_cut());
        let unmixed =
            cut.map_or_else(|| choice.first(), |cut| Pick::Interleaving((0..size).map(|at| at < cut).collect()));
        world.machine.choose(&self.program, &unmixed);
        trail.orders *= pick_count(choice);
        let live = self.liveness.at(world.machine.address);
        if !live.has_cards(pile) {
            trail.shuffles.push(None);
            return Ok(());
        }
        let held = world.held(live);
        let cells: Vec<_> = world.machine.piles[pile].cards().take(size).map(|card| world.cell(card)).collect();
        let is_shuffle = matches!(choice, Choice::Shuffle(_));
        let mixed = if is_shuffle {
            world.knowledge.shuffle(cells, &held, &mut self.packs, &self.program)
        } else {
            let at_will = self.program.open_loops.iter().any(|open| open.at_will && open.code.contains(&address));
            if world.knowledge.riffle_depth(&cells) >= if at_will { MOST_RIFFLES_AT_WILL } else { MOST_RIFFLES } {
                return Err(Limit::Riffles.at(self.program.spans[address]));
            }
            world.knowledge.riffle(cells, cut, &held)
        };
        let mix = world.replace_top(pile, mixed, is_shuffle);
        trail.shuffles.push(Some(mix.outputs.clone()));
        trail.mixes.push(mix);
        Ok(())
    }
}
