//! One play that the order must survive.

use foldhash::HashSet;

use super::effort::StepLimit;
use super::knowledge::{PartialOrder, Query, Response};
use super::stage::{Evaluator, Glimpse, Wait};
use crate::cards::{Choice, Pick};
use crate::machine::Dice;
use crate::strategy::GaveUp;

/// After so many steps a example stops looking ahead.
const MOST_STEPS: usize = 20_000;

/// A spectator who has an answer to every choice, whatever the order of the deck.
pub struct ExamplePlay {
    picks: Vec<Pick>,
    /// For the choices that the picks do not fit.
    seed: u64,
    /// The choices met while last looking ahead, each with its number in the play and its pick.
    made: Vec<(usize, Choice, Pick)>,
    /// Answers on which the play goes well. They need not agree with one another.
    path_condition: Vec<(Query, Response)>,
    /// Whether there is nothing to learn beyond those.
    is_whole: bool,
}

impl ExamplePlay {
    pub fn new(picks: Vec<Pick>, seed: u64) -> ExamplePlay {
        ExamplePlay { picks, seed, made: Vec::new(), path_condition: Vec::new(), is_whole: false }
    }

    /// Whether it makes each pick that the other has made so far.
    pub fn repeats(&self, other: &ExamplePlay) -> bool {
        other.made.iter().all(|(number, choice, pick)| self.pick(*number, *choice) == *pick)
    }

    pub fn forget_conditions(&mut self) {
        (self.path_condition, self.is_whole) = (Vec::new(), false);
    }

    /// The path_condition that are still open; none if the play fails on every order that fits.
    pub fn open_conditions(
        &mut self,
        evaluator: &mut Evaluator,
        knowledge: &PartialOrder,
        effort: &mut StepLimit,
    ) -> Result<Option<Vec<(Query, Response)>>, GaveUp> {
        effort.spend(1 + self.path_condition.len() as u64 / 16)?;
        if let Some(open) = self.review(knowledge).filter(|open| self.is_whole || !open.is_empty()) {
            return Ok(Some(open));
        }
        Ok(if self.look_ahead(evaluator, knowledge, effort)? { self.review(knowledge) } else { None })
    }

    fn review(&self, knowledge: &PartialOrder) -> Option<Vec<(Query, Response)>> {
        let mut open = Vec::new();
        for &(question, hoped) in &self.path_condition {
            let answers = knowledge.answers(question);
            if !answers.contains(&hoped) {
                return None;
            }
            open.extend((answers.len() > 1).then_some((question, hoped)));
        }
        Some(open)
    }

    /// Looks for new path_condition; false if there are none.
    ///
    /// Each open question may get any answer each time that it is asked. That allows too much, never too little, and
    /// lets runs merge, so that a `forall` is refuted by its last card without trying every order of the others.
    fn look_ahead(
        &mut self,
        evaluator: &mut Evaluator,
        knowledge: &PartialOrder,
        effort: &mut StepLimit,
    ) -> Result<bool, GaveUp> {
        let mut glimpse = Glimpse::new(knowledge);
        let mut waiting = vec![(evaluator.start(), 0, 0, None)];
        let mut seen = HashSet::default();
        let mut ended = false;
        self.made.clear();
        for step in 0.. {
            let Some((mut run, choices, asked, supposed)) = waiting.pop() else { return Ok(false) };
            effort.spend(1)?;
            glimpse.record.truncate(asked);
            glimpse.supposed = supposed;
            let pause = evaluator.advance(&mut run, &mut glimpse)?;
            let asked = glimpse.record.len();
            ended = matches!(pause, Wait::End);
            match pause {
                _ if evaluator.transitions.transducer.value(run.stepper.state, 0) == Some(false) => {}
                Wait::End => break,
                Wait::Fault => {}
                _ if step >= MOST_STEPS => break,
                Wait::Choice(choice) => {
                    let pick = self.pick(choices, choice);
                    evaluator.choose(&mut run, &pick);
                    self.made.push((choices, choice, pick));
                    waiting.push((run, choices + 1, asked, None));
                }
                _ if !seen.insert((evaluator.key(&run, pause), choices)) => {}
                Wait::Breath => waiting.push((run, choices, asked, None)),
                Wait::Open(question) => {
                    let answers = knowledge.answers(question).into_iter().rev();
                    waiting.extend(answers.map(|answer| (run.clone(), choices, asked, Some(answer))));
                }
            }
        }
        self.path_condition = glimpse.record;
        // A play that is too long to follow, with nothing open in it, has nothing more to teach.
        self.is_whole = ended || self.review(knowledge).is_some_and(|open| open.is_empty());
        Ok(true)
    }

    fn pick(&self, number: usize, choice: Choice) -> Pick {
        let scripted = self.picks.get(number).filter(|pick| choice.allows(pick));
        scripted.cloned().unwrap_or_else(|| Dice::new(self.seed << 32 | number as u64).pick(choice))
    }
}
