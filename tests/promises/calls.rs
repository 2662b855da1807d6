//! Makes the stored calls again.

use serde_json::{Value, json};

use crate::fields::{Replays, kept};
use crate::release::{Call, Release};
use crate::support::Output;

fn calls(list: &str) -> Vec<Call> {
    Release::all().iter().flat_map(|release| release.calls(list)).collect()
}

#[test]
fn commands_and_flags_are_accepted() {
    for call in calls("flags.txt") {
        assert_ne!(call.status, 2, "the release itself refused {:?}", call.arguments);
        call.repeat();
    }
}

#[test]
fn words_and_sheets_are_the_same() {
    for call in calls("texts.txt") {
        assert!(!call.stdout.is_empty(), "nothing is stored for {:?}", call.arguments);
        assert_eq!(call.repeat().stdout, call.stdout, "from {:?}", call.arguments);
    }
}

#[test]
fn results_keep_their_fields() {
    for call in calls("results.txt") {
        let output = call.repeat();
        let (stored, fresh) = (documents(&call.stdout), documents(&output.stdout));
        assert!(!stored.is_empty() && stored.len() == fresh.len(), "stored:\n{}{output}", call.stdout);
        let replays = if call.arguments[0] == "verify" { Replays::MayDiffer } else { Replays::Stay };
        for (stored, fresh) in stored.iter().zip(&fresh) {
            kept(stored, fresh, replays).unwrap_or_else(|loss| panic!("{loss}\n{output}"));
        }
        if replays == Replays::MayDiffer {
            let files = call.arguments.iter().filter(|argument| argument.ends_with(".trick"));
            assert_eq!(files.clone().count(), stored.len(), "one result a file, from {:?}", call.arguments);
            for (file, report) in files.cycle().zip(stored.iter().chain(&fresh)) {
                replays_show_the_verdicts(&call, file, report, &output);
            }
        }
    }
}

fn documents(text: &str) -> Vec<Value> {
    let documents = serde_json::Deserializer::from_str(text).into_iter();
    documents.map(|document| document.unwrap_or_else(|error| panic!("not JSON ({error}):\n{text}"))).collect()
}

fn replays_show_the_verdicts(call: &Call, file: &str, report: &Value, output: &Output) {
    let settings = call.arguments.windows(2).filter(|pair| pair[0] == "--set").flatten();
    let perform = output.then().args(["run", file, "--json"]).args(settings);
    let perform = |replay: &str| perform.clone().arg(format!("--replay={replay}")).run();
    if let Some(replay) = report["fault"]["replay"].as_str() {
        let run = perform(replay);
        assert_eq!(run.expect_status(1).json()["fault"]["line"], report["fault"]["line"], "{run}");
    }
    for (number, formula) in report["formulas"].as_array().into_iter().flatten().enumerate() {
        if let Some(replay) = formula["replay"].as_str() {
            let run = perform(replay);
            assert_eq!(run.expect_status(0).json()["formulas"][number]["holds"], formula["holds"], "{formula}\n{run}");
        }
    }
}

#[test]
fn only_additions_and_new_wording_are_allowed() {
    let stored = json!({"states": 3, "fault": {"message": "old", "line": 7, "replay": "1"}, "list": [null]});
    let is_kept = |replays, edit: fn(&mut Value)| {
        let mut fresh = stored.clone();
        edit(&mut fresh);
        kept(&stored, &fresh, replays).is_ok()
    };
    assert!(is_kept(Replays::Stay, |fresh| fresh["fault"]["column"] = json!(1)));
    assert!(is_kept(Replays::Stay, |fresh| fresh["fault"]["message"] = json!("new")));
    assert!(is_kept(Replays::Stay, |fresh| fresh["states"] = json!(4)));
    assert!(is_kept(Replays::MayDiffer, |fresh| fresh["fault"]["replay"] = json!("2")));
    assert!(!is_kept(Replays::Stay, |fresh| fresh["fault"]["replay"] = json!("2")));
    assert!(!is_kept(Replays::MayDiffer, |fresh| fresh["fault"]["replay"] = Value::Null));
    assert!(!is_kept(Replays::Stay, |fresh| fresh["fault"]["line"] = json!(8)));
    assert!(!is_kept(Replays::Stay, |fresh| fresh["states"] = json!("3")));
    assert!(!is_kept(Replays::Stay, |fresh| fresh["list"] = json!([null, null])));
    assert!(!is_kept(Replays::Stay, |fresh| *fresh = json!({})));
}
