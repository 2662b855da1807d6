//! What an instruction does to a group in which its operands differ from lane to lane.

use std::iter::zip;

use super::columns::{Bounds, Cell, Column, Columns, Lanes, Operation, TABLE};
use super::group::Group;
use super::values::{column_of, is_card, varying_card, varying_number};
use crate::cards::{Card, Pile, PileId};
use crate::check::{Arithmetic, Comparison, Feature};
use crate::engines::explicit::layout::Layout;
use crate::engines::explicit::model::Model;
use crate::ir::{Address, Among, Instruction, Operand, PileOperand, Position, Register, Value};
use crate::machine::{Machine, PlainSight, Sight};

/// In a table of features, for a card that lacks it or whose number is too large.
const LACKING: Cell = Cell::MIN;

/// How a group gets past an instruction.
pub enum Way {
    /// The interpreter carries it out once, for all the lanes.
    Together,
    /// This register gets this value.
    Set(Register, Value),
    /// The lanes where the mask is `when` jump, and the others go on.
    Jump { mask: Column, when: bool, target: Address },
    /// The lanes where the mask is true count one more and go round, and the others go on.
    Count { mask: Column, counter: Register },
    /// The group is first split by the value of this register.
    ByValue(Register),
    /// Each lane is left to the interpreter.
    Apart,
}

/// A feature of each card, by its code.
pub struct Table {
    cells: Box<[Cell; TABLE]>,
    bounds: Bounds,
    has_gaps: bool,
    /// Whether each cell is one more than the last, as with the ranks of numbered cards.
    counts_up: bool,
}

impl Table {
    fn of(feature: Feature, Model { program, layout, .. }: &Model) -> Table {
        let cell = |&card| Cell::try_from(PlainSight(None).feature(program, card, feature)??).ok();
        let cells: Vec<Cell> = layout.cards.iter().map(|card| cell(card).unwrap_or(LACKING)).collect();
        let present = cells.iter().filter(|&&cell| cell != LACKING).map(|&cell| i64::from(cell));
        let bounds = present.fold((Cell::MAX.into(), Cell::MIN.into()), |(least, most): Bounds, cell| {
            (least.min(cell), most.max(cell))
        });
        let counts_up = cells.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        let padded = Box::new(std::array::from_fn(|code| cells.get(code).map_or(LACKING, |&cell| cell)));
        Table { has_gaps: cells.contains(&LACKING), cells: padded, bounds, counts_up }
    }
}

pub struct Kernels<'a> {
    pub group: &'a Group,
    pub columns: &'a mut Columns,
    pub tables: &'a mut Vec<(Feature, Table)>,
    pub model: &'a Model,
}

/// An error is a way that was settled early.
type Settled<Found = Way> = Result<Found, Way>;

impl<'a> Kernels<'a> {
    #[inline]
    pub fn way(&mut self) -> Way {
        self.choose_way().unwrap_or_else(|way| way)
    }

