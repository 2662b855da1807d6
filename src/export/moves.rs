//! Each move, with its faults and the exact chances of its outcomes.

use super::builder::Emit;
use super::flowchart::ChartStep;
use super::term::Term;
use super::translation::Translation;
use crate::cards::{Count, Move};
use crate::check::Expression;

const NO_POSITION: &str = "there is no such position";
const TOO_FEW: &str = "too few cards";
pub const NEGATIVE: &str = "a count is negative";

impl Translation<'_> {
    pub fn action(&mut self, action: &Move<Expression, Expression>) {
        let (top, argument) = (Term::number(1), Translation::argument);
        match &action.map(self, argument, argument) {
            Move::MoveToEnd { count, from } => {
                let turns = self.turns(from, count);
                self.cut(from, &turns);
            }
            Move::MoveToTop { count, from } => {
                let turns = self.turns(from, count);
                self.carry(self.table.start(from) + self.table.size(from) - &turns, &turns, self.table.start(from));
            }
            Move::Cut { count, from } => {
                let count = self.block_size(from, count, &top);
                self.cut(from, &count);
            }
            Move::CutAnywhere { from } => {
                let count = self.gap(&self.table.size(from));
                self.cut(from, &count);
            }
            Move::CutOffAnywhere { from, to } => {
                let count = self.gap(&self.table.size(from));
                self.transfer(from, 0.into(), &count, to, 0.into());
            }
            Move::InsertBlock { count, from, into, at } => {
                self.insert(count, from, into.as_ref().unwrap_or(from), at.as_ref());
            }
            Move::Deal { count, from, targets, face_up } => self.deal(count, from, targets, *face_up),
            Move::Take { count, from, at, to, under } => {
                let count = self.block_size(from, count, at);
                let above = if *under { self.staying(from, &count, to) } else { 0.into() };
                self.transfer(from, at - 1, &count, to, above);
            }
            Move::Discard { count, from, at } => {
                let (count, discards) = (self.block_size(from, count, at), Term::number(self.table.discards as i64));
                self.transfer(from, at - 1, &count, &discards, 0.into());
                self.blank(&self.table.start(&discards), &count);
            }
            Move::Gather { sources, to } => self.gather(sources, to),
            Move::GatherInAnyOrder { .. } => _ = self.refuse("gather ... in any order"),
            Move::Reverse { count, from, at } => self.reverse(count, from, at, false),
            Move::TurnOver { count, from, at } => self.reverse(count, from, at, true),
            Move::Swap { first, second } => self.swap(first, second),
            Move::Faro { out, pile } => self.faro(pile, i64::from(*out)),
            Move::Weave { out, first, second, to, from_bottom } => {
                let sizes = [first, second].map(|pile| self.counter(self.table.size(pile)).value);
                self.gather(&[first.clone(), second.clone()], to);
                self.weave(to, sizes, i64::from(*out), *from_bottom);
            }
            Move::Shuffle { pile } => self.shuffle(pile, &self.table.size(pile)),
            Move::ShuffleTop { count, from } => {
                let count = self.block_size(from, count, &top);
                self.shuffle(from, &count);
            }
            Move::Riffle { first, second, to } => {
                let [upper, lower] = [first, second].map(|pile| self.counter(self.table.size(pile)));
                self.gather(&[first.clone(), second.clone()], to);
                self.interleave(to, upper, lower);
            }
            Move::CutAndRiffle { pile } => self.cut_and_riffle(pile),
        }
    }

    /// The size of the block at a position, checked and frozen.
    fn block_size(&mut self, pile: &Term, count: &Count<Term>, at: &Term) -> Term {
        let size = self.table.size(pile);
        self.out.require(at.between(1, &size + 1), NO_POSITION);
        let there = (&size + 1 - at).within(0, size.high);
        let Count::Exactly(count) = count else { return self.out.frozen(there) };
        self.out.require(count.at_least(0), NEGATIVE);
        self.out.require(count.at_most(&there), TOO_FEW);
        count.within(0, there.high)
    }

    /// How far moving cards one by one rotates a pile.
    fn turns(&mut self, pile: &Term, count: &Count<Term>) -> Term {
        let Count::Exactly(count) = count else { return 0.into() };
        let size = self.table.size(pile);
        self.out.require(count.at_least(0), NEGATIVE);
        self.out.require(count.equals(0).or(size.at_least(1)), TOO_FEW);
        let turns = count.within(0, count.high).modulo(size.within(1, size.high));
        self.out.frozen(count.equals(0).either(0, turns))
    }

    fn cut(&mut self, pile: &Term, count: &Term) {
        self.carry(self.table.start(pile), count, self.table.start(pile) + self.table.size(pile) - count);
    }

    /// Chooses a gap among so many cards, and gives the number above it.
    fn gap(&mut self, size: &Term) -> Term {
        self.out.require(size.at_least(2), "there is no gap for anywhere");
        self.out.choose(&(size - 1)) + 1
    }

    /// How many cards `to` holds while the block is in the air.
    fn staying(&self, from: &Term, count: &Term, to: &Term) -> Term {
        let size = self.table.size(to);
        (&size - from.equals(to).either(count, 0)).within(0, size.high)
    }

    fn insert(&mut self, count: &Count<Term>, from: &Term, into: &Term, at: Option<&Term>) {
        let count = self.block_size(from, count, &1.into());
        let staying = self.staying(from, &count, into);
        let above = match at {
            Some(at) => {
                self.out.require(at.between(1, &staying + 1), NO_POSITION);
                (at - 1).within(0, staying.high)
            }
            None => self.gap(&staying),
        };
        self.transfer(from, 0.into(), &count, into, above);
    }

    fn distinct(&mut self, piles: &[Term]) {
        for (index, pile) in piles.iter().enumerate() {
            for earlier in &piles[..index] {
                self.out.require(!&pile.equals(earlier), "a pile is named twice");
            }
        }
    }

    fn deal(&mut self, count: &Count<Term>, from: &Term, targets: &[Term], face_up: Option<bool>) {
        self.distinct(&[targets, std::slice::from_ref(from)].concat());
        let count = self.block_size(from, count, &1.into());
        self.count_to(&count, 1.into(), |this, dealt| {
            if let (Some(up), 2) = (face_up, this.table.facings) {
                let card = this.card(this.table.start(from));
                this.store(this.table.start(from), card.over(2).times(2) + i64::from(up));
            }
            let target = this.out.frozen(dealt.modulo(targets.len() as i64).nth_of(targets));
            this.transfer(from, 0.into(), &1.into(), &target, 0.into());
        });
    }

    fn gather(&mut self, sources: &[Term], to: &Term) {
        self.distinct(sources);
        let may_be_source = sources.iter().any(|source| source.equals(to).high > 0);
        let own = if may_be_source { self.out.frozen(self.table.size(to)) } else { 0.into() };
        for source in sources.iter().rev() {
            self.scoped(|this| {
                let (size, is_target) = (this.table.size(source), source.equals(to));
                let count = this.out.frozen(is_target.either(&own, &size));
                this.transfer(source, is_target.either(&size - &own, 0), &count, to, 0.into());
            });
        }
    }

    fn reverse(&mut self, count: &Count<Term>, from: &Term, at: &Term, turning: bool) {
        let count = self.block_size(from, count, at);
        let first = self.out.frozen((self.table.start(from) + at - 1).within(0, self.out.chart.table as i64));
        self.count_to(&count, 1.into(), |this, done| {
            if turning {
                let card = this.card(&first + &done);
                this.store(&first + &done, card.over(2).times(4) + 1 - card);
            }
            this.carry(&first + done, &1.into(), first.clone());
        });
    }

    fn swap(&mut self, first: &(Term, Term), second: &(Term, Term)) {
        let [one, other] = [first, second].map(|(pile, position)| {
            self.out.require(position.between(1, self.table.size(pile)), NO_POSITION);
            self.table.start(pile) + position - 1
        });
        let (lifted, staying) = (self.card(one.clone()), self.card(other.clone()));
        let lifted = self.out.frozen(lifted);
        self.store(one, staying);
        self.store(other, lifted);
    }

    /// `out` is 1 for an out-faro and 0 for an in-faro.
    fn faro(&mut self, pile: &Term, out: i64) {
        let (first, size) = (self.table.start(pile), self.table.size(pile));
        let upper = (&size + out).over(2);
        self.count_to(&size.over(2), 1.into(), |this, woven| {
            this.carry(&first + &upper + &woven, &1.into(), &first + woven.times(2) + out);
        });
    }

    /// Weaves the two packets that lie on top of a pile.
    fn weave(&mut self, pile: &Term, [upper, lower]: [Term; 2], out: i64, from_bottom: bool) {
        let (first, pairs) = (self.table.start(pile), self.counter(upper.least(&lower)).value);
        let (mut next, mut place) = (&first + &upper, &first + out);
        if from_bottom {
            let left_over = |packet: &Term| (packet - &pairs).within(0, packet.high);
            self.carry(next.clone(), &left_over(&lower), first.clone());
            (next, place) = (next + left_over(&lower), place + left_over(&lower) + left_over(&upper));
        }
        self.count_to(&pairs, 1.into(), |this, woven| this.carry(&next + &woven, &1.into(), &place + woven.times(2)));
    }

    /// Fills each of so many positions in turn with any card among them that is not yet placed.
    fn shuffle(&mut self, pile: &Term, size: &Term) {
        let first = self.table.start(pile);
        self.count_to(&(size - 1), 1.into(), |this, placed| {
            let drawn = this.out.choose(&(size - &placed));
            this.carry(&first + &placed + drawn, &1.into(), &first + placed);
        });
    }

    /// A coin for each card gives the binomial cut of the Gilbert-Shannon-Reeds model.
    fn cut_and_riffle(&mut self, pile: &Term) {
        let (size, upper) = (self.table.size(pile), self.counter(0.into()));
        self.count_to(&size, 1.into(), |this, _| {
            let coin = this.out.choose(&2.into());
            this.out.set(upper.register, (&upper.value + coin).within(0, size.high));
        });
        let lower = self.counter((&size - &upper.value).within(0, size.high));
        self.interleave(pile, upper, lower);
    }

    fn counter(&mut self, start: Term) -> Counter {
        let (register, value) = self.out.working(0, self.out.chart.table as i64);
        self.out.set(register, start);
        Counter { register, value }
    }

    /// Dropping from each half in proportion to what it has left makes every interleaving equally likely.
    fn interleave(&mut self, pile: &Term, upper: Counter, lower: Counter) {
        let wanted = upper.value.at_least(1).and(lower.value.at_least(1));
        self.count_to(&self.table.size(pile), wanted, |this, dropped| {
            let (register, from_upper) = this.out.working(0, 1);
            this.out.emit(ChartStep::Toss { register, heads: upper.value.clone(), tails: lower.value.clone() });
            let place = this.table.start(pile) + dropped;
            let lessen = |this: &mut Self, half: &Counter| {
                this.out.set(half.register, (&half.value - 1).within(0, half.value.high));
            };
            let from_lower = |this: &mut Self| {
                this.carry(&place + &upper.value, &1.into(), place.clone());
                lessen(this, &lower);
            };
            this.branch(from_upper, |this| lessen(this, &upper), from_lower);
        });
    }
}

/// A working register that counts cards.
struct Counter {
    register: usize,
    value: Term,
}
