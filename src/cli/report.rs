//! `trickc report`.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Format, Limits, Loaded, Overrides, Status, load};
use crate::design::showcase::showcase;
use crate::machine::Replay;
use crate::present::page::Report;
use crate::present::words::counted;
use crate::present::{fault, replay_command};
use crate::source::printable;
use crate::strategy::{Outcome, verify};
use crate::terminal::{eprint, print_data, write_atomically};

const STANDARD_OUTPUT: &str = "-";

/// Write a web page with the verdicts, and plays to watch card by card
#[derive(clap::Args)]
#[command(after_help = "\
The page is written whatever the verdicts are; the exit status is that of `verify`.

Example:
  trickc report tricks/shousui.trick -o shousui.html")]
pub struct Arguments {
    /// The trick; - reads standard input
    file: PathBuf,
    /// The page to write; - writes to standard output
    #[arg(short, long, value_name = "PAGE.html")]
    output: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
    /// Draw another sample play, and other samples for the heat map
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Status {
    report(&arguments).unwrap_or_else(|status| status)
}

fn report(Arguments { file, output, overrides, seed, limits }: &Arguments) -> Result<Status, Status> {
    if is_same_file(file, output) || output.extension().is_some_and(|ending| ending == "trick") && output.exists() {
        let help = "give the page a name of its own, ending in .html";
        return Err(Format::TEXT.refuse("the page would overwrite a trick", Some(help)));
    }
    let loaded @ Loaded { source, trick } = &load(file, overrides, Format::TEXT)?;
    let (outcome, showcase) = limits.search(|settings| {
        let outcome = verify(trick, settings);
        let showcase = showcase(trick, &outcome, *seed, settings);
        (outcome, showcase)
    });
    let replay = |replay: &Replay| replay_command(&file.to_string_lossy(), &overrides.values, replay);
    let page = Report { source, trick, outcome: &outcome, showcase: &showcase, replay: &replay }.html();
    if output == STANDARD_OUTPUT {
        print_data(page.as_bytes());
    } else {
        write_atomically(output, page.as_bytes()).map_err(|message| Format::TEXT.refuse(&message, None))?;
        eprint(&format!("Wrote {}.\n", printable(&output.to_string_lossy())));
    }
    Ok(conclude(loaded, &outcome))
}

/// Says why the status is not 0, if it is not.
fn conclude(Loaded { source, trick }: &Loaded, outcome: &Outcome) -> Status {
    match outcome {
        Outcome::Verdicts(verdicts) => {
            let unexpected = verdicts.claims.iter().filter(|verdict| !verdict.is_as_expected()).count();
            if unexpected > 0 {
                eprint(&format!("The page shows {} not as expected.\n", counted(unexpected, "formula")));
            }
            Status::done_if(unexpected == 0)
        }
        Outcome::Fault { fault: found, .. } => {
            eprint(&fault(source, trick, found));
            Status::Failed
        }
        Outcome::GaveUp(gave_up) => Format::TEXT.gave_up(source, gave_up),
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}
