//! The chance of a condition on which cards lie above which, after riffles of a whole pile.
//!
//! After k riffles, an order of n cards with d descents has the chance C(2^k + n - 1 - d, n) / 2^(kn) (Bayer and
//! Diaconis, "Trailing the Dovetail Shuffle to its Lair"). A descent is a card that lies above the one that was on top of
//! it. So the orders are counted by descents. The cards are put in one by one, in their old order, each at every rank
//! among those already there. A state is what is left of the condition, the descents so far, and the ranks of the last
//! card and of those that are still to be compared.

use dashu_int::UBig;
use dashu_ratio::RBig;
use foldhash::HashMap;

use super::engine::{FIRST_ROUND, WORK_A_STEP};
use super::pools::{MOST_SLOTS, Set};
use super::step::{Executor, Stepped};
use super::term::Symbolic::{Known, Open};
use super::term::{FALSE, Operation, Symbolic, Terms};
use crate::analysis::binomial;
use crate::budget::{Budget, Limit};
use crate::cards::{Card, Choice, Pile, Place};
use crate::check::{Form, Formula, Prefix, Trick};
use crate::logic::watched;

/// Twenty riffles leave a deck as good as shuffled, and the binomials still small.
const MOST_RIFFLES: u32 = 20;

/// A pile that has been riffled. Slot j of the one pool stands for the position of the card that was jth.
pub struct Riffled {
    pub before: Vec<Card>,
    /// Stand-ins that may not be looked at.
    pub after: Vec<Card>,
}

/// What is left of the condition, the descents, and by card the ranks that still matter.
type Arrangement = (Symbolic, usize, Vec<(u8, u8)>);

/// It can be stopped and started again.
pub struct RiffleCount<'a> {
    executor: Executor<'a>,
    packets: usize,
    size: usize,
    /// How many cards have been put in.
    placed: usize,
    layer: Vec<(Arrangement, UBig)>,
    next: HashMap<Arrangement, UBig>,
}

impl Riffled {
    /// The position of a card; none if it is not in the pile.
    pub fn position(&self, card: Card, terms: &mut Terms) -> Option<Symbolic> {
        let slot = self.before.iter().position(|own| card.place().is_none() && own.face() == card.face())?;
        Some(terms.table(slot, &Vec::from_iter(1..=self.before.len() as i64)))
    }
}

