//! Where each name is declared and used, for editors.

use std::collections::BTreeMap;

use super::Type;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Parameter,
    Pile,
    Row,
    /// A named card.
    Card,
    Definition,
    Routine,
    /// Set by `let` or `select`.
    Variable,
    /// An argument, or the variable of a `for` or a quantifier.
    Local,
    Option,
    Observer,
    /// The name of a formula.
    Claim,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// None for a row, a routine or a formula, and where no use tells. An argument has the type of its first call.
    pub value_type: Option<Type>,
    /// Its name where it first appears. For `hand` it is the word `deck`.
    pub definition: Span,
    /// Every other place that names it, in order.
    pub references: Vec<Span>,
}

/// A symbol is known by the span of its definition, so a routine that is expanded often is recorded once.
#[derive(Default)]
pub(super) struct Symbols {
    declared: BTreeMap<Span, Symbol>,
    meanings: BTreeMap<Span, Span>,
}

impl Symbols {
    pub fn declare(&mut self, name: &str, definition: Span, kind: SymbolKind, value_type: Option<Type>) {
        let new = || Symbol { name: name.to_owned(), kind, value_type, definition, references: Vec::new() };
        let symbol = self.declared.entry(definition).or_insert_with(new);
        symbol.value_type = symbol.value_type.or(value_type);
    }

    /// A later reading of the same place replaces an earlier one.
    pub fn refer(&mut self, place: Span, definition: Span) {
        self.meanings.insert(place, definition);
    }

    /// The places inside a span that name something, in order, each with its definition.
    pub fn references_within(&self, span: Span) -> impl Iterator<Item = (Span, Span)> {
        let within = self.meanings.range(Span::new(span.start, span.start)..Span::new(span.end, span.end));
        within.map(|(place, definition)| (*place, *definition))
    }

    /// In the order of their definitions.
    pub fn finish(mut self) -> Vec<Symbol> {
        for (place, definition) in self.meanings {
            if let Some(symbol) = self.declared.get_mut(&definition).filter(|_| place != definition) {
                symbol.references.push(place);
            }
        }
        self.declared.into_values().collect()
    }
}
