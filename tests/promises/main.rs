//! What a release made or accepted must go on working.
//!
//! Each numbered folder holds files exactly as one release made them, and is never edited afterwards. `1` is version
//! 0.1.0, commit eeee6c6.
//!
//! | File | Holds | What must stay |
//! |---|---|---|
//! | `results.txt` | calls that print JSON | the status, and each stored field; see `fields` |
//! | `texts.txt` | calls that print words or sheets | the status, and every character |
//! | `flags.txt` | every command and flag | the status |
//! | `history` | entries typed into the REPL | that they can be recalled |
//! | `library.rs` | a use of each public item | that it compiles and passes |
//! | the rest | tricks and words that the calls read; the REPL wrote `saved.trick` | |
//!
//! `--watch` never ends, so `--help` follows it; a flag that is not known is refused before that is read.
//!
//! For a new release, make the next folder, write a `$` line for each call in the three lists, and let
//! `record TRICKC FOLDER` fill in the answers. The folder is found by itself; only its `library.rs` is named below.

#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
#[path = "../repl/terminal.rs"]
mod terminal;
#[cfg(unix)]
#[path = "../repl/user.rs"]
#[allow(dead_code, reason = "shared with the tests of the REPL")]
mod user;

mod calls;
mod fields;
#[cfg(unix)]
mod history;
#[path = "1/library.rs"]
mod library_1;
mod release;
