//! The ways that a question about a slot of a pool can be answered.

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::branch::{Arm, Listed};
use super::pool::{Mask, Pool};
use super::runner::Runner;
use super::sight::{DeferredSight, Wanted};
use super::tally::Tally;
use super::world::World;
use crate::cards::{FaceId, Place};
use crate::check::Feature;
use crate::machine::Machine;

/// How many rounds of a loop an answer is followed, to see if it makes a difference.
const LOOK_AHEAD: u64 = 4;

pub struct Narrowing<'a> {
    pub world: &'a World,
    pub pool: &'a Pool,
    pub slot: usize,
    pub mask: Mask,
}

impl Narrowing<'_> {
    pub fn branches(&self, question: Wanted, runner: &mut Runner, looked: &mut Vec<Place>) -> Listed {
        let (pack, mut branches) = (&self.pool.pack, Vec::new());
        match question {
            Wanted::Feature(feature) => {
                let groups = self.groups(feature, runner, looked);
                if let [_, _, ..] = groups[..]
                    && let Some(smallest) = groups.iter().map(|group| group.0).min_by_key(|group| group.count_ones())
                    && let Some(places) = Tally::places(self.world, &runner.program)
                {
                    looked.extend(&places);
                    return Tally::branches(places, self.pool, self.mask, smallest);
                }
                groups.into_iter().for_each(|(group, machine)| self.add(group, 1, machine.as_ref(), &mut branches));
            }
            Wanted::HasFace(face) => {
                [pack.with_face(face), !pack.with_face(face)]
                    .into_iter()
                    .for_each(|part| self.add(part, 1, None, &mut branches));
            }
            Wanted::Face | Wanted::Identity => {
                for (face, alike) in self.faces_up_to_symmetry(runner) {
                    self.add(pack.with_face(face), alike, None, &mut branches);
                }
            }
        }
        branches
    }

    /// Adds the branches in which the card is one of `part`. Each stands for `alike` answers.
    fn add(&self, part: Mask, alike: usize, machine: Option<&Machine>, branches: &mut Listed) {
        self.pool.pieces(self.mask, part & self.mask, &mut |mask, mut chance| {
            chance.numerator *= alike;
            branches.push((Arm::Narrow { slot: self.slot, mask, machine: machine.cloned().map(Box::new) }, chance));
        });
    }

    /// The answers that are worth telling apart, each with the machine if that has already run on with it.
    fn groups(&self, feature: Feature, runner: &mut Runner, looked: &mut Vec<Place>) -> Vec<(Mask, Option<Machine>)> {
        let answers = self.pool.pack.classes(feature).iter().map(|(_, class)| class & self.mask);
        let answers = answers.filter(|&answer| answer != 0);
        if answers.clone().count() <= 2 {
            return answers.map(|answer| (answer, None)).collect();
        }
        let groups = self.group_by_effect(feature, runner, looked);
        groups.into_iter().map(|(group, machine)| (group, Some(machine))).collect()
    }

    /// Runs on a little with each answer, and joins those that leave the machine in the same state.
    /// So `rank(c) == 1` splits two ways, not thirteen.
    fn group_by_effect(&self, feature: Feature, runner: &mut Runner, looked: &mut Vec<Place>) -> Vec<(Mask, Machine)> {
        let (mut groups, mut impossible) = (Vec::<(Mask, Machine)>::new(), self.mask);
        let (classes, mut machine) = (self.pool.pack.classes(feature), self.world.machine.clone());
        for answer in
            classes.iter().map(|(_, class)| class & self.mask).filter(|&answer| self.pool.allows(self.mask, answer))
        {
            impossible &= !answer;
            machine.clone_from(&self.world.machine);
            (machine.rounds, machine.effort) = (Machine::LAP - LOOK_AHEAD, Machine::PAUSE - LOOK_AHEAD);
            let mut sight = DeferredSight::of(self.world, looked, &mut runner.coverage);
            sight.supposed = Some((self.slot, answer));
            machine.run(&runner.program, &mut sight);
            (machine.rounds, machine.effort) = (0, 0);
            let live = runner.liveness.at(machine.address);
            let is_same = |other: &Machine| {
                (other.address, other.moves) == (machine.address, machine.moves)
                    && live.registers().all(|register| other.registers[register] == machine.registers[register])
                    && (&other.piles, &other.offered) == (&machine.piles, &machine.offered)
            };
            match groups.iter_mut().find(|(_, other)| is_same(other)) {
                Some((group, _)) => *group |= answer,
                None => groups.push((answer, machine.clone())),
            }
        }
        // A group of several answers keeps the impossible ones, or "not an ace" would change each time a rank ran out.
        if let Some((group, _)) = groups.iter_mut().max_by_key(|(group, _)| group.count_ones())
            && classes.iter().all(|(_, class)| *group & !class != 0)
        {
            *group |= impossible;
        }
        groups
    }

    /// One face for each set of faces that could change places all over this world, and how many it stands for.
    fn faces_up_to_symmetry(&self, runner: &Runner) -> impl Iterator<Item = (FaceId, usize)> {
        let knowledge = &self.world.knowledge;
        let members = knowledge.urns.iter().flat_map(|urn| urn.iter().copied());
        let members = members.chain(knowledge.weaves.iter().flat_map(|weave| weave.members()));
        let cells = self.world.cells.iter().copied().chain(members).map(|cell| knowledge.resolve(cell));
        let on_show: HashSet<FaceId> = cells.filter(|cell| cell.place().is_none()).map(|card| card.face()).collect();
        let mut faces: Vec<FaceId> = self.pool.pack.faces_of(self.mask & self.pool.left).collect();
        faces.dedup();
        let mut sets = IndexMap::<_, _, RandomState>::default();
        for face in faces {
            let in_pools: Vec<u32> = knowledge.pools.iter().flat_map(|pool| pool.standing_of(face)).collect();
            // Without a census there is no telling which faces some slot's mask sets apart.
            let is_apart = on_show.contains(&face) || self.pool.pack.is_uncounted;
            let standing = (runner.face_classes.counterpart(face), is_apart.then_some(face), in_pools);
            sets.entry(standing).or_insert((face, 0)).1 += 1;
        }
        sets.into_values()
    }
}
