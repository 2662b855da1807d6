//! The steps of a whole batch of states at once, by vectorised interpretation (Boncz, Zukowski and Nes, 2005).
//!
//! Each state is a *lane*. One machine runs for a group of lanes, and holds a column wherever they differ, so that an
//! instruction is decoded once for them all, and a move only rearranges the names of columns. Groups split and merge
//! as the threads of a graphics processor do. The options of a choice are taken one after another.
//!
//! Invariant: each lane of a group stands for the machine that the interpreter would have, in all that is live. So a
//! lane can be handed to the interpreter at any instruction, and the steps are the same whichever of the two finds them.

mod columns;
mod group;
mod kernels;
mod keys;
mod values;

pub use columns::MOST_LANES;
use columns::{Columns, Lanes, TABLE};
use group::{Group, Pool, Queue};
use kernels::{Kernels, Table, Way};
use values::{column_of, with_cell};

use super::batch::Batch;
use super::model::{Abort, Model};
use super::walker::{Arrival, Sink, Trail, Walker};
use crate::cards::{Card, Choice};
use crate::check::{Arithmetic, Feature};
use crate::ir::{Address, Instruction, Looping, Value};
use crate::logic::{Cursor, Observed};
use crate::machine::{Machine, PlainSight, Stop};
use crate::passes::Pass;

/// With fewer lanes than this, the interpreter is quicker.
const FEWEST_LANES: usize = 12;
/// How many instructions a group that is too small may run, in the hope of being merged again.
const PATIENCE: usize = 64;
/// How many columns may be made before the unused ones are freed, so that they stay in the processor's cache.
const MOST_GARBAGE: usize = 64;
/// Each card and register may need a column, and each split copies them all.
const MOST_VALUES: usize = TABLE;
/// Narrower columns would save less than it costs to gather them.
const NARROW: usize = 128;

/// What is kept from batch to batch, to spare allocations.
#[derive(Default)]
pub struct Room {
    columns: Columns,
    pool: Pool,
    tables: Vec<(Feature, Table)>,
    limbs: Vec<u16>,
    words: Vec<u64>,
    keys: Vec<u64>,
    lanes: Vec<u32>,
    /// For each lane, the place of its state in the batch.
    sources: Vec<u32>,
}

/// Whether batches of this model's states may run in lanes.
pub fn suits(walker: &Walker) -> bool {
    let Model { program, layout, .. } = walker.model;
    let values = program.registers + program.piles.len() + program.largest_pile();
    !walker.budget.settings.without.has(Pass::Lanes) && values.max(layout.cards.len()) <= MOST_VALUES
}

/// Gives the sink every step of every state of the batch.
pub fn expand(batch: &Batch, walker: &mut Walker, room: &mut Room, sink: &mut Sink) -> Result<(), Abort> {
    let fewest = if walker.model.is_eager { 1 } else { FEWEST_LANES };
    if batch.nodes.len() >= fewest && suits(walker) {
        let mut run = Run { model: walker.model, walker, room, sink, fewest };
        let group = run.unpack(batch);
        run.run(group, None)
    } else {
        (0..batch.nodes.len()).try_for_each(|index| walker.expand(batch.key(index), index as u32, sink))
    }
}

struct Run<'a, 'r, 's> {
    model: &'a Model,
    walker: &'r mut Walker<'a>,
    room: &'r mut Room,
    sink: &'r mut Sink<'s>,
    fewest: usize,
}

/// The lanes in which a condition has each value; none if it had to be left to the interpreter.
type Answers = Option<Vec<(Observed, Lanes)>>;

/// The groups of one option, or of one condition.
struct Frame<'f> {
    queue: Queue,
    answers: Option<&'f mut Answers>,
}

