//! What each move does to the piles.

use std::ops::Range;

use super::{Card, Choice, Count, Mishap, Move, Pick, Pile, PileId, nth_order};

/// Gives the values of a move's arguments.
pub trait Arguments<N, P> {
    fn number(&self, number: &N) -> i64;
    fn pile(&self, pile: &P) -> PileId;
}

impl<N, P> Move<N, P> {
    /// Carries the move out, or returns the choice that it needs a `pick` for.
    ///
    /// A pick must be one that the choice allows. Unless the result is `Ok(None)`, no card has moved.
    #[inline]
    pub fn perform(
        &self,
        arguments: &impl Arguments<N, P>,
        piles: &mut [Pile],
        pick: Option<&Pick>,
    ) -> Result<Option<Choice>, Mishap> {
        let pile = |pile: &P| arguments.pile(pile);
        let amount = |count: &Count<N>| match count {
            Count::All => None,
            Count::Exactly(count) => Some(arguments.number(count)),
        };
        let located = |piles: &[Pile], count, from, at| block(piles, pile(from), amount(count), arguments.number(at));
        match self {
            Move::MoveToEnd { count, from } => {
                let turns = turns(piles, pile(from), amount(count))?;
                piles[pile(from)].0.rotate_right(turns);
            }
            Move::MoveToTop { count, from } => {
                let turns = turns(piles, pile(from), amount(count))?;
                piles[pile(from)].0.rotate_left(turns);
            }
            Move::Cut { count, from } => {
                let top = block(piles, pile(from), amount(count), 1)?;
                piles[pile(from)].0.rotate_right(top.len());
            }
            Move::CutAnywhere { from } => {
                let choice = gaps(pile(from), piles[pile(from)].size())?;
                let Some(&Pick::Option(gap)) = pick else { return Ok(Some(choice)) };
                piles[pile(from)].0.rotate_right(gap as usize + 1);
            }
            Move::CutOffAnywhere { from, to } => {
                let (from, to) = (pile(from), pile(to));
                let size = piles[from].size();
                let choice = gaps(from, size)?;
                let Some(&Pick::Option(gap)) = pick else { return Ok(Some(choice)) };
                if from != to {
                    transfer(piles, from, size - 1 - gap as usize..size, to, piles[to].size());
                }
            }
            Move::InsertBlock { count, from, into, at } => {
                let from = pile(from);
                let into = into.as_ref().map_or(from, pile);
                let top = block(piles, from, amount(count), 1)?;
                let size = if into == from { top.start } else { piles[into].size() };
                let position = match (at, pick) {
                    (Some(at), _) => arguments.number(at),
                    (None, Some(&Pick::Option(gap))) => gap as i64 + 2,
                    (None, _) => return gaps(into, size).map(Some),
                };
                if !(1..=size as i64 + 1).contains(&position) {
                    return Err(Mishap::NoSuchPosition { pile: into, position, size });
                }
                transfer(piles, from, top, into, size + 1 - position as usize);
            }
            Move::Deal { count, from, targets, face_up } => {
                let from = pile(from);
                distinct(targets.iter().map(pile).chain([from]))?;
                let top = block(piles, from, amount(count), 1)?;
                for (index, target) in top.clone().rev().zip(targets.iter().cycle()) {
                    let card = piles[from].0[index];
                    piles[pile(target)].0.push(face_up.map_or(card, |up| card.facing(up)));
                }
                piles[from].0.truncate(top.start);
            }
            Move::Take { count, from, at, to, under } => {
                let cards = located(piles, count, from, at)?;
                let (from, to) = (pile(from), pile(to));
                let staying = piles[to].size() - if to == from { cards.len() } else { 0 };
                transfer(piles, from, cards, to, if *under { 0 } else { staying });
            }
            Move::Discard { count, from, at } => {
                let cards = located(piles, count, from, at)?;
                piles[pile(from)].0.drain(cards);
            }
            Move::Gather { sources, to } => {
                distinct(sources.iter().map(pile))?;
                gather(piles, sources.iter().map(pile), pile(to));
            }
            Move::GatherInAnyOrder { sources, to } => {
                distinct(sources.iter().map(pile))?;
                let orders = Choice::Options((1..=sources.len() as u64).product());
                let Some(&Pick::Option(number)) = pick else { return Ok(Some(orders)) };
                gather(piles, nth_order(sources, number).into_iter().map(pile), pile(to));
            }
            Move::Reverse { count, from, at } => {
                let cards = located(piles, count, from, at)?;
                piles[pile(from)].0[cards].reverse();
            }
            Move::TurnOver { count, from, at } => {
                let cards = located(piles, count, from, at)?;
                let cards = &mut piles[pile(from)].0[cards];
                cards.reverse();
                cards.iter_mut().for_each(|card| *card = card.turned());
            }
            Move::Swap { first, second } => {
                let one = place(piles, pile(&first.0), arguments.number(&first.1))?;
                let other = place(piles, pile(&second.0), arguments.number(&second.1))?;
                let held = piles[one.0].0[one.1];
                piles[one.0].0[one.1] = std::mem::replace(&mut piles[other.0].0[other.1], held);
            }
            Move::Faro { out, pile: which } => {
                let cards = &mut piles[pile(which)];
                let sides: Vec<bool> = (0..cards.size()).map(|position| (position % 2 == 0) == *out).collect();
                interleave(&mut cards.0, &sides);
            }
            Move::Weave { out, first, second, to, from_bottom } => {
                let sources = [pile(first), pile(second)];
                distinct(sources.into_iter())?;
                let sides = woven(sources.map(|source| piles[source].size()), *out, *from_bottom);
                gather(piles, sources.into_iter(), pile(to));
                interleave(&mut piles[pile(to)].0, &sides);
            }
            Move::ShuffleTop { count, from } => {
                let top = block(piles, pile(from), amount(count), 1)?;
                let Some(Pick::Order(order)) = pick else { return Ok(Some(Choice::Shuffle(top.len()))) };
                rearrange(&mut piles[pile(from)].0, order.iter().copied());
            }
            Move::Shuffle { pile: which } => {
                let cards = &mut piles[pile(which)];
                let Some(Pick::Order(order)) = pick else { return Ok(Some(Choice::Shuffle(cards.size()))) };
                rearrange(&mut cards.0, order.iter().copied());
            }
            Move::Riffle { first, second, to } => {
                let sources = [pile(first), pile(second)];
                distinct(sources.into_iter())?;
                let Some(Pick::Interleaving(sides)) = pick else {
                    return Ok(Some(Choice::Riffle(piles[sources[0]].size(), piles[sources[1]].size())));
                };
                gather(piles, sources.into_iter(), pile(to));
                interleave(&mut piles[pile(to)].0, sides);
            }
            Move::CutAndRiffle { pile: which } => {
                let cards = &mut piles[pile(which)];
                let Some(Pick::Interleaving(sides)) = pick else {
                    return Ok(Some(Choice::CutAndRiffle(cards.size())));
                };
                interleave(&mut cards.0, sides);
            }
        }
        Ok(None)
    }
}

