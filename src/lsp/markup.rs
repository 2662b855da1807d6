//! Text for an editor, as Markdown if it takes that. Whatever comes from a trick stands in code, and cannot leave it.

use gen_lsp_types::{MarkupContent, MarkupKind};
use serde_json::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Markdown,
}

impl Markup {
    /// From the formats that a client lists, the one it likes best first.
    pub fn preferred(formats: &Value) -> Markup {
        let mut known =
            formats.as_array().into_iter().flatten().filter(|one| *one == "markdown" || *one == "plaintext");
        if known.next().is_some_and(|first| first == "markdown") { Markup::Markdown } else { Markup::Plain }
    }

    pub fn content(self, parts: &[String]) -> MarkupContent {
        match self {
            Markup::Plain => MarkupContent { kind: MarkupKind::PlainText, value: parts.join("\n\n") },
            Markup::Markdown => MarkupContent { kind: MarkupKind::Markdown, value: parts.join("\n\n---\n\n") },
        }
    }

    pub fn block(self, language: &str, text: &str) -> String {
        let fence = backticks_around(text, 3);
        if self == Markup::Plain { text.to_owned() } else { format!("{fence}{language}\n{text}\n{fence}") }
    }

    /// For text on one line.
    pub fn code(self, text: &str) -> String {
        let (fence, gap) = (backticks_around(text, 1), if text.contains('`') { " " } else { "" });
        if self == Markup::Plain { text.to_owned() } else { format!("{fence}{gap}{text}{gap}{fence}") }
    }
}

/// Code ends at a run of backticks as long as the one that opened it, so this is longer than any run in the text.
fn backticks_around(text: &str, fewest: usize) -> String {
    "`".repeat(text.split(|sign| sign != '`').map(|run| run.len() + 1).fold(fewest, usize::max))
}
