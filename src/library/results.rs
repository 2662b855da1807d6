//! What the public library returns. Numbers that can be large are text, as they are in the JSON.

use std::fmt;

use dashu_ratio::RBig;

use crate::check::{Claim, Trick};
use crate::machine::Datum;
use crate::source::{Diagnostic, Source};
use crate::strategy::{self, Answer};

/// Something wrong with a trick's text, or with a request to perform it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// What is wrong.
    pub message: String,
    /// The line and the column, both from 1, if it is at a place in the text.
    pub place: Option<(usize, usize)>,
    /// What to do about it.
    pub help: Option<String>,
}

/// What a verification found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// No play has a fault.
    #[non_exhaustive]
    Checked {
        /// How many plays there are, in decimal, or `infinite`.
        plays: String,
        /// One for each formula, in the order of the file.
        formulas: Vec<Verdict>,
    },
    /// Some play has a fault, so there are no verdicts.
    Fault(Fault),
    /// A limit was reached, for this reason.
    GaveUp(String),
}

/// The answer to one formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The name that the file gives it.
    pub name: Option<String>,
    /// None for a question that only reports its answer, and false for one that has no answer.
    pub holds: Option<bool>,
    /// False if the file says `expect false`.
    pub expected: bool,
    /// For a `P` formula, a fraction in lowest terms, such as `3/7`.
    pub probability: Option<String>,
    /// For `mean`, `min` and `max`, a fraction in lowest terms.
    pub value: Option<String>,
    /// For `distribution`, each value as `say` prints it, or none where it is missing, with its chance.
    pub distribution: Option<Vec<(Option<String>, String)>>,
    /// The counterexample of an `A` formula that fails, or the witness of an `E` formula that holds.
    pub replay: Option<String>,
    /// For a `knows` that fails, a play that looks like `replay` to the observer, and has another secret.
    pub other_replay: Option<String>,
}

/// A statement that cannot be carried out, or a loop that can never be left.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What went wrong.
    pub message: String,
    /// Its line, from 1.
    pub line: usize,
    /// A play that reaches it.
    pub replay: String,
}

/// One play, performed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Performance {
    /// The text that names this play.
    pub replay: String,
    /// What stopped it short of the end.
    pub fault: Option<Fault>,
    /// Each pile's name and its cards, top first, as they were left.
    pub piles: Vec<(String, Vec<Card>)>,
}

/// A card in a pile.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Card {
    /// Such as `AS`, `10H`, `7` or `joker`.
    pub face: String,
    /// Whether it lies face up.
    pub up: bool,
}

impl Error {
    pub(super) fn at(diagnostic: Diagnostic, source: &Source) -> Error {
        let place = (source.line(diagnostic.span.start), source.column(diagnostic.span.start));
        Error { message: diagnostic.message, place: Some(place), help: diagnostic.help }
    }

    pub(super) fn plain(message: String) -> Error {
        Error { message, place: None, help: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some((line, column)) => write!(out, "line {line}, column {column}: {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}

impl Verdict {
    pub(super) fn of(trick: &Trick, claim: &Claim, verdict: strategy::Verdict) -> Verdict {
        let row = |(value, chance): &(Datum, RBig)| (value.text_if_there(trick), chance.to_string());
        let (value, distribution) = match &verdict.answer {
            Some(Answer::Value(value)) => (Some(value.to_string()), None),
            Some(Answer::Distribution(rows)) => (None, Some(rows.iter().map(row).collect())),
            _ => (None, None),
        };
        Verdict {
            name: claim.name.clone(),
            holds: verdict.holds,
            value,
            distribution,
            expected: verdict.expected,
            probability: verdict.chance.as_ref().map(ToString::to_string),
            replay: verdict.replays().first().map(ToString::to_string),
            other_replay: verdict.replays().get(1).map(ToString::to_string),
        }
    }
}
