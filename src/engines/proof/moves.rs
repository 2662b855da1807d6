//! Each move as packets of positions, with what it requires.

use std::rc::Rc;

use super::arithmetic::Term;
use super::history::{CardLaw, Lane, Mixing, Packet, Passage, Stage};
use super::place::{LIFTED, OUT, Turn};
use super::run::Run;
use crate::cards::{Count, Move, PileId};

/// So many cards of a pile, from a position.
#[derive(Clone, Copy)]
struct Block<'a> {
    pile: PileId,
    at: Term<'a>,
    count: Term<'a>,
}

impl<'a> Run<'a> {
    pub fn perform(&mut self, action: &Move<Term<'a>, PileId>) {
        let one = self.terms.number(1);
        let stages = match *action {
            Move::MoveToEnd { ref count, from } => {
                let turns = self.turns(count, from);
                self.cut(from, turns)
            }
            Move::MoveToTop { ref count, from } => {
                let turns = self.turns(count, from);
                self.cut(from, self.size(from) - turns)
            }
            Move::Cut { ref count, from } => {
                let top = self.block_of(from, count, one);
                self.cut(from, top.count)
            }
            Move::CutAnywhere { from } => {
                let count = self.choose("cut", one, self.size(from) - 1);
                self.cut(from, count)
            }
            Move::CutOffAnywhere { from, to } => {
                let count = self.choose("cut", one, self.size(from) - 1);
                vec![self.lift(Block { pile: from, at: one, count }), self.put(Block { pile: to, at: one, count })]
            }
            Move::InsertBlock { ref count, from, into, at } => {
                let (top, pile) = (self.block_of(from, count, one), into.unwrap_or(from));
                let lifted = self.lift(top);
                let at = at.unwrap_or_else(|| self.choose("gap", one + 1, self.size(pile)));
                self.require(at.within(1, self.size(pile) + 1), "the position is there");
                vec![lifted, self.put(Block { pile, at, ..top })]
            }
            Move::Deal { ref count, from, ref targets, face_up } => {
                self.require_distinct(&[&targets[..], &[from]].concat());
                let top = self.block_of(from, count, one);
                vec![self.lift(top), self.deal(top.count, targets, face_up)]
            }
            Move::Take { ref count, from, at, to, under } => {
                let block = self.block_of(from, count, at);
                vec![
                    self.lift(block),
                    self.put(Block { pile: to, at: if under { self.size(to) + 1 } else { one }, ..block }),
                ]
            }
            Move::Discard { ref count, from, at } => {
                let block = self.block_of(from, count, at);
                vec![self.lift(block), Stage::Packets(vec![self.packet((LIFTED, one), (OUT, one), block.count)])]
            }
            Move::Gather { ref sources, to } => self.gather(sources, false, to, |_, _| None),
            Move::GatherInAnyOrder { ref sources, to } => self.gather(sources, true, to, |_, _| None),
            Move::Reverse { ref count, from, at } | Move::TurnOver { ref count, from, at } => {
                let Block { count, .. } = self.block_of(from, count, at);
                let turn = Turn::new(self.terms, false, matches!(action, Move::TurnOver { .. }));
                let reversed = Packet { is_reversed: true, turn, ..self.packet((from, at), (from, at), count) };
                let rest = (count != self.size(from)).then(|| self.unmoved(from));
                vec![Stage::Packets([reversed].into_iter().chain(rest).collect())]
            }
            Move::Swap { first, second } => {
                for (pile, position) in [first, second] {
                    self.require(position.within(1, self.size(pile)), "the position is there");
                }
                let mut packets =
                    vec![self.packet(first, second, one), self.packet(second, first, one), self.unmoved(first.0)];
                packets.extend((first.0 != second.0).then(|| self.unmoved(second.0)));
                vec![Stage::Packets(packets)]
            }
            Move::Faro { out, pile } => {
                let (size, smaller) = (self.size(pile), self.size(pile).quotient(2));
                let half = if out { size - smaller } else { smaller };
                vec![Stage::Packets(self.woven(pile, [(one, half), (half + 1, size - half)], one, out).into())]
            }
            Move::Weave { out, first, second, to, from_bottom } => {
                let sizes = [first, second].map(|pile| self.size(pile));
                self.gather(&[first, second], false, to, |run, _| Some(run.weave(sizes, out, from_bottom)))
            }
            Move::Shuffle { pile } => vec![mixing(pile, self.size(pile), Vec::new())],
            Move::ShuffleTop { ref count, from } => {
                let top = self.block_of(from, count, one);
                vec![self.lift(top), mixing(LIFTED, top.count, Vec::new()), self.put(top)]
            }
            Move::Riffle { first, second, to } => {
                let cut = self.size(first);
                self.gather(&[first, second], false, to, |_, size| Some(riffle(LIFTED, size, cut)))
            }
            Move::CutAndRiffle { pile } => {
                let cut = self.choose("cut", one - 1, self.size(pile));
                vec![riffle(pile, self.size(pile), cut)]
            }
        };
        self.history.add(self.guard, stages);
    }

