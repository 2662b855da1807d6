//! What a report shows: plays step by step, the spectator's choices as a graph, and where cards end up.

mod choices;
mod graph;
mod heat;
mod memory;
mod propagation;
mod provenance;
mod recorder;
mod tour;
mod whereabouts;

use std::sync::Arc;

pub use choices::ChoiceGraph;
pub use graph::{Leg, LegEnd};
pub use heat::{Destination, HeatMap, Method};
pub use recorder::{Happening, Layout, MOST_CONDITIONS, Step};
pub use tour::{Reason, Tour};
pub use whereabouts::{AfterStep, Blame, StepName, Whereabouts};

use crate::budget::{Budget, Settings};
use crate::check::Trick;
use crate::design::following::FollowedCard;
use crate::strategy::Outcome;
use recorder::Recorder;

/// With more cards or piles than this, nothing is drawn.
pub const MOST_DRAWN: usize = 520;

pub struct Showcase {
    /// Empty if there are too many cards to draw.
    pub tours: Vec<Tour>,
    /// None if there is nothing to choose, or too much.
    pub maze: Option<ChoiceGraph>,
    /// Those that steps refer to.
    pub layouts: Vec<Layout>,
    /// An error is the reason why there is none.
    pub heat: Result<HeatMap, &'static str>,
    /// For each followed card, or else the one that the formulas speak of, unless its plays are too long.
    pub whereabouts: Vec<Whereabouts>,
}

/// The seed decides the sample play and whatever else is drawn at random.
pub fn showcase(
    trick: &Arc<Trick>,
    outcome: &Outcome,
    followed: &[FollowedCard],
    seed: u64,
    settings: &Settings,
) -> Showcase {
    // The clock starts again, so that a search that ran out of time still gets a page.
    let budget = Budget::new(settings);
    let cards: usize = trick.piles.iter().map(|pile| pile.cards.size()).sum();
    let mut recorder = Recorder::new(trick);
    let (mut tours, mut maze) = (Vec::new(), None);
    if cards.max(trick.piles.len()) <= MOST_DRAWN {
        tours = tour::tours(trick, outcome, seed, &mut recorder, settings);
        maze = ChoiceGraph::of(trick, seed, &mut recorder, &budget);
    }
    let heat = match outcome {
        Outcome::Fault { .. } => Err(heat::FAULTY),
        _ => HeatMap::of(trick, seed, &budget),
    };
    let charted = followed.iter().copied().chain(FollowedCard::of_formulas(trick).filter(|_| followed.is_empty()));
    let charted = charted.filter(|_| cards.max(trick.piles.len()) <= heat::MOST_CARDS);
    let whereabouts = charted.filter_map(|card| Whereabouts::of(trick, card, seed, &budget).ok()).collect();
    Showcase { tours, maze, layouts: recorder.into_layouts(), heat, whereabouts }
}
