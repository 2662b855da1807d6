//! The JSON documents that scripts rely on.

use dashu_ratio::RBig;
use serde_json::{Map, Value, json};

use super::numbers;
use super::sampling::Samples;
use crate::cards::Card;
use crate::check::{Claim, Knowledge, Measure, Trick};
use crate::machine::{Datum, Fault, Performer, Replay};
use crate::source::{Diagnostic, Source, printable};
use crate::strategy::{Answer, Estimate, Finding, GaveUp, Verdict, Verdicts};

/// One line. Whatever a terminal might obey is escaped, which JSON itself asks only of some control characters.
pub fn line(document: &Value) -> String {
    let text = document.to_string();
    let escaped = |(character, shown): (char, char)| match character == shown {
        true => character.to_string(),
        false => format!("\\u{:04x}", u32::from(character)),
    };
    let shown = printable(&text);
    if shown == text { text + "\n" } else { text.chars().zip(shown.chars()).map(escaped).collect::<String>() + "\n" }
}

pub fn errors(source: &Source, diagnostics: &[Diagnostic]) -> Value {
    let error = |error: &Diagnostic| {
        let line = source.line_in_file(error.span.start);
        let column = line.map(|_| source.column(error.span.start));
        json!({"message": error.message, "line": line, "column": column, "help": error.help})
    };
    json!({"ok": false, "errors": diagnostics.iter().filter(|one| one.is_error()).map(error).collect::<Value>()})
}

/// An error that has no place in a source.
pub fn complaint(message: &str, help: Option<&str>) -> Value {
    json!({"ok": false, "errors": [{"message": message, "line": null, "column": null, "help": help}]})
}

pub fn gave_up(source: &Source, gave_up: &GaveUp) -> Value {
    let line = gave_up.span.and_then(|span| source.line_in_file(span.start));
    let place = line.map(|line| format!("line {line}: ")).unwrap_or_default();
    json!({"ok": false, "gave_up": place + &gave_up.message, "line": line, "help": gave_up.help})
}

/// As `gave_up`, with what had been found.
pub fn unfinished(source: &Source, trick: &Trick, stopped: &GaveUp) -> Value {
    let found = |(claim, finding): &(usize, Finding)| {
        let mut entry = match finding {
            Finding::Verdict(found) => formula(trick, &trick.claims[*claim], Some(found)),
            Finding::Between(low, high) => {
                with(formula(trick, &trick.claims[*claim], None), "between", json!([low.to_string(), high.to_string()]))
            }
        };
        entry["number"] = (claim + 1).into();
        entry
    };
    let document = gave_up(source, stopped);
    if stopped.so_far.is_empty() {
        document
    } else {
        with(document, "so_far", stopped.so_far.iter().map(found).collect())
    }
}

pub fn verdicts(trick: &Trick, verdicts: &Verdicts) -> Value {
    let formulas =
        trick.claims.iter().zip(&verdicts.claims).map(|(claim, verdict)| formula(trick, claim, Some(verdict)));
    json!({
        "ok": verdicts.are_as_expected(),
        "plays": verdicts.plays.to_string(),
        "states": verdicts.states,
        "fault": null,
        "formulas": formulas.collect::<Value>(),
    })
}

pub fn faulty(source: &Source, trick: &Trick, found: &Fault, replay: &Replay, states: u64) -> Value {
    json!({"ok": false, "plays": null, "states": states, "fault": fault(source, trick, found, replay), "formulas": []})
}

/// Estimates stand under `so_far`, so that no script takes them for verdicts.
pub fn samples(trick: &Trick, samples: &Samples) -> Value {
    let entry = |(index, claim): (usize, &Claim)| {
        let entry = with(formula(trick, claim, samples.verdicts[index].as_ref()), "number", (index + 1).into());
        with(entry, "estimate", samples.estimates[index].as_ref().map(|one| estimate(trick, claim, one)).into())
    };
    let document = match samples.refute() {
        true => json!({"ok": false, "fault": null}),
        false => json!({"ok": false, "gave_up": "only random plays were tried, which proves nothing about the rest"}),
    };
    with(document, "so_far", trick.claims.iter().enumerate().map(entry).collect())
}