impl Run<'_, '_, '_> {
    /// Runs a group until each of its lanes has arrived, or, in a condition, has its answer.
    fn run(&mut self, group: Box<Group>, answers: Option<&mut Answers>) -> Result<(), Abort> {
        let (age, mut frame) = (self.room.columns.age(), Frame { queue: Queue(vec![group]), answers });
        let mut kept = age;
        while let Some((mut group, goes_round)) = frame.queue.next() {
            group.waste = if group.lanes.count < self.fewest { group.waste + 1 } else { 0 };
            if group.waste > PATIENCE && frame.answers.is_none() {
                self.hand_over(group, &mut frame)?;
            } else if goes_round
                && self.is_sparse(group.lanes)
                && self.model.program.open_loops.iter().any(|open| open.code.start == group.machine.address)
            {
                // Most lanes have left this `while`, and the others may stay in it for long.
                self.compacted(group, |run, group| run.run(group, None))?;
            } else {
                self.execute(group, &mut frame)?;
            }
            if self.room.columns.age() > kept + MOST_GARBAGE {
                let answered =
                    frame.answers.iter().flat_map(|answers| answers.iter().flatten()).map(|(_, lanes)| lanes.mask);
                self.room.columns.collect(age, frame.queue.0.iter().flat_map(|group| group.columns()).chain(answered));
                kept = self.room.columns.age();
                self.walker.budget.check()?;
            }
        }
        if frame.answers.is_none() {
            self.room.columns.collect(age, []);
        }
        Ok(())
    }

    fn is_sparse(&self, lanes: Lanes) -> bool {
        let width = self.room.columns.width;
        2 * lanes.count <= width && (width > NARROW || self.model.is_eager)
    }

    /// Works on a group in columns of its own, so that no time goes on other lanes. It is never merged again.
    fn compacted(
        &mut self,
        mut group: Box<Group>,
        work: impl FnOnce(&mut Self, Box<Group>) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let Room { columns, lanes, sources, .. } = self.room;
        columns.list(group.lanes, lanes);
        let narrow = lanes.iter().map(|&lane| sources[lane as usize]).collect();
        let (age, width, wide) = (columns.age(), columns.width, std::mem::replace(sources, narrow));
        group.compact(lanes, columns);
        let outcome = work(self, group);
        self.room.columns.collect(age, []);
        (self.room.columns.width, self.room.sources) = (width, wide);
        outcome
    }

    /// Takes a group past one instruction.
    fn execute(&mut self, mut group: Box<Group>, frame: &mut Frame) -> Result<(), Abort> {
        let (program, from) = (&self.model.program, group.machine.address);
        let instruction = &program.code[from];
        // Each lane must lap in the very round in which the interpreter would.
        if let Some(rounds) = column_of(group.more_rounds)
            && group.machine.rounds + self.room.columns.bounds(rounds).1 as u64 + 1 >= Machine::LAP
            && let Instruction::Loop { looping: Looping::Statements, .. }
            | Instruction::Count { looping: Looping::Statements, .. } = instruction
        {
            return self.by_value(group.more_rounds, group, frame, |group, rounds| {
                group.machine.rounds += rounds.number().expect("rounds are a number") as u64;
                group.more_rounds = Value::Number(0);
            });
        }
        let Room { columns, tables, .. } = self.room;
        match (Kernels { group: &group, columns, tables, model: self.model }).way() {
            Way::Together => {
                let stop = group.machine.step(program, &mut PlainSight(Some(&mut self.walker.notes.coverage)));
                return self.go_on(group, from, stop, frame);
            }
            Way::Set(register, value) => {
                group.machine.registers[register] = value;
                group.machine.proceed();
                self.wait(group, from, frame);
            }
            Way::Jump { mask, when, target } => {
                let sides = self.room.columns.split(group.lanes, mask);
                for (side, holds) in self.divide(group, sides).into_iter().zip([true, false]) {
                    let Some(mut side) = side else { continue };
                    side.machine.address = if holds == when { target } else { from + 1 };
                    self.wait(side, from, frame);
                }
            }
            Way::Count { mask, counter } => {
                let &Instruction::Count { target, looping, .. } = instruction else {
                    unreachable!("only a count counts")
                };
                let sides = self.room.columns.split(group.lanes, mask);
                let [again, done] = self.divide(group, sides);
                if let Some(mut done) = done {
                    done.machine.proceed();
                    self.wait(done, from, frame);
                }
                let Some(mut again) = again else { return Ok(()) };
                let count = match again.machine.registers[counter] {
                    Value::Number(count) => Some(Value::Number(count + 1)),
                    counts => self.room.columns.arithmetic(Arithmetic::Add, [counts, Value::Number(1)], again.lanes),
                };
                let Some(count) = count else { return self.hand_over(again, frame) };
                (again.machine.registers[counter], again.machine.address) = (count, target);
                let stop = again.machine.go_round(target, looping).err();
                return self.go_on(again, from, stop, frame);
            }
            Way::ByValue(register) => {
                let value = group.machine.registers[register];
                return self.by_value(value, group, frame, |group, value| group.machine.registers[register] = value);
            }
            Way::Apart => return self.hand_over(group, frame),
        }
        Ok(())
    }

    fn wait(&mut self, group: Box<Group>, from: Address, frame: &mut Frame) {
        frame.queue.add(group, from, &mut self.room.columns, &self.model.layout, &mut self.room.pool);
    }

    /// A group for each side of a split that has lanes.
    fn divide(&mut self, mut group: Box<Group>, sides: [Option<Lanes>; 2]) -> [Option<Box<Group>>; 2] {
        match sides {
            [Some(first), Some(second)] => {
                group.lanes = first;
                let other = self.room.pool.fork(&group, second);
                [Some(group), Some(other)]
            }
            [Some(_), None] => [Some(group), None],
            [None, _] => [None, Some(group)],
        }
    }

    /// Executes the instruction once for each value that a varying value takes, which `fix` puts into the group.
    fn by_value(
        &mut self,
        value: Value,
        group: Box<Group>,
        frame: &mut Frame,
        fix: impl Fn(&mut Group, Value),
    ) -> Result<(), Abort> {
        for (cell, lanes) in self.room.columns.by_value(group.lanes, column_of(value).expect("the value varies")) {
            let mut part = self.room.pool.fork(&group, lanes);
            fix(&mut part, with_cell(value, cell, &self.model.layout));
            self.execute(part, frame)?;
        }
        self.room.pool.0.push(group);
        Ok(())
    }

    /// Deals with a group that the interpreter has taken past an instruction, or has stopped.
    fn go_on(&mut self, group: Box<Group>, from: Address, stop: Option<Stop>, frame: &mut Frame) -> Result<(), Abort> {
        match stop {
            None => {
                self.wait(group, from, frame);
                return Ok(());
            }
            Some(Stop::Meet | Stop::Lap) => self.arrive(&group, Arrival::State)?,
            Some(Stop::Mishap(_)) if frame.answers.is_none() => self.arrive(&group, Arrival::Fault)?,
            Some(stop @ (Stop::Moment | Stop::End)) => return self.read_moment(group, stop == Stop::End, frame),
            Some(Stop::Choice(choice)) => return self.choose(group, choice, frame),
            Some(Stop::Answer(value)) => self.note_answer(value, group.lanes, frame),
            Some(_) => return self.hand_over(group, frame),
        }
        self.room.pool.0.push(group);
        Ok(())
    }

    /// Leaves the rest of the step to the interpreter, lane by lane. In a condition, it is left the whole moment.
    fn hand_over(&mut self, group: Box<Group>, frame: &mut Frame) -> Result<(), Abort> {
        if let Some(answers) = &mut frame.answers {
            **answers = None;
            self.room.pool.0.append(&mut frame.queue.0);
        } else {
            self.room.columns.list(group.lanes, &mut self.room.lanes);
            for &lane in &self.room.lanes {
                let source = self.room.sources[lane as usize];
                self.walker.with_machine(|walker, machine| {
                    group.copy_lane(lane as usize, machine, &self.room.columns, &self.model.layout);
                    walker.walk(machine, Trail { source, ..group.trail }, self.sink)
                })?;
            }
        }
        self.room.pool.0.push(group);
        Ok(())
    }

    fn note_answer(&mut self, value: Value, lanes: Lanes, frame: &mut Frame) {
        let Some(Some(answers)) = &mut frame.answers else { return };
        let fixed = |(cell, lanes)| (with_cell(value, cell, &self.model.layout), lanes);
        let varying =
            column_of(value).map(|column| self.room.columns.by_value(lanes, column).into_iter().map(fixed).collect());
        for (value, lanes) in varying.unwrap_or_else(|| vec![(value, lanes)]) {
            match answers.iter_mut().find(|(known, _)| *known == value.number()) {
                Some((_, others)) => *others = self.room.columns.join(*others, lanes, false),
                None => answers.push((value.number(), lanes)),
            }
        }
    }

    fn read_moment(&mut self, group: Box<Group>, last: bool, frame: &mut Frame) -> Result<(), Abort> {
        let from = group.machine.address;
        let mut open = vec![(self.walker.transitions.open(group.trail.progress.monitor_state, last)?, group)];
        while let Some((cursor, mut group)) = open.pop() {
            let (condition, question) = match cursor {
                Cursor::Ask { condition, question } => (condition as usize, question),
                Cursor::Settled(state) => {
                    group.trail.progress.monitor_state = state;
                    if last {
                        self.arrive(&group, Arrival::End)?;
                        self.room.pool.0.push(group);
                    } else {
                        group.machine.proceed();
                        self.wait(group, from, frame);
                    }
                    continue;
                }
            };
            let mut answers = (group.lanes.count >= self.fewest).then(Vec::new);
            if answers.is_some() {
                let mut asking = self.room.pool.fork(&group, group.lanes);
                (asking.machine.address, asking.machine.effort) = (self.model.program.entry(condition), 0);
                self.run(asking, Some(&mut answers))?;
            }
            let Some(answers) = answers else {
                self.hand_over(group, frame)?;
                continue;
            };
            debug_assert_eq!(answers.iter().map(|(_, lanes)| lanes.count).sum::<usize>(), group.lanes.count);
            for (value, lanes) in answers {
                open.push((self.walker.transitions.answer(question, value)?, self.room.pool.fork(&group, lanes)));
            }
            self.room.pool.0.push(group);
        }
        Ok(())
    }

    fn choose(&mut self, mut group: Box<Group>, choice: Choice, frame: &mut Frame) -> Result<(), Abort> {
        let (layout, placed) = (&self.model.layout, group.trail.progress.placed);
        let size = if let Choice::Shuffle(size) = choice { size } else { 0 };
        let mut parts = vec![(group.lanes, vec![0; size])];
        // Which orders differ, and which comes first, depends on the cards. Once they are sorted, only equal ones matter.
        if size > 0
            && let Some(pile) = self.walker.shuffled_pile(&group.machine)
        {
            if placed == 0 {
                kernels::sort(&mut group.machine.piles[pile], size, &mut self.room.columns, layout);
            }
            let open: Vec<Card> = group.machine.piles[pile].cards().take(size).skip(placed).collect();
            parts = kernels::patterns(&open, group.lanes, &mut self.room.columns, layout);
            parts.iter_mut().for_each(|(_, ranks)| drop(ranks.splice(..0, std::iter::repeat_n(0, placed))));
        }
        for (lanes, ranks) in parts {
            let part = self.room.pool.fork(&group, lanes);
            if lanes.count < self.fewest {
                self.hand_over(part, frame)?;
            } else if self.is_sparse(lanes) {
                self.compacted(part, |run, part| run.each_option(part, choice, ranks))?;
            } else {
                self.each_option(part, choice, ranks)?;
            }
        }
        self.room.pool.0.push(group);
        Ok(())
    }

    fn each_option(&mut self, group: Box<Group>, choice: Choice, ranks: Vec<u32>) -> Result<(), Abort> {
        let mut options = self.walker.options(&group.machine, choice, ranks, group.trail)?;
        loop {
            let mut option = self.room.pool.fork(&group, group.lanes);
            option.trail = self.walker.take(&mut options, &mut option.machine, group.trail, group.lanes.count)?;
            if options.stage.is_some() {
                self.arrive(&option, Arrival::State)?;
                self.room.pool.0.push(option);
            } else {
                self.run(option, None)?;
            }
            if !options.advance() {
                self.room.pool.0.push(group);
                return Ok(());
            }
        }
    }
}
