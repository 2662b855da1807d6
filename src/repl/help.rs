//! `:help`.

use std::sync::Arc;

use super::command::COMMANDS;
use super::{Refusal, assistant};
use crate::check;
use crate::ir::Purpose;
use crate::machine::{Dice, Event, Performer};
use crate::present::style::{FAINT, STRONG, padded, paint, wrapped};
use crate::present::{Manner, Narrator};
use crate::source::{Source, closest};
use crate::syntax::vocabulary::{self, Category, Entry};

const COLUMNS: usize = 76;

/// Every word of the language and of its prelude.
pub fn topics() -> impl Iterator<Item = &'static Entry> {
    vocabulary::entries().iter().chain(check::prelude_routines())
}

pub fn on(word: &str) -> Result<String, Refusal> {
    // `:help cut anywhere` and `:help turn over` ask about `cut` and `turn_over`.
    let joined = word.split_whitespace().collect::<Vec<_>>().join("_");
    let first = word.split([' ', '(']).next().unwrap_or_default();
    let word = if topics().any(|topic| topic.name == joined) { &joined } else { first };
    match word {
        "" => return Ok(overview()),
        "moves" => return Ok(meanings(|topic| topic.category == Category::Move)),
        "routines" => return Ok(meanings(|topic| topic.category == Category::Routine)),
        "words" => return Ok(words()),
        "commands" => return Ok(commands()),
        _ => {}
    }
    if let Some(topic) = topics().find(|topic| topic.name == word) {
        return Ok(lesson(topic));
    }
    if let Some((_, name, argument, purpose)) =
        COMMANDS.iter().find(|command| command.1 == word.trim_start_matches(':'))
    {
        return Ok(command_line(name, argument, purpose));
    }
    let meant = closest(word, topics().map(|topic| topic.name));
    let help = meant.map_or("`:help words` lists them".to_owned(), |meant| format!("did you mean `{meant}`?"));
    Err(Refusal::new(&format!("there is no help on `{word}`"), Some(&help)))
}

/// With the prompts above and below it, this fits a screen of 24 lines.
fn overview() -> String {
    const FIRST_STEPS: [(&str, &str); 13] = [
        ("deck standard", "start with 52 cards; or name your own: deck a b c"),
        ("pile table", "make an empty pile; your own cards are the pile hand"),
        ("shuffle", "mix the cards into any order"),
        ("cut 3", "move the top 3 cards to the bottom"),
        ("cut anywhere", "let the spectator say where"),
        ("deal 5 to table", "one by one, which reverses them"),
        ("take 5 to table", "as a block, which keeps their order"),
        ("gather table", "put a pile back on top of your hand"),
        ("turn_over 2", "turn the top 2 cards over together"),
        ("select card in hand", "let the spectator choose; also: select n in 1..9"),
        ("top(hand)", "any expression shows its value"),
        (":verify at_end top(hand) == card", "check it on every play"),
        (":help deal", "see any move or function at work"),
    ];
    let step = |(entry, meaning): &(&str, &str)| {
        let entry = if entry.starts_with(':') { paint(STRONG, entry) } else { assistant::highlighted(entry, 0) };
        format!("  {}  {meaning}\n", padded(&entry, 19))
    };
    let names = wrapped(COMMANDS.iter().map(|(_, name, ..)| format!(":{name}")), COLUMNS);
    [heading("Type a line to carry it out"), FIRST_STEPS.iter().map(step).collect(), heading("Commands")]
        .into_iter()
        .chain(names.iter().map(|row| format!("  {row}\n")))
        .chain(["More: `:help moves`, `:help routines`, `:help words` and `:help commands`.\n".to_owned()])
        .chain([paint(FAINT, "Tab completes a word. Ctrl-C abandons a line or stops a search. Ctrl-D leaves.") + "\n"])
        .collect()
}

fn meanings(is_wanted: fn(&&Entry) -> bool) -> String {
    let indent = topics().filter(is_wanted).map(|topic| topic.name.len() + 2).max().unwrap_or_default();
    let entry = |topic: &Entry| {
        let rows = wrapped(topic.meaning.split(' ').map(str::to_owned), COLUMNS + 3 - indent);
        padded(&paint(STRONG, topic.name), indent) + &rows.join(&format!("\n{:indent$}", "")) + "\n"
    };
    topics().filter(is_wanted).map(entry).collect()
}

fn words() -> String {
    let kinds =
        [("Statements", Category::Keyword), ("Functions", Category::Function), ("In formulas", Category::Temporal)];
    let stands_alone = |topic: &&Entry| topic.category != Category::Keyword || topic.starts_line;
    let section = |(title, category): (&str, Category)| {
        let names = topics().filter(|topic| topic.category == category).filter(stands_alone);
        let rows = wrapped(names.map(|topic| topic.name.to_owned()), COLUMNS);
        heading(title) + &rows.iter().map(|row| format!("  {row}\n")).collect::<String>()
    };
    kinds.map(section).concat()
}

fn commands() -> String {
    COMMANDS.iter().map(|(_, name, argument, purpose)| command_line(name, argument, purpose)).collect()
}

fn heading(title: &str) -> String {
    paint(STRONG, title) + "\n"
}

fn command_line(name: &str, argument: &str, purpose: &str) -> String {
    format!("  {} {purpose}\n", padded(&format!(":{name} {argument}"), 17))
}

fn lesson(topic: &Entry) -> String {
    let example: String = assistant::highlighted(topic.example, 0).lines().map(|line| format!("  {line}\n")).collect();
    let shown = matches!(topic.category, Category::Move | Category::Routine).then(|| demonstration(topic.example));
    let shown = shown.flatten().map(|steps| heading("What it does") + &steps).unwrap_or_default();
    format!("{}{}\n{}{example}{shown}", heading(topic.signature), topic.meaning, heading("Example"))
}

/// One play of an example.
fn demonstration(example: &str) -> Option<String> {
    let source = Source::new("example", example);
    let mut performer = Performer::new(Arc::new(check::compile(&source, &[]).ok()?), Purpose::Narration);
    let (mut narrator, mut dice) = (Narrator::new(&source, &performer, Manner::Table), Dice::new(0));
    let mut text = String::new();
    loop {
        match performer.advance() {
            Event::Choice(prompt) => {
                let pick = dice.answer(&prompt);
                text += &narrator.choice(&prompt, &pick);
                performer.choose(&pick);
            }
            Event::End | Event::Fault(_) => return Some(text.lines().map(|line| format!("  {line}\n")).collect()),
            event => text += &narrator.event(&event, performer.piles()),
        }
    }
}
