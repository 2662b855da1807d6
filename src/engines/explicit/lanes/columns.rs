//! Columns of short integers, with a cell for each state of a batch, and the loops that compute them.
//!
//! A column never changes once it is in use, so an operation that was done before is looked up. Every loop runs over all
//! the cells with no branch, which lets the compiler use the processor's vector instructions. Cells that belong to no
//! group that holds the column are computed too, and mean nothing. A *mask* is a column of 0 for false and -1 for true.

use std::iter::zip;

use foldhash::HashMap;

use crate::host::vectorised;

/// Enough that computing a column takes longer than decoding its instruction, while a hundred columns fit in the cache.
pub const MOST_LANES: usize = 4096;
/// The length of a table that cells index. A power of two, so that a look-up needs no check.
pub const TABLE: usize = 2048;
/// Constants from minus this up to this are made once. They are nearly all that tricks use.
const COMMON: Cell = 128;

pub type Cell = i16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(pub usize);

/// The least and the most that a column's cells can be.
pub type Bounds = (i64, i64);

const CELLS: Bounds = (Cell::MIN as i64, Cell::MAX as i64);

/// Some of the states of a batch, at least one.
#[derive(Clone, Copy)]
pub struct Lanes {
    pub mask: Column,
    pub count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    /// The high half of the product of two unsigned cells.
    MultiplyHigh,
    Min,
    Max,
    And,
    Xor,
    /// These two give masks.
    Less,
    Equal,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Recipe {
    Apply(Operation, Column, Column),
    /// In the table with this number.
    LookUp(usize, Column),
}

/// Room for a column, from `start` on: the first cell that begins a cache line.
#[derive(Default)]
struct Buffer {
    cells: Vec<Cell>,
    start: usize,
}

#[derive(Default)]
pub struct Columns {
    pub width: usize,
    buffers: Vec<Buffer>,
    bounds: Vec<Bounds>,
    constants: Vec<Option<Column>>,
    /// Oldest first.
    used: Vec<Column>,
    free: Vec<Column>,
    is_used: Vec<bool>,
    known: HashMap<Recipe, Column>,
}

impl Columns {
    /// Starts a batch, and gives all its lanes.
    pub fn reset(&mut self, width: usize) -> Lanes {
        self.collect(0, []);
        self.width = width;
        Lanes { mask: self.constant(-1), count: width }
    }

    /// Columns that are made from now on will be younger than this.
    pub fn age(&self) -> usize {
        self.used.len()
    }

    /// Frees the columns that are younger than `age`, except the roots.
    pub fn collect(&mut self, age: usize, roots: impl IntoIterator<Item = Column>) {
        let is_used = &mut self.is_used;
        self.used[age..].iter().for_each(|column| is_used[column.0] = false);
        let keeps_look_ups = roots.into_iter().map(|column| is_used[column.0] = true).count() > 0;
        // A look-up is dear, so it is kept for as long as it could be asked for again.
        for (recipe, column) in &self.known {
            is_used[column.0] |= matches!(recipe, Recipe::LookUp(_, index) if is_used[index.0]) && keeps_look_ups;
        }
        self.free.extend(self.used.extract_if(age.., |column| !is_used[column.0]));
        self.known.retain(|recipe, column| match *recipe {
            Recipe::Apply(_, left, right) => [left, right, *column].iter().all(|column| is_used[column.0]),
            Recipe::LookUp(_, index) => is_used[index.0] && is_used[column.0],
        });
    }

    #[inline]
    pub fn cells(&self, column: Column) -> &[Cell] {
        let Buffer { cells, start } = &self.buffers[column.0];
        &cells[*start..][..self.width]
    }

    pub fn bounds(&self, column: Column) -> Bounds {
        self.bounds[column.0]
    }

    /// A column that is not in use, and its buffer, which must be put back.
    fn take(&mut self, bounds: Bounds) -> (Column, Buffer) {
        let column = self.free.pop().unwrap_or_else(|| {
            let cells = vec![0; MOST_LANES + 32];
            self.buffers.push(Buffer { start: cells.as_ptr().align_offset(64).min(32), cells });
            self.bounds.push(bounds);
            self.is_used.push(true);
            Column(self.buffers.len() - 1)
        });
        (self.bounds[column.0], self.is_used[column.0]) = (bounds, true);
        self.used.push(column);
        (column, std::mem::take(&mut self.buffers[column.0]))
    }

    #[inline(always)]
    pub fn make(&mut self, bounds: Bounds, fill: impl FnOnce(&mut [Cell], &Columns)) -> Column {
        let (column, mut buffer) = self.take(bounds);
        vectorised(
            #[inline(always)]
            || fill(&mut buffer.cells[buffer.start..][..self.width], self),
        );
        self.buffers[column.0] = buffer;
        column
    }

    /// As `make`, with the bounds that the cells turn out to have.
    pub fn measured(&mut self, fill: impl FnOnce(&mut [Cell], &Columns)) -> Column {
        let column = self.make(CELLS, fill);
        let widen = |(least, most): (Cell, Cell), &cell: &Cell| (least.min(cell), most.max(cell));
        let (least, most) = vectorised(|| self.cells(column).iter().fold((Cell::MAX, Cell::MIN), widen));
        self.bounds[column.0] = (least.into(), most.into());
        column
    }

