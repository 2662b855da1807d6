//! The state of one run of a trick on terms, and the questions that it puts to the solver as it goes.

use std::cell::RefCell;

use dashu_int::IBig;
use indexmap::{IndexMap, IndexSet};

use super::arithmetic::{Model, Solver, Term, Terms};
use super::claims::Goal;
use super::history::History;
use super::nonlinear::Opaque;
use super::stock::Stock;
use super::value::Value;
use super::{Doubt, Reason};
use crate::budget::Limit;
use crate::check::OpenTrick;
use crate::source::Span;

/// The most values that are taken one by one: enough for a full deck.
pub const MOST_CASES: i64 = 64;
/// Terms are walked by recursion, and at this depth take under half of the stack in a debug build.
const DEEPEST_TERM: usize = 30_000;

/// How loops are run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loops {
    /// Round by round where the rounds have a small bound, and otherwise by an invariant.
    Unrolled,
    /// By an invariant also where a fixed number of rounds would multiply the spectator's choices.
    Summarised,
    /// With `repeat any` cut short. This leaves plays out, so it can refute but not prove.
    Shortened,
}

/// A truth that must be impossible.
#[derive(Clone)]
pub struct Obligation<'a> {
    pub failure: Term<'a>,
    /// What its being impossible shows.
    pub shows: String,
    pub span: Span,
    /// Why a solution may not be a real failure.
    pub doubt: Option<Doubt>,
}

/// What a reader of the proof is told.
#[derive(Clone, Default)]
pub struct Working {
    /// The expressions that read or look for a card.
    pub followed: IndexSet<Span>,
    /// For each loop that has an invariant, its parts in words.
    pub invariants: IndexMap<Span, Vec<String>>,
    /// Whether some number plainly needs more than 64 bits.
    pub overflows: bool,
}

/// What differs between the branches of a trick.
#[derive(Clone)]
pub struct State<'a> {
    pub sizes: Vec<Term<'a>>,
    pub variables: Vec<Option<Value<'a>>>,
}

#[derive(Clone)]
pub struct Run<'a> {
    pub terms: &'a Terms,
    pub open: &'a OpenTrick,
    pub solver: &'a RefCell<Solver<'a>>,
    pub loops: Loops,
    /// With none, the run looks for faults.
    pub goal: Option<Goal<'a>>,
    /// For a goal of some moment, when there has been one.
    pub was_met: Term<'a>,
    /// The cards that each pile starts with.
    pub stocks: std::rc::Rc<[Stock<'a>]>,
    /// Whether no two cards have the same face.
    pub are_distinct: bool,
    pub state: State<'a>,
    pub history: History<'a>,
    pub opaque: Opaque<'a>,
    /// When the play is here.
    pub guard: Term<'a>,
    /// What is known of every play that has had no fault so far.
    pub facts: Term<'a>,
    /// Whether a mishap gives a missing value, as in a formula.
    pub is_lenient: bool,
    pub span: Span,
    pub doubt: Option<Doubt>,
    /// Once this is set, nothing that the run has found counts.
    pub stopped: Option<Doubt>,
    pub obligations: Vec<Obligation<'a>>,
    /// Obligations that were met on the way, and on which the rest rely.
    pub lemmas: Vec<Obligation<'a>>,
    pub working: Working,
}

impl<'a> Run<'a> {
    pub fn assume(&mut self, fact: Term<'a>) {
        self.facts = self.facts & self.guard.implies(fact);
    }

    /// Does something for the plays in which `condition` holds.
    pub fn under<Made>(&mut self, condition: Term<'a>, act: impl FnOnce(&mut Self) -> Made) -> Made {
        let outer = self.guard;
        self.guard = outer & condition;
        let made = act(self);
        self.guard = outer;
        made
    }

    pub fn leniently<Made>(&mut self, act: impl FnOnce(&mut Self) -> Made) -> Made {
        let outer = std::mem::replace(&mut self.is_lenient, true);
        let made = act(self);
        self.is_lenient = outer;
        made
    }

    /// Does something of which only the obligations remain, so that the cards it follows burden nothing later.
    pub fn aside<Made>(&mut self, act: impl FnOnce(&mut Self) -> Made) -> Made {
        let (facts, was_met, mark, doubt) = (self.facts, self.was_met, self.history.mark(), self.doubt.clone());
        let made = act(self);
        (self.facts, self.was_met, self.doubt) = (facts, was_met, doubt);
        self.history.rewind(mark);
        made
    }

