//! Which tokens of a line touch, and how each is written.

use std::collections::HashSet;

use crate::syntax::characters::{is_blank, is_line_break, narrow};
use crate::syntax::line::{Line, Pair, Rule};
use crate::syntax::token::{Lexeme, TokenKind};

/// What only the grammar knows: `-` may subtract or negate, and `(` may group or call. Tokens go by their offsets.
#[derive(Default)]
pub struct Spacing {
    clings_left: HashSet<usize>,
    clings_right: HashSet<usize>,
    /// The colon after a formula's name or a case's option.
    label_end: Option<usize>,
    /// Whether it declares cards over several lines, which their author may have set out in columns.
    is_table: bool,
}

impl Spacing {
    pub fn of(line: &Line) -> Spacing {
        let is_table = line.tokens[0].is_any(&["deck", "pile"]) && line.typed(line.whole()).contains(is_line_break);
        let mut spacing = Spacing { is_table, ..Spacing::default() };
        let mut waiting: Vec<Pair> = line.parse().into_iter().collect();
        while let Some(whole) = waiting.pop() {
            let rule = whole.as_rule();
            for part in whole.into_inner() {
                spacing.note(rule, part.as_rule(), || line.span(&part).start);
                waiting.push(part);
            }
        }
        spacing.close_up_fractions(line);
        spacing
    }

    /// The bound of `P(f) == 1/3` is one number, not a division.
    fn close_up_fractions(&mut self, line: &Line) {
        if line.rule != Rule::formula_line || !line.tokens.iter().any(|token| token.is_any(&["P", "mean"])) {
            return;
        }
        for [above, bar, below] in line.tokens.array_windows() {
            if bar.is("/") && above.kind == TokenKind::Number && below.kind == TokenKind::Number {
                self.clings_left.insert(bar.span.start);
                self.clings_right.insert(bar.span.start);
            }
        }
    }

    fn note(&mut self, whole: Rule, part: Rule, start: impl Fn() -> usize) {
        match (whole, part) {
            (
                Rule::arguments | Rule::binding | Rule::definition | Rule::routine | Rule::stack | Rule::say,
                Rule::OPEN,
            )
            | (Rule::index | Rule::empty_pile, Rule::OPEN_SQUARE) => _ = self.clings_left.insert(start()),
            (_, Rule::negative) => _ = self.clings_right.insert(start()),
            (Rule::case | Rule::claim, Rule::COLON) => self.label_end = Some(start()),
            _ => {}
        }
    }

    pub fn ends_label(&self, token: &Lexeme) -> bool {
        self.label_end == Some(token.span.start)
    }

    /// The spaces between two neighbours, given the gap as it was typed and the second as it will be written.
    pub fn gap<'a>(&self, left: &Lexeme, typed: &'a str, right: &Lexeme, written: &str) -> &'a str {
        // The grammar reads the square brackets of `A[f U g]` as round ones.
        let brackets_a_path = right.is("(") && written == "[";
        let opens_range = left.is("..") && !right.is("where");
        let clings_right = opens_range || left.is_any(&["(", "[", "!"]) || self.clings_right.contains(&left.span.start);
        let clings_left = right.is_any(&[")", "]", "..", ",", ":"]) || self.clings_left.contains(&right.span.start);
        let is_column = self.is_table && !left.is("=") && !typed.is_empty() && typed.bytes().all(|byte| byte == b' ');
        if clings_right || clings_left || brackets_a_path {
            ""
        } else if is_column {
            typed
        } else {
            " "
        }
    }
}

/// A token as it was typed, but narrow. Signs such as `∧` and `♠` are a choice, and stay.
pub fn written(token: &Lexeme, typed: &str) -> String {
    match token.kind {
        TokenKind::Text => typed.to_owned(),
        TokenKind::Comment => format!("#{}", remark(typed)),
        _ if token.is("..") => "..".to_owned(),
        _ => typed.chars().map(narrow).collect(),
    }
}

/// What a comment says, without its sign and the space after its end.
pub fn remark(comment: &str) -> &str {
    let mut characters = comment.chars();
    characters.next();
    characters.as_str().trim_end_matches(is_blank)
}
