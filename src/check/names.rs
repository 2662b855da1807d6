//! What each name means.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::checker::Checker;
use super::inference::Inference;
use super::problem::Problem;
use super::values::Value;
use super::{Expression, OptionId, PileId, Scope, SymbolKind, Term, Type, Variable, VariableId};
use crate::cards::{Face, Suit};
use crate::source::Span;
use crate::syntax::is_temporal_letter;
use crate::syntax::tree::{self, Definition, File, Name, Routine, StatementKind};

const RANKS: [(&str, i64); 4] = [("ace", 1), ("jack", 11), ("queen", 12), ("king", 13)];

#[derive(Default)]
pub struct Names<'a> {
    /// Parameters, piles, named cards, definitions and variables share one set of names.
    pub globals: IndexMap<&'a str, Global<'a>>,
    pub routines: IndexMap<&'a str, &'a Routine>,
    /// With where each is declared.
    pub observers: IndexMap<&'a str, Span>,
    /// With its first `case`, which a suit may not have.
    pub options: IndexMap<&'a str, Option<Span>>,
    /// With where it is first declared.
    pub faces: IndexMap<Face, Span>,
    /// The faces that only `mate` gives.
    pub mates: IndexSet<Face>,
    /// Variables that stand for other values while the `where` of a tuple is checked.
    pub supposed: Vec<(VariableId, Expression)>,
    /// What lines with mistakes may have been meant to declare.
    pub excused: HashSet<&'a str>,
    /// Whether a declaration of cards has a mistake, so that any card may have been meant.
    pub cards_in_doubt: bool,
}

#[derive(Clone, Copy)]
pub struct Global<'a> {
    pub meaning: Meaning<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// A parameter or a pile whose declaration has not been reached.
    Awaited(SymbolKind),
    Parameter(i64),
    Pile(PileId),
    Row {
        first: PileId,
        size: usize,
    },
    Card,
    Definition {
        definition: &'a Definition,
        in_formulas: bool,
    },
    Variable(VariableId),
    /// Its declaration has an error.
    Spoiled,
}

impl Meaning<'_> {
    pub fn kind(self) -> Option<SymbolKind> {
        Some(match self {
            Meaning::Awaited(kind) => kind,
            Meaning::Parameter(_) => SymbolKind::Parameter,
            Meaning::Pile(_) => SymbolKind::Pile,
            Meaning::Row { .. } => SymbolKind::Row,
            Meaning::Card => SymbolKind::Card,
            Meaning::Definition { .. } => SymbolKind::Definition,
            Meaning::Variable(_) => SymbolKind::Variable,
            Meaning::Spoiled => return None,
        })
    }
}

impl Names<'_> {
    /// Whether the name is that of a variable or a definition which may give an option.
    pub fn holds_option(&self, name: &str, inference: &Inference) -> bool {
        match self.globals.get(name).map(|global| global.meaning) {
            Some(Meaning::Variable(variable)) => inference.known(variable).is_none_or(|kind| kind == Type::Option),
            Some(Meaning::Definition { definition, .. }) => definition.inputs.is_empty(),
            _ => false,
        }
    }
}

impl<'a> Checker<'a> {
    /// Finds every name but those of cards, since most may be used above their declaration.
    pub(super) fn collect_names(&mut self, file: &'a File) {
        self.names.options.extend(Suit::ALL.map(|suit| (suit.name(), None)));
        for outer in &file.statements {
            let in_formulas = matches!(outer.kind, StatementKind::Formulas(_));
            tree::Statement::walk(std::slice::from_ref(outer), &mut |statement| self.collect(statement, in_formulas));
        }
    }