    #[inline]
    fn choose_way(&mut self) -> Settled {
        let (machine, layout) = (&self.group.machine, &self.model.layout);
        Ok(match &self.model.program.code[machine.address] {
            // These only pass values on, or ask whether they are missing.
            Instruction::Copy { .. }
            | Instruction::RequireSet { .. }
            | Instruction::Mark { .. }
            | Instruction::Offer(_)
            | Instruction::Clear(_)
            | Instruction::PutOnTop { .. }
            | Instruction::TakeTop { .. }
            | Instruction::Jump(_)
            | Instruction::Loop { .. }
            | Instruction::Fail(_)
            | Instruction::CountMove
            | Instruction::Meet
            | Instruction::Moment
            | Instruction::End
            | Instruction::Answer(_)
            | Instruction::Choose { among: Among::Listed(_) | Among::Offered, .. } => Way::Together,
            Instruction::Nth { index, .. } => self.together([Operand::Register(*index)])?,
            Instruction::TextLetters { text: operand, .. } | Instruction::RowPile { number: operand, .. } => {
                self.together([*operand])?
            }
            Instruction::Size { pile, .. }
            | Instruction::Snapshot { from: pile, .. }
            | Instruction::Choose { among: Among::Cards(pile), .. } => self.together([pile.operand])?,
            Instruction::Choose { among: Among::Range(low, high), .. } => self.together([*low, *high])?,
            Instruction::Choose { among: Among::Weighted, .. } => {
                if machine.offered.chunks(2).any(|pair| column_of(pair[1]).is_some()) {
                    Way::Apart
                } else {
                    Way::Together
                }
            }
            Instruction::Move { action, .. } => {
                let mut way = Ok(Way::Together);
                let note = |way: &mut Settled, operand: &Operand| {
                    drop(self.together([*operand]).map_err(|split| *way = Err(split)))
                };
                action.map(&mut way, note, |way, pile| note(way, &pile.operand));
                way?
            }
            Instruction::Arithmetic { to, operation, left, right } => {
                self.arithmetic(*to, *operation, self.operands([*left, *right])?)
            }
            Instruction::Countdown { counter, rounds } => match self.operands([*rounds])? {
                [value] if self.columns.bounds_of(value).0 >= 0 => {
                    self.arithmetic(*counter, Arithmetic::Subtract, [Value::Number(1), value])
                }
                _ => self.together([*rounds])?,
            },
            Instruction::Count { counter, last, .. } => {
                let [count, last] = self.operands([Operand::Register(*counter), *last])?;
                Way::Count { mask: self.compare(Operation::Less, count, last), counter: *counter }
            }
            &Instruction::Branch { comparison, left, right, when, target } => {
                let [left, right] = self.operands([left, right])?;
                // The interpreter asks of cards only whether they are missing.
                if is_card(left) || is_card(right) {
                    return Ok(if is_card(left) == is_card(right) { Way::Together } else { Way::Apart });
                }
                let (mask, holds) = match comparison {
                    Comparison::Equal | Comparison::Unequal => {
                        (self.compare(Operation::Equal, left, right), comparison == Comparison::Equal)
                    }
                    Comparison::Less | Comparison::AtLeast => {
                        (self.compare(Operation::Less, left, right), comparison == Comparison::Less)
                    }
                    Comparison::Greater | Comparison::AtMost => {
                        (self.compare(Operation::Less, right, left), comparison == Comparison::Greater)
                    }
                };
                Way::Jump { mask, when: when == holds, target }
            }
            Instruction::CardAt { pile, position: Position::Top | Position::Bottom, .. } => {
                self.together([pile.operand])?
            }
            Instruction::CardAt { to, pile, position: Position::At(position) } => {
                self.card_at(*to, self.pile(pile)?, *position)?
            }
            Instruction::Feature { to, feature, card } => self.feature(*to, *feature, *card)?,
            Instruction::SameCard { to, left, right } => {
                let [left, right] = self.operands([*left, *right])?;
                let mask = self.columns.same_face([card(left)?, card(right)?], layout);
                Way::Set(*to, self.columns.truth(mask))
            }
            Instruction::SamePile { to, left, right } => {
                let (left, right) = (self.pile(left)?, self.pile(right)?);
                if left.size() != right.size() {
                    return Ok(Way::Together);
                }
                let mut mask = self.columns.constant(-1);
                for (left, right) in zip(left.cards(), right.cards()) {
                    let same = self.columns.same_face([left, right], layout);
                    mask = self.columns.test(Operation::And, mask, same);
                }
                Way::Set(*to, self.columns.truth(mask))
            }
            Instruction::Find { to, pile, card: wanted } => {
                let (pile, wanted) = (self.pile(pile)?, machine.value(*wanted).card().ok_or(Way::Together)?);
                let mut found = self.columns.constant(0);
                for (index, card) in pile.cards().enumerate().rev() {
                    let (same, position) =
                        (self.columns.same_face([card, wanted], layout), self.columns.constant(index as Cell + 1));
                    found = self.columns.select(same, position, found);
                }
                Way::Set(*to, varying_number(found))
            }
            Instruction::RequireFound { position, pile, .. } => {
                self.together([*pile])?;
                let [found] = self.operands([Operand::Register(*position)])?;
                let is_absent = self.compare(Operation::Equal, found, Value::Number(0));
                if self.is_ever(is_absent) { Way::ByValue(*position) } else { Way::Set(*position, found) }
            }
            // Whatever else there is, the interpreter knows.
            _ => Way::Apart,
        })
    }

    /// For operands that the interpreter must know.
    #[inline]
    fn together<const COUNT: usize>(&self, operands: [Operand; COUNT]) -> Settled {
        for operand in operands {
            if let Operand::Register(register) = operand
                && column_of(self.group.machine.registers[register]).is_some()
            {
                return Err(Way::ByValue(register));
            }
        }
        Ok(Way::Together)
    }

    /// Their values, unless none varies or one is missing: then all lanes fare alike.
    #[inline]
    fn operands<const COUNT: usize>(&self, operands: [Operand; COUNT]) -> Settled<[Value; COUNT]> {
        let values = operands.map(|operand| self.group.machine.value(operand));
        let varies = values.iter().any(|&value| column_of(value).is_some());
        if varies && !values.contains(&Value::Missing) { Ok(values) } else { Err(Way::Together) }
    }

