//! How a state is packed into a key.
//!
//! From the lowest bit: the monitor_state, the resting place, the live registers, the live pile sizes, then the live cards.
//! What lies between the monitor_state and the cards is the *header*. No key is zero.

use std::sync::OnceLock;

use super::bits::{BitReader, BitWriter, field, width_of};
use crate::cards::{Card, PileId, Place};
use crate::ir::{Instruction, Program, Value};
use crate::logic::MonitorState;
use crate::machine::Machine;
use crate::passes::{FaceClasses, Liveness};

const SMALL_BITS: usize = 6;
const MISSING: u64 = 0;
const SMALL: u64 = 1;
const CARD: u64 = 2;
const LARGE: u64 = 3;

/// What is live at a place where states are stored.
pub struct Rest {
    pub registers: Vec<usize>,
    /// The piles whose size is live, and whether their cards are.
    pub piles: Vec<(PileId, bool)>,
}

pub struct Layout {
    /// Words in a key.
    pub width: usize,
    pub monitor_bits: usize,
    pub card_bits: usize,
    /// Whether the lowest bit of a card is its facing.
    pub has_facing: bool,
    pub liveness: Liveness,
    rest_bits: usize,
    size_bits: usize,
    pile_count: usize,
    /// By twice the face plus the facing.
    codes: Vec<u32>,
    cards: Vec<Card>,
    /// In order of address.
    rests: Vec<(usize, OnceLock<Rest>)>,
    /// By address.
    rest_numbers: Vec<u32>,
}

impl Layout {
    pub fn new(program: &Program, face_classes: &FaceClasses, liveness: Liveness, monitor_bits: usize) -> Layout {
        let every_card =
            (0..program.face_count().max(1)).flat_map(|face| [Card::new(face, false), Card::new(face, true)]);
        let alike = |card| if program.face_count() == 0 { Card::default() } else { face_classes.representative(card) };
        let cards: Vec<Card> = every_card.clone().filter(|&card| alike(card) == card).collect();
        let codes = every_card
            .map(|card| cards.binary_search(&alike(card)).expect("a representative is its own") as u32)
            .collect();
        let mut addresses: Vec<usize> = program
            .code
            .iter()
            .enumerate()
            .filter_map(|(address, instruction)| instruction.resting_place(address))
            .collect();
        addresses.sort_unstable();
        addresses.dedup();
        let mut rest_numbers = vec![0; program.code.len()];
        addresses.iter().zip(0..).for_each(|(&address, number)| rest_numbers[address] = number);
        let mut layout = Layout {
            width: 1,
            monitor_bits,
            card_bits: width_of(cards.len() - 1),
            has_facing: face_classes.facing_matters,
            liveness,
            rest_bits: width_of(addresses.len()),
            size_bits: width_of(program.largest_pile()),
            pile_count: program.piles.len(),
            codes,
            cards,
            rests: addresses.into_iter().map(|address| (address, OnceLock::new())).collect(),
            rest_numbers,
        };
        layout.width = layout.likely_bits(program).div_ceil(64);
        layout
    }

    /// Only a guess: a search starts again with wider keys if one does not fit.
    fn likely_bits(&self, program: &Program) -> usize {
        let on_table: usize = program.piles.iter().map(|pile| pile.size()).sum();
        let bits = |number| {
            let rest = self.rest(number);
            let with_cards = || rest.piles.iter().filter(|(_, cards)| *cards).map(|(pile, _)| *pile);
            let packs = with_cards().filter(|&pile| pile.0 >= program.table_piles).count()
                + usize::from(with_cards().any(|pile| pile.0 < program.table_piles));
            rest.registers.len() * (2 + SMALL_BITS)
                + rest.piles.len() * self.size_bits
                + packs * on_table * self.card_bits
        };
        self.monitor_bits + self.rest_bits + (0..self.rests.len().min(64)).map(bits).max().unwrap_or(0)
    }

    #[inline]
    fn rest(&self, number: usize) -> &Rest {
        let (address, rest) = &self.rests[number];
        rest.get_or_init(|| {
            let live = self.liveness.at(*address);
            let sized = PileId::HAND.row(self.pile_count).filter(|&pile| live.has_size(pile));
            Rest {
                registers: live.registers().collect(),
                piles: sized.map(|pile| (pile, live.has_cards(pile))).collect(),
            }
        })
    }

    #[inline]
    pub fn monitor_state(&self, key: &[u64]) -> MonitorState {
        (key[0] & self.monitor_mask()) as MonitorState
    }

    #[inline]
    pub fn monitor_mask(&self) -> u64 {
        (1 << self.monitor_bits) - 1
    }

    pub fn address(&self, key: &[u64]) -> usize {
        self.rests[field(key, self.monitor_bits, self.rest_bits) as usize - 1].0
    }

