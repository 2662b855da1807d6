//! No slip at the keyboard loses work.

use std::fs;
use std::io::Write;

use crate::expect_in_order;
use crate::support::Test;
use crate::terminal::{PROMPTS, Terminal};
use crate::user::{CTRL_C, CTRL_D};

fn kept(test: &Test, farewell: &str) -> String {
    let (_, file) = farewell.split_once("kept in ~/").unwrap_or_else(|| panic!("nothing was kept: {farewell}"));
    fs::read_to_string(test.path(file.lines().next().unwrap())).unwrap()
}

#[test]
fn leaving_keeps_what_was_not_saved() {
    let test = Test::new().file("other.trick", "deck x");
    for (deck, leaving) in [("deck a", CTRL_D), ("deck b", ":quit\r"), ("deck c", ":load other.trick\r:quit\r")] {
        let mut terminal = Terminal::repl(&test);
        terminal.enter(deck);
        terminal.press(leaving);
        assert_eq!(kept(&test, &terminal.finish().0), format!("{deck}\n"));
    }
    let mut terminal = Terminal::repl(&test);
    terminal.enter("deck d");
    terminal.enter(":save d.trick");
    terminal.press(CTRL_D);
    assert!(!terminal.finish().0.contains("kept"));
}

#[test]
fn a_byte_that_is_not_utf8_costs_only_its_line() {
    let test = Test::new();
    let mut terminal = Terminal::repl(&test);
    terminal.enter("deck a b");
    terminal.process.get_file_handle().unwrap().write_all(b"say \"\xb1\xad\"\r").unwrap();
    assert!(terminal.read_until(&["not in UTF-8"]).1.is_some());
    terminal.next_prompt();
    assert_eq!(terminal.enter("hand"), "a b\ntrickc> ");
}

#[test]
fn a_plain_paste_keeps_every_line_even_past_a_question() {
    let test = Test::new();
    let mut terminal = Terminal::repl(&test);
    terminal.press("deck a b c\rrepeat 2\rcut 1\rend\rcut anywhere\rdiscard 1\r1\r:save a.trick\r");
    assert!(terminal.read_until(&["Saved"]).1.is_some());
    let saved = fs::read_to_string(test.path("a.trick")).unwrap();
    assert_eq!(saved, "deck a b c\nrepeat 2\ncut 1\nend\ncut anywhere\ndiscard 1\n");
}

#[test]
fn ctrl_c_leaves_a_block_at_a_plain_terminal() {
    let test = Test::new().env("TERM", "dumb");
    let mut terminal = Terminal::start(test.command());
    terminal.read_until(&PROMPTS);
    for (keys, prompt) in [("repeat 2\n", PROMPTS[1]), (CTRL_C, PROMPTS[0])] {
        terminal.press(keys);
        assert_eq!(terminal.read_until(&PROMPTS).1, Some(prompt));
    }
    terminal.press("6 * 7\n");
    expect_in_order(&terminal.read_until(&PROMPTS).0, &["42"]);
}
