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

/// Every word of the language and of its prelude.
pub fn topics() -> impl Iterator<Item = &'static Entry> {
    vocabulary::entries().iter().chain(check::prelude_routines())
}

pub fn on(word: &str) -> Result<String, Refusal> {
    if word.is_empty() {
        return Ok(overview());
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
    let help = meant.map_or("`:help` lists the words".to_owned(), |meant| format!("did you mean `{meant}`?"));
    Err(Refusal::new(&format!("there is no help on `{word}`"), Some(&help)))
}

fn overview() -> String {
    const COLUMNS: usize = 76;
    let mut text = "Type a statement to carry it out, or an expression to see its value.\n".to_owned();
    text += &heading("Moves");
    for topic in topics().filter(|topic| matches!(topic.category, Category::Move | Category::Routine)) {
        let usage = topic.example.lines().map(str::trim).find(|line| line.starts_with(topic.name));
        text += &format!("  {}\n", assistant::highlighted(usage.unwrap_or(topic.signature), 0));
    }
    let kinds =
        [("Statements", Category::Keyword), ("Functions", Category::Function), ("In formulas", Category::Temporal)];
    let stands_alone = |topic: &&Entry| topic.category != Category::Keyword || topic.starts_line;
    for (title, category) in kinds {
        let names =
            topics().filter(|topic| topic.category == category).filter(stands_alone).map(|topic| topic.name.to_owned());
        text += &heading(title);
        text.extend(wrapped(names, COLUMNS).iter().map(|row| format!("  {row}\n")));
    }
    text += &heading("Commands");
    text.extend(COMMANDS.iter().map(|(_, name, argument, purpose)| command_line(name, argument, purpose)));
    text + &paint(FAINT, "Tab completes a word. Ctrl-C abandons a line or stops a search. Ctrl-D leaves.") + "\n"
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
                let pick = dice.pick(prompt.choice);
                text += &narrator.choice(&prompt, &pick);
                performer.choose(&pick);
            }
            Event::End | Event::Fault(_) => return Some(text.lines().map(|line| format!("  {line}\n")).collect()),
            event => text += &narrator.event(&event, performer.piles()),
        }
    }
}
