//! `trickc fmt`.

use std::path::{Path, PathBuf};

use super::{Format, Status};
use crate::source::{MOST_BYTES, Source, printable};
use crate::syntax::format::format;
use crate::terminal;

/// Lay tricks out in the one standard style
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  trickc fmt tricks/shousui.trick\n  trickc fmt --check tricks/shousui.trick")]
pub struct Arguments {
    /// The tricks to format in place; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; name the files that are not formatted, and exit with status 1 if there are any
    #[arg(long)]
    check: bool,
    /// Every command that reads a trick takes this; it changes nothing here
    #[arg(long, value_name = "NAME=VALUE", hide = true)]
    set: Vec<String>,
}

pub fn run(arguments: Arguments) -> Status {
    let statuses =
        arguments.files.iter().map(|path| format_file(path, arguments.check).unwrap_or_else(|status| status));
    statuses.fold(Status::Done, Status::max)
}

fn format_file(path: &Path, check: bool) -> Result<Status, Status> {
    let source = Format::TEXT.read(path)?;
    let formatted = format(&source).map_err(|errors| Format::TEXT.errors(&source, &errors))?;
    let is_tidy = formatted == source.text();
    if check {
        if !is_tidy {
            let agreeing = source.text().bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
            terminal::print(&format!("{}:{}: not formatted\n", printable(source.name()), source.line(agreeing)));
        }
        return Ok(Status::done_if(is_tidy));
    }
    if path == "-" {
        terminal::print_data(&encoded(&source, &formatted)?);
    } else if !path.exists() {
        return Err(Format::TEXT.refuse("an example is formatted already, and has no file to write", None));
    } else if !is_tidy {
        let bytes = encoded(&source, &formatted)?;
        terminal::overwrite(path, &bytes).map_err(|reason| Format::TEXT.refuse(&reason, None))?;
    }
    Ok(Status::Done)
}

/// An encoding that was guessed from the old text may be guessed otherwise from the new one.
fn encoded(source: &Source, formatted: &str) -> Result<Vec<u8>, Status> {
    let bytes = source.encode(formatted);
    let (problem, help) = match Source::decode("", &bytes) {
        Ok(saved) if saved.text() == formatted => return Ok(bytes),
        _ if bytes.len() > MOST_BYTES => ("it would be too large to read", "shorten the trick"),
        _ => ("its encoding would be misread", "save it as UTF-8 first"),
    };
    let message = format!("{} is left as it is: once formatted, {problem}", source.name());
    Err(Format::TEXT.refuse(&message, Some(help)))
}
