//! Values that differ from lane to lane.
//!
//! Such a value is a stand-in whose place names a column, of numbers or of cards' codes. So the interpreter itself can
//! copy it, and every move can move it, at no cost for each lane. It is never missing.

use super::columns::{Bounds, Cell, Column, Columns, Lanes, Operation, fits};
use crate::cards::{Card, Place};
use crate::check::Arithmetic;
use crate::engines::explicit::layout::Layout;
use crate::ir::Value;

pub fn varying_number(column: Column) -> Value {
    Value::Card(Card::stand_in(Place(2 * column.0 + 1)))
}

pub fn varying_card(column: Column) -> Card {
    Card::stand_in(Place(2 * column.0))
}

/// None if the value is the same in every lane.
#[inline]
pub fn column_of(value: Value) -> Option<Column> {
    Some(Column(value.card()?.place()?.0 / 2))
}

/// The same kind of value, and a card that lies the same way, in another column.
pub fn moved_to(value: Value, column: Column) -> Value {
    match value {
        Value::Card(card) if is_card(value) => Value::Card(card.applied_to(varying_card(column))),
        _ => varying_number(column),
    }
}

#[inline]
pub fn is_card(value: Value) -> bool {
    value.card().is_some_and(|card| card.place().is_none_or(|place| place.0 % 2 == 0))
}

/// What a value is where its column has this cell.
#[inline]
pub fn with_cell(value: Value, cell: Cell, layout: &Layout) -> Value {
    match value {
        Value::Card(card) if is_card(value) => Value::Card(card.applied_to(layout.cards[cell as usize])),
        _ => Value::Number(cell.into()),
    }
}

impl Columns {
    #[inline]
    pub fn in_lane(&self, value: Value, lane: usize, layout: &Layout) -> Value {
        column_of(value).map_or(value, |column| with_cell(value, self.cells(column)[lane], layout))
    }

    /// The codes of a card, as it now lies.
    pub fn codes(&mut self, card: Card, layout: &Layout) -> Column {
        let Some(column) = column_of(Value::Card(card)) else { return self.constant(layout.code(card) as Cell) };
        let (bounds, mut codes) = ((0, layout.cards.len() as i64 - 1), column);
        if layout.has_facing && card.has_facing() {
            codes = self.apply_constant(Operation::And, codes, !1, bounds);
        }
        if layout.has_facing && card.is_up() { self.apply_constant(Operation::Xor, codes, 1, bounds) } else { codes }
    }

    /// A mask of where two cards have the same face.
    pub fn same_face(&mut self, cards: [Card; 2], layout: &Layout) -> Column {
        let [left, right] = cards.map(|card| self.codes(card.facing(false), layout));
        self.test(Operation::Equal, left, right)
    }

    /// 1 where a mask is true, and 0 elsewhere.
    pub fn truth(&mut self, mask: Column) -> Value {
        varying_number(self.apply_constant(Operation::And, mask, 1, (0, 1)))
    }

    /// None if the value is missing, or too large for a cell.
    pub fn numbers(&mut self, value: Value) -> Option<Column> {
        column_of(value).or_else(|| Some(self.constant(value.number()?.try_into().ok()?)))
    }

    /// The value must be a number.
    pub fn bounds_of(&self, value: Value) -> Bounds {
        let fixed = || value.number().map(|number| (number, number)).expect("the value is a number");
        column_of(value).map_or_else(fixed, |column| self.bounds(column))
    }

    /// None if in some lane there is no result, or it does not fit in a cell. Both values must be numbers.
    pub fn arithmetic(&mut self, operation: Arithmetic, [left, right]: [Value; 2], lanes: Lanes) -> Option<Value> {
        let quick = self.within_bounds(operation, left, right);
        quick.or_else(|| self.lane_by_lane(operation, left, right, lanes)).map(varying_number)
    }

