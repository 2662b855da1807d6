//! What a token's neighbours say about it: where lines end, and which words are keywords or operators.

use std::ops::Range;

use super::token::{Lexeme, TokenKind};
use super::vocabulary::{self, Category};

const TEMPORAL_LETTERS: [&str; 15] = ["WX", "AX", "AF", "AG", "EX", "EF", "EG", "A", "E", "X", "F", "G", "U", "R", "W"];

/// The tokens from one line break outside brackets to the next.
pub struct LogicalLine {
    pub tokens: Range<usize>,
    pub in_formulas: bool,
}

/// Whether a word is a temporal operator written in capitals.
pub fn is_temporal_letter(word: &str) -> bool {
    TEMPORAL_LETTERS.contains(&word)
}

/// `AG EF p` for `AGEFp`: the word with a space after each operator that it begins with.
pub fn split_operators(word: &str) -> Option<String> {
    let (mut parts, mut rest) = (Vec::new(), word);
    while let Some(operator) = TEMPORAL_LETTERS.iter().find(|operator| rest.starts_with(**operator)) {
        parts.push(*operator);
        rest = &rest[operator.len()..];
    }
    parts.extend((!rest.is_empty()).then_some(rest));
    (parts.len() > 1).then(|| parts.join(" "))
}

/// Settles the kind of each token, and returns the lines that hold more than a comment.
pub fn assign(lexemes: &mut [Lexeme]) -> Vec<LogicalLine> {
    pair_brackets(lexemes);
    let mut lines = Vec::new();
    let mut in_formulas = false;
    for tokens in line_ranges(lexemes) {
        let mut words: Vec<&mut Lexeme> = lexemes[tokens.clone()].iter_mut().filter(|token| token.counts()).collect();
        let Some(first) = words.first() else { continue };
        lines.push(LogicalLine { tokens, in_formulas });
        if in_formulas {
            in_formulas = !first.plain.eq_ignore_ascii_case("end");
            mark_formula(&mut words);
        } else {
            in_formulas = opens_formulas(&first.plain, words.get(1).map(|next| &*next.plain));
            mark_statement(&mut words);
        }
    }
    lines
}

/// A near miss opens the section too, so that its formulas are not each reported as a wrong statement.
pub fn opens_formulas(first: &str, second: Option<&str>) -> bool {
    matches!(second, None | Some(":" | "{" | "/"))
        && ["formulas", "formula", "formulae"].iter().any(|word| first.eq_ignore_ascii_case(word))
}

pub fn pair_brackets(lexemes: &mut [Lexeme]) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..lexemes.len() {
        if lexemes[index].opens() {
            open.push(index);
        } else if lexemes[index].closes() {
            let fits = |opener: &mut usize| lexemes[*opener].is("(") == lexemes[index].is(")");
            if let Some(opener) = open.pop_if(fits) {
                lexemes[opener].paired = true;
                lexemes[index].paired = true;
            }
        }
    }
}

/// A bracket that is never closed does not continue its line, so it spoils no others.
fn line_ranges(lexemes: &[Lexeme]) -> Vec<Range<usize>> {
    let (mut ranges, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, lexeme) in lexemes.iter().enumerate() {
        if lexeme.paired {
            depth += if lexeme.opens() { 1 } else { -1 };
        } else if lexeme.kind == TokenKind::LineBreak && depth == 0 {
            ranges.push(start..index);
            start = index + 1;
        }
    }
    ranges.push(start..lexemes.len());
    ranges
}

/// Where the statement of a `case OPTION [weight W]:` line starts, if the line is one.
pub fn after_case<'a>(words: impl IntoIterator<Item = &'a Lexeme<'a>>) -> Option<usize> {
    let (mut words, mut depth) = (words.into_iter(), 0);
    words.next().filter(|first| first.is("case"))?;
    let colon = words.position(|word| {
        depth += i32::from(word.opens()) - i32::from(word.closes());
        depth == 0 && word.is(":")
    });
    colon.map(|colon| colon + 2)
}

/// These words are keywords only after certain others, where no name can stand.
fn mark_clauses(words: &mut [&mut Lexeme]) {
    let weighs = words[0].is_any(&["select", "case"]);
    for index in 2..words.len() {
        let (word, before) = (&words[index], &words[index - 1]);
        let is_weight = weighs && word.is("weight") && before.ends_value();
        let is_order = word.is("order") && before.is("any");
        if is_weight || is_order {
            words[index].kind = TokenKind::Keyword;
        }
    }
}

fn mark_statement(words: &mut [&mut Lexeme]) {
    let (case, words) = words.split_at_mut(after_case(words.iter().map(|word| &**word)).unwrap_or(0));
    [&mut *case, &mut *words].into_iter().filter(|part| !part.is_empty()).for_each(mark_clauses);
    let [first, rest @ ..] = words else { return };
    let is_call = first.kind == TokenKind::Function && rest.last().is_some_and(|last| last.is(")"));
    match vocabulary::statement(&first.plain).map(|entry| entry.category) {
        Some(Category::Move) if !is_call => first.kind = TokenKind::Move,
        // A routine may have either name.
        _ if is_call && first.is_any(&["show", "observer"]) => return,
        Some(Category::Keyword) => first.kind = TokenKind::Keyword,
        _ => return,
    }
    match rest {
        [direction, ..] if first.is("faro") && direction.is("out") => direction.kind = TokenKind::Keyword,
        [.., before, facing]
            if first.is("deal") && facing.is_any(&["face_up", "face_down"]) && !before.is_any(&["to", ","]) =>
        {
            facing.kind = TokenKind::Keyword;
        }
        _ => {}
    }
}

fn mark_formula(words: &mut [&mut Lexeme]) {
    if let [first, second, ..] = words
        && first.is("define")
        && second.is_name()
        && !is_temporal_letter(&second.plain)
    {
        first.kind = TokenKind::Keyword;
    }
    let grouping = grouping_brackets(words);
    let mut lists = 0_usize;
    for index in 0..words.len() {
        let before = index.checked_sub(1).map_or("", |before| &words[before].plain);
        let after = words.get(index + 1).map_or("", |after| &after.plain);
        let stands_alone = matches!(before, "(" | "," | "in") && matches!(after, ")" | "," | ":");
        let is_card = lists > 0 || stands_alone || matches!(before, "==" | "!=") || after == "in";
        match &*words[index].plain {
            "[" if grouping[index] => words[index].plain = "(".into(),
            "]" if grouping[index] => words[index].plain = ")".into(),
            "[" => lists += 1,
            "]" => lists = lists.saturating_sub(1),
            word if !is_card && is_temporal_letter(word) => words[index].kind = TokenKind::Temporal,
            _ => {}
        }
    }
}

/// Which tokens are the square brackets of `A[f U g]`. Those of `E [a b] == hand` are a card list's.
fn grouping_brackets(words: &[&mut Lexeme]) -> Vec<bool> {
    let mut grouping = vec![false; words.len()];
    let mut open = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if word.is("[") {
            open.push(index);
        } else if word.is("]")
            && let Some(opener) = open.pop()
        {
            let follows_operator = opener > 0 && is_temporal_letter(&words[opener - 1].plain);
            let is_pile = words.get(index + 1).is_some_and(|next| next.is_any(&["==", "!=", "["]));
            grouping[opener] = follows_operator && !is_pile;
            grouping[index] = grouping[opener];
        }
    }
    grouping
}
