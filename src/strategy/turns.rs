//! Engines take turns at a question, on growing budgets of work, until one has the answer.
//!
//! Which engine is quickest cannot be told beforehand. Work is counted in steps and not in time, so the same engine
//! answers on every run.

use crate::budget::{Budget, Halt, Limit};
use crate::engines::Engine;

/// The steps of the first turn: a few tens of milliseconds.
const FIRST_TURN: u64 = 20_000;
const GROWTH: u64 = 8;

/// An engine, and how many of its own steps it gets for each step of a turn.
pub type Contender<'a> = (Box<dyn Engine + 'a>, u64);

/// The answer, and the engine that gave it. One that reaches a limit of its own drops out.
pub fn take_turns<'a, Answer>(
    mut contenders: Vec<Contender<'a>>,
    budget: &Budget,
    ask: impl Fn(&mut dyn Engine, &Budget) -> Result<Answer, Halt>,
) -> Result<(Answer, Box<dyn Engine + 'a>), Halt> {
    let (mut turn, mut next, mut cause) = (FIRST_TURN, 0, None);
    while !contenders.is_empty() {
        if next == contenders.len() {
            (turn, next) = (turn.saturating_mul(GROWTH), 0);
        }
        let steps = turn.saturating_mul(contenders[next].1);
        let is_last_turn = contenders.len() == 1 || budget.settings.max_states.is_some_and(|most| most <= steps);
        let capped = (!is_last_turn).then(|| budget.capped(steps));
        match ask(&mut *contenders[next].0, capped.as_ref().unwrap_or(budget)) {
            Ok(answer) => return Ok((answer, contenders.remove(next).0)),
            Err(halt) if !is_last_turn && *halt.limit() == Limit::States => next += 1,
            Err(halt) if !halt.limit().leaves_time() => return Err(halt),
            Err(halt) => {
                contenders.remove(next);
                // That there are too many orders to try is no news, if another engine has more to say.
                let is_news = !matches!(halt.limit(), Limit::Options | Limit::Unsuited);
                cause = cause.filter(|_| !is_news).or(Some(halt));
            }
        }
    }
    Err(cause.unwrap_or_else(|| Limit::Unsuited.into()))
}