    fn collect(&mut self, statement: &'a tree::Statement, in_formulas: bool) {
        match &statement.kind {
            StatementKind::Parameter(name, ..) => self.declare(name, Meaning::Awaited(SymbolKind::Parameter)),
            StatementKind::Piles(piles) => {
                piles.iter().for_each(|(name, _)| self.declare(name, Meaning::Awaited(SymbolKind::Pile)));
            }
            StatementKind::Definition(definition) => {
                self.declare(&definition.name, Meaning::Definition { definition, in_formulas });
                self.symbols.declare(&definition.name.text, definition.name.span, SymbolKind::Definition, None);
                self.check_inputs(&definition.inputs);
            }
            StatementKind::Observers(names) => names.iter().for_each(|name| self.declare_observer(name)),
            StatementKind::Routine(routine) => self.declare_routine(routine),
            StatementKind::Let(variable, _) => self.declare_variable(variable),
            StatementKind::Select(selection) => selection.variables.iter().for_each(|name| self.declare_variable(name)),
            StatementKind::Cases { variable, cases, .. } => {
                self.declare_variable(variable);
                self.declare_options(cases.iter().map(|case| &case.option));
            }
            StatementKind::Broken(broken) => {
                self.names.excused.extend(broken.names.iter().map(|name| name.text.as_str()));
                self.names.cards_in_doubt |= broken.has_cards;
            }
            _ => {}
        }
    }

    fn declare(&mut self, name: &'a Name, meaning: Meaning<'a>) {
        self.check_spelling(name);
        self.declare_global(&name.text, name.span, meaning);
    }

    /// Of two declarations of one name the later is wrong. Neither is then trusted.
    pub(super) fn declare_global(&mut self, name: &'a str, span: Span, meaning: Meaning<'a>) {
        let new = Global { meaning, span };
        let Some(old) = self.names.globals.get_mut(name) else {
            self.names.globals.insert(name, new);
            return;
        };
        let (first, second) = if old.span < span { (*old, new) } else { (new, *old) };
        *old = Global { meaning: Meaning::Spoiled, span: first.span };
        if let (Some(kind), Some(_)) = (first.meaning.kind(), second.meaning.kind()) {
            self.report(Problem::NameTaken { name, kind, first: first.span }, second.span);
        }
    }

    /// Gives an awaited name its meaning.
    pub(super) fn fulfil(&mut self, name: &Name, meaning: Meaning<'a>, value_type: Option<Type>) {
        if let Some(global) = self.names.globals.get_mut(name.text.as_str())
            && matches!(global.meaning, Meaning::Awaited(_))
        {
            let kind = meaning.kind().or(global.meaning.kind()).unwrap_or(SymbolKind::Pile);
            global.meaning = meaning;
            self.symbols.declare(&name.text, name.span, kind, value_type);
        }
    }

    fn declare_variable(&mut self, name: &'a Name) {
        let known = self.names.globals.get(name.text.as_str());
        if !known.is_some_and(|global| matches!(global.meaning, Meaning::Variable(_))) {
            let variable = self.new_variable(&name.text, Type::Integer, Scope::File);
            self.declare(name, Meaning::Variable(variable));
        }
    }

    pub(super) fn new_variable(&mut self, name: &str, kind: Type, scope: Scope) -> VariableId {
        self.trick.variables.push(Variable { name: name.to_owned(), kind, scope });
        VariableId(self.trick.variables.len() - 1)
    }

    fn declare_routine(&mut self, routine: &'a Routine) {
        let name = &routine.name;
        self.check_spelling(name);
        self.check_inputs(&routine.inputs);
        self.symbols.declare(&name.text, name.span, SymbolKind::Routine, None);
        let first = self.names.routines.entry(&name.text).or_insert(routine).name.span;
        if first != name.span {
            self.report(Problem::NameTaken { name: &name.text, kind: SymbolKind::Routine, first }, name.span);
        }
    }

    fn declare_options(&mut self, options: impl Iterator<Item = &'a Name> + Clone) {
        // A `case` line with a mistake has an option without a name.
        let options = options.filter(|option| !option.text.is_empty());
        self.check_distinct(options.clone(), SymbolKind::Option);
        for option in options {
            let first = *self.names.options.entry(&option.text).or_default().get_or_insert(option.span);
            self.symbols.declare(&option.text, first, SymbolKind::Option, Some(Type::Option));
            self.symbols.refer(option.span, first);
        }
    }

    fn check_inputs(&mut self, inputs: &'a [Name]) {
        self.check_distinct(inputs.iter(), SymbolKind::Local);
    }

    pub(super) fn check_distinct(&mut self, names: impl Iterator<Item = &'a Name>, kind: SymbolKind) {
        let mut seen = IndexMap::new();
        for name in names {
            self.check_spelling(name);
            let first = *seen.entry(&name.text).or_insert(name.span);
            if first != name.span {
                self.report(Problem::NameTaken { name: &name.text, kind, first }, name.span);
            }
        }
    }