/// The end of one play. `values` are those of the claims, and there are none after a fault.
pub fn play(
    source: &Source,
    performer: &Performer,
    replay: &Replay,
    found: Option<&Fault>,
    values: &[Option<bool>],
) -> Value {
    let (trick, piles) = (performer.trick(), performer.piles());
    let card = |card: Card| json!({"face": trick.faces[card.face()].to_string(), "up": card.is_up()});
    let piles =
        trick.piles.iter().zip(piles).map(|(named, pile)| (named.name.clone(), pile.cards().map(card).collect()));
    let formula = |(claim, holds): (&Claim, _)| {
        let entry = json!({"name": claim.name, "holds": holds});
        performer
            .measured(claim)
            .into_iter()
            .fold(entry, |entry, value| with(entry, "value", value.text_if_there(trick).into()))
    };
    let view = |(observer, name): (usize, &String)| {
        (name.clone(), performer.view(observer).map(|value| value.text(trick)).collect())
    };
    let formulas = trick.claims.iter().zip(values).map(formula);
    let play = json!({
        "replay": replay.to_string(),
        "fault": found.map(|found| fault(source, trick, found, replay)),
        "piles": piles.collect::<Map<_, _>>(),
        "formulas": formulas.collect::<Value>(),
    });
    let views: Map<_, _> = trick.observers.iter().enumerate().map(view).collect();
    if views.is_empty() { play } else { with(play, "views", views.into()) }
}

fn fault(source: &Source, trick: &Trick, fault: &Fault, replay: &Replay) -> Value {
    json!({"message": fault.message(trick), "line": source.line(fault.span.start), "replay": replay.to_string()})
}

fn formula(trick: &Trick, claim: &Claim, verdict: Option<&Verdict>) -> Value {
    let replay = |index: usize| verdict?.replays().get(index).map(ToString::to_string);
    let entry = json!({
        "name": claim.name,
        "holds": verdict.and_then(|verdict| verdict.holds),
        "expected": claim.expected,
        "probability": verdict.and_then(|verdict| verdict.chance.as_ref()).map(ToString::to_string),
        "replay": replay(0),
    });
    let knows = claim.secret().is_some_and(|secret| secret.knowledge == Knowledge::Knows);
    let entry = if knows { with(entry, "other_replay", replay(1).into()) } else { entry };
    let entry = answered(trick, claim, verdict.and_then(|verdict| verdict.answer.as_ref()), entry);
    let Some(failures) = verdict.and_then(|verdict| verdict.failures.as_ref()) else { return entry };
    let probability = failures.chance.as_ref().map(ToString::to_string);
    with(entry, "failures", json!({"plays": failures.plays.to_string(), "probability": probability}))
}

/// Adds the field that a question about a value has, and the reason if there is no answer.
fn answered(trick: &Trick, claim: &Claim, answer: Option<&Answer>, entry: Value) -> Value {
    let row = |(value, chance): &(Datum, RBig)| json!({"value": value.text_if_there(trick), "probability": chance.to_string()});
    let (found, entry) = match answer {
        Some(Answer::Value(value)) => (value.to_string().into(), entry),
        Some(Answer::Distribution(rows)) => (rows.iter().map(row).collect(), entry),
        Some(lack) => (Value::Null, with(entry, "message", numbers::in_a_line(trick, claim, lack).into())),
        None => (Value::Null, entry),
    };
    match claim.quantity() {
        Some((Measure::Distribution, _)) => with(entry, "distribution", found),
        Some(_) => with(entry, "value", found),
        None => entry,
    }
}

fn estimate(trick: &Trick, claim: &Claim, estimate: &Estimate) -> Value {
    let share = |object, held| {
        let (low, high) = estimate.interval(held);
        with(with(with(object, "held", held.into()), "low", low.into()), "high", high.into())
    };
    let (object, values) = (json!({"samples": estimate.samples}), &estimate.values);
    let text = |row: Option<&(Datum, u64)>| row.and_then(|(value, _)| value.text_if_there(trick)).into();
    match claim.quantity().map(|(measure, _)| measure) {
        _ if estimate.samples == 0 => object,
        None => share(object, estimate.held),
        Some(Measure::Distribution) => {
            let row = |(value, plays): &(Datum, u64)| share(json!({"value": value.text_if_there(trick)}), *plays);
            with(object, "distribution", values.iter().map(row).collect())
        }
        Some(_) if matches!(values[..], [.., (Datum::Missing, _)]) => object,
        Some(Measure::Least) => with(object, "seen", text(values.first())),
        Some(Measure::Greatest) => with(object, "seen", text(values.last())),
        Some(Measure::Mean) => {
            let (mean, reach) = estimate.mean();
            json!({"samples": estimate.samples, "mean": mean, "low": mean - reach, "high": mean + reach})
        }
    }
}

fn with(mut object: Value, key: &str, value: Value) -> Value {
    object[key] = value;
    object
}