/// Where `count` cards (or all) from position `at` are stored.
#[inline]
fn block(piles: &[Pile], pile: PileId, count: Option<i64>, at: i64) -> Result<Range<usize>, Mishap> {
    let size = piles[pile].size();
    if let Some(negative @ ..0) = count {
        return Err(Mishap::NegativeCount(negative));
    }
    if !(1..=size as i64 + 1).contains(&at) {
        return Err(Mishap::NoSuchPosition { pile, position: at, size });
    }
    let end = size + 1 - at as usize;
    match count {
        None => Ok(0..end),
        Some(count) if count <= end as i64 => Ok(end - count as usize..end),
        Some(count) => Err(Mishap::TooFewCards { pile, wanted: count.saturating_add(at - 1), size }),
    }
}

/// How far moving `count` cards one by one rotates a pile.
#[inline]
fn turns(piles: &[Pile], pile: PileId, count: Option<i64>) -> Result<usize, Mishap> {
    match (count, piles[pile].size()) {
        (None | Some(0), _) => Ok(0),
        (Some(negative @ ..0), _) => Err(Mishap::NegativeCount(negative)),
        (Some(wanted), 0) => Err(Mishap::TooFewCards { pile, wanted, size: 0 }),
        (Some(count), size) => Ok((count % size as i64) as usize),
    }
}