    /// Notes that from here on the run allows more than real plays do.
    pub fn blur(&mut self, reason: Reason) {
        self.doubt.get_or_insert(Doubt { reason, span: self.span });
    }

    pub fn stop(&mut self, reason: Reason) {
        self.stopped.get_or_insert(Doubt { reason, span: self.span });
    }

    /// Accounts for one statement or expression. False once the run has stopped.
    pub fn goes_on(&mut self) -> bool {
        let spent = if self.terms.greatest_depth() > DEEPEST_TERM {
            Err(Limit::States)
        } else {
            self.solver.borrow_mut().spend(4)
        };
        if let Err(limit) = spent {
            self.stop(Reason::Limit(limit));
        }
        self.stopped.is_none()
    }

    pub fn obligation(&self, failure: Term<'a>, shows: &str) -> Obligation<'a> {
        let failure = self.facts & self.guard & failure;
        Obligation { failure, shows: shows.to_owned(), span: self.span, doubt: self.doubt.clone() }
    }

    pub fn oblige(&mut self, failure: Term<'a>, shows: &str) {
        let obligation = self.obligation(failure, shows);
        self.obligations.extend((!obligation.failure.is(0)).then_some(obligation));
    }

    /// The trick has a fault unless this holds.
    pub fn require(&mut self, condition: Term<'a>, shows: &str) {
        if self.goal.is_none() {
            self.oblige(!condition, shows);
        }
        self.assume(condition);
    }

    /// A fault in a statement. In a formula, gives when the value is missing.
    pub fn missing_unless(&mut self, condition: Term<'a>, shows: &str) -> Term<'a> {
        if self.is_lenient {
            return !condition;
        }
        self.require(condition, shows);
        self.terms.truth(false)
    }

    /// A way for this to be true here. If there is none, that is kept as a lemma which `shows` something.
    pub fn example(&mut self, truth: Term<'a>, shows: &str) -> Option<Model> {
        let lemma = self.obligation(truth, shows);
        let found = self.solver.borrow_mut().satisfy(lemma.failure);
        let found = found.map_err(|limit| self.stop(Reason::Limit(limit))).unwrap_or_default();
        self.lemmas.extend((found.is_none() && !lemma.failure.is(0)).then_some(lemma));
        found
    }

    pub fn proves(&mut self, truth: Term<'a>, shows: &str) -> bool {
        self.example(!truth, shows).is_none()
    }

    /// A few values among which a number lies here, unless they would be many.
    pub fn values_of(&mut self, number: Term<'a>) -> Option<std::ops::RangeInclusive<i64>> {
        const SHOWS: &str = "a number has few values";
        if let Some(values) = plain_values(number) {
            return Some(values);
        }
        let small = |model: Model| i32::try_from(model.value(number)).ok().map(i64::from);
        let Some(model) = self.example(self.terms.truth(true), "no play comes here") else { return Some(0..=0) };
        let mut low = small(model)?;
        let mut high = low;
        self.proves(number.within(low - MOST_CASES, high + MOST_CASES), SHOWS).then_some(())?;
        while let Some(model) = self.example(!number.within(low, high), SHOWS) {
            let value = small(model)?;
            (low, high) = (low.min(value), high.max(value));
        }
        Some(low..=high)
    }

    /// A new unknown that can be anything from `low` to `high`, and may be more.
    pub fn unknown_between(&self, name: &str, low: Term<'a>, high: Term<'a>) -> Term<'a> {
        let (low, high) = (low.low(), high.high());
        self.terms.unknown(name, low.clone(), high.map(|high| low.into_iter().fold(high, IBig::max)))
    }

    /// The spectator's choice of a number.
    pub fn choose(&mut self, name: &str, low: Term<'a>, high: Term<'a>) -> Term<'a> {
        self.require(low.at_most(high), "there is something to choose");
        let chosen = self.unknown_between(name, low, high);
        self.assume(chosen.within(low, high));
        chosen
    }
}

/// The values that a number's own bounds allow, if they are few.
pub fn plain_values(number: Term) -> Option<std::ops::RangeInclusive<i64>> {
    let (low, high) = (i64::try_from(number.low()?).ok()?, i64::try_from(number.high()?).ok()?);
    (high.checked_sub(low)? <= MOST_CASES).then_some(low..=high)
}