    /// For the name of anything but a card.
    pub(super) fn check_spelling(&mut self, name: &Name) {
        if matches!(name.text.as_bytes(), [b'A'..=b'Z']) || is_temporal_letter(&name.text) {
            self.report(Problem::CapitalName(&name.text), name.span);
        }
    }

    /// The value of a name. What its reader wants only improves the error.
    pub(super) fn name(&mut self, name: &'a str, span: Span, wanted: Option<Type>) -> Value {
        if let Some(local) = self.frame.find(name) {
            let (value, definition) = (local.value.clone(), local.span);
            self.refer(span, definition);
            return value.placed(self.at(span));
        }
        match self.names.globals.get(name).copied() {
            Some(global) => self.global(name, global, span),
            None => match (self.option(name, span), RANKS.iter().find(|(word, _)| *word == name)) {
                (Some(option), _) => option,
                (_, Some(&(_, rank))) if !self.names.excused.contains(name) => {
                    Value::Plain(self.make(Term::Integer(rank), Type::Integer, span))
                }
                _ => self.unknown_name(name, span, wanted),
            },
        }
    }

    fn global(&mut self, name: &'a str, global: Global<'a>, span: Span) -> Value {
        self.refer(span, global.span);
        let (term, kind) = match global.meaning {
            Meaning::Definition { definition, in_formulas } => {
                return self.use_definition(definition, in_formulas, &[], span);
            }
            Meaning::Variable(variable)
                if let Some((_, value)) = self.names.supposed.iter().find(|(own, _)| *own == variable) =>
            {
                (value.term.clone(), value.kind)
            }
            Meaning::Variable(variable) => match self.inference.read(variable) {
                Some(kind) => (Term::Variable(variable), kind),
                None => return Value::Unknown(Some(variable)),
            },
            Meaning::Spoiled => return Value::UNKNOWN,
            Meaning::Awaited(_) => return self.refuse(Problem::UsedTooEarly { name, declared: global.span }, span),
            _ if !self.is_declared(name, global.span, span) => return Value::UNKNOWN,
            Meaning::Row { first, size } => return Value::Row { first, size },
            Meaning::Card => return self.card(&Face::Named(name.to_owned()), span),
            Meaning::Parameter(value) => (self.read_parameter(name, value, span), Type::Integer),
            Meaning::Pile(pile) => (Term::Pile(pile), Type::Pile),
        };
        Value::Plain(self.make(term, kind, span))
    }

    /// A routine may name a pile that is declared between it and its call.
    fn is_declared(&mut self, name: &str, declared: Span, used: Span) -> bool {
        let in_time = declared.start <= self.position.max(used.start);
        if !in_time {
            self.report(Problem::UsedTooEarly { name, declared }, used);
        }
        in_time
    }

    pub(super) fn option(&mut self, name: &str, span: Span) -> Option<Value> {
        let (option, _, first) = self.names.options.get_full(name)?;
        self.refer(span, first.unwrap_or_default());
        Some(Value::Plain(self.make(Term::Option(option), Type::Option, span)))
    }

    pub(super) fn option_number(&self, name: &Name) -> OptionId {
        self.names.options.get_index_of(name.text.as_str()).unwrap_or_default()
    }

    /// A card that an expression names.
    pub(super) fn card(&mut self, face: &Face, span: Span) -> Value {
        match self.names.faces.get_full(face) {
            Some((number, _, &declared)) if declared.start <= self.position.max(span.start) => {
                self.note_card(face, number, span);
                Value::Plain(self.make(Term::Card(number), Type::Card, span))
            }
            Some((_, _, &declared)) => self.refuse(Problem::UsedTooEarly { name: &face.to_string(), declared }, span),
            None if self.names.cards_in_doubt => Value::UNKNOWN,
            None => self.refuse(Problem::UnknownCard(face), span),
        }
    }

    pub(super) fn hand(&mut self, span: Span) -> Value {
        let deck = self.trick.piles[0].span;
        if self.is_declared("hand", deck, span) {
            Value::Plain(self.make(Term::Pile(PileId::HAND), Type::Pile, span))
        } else {
            Value::UNKNOWN
        }
    }

    pub(super) fn refer(&mut self, place: Span, definition: Span) {
        if self.frame.prelude.is_none() {
            self.symbols.refer(place, definition);
        }
    }
}
