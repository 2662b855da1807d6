//! A distribution as a bar chart. Lengths are in the units of the drawing, whose bars stand in 600 by 100.

use dashu_ratio::RBig;

use super::plain;
use crate::check::Trick;
use crate::machine::Datum;
use crate::present::{numbers, words};

const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 100.0;
const WIDEST_BAR: f64 = 60.0;
/// More would each be narrower than a pixel or two.
const MOST_BARS: usize = 400;
/// About the width of a character of a label.
const LETTER: f64 = 7.0;

pub struct Chart {
    pub bars: Vec<Bar>,
    pub bar_width: f64,
    /// The chance that the tallest bar stands for.
    pub top: String,
    /// Where the mean lies, and its figure.
    pub mean: Option<(f64, String)>,
}

pub struct Bar {
    pub middle: f64,
    pub height: f64,
    /// Left out where labels would overlap.
    pub label: Option<String>,
    pub title: String,
}

/// None if there are too many values to draw.
pub fn of(trick: &Trick, rows: &[(Datum, RBig)]) -> Option<Chart> {
    let tallest = rows.iter().map(|(_, chance)| chance).max().filter(|_| rows.len() <= MOST_BARS)?;
    let step = WIDEST_BAR.min(WIDTH / rows.len() as f64);
    let labels: Vec<String> = rows.iter().map(|(value, _)| plain(&numbers::label(trick, value))).collect();
    let widest = labels.iter().map(|label| label.chars().count()).max()?;
    let stride = ((widest as f64 + 0.5) * LETTER / step).ceil() as usize;
    let rounded = |length: f64| (length * 100.0).round() / 100.0;
    let bar = |(index, ((_, chance), label)): (usize, (&(Datum, RBig), String))| Bar {
        middle: rounded((index as f64 + 0.5) * step),
        height: rounded(HEIGHT * (chance / tallest).to_f64().value()).max(0.5),
        title: format!("{label}: {}", words::chance(chance)),
        label: (index % stride == 0).then_some(label),
    };
    Some(Chart {
        bars: rows.iter().zip(labels).enumerate().map(bar).collect(),
        bar_width: rounded(0.85 * step),
        top: numbers::percent(tallest.to_f64().value()),
        mean: numbers::mean(rows)
            .map(|mean| (rounded((place_of(&mean, rows) + 0.5) * step), words::in_decimals(&mean))),
    })
}

/// Between which bars a number lies, counting them from 0. Values that have no chance have no bar.
fn place_of(number: &RBig, rows: &[(Datum, RBig)]) -> f64 {
    let values: Vec<RBig> = rows
        .iter()
        .filter_map(|(value, _)| if let Datum::Integer(value) = value { Some((*value).into()) } else { None })
        .collect();
    let below = values.partition_point(|value| value <= number) - 1;
    let past = values.get(below + 1).map(|above| (number - &values[below]) / (above - &values[below]));
    below as f64 + past.map_or(0.0, |past| past.to_f64().value())
}
