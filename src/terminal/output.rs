//! Standard output and standard error, which may be closed at any time.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use serde_json::Value;
use terminal_size::{Height, Width, terminal_size_of};

use crate::present::json;
use crate::present::style::broken_between_words;
use crate::source::printable;

/// Why standard output takes no more.
static CLOSED: OnceLock<io::Error> = OnceLock::new();

/// Prints styled text, without its styles where they are not wanted.
pub fn print(text: &str) {
    let text = &fitted(text, terminal_size_of(io::stdout()));
    if anstream::stdout().current_choice() == anstream::ColorChoice::Never {
        // Stripped in one piece, because stripping as it goes would make a system call of each line.
        send(io::stdout().lock(), anstream::adapter::strip_str(text).to_string().as_bytes());
    } else {
        send(anstream::stdout().lock(), text.as_bytes());
    }
}

/// Prints the bytes as they are, except that a terminal is spared their control characters.
pub fn print_data(bytes: &[u8]) {
    if io::stdout().is_terminal() {
        send(io::stdout().lock(), printable(&String::from_utf8_lossy(bytes).replace("\r\n", "\n")).as_bytes());
    } else {
        send(io::stdout().lock(), bytes);
    }
}

pub fn print_json(document: &Value) {
    send(io::stdout().lock(), json::line(document).as_bytes());
}

pub fn eprint(text: &str) {
    // There is nowhere left to report a failure.
    anstream::stderr().write_all(fitted(text, terminal_size_of(io::stderr())).as_bytes()).unwrap_or_default();
}

/// Whether nobody is reading any more, so that long output can stop early.
pub fn output_is_closed() -> bool {
    CLOSED.get().is_some()
}

/// What kept output from being written, unless it was only that the reader had seen enough.
pub fn output_failure() -> Option<&'static io::Error> {
    CLOSED.get().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
}

/// A terminal would break a long line in the middle of a word. Anything else gets each line whole.
fn fitted(text: &str, screen: Option<(Width, Height)>) -> Cow<'_, str> {
    screen.map_or(text.into(), |(Width(columns), _)| broken_between_words(text, columns.into()).into())
}

fn send(mut output: impl Write, bytes: &[u8]) {
    if !bytes.is_empty()
        && !output_is_closed()
        && let Err(error) = output.write_all(bytes).and_then(|()| output.flush())
    {
        CLOSED.get_or_init(|| error);
    }
}
