//! Lanes that run together, and the order in which groups take their turns.
//!
//! A group splits where its lanes go different ways. The group that is furthest behind always runs first, so that the
//! others wait for it, and groups that come to one instruction with piles of the same sizes are merged again. A group
//! that goes round a loop waits at the loop's end, so that all of them begin the next round together.

use std::iter::zip;

use foldhash::HashMap;

use super::columns::{Column, Columns, Lanes};
use super::values::{column_of, is_card, moved_to, varying_card, varying_number};
use crate::cards::PileId;
use crate::check::Arithmetic;
use crate::engines::explicit::layout::Layout;
use crate::engines::explicit::walker::Trail;
use crate::ir::{Address, Value};
use crate::machine::Machine;

pub struct Group {
    /// What differs between the lanes is a stand-in.
    pub machine: Machine,
    pub lanes: Lanes,
    pub trail: Trail,
    /// How many more moves and rounds each lane has made than the machine says: zero, or a column.
    pub more_moves: Value,
    pub more_rounds: Value,
    /// Twice the address at which it waits, and one more if it has come to the end of a round there.
    pub turn: usize,
    /// How many instructions in a row it has run with too few lanes to pay.
    pub waste: usize,
    /// The columns that merging has made for it since it last ran. The next merge can overwrite them.
    pub own_columns: Vec<Column>,
}

impl Group {
    pub fn columns(&self) -> impl Iterator<Item = Column> {
        let Machine { registers, offered, piles, .. } = &self.machine;
        let cards = piles.iter().flat_map(|pile| pile.cards()).map(Value::Card);
        let values = registers.iter().chain(offered).copied().chain([self.more_moves, self.more_rounds]);
        values.chain(cards).filter_map(column_of).chain([self.lanes.mask])
    }

    /// Moves the group's lanes, which are listed, to the first cells of new columns, and makes the columns that narrow.
    pub fn compact(&mut self, lanes: &[u32], columns: &mut Columns) {
        columns.width = lanes.len();
        let mut gathered = HashMap::default();
        let mut narrow = |value: Value| {
            column_of(value).map_or(value, |wide| {
                moved_to(value, *gathered.entry(wide).or_insert_with(|| columns.gather(wide, lanes)))
            })
        };
        let Machine { registers, offered, piles, .. } = &mut self.machine;
        for value in registers.iter_mut().chain(offered).chain([&mut self.more_moves, &mut self.more_rounds]) {
            *value = narrow(*value);
        }
        for card in piles.iter_mut().flat_map(|pile| pile.cards_mut()) {
            *card = narrow(Value::Card(*card)).card().expect("a pile holds cards");
        }
        self.lanes.mask = columns.constant(-1);
    }

    /// Makes a machine that of one lane.
    pub fn copy_lane(&self, lane: usize, machine: &mut Machine, columns: &Columns, layout: &Layout) {
        let real = |value: Value| columns.in_lane(value, lane, layout);
        machine.clone_from(&self.machine);
        machine.registers.iter_mut().chain(&mut machine.offered).for_each(|value| *value = real(*value));
        for card in machine.piles.iter_mut().flat_map(|pile| pile.cards_mut()) {
            *card = real(Value::Card(*card)).card().expect("a pile holds cards");
        }
        let count = |more| real(more).number().expect("a measure is a number") as u64;
        machine.moves += count(self.more_moves);
        machine.rounds += count(self.more_rounds);
    }

