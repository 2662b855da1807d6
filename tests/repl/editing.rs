//! The REPL on a pseudo-terminal.

use std::fs;

use crate::expect_in_order;
use crate::support::Test;
use crate::terminal::Terminal;
use crate::user::{CTRL_C, CTRL_D, UP};

fn with_deck(test: &Test) -> Terminal {
    let mut terminal = Terminal::repl(test);
    assert_eq!(terminal.enter("deck alpha beta gamma"), "hand  alpha beta gamma\ntrickc> ");
    terminal
}

#[test]
fn bare_trickc_is_the_repl_and_ctrl_d_leaves() {
    let test = Test::new();
    let mut terminal = with_deck(&test);
    terminal.press(CTRL_D);
    assert_eq!(terminal.finish().1, 0);
}

#[test]
fn a_choice_is_asked_until_it_is_answered() {
    let test = Test::new();
    let mut terminal = with_deck(&test);
    assert_eq!(terminal.enter("select n in 4..9"), "Choose n: 4 to 9 (Enter: at random)\nanswer> ");
    assert_eq!(terminal.enter("3"), "That is not an option. Answer: 4 to 9\nanswer> ");
    assert_eq!(terminal.enter("５"), "Choose n = 5\ntrickc> ");
    terminal.enter("cut anywhere");
    expect_in_order(&terminal.enter(""), &["(gap ", " of 2)", "trickc> "]);
    terminal.enter("shuffle");
    expect_in_order(&terminal.enter("beta, alpha, gamma"), &["[beta alpha gamma]"]);
}

#[test]
fn a_block_goes_on_over_lines() {
    let test = Test::new();
    let mut terminal = with_deck(&test);
    assert_eq!([terminal.enter("repeat 2"), terminal.enter("cut 1")], ["...> ", "...> "]);
    expect_in_order(&terminal.enter("end"), &["beta gamma [alpha]", "gamma alpha [beta]"]);
}

#[test]
fn ctrl_c_abandons_a_block_or_a_question() {
    let test = Test::new();
    let mut terminal = with_deck(&test);
    for lines in [&["repeat 2", "cut 1"][..], &["repeat 2", "cut anywhere", "end", "1"]] {
        lines.iter().for_each(|line| drop(terminal.enter(line)));
        terminal.send(CTRL_C);
        assert!(terminal.next_prompt().ends_with("trickc> "));
        assert_eq!(terminal.enter("hand"), "alpha beta gamma\ntrickc> ");
    }
}

#[test]
fn a_long_search_shows_progress_and_ctrl_c_stops_it() {
    let test = Test::new().args(["repl", "--engine", "explicit"]);
    let mut terminal = Terminal::repl(&test);
    for line in ["deck 1..12", "shuffle", "", "cut anywhere", ""] {
        terminal.enter(line);
    }
    terminal.send(":verify at_end top(hand) != bottom(hand)\r");
    assert!(terminal.read_until(&["searching for"]).1.is_some());
    terminal.press(CTRL_C);
    expect_in_order(&terminal.next_prompt(), &["the search was stopped"]);
    assert_eq!(terminal.enter("size(hand)"), "12\ntrickc> ");
}

#[test]
fn a_long_wait_shows_estimates_that_are_marked_as_such() {
    let test = Test::new().arg("repl");
    let mut terminal = Terminal::repl(&test);
    for line in ["deck standard", "shuffle", ""] {
        terminal.enter(line);
    }
    terminal.send(":verify P(at_end exists(i in 1..51: hand[i + 1] == mate(hand[i])))\r");
    assert!(terminal.read_until(&["They prove nothing."]).1.is_some());
    assert!(terminal.read_until(&["95% interval"]).1.is_some());
    terminal.press(CTRL_C);
    expect_in_order(&terminal.next_prompt(), &["the search was stopped"]);
}

#[test]
fn tab_completes_every_kind_of_word() {
    let test = Test::new().file("saved trick.trick", "deck 1..2");
    let mut terminal = with_deck(&test);
    terminal.enter("pile pocket");
    terminal.enter("let secret = 2");
    expect_in_order(&terminal.enter("move_to_e\t sec\t"), &["gamma [alpha beta]"]);
    assert_eq!(terminal.enter("conta\t(poc\t, gam\t)"), "false\ntrickc> ");
    expect_in_order(&terminal.enter("mong\t(hand)"), &["Do monge(hand)"]);
    expect_in_order(&terminal.enter(":he\t turn_\t"), &["turn_over N"]);
    expect_in_order(&terminal.enter(":load sav\t"), &["Loaded saved trick.trick"]);
}

#[test]
fn input_is_highlighted_unless_colour_is_unwanted() {
    let echo = |test: Test| {
        let mut terminal = Terminal::repl(&test);
        terminal.press("cut 1;");
        terminal.read_until(&[";"]).0
    };
    assert!(echo(Test::new().env_remove("NO_COLOR")).contains("\x1b[34mcut"));
    assert!(!echo(Test::new()).contains("\x1b[34m"));
}

#[test]
fn history_lasts_between_runs() {
    let test = Test::new();
    let mut first = Terminal::repl(&test);
    first.enter("6 * 7");
    first.press(CTRL_D);
    first.finish();
    assert_eq!(Terminal::repl(&test).enter(UP), "42\ntrickc> ");
    if cfg!(target_os = "linux") {
        assert!(test.path(".local/state/trickc/history").is_file());
    }
}

#[test]
fn a_paste_is_taken_line_by_line() {
    let test = Test::new();
    let output = Terminal::repl(&test).enter("\x1b[200~deck a b c\nrepeat 2\ncut 1\nend\ntop(hand)\x1b[201~");
    expect_in_order(&output, &["a b c", "c a [b]", "\nc\n"]);
}

#[test]
fn saving_asks_before_it_overwrites() {
    let test = Test::new().file("old.trick", "precious");
    let mut terminal = with_deck(&test);
    for (answer, contents) in [("", "precious"), ("no", "precious"), ("y", "deck alpha beta gamma\n")] {
        expect_in_order(&terminal.enter(":save old.trick"), &["old.trick exists. Replace it?", "answer> "]);
        terminal.enter(answer);
        assert_eq!(fs::read_to_string(test.path("old.trick")).unwrap(), contents);
    }
}
