//! The heat map, and the chart of a followed card, as tables.

use super::{plain, unstyled};
use crate::check::{PileId, Trick};
use crate::design::following::CardPosition;
use crate::design::showcase::{AfterStep, Destination, HeatMap, Method};
use crate::present::design::whereabouts::Chart;
use crate::present::words::{counted, grouped, rounded_percentage};

/// With more rows or columns than this, cells are too small for their figures.
const MOST_ROOMY: usize = 16;
const LEGEND: [f64; 7] = [0.0, 0.02, 0.1, 0.25, 0.5, 0.75, 1.0];

pub struct Grid {
    /// `heat` or `chart`: a class of the style sheet.
    pub kind: &'static str,
    pub heading: String,
    pub remarks: Vec<String>,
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
        kind: "heat",
        heading: "Where each card ends up".to_owned(),
        remarks: vec![format!(
            "Each row is a starting card, and each column a final place, counted from the top. {}",
            method(map.method)
        )],
        is_roomy: rows.len().max(places.len()) <= MOST_ROOMY,
        groups: places.chunk_by(|_, next| !opens_group(next)).map(|run| (group(&run[0]), run.len())).collect(),
        positions: places.iter().map(position).collect(),
        legend: LEGEND.map(cell).into(),
        rows,
    }
}

pub fn chart(chart: &Chart) -> Grid {
    let steps = chart.rows();
    let size = |pile: PileId| {
        steps
            .iter()
            .flatten()
            .filter_map(|step| step.chances.keys().any(|place| place.pile == pile).then_some(step.sizes[pile]))
            .max()
    };
    let piles: Vec<_> =
        PileId::HAND.row(chart.trick.piles.len()).filter_map(|pile| Some((pile, size(pile)?))).collect();
    let places: Vec<_> =
        piles.iter().flat_map(|&(pile, size)| (1..=size).map(move |number| CardPosition { pile, number })).collect();
    let has_discards = steps.iter().flatten().any(|step| step.discarded > 0.0);
    let row = |step: &Option<&AfterStep>| {
        let Some(step) = step else {
            return HeatRow { face: String::new(), is_red: false, start: "…".to_owned(), cells: Vec::new() };
        };
        let chances = places.iter().map(|place| step.chances.get(place).copied().unwrap_or(0.0));
        let cells =
            chances.chain(has_discards.then_some(step.discarded)).map(|chance| cell(chance / step.known)).collect();
        let (line, word) = chart.label(step.name);
        HeatRow {
            face: counted(step.chances.len(), "place"),
            is_red: chart.is_blamed(step),
            start: format!("{line} {word}"),
            cells,
        }
    };
    let groups = piles.iter().map(|&(pile, size)| (plain(&chart.trick.piles[pile].name), size));
    let reading = "Each row is a step, and each column a place, counted from the top.";
    Grid {
        kind: "chart",
        heading: chart.heading(),
        remarks: vec![
            format!("{reading} {}", method(chart.whereabouts.method)),
            unstyled(&chart.conclusions().join(" ")),
        ],
        is_roomy: places.len() <= MOST_ROOMY,
        groups: groups.chain(has_discards.then(|| ("discards".to_owned(), 1))).collect(),
        positions: places.iter().map(|place| place.number.to_string()).chain(has_discards.then(String::new)).collect(),
        rows: steps.iter().map(row).collect(),
        legend: LEGEND.map(cell).into(),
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
    let figure = if chance > 0.0 { rounded_percentage(chance) } else { String::new() };
    let shade = if chance > 0.0 { (1.0 + chance.sqrt() * 8.0).round() as usize } else { 0 };
    HeatCell { figure, shade }
}