    /// Takes in the lanes of a group at the same instruction, unless something live differs that a column cannot hold.
    fn merge(&mut self, other: &Group, columns: &mut Columns, layout: &Layout) -> bool {
        let (own, theirs, live) = (&mut self.machine, &other.machine, layout.liveness.at(other.machine.address));
        let piles = PileId::HAND.row(own.piles.len());
        let is_short = |value: Value| value.number().is_none_or(|number| i16::try_from(number).is_ok());
        let can_blend = |(&one, &other): (&Value, &Value)| {
            one == other
                || [one, other]
                    .into_iter()
                    .all(|value| value != Value::Missing && is_short(value) && is_card(value) == is_card(one))
        };
        let is_alike = (own.address, self.trail.progress, own.offered.len())
            == (theirs.address, other.trail.progress, theirs.offered.len())
            && piles.clone().all(|pile| !live.has_size(pile) || own.piles[pile].size() == theirs.piles[pile].size())
            && live.registers().map(|register| (&own.registers[register], &theirs.registers[register])).all(can_blend)
            && zip(&own.offered, &theirs.offered).all(can_blend);
        if !is_alike {
            return false;
        }
        // An operation on a column is remembered, and so the column must not change after it.
        self.own_columns.retain(|&column| {
            let is_raised = |more, own, theirs| own > theirs && column_of(more) == Some(column);
            !is_raised(self.more_moves, own.moves, theirs.moves)
                && !is_raised(self.more_rounds, own.rounds, theirs.rounds)
        });
        let mut rebased = |counts: [u64; 2], more: [Value; 2]| {
            let least = counts[0].min(counts[1]);
            let mut raised = |side: usize, lanes| match (more[side], Value::Number((counts[side] - least) as i64)) {
                (more, Value::Number(0)) | (Value::Number(0), more) => Some(more).filter(|&more| is_short(more)),
                (more, by) => columns.arithmetic(Arithmetic::Add, [more, by], lanes),
            };
            Some((least, raised(0, self.lanes)?, raised(1, other.lanes)?))
        };
        let moves = rebased([own.moves, theirs.moves], [self.more_moves, other.more_moves]);
        let rounds = rebased([own.rounds, theirs.rounds], [self.more_rounds, other.more_rounds]);
        let (Some(moves), Some(rounds)) = (moves, rounds) else { return false };
        let made = &mut self.own_columns;
        let mut blend = |own: Value, theirs: Value| {
            if own == theirs {
                return own;
            }
            let [then, otherwise] = [theirs, own].map(|value| match value {
                Value::Card(card) if is_card(value) => columns.codes(card, layout),
                _ => columns.numbers(value).expect("it is short"),
            });
            let column = if made.contains(&otherwise) {
                columns.overwrite(other.lanes.mask, then, otherwise)
            } else {
                *made.push_mut(columns.select(other.lanes.mask, then, otherwise))
            };
            if is_card(own) { Value::Card(varying_card(column)) } else { varying_number(column) }
        };
        (own.moves, self.more_moves) = (moves.0, blend(moves.1, moves.2));
        (own.rounds, self.more_rounds) = (rounds.0, blend(rounds.1, rounds.2));
        for register in live.registers() {
            own.registers[register] = blend(own.registers[register], theirs.registers[register]);
        }
        zip(&mut own.offered, &theirs.offered).for_each(|(own, theirs)| *own = blend(*own, *theirs));
        for pile in piles.filter(|&pile| live.has_cards(pile)) {
            for (own, theirs) in zip(own.piles[pile].cards_mut(), theirs.piles[pile].cards()) {
                *own = blend(Value::Card(*own), Value::Card(theirs)).card().expect("cards blend into a card");
            }
        }
        own.effort = own.effort.max(theirs.effort);
        self.lanes = columns.join(self.lanes, other.lanes, self.own_columns.contains(&self.lanes.mask));
        self.own_columns.push(self.lanes.mask);
        self.waste = self.waste.min(other.waste);
        true
    }
}

/// Groups that are done with, kept for their buffers.
#[derive(Default)]
#[expect(clippy::vec_box, reason = "groups pass from list to list at every instruction")]
pub struct Pool(pub Vec<Box<Group>>);

impl Pool {
    /// A copy of a group, for other lanes.
    pub fn fork(&mut self, group: &Group, lanes: Lanes) -> Box<Group> {
        let Some(mut copy) = self.0.pop() else {
            return Box::new(Group { machine: group.machine.clone(), lanes, own_columns: Vec::new(), ..*group });
        };
        copy.machine.clone_from(&group.machine);
        (copy.lanes, copy.trail, copy.turn, copy.waste) = (lanes, group.trail, group.turn, group.waste);
        (copy.more_moves, copy.more_rounds) = (group.more_moves, group.more_rounds);
        copy
    }
}

/// How many groups at one instruction a newcomer is tried against, so that many that differ do not take quadratic time.
const MOST_TRIES: usize = 32;

/// The groups that wait for their turn, the next one last. No lane is in two of them.
#[derive(Default)]
#[expect(clippy::vec_box, reason = "groups pass from list to list at every instruction")]
pub struct Queue(pub Vec<Box<Group>>);

impl Queue {
    /// Adds a group that has just left the instruction at `from`.
    pub fn add(
        &mut self,
        mut group: Box<Group>,
        from: Address,
        columns: &mut Columns,
        layout: &Layout,
        pool: &mut Pool,
    ) {
        group.turn = if group.machine.address <= from { 2 * from + 1 } else { 2 * group.machine.address };
        group.own_columns.clear();
        let end = self.0.iter().rposition(|other| other.turn >= group.turn).map_or(0, |last| last + 1);
        let mut beside = self.0[..end].iter_mut().rev().take_while(|other| other.turn == group.turn).take(MOST_TRIES);
        if beside.any(|other| other.merge(&group, columns, layout)) {
            pool.0.push(group)
        } else {
            self.0.insert(end, group)
        }
    }

    /// Also says whether it begins another round.
    pub fn next(&mut self) -> Option<(Box<Group>, bool)> {
        let turn = self.0.last()?.turn;
        if turn % 2 == 1 {
            let waiting = self.0.iter_mut().rev().take_while(|group| group.turn == turn);
            waiting.for_each(|group| group.turn = 2 * group.machine.address);
        }
        Some((self.0.pop()?, turn % 2 == 1))
    }
}
