//! Lines in everyday English, or in another checker's notation, and how to say them here.
//!
//! These are recognised before any guess from spelling, which would take `put` for `cut` and `<>` for `!=`.

use super::line::{Line, Rule};
use super::mistake::Mistake;
use super::token::{Lexeme, TokenKind};
use super::vocabulary::{self, Category};
use crate::source::{Diagnostic, Span};

/// Verbs that are no moves, each with the move that does the like.
const VERBS: [(&str, &[&str]); 6] = [
    ("take", &["put", "place", "move", "lay", "draw", "get", "transfer"]),
    ("discard", &["burn", "remove", "throw", "drop", "delete"]),
    ("insert_block", &["insert", "bury"]),
    ("turn_over", &["turn", "reveal"]),
    ("gather", &["collect", "join"]),
    ("shuffle", &["mix"]),
];

const JUMPS: [&str; 8] = ["until", "do", "break", "continue", "return", "stop", "exit", "goto"];

/// The signs of SPIN and of the textbooks, and the words that they are read as.
const OPERATORS: [(&str, &[&str]); 6] = [
    ("G", &["□", "◻", "☐", "[]", "globally"]),
    ("F", &["◇", "◊", "⋄", "♢", "<>", "finally"]),
    ("X", &["○", "◯"]),
    ("A", &["∀"]),
    ("E", &["∃"]),
    ("U", &["until"]),
];

/// A better error for a line that does not parse, given where the grammar's own points.
pub fn recognise(line: &Line, place: Span) -> Option<Diagnostic> {
    let idiom = match line.rule {
        Rule::line => sentence(line).or_else(|| preposition(line, place)),
        Rule::formula_line => prism_query(line).or_else(|| operators(line, place)),
        _ => None,
    };
    idiom.or_else(|| call_without_brackets(line, place))
}

