//! Turns a way through the graph into a play on real cards.

use std::sync::Arc;

use super::branch::Arm;
use super::knowledge::{Cell, Knowledge, Unknown};
use super::runner::Fork;
use super::search::Deferred;
use super::world::{Effects, World};
use crate::analysis::{Components, Distances, FIRST_STATE, Node};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::{Card, Choice, Pick};
use crate::check::Trick;
use crate::ir::Purpose;
use crate::machine::{Event, Machine, Performer, Subject};
use crate::passes::FaceClasses;

enum Resolved {
    Option(u64),
    /// What a shuffle or riffle left, top first; none if any order will do.
    Order(Option<Vec<Cell>>),
}

struct Successor {
    option: Option<u64>,
    world: World,
    fork: Fork,
    trail: Effects,
    node: Node,
    cost: u64,
}

impl Deferred {
    /// The picks of a play with the fewest moves to an ending, or with none, to a point from which there is no ending.
    pub(super) fn way_to(
        &mut self,
        goal: Option<Node>,
        trick: &Trick,
        budget: &Budget,
    ) -> Result<Option<Vec<Pick>>, Halt> {
        if goal.is_some_and(|goal| !self.graph.reaches(goal)) {
            return Ok(None);
        }
        let mut components = Components::of(&self.graph, budget)?;
        if goal.is_none() && !components.reach(FIRST_STATE).has_livelock() {
            return Ok(None);
        }
        let mut distances = Distances::to(goal, &self.graph, &components, budget)?;
        let mut world = self.runner.world(Machine::new(&self.runner.program));
        let (mut fork, mut node, mut decisions) = (Fork::Lap, FIRST_STATE, Vec::new());
        // A node may stand for worlds with their cards in other places, so its edges cannot simply be followed.
        // Each branch of the actual world is looked up afresh.
        while !distances.is_goal(node, &components) {
            world.renumber(&self.runner.liveness);
            let mut best: Option<Successor> = None;
            for (branch, _) in self.brancher.branches(&mut self.runner, &world, fork, &mut Vec::new()) {
                budget.check()?;
                let mut step = self.step(&world, branch, budget)?;
                components.extend(&self.graph, budget)?;
                distances.extend(&self.graph, &components, budget)?;
                step.cost = distances.after(step.cost, step.node);
                let is_shortest = step.cost <= distances.from(node);
                best = best.into_iter().chain([step]).min_by_key(|step| step.cost);
                if is_shortest {
                    break;
                }
            }
            let step = best.filter(|step| step.cost != u64::MAX).ok_or(Limit::Unconfirmed)?;
            let orders =
                step.trail.shuffles.into_iter().map(|places| places.map(|places| step.world.cells[places].to_vec()));
            decisions.extend(step.option.map(Resolved::Option).into_iter().chain(orders.map(Resolved::Order)));
            (world, fork, node) = (step.world, step.fork, step.node);
        }
        world.knowledge.settle_everything();
        Ok(Some(picks(trick, decisions, &world.knowledge, &self.runner.face_classes).ok_or(Limit::Unconfirmed)?))
    }

    fn step(&mut self, from: &World, branch: Arm, budget: &Budget) -> Result<Successor, Halt> {
        let option = if let Arm::Option(number) = branch { Some(number) } else { None };
        let (world, fork, trail, cost) = self.take(from, branch, budget)?;
        let node = self.node_of(world.clone(), fork, budget)?;
        Ok(Successor { option, world, fork, trail, node, cost })
    }
}

impl Knowledge {
    /// Picks one of the deals that fit all that is known.
    fn settle_everything(&mut self) {
        let mut slots = Vec::new();
        for unknown in 0..self.unknowns.len() {
            match self.unknowns[unknown] {
                Unknown::Slot { pool, mask } => slots.push((mask.count_ones(), unknown, pool, mask)),
                Unknown::Drawn { .. } => self.draw(unknown, 0),
                Unknown::Woven { weave } => self.flatten(weave),
                Unknown::Settled(_) => {}
            }
        }
        // Masks are nested or disjoint, so if the smallest choose first, each finds a card.
        slots.sort_unstable();
        for (_, unknown, pool, mask) in slots {
            let pack = self.pools[pool].pack.clone();
            let face = pack.faces[(mask & self.pools[pool].left).trailing_zeros() as usize];
            self.narrow(unknown, pack.with_face(face));
        }
    }
}

/// Performs the trick on real cards, finding for each shuffle the pick that gives the order decided on.
fn picks(
    trick: &Trick,
    decisions: Vec<Resolved>,
    knowledge: &Knowledge,
    face_classes: &FaceClasses,
) -> Option<Vec<Pick>> {
    let mut performer = Performer::new(Arc::new(trick.clone()), Purpose::Patter);
    let next = |decision| {
        let prompt = loop {
            match performer.advance() {
                Event::Choice(prompt) => break prompt,
                Event::End | Event::Fault(_) => return None,
                _ => {}
            }
        };
        let pick = match (decision, &prompt.subject) {
            (Resolved::Option(number), _) => Pick::Option(number),
            (Resolved::Order(Some(cells)), Subject::Move(action)) => {
                let piles = action.arguments().1;
                let before = piles[..piles.len() - action.receivers().len()]
                    .iter()
                    .flat_map(|&&pile| performer.piles()[pile].cards());
                let before: Vec<Card> = before.map(|card| face_classes.representative(card)).collect();
                let after: Vec<Card> =
                    cells.into_iter().map(|cell| face_classes.representative(knowledge.resolve(cell))).collect();
                pick_between(prompt.choice, &before, &after)?
            }
            (Resolved::Order(_), _) => prompt.choice.first(),
        };
        prompt.choice.allows(&pick).then(|| {
            performer.choose(&pick);
            pick
        })
    };
    decisions.into_iter().map(next).collect()
}

fn pick_between(choice: Choice, before: &[Card], after: &[Card]) -> Option<Pick> {
    let interleaved = |cut| interleaving(before.split_at(cut), after).map(Pick::Interleaving);
    match choice {
        Choice::Riffle(cut, _) => interleaved(cut),
        // Cuts near the middle look most like a real riffle.
        Choice::CutAndRiffle(size) => {
            let mut cuts: Vec<usize> = (0..=size).collect();
            cuts.sort_by_key(|cut| cut.abs_diff(size / 2));
            cuts.into_iter().find_map(interleaved)
        }
        _ => Pick::order_between(before, after),
    }
}

/// For each card of `after`, whether it comes from the first packet.
fn interleaving((first, second): (&[Card], &[Card]), after: &[Card]) -> Option<Vec<bool>> {
    let mut tried = foldhash::HashSet::default();
    let (mut sides, mut waiting) = (Vec::new(), vec![(0, 0, false)]);
    while let Some((from_first, from_second, side)) = waiting.pop() {
        let fallen: usize = from_first + from_second;
        if fallen > 0 {
            sides.truncate(fallen - 1);
            sides.push(side);
        }
        let Some(card) = after.get(fallen) else { return Some(sides) };
        if tried.insert((from_first, from_second)) {
            waiting.extend((second.get(from_second) == Some(card)).then_some((from_first, from_second + 1, false)));
            waiting.extend((first.get(from_first) == Some(card)).then_some((from_first + 1, from_second, true)));
        }
    }
    None
}