impl<'a> RiffleCount<'a> {
    /// None unless the formula is `at_end` of such a condition, and the riffles of distinct cards are the only choices.
    pub fn new(trick: &'a Trick, formula: &Formula, budget: &Budget) -> Option<RiffleCount<'a>> {
        let Form::Prefix(Prefix::AtEnd, inner) = &formula.form else { return None };
        let Form::Condition(condition) = inner.form else { return None };
        let mut executor = Executor::new(trick, &watched([formula])).ok()?;
        let (mut state, mut riffles) = (executor.start(), 0);
        executor.terms.limit = FIRST_ROUND * 100;
        loop {
            match executor.step(&mut state, budget).ok()? {
                Stepped::Next | Stepped::Moved => {}
                Stepped::Moment => state.go(state.address + 1),
                // A position that has been worked out would be taken for that after the last riffle.
                Stepped::Mix(Choice::CutAndRiffle(size @ 2..), pile)
                    if riffles < MOST_RIFFLES && executor.terms.is_empty() =>
                {
                    let cards: Vec<Card> = state.piles[pile].cards().collect();
                    if executor.riffled.is_none() {
                        executor.terms.pools.add(
                            0,
                            cards.iter().map(|card| card.facing(false)).collect(),
                            &trick.faces,
                        )?;
                        (executor.terms.pools.members.len() == size).then_some(())?;
                        executor.riffled = Some(Riffled { before: cards, after: Vec::new() });
                    } else if executor.riffled.as_ref()?.after != cards {
                        return None;
                    }
                    // Each riffle has stand-ins of its own, so that a snapshot of an earlier one is not taken for it.
                    riffles += 1;
                    state.piles[pile] =
                        (0..size).map(|at| Card::stand_in(Place(riffles as usize * MOST_SLOTS + at))).collect::<Pile>();
                    executor.riffled.as_mut()?.after = state.piles[pile].cards().collect();
                }
                Stepped::End => break,
                _ => return None,
            }
            executor.unseen.is_empty().then_some(())?;
        }
        let holds = executor.scope(&state, true, budget).truth(&trick.conditions[condition].expression);
        let (term, size) = (holds.ok()?.value, executor.riffled.as_ref()?.before.len());
        let is_about_order =
            executor.unseen.is_empty() && compares_only(term, &executor.terms, &mut HashMap::default());
        let layer = vec![((term, 0, Vec::new()), UBig::ONE)];
        is_about_order.then(|| RiffleCount {
            executor,
            packets: 1 << riffles,
            size,
            placed: 0,
            layer,
            next: HashMap::default(),
        })
    }

    pub fn chance(&mut self, budget: &Budget) -> Result<RBig, Limit> {
        while self.placed < self.size {
            let mut compared = HashMap::default();
            while let Some((arrangement, ways)) = self.layer.pop() {
                self.put_in(arrangement, &ways, &mut compared);
                budget.note_states(self.executor.terms.work / WORK_A_STEP)?;
            }
            self.layer.extend(self.next.drain());
            self.placed += 1;
        }
        let weigh = |((_, descents, _), ways): &(Arrangement, UBig)| {
            ways * binomial(self.packets + self.size - 1 - descents, self.size)
        };
        Ok(RBig::from_parts(self.layer.iter().map(weigh).sum::<UBig>().into(), UBig::from(self.packets).pow(self.size)))
    }

    fn put_in(
        &mut self,
        (term, descents, ranks): Arrangement,
        ways: &UBig,
        compared: &mut HashMap<(Symbolic, Set), Symbolic>,
    ) {
        let (card, terms) = (self.placed, &mut self.executor.terms);
        for rank in 0..=card as u8 {
            let beneath = ranks.iter().filter(|own| own.1 >= rank).fold(0, |set: Set, own| set | 1 << own.0);
            let rest = *compared
                .entry((term, beneath))
                .or_insert_with(|| decided(term, card, beneath, terms, &mut HashMap::default()));
            let descents = descents + usize::from(card > 0 && beneath >> (card - 1) & 1 == 1);
            terms.work += 6;
            if rest != FALSE && descents < self.packets {
                let open = ranks.iter().filter(|own| terms.facts(rest).slots >> own.0 & 1 == 1);
                let ranks = open
                    .map(|&(other, own)| (other, own + u8::from(own >= rank)))
                    .chain([(card as u8, rank)])
                    .collect();
                *self.next.entry((rest, descents, ranks)).or_default() += ways;
            }
        }
    }
}

/// The two slots of a term that says "the first lies beneath the second".
fn comparison(term: Symbolic, terms: &Terms) -> Option<[usize; 2]> {
    let &Operation::IsNatural(difference) = terms.as_operation(term)? else { return None };
    let Operation::Linear(-1 | 0, parts) = terms.as_operation(difference)? else { return None };
    let slot = |part| match terms.as_operation(part)? {
        &Operation::Table(slot, table)
            if terms.values(table).iter().copied().eq(1..=terms.values(table).len() as i64) =>
        {
            Some(slot)
        }
        _ => None,
    };
    match parts[..] {
        [(lower, 1), (upper, -1)] | [(upper, -1), (lower, 1)] => Some([slot(lower)?, slot(upper)?]),
        _ => None,
    }
}

fn compares_only(term: Symbolic, terms: &Terms, done: &mut HashMap<Symbolic, bool>) -> bool {
    let Some(operation) = terms.as_operation(term).filter(|_| comparison(term, terms).is_none()) else { return true };
    done.get(&term).copied().unwrap_or_else(|| {
        let mut holds = !matches!(operation, Operation::Table(..) | Operation::Bag(..));
        operation.each_part(|part| holds &= compares_only(part, terms, done));
        done.insert(term, holds);
        holds
    })
}

/// Settles the comparisons of a card with earlier ones, given which of those lie beneath it.
fn decided(
    term: Symbolic,
    card: usize,
    beneath: Set,
    terms: &mut Terms,
    done: &mut HashMap<u32, Symbolic>,
) -> Symbolic {
    match (term, comparison(term, terms)) {
        _ if terms.facts(term).slots >> card & 1 == 0 => term,
        (_, Some([lower, upper])) if lower.max(upper) == card => {
            Known(i64::from((beneath >> lower.min(upper) & 1 == 1) == (upper == card)))
        }
        (Open(node), None) => done.get(&node).copied().unwrap_or_else(|| {
            let rest = terms.rebuild(node, &mut |terms, part| decided(part, card, beneath, terms, done));
            done.insert(node, rest);
            rest
        }),
        _ => term,
    }
}
