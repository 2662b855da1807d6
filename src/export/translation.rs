//! From the checked tree to a flowchart: the state of the translation, and the trick's variables.

use std::collections::BTreeSet;

use super::Refusal;
use super::builder::{ChartBuilder, Emit, Partial};
use super::flowchart::{Flowchart, MOST_INTEGER};
use super::table::Table;
use super::term::{RegisterId, Term};
use super::watch::Watch;
use crate::check::{Scope, Trick, Type, VariableId};
use crate::source::Source;

pub const MOST_STEPS: usize = 200_000;
const MOST_PLACES: usize = 20_000;
const MOST_PILES: usize = 200;

/// After so many passes, a range that still grows is given up on; after so many more, every range is.
const PATIENT_PASSES: usize = 4;
const MOST_PASSES: usize = 12;

pub struct Translation<'a> {
    pub trick: &'a Trick,
    pub source: &'a Source,
    pub out: ChartBuilder,
    pub table: Table,
    pub watches: &'a [Watch],
    pub watch_registers: Vec<RegisterId>,
    pub in_prelude: bool,
    refusal: Option<Refusal>,
    /// The variables that every play has set by this point.
    pub surely_set: BTreeSet<VariableId>,
    locals: Vec<Option<Partial>>,
    homes: Vec<Option<Home>>,
    lessons: Vec<Lesson>,
    pass: usize,
    learned: bool,
}

/// Where a variable that can be set lives.
#[derive(Clone, Copy)]
enum Storage {
    Register(RegisterId),
    Snapshot(usize),
}

#[derive(Clone, Copy)]
struct Home {
    place: Storage,
    is_set: Option<RegisterId>,
}

/// What earlier passes found out about a variable.
#[derive(Clone, Copy, Default)]
struct Lesson {
    range: Option<(i64, i64)>,
    may_be_read_unset: bool,
}

/// Translates again and again, until the ranges assumed for the variables hold all that is assigned to them.
pub fn translate(trick: &Trick, source: &Source, watches: &[Watch]) -> Result<Flowchart, Refusal> {
    let mut lessons = vec![Lesson::default(); trick.variables.len()];
    if trick.piles.len() > MOST_PILES {
        return Err(Refusal::TooLarge(MOST_PILES, "piles"));
    }
    for pass in 0.. {
        if pass == MOST_PASSES {
            lessons.fill(Lesson { range: Some((-MOST_INTEGER, MOST_INTEGER)), may_be_read_unset: true });
        }
        let mut translation = Translation::new(trick, source, watches, lessons, pass);
        translation.play();
        if let Some(refusal) = translation.refusal {
            return Err(refusal);
        }
        if translation.out.steps_written > MOST_STEPS {
            return Err(Refusal::TooLarge(MOST_STEPS, "steps"));
        }
        if translation.out.chart.cards.len() > MOST_PLACES {
            return Err(Refusal::TooLarge(MOST_PLACES, "places for cards"));
        }
        if !translation.learned {
            return Ok(translation.out.chart);
        }
        lessons = translation.lessons;
    }
    unreachable!("a pass that assumes the worst learns nothing")
}

impl Emit for Translation<'_> {
    fn builder(&mut self) -> &mut ChartBuilder {
        &mut self.out
    }
}

impl<'a> Translation<'a> {
    fn new(trick: &'a Trick, source: &'a Source, watches: &'a [Watch], lessons: Vec<Lesson>, pass: usize) -> Self {
        let mut out = ChartBuilder::default();
        let table = Table::new(trick, &mut out);
        let declare = |watch: &Watch| out.declare("formula", &watch.number.to_string(), String::new(), 0);
        Translation {
            watch_registers: watches.iter().map(declare).collect(),
            locals: vec![None; trick.variables.len()],
            homes: vec![None; trick.variables.len()],
            surely_set: BTreeSet::new(),
            in_prelude: false,
            refusal: None,
            learned: false,
            trick,
            source,
            out,
            table,
            watches,
            lessons,
            pass,
        }
    }

