//! The flags of `prove`, and its edges.

use serde_json::json;

use crate::support::{Output, Test};

fn prove(text: &str, flags: &[&str]) -> Output {
    Test::new().file("a.trick", text).args(["prove", "a.trick"]).args(flags).run()
}

const DEAL: &str = "param n = 8 in 1..\nparam k = 5 in 1..n\ndeck 1..n\nrepeat 3\n deal_and_drop(hand, k)\nend\n\
    formulas\n at_end rank(top(hand)) == n\nend\n";

#[test]
fn a_parameter_that_is_set_still_bounds_the_others() {
    let found = prove(DEAL, &["--set", "k=3", "--json"]).expect_status(1).json();
    assert_eq!(found["fault"], json!({"result": "proved"}));
    assert_eq!(found["formulas"][0]["set"], json!({"n": 7, "k": 3}));
    prove(DEAL, &["--set", "n=3"])
        .expect_status(1)
        .expect_stdout_contains("first for k = 1")
        .expect_stdout_contains("n = 3 and every k");
    prove(DEAL, &["--set", "n=2"]).expect_status(0);
}

#[test]
fn a_refutation_can_be_replayed() {
    let text = "param n = 2 in 2..\ndeck 1..n\nriffle\nformulas\n at_end rank(top(hand)) < 5\nend\n";
    let output = prove(text, &["--json"]);
    let found = &output.expect_status(1).json()["formulas"][0];
    assert_eq!(found["set"], json!({"n": 5}));
    let play = output
        .then()
        .args(["run", "a.trick", "--json", "--set=n=5", "--replay", found["replay"].as_str().unwrap()])
        .run();
    assert_eq!(play.json()["formulas"][0]["holds"], false);
}

#[test]
fn a_range_that_allows_nothing_is_an_error() {
    for range in ["5..4", "1.. where n % 4 == 2 and n % 6 == 3", "2..30 where n * n == 50"] {
        prove(&format!("param n = 1 in {range}\ndeck a\n"), &[])
            .expect_status(2)
            .expect_stderr_contains("allow no value");
    }
}

#[test]
fn values_with_a_fault_do_not_refute_a_formula() {
    let text =
        "param n = 2 in 2..\ndeck 1..n\nselect k in 1..2\nassert k == 1 or n < 9\nformulas\n at_end n < 9\nend\n";
    let found = prove(text, &["--json"]).expect_status(1).json();
    assert_eq!((&found["fault"]["set"], &found["formulas"][0]["result"]), (&json!({"n": 9}), &json!("proved")));
}

#[test]
fn a_value_for_which_the_file_has_an_error_is_a_fault() {
    for (text, least) in
        [("deck a * (7 - n)", 8), ("deck n..9\nlet x = hand == [3..9]", 4), ("param m = 6 / (5 - n)\ndeck a", 5)]
    {
        let found = prove(&format!("param n = 1 in 1..\n{text}\n"), &["--json"]).expect_status(1).json();
        assert_eq!(found["fault"], json!({"result": "refuted", "set": {"n": least}, "replay": null}));
    }
}

#[test]
fn integers_have_no_limit() {
    let text = "param n = 1 in 1..\ndeck a\nformulas\n at_end n * 4000000000 * 4000000000 > n\n \
        at_end n / 4000000000 / 4000000000 < 2\n at_end power(2, n) > n\nend\n";
    let found = prove(text, &["--json"]).expect_status(1).json();
    assert_eq!(found["formulas"][0]["result"], "proved");
    assert_eq!(found["formulas"][1]["set"], json!({"n": "32000000000000000000"}));
    assert_eq!((&found["formulas"][2]["result"], &found["formulas"][2]["checked_to"]), (&json!("unknown"), &json!(62)));
}

#[test]
fn what_is_outside_the_fragment_is_unknown_unless_every_value_can_be_verified() {
    let text = |range: &str| format!("param n = 2 in {range}\ndeck 1..n\npile row[n]\ndeal all to row\n");
    prove(&text("1.."), &[])
        .expect_status(3)
        .expect_stdout_contains("line 3: ")
        .expect_stdout_contains("which is no proof");
    prove(&text("1..9"), &["--verbose"]).expect_status(0).expect_stdout_contains("by `verify`, on 9 cases");
}

#[test]
fn a_loop_that_may_not_end_is_never_proved() {
    let text = "param n = 2 in 0..\ndeck a\nlet x = n\nwhile x != 300\n let x = x + 1\nend\n";
    assert_eq!(prove(text, &["--json"]).expect_status(3).json()["fault"]["result"], "unknown");
}

#[test]
fn a_time_limit_leaves_everything_unknown() {
    let case = include_str!("cases/four_deals.trick");
    assert_eq!(prove(case, &["--timeout", "0"]).status, 3);
}

#[test]
fn the_obligations_are_written_with_the_answers_to_expect() {
    let output = prove(include_str!("cases/gilbreath.trick"), &["--smt", "out/smt"]);
    output.expect_status(1);
    for (subject, status) in [("formula1", "unsat"), ("formula2", "sat")] {
        assert!(output.read(&format!("out/smt/{subject}-001.smt2")).contains(&format!("(set-info :status {status})")));
    }
    prove(DEAL, &["--smt", "a.trick"]).expect_status(2);
}
