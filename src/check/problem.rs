//! Each way that names and types can be wrong, and its words.

use super::{SymbolKind, Type, stacks};
use crate::cards::{Face, MOST_ORDERED};
use crate::source::{Diagnostic, Span, look_alike};
use crate::syntax::on_one_line;
use crate::syntax::vocabulary::Entry;

pub enum Problem<'a> {
    // Declarations
    EmptyFile,
    NoDeck,
    SecondDeck(Span),
    SecondTitle(Span),
    NameTaken { name: &'a str, kind: SymbolKind, first: Span },
    CapitalName(&'a str),
    TwinNames { names: [&'a str; 2], first: Span },
    UsedTooEarly { name: &'a str, declared: Span },
    UnknownSetting { name: &'a str, meant: Option<&'a str>, known: &'a [&'a str] },
    EmptyRow(i64),
    // Cards
    UnknownCard(&'a Face),
    LookAlike(&'a str),
    NotACard { name: &'a str, kind: SymbolKind },
    UnknownStack { name: &'a str, meant: Option<&'a str> },
    NamedCard { name: &'a str, meant: &'a str },
    TwoCards { meant: &'a str },
    FacingInList(&'a str),
    JoiningWord(&'a str),
    TooManyCopies,
    LoneNumber(&'a str),
    Without { absent: Option<Face>, is_card: bool },
    MixedRun,
    NegativeRepetition(i64),
    OutsideList(&'a str),
    // Names and calls
    UnknownName { name: &'a str, wanted: Option<Type>, meant: Option<&'a str> },
    UnknownFunction { name: &'a str, meant: Option<&'a str> },
    UnknownQuantifier { name: &'a str, meant: Option<&'a str> },
    UnknownRoutine { name: &'a str, meant: Option<&'a str> },
    UnknownObserver { name: &'a str, meant: Option<&'a str> },
    IdleObserver(&'a str),
    NotAFunction { name: &'a str, kind: SymbolKind },
    FunctionWithoutArguments(&'a Entry),
    MoveAsCall(&'a Entry),
    RoutineAsValue(&'a str),
    ValueAsStatement(&'a str),
    WrongArguments { name: &'a str, signature: &'a str },
    PreludeArguments { signature: &'a str, cause: &'a str },
    Recursion { name: &'a str, through: Option<&'a str> },
    SetsLocal { name: &'a str, declared: Span },
    // Types and values
    WrongType { wanted: Type, found: Type, text: &'a str },
    CardAgainstNumber { card: &'a str, number: &'a str },
    ChangesType { name: &'a str, known: Type, found: Type, first: Option<Span> },
    PileAsCount { pile: &'a str, takes_all: bool },
    CardAsCount(&'a str),
    Swapped { meant: &'a str },
    LettersOfFeature { feature: &'a str, card: &'a str },
    BackwardRange { first: i64, last: i64 },
    InexactDivision { quotient: i64 },
    RowAsValue(&'a str),
    NothingToSpell(Type),
    SelectAmongSnapshots,
    CardWithPosition,
    NotAWeight { found: Type, text: &'a str },
    FractionalWeight,
    WeightedTuple,
    DashForRange { low: &'a str, high: &'a str },
    Decimal,
    NumberTooLarge,
    NotConstant,
    NoValue,
    // Holes
    Unfilled,
    NegativeHole,
    NoCandidates,
    NotACandidate,
    TooManyCandidates,
    // Formulas
    FormulaOutside,
    AfterFormulas(Span),
    Glued { name: &'a str, spaced: &'a str },
    Expectation,
    TemporalInCondition,
    TemporalWithArguments,
    MixedParts { text: &'a str, quantified: Span, linear: Span },
    LengthOfPile(&'a str),
    NegativeLength(i64),
    QuestionInside(&'a str),
    GivenMisplaced,
    ComparedDistribution,
    Unmeasurable { name: &'a str, found: Type, text: &'a str },
    BarInChance,
    BareNumberExpected,
    NotAFraction,
    // Limits
    TooManyCards,
    TooManyPiles,
    TooManyOrders(usize),
    ExpandsTooFar,
    TooDeep,
}

impl Problem<'_> {
    pub fn is_about_types(&self) -> bool {
        matches!(
            self,
            Problem::WrongType { .. }
                | Problem::CardAgainstNumber { .. }
                | Problem::ChangesType { .. }
                | Problem::PileAsCount { .. }
                | Problem::CardAsCount(_)
                | Problem::Swapped { .. }
                | Problem::LettersOfFeature { .. }
                | Problem::RowAsValue(_)
                | Problem::NothingToSpell(_)
                | Problem::SelectAmongSnapshots
                | Problem::NotAWeight { .. }
        )
    }

    pub fn at(self, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(span, message);
        let guessing = |error: Diagnostic, meant: Option<&str>, otherwise: &str| match meant {
            Some(meant) => error.suggesting(meant),
            None => error.with_help(otherwise),
        };
        match self {
            Problem::EmptyFile => error("this file is empty: it holds no trick")
                .with_help("a trick starts with its cards, as in `deck standard` or `deck 1..10`"),
            Problem::NoDeck => error("this trick has no deck")
                .with_help("start it with a line such as `deck standard` or `deck 1..10`"),
            Problem::SecondDeck(first) => error("a trick has only one `deck`")
                .with_help("declare further cards with `pile NAME = ...`")
                .with_note(first, "the first is here"),
            Problem::SecondTitle(first) => error("a trick has only one title").with_note(first, "the first is here"),
            Problem::NameTaken { name, kind, first } => {
                let help = match kind {
                    SymbolKind::Parameter => "a parameter never changes; choose another name",
                    _ => "choose another name",
                };
                error(&format!("`{name}` is already the name of {}", symbol(kind)))
                    .with_help(help)
                    .with_note(first, "it is declared here")
            }
            Problem::CapitalName(name) => error(&format!("`{name}` can name only a card")).with_help(
                "single capitals and the temporal operators are kept for cards and formulas; use small letters",
            ),
            Problem::UsedTooEarly { name, declared } => error(&format!("`{name}` is used before it is declared"))
                .with_help("move its declaration above this line")
                .with_note(declared, "it is declared here"),
            Problem::UnknownSetting { name, meant, known } => {
                error(&format!("this trick has no parameter `{name}` to set")).with_help(match (meant, known) {
                    (Some(meant), _) => format!("did you mean `{meant}`?"),
                    (None, []) => format!("it has no parameters; declare one with `param {name} = ...`"),
                    (None, known) => format!("its parameters are: {}", known.join(", ")),
                })
            }
            Problem::EmptyRow(size) => error(&format!("a row needs at least one pile, but this is {size}")),
            Problem::UnknownCard(face) => error(&format!("the card `{face}` is in no pile"))
                .with_help("a card that is named must be in the `deck`, or in some `pile NAME = ...`"),
            Problem::LookAlike(name) => Diagnostic::look_alike(span, name),
            Problem::NotACard { name, kind } => {
                error(&format!("`{name}` is {}, and a card list holds only cards", symbol(kind))).with_help(
                    match kind {
                        SymbolKind::Parameter => {
                            format!("write `1..{name}` for that many cards, or `{name}..{name}` for that one")
                        }
                        _ => "a list is fixed before the trick runs; compare cards one by one with `==`".to_owned(),
                    },
                )
            }
            Problem::UnknownStack { name, meant } => guessing(
                error(&format!("there is no stack called \"{name}\"")),
                meant.map(|meant| format!("\"{meant}\"")).as_deref(),
                &format!("the stacks are \"{}\"", stacks::NAMES.join("\", \"")),
            ),
            Problem::NamedCard { name, meant } => {
                Diagnostic::warning(span, format!("this is one card, whose name is `{name}`")).suggesting(meant)
            }
            Problem::TwoCards { meant } => {
                Diagnostic::warning(span, "these are two cards, one numbered and one named").suggesting(meant)
            }
            Problem::FacingInList(name) => {
                Diagnostic::warning(span, format!("this is one card, whose name is `{name}`"))
                    .with_help("cards start face down; `turn_over` turns them")
            }
            Problem::JoiningWord(name) => Diagnostic::warning(span, format!("this is one card, whose name is `{name}`"))
                .with_help("cards are listed with only spaces between them, as in `standard joker`")
                .with_fix(span, ""),
            Problem::TooManyCopies => error("the copies of piles in this trick could hold more than 10,000,000 cards")
                .with_help("each variable that holds a pile is a copy, and so is each pile in a `say`; use fewer"),
            Problem::TwinNames { names, first } => twin_names(span, names).with_note(first, "this is the other"),
            Problem::LoneNumber(number) => {
                Diagnostic::warning(span, format!("this is one card, whose number is {number}"))
                    .suggesting(&format!("1..{number}"))
            }
            Problem::Without { absent, is_card } => {
                let cause = match &absent {
                    Some(face) => format!("there is no `{face}` left before `without` to take out"),
                    None => "`without` needs cards on both sides".to_owned(),
                };
                let diagnostic = match is_card {
                    true => Diagnostic::warning(span, format!("{cause}, so the word is read as a card's name")),
                    false => error(&cause),
                };
                diagnostic
                    .with_help("`standard without AS KH` leaves out two cards; each must be in the list before it")
            }
            Problem::MixedRun => error("a run goes between two numbers, or two cards of one suit")
                .with_help("write a run for each suit, as in `AS..KS AH..KH`; `standard` gives all 52 cards"),
            Problem::NegativeRepetition(count) => error(&format!("cards cannot be repeated {count} times")),
            Problem::OutsideList(text) => error(&format!("`{}` stands only in a card list", quoted(text)))
                .with_help(format!("put it in square brackets: `[{}]`", quoted(text))),
            Problem::UnknownName { name, wanted, meant } => unknown_name(span, name, wanted, meant),
            Problem::UnknownFunction { name, meant } => guessing(
                error(&format!("there is no function called `{name}`")),
                meant,
                &format!("declare it with `define {name}(...) = ...`"),
            ),
            Problem::UnknownQuantifier { name, meant } => guessing(
                error(&format!("`{name}` cannot range over values")),
                meant,
                "only `forall`, `exists`, `count`, `sum`, `min` and `max` take `NAME in VALUES: ...`",
            ),
            Problem::UnknownRoutine { name, meant } => guessing(
                error(&format!("there is no routine called `{name}`")),
                meant,
                &format!("declare it with `routine {name}(...)`, its statements and `end`"),
            ),
            Problem::UnknownObserver { name, meant } => guessing(error(&format!("there is no observer called `{name}`")), meant, &format!("declare one with `observer {name}`")),
            Problem::IdleObserver(name) => Diagnostic::warning(span, format!("`{name}` is never shown anything"))
                .with_help(format!("an observer sees only what a line such as `show top(hand) to {name}` gives them")),
            Problem::NotAFunction { name, kind } => error(&format!("`{name}` is {}, not a function", symbol(kind)))
                .with_help(match kind {
                    SymbolKind::Pile | SymbolKind::Row => format!("a position goes in square brackets: `{name}[1]`"),
                    _ => "to multiply, write `*`".to_owned(),
                }),
            Problem::FunctionWithoutArguments(Entry { name, signature, .. }) => {
                error(&format!("`{name}` is a function, and needs brackets"))
                    .with_help(format!("it is written `{signature}`"))
            }
            Problem::MoveAsCall(Entry { name, signature, .. }) => {
                error(&format!("`{name}` is a move, but a name with a bracket right after it calls a routine"))
                    .with_help(format!("it is written `{signature}`"))
            }
            Problem::RoutineAsValue(name) => error(&format!("`{name}` is a routine, which gives no value"))
                .with_help("call it on a line of its own; to name a value, use `define`"),
            Problem::ValueAsStatement(name) => error(&format!("`{name}` gives a value, and does nothing by itself"))
                .with_help("use it in a `let`, an `assert` or a `say`"),
            Problem::WrongArguments { name, signature } => {
                error(&format!("these are not the arguments that `{name}` takes"))
                    .with_help(format!("it is written `{signature}`"))
            }
            Problem::PreludeArguments { signature, cause } => {
                error(&format!("an argument of this call is wrong: {cause}"))
                    .with_help(format!("it is written `{signature}`, with a pile on the table first"))
            }
            Problem::Recursion { name, through } => {
                let how = through.map(|other| format!(", and here it does so through `{other}`")).unwrap_or_default();
                error(&format!("`{name}` cannot call itself{how}"))
                    .with_help("there is no recursion; to do something again, use `repeat`, `while` or `for`")
            }
            Problem::SetsLocal { name, declared } => {
                error(&format!("`{name}` is an argument or a loop's variable, so it cannot be set"))
                    .with_help("set a variable with another name")
                    .with_note(declared, "it is declared here")
            }
            Problem::WrongType { wanted, found, text } => wrong_type(span, wanted, found, text),
            Problem::CardAgainstNumber { card, number } => {
                error(&format!("`{}` is a card, but `{}` is a number", quoted(card), quoted(number)))
                    .with_help(format!("to compare its value, write `rank({})`", quoted(card)))
                    .with_fix(span, format!("rank({card})"))
            }
            Problem::ChangesType { name, known, found, first } => {
                let noun = |kind| match (kind, known, found) {
                    (Type::Snapshot, Type::Pile, _) | (Type::Snapshot, _, Type::Pile) => "a snapshot",
                    _ => noun(kind),
                };
                let error = error(&format!("`{name}` holds {}, so it cannot be set to {}", noun(known), noun(found)))
                    .with_help("a variable keeps one type throughout the file; use another name");
                first.into_iter().fold(error, |error, first| error.with_note(first, "it is also set here"))
            }
            Problem::PileAsCount { pile, takes_all } => {
                let error = error("expected a number of cards, but found a pile");
                match takes_all {
                    true => error.suggesting(&format!("all from {}", on_one_line(pile))),
                    false => error.with_help(format!("say how many and from where, as in `2 from {}`", quoted(pile))),
                }
            }
            Problem::CardAsCount(card) => error("expected a number of cards, but found a card").with_help(format!(
                "to move that card, use `take {0} to PILE`; for as many cards as its value, write `rank({0})`",
                quoted(card)
            )),
            Problem::Swapped { meant } => error("the card and the pile are the wrong way round").suggesting(meant),
            Problem::LettersOfFeature { feature, card } => {
                error(&format!("`letters` spells a text or a whole card, not its {feature}")).suggesting(&format!("{feature}_letters({card})"))
            }
            Problem::BackwardRange { first, last } => Diagnostic::warning(span, "this range holds no number: it only counts up")
                .with_help(format!("write `{last}..{first}`; to count down, use `{} - i` for each `i` in it", first.saturating_add(last))),
            Problem::InexactDivision { quotient } => Diagnostic::warning(span, format!("this is {quotient}: division drops the remainder"))
                .with_help(format!("write `{quotient}` if that is meant; a fraction can be compared only with `P(...)` or `mean(...)`")),
            Problem::Expectation => Diagnostic::warning(span, "`E` means \"on some play\", not the expected value")
                .with_help("for the expected value, write `mean(...)`; for some play, put a space after `E`")
                .with_fix(span, "mean"),
            Problem::RowAsValue(text) => {
                error(&format!("`{}` is a whole row of piles, which cannot stand here", quoted(text)))
                    .with_help(format!("pick one pile, as in `{}[1]`, or go through them with `for`", quoted(text)))
            }
            Problem::NothingToSpell(found) => {
                error(&format!("expected a text or a playing card to spell, but found {}", noun(found)))
            }
            Problem::SelectAmongSnapshots => {
                error("`select` can choose among piles on the table, but not among snapshots")
                    .with_help("name piles or a row, as in `select p in left, right`")
            }
            Problem::CardWithPosition => error("a card is found by its face, so this move takes no `at`")
                .with_help("drop the `at`, or give a number of cards in place of the card"),
            Problem::NotAWeight { found, text } => {
                let error = error(&format!("a weight is a whole number, but this is {}", noun(found)));
                match found {
                    Type::Card => error.suggesting(&format!("rank({})", quoted(text))),
                    Type::Pile | Type::Snapshot => error.suggesting(&format!("size({})", quoted(text))),
                    Type::Truth => {
                        error.with_help("to leave options out, use `where`; to favour some, `if C then 2 else 1`")
                    }
                    _ => error.with_help("an option of `weight 2` is chosen twice as often as one of `weight 1`"),
                }
            }
            Problem::FractionalWeight => error("a weight is a whole number")
                .with_help("only their proportions matter: for chances 0.25 and 0.75, write `weight 1` and `weight 3`"),
            Problem::WeightedTuple => error("a `select` of several names takes no `weight`")
                .with_help("give each name a `select` line of its own"),
            Problem::DashForRange { low, high } => {
                Diagnostic::warning(span, "this is one number, found by subtracting")
                    .suggesting(&format!("{low}..{}", on_one_line(high)))
            }
            Problem::Decimal => {
                error("numbers here are whole").with_help("a decimal can only be compared with `P(...)` or `mean(...)`")
            }
            Problem::NumberTooLarge => {
                error("this number is too large").with_help(format!("the largest integer is {}", i64::MAX))
            }
            Problem::NotConstant => error("this must be known before the trick runs")
                .with_help("use only numbers, parameters and arithmetic on them"),
            Problem::NoValue => error("this constant has no value: it divides by zero or grows too large"),
            Problem::Unfilled => error("this trick has a hole, so it cannot be played yet")
                .with_help("`trickc solve FILE --moves` finds the moves that fill it"),
            Problem::NegativeHole => error("a hole cannot have fewer than 0 moves"),
            Problem::NoCandidates => error("this hole has no candidates")
                .with_help("list the moves that may fill it, one a line, before its `end`"),
            Problem::NotACandidate => error("a candidate must be a move, a routine call, or a `for` over those")
                .with_help("put these lines in a `routine`, and call it here"),
            Problem::TooManyCandidates => error("a hole can have at most 10,000 candidates"),
            Problem::FormulaOutside => Diagnostic::formula_outside(span),
            Problem::AfterFormulas(section) => error("nothing can follow the formulas section")
                .with_help("move this above `formulas`")
                .with_note(section, "the section starts here"),
            Problem::Glued { name, spaced } => {
                error(&format!("`{name}` is read as one name; an operator needs a space after it")).suggesting(spaced)
            }
            Problem::TemporalInCondition => error("a temporal operator cannot stand inside a condition")
                .with_help("move it outside, as in `AG forall(...)`; to compare two formulas, use `<->`"),
            Problem::TemporalWithArguments => error("a definition with arguments cannot hold a temporal operator")
                .with_help("define the condition alone, and apply the operator where it is used"),
            Problem::MixedParts { text, quantified, linear } => {
                error("one part of this formula speaks of all plays together, and another of a single play")
                    .with_help(format!("to ask it of every play, write `A ({})`", quoted(text)))
                    .with_fix(span, format!("A ({text})"))
                    .with_note(linear, "this part is about one play")
                    .with_note(quantified, "this part ranges over all plays")
            }
            Problem::LengthOfPile(pile) => {
                error("`len` counts the steps of a play, not cards").suggesting(&format!("size({})", on_one_line(pile)))
            }
            Problem::NegativeLength(steps) => error(&format!("a play cannot have {steps} steps")),
            Problem::QuestionInside(name) => error(&format!("`{name}(...)` stands only as a whole formula"))
                .with_help("write it alone on its line, or compared with a constant, as in `P(f) >= 1/2`"),
            Problem::GivenMisplaced => error("`given` cannot stand here").with_help(
                "it goes once, last, inside the brackets of a question: `P(f given g and h)`, `mean(n given g)`; for \"if g then f\", write `g -> f`",
            ),
            Problem::ComparedDistribution => error("a distribution is a whole table, so it cannot be compared")
                .with_help("ask about one value, as in `P(at_end n == 3) == 1/6`"),
            Problem::Unmeasurable { name, found, text } => unmeasurable(span, name, found, text),
            Problem::BarInChance => error("inside `P(...)` the sign `|` could be read as \"given\"")
                .with_help("write `or`, or `given`, whichever is meant")
                .with_fix(span, "or"),
            Problem::BareNumberExpected => error("a number by itself is neither true nor false")
                .with_help("compare it with a constant, as in `P(f) == 1`, or drop the `expect`"),
            Problem::NotAFraction => error("the answer to a question can be compared only with a constant")
                .with_help("write a fraction or a decimal, such as `1/3`, `1/n` with a parameter, or `0.85`"),
            Problem::TooManyCards => error("these are too many cards: the limit is 65,535")
                .with_help("use a shorter run or fewer repetitions"),
            Problem::TooManyPiles => error("these are too many piles: the limit is 65,535"),
            Problem::TooManyOrders(piles) => {
                error(&format!("{piles} piles have too many orders: the limit is {MOST_ORDERED} piles"))
                    .with_help("gather them in a fixed order, or a few at a time")
            }
            Problem::ExpandsTooFar => error("this expands too far: the limit is 1,000,000 statements and values")
                .with_help("each call and each row is written out in full; a loop, unlike repeated calls, is not"),
            Problem::TooDeep => error("this is too deep once its calls are written out: the limit is 2,000 levels")
                .with_help(
                    "each operator of a chain is a level; split it up with `let`, or use `forall`, `exists` or `sum`",
                ),
        }
    }
}

fn twin_names(span: Span, [name, other]: [&str; 2]) -> Diagnostic {
    let odd =
        |letter| look_alike(letter).map(|(script, _)| format!("a {script} `{letter}` (U+{:04X})", u32::from(letter)));
    let differing = name.chars().zip(other.chars()).filter(|(one, two)| one != two);
    let cause = differing.flat_map(|(one, two)| [one, two]).find_map(odd);
    Diagnostic::warning(span, format!("`{name}` only looks like `{other}`: they are two names"))
        .with_help(format!("one of them has {}; retype it", cause.as_deref().unwrap_or("a letter in another form")))
}

fn unknown_name(span: Span, name: &str, wanted: Option<Type>, meant: Option<&str>) -> Diagnostic {
    let (what, help) = match wanted {
        Some(Type::Pile | Type::Snapshot) => ("no pile", format!("declare it above this line: `pile {name}`")),
        Some(Type::Card) => ("no card", "a card that is named must be in the `deck` or in some pile".to_owned()),
        Some(Type::Option) => ("no option", "the options are the four suits and the names after `case`".to_owned()),
        _ => ("nothing", "give it a value with `let`, `select`, `param` or `define`".to_owned()),
    };
    let error = Diagnostic::error(span, format!("there is {what} called `{name}`"));
    match meant {
        _ if name == "deck" => error.with_help("the cards of `deck` lie in the pile `hand`").with_fix(span, "hand"),
        Some(meant) => error.suggesting(meant),
        None => error.with_help(help),
    }
}

fn wrong_type(span: Span, wanted: Type, found: Type, text: &str) -> Diagnostic {
    if (wanted, found) == (Type::Pile, Type::Snapshot) {
        return Diagnostic::error(span, "a move needs a pile on the table, but these cards can only be read")
            .with_help("`let` and `[...]` give a snapshot; declare a pile with `pile NAME`, and move cards there");
    }
    let error = Diagnostic::error(span, format!("expected {}, but found {}", noun(wanted), noun(found)));
    let (function, gives) = match (wanted, found) {
        (Type::Integer, Type::Card) => ("rank", "its value"),
        (Type::Integer, Type::Pile | Type::Snapshot) => ("size", "the number of its cards"),
        (Type::Integer, Type::Text) => ("letters", "the number of its letters"),
        (Type::Card, Type::Pile | Type::Snapshot) => ("top", "its top card"),
        (Type::Option, Type::Card) => ("suit", "its suit"),
        (Type::Truth, _) => return error.with_help("compare it with something, using `==`"),
        (Type::Card, Type::Integer) => return error.with_help("`hand[n]` is the card at a position"),
        (Type::Card | Type::Option, Type::Text) => return error.with_help("write the name without quotes"),
        _ => return error,
    };
    error
        .with_help(format!("for {gives}, write `{function}({})`", quoted(text)))
        .with_fix(span, format!("{function}({text})"))
}

fn unmeasurable(span: Span, name: &str, found: Type, text: &str) -> Diagnostic {
    let wanted = if name == "distribution" { "a number, a truth value, a card or an option" } else { "a number" };
    let error = Diagnostic::error(span, format!("`{name}` takes {wanted}, but this is {}", noun(found)));
    let short = quoted(text);
    match found {
        Type::Card => error
            .with_help(format!(
                "for its value, write `{name}(rank({short}))`; for each card's chance, `distribution({short})`"
            ))
            .with_fix(span, format!("rank({text})")),
        Type::Truth => error.with_help(format!("for the chance that it holds, write `P(at_end {short})`")),
        Type::Pile | Type::Snapshot => error.suggesting(&format!("size({short})")),
        Type::Option => error.with_help(format!("for each option's chance, write `distribution({short})`")),
        Type::Text | Type::Integer => error,
    }
}

/// Source text that is short enough to repeat in a sentence.
fn quoted(text: &str) -> String {
    if text.len() > 200 { "...".to_owned() } else { on_one_line(text) }
}

fn noun(kind: Type) -> &'static str {
    match kind {
        Type::Integer => "a number",
        Type::Truth => "a truth value",
        Type::Card => "a card",
        Type::Option => "an option",
        Type::Text => "a text",
        Type::Pile | Type::Snapshot => "a pile",
    }
}

fn symbol(kind: SymbolKind) -> &'static str {
    match kind {
        SymbolKind::Parameter => "a parameter",
        SymbolKind::Pile => "a pile",
        SymbolKind::Row => "a row of piles",
        SymbolKind::Card => "a card",
        SymbolKind::Definition => "a definition",
        SymbolKind::Routine => "a routine",
        SymbolKind::Variable => "a variable",
        SymbolKind::Local => "an argument or a loop's variable",
        SymbolKind::Option => "an option of this `select`",
        SymbolKind::Observer => "an observer",
        SymbolKind::Claim => "a formula",
    }
}
