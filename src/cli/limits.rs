//! The flags that bound a search.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::budget::{EngineChoice, Settings};
use crate::passes::{Pass, Passes};
use crate::terminal::with_progress;

#[derive(Clone, Default, clap::Args)]
pub struct Limits {
    /// How many threads search; the output is the same for any number [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Limits")]
    threads: Option<u16>,
    /// Give up at this much memory, such as 500M or 2G [default: half of what is available]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_memory: Option<u64>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    timeout: Option<Duration>,
    /// How to search
    #[arg(long, value_enum, default_value_t, help_heading = "Limits")]
    engine: EngineName,
    /// Do without one reduction, as a cross-check (repeatable)
    #[arg(long, value_name = "NAME", value_parser = reduction(), help_heading = "Limits")]
    without: Vec<Pass>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum EngineName {
    /// Let the engines take turns
    #[default]
    Auto,
    /// Real cards only, as a cross-check
    Explicit,
    /// Only settle shuffled cards as they are looked at
    Deferred,
    /// Only run the trick on unseen cards, and count the orders
    Counting,
}

impl Limits {
    pub fn settings(&self) -> Settings {
        Settings {
            engine: match self.engine {
                EngineName::Auto => EngineChoice::Auto,
                EngineName::Explicit => EngineChoice::Explicit,
                EngineName::Deferred => EngineChoice::Deferred,
                EngineName::Counting => EngineChoice::Counting,
            },
            without: self.without.iter().fold(Passes::default(), |all, &pass| all.with(pass, true)),
            threads: self.threads.map(usize::from),
            max_memory: self.max_memory,
            timeout: self.timeout,
            ..Settings::default()
        }
    }

    /// Runs a search within these limits, with a progress line if it is slow.
    pub fn search<Found>(&self, search: impl FnOnce(&Settings) -> Found) -> Found {
        with_progress(self.settings(), search)
    }
}

fn reduction() -> impl TypedValueParser<Value = Pass> {
    let named =
        |name: String| Pass::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0).ok_or("no such reduction");
    PossibleValuesParser::new(Pass::ALL.iter().map(|entry| entry.1)).try_map(named)
}

fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let spellings = |letter: &str| [letter.to_owned(), format!("{letter}B"), format!("{letter}IB")];
    let power = ["", "K", "M", "G", "T"].iter().position(|letter| spellings(letter).iter().any(|one| one == unit));
    let bytes = number.trim().parse::<f64>().ok().zip(power).map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes.filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as u64).ok_or("write a size such as 500M or 2G")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().trim_end_matches('s').parse().ok().filter(|&seconds| seconds >= 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, such as 30 or 0.5")
}

#[cfg(test)]
mod tests {
    use super::{seconds, size};

    #[test]
    fn sizes_have_binary_units_however_they_are_spelled() {
        let read = ["4096", "2k", "500M", "500 MB", "1.5GiB"].map(|text| size(text).unwrap());
        assert_eq!(read, [4096, 2048, 500 << 20, 500 << 20, 3 << 29]);
        assert!(["", "0", "-1G", "M", "5X", "inf", "1e9"].iter().all(|text| size(text).is_err()));
    }

    #[test]
    fn times_are_finite_and_not_negative() {
        assert_eq!(seconds("0.5").unwrap().as_millis(), 500);
        assert!(["", "-1", "nan", "inf", "1e400", "5m"].iter().all(|text| seconds(text).is_err()));
    }
}