    #[inline(always)]
    fn follow(&mut self, recipe: Recipe, bounds: Bounds, fill: impl FnOnce(&mut [Cell], &Columns)) -> Column {
        if let Some(&known) = self.known.get(&recipe) {
            return known;
        }
        let column = self.make(bounds, fill);
        self.known.insert(recipe, column);
        column
    }

    pub fn constant(&mut self, value: Cell) -> Column {
        let place = (-COMMON..COMMON).contains(&value).then(|| (value + COMMON) as usize);
        self.constants.resize(2 * COMMON as usize, None);
        place.and_then(|place| self.constants[place]).unwrap_or_else(|| {
            let (column, mut buffer) = self.take((value.into(), value.into()));
            buffer.cells.fill(value);
            self.buffers[column.0] = buffer;
            if let Some(place) = place {
                self.constants[place] = self.used.pop();
            }
            column
        })
    }

    /// Wraps round where a result does not fit. The caller vouches for the bounds.
    pub fn apply(&mut self, operation: Operation, left: Column, right: Column, bounds: Bounds) -> Column {
        #[inline(always)]
        fn each(cells: &mut [Cell], (left, right): (&[Cell], &[Cell]), apply: impl Fn(Cell, Cell) -> Cell) {
            zip(cells, zip(left, right)).for_each(|(cell, (&left, &right))| *cell = apply(left, right));
        }
        let high = |left: Cell, right: Cell| ((u32::from(left as u16) * u32::from(right as u16)) >> 16) as Cell;
        self.follow(
            Recipe::Apply(operation, left, right),
            bounds,
            #[inline(always)]
            |cells, columns| {
                let sides = (columns.cells(left), columns.cells(right));
                match operation {
                    Operation::Add => each(cells, sides, Cell::wrapping_add),
                    Operation::Subtract => each(cells, sides, Cell::wrapping_sub),
                    Operation::Multiply => each(cells, sides, Cell::wrapping_mul),
                    Operation::MultiplyHigh => each(cells, sides, high),
                    Operation::Min => each(cells, sides, Cell::min),
                    Operation::Max => each(cells, sides, Cell::max),
                    Operation::And => each(cells, sides, |left, right| left & right),
                    Operation::Xor => each(cells, sides, |left, right| left ^ right),
                    Operation::Less => each(cells, sides, |left, right| -Cell::from(left < right)),
                    Operation::Equal => each(cells, sides, |left, right| -Cell::from(left == right)),
                }
            },
        )
    }

    pub fn apply_constant(&mut self, operation: Operation, left: Column, right: Cell, bounds: Bounds) -> Column {
        let right = self.constant(right);
        self.apply(operation, left, right, bounds)
    }

    pub fn test(&mut self, operation: Operation, left: Column, right: Column) -> Column {
        self.apply(operation, left, right, (-1, 0))
    }

    pub fn look_up(&mut self, number: usize, table: &[Cell; TABLE], index: Column, bounds: Bounds) -> Column {
        self.follow(Recipe::LookUp(number, index), bounds, |cells, columns| {
            zip(cells, columns.cells(index)).for_each(|(cell, &index)| *cell = table[index as usize % TABLE]);
        })
    }

    /// A column that is `then` where the mask is true.
    pub fn select(&mut self, mask: Column, then: Column, otherwise: Column) -> Column {
        let (one, other) = (self.bounds(then), self.bounds(otherwise));
        self.make((one.0.min(other.0), one.1.max(other.1)), |cells, columns| {
            let sides = zip(columns.cells(then), columns.cells(otherwise));
            for ((cell, &mask), (&then, &otherwise)) in zip(zip(cells, columns.cells(mask)), sides) {
                *cell = otherwise ^ ((then ^ otherwise) & mask);
            }
        })
    }

    /// As `select`, in the very column of `otherwise`, which nothing else may hold or have been made from.
    pub fn overwrite(&mut self, mask: Column, then: Column, otherwise: Column) -> Column {
        let (one, other, mut buffer) =
            (self.bounds(then), self.bounds(otherwise), std::mem::take(&mut self.buffers[otherwise.0]));
        let cells = zip(&mut buffer.cells[buffer.start..], zip(self.cells(mask), self.cells(then)));
        vectorised(
            #[inline(always)]
            || cells.for_each(|(cell, (&mask, &then))| *cell ^= (then ^ *cell) & mask),
        );
        (self.buffers[otherwise.0], self.bounds[otherwise.0]) = (buffer, (one.0.min(other.0), one.1.max(other.1)));
        otherwise
    }

