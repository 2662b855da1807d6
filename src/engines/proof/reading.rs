//! Looking at cards: the card at a position, the position of a card, and what is printed on one.

use std::rc::Rc;

use super::Reason;
use super::arithmetic::Term;
use super::place::Place;
use super::run::Run;
use super::stock::{NUMBERED, Occurrence, Print};
use super::value::{Card, Cards, Content, Value};
use crate::cards::{Face, PileId, Suit};
use crate::check::Feature;

/// The most copies of a face that are followed. Each pair of them adds to every shuffle.
const MOST_COPIES: usize = 8;

impl<'a> Run<'a> {
    /// The cards of a snapshot, or of a pile as it is now.
    pub fn cards_of(&self, value: &Value<'a>) -> Rc<Cards<'a>> {
        if let Content::Cards(cards) = &value.content {
            return cards.clone();
        }
        let now = |pile: PileId| Rc::new(Cards::Pile { time: self.history.now(), pile, size: self.state.sizes[pile] });
        let mut piles = self.piles_among(value.number());
        let last = now(piles.next_back().unwrap_or(PileId::HAND));
        piles.rfold(last, |rest, pile| Rc::new(Cards::Either(value.number().at_most(pile.0 as i64), now(pile), rest)))
    }

    /// The piles whose number this may be.
    pub fn piles_among(&self, number: Term<'a>) -> impl DoubleEndedIterator<Item = PileId> + use<'a> {
        let (low, high) = (number.low(), number.high());
        let is_within = move |pile: &PileId| {
            low.as_ref().is_none_or(|low| *low <= pile.0.into())
                && high.as_ref().is_none_or(|high| *high >= pile.0.into())
        };
        PileId::HAND.row(self.state.sizes.len()).filter(is_within)
    }

    /// It means nothing where there is no such position.
    pub fn card_at(&mut self, cards: &Cards<'a>, position: Term<'a>) -> Card<'a> {
        match cards {
            &Cards::Pile { time, pile, .. } => {
                let place = Place::at(pile, position);
                let (origin, turn) = self.follow(&place, time, 0);
                let declared =
                    origin.0.iter().filter_map(|&(pile, when, at)| Some((when, self.stocks.get(pile.0)?.print_at(at))));
                let print = Print::first(self.terms, &declared.collect::<Vec<_>>());
                Card { print, up: turn.apply(self.terms.truth(false)), seen: Some((time, place)) }
            }
            Cards::List(stock) => Card { print: stock.print_at(position), up: self.terms.truth(false), seen: None },
            Cards::Slice { of, above, .. } => self.card_at(of, *above + position),
            Cards::Either(condition, one, other) => {
                let (one, other) = (self.card_at(one, position), self.card_at(other, position));
                self.either_card(*condition, &one, &other)
            }
        }
    }

    /// The places of two cards from the table at one time, which is the earlier of those at which they were read.
    pub fn side_by_side(&mut self, one: &Card<'a>, other: &Card<'a>) -> Option<(usize, [Place<'a>; 2])> {
        let seen = [one.seen.as_ref()?, other.seen.as_ref()?];
        let time = seen[0].0.min(seen[1].0);
        Some((time, seen.map(|(then, place)| self.follow(place, *then, time).0)))
    }

    /// Two readings of one card are compared by place, which spares the cases of its face.
    pub fn same_face(&mut self, one: &Card<'a>, other: &Card<'a>) -> Term<'a> {
        let Some((_, places)) = self.side_by_side(one, other) else { return one.print.equals(other.print) };
        let is_one_card = places[0].spot(self.terms).equals(places[1].spot(self.terms));
        if self.are_distinct { is_one_card } else { is_one_card | one.print.equals(other.print) }
    }

    /// Whether the face is among the cards, and its first position if so.
    pub fn find(&mut self, cards: &Cards<'a>, card: &Card<'a>) -> (Term<'a>, Term<'a>) {
        let (copies, are_all) = self.copies(cards, card);
        if are_all {
            let earlier = |(found, first): (Term<'a>, Term<'a>), (when, position): (Term<'a>, Term<'a>)| {
                (found | when, (found & (!when | first.at_most(position))).then(first, position))
            };
            return copies.into_iter().fold((self.terms.truth(false), self.terms.number(0)), earlier);
        }
        self.blur(Reason::Copies);
        let (found, first) = (self.terms.unknown_truth("found"), self.terms.unknown("position", Some(1.into()), None));
        let there = self.card_at(cards, first);
        self.assume(found.implies(first.at_most(cards.size()) & there.print.equals(card.print)));
        self.assume(
            self.terms.all(copies.into_iter().map(|(when, position)| when.implies(found & first.at_most(position)))),
        );
        (found, first)
    }

    /// Positions that hold the face, each with when it does, and whether these are all.
    fn copies(&mut self, cards: &Cards<'a>, card: &Card<'a>) -> (Vec<(Term<'a>, Term<'a>)>, bool) {
        let only = |copies: Vec<(Term<'a>, Term<'a>)>, condition: Term<'a>| {
            copies.into_iter().map(move |(when, position)| (condition & when, position))
        };
        match cards {
            &Cards::Pile { time, pile, .. } => {
                let (sources, are_all) = self.sources(card);
                let follow = |(is_real, then, place): (Term<'a>, usize, Place<'a>)| {
                    let (when, position) = self.follow(&place, then, time).0.in_pile(pile)?;
                    Some((is_real & when, position))
                };
                (sources.into_iter().filter_map(follow).collect(), are_all)
            }
            Cards::List(stock) => {
                let found = stock.occurrences(card.print);
                (found.iter().map(|one| (one.when, one.position)).collect(), found.iter().all(|one| one.has_more.is(0)))
            }
            &Cards::Slice { ref of, above, size } => {
                let (copies, are_all) = self.copies(of, card);
                let inside = |(when, at): (Term<'a>, Term<'a>)| (when & (at - above).within(1, size), at - above);
                (copies.into_iter().map(inside).collect(), are_all)
            }
            Cards::Either(condition, one, other) => {
                let (one, other) = (self.copies(one, card), self.copies(other, card));
                (only(one.0, *condition).chain(only(other.0, !*condition)).collect(), one.1 && other.1)
            }
        }
    }

