//! The states at which a spectator chooses, joined by what happens in between.

use std::sync::Arc;

use super::memory::Memory;
use crate::cards::{Choice, Pick};
use crate::design::worklist::Worklist;
use crate::machine::{Performer, Prompt};

/// Each leg carries a `Story` of what happens along it.
pub struct ForkGraph<Story> {
    pub opening: Leg<Story>,
    pub forks: Vec<ChoicePoint<Story>>,
}

pub struct ChoicePoint<Story> {
    pub prompt: Arc<Prompt>,
    /// All equally likely.
    pub options: Vec<(Pick, Leg<Story>)>,
}

pub struct Leg<Story> {
    pub story: Story,
    pub ending: LegEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LegEnd {
    /// An index into `ForkGraph::forks`.
    ChoicePoint(usize),
    /// The end of the trick, or a fault.
    Over,
}

/// The answer that opens a leg; the first leg has none.
pub type Reply<'a> = Option<(&'a Arc<Prompt>, &'a Pick)>;

pub struct Bounds {
    pub forks: usize,
    pub legs: usize,
    pub options: usize,
}

impl<Story> ForkGraph<Story> {
    /// `travel` gives the answer to the performer and plays on, up to the next prompt if there is one.
    ///
    /// There is no graph if it gives nothing, or if a bound is passed.
    pub fn explore(
        start: Performer,
        memory: &Memory,
        bounds: &Bounds,
        mut travel: impl FnMut(&mut Performer, Reply) -> Option<(Story, Option<Prompt>)>,
    ) -> Option<ForkGraph<Story>> {
        let mut known = Worklist::new();
        let mut leg = |known: &mut Worklist<_>, mut performer: Performer, answer: Reply| {
            let (story, prompt) = travel(&mut performer, answer)?;
            let ending = prompt.map_or(LegEnd::Over, |prompt| {
                LegEnd::ChoicePoint(known.number(memory.key(&performer), (performer, Arc::new(prompt))))
            });
            (!matches!(ending, LegEnd::ChoicePoint(number) if number >= bounds.forks)).then_some(Leg { story, ending })
        };
        let opening = leg(&mut known, start, None)?;
        let (mut forks, mut legs) = (Vec::new(), 0);
        while let Some((performer, prompt)) = known.waiting.pop_front() {
            let picks = match prompt.choice {
                Choice::Shuffle(size @ 1..) if memory.is_blind_after(&performer) => rotations(size),
                choice => picks(choice, bounds.options)?,
            };
            legs += picks.len();
            if legs > bounds.legs {
                return None;
            }
            let option = |pick: Pick| leg(&mut known, performer.clone(), Some((&prompt, &pick))).map(|leg| (pick, leg));
            let options = picks.into_iter().map(option).collect::<Option<_>>()?;
            forks.push(ChoicePoint { prompt, options });
        }
        Some(ForkGraph { opening, forks })
    }
}

/// Every pick, unless there are more than `most`.
pub fn picks(choice: Choice, most: usize) -> Option<Vec<Pick>> {
    let (mut pick, mut all) = (choice.first(), Vec::new());
    while all.len() < most {
        all.push(pick.clone());
        if !choice.advance(&mut pick) {
            return Some(all);
        }
    }
    None
}

/// These give each card the same chance of each position as all the orders do.
fn rotations(size: usize) -> Vec<Pick> {
    (0..size).map(|turn| Pick::Order((turn..size).chain(0..turn).collect())).collect()
}
