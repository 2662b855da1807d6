//! The outcome of a verification, for a terminal.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::style::{BAD, FAINT, GOOD, STRONG, padded, paint, width};
use super::words::{self, abridged, counted, roughly};
use super::{Narrator, trace};
use crate::analysis::Plays;
use crate::budget::Settings;
use crate::check::Trick;
use crate::design::failure::cheap_condition;
use crate::logic::in_words;
use crate::machine::{Fault, Replay};
use crate::source::{Source, printable};
use crate::strategy::{Evidence, Failures, Finding, Verdict, Verdicts};

const MOST_FORMULA: usize = 200;

/// The formulas of a trick, with their names in a column.
pub(super) struct Listing<'a> {
    trick: &'a Trick,
    name_columns: usize,
}

impl Listing<'_> {
    pub fn of(trick: &Trick) -> Listing<'_> {
        const MOST_ALIGNED: usize = 28;
        let names = trick.claims.iter().filter_map(|claim| claim.name.as_deref());
        Listing { trick, name_columns: names.map(width).filter(|&name| name <= MOST_ALIGNED).max().unwrap_or(0) + 1 }
    }

    pub fn entry(&self, claim: usize) -> String {
        let claim = &self.trick.claims[claim];
        let text = abridged(&claim.text, MOST_FORMULA);
        match &claim.name {
            Some(name) => {
                format!("{} {text}", padded(&format!("{}:", paint(STRONG, printable(name))), self.name_columns))
            }
            None => text,
        }
    }
}

/// Tells what was found about one trick.
pub struct Summary<'a> {
    pub source: &'a Source,
    pub trick: &'a Arc<Trick>,
    /// Those of the search, for the little more that explaining it takes.
    pub settings: &'a Settings,
    /// Adds each formula in words, and how the search went.
    pub verbose: bool,
    /// The claims whose plays are told even if they are as expected.
    pub traced: &'a [usize],
    /// Unasked, no more plays than this are told.
    pub most_traces: usize,
    /// Gives the command that performs a play.
    pub replay: &'a dyn Fn(&Replay) -> String,
}

