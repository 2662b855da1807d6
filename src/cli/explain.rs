//! `trickc explain`.

use std::path::PathBuf;

use super::{Format, Limits, Loaded, Overrides, Status};
use crate::design::explanation::explain;
use crate::present::design::explanation::{json, text};
use crate::terminal::{print, print_json};

/// Say which moves a trick needs, which slips ruin it, and when it fails
#[derive(clap::Args)]
#[command(after_help = "Example:\n  trickc explain tricks/shousui.trick")]
pub struct Arguments {
    /// The trick; - reads standard input
    file: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Status {
    answer(arguments).unwrap_or_else(|status| status)
}

fn answer(Arguments { file, overrides, format, limits }: Arguments) -> Result<Status, Status> {
    let Loaded { source, trick } = limits.load(&file, &overrides, format)?;
    let found = limits.search(|settings| explain(&trick, &source, settings));
    let explanation = found.map_err(|gave_up| format.gave_up(&source, &gave_up))?;
    match format.json {
        true => print_json(&json(&source, &explanation)),
        false => print(&text(&source, &trick, &explanation)),
    }
    Ok(match explanation.gave_up() {
        Some(_) if format.json => Status::GaveUp,
        Some(gave_up) => format.gave_up(&source, gave_up),
        None => Status::Done,
    })
}
