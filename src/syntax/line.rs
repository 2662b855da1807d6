//! One line in its plain spelling, which is what the grammar reads, and the way back to what was typed.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::mistake::{Mistake, Parsed};
use super::token::{Lexeme, TokenKind};
use super::tree::Name;
use super::vocabulary::RESERVED;
use super::{diagnosis, idioms};
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/trick.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub struct Line<'a> {
    /// The whole source.
    pub text: &'a str,
    /// At least one, and no comment or line break.
    pub tokens: Vec<&'a Lexeme<'a>>,
    /// `line`, `formula_line` or `hole`.
    pub rule: Rule,
    plain: String,
    /// Where each token starts in `plain`.
    starts: Vec<usize>,
}

impl<'a> Line<'a> {
    /// None if there is nothing but comments and line breaks.
    pub fn new(text: &'a str, lexemes: &'a [Lexeme<'a>], rule: Rule) -> Option<Line<'a>> {
        let tokens: Vec<&Lexeme> = lexemes.iter().filter(|lexeme| lexeme.counts()).collect();
        let (mut plain, mut starts) = (String::with_capacity(8 * tokens.len()), Vec::with_capacity(tokens.len()));
        for (index, token) in tokens.iter().enumerate() {
            // `cut(3)` is a call, and `cut (3)` a move.
            if index > 0 && !(token.is("(") && tokens[index - 1].is_name() && tokens[index - 1].touches(token)) {
                plain.push(' ');
            }
            starts.push(plain.len());
            plain.push_str(match token.kind {
                TokenKind::PlayingCard => "#",
                TokenKind::Temporal => "@",
                TokenKind::Keyword if RESERVED.contains(&&*token.plain) => "@",
                _ => "",
            });
            plain.push_str(&token.plain);
        }
        (!tokens.is_empty()).then_some(Line { text, tokens, rule, plain, starts })
    }

    pub fn parse(&self) -> Parsed<Pair<'_>> {
        self.by_grammar().map_err(|error| idioms::recognise(self, error.span).map_or(error, Box::new))
    }

    fn by_grammar(&self) -> Parsed<Pair<'_>> {
        diagnosis::check_tokens(self)?;
        let rule = if self.tokens[0].kind == TokenKind::Move { Rule::move_line } else { self.rule };
        let error = match Grammar::parse(rule, &self.plain).map(|mut pairs| pairs.next()) {
            Ok(Some(pair)) => return Ok(pair),
            Ok(None) => return Err(Box::new(diagnosis::explain(self, 0, &[]))),
            Err(error) => error,
        };
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let stuck = self.starts.partition_point(|&start| start < offset);
        match error.variant {
            ErrorVariant::ParsingError { positives, .. } => Err(Box::new(diagnosis::explain(self, stuck, &positives))),
            // The grammar raises no errors of its own, so this is pest guarding its stack.
            ErrorVariant::CustomError { .. } => Mistake::NestedTooDeep.refuse(self.whole()),
        }
    }

    pub fn whole(&self) -> Span {
        self.tokens[0].span.to(self.tokens[self.tokens.len() - 1].span)
    }

    /// Where a part of the line was typed.
    pub fn span(&self, pair: &Pair) -> Span {
        let plain = pair.as_span();
        let token_before = |offset: usize| self.starts.partition_point(|&start| start < offset).saturating_sub(1);
        self.tokens[token_before(plain.start() + 1)].span.to(self.tokens[token_before(plain.end())].span)
    }

    pub fn name(&self, pair: &Pair) -> Name {
        Name { text: pair.as_str().to_owned(), span: self.span(pair) }
    }

    pub fn typed(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }
}

/// The parts of a parsed rule that carry meaning, to be taken in order.
pub struct Parts<'a>(std::iter::Peekable<pest::iterators::Pairs<'a, Rule>>);

impl<'a> Parts<'a> {
    pub fn of(pair: Pair<'a>) -> Parts<'a> {
        Parts(pair.into_inner().peekable())
    }

    /// The next part of this kind, which the grammar guarantees.
    pub fn the(&mut self, rule: Rule) -> Pair<'a> {
        self.maybe(rule).unwrap_or_else(|| unreachable!("the grammar puts a {rule:?} here"))
    }

    /// The next part of this kind. Any parts before it are passed over.
    pub fn maybe(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.0.find(|pair| pair.as_rule() == rule)
    }

    /// The very next part, which the grammar guarantees.
    pub fn first(&mut self) -> Pair<'a> {
        self.0.next().unwrap_or_else(|| unreachable!("the grammar puts one more part here"))
    }

    /// The very next part, if it is of this kind.
    pub fn next_if(&mut self, rule: Rule) -> Option<Pair<'a>> {
        self.0.next_if(|pair| pair.as_rule() == rule)
    }

    /// Each remaining part of this kind.
    pub fn each(self, rule: Rule) -> impl Iterator<Item = Pair<'a>> {
        self.0.filter(move |pair| pair.as_rule() == rule)
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Pair<'a>;

    fn next(&mut self) -> Option<Pair<'a>> {
        self.0.next()
    }
}
