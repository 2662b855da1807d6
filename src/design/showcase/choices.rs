//! The graph in which a reader makes the spectator's choices.

use std::sync::Arc;

use super::graph::{Bounds, ForkGraph, Reply, picks};
use super::memory::Memory;
use super::recorder::{Happening, Recorder, Step, Take};
use crate::budget::Budget;
use crate::cards::Choice;
use crate::check::Trick;
use crate::ir::Purpose;
use crate::machine::{Dice, Event, Performer, Prompt};

const BOUNDS: Bounds = Bounds { forks: 20_000, legs: 60_000, options: 5_040 };
/// These two keep the page to a few megabytes.
const MOST_STEPS: usize = 200_000;
const MOST_LAID_CARDS: usize = 600_000;
/// How often one leg may report that it is busy in a loop.
const MOST_LAPS: usize = 40;
/// When the whole graph is too large, a shuffle with more outcomes than this is drawn instead of offered.
const MOST_OFFERED: usize = 24;

pub struct ChoiceGraph {
    pub graph: ForkGraph<Vec<Step>>,
    /// Whether some shuffles and riffles were drawn at random, once, instead of being left to the reader.
    pub has_drawn_shuffles: bool,
}

impl ChoiceGraph {
    pub(super) fn of(trick: &Arc<Trick>, seed: u64, recorder: &mut Recorder, budget: &Budget) -> Option<ChoiceGraph> {
        let (start, kept) = (Performer::new(trick.clone(), Purpose::Narration), recorder.layout_count());
        let cards: usize = trick.piles.iter().map(|pile| pile.cards.size() + 1).sum();
        let memory = Memory::of_performance(&start);
        for dice in [None, Some(Dice::new(seed))] {
            let most_layouts = kept + MOST_LAID_CARDS / cards;
            let mut walker = Explorer { recorder, budget, dice, has_drawn: false, steps: 0, most_layouts };
            let graph = ForkGraph::explore(start.clone(), &memory, &BOUNDS, |performer, answer| {
                walker.travel(performer, answer)
            });
            if let Some(graph) = graph.filter(|graph| !graph.forks.is_empty()) {
                return Some(ChoiceGraph { graph, has_drawn_shuffles: walker.has_drawn });
            }
            let met_shuffle = walker.has_drawn;
            recorder.keep_layouts(kept);
            if !met_shuffle {
                break;
            }
        }
        None
    }
}

struct Explorer<'a> {
    recorder: &'a mut Recorder,
    budget: &'a Budget,
    dice: Option<Dice>,
    /// Whether a shuffle has been met that the dice, if there are any, decide.
    has_drawn: bool,
    steps: usize,
    most_layouts: usize,
}

impl Explorer<'_> {
    fn travel(&mut self, performer: &mut Performer, answer: Reply) -> Option<(Vec<Step>, Option<Prompt>)> {
        let (mut take, mut laps) = (Take::from(performer), 0);
        match answer {
            Some((prompt, pick)) => {
                performer.choose(pick);
                self.recorder.choice(&mut take, prompt.clone(), pick.clone(), performer);
            }
            None => self.recorder.step(&mut take, Happening::Start, performer),
        }
        let prompt = loop {
            let event = performer.advance();
            self.recorder.event(&mut take, &event, performer);
            laps += usize::from(matches!(event, Event::Busy(_)));
            let is_too_large =
                self.steps + take.steps.len() > MOST_STEPS || self.recorder.layout_count() > self.most_layouts;
            if is_too_large || laps > MOST_LAPS || self.budget.check().is_err() {
                return None;
            }
            match event {
                Event::Choice(prompt) => {
                    let is_large = is_large_shuffle(prompt.choice);
                    self.has_drawn |= is_large;
                    let Some(dice) = self.dice.as_mut().filter(|_| is_large) else { break Some(prompt) };
                    let pick = dice.answer(&prompt);
                    performer.choose(&pick);
                    self.recorder.choice(&mut take, Arc::new(prompt), pick, performer);
                }
                Event::End | Event::Fault(_) => break None,
                _ => {}
            }
        };
        self.steps += take.steps.len();
        Some((take.steps, prompt))
    }
}

fn is_large_shuffle(choice: Choice) -> bool {
    !matches!(choice, Choice::Options(_)) && picks(choice, MOST_OFFERED).is_none()
}