    fn pile(&self, pile: &PileOperand) -> Settled<&'a Pile> {
        self.together([pile.operand])?;
        let machine: &'a Machine = &self.group.machine;
        let number = machine.value(pile.operand).number().ok_or(Way::Together)?;
        Ok(machine.cards(&self.model.program, PileId(number as usize)))
    }

    fn is_ever(&mut self, mask: Column) -> bool {
        self.columns.split(self.group.lanes, mask)[0].is_some()
    }

    fn compare(&mut self, operation: Operation, left: Value, right: Value) -> Column {
        if let (Some(left), Some(right)) = (self.columns.numbers(left), self.columns.numbers(right)) {
            return self.columns.test(operation, left, right);
        }
        // One side is beyond every cell.
        let is_less = self.columns.bounds_of(left).0 < self.columns.bounds_of(right).0;
        self.columns.constant(-Cell::from(operation == Operation::Less && is_less))
    }

    fn arithmetic(&mut self, to: Register, operation: Arithmetic, operands: [Value; 2]) -> Way {
        self.columns.arithmetic(operation, operands, self.group.lanes).map_or(Way::Apart, |value| Way::Set(to, value))
    }

    fn card_at(&mut self, to: Register, pile: &Pile, position: Operand) -> Settled {
        let [positions] = self.operands([position])?;
        let (least, most) = self.columns.bounds_of(positions);
        let (least, most) = (least.max(1), most.min(pile.size() as i64));
        for (left, right) in [(positions, Value::Number(least)), (Value::Number(most), positions)] {
            let is_outside = self.compare(Operation::Less, left, right);
            if self.is_ever(is_outside) {
                return self.together([position]);
            }
        }
        let (layout, positions) = (&self.model.layout, column_of(positions).expect("the position varies"));
        let within = pile.cards().take(most as usize).skip(least as usize - 1);
        let cards: Vec<Column> = within.map(|card| self.columns.codes(card, layout)).collect();
        let codes = self.columns.make((0, layout.cards.len() as i64 - 1), |cells, columns| {
            let cards: Vec<&[Cell]> = cards.iter().map(|&card| columns.cells(card)).collect();
            for (lane, (cell, &position)) in zip(cells, columns.cells(positions)).enumerate() {
                *cell = cards[((i64::from(position) - least) as usize).min(cards.len() - 1)][lane];
            }
        });
        Ok(Way::Set(to, Value::Card(varying_card(codes))))
    }

    fn feature(&mut self, to: Register, feature: Feature, operand: Operand) -> Settled {
        let codes = self.columns.codes(card(self.operands([operand])?[0])?, &self.model.layout);
        let number = self.tables.iter().position(|(known, _)| *known == feature).unwrap_or_else(|| {
            self.tables.push((feature, Table::of(feature, self.model)));
            self.tables.len() - 1
        });
        let Table { ref cells, bounds, has_gaps, counts_up } = self.tables[number].1;
        let found = if counts_up && !has_gaps {
            self.columns.apply_constant(Operation::Add, codes, cells[0], bounds)
        } else {
            self.columns.look_up(number, cells, codes, bounds)
        };
        let lacks = has_gaps.then(|| self.columns.apply_constant(Operation::Equal, found, LACKING, (-1, 0)));
        if lacks.is_some_and(|lacks| self.is_ever(lacks)) {
            self.together([operand])
        } else {
            Ok(Way::Set(to, varying_number(found)))
        }
    }
}

fn card(value: Value) -> Settled<Card> {
    value.card().filter(|_| is_card(value)).ok_or(Way::Apart)
}

/// Sorts the cards of a pile's top in every lane, by a network of comparisons.
pub fn sort(pile: &mut Pile, size: usize, columns: &mut Columns, layout: &Layout) {
    let bounds = (0, layout.cards.len() as i64 - 1);
    let mut codes: Vec<Column> = pile.cards().take(size).map(|card| columns.codes(card, layout)).collect();
    for upper in (1..size).flat_map(|inserted| (0..inserted).rev()) {
        let (one, other) = (codes[upper], codes[upper + 1]);
        codes[upper] = columns.apply(Operation::Min, one, other, bounds);
        codes[upper + 1] = columns.apply(Operation::Max, one, other, bounds);
    }
    zip(pile.cards_mut(), codes).for_each(|(card, codes)| *card = varying_card(codes));
}

/// Splits lanes by which neighbours among sorted cards are equal, and gives each part numbers that compare as its cards do.
pub fn patterns(cards: &[Card], lanes: Lanes, columns: &mut Columns, layout: &Layout) -> Vec<(Lanes, Vec<u32>)> {
    let mut parts = vec![(lanes, vec![0; cards.len().min(1)])];
    for pair in cards.windows(2) {
        let [upper, lower] = [pair[0], pair[1]].map(|card| columns.codes(card, layout));
        let is_equal = columns.test(Operation::Equal, upper, lower);
        for (lanes, ranks) in std::mem::take(&mut parts) {
            let longer = |rise: u32| ranks.iter().copied().chain(ranks.last().map(|last| last + rise)).collect();
            parts.extend(
                zip(columns.split(lanes, is_equal), 0..).filter_map(|(lanes, rise)| Some((lanes?, longer(rise)))),
            );
        }
    }
    parts
}
