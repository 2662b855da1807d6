//! Renames a name, if the trick then means the same.

use gen_lsp_types::{Range, WorkspaceEdit};

use super::document::{Document, places};
use crate::cards::Suit;
use crate::check::{Symbol, SymbolKind, analyse_draft};
use crate::source::Span;
use crate::syntax::{Token, TokenKind, plain_spelling, tokens};

pub fn prepare(document: &Document, offset: usize) -> Result<Range, String> {
    renamable(document, offset).map(|(_, span)| document.range(span))
}

pub fn rename(document: &Document, offset: usize, name: &str) -> Result<WorkspaceEdit, String> {
    let (symbol, _) = renamable(document, offset)?;
    if tokens(name) != [Token { kind: TokenKind::Name, span: Span::new(0, name.len()) }] {
        return Err(format!("`{name}` cannot be a name: use one word that is neither reserved nor a playing card"));
    }
    if symbol.kind == SymbolKind::Option && is_suit(&plain_spelling(name)) {
        return Err(format!("the option `{name}` is a suit"));
    }
    let mut spans: Vec<Span> = places(symbol).collect();
    spans.sort();
    confirm(document, &spans, name)?;
    Ok(document.workspace_edit(spans.iter().map(|span| document.edit(*span, name)).collect()))
}

fn renamable(document: &Document, offset: usize) -> Result<(&Symbol, Span), String> {
    if document.trick().is_none() {
        return Err("mend the errors first: a line with an error may hide a use of the name".to_owned());
    }
    let (symbol, span) = document.symbol_at(offset).ok_or("only a name that this file declares can be renamed")?;
    match symbol.kind {
        SymbolKind::Pile if symbol.name == "hand" => Err("the deck's pile is always called `hand`".to_owned()),
        SymbolKind::Option if is_suit(&symbol.name) => Err(format!("the option `{}` is a suit", symbol.name)),
        _ => Ok((symbol, span)),
    }
}

fn is_suit(name: &str) -> bool {
    Suit::ALL.iter().any(|suit| suit.name() == name)
}

/// Checks the renamed text, in which each name must still lead to the definition that it led to before.
fn confirm(document: &Document, spans: &[Span], name: &str) -> Result<(), String> {
    let old = document.source.text();
    let (mut text, mut done, mut new_ends) = (String::new(), 0, Vec::new());
    for span in spans {
        text.extend([&old[done..span.start], name]);
        new_ends.push(text.len());
        done = span.end;
    }
    text.push_str(&old[done..]);
    let moved = |offset: usize| match spans.partition_point(|span| span.end <= offset).checked_sub(1) {
        Some(last) => new_ends[last] + offset - spans[last].end,
        None => offset,
    };

    let renamed = analyse_draft(&document.source.with_text(text), &[]);
    if let Some(error) = renamed.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(format!("renaming to `{name}` would break the trick: {}", error.message));
    }
    let before =
        document.analysis().symbols.iter().map(|symbol| Vec::from_iter(places(symbol).map(|span| moved(span.start))));
    let after = renamed.symbols.iter().map(|symbol| Vec::from_iter(places(symbol).map(|span| span.start)));
    if before.eq(after) {
        Ok(())
    } else {
        Err(format!("`{name}` already means something else where this name is used"))
    }
}
