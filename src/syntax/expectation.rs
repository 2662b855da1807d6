//! What the grammar was waiting for, in a user's words.

use super::line::Rule;

const VALUE: &str = "a value";
const CARD: &str = "a card";
const END_OF_LINE: &str = "the end of the line";

/// A phrase such as "`to` or `under`". `after` is the word before the place.
pub fn describe(expected: &[Rule], after: &str) -> String {
    let mut phrases: Vec<&str> = Vec::new();
    for phrase in expected.iter().filter_map(|rule| phrase(*rule)) {
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    if phrases.contains(&VALUE) || phrases.contains(&CARD) {
        phrases.retain(|phrase| !["a name", "a number", "a text in quotes", "`true` or `false`"].contains(phrase));
    }
    if matches!(after, "from" | "to" | "into" | "under" | "gather") && phrases == [VALUE] {
        return "a pile".to_owned();
    }
    phrases.sort_by_key(|phrase| *phrase == END_OF_LINE);
    match phrases.split_last() {
        Some((only, [])) => (*only).to_owned(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => END_OF_LINE.to_owned(),
    }
}

/// Operators and opening brackets could follow nearly anywhere, so naming them would only bury the rest.
fn phrase(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expression | Rule::own_value | Rule::named | Rule::negative => VALUE,
        Rule::cards | Rule::repeated => CARD,
        Rule::count => "a number of cards",
        Rule::name | Rule::filled_pile | Rule::empty_pile => "a name",
        Rule::domain => "a range, a list of values or a pile",
        Rule::number => "a number",
        Rule::text => "a text in quotes",
        Rule::truth => "`true` or `false`",
        Rule::EOI => END_OF_LINE,
        Rule::from | Rule::FROM => "`from`",
        Rule::at | Rule::AT => "`at`",
        Rule::into | Rule::INTO => "`into`",
        Rule::to | Rule::targets | Rule::TO => "`to`",
        Rule::under | Rule::UNDER => "`under`",
        Rule::ANYWHERE => "`anywhere`",
        Rule::ANY_WORD => "`any`",
        Rule::FACE_UP => "`face_up`",
        Rule::FACE_DOWN => "`face_down`",
        Rule::OUT => "`out`",
        Rule::allowed | Rule::IN => "`in`",
        Rule::filter | Rule::WHERE => "`where`",
        Rule::weight | Rule::WEIGHT => "`weight`",
        Rule::any_order => "`in any order`",
        Rule::ORDER => "`order`",
        Rule::at_bottom => "`at bottom`",
        Rule::BOTTOM => "`bottom`",
        Rule::UP => "`up to`",
        Rule::MOVES => "`moves`",
        Rule::THEN => "`then`",
        Rule::ELSE => "`else`",
        Rule::EXPECT => "`expect`",
        Rule::CLOSE => "`)`",
        Rule::CLOSE_SQUARE => "`]`",
        Rule::COMMA => "`,`",
        Rule::COLON => "`:`",
        Rule::DOTS => "`..`",
        Rule::IS => "`=`",
        _ => return None,
    })
}
