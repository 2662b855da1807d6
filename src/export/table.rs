//! Where piles lie in the array of cards, and the few ways of changing them that every move is made of.

use super::builder::{ChartBuilder, Emit, LIGHT, Partial};
use super::flowchart::ChartStep;
use super::term::{RegisterId, Shape, Term};
use super::translation::Translation;
use crate::cards::{Card, Move, Pile};
use crate::check::{Statement, StatementKind, Trick};

/// Piles are numbered: the table's, the discards, the lists, and then snapshots as they are needed.
pub struct Table {
    starts: Vec<Term>,
    sizes: Vec<Term>,
    /// For a table pile, the register that says where it ends; for a snapshot, that of its size.
    registers: Vec<Option<RegisterId>>,
    /// 2 if a card's lowest bit says that it is face up, and 1 if no card is ever turned.
    pub facings: i64,
    pub discards: usize,
    longest: i64,
}

impl Table {
    pub fn new(trick: &Trick, out: &mut ChartBuilder) -> Table {
        let turns = |kind: &StatementKind| matches!(kind, StatementKind::Move(action) if matches!(**action, Move::TurnOver { .. } | Move::Deal { face_up: Some(true), .. }));
        let starts_up = trick.piles.iter().flat_map(|pile| pile.cards.cards()).any(Card::is_up);
        let facings = 1 + i64::from(starts_up || Statement::any(&trick.body, turns));
        let total = trick.piles.iter().map(|pile| pile.cards.size() as i64).sum();
        let longest = trick.lists.iter().map(|list| list.size() as i64).fold(total, i64::max);
        let discards = trick.piles.len();
        let mut table = Table { starts: vec![0.into()], sizes: vec![], registers: vec![], facings, discards, longest };
        for pile in &trick.piles {
            let meaning = format!("the place after the bottom card of `{}`", pile.name);
            let end = table.lay(&pile.cards, out);
            let register = out.declare("end", &pile.name, meaning, end);
            let end = out.reading(register, 0, total);
            table.sizes.push((&end - &table.starts[table.sizes.len()]).within(0, total));
            table.starts.push(end);
            table.registers.push(Some(register));
        }
        table.sizes.push(0.into());
        table.registers.push(None);
        out.chart.table = total as usize;
        for list in &trick.lists {
            table.starts.push((table.lay(list, out) - list.size() as i64).into());
            table.sizes.push((list.size() as i64).into());
            table.registers.push(None);
        }
        out.chart.highest_card = facings * (trick.faces.len().max(1) as i64 + 1) - 1;
        out.chart.legend = table.legend(trick);
        table
    }

    fn legend(&self, trick: &Trick) -> Vec<String> {
        let faces =
            trick.faces.iter().enumerate().map(|(id, face)| format!("{}={face}", self.code(Card::new(id, false))));
        let options = trick.options.iter().enumerate().map(|(number, name)| format!("{number}={name}"));
        let turned = if self.facings == 2 { ", and one more when face up" } else { "" };
        vec![
            format!("Cards: {}{turned}.", faces.collect::<Vec<_>>().join(" ")),
            format!("Options: {}.", options.collect::<Vec<_>>().join(" ")),
        ]
    }

    /// Appends the cards to the array, and gives the place after them.
    fn lay(&self, cards: &Pile, out: &mut ChartBuilder) -> i64 {
        out.chart.cards.extend(cards.cards().map(|card| self.code(card)));
        out.chart.cards.len() as i64
    }

    pub fn code(&self, card: Card) -> i64 {
        self.facings * (card.face() as i64 + 1) + i64::from(card.is_up())
    }

    pub fn lowest_card(&self) -> i64 {
        self.facings
    }

    pub fn list(&self, list: usize) -> usize {
        self.discards + 1 + list
    }

    pub fn add_snapshot(&mut self, name: &str, out: &mut ChartBuilder) -> usize {
        let start = out.chart.cards.len();
        out.chart.cards.resize(start + self.longest as usize, 0);
        let meaning = format!("how many cards the snapshot `{name}` holds, from place {start}");
        let register = out.declare("size", name, meaning, 0);
        self.starts.push((start as i64).into());
        self.sizes.push(out.reading(register, 0, self.longest));
        self.registers.push(Some(register));
        self.sizes.len() - 1
    }

