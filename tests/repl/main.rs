//! The REPL, and whatever else behaves differently at a terminal.

#[cfg(unix)]
mod editing;
#[cfg(unix)]
mod keeping;
mod mind_reading;
#[cfg(unix)]
mod performing;
mod piped;
mod revising;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod user;
mod walking;

use std::io::Read;
use std::process::Stdio;

use support::Test;

/// All that a piped session prints, in the order it was printed.
fn converse(test: &Test, input: &str) -> String {
    let test = test.clone().file("input", input).args(["repl", "--seed", "1"]);
    let (mut reader, writer) = std::io::pipe().unwrap();
    let input = Stdio::from(std::fs::File::open(test.path("input")).unwrap());
    let mut child = test.command().stdin(input).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0), "{output}");
    output
}

/// Asserts that the texts come in this order.
#[track_caller]
fn expect_in_order(output: &str, texts: &[&str]) {
    texts.iter().fold(output, |rest, text| match rest.split_once(text) {
        Some((_, after)) => after,
        None => panic!("no {text:?} in its place in:\n{output}"),
    });
}
