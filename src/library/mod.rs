//! The public library. It offers little and names no other crate's types, because all of it must keep working.

mod results;

use std::sync::Arc;
use std::time::Duration;

pub use results::{Card, Error, Fault, Outcome, Performance, Verdict};

use crate::budget::Settings;
use crate::check;
use crate::host::on_deep_stack;
use crate::ir::Purpose;
use crate::machine::{Dice, Replay};
use crate::source::Source;
use crate::strategy::{self, Play, PlayError};

/// A compiled trick.
#[derive(Clone, Debug)]
pub struct Trick {
    source: Source,
    checked: Arc<check::Trick>,
}

/// Where a verification gives up. By default there is no time limit, and it may use half of the available memory.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The most memory that the whole process may use, in bytes.
    pub max_memory: Option<u64>,
    /// The most time that it may take.
    pub timeout: Option<Duration>,
}

impl Trick {
    /// Compiles the text of a `.trick` file. Each of `parameters` overrides a `param`, as `--set` does.
    pub fn compile(text: &str, parameters: &[(&str, i64)]) -> Result<Trick, Vec<Error>> {
        let source = Source::new("trick", text);
        let parameters: Vec<_> = parameters.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
        match on_deep_stack(|| check::compile(&source, &parameters)) {
            Ok(checked) => Ok(Trick { source, checked: Arc::new(checked) }),
            Err(diagnostics) => Err(diagnostics.into_iter().map(|diagnostic| Error::at(diagnostic, &source)).collect()),
        }
    }

    /// Checks every play, as `trickc verify` does.
    pub fn verify(&self, limits: &Limits) -> Outcome {
        let settings = Settings { max_memory: limits.max_memory, timeout: limits.timeout, ..Settings::default() };
        on_deep_stack(|| match strategy::verify(&self.checked, &settings) {
            strategy::Outcome::Verdicts(found) => Outcome::Checked {
                plays: found.plays.to_string(),
                formulas: self
                    .checked
                    .claims
                    .iter()
                    .zip(found.claims)
                    .map(|(claim, verdict)| Verdict::of(&self.checked, claim, verdict))
                    .collect(),
            },
            strategy::Outcome::Fault { fault, replay, .. } => Outcome::Fault(self.fault(fault, &replay)),
            strategy::Outcome::GaveUp(gave_up) => Outcome::GaveUp(gave_up.message),
        })
    }

    /// Performs one play, as `trickc run` does. Choices come from `replay`, which may be empty, and then from `seed`.
    ///
    /// It is an error if the replay does not fit the trick, or if the play goes on too long.
    pub fn perform(&self, replay: &str, seed: u64) -> Result<Performance, Error> {
        let script: Replay = replay.parse().map_err(Error::plain)?;
        on_deep_stack(|| {
            let (mut play, mut dice) =
                (Play::new(self.checked.clone(), Purpose::Patter, &Settings::default()), Dice::new(seed));
            play.set_script(script);
            let fault = play.play_out(|prompt| dice.answer(prompt)).map_err(|error| match error {
                PlayError::Misfit(message) => Error::plain(message),
                PlayError::GaveUp(gave_up) => Error::plain(gave_up.message),
            })?;
            let shown =
                |card: crate::cards::Card| Card { face: self.checked.faces[card.face()].to_string(), up: card.is_up() };
            let piles = self.checked.piles.iter().zip(play.performer.piles());
            Ok(Performance {
                replay: play.replay().to_string(),
                fault: fault.map(|fault| self.fault(fault, &play.replay())),
                piles: piles.map(|(pile, cards)| (pile.name.clone(), cards.cards().map(shown).collect())).collect(),
            })
        })
    }

    fn fault(&self, fault: crate::machine::Fault, replay: &Replay) -> Fault {
        Fault {
            message: fault.message(&self.checked),
            line: self.source.line(fault.span.start),
            replay: replay.to_string(),
        }
    }
}
