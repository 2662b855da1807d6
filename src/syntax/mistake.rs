//! Each way a line can be wrong, and its words.

use super::DEEPEST_NESTING;
use super::scanner::LONGEST_WORD;
use super::statements::MOST_INPUTS;
use super::vocabulary::Entry;
use crate::source::{Diagnostic, Span};

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

const UNTIL: &str =
    "to go on until something is so, write `while not (CONDITION)`, the moves, and `end`; it tests before each round";

pub enum Mistake<'a> {
    // Characters and words
    UnknownCharacter(char),
    BadWord(&'a str),
    WordTooLong,
    LookAlike(&'a str),
    SuitFirst(String),
    LoneSuit(&'a str),
    NotARange(&'a str),
    DashInRun,
    Capitals(&'a str),
    ReservedName(&'a str),
    CardAsName(&'a str),
    OperatorAsName(&'a str),
    // Texts
    SingleQuote,
    UnclosedText,
    UnknownEscape(&'a str),
    UnclosedHole,
    EmptyHole,
    // Habits from other languages
    Braces,
    ForeignComment(&'a str),
    ForeignSign { typed: &'a str, ours: &'a str },
    SingleEquals,
    DoubleEquals,
    ExtraEnding(&'a str),
    WordsAfterEnd,
    MissingLet(&'a str),
    Update { name: &'a str, sign: &'a str },
    TwoStatements,
    Power,
    Percentage(&'a str),
    ExtraWord(&'a str),
    MissingSpace { word: &'a str, rest: &'a str },
    SplitWord(&'a str),
    Verb { verb: &'a str, nearest: &'a Entry, whole: Option<String> },
    Preposition(&'a str),
    NoBrackets { meant: String },
    RepeatUntil,
    Jump(&'a str),
    Notation(String),
    // Lines
    UnknownStatement { word: &'a str, meant: Option<&'a str> },
    NotAStatement(&'a str),
    SpaceBeforeCall(&'a str),
    Unexpected { found: &'a str, expected: String, usage: Option<&'a str> },
    Unfinished { after: &'a str, expected: String, usage: Option<&'a str> },
    UnclosedBracket(&'a str),
    StrayBracket { bracket: &'a str, opener: Option<Span> },
    ChainedComparison { middle: &'a str, after: Span },
    SwapWithoutPlace,
    InRange,
    // Formulas
    FormulaOutside,
    StatementInFormulas(&'a str),
    GluedOperators(String),
    EmptyOfPile(Option<&'a str>),
    // Blocks
    UnclosedBlock { suspect: Option<Span> },
    StrayEnd,
    Stray { word: &'a str, owner: &'a str, open: Option<Span> },
    BranchAfterElse(Span),
    NoCases,
    BlockAfterColon(&'a str),
    NestedDeclaration { word: &'a str, block: Span },
    // Limits
    NestedTooDeep,
    ChainTooLong,
    TooManyInputs,
}

impl Mistake<'_> {
    pub fn refuse<T>(self, span: Span) -> Parsed<T> {
        Err(Box::new(self.at(span)))
    }

    pub fn at(self, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(span, message);
        let noting = |error: Diagnostic, place: Option<Span>, note: &str| match place {
            Some(place) => error.with_note(place, note),
            None => error,
        };
        let showing = |error: Diagnostic, usage: Option<&str>| match usage {
            Some(usage) => error.with_help(format!("it is written `{usage}`")),
            None => error,
        };
        match self {
            Mistake::UnknownCharacter('\x1b') => error("this is a terminal's colour code (it starts with U+001B)")
                .with_help("delete it; it comes with text that was saved from a terminal"),
            Mistake::UnknownCharacter(character) => {
                error(&format!("the character `{character}` (U+{:04X}) means nothing here", u32::from(character)))
                    .with_help("delete it, or put `#` before it if it is part of a remark")
            }
            Mistake::BadWord(word) => error(&format!("`{word}` is not a number, a playing card or a name")).with_help(
                "a playing card is a rank (A, 2 to 10, J, Q, K) and a suit (C, H, S, D); a name starts with a letter",
            ),
            Mistake::WordTooLong => error(&format!("a name or a number may have at most {LONGEST_WORD} characters")),
            Mistake::LookAlike(word) => Diagnostic::look_alike(span, word),
            Mistake::SuitFirst(card) => error("a playing card is written with its rank first").suggesting(&card),
            Mistake::LoneSuit(name) => error("a suit sign stands only right after a rank, as in `K♣`")
                .with_help(format!("the suit by itself is `{name}`")),
            Mistake::NotARange(sign) => error(&format!("`{sign}` means nothing here"))
                .with_help("a range is written `1..5`, a function `top(hand)` and a decimal `0.5`"),
            Mistake::DashInRun => error("a run of cards is written with two dots").suggesting(".."),
            Mistake::Capitals(keyword) => error("keywords are written in lower case").suggesting(keyword),
            Mistake::ReservedName(word) => {
                error(&format!("`{word}` is a reserved word, so it cannot be a name")).with_help("choose another name")
            }
            Mistake::CardAsName(word) => {
                error(&format!("`{word}` is a playing card, so it cannot be a name")).with_help("choose another name")
            }
            Mistake::OperatorAsName(word) => {
                error(&format!("`{word}` is a temporal operator here")).with_help(format!(
                    "it can name only a card: just after `==` or `!=`, in a list, or in brackets of its own, `({word})`"
                ))
            }
            Mistake::SingleQuote => error("text goes in double quotes").with_help("write it as `\"...\"`"),
            Mistake::UnclosedText => error("this text is never closed").with_help("end it with `\"` on the same line"),
            Mistake::UnknownEscape(escape) => error(&format!("`{escape}` is not an escape"))
                .with_help("the escapes are `\\\"`, `\\\\`, `\\{` and `\\}`; for a new line, use another `say`"),
            Mistake::UnclosedHole => {
                error("this `{` is never closed").with_help("close it with `}`, or write `\\{` for the brace itself")
            }
            Mistake::EmptyHole => error("there is nothing between these braces")
                .with_help("put a value there, as in `{top(hand)}`, or write `\\{\\}` for the braces themselves"),
            Mistake::Braces => error("braces are not used here")
                .with_help("a block starts on the next line and closes with `end`; a card list is written `[a b c]`"),
            Mistake::ForeignComment(sign) => {
                error(&format!("a comment starts with `#`, not `{sign}`")).with_help("write `#`").with_fix(span, "#")
            }
            Mistake::ForeignSign { typed, ours } => error(&format!("`{typed}` is not an operator")).suggesting(ours),
            Mistake::SingleEquals => error("`=` gives a name its value; comparing takes `==`").suggesting("=="),
            Mistake::DoubleEquals => error("`==` compares; giving a name its value takes `=`").suggesting("="),
            Mistake::ExtraEnding(word) => {
                error(&format!("this line needs no `{word}` at its end")).with_help("delete it").with_fix(span, "")
            }
            Mistake::WordsAfterEnd => error("every block closes with `end` alone").suggesting("end"),
            Mistake::MissingLet(name) => error("a variable is set with `let`").suggesting(&format!("let {name}")),
            Mistake::Update { name, sign } => {
                error("a variable is changed with `let`").with_help(format!("write `let {name} = {name} {sign} ...`"))
            }
            Mistake::TwoStatements => error("a line holds only one statement").with_help("start a new line here"),
            Mistake::Power => error("there is no operator for powers").with_help("multiply, as in `n * n`"),
            Mistake::Percentage(number) => {
                error("a chance is written as a fraction or a decimal").suggesting(&format!("{number}/100"))
            }
            Mistake::ExtraWord(word) => {
                error(&format!("a count needs no `{word}` after it")).with_help("delete it").with_fix(span, "")
            }
            Mistake::MissingSpace { word, rest } => {
                error(&format!("`{word}` needs a space after it")).suggesting(&format!("{word} {rest}"))
            }
            Mistake::SplitWord(word) => error(&format!("`{word}` is one word")).suggesting(word),
            Mistake::Verb { verb, nearest, whole } => {
                let error = error(&format!("`{verb}` is not a move or a statement"));
                match whole {
                    Some(whole) => error.suggesting(&whole),
                    None => error.with_help(format!("the nearest move is written `{}`", nearest.signature)),
                }
            }
            Mistake::Preposition(word) => error(&format!("cards go `to` a pile, not `{word}` it")).suggesting("to"),
            Mistake::NoBrackets { meant } => error("a function needs brackets").suggesting(&meant),
            Mistake::RepeatUntil => error("`repeat` takes a number or `any`, and no condition").with_help(UNTIL),
            Mistake::Jump(word @ ("until" | "do")) => error(&format!("there is no `{word}` loop")).with_help(UNTIL),
            Mistake::Jump(word) => error(&format!("there is no `{word}`: every block runs to its `end`")).with_help(
                "to leave a loop early, write it with `while`, as in `while not done`; to skip some lines, put them in an `if`",
            ),
            Mistake::Notation(meant) => error("this notation is not used here").suggesting(&meant),
            Mistake::UnknownStatement { word, meant } => {
                let error = error(&format!("`{word}` is not a move or a statement"));
                match meant {
                    Some(meant) => error.suggesting(meant),
                    None => error.with_help(format!("a routine is called with brackets, as in `{word}(...)`")),
                }
            }
            Mistake::NotAStatement(found) => error(&format!("a line cannot start with `{}`", brief(found)))
                .with_help("each line is one move or statement; only a line break inside brackets continues a line"),
            Mistake::SpaceBeforeCall(name) => error("a call has no space before its bracket")
                .with_help(format!("write `{name}(...)`"))
                .with_fix(span, name),
            Mistake::Unexpected { found, expected, usage } => {
                showing(error(&format!("expected {expected}, but found `{}`", brief(found))), usage)
            }
            Mistake::Unfinished { after, expected, usage } => {
                showing(error(&format!("expected {expected} after `{}`", brief(after))), usage)
            }
            Mistake::UnclosedBracket(bracket) => error(&format!("this `{bracket}` is never closed"))
                .with_help(if bracket == "(" { "add a `)`" } else { "add a `]`" }),
            Mistake::StrayBracket { bracket, opener } => {
                noting(error(&format!("this `{bracket}` closes nothing")), opener, "this bracket is still open")
            }
            Mistake::ChainedComparison { middle, after } => error("comparisons cannot be chained")
                .with_help("join two of them with `and`, as in `1 < x and x < 5`")
                .with_fix(after, format!(" and {middle}")),
            Mistake::SwapWithoutPlace => error("`swap` needs a pile and a position here")
                .with_help("it is written `swap hand[1], hand[2]`; `position(card, pile)` finds a card"),
            Mistake::FormulaOutside => Diagnostic::formula_outside(span),
            Mistake::StatementInFormulas(word) => error(&format!("`{word}` cannot stand in the formulas section"))
                .with_help("move this line above `formulas`"),
            Mistake::GluedOperators(spaced) => error("operators need spaces between them").suggesting(&spaced),
            Mistake::EmptyOfPile(pile) => {
                let error = error("`empty` means that the trick is at its end, and takes no pile");
                match pile {
                    Some(pile) => error.suggesting(&format!("size({pile}) == 0")),
                    None => error.with_help("to test a pile, write `size(pile) == 0`"),
                }
            }
            Mistake::InRange => error("here `in` looks for a card in a pile, and takes no range")
                .with_help("for numbered cards write `c in [1..3]`, and for a number `1 <= x and x <= 3`"),
            Mistake::UnclosedBlock { suspect } => noting(
                error("this block is never closed").with_help("add a line `end` after its last statement"),
                suspect,
                "by the indentation, it may be this block that lacks its `end`",
            ),
            Mistake::StrayEnd => error("this `end` closes no block").with_help("delete it").with_fix(span, ""),
            Mistake::Stray { word, owner, open } => noting(
                error(&format!("this `{word}` belongs to no `{owner}`")),
                open,
                "the nearest open block is this one; does it lack its `end`?",
            ),
            Mistake::BranchAfterElse(last) => {
                error("no branch can follow the `else` of an `if`").with_note(last, "the `else` is here")
            }
            Mistake::NoCases => error("this `select` has nothing to choose from")
                .with_help("write `select NAME in 1..3`, or follow it with `case OPTION` lines and `end`"),
            Mistake::BlockAfterColon(word) => error(&format!("this `{word}` cannot follow the colon of a `case`"))
                .with_help("only a move or a one-line statement can; start a new line for it"),
            Mistake::NestedDeclaration { word, block } => error(&format!("`{word}` cannot stand inside a block"))
                .with_help("declarations stand at the top level; move it there")
                .with_note(block, "it is inside this block"),
            Mistake::NestedTooDeep => {
                error(&format!("this is nested too deeply: the limit is {DEEPEST_NESTING} levels"))
                    .with_help("move inner parts into a routine or a definition")
            }
            Mistake::ChainTooLong => error("this expression has too many operators")
                .with_help("split it up with `let`, or use `forall`, `exists` or `sum`"),
            Mistake::TooManyInputs => {
                error(&format!("a routine, a definition or a `select` may have at most {MOST_INPUTS} names"))
            }
        }
    }
}

/// The start of a token that is too long to quote.
fn brief(token: &str) -> String {
    match token.char_indices().nth(40) {
        Some((cut, _)) => format!("{}…", &token[..cut]),
        None => token.to_owned(),
    }
}

// The parser and the checker can each come upon these two.
impl Diagnostic {
    pub(crate) fn formula_outside(span: Span) -> Diagnostic {
        Diagnostic::error(span, "this speaks of a whole play, so it belongs in the formulas section")
            .with_help("put it between the lines `formulas` and `end`, last in the file")
    }

    /// For a word that would be a playing card if its letters were Latin.
    pub(crate) fn look_alike(span: Span, word: &str) -> Diagnostic {
        let letter = word.chars().find(|letter| !letter.is_ascii()).unwrap_or_default();
        let script = crate::source::look_alike(letter).map_or("not a plain Latin letter", |(script, _)| script);
        Diagnostic::error(span, format!("`{word}` only looks like a playing card: its `{letter}` is {script}"))
            .suggesting(&crate::source::in_latin_letters(word))
    }
}
