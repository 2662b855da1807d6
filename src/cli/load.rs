//! `--set`, and the way from a path to a checked trick.

use std::path::Path;
use std::sync::Arc;

use super::watchdog::watched;
use super::{Format, Limits, Status};
use crate::check::{self, Analysis, Draft, Trick};
use crate::present;
use crate::source::Source;
use crate::syntax::plain_spelling;
use crate::terminal::{self, Unread};

#[derive(Clone, Default, clap::Args)]
pub struct Overrides {
    /// Give a `param` another value (repeatable)
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    pub values: Vec<(String, i64)>,
}

pub struct Loaded {
    pub source: Source,
    pub trick: Arc<Trick>,
}

/// Reads and checks a file, reporting whatever is wrong with it.
fn load(path: &Path, overrides: &Overrides, format: Format) -> Result<Loaded, Status> {
    let source = format.read(path)?;
    Ok(Loaded { trick: format.compile(&source, &overrides.values)?, source })
}

impl Limits {
    /// As `load`, within these limits.
    pub fn load(&self, path: &Path, overrides: &Overrides, format: Format) -> Result<Loaded, Status> {
        let report = |gave_up| format.gave_up(&Source::new("", ""), &gave_up);
        watched(&self.settings(), report, || load(path, overrides, format))
    }
}

impl Format {
    /// Reads and decodes a file, or standard input for `-`.
    pub fn read(self, path: &Path) -> Result<Source, Status> {
        let source = terminal::read_source(path).map_err(|unread| match unread {
            Unread::Absent { message, help } => self.refuse(&message, help.as_deref()),
            Unread::Refused(source, error) => self.errors(&source, &[*error]),
        })?;
        terminal::eprint(&present::diagnostics(&source, source.warnings()));
        Ok(source)
    }

    pub fn compile(self, source: &Source, overrides: &[(String, i64)]) -> Result<Arc<Trick>, Status> {
        let Analysis { trick, diagnostics, .. } = check::analyse(source, overrides);
        let trick = trick.ok_or_else(|| self.errors(source, &diagnostics))?;
        terminal::eprint(&present::diagnostics(source, &diagnostics));
        Ok(trick.into())
    }

    /// As `compile`, but it allows holes. None if there are none.
    pub fn compile_draft(self, source: &Source, overrides: &[(String, i64)]) -> Result<Option<Draft>, Status> {
        let Analysis { trick, draft, diagnostics, .. } = check::analyse_draft(source, overrides);
        if trick.is_none() && draft.is_none() {
            return Err(self.errors(source, &diagnostics));
        }
        terminal::eprint(&present::diagnostics(source, &diagnostics));
        Ok(draft)
    }
}

/// Splits `NAME=VALUE`, however the keyboard spelled it.
pub fn assignment(text: &str) -> Result<(String, String), String> {
    match text.split_once(['=', '＝']) {
        Some((name, value)) if !name.trim().is_empty() => Ok((plain_spelling(name), value.trim().to_owned())),
        _ => Err("write a name, `=` and a value, as in n=52".to_owned()),
    }
}

fn setting(text: &str) -> Result<(String, i64), String> {
    let (name, value) = assignment(text)?;
    let number = value.parse().or_else(|_| plain_spelling(&value).replace("- ", "-").parse());
    Ok((name, number.map_err(|_| "the value must be a whole number that fits in 64 bits")?))
}
