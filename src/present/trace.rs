//! Counterexamples, witnesses and the plays that reach a fault.

use std::sync::Arc;

use super::style::{BAD, FAINT, GOOD, paint};
use super::words::{abridged, counted};
use super::{Manner, Narrator, reasons};
use crate::budget::Settings;
use crate::cards::Pick;
use crate::check::{ConditionId, Statement, StatementKind, Trick};
use crate::ir::Purpose;
use crate::logic::watched;
use crate::machine::{Event, Performer, Replay, Subject};
use crate::source::{Source, Span};
use crate::strategy::{Evidence, Play};

/// A play of up to this many steps is told whole, and of a longer one up to this many choices are all kept.
const FEW_STEPS: u64 = 40;
/// The steps told at the start of a longer play, and before the moment that matters.
const CONTEXT: u64 = 8;
const MOST_CONDITIONS: usize = 6;

/// A counterexample or a witness, with the moment that decided the formula.
pub fn of_evidence(source: &Source, trick: &Arc<Trick>, evidence: &Evidence) -> String {
    Trace { source, trick, replay: &evidence.replay, evidence: Some(evidence) }.tell()
}

pub fn to_fault(source: &Source, trick: &Arc<Trick>, replay: &Replay) -> String {
    Trace { source, trick, replay, evidence: None }.tell()
}

struct Trace<'a> {
    source: &'a Source,
    trick: &'a Arc<Trick>,
    replay: &'a Replay,
    evidence: Option<&'a Evidence>,
}

/// How far a play has come, not counting the event at hand.
#[derive(Clone, Copy, Default)]
struct Omitted {
    steps: u64,
    moments: u64,
    /// Whether the event at hand is the moment that decides the formula.
    decides: bool,
}

/// What is known of the whole play before it is told.
#[derive(Default)]
struct Digest {
    steps: u64,
    /// The steps before the deciding moment, or before the fault.
    crux: Option<u64>,
}

impl Digest {
    fn keeps(&self, step: u64) -> bool {
        let crux = self.crux.unwrap_or(self.steps);
        self.steps <= FEW_STEPS || step < CONTEXT || (step + CONTEXT >= crux && step <= crux)
    }
}

/// A move's own choice is part of the move.
fn is_step(event: &Event) -> bool {
    match event {
        Event::Choice(prompt) => !matches!(prompt.subject, Subject::Move(_)),
        _ => matches!(event, Event::Moved { .. } | Event::Set { .. }),
    }
}

impl Trace<'_> {
    /// Plays it through, showing `visit` each event, and the pick if it is a choice.
    fn walk(&self, start: &Performer, mut visit: impl FnMut(&Event, Option<&Pick>, &mut Performer, Omitted)) {
        let mut play = Play::of(start.clone(), &Settings::default());
        let linear = self.evidence.filter(|evidence| evidence.formula.is_linear());
        let followed = linear.map(|evidence| play.follow(&evidence.formula));
        play.set_script(self.replay.clone());
        let mut tally = Omitted::default();
        while let Ok(event) = play.advance() {
            let is_moment = matches!(event, Event::Moment(_) | Event::End);
            let decided_at = match followed {
                Some(formula) => play.decided(formula).map(|(_, moment)| moment),
                None => self.evidence.and_then(|evidence| evidence.decided_at),
            };
            tally.decides = is_moment && decided_at == Some(tally.moments);
            let pick = matches!(event, Event::Choice(_)).then(|| play.scripted()).flatten();
            visit(&event, pick.as_ref(), &mut play.performer, tally);
            tally.steps += u64::from(is_step(&event));
            tally.moments += u64::from(is_moment);
            match (event, pick) {
                (_, Some(pick)) => play.choose(pick),
                (Event::End | Event::Fault(_) | Event::Choice(_), None) => return,
                _ => {}
            }
        }
    }

    fn tell(&self) -> String {
        let start = Performer::new(self.trick.clone(), Purpose::Narration);
        let mut outline = Digest::default();
        self.walk(&start, |_, _, _, tally| {
            outline.steps = tally.steps;
            outline.crux = outline.crux.or(tally.decides.then_some(tally.steps));
        });
        let narrator = Narrator::new(self.source, &start, Manner::Evidence);
        let throughout = watched(self.evidence.map(|evidence| &evidence.formula)).throughout;
        let mut telling = Telling {
            trace: self,
            text: narrator.table("start", start.piles()),
            narrator,
            outline,
            truths: throughout.into_iter().take(MOST_CONDITIONS).map(|condition| (condition, None)).collect(),
            folded: 0,
            is_choosing: false,
        };
        self.walk(&start, |event, pick, performer, tally| telling.step(event, pick, performer, tally));
        telling.text
    }
}

