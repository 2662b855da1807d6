//! The moves made so far, and how one card is followed through them, forwards or back.
//!
//! A move sends packets of positions to other positions, so it maps a place by a few comparisons. A mixing, such as a
//! shuffle, is known only by its laws: each card that is followed through it gets new unknowns, which are bound by the
//! laws for one card, and by those for two with each card that was followed through it before.

use std::rc::Rc;

use super::arithmetic::Term;
use super::place::{OUT, Place, Spot, Turn};
use super::run::Run;
use crate::cards::PileId;

/// Every `stride`th position of a pile, from `start`.
#[derive(Clone, Copy)]
pub struct Lane<'a> {
    pub pile: PileId,
    pub start: Term<'a>,
    pub stride: i64,
}

#[derive(Clone, Copy)]
pub struct Packet<'a> {
    /// Before and after.
    pub lanes: [Lane<'a>; 2],
    pub count: Term<'a>,
    pub is_reversed: bool,
    pub turn: Turn<'a>,
}

pub enum Stage<'a> {
    /// They cover each pile that they mention. A card belongs to the first that holds it, where a lane with a stride
    /// holds every position of its remainder, and the last lane of a pile all that is left.
    Packets(Vec<Packet<'a>>),
    Mixing(Mixing<'a>),
}

pub struct Mixing<'a> {
    /// The piles that are mixed, with their sizes before and after.
    pub piles: Vec<(PileId, [Term<'a>; 2])>,
    pub discards: bool,
    pub turns: bool,
    pub laws: Vec<CardLaw<'a>>,
}

#[derive(Clone)]
pub enum CardLaw<'a> {
    One(Rc<dyn Fn(Passage<'a>) -> Term<'a> + 'a>),
    /// It says the same of its cards in either order, and holds of a card with itself.
    Two(Rc<dyn Fn(Passage<'a>, Passage<'a>) -> Term<'a> + 'a>),
}

/// One card's way through a mixing.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub before: Spot<'a>,
    pub after: Spot<'a>,
    pub is_turned: Term<'a>,
}

struct Step<'a> {
    guard: Term<'a>,
    /// At most one is a mixing.
    stages: Vec<Stage<'a>>,
}

#[derive(Clone, Copy)]
struct Followed<'a> {
    step: usize,
    /// Whether there is such a card, and it is mixed.
    is_real: Term<'a>,
    passage: Passage<'a>,
}

#[derive(Clone, Default)]
pub struct History<'a> {
    steps: Vec<Rc<Step<'a>>>,
    followed: Vec<Followed<'a>>,
}

/// One way that a card can go: when, to which pile and position, and how it is turned.
type Way<'a> = (Term<'a>, PileId, Term<'a>, Turn<'a>);

impl<'a> History<'a> {
    pub fn now(&self) -> usize {
        self.steps.len()
    }

    pub fn add(&mut self, guard: Term<'a>, stages: Vec<Stage<'a>>) {
        self.steps.push(Rc::new(Step { guard, stages }));
    }

    pub fn mark(&self) -> [usize; 2] {
        [self.steps.len(), self.followed.len()]
    }

    pub fn rewind(&mut self, [steps, followed]: [usize; 2]) {
        self.steps.truncate(steps);
        self.followed.truncate(followed);
    }
}

impl<'a> Packet<'a> {
    /// Whether the packet holds a position on one side, and where that card is on the other.
    fn carry(&self, position: Term<'a>, side: usize) -> (Term<'a>, Term<'a>) {
        let [from, to] = [self.lanes[side], self.lanes[1 - side]];
        let holds = match from.stride {
            1 if from.start.is(1) => position.at_most(self.count),
            1 => position.within(from.start, from.start + self.count - 1),
            stride => position.remainder(stride).equals(from.start.remainder(stride)),
        };
        let index = position.quotient(from.stride) - from.start.quotient(from.stride);
        (holds, to.start + if self.is_reversed { self.count - 1 - index } else { index } * to.stride)
    }
}

impl<'a> Run<'a> {
    /// Where the card that is at `place` after `from` steps is after `to` steps, and how it is turned in between.
    pub fn follow(&mut self, place: &Place<'a>, from: usize, to: usize) -> (Place<'a>, Turn<'a>) {
        let (is_forward, still) = (from < to, Turn::new(self.terms, false, false));
        let (mut place, mut turn) = (place.clone(), still);
        for index in (from..to).chain((to..from).rev()) {
            if !self.goes_on() {
                break;
            }
            let step = self.history.steps[index].clone();
            let mut stages: Vec<&Stage> = step.stages.iter().collect();
            if !is_forward {
                stages.reverse();
            }
            let (mut moved, mut own) = (place.clone(), still);
            for stage in stages {
                let ways = match stage {
                    Stage::Packets(packets) => self.through_packets(packets, &moved, usize::from(!is_forward)),
                    Stage::Mixing(mixing) => self.through_mixing(mixing, index, &moved, usize::from(!is_forward)),
                };
                let Some(ways) = ways else { continue };
                moved = Place::merged(self.terms, ways.iter().map(|&(when, pile, position, _)| (pile, when, position)));
                let is_set = self.terms.first(ways.iter().map(|way| (way.0, way.3.is_set)));
                let is_turned = self.terms.first(ways.iter().map(|way| (way.0, way.3.is_turned)));
                own = own.with(Turn { is_set, is_turned }, is_forward);
            }
            if moved != place {
                place = Place::either(step.guard, &moved, &place);
            }
            turn =
                turn.with(Turn { is_set: step.guard & own.is_set, is_turned: step.guard & own.is_turned }, is_forward);
        }
        (place, turn)
    }

