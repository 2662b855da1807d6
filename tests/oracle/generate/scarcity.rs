//! Conditions that ask for more cards of a kind than there are, such as three aces from a deck with two.
//!
//! No play meets them, but a search that does not count the cards of a shuffle believes that some do.

use super::{Generator, Maker};
use crate::ast::{Block, Claim, Domain, Expr, Question, Statement, call, infix, prefix};
use crate::naive::{Reader, Table, Value};

impl Generator {
    /// Shuffles, sets part of the pack aside, and asks too much of it.
    pub fn wishing(&mut self) {
        self.append(Self::parting, false);
        let mut steps: [Maker; 2] = [Self::wishful_statement, Self::statement];
        steps.rotate_left(self.dice.below(2));
        for step in steps {
            if self.dice.percent(75) {
                let careless = self.dice.percent(6);
                self.append(step, careless);
            }
        }
        if self.dice.percent(40) {
            let (wish, outcome) = (self.wish(), self.condition());
            let formula = match self.dice.below(3) {
                0 => prefix("G", infix(wish, "->", prefix("F", outcome))),
                _ => prefix("at_end", infix(wish, "->", outcome)),
            };
            self.draft.trick.claims.push(Claim { formula, question: Question::Holds, expected: true });
        }
    }

    pub fn wishful_statement(&mut self) -> Block {
        let wish = self.wish();
        vec![match self.dice.below(5) {
            0 => Statement::Assert(infix(wish, "->", infix(call("size", [self.pile()]), ">", Expr::Number(0)))),
            1 => Statement::If(prefix("!", wish), vec![self.rearrangement()], vec![self.rearrangement()]),
            _ => Statement::If(wish, vec![self.rearrangement()], Vec::new()),
        }]
    }

    /// Some ask for just as many as there are, so that a warning too many shows as well.
    fn wish(&mut self) -> Expr {
        let kinds: Vec<_> = (0..3).map(|_| self.kind_of_card()).collect();
        let (supply, test) = kinds.into_iter().min_by_key(|kind| kind.0).expect("three kinds");
        let pile = if self.dice.percent(70) { Expr::Name("left") } else { self.pile() };
        infix(count(pile, &test), self.dice.one_of(&[">", ">", ">", "=="]), Expr::Number(supply))
    }

    /// A test of the card `x`, after the number of cards that pass it.
    fn kind_of_card(&mut self) -> (i64, Expr) {
        let (card, model) = (Expr::Name("x"), Expr::Card(self.face()));
        let test = match self.dice.one_of(&["face", "rank", "suit", "red"]) {
            "red" => call("red", [card]),
            "face" => infix(card, "==", model),
            feature => infix(call(feature, [card]), "==", call(feature, [model])),
        };
        let (trick, table) = (&self.draft.trick, Table::new(&self.draft.trick));
        let within = |pile| match Reader::observe(trick, &table, &count(Expr::Name(pile), &test)) {
            Value::Number(number) => number,
            other => unreachable!("{other:?} for a count"),
        };
        (trick.piles.iter().map(|pile| within(pile.0)).sum(), test)
    }
}

fn count(pile: Expr, test: &Expr) -> Expr {
    Expr::Quantifier("count", "x", Box::new(Domain::List(vec![pile])), Box::new(test.clone()))
}
