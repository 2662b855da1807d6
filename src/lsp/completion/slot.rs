//! What fits at the cursor. The line is seldom whole yet, so this goes by its words and not by its syntax tree.

use super::cursor::{Caret, Word};
use crate::syntax::TokenKind;
use crate::syntax::tree::StatementKind;

pub enum Slot<'a> {
    /// One of these words of the language, and nothing else.
    Words(Vec<&'static str>),
    /// The start of a statement: a move, a call, a plain statement, or one of these words.
    Statement(Vec<&'static str>),
    /// A value, or one of these words.
    Value(Wanted<'a>, &'static [&'static str]),
    StackName,
}

#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Anything,
    Formula,
    Integer,
    Card,
    Pile,
    CardList,
    Observer,
    /// What can be compared with the value that these words end in.
    Like(&'a [Word]),
}

const QUESTIONS: [&str; 8] = ["P", "mean", "min", "max", "distribution", "knows", "best_guess", "learns_nothing"];
const BLOCKS: [&str; 5] = ["if", "repeat", "while", "for", "find"];
const DECLARATIONS: [&str; 8] = ["observer", "trick", "param", "deck", "pile", "define", "routine", "formulas"];

pub fn at(cursor: &Caret) -> Slot<'_> {
    let plain: Vec<&str> = cursor.words.iter().map(|word| word.plain.as_str()).collect();
    let words = match &plain[..] {
        [.., "stack", "(", _] if cursor.in_text => return Slot::StackName,
        _ if cursor.in_text => return Slot::Words(Vec::new()),
        [] if cursor.in_formulas() => {
            return Slot::Value(
                Wanted::Formula,
                &["define", "end", "P", "mean", "distribution", "knows", "best_guess", "learns_nothing"],
            );
        }
        [] => return line_start(cursor),
        ["case", _, ":"] | ["case", _, "weight", _, ":"] => return Slot::Statement(Vec::new()),
        ["case", _, ":", statement @ ..] | ["case", _, "weight", _, ":", statement @ ..] => statement,
        words => words,
    };
    let (head, last) = (words[0], &cursor.words[cursor.words.len() - 1]);
    match words {
        ["observer", ..] => Slot::Words(Vec::new()),
        [.., "knows" | "best_guess" | "learns_nothing", "("] => Slot::Value(Wanted::Observer, &[]),
        ["show", .., "to" | ","] if words.contains(&"to") => Slot::Value(Wanted::Observer, &[]),
        ["case", _] => Slot::Words(vec!["weight"]),
        ["select" | "case", _, .., "weight"] => Slot::Value(Wanted::Integer, &[]),
        ["gather", .., "in"] => Slot::Words(vec!["any"]),
        ["gather", .., "any"] => Slot::Words(vec!["order"]),
        ["gather", .., "order"] => Slot::Words(vec!["to"]),
        ["faro", .., "at"] => Slot::Words(vec!["bottom"]),
        ["define" | "routine" | "param" | "let" | "pile" | "case" | "trick" | "say", ..] if !words.contains(&"=") => {
            Slot::Words(Vec::new())
        }
        ["select" | "for"] | [.., "forall" | "exists" | "count" | "sum", "("] => Slot::Words(Vec::new()),
        ["select" | "for", _] | [.., "forall" | "exists" | "count" | "sum", "(", _] => Slot::Words(vec!["in"]),
        ["find"] => Slot::Words(vec!["up"]),
        ["find", "up"] => Slot::Words(vec!["to"]),
        ["find", "up", "to"] => Slot::Value(Wanted::Integer, &[]),
        ["find", ..] if ends_value(last) => Slot::Words(vec!["moves"]),
        ["else"] => Slot::Words(vec!["if"]),
        ["faro"] => Slot::Words(vec!["out", "in"]),
        [.., "expect"] => Slot::Words(vec!["true", "false"]),
        ["deck" | "pile", ..] => Slot::Value(Wanted::CardList, &["standard", "stack", "without"]),
        _ if ends_value(last) => Slot::Words(continuations(words, cursor.in_formulas())),
        ["cut"] => Slot::Value(Wanted::Integer, &["all", "anywhere"]),
        ["repeat"] => Slot::Value(Wanted::Integer, &["any"]),
        [_] if last.kind == TokenKind::Move && !takes_piles(head) => Slot::Value(Wanted::Integer, &["all"]),
        [_, ":"] if cursor.in_formulas() => {
            Slot::Value(Wanted::Formula, &["P", "mean", "distribution", "knows", "best_guess", "learns_nothing"])
        }
        [.., "==" | "!="] => Slot::Value(Wanted::Like(&cursor.words[..cursor.words.len() - 1]), &[]),
        _ => Slot::Value(wanted(words, cursor.in_formulas()), &[]),
    }
}

fn line_start(cursor: &Caret) -> Slot<'static> {
    let own: &[&str] = match cursor.blocks().last() {
        None => &DECLARATIONS,
        Some(StatementKind::Cases { cases, .. }) if cases.is_empty() => return Slot::Words(vec!["case", "end"]),
        Some(StatementKind::Cases { .. }) => &["case", "end"],
        Some(StatementKind::If { otherwise: None, .. }) => &["else", "end"],
        Some(_) => &["end"],
    };
    Slot::Statement([&BLOCKS, own].concat())
}

fn takes_piles(head: &str) -> bool {
    matches!(head, "gather" | "swap" | "faro" | "shuffle" | "riffle")
}

fn ends_value(word: &Word) -> bool {
    match word.kind {
        TokenKind::Name | TokenKind::Number | TokenKind::PlayingCard | TokenKind::Text => true,
        _ => matches!(
            word.plain.as_str(),
            ")" | "]"
                | "all"
                | "any"
                | "anywhere"
                | "true"
                | "false"
                | "empty"
                | "more"
                | "skip"
                | "end"
                | "observe"
                | "face_up"
                | "face_down"
        ),
    }
}

/// The words that may follow a whole value.
fn continuations(words: &[&str], in_formulas: bool) -> Vec<&'static str> {
    let clause = words.iter().rfind(|word| ["from", "into", "at", "to", "under"].contains(word)).unwrap_or(&"");
    match (words[0], *clause) {
        _ if in_formulas
            && open_bracket(words).is_some_and(|open| open > 0 && QUESTIONS.contains(&words[open - 1])) =>
        {
            vec!["and", "or", "U", "R", "W", "given"]
        }
        _ if in_formulas => vec!["and", "or", "U", "R", "W", "expect"],
        _ if open_bracket(words).is_some() => vec!["and", "or"],
        ("move_to_end" | "move_to_top" | "shuffle", "") => vec!["from"],
        ("gather", "") => vec!["in", "to"],
        ("faro", "") if words.contains(&",") => vec!["to", "at"],
        ("faro", "to") => vec!["at"],
        ("insert_block", "") => vec!["from", "into", "at", "anywhere"],
        ("insert_block", "from") => vec!["into", "at", "anywhere"],
        ("insert_block", "into") => vec!["at", "anywhere"],
        ("deal" | "cut", "") => vec!["from", "to"],
        ("deal" | "cut", "from") | ("riffle" | "show", "") => vec!["to"],
        ("deal", "to") => vec!["face_up", "face_down"],
        ("take", "") => vec!["from", "at", "to", "under"],
        ("take", "from") => vec!["at", "to", "under"],
        ("take", "at") => vec!["to", "under"],
        ("discard" | "reverse" | "turn_over", "") => vec!["from", "at"],
        ("discard" | "reverse" | "turn_over", "from") => vec!["at"],
        ("select", _) if !words.contains(&"where") => vec!["where", "weight"],
        ("select", _) if !words.contains(&"weight") => vec!["and", "or", "weight"],
        ("select" | "if" | "else" | "while" | "assert" | "let" | "define", _) => vec!["and", "or"],
        _ => Vec::new(),
    }
}