    /// Cards on the table with this face, each as whether there is one, a time and its place then; and whether these
    /// are all.
    fn sources(&self, card: &Card<'a>) -> (Vec<(Term<'a>, usize, Place<'a>)>, bool) {
        let itself = card.seen.clone().map(|(time, place)| (self.terms.truth(true), time, place));
        if self.are_distinct && itself.is_some() {
            return (itself.into_iter().collect(), true);
        }
        let of_pile = |pile: PileId| self.stocks[pile].occurrences(card.print).into_iter().map(move |one| (pile, one));
        let found: Vec<(PileId, Occurrence)> = PileId::HAND.row(self.stocks.len()).flat_map(of_pile).collect();
        if self.are_distinct {
            let place = Place::merged(self.terms, found.iter().map(|(pile, one)| (*pile, one.when, one.position)));
            return (vec![(self.terms.any(found.iter().map(|(_, one)| one.when)), 0, place)], true);
        }
        let are_all = found.len() <= MOST_COPIES && found.iter().all(|(_, one)| one.has_more.is(0));
        let declared = found.iter().map(|(pile, one)| (one.when, 0, Place::at(*pile, one.position)));
        (if are_all { declared.collect() } else { itself.into_iter().chain(declared.take(2)).collect() }, are_all)
    }

    pub fn feature(&mut self, feature: Feature, card: &Card<'a>) -> Value<'a> {
        let (terms, print) = (self.terms, card.print);
        let is_playing = print.family.less(NUMBERED);
        let suits = |is_red: bool| {
            terms.any(Suit::ALL.into_iter().filter(|suit| suit.is_red() == is_red).map(|suit| print.is_of(suit)))
        };
        let suit_letters = || terms.first(Suit::ALL.map(|suit| (print.is_of(suit), terms.number(suit.name().len()))));
        let rank_letters = || {
            let name = |rank: u8| Face::Playing { rank, suit: Suit::Clubs }.rank_name().expect("it is a playing card");
            terms.first((1..=13).map(|rank| (print.rank.at_most(i64::from(rank)), terms.number(name(rank).len()))))
        };
        let (value, is_defined) = match feature {
            Feature::FaceUp => (card.up, terms.truth(true)),
            Feature::Red => (suits(true), terms.truth(true)),
            Feature::Black => (suits(false), terms.truth(true)),
            Feature::Rank => (print.rank, print.family.at_most(NUMBERED)),
            Feature::Suit => (print.family, is_playing),
            Feature::Letters => (rank_letters() + "of".len() as i64 + suit_letters(), is_playing),
            Feature::RankLetters => (rank_letters(), is_playing),
            Feature::SuitLetters => (suit_letters(), is_playing),
        };
        Value::from(value).or_missing(self.missing_unless(is_defined, "the card has what is asked of it"))
    }
}
