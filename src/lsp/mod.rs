//! The language server.
//!
//! One thread reads messages, one answers them in order, and one verifies. Each feature is a function of a
//! [`document::Document`], which an edit replaces whole, so nothing found for an older text can be shown.

mod capabilities;
mod completion;
mod diagnostics;
mod document;
mod formatting;
mod hover;
mod markup;
mod navigation;
mod outline;
mod rename;
mod requests;
mod sample;
mod server;
mod transport;
mod verdicts;
mod verifier;

use std::io::{self, BufWriter};
use std::thread;

use server::Server;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Farewell {
    /// The editor sent `shutdown` first.
    Orderly,
    Abrupt,
}

/// Serves an editor on standard input and output, until it says `exit` or hangs up. Call it on a deep stack.
pub fn serve() -> io::Result<Farewell> {
    let (sender, incoming) = crossbeam_channel::unbounded();
    thread::Builder::new().name("reader".to_owned()).spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(message)) = transport::read(&mut input)
            && sender.send(message).is_ok()
        {}
    })?;
    Server::new(BufWriter::new(io::stdout()))?.run(&incoming)
}
