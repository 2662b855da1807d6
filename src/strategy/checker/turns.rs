//! The order in which the engines are tried.

use super::ModelChecker;
use crate::analysis::{Node, ending};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::Move;
use crate::check::{Formula, StatementKind};
use crate::engines::deferred::Deferred;
use crate::machine::{Dice, Event};

/// The steps that the deferred search gets on its first turn.
const FIRST_TURN: u64 = 20_000;
/// How much more each turn gets than the last. A step on real cards is also about this much quicker.
const GROWTH: u64 = 8;
const TRIAL_PLAYS: usize = 24;
const TRIAL_EVENTS: usize = 1000;

impl ModelChecker<'_> {
    /// A finished search that did not count the cards, if there is a shuffle for that to help with.
    pub(super) fn over_approximate(&self, formula: Option<&Formula>, unwanted: &[Node]) -> Option<Deferred> {
        let shuffles = |kind: &StatementKind| matches!(kind, StatementKind::Move(action) if matches!(**action, Move::Shuffle { .. }));
        if !self.defers || !self.has(shuffles) {
            return None;
        }
        let Some(formula) = formula else { return Deferred::over_approximate(self.trick, None, unwanted, self.budget) };
        let may_help = formula.is_linear() && !self.happen_by_chance(formula, unwanted);
        may_help
            .then(|| Deferred::over_approximate(&self.trick_for(formula), Some(formula), unwanted, self.budget))
            .flatten()
    }

    /// Whether a few random plays already reach all of these endings.
    pub(super) fn happen_by_chance(&self, formula: &Formula, endings: &[Node]) -> bool {
        let (mut play, mut dice) = (self.play(), Dice::new(0));
        let fresh = play.performer.clone();
        let (followed, mut missing) = (play.follow(formula), endings.to_vec());
        (0..TRIAL_PLAYS).any(|_| {
            play.restart(&fresh);
            // Random choices can take very long to leave a loop, so a trial is cut short.
            for _ in 0..TRIAL_EVENTS {
                match play.advance() {
                    Ok(Event::Choice(prompt)) => play.choose(dice.pick(prompt.choice)),
                    Ok(Event::End | Event::Fault(_)) | Err(_) => break,
                    Ok(_) => {}
                }
            }
            missing.retain(|&other| Some(other) != play.decided(followed).map(|(value, _)| ending(value)));
            missing.is_empty()
        })
    }

    /// Tries deferring if the trick shuffles, and real cards if it does not or if deferring gives up.
    ///
    /// Stacked riffles of a small packet can cost more deferred than carried out, and which is so cannot be told
    /// beforehand. So the two take turns, each time with more turn, for as long as real cards stand a chance.
    pub(super) fn either<Found>(
        &mut self,
        budget: &Budget,
        deferring: impl Fn(&mut Self, &Budget) -> Result<Found, Halt>,
        explicitly: impl Fn(&mut Self, &Budget) -> Result<Found, Halt>,
    ) -> Result<Found, Halt> {
        if !self.defers {
            return explicitly(self, budget);
        }
        let mut turn = FIRST_TURN;
        let first = loop {
            let takes_turns = self.real_cards_may_do && budget.settings.max_states.is_none_or(|most| turn < most);
            let capped = takes_turns.then(|| budget.capped(turn));
            match deferring(self, capped.as_ref().unwrap_or(budget)) {
                Err(halt) if takes_turns && *halt.limit() == Limit::States => {}
                Err(halt) if halt.limit().leaves_time() => break halt,
                outcome => return outcome,
            }
            turn = turn.saturating_mul(GROWTH);
            match explicitly(self, &budget.capped(turn)) {
                Err(halt) if halt.limit().leaves_time() => self.real_cards_may_do = *halt.limit() == Limit::States,
                outcome => return outcome,
            }
        };
        explicitly(self, budget).map_err(|second| if *second.limit() == Limit::Options { first } else { second })
    }

    /// As `either`, for a question about a formula. Deferring would be unsound for an inner quantifier.
    pub(super) fn either_for<Found>(
        &mut self,
        formula: &Formula,
        budget: &Budget,
        deferring: impl Fn(&mut Self, Deferred) -> Result<Found, Halt>,
        explicitly: impl Fn(&mut Self, &Budget) -> Result<Found, Halt>,
    ) -> Result<Found, Halt> {
        if self.defers && !formula.is_linear() {
            return explicitly(self, budget).map_err(|halt| match halt.limit() {
                Limit::Options | Limit::Memory(_) => Limit::Nested.at(formula.span),
                _ => halt,
            });
        }
        let deferring = |this: &mut Self, budget: &Budget| {
            let search = Deferred::explore(&this.trick_for(formula), Some(formula), budget)
                .map_err(|halt| halt.blaming(formula.span))?;
            this.totals.add(search.statistics(), true);
            deferring(this, search)
        };
        self.either(budget, deferring, explicitly)
    }
}
