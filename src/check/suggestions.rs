//! What to say of a name that means nothing.

use super::checker::Checker;
use super::names::Meaning;
use super::problem::Problem;
use super::values::Value;
use super::{Type, prelude_routines};
use crate::source::{Span, closest, in_latin_letters};
use crate::syntax::tree::Name;
use crate::syntax::vocabulary::{self, Category};
use crate::syntax::{is_temporal_letter, playing_card, split_operators};

/// Whether a name would be a playing card if its letters were Latin.
pub fn looks_like_playing_card(name: &str) -> bool {
    !name.is_ascii() && playing_card(&in_latin_letters(name)).is_some()
}

fn functions<'a>() -> impl Iterator<Item = &'a str> {
    let called = |entry: &&vocabulary::Entry| {
        entry.category == Category::Function
            || ["len", "star", "mean", "distribution", "knows", "best_guess", "learns_nothing"].contains(&entry.name)
    };
    vocabulary::entries().iter().filter(called).map(|entry| entry.name)
}

impl<'a> Checker<'a> {
    /// Whether an unknown name needs no error, having had one or being explained by one.
    fn is_excused(&self, name: &str, span: Span) -> bool {
        self.names.excused.contains(name) || !self.would_report(span)
    }

    pub(super) fn unknown_name(&mut self, name: &str, span: Span, wanted: Option<Type>) -> Value {
        let lacks_deck = name == "hand" || self.names.cards_in_doubt && wanted == Some(Type::Card);
        if lacks_deck || self.is_excused(name, span) {
            return Value::UNKNOWN;
        }
        let spaced = self.unglued(name);
        let problem = match (&spaced, vocabulary::find(name)) {
            _ if looks_like_playing_card(name) => Problem::LookAlike(name),
            (Some(spaced), _) => Problem::Glued { name, spaced },
            _ if self.names.routines.contains_key(name) => Problem::RoutineAsValue(name),
            _ if name == "standard" => Problem::OutsideList(name),
            (_, Some(entry)) if entry.category == Category::Function && wanted != Some(Type::Pile) => {
                Problem::FunctionWithoutArguments(entry)
            }
            _ => Problem::UnknownName { name, wanted, meant: self.nearest_name(name, wanted) },
        };
        self.refuse(problem, span)
    }

    fn nearest_name(&self, name: &str, wanted: Option<Type>) -> Option<&'a str> {
        let options = self.names.options.keys().copied();
        let misfits = |meaning: Meaning| match wanted {
            Some(Type::Pile | Type::Snapshot) => matches!(meaning, Meaning::Card | Meaning::Parameter(_)),
            Some(Type::Integer | Type::Truth) => {
                matches!(meaning, Meaning::Card | Meaning::Pile(_) | Meaning::Row { .. })
            }
            _ => false,
        };
        let globals = self.names.globals.iter().filter(|(_, global)| !misfits(global.meaning)).map(|(name, _)| *name);
        let values = self.frame.locals.iter().map(|local| local.name).chain(globals);
        let keyword = || vocabulary::RESERVED.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name));
        match wanted {
            Some(Type::Option) => closest(name, options.chain(values)),
            None => closest(name, values.chain(options)),
            _ => closest(name, values),
        }
        .or_else(keyword)
        .or_else(|| match wanted {
            Some(Type::Integer) => closest(name, ["anywhere"]),
            Some(Type::Truth) | None => closest(name, ["true", "false", "empty"]),
            _ => None,
        })
    }

    /// `AF p` for `AFp`, in a formula where `p` means something.
    fn unglued(&self, name: &str) -> Option<String> {
        let spaced = split_operators(name).filter(|_| self.frame.is_formula())?;
        let last = spaced.rsplit(' ').next()?;
        let is_known =
            self.names.globals.contains_key(last) || is_temporal_letter(last) || vocabulary::find(last).is_some();
        is_known.then_some(spaced)
    }

    pub(super) fn unknown_function(&mut self, name: &Name) -> Value {
        let (span, name) = (name.span, name.text.as_str());
        if self.is_excused(name, span) {
            return Value::UNKNOWN;
        }
        let spaced = self.unglued(name);
        let kind = self.names.globals.get(name).and_then(|global| global.meaning.kind());
        let problem = match (&spaced, kind) {
            _ if is_temporal_letter(name) => Problem::FormulaOutside,
            (Some(spaced), _) => Problem::Glued { name, spaced },
            (_, Some(kind)) => Problem::NotAFunction { name, kind },
            _ if self.names.routines.contains_key(name) => Problem::RoutineAsValue(name),
            _ if name == "stack" => Problem::OutsideList("stack(...)"),
            _ if name == "length" => Problem::UnknownFunction { name, meant: Some("size") },
            _ => {
                let is_definition = |meaning: Meaning| matches!(meaning, Meaning::Definition { .. });
                let own = self.names.globals.iter().filter(|(_, global)| is_definition(global.meaning));
                Problem::UnknownFunction { name, meant: closest(name, own.map(|(name, _)| *name).chain(functions())) }
            }
        };
        self.refuse(problem, span)
    }

    pub(super) fn unknown_routine(&mut self, name: &Name) {
        let (span, name) = (name.span, name.text.as_str());
        if self.is_excused(name, span) {
            return;
        }
        let is_value = self.names.globals.contains_key(name) || functions().any(|function| function == name);
        let problem = match vocabulary::statement(name) {
            Some(entry) => Problem::MoveAsCall(entry),
            None if is_temporal_letter(name) || name == "P" => Problem::FormulaOutside,
            None if is_value => Problem::ValueAsStatement(name),
            None => {
                let own = self.names.routines.keys().copied();
                let built_in = prelude_routines().iter().chain(vocabulary::statements()).map(|entry| entry.name);
                Problem::UnknownRoutine { name, meant: closest(name, own.chain(built_in)) }
            }
        };
        self.report(problem, span);
    }
}
