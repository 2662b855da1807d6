//! The table of moves, card by card.

use std::mem::take;

use super::expression::Reader;
use super::table::{Card, HAND, Mishap, Pile, Table, Value, require};
use crate::ast::{Expr, Move, Word};

/// Makes at most one choice, and keeps it as a replay spells it.
pub struct Chooser<'a> {
    /// Given the number of options, picks one, counting from 0.
    pub decide: &'a mut dyn FnMut(usize) -> usize,
    pub pick: Option<String>,
    pub weight: u64,
}

impl Chooser<'_> {
    /// An option's number, from 1.
    pub fn among(&mut self, options: usize) -> Result<usize, Mishap> {
        require(options > 0)?;
        let number = (self.decide)(options) + 1;
        self.pick = Some(number.to_string());
        Ok(number)
    }

    /// The orders are numbered as a dictionary would list them.
    fn order<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        let mut orders: usize = (1..=items.len()).product();
        let (mut number, mut ordered) = (self.among(orders).map_or(0, |number| number - 1), Vec::new());
        while !items.is_empty() {
            orders /= items.len();
            ordered.push(items.remove(number / orders));
            number %= orders;
        }
        ordered
    }

    fn shuffle(&mut self, cards: &[Card]) -> Vec<Card> {
        let mut order = (self.decide)((1..=cards.len()).product());
        let (mut unused, mut positions): (Vec<usize>, Vec<usize>) = ((1..=cards.len()).collect(), Vec::new());
        for left in (1..=cards.len()).rev() {
            positions.push(unused.remove(order % left));
            order /= left;
        }
        self.pick = Some(format!("s{}", positions.iter().map(usize::to_string).collect::<Vec<_>>().join(".")));
        positions.iter().map(|position| cards[position - 1]).collect()
    }

    /// Interleaves the cards above a cut with those below it. Without a given cut, the cut is chosen too.
    fn riffle(&mut self, mut left: Vec<Card>, cut: Option<usize>) -> Vec<Card> {
        let size = left.len();
        let fits = |pattern: &u32| cut.is_none_or(|cut| pattern.count_ones() as usize == cut);
        let patterns: Vec<u32> = (0..1 << size).filter(fits).collect();
        let pattern = patterns[(self.decide)(patterns.len())];
        let mut right = left.split_off(pattern.count_ones() as usize);
        let sides: String = (0..size).map(|bit| if pattern >> bit & 1 == 1 { 'L' } else { 'R' }).collect();
        self.pick = Some(format!("r{sides}"));
        sides.chars().map(|side| if side == 'L' { left.remove(0) } else { right.remove(0) }).collect()
    }
}

/// Reads a move's arguments from the table as it was, and moves the cards of another.
pub struct Hands<'a> {
    pub action: &'a Move,
    pub before: &'a Reader<'a>,
    pub after: &'a mut Table,
}

