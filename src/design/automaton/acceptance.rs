//! Runs the automaton on a word, keeping only the states that the word can be in.

use std::collections::VecDeque;

use foldhash::HashSet;
use indexmap::IndexSet;

use super::walker::{ActionWalker, Next, RestPoint, Turn};
use crate::budget::Settings;
use crate::cards::{Choice, Pick};
use crate::check::Trick;
use crate::design::word::{essence, mixing};
use crate::machine::Dice;
use crate::strategy::GaveUp;

/// How many random plays may try to show that a state can reach the end, and how long each may be.
const TRIES: u64 = 16;
const MOST_STEPS: usize = 10_000;

/// Where a word leaves the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Departure {
    /// How many of its actions begin some word of the language. If that is all of them, the word stops too soon.
    pub after: usize,
    /// The actions that could have come next. Of the many ways to shuffle or riffle, one stands for all.
    pub expected: Vec<String>,
    /// Whether the word could have stopped there.
    pub could_end: bool,
}

/// None if the word is accepted.
pub fn departure(trick: &Trick, word: &[&str], settings: &Settings) -> Result<Option<Departure>, GaveUp> {
    let walker = ActionWalker::new(trick, settings);
    let (mut after, mut points) = follow(&walker, word)?;
    if after == word.len() && points.iter().any(is_end) {
        return Ok(None);
    }
    if !can_end(&walker, &points)? {
        // Only faults lie ahead, so the word went astray earlier.
        let (mut alive, mut dead) = (0, after);
        while alive + 1 < dead {
            let middle = alive.midpoint(dead);
            *if can_end(&walker, &follow(&walker, &word[..middle])?.1)? { &mut alive } else { &mut dead } = middle;
        }
        (after, points) = follow(&walker, &word[..alive])?;
    }
    Ok(Some(Departure { after, expected: expected(&walker, &points)?, could_end: points.iter().any(is_end) }))
}

/// How many actions some play follows, and the points that such plays are then at.
fn follow(walker: &ActionWalker, word: &[&str]) -> Result<(usize, Vec<RestPoint>), GaveUp> {
    let mut points = walker.closure(Vec::from_iter(walker.start()?))?;
    for (taken, action) in word.iter().enumerate() {
        let mut next = Vec::new();
        for point in &points {
            if let Some(turn) = walker.turn(point)?
                && let Some(pick) = pick_for(walker, &turn, action)?
            {
                next.extend(walker.after(&turn, pick.as_ref())?);
            }
        }
        if next.is_empty() {
            return Ok((taken, points));
        }
        points = walker.closure(next)?;
    }
    Ok((word.len(), points))
}

/// The way to make a move that gives this action, if there is one.
fn pick_for(walker: &ActionWalker, turn: &Turn, action: &str) -> Result<Option<Option<Pick>>, GaveUp> {
    let wanted = essence(action);
    let fits = |pick: &Option<Pick>| essence(&walker.action(turn, pick.as_ref())) == wanted;
    Ok(match turn.choice {
        Some(choice) if turn.motion.is_shuffle() => {
            mixing(action).filter(|pick| choice.allows(pick)).map(Some).filter(fits)
        }
        _ => turn.picks()?.find(fits),
    })
}

fn expected(walker: &ActionWalker, points: &[RestPoint]) -> Result<Vec<String>, GaveUp> {
    let mut actions = IndexSet::new();
    for point in points {
        let Some(turn) = walker.turn(point)? else { continue };
        let picks: Box<dyn Iterator<Item = Option<Pick>>> = match (turn.choice, turn.picks()) {
            (_, Ok(picks)) => Box::new(picks),
            (Some(choice), Err(_)) => Box::new(mixings(choice).map(Some)),
            (None, Err(gave_up)) => return Err(gave_up),
        };
        for pick in picks {
            let action = walker.action(&turn, pick.as_ref());
            if actions.contains(&action) || can_end(walker, walker.after(&turn, pick.as_ref())?.as_slice())? {
                actions.insert(action);
                if turn.motion.is_shuffle() {
                    break;
                }
            }
        }
    }
    Ok(actions.into_iter().collect())
}

/// Some of the picks of a choice that has too many.
fn mixings(choice: Choice) -> impl Iterator<Item = Pick> {
    [choice.first()].into_iter().chain((0..TRIES * TRIES).map(move |seed| Dice::new(seed).pick(choice)))
}

fn is_end(point: &RestPoint) -> bool {
    matches!(point.before, Next::End)
}

/// Luck nearly always finds a way, also through a shuffle; only a search can show that there is none.
fn can_end(walker: &ActionWalker, points: &[RestPoint]) -> Result<bool, GaveUp> {
    for (seed, point) in (0..TRIES).zip(points.iter().cycle()) {
        if ends_by_luck(walker, point.clone(), Dice::new(seed))? {
            return Ok(true);
        }
    }
    let (mut waiting, mut seen) = (VecDeque::from(points.to_vec()), HashSet::default());
    while let Some(point) = waiting.pop_front() {
        for point in walker.closure(vec![point])? {
            if is_end(&point) {
                return Ok(true);
            }
            if seen.insert(walker.state_key(&point.performer))
                && let Some(turn) = walker.turn(&point)?
            {
                for pick in turn.picks()? {
                    waiting.extend(walker.after(&turn, pick.as_ref())?);
                }
            }
        }
    }
    Ok(false)
}

fn ends_by_luck(walker: &ActionWalker, mut point: RestPoint, mut dice: Dice) -> Result<bool, GaveUp> {
    for _ in 0..MOST_STEPS {
        let next = match (point.before, walker.turn(&point)?) {
            (Next::End, _) => return Ok(true),
            (Next::Select(_, choice), _) => walker.picking(&point.performer, &dice.pick(choice))?,
            (_, Some(turn)) => walker.after(&turn, turn.choice.map(|choice| dice.pick(choice)).as_ref())?,
            (_, None) => None,
        };
        let Some(next) = next else { break };
        point = next;
    }
    Ok(false)
}
