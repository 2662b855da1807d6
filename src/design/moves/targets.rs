//! Recognises a search in which one hole only rearranges cards, and finds which cards must end where.
//!
//! Each example is run from the hole with stand-ins for the cards on the table. A candidate that asks nothing of them,
//! and changes nothing else, is a permutation. The rest of the trick is run for each answer to each question that it
//! asks, and the answers on a way that passes are a target: a set of cards for each of a few places.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;

use super::example::{Example, FAILED, PASSED, Progress, Stage};
use super::{CLOSE, Letter};
use crate::budget::Limit;
use crate::cards::{Card, Move, Place};
use crate::check::{Feature, Statement, StatementKind};
use crate::design::rehearsal::{Halted, Rehearsed};
use crate::ir::Program;
use crate::machine::{PlainSight, Sight};

/// Beyond these, searching from the targets costs more than it saves.
const MOST_TARGETS: usize = 1_000;
const MOST_RUNS: usize = 20_000;
/// So that a place, with its facing, and a demand fit in 32 bits together.
pub const MOST_PLACES: usize = 1 << 15;

/// The tables of all the examples as one row of places.
#[derive(Default)]
pub struct Targets {
    /// The card at each place as the hole begins.
    pub cards: Vec<Card>,
    /// For each candidate that has no fault, and each place: twice the place that its card comes from, and 1 more if
    /// the card is turned.
    pub permutations: Vec<(Letter, Vec<u32>)>,
    pub demands: IndexSet<Demand>,
    /// The examples pass just when one of these is met, and never more than one is. Each is places with their demands.
    pub targets: Vec<Vec<(usize, usize)>>,
}

/// Which cards of one example's table will do.
#[derive(PartialEq, Eq, Hash)]
pub struct Demand {
    pub places: std::ops::Range<usize>,
    /// For each of those places two bits: whether its first card will do as it faces, and turned.
    pub allowed: FixedBitSet,
}

/// None if the search is of another kind.
pub fn of(stage: &mut Stage, examples: &[Example]) -> Result<Option<Targets>, Limit> {
    let sets_facing = |kind: &StatementKind| matches!(kind, StatementKind::Move(action) if matches!(**action, Move::Deal { face_up: Some(_), .. }));
    let [(hole, false)] = stage.holes[..] else { return Ok(None) };
    if Statement::any(&stage.draft.trick.body, sets_facing) || examples.iter().any(|example| example.start == FAILED) {
        return Ok(None);
    }
    let permutations = (1..=hole.candidates.len() as Letter).map(|letter| (letter, Vec::new())).collect();
    let mut found = Targets { permutations, targets: vec![Vec::new()], ..Targets::default() };
    for example in examples.iter().filter(|example| example.start != PASSED) {
        let ((mut play, progress), first) = (example.play(example.start), found.cards.len());
        for card in
            play.machine.piles[..stage.rehearsal.program.table_piles].iter_mut().flat_map(|pile| pile.cards_mut())
        {
            let stand_in = Card::stand_in(Place(found.cards.len() - first));
            found.cards.push(std::mem::replace(card, stand_in));
        }
        let start = Start { example, play, progress, first };
        if found.cards.len() > MOST_PLACES || !found.permute(stage, &start)? || !found.aim(stage, &start)? {
            return Ok(None);
        }
    }
    Ok(Some(found))
}

/// An example at the hole, with stand-ins on the table.
struct Start<'e> {
    example: &'e Example,
    play: Rehearsed,
    progress: Progress,
    /// Where its places begin in the row.
    first: usize,
}

impl Targets {
    /// Lengthens each permutation by one example's table. False if a candidate does more than rearrange it.
    fn permute(&mut self, stage: &mut Stage, start: &Start) -> Result<bool, Limit> {
        let table = stage.rehearsal.program.table_piles;
        for (letter, mut sources) in std::mem::take(&mut self.permutations) {
            let (mut play, mut progress) = (start.play.clone(), start.progress.with(letter));
            let mut sight = Sorting { cards: &self.cards[start.first..], known: &[], open: None, is_blind: true };
            match start.example.run(stage, &mut play, &mut progress, &mut sight)? {
                Halted::Failed => continue,
                Halted::Choice(_) if progress == start.progress => {}
                _ => return Ok(false),
            }
            for (pile, before) in play.machine.piles.iter_mut().zip(&start.play.machine.piles).take(table) {
                if pile.size() != before.size() {
                    return Ok(false);
                }
                let source = |card: &mut Card| {
                    2 * (start.first + card.place().expect("the table holds stand-ins").0) as u32
                        + u32::from(card.is_up())
                };
                sources.extend(pile.cards_mut().map(source));
                pile.clone_from(before);
            }
            if stage.rehearsal.key(&play) != stage.rehearsal.key(&start.play) {
                return Ok(false);
            }
            self.permutations.push((letter, sources));
        }
        Ok(true)
    }

