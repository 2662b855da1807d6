//! Backtracking over the classes of faces that a trick tells apart, with all its plays run side by side.
//!
//! A `forall` at the end becomes a last choice of the spectator, so that each of its members is a short play of its
//! own. Each play runs on stand-ins until it looks at a place that is still empty, and waits there. Filling a place
//! wakes only those plays, and one that fails undoes the filling at once.

use foldhash::HashSet;

use super::members::with_members_chosen;
use crate::budget::{Budget, Limit};
use crate::cards::{Card, Choice, FaceId, Pick, Place};
use crate::check::{Feature, Trick};
use crate::design::rehearsal::{Halted, Rehearsal, Rehearsed};
use crate::ir::Program;
use crate::machine::{Dice, PlainSight, Sight};

/// The most plays that one filling may set going; a shuffle has more.
const MOST_PLAYS: usize = 50_000;
/// How often plays may be woken in all: some seconds' worth.
const MOST_WAKINGS: usize = 10_000_000;
/// The fillings that are tried for each place of the deck, on the shortest run before a fresh start.
const PATIENCE: usize = 4;

/// An order that no play refutes, or none if there is no such order. `Limit::States` if the method does not suit.
pub fn unrefuted_order(trick: &Trick, budget: &Budget) -> Result<Option<Vec<FaceId>>, Limit> {
    let (split, necessities) = with_members_chosen(trick);
    let rehearsal = Rehearsal::new(&split, necessities);
    let mut classes: Vec<(Card, Vec<FaceId>)> = Vec::new();
    for card in trick.piles[0].cards.cards() {
        let representative = rehearsal.face_classes.representative(card);
        match classes.iter_mut().find(|(known, _)| *known == representative) {
            Some((_, faces)) => faces.push(card.face()),
            None => classes.push((representative, vec![card.face()])),
        }
    }
    let mut start = rehearsal.start();
    start.machine.piles[0].cards_mut().enumerate().for_each(|(place, card)| *card = Card::stand_in(Place(place)));
    let size = trick.piles[0].cards.size();
    let deck = Deck { places: vec![None; size], looked_at: 0 };
    let (waiting, trail, dice) = (vec![Vec::new(); size], Vec::new(), Dice::new(0));
    let mut search = Backtracking { rehearsal, budget, deck, classes, waiting, trail, dice, wakings: 0, patience: 0 };
    if !search.wake(start)? {
        return Ok(None);
    }
    search.trail.clear();
    for round in 1_usize.. {
        // The lengths go 1, 2, 1, 4, 1, 2, 1, 8: mostly short, but in the end long enough to try everything.
        search.patience = (PATIENCE * size + 1) << round.trailing_zeros();
        match search.fill_rest()? {
            Some(order) => return Ok(Some(order)),
            None if search.patience > 0 => break,
            None => {}
        }
    }
    Ok(None)
}

struct Backtracking<'a> {
    rehearsal: Rehearsal,
    budget: &'a Budget,
    deck: Deck,
    /// For each class, its representative and the faces that are not yet placed.
    classes: Vec<(Card, Vec<FaceId>)>,
    /// The plays that wait for each place.
    waiting: Vec<Vec<Rehearsed>>,
    /// The places at which plays have come to wait since the first filling, in order.
    trail: Vec<usize>,
    dice: Dice,
    wakings: usize,
    /// How many more fillings may be tried before a fresh start.
    patience: usize,
}

struct Deck {
    /// The representative and the face at each place that is filled.
    places: Vec<Option<(Card, FaceId)>>,
    /// The place that was looked at last.
    looked_at: usize,
}

