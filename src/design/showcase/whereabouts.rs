//! Where one card can be after each step, over all plays, and after which step it can no longer arrive.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Method;
use super::propagation::propagate;
use crate::budget::{Budget, Halt};
use crate::check::{Formula, Trick};
use crate::design::demands::{all_of, necessities};
use crate::design::following::{CardPosition, FollowedCard};
use crate::source::Span;

/// Far above the error of rounding and the chance that is left in loops, and far below any chance that is shown.
const TOLERANCE: f64 = 1e-9;

pub struct Whereabouts {
    pub card: FollowedCard,
    pub method: Method,
    /// In the order of play, from the start to the end.
    pub steps: Vec<AfterStep>,
    /// The chance that a play has a fault, or is not as the formulas say every play must be.
    pub failure: f64,
    /// Whether those formulas are the ones that name the card; if none does, they are all of them.
    pub is_about_card: bool,
    pub blame: Option<(Blame, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StepName {
    Start,
    /// A statement, and which time it is carried out, from 1.
    After(Span, u8),
    End,
}

/// The card after one step. Each chance is of the whole trick, and not only of the plays that take the step.
pub struct AfterStep {
    pub name: StepName,
    /// The chance that a play takes this step, and knows by then which card is meant.
    pub known: f64,
    pub chances: BTreeMap<CardPosition, f64>,
    pub discarded: f64,
    /// The most cards that each pile then holds.
    pub sizes: Vec<usize>,
    /// The chance that no later choice can make the trick work, and the places from which one still can.
    pub lost: f64,
    pub hopeful: BTreeSet<CardPosition>,
    pub(super) has_moved: bool,
}

/// Why a step is named as the one after which the card cannot arrive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// It is the first after which some play is lost, though not every play was before.
    Loses,
    /// It is the first that throws the card away.
    Discards,
    MovesLast,
}

impl Whereabouts {
    pub fn of(trick: &Arc<Trick>, card: FollowedCard, seed: u64, budget: &Budget) -> Result<Whereabouts, Halt> {
        let names_card = |formula: &Formula| {
            let mut conditions = formula.conditions().into_iter().map(|one| &trick.conditions[one].expression);
            conditions.any(|condition| condition.any(|part| FollowedCard::of(part) == Some(card)))
        };
        let (about_card, others): (Vec<_>, Vec<_>) = necessities(trick).into_iter().partition(names_card);
        let is_about_card = !about_card.is_empty();
        let success = all_of(if is_about_card { about_card } else { others });
        let (steps, failure, method) = propagate(trick, card, &success, seed, budget)?;
        let blame = (failure > TOLERANCE).then(|| blame(&steps)).flatten();
        Ok(Whereabouts { card, method, steps, failure, is_about_card, blame })
    }
}

fn blame(steps: &[AfterStep]) -> Option<(Blame, usize)> {
    let loses = steps.iter().position(|step| step.lost > TOLERANCE).filter(|&first| first > 0);
    let discards = steps.iter().position(|step| step.discarded > 0.0);
    let moves_last = steps.iter().rposition(|step| step.has_moved && step.name != StepName::End);
    [(Blame::Loses, loses), (Blame::Discards, discards), (Blame::MovesLast, moves_last)]
        .into_iter()
        .find_map(|(blame, step)| Some((blame, step?)))
}
