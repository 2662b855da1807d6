//! Works out what an observer can tell, by sorting the list of all plays by view.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use serde_json::{Value, json};

use super::{Checked, Disagreement, Examiner};
use crate::ast::{Claim, Word};
use crate::naive::{Listing, Play};

/// The chance of each secret.
type Secrets = BTreeMap<Option<String>, RBig>;

fn total<'a>(chances: impl Iterator<Item = &'a RBig>) -> RBig {
    chances.fold(RBig::ZERO, |sum, chance| sum + chance)
}

impl Examiner<'_> {
    pub(super) fn check_secret(&self, name: Word, claim: &Claim, answer: &Value, plays: &Listing) -> Checked {
        if !plays.complete {
            return Ok(());
        }
        let view = |play: &Play| &self.graph.states[play.point].table.seen;
        let (mut before, mut views) = (Secrets::new(), BTreeMap::<_, Secrets>::new());
        for play in plays.plays.iter().filter(|play| self.counts(claim, play)) {
            let secret = self.measured(claim, play);
            *before.entry(secret.clone()).or_default() += play.chance();
            *views.entry(view(play)).or_default().entry(secret).or_default() += play.chance();
        }
        let whole = total(before.values());
        let is_telling = |after: &&Secrets| after.len() == 1;
        let changes_nothing = |after: &Secrets| {
            after.iter().all(|(secret, chance)| chance / total(after.values()) == &before[secret] / &whole)
        };
        let (holds, chance) = match name {
            _ if views.is_empty() => (Some(false), None),
            "knows" => (Some(views.values().all(|after| is_telling(&after))), None),
            "learns_nothing" => (Some(views.values().all(changes_nothing)), None),
            "best_guess" => (None, Some(total(views.values().filter_map(|after| after.values().max())))),
            _ => (None, Some(total(views.values().filter(is_telling).flat_map(Secrets::values)))),
        };
        let naive = json!([holds, chance.map(|chance| (chance / &whole).to_string())]);
        ensure!(
            json!([answer["holds"], answer["probability"]]) == naive,
            "what an observer can tell",
            "naive: {naive}"
        );
        if name == "knows" && holds == Some(false) && !views.is_empty() {
            let (one, other) = (self.replay(&answer["replay"])?.0, self.replay(&answer["other_replay"])?.0);
            let both_count = self.counts(claim, &one) && self.counts(claim, &other);
            let differ = self.measured(claim, &one) != self.measured(claim, &other);
            ensure!(both_count && differ && view(&one) == view(&other), "the plays are no look-alikes", "{answer}");
        }
        Ok(())
    }
}
