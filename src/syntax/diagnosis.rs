//! Works out why a line does not parse, from the habits that people bring with them.

use super::characters::{playing_card, suit_of_sign};
use super::line::{Line, Rule};
use super::mistake::{Mistake, Parsed};
use super::recovery::intended_word;
use super::roles::{after_case, is_temporal_letter, split_operators};
use super::scanner::{LONGEST_WORD, UNCLOSED_TEXT};
use super::token::{Lexeme, TokenKind};
use super::{DEEPEST_NESTING, expectation, vocabulary};
use crate::source::{Diagnostic, Span, in_latin_letters};

/// Refuses a line that the grammar need not, or must not, be tried on.
pub fn check_tokens(line: &Line) -> Parsed<()> {
    let mut depth = 0_usize;
    for (index, token) in line.tokens.iter().enumerate() {
        let next = line.tokens.get(index + 1).filter(|next| token.touches(next));
        match (&*token.plain, next.map(|next| (&*next.plain, token.span.to(next.span)))) {
            ("/", Some(("/" | "*", both))) => return Mistake::ForeignComment(line.typed(both)).refuse(both),
            ("-", Some(("-", both))) if index == 0 => return Mistake::ForeignComment(line.typed(both)).refuse(both),
            ("%" | ";", _) if index == 0 => return Mistake::ForeignComment(line.typed(token.span)).refuse(token.span),
            _ if token.kind == TokenKind::Unknown => return Err(Box::new(unknown_token(line, token, next.copied()))),
            (UNCLOSED_TEXT, _) => return Mistake::UnclosedText.refuse(token.span),
            ("(" | "[" | "if", _) => depth += 1,
            (")" | "]" | "else", _) => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > DEEPEST_NESTING {
            return Mistake::NestedTooDeep.refuse(token.span);
        }
    }
    check_brackets(line)
}

fn check_brackets(line: &Line) -> Parsed<()> {
    let mut unclosed: Option<&Lexeme> = None;
    for token in line.tokens.iter().filter(|token| !token.paired) {
        if token.closes() {
            let opener = unclosed.map(|opener| opener.span);
            return Mistake::StrayBracket { bracket: &token.plain, opener }.refuse(token.span);
        }
        unclosed = Some(*token).filter(|token| token.opens()).or(unclosed);
    }
    unclosed.map_or(Ok(()), |opener| Mistake::UnclosedBracket(&opener.plain).refuse(opener.span))
}

fn unknown_token(line: &Line, token: &Lexeme, next: Option<&Lexeme>) -> Diagnostic {
    let typed = line.typed(token.span);
    let first = token.plain.chars().next().unwrap_or_default();
    let mistake = match first {
        _ if typed.chars().nth(LONGEST_WORD).is_some() => Mistake::WordTooLong,
        '{' | '}' => Mistake::Braces,
        '\'' | '‘' | '’' | '`' => Mistake::SingleQuote,
        '.' if line.tokens.last().is_some_and(|last| last.span == token.span) => Mistake::ExtraEnding(typed),
        '.' | '~' => Mistake::NotARange(typed),
        '^' => Mistake::Power,
        _ if playing_card(&in_latin_letters(&token.plain)).is_some() => Mistake::LookAlike(&token.plain),
        _ if first.is_alphanumeric() && token.plain.chars().nth(1).is_some() => Mistake::BadWord(typed),
        _ => match (suit_of_sign(first), next) {
            (Some(suit), Some(rank)) if playing_card(&format!("{}{}", rank.plain, suit.letter())).is_some() => {
                return Mistake::SuitFirst(format!("{}{}", rank.plain, suit.sign())).at(token.span.to(rank.span));
            }
            (Some(suit), _) => Mistake::LoneSuit(suit.name()),
            _ => Mistake::UnknownCharacter(typed.chars().next().unwrap_or(first)),
        },
    };
    mistake.at(token.span)
}

/// Explains a line on which the grammar got as far as the token numbered `stuck`.
pub fn explain(line: &Line, stuck: usize, expected: &[Rule]) -> Diagnostic {
    let has_statement = |start: &usize| line.rule == Rule::line && *start < line.tokens.len() && stuck >= *start;
    let start = after_case(line.tokens.iter().copied()).filter(has_statement).unwrap_or(0);
    let failure = Failure { line, tokens: &line.tokens[start..], stuck: stuck - start, expected, in_case: start > 0 };
    let causes = [
        Failure::first_word,
        Failure::capitals,
        Failure::foreign_sign,
        Failure::block_ending,
        Failure::everyday_wording,
        Failure::temporal_word,
        Failure::taken_name,
    ];
    causes.iter().find_map(|cause| cause(&failure)).unwrap_or_else(|| failure.unexpected())
}

struct Failure<'a> {
    line: &'a Line<'a>,
    /// From the first word of the statement.
    tokens: &'a [&'a Lexeme<'a>],
    stuck: usize,
    expected: &'a [Rule],
    in_case: bool,
}

