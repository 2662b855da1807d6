//! `solve --moves` and `solve --stack` against the known answers in `expected.json`, and the edges of holes.

#[path = "../support/mod.rs"]
mod support;

use std::fs;

use serde_json::{Value, json};
use support::{Output, Test, repository};

fn on_text(command: &str, text: &str, flags: &[&str]) -> Output {
    Test::new().file("a.trick", text).args([command, "a.trick"]).args(flags).run()
}

/// The moves of each shortest filling.
fn fillings(text: &str) -> Value {
    let found = on_text("solve", text, &["--moves", "--all", "--json"]).json();
    found["solutions"].as_array().unwrap_or_else(|| panic!("{found}")).iter().map(|one| one["moves"].clone()).collect()
}

#[test]
fn each_case_has_its_known_answer() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("expected.json")).expect("expected.json lists cases");
    assert_eq!(cases.len(), fs::read_dir(repository("tests/finding/cases")).unwrap().count());
    for case in cases {
        let text = fs::read_to_string(repository("tests/finding/cases").join(case["file"].as_str().unwrap())).unwrap();
        let mut flags = vec!["--json", if case["command"] == "stack" { "--stack" } else { "--moves" }];
        flags.extend(case["solutions"].is_number().then_some("--all"));
        let output = on_text("solve", &text, &flags);
        let found = output.expect_status(case["status"].as_i64().unwrap() as i32).json();
        let solutions = found["solutions"].as_array().unwrap();
        assert_eq!(
            solutions.len() as u64,
            case["solutions"].as_u64().unwrap_or((output.status == 0).into()),
            "{output}"
        );
        for solution in solutions {
            assert_eq!(solution["length"], case["length"], "{output}");
            let stacked = || text.replace("deck standard", &format!("deck {}", solution["deck"].as_str().unwrap()));
            on_text("verify", &solution["trick"].as_str().map_or_else(stacked, str::to_owned), &[]).expect_status(0);
        }
    }
}

#[test]
fn the_tricks_to_invent_have_their_known_lengths() {
    for (name, flags, length) in [("baby_hummer", &[][..], 5), ("four_aces", &["--set=deepest=0"], 15)] {
        let output = Test::new().args(["solve", &format!("invent_{name}"), "--moves", "--json"]).args(flags).run();
        assert_eq!(output.expect_status(0).json()["solutions"][0]["length"], length);
    }
}

#[test]
fn a_hole_that_is_reached_twice_does_the_same_both_times() {
    let hole = "find up to 3 moves\n cut 1\n cut 2\nend\n";
    let goal = "assert top(hand) == 2\n";
    assert_eq!(fillings(&format!("deck 1..5\n{hole}{goal}")), json!([[["cut 1"]]]));
    let twice = json!([[["cut 1", "cut 2"]], [["cut 2", "cut 1"]]]);
    assert_eq!(fillings(&format!("deck 1..5\nrepeat 2\n{hole}end\n{goal}")), twice);
    assert_eq!(fillings(&format!("deck 1..5\nroutine step()\n{hole}end\nstep()\nstep()\n{goal}")), twice);
}

#[test]
fn holes_are_listed_as_they_are_written_and_may_be_inside_a_candidate() {
    let text = "deck 1..5\nroutine unused()\n find up to 1 move\n  cut 4\n end\nend\n\
        routine inner()\n find up to 1 move\n  cut 1\n  cut 2\n end\nend\n\
        find up to 2 moves\n inner()\nend\nassert top(hand) == 5\n";
    assert_eq!(fillings(text), json!([[[], ["cut 2"], ["inner()", "inner()"]]]));
}

#[test]
fn a_bound_holds_for_each_hole() {
    let text = |most: u32| {
        format!(
            "deck 1..9\nfind up to 1 move\n cut 1\nend\nfind up to {most} moves\n cut 1\nend\nassert top(hand) == 4\n"
        )
    };
    assert_eq!(fillings(&text(2)), json!([[["cut 1"], ["cut 1", "cut 1"]]]));
    on_text("solve", &text(1), &["--moves"]).expect_status(1).expect_stdout_contains("No filling");
}

