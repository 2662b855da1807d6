//! What the last verification found, in words and by place.

use gen_lsp_types::{InlayHint, Range};

use super::document::Document;
use crate::check::{Claim, Trick};
use crate::machine::Replay;
use crate::present::{numbers, replay_command, words};
use crate::source::{Diagnostic, Span};
use crate::strategy::{Finding, GaveUp, Outcome, Verdict};

/// A few words to stand beside a line.
pub struct Remark {
    pub span: Span,
    pub text: String,
    /// Whether `problems` reports it too.
    pub is_problem: bool,
}

pub fn remarks(document: &Document) -> Vec<Remark> {
    let (Some(trick), Some(outcome)) = (document.trick(), &document.outcome) else { return Vec::new() };
    match outcome {
        Outcome::Verdicts(verdicts) => {
            let remark = |(claim, verdict): (&Claim, &Verdict)| Remark {
                span: claim.span,
                text: summary(trick, claim, verdict),
                is_problem: !verdict.is_as_expected(),
            };
            trick.claims.iter().zip(&verdicts.claims).map(remark).collect()
        }
        Outcome::Fault { .. } => Vec::new(),
        Outcome::GaveUp(gave_up) => {
            let remark = |(number, claim): (usize, &Claim)| Remark {
                span: claim.span,
                text: unfinished(trick, gave_up, number, claim),
                is_problem: false,
            };
            trick.claims.iter().enumerate().map(remark).collect()
        }
    }
}

/// The fault, or the formulas that are not as expected and the passes that may be vacuous.
pub fn problems(document: &Document) -> Vec<Diagnostic> {
    let (Some(trick), Some(outcome)) = (document.trick(), &document.outcome) else { return Vec::new() };
    let see = |replay: &Replay| format!("to see it: {}", replay_command(document.source.name(), &[], replay));
    match outcome {
        Outcome::Verdicts(verdicts) => {
            let surprises = trick.claims.iter().zip(&verdicts.claims).filter(|(_, verdict)| !verdict.is_as_expected());
            let errors = surprises.map(|(claim, verdict)| Diagnostic {
                help: verdict.replays().first().map(|replay| see(replay)),
                ..Diagnostic::error(claim.span, format!("this formula {}", finding(trick, claim, verdict)))
            });
            errors.chain(verdicts.warnings.iter().cloned()).collect()
        }
        Outcome::Fault { fault, replay, .. } => {
            vec![Diagnostic::error(fault.span, format!("fault: {}", fault.message(trick))).with_help(see(replay))]
        }
        Outcome::GaveUp(_) => Vec::new(),
    }
}

pub fn hints(document: &Document, range: Range) -> Vec<InlayHint> {
    let hint = |remark: Remark| InlayHint {
        position: document.position(remark.span.end),
        label: remark.text.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    remarks(document).into_iter().map(hint).filter(|hint| (range.start..=range.end).contains(&hint.position)).collect()
}

fn summary(trick: &Trick, claim: &Claim, verdict: &Verdict) -> String {
    match verdict.holds {
        None => finding(trick, claim, verdict),
        Some(_) => format!("{} {}", if verdict.is_as_expected() { '✓' } else { '✗' }, finding(trick, claim, verdict)),
    }
}

fn finding(trick: &Trick, claim: &Claim, verdict: &Verdict) -> String {
    let truth = verdict.holds.map(|holds| match (holds, verdict.expected) {
        (true, true) => "holds",
        (true, false) => "holds, but was expected to fail",
        (false, true) => "fails",
        (false, false) => "fails, as expected",
    });
    let chance = verdict.chance.as_ref().map(|chance| format!("chance {}", words::chance(chance)));
    let answer = verdict.answer.as_ref().map(|answer| numbers::in_a_line(trick, claim, answer));
    truth.map(str::to_owned).into_iter().chain(chance).chain(answer).collect::<Vec<_>>().join(": ")
}

/// A search that was cut short may not have reached a fault, so what it found is no verdict yet.
fn unfinished(trick: &Trick, gave_up: &GaveUp, index: usize, claim: &Claim) -> String {
    match gave_up.so_far.iter().find(|(number, _)| *number == index) {
        Some((_, Finding::Verdict(verdict))) => {
            format!("? {}, unless the trick has a fault", finding(trick, claim, verdict))
        }
        Some((_, Finding::Between(low, high))) => format!("? chance {}", words::bounds(low, high)),
        None => "? no verdict within the editor's budget: run `trickc verify`".to_owned(),
    }
}
