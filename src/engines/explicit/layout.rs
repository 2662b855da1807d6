//! How a state is packed into a key.
//!
//! From the lowest bit: the resting place, the monitor's state, each live register behind a tag, and each live pile
//! behind its size. A key tells its own length, so none is the beginning of another. Its cards and its short numbers
//! are its *fields*, and all the rest is its *shape*: keys of one shape have their fields in the same bits.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::bits::{BitReader, BitWriter, clear, field, width_of};
use crate::cards::{Card, PileId};
use crate::ir::{Address, Instruction, Program, Register, Value};
use crate::logic::MonitorState;
use crate::machine::Machine;
use crate::passes::{FaceClasses, Liveness};

const MISSING: u64 = 0;
const CARD: u64 = 1;
const SMALL: u64 = 2;
/// One more bit says whether 16 bits follow, or 64.
const LARGE: u64 = 3;
/// Seven bits, which hold a position in a deck, or the rounds that most loops have left.
pub const SMALL_NUMBERS: RangeInclusive<i64> = -48..=79;

/// What a key holds besides the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub monitor_state: MonitorState,
    /// How many cards the shuffle at which the machine stands has already put in place.
    pub placed: usize,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub at: usize,
    pub width: usize,
    /// The number that zero stands for; none for a card.
    pub least: Option<i64>,
}

/// A piece of a key.
pub enum Part {
    Fixed(Register, Value),
    Register(Register, Field),
    /// With the field of its top card, if its cards are live. The others follow that one.
    Pile(PileId, usize, Option<Field>),
}

/// What is live at a place where states are stored.
struct Rest {
    registers: Vec<Register>,
    /// The piles whose size is live, and whether their cards are.
    piles: Vec<(PileId, bool)>,
}

pub struct Layout {
    /// Whether the lowest bit of a card's code is its facing.
    pub has_facing: bool,
    /// By code. Codes are in the order of the cards.
    pub cards: Vec<Card>,
    pub liveness: Liveness,
    has_monitor: bool,
    card_bits: usize,
    rest_bits: usize,
    size_bits: usize,
    pile_count: usize,
    /// By twice the face plus the facing.
    codes: Vec<u32>,
    /// In order of address, with whether it is a shuffle in progress.
    rests: Vec<((Address, bool), OnceLock<Rest>)>,
    /// By address: the number of its first resting place.
    rest_numbers: Vec<u32>,
}

impl Layout {
    pub fn new(program: &Program, face_classes: &FaceClasses, liveness: Liveness, has_monitor: bool) -> Layout {
        let every_card =
            (0..program.face_count().max(1)).flat_map(|face| [Card::new(face, false), Card::new(face, true)]);
        let alike = |card| if program.face_count() == 0 { Card::default() } else { face_classes.representative(card) };
        let cards: Vec<Card> = every_card.clone().filter(|&card| alike(card) == card).collect();
        let code = |card| cards.binary_search(&alike(card)).expect("a representative is its own") as u32;
        let mut places = Vec::new();
        for (address, instruction) in program.code.iter().enumerate() {
            places.extend(instruction.resting_place(address).map(|address| (address, false)));
            if matches!(instruction, Instruction::Move { action, .. } if action.is_shuffle()) {
                places.push((address, true));
            }
        }
        places.sort_unstable();
        places.dedup();
        let mut rest_numbers = vec![0; program.code.len()];
        places.iter().enumerate().rev().for_each(|(number, place)| rest_numbers[place.0] = number as u32);
        Layout {
            has_facing: face_classes.facing_matters,
            liveness,
            has_monitor,
            card_bits: width_of(cards.len() - 1),
            rest_bits: width_of(places.len()),
            size_bits: width_of(program.largest_pile()),
            pile_count: program.piles.len(),
            codes: every_card.map(code).collect(),
            cards,
            rests: places.into_iter().map(|place| (place, OnceLock::new())).collect(),
            rest_numbers,
        }
    }

    #[inline]
    fn rest(&self, number: usize) -> &Rest {
        let ((address, _), rest) = &self.rests[number];
        rest.get_or_init(|| {
            let live = self.liveness.at(*address);
            let sized = PileId::HAND.row(self.pile_count).filter(|&pile| live.has_size(pile));
            Rest {
                registers: live.registers().collect(),
                piles: sized.map(|pile| (pile, live.has_cards(pile))).collect(),
            }
        })
    }

    pub fn address(&self, key: &[u64]) -> Address {
        self.rests[field(key, 0, self.rest_bits) as usize].0.0
    }

    #[inline]
    pub fn code(&self, card: Card) -> u32 {
        self.codes[card.to_number() as usize]
    }

    /// Adds a key to the end of `words`.
    pub fn pack(&self, machine: &Machine, progress: Progress, words: &mut Vec<u64>) {
        let (first, place) = (self.rest_numbers[machine.address] as usize, (machine.address, progress.placed > 0));
        let number = first + usize::from(self.rests[first].0 != place);
        debug_assert_eq!(self.rests[number].0, place);
        let (rest, mut out) = (self.rest(number), BitWriter::new(words));
        out.write(number as u64, self.rest_bits);
        if progress.placed > 0 {
            out.write(progress.placed as u64, self.size_bits);
        }
        // Three bits at a time, each with a fourth that says whether more follow.
        let mut monitor_state = Some(u64::from(progress.monitor_state)).filter(|_| self.has_monitor);
        while let Some(left) = monitor_state {
            monitor_state = Some(left >> 3).filter(|&more| more > 0);
            out.write(left & 7 | u64::from(monitor_state.is_some()) << 3, 4);
        }
        for &register in &rest.registers {
            match machine.registers[register] {
                Value::Missing => out.write(MISSING, 2),
                Value::Card(card) => out.write(CARD | u64::from(self.code(card)) << 2, 2 + self.card_bits),
                Value::Number(small) if SMALL_NUMBERS.contains(&small) => {
                    out.write(SMALL | small.abs_diff(*SMALL_NUMBERS.start()) << 2, 9);
                }
                Value::Number(short) if i16::try_from(short).is_ok() => {
                    out.write(LARGE | short.abs_diff(i16::MIN.into()) << 3, 19);
                }
                Value::Number(long) => {
                    out.write(LARGE | 1 << 2, 3);
                    out.write(long as u64, 64);
                }
            }
        }
        for &(pile, has_cards) in &rest.piles {
            out.write(machine.piles[pile].size() as u64, self.size_bits);
            if has_cards {
                machine.piles[pile].cards().for_each(|card| out.write(self.code(card).into(), self.card_bits));
            }
        }
        out.finish();
    }

