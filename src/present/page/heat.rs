//! The heat map as a table.

use super::plain;
use crate::check::Trick;
use crate::design::showcase::{Destination, HeatMap, Method};
use crate::present::words::grouped;

/// With more rows or columns than this, cells are too small for their figures.
const MOST_ROOMY: usize = 16;

pub struct Grid {
    pub method: String,
    pub is_roomy: bool,
    /// Each pile's name, and how many columns it spans.
    pub groups: Vec<(String, usize)>,
    pub positions: Vec<String>,
    pub rows: Vec<HeatRow>,
    pub legend: Vec<HeatCell>,
}

pub struct HeatRow {
    pub face: String,
    pub is_red: bool,
    pub start: String,
    pub cells: Vec<HeatCell>,
}

pub struct HeatCell {
    pub figure: String,
    /// From 0, for never, to 9: a class of the style sheet.
    pub shade: usize,
}

pub fn grid(trick: &Trick, map: &HeatMap) -> Grid {
    let places: Vec<Destination> = map.chances.keys().copied().collect();
    let group = |place: &Destination| match place {
        Destination::InPile(pile, _) => plain(&trick.piles[*pile].name),
        Destination::Discarded => "discards".to_owned(),
    };
    let position = |place: &Destination| match place {
        Destination::InPile(_, position) => position.to_string(),
        Destination::Discarded => String::new(),
    };
    let opens_group = |place: &Destination| !matches!(place, Destination::InPile(_, 2..));
    let starts = trick.piles.iter().flat_map(|pile| (1..).zip(pile.cards.cards()).map(move |card| (pile, card)));
    let mut rows = Vec::new();
    for (number, (pile, (position, card))) in starts.enumerate() {
        let face = &trick.faces[card.face()];
        let sign = face.rank_sign().zip(face.suit()).map(|(rank, suit)| format!("{rank}{}", suit.sign()));
        rows.push(HeatRow {
            face: sign.unwrap_or_else(|| plain(&face.to_string())),
            is_red: face.suit().is_some_and(|suit| suit.is_red()),
            start: plain(&format!("{} {position}", pile.name)),
            cells: map.chances.values().map(|chances| cell(chances[number])).collect(),
        });
    }
    Grid {
        method: method(map.method),
        is_roomy: rows.len().max(places.len()) <= MOST_ROOMY,
        groups: places.chunk_by(|_, next| !opens_group(next)).map(|run| (group(&run[0]), run.len())).collect(),
        positions: places.iter().map(position).collect(),
        legend: [0.0, 0.02, 0.1, 0.25, 0.5, 0.75, 1.0].map(cell).into(),
        rows,
    }
}

fn method(method: Method) -> String {
    match method {
        Method::EveryPlay => {
            "Computed over every play. A blank cell is a place that the card never reaches.".to_owned()
        }
        Method::Sampled { plays, seed } => format!(
            "Estimated from {} random plays (seed {seed}). A blank cell is a place that the card did not reach in those.",
            grouped(plays)
        ),
    }
}

/// Shades follow the square root, so that the 2% of a shuffled deck still shows.
fn cell(chance: f64) -> HeatCell {
    let percent = chance * 100.0;
    let figure = match percent {
        ..=0.0 => String::new(),
        ..0.1 => "<0.1%".to_owned(),
        ..9.95 => format!("{}%", (percent * 10.0).round() / 10.0),
        99.5..99.999_999 => ">99%".to_owned(),
        _ => format!("{}%", percent.round()),
    };
    let shade = if chance > 0.0 { (1.0 + chance.sqrt() * 8.0).round() as usize } else { 0 };
    HeatCell { figure, shade }
}
