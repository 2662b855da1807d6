//! Where entries and answers come from: a person at a line editor, or a pipe.

use std::collections::VecDeque;
use std::fs;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::assistant::Assistant;
use crate::cards::Pick;
use crate::machine::{Dice, Performer, Prompt};
use crate::present::{self, answer};
use crate::source::{MOST_BYTES, Source, printable};
use crate::syntax::is_unfinished;
use crate::terminal::{self, after_colon, eprint};

const FIRST_LINE: &str = "trickc> ";
const NEXT_LINE: &str = "   ...> ";
const ANSWER: &str = "answer> ";
const HISTORY_LENGTH: usize = 1000;

pub struct Keyboard {
    /// None where the input is piped.
    editor: Option<Box<Editor<Assistant, FileHistory>>>,
    /// Lines that have arrived and not been used: the rest of a paste, or a piped line that was no answer.
    waiting: VecDeque<String>,
}

enum Pause {
    Interrupted,
    Ended,
}

impl Keyboard {
    /// At a terminal, Ctrl-C raises the flag and no longer ends the process.
    pub fn new(interrupted: Arc<AtomicBool>) -> Keyboard {
        let editor = io::stdin().is_terminal().then(editor).and_then(Result::ok).map(Box::new);
        if editor.is_some() && ctrlc::set_handler(move || interrupted.store(true, Ordering::Relaxed)).is_err() {
            eprint(&present::warning("Ctrl-C cannot be caught here, so during a search it will end the session"));
        }
        Keyboard { editor, waiting: VecDeque::new() }
    }

    pub fn is_live(&self) -> bool {
        self.editor.is_some()
    }

    pub fn learn_names(&mut self, names: impl FnOnce() -> Vec<String>) {
        if let Some(assistant) = self.editor.as_mut().and_then(|editor| editor.helper_mut()) {
            assistant.names = names();
        }
    }

    /// The next command, or the next statement with all of its block. None when there are no more.
    pub fn entry(&mut self) -> Option<String> {
        let mut entry = String::new();
        loop {
            match self.line(if entry.is_empty() { FIRST_LINE } else { NEXT_LINE }) {
                Ok(line) if entry.is_empty() && line.trim().is_empty() => {}
                Ok(line) if !entry.is_empty() && after_colon(&line).is_some() => {
                    if !self.is_live() {
                        self.waiting.push_front(line);
                        return Some(entry);
                    }
                    eprint(&present::warning("a block is open: close it with `end`, or press Ctrl-C to abandon it"));
                }
                Ok(line) => {
                    entry = if entry.is_empty() { line } else { format!("{entry}\n{line}") };
                    if after_colon(&entry).is_some() || !is_unfinished(&entry) {
                        self.remember(&entry);
                        return Some(entry);
                    }
                }
                Err(Pause::Interrupted) => entry.clear(),
                // A block that the input leaves open is handed on, to be reported.
                Err(Pause::Ended) => return Some(entry).filter(|entry| !entry.is_empty() && !self.is_live()),
            }
        }
    }

    /// None if the person abandons it. In a pipe the next line answers if it can, and otherwise the dice do.
    pub fn choose(&mut self, performer: &Performer, prompt: &Prompt, dice: &mut Dice) -> Option<Pick> {
        if let Some(editor) = &mut self.editor {
            return terminal::ask(performer, prompt, dice, || editor.readline(ANSWER).ok());
        }
        let answer = self.piped_answer(|line| {
            let answer = answer::read(performer.trick(), prompt, performer.piles(), line);
            if let (None, Ok(number)) = (&answer, line.trim().parse::<i64>()) {
                eprint(&present::warning(&format!("{number} is not an option, so the choice is made at random")));
            }
            answer
        });
        Some(answer.unwrap_or_else(|| dice.pick(prompt.choice)))
    }

    /// False unless the answer is yes.
    pub fn confirm(&mut self, question: &str) -> bool {
        let Some(editor) = &mut self.editor else { return self.piped_answer(answer::yes_or_no).unwrap_or(false) };
        eprint(&format!("{} (yes or no)\n", printable(question)));
        editor.readline(ANSWER).is_ok_and(|line| answer::yes_or_no(&line) == Some(true))
    }

    fn piped_answer<Answer>(&mut self, read: impl FnOnce(&str) -> Option<Answer>) -> Option<Answer> {
        let line = self.line(ANSWER).ok().filter(|line| !line.trim().is_empty())?;
        let answer = read(&line);
        if answer.is_none() {
            self.waiting.push_front(line);
        }
        answer
    }

    fn line(&mut self, prompt: &str) -> Result<String, Pause> {
        if self.waiting.is_empty() {
            let text = match self.editor.as_mut().map(|editor| editor.readline(prompt)) {
                Some(Ok(text)) => text,
                Some(Err(ReadlineError::Interrupted)) => return Err(Pause::Interrupted),
                Some(Err(_)) => return Err(Pause::Ended),
                None => piped_line()?,
            };
            self.waiting.extend(Source::new("", &text).text().lines().map(str::to_owned));
        }
        Ok(self.waiting.pop_front().unwrap_or_default())
    }

    /// History is a convenience: where it cannot be kept, the session goes on without it.
    fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        if let (Ok(true), Some(file)) = (editor.add_history_entry(entry), history_file()) {
            file.parent().map(fs::create_dir_all);
            editor.append_history(&file).unwrap_or_default();
        }
    }
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let is_plain = anstream::stdout().current_choice() == anstream::ColorChoice::Never;
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .color_mode(if is_plain { ColorMode::Disabled } else { ColorMode::Enabled });
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant::default()));
    if let Some(file) = history_file() {
        editor.load_history(&file).unwrap_or_default();
    }
    Ok(editor)
}

fn history_file() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("trickc").join("history"))
}

/// Decoded as a file would be, so that nothing is misread in silence.
fn piped_line() -> Result<String, Pause> {
    let mut bytes = Vec::new();
    if io::stdin().lock().take(MOST_BYTES as u64 + 1).read_until(b'\n', &mut bytes).unwrap_or(0) == 0 {
        return Err(Pause::Ended);
    }
    if let Some(text) = str::from_utf8(&bytes).ok().filter(|text| text.len() <= MOST_BYTES) {
        return Ok(text.to_owned());
    }
    let name = "standard input";
    let source = Source::decode(name, &bytes).map_err(|error| {
        eprint(&present::diagnostic(&Source::new(name, ""), &error));
        Pause::Ended
    })?;
    eprint(&present::diagnostics(&source, source.warnings()));
    Ok(source.text().to_owned())
}