    pub fn start(&self, pile: &Term) -> Term {
        pile.nth_of(&self.starts)
    }

    pub fn size(&self, pile: &Term) -> Term {
        pile.nth_of(&self.sizes)
    }
}

impl Translation<'_> {
    /// The card at a place, which must be one of the array wherever it is `present`.
    pub fn card_at(&mut self, place: Term, present: Term) -> Partial {
        let term = place.within(0, self.out.chart.cards.len() as i64 - 1);
        let Partial { term, present } = self.out.lightened(Partial { term, present }, LIGHT);
        Partial { term: Term::new(Shape::Card(term), self.table.lowest_card(), self.out.chart.highest_card), present }
    }

    pub fn card(&mut self, place: Term) -> Term {
        self.card_at(place, 1.into()).term
    }

    pub fn store(&mut self, place: Term, card: Term) {
        let place = place.within(0, self.out.chart.cards.len() as i64 - 1);
        let place = self.out.settled(place);
        self.out.emit(ChartStep::Store { place, card });
    }

    /// Moves the block of `count` cards at `from` so that it starts at `to`.
    pub fn carry(&mut self, from: Term, count: &Term, to: Term) {
        let last = self.out.chart.table as i64 - 1;
        if count.high < 1 || last < 1 {
            return;
        }
        if count.constant() == Some(1) {
            return self.out.emit(ChartStep::Carry {
                from: from.within(0, last),
                to: to.within(0, last),
                times: 1.into(),
            });
        }
        let [from, to] = [from, to].map(|place| self.out.settled(place));
        let (rises, reach) = (to.at_most(&from), count - 1);
        // With no card to move, either end may lie just outside the table.
        let [from, to] = [rises.either(&from + &reach, &from), rises.either(&to, &to + &reach)];
        self.out.emit(ChartStep::Carry {
            from: from.within(-1, last + 1),
            to: to.within(-1, last + 1),
            times: count.clone(),
        });
    }

    /// Moves `count` cards, which have `depth` above them, into a pile where they will have `above` above them.
    ///
    /// The piles and the count must be frozen.
    pub fn transfer(&mut self, from: &Term, depth: Term, count: &Term, to: &Term, above: Term) {
        let closing_up = from.below(to).either(count, 0);
        self.carry(self.table.start(from) + depth, count, self.table.start(to) + above - closing_up);
        for pile in 0..self.table.discards {
            let [gained, lost] = [to, from].map(|other| other.at_most(pile as i64));
            if gained.constant().is_some() && gained.constant() == lost.constant() {
                continue;
            }
            let end = &self.table.starts[pile + 1] + gained.either(count, 0) - lost.either(count, 0);
            self.set_extent(pile, end.within(0, self.out.chart.table as i64));
        }
    }

    fn set_extent(&mut self, pile: usize, extent: Term) {
        if let Some(register) = self.table.registers[pile] {
            self.out.set(register, extent);
        }
    }

    pub fn copy_pile(&mut self, from: &Term, snapshot: usize) {
        let from = self.out.frozen(from.clone());
        let (size, own) = (self.table.size(&from), Term::number(snapshot as i64));
        self.count_to(&size.most(&self.table.size(&own)), 1.into(), |this, index| {
            let card = this.card_at(this.table.start(&from) + &index, index.below(&size));
            this.store(this.table.start(&own) + index, card.present.either(card.term, 0));
        });
        self.set_extent(snapshot, size);
    }

    pub fn empty_snapshot(&mut self, snapshot: usize) {
        let own = Term::number(snapshot as i64);
        self.blank(&self.table.start(&own), &self.table.size(&own));
        self.set_extent(snapshot, 0.into());
    }

    pub fn blank(&mut self, first: &Term, count: &Term) {
        self.count_to(count, 1.into(), |this, index| this.store(first + index, 0.into()));
    }
}
