//! Runs the passes that make a program for a search, in their order.

use super::{FaceClasses, Liveness, Pass, Passes, commutativity, operand_order, sharing};
use crate::check::Trick;
use crate::ir::{Hints, Program, Purpose, Watched, lower};

pub struct Reduced {
    pub program: Program,
    pub face_classes: FaceClasses,
    pub liveness: Liveness,
    /// The passes that did something.
    pub applied: Passes,
}

impl Reduced {
    pub fn new(trick: &Trick, purpose: Purpose, watched: Watched, without: Passes) -> Reduced {
        let face_classes = FaceClasses::of(trick, &watched, !without.has(Pass::FaceClasses));
        let (mut program, applied) = lowered(trick, purpose, watched, without);
        face_classes.apply(&mut program);
        let liveness =
            if without.has(Pass::Liveness) { Liveness::everything(&program) } else { Liveness::of(&program) };
        let applied = applied.with(Pass::Liveness, liveness.forgets_something(&program));
        Reduced { program, face_classes, liveness, applied }
    }
}

/// A program on the trick's own cards, and the passes that had a say in it.
pub fn lowered(trick: &Trick, purpose: Purpose, watched: Watched, without: Passes) -> (Program, Passes) {
    let mut hints = Hints::default();
    if !without.has(Pass::Sharing) {
        hints.shared = sharing::shared_definitions(trick, &watched);
    }
    if purpose == Purpose::Deferred && !without.has(Pass::Commutativity) {
        hints.unordered = commutativity::unordered_loops(trick, &watched);
    }
    if purpose == Purpose::Deferred && !without.has(Pass::OperandOrder) {
        hints.right_first = operand_order::invariant_operands(trick, &watched);
    }
    let mut program = lower::trick(trick, purpose, watched, &hints);
    commutativity::keep_plain_tallies(&mut program);
    let applied = Passes::default()
        .with(Pass::Sharing, !hints.shared.is_empty())
        .with(Pass::Commutativity, !hints.unordered.is_empty())
        .with(Pass::OperandOrder, !hints.right_first.is_empty());
    (program, applied)
}
