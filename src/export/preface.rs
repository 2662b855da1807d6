//! What both models say in their comments: which formulas they carry, and what they leave out or assume.

use super::Refusal;
use super::flowchart::{Flowchart, MOST_INTEGER};
use super::translation::translate;
use super::watch::{Asks, Watch};
use crate::check::{Claim, Comparison, Trick};
use crate::source::{Source, printable};

const COMMENT_WIDTH: usize = 110;

pub struct Prepared {
    pub chart: Flowchart,
    pub watches: Vec<Watch>,
    pub notes: Vec<String>,
}

/// `refuses_chances` is the reason why the peer takes no `P` formula, if it takes none.
pub fn prepare(trick: &Trick, source: &Source, refuses_chances: Option<&str>) -> Result<Prepared, Refusal> {
    let (mut watches, mut notes) = (Vec::new(), Vec::new());
    for (number, claim) in (1..).zip(&trick.claims) {
        match (Watch::new(number, claim), refuses_chances) {
            (Ok(Watch { asks: Asks::Chance, .. }), Some(reason)) | (Err(reason), _) => {
                notes.push(format!("{} is left out: {reason}", describe(number, claim)));
            }
            (Ok(watch), _) => watches.push(watch),
        }
    }
    let chart = translate(trick, source, &watches)?;
    if chart.may_exceed {
        notes.push(format!(
            "integers are assumed to lie between -{MOST_INTEGER} and {MOST_INTEGER}; \
             a play that goes beyond stops at `out_of_range`, and the model then proves nothing"
        ));
    }
    Ok(Prepared { chart, watches, notes })
}

/// `formula 2 (matched: AF p)`
pub fn describe(number: usize, claim: &Claim) -> String {
    let name = claim.name.as_ref().map_or(String::new(), |name| format!("{name}: "));
    printable(&format!("formula {number} ({name}{})", claim.text)).into_owned()
}

/// The paragraphs that open a model, around the peer's own `usage`, as lines.
pub fn heading(trick: &Trick, prepared: &Prepared, usage: &[&str]) -> Vec<String> {
    let title = trick.title.as_ref().map_or("A card trick".to_owned(), |title| format!("\"{title}\""));
    let values: Vec<_> = trick.parameters.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let values = if values.is_empty() { String::new() } else { format!(" with {}", values.join(", ")) };
    let layout = "The piles lie one after another in the places for cards, each top first. An empty place holds 0.";
    let mut paragraphs = vec![format!("{title}{values}, exported by trickc."), String::new()];
    paragraphs.extend(usage.iter().chain(&["", layout]).map(|&line| line.to_owned()));
    paragraphs.extend(prepared.chart.legend.iter().cloned());
    paragraphs.extend(prepared.notes.iter().flat_map(|note| [String::new(), format!("Note: {note}.")]));
    paragraphs.iter().flat_map(|paragraph| wrapped(&harmless(paragraph))).collect()
}

/// Text that can neither end a comment nor go on to the next line, even through the C preprocessor.
pub fn harmless(text: &str) -> String {
    printable(text)
        .replace('\n', " ")
        .replace("*/", "* /")
        .replace("/*", "/ *")
        .replace("??", "? ?")
        .replace('\\', "＼")
}

fn wrapped(paragraph: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in paragraph.split_inclusive(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() <= COMMENT_WIDTH => line.push_str(word),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// The peers differ only in how they write equality.
pub fn sign(comparison: Comparison, equal: &'static str) -> &'static str {
    match comparison {
        Comparison::Equal => equal,
        Comparison::Unequal => "!=",
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Greater => ">",
        Comparison::AtLeast => ">=",
    }
}

/// Takes off the brackets that the printers put round every compound term.
pub fn bare(printed: String) -> String {
    match printed.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')) {
        Some(inner) => inner.to_owned(),
        None => printed,
    }
}