    /// Narrows the targets by what one example needs. False if that cannot be said of single places.
    fn aim(&mut self, stage: &mut Stage, start: &Start) -> Result<bool, Limit> {
        let (cards, mut own) = (&self.cards[start.first..], Vec::new());
        let mut waiting = vec![(start.play.clone(), start.progress.with(CLOSE), Vec::new())];
        for _ in 0..MOST_RUNS {
            let Some((mut play, mut progress, known)) = waiting.pop() else { break };
            let mut sight = Sorting { cards, known: &known, open: None, is_blind: false };
            match (start.example.run(stage, &mut play, &mut progress, &mut sight)?, sight.open) {
                (Halted::Failed, _) => {}
                (Halted::Passed, _) => own.push(known),
                (_, None) => return Ok(false),
                (_, Some((place, parts))) => waiting.extend(parts.into_iter().map(|part| {
                    let others = known.iter().filter(|(other, _)| *other != place).cloned();
                    (play.clone(), progress.clone(), others.chain([(place, part)]).collect())
                })),
            }
        }
        if !waiting.is_empty() || own.len() * self.targets.len() > MOST_TARGETS {
            return Ok(false);
        }
        let mut demand = |(place, allowed): (usize, FixedBitSet)| {
            (start.first + place, self.demands.insert_full(Demand { places: start.first..self.cards.len(), allowed }).0)
        };
        let own: Vec<Vec<(usize, usize)>> =
            own.into_iter().map(|known| known.into_iter().map(&mut demand).collect()).collect();
        self.targets =
            self.targets.iter().flat_map(|earlier| own.iter().map(move |more| [&earlier[..], more].concat())).collect();
        Ok(self.demands.len() <= MOST_PLACES)
    }
}

/// Answers a question about a stand-in if every card that it may be agrees, and otherwise sorts those by their answers.
struct Sorting<'s> {
    cards: &'s [Card],
    /// The cards that some places may hold, as in `Demand::allowed`.
    known: &'s [(usize, FixedBitSet)],
    open: Option<(usize, Vec<FixedBitSet>)>,
    /// Whether no question about a stand-in is answered.
    is_blind: bool,
}

impl Sorting<'_> {
    fn ask<Answer: PartialEq>(&mut self, card: Card, question: impl Fn(Card) -> Answer) -> Option<Answer> {
        let Some(Place(place)) = card.place() else { return Some(question(card)) };
        let known = self.known.iter().find(|(other, _)| *other == place);
        let mut parts: Vec<(Answer, FixedBitSet)> = Vec::new();
        for bit in
            (0..2 * self.cards.len()).filter(|bit| !self.is_blind && known.is_none_or(|(_, allowed)| allowed[*bit]))
        {
            let real = self.cards[bit / 2];
            let answer = question(if (bit % 2 == 1) == card.is_up() { real } else { real.turned() });
            let part = parts.iter().position(|(other, _)| *other == answer).unwrap_or_else(|| {
                parts.push((answer, FixedBitSet::with_capacity(2 * self.cards.len())));
                parts.len() - 1
            });
            parts[part].1.insert(bit);
        }
        if parts.len() == 1 {
            return parts.pop().map(|(answer, _)| answer);
        }
        self.open = Some((place, parts.into_iter().map(|(_, part)| part).collect()));
        None
    }
}

impl Sight for Sorting<'_> {
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        self.ask(card, |real| PlainSight(None).feature(program, real, feature).flatten())
    }

    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        match (left.place(), right.place()) {
            (Some(one), Some(other)) => (one == other).then_some(true),
            (None, _) => self.ask(right, |real| real.face() == left.face()),
            (_, None) => self.ask(left, |real| real.face() == right.face()),
        }
    }
}