impl<'a> Failure<'a> {
    fn found(&self) -> Option<&'a Lexeme<'a>> {
        self.tokens.get(self.stuck).copied()
    }

    fn before(&self) -> Option<&'a Lexeme<'a>> {
        self.tokens.get(self.stuck.checked_sub(1)?).copied()
    }

    fn rest(&self, from: usize) -> Span {
        self.tokens[from].span.to(self.tokens[self.tokens.len() - 1].span)
    }

    fn first_word(&self) -> Option<Diagnostic> {
        let (first, second) = (self.tokens[0], self.tokens.get(1));
        let word = &*first.plain;
        if first.is("end") && second.is_some() && !self.in_case {
            return Some(Mistake::WordsAfterEnd.at(self.rest(0)));
        }
        if self.line.rule != Rule::line {
            let statement = vocabulary::statement(word).filter(|_| self.stuck == 1 && !first.is("define"));
            let misplaced = statement.filter(|_| self.line.rule == Rule::formula_line);
            return misplaced.map(|_| Mistake::StatementInFormulas(word).at(first.span));
        }
        if vocabulary::statement(word).is_some() {
            let is_block = self.stuck == 0 || first.is("select") && self.tokens.len() == 2;
            return (self.in_case && is_block).then(|| Mistake::BlockAfterColon(word).at(first.span));
        }
        let is_update = |sign: &Lexeme| {
            sign.is_any(&["+", "-", "*", "/", "%"])
                && self.tokens.get(2).is_some_and(|next| next.is("=") || next.is(&sign.plain))
        };
        let mistake = match intended_word(word) {
            _ if first.kind == TokenKind::Function => return None,
            _ if first.is_name() && second.is_some_and(|is| is.is("=")) => Mistake::MissingLet(word),
            _ if first.is_name() && second.is_some_and(|sign| is_update(sign)) => {
                Mistake::Update { name: word, sign: &second?.plain }
            }
            _ if let Some((word, rest)) = glued_statement(word) => Mistake::MissingSpace { word, rest },
            Some(meant) if meant.eq_ignore_ascii_case(word) => Mistake::Capitals(meant),
            _ if self.tokens.iter().take(3).any(|token| is_temporal(token)) => Mistake::FormulaOutside,
            _ if !first.is_name() => Mistake::NotAStatement(self.line.typed(first.span)),
            _ if second.is_some_and(|open| open.is("(")) && intended_word(word).is_none() => {
                return Some(Mistake::SpaceBeforeCall(word).at(Span::new(first.span.start, second?.span.start)));
            }
            meant => Mistake::UnknownStatement { word, meant },
        };
        Some(mistake.at(first.span))
    }

