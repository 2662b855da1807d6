//! The searches on tricks too large for the naive implementation, against values known from elsewhere.

#[path = "../support/mod.rs"]
mod support;

mod counting;
mod full_deck;
mod large;
mod limits;
mod numbers;
mod warnings;

use serde_json::Value;
use support::{Output, Test};

fn verify(statements: &str, formulas: &[&str], flags: &[&str]) -> Output {
    let text = format!("{statements}\nformulas\n{}\nend\n", formulas.join("\n"));
    Test::new().file("a.trick", text).args(["verify", "a.trick"]).args(flags).run()
}

/// Each formula's chance, or else its truth value.
fn answers(statements: &str, formulas: &[&str], flags: &[&str]) -> Vec<String> {
    let report = verify(statements, formulas, &[flags, &["--json"]].concat()).json();
    let answer =
        |formula: &Value| formula["probability"].as_str().map_or_else(|| formula["holds"].to_string(), str::to_owned);
    report["formulas"].as_array().unwrap_or_else(|| panic!("no verdicts: {report}")).iter().map(answer).collect()
}
