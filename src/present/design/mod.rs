//! What the tools for designing a trick have to say.

pub mod acceptance;
pub mod automaton;
pub mod crib;
pub mod explanation;
pub mod fillings;
pub mod instructions;
pub mod sheet;
pub mod solutions;
pub mod whereabouts;

use serde_json::Value;

use super::json;
use super::style::{padded, width};
use crate::cards::{Card, Pile};
use crate::check::Trick;
use crate::source::Source;
use crate::strategy::GaveUp;

/// Adds to a document that its answer is incomplete, and why.
fn unfinished(mut document: Value, source: &Source, gave_up: Option<&GaveUp>) -> Value {
    if let (Some(fields), Some(Value::Object(reason))) =
        (document.as_object_mut(), gave_up.map(|gave_up| json::gave_up(source, gave_up)))
    {
        fields.extend(reason);
    }
    document
}

/// Plain text, with `'` if it is face up.
fn card(trick: &Trick, card: Card) -> String {
    format!("{}{}", trick.faces[card.face()], if card.is_up() { "'" } else { "" })
}

fn pile(trick: &Trick, pile: &Pile) -> String {
    pile.cards().map(|one| card(trick, one)).collect::<Vec<_>>().join(" ")
}

/// Styled cells in aligned columns, each line indented.
fn table(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max();
    let widths: Vec<usize> = (0..columns).filter_map(widest).collect();
    let line = |row: &Vec<String>| {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("  {}", padded(cell, *width))).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}
