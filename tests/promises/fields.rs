//! What a later release may change in a JSON result: it may add fields, reword, and store more or fewer states.

use serde_json::Value;

/// Fields that hold sentences for people.
const WORDING: [&str; 4] = ["message", "help", "gave_up", "slip"];

#[derive(Clone, Copy, PartialEq)]
pub enum Replays {
    Stay,
    /// A search may find another of the shortest plays.
    MayDiffer,
}

/// Says which stored field is gone or changed, if any is.
pub fn kept(stored: &Value, fresh: &Value, replays: Replays) -> Result<(), String> {
    match (stored, fresh) {
        (Value::Object(stored), Value::Object(fresh)) => stored.iter().try_for_each(|(name, stored)| {
            match (name.as_str(), stored, fresh.get(name).ok_or(format!(".{name} is gone"))?) {
                ("states", Value::Number(_), Value::Number(_)) => Ok(()),
                ("replay", Value::String(_), Value::String(_)) if replays == Replays::MayDiffer => Ok(()),
                (name, Value::String(_), Value::String(_)) if WORDING.contains(&name) => Ok(()),
                (name, stored, fresh) => kept(stored, fresh, replays).map_err(|loss| format!(".{name}{loss}")),
            }
        }),
        (Value::Array(stored), Value::Array(fresh)) if stored.len() == fresh.len() => {
            stored.iter().zip(fresh).enumerate().try_for_each(|(number, (stored, fresh))| {
                kept(stored, fresh, replays).map_err(|loss| format!("[{number}]{loss}"))
            })
        }
        _ if stored == fresh => Ok(()),
        _ => Err(format!(" was {stored}, and is {fresh}")),
    }
}
