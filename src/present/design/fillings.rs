//! The moves that fill a trick's holes.

use serde_json::{Value, json};

use crate::check::Draft;
use crate::design::moves::Solution;
use crate::present::style::{BAD, FAINT, paint};
use crate::present::words::counted;
use crate::source::{Source, printable};

pub fn json(solutions: &[Solution]) -> Value {
    let entry = |found: &Solution| json!({"length": found.length(), "moves": found.moves, "trick": found.trick});
    json!({"solutions": solutions.iter().map(entry).collect::<Value>()})
}

/// The lines to paste, under a comment that says where.
pub fn text(source: &Source, draft: &Draft, solutions: &[Solution], are_all: bool) -> String {
    let Some(first) = solutions.first() else {
        return format!("{} within the bounds makes the trick pass.\n", paint(BAD, "No filling"));
    };
    let ways = if are_all { format!(", in {}", counted(solutions.len(), "way")) } else { String::new() };
    let fewer = if first.length() > 0 { " and no fewer" } else { "" };
    let mut text = format!("The trick passes with {}{fewer}{ways}:\n", counted(first.length(), "move"));
    for (number, solution) in solutions.iter().enumerate() {
        text += if number > 0 { "\n" } else { "" };
        for (hole, lines) in draft.holes.iter().zip(&solution.moves) {
            let [first, last] = [0, hole.lines.len() - 1].map(|line| source.line(hole.lines[line].start));
            let nothing = if lines.is_empty() { "nothing " } else { "" };
            text += &format!("  {}\n", paint(FAINT, format_args!("# {nothing}in place of lines {first} to {last}")));
            text.extend(lines.iter().map(|line| format!("  {}\n", printable(line))));
        }
    }
    text
}