    /// For operations whose bounds show that nothing can go wrong.
    fn within_bounds(&mut self, arithmetic: Arithmetic, left: Value, right: Value) -> Option<Column> {
        let (left, right) = (self.numbers(left)?, self.numbers(right)?);
        let ((a, b), (c, d)) = (self.bounds(left), self.bounds(right));
        let operation = match arithmetic {
            Arithmetic::Add => Operation::Add,
            Arithmetic::Subtract => Operation::Subtract,
            Arithmetic::Multiply => Operation::Multiply,
            Arithmetic::Min => Operation::Min,
            Arithmetic::Max => Operation::Max,
            Arithmetic::Divide if c == d => return self.quotient(left, c),
            Arithmetic::Remainder if c == d => {
                let quotient = self.quotient(left, c)?;
                let whole = self.apply(Operation::Multiply, quotient, right, (a - c, b));
                return Some(self.apply(Operation::Subtract, left, whole, (0, c - 1)));
            }
            _ => return None,
        };
        // Each of these has its extremes at the corners.
        let corners =
            [arithmetic.apply(a, c)?, arithmetic.apply(a, d)?, arithmetic.apply(b, c)?, arithmetic.apply(b, d)?];
        let bounds = (corners.into_iter().min()?, corners.into_iter().max()?);
        fits(bounds).then(|| self.apply(operation, left, right, bounds))
    }

    /// Divides by multiplying with the reciprocal (Granlund and Montgomery, 1994), where 16 bits of it are enough.
    fn quotient(&mut self, column: Column, divisor: i64) -> Option<Column> {
        let (least, most) = self.bounds(column);
        let first = (divisor >= 2).then(|| least.div_euclid(divisor))?;
        let (base, reciprocal) = (first * divisor, ((1 << 16) + divisor - 1) / divisor);
        if !fits((base, most - base))
            || !fits((0, base))
            || (most - base) * (reciprocal * divisor - (1 << 16)) >= 1 << 16
        {
            return None;
        }
        let (raised, top) = (
            self.apply_constant(Operation::Subtract, column, base as Cell, (least - base, most - base)),
            (most - base) / divisor,
        );
        let part = self.apply_constant(Operation::MultiplyHigh, raised, reciprocal as Cell, (0, top));
        Some(self.apply_constant(Operation::Add, part, first as Cell, (first, first + top)))
    }

    fn lane_by_lane(&mut self, operation: Arithmetic, left: Value, right: Value, lanes: Lanes) -> Option<Column> {
        let mut is_whole = true;
        let column = self.measured(|cells, columns| {
            let number = |value: Value, lane: usize| {
                value.number().or_else(|| Some(columns.cells(column_of(value)?)[lane].into()))
            };
            let result = |lane| Cell::try_from(operation.apply(number(left, lane)?, number(right, lane)?)?).ok();
            let mut latest = 0;
            for (lane, (cell, &mask)) in cells.iter_mut().zip(columns.cells(lanes.mask)).enumerate() {
                match (mask != 0).then(|| result(lane)) {
                    Some(Some(result)) => latest = result,
                    Some(None) => is_whole = false,
                    None => {}
                }
                *cell = latest;
            }
        });
        is_whole.then_some(column)
    }
}

#[cfg(test)]
mod tests {
    use super::{Cell, Columns, column_of, varying_number};
    use crate::check::Arithmetic::{Add, Divide, Max, Min, Multiply, Remainder, Subtract};
    use crate::ir::Value;

    #[test]
    fn arithmetic_is_the_interpreters_or_is_refused() {
        let mut columns = Columns::default();
        for first in [Cell::MIN, -9000, -150, 0, 7, 5000, Cell::MAX - 299] {
            for operation in [Add, Subtract, Multiply, Divide, Remainder, Min, Max] {
                for other in [-40_000, -13, -1, 0, 1, 2, 3, 7, 13, 52, 255, 1000, 32_767, 1 << 40] {
                    let lanes = columns.reset(300);
                    let own =
                        columns.measured(|cells, _| (0..).zip(cells).for_each(|(lane, cell)| *cell = first + lane));
                    let exact = |&cell: &Cell| Cell::try_from(operation.apply(cell.into(), other)?).ok();
                    let wanted: Option<Vec<Cell>> = columns.cells(own).iter().map(exact).collect();
                    let found = columns
                        .arithmetic(operation, [varying_number(own), Value::Number(other)], lanes)
                        .and_then(column_of);
                    assert_eq!(
                        found.map(|found| columns.cells(found).to_vec()),
                        wanted,
                        "{first} {operation:?} {other}"
                    );
                    let (least, most) = found.map_or((0, 0), |found| columns.bounds(found));
                    assert!(wanted.iter().flatten().all(|&cell| (least..=most).contains(&cell.into())));
                }
            }
        }
    }
}
