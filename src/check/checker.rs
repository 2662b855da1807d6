//! The state of one pass over a file, and the limits on it.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::expansion::{Call, Frame};
use super::formulas::Conditions;
use super::inference::Inference;
use super::names::{Meaning, Names};
use super::open::Opening;
use super::problem::Problem;
use super::symbols::Symbols;
use super::{Expression, Hole, Symbol, SymbolKind, Term, Trick, Type};
use crate::source::{Diagnostic, MOST_DIAGNOSTICS, Severity, Source, Span};
use crate::syntax::tree::{self, File};

/// The most statements and values that calls, rows and card lists may expand to.
pub const MOST_EXPANSION: usize = 1_000_000;
/// The checked trick is walked by recursion, so its depth is bounded.
pub const DEEPEST_TREE: usize = 2_000;
/// Cards and characters are small: this many count as one value.
pub const SMALL_ITEMS: usize = 16;
const MOST_COPIED_CARDS: usize = 10_000_000;

pub struct Checker<'a> {
    pub source: &'a Source,
    pub trick: Trick,
    pub names: Names<'a>,
    pub inference: Inference,
    pub symbols: Symbols,
    pub opening: Opening,
    pub holes: Vec<Hole>,
    pub conditions: Conditions,
    pub texts: IndexSet<&'a str>,
    pub diagnostics: Vec<Diagnostic>,
    pub frame: Frame<'a>,
    /// The calls being expanded, outermost first.
    pub calls: Vec<Call<'a>>,
    /// The routines and definitions that have been expanded, by the span of their name.
    pub expanded: HashSet<Span>,
    /// Those among them that are in `calls`.
    pub under_way: HashSet<Span>,
    /// Set while checking what is never called, whose arguments are unknown.
    pub rehearsing: bool,
    /// Where the current top-level statement starts. What is declared further on cannot be used yet.
    pub position: usize,
    /// How many values so far could not be worked out.
    pub doubts: usize,
    /// Whether the parser found mistakes, which may explain what is missing.
    pub misparsed: bool,
    /// Set once a limit is passed; nothing more is checked.
    pub halted: bool,
    /// The most cards that a pile or a list can hold.
    pub longest_pile: usize,
    /// The snapshots, and the piles spoken in patter.
    copies: HashSet<Span>,
    reported: HashSet<Span>,
    expansion: usize,
    depth: usize,
}

impl<'a> Checker<'a> {
    pub fn new(source: &'a Source, inference: Inference, misparsed: bool) -> Checker<'a> {
        Checker {
            source,
            trick: Trick::default(),
            names: Names::default(),
            inference,
            symbols: Symbols::default(),
            opening: Opening::default(),
            holes: Vec::new(),
            conditions: Conditions::default(),
            texts: IndexSet::new(),
            diagnostics: Vec::new(),
            frame: Frame::default(),
            calls: Vec::new(),
            expanded: HashSet::new(),
            under_way: HashSet::new(),
            rehearsing: false,
            position: 0,
            doubts: 0,
            misparsed,
            halted: false,
            longest_pile: 0,
            copies: HashSet::new(),
            reported: HashSet::new(),
            expansion: 0,
            depth: 0,
        }
    }

    pub fn file(&mut self, file: &'a File, settings: &[(String, i64)]) {
        self.collect_names(file);
        self.declarations(file, settings);
        self.longest_pile = self.trick.piles.iter().map(|pile| pile.cards.size()).sum();
        let mut section = None;
        for statement in &file.statements {
            self.position = statement.span.start;
            if let Some(section) = section.take().filter(|_| !matches!(statement.kind, tree::StatementKind::Broken(_)))
            {
                self.report(Problem::AfterFormulas(section), statement.span);
            }
            if let tree::StatementKind::Formulas(lines) = &statement.kind {
                section = Some(statement.span);
                self.formulas(lines);
            } else if let Some(checked) = self.statement(statement) {
                self.trick.body.push(checked);
            }
        }
        self.rehearse_unused();
        self.warn_of_idle_observers(file);
    }

    pub fn finish(mut self, file: &File) -> (Trick, Vec<Symbol>) {
        for (name, global) in &self.names.globals {
            if let Meaning::Variable(variable) = global.meaning {
                let kind = self.inference.known(variable);
                self.trick.variables[variable].kind = kind.unwrap_or(Type::Integer);
                self.symbols.declare(name, global.span, SymbolKind::Variable, kind);
            }
        }
        tree::Statement::walk(&file.statements, &mut |statement| {
            self.trick.has_observe |= matches!(statement.kind, tree::StatementKind::Observe);
        });
        self.trick.faces = self.names.faces.into_keys().chain(self.names.mates).collect();
        self.trick.options = self.names.options.keys().map(|option| (*option).to_owned()).collect();
        self.trick.observers = self.names.observers.keys().map(|name| (*name).to_owned()).collect();
        self.trick.texts = self.texts.into_iter().map(str::to_owned).collect();
        (self.trick, self.symbols.finish())
    }

    /// The place to give something. All that is inside a prelude routine is at its call.
    pub fn at(&self, span: Span) -> Span {
        self.frame.prelude.map_or(span, |(call, _)| call)
    }

    pub fn make(&self, term: Term, kind: Type, span: Span) -> Expression {
        Expression { term, kind, span: self.at(span) }
    }

    pub fn excerpt(&self, span: Span) -> &'a str {
        self.source.excerpt(self.at(span))
    }