    fn capitals(&self) -> Option<Diagnostic> {
        let suspects = [self.found(), self.before(), Some(self.tokens[0])];
        suspects.into_iter().flatten().filter(|token| token.is_name()).find_map(|token| {
            let keywords = vocabulary::RESERVED.iter().chain(&["out", "face_up", "face_down", "define"]);
            let keyword = keywords.copied().find(|word| word.eq_ignore_ascii_case(&token.plain) && !token.is(word))?;
            Some(Mistake::Capitals(keyword).at(token.span))
        })
    }

    fn foreign_sign(&self) -> Option<Diagnostic> {
        let found = self.found()?;
        let pairs = [(self.before(), Some(found)), (Some(found), self.tokens.get(self.stuck + 1).copied())];
        let doubled = pairs.into_iter().find_map(|(first, second)| {
            let (first, second) = first.zip(second).filter(|(first, second)| first.touches(second))?;
            let ours = match (&*first.plain, &*second.plain) {
                ("<", ">") | ("/" | "!=", "=") => "!=",
                ("=", "<") => "<=",
                ("=", ">") | ("==", ">") => "->",
                ("<=", ">") => "<->",
                ("==", "=") => "==",
                (":", "=") => "=",
                _ => return None,
            };
            let span = first.span.to(second.span);
            Some(Mistake::ForeignSign { typed: self.line.typed(span), ours }.at(span))
        });
        doubled.or_else(|| match &*found.plain {
            "=" if self.expected.contains(&Rule::comparison) => Some(Mistake::SingleEquals.at(found.span)),
            "==" if self.expected.contains(&Rule::IS) => Some(Mistake::DoubleEquals.at(found.span)),
            "-" | "to" if self.expected.contains(&Rule::TIMES) => Some(Mistake::DashInRun.at(found.span)),
            _ => None,
        })
    }

    /// What other languages put at the end of a line.
    fn block_ending(&self) -> Option<Diagnostic> {
        let last = self.tokens.len() - 1;
        let is_extra = match &*self.tokens[last].plain {
            ";" => self.stuck >= last,
            ":" | "then" | "do" | "times" => self.stuck == last && self.expected.contains(&Rule::EOI),
            _ => false,
        };
        let span = self.tokens[last].span;
        is_extra.then(|| Mistake::ExtraEnding(self.line.typed(span)).at(span))
    }

    /// What people write as they would say it, or as on paper.
    fn everyday_wording(&self) -> Option<Diagnostic> {
        let pairs = || self.tokens.windows(2).map(|pair| (pair[0], pair[1]));
        if self.line.rule == Rule::formula_line {
            if let Some((at, end)) = pairs().find(|(at, end)| at.is("at") && end.is("end")) {
                return Some(Mistake::SplitWord("at_end").at(at.span.to(end.span)));
            }
            if let Some([.., number, sign]) = self.tokens.get(..self.stuck)
                && number.kind == TokenKind::Number
                && sign.is("%")
                && !number.plain.contains('.')
            {
                return Some(Mistake::Percentage(&number.plain).at(number.span.to(sign.span)));
            }
        } else if let Some((sign, _)) =
            pairs().find(|(sign, next)| sign.is(";") && vocabulary::statement(&next.plain).is_some())
        {
            return Some(Mistake::TwoStatements.at(sign.span));
        }
        let found = self.found()?;
        let typed = self.line.typed(found.span);
        match &*found.plain {
            "mod" if self.expected.contains(&Rule::comparison) => {
                Some(Mistake::ForeignSign { typed, ours: "%" }.at(found.span))
            }
            ".." if !self.tokens[0].is_any(&["select", "for", "param"])
                && self.tokens[..self.stuck].iter().any(|token| token.is("in"))
                && self.expected.contains(&Rule::comparison) =>
            {
                Some(Mistake::InRange.at(found.span))
            }
            "card" | "cards" | "times" if self.before()?.kind == TokenKind::Number => {
                Some(Mistake::ExtraWord(typed).at(found.span))
            }
            _ => None,
        }
    }

