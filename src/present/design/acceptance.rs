//! Whether a word is in a trick's language.

use serde_json::{Value, json};

use crate::design::automaton::Departure;
use crate::design::word::Letter;
use crate::present::style::{BAD, GOOD, paint};
use crate::present::words::{abridged, counted, grouped};
use crate::source::printable;

const MOST_LISTED: usize = 12;

pub fn json(word: &[Letter], departure: Option<&Departure>) -> Value {
    let Some(departure) = departure else { return json!({"accepted": true}) };
    let found = word.get(departure.after);
    json!({
        "accepted": false,
        "position": departure.after + 1,
        "line": found.map(|letter| letter.line),
        "found": found.map(|letter| letter.text),
        "expected": departure.expected,
        "could_end": departure.could_end,
    })
}

pub fn text(word: &[Letter], departure: Option<&Departure>) -> String {
    let actions = counted(word.len(), "action");
    let Some(departure) = departure else {
        return format!("{}: this word of {actions} is a whole play.\n", paint(GOOD, "Accepted"));
    };
    let reason = match word.get(departure.after) {
        _ if departure.expected.is_empty() && !departure.could_end && departure.after == 0 => {
            "no play of this trick ends, so it has no words.\n".to_owned()
        }
        Some(Letter { line, text }) => {
            let (number, text) = (grouped(departure.after + 1), abridged(text, 80));
            format!("action {number}, `{text}` on line {line}, leaves the language.\n{}", alternatives(departure))
        }
        None => format!("the word stops after {actions}, before the trick ends.\n{}", alternatives(departure)),
    };
    format!("{}: {reason}", paint(BAD, "Rejected"))
}

fn alternatives(departure: &Departure) -> String {
    let line = |action: &String| {
        let is_example = action.starts_with("shuffle") || action.starts_with("riffle");
        format!("  {}{}\n", printable(action), if is_example { "   (for example)" } else { "" })
    };
    let mut lines: Vec<String> = departure.expected.iter().take(MOST_LISTED).map(line).collect();
    let more = departure.expected.len() - lines.len();
    lines.extend((more > 0).then(|| format!("  … and {} more\n", grouped(more))));
    lines.extend(departure.could_end.then(|| "  the end of the word\n".to_owned()));
    format!("What could have come there:\n{}", lines.concat())
}
