//! The limits at which a search gives up, and their wording.

use std::time::Duration;

use dashu_ratio::RBig;

use crate::logic::Overgrown;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    Time(Duration),
    Memory(u64),
    States,
    Cancelled,
    /// One choice has too many options to try each.
    Options,
    /// A play goes on and on without coming back to a state.
    Length,
    /// The loops of one expression go on too long.
    Effort,
    Automaton,
    /// A quantifier inside a formula needs every order of a shuffle that has too many.
    Nested,
    /// An observer's views need every order of a shuffle that has too many.
    Unobservable,
    /// A chance is asked of an observer whose views have no end.
    EndlessViews,
    /// What an observer is `given` has an `A` or an `E`.
    NestedGiven,
    /// Riffles are stacked too deep to defer.
    Riffles,
    /// A number of plays, or a chance, has too many digits.
    Digits,
    /// The equations of a chance are too large; these are bounds on it.
    Equations(Box<(RBig, RBig)>),
    /// A play that a search found did not do in the interpreter what the search said.
    Unconfirmed,
    /// An invariant of trickc itself does not hold.
    Broken,
    /// The engine that was asked does not answer this kind of question.
    Unsuited,
}

/// A limit, with the statement or formula to blame. Boxed to keep the results of hot functions small.
#[derive(Clone, Debug)]
pub struct Halt(pub Box<(Limit, Option<Span>)>);

impl Limit {
    pub fn at(self, span: Span) -> Halt {
        Halt(Box::new((self, Some(span))))
    }

    /// Whether trying another way could still help.
    pub fn leaves_time(&self) -> bool {
        !matches!(self, Limit::Time(_) | Limit::Cancelled | Limit::Digits)
    }

    pub fn wording(&self) -> (String, Option<&'static str>) {
        const SMALLER: &str = "try fewer cards or options, or `verify --samples 100000` for an estimate";
        let (message, help) = match self {
            Limit::Time(time) => {
                let message = format!("gave up at the time limit of {} s", time.as_secs_f64());
                return (
                    message,
                    Some("raise `--timeout`, try fewer cards or options, or use `verify --samples 100000`"),
                );
            }
            Limit::Memory(bytes) => {
                let message = format!("gave up at the memory limit of {} MiB", bytes.div_ceil(1 << 20));
                return (
                    message,
                    Some("raise `--max-memory`, try fewer cards or options, or use `verify --samples 100000`"),
                );
            }
            Limit::States => ("gave up: there are too many states", Some(SMALLER)),
            Limit::Unobservable => (
                "gave up: there are too many ways to make this choice to follow what is shown on each",
                Some(
                    "a large shuffle must be the first choice, in a trick that names no card and reads no rank or suit; or `select` the few cards that matter",
                ),
            ),
            Limit::EndlessViews => (
                "gave up: a `show` in a loop that can go on for ever gives endlessly many views",
                Some("`knows` can still be asked; for a chance or a crib, bound the loop"),
            ),
            Limit::NestedGiven => {
                ("gave up: what an observer is given cannot have an `A` or an `E`", Some("say it of the play itself"))
            }
            Limit::Cancelled => ("the search was stopped", None),
            Limit::Options => ("gave up: this choice has too many options to try each one", Some(SMALLER)),
            Limit::Length => (
                "gave up: a play goes on and on here without coming back to where it has been",
                Some("if a variable counts for ever, bound the loop or keep only a remainder, as in `(n + 1) % 52`"),
            ),
            Limit::Effort => {
                ("gave up: this takes more than 100,000,000 steps to work out", Some("use a smaller range"))
            }
            Limit::Automaton => (
                "gave up: this formula has too much to remember along a play",
                Some("split it into simpler formulas, or use `observe` to have fewer moments"),
            ),
            Limit::Nested => (
                "gave up: with `A` or `E` inside it, this formula needs each order of the shuffle, and there are too many",
                Some("ask it with one `A`, `E` or `P` at the front, or try fewer cards"),
            ),
            Limit::Riffles => (
                "gave up: too many riffles follow one another here",
                Some("riffle a fixed, small number of times, or write `shuffle`"),
            ),
            Limit::Digits => (
                "gave up: the number of plays, or a chance, would have more than 1,000,000 digits",
                Some("shuffle fewer cards, or fewer times"),
            ),
            Limit::Equations(_) => {
                ("gave up: the equations for this chance are too large to solve exactly", Some(SMALLER))
            }
            Limit::Unsuited => ("gave up: this engine does not answer such a question", Some("leave out `--engine`")),
            Limit::Broken => {
                ("gave up: one of trickc's own checks failed", Some("this is a bug in trickc, and not in the trick"))
            }
            Limit::Unconfirmed => (
                "gave up: the interpreter did not confirm a play that the search found",
                Some("this is a bug in trickc; `--engine explicit` may avoid it"),
            ),
        };
        (message.to_owned(), help)
    }
}

impl Halt {
    pub fn limit(&self) -> &Limit {
        &self.0.0
    }

    /// Blames a formula, unless the limit is one that a statement reached by itself.
    pub fn blaming(mut self, formula: Span) -> Halt {
        if matches!(self.limit(), Limit::Time(_) | Limit::Memory(_) | Limit::States | Limit::Automaton) {
            self.0.1 = Some(formula);
        }
        self
    }

    /// Blames `span`, unless something is blamed already.
    pub fn or_at(mut self, span: Option<Span>) -> Halt {
        self.0.1 = self.0.1.or(span);
        self
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt(Box::new((limit, None)))
    }
}

impl From<Overgrown> for Halt {
    fn from(_: Overgrown) -> Halt {
        Limit::Automaton.into()
    }
}
