//! Completion: the words and names that fit at the cursor, the likeliest first.

mod cursor;
mod slot;
mod values;

use std::collections::HashSet;

use gen_lsp_types::{CompletionItem, CompletionItemKind};

use super::capabilities::Client;
use super::document::Document;
use super::hover;
use crate::check::{STACK_NAMES, Symbol, SymbolKind, prelude_routines};
use crate::syntax::vocabulary::{self, Category, Entry};
use cursor::Caret;
use slot::Slot;

const PLAIN_STATEMENTS: [&str; 5] = ["select", "let", "assert", "say", "observe"];

pub fn complete(document: &Document, offset: usize, client: &Client) -> Vec<CompletionItem> {
    let Some(cursor) = Caret::at(&document.source, offset) else { return Vec::new() };
    let mut items: Vec<_> = match slot::at(&cursor) {
        Slot::Words(own) => words(&own).collect(),
        Slot::Statement(own) => statements(document).chain(words(&own)).collect(),
        Slot::Value(wanted, own) => values::fitting(document, &cursor, wanted).into_iter().chain(words(own)).collect(),
        Slot::StackName => STACK_NAMES.iter().map(|name| plain(name, CompletionItemKind::Value, "stack")).collect(),
    };
    // A file's own name hides a built-in one, and comes before it here.
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert((item.label.clone(), item.kind == Some(CompletionItemKind::Keyword))));
    let range = document.range(cursor.typed);
    for (rank, item) in items.iter_mut().enumerate() {
        if matches!(item.kind, Some(CompletionItemKind::Constant | CompletionItemKind::EnumMember))
            && !client.takes_any_completion_kind
        {
            item.kind = Some(CompletionItemKind::Value);
        }
        let mut entries = vocabulary::entries().iter().chain(prelude_routines());
        let entry = entries.find(|entry| entry.name == item.label && item.detail.as_deref() == Some(entry.signature));
        let text = entry.map(|entry| hover::description(entry, client.completion_markup));
        item.documentation = text.map(|text| client.completion_markup.content(&[text]).into());
        item.sort_text = Some(format!("{rank:05}"));
        item.text_edit = Some(gen_lsp_types::TextEdit { range, new_text: item.label.clone() }.into());
    }
    items
}

fn statements(document: &Document) -> impl Iterator<Item = CompletionItem> {
    let routines = document.analysis().symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Routine);
    let moves = vocabulary::statements().filter(|entry| entry.category == Category::Move);
    routines.map(name).chain(moves.chain(prelude_routines()).map(word)).chain(words(&PLAIN_STATEMENTS))
}

fn words(names: &[&str]) -> impl Iterator<Item = CompletionItem> {
    names.iter().filter_map(|name| vocabulary::find(name)).map(word)
}

fn word(entry: &Entry) -> CompletionItem {
    let kind = match entry.category {
        Category::Move | Category::Keyword | Category::Temporal => CompletionItemKind::Keyword,
        Category::Routine | Category::Function => CompletionItemKind::Function,
    };
    plain(entry.name, kind, entry.signature)
}

fn name(symbol: &Symbol) -> CompletionItem {
    let kind = match symbol.kind {
        SymbolKind::Observer => CompletionItemKind::Reference,
        SymbolKind::Parameter => CompletionItemKind::Constant,
        SymbolKind::Card => CompletionItemKind::Value,
        SymbolKind::Option => CompletionItemKind::EnumMember,
        SymbolKind::Definition | SymbolKind::Routine => CompletionItemKind::Function,
        _ => CompletionItemKind::Variable,
    };
    plain(&symbol.name, kind, &hover::kind(symbol))
}

fn plain(label: &str, kind: CompletionItemKind, detail: &str) -> CompletionItem {
    let (label, detail) = (label.to_owned(), Some(detail.to_owned()));
    CompletionItem { label, kind: Some(kind), detail, ..CompletionItem::default() }
}