impl Hands<'_> {
    pub fn perform(&mut self, chooser: &mut Chooser) -> Result<(), Mishap> {
        match self.action.verb {
            "cut" if self.has("to") => self.cut_off(chooser),
            "move_to_end" | "move_to_top" | "cut" => self.rotate(chooser),
            "insert_block" => self.insert(chooser),
            "deal" => self.deal(),
            "take" | "discard" | "reverse" | "turn_over" => self.handle_block(),
            "gather" if self.has("in any order") => self.gather(|piles| chooser.order(piles).concat()),
            "faro in" | "faro out" if self.piles("")?.len() == 2 => {
                let (out, from_bottom) = (self.action.verb == "faro out", self.has("at"));
                self.gather(|piles| weave(piles, out, from_bottom))
            }
            "shuffle" if self.first().is_some_and(|first| matches!(first, Value::Number(_))) => {
                let pile = self.pile("from", HAND)?;
                let block = self.lift(pile, 0)?;
                self.put(chooser.shuffle(&block), pile, 0);
                Ok(())
            }
            "gather" => self.gather(|piles| piles.concat()),
            "riffle" if self.piles("")?.len() == 2 => {
                self.gather(|piles| chooser.riffle(piles.concat(), Some(piles[0].len())))
            }
            "swap" => self.swap(),
            verb => {
                let pile = self.pile("", HAND)?;
                let cards = take(self.cards(pile));
                *self.cards(pile) = match verb {
                    "shuffle" => chooser.shuffle(&cards),
                    "riffle" => chooser.riffle(cards, None),
                    _ => faro(cards, verb == "faro out"),
                };
                Ok(())
            }
        }
    }

    fn cards(&mut self, pile: Pile) -> &mut Vec<Card> {
        self.after.piles.get_mut(&pile).expect("a declared pile")
    }

    fn has(&self, keyword: Word) -> bool {
        self.action.clause(keyword).is_some()
    }

    /// The piles that a clause names, none of them twice.
    fn piles(&self, keyword: Word) -> Result<Vec<Pile>, Mishap> {
        let mut piles = Vec::new();
        for value in self.before.values(self.action.clause(keyword).unwrap_or_default())? {
            match value {
                Value::Pile(pile) => piles.push(pile),
                Value::Row(row) => piles.extend(row),
                other => unreachable!("{other:?} for a pile"),
            }
        }
        require((0..piles.len()).all(|k| !piles[..k].contains(&piles[k])))?;
        Ok(piles)
    }

    fn pile(&self, keyword: Word, default: Pile) -> Result<Pile, Mishap> {
        Ok(self.piles(keyword)?.first().copied().unwrap_or(default))
    }

    /// The value of what follows the verb, if it has one.
    fn first(&self) -> Option<Value> {
        let first = self.action.clause("")?.first().filter(|first| !matches!(first, Expr::Keyword(_)))?;
        self.before.value(first).ok()
    }

    fn natural(&self, expr: &Expr) -> Result<usize, Mishap> {
        usize::try_from(self.before.number(expr)?).map_err(|_| Mishap)
    }

    fn count(&self, all: usize) -> Result<usize, Mishap> {
        match &self.action.clause("").expect("a count")[0] {
            Expr::Keyword("all") => Ok(all),
            _ if matches!(self.first(), Some(Value::Card(_))) => Ok(1),
            count => self.natural(count),
        }
    }

    /// How many cards lie above the position that `at` names, in a pile of this size.
    fn above(&self, size: usize) -> Result<usize, Mishap> {
        let position = self.action.clause("at").map_or(Ok(1), |at| self.natural(&at[0]))?;
        require(1 <= position && position <= size + 1)?;
        Ok(position - 1)
    }

    fn lift(&mut self, pile: Pile, above: usize) -> Result<Vec<Card>, Mishap> {
        let size = self.cards(pile).len();
        let count = self.count(size - above)?;
        require(above + count <= size)?;
        Ok(self.cards(pile).drain(above..above + count).collect())
    }

    fn put(&mut self, block: Vec<Card>, pile: Pile, above: usize) {
        self.cards(pile).splice(above..above, block);
    }

    fn rotate(&mut self, chooser: &mut Chooser) -> Result<(), Mishap> {
        let (verb, pile) = (self.action.verb, self.pile("from", HAND)?);
        let size = self.cards(pile).len();
        let count = if self.has("anywhere") { chooser.among(size.saturating_sub(1))? } else { self.count(size)? };
        require(count <= size || (verb != "cut" && size > 0))?;
        for _ in 0..count {
            let (from, to) = if verb == "move_to_top" { (size - 1, 0) } else { (0, size - 1) };
            let card = self.cards(pile).remove(from);
            self.cards(pile).insert(to, card);
        }
        Ok(())
    }

    fn cut_off(&mut self, chooser: &mut Chooser) -> Result<(), Mishap> {
        let (source, target) = (self.pile("from", HAND)?, self.pile("to", HAND)?);
        let size = self.cards(source).len();
        let count = if self.has("anywhere") { chooser.among(size.saturating_sub(1))? } else { self.count(size)? };
        require(count <= size)?;
        let packet = self.cards(source).drain(..count).collect();
        self.put(packet, target, 0);
        Ok(())
    }

    fn insert(&mut self, chooser: &mut Chooser) -> Result<(), Mishap> {
        let source = self.pile("from", HAND)?;
        let target = self.pile("into", source)?;
        let block = self.lift(source, 0)?;
        let size = self.cards(target).len();
        let above = if self.has("anywhere") { chooser.among(size.saturating_sub(1))? } else { self.above(size)? };
        self.put(block, target, above);
        Ok(())
    }

    fn deal(&mut self) -> Result<(), Mishap> {
        let (source, targets) = (self.pile("from", HAND)?, self.piles("to")?);
        require(!targets.contains(&source))?;
        for (card, &target) in self.lift(source, 0)?.into_iter().zip(targets.iter().cycle()) {
            let up = self.has("face_up") || (card.up && !self.has("face_down"));
            self.put(vec![Card { up, ..card }], target, 0);
        }
        Ok(())
    }

    fn handle_block(&mut self) -> Result<(), Mishap> {
        let source = self.pile("from", HAND)?;
        let cards = &self.after.piles[&source];
        let above = match (self.first(), self.action.clause("at")) {
            (Some(Value::Card(card)), _) => cards.iter().position(|other| other.face == card.face).ok_or(Mishap)?,
            (_, Some([Expr::Keyword("bottom")])) => cards.len().checked_sub(self.count(cards.len())?).ok_or(Mishap)?,
            _ => self.above(cards.len())?,
        };
        let block = self.lift(source, above)?;
        match self.action.verb {
            "take" if self.has("under") => self.cards(self.pile("under", HAND)?).extend(block),
            "take" => self.put(block, self.pile("to", HAND)?, 0),
            "reverse" => self.put(block.into_iter().rev().collect(), source, above),
            "turn_over" => {
                self.put(block.iter().rev().map(|&card| Card { up: !card.up, ..card }).collect(), source, above)
            }
            _ => drop(block),
        }
        Ok(())
    }

    fn gather(&mut self, combine: impl FnOnce(Vec<Vec<Card>>) -> Vec<Card>) -> Result<(), Mishap> {
        let (sources, target) = (self.piles("")?, self.pile("to", HAND)?);
        let piles = sources.into_iter().map(|pile| take(self.cards(pile))).collect();
        self.put(combine(piles), target, 0);
        Ok(())
    }

    fn swap(&mut self) -> Result<(), Mishap> {
        let places = self.action.clause("").expect("two places");
        for (place, other) in [(&places[0], &places[1]), (&places[1], &places[0])] {
            let Expr::Index(pile, at) = place else { unreachable!("{place:?} for a place") };
            let (_, card) = (self.before.value(place)?, self.before.value(other)?);
            let (Value::Pile(pile), Value::Card(card)) = (self.before.value(pile)?, card) else { unreachable!() };
            let position = self.natural(at)?;
            self.cards(pile)[position - 1] = card;
        }
        Ok(())
    }
}

/// From the bottom, it is the other faro of the two piles upside down.
fn weave(mut piles: Vec<Vec<Card>>, out: bool, from_bottom: bool) -> Vec<Card> {
    if from_bottom {
        piles.iter_mut().for_each(|pile| pile.reverse());
        return weave(piles, !out, false).into_iter().rev().collect();
    }
    piles.rotate_left(usize::from(!out));
    let longest = piles[0].len().max(piles[1].len());
    (0..longest).flat_map(|depth| piles.iter().filter_map(move |pile| pile.get(depth).copied())).collect()
}

fn faro(mut upper: Vec<Card>, out: bool) -> Vec<Card> {
    let size = upper.len();
    let mut lower = upper.split_off(if out { size.div_ceil(2) } else { size / 2 });
    (0..size).map(|k| if (k % 2 == 0) == out { upper.remove(0) } else { lower.remove(0) }).collect()
}
