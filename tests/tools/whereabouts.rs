//! `explain --follow`.

use serde_json::{Value, json};

use crate::{entries, on_file, on_text};

fn follow(trick: &str, card: &str) -> Value {
    on_text("explain", trick).args(["--follow", card, "--json"]).run().expect_status(0).json()
}

#[test]
fn the_21_card_trick_narrows_to_one_place() {
    let output = on_file("explain", "tricks/twenty_one.trick").args(["--follow", "chosen"]).run();
    output
        .expect_status(0)
        .expect_stdout_contains("over every play")
        .expect_stdout_contains("21, then 7, then 3, then 1.");
    output.expect_stdout_contains("7 places  ·······███████·······  hand 8–14, 14% each");
    assert!(
        output.stdout.lines().count() <= 22 && output.stdout.lines().all(|line| line.chars().count() < 80),
        "{output}"
    );
}

#[test]
fn a_failing_trick_names_the_step_after_which_the_card_cannot_arrive() {
    let lost = |moves: &str| {
        follow(&format!("deck a b c\n{moves}\nformulas\nat_end top(hand) == a\nend"), "a")["lost_after"]["line"].clone()
    };
    assert_eq!(lost("cut anywhere\nreverse 1\ncut anywhere\nreverse 1"), 4, "the second cut can mend the first");
    assert_eq!(lost("cut 1\nreverse 1\ndiscard 1 at 3\ncut 1"), 4);
    assert_eq!(lost("cut 1\ncut 1\nreverse 1"), 3);
    assert_eq!(lost("cut 1\ncut 2"), json!(null));
    let output = on_file("explain", "tricks/twenty_one.trick").args(["--follow", "chosen", "--set", "deals=2"]).run();
    output
        .expect_stdout_contains("xxxxxx█████████xxxxxx")
        .expect_stdout_contains("can no longer arrive on 57% of plays");
}

/// The model checker, which shares nothing with this but the moves, must give each last place the same chance.
#[test]
fn the_chances_are_those_that_verify_finds() {
    for (moves, card) in [
        ("shuffle\nlet c = top(hand)\ncut anywhere\nriffle", "c"),
        ("select c in hand\nlet d = bottom(hand)\nshuffle\nif top(hand) == d\ncut position(c, hand)\nend", "c"),
        ("let before = hand\nshuffle\nif hand[2] == before[2]\ncut position(3, hand)\nend", "3"),
        ("shuffle\ncut rank(top(hand))", "2"),
        ("turn_over 1\nshuffle\nwhile not face_up(top(hand))\ncut 1\nend", "4"),
        ("repeat any\nselect k in 1..2\ncut k\nreverse 2\nend", "1"),
    ] {
        let trick = format!("deck 1..5\n{moves}\n");
        let found = follow(&trick, card);
        assert_eq!(found["samples"], json!(null));
        let formulas = (1..=5).flat_map(|place| ["--formula".to_owned(), format!("P(at_end hand[{place}] == {card})")]);
        let verified = on_text("verify", &trick).args(formulas).arg("--json").run().json();
        for (place, formula) in (1..).zip(entries(&verified["formulas"])) {
            let exact: dashu_ratio::RBig = formula["probability"].as_str().unwrap().parse().unwrap();
            let places = entries(&entries(&found["steps"]).last().unwrap()["places"]);
            let chance =
                places.iter().find(|one| one["position"] == place).map_or(0.0, |one| one["chance"].as_f64().unwrap());
            assert!((chance - exact.to_f64().value()).abs() < 1e-9, "{moves}: {chance} at {place}, not {exact}");
        }
    }
}

#[test]
fn steps_come_in_the_order_of_play_and_samples_are_named_as_such() {
    let found = follow(
        "deck 1..4\nselect n in 1..2\nrepeat n\ncut 1\nend\nif n == 1\nreverse 2\nelse\nreverse 3\nend\ncut 2",
        "1",
    );
    let lines: Vec<_> = entries(&found["steps"]).iter().filter_map(|step| step["line"].as_u64()).collect();
    assert_eq!(lines, [2, 4, 4, 7, 9, 11]);
    let sampled = on_text("explain", "deck standard\nriffle").args(["--follow", "AS"]).run();
    sampled.expect_status(0).expect_stdout_contains("random plays; others may differ");
}
