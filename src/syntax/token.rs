//! The words and signs of a text, classified.

use std::borrow::Cow;

use super::scanner::scan;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// A reserved word, or a word that begins a declaration or a control statement.
    Keyword,
    Move,
    /// A name before an opening bracket: a function, a definition or a routine.
    Function,
    /// A sign such as `+`, `==`, `..` or `=`.
    Operator,
    /// A temporal operator: `AF`, `U`, `at_end`, `empty`.
    Temporal,
    /// A bracket, a comma or a colon.
    Punctuation,
    Number,
    PlayingCard,
    Name,
    /// A whole text, with its quotes and holes. One that is never closed runs to the end of its line.
    Text,
    Comment,
    /// Each line break, also inside brackets.
    LineBreak,
    /// What the language has no use for.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// A token with what the parser needs to know of it.
#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub kind: TokenKind,
    pub span: Span,
    /// How the grammar spells it.
    pub plain: Cow<'a, str>,
    /// Whether it is a bracket that has its partner.
    pub paired: bool,
}

impl Lexeme<'_> {
    pub fn is(&self, plain: &str) -> bool {
        self.plain == plain
    }

    pub fn is_any(&self, plain: &[&str]) -> bool {
        plain.contains(&&*self.plain)
    }

    pub fn opens(&self) -> bool {
        self.is("(") || self.is("[")
    }

    pub fn closes(&self) -> bool {
        self.is(")") || self.is("]")
    }

    /// Whether it is neither a comment nor a line break.
    pub fn counts(&self) -> bool {
        !matches!(self.kind, TokenKind::Comment | TokenKind::LineBreak)
    }

    /// Whether it is a word that is free to be a name.
    pub fn is_name(&self) -> bool {
        matches!(self.kind, TokenKind::Name | TokenKind::Function)
    }

    /// Whether an expression can end with it.
    pub fn ends_value(&self) -> bool {
        let is_value =
            matches!(self.kind, TokenKind::Name | TokenKind::Number | TokenKind::PlayingCard | TokenKind::Text);
        is_value || self.closes() || self.is_any(&["true", "false"])
    }

    pub fn touches(&self, next: &Lexeme) -> bool {
        self.span.end == next.span.start
    }
}

/// Classifies any text. Only white space lies between the tokens.
pub fn tokens(text: &str) -> Vec<Token> {
    let mut lexemes = scan(text, Span::new(0, text.len()));
    super::roles::assign(&mut lexemes);
    lexemes.into_iter().map(|lexeme| Token { kind: lexeme.kind, span: lexeme.span }).collect()
}

/// The text as it was typed, but without comments and with one space for each gap.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    let mut previous: Option<Lexeme> = None;
    for lexeme in scan(text, Span::new(0, text.len())).into_iter().filter(Lexeme::counts) {
        if previous.is_some_and(|previous| !previous.touches(&lexeme) && !previous.opens() && !lexeme.closes()) {
            line.push(' ');
        }
        line.push_str(&text[lexeme.span.range()]);
        previous = Some(lexeme);
    }
    line
}

/// The tokens of a text with spaces between them, each in the one spelling that all ways of typing it share.
pub fn plain_spelling(text: &str) -> String {
    let lexemes = scan(text, Span::new(0, text.len()));
    let spellings = lexemes.iter().filter(|lexeme| lexeme.counts()).map(|lexeme| match lexeme.kind {
        TokenKind::Text => &text[lexeme.span.range()],
        _ => &lexeme.plain,
    });
    spellings.collect::<Vec<_>>().join(" ")
}
