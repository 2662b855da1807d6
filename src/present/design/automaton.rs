//! The magic automaton as JSON and as a Graphviz drawing.

use indexmap::IndexMap;
use serde_json::{Map, Value, json};

use super::card;
use crate::cards::{Card, Pile};
use crate::check::Trick;
use crate::design::automaton::{Automaton, State};
use crate::source::{Source, printable};

/// With more states, a drawing from the top down would be far wider than it is high.
const MOST_DOWNWARDS: usize = 40;
const CARDS_A_LINE: usize = 13;
/// The most lines of one pile, and the most actions of one arrow, that a drawing shows.
const MOST_LINES: usize = 8;
/// Graphviz reads no string of more than 16,384 bytes. These keep a label under half of that, and small enough to place.
const MOST_LABEL_BYTES: usize = 6000;
const MOST_LABEL_LINES: usize = 64;
const MOST_LINE: usize = 300;

pub fn json(source: &Source, trick: &Trick, automaton: &Automaton) -> Value {
    let card = |card: Card| json!({"face": trick.faces[card.face()].to_string(), "up": card.is_up()});
    let state = |(id, state): (usize, &State)| {
        let piles = trick.piles.iter().zip(&state.piles);
        let piles: Map<_, _> =
            piles.map(|(named, pile)| (named.name.clone(), pile.cards().map(card).collect())).collect();
        json!({"id": id, "line": state.next.map(|span| source.line(span.start)), "piles": piles})
    };
    let transitions = automaton.transitions.iter().map(|transition| {
        json!({"from": transition.from, "action": automaton.alphabet[transition.action], "to": transition.to})
    });
    let states = 0..automaton.states.len();
    json!({
        "alphabet": Vec::from_iter(&automaton.alphabet),
        "states": automaton.states.iter().enumerate().map(state).collect::<Value>(),
        "start": states.clone().take(1).collect::<Value>(),
        "transitions": transitions.collect::<Value>(),
        "final": states.filter(|&state| automaton.states[state].is_final).collect::<Value>(),
    })
}

pub fn dot(trick: &Trick, automaton: &Automaton) -> String {
    let mut lines = vec![
        format!("graph [label={}, labelloc=t, fontname=\"Helvetica\", fontsize=18]", label(trick.title.clone(), "")),
        "node [shape=box, style=rounded, fontname=\"Helvetica\", fontsize=12]".to_owned(),
        "edge [fontname=\"Helvetica\", fontsize=10, color=gray40, fontcolor=navy]".to_owned(),
    ];
    if automaton.states.len() > MOST_DOWNWARDS {
        lines.push("graph [rankdir=LR, nodesep=0.15]".to_owned());
    }
    if !automaton.states.is_empty() {
        lines.extend(["start [shape=point]".to_owned(), "start -> 0".to_owned()]);
    }
    for (number, state) in automaton.states.iter().enumerate() {
        let ring = if state.is_final { ", peripheries=2" } else { "" };
        lines.push(format!("{number} [label={}{ring}]", label(piles(trick, &state.piles), "\\l")));
    }
    let mut arrows: IndexMap<(usize, usize), Vec<String>> = IndexMap::new();
    for transition in &automaton.transitions {
        let action = format!(" {} ", automaton.alphabet[transition.action]);
        arrows.entry((transition.from, transition.to)).or_default().push(action);
    }
    lines.extend(
        arrows
            .into_iter()
            .map(|((from, to), actions)| format!("{from} -> {to} [label={}]", label(few(actions), "\\l"))),
    );
    format!("digraph trick {{\n{}}}\n", lines.iter().map(|line| format!("  {line};\n")).collect::<String>())
}

/// Those that hold cards.
fn piles(trick: &Trick, piles: &[Pile]) -> Vec<String> {
    let mut lines = Vec::new();
    for (named, pile) in trick.piles.iter().zip(piles) {
        let cards: Vec<String> = pile.cards().map(|one| card(trick, one)).collect();
        let start = |line: usize| if line == 0 { format!("{}: ", named.name) } else { "    ".to_owned() };
        lines.extend(few(cards
            .chunks(CARDS_A_LINE)
            .enumerate()
            .map(|(line, cards)| start(line) + &cards.join(" "))
            .collect()));
    }
    if lines.is_empty() { vec!["(no cards)".to_owned()] } else { lines }
}

fn few(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 1.., [" …".to_owned()]);
    }
    lines
}

/// A quoted string in which Graphviz finds no escape and no entity, but for `ending` after each line.
fn label(lines: impl IntoIterator<Item = String>, ending: &str) -> String {
    let mut text = String::new();
    for (number, line) in lines.into_iter().enumerate() {
        if text.len() > MOST_LABEL_BYTES || number == MOST_LABEL_LINES {
            text.extend([" …", ending]);
            break;
        }
        let cut = line.char_indices().nth(MOST_LINE).map(|(end, _)| format!("{}…", &line[..end]));
        text += &printable(&cut.unwrap_or(line)).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        text += ending;
    }
    format!("\"{text}\"")
}