    /// Notes a form that has no translation, and gives a value to go on with.
    pub fn refuse(&mut self, form: &'static str) -> Partial {
        self.refusal.get_or_insert(Refusal::Untranslated(form, self.out.line));
        Partial::sure(0)
    }

    pub fn bind(&mut self, variable: VariableId, value: Partial) {
        self.locals[variable] = Some(value);
    }

    pub fn variable(&mut self, variable: VariableId) -> Partial {
        if let (Scope::Local, Some(value)) = (self.trick.variables[variable].scope, &self.locals[variable]) {
            return value.clone();
        }
        let home = self.home(variable);
        let term = match home.place {
            Storage::Snapshot(pile) => Term::number(pile as i64),
            Storage::Register(register) => {
                let (low, high) = self.range(variable);
                self.out.reading(register, low, high)
            }
        };
        if self.surely_set.contains(&variable) {
            return Partial::sure(term);
        }
        self.learned |= !std::mem::replace(&mut self.lessons[variable].may_be_read_unset, true);
        let is_set = home.is_set.map_or(1.into(), |register| self.out.reading(register, 0, 1));
        Partial { term, present: self.out.needing(&1.into(), is_set, "a variable has not been set") }
    }

    pub fn assign(&mut self, variable: VariableId, term: Term) {
        let home = self.home(variable);
        match home.place {
            Storage::Snapshot(pile) => self.copy_pile(&term, pile),
            Storage::Register(register) => {
                if self.trick.variables[variable].kind == Type::Integer {
                    self.learn_range(variable, &term);
                }
                self.out.set(register, term);
            }
        }
        if let Some(register) = home.is_set {
            self.out.set(register, 1);
        }
        self.surely_set.insert(variable);
    }

    /// Puts a variable back as it was before the trick began.
    pub fn unset(&mut self, variable: VariableId) {
        let home = self.home(variable);
        match home.place {
            Storage::Snapshot(pile) => self.empty_snapshot(pile),
            Storage::Register(register) => self.out.set(register, 0),
        }
        if let Some(register) = home.is_set {
            self.out.set(register, 0);
        }
        self.surely_set.remove(&variable);
    }

    fn range(&self, variable: VariableId) -> (i64, i64) {
        match self.trick.variables[variable].kind {
            Type::Truth => (0, 1),
            Type::Card => (self.table.lowest_card(), self.out.chart.highest_card),
            Type::Option => (0, self.trick.options.len() as i64),
            Type::Text => (0, self.trick.texts.len() as i64),
            Type::Pile => (0, self.trick.piles.len() as i64 - 1),
            Type::Integer | Type::Snapshot => self.lessons[variable].range.unwrap_or((0, 0)),
        }
    }

    fn learn_range(&mut self, variable: VariableId, term: &Term) {
        let known = self.lessons[variable].range;
        let (low, high) = known.unwrap_or((term.low, term.high));
        let (lower, higher) =
            if self.pass < PATIENT_PASSES { (term.low, term.high) } else { (-MOST_INTEGER, MOST_INTEGER) };
        let range = Some((if term.low < low { lower } else { low }, if term.high > high { higher } else { high }));
        self.learned |= range != known;
        self.lessons[variable].range = range;
    }

    fn home(&mut self, variable: VariableId) -> Home {
        if let Some(home) = self.homes[variable] {
            return home;
        }
        let name = &self.trick.variables[variable].name;
        let place = match self.trick.variables[variable].kind {
            Type::Snapshot => Storage::Snapshot(self.table.add_snapshot(name, &mut self.out)),
            _ => Storage::Register(self.out.declare("the", name, format!("the variable `{name}`"), 0)),
        };
        let doubted = self.lessons[variable].may_be_read_unset;
        let is_set = doubted.then(|| self.out.declare("has", name, format!("whether `{name}` has been set"), 0));
        *self.homes[variable].insert(Home { place, is_set })
    }
}
