//! Card lists of any length: which face is at a position, and at which positions a face is.

use dashu_int::IBig;

use super::Reason;
use super::arithmetic::{Term, Terms};
use super::run::Run;
use crate::cards::{Face, FaceId, Suit};
use crate::check::Pattern;

/// The family of the numbered cards. The suits are 0 to 3, and each named card is a family above these.
pub const NUMBERED: i64 = 4;
/// A longer list is not searched for twins pair by pair, and is taken to have some.
const MOST_COMPARED: usize = 200;

/// What is printed on a card. The rank of a named card is 0.
#[derive(Clone, Copy, PartialEq)]
pub struct Print<'a> {
    pub family: Term<'a>,
    pub rank: Term<'a>,
}

#[derive(Clone, PartialEq)]
pub struct Stock<'a> {
    pub size: Term<'a>,
    shape: Shape<'a>,
}

#[derive(Clone, PartialEq)]
enum Shape<'a> {
    Run {
        family: i64,
        first: Term<'a>,
        last: Term<'a>,
    },
    /// What is repeated has a constant size above 0.
    Repeated {
        once: Box<Stock<'a>>,
        period: IBig,
        count: Term<'a>,
    },
    Sequence(Vec<Stock<'a>>),
    /// Cards whose families, and whose ranks, come round after so many. Reading each by its period spares cases.
    Cyclic(Box<Stock<'a>>, [usize; 2]),
}

/// A face is at `position` if `when` holds.
pub struct Occurrence<'a> {
    pub when: Term<'a>,
    pub position: Term<'a>,
    /// When there may be further copies that are not listed.
    pub has_more: Term<'a>,
}

impl<'a> Print<'a> {
    pub fn equals(self, other: Print<'a>) -> Term<'a> {
        self.family.equals(other.family) & self.rank.equals(other.rank)
    }

    pub fn either(condition: Term<'a>, one: Print<'a>, other: Print<'a>) -> Print<'a> {
        Print { family: condition.then(one.family, other.family), rank: condition.then(one.rank, other.rank) }
    }

    /// The first whose condition holds, or else the last.
    pub fn first(terms: &'a Terms, cases: &[(Term<'a>, Print<'a>)]) -> Print<'a> {
        let family = terms.first(cases.iter().map(|(when, print)| (*when, print.family)));
        Print { family, rank: terms.first(cases.iter().map(|(when, print)| (*when, print.rank))) }
    }

    pub fn is_of(self, suit: Suit) -> Term<'a> {
        self.family.equals(suit as i64)
    }
}

impl<'a> Stock<'a> {
    fn run(family: i64, first: Term<'a>, last: Term<'a>) -> Stock<'a> {
        Stock { size: (last - first).max(first - last) + 1, shape: Shape::Run { family, first, last } }
    }

    pub fn sequence(terms: &'a Terms, parts: Vec<Stock<'a>>) -> Stock<'a> {
        Stock { size: terms.total(parts.iter().map(|part| part.size)), shape: Shape::Sequence(parts) }
    }

    pub fn print_at(&self, position: Term<'a>) -> Print<'a> {
        let terms = position.terms();
        match &self.shape {
            &Shape::Run { family, first, last } => {
                let along = first.at_most(last).then(first + position - 1, first - position + 1);
                Print { family: terms.number(family), rank: if first == last { first } else { along } }
            }
            Shape::Repeated { once, period, .. } => once.print_at((position - 1).remainder(period.clone()) + 1),
            Shape::Cyclic(cards, periods) => {
                let [family, rank] = periods.map(|period| cards.print_at((position - 1).remainder(period) + 1));
                Print { family: family.family, rank: rank.rank }
            }
            Shape::Sequence(parts) => {
                let case = |(above, part): (Term<'a>, &Stock<'a>)| {
                    (position.at_most(above + part.size), part.print_at(position - above))
                };
                Print::first(terms, &Stock::stacked(terms, parts).map(case).collect::<Vec<_>>())
            }
        }
    }

    /// Of a repetition, only the first round is listed.
    pub fn occurrences(&self, print: Print<'a>) -> Vec<Occurrence<'a>> {
        let terms = print.rank.terms();
        let mut found = match &self.shape {
            &Shape::Run { family, first, last } => {
                let when = print.family.equals(family) & print.rank.within(first.min(last), first.max(last));
                let position = first.at_most(last).then(print.rank - first, first - print.rank) + 1;
                vec![Occurrence { when, position, has_more: terms.truth(false) }]
            }
            Shape::Repeated { once, count, .. } => {
                let repeated = |one: Occurrence<'a>| Occurrence {
                    when: one.when & count.at_least(1),
                    has_more: one.has_more | count.at_least(2),
                    ..one
                };
                once.occurrences(print).into_iter().map(repeated).collect()
            }
            Shape::Cyclic(cards, _) => cards.occurrences(print),
            Shape::Sequence(parts) => Stock::stacked(terms, parts)
                .flat_map(|(above, part)| {
                    part.occurrences(print)
                        .into_iter()
                        .map(move |one| Occurrence { position: above + one.position, ..one })
                })
                .collect(),
        };
        found.retain(|one| !one.when.is(0));
        found
    }

    /// Each part with the number of cards above it.
    fn stacked<'s>(terms: &'a Terms, parts: &'s [Stock<'a>]) -> impl Iterator<Item = (Term<'a>, &'s Stock<'a>)> {
        parts.iter().scan(terms.number(0), |above, part| Some((std::mem::replace(above, *above + part.size), part)))
    }

    /// Adds each run, as its family and its least and greatest ranks. Gives when any of them may be repeated.
    pub fn runs(&self, found: &mut Vec<(i64, Term<'a>, Term<'a>)>) -> Term<'a> {
        let terms = self.size.terms();
        match &self.shape {
            &Shape::Run { family, first, last } => {
                found.push((family, first.min(last), first.max(last)));
                terms.truth(false)
            }
            Shape::Repeated { once, count, .. } => once.runs(found) | count.at_least(2),
            Shape::Cyclic(cards, _) => cards.runs(found),
            Shape::Sequence(parts) => terms.any(parts.iter().map(|part| part.runs(found))),
        }
    }

    /// Holds at least whenever two cards of these stocks have the same face.
    pub fn may_have_twins(terms: &'a Terms, stocks: &[Stock<'a>]) -> Term<'a> {
        let mut runs = Vec::new();
        let repeats = terms.any(stocks.iter().map(|stock| stock.runs(&mut runs)));
        if runs.len() > MOST_COMPARED {
            return terms.truth(true);
        }
        let pairs =
            runs.iter().enumerate().flat_map(|(index, one)| runs[..index].iter().map(move |other| (one, other)));
        let alike = pairs.filter(|(one, other)| one.0 == other.0);
        repeats | terms.any(alike.map(|(one, other)| one.1.at_most(other.2) & other.1.at_most(one.2)))
    }
}