    /// `side` is 0 if the place is one before the stage, and 1 if after. None if the stage leaves it alone.
    fn through_packets(&self, packets: &[Packet<'a>], place: &Place<'a>, side: usize) -> Option<Vec<Way<'a>>> {
        let of_pile = |pile: PileId| packets.iter().filter(move |packet| packet.lanes[side].pile == pile);
        let mut ways = self.ways_past(place, |pile| of_pile(pile).next().is_some())?;
        for &(pile, mut rest, position) in &place.0 {
            let mut packets = of_pile(pile).filter(|packet| !packet.count.is(0)).peekable();
            while let Some(packet) = packets.next() {
                let (holds, moved) = packet.carry(position, side);
                let when = if packets.peek().is_some() { rest & holds } else { rest };
                ways.push((when, packet.lanes[1 - side].pile, moved, packet.turn));
                rest = rest & !holds;
            }
        }
        Some(ways)
    }

    fn through_mixing(
        &mut self,
        mixing: &Mixing<'a>,
        step: usize,
        place: &Place<'a>,
        side: usize,
    ) -> Option<Vec<Way<'a>>> {
        let terms = self.terms;
        let mut ways = self.ways_past(place, |pile| mixing.piles.iter().any(|(mixed, _)| *mixed == pile))?;
        let sizes = |side: usize| {
            mixing.piles.iter().map(move |(pile, sizes)| (*pile, sizes[side])).filter(|(_, size)| !size.is(0))
        };
        let (known, is_passed_by) = (place.spot(terms), terms.any(ways.iter().map(|way| way.0)));
        let is_real = self.history.steps[step].guard & known.is_among(sizes(side));
        let may_be_out = mixing.discards && side == 0;
        let piles: Vec<PileId> = sizes(1 - side).map(|(pile, _)| pile).chain(may_be_out.then_some(OUT)).collect();
        let ends = |passage: Passage<'a>| [passage.before, passage.after];
        let earlier: Vec<Followed> = self.history.followed.iter().filter(|other| other.step == step).copied().collect();
        let same = earlier.iter().find(|other| other.is_real == is_real && ends(other.passage)[side] == known);
        let passage = same.map(|same| same.passage).unwrap_or_else(|| {
            let other = Spot::unknown(terms, &piles);
            let is_turned = if mixing.turns { terms.unknown_truth("turned") } else { terms.truth(false) };
            let (before, after) = if side == 0 { (known, other) } else { (other, known) };
            let passage = Passage { before, after, is_turned };
            let is_somewhere = other.is_among(sizes(1 - side)) | terms.truth(may_be_out) & other.is_in(OUT);
            self.facts = self.facts & is_real.implies(is_somewhere);
            self.bind(mixing, Followed { step, is_real, passage }, &earlier);
            passage
        });
        let (end, turn) = (ends(passage)[1 - side], Turn { is_set: terms.truth(false), is_turned: passage.is_turned });
        ways.extend(
            end.place(&piles).0.into_iter().map(|(pile, when, position)| (!is_passed_by & when, pile, position, turn)),
        );
        Some(ways)
    }

    /// States the laws of a mixing for one more card.
    fn bind(&mut self, mixing: &Mixing<'a>, new: Followed<'a>, earlier: &[Followed<'a>]) {
        let one = new.passage;
        for law in &mixing.laws {
            if let CardLaw::One(law) = law {
                self.facts = self.facts & new.is_real.implies(law(one));
            }
        }
        for &Followed { is_real, passage: other, .. } in earlier {
            let (were_one, are_one) = (one.before.equals(other.before), one.after.equals(other.after));
            let mut laws = vec![
                were_one.implies(are_one & one.is_turned.iff(other.is_turned)),
                (are_one & !one.after.is_in(OUT)).implies(were_one),
            ];
            laws.extend(
                mixing
                    .laws
                    .iter()
                    .filter_map(|law| if let CardLaw::Two(law) = law { Some(law(one, other)) } else { None }),
            );
            self.facts = self.facts & self.terms.all(laws.into_iter().map(|law| (new.is_real & is_real).implies(law)));
        }
        self.history.followed.push(new);
    }

    /// The ways of a card that a stage does not touch; none if it touches no pile of the place.
    fn ways_past(&self, place: &Place<'a>, touches: impl Fn(PileId) -> bool) -> Option<Vec<Way<'a>>> {
        let still = Turn::new(self.terms, false, false);
        let untouched = place.0.iter().filter(|(pile, ..)| !touches(*pile));
        let ways: Vec<Way> = untouched.map(|&(pile, when, position)| (when, pile, position, still)).collect();
        (ways.len() < place.0.len()).then_some(ways)
    }
}