    #[inline]
    pub fn code(&self, card: Card) -> u64 {
        u64::from(self.codes[card.to_number() as usize])
    }

    /// The card at a place of a key whose cards start at bit `first`.
    #[inline]
    pub fn card(&self, key: &[u64], first: usize, place: Place) -> Card {
        self.cards[field(key, first + place.0 * self.card_bits, self.card_bits) as usize]
    }

    /// If the key is too short, gives how many words it needs.
    #[inline]
    pub fn pack(&self, machine: &Machine, monitor_state: MonitorState, key: &mut [u64]) -> Result<(), usize> {
        self.pack_with(machine, monitor_state, key, |card, _| self.code(card))
    }

    /// `code` is told each card of a pile and the bit at which it goes.
    #[inline]
    pub fn pack_with(
        &self,
        machine: &Machine,
        monitor_state: MonitorState,
        key: &mut [u64],
        mut code: impl FnMut(Card, usize) -> u64,
    ) -> Result<(), usize> {
        let number = self.rest_numbers[machine.address] as usize;
        let (rest, mut out) = (self.rest(number), BitWriter::new(key));
        out.write(u64::from(monitor_state) & self.monitor_mask(), self.monitor_bits);
        out.write(number as u64 + 1, self.rest_bits);
        for &register in &rest.registers {
            match machine.registers[register] {
                Value::Missing => out.write(MISSING, 2),
                Value::Number(small @ 0..64) => out.write(SMALL | (small as u64) << 2, 2 + SMALL_BITS),
                Value::Card(card) => out.write(CARD | self.code(card) << 2, 2 + self.card_bits),
                Value::Number(large) => {
                    let folded = (large << 1 ^ large >> 63) as u64;
                    let nibbles = folded.ilog2() as usize / 4;
                    out.write(LARGE | (nibbles as u64) << 2, 6);
                    out.write(folded, 4 * nibbles + 4);
                }
            }
        }
        for &(pile, _) in &rest.piles {
            out.write(machine.piles[pile].size() as u64, self.size_bits);
        }
        for &(pile, _) in rest.piles.iter().filter(|(_, cards)| *cards) {
            machine.piles[pile].cards().for_each(|card| out.write(code(card, out.at()), self.card_bits));
        }
        out.finish()
    }

    /// The registers that a key of this machine would hold.
    pub fn registers_of(&self, machine: &Machine) -> &[usize] {
        &self.rest(self.rest_numbers[machine.address] as usize).registers
    }

    #[inline]
    fn read_value(&self, bits: &mut BitReader) -> Value {
        match bits.read(2) {
            MISSING => Value::Missing,
            SMALL => Value::Number(bits.read(SMALL_BITS) as i64),
            CARD => Value::Card(self.cards[bits.read(self.card_bits) as usize]),
            _ => {
                let nibbles = bits.read(4) as usize;
                let folded = bits.read(4 * nibbles + 4);
                Value::Number((folded >> 1) as i64 ^ -((folded & 1) as i64))
            }
        }
    }

    /// The bit at which the cards start.
    #[inline]
    pub fn header_end(&self, key: &[u64]) -> usize {
        let mut bits = BitReader { words: key, at: self.monitor_bits };
        let rest = self.rest(bits.read(self.rest_bits) as usize - 1);
        for _ in &rest.registers {
            self.read_value(&mut bits);
        }
        bits.at + rest.piles.len() * self.size_bits
    }

    pub fn unpack(&self, key: &[u64], program: &Program, machine: &mut Machine) {
        self.unpack_with(key, program, machine, |first, place| self.card(key, first, place));
    }

    /// Readies the machine to run on. `card` is told where the cards start, and each place.
    #[inline]
    pub fn unpack_with(
        &self,
        key: &[u64],
        program: &Program,
        machine: &mut Machine,
        card: impl Fn(usize, Place) -> Card,
    ) {
        let mut bits = BitReader { words: key, at: self.monitor_bits };
        let number = bits.read(self.rest_bits) as usize - 1;
        let (address, rest) = (self.rests[number].0, self.rest(number));
        machine.address = address + usize::from(matches!(program.code[address], Instruction::Meet));
        machine.reset_measures();
        machine.offered.clear();
        for &register in &rest.registers {
            machine.registers[register] = self.read_value(&mut bits);
        }
        machine.piles.iter_mut().for_each(|pile| pile.clear());
        for &(pile, _) in &rest.piles {
            machine.piles[pile].resize(bits.read(self.size_bits) as usize);
        }
        let mut place = 0;
        for &(pile, _) in rest.piles.iter().filter(|(_, cards)| *cards) {
            for slot in machine.piles[pile].cards_mut() {
                *slot = card(bits.at, Place(place));
                place += 1;
            }
        }
    }
}