fn span_of(tokens: &[&Lexeme]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

fn sentence(line: &Line) -> Option<Diagnostic> {
    let (tokens, first) = (&line.tokens[..], line.tokens[0]);
    let word = first.plain.to_lowercase();
    if first.is("repeat") && tokens.get(1).is_none_or(|next| next.is_any(&["until", "while"])) {
        return Some(Mistake::RepeatUntil.at(line.whole()));
    }
    // `put = 1` and `put (x)` are mistakes of other kinds.
    if !first.is_name() || tokens.get(1).is_some_and(|next| next.is_any(&["=", "(", "+", "-", ":"])) {
        return None;
    }
    if JUMPS.contains(&&*word) {
        return Some(Mistake::Jump(&first.plain).at(first.span));
    }
    let joined = |count: usize| {
        let words: Vec<_> = tokens.get(..count)?.iter().map(|token| token.plain.to_lowercase()).collect();
        let entry = vocabulary::statement(&words.join("_").replace("_bottom", "_end"))?;
        Some(Mistake::SplitWord(entry.name).at(span_of(&tokens[..count])?))
    };
    let nearest =
        VERBS.iter().find(|(_, verbs)| verbs.contains(&&*word)).and_then(|(ours, _)| vocabulary::statement(ours));
    joined(3).or_else(|| joined(2)).or_else(|| {
        let (nearest, whole) =
            (nearest?, reworded_transfer(line).filter(|_| nearest.is_some_and(|entry| entry.name == "take")));
        let span = if whole.is_some() { line.whole() } else { first.span };
        Some(Mistake::Verb { verb: &first.plain, nearest, whole }.at(span))
    })
}

/// `take 1 to table` for `put 1 on table`, and `move_to_end 3` for `move 3 to end`.
fn reworded_transfer(line: &Line) -> Option<String> {
    let link = line.tokens.iter().position(|token| token.is_any(&["on", "onto", "to", "under"]))?;
    let (cards, target) = (&line.tokens[1..link], &line.tokens[link + 1..]);
    let typed = |tokens| span_of(tokens).map(|span| line.typed(span));
    // Two names in a row, as in `top card` or `the table`, are more English, which would only give another error.
    let is_english = |part: &[&Lexeme]| {
        part.windows(2).any(|pair| pair[1].is_name() && (pair[0].is_name() || pair[0].kind == TokenKind::Number))
    };
    match (typed(cards)?, typed(target)?) {
        _ if is_english(cards) || is_english(target) => None,
        (count, "end" | "bottom") if cards[0].kind == TokenKind::Number => Some(format!("move_to_end {count}")),
        (_, "end" | "bottom" | "top") => None,
        (cards, pile) => {
            Some(format!("take {cards} {} {pile}", if line.tokens[link].is("under") { "under" } else { "to" }))
        }
    }
}

fn preposition(line: &Line, place: Span) -> Option<Diagnostic> {
    let found = line.tokens.iter().find(|token| token.span == place && token.is_any(&["on", "onto"]))?;
    line.tokens[0].is_any(&["deal", "take", "gather"]).then(|| Mistake::Preposition(&found.plain).at(place))
}

/// `size hand`, and `top card`.
fn call_without_brackets(line: &Line, place: Span) -> Option<Diagnostic> {
    let is_blamed =
        |pair: &&[&Lexeme]| pair[0].is_name() && pair[1].is_name() && pair.iter().any(|token| token.span == place);
    line.tokens.windows(2).filter(is_blamed).find_map(|pair| {
        let function = vocabulary::find(&pair[0].plain).filter(|entry| entry.category == Category::Function)?;
        let takes_pile = function.signature.ends_with("(PILE)");
        let argument = if takes_pile && pair[1].is_any(&["card", "of"]) { "hand" } else { line.typed(pair[1].span) };
        let meant = format!("{}({argument})", function.name);
        let is_alone =
            line.tokens.iter().skip_while(|token| token.span != pair[1].span).nth(1).is_none_or(|next| !next.is_name());
        let takes_one = takes_pile || function.signature.ends_with("(CARD)");
        (takes_one && is_alone).then(|| Mistake::NoBrackets { meant }.at(pair[0].span.to(pair[1].span)))
    })
}

/// `P=? [F p]` and `P>=0.5 [F p]`.
fn prism_query(line: &Line) -> Option<Diagnostic> {
    let tokens = if line.tokens.get(1)?.is(":") { &line.tokens[2..] } else { &line.tokens[..] };
    let open = tokens.iter().position(|token| token.is("["))?;
    let ([name, bound @ ..], [_, inner @ .., close]) = tokens.split_at(open) else { return None };
    if !name.is_any(&["P", "Pmin", "Pmax"]) || !close.is("]") || !bound.first()?.is_any(&["=", "<", "<=", ">", ">="]) {
        return None;
    }
    let bound = if bound[0].is("=") {
        String::new()
    } else {
        format!(" {} {}", bound[0].plain, line.typed(span_of(&bound[1..])?))
    };
    Some(Mistake::Notation(format!("P({}){bound}", line.typed(span_of(inner)?))).at(span_of(tokens)?))
}

/// Each foreign operator of the line in our spelling, if the error is at one or just after.
fn operators(line: &Line, place: Span) -> Option<Diagnostic> {
    let (mut found, mut index, mut awaits_operand) = (Vec::new(), 0, true);
    while let Some(token) = line.tokens.get(index) {
        let pair =
            line.tokens.get(index + 1).filter(|next| token.is("[") && next.is("]") || token.is("<") && next.is(">"));
        let last = pair.unwrap_or(token);
        let sign = if pair.is_some() { format!("{}{}", token.plain, last.plain) } else { token.plain.to_string() };
        index += 1 + usize::from(pair.is_some());
        // Beside a comparison `[]` is an empty list, and after a value `<>` is a comparison.
        let has_operand = line.tokens.get(index).is_some_and(|next| !next.is_any(&["==", "!=", ")", ","]));
        let ours = OPERATORS.iter().find(|(_, signs)| signs.contains(&&*sign)).map(|(ours, _)| *ours);
        let ours = ours.filter(|&ours| has_operand && awaits_operand == (ours != "U"));
        found.extend(ours.map(|ours| (token.span.to(last.span), ours)));
        awaits_operand = ours.is_some()
            || token.kind == TokenKind::Temporal && !token.is_any(&["empty", "more", "skip"])
            || token.is_any(&["(", ":", "=", "!", "not", "and", "or", "&", "|", "&&", "||", "->", "<->", ";"]);
    }
    let span = Some(found.first()?.0.to(found.last()?.0)).filter(|span| span.start <= place.end)?;
    let (mut meant, mut done) = (String::new(), span.start);
    for (sign, ours) in found {
        meant.extend([line.typed(Span::new(done, sign.start)).trim_start(), ours, " "]);
        done = sign.end;
    }
    let is_spaced = line.text[span.end..].starts_with(' ');
    Some(Mistake::Notation(if is_spaced { meant.trim_end().to_owned() } else { meant }).at(span))
}
