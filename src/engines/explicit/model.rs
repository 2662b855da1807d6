//! A program made ready for the explicit search.

use super::layout::{Layout, Progress};
use crate::budget::{Budget, EngineChoice, Halt, Limit, Settings};
use crate::check::Trick;
use crate::ir::{Address, Instruction, OpenLoop, Program, Purpose, Watched};
use crate::logic::Overgrown;
use crate::machine::Machine;
use crate::passes::{Pass, Passes, Reduced};

pub struct Model {
    pub program: Program,
    pub layout: Layout,
    /// Stands at a resting place.
    pub start: Machine,
    /// How many classes of faces the search tells apart.
    pub classes: usize,
    pub applied: Passes,
    /// Whether the methods that pay only in a large search are used from its first state.
    pub is_eager: bool,
    /// Whether the last moment is no state, although every other moment is.
    pub lacks_ends: bool,
}

/// Why a walk or a search stopped short.
#[derive(Debug)]
pub enum Abort {
    Halt(Halt),
    /// The caller has seen enough.
    Enough,
}

impl Model {
    pub fn new(trick: &Trick, purpose: Purpose, watched: Watched, has_monitor: bool, budget: &Budget) -> Model {
        let Settings { engine, without, .. } = budget.settings;
        let without = without.with(Pass::FaceClasses, engine == EngineChoice::Explicit);
        let Reduced { mut program, face_classes, liveness, applied } = Reduced::new(trick, purpose, watched, without);
        let lacks_ends = purpose == Purpose::Branching && !without.has(Pass::Elision);
        if lacks_ends {
            elide_meets(&mut program);
        }
        let elides =
            lacks_ends || purpose == Purpose::Search && !without.has(Pass::Elision) && elide_after_looks(&mut program);
        let mut start = Machine::new(&program);
        if matches!(program.code[1], Instruction::Meet) {
            start.proceed();
        }
        Model {
            layout: Layout::new(&program, &face_classes, liveness, has_monitor),
            program,
            start,
            classes: face_classes.kinds(),
            applied: applied.with(Pass::Elision, elides),
            lacks_ends,
            is_eager: without.has(Pass::Thresholds),
        }
    }

    pub fn first_key(&self) -> Vec<u64> {
        let mut key = Vec::new();
        self.layout.pack(&self.start, Progress::default(), &mut key);
        key
    }
}

/// Where every moment is a state, two more would be stored for nothing: one at the end, which needs only the values of
/// its conditions, and one at the head of a `repeat any` whose rounds begin with a moment.
fn elide_meets(program: &mut Program) {
    let code = &mut program.code;
    // A step through a loop within a loop would go on choosing.
    let is_inner = |head: Address, end: Address| {
        (end..code.len()).any(|at| code[at].successors(at).into_iter().flatten().any(|next| next <= head))
    };
    let is_needless = |open: &&OpenLoop| {
        open.at_will
            && matches!(code[open.code.clone()], [_, _, _, Instruction::Meet, Instruction::Moment, ..])
            && !is_inner(open.code.start, open.code.end)
    };
    let heads: Vec<Address> = program.open_loops.iter().filter(is_needless).map(|open| open.code.start).collect();
    let last = code.windows(2).position(|pair| matches!(pair, [Instruction::Meet, Instruction::End]));
    for address in heads.into_iter().chain(last).filter(|&address| address > 0) {
        debug_assert!(matches!(code[address], Instruction::Meet));
        code[address] = Instruction::Jump(address + 1);
    }
}

/// A round of a `repeat any` that only looks at the cards before its first choice would store there the state that its
/// head has just stored. True if there was one.
fn elide_after_looks(program: &mut Program) -> bool {
    let (code, mut has_elided) = (&mut program.code, false);
    for open in program.open_loops.iter().filter(|open| open.at_will) {
        let only_looks = |instruction: &Instruction| {
            use Instruction::{
                Arithmetic, Branch, CardAt, Fail, Feature, Find, Mark, Moment, RequireFound, RequireSet, RowPile,
                SameCard, SamePile, Size,
            };
            matches!(
                instruction,
                Moment
                    | Mark { .. }
                    | Branch { .. }
                    | Fail(_)
                    | RequireSet { .. }
                    | RequireFound { .. }
                    | Arithmetic { .. }
            ) || matches!(
                instruction,
                Size { .. }
                    | CardAt { .. }
                    | RowPile { .. }
                    | Feature { .. }
                    | SameCard { .. }
                    | SamePile { .. }
                    | Find { .. }
            )
        };
        // The head is a `Meet` and the choice to go on.
        let body = open.code.start + 2;
        let Some(first) = (body..open.code.end).find(|&at| !only_looks(&code[at])) else { continue };
        let comes_back =
            |at: Address| code[at].successors(at).into_iter().flatten().any(|next| (body..=first).contains(&next));
        if matches!(code[first], Instruction::Meet) && !(first..open.code.end).any(comes_back) {
            (code[first], has_elided) = (Instruction::Jump(first + 1), true);
        }
    }
    has_elided
}

impl Abort {
    /// For work that never sees enough.
    pub fn into_halt(self) -> Halt {
        match self {
            Abort::Halt(halt) => halt,
            Abort::Enough => Limit::Broken.into(),
        }
    }
}

impl From<Halt> for Abort {
    fn from(halt: Halt) -> Abort {
        Abort::Halt(halt)
    }
}

impl From<Limit> for Abort {
    fn from(limit: Limit) -> Abort {
        Abort::Halt(limit.into())
    }
}

impl From<Overgrown> for Abort {
    fn from(overgrown: Overgrown) -> Abort {
        Abort::Halt(overgrown.into())
    }
}