/// What the value that begins after these words must be.
fn wanted(words: &[&str], in_formulas: bool) -> Wanted<'static> {
    let otherwise = if in_formulas { Wanted::Formula } else { Wanted::Anything };
    let last = words[words.len() - 1];
    if matches!(last, "+" | "-" | "*" | "/" | "%" | "<" | "<=" | ">" | ">=" | ".." | "at") {
        return Wanted::Integer;
    }
    let Some(open) = open_bracket(words) else {
        let is_pile = matches!(last, "from" | "to" | "into" | "under")
            || takes_piles(words[0])
            || words[0] == "deal" && last == ",";
        return if is_pile { Wanted::Pile } else { otherwise };
    };
    let function = open.checked_sub(1).map_or("", |before| words[before]);
    match (function, words[open], last) {
        ("==" | "!=" | "=" | "in" | "(" | ",", "[", _) => Wanted::CardList,
        ("A" | "E", "[", _) => otherwise,
        (_, "[", "[") | ("min" | "max" | "abs" | "len" | "power" | "binomial", _, "(" | ",") => Wanted::Integer,
        ("size" | "top" | "bottom" | "contains", _, "(") | ("position", _, ",") => Wanted::Pile,
        ("rank" | "suit" | "red" | "black" | "face_up" | "position" | "mate", _, "(")
        | ("letters" | "rank_letters" | "suit_letters", _, "(")
        | ("contains", _, ",") => Wanted::Card,
        ("forall" | "exists" | "count" | "sum", ..) => Wanted::Anything,
        _ => otherwise,
    }
}

/// The place of the innermost bracket that is still open.
pub fn open_bracket(words: &[&str]) -> Option<usize> {
    let mut depth = 0;
    words.iter().rposition(|word| {
        depth += i32::from(matches!(*word, ")" | "]")) - i32::from(matches!(*word, "(" | "["));
        depth < 0
    })
}
