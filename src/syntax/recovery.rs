//! What a line with a mistake was probably meant to be, so that the lines around it get no errors of its making.

use super::line::{Line, Rule};
use super::roles::{after_case, opens_formulas};
use super::statements::Role;
use super::token::Lexeme;
use super::tree::{Broken, Expression, ExpressionKind, Name, Statement, StatementKind};
use super::vocabulary;
use crate::source::closest;

/// What other languages, and everyday English and Chinese, call our statements.
const HABITS: [(&str, &str); 33] = [
    ("elif", "else if"),
    ("elsif", "else if"),
    ("elseif", "else if"),
    ("endif", "end"),
    ("endfor", "end"),
    ("endwhile", "end"),
    ("done", "end"),
    ("fi", "end"),
    ("}", "end"),
    ("def", "routine"),
    ("fn", "routine"),
    ("function", "routine"),
    ("procedure", "routine"),
    ("var", "let"),
    ("set", "let"),
    ("const", "param"),
    ("parameter", "param"),
    ("print", "say"),
    ("choose", "select"),
    ("pick", "select"),
    ("loop", "repeat"),
    ("flip", "turn_over"),
    ("title", "trick"),
    ("formula", "formulas"),
    ("如果", "if"),
    ("否则", "else"),
    ("结束", "end"),
    ("重复", "repeat"),
    ("选择", "select"),
    ("洗牌", "shuffle"),
    ("切牌", "cut"),
    ("发牌", "deal"),
    ("弃牌", "discard"),
];

/// The statement word that a line's first word is, or is likely to stand for.
pub fn intended_word(word: &str) -> Option<&'static str> {
    let lower = word.to_lowercase();
    let exact = vocabulary::statement(&lower).map(|entry| entry.name);
    let habit = || HABITS.iter().find(|(habit, _)| *habit == lower).map(|(_, ours)| *ours);
    exact.or_else(habit).or_else(|| closest(word, vocabulary::statements().map(|entry| entry.name)))
}

pub fn guess_role(line: &Line) -> Role {
    let tokens = match &line.tokens[..] {
        [brace, rest @ ..] if brace.is("}") && !rest.is_empty() => rest,
        tokens => tokens,
    };
    if line.rule == Rule::formula_line {
        let first = &tokens[0].plain;
        return match first.to_lowercase().as_str() {
            "end" => Role::End,
            "define" => Role::Whole(StatementKind::Broken(remains("define", tokens))),
            _ => Role::Whole(StatementKind::Broken(Broken::default())),
        };
    }
    if opens_formulas(&tokens[0].plain, tokens.get(1).map(|second| &*second.plain)) {
        return Role::Opens(StatementKind::Formulas(Vec::new()));
    }
    let word = meant(tokens);
    let broken = || StatementKind::Broken(remains(word, tokens));
    let has = |plain: &str| tokens.iter().any(|token| token.plain.eq_ignore_ascii_case(plain));
    match word {
        "end" => Role::End,
        "else" if !has("if") => Role::Else,
        "else" | "else if" => Role::ElseIf(Expression { kind: ExpressionKind::Broken, span: line.whole() }),
        "case" => {
            let rest = tokens.get(after_case(tokens.iter().copied()).unwrap_or(3)..).filter(|rest| !rest.is_empty());
            let statement = rest.map(|rest| Statement {
                kind: StatementKind::Broken(remains(meant(rest), rest)),
                span: line.whole(),
                end: None,
            });
            Role::Case(tokens.get(1).filter(|option| option.is_name()).map(|option| (name(option), None)), statement)
        }
        "select" if has("in") || has("from") || has("..") => Role::Whole(broken()),
        "if" | "repeat" | "while" | "for" | "find" | "routine" | "select" if !has("end") => Role::Opens(broken()),
        _ => Role::Whole(broken()),
    }
}

fn meant(tokens: &[&Lexeme]) -> &'static str {
    match tokens {
        [_, is, ..] if is.is("=") && !tokens[0].is("deck") => "=",
        [first, ..] => intended_word(&first.plain).unwrap_or_default(),
        [] => "",
    }
}

fn remains(word: &str, tokens: &[&Lexeme]) -> Broken {
    let declaring = match word {
        "=" => &tokens[..1],
        "select" => tokens[1..].split(|token| token.is("in")).next().unwrap_or_default(),
        "let" | "for" | "param" | "define" => &tokens[1..tokens.len().min(2)],
        "pile" | "deck" | "routine" | "observer" => &tokens[1..],
        _ => &[],
    };
    let mut names: Vec<Name> = declaring.iter().filter(|token| token.is_name()).map(|token| name(token)).collect();
    if word == "deck" {
        names.push(Name { text: "hand".to_owned(), span: tokens[0].span });
    }
    let has_cards = word == "deck" || word == "pile" && tokens.iter().any(|token| token.is("="));
    Broken { names, has_cards, body: Vec::new() }
}

fn name(token: &Lexeme) -> Name {
    Name { text: token.plain.to_string(), span: token.span }
}