impl Backtracking<'_> {
    /// Completes the order, or leaves all as it was.
    fn fill_rest(&mut self) -> Result<Option<Vec<FaceId>>, Limit> {
        // The plays that have come some way are the nearest to failing.
        let mut arrivals = vec![0; self.waiting.len()];
        self.trail.iter().for_each(|&place| arrivals[place] += 1);
        let open = (0..self.waiting.len())
            .rev()
            .filter(|&place| self.deck.places[place].is_none() && !self.waiting[place].is_empty());
        let Some(place) = open.max_by_key(|&place| (arrivals[place], self.waiting[place].len())) else {
            let mut left = self.classes.iter().flat_map(|(_, faces)| faces.iter().copied());
            return Ok(self
                .deck
                .places
                .iter()
                .map(|filled| filled.map(|(_, face)| face).or_else(|| left.next()))
                .collect());
        };
        let (plays, mark) = (std::mem::take(&mut self.waiting[place]), self.trail.len());
        let mut untried: Vec<u64> = self.classes.iter().map(|(_, faces)| faces.len() as u64).collect();
        while self.patience > 0 && untried.iter().any(|left| *left > 0) {
            let class = self.draw(&untried);
            let face = self.classes[class].1.pop().expect("the class has a card left");
            (untried[class], self.deck.places[place], self.patience) =
                (0, Some((self.classes[class].0, face)), self.patience - 1);
            let survives =
                plays.iter().rev().try_fold(true, |so_far, play| Ok::<_, Limit>(so_far && self.wake(play.clone())?))?;
            if survives && let Some(order) = self.fill_rest()? {
                return Ok(Some(order));
            }
            self.trail.drain(mark..).for_each(|place| _ = self.waiting[place].pop());
            self.classes[class].1.push(face);
        }
        (self.deck.places[place], self.waiting[place]) = (None, plays);
        Ok(None)
    }

    /// A class, as likely as it has cards.
    fn draw(&mut self, cards: &[u64]) -> usize {
        let Pick::Option(mut card) = self.dice.pick(Choice::Options(cards.iter().sum())) else {
            unreachable!("an option was asked for")
        };
        cards.iter().take_while(|count| card.checked_sub(**count).inspect(|rest| card = *rest).is_some()).count()
    }

    /// Runs a play on, by every choice, until each way has ended or waits. False if one fails.
    fn wake(&mut self, play: Rehearsed) -> Result<bool, Limit> {
        let (mut next, mut others, mut seen, most) =
            (Some(play), Vec::new(), HashSet::default(), self.wakings + MOST_PLAYS);
        while let Some(mut play) = next.take().or_else(|| others.pop()) {
            self.wakings += 1;
            if self.wakings.is_multiple_of(256) {
                self.budget.check()?;
            }
            match self.rehearsal.advance(&mut play, &mut self.deck)? {
                Halted::Failed => return Ok(false),
                Halted::Unseen => {
                    self.waiting[self.deck.looked_at].push(play);
                    self.trail.push(self.deck.looked_at);
                }
                Halted::Choice(choice) if seen.insert(self.rehearsal.key(&play)) => {
                    let mut pick = choice.first();
                    while self.wakings + others.len() <= most {
                        let mut chosen = play.clone();
                        chosen.machine.choose(&self.rehearsal.program, &pick);
                        others.push(chosen);
                        if !choice.advance(&mut pick) {
                            break;
                        }
                    }
                }
                Halted::Choice(_) | Halted::Passed => {}
            }
            if self.wakings + others.len() > most.min(MOST_WAKINGS) {
                return Err(Limit::States);
            }
        }
        Ok(true)
    }
}

impl Deck {
    fn real(&mut self, card: Card) -> Option<Card> {
        let Some(Place(place)) = card.place() else { return Some(card) };
        self.looked_at = place;
        Some(self.places[place]?.0.facing(card.is_up()))
    }
}

impl Sight for Deck {
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        PlainSight(None).feature(program, if feature == Feature::FaceUp { card } else { self.real(card)? }, feature)
    }

    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        Some(self.real(left)?.face() == self.real(right)?.face())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::unrefuted_order;
    use crate::budget::{Budget, Settings};
    use crate::cards::{Card, FaceId, next_arrangement};
    use crate::check::{Trick, compile};
    use crate::source::Source;
    use crate::strategy::passes;

    fn passes_with(trick: &Trick, order: &[FaceId]) -> bool {
        let mut stacked = trick.clone();
        stacked.piles[0].cards = order.iter().map(|&face| Card::new(face, false)).collect();
        passes(&Arc::new(stacked), &Settings { threads: Some(1), ..Settings::default() }).unwrap()
    }

    #[test]
    fn an_order_is_found_just_when_trying_every_order_finds_one() {
        let bodies =
            ["faro in", "repeat any\ncut 2\nend", "if red(top(hand))\nturn_over 2\nend\ncut anywhere", "discard 4"];
        let claims = [
            "at_end forall(i in 2..size(hand): red(hand[i]) != red(hand[i - 1]))",
            "at_end forall(i in 1..4: forall(j in i + 1..4: rank(hand[i]) - i != rank(hand[j]) - j)) and top(hand) != 2S",
            "at_end forall(c in hand: face_up(c) -> c == AH) and hand != start",
            "always rank(top(hand)) < 3",
            "at_end forall(i in 1..rank(hand[2]): rank(hand[i]) == rank(start[i]))",
        ];
        let mut outcomes = Vec::new();
        for (body, claim) in bodies.iter().flat_map(|body| claims.map(|claim| (body, claim))) {
            let text = format!("deck AH 2H 2S 3S\nlet start = hand\n{body}\nformulas\n{claim}\nend\n");
            let trick = compile(&Source::new("", &text), &[]).unwrap();
            let mut order = vec![0, 1, 2, 3];
            while !passes_with(&trick, &order) && next_arrangement(&mut order, |face| *face) {}
            let found = unrefuted_order(&trick, &Budget::new(&Settings::default())).unwrap();
            assert_eq!(found.is_some(), passes_with(&trick, &order), "{text}");
            assert!(found.as_ref().is_none_or(|found| passes_with(&trick, found)), "{text}");
            outcomes.push(found.is_some());
        }
        assert!(outcomes.contains(&true) && outcomes.contains(&false));
    }
}
