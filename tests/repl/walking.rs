//! Stepping through a loaded trick or a counterexample.

use crate::support::Test;
use crate::{converse, expect_in_order};

const TRICK: &str = "\
param extra = 0
deck a b c d
say \"Watch.\"
cut 1 + extra
select n in 1..2
discard n
formulas
  at_end size(hand) == 3
end
";

fn walk(input: &str) -> String {
    converse(&Test::new().file("a.trick", TRICK), &format!(":load a.trick\n{input}"))
}

#[test]
fn step_back_and_continue() {
    insta::assert_snapshot!(walk(":step\ntop(hand)\n:step\n2\nn\n:back\n:continue\n1\n:step"), @r"
    Loaded a.trick.
    :step makes one move, :back takes one back, and :continue performs the rest.
      hand  a b c d
       line 3  “Watch.”
       line 4  Cut 1 card to the bottom
                 hand  b c d [a]
    b
       line 5  Choose n = 2
    2
    Back to before line 5: select n in 1..2
      hand  b c d a
       line 5  Choose n = 1
       line 6  Discard the top card
                 hand  c d a
          end    hand  c d a
    On this one play:
      true   at_end size(hand) == 3
    error: the trick has ended
      help: `:back` takes a step back; or type another move
    ");
}

#[test]
fn back_stops_at_the_start() {
    expect_in_order(
        &walk(":step\n:back\nhand\n:back"),
        &["Back to before line 4", "\na b c d\n", "the start of the trick"],
    );
}

#[test]
fn replay_makes_the_choices_of_the_counterexample_also_after_going_back() {
    let output = walk(":replay\n:verify\n:replay\n:step\n:step\n:back\n:continue");
    let story =
        ["no counterexample", "Counterexample", "At the start", "Choose n = 2", "Back", "Choose n = 2", "false"];
    expect_in_order(&output, &story);
}

#[test]
fn a_counterexample_goes_stale_with_a_new_move() {
    expect_in_order(&walk(":verify\ncut 1\n1\n:replay"), &["First, the rest", "no counterexample"]);
}

#[test]
fn a_declaration_leaves_the_play_where_it_is() {
    expect_in_order(&walk(":step\ndefine last = bottom(hand)\nlast\n:step\n1"), &["\na\n", "Choose n = 1"]);
}

#[test]
fn a_fault_can_be_walked_to() {
    let input = "deck a b c\nselect n in 1..4\n1\ndiscard n\n:verify\n:replay\n:continue\nn\n:back\n:step";
    expect_in_order(&converse(&Test::new(), input), &["a fault on line 3", "too few cards", "\n4\n", "Choose n = 4"]);
}

#[test]
fn a_file_that_cannot_be_loaded_leaves_the_session() {
    let test = Test::new().file("wrong.trick", "cut 1");
    expect_in_order(
        &converse(&test, "deck a\n:load wrong.trick\n:load gone\nhand"),
        &["deck", "no file `gone`", "\na\n"],
    );
    test.args(["repl", "wrong.trick"]).run().expect_status(2);
}

#[test]
fn the_command_line_loads_a_file_with_its_settings() {
    let test = Test::new().file("a.trick", TRICK).args(["repl", "a.trick", "--set", "extra=1"]);
    test.stdin(":step\n").run().expect_status(0).expect_stdout_contains("c d [a b]");
}

#[test]
fn follow_marks_a_card_until_it_is_told_to_stop() {
    let output =
        converse(&Test::new(), "deck a b c\nlet kept = top(hand)\n:follow kept\ncut 1\n:follow x\n:follow\ncut 1");
    expect_in_order(
        &output,
        &["hand  a* b c", "hand  b c [a*]", "no card `x`", "No card is followed", "hand  c a [b]"],
    );
}
