//! An old history file is still read, from where it was left.

use std::fs;

use crate::release::Release;
use crate::support::Test;
use crate::terminal::Terminal;
use crate::user::CTRL_D;

const PLACE: &str = if cfg!(target_os = "macos") {
    "Library/Application Support/trickc/history"
} else {
    ".local/state/trickc/history"
};

/// Each stored history ends with a deck, a block that moves its cards, and an expression that then gives this.
const ANSWER: &str = "42\ntrickc> ";
const ENTRIES: usize = 3;

/// Goes back a whole entry, where Up goes through the lines of a block.
const CTRL_P: &str = "\x10";

#[test]
fn entries_are_recalled_and_kept() {
    for release in Release::all() {
        let stored = release.read("history");
        let test = Test::new().file(PLACE, &stored);
        let mut terminal = Terminal::repl(&test);
        // Each entry made joins the history, so the next one to recall is always as far back.
        let answers: Vec<String> = (0..ENTRIES).map(|_| terminal.enter(&CTRL_P.repeat(ENTRIES))).collect();
        assert_eq!(answers[ENTRIES - 1], ANSWER, "{answers:?}");
        terminal.press(CTRL_D);
        assert_eq!(terminal.finish().1, 0);
        let after = fs::read_to_string(test.path(PLACE)).expect("a history");
        assert!(after.starts_with(&stored) && after.len() > stored.len(), "the history is now:\n{after}");
    }
}