struct Telling<'a> {
    trace: &'a Trace<'a>,
    narrator: Narrator,
    outline: Digest,
    /// The conditions that matter along the way, each with the value last told.
    truths: Vec<(ConditionId, Option<bool>)>,
    /// The steps left out since the last line.
    folded: u64,
    /// Whether the move to come had a choice that is to be told.
    is_choosing: bool,
    text: String,
}

impl Telling<'_> {
    fn step(&mut self, event: &Event, pick: Option<&Pick>, performer: &mut Performer, tally: Omitted) {
        let is_kept = self.outline.keeps(tally.steps);
        match (event, pick) {
            (Event::Choice(prompt), Some(pick)) if is_kept || self.trace.replay.picks.len() as u64 <= FEW_STEPS => {
                self.unfold(performer);
                self.is_choosing = !is_step(event);
                self.text += &self.narrator.choice(prompt, pick);
            }
            (Event::Moved { .. } | Event::Set { .. }, _) if is_kept || self.is_choosing => {
                self.is_choosing = false;
                self.text += &self.narrator.event(event, performer.piles());
            }
            (Event::Moment(span), _) if tally.decides => self.decide(Some(*span), performer),
            (Event::Moment(_), _) if is_kept => self.note_changes(performer),
            (Event::End, _) if tally.decides => self.decide(None, performer),
            (Event::End, _) => {
                self.unfold(performer);
                self.text += &self.narrator.table("end", performer.piles());
            }
            (Event::Fault(fault), _) => {
                self.text += &self.narrator.event(event, performer.piles());
                self.fail(fault.span, performer);
            }
            _ => self.folded += u64::from(is_step(event)),
        }
        if is_step(event) && !is_kept && self.outline.keeps(tally.steps + 1) {
            self.unfold(performer);
        }
    }

    /// Accounts for the steps left out, so that the story can go on.
    fn unfold(&mut self, performer: &Performer) {
        if self.folded > 0 {
            let steps = counted(std::mem::take(&mut self.folded), "step");
            self.text += &self.narrator.line("", &paint(FAINT, format_args!("… {steps} left out …")));
            self.narrator.catch_up(performer.piles());
        }
    }

    fn note_changes(&mut self, performer: &mut Performer) {
        for (condition, told) in &mut self.truths {
            let Some(holds) = performer.holds(*condition).filter(|&holds| *told != Some(holds)) else { continue };
            *told = Some(holds);
            let condition = abridged(&self.trace.trick.conditions[*condition].text, 52);
            self.text += &self.narrator.line("", &paint(FAINT, format_args!("· now {condition} is {holds}")));
        }
    }

    fn decide(&mut self, span: Option<Span>, performer: &Performer) {
        let Trace { source, trick, evidence: Some(evidence), .. } = *self.trace else { return };
        self.unfold(performer);
        let style = if evidence.value { GOOD } else { BAD };
        let outcome = if evidence.value { "holds" } else { "fails" };
        let when = if span.is_some() && !trick.has_observe { ", before this line's move" } else { "" };
        let heading = paint(style, format_args!("▶ Decided here{when}: on this play it {outcome}"));
        self.text +=
            &span.map_or_else(|| self.narrator.line("end", &heading), |at| self.narrator.line_at(at, &heading));
        self.text += &self.narrator.table("", performer.piles());
        for condition in evidence.formula.conditions().into_iter().take(MOST_CONDITIONS) {
            self.text +=
                &self.narrator.indented("", &reasons::of(source, performer, &trick.conditions[condition].expression));
        }
        self.truths.clear();
    }

    fn fail(&mut self, span: Span, performer: &Performer) {
        let Trace { source, trick, .. } = *self.trace;
        let heading = format!("▶ Fault here: {}", abridged(source.excerpt(span), 54));
        self.text += &self.narrator.line_at(span, &paint(BAD, heading));
        self.text += &self.narrator.table("", performer.piles());
        let mut assertions = Vec::new();
        Statement::walk(&trick.body, &mut |statement| match &statement.kind {
            StatementKind::Assert(condition) if statement.span == span => assertions.push(condition),
            _ => {}
        });
        // In a routine that is called twice there is no telling which call's arguments apply.
        if let [condition] = assertions[..] {
            self.text += &self.narrator.indented("", &reasons::of(source, performer, condition));
        }
    }
}
