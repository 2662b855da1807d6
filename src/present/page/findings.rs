//! The verdicts and chances, in the words of the page.

use dashu_ratio::RBig;

use super::chart::{self, Chart};
use super::{Report, plain, unstyled};
use crate::analysis::Plays;
use crate::design::failure::cheap_condition;
use crate::design::showcase::Reason;
use crate::logic::in_words;
use crate::present::numbers;
use crate::present::trace::Account;
use crate::present::verdicts::how_often;
use crate::present::words::{self, counted};
use crate::source::Span;
use crate::strategy::{Answer, Finding, GaveUp, Outcome, Verdict, Verdicts};

pub struct Findings {
    /// `good`, `bad` or `open`: a class of the style sheet.
    pub tone: &'static str,
    pub headline: String,
    pub detail: String,
    pub rows: Vec<VerdictRow>,
    pub warnings: Vec<String>,
}

pub struct VerdictRow {
    pub tone: &'static str,
    pub value: String,
    pub name: Option<String>,
    pub formula: String,
    pub words: String,
    pub remarks: Vec<String>,
    pub chart: Option<Chart>,
    /// The values that decided it on the play that shows it, and where its cards were.
    pub reasons: Vec<String>,
    /// The number of the play that shows it, and what to call that play.
    pub tour: Option<(usize, &'static str)>,
}

/// `accounts` are those of the showcase's tours.
pub fn of(report: &Report, accounts: &[Account]) -> Findings {
    let mut findings = match report.outcome {
        Outcome::Verdicts(verdicts) => report.verdicts(verdicts),
        Outcome::Fault { fault, .. } => Findings {
            tone: "bad",
            headline: "A fault, so no verdicts".to_owned(),
            detail: report.at_line(Some(fault.span), &fault.message(report.trick)),
            rows: Vec::new(),
            warnings: Vec::new(),
        },
        Outcome::GaveUp(gave_up) => report.gave_up(gave_up),
    };
    let told = |account: &Account| account.reasons.iter().chain(&account.endings).map(|line| unstyled(line)).collect();
    for row in &mut findings.rows {
        row.reasons = row.tour.map(|(tour, _)| told(&accounts[tour])).unwrap_or_default();
    }
    let to_fault = report.showcase.tours.iter().position(|tour| tour.reason == Reason::Fault);
    findings.warnings.extend(to_fault.iter().flat_map(|&tour| &accounts[tour].endings).map(|line| unstyled(line)));
    findings
}

/// `192 plays`, `about 1.7 × 10⁶⁹ plays`
fn plays(plays: &Plays) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |digit: char| digit.to_digit(10).map_or(digit, |digit| RAISED[digit as usize]);
    match words::roughly(plays).split_once('^') {
        Some((base, power)) => format!("{base}{} plays", power.chars().map(raised).collect::<String>()),
        None => words::plays(plays),
    }
}

impl Report<'_> {
    fn at_line(&self, span: Option<Span>, text: &str) -> String {
        plain(&span.map_or(text.to_owned(), |span| format!("Line {}: {text}", self.source.line(span.start))))
    }

    fn verdicts(&self, verdicts: &Verdicts) -> Findings {
        let unexpected = verdicts.claims.iter().filter(|verdict| !verdict.is_as_expected()).count();
        let headline = match unexpected {
            _ if verdicts.claims.is_empty() => "No fault".to_owned(),
            0 => "All as expected".to_owned(),
            _ => format!("{} not as expected", counted(unexpected, "formula")),
        };
        let row = |(claim, verdict)| self.verdict(claim, verdict, Some(&verdicts.plays));
        Findings {
            tone: if unexpected == 0 { "good" } else { "bad" },
            headline,
            detail: format!(
                "{} {}.",
                if unexpected == 0 { "No fault in" } else { "Checked on" },
                plays(&verdicts.plays)
            ),
            rows: verdicts.claims.iter().enumerate().map(row).collect(),
            warnings: verdicts
                .warnings
                .iter()
                .map(|warning| self.at_line(Some(warning.span), &warning.message))
                .collect(),
        }
    }

    fn gave_up(&self, gave_up: &GaveUp) -> Findings {
        let row = |claim| match gave_up.so_far.iter().find(|(found, _)| *found == claim) {
            Some((_, Finding::Verdict(verdict))) => self.verdict(claim, verdict, None),
            Some((_, Finding::Between(low, high))) => {
                VerdictRow { remarks: vec![words::bounds(low, high)], ..self.row(claim) }
            }
            None => self.row(claim),
        };
        Findings {
            tone: "open",
            headline: "The search gave up".to_owned(),
            detail: self.at_line(gave_up.span, &gave_up.message),
            rows: (0..self.trick.claims.len()).map(row).collect(),
            warnings: gave_up.help.iter().map(|help| plain(help)).collect(),
        }
    }

    /// The row of a claim that has no verdict.
    fn row(&self, index: usize) -> VerdictRow {
        let claim = &self.trick.claims[index];
        let tour = self.showcase.tours.iter().enumerate().find_map(|(number, tour)| match tour.reason {
            Reason::Counterexample(of) if of == index => Some((number, "Counterexample")),
            Reason::Witness(of) if of == index => Some((number, "Witness")),
            _ => None,
        });
        VerdictRow {
            tone: "open",
            value: "unknown".to_owned(),
            name: claim.name.as_deref().map(plain),
            formula: plain(&claim.text),
            words: plain(&in_words(self.trick, claim)),
            remarks: Vec::new(),
            chart: None,
            reasons: Vec::new(),
            tour,
        }
    }

    fn verdict(&self, claim: usize, verdict: &Verdict, plays: Option<&Plays>) -> VerdictRow {
        let expectation = match (verdict.is_as_expected(), verdict.expected) {
            (true, true) => None,
            _ if matches!(verdict.answer, Some(Answer::NoPlay | Answer::Missing)) => None,
            (true, false) => Some("as expected".to_owned()),
            (false, expected) => Some(format!("expected to be {expected}")),
        };
        let failures = verdict.failures.as_ref().zip(plays).map(|(failures, plays)| how_often(failures, plays));
        let chance = verdict.chance.as_ref().map(|chance: &RBig| format!("the chance is {}", words::chance(chance)));
        let is_broken =
            verdict.holds == Some(false) && verdict.expected && verdict.evidence.is_some() && plays.is_some();
        let condition =
            is_broken.then(|| cheap_condition(self.trick, self.source, &self.trick.claims[claim], self.settings));
        let condition = condition.flatten().map(|condition| format!("fails exactly when {}", plain(&condition)));
        let asked = &self.trick.claims[claim];
        let answer = verdict.answer.as_ref().map(|answer| plain(&numbers::in_a_line(self.trick, asked, answer)));
        let figure = match (&verdict.answer, verdict.holds) {
            (Some(Answer::NoPlay | Answer::Missing), _) => "no answer".to_owned(),
            (_, Some(holds)) => holds.to_string(),
            (Some(Answer::Value(value)), _) => words::in_decimals(value),
            _ => verdict.chance.as_ref().map_or(numbers::kind(asked).to_owned(), words::percentage),
        };
        VerdictRow {
            tone: if verdict.is_as_expected() { "good" } else { "bad" },
            value: figure,
            chart: if let Some(Answer::Distribution(rows)) = &verdict.answer {
                chart::of(self.trick, rows)
            } else {
                None
            },
            remarks: [expectation, chance, answer, failures, condition].into_iter().flatten().collect(),
            ..self.row(claim)
        }
    }
}
