//! Whether what is still open about the deck can change a verdict that no single play is to blame for.

use foldhash::HashSet;

use super::effort::StepLimit;
use super::knowledge::{PartialOrder, Split};
use super::stage::{Evaluator, Glimpse, Run, RunKey, Wait};
use crate::cards::{Choice, Pick};
use crate::check::{Claim, Trick};
use crate::logic::{Monitor, watched};
use crate::strategy::GaveUp;

/// Past this many steps, everything open counts as relevant.
const MOST_STEPS: usize = 100_000;

/// None if all fitting orders have the same faults, and the same verdict on the claim, if one is given.
pub fn relevant_split(
    trick: &Trick,
    claim: Option<&Claim>,
    knowledge: &PartialOrder,
    effort: &mut StepLimit,
) -> Result<Option<Split>, GaveUp> {
    let formula = claim.map(Claim::formula);
    if let Some(None) = formula {
        return Ok(knowledge.any_split());
    }
    let watched = watched(formula.flatten());
    let mut monitor = Monitor::new([]);
    monitor.regardless = watched.clone();
    let mut evaluator = Evaluator::new(trick, watched, monitor);
    let mut waiting: Vec<(Run, Option<(Choice, Pick)>)> = vec![(evaluator.start(), None)];
    let mut seen = HashSet::default();
    for _ in 0..MOST_STEPS {
        let Some((mut run, choosing)) = waiting.pop() else { return Ok(None) };
        effort.spend(1)?;
        if let Some((choice, pick)) = choosing {
            let mut next = pick.clone();
            if choice.advance(&mut next) {
                waiting.push((run.clone(), Some((choice, next))));
            }
            evaluator.choose(&mut run, &pick);
        }
        let pause = evaluator.advance(&mut run, &mut Glimpse::new(knowledge))?;
        let choice = match pause {
            Wait::Open(question) => return Ok(Some(knowledge.towards(question, knowledge.answers(question)[0]))),
            Wait::End | Wait::Fault => continue,
            Wait::Choice(choice) => Some(choice),
            Wait::Breath => None,
        };
        let key = evaluator.key(&run, pause);
        let is_forgotten =
            matches!(choice, Some(Choice::Shuffle(size)) if shuffle_erases(&evaluator, &run, size, &key, knowledge));
        if !is_forgotten && seen.insert(key) {
            waiting.push((run, choice.map(|choice| (choice, choice.first()))));
        }
    }
    Ok(knowledge.any_split())
}

/// Whether nothing of the order outlasts a shuffle: it takes the whole deck, facing one way, and no card is remembered.
fn shuffle_erases(evaluator: &Evaluator, run: &Run, size: usize, key: &RunKey, knowledge: &PartialOrder) -> bool {
    let remembered = key.state_key.cards().filter(|card| card.place().is_some()).count();
    let Some(pile) = evaluator.shuffled_pile(run) else { return remembered == 0 };
    let facing = |up: bool| pile.cards().take(size).filter(|card| card.place().is_some() && card.is_up() == up).count();
    [remembered, facing(true).max(facing(false))] == [knowledge.order().len(); 2]
}
