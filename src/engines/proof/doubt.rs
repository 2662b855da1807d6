//! What stands in the way of a proof.

use std::fmt;

use crate::budget::Limit;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Doubt {
    pub reason: Reason,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Reason {
    /// Something that must be a constant depends on a ranged parameter.
    Shape,
    Formula,
    SomePlay,
    Nonlinear,
    Counting,
    Witness,
    Copies,
    Invariant,
    SnapshotInLoop,
    Ending,
    Options,
    Undeclared,
    Limit(Limit),
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Reason::Shape => "this depends on a ranged parameter, in a place where a proof needs a constant",
            Reason::Formula => "only `at_end`, `always` and `eventually` of a condition can be proved",
            Reason::SomePlay => "a claim about some play can be proved only if it holds of every play",
            Reason::Nonlinear => "this multiplies or divides two numbers that both grow without a bound",
            Reason::Counting => "this counts or compares more cards or numbers than a proof can follow",
            Reason::Witness => "this needs an example among any number of cards or numbers, and none was found",
            Reason::Copies => "this looks for a card of which there are more copies than a proof can follow",
            Reason::Invariant => "no invariant that was found for this loop is strong enough",
            Reason::SnapshotInLoop => "this loop can go on for any number of rounds, and takes a snapshot in them",
            Reason::Ending => "nothing was found that shrinks in every round of this loop, to show that it ends",
            Reason::Options => "no option was found that can always be selected here",
            Reason::Undeclared => "this names a card that may not be in any declaration",
            Reason::Limit(Limit::States) => "the proof has too many cases",
            Reason::Limit(limit) => return out.write_str(&limit.wording().0),
        })
    }
}