#[test]
fn a_for_stands_for_a_candidate_a_round() {
    let text = "deck 1..4\npile row[2]\nfind up to 1 move\n for p in row\n  for k in -1, 2\n   deal 2 - k to p\n  end\n end\nend\n\
        assert size(row[2]) == 3\n";
    assert_eq!(fillings(text), json!([[["deal 2 - (-1) to row[2]"]]]));
}

#[test]
fn a_chance_can_be_the_goal() {
    let text = "deck 1..4\nfind up to 3 moves\n cut anywhere\n reverse 2\nend\nformulas\n P(at_end top(hand) == 2) == 2/9\nend\n";
    assert_eq!(fillings(text), json!([[["cut anywhere", "cut anywhere"]]]));
}

#[test]
fn the_filled_file_keeps_its_comments_and_layout() {
    let text = "deck 1..5 # five\r\nif true\r\n\tfind up to 2 moves # a\r\n\t\t# b\r\n\t\tcut  2 # c\r\n\tend\r\nend\r\n\r\nassert top(hand) == 5";
    let filled = "deck 1..5 # five\r\nif true\r\n\t# a\r\n\t# b\r\n\t# c\r\n\tcut  2\r\n\tcut  2\r\nend\r\n\r\nassert top(hand) == 5";
    assert_eq!(on_text("solve", text, &["--moves", "-o", "b.trick"]).expect_status(0).read("b.trick"), filled);
}

#[test]
fn a_limit_gives_the_length_that_is_ruled_out() {
    let text = "deck 1..52\nfind up to 900 moves\n faro in\n faro out\n cut 1\n reverse 9\nend\nassert hand == [7 3 1 2 4..6 52..8]\n";
    let found = on_text("solve", text, &["--moves", "--json", "--max-memory=60M"]).expect_status(3).json();
    assert!(found["gave_up"].as_str().unwrap().contains("; no filling of length "), "{found}");
}

#[test]
fn only_some_commands_take_a_file_with_holes() {
    let text = "deck 1..4\nfind up to 2 moves\n  for k in 1..2\n    cut k\n  end\nend\n";
    on_text("check", text, &[]).expect_status(0);
    on_text("fmt", text, &["--check"]).expect_status(0);
    for (command, flags) in [("verify", &[][..]), ("run", &[]), ("prove", &[]), ("plays", &[]), ("solve", &["--stack"])]
    {
        on_text(command, text, flags).expect_status(2).expect_stderr_contains("--moves");
    }
    let typed = Test::new().arg("repl").stdin(format!("{text}size(hand) + 3\n")).run();
    assert!(format!("{}{}", typed.stdout, typed.stderr).contains("--moves") && typed.stdout.contains('7'), "{typed}");
    on_text("solve", "deck a\n", &["--moves"]).expect_status(2).expect_stderr_contains("no `find` block");
}

#[test]
fn a_hole_that_is_written_wrongly_is_an_error() {
    for (hole, message) in [
        ("find up to 2 moves\nend", "no candidates"),
        ("find up to -1 moves\ncut 1\nend", "fewer than 0"),
        ("find up to 2\ncut 1\nend", "`moves`"),
        ("find up to 2 moves\nlet x = 1\nend", "must be a move"),
        ("find up to 2 moves\nfor k in 1..size(hand)\ncut k\nend\nend", "known before"),
        ("routine r(n)\nfind up to n moves\ncut 1\nend\nend\nr(1)", "known before"),
        ("find up to 2 moves\nfor k in 1..1000000000000\ncut k\nend\nend", "10,000"),
    ] {
        on_text("check", &format!("deck 1..4\n{hole}\n"), &[]).expect_status(2).expect_stderr_contains(message);
    }
}