    /// The lanes where a mask is true, and those where it is false.
    pub fn split(&mut self, lanes: Lanes, test: Column) -> [Option<Lanes>; 2] {
        let ((passed, mut first), (failed, mut second)) = (self.take((-1, 0)), self.take((-1, 0)));
        let sides = zip(&mut first.cells[first.start..], &mut second.cells[second.start..]);
        let cells = zip(sides, zip(self.cells(lanes.mask), self.cells(test)));
        let part = |count: Cell, ((first, second), (own, test)): ((&mut Cell, &mut Cell), (&Cell, &Cell))| {
            (*first, *second) = (own & test, own & !test);
            count.wrapping_sub(own & test)
        };
        let count = vectorised(
            #[inline(always)]
            || cells.fold(0, part),
        ) as usize;
        (self.buffers[passed.0], self.buffers[failed.0]) = (first, second);
        if count == 0 || count == lanes.count {
            self.free.extend(self.used.drain(self.used.len() - 2..));
            return [count > 0, count == 0].map(|has_all| has_all.then_some(lanes));
        }
        [Some(Lanes { mask: passed, count }), Some(Lanes { mask: failed, count: lanes.count - count })]
    }

    /// With `is_own`, the mask of `one` is overwritten.
    pub fn join(&mut self, one: Lanes, other: Lanes, is_own: bool) -> Lanes {
        debug_assert!(zip(self.cells(one.mask), self.cells(other.mask)).all(|(one, other)| one & other == 0));
        let count = one.count + other.count;
        let mask = match self.constant(-1) {
            all if count == self.width => all,
            all if is_own => self.overwrite(other.mask, all, one.mask),
            all => self.select(other.mask, all, one.mask),
        };
        Lanes { mask, count }
    }

    /// Each value that a column has in some lanes, from the least up, with the lanes that have it.
    pub fn by_value(&mut self, lanes: Lanes, column: Column) -> Vec<(Cell, Lanes)> {
        let (mut parts, mut left, mut value) = (Vec::new(), lanes.count, self.bounds(column).0 as Cell);
        while left > 0 {
            let mut found = (0, Cell::MAX);
            let mask = self.make(
                (-1, 0),
                #[inline(always)]
                |masks, columns| {
                    let cells = zip(masks, zip(columns.cells(lanes.mask), columns.cells(column)));
                    found = cells.fold(found, |(count, next): (Cell, Cell), (mask, (&own, &cell))| {
                        let is_later = own & -Cell::from(cell > value);
                        *mask = own & -Cell::from(cell == value);
                        (count.wrapping_sub(*mask), next.min(cell & is_later | Cell::MAX & !is_later))
                    });
                },
            );
            assert!(found.0 > 0 || value < found.1, "a column keeps within its bounds");
            parts.extend((found.0 > 0).then_some((value, Lanes { mask, count: found.0 as usize })));
            (left, value) = (left - found.0 as usize, found.1);
        }
        parts
    }

    /// Lists the numbers of some lanes.
    pub fn list(&self, lanes: Lanes, numbers: &mut Vec<u32>) {
        numbers.clear();
        if lanes.count == self.width {
            return numbers.extend(0..self.width as u32);
        }
        let (whole, rest) = self.cells(lanes.mask).as_chunks::<16>();
        let last = std::array::from_fn(|lane| rest.get(lane).map_or(0, |&mask| mask));
        for (masks, first) in whole.iter().chain([&last]).zip((0..).step_by(16)) {
            let mut bits = (0..16).fold(0, |bits, lane| bits | masks[lane] as u16 & 1 << lane);
            while bits != 0 {
                numbers.push(first + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
        debug_assert_eq!(numbers.len(), lanes.count);
    }

    /// A column of just the listed cells, for when the width has become their number.
    pub fn gather(&mut self, column: Column, lanes: &[u32]) -> Column {
        self.make(self.bounds(column), |cells, columns| {
            let Buffer { cells: wide, start } = &columns.buffers[column.0];
            zip(cells, lanes).for_each(|(cell, &lane)| *cell = wide[start + lane as usize]);
        })
    }
}

/// Whether every number within the bounds fits in a cell.
pub fn fits((least, most): Bounds) -> bool {
    CELLS.0 <= least && most <= CELLS.1
}

#[cfg(test)]
mod tests {
    use super::{Columns, Operation};

    #[test]
    fn lanes_split_by_value_and_join_again() {
        let (mut columns, mut numbers) = (Columns::default(), Vec::new());
        let all = columns.reset(5);
        let values = columns.measured(|cells, _| cells.copy_from_slice(&[4, -2, 9, -2, 4]));
        let [(-2, first), (4, second), (9, _)] = columns.by_value(all, values)[..] else { panic!("three values") };
        let both = columns.join(first, second, false);
        columns.list(both, &mut numbers);
        assert_eq!((columns.bounds(values), numbers), ((-2, 9), vec![0, 1, 3, 4]));
    }

    #[test]
    fn a_result_is_forgotten_when_what_it_came_from_is_freed() {
        let mut columns = Columns::default();
        columns.reset(1);
        let (age, old) = (columns.age(), columns.measured(|cells, _| cells[0] = 3));
        let sum = columns.apply(Operation::Add, old, old, (6, 6));
        columns.collect(age, [sum]);
        let new = columns.measured(|cells, _| cells[0] = 4);
        let again = columns.apply(Operation::Add, new, new, (8, 8));
        assert_eq!((new, columns.cells(sum), columns.cells(again)), (old, &[6][..], &[8][..]));
    }
}
