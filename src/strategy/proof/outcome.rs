//! What `prove` finds.

use dashu_int::IBig;

use crate::engines::proof::{Doubt, Values, Working};
use crate::machine::Replay;
use crate::source::Span;

pub struct Proof {
    /// The ranged parameters that are not set.
    pub names: Vec<String>,
    /// Of freedom from faults.
    pub fault: Conclusion,
    /// None for a question that only reports a value.
    pub claims: Vec<Option<Conclusion>>,
    /// Empty unless they were asked for.
    pub scripts: Vec<Script>,
}

pub enum Conclusion {
    Proved {
        /// None if `verify` tried every allowed value.
        working: Option<Working>,
        /// For how many values it rests on `verify`.
        verified: usize,
    },
    /// For these values, which are the least.
    Refuted {
        values: Values,
        evidence: Evidence,
    },
    Unknown {
        doubt: Doubt,
        checked_to: Option<IBig>,
    },
}

pub enum Evidence {
    /// `verify` finds the formula not as expected, with a play if one shows it.
    Formula(Option<Replay>),
    /// `verify` finds a fault here.
    Fault(Span, Replay),
    /// The file has this error.
    Error(Span, String),
    /// The values are too large for `verify`. The obligation of this place fails.
    Unconfirmed(Span),
}

/// An obligation in SMT-LIB.
pub struct Script {
    /// The number of its claim, or none for freedom from faults.
    pub subject: Option<usize>,
    pub span: Span,
    pub shows: String,
    /// What our own solver says, if it can.
    pub can_fail: Option<bool>,
    pub text: String,
}

impl Proof {
    pub fn conclusions(&self) -> impl Iterator<Item = &Conclusion> {
        std::iter::once(&self.fault).chain(self.claims.iter().flatten())
    }

    pub fn refutes(&self) -> bool {
        self.conclusions().any(|conclusion| matches!(conclusion, Conclusion::Refuted { .. }))
    }

    pub fn is_whole(&self) -> bool {
        self.conclusions().all(|conclusion| matches!(conclusion, Conclusion::Proved { .. }))
    }
}

impl Evidence {
    pub fn replay(&self) -> Option<&Replay> {
        match self {
            Evidence::Formula(replay) => replay.as_ref(),
            Evidence::Fault(_, replay) => Some(replay),
            Evidence::Error(..) | Evidence::Unconfirmed(_) => None,
        }
    }
}
