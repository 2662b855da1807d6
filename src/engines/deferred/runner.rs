//! Runs a world on to the next place where it branches.

use super::mixing::Packs;
use super::sight::{DeferredSight, Wanted};
use super::world::{Effects, World};
use crate::analysis::{FAULT, Node, ending, pick_count};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Choice;
use crate::engines::Query;
use crate::ir::{Coverage, Program, Purpose};
use crate::logic::{Monitor, TransitionCache};
use crate::machine::{Machine, Stepper, Stop};
use crate::passes::{FaceClasses, Liveness, Passes, Reduced};

/// Far more than it takes to mix any deck; each open riffle makes every key longer.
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
    pub applied: Passes,
    pub transitions: TransitionCache<Monitor>,
    packs: Packs,
}

impl Runner {
    pub fn new(query: &Query, is_uncounted: bool, without: Passes) -> Runner {
        let Reduced { program, face_classes, liveness, applied } =
            Reduced::new(&query.trick, Purpose::Deferred, query.watched(), without);
        Runner {
            coverage: Coverage::new(program.probes.len()),
            transitions: TransitionCache::new(query.monitor()),
            packs: Packs::new(is_uncounted),
            program,
            face_classes,
            liveness,
            applied,
        }
    }

    pub fn is_uncounted(&self) -> bool {
        self.packs.are_uncounted
    }

    pub fn world(&self, machine: Machine) -> World {
        let facing_matters = self.face_classes.facing_matters;
        World { machine, cells: Vec::new(), knowledge: Default::default(), stepper: Stepper::default(), facing_matters }
    }

    pub fn advance(&mut self, world: &mut World, trail: &mut Effects, budget: &Budget) -> Result<Fork, Halt> {
        loop {
            let mut stepper = world.stepper;
            let (mut sight, machine) = DeferredSight::split(world, &mut trail.looked, &mut self.coverage);
            let (stop, wanted) =
                (stepper.run(machine, &self.program, &mut self.transitions, &mut sight)?, sight.wanted);
            world.stepper = stepper;
            let span = self.program.spans[world.machine.address];
            match stop {
                Stop::Unseen => {
                    let (unknown, question) = wanted.expect("the sight says what it could not answer");
                    return Ok(Fork::Unseen(unknown, question));
                }
                Stop::Choice(Choice::Options(count)) => return Ok(Fork::Options(count)),
                Stop::End => return Ok(Fork::Ending(ending(self.transitions.transducer.all_hold(stepper.state)))),
                Stop::Mishap(_) => return Ok(Fork::Ending(FAULT)),
                Stop::Lap => return Ok(Fork::Lap),
                Stop::Unordered { pile, anonymous } => {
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
                }
                Stop::Choice(choice) => {
                    self.mix(choice, world, trail)?;
                    budget.check_number(&trail.orders).map_err(|limit| limit.at(span))?;
                }
                Stop::Pause if world.machine.effort >= Machine::MOST_EFFORT => return Err(Limit::Effort.at(span)),
                Stop::Pause => {
                    trail.looked.sort_unstable();
                    trail.looked.dedup();
                    budget.check()?;
                }
                Stop::Meet | Stop::Moment | Stop::Report | Stop::Answer(_) => world.machine.proceed(),
            }
        }
    }

    /// Puts the cards where the shuffle or riffle leaves them, in their old order, and then hides that order.
    fn mix(&mut self, choice: Choice, world: &mut World, trail: &mut Effects) -> Result<(), Halt> {
        let (address, piles) = (world.machine.address, world.machine.piles_of_move(&self.program));
        let (pile, (size, cut)) = (piles[piles.len() - 1], choice.cards_and_cut());
        world.machine.choose(&self.program, &choice.unmixed());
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
