//! The values of expressions, as terms.

use std::rc::Rc;

use super::arithmetic::{Term, Terms};
use super::place::Place;
use super::run::{Run, State};
use super::stock::{Print, Stock};
use crate::cards::PileId;
use crate::check::Type;

#[derive(Clone)]
pub struct Value<'a> {
    pub content: Content<'a>,
    /// Where this holds, the content means nothing.
    pub missing: Term<'a>,
}

#[derive(Clone, PartialEq)]
pub enum Content<'a> {
    /// An integer or a truth, or the number of an option, a text or a pile.
    Number(Term<'a>),
    Card(Card<'a>),
    Cards(Rc<Cards<'a>>),
}

#[derive(Clone, PartialEq)]
pub struct Card<'a> {
    pub print: Print<'a>,
    pub up: Term<'a>,
    /// When and where it lay on the table, if it was read there.
    pub seen: Option<(usize, Place<'a>)>,
}

#[derive(PartialEq)]
pub enum Cards<'a> {
    /// A pile as it was after so many steps.
    Pile {
        time: usize,
        pile: PileId,
        size: Term<'a>,
    },
    List(Stock<'a>),
    Slice {
        of: Rc<Cards<'a>>,
        above: Term<'a>,
        size: Term<'a>,
    },
    Either(Term<'a>, Rc<Cards<'a>>, Rc<Cards<'a>>),
}

impl<'a> Cards<'a> {
    pub fn size(&self) -> Term<'a> {
        match self {
            Cards::Pile { size, .. } | Cards::Slice { size, .. } => *size,
            Cards::List(stock) => stock.size,
            Cards::Either(condition, one, other) => condition.then(one.size(), other.size()),
        }
    }
}

impl<'a> From<Term<'a>> for Value<'a> {
    fn from(number: Term<'a>) -> Value<'a> {
        Value { content: Content::Number(number), missing: number.terms().truth(false) }
    }
}

impl<'a> From<Card<'a>> for Value<'a> {
    fn from(card: Card<'a>) -> Value<'a> {
        Value { missing: card.up.terms().truth(false), content: Content::Card(card) }
    }
}

impl<'a> From<Rc<Cards<'a>>> for Value<'a> {
    fn from(cards: Rc<Cards<'a>>) -> Value<'a> {
        Value { missing: cards.size().terms().truth(false), content: Content::Cards(cards) }
    }
}

impl<'a> Value<'a> {
    pub fn missing(terms: &'a Terms, kind: Type) -> Value<'a> {
        let zero = terms.number(0);
        let value: Value = match kind {
            Type::Card => Card { print: Print { family: zero, rank: zero }, up: zero, seen: None }.into(),
            Type::Snapshot => Rc::new(Cards::List(Stock::sequence(terms, Vec::new()))).into(),
            Type::Integer | Type::Truth | Type::Option | Type::Text | Type::Pile => zero.into(),
        };
        value.or_missing(terms.truth(true))
    }

    pub fn or_missing(self, missing: Term<'a>) -> Value<'a> {
        Value { missing: self.missing | missing, ..self }
    }

    pub fn number(&self) -> Term<'a> {
        let Content::Number(number) = self.content else { unreachable!("checking made this a number") };
        number
    }

    /// A missing truth counts as false.
    pub fn holds(&self) -> Term<'a> {
        !self.missing & self.number()
    }

    pub fn card(&self) -> &Card<'a> {
        let Content::Card(card) = &self.content else { unreachable!("checking made this a card") };
        card
    }
}

impl<'a> Run<'a> {
    /// `if condition then one else other`.
    pub fn either(&mut self, condition: Term<'a>, one: Value<'a>, other: Value<'a>) -> Value<'a> {
        let missing = condition.then(one.missing, other.missing);
        let content = match (&one.content, &other.content) {
            _ if condition.is(1) || other.missing.is(1) || one.content == other.content => one.content,
            _ if condition.is(0) || one.missing.is(1) => other.content,
            (Content::Number(one), Content::Number(other)) => Content::Number(condition.then(*one, *other)),
            (Content::Card(one), Content::Card(other)) => Content::Card(self.either_card(condition, one, other)),
            _ => Content::Cards(Rc::new(Cards::Either(condition, self.cards_of(&one), self.cards_of(&other)))),
        };
        Value { content, missing }
    }

    pub fn either_card(&mut self, condition: Term<'a>, one: &Card<'a>, other: &Card<'a>) -> Card<'a> {
        let seen =
            self.side_by_side(one, other).map(|(time, [one, other])| (time, Place::either(condition, &one, &other)));
        Card { print: Print::either(condition, one.print, other.print), up: condition.then(one.up, other.up), seen }
    }

    /// Makes the state `other` where the condition does not hold.
    pub fn join(&mut self, condition: Term<'a>, other: State<'a>) {
        for (size, other) in self.state.sizes.iter_mut().zip(other.sizes) {
            *size = condition.then(*size, other);
        }
        for (variable, other) in other.variables.into_iter().enumerate() {
            self.state.variables[variable] = match (self.state.variables[variable].take(), other) {
                (Some(one), Some(other)) => Some(self.either(condition, one, other)),
                (Some(one), None) => Some(one.or_missing(!condition)),
                (None, other) => other.map(|other| other.or_missing(condition)),
            };
        }
    }
}