fn gaps(pile: PileId, size: usize) -> Result<Choice, Mishap> {
    if size < 2 { Err(Mishap::NoGap { pile, size }) } else { Ok(Choice::Options(size as u64 - 1)) }
}

fn place(piles: &[Pile], pile: PileId, position: i64) -> Result<(PileId, usize), Mishap> {
    let index = piles[pile].index_of(position);
    index.map(|index| (pile, index)).ok_or(Mishap::NoSuchPosition { pile, position, size: piles[pile].size() })
}

fn distinct(piles: impl Iterator<Item = PileId> + Clone) -> Result<(), Mishap> {
    // Only a pile no higher than an earlier one can be a repeat, which keeps a long row linear.
    let mut highest = None;
    for (index, pile) in piles.clone().enumerate() {
        if Some(pile) <= highest && piles.clone().take(index).any(|earlier| earlier == pile) {
            return Err(Mishap::PileTwice { pile });
        }
        highest = highest.max(Some(pile));
    }
    Ok(())
}

/// Lifts a block out and puts it into `to` with `below` cards under it.
#[inline(always)]
fn transfer(piles: &mut [Pile], from: PileId, block: Range<usize>, to: PileId, below: usize) {
    match piles.get_disjoint_mut([from.0, to.0]) {
        // One card from top to top is the commonest move of all.
        Ok([from, to]) if block.start + 1 == from.size() && block.len() == 1 && below == to.size() => {
            to.0.extend(from.0.pop())
        }
        Ok([from, to]) => {
            let count = block.len();
            to.0.extend(from.0.drain(block));
            to.0[below..].rotate_right(count);
        }
        Err(_) if below < block.start => piles[from].0[below..block.end].rotate_right(block.len()),
        Err(_) => piles[from].0[block.start..below + block.len()].rotate_left(block.len()),
    }
}

fn gather(piles: &mut [Pile], sources: impl DoubleEndedIterator<Item = PileId>, to: PileId) {
    let own = piles[to].size();
    for source in sources.rev() {
        match piles.get_disjoint_mut([source.0, to.0]) {
            Ok([source, to]) => to.0.append(&mut source.0),
            Err(_) => piles[to].0.rotate_left(own),
        }
    }
}

/// For each card of a weave, top first, whether it comes from the first pile.
fn woven([first, second]: [usize; 2], out: bool, from_bottom: bool) -> Vec<bool> {
    let pairs = [out, !out].repeat(first.min(second));
    let rest = vec![first > second; first.abs_diff(second)];
    if from_bottom { [rest, pairs] } else { [pairs, rest] }.concat()
}

/// Cuts the top `sides.len()` cards after as many as are true, and drops them as `sides` says.
fn interleave(cards: &mut Vec<Card>, sides: &[bool]) {
    let mut next = [sides.iter().filter(|&&side| side).count(), 0];
    let order = sides.iter().map(|&side| {
        next[usize::from(side)] += 1;
        next[usize::from(side)] - 1
    });
    rearrange(cards, order);
}

/// Reorders the top cards. The room above the pile serves as scratch, to spare an allocation.
fn rearrange(cards: &mut Vec<Card>, order: impl Iterator<Item = usize>) {
    let size = cards.len();
    for old in order {
        cards.push(cards[size - 1 - old]);
    }
    let count = cards.len() - size;
    cards[size..].reverse();
    cards.drain(size - count..size);
}

/// For a move whose arguments are plain values.
pub struct Plain;

impl Arguments<i64, PileId> for Plain {
    fn number(&self, number: &i64) -> i64 {
        *number
    }

    fn pile(&self, pile: &PileId) -> PileId {
        *pile
    }
}
