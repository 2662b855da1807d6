//! Holds `trickc prove` to the known answers in `expected.json`, and to `verify` on random tricks.

mod command;
mod generate;
mod moves;
mod random;
#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use support::{Test, repository};

#[test]
fn each_case_has_its_known_answer() {
    let folder = repository("tests/proofs/cases");
    let cases: Vec<Value> = serde_json::from_str(include_str!("expected.json")).expect("expected.json lists cases");
    let name = |case: &Value| case["file"].as_str().expect("a case names its file").to_owned();
    let present = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().display().to_string());
    assert_eq!(cases.iter().map(name).collect::<BTreeSet<_>>(), present.collect(), "every file has its answer");
    for case in &cases {
        let output = Test::new().arg("prove").arg(folder.join(name(case))).arg("--json").run();
        let found = output.expect_status(case["status"].as_i64().unwrap() as i32).json();
        assert_eq!(entries(&found).count(), entries(case).count(), "{output}");
        for (found, wanted) in entries(&found).zip(entries(case)) {
            for (field, value) in wanted.as_object().unwrap() {
                assert_eq!(found.get(field), Some(value), "`{field}` in\n{output}");
            }
        }
    }
}

#[test]
fn each_trick_of_the_repertoire_that_has_a_range_is_proved() {
    let tricks = fs::read_dir(repository("tricks")).unwrap().map(|entry| entry.unwrap().path());
    let has_range = |text: String| text.lines().any(|line| line.starts_with("param ") && line.contains(".."));
    let ranged: Vec<_> = tricks.filter(|path| has_range(fs::read_to_string(path).unwrap())).collect();
    assert!(ranged.len() >= 8, "{ranged:?}");
    for path in ranged {
        Test::new().arg("prove").arg(&path).run().expect_status(0);
    }
}

/// That of the faults, and then that of each formula.
fn entries(report: &Value) -> impl Iterator<Item = &Value> {
    std::iter::once(&report["fault"]).chain(report["formulas"].as_array().expect("a list of formulas"))
}
