//! Works out means, extremes, distributions and conditional chances from the list of all plays.
//!
//! Where the plays are infinitely many, the engines are only held to each other.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use serde_json::{Value, json};

use super::{Checked, Disagreement, Examiner};
use crate::ast::{Claim, Question, Word};
use crate::naive::{Listing, Play, Reader, Truth, compare};

fn mass<'p>(plays: impl IntoIterator<Item = &'p &'p Play>) -> RBig {
    plays.into_iter().fold(RBig::ZERO, |sum, play| sum + play.chance())
}

impl Examiner<'_> {
    /// The printed value at the end of a play.
    pub(super) fn measured(&self, claim: &Claim, play: &Play) -> Option<String> {
        let table = &self.graph.states[play.point].table;
        table.printed(&Reader::observe(self.graph.trick, table, claim.sides().0))
    }

    pub(super) fn counts(&self, claim: &Claim, play: &Play) -> bool {
        claim.sides().1.is_none_or(|given| {
            let moments = if self.graph.trick.is_temporal(given) { &play.moments[..] } else { &[play.point] };
            self.judge.holds(given, moments) == Truth::Yes
        })
    }

    pub(super) fn check_chance_given(&self, claim: &Claim, answer: &Value, plays: &Listing) -> Checked {
        let counted: Vec<&Play> =
            plays.plays.iter().filter(|play| plays.complete && self.counts(claim, play)).collect();
        let holding = counted.iter().filter(|play| self.judge.holds(claim.sides().0, &play.moments) == Truth::Yes);
        let chance = (!counted.is_empty()).then(|| mass(holding) / mass(&counted));
        let holds = match (&chance, claim.question) {
            (None, _) => Some(false),
            (Some(chance), Question::ChanceIs(comparison, above, below)) => {
                Some(compare(chance, comparison, &RBig::from_parts(above.into(), below.into())))
            }
            _ => None,
        };
        let naive = json!([chance.map(|chance| chance.to_string()), holds]);
        ensure!(
            !plays.complete || json!([answer["probability"], answer["holds"]]) == naive,
            "chance given",
            "naive: {naive}"
        );
        Ok(())
    }

    pub(super) fn check_measure(&self, name: Word, claim: &Claim, answer: &Value, plays: &Listing) -> Checked {
        if !plays.complete {
            return Ok(());
        }
        let counted: Vec<&Play> = plays.plays.iter().filter(|play| self.counts(claim, play)).collect();
        let (whole, mut chances) = (mass(&counted), BTreeMap::<Option<String>, RBig>::new());
        counted
            .iter()
            .for_each(|play| *chances.entry(self.measured(claim, play)).or_default() += play.chance() / &whole);
        if name == "distribution" {
            let rows = answer["distribution"].as_array().map_or(&[][..], Vec::as_slice);
            let row = |row: &Value| {
                (row["value"].as_str().map(str::to_owned), row["probability"].as_str().unwrap().parse().unwrap())
            };
            let is_right = rows.len() == chances.len() && rows.iter().map(row).collect::<BTreeMap<_, _>>() == chances;
            ensure!(
                is_right && answer["holds"] == json!(chances.is_empty().then_some(false)),
                "distribution",
                "naive: {chances:?}"
            );
            return Ok(());
        }
        let numbers: Option<Vec<(RBig, &RBig)>> =
            chances.iter().map(|(value, chance)| Some((value.as_ref()?.parse().ok()?, chance))).collect();
        let value = numbers.and_then(|numbers| match name {
            "mean" => numbers.into_iter().map(|(value, chance)| value * chance).reduce(|sum, term| sum + term),
            "min" => numbers.into_iter().map(|(value, _)| value).min(),
            _ => numbers.into_iter().map(|(value, _)| value).max(),
        });
        let value = value.map(|value| value.to_string());
        ensure!(
            answer["value"] == json!(value) && answer["holds"] == json!(value.is_none().then_some(false)),
            "value",
            "naive: {value:?}"
        );
        if !counted.is_empty() && (name != "mean" || value.is_none()) {
            let (play, _) = self.replay(&answer["replay"])?;
            ensure!(
                self.counts(claim, &play) && self.measured(claim, &play) == value,
                "replay does not reach the value",
                "naive: {value:?}"
            );
        }
        Ok(())
    }
}
