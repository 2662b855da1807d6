//! Entries and their effects, through a pipe.

use crate::support::Test;
use crate::{converse, expect_in_order};

fn piped(input: &str) -> String {
    converse(&Test::new(), input)
}

#[test]
fn statements_show_piles_and_expressions_show_values() {
    let input = "\
1 + 2   # no deck yet
param n = 4
deck 1..n
pile table
deal 2 to table face_up
let kept = top(table)
kept
table
letters(\"a b\")
top(hand) == 3 and (size(hand) ==
  2)
hand[9]
say \"It is {kept}\"
";
    insta::assert_snapshot!(piped(input), @r"
    3
      hand  1 2 3 4
      hand   1 2 3 4
      table  (empty)
    Deal 2 cards onto table, face up
      hand   3 4
      table  [2' 1']
    Let kept = 2'
    2'
    2' 1'
    2
    true
    hand[9] is missing
    “It is 2”
    ");
}

#[test]
fn a_line_that_fails_changes_nothing() {
    let failures = "cutt 1\ndiscard 9\nrepeat 4\ndiscard 1\nend\ndeck x\nwhile true\ncut 1\nend\nlet x = 1 / 0\n";
    let output = piped(&format!("deck a b c\n{failures}hand\n:list"));
    expect_in_order(
        &output,
        &["did you mean `cut`?", "too few cards", "too few cards", "error", "never end", "by zero"],
    );
    assert!(output.ends_with("\na b c\n   1  deck a b c\n"), "{output}");
}

#[test]
fn a_mistake_is_reported_for_what_was_meant() {
    for (entry, message) in [
        ("shufle", "`shuffle`"),
        ("sise(hand)", "`size`"),
        ("size(hnad)", "`hand`"),
        ("x = 3", "let"),
        ("1 +", "│ 1 +"),
        ("AG size(hand) == 2", "put `:verify` before it"),
        ("quit", "`:quit`"),
        (":verfy", "did you mean `:verify`?"),
        (":save", "needs a file"),
        ("repeat 2", "`end`"),
    ] {
        let output = piped(&format!("deck a b\n{entry}"));
        assert!(output.contains(message) && !output.contains("say"), "{entry}:\n{output}");
    }
}

#[test]
fn cards_come_first() {
    for entry in ["cut 1", "top(hand)", "select c in hand", ":verify", ":save a.trick", ":step"] {
        expect_in_order(&piped(entry), &["there are no cards yet"]);
    }
}

#[test]
fn a_mistake_before_the_deck_is_the_only_one_reported() {
    for entry in ["if true", "select g", "formulas", "formulas\nAG (\n)\nend"] {
        let output = piped(entry);
        assert_eq!(output.matches("error:").count(), 1, "{output}");
    }
}

#[test]
fn the_next_line_answers_a_choice_only_if_it_can() {
    assert_eq!(piped("select n in 1..9\n7\nn * 2"), "Choose n = 7\n14\n");
    assert_eq!(piped("select n in 5..5\nn * 2"), "Choose n = 5\n10\n");
}

#[test]
fn verify_looks_at_every_play_and_not_only_this_one() {
    let output = piped("deck a b c\ncut anywhere\n1\ntop(hand)\n:verify at_end top(hand) == b\n:list");
    expect_in_order(&output, &["\nb\n", "Counterexample", "top(hand) is c", "fails on 1 of 2 plays", ":replay"]);
    assert!(output.ends_with("   2  cut anywhere\n"), "the formula is not kept:\n{output}");
}

#[test]
fn undo_and_reset_can_be_taken_back() {
    let output = piped("deck a b c\ncut 1\ncut 1\n:undo\nhand\n:reset\n:list\n:undo\nhand\n:undo\n:undo\n:undo");
    let story =
        ["Took back: cut 1", "\nb c a\n", "nothing has been typed", "\nb c a\n", "deck a b c", "nothing to undo"];
    expect_in_order(&output, &story);
}

#[test]
fn what_is_saved_can_be_verified() {
    let test = Test::new();
    let formulas =
        "formulas\nfirst: AG size(hand) == 3\nend\ncut anywhere\n2\nformulas\nsecond: EF top(hand) == c\nend";
    converse(&test, &format!("deck a b c\n# a remark\n{formulas}\ntop(hand)\n:save mine.trick"));
    let output = test.args(["verify", "mine.trick", "--json"]).run();
    assert_eq!(output.expect_status(0).json()["formulas"].as_array().unwrap().len(), 2);
    let saved =
        "deck a b c\n# a remark\ncut anywhere\nformulas\nfirst: AG size(hand) == 3\nsecond: EF top(hand) == c\nend\n";
    assert_eq!(output.read("mine.trick"), saved);
}

#[test]
fn a_pipe_overwrites_only_if_it_says_yes() {
    let test = Test::new().file("old.trick", "precious");
    expect_in_order(&converse(&test, "deck a\n:save old.trick\n1 + 1"), &["Not saved", "2"]);
    assert_eq!(std::fs::read_to_string(test.path("old.trick")).unwrap(), "precious");
    expect_in_order(
        &converse(&test, "deck a\n:save old.trick\nyes\n:save no/such.trick"),
        &["Saved 1 line", "cannot write"],
    );
}

#[test]
fn a_long_loop_is_folded() {
    let output = piped("deck a b c\nrepeat 10000\ncut 1\nend");
    assert!(output.ends_with("… 9,940 more steps …\n  hand  b c a\n"), "{output}");
}

#[test]
fn help_shows_each_move_at_work() {
    let overview = piped(":help moves\n:help routines");
    let names: Vec<_> =
        overview.lines().filter_map(|line| line.split(' ').next()).filter(|name| !name.is_empty()).collect();
    assert!(names.len() >= 20 && names.contains(&"faro") && names.contains(&"monge"), "{overview}");
    let lessons = piped(&names.iter().map(|name| format!(":help {name}\n")).collect::<String>());
    assert_eq!(lessons.matches("What it does").count(), names.len(), "{lessons}");
}

#[test]
fn what_cannot_be_meant_as_it_is_taken_gets_a_word() {
    let output = converse(&Test::new(), "deck a b\nselect n in 1..3\n7\nrepeat 2\n:s\n");
    expect_in_order(&output, &["7 is not an option", "`end`", "`:save` or `:step`"]);
}

#[test]
fn the_first_help_fits_a_screen_and_its_lines_work() {
    let help = piped(":help");
    assert!(help.lines().count() <= 22 && help.lines().all(|line| line.chars().count() < 80), "{help}");
    expect_in_order(&help, &["cut anywhere", "let the spectator say where"]);
    let steps =
        help.lines().skip(1).take_while(|line| *line != "Commands").filter_map(|line| line.trim().split("  ").next());
    let output = piped(&steps.collect::<Vec<_>>().join("\n"));
    assert!(output.contains("What it does") && !output.contains("error"), "{output}");
    assert_eq!(piped(":help turn over"), piped(":help turn_over"));
}

#[test]
fn a_warning_is_given_once_as_a_file_would_get_it() {
    for deck in ["deck 52", "deck 21 cards", "deck 黑桃A"] {
        let output = piped(&format!("{deck}\npile table"));
        assert_eq!(output.matches("warning:").count(), 1, "{output}");
    }
}

#[test]
fn no_message_asks_for_a_brace_that_the_user_never_opened() {
    for entry in ["turn over 1", "move to end 3", "top card", "help deal", "top(hand) top", "size hand", "1 2", "a b"] {
        let output = piped(&format!("deck a b\n{entry}"));
        assert!(output.contains("error") && !output.contains('}') && !output.contains("assert"), "{output}");
    }
    let helps = piped("deck a b\nhelp deal\ntop card");
    expect_in_order(&helps, &["`:help deal`", "`top(hand)`"]);
}

#[test]
fn piped_input_may_be_utf16_or_hold_a_damaged_line() {
    let wide: Vec<u8> =
        "\u{feff}deck 杯 上\r\ncut 1\r\ntop(hand)\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [&wide[..], &wide[2..], &[b"%PDF-\xff\n", "deck 上\ntop(hand)\n".as_bytes()].concat()] {
        Test::new().arg("repl").stdin(input).run().expect_status(0).expect_stdout_contains("\n上\n");
    }
}
