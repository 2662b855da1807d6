//! Methods take turns at a question, on doubling budgets of work, until one has the answer.
//!
//! Which is quickest cannot be told beforehand. Work is counted in steps and not in time, so the same one answers on
//! every run. All but the explicit search go on from where their last turn ended.

use crate::budget::{Budget, Halt, Limit};
use crate::engines::Statistics;

/// The steps of the first turn: a few milliseconds, which is enough for most tricks.
const FIRST_TURN: u64 = 4000;

pub struct Contender<'a, Answer> {
    /// How many of its own steps it gets for each step of a turn.
    pace: u64,
    #[expect(clippy::type_complexity, reason = "it is named by this struct")]
    ask: Box<dyn FnMut(&Budget) -> Result<(Answer, Statistics), Halt> + 'a>,
}

impl<'a, Answer> Contender<'a, Answer> {
    pub fn new(pace: u64, ask: impl FnMut(&Budget) -> Result<(Answer, Statistics), Halt> + 'a) -> Self {
        Contender { pace, ask: Box::new(ask) }
    }
}

/// One that reaches a limit of its own drops out.
pub fn take_turns<Answer>(
    mut contenders: Vec<Contender<Answer>>,
    budget: &Budget,
) -> Result<(Answer, Statistics), Halt> {
    let (mut turn, mut next, mut cause) = (FIRST_TURN, 0, None::<Halt>);
    while !contenders.is_empty() {
        if next == contenders.len() {
            (turn, next) = (turn.saturating_mul(2), 0);
        }
        let steps = turn.saturating_mul(contenders[next].pace);
        let is_last_turn = contenders.len() == 1 || budget.settings.max_states.is_some_and(|most| most <= steps);
        let capped = (!is_last_turn).then(|| budget.capped(steps));
        match (contenders[next].ask)(capped.as_ref().unwrap_or(budget)) {
            Err(halt) if !is_last_turn && *halt.limit() == Limit::States => next += 1,
            Err(halt) if halt.limit().leaves_time() => {
                contenders.remove(next);
                cause = cause.into_iter().chain([halt]).max_by_key(|halt| news(halt.limit()));
            }
            outcome => return outcome,
        }
    }
    Err(cause.unwrap_or_else(|| Limit::Unsuited.into()))
}

/// How much a limit says of why there is no answer.
fn news(limit: &Limit) -> u8 {
    match limit {
        Limit::Unsuited => 0,
        Limit::Options => 1,
        Limit::States => 3,
        _ => 2,
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::{Contender, FIRST_TURN, take_turns};
    use crate::budget::{Budget, Limit, Settings};

    #[test]
    fn the_one_that_needs_least_answers_and_the_others_get_little_more() {
        let given = Cell::new(0);
        let needing = |steps: u64| {
            let given = &given;
            Contender::new(1, move |budget: &Budget| {
                given.set(given.get().max(budget.settings.max_states.unwrap()));
                budget.note_states(steps)?;
                Ok((steps, Default::default()))
            })
        };
        let contenders = vec![
            needing(1000 * FIRST_TURN),
            Contender::new(1, |_| Err(Limit::Riffles.into())),
            needing(9 * FIRST_TURN),
        ];
        assert_eq!(take_turns(contenders, &Budget::new(&Settings::default())).unwrap().0, 9 * FIRST_TURN);
        assert_eq!(given.get(), 16 * FIRST_TURN);
    }
}
