//! What a word means, and how the cards lie after its statement.

use gen_lsp_types::Hover;
use unicode_width::UnicodeWidthStr;

use super::document::Document;
use super::markup::Markup;
use super::sample::{self, Sample};
use crate::cards::{Card, Pile};
use crate::check::{Symbol, SymbolKind, TablePile, Type, compile, prelude_routines};
use crate::present::style::padded;
use crate::present::words::abridged;
use crate::source::Source;
use crate::syntax::vocabulary::{self, Category, Entry};
use crate::syntax::{Token, TokenKind, plain_spelling, tokens};

const MOST_PILES: usize = 16;
const MOST_CARDS: usize = 60;
const MOST_VARIABLES: usize = 8;

pub fn hover(document: &Document, offset: usize, markup: Markup) -> Option<Hover> {
    let token = tokens(document.source.text()).into_iter().find(|token| token.span.range().contains(&offset));
    if token.is_some_and(|token| token.kind == TokenKind::Comment) {
        return None;
    }
    let word = match document.symbol_at(offset) {
        Some((symbol, span)) => Some((declaration(document, symbol, markup), span)),
        None => token.and_then(|token| Some((explanation(entry(document, token)?, markup), token.span))),
    };
    let (meaning, span) = word.unzip();
    let sample = document.trick().and_then(|trick| sample::after_statement(trick, offset));
    let parts: Vec<_> = meaning.into_iter().chain(sample.as_ref().map(|sample| sample_play(sample, markup))).collect();
    let contents = (!parts.is_empty()).then(|| markup.content(&parts))?;
    Some(Hover { contents: contents.into(), range: span.map(|span| document.range(span)) })
}

fn entry(document: &Document, token: Token) -> Option<&'static Entry> {
    let word = plain_spelling(document.source.excerpt(token.span));
    let entry = vocabulary::find(&word).or_else(|| prelude_routines().iter().find(|entry| entry.name == word))?;
    // A bare name is the file's own, even on a line too broken to say which.
    (token.kind != TokenKind::Name || word == "standard").then_some(entry)
}

/// How a word of the language is written, what it means, and an example.
pub fn description(entry: &Entry, markup: Markup) -> String {
    format!(
        "{}\n\n{}\n\nFor example:\n\n{}",
        markup.block("trick", entry.signature),
        entry.meaning,
        markup.block("trick", entry.example)
    )
}

/// A move's example is played, to show what comes of it.
fn explanation(entry: &Entry, markup: Markup) -> String {
    let example = (entry.category == Category::Move).then(|| compile(&Source::new("", entry.example), &[]).ok());
    match example.flatten().and_then(|trick| sample::after_statement(&trick, entry.example.len())) {
        Some(sample) if sample.play.replay().picks.is_empty() => {
            format!("{}\n\nleaves\n\n{}", description(entry, markup), piles(&sample, markup))
        }
        Some(sample) => format!("{}\n\nmay leave\n\n{}", description(entry, markup), piles(&sample, markup)),
        None => description(entry, markup),
    }
}

/// A name's kind, the line that declares it, and the comment just above that line.
fn declaration(document: &Document, symbol: &Symbol, markup: Markup) -> String {
    let text = |line| document.source.excerpt(document.source.line_span(line)).trim();

    let line = document.source.line(symbol.definition.start);
    let first = (1..line).rev().take_while(|&above| text(above).starts_with(['#', '＃'])).last().unwrap_or(line);
    let lines: Vec<_> = (first..=line).map(|line| abridged(text(line), 200)).collect();
    format!("{}\n\n{}: {}", markup.block("trick", &lines.join("\n")), markup.code(&symbol.name), kind(symbol))
}

pub fn kind(symbol: &Symbol) -> String {
    let noun = match symbol.kind {
        SymbolKind::Observer => "observer",
        SymbolKind::Parameter => "parameter",
        SymbolKind::Pile => "pile",
        SymbolKind::Row => "row of piles",
        SymbolKind::Card => "card",
        SymbolKind::Definition => "definition",
        SymbolKind::Routine => "routine",
        SymbolKind::Variable => "variable",
        SymbolKind::Local => "local name",
        SymbolKind::Option => "option",
        SymbolKind::Claim => "formula",
    };
    let value = symbol.value_type.map(|value| match value {
        Type::Integer => "integer",
        Type::Truth => "truth value",
        Type::Card => "card",
        Type::Option => "option",
        Type::Text => "text",
        Type::Pile => "pile",
        Type::Snapshot => "snapshot of cards",
    });
    value.filter(|&value| value != noun).map_or(noun.to_owned(), |value| format!("{noun} ({value})"))
}

fn sample_play(sample: &Sample, markup: Markup) -> String {
    let trick = sample.play.performer.trick();
    let latest = sample.variables.iter().skip(sample.variables.len().saturating_sub(MOST_VARIABLES));
    let values = latest.map(|(&variable, value)| {
        markup.code(&format!("{} = {}", trick.variables[variable].name, abridged(&value.text(trick), 40)))
    });
    let values: Vec<_> = values.collect();
    let with = if values.is_empty() { String::new() } else { format!(" with {}", values.join(", ")) };
    format!("After this statement, on a sample play{with}:\n\n{}", piles(sample, markup))
}

fn piles(sample: &Sample, markup: Markup) -> String {
    let performer = &sample.play.performer;
    let trick = performer.trick();
    let shown = || trick.piles.iter().zip(performer.piles()).take(MOST_PILES);
    let width = shown().map(|(pile, _)| pile.name.width()).max().unwrap_or(0);
    let face = |card: Card| format!("{}{}", trick.faces[card.face()], if card.is_up() { "'" } else { "" });
    let line = |(pile, cards): (&TablePile, &Pile)| {
        let mut faces: Vec<_> = cards.cards().take(MOST_CARDS).map(face).collect();
        match cards.size() {
            0 => faces.push("(empty)".to_owned()),
            size if size > MOST_CARDS => faces.push(format!("and {} more", size - MOST_CARDS)),
            _ => {}
        }
        format!("{}  {}", padded(&pile.name, width), faces.join(" "))
    };
    let mut lines: Vec<_> = shown().map(line).collect();
    if trick.piles.len() > MOST_PILES {
        lines.push(format!("and {} more", trick.piles.len() - MOST_PILES));
    }
    let any_up = shown().any(|(_, cards)| cards.cards().any(Card::is_up));
    markup.block("text", &lines.join("\n")) + if any_up { "\n\n`'` marks a card that is face up." } else { "" }
}
