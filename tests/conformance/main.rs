//! Holds `trickc verify` to the known answers in `expected.json`.

#[path = "../support/mod.rs"]
mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use serde::Deserialize;
use serde_json::{Map, Value};
use support::{Output, Test, repository};

const CASES: &str = "tests/conformance";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    file: String,
    #[serde(default)]
    set: BTreeMap<String, i64>,
    status: i32,
    error_line: Option<u64>,
    /// Absent also for a trick that can never end, which has no one right line.
    fault_line: Option<u64>,
    /// Absent for a trick with an error or a fault, and where only the formulas have known answers.
    plays: Option<String>,
    #[serde(default)]
    formulas: Vec<Map<String, Value>>,
    /// The formulas, counted from 1, that must come with a counterexample or a witness.
    #[serde(default)]
    replays: Vec<usize>,
    /// An observer, and the `knows` whose two plays must look alike to them.
    #[serde(default)]
    look_alike: BTreeMap<String, usize>,
}

impl Case {
    fn all() -> Vec<Self> {
        let text = fs::read_to_string(repository(CASES).join("expected.json")).expect("expected.json is readable");
        serde_json::from_str(&text).expect("expected.json lists cases")
    }

    fn call(&self, command: &str, flag: &str) -> Output {
        let settings = self.set.iter().map(|(name, value)| format!("--set={name}={value}"));
        Test::new().arg(command).arg(repository(CASES).join(&self.file)).args(["--json", flag]).args(settings).run()
    }

    fn replay(&self, replay: &Value) -> Output {
        self.call("run", &format!("--replay={}", replay.as_str().expect("a replay is text")))
    }

    fn check(&self, engine: &str) {
        let output = self.call("verify", &format!("--engine={engine}"));
        let report = output.expect_status(self.status).json();
        if let Some(line) = self.error_line {
            assert_eq!(report["errors"][0]["line"], line, "the line of the first error in\n{output}");
        } else if self.plays.is_some() || !self.formulas.is_empty() {
            assert!(self.plays.iter().all(|plays| report["plays"] == *plays), "the number of plays in\n{output}");
            self.check_formulas(&output);
        } else {
            self.check_fault(&output);
        }
    }

    fn check_fault(&self, output: &Output) {
        let fault = &output.json()["fault"];
        assert!(fault.is_object(), "no fault in\n{output}");
        let play = self.replay(&fault["replay"]);
        play.expect_status(1);
        if let Some(line) = self.fault_line {
            assert_eq!(fault["line"], line, "the line of the fault in\n{output}");
            assert_eq!(play.json()["fault"]["line"], line, "the line of the fault in\n{play}");
        }
    }

    fn check_formulas(&self, output: &Output) {
        let report = output.json();
        let verdicts = report["formulas"].as_array().expect("a list of formulas");
        assert_eq!(verdicts.len(), self.formulas.len(), "the number of formulas in\n{output}");
        for (observer, number) in &self.look_alike {
            let plays = ["replay", "other_replay"].map(|field| &verdicts[number - 1][field]);
            let [one, other] = plays.map(|play| self.replay(play).json()["views"][observer].clone());
            assert!(plays[0] != plays[1] && one.is_array() && one == other, "no look-alikes in\n{output}");
        }
        for (index, (verdict, expected)) in verdicts.iter().zip(&self.formulas).enumerate() {
            let number = index + 1;
            for (field, value) in expected {
                let found = verdict
                    .get(field)
                    .map(|found| if field == "distribution" { by_value(found) } else { found.clone() });
                assert_eq!(found.as_ref(), Some(value), "`{field}` of formula {number} in\n{output}");
            }
            if verdict["replay"].is_null() {
                assert!(!self.replays.contains(&number), "formula {number} has no replay in\n{output}");
            } else {
                let play = self.replay(&verdict["replay"]);
                let shown = &play.expect_status(0).json()["formulas"][index]["holds"];
                assert!(shown.is_null() || *shown == verdict["holds"], "formula {number} is not shown by\n{play}");
            }
        }
    }
}

/// The rows of a distribution, as `expected.json` has them.
fn by_value(rows: &Value) -> Value {
    let entry = |row: &Value| (row["value"].as_str().unwrap_or("null").to_owned(), row["probability"].clone());
    rows.as_array().into_iter().flatten().map(entry).collect()
}

fn check_folder(folder: &str, engine: &str) {
    let cases: Vec<Case> = Case::all().into_iter().filter(|case| case.file.starts_with(folder)).collect();
    let listed: BTreeSet<String> = cases.iter().map(|case| case.file.clone()).collect();
    let present: BTreeSet<String> = fs::read_dir(repository(CASES).join(folder))
        .expect("a folder of cases")
        .map(|entry| format!("{folder}/{}", entry.expect("a readable folder").file_name().display()))
        .collect();
    assert_eq!(listed, present, "every file has its answer in expected.json");
    let has_whole_deck =
        |case: &Case| fs::read_to_string(repository(CASES).join(&case.file)).unwrap().contains("deck standard");
    // Of the folders that mix small tricks and large, the plain search takes the small.
    let is_mixed = engine == "explicit" && ["handling", "numbers"].contains(&folder);
    for case in cases.into_iter().filter(|case| !(is_mixed && has_whole_deck(case))) {
        case.check(engine);
    }
}

macro_rules! folders {
    ($engine:ident: $($folder:ident),+) => {
        mod $engine {
            $(
                #[test]
                fn $folder() {
                    super::check_folder(stringify!($folder), stringify!($engine));
                }
            )+
        }
    };
}

folders!(auto: core, errors, full_deck, handling, logic, numbers, observers, reach, speed);
folders!(explicit: core, errors, handling, logic, speed);