impl<'a> Run<'a> {
    pub fn print_of(&self, face: FaceId) -> Print<'a> {
        let (family, rank) = self.family_and_rank(face);
        Print { family: self.terms.number(family), rank: self.terms.number(rank) }
    }

    fn family_and_rank(&self, face: FaceId) -> (i64, i64) {
        match self.open.trick.faces[face] {
            Face::Playing { rank, suit } => (suit as i64, rank.into()),
            Face::Numbered(number) => (NUMBERED, number),
            Face::Named(_) => (NUMBERED + 1 + face as i64, 0),
        }
    }

    pub fn stock(&mut self, pattern: &'a Pattern) -> Stock<'a> {
        match pattern {
            Pattern::Cards(cards) => {
                let prints: Vec<(i64, i64)> = cards.cards().map(|card| self.family_and_rank(card.face())).collect();
                let runs = prints.chunk_by(|one, next| one.0 == next.0 && one.1.checked_add(1) == Some(next.1));
                let number = |number: i64| self.terms.number(number);
                let runs = runs.map(|run| Stock::run(run[0].0, number(run[0].1), number(run[run.len() - 1].1)));
                let stock = Stock::sequence(self.terms, runs.collect());
                let (families, ranks): (Vec<i64>, Vec<i64>) = prints.iter().copied().unzip();
                let period = |column: &[i64]| {
                    (1..=column.len().min(26) / 2).find(|&period| column[period..] == column[..column.len() - period])
                };
                match period(&families).zip(period(&ranks)) {
                    Some(periods) => Stock { size: stock.size, shape: Shape::Cyclic(Box::new(stock), periods.into()) },
                    None => stock,
                }
            }
            Pattern::Run(first, last) => Stock::run(NUMBERED, self.number(first), self.number(last)),
            Pattern::Sequence(parts) => {
                Stock::sequence(self.terms, parts.iter().map(|part| self.stock(part)).collect())
            }
            Pattern::Repeated(once, count) => {
                let (once, count) = (self.stock(once), self.number(count));
                self.missing_unless(count.at_least(0), "no list is repeated a negative number of times");
                self.repeated(once, count)
            }
        }
    }

    /// A few copies are spelled out, so that each can be followed.
    fn repeated(&mut self, once: Stock<'a>, count: Term<'a>) -> Stock<'a> {
        let mut runs = Vec::new();
        once.runs(&mut runs);
        let copies = count.constant().and_then(|count| usize::try_from(count).ok());
        let is_few = |copies: &usize| *copies <= 16 && copies * runs.len() <= MOST_COMPARED;
        match (copies.filter(is_few), once.size.constant()) {
            (Some(copies), _) => Stock::sequence(self.terms, vec![once; copies]),
            (None, Some(period)) if period.is_zero() => once,
            (None, Some(period)) => {
                Stock { size: count * period.clone(), shape: Shape::Repeated { once: Box::new(once), period, count } }
            }
            (None, None) => {
                self.stop(Reason::Nonlinear);
                once
            }
        }
    }
}
