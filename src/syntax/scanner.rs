//! Cuts text into tokens, and gives each its plain spelling.

use std::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

use super::characters::{
    SIGNS, is_blank, is_line_break, is_quote, is_variation_selector, narrow, pictured_card, playing_card, suit_of_sign,
};
use super::token::{Lexeme, TokenKind};
use super::{quoted, vocabulary};
use crate::cards::Face;
use crate::source::Span;

/// The most characters in a name or a number.
pub const LONGEST_WORD: usize = 1_000;

pub const CLOSED_TEXT: &str = "\"\"";
pub const UNCLOSED_TEXT: &str = "\"";

/// The tokens of a stretch of text. Which words are statement words, and which capitals operators, is left open.
pub fn scan(text: &str, stretch: Span) -> Vec<Lexeme<'_>> {
    let mut scanner = Scanner { text: &text[..stretch.end], at: stretch.start, lexemes: Vec::new(), odd_quotes: false };
    loop {
        scanner.skip(is_blank);
        let Some(first) = scanner.peek() else { return scanner.lexemes };
        let start = scanner.at;
        let (kind, plain) = scanner.token(first);
        scanner.lexemes.push(Lexeme { kind, span: Span::new(start, scanner.at), plain, paired: false });
    }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    lexemes: Vec<Lexeme<'a>>,
    /// Set once quotes on this line have failed to pair up. Not trying again keeps a long line linear.
    odd_quotes: bool,
}

type Scanned<'a> = (TokenKind, Cow<'a, str>);

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn advance(&mut self, characters: usize) {
        self.at += self.rest().chars().take(characters).map(char::len_utf8).sum::<usize>();
    }

    fn skip(&mut self, test: impl Fn(char) -> bool) {
        self.at += self.rest().find(|character| !test(character)).unwrap_or(self.rest().len());
    }

    fn token(&mut self, first: char) -> Scanned<'a> {
        match narrow(first) {
            letter if letter == '_' || letter.is_ascii_digit() || is_xid_start(letter) => self.word(),
            '#' => {
                self.skip(|character| !is_line_break(character));
                (TokenKind::Comment, "#".into())
            }
            _ if is_line_break(first) => {
                self.advance(if self.rest().starts_with("\r\n") { 2 } else { 1 });
                self.odd_quotes = false;
                (TokenKind::LineBreak, "\n".into())
            }
            _ if is_quote(first) => self.quoted(),
            _ => self.sign(narrow(first)).unwrap_or_else(|| self.picture(first)),
        }
    }

    fn word(&mut self) -> Scanned<'a> {
        let start = self.at;
        let is_digit = |character: char| narrow(character).is_ascii_digit();
        self.skip(|character| is_xid_continue(narrow(character)));
        let mut ahead = self.rest().chars();
        let is_number = self.text[start..self.at].chars().all(is_digit);
        if is_number && ahead.next().map(narrow) == Some('.') && ahead.next().is_some_and(is_digit) {
            self.advance(1);
            self.skip(is_digit);
        }
        let typed = &self.text[start..self.at];
        if typed.chars().nth(LONGEST_WORD).is_some() {
            return (TokenKind::Unknown, typed.into());
        }
        let word: Cow<str> = if typed.is_ascii() { typed.into() } else { plain_letters(typed).into() };
        if let Some(suit) = self.peek().and_then(suit_of_sign) {
            self.advance(1);
            self.skip(is_variation_selector);
            let card = format!("{word}{}", suit.letter());
            return (
                if playing_card(&card).is_some() { TokenKind::PlayingCard } else { TokenKind::Unknown },
                card.into(),
            );
        }
        let kind = match &*word {
            _ if is_number => TokenKind::Number,
            word if playing_card(word).is_some() => TokenKind::PlayingCard,
            word if word.starts_with(is_digit) => TokenKind::Unknown,
            word if vocabulary::TEMPORAL_WORDS.contains(&word) => TokenKind::Temporal,
            word if vocabulary::RESERVED.contains(&word) => TokenKind::Keyword,
            _ if self.peek().map(narrow) == Some('(') => TokenKind::Function,
            _ => TokenKind::Name,
        };
        (kind, word)
    }

    fn quoted(&mut self) -> Scanned<'a> {
        let before = self.lexemes.iter().rev().take(2).find(|lexeme| !lexeme.is("("));
        // A question stands right after a value. So does a title, whose word begins its line.
        let is_question = matches!(&self.lexemes[..], [.., earlier, last] if earlier.counts() && last.ends_value());
        let has_holes = is_question || before.is_some_and(|word| word.is("say"));
        let paired = if self.odd_quotes { None } else { quoted::length(self.rest(), has_holes) };
        self.odd_quotes = paired.is_none();
        match paired.or_else(|| quoted::length_to_any_quote(self.rest())) {
            Some(length) => {
                self.at += length;
                (TokenKind::Text, CLOSED_TEXT.into())
            }
            None => {
                self.skip(|character| !is_line_break(character));
                (TokenKind::Text, UNCLOSED_TEXT.into())
            }
        }
    }

    fn sign(&mut self, first: char) -> Option<Scanned<'a>> {
        let comes_next = |sign: &str| {
            let mut ahead = self.rest().chars().map(narrow);
            sign.chars().all(|character| ahead.next() == Some(character))
        };
        let (typed, plain) = SIGNS.iter().find(|(typed, _)| typed.starts_with(first) && comes_next(typed))?;
        self.advance(typed.chars().count());
        let kind = if "()[],:".contains(plain) { TokenKind::Punctuation } else { TokenKind::Operator };
        Some((kind, Cow::Borrowed(plain)))
    }

    fn picture(&mut self, first: char) -> Scanned<'a> {
        self.advance(1);
        self.skip(is_variation_selector);
        match pictured_card(first) {
            Some(Face::Named(name)) => (TokenKind::Name, name.into()),
            Some(face) => (TokenKind::PlayingCard, face.to_string().into()),
            None => (TokenKind::Unknown, narrow(first).to_string().into()),
        }
    }
}

/// Words that look the same are the same, however their accents were typed.
fn plain_letters(word: &str) -> String {
    word.chars().filter(|letter| !is_variation_selector(*letter)).map(narrow).nfc().collect()
}