    /// Goes through the key that `words` begin with, and gives also its length.
    #[inline]
    pub fn parse(&self, words: &[u64], mut visit: impl FnMut(Part)) -> (Progress, usize) {
        let mut bits = BitReader { words, at: 0 };
        let number = bits.read(self.rest_bits) as usize;
        let placed = if self.rests[number].0.1 { bits.read(self.size_bits) as usize } else { 0 };
        let (mut monitor_state, mut shift) = (0, Some(0).filter(|_| self.has_monitor));
        while let Some(by) = shift {
            monitor_state |= (bits.read(3) as MonitorState) << by;
            shift = (bits.read(1) == 1).then_some(by + 3);
        }
        let skip = |bits: &mut BitReader, count: usize, width: usize, least| {
            bits.at += count * width;
            Field { at: bits.at - count * width, width, least }
        };
        let rest = self.rest(number);
        for &register in &rest.registers {
            visit(match bits.read(2) {
                MISSING => Part::Fixed(register, Value::Missing),
                CARD => Part::Register(register, skip(&mut bits, 1, self.card_bits, None)),
                SMALL => Part::Register(register, skip(&mut bits, 1, 7, Some(*SMALL_NUMBERS.start()))),
                _ if bits.read(1) == 0 => Part::Register(register, skip(&mut bits, 1, 16, Some(i16::MIN.into()))),
                _ => Part::Fixed(register, Value::Number(bits.read(64) as i64)),
            });
        }
        for &(pile, has_cards) in &rest.piles {
            let size = bits.read(self.size_bits) as usize;
            visit(Part::Pile(pile, size, has_cards.then(|| skip(&mut bits, size, self.card_bits, None))));
        }
        (Progress { monitor_state, placed }, bits.at.div_ceil(64))
    }

    /// The keys of some records, each of which has `extra` words after its key.
    pub fn keys<'a>(&self, mut records: &'a [u64], extra: usize) -> impl Iterator<Item = &'a [u64]> {
        std::iter::from_fn(move || {
            let (key, rest) = records.split_at((!records.is_empty()).then(|| self.parse(records, drop).1)?);
            records = &rest[extra..];
            Some(key)
        })
    }

    /// Gives the bits that hold the shape of the key that `words` begin with.
    pub fn shape_mask(&self, words: &[u64], mask: &mut Vec<u64>) {
        mask.clear();
        let (_, length) = self.parse(words, |part| {
            let (at, width) = match part {
                Part::Register(_, field) => (field.at, field.width),
                Part::Pile(_, size, Some(top)) => (top.at, size * top.width),
                Part::Fixed(..) | Part::Pile(..) => return,
            };
            mask.resize((at + width).div_ceil(64), u64::MAX);
            clear(mask, at, width);
        });
        mask.resize(length, u64::MAX);
    }

    pub fn unpack(&self, key: &[u64], program: &Program, machine: &mut Machine) -> Progress {
        self.unpack_with(key, program, machine, |Field { at, width, least }| match least {
            Some(least) => Value::Number(least + field(key, at, width) as i64),
            None => Value::Card(self.cards[field(key, at, width) as usize]),
        })
    }

    /// Readies the machine to run on, with what `read` makes of each field.
    #[inline]
    pub fn unpack_with(
        &self,
        key: &[u64],
        program: &Program,
        machine: &mut Machine,
        mut read: impl FnMut(Field) -> Value,
    ) -> Progress {
        let address = self.address(key);
        machine.address = address + usize::from(matches!(program.code[address], Instruction::Meet));
        machine.reset_measures();
        machine.offered.clear();
        machine.piles.iter_mut().for_each(|pile| pile.clear());
        let put = |part| match part {
            Part::Fixed(register, value) => machine.registers[register] = value,
            Part::Register(register, field) => machine.registers[register] = read(field),
            Part::Pile(pile, size, top) => {
                machine.piles[pile].resize(size);
                let Some(top) = top else { return };
                for (card, field) in machine.piles[pile].cards_mut().zip(top.onwards()) {
                    *card = read(field).card().expect("a pile holds cards");
                }
            }
        };
        self.parse(key, put).0
    }
}

impl Field {
    /// This field, and those like it that follow.
    #[inline]
    pub fn onwards(self) -> impl Iterator<Item = Field> {
        (0..).map(move |index| Field { at: self.at + index * self.width, ..self })
    }
}

/// Whether the key that `words` begin with has these bits under this mask.
#[inline]
pub fn has_shape(words: &[u64], mask: &[u64], shape: &[u64]) -> bool {
    words.len() >= mask.len() && mask.iter().zip(shape).zip(words).all(|((mask, shape), word)| word & mask == *shape)
}
