//! The commands `verify`, `run`, `check`, `example`, `completions` and `man`, as a user or a script meets them.

mod counterexamples;
mod errors;
mod files;
mod following;
mod packaging;
mod run;
mod sampling;
#[path = "../support/mod.rs"]
mod support;
#[cfg(target_os = "linux")]
mod system;
mod verify;
mod watch;

use support::{Output, Test};

/// Calls a command on a trick saved as `a.trick`.
fn call(command: &str, trick: &str, flags: &[&str]) -> Output {
    Test::new().file("a.trick", trick).args([command, "a.trick"]).args(flags).run()
}

/// Runs the last `trickc run ...` that an output offers, as a shell would split it.
fn follow_replay(output: &Output, flags: &[&str]) -> Output {
    let command = &output.stdout[output.stdout.rfind("trickc run").expect("a replay command")..];
    output.then().args(&shlex::split(command).expect("a well-quoted command")[1..]).args(flags).run()
}
