//! `solve`, `explain`, `plays`, the magic automaton and the Turing machine, against values worked out by other means.

#[path = "../support/mod.rs"]
mod support;

mod automaton;
mod explain;
mod failure;
mod parameters;
mod sheet;
mod stack;
mod torn_cards;
mod turing;
mod whereabouts;
mod words;

use support::{Test, repository};

const SHOUSUI: &str = "tests/conformance/core/shousui.trick";

/// A command on a trick that is given as text, and saved as `a.trick`.
fn on_text(command: &str, trick: &str) -> Test {
    Test::new().file("a.trick", trick).args([command, "a.trick"])
}

/// A command on a trick of the repository.
fn on_file(command: &str, path: &str) -> Test {
    Test::new().arg(command).arg(repository(path))
}

fn entries(list: &serde_json::Value) -> &[serde_json::Value] {
    list.as_array().unwrap_or_else(|| panic!("not a list: {list}"))
}

fn text(value: &serde_json::Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("not text: {value}"))
}