    fn temporal_word(&self) -> Option<Diagnostic> {
        let (before, found) = (self.before()?, self.found());
        if before.is("empty") && found.is_some_and(|open| open.is("(")) {
            let close = self.tokens.get(self.stuck + 2).filter(|close| close.is(")"));
            let pile = close.map(|_| self.line.typed(self.tokens[self.stuck + 1].span));
            return Some(Mistake::EmptyOfPile(pile).at(close.map_or(before.span, |close| before.span.to(close.span))));
        }
        if self.line.rule != Rule::formula_line {
            let is_operator = |token: &&Lexeme| is_temporal_letter(&token.plain);
            let operator = found.filter(is_operator).or(found.and(Some(before)).filter(is_operator));
            let in_expression = self.expected.contains(&Rule::comparison);
            return operator.filter(|_| in_expression).map(|operator| Mistake::FormulaOutside.at(operator.span));
        }
        if before.kind == TokenKind::Temporal && is_temporal_letter(&before.plain) {
            let ends_operand = found.is_some_and(|next| next.is_any(&["==", "!=", ":", "=", "then", "else"]));
            return ends_operand.then(|| Mistake::OperatorAsName(&before.plain).at(before.span));
        }
        let spaced = split_operators(&before.plain).filter(|_| before.is_name() && found.is_some())?;
        spaced.split(' ').all(is_temporal_letter).then(|| Mistake::GluedOperators(spaced).at(before.span))
    }

    fn taken_name(&self) -> Option<Diagnostic> {
        let labels = self.line.rule == Rule::formula_line && self.tokens.get(1).is_some_and(|colon| colon.is(":"));
        let wants_name = |rule: &Rule| matches!(rule, Rule::name | Rule::empty_pile | Rule::repeated | Rule::cards);
        let wanted = self.expected.iter().any(wants_name) && !self.expected.contains(&Rule::negative);
        let token = if labels { self.tokens[0] } else { self.found().filter(|_| wanted)? };
        let mistake = match token.kind {
            TokenKind::PlayingCard => Mistake::CardAsName(self.line.typed(token.span)),
            TokenKind::Temporal if is_temporal_letter(&token.plain) => Mistake::OperatorAsName(&token.plain),
            _ if vocabulary::RESERVED.contains(&&*token.plain) => Mistake::ReservedName(&token.plain),
            _ => return None,
        };
        Some(mistake.at(token.span))
    }

    fn unexpected(&self) -> Diagnostic {
        let after = self.before().map_or("", |before| &before.plain);
        let mut expected = expectation::describe(self.expected, after);
        if self.line.rule == Rule::hole {
            expected = expected.replace("the end of the line", "`}`");
        }
        let usage = vocabulary::statement(&self.tokens[0].plain).filter(|_| self.line.rule == Rule::line);
        let usage = usage.map(|entry| entry.signature);
        let token = self.found().unwrap_or(self.tokens[self.tokens.len() - 1]);
        let typed = self.line.typed(token.span);
        match self.found() {
            Some(_) => Mistake::Unexpected { found: typed, expected, usage }.at(token.span),
            None => Mistake::Unfinished { after: typed, expected, usage }.at(token.span),
        }
    }
}

/// A statement's word and what was typed against it, as in `cut3` or `cut张数`.
fn glued_statement(word: &str) -> Option<(&str, &str)> {
    let (start, rest) = word.split_at(word.find(|letter: char| !letter.is_ascii_lowercase() && letter != '_')?);
    let is_apart = rest.starts_with(|letter: char| letter.is_ascii_digit() || !letter.is_ascii());
    vocabulary::statement(start).filter(|_| is_apart).map(|_| (start, rest))
}

fn is_temporal(token: &Lexeme) -> bool {
    token.kind == TokenKind::Temporal || token.plain.len() == 2 && is_temporal_letter(&token.plain)
}
