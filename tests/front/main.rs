//! The language as users write it: how files are saved and typed, what names mean, and the prelude.

mod help;
mod language;
mod prelude;
mod saving;
#[path = "../support/mod.rs"]
mod support;
mod typing;

use support::{Output, Test};

fn run(command: &str, trick: impl AsRef<[u8]>) -> Output {
    Test::new().file("a.trick", trick).args([command, "a.trick", "--json"]).run()
}

/// The faces of `hand` after the one play of a trick, in which every `assert` must hold.
#[track_caller]
fn hand(trick: impl AsRef<[u8]>) -> String {
    let play = run("run", trick).expect_status(0).json();
    let faces = play["piles"]["hand"].as_array().unwrap().iter().map(|card| card["face"].as_str().unwrap());
    faces.collect::<Vec<_>>().join(" ")
}