impl Summary<'_> {
    /// The plays worth telling, then the verdicts.
    pub fn verdicts(&self, verdicts: &Verdicts) -> String {
        let shown = self.shown(verdicts.claims.iter().enumerate());
        let mut text = self.traces(&shown);
        text += &format!("{}: {}, no fault\n", self.title(), words::plays(&verdicts.plays));
        if self.verbose {
            text += &paint(FAINT, format_args!("The search stored {}.", counted(verdicts.states, "state")));
            text.extend(
                verdicts.reductions.iter().map(|used| format!("\n{}", paint(FAINT, format_args!("It {used}.")))),
            );
            text.push('\n');
        }
        let listing = Listing::of(self.trick);
        for (claim, verdict) in verdicts.claims.iter().enumerate() {
            text += &self.verdict(&listing, claim, verdict);
            if let Some(failures) = verdict.failures.as_ref() {
                text += &detail(&how_often(failures, &verdicts.plays));
            }
            if verdict.holds == Some(false) && shown.iter().any(|(traced, _)| *traced == claim) {
                let condition = cheap_condition(self.trick, self.source, &self.trick.claims[claim], self.settings);
                text.extend(
                    condition.map(|condition| detail(&format!("fails exactly when {}", printable(&condition)))),
                );
            }
            if verdict.evidence.is_none() && self.traced.contains(&claim) {
                text += &detail("no single play shows this, so there is none to trace");
            }
        }
        text + &conclusion(verdicts) + &self.replays(&shown)
    }

    pub fn fault(&self, fault: &Fault, replay: &Replay) -> String {
        format!(
            "{}\n{}\n{}\n{}\n{}: {}, so there are no verdicts.\nReplay it: {}\n",
            paint(STRONG, "A play that cannot be finished"),
            paint(FAINT, Narrator::LEGEND),
            trace::to_fault(self.source, self.trick, replay),
            super::fault(self.source, self.trick, fault),
            self.title(),
            paint(BAD, format_args!("a fault on line {}", self.source.line(fault.span.start))),
            (self.replay)(replay),
        )
    }

    /// What a search had found when it gave up.
    pub fn so_far(&self, findings: &[(usize, Finding)]) -> String {
        if findings.is_empty() {
            return String::new();
        }
        let shown = self.shown(findings.iter().filter_map(|(claim, finding)| match finding {
            Finding::Verdict(verdict) => Some((*claim, &**verdict)),
            Finding::Between(..) => None,
        }));
        let listing = Listing::of(self.trick);
        let mut text = format!("{}{}: found before giving up\n", self.traces(&shown), self.title());
        for (claim, finding) in findings {
            text += &match finding {
                Finding::Verdict(verdict) => self.verdict(&listing, *claim, verdict),
                Finding::Between(low, high) => self.row(&listing, *claim, "?", "") + &detail(&words::bounds(low, high)),
            };
        }
        text + &self.replays(&shown)
    }

    pub(super) fn title(&self) -> String {
        paint(STRONG, abridged(self.trick.title.as_deref().unwrap_or(self.source.name()), MOST_FORMULA))
    }

    pub(super) fn shown<'v>(&self, verdicts: impl Iterator<Item = (usize, &'v Verdict)>) -> Vec<(usize, &'v Evidence)> {
        let mut shown = Vec::new();
        for (claim, verdict) in verdicts {
            if self.traced.contains(&claim) || (!verdict.is_as_expected() && shown.len() < self.most_traces) {
                shown.extend(verdict.evidence.as_ref().map(|evidence| (claim, evidence)));
            }
        }
        shown
    }

    pub(super) fn traces(&self, shown: &[(usize, &Evidence)]) -> String {
        let told = |(index, (claim, evidence)): (usize, &(usize, &Evidence))| {
            let kind = if evidence.value { "Witness for" } else { "Counterexample to" };
            let claim = &self.trick.claims[*claim];
            let name = claim.name.as_ref().map(|name| format!("{}: ", printable(name))).unwrap_or_default();
            let heading = paint(STRONG, format_args!("{kind} {name}{}", abridged(&claim.text, MOST_FORMULA)));
            let legend = if index == 0 { paint(FAINT, Narrator::LEGEND) + "\n" } else { String::new() };
            format!("{heading}\n{legend}{}\n", trace::of_evidence(self.source, self.trick, evidence))
        };
        shown.iter().enumerate().map(told).collect()
    }

    pub(super) fn replays(&self, shown: &[(usize, &Evidence)]) -> String {
        let line = |(claim, evidence): &(usize, &Evidence)| {
            let name = match &self.trick.claims[*claim].name {
                _ if shown.len() == 1 => "it".to_owned(),
                Some(name) => printable(name).into_owned(),
                None => format!("formula {}", claim + 1),
            };
            format!("Replay {name}: {}\n", (self.replay)(&evidence.replay))
        };
        shown.iter().map(line).collect()
    }

    /// A claim with its sign and its value, and in words if those are wanted.
    pub(super) fn row(&self, listing: &Listing, claim: usize, sign: &str, value: &str) -> String {
        let mut text = format!("  {sign} {} {}\n", padded(value, 6), listing.entry(claim));
        if self.verbose {
            text += &detail(&paint(FAINT, printable(&in_words(self.trick, &self.trick.claims[claim]))));
        }
        text
    }

    pub(super) fn verdict(&self, listing: &Listing, claim: usize, verdict: &Verdict) -> String {
        let sign = if verdict.is_as_expected() { paint(GOOD, "✓") } else { paint(BAD, "✗") };
        let value = verdict.holds.map_or("chance".to_owned(), |holds| holds.to_string());
        let mut text = self.row(listing, claim, &sign, &value);
        if !verdict.expected {
            let note = if verdict.is_as_expected() { "  (as expected)" } else { "  (expected false)" };
            text.insert_str(text.find('\n').unwrap_or(0), &paint(FAINT, note));
        }
        text.extend(verdict.chance.as_ref().map(|chance| detail(&format!("= {}", words::chance(chance)))));
        text
    }
}

/// A line under a claim.
pub(super) fn detail(text: &str) -> String {
    format!("{:13}{text}\n", "")
}

pub(super) fn how_often(failures: &Failures, plays: &Plays) -> String {
    const READABLE_FRACTION: usize = 40;
    let count = match plays {
        Plays::Finite(all) if all.is_one() => return "fails on the only play".to_owned(),
        Plays::Finite(_) => format!("fails on {} of {} plays", roughly(&failures.plays), roughly(plays)),
        Plays::Infinite => format!("fails on {}", words::plays(&failures.plays)),
    };
    let worded = |chance: &RBig| match chance.to_string().len() {
        ..=READABLE_FRACTION => words::chance(chance),
        _ => words::percentage(chance),
    };
    let chance = failures.chance.as_ref().filter(|_| *plays == Plays::Infinite || failures.plays != *plays);
    count + &chance.map(|chance| format!(", a chance of {}", worded(chance))).unwrap_or_default()
}

fn conclusion(verdicts: &Verdicts) -> String {
    let unexpected = verdicts.claims.iter().filter(|verdict| !verdict.is_as_expected()).count();
    let line = match (unexpected, verdicts.claims.len()) {
        (_, 0) => "There are no formulas to check.".to_owned(),
        (0, 1) => paint(GOOD, "The formula is as expected."),
        (0, 2) => paint(GOOD, "Both formulas are as expected."),
        (0, all) => paint(GOOD, format_args!("All {all} formulas are as expected.")),
        (_, 1) => paint(BAD, "The formula is not as expected."),
        (1, all) => paint(BAD, format_args!("1 of {all} formulas is not as expected.")),
        (some, all) => paint(BAD, format_args!("{some} of {all} formulas are not as expected.")),
    };
    line + "\n"
}