    fn size(&self, pile: PileId) -> Term<'a> {
        self.state.sizes[pile]
    }

    fn require_distinct(&mut self, piles: &[PileId]) {
        let distinct: foldhash::HashSet<&PileId> = piles.iter().collect();
        self.require(self.terms.truth(distinct.len() == piles.len()), "no pile is named twice");
    }

    fn block_of(&mut self, pile: PileId, count: &Count<Term<'a>>, at: Term<'a>) -> Block<'a> {
        let left = self.size(pile) + 1 - at;
        let count = match count {
            Count::All if at.is(1) => return Block { pile, at, count: left },
            Count::All => left,
            Count::Exactly(count) => *count,
        };
        self.require(at.at_least(1) & count.within(0, left), "the pile has the cards");
        Block { pile, at, count }
    }

    /// How far moving so many cards one by one rotates a pile: from 0 to its size.
    fn turns(&mut self, count: &Count<Term<'a>>, pile: PileId) -> Term<'a> {
        let (&Count::Exactly(count), size) = (count, self.size(pile)) else { return self.terms.number(0) };
        self.require(count.at_least(0) & (size.at_least(1) | count.at_most(0)), "the pile has the cards");
        let laps = count.greater(size);
        if laps.is(0) || self.proves(!laps, "no card goes round twice") {
            count
        } else if let Some(size) = size.constant().filter(|size| !size.is_zero()) {
            count.remainder(size)
        } else {
            laps.then(self.under(laps, |run| run.divide(count, size)).1, count)
        }
    }

    fn packet(&self, from: (PileId, Term<'a>), to: (PileId, Term<'a>), count: Term<'a>) -> Packet<'a> {
        let lanes = [from, to].map(|(pile, start)| Lane { pile, start, stride: 1 });
        Packet { lanes, count, is_reversed: false, turn: Turn::new(self.terms, false, false) }
    }

    fn unmoved(&self, pile: PileId) -> Packet<'a> {
        let top = (pile, self.terms.number(1));
        self.packet(top, top, self.size(pile))
    }

    fn cut(&self, pile: PileId, count: Term<'a>) -> Vec<Stage<'a>> {
        let (top, rest) = ((pile, self.terms.number(1)), self.size(pile) - count);
        vec![Stage::Packets(vec![self.packet(top, (pile, rest + 1), count), self.packet((pile, count + 1), top, rest)])]
    }

    /// The packets that take a block out of a pile which holds it.
    fn lifting(&self, Block { pile, at, count }: Block<'a>) -> [Packet<'a>; 3] {
        let one = self.terms.number(1);
        [
            self.packet((pile, one), (pile, one), at - 1),
            self.packet((pile, at), (LIFTED, one), count),
            self.packet((pile, at + count), (pile, at), self.size(pile) + 1 - at - count),
        ]
    }

    fn lift(&mut self, block: Block<'a>) -> Stage<'a> {
        let packets = self.lifting(block);
        self.state.sizes[block.pile] = self.size(block.pile) - block.count;
        Stage::Packets(packets.into())
    }

    /// Puts the lifted cards down so that they become this block.
    fn put(&mut self, block: Block<'a>) -> Stage<'a> {
        self.state.sizes[block.pile] = self.size(block.pile) + block.count;
        Stage::Packets(
            self.lifting(block).map(|packet| Packet { lanes: [packet.lanes[1], packet.lanes[0]], ..packet }).into(),
        )
    }

    /// Deals the lifted cards.
    fn deal(&mut self, count: Term<'a>, targets: &[PileId], face_up: Option<bool>) -> Stage<'a> {
        let (one, hands) = (self.terms.number(1), targets.len() as i64);
        let turn = Turn::new(self.terms, face_up.is_some(), face_up == Some(true));
        let (mut left, mut packets) = (count, Vec::new());
        for (&pile, hand) in targets.iter().rev().zip((1..=hands).rev()) {
            // The first pile gets what is left, so that the shares plainly add up.
            let share = match hand {
                1 => left,
                _ if hand == hands => count.quotient(hands),
                _ => count.quotient(hands) + count.remainder(hands).at_least(hand),
            };
            let mut dealt = Packet { is_reversed: true, turn, ..self.packet((LIFTED, one * hand), (pile, one), share) };
            dealt.lanes[0].stride = hands;
            packets.extend([dealt, self.packet((pile, one), (pile, share + 1), self.size(pile))]);
            (self.state.sizes[pile], left) = (self.size(pile) + share, left - share);
        }
        Stage::Packets(packets)
    }

    /// Lifts whole piles, does `between` to the so many cards lifted, and puts them on a pile.
    fn gather(
        &mut self,
        sources: &[PileId],
        in_any_order: bool,
        to: PileId,
        between: impl FnOnce(&Self, Term<'a>) -> Option<Stage<'a>>,
    ) -> Vec<Stage<'a>> {
        self.require_distinct(sources);
        let (terms, one) = (self.terms, self.terms.number(1));
        let (mut count, mut packets, mut ranks) = (one - 1, Vec::new(), Vec::new());
        for _ in sources.iter().filter(|_| in_any_order) {
            let rank = self.choose("order", one, terms.number(sources.len()));
            self.assume(terms.all(ranks.iter().map(|other| !rank.equals(*other))));
            ranks.push(rank);
        }
        for (index, &pile) in sources.iter().enumerate() {
            let earlier =
                ranks.iter().zip(sources).map(|(rank, other)| rank.less(ranks[index]).then(self.size(*other), 0));
            let above = if in_any_order { terms.total(earlier) } else { count };
            packets.push(self.packet((pile, one), (LIFTED, above + 1), self.size(pile)));
            count = count + self.size(pile);
        }
        sources.iter().for_each(|&pile| self.state.sizes[pile] = one - 1);
        let stages =
            [Some(Stage::Packets(packets)), between(self, count), Some(self.put(Block { pile: to, at: one, count }))];
        stages.into_iter().flatten().collect()
    }

    /// Two packets, each a start and a count, that alternate from `start`; the first leads if `out`.
    fn woven(&self, pile: PileId, halves: [(Term<'a>, Term<'a>); 2], start: Term<'a>, out: bool) -> [Packet<'a>; 2] {
        [(halves[0], !out), (halves[1], out)].map(|((from, count), follows)| {
            let mut packet = self.packet((pile, from), (pile, start + i64::from(follows)), count);
            packet.lanes[1].stride = 2;
            packet
        })
    }

    /// Weaves the lifted cards, which are two piles of these sizes.
    fn weave(&self, [first, second]: [Term<'a>; 2], out: bool, from_bottom: bool) -> Stage<'a> {
        let (one, pairs) = (self.terms.number(1), first.min(second));
        let (woven_to, rest_to) =
            if from_bottom { (first + second - pairs * 2 + 1, one) } else { (one, pairs * 2 + 1) };
        let [first, second] = [(one, first - pairs), (first + 1, second - pairs)].map(|(top, extra)| {
            let (woven, rest) = if from_bottom { (top + extra, top) } else { (top, top + pairs) };
            ((woven, pairs), self.packet((LIFTED, rest), (LIFTED, rest_to), extra))
        });
        Stage::Packets([[first.1, second.1], self.woven(LIFTED, [first.0, second.0], woven_to, out)].concat())
    }
}

fn mixing<'a>(pile: PileId, size: Term<'a>, laws: Vec<CardLaw<'a>>) -> Stage<'a> {
    Stage::Mixing(Mixing { piles: vec![(pile, [size; 2])], discards: false, turns: false, laws })
}

/// An interleaving of the top `cut` cards with the rest. Down the result, the number of cards that have come from each
/// half can only grow, and any cards for which it does are part of some interleaving.
fn riffle<'a>(pile: PileId, size: Term<'a>, cut: Term<'a>) -> Stage<'a> {
    // How many cards of the top half lie above this one, and how many with it.
    let from_top = move |Passage { before, after, .. }: Passage<'a>| {
        let (is_top, among_others) = (before.position.at_most(cut), after.position - (before.position - cut));
        [is_top.then(before.position - 1, among_others), is_top.then(before.position, among_others)]
    };
    let fits = move |card: Passage<'a>| {
        let ([above, with], position) = (from_top(card), card.after.position);
        above.at_least(0) & with.at_most(cut) & above.less(position) & (position - with).at_most(size - cut)
    };
    let in_order = move |upper: Passage<'a>, lower: Passage<'a>| {
        let between = lower.after.position - upper.after.position - 1;
        between.at_least(0).implies((from_top(lower)[0] - from_top(upper)[1]).within(0, between))
    };
    let both = move |one, other| in_order(one, other) & in_order(other, one);
    mixing(pile, size, vec![CardLaw::One(Rc::new(fits)), CardLaw::Two(Rc::new(both))])
}
