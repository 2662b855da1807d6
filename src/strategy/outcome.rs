//! What a verification finds.

use std::fmt;

use dashu_ratio::RBig;

use crate::analysis::Plays;
use crate::cards::Pick;
use crate::check::Formula;
use crate::machine::{Fault, Replay};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub enum Outcome {
    Verdicts(Verdicts),
    Fault { fault: Fault, replay: Replay, states: u64 },
    GaveUp(GaveUp),
}

#[derive(Clone, Debug)]
pub struct Verdicts {
    pub plays: Plays,
    pub states: u64,
    /// One for each of the trick's claims, in order.
    pub claims: Vec<Verdict>,
    /// Passes that may be vacuous, in the order of the file.
    pub warnings: Vec<Diagnostic>,
    pub reductions: Vec<Reduction>,
}

#[derive(Clone, Debug)]
pub struct Verdict {
    /// None for a bare `P(...)`.
    pub holds: Option<bool>,
    pub expected: bool,
    pub chance: Option<RBig>,
    pub evidence: Option<Evidence>,
    /// How often an `A` formula fails, where that was cheap to find.
    pub failures: Option<Failures>,
}

/// A counterexample or a witness, with the fewest moves.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub replay: Replay,
    /// What stands under the `A` or `E`.
    pub formula: Formula,
    /// Its value on this play: false for a counterexample, true for a witness.
    pub value: bool,
    /// For a formula with inner quantifiers, the moment (from 0) that decided it. `Play` finds it for the others.
    pub decided_at: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Failures {
    pub plays: Plays,
    pub chance: Option<RBig>,
}

/// Prints as a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reduction {
    ForgotDeadState,
    /// The fewest kinds that some search needed.
    MergedFaces {
        faces: usize,
        kinds: usize,
    },
    DeferredShuffles,
    DidNotCountCards,
}

#[derive(Clone, Debug)]
pub struct GaveUp {
    /// A sentence, without the line's number.
    pub message: String,
    /// The statement or formula responsible.
    pub span: Option<Span>,
    /// What to try.
    pub help: Option<String>,
    /// What had been found, by the number of the claim.
    pub so_far: Vec<(usize, Finding)>,
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// Unless the trick has a fault that was not reached.
    Verdict(Box<Verdict>),
    /// Proven bounds on a chance.
    Between(RBig, RBig),
}

impl Evidence {
    pub fn of(picks: Vec<Pick>, formula: &Formula, value: bool) -> Evidence {
        Evidence { replay: picks.into(), formula: formula.clone(), value, decided_at: None }
    }
}

impl GaveUp {
    /// At a limit of a tool's own.
    pub fn new(message: impl Into<String>, help: &str) -> GaveUp {
        GaveUp { message: message.into(), span: None, help: Some(help.to_owned()), so_far: Vec::new() }
    }
}

impl Verdict {
    pub fn is_as_expected(&self) -> bool {
        self.holds.is_none_or(|holds| holds == self.expected)
    }
}

impl Verdicts {
    pub fn are_as_expected(&self) -> bool {
        self.claims.iter().all(Verdict::is_as_expected)
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reduction::ForgotDeadState => out.write_str("forgot variables and piles that nothing reads again"),
            Reduction::MergedFaces { faces, kinds } => {
                write!(out, "merged faces that the trick cannot tell apart: {faces} into {kinds}")
            }
            Reduction::DidNotCountCards => out.write_str("proved what holds however many cards of each face there are"),
            Reduction::DeferredShuffles => out.write_str("deferred shuffles and riffles until a card is looked at"),
        }
    }
}
