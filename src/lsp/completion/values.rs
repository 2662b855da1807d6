//! The names, cards and functions that can give a value of the kind that is wanted.

use gen_lsp_types::{CompletionItem, CompletionItemKind};

use super::cursor::{Caret, Word};
use super::slot::{Wanted, open_bracket};
use super::{name, plain, word, words};
use crate::cards::Suit;
use crate::check::{Symbol, SymbolKind, Type};
use crate::lsp::document::Document;
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::vocabulary::{self, Category};
use crate::syntax::{TokenKind, parse, plain_spelling, playing_card, tokens};

pub fn fitting(document: &Document, cursor: &Caret, wanted: Wanted) -> Vec<CompletionItem> {
    let values = Values { document, cursor };
    match wanted {
        Wanted::Anything => values.of_type(None),
        Wanted::Formula => values.of_type(None).into_iter().chain(temporal_operators()).collect(),
        Wanted::Integer => values.of_type(Some(Type::Integer)),
        Wanted::Card => values.of_type(Some(Type::Card)),
        Wanted::Pile => values.of_type(Some(Type::Pile)),
        Wanted::CardList => values.symbols(&[SymbolKind::Card, SymbolKind::Parameter]).map(name).collect(),
        Wanted::Observer => values.symbols(&[SymbolKind::Observer]).map(name).collect(),
        Wanted::Like(left) => values.like(left),
    }
}

struct Values<'a> {
    document: &'a Document,
    cursor: &'a Caret,
}

impl Values<'_> {
    fn symbols(&self, kinds: &'static [SymbolKind]) -> impl Iterator<Item = &Symbol> {
        self.document.analysis().symbols.iter().filter(|symbol| kinds.contains(&symbol.kind))
    }

    /// The names that can stand for a value here, locals first.
    fn visible(&self) -> impl Iterator<Item = &Symbol> {
        use SymbolKind::{Card, Definition, Local, Option, Parameter, Pile, Row, Variable};
        let in_scope = |local: &&Symbol| self.cursor.block_locals().any(|name| name.span == local.definition);
        self.symbols(&[Local])
            .filter(in_scope)
            .chain(self.symbols(&[Variable, Parameter, Pile, Row, Definition, Card, Option]))
    }

    fn of_type(&self, wanted: Option<Type>) -> Vec<CompletionItem> {
        let fits = |given: Option<Type>| wanted.is_none() || given.is_none() || given == wanted;
        let mut items: Vec<_> =
            self.line_locals().map(|local| plain(local, CompletionItemKind::Variable, "local name")).collect();
        items.extend(self.visible().filter(|symbol| fits(type_of(symbol))).map(name));
        if wanted == Some(Type::Card) {
            items.extend(self.playing_cards());
            // For `hand[3]`.
            items.extend(self.symbols(&[SymbolKind::Pile, SymbolKind::Row]).map(name));
        }
        let functions = vocabulary::entries().iter().filter(|entry| entry.category == Category::Function);
        items.extend(functions.filter(|entry| entry.name != "stack" && fits(Some(result(entry.name)))).map(word));
        if fits(Some(Type::Integer)) {
            items.extend(words(&["ace", "jack", "queen", "king"]));
        }
        if fits(Some(Type::Truth)) {
            items.extend(words(&["not", "true", "false"]));
        }
        items
    }

    /// What the line itself has bound: a definition's arguments, and the variables of open quantifiers.
    fn line_locals(&self) -> impl Iterator<Item = &str> {
        let words = plain_words(&self.cursor.words);
        let inputs = words.iter().take_while(|word| words[0] == "define" && **word != "=").skip(3).step_by(2);
        let brackets = std::iter::successors(open_bracket(&words), |&inner| open_bracket(&words[..inner]));
        let bound = brackets.filter(|open| words.get(open + 2) == Some(&"in")).map(|open| words[open + 1]);
        Vec::from_iter(bound.chain(inputs.copied().filter(|word| *word != ")"))).into_iter()
    }

    /// Those that the file mentions. All 52 would bury the rest.
    fn playing_cards(&self) -> impl Iterator<Item = CompletionItem> {
        let source = &self.document.source;
        let cards = tokens(source.text()).into_iter().filter(|token| token.kind == TokenKind::PlayingCard);
        let faces = cards.filter_map(|token| playing_card(&plain_spelling(source.excerpt(token.span))));
        faces.map(|face| plain(&face.to_string(), CompletionItemKind::Value, "card"))
    }

    fn like(&self, left: &[Word]) -> Vec<CompletionItem> {
        let words = plain_words(left);
        let before_bracket = || open_bracket(&words[..words.len() - 1])?.checked_sub(1).map(|before| words[before]);
        let named = |name: &str| self.visible().find(|symbol| symbol.name == name);
        let kind = match (words.last().copied(), left.last().map(|last| last.kind)) {
            (Some(")"), _) => match before_bracket().map(|function| (function, named(function))) {
                Some((_, Some(own))) if own.kind == SymbolKind::Definition => type_of(own),
                Some(("suit", _)) => return Suit::ALL.map(|suit| option(suit.name())).into(),
                Some((function, _)) => vocabulary::find(function)
                    .filter(|entry| entry.category == Category::Function)
                    .map(|_| result(function)),
                None => None,
            },
            (Some("]"), _) => match before_bracket().and_then(named).map(|symbol| symbol.kind) {
                Some(SymbolKind::Row) => Some(Type::Pile),
                Some(SymbolKind::Pile) => Some(Type::Card),
                _ => None,
            },
            (_, Some(TokenKind::PlayingCard)) => Some(Type::Card),
            (Some(variable), _) => match self.cases_of(variable) {
                cases if cases.is_empty() => named(variable).and_then(type_of),
                cases => return cases,
            },
            _ => None,
        };
        self.of_type(kind)
    }

    fn cases_of(&self, name: &str) -> Vec<CompletionItem> {
        let mut options = Vec::new();
        Statement::walk(&parse(&self.document.source).0.statements, &mut |statement| {
            if let StatementKind::Cases { variable, cases, .. } = &statement.kind
                && variable.text == name
            {
                options.extend(
                    cases.iter().map(|case| &case.option.text).filter(|name| !name.is_empty()).map(|name| option(name)),
                );
            }
        });
        options
    }
}

fn plain_words(words: &[Word]) -> Vec<&str> {
    words.iter().map(|word| word.plain.as_str()).collect()
}

fn option(name: &str) -> CompletionItem {
    plain(name, CompletionItemKind::EnumMember, "option")
}

/// Rows and snapshots are offered wherever piles are.
fn type_of(symbol: &Symbol) -> Option<Type> {
    let is_pile = symbol.kind == SymbolKind::Row || symbol.value_type == Some(Type::Snapshot);
    if is_pile { Some(Type::Pile) } else { symbol.value_type }
}

fn result(function: &str) -> Type {
    match function {
        "top" | "bottom" | "mate" => Type::Card,
        "suit" => Type::Option,
        "contains" | "red" | "black" | "face_up" | "forall" | "exists" => Type::Truth,
        _ => Type::Integer,
    }
}

fn temporal_operators() -> impl Iterator<Item = CompletionItem> {
    let operators = vocabulary::entries().iter().filter(|entry| entry.category == Category::Temporal);
    operators
        .filter(|entry| {
            !matches!(
                entry.name,
                "U" | "R" | "W" | "P" | "mean" | "distribution" | "knows" | "best_guess" | "learns_nothing"
            )
        })
        .map(word)
}