    /// Whether a problem here would be news. A routine's mistake is reported for its first call only.
    pub fn would_report(&self, span: Span) -> bool {
        !self.halted && !self.reported.contains(&self.at(span))
    }

    pub fn report(&mut self, problem: Problem, span: Span) {
        self.doubts += 1;
        if !self.would_report(span) {
            return;
        }
        let span = self.at(span);
        // Types are checked for each call, so with no call a clash of types breaks nothing.
        let harmless = self.rehearsing && problem.is_about_types();
        let mut diagnostic = problem.at(span);
        if harmless {
            diagnostic.severity = Severity::Warning;
        }
        if let Some((_, signature)) = self.frame.prelude {
            diagnostic = Problem::PreludeArguments { signature, cause: &diagnostic.message }.at(span);
        }
        if diagnostic.is_error() {
            self.add_call_notes(&mut diagnostic);
        } else if self.diagnostics.len() >= MOST_DIAGNOSTICS / 2 {
            return;
        }
        self.reported.insert(span);
        self.diagnostics.push(diagnostic);
        self.halted = self.diagnostics.len() >= MOST_DIAGNOSTICS;
    }

    /// For a value that is sound. Unlike `report`, it leaves no doubt, and hides no error that is found there later.
    pub fn warn(&mut self, problem: Problem, span: Span) {
        let has_room = !self.halted && self.diagnostics.len() < MOST_DIAGNOSTICS / 2;
        if has_room && self.frame.prelude.is_none() && self.diagnostics.iter().all(|earlier| earlier.span != span) {
            self.diagnostics.push(problem.at(span));
        }
    }

    /// The innermost calls and the outermost.
    fn add_call_notes(&self, diagnostic: &mut Diagnostic) {
        let shown = |(index, _): &(usize, &Call)| *index == 0 || index + 2 >= self.calls.len();
        for (_, call) in self.calls.iter().enumerate().rev().filter(shown) {
            if let Some(site) = call.site.filter(|site| *site != diagnostic.span) {
                diagnostic.notes.push((site, format!("`{}` is used here", call.name)));
            }
        }
    }

    /// Accounts for what something expands to. False if that is too much.
    pub fn spend(&mut self, amount: usize, span: Span) -> bool {
        self.expansion = self.expansion.saturating_add(amount);
        if self.expansion > MOST_EXPANSION {
            self.halt(Problem::ExpandsTooFar, span);
        }
        !self.halted
    }

    /// Accounts for a piece of the source, if it is being copied for a call.
    pub fn spend_on_copy(&mut self, characters: usize, span: Span) -> bool {
        self.spend(if self.calls.is_empty() { 0 } else { 1 + characters / SMALL_ITEMS }, span)
    }

    /// Accounts for a place that may hold a copy of a pile while the trick runs.
    pub fn keep_copy(&mut self, place: Span) {
        if self.copies.insert(place) && self.copies.len() * self.longest_pile > MOST_COPIED_CARDS {
            self.halt(Problem::TooManyCopies, place);
        }
    }

    pub fn keep_copies<'e>(&mut self, passed: impl Iterator<Item = &'e Expression>) {
        passed.filter(|value| value.is_copied_when_passed()).for_each(|value| self.keep_copy(value.span));
    }

    /// Does some checking one level deeper, unless a limit forbids it.
    pub fn deeper<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= DEEPEST_TREE {
            self.halt(Problem::TooDeep, span);
        }
        if !self.spend_on_copy(0, span) {
            return None;
        }
        self.depth += 1;
        let checked = check(self);
        self.depth -= 1;
        Some(checked)
    }

    /// The blame goes to the outermost call, since the place where the count ran out means little.
    pub fn halt(&mut self, problem: Problem, span: Span) {
        if !self.halted {
            let outermost = self.calls.iter().find_map(|call| call.site);
            self.diagnostics.push(problem.at(outermost.unwrap_or(self.at(span))));
            self.halted = true;
        }
    }
}
