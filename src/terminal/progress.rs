//! The line that shows a long search at work.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Duration;

use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use crate::budget::{Progress, Settings};
use crate::present::words::counted;

const PATIENCE: Duration = Duration::from_secs(1);

/// Runs a search, showing its progress if it is slow and standard error is a terminal.
pub fn with_progress<Found>(settings: Settings, search: impl FnOnce(&Settings) -> Found) -> Found {
    if !io::stderr().is_terminal() {
        return search(&settings);
    }
    let style = ProgressStyle::with_template("{spinner} searching for {elapsed}: {wide_msg}");
    let line = ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    let shown = line.clone();
    let show = move |progress: Progress| {
        if shown.elapsed() >= PATIENCE {
            let states = if progress.states > 0 { counted(progress.states, "state") + ", " } else { String::new() };
            shown.set_message(format!("{states}{} (Ctrl-C stops it)", HumanBytes(progress.bytes)));
            shown.set_position(shown.position() + 1);
        }
    };
    let found = search(&Settings { on_progress: Some(Arc::new(show)), ..settings });
    line.finish_and_clear();
    found
}
