//! What has been typed before the cursor: the words of its statement, and the blocks that are open around it.

use unicode_ident::is_xid_continue;

use crate::source::{Source, Span};
use crate::syntax::tree::{Name, Statement, StatementKind};
use crate::syntax::{Token, TokenKind, parse, plain_spelling, tokens, vocabulary};

pub struct Word {
    pub kind: TokenKind,
    pub plain: String,
}

pub struct Caret {
    /// The part of a word that stands just before it.
    pub typed: Span,
    /// The words of its statement before that, or of its hole in a text.
    pub words: Vec<Word>,
    /// Whether it is in a text, outside any hole.
    pub in_text: bool,
    /// The statements before its own.
    above: Vec<Statement>,
}

impl Caret {
    /// None in a comment.
    pub fn at(source: &Source, offset: usize) -> Option<Caret> {
        let text = source.text();
        let typed = Span::new(text[..offset].trim_end_matches(is_xid_continue).len(), offset);
        let mut before = tokens(text);
        before.retain(|token| token.span.start < typed.start);
        let mut words = read(text, statement(text, &before));
        let start = statement(text, &before).first().map_or(typed.start, |first| first.span.start);
        let mut in_text = false;
        match before.last().map(|last| (last.kind, last.span)) {
            Some((TokenKind::Comment, _)) => return None,
            Some((TokenKind::Text, span))
                if offset < span.end || offset == span.end && !is_closed(&text[span.range()]) =>
            {
                let is_patter = words.iter().any(|word| ["say", "select"].contains(&&*word.plain));
                match open_hole(&text[span.start..typed.start]).filter(|_| is_patter) {
                    Some(hole) => words = read(hole, &tokens(hole)),
                    None => in_text = true,
                }
            }
            _ => {}
        }
        let (above, _) = parse(&Source::new("", &text[..start]));
        Some(Caret { typed, words, in_text, above: above.statements })
    }

    /// The open blocks, outermost first.
    pub fn blocks(&self) -> impl Iterator<Item = &StatementKind> {
        std::iter::successors(open_block(&self.above), |block| open_block(block.blocks().last()?))
            .map(|block| &block.kind)
    }

    pub fn in_formulas(&self) -> bool {
        self.blocks().any(|block| matches!(block, StatementKind::Formulas(_)))
    }

    /// The arguments and `for` variables of the open blocks.
    pub fn block_locals(&self) -> impl Iterator<Item = &Name> {
        self.blocks().flat_map(|block| match block {
            StatementKind::Routine(routine) => &routine.inputs[..],
            StatementKind::For { variable, .. } => std::slice::from_ref(variable),
            _ => &[],
        })
    }
}

fn open_block(statements: &[Statement]) -> Option<&Statement> {
    let is_block = |last: &Statement| match &last.kind {
        StatementKind::Cases { .. } => true,
        StatementKind::Broken(broken) => !broken.body.is_empty(),
        _ => !last.blocks().is_empty(),
    };
    statements.last().filter(|last| last.end.is_none() && is_block(last))
}

/// The tokens of the last statement. An open bracket continues it, until a line begins like a statement.
fn statement<'a>(text: &str, tokens: &'a [Token]) -> &'a [Token] {
    let (mut start, mut open) = (0, 0_usize);
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::LineBreak
                if open == 0 || tokens.get(index + 1).is_some_and(|next| begins_statement(text, next)) =>
            {
                (start, open) = (index + 1, 0);
            }
            TokenKind::Punctuation => match plain_spelling(&text[token.span.range()]).as_str() {
                "(" | "[" => open += 1,
                ")" | "]" => open = open.saturating_sub(1),
                _ => {}
            },
            _ => {}
        }
    }
    &tokens[start..]
}

fn begins_statement(text: &str, token: &Token) -> bool {
    matches!(token.kind, TokenKind::Keyword | TokenKind::Move)
        && vocabulary::statement(&text[token.span.range()]).is_some()
}

fn read(text: &str, tokens: &[Token]) -> Vec<Word> {
    let code = tokens.iter().filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::LineBreak));
    code.map(|token| Word { kind: token.kind, plain: plain_spelling(&text[token.span.range()]) }).collect()
}

/// A text that is not closed would swallow a word that came after it.
fn is_closed(text: &str) -> bool {
    tokens(&format!("{text} x")).len() > 1
}

/// The last hole of a text, from its brace on, if it is still open.
fn open_hole(text: &str) -> Option<&str> {
    let brace = text.rfind(['{', '}'])?;
    text[brace..].starts_with('{').then_some(&text[brace..]).filter(|_| !text[..brace].ends_with('\\'))
}
