//! From the keys of a batch to columns, and from columns to the keys of steps.

use std::iter::zip;

use super::columns::{Cell, Column, Lanes, Operation};
use super::group::Group;
use super::values::{column_of, is_card, varying_card, varying_number};
use super::{Room, Run};
use crate::engines::explicit::batch::Batch;
use crate::engines::explicit::bits::clear;
use crate::engines::explicit::layout::{Field, Part, SMALL_NUMBERS};
use crate::engines::explicit::model::{Abort, Model};
use crate::engines::explicit::walker::{Arrival, Step, Steps, Trail};
use crate::host::vectorised;
use crate::ir::Value;
use crate::machine::Machine;

/// Keys are taken apart and put together in limbs as wide as a cell, of which a vector instruction handles many.
const LIMBS: usize = 4;
/// Each batch adds a group to the pool, and seldom needs more than these at once.
const MOST_SPARE: usize = 64;

impl Run<'_, '_, '_> {
    pub(super) fn unpack(&mut self, batch: &Batch) -> Box<Group> {
        let (Model { program, layout, .. }, columns) = (self.model, &mut self.room.columns);
        let (width, limbs) = (batch.nodes.len(), &mut self.room.limbs);
        let lanes = columns.reset(width);
        self.room.sources.clear();
        self.room.sources.extend(0..width as u32);
        limbs.clear();
        for word in 0..batch.key(0).len() {
            self.room.words.clear();
            self.room.words.extend(batch.records.chunks_exact(batch.stride).map(|record| record[word]));
            for limb in 0..LIMBS {
                limbs.extend(self.room.words.iter().map(|word| (word >> (16 * limb)) as u16));
            }
        }
        // A field is read from two limbs, and one of no bits may start past the end.
        limbs.resize(limbs.len() + 2 * width, 0);
        let mut machine = Machine::new(program);
        self.room.pool.0.truncate(MOST_SPARE);
        let progress = layout.unpack_with(batch.key(0), program, &mut machine, |Field { at, width: bits, least }| {
            let (mask, shift, base) = (((1_u32 << bits) - 1) as u16, at % 16, least.map_or(0, |least| least as u16));
            let fill = |cells: &mut [Cell], _: &_| {
                for (cell, (low, high)) in zip(cells, zip(&limbs[at / 16 * width..], &limbs[(at / 16 + 1) * width..])) {
                    *cell = ((low >> shift | high << 1 << (15 - shift)) & mask).wrapping_add(base) as Cell;
                }
            };
            if least.is_none() {
                return Value::Card(varying_card(columns.make((0, layout.cards.len() as i64 - 1), fill)));
            }
            let column = columns.measured(fill);
            let (least, most) = columns.bounds(column);
            if least == most { Value::Number(least) } else { varying_number(column) }
        });
        let (trail, none) = (Trail { source: 0, progress, weight: 0 }, Value::Number(0));
        Box::new(Group {
            machine,
            lanes,
            trail,
            more_moves: none,
            more_rounds: none,
            turn: 0,
            waste: 0,
            own_columns: Vec::new(),
        })
    }

    /// Makes a step of each lane.
    pub(super) fn arrive(&mut self, group: &Group, arrival: Arrival) -> Result<(), Abort> {
        let mut parts = vec![group.lanes];
        if arrival == Arrival::State {
            let live = self.model.layout.liveness.at(group.machine.address);
            let numbers =
                live.registers().map(|register| group.machine.registers[register]).filter(|&value| !is_card(value));
            numbers.filter_map(column_of).for_each(|column| self.split_by_width(column, &mut parts));
        }
        for lanes in parts {
            self.room.columns.list(lanes, &mut self.room.lanes);
            self.room.keys.clear();
            if arrival == Arrival::State {
                self.pack(group);
            }
            let Room { columns, lanes, sources, keys, .. } = &*self.room;
            let more = column_of(group.more_moves).map(|column| columns.cells(column));
            let more_moves: Vec<u16> =
                more.map_or(Vec::new(), |more| lanes.iter().map(|&lane| more[lane as usize] as u16).collect());
            let listed: Option<Vec<u32>> =
                (lanes.len() < sources.len()).then(|| lanes.iter().map(|&lane| sources[lane as usize]).collect());
            let (Trail { progress, weight, .. }, sources) = (group.trail, listed.as_ref().unwrap_or(sources));
            let step = Step { arrival, monitor_state: progress.monitor_state, weight, moves: group.machine.moves };
            (self.sink)(&Steps {
                step,
                sources,
                more_moves: &more_moves,
                keys,
                weights: &self.walker.weights,
                picks: &[],
            })?;
        }
        Ok(())
    }

    /// Parts the lanes in which a number takes a small field from those in which it takes a large one.
    fn split_by_width(&mut self, numbers: Column, parts: &mut Vec<Lanes>) {
        let (columns, (least, most)) = (&mut self.room.columns, SMALL_NUMBERS.into_inner());
        let bounds = columns.bounds(numbers);
        if bounds.0 < least || bounds.1 > most {
            let [below, not_above] =
                [least, most + 1].map(|end| columns.apply_constant(Operation::Less, numbers, end as Cell, (-1, 0)));
            let is_small = columns.test(Operation::Xor, below, not_above);
            *parts = parts.iter().flat_map(|&lanes| columns.split(lanes, is_small)).flatten().collect();
        }
    }

    /// Makes the keys of the listed lanes, which are of one shape.
    ///
    /// The first lane is packed as any machine is. The others differ from it only in the fields that vary.
    fn pack(&mut self, group: &Group) {
        let (layout, room) = (&self.model.layout, &mut *self.room);
        room.words.clear();
        self.walker.with_machine(|_, machine| {
            group.copy_lane(room.lanes[0] as usize, machine, &room.columns, layout);
            layout.pack(machine, group.trail.progress, &mut room.words);
        });
        let mut fields = Vec::new();
        layout.parse(&room.words, |part| match part {
            Part::Register(register, field) => fields.push((field, group.machine.registers[register])),
            Part::Pile(pile, _, Some(top)) => {
                fields.extend(top.onwards().zip(group.machine.piles[pile].cards().map(Value::Card)))
            }
            Part::Fixed(..) | Part::Pile(..) => {}
        });
        let (width, length) = (room.columns.width, room.words.len());
        room.limbs.clear();
        room.limbs.resize(LIMBS * length * width, 0);
        for (Field { at, width: bits, least }, value) in fields {
            let column = match (column_of(value).filter(|_| bits > 0), value) {
                (Some(_), Value::Card(card)) if least.is_none() => room.columns.codes(card, layout),
                (Some(column), _) => column,
                (None, _) => continue,
            };
            clear(&mut room.words, at, bits);
            let (cells, shift, base) = (room.columns.cells(column), at % 16, least.map_or(0, |least| least as u16));
            let values = || cells.iter().map(|&cell| (cell as u16).wrapping_sub(base));
            let (low, high) = room.limbs[at / 16 * width..].split_at_mut(width);
            vectorised(
                #[inline(always)]
                || {
                    zip(low, values()).for_each(|(limb, value)| *limb |= value << shift);
                    if shift + bits > 16 {
                        zip(high, values()).for_each(|(limb, value)| *limb |= value >> (16 - shift));
                    }
                },
            );
        }
        let is_whole = length == 1 && room.lanes.len() == width;
        room.keys.resize(room.lanes.len() * length, 0);
        for (index, (fixed, limbs)) in zip(&room.words, room.limbs.chunks_exact(LIMBS * width)).enumerate() {
            let [a, b, c, d] = std::array::from_fn(|limb| &limbs[limb * width..][..width]);
            let word = |limbs: [u16; LIMBS]| {
                limbs.into_iter().rev().fold(0, |word, limb| word << 16 | u64::from(limb)) | fixed
            };
            if is_whole {
                let cells = zip(&mut room.keys, zip(zip(a, b), zip(c, d)));
                vectorised(
                    #[inline(always)]
                    || cells.for_each(|(key, ((a, b), (c, d)))| *key = word([*a, *b, *c, *d])),
                );
            } else {
                for (key, &lane) in zip(room.keys.chunks_exact_mut(length), &room.lanes) {
                    key[index] = word([a, b, c, d].map(|limbs| limbs[lane as usize]));
                }
            }
        }
    }
}
