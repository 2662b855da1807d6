//! What a file declares, for the editor's outline.

use std::collections::HashSet;

use gen_lsp_types::{BaseSymbolInformation, DocumentSymbol, SymbolInformation, SymbolKind};

use super::document::Document;
use crate::syntax::parse;
use crate::syntax::tree::{Statement, StatementKind};

pub fn nested(document: &Document) -> Vec<DocumentSymbol> {
    let (file, _) = parse(&document.source);
    Outline { document, variables: HashSet::new() }.of_block(&file.statements)
}

/// For editors that take no tree.
pub fn flat(document: &Document) -> Vec<SymbolInformation> {
    let mut symbols = Vec::new();
    for outer in nested(document) {
        symbols.push(information(document, &outer, None));
        symbols.extend(outer.children.iter().flatten().map(|inner| information(document, inner, Some(&outer.name))));
    }
    symbols
}

#[expect(deprecated, reason = "the field must be given, though it is left out of the message")]
fn information(document: &Document, symbol: &DocumentSymbol, container: Option<&str>) -> SymbolInformation {
    let (name, container_name) = (symbol.name.clone(), container.map(str::to_owned));
    SymbolInformation {
        base_symbol_information: BaseSymbolInformation { name, kind: symbol.kind, tags: None, container_name },
        location: gen_lsp_types::Location { uri: document.uri.clone(), range: symbol.range },
        deprecated: None,
    }
}

struct Outline<'a> {
    document: &'a Document,
    /// A variable is listed only where it is first set.
    variables: HashSet<&'a str>,
}

impl<'a> Outline<'a> {
    fn of_block(&mut self, block: &'a [Statement]) -> Vec<DocumentSymbol> {
        block.iter().flat_map(|statement| self.of_statement(statement)).collect()
    }

    fn of_statement(&mut self, statement: &'a Statement) -> Vec<DocumentSymbol> {
        let names = match &statement.kind {
            StatementKind::Parameter(name, ..) => vec![(&*name.text, name.span, SymbolKind::Constant)],
            StatementKind::Piles(piles) => {
                piles.iter().map(|(name, _)| (&*name.text, name.span, SymbolKind::Array)).collect()
            }
            StatementKind::Definition(own) => vec![(&*own.name.text, own.name.span, SymbolKind::Function)],
            StatementKind::Routine(own) => vec![(&*own.name.text, own.name.span, SymbolKind::Method)],
            StatementKind::Formulas(_) => vec![("formulas", statement.span, SymbolKind::Namespace)],
            StatementKind::Claim(claim) => match &claim.name {
                Some(name) => vec![(&*name.text, name.span, SymbolKind::Boolean)],
                None => vec![(self.first_line(statement), statement.span, SymbolKind::Boolean)],
            },
            StatementKind::Let(name, _) | StatementKind::Cases { variable: name, .. }
                if self.variables.insert(&name.text) =>
            {
                vec![(&*name.text, name.span, SymbolKind::Variable)]
            }
            StatementKind::Select(selection) => {
                let new = selection.variables.iter().filter(|name| self.variables.insert(&name.text));
                new.map(|name| (&*name.text, name.span, SymbolKind::Variable)).collect()
            }
            _ => Vec::new(),
        };
        let whole = self.document.range(statement.span.to(statement.end.unwrap_or(statement.span)));
        let symbol = |(name, span, kind): (&str, _, _)| {
            DocumentSymbol::new(name.to_owned(), None, kind, None, None, whole, self.document.range(span), None)
        };
        let mut symbols: Vec<_> = names.into_iter().map(symbol).collect();
        let inner: Vec<_> = statement.blocks().into_iter().flat_map(|block| self.of_block(block)).collect();
        match (&statement.kind, statement.end) {
            (StatementKind::Routine(_) | StatementKind::Formulas(_), Some(_)) => symbols[0].children = Some(inner),
            _ => symbols.extend(inner),
        }
        symbols
    }

    fn first_line(&self, statement: &Statement) -> &'a str {
        self.document.source.excerpt(statement.span).lines().next().unwrap_or_default()
    }
}
