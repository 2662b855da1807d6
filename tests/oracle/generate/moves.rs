//! Every move, in every form.

use super::{Generator, Type};
use crate::ast::{Expr, Move, Statement, Word, index};

type Clause = (Word, Vec<Expr>);

const BOTTOM: Expr = Expr::Keyword("bottom");

pub fn action(verb: Word, clauses: impl IntoIterator<Item = Option<Clause>>) -> Statement {
    Statement::Move(Move { verb, clauses: clauses.into_iter().flatten().collect() })
}

pub fn clause(keyword: Word, values: impl Into<Vec<Expr>>) -> Option<Clause> {
    Some((keyword, values.into()))
}

impl Generator {
    /// Turns some cards face up, or sets some aside, before the first shuffle.
    pub fn preparation(&mut self) -> Vec<Statement> {
        let mut block = vec![action("turn_over", [clause("", [self.literal(1, 3)])])];
        match self.dice.below(4) {
            0 => block.push(action("take", [clause("", [self.literal(1, 2)]), clause("to", [Expr::Name("left")])])),
            1 => block.push(Statement::Let(self.variable(Type::Snapshot), Expr::Name("hand"))),
            _ => {}
        }
        block
    }

    /// A shuffle or a riffle: of a whole pile, or of some of its cards, which then go back.
    pub fn mixing(&mut self) -> Vec<Statement> {
        let (hand, left) = (Expr::Name("hand"), Expr::Name("left"));
        let verb = self.dice.one_of(&["shuffle", "shuffle", "riffle"]);
        let split = action(
            self.dice.one_of(&["take", "deal"]),
            [clause("", [self.small_number(1, 0)]), clause("to", [left.clone()])],
        );
        let rejoin = self.dice.one_of(&["riffle", "gather"]);
        match self.dice.below(11) {
            10 => vec![action("shuffle", [clause("", [self.small_number(1, 0)]), self.maybe("from", 30, Self::pile)])],
            0..=3 => vec![action(verb, [])],
            4 => vec![action(verb, [clause("", [self.pile()])])],
            5 => vec![action("riffle", [clause("", [self.pile(), self.pile()]), self.maybe("to", 40, Self::any_pile)])],
            6 | 7 => vec![split, action("riffle", [clause("", [left, hand])])],
            _ => {
                let mixed = self.dice.one_of(&[left.clone(), hand.clone()]);
                vec![split, action(verb, [clause("", [mixed])]), action(rejoin, [clause("", [left, hand])])]
            }
        }
    }

    /// A move that loses no card, and so can be made again and again.
    pub fn rearrangement(&mut self) -> Statement {
        let verbs = [(3, "move_to_end"), (1, "move_to_top"), (2, "cut"), (2, "insert_block"), (3, "turn_over")];
        let verb = self.dice.feature(&[&verbs[..], &[(1, "reverse"), (2, "swap"), (1, "faro")]].concat());
        self.action(verb)
    }

    pub fn any_move(&mut self) -> Statement {
        match self.dice.feature(&[
            (10, "rearrange"),
            (4, "deal"),
            (4, "take"),
            (2, "discard"),
            (2, "gather"),
            (2, "cut off"),
            (2, "weave"),
        ]) {
            "rearrange" => self.rearrangement(),
            verb => self.action(verb),
        }
    }

    fn maybe(&mut self, keyword: Word, chance: usize, value: fn(&mut Self) -> Expr) -> Option<Clause> {
        self.dice.percent(chance).then(|| (keyword, vec![value(self)]))
    }

    fn place(&mut self) -> Expr {
        self.small_number(1, 1)
    }

    fn piles(&mut self) -> Vec<Expr> {
        match self.name(Type::Row) {
            Some(row) if self.dice.percent(40) => vec![row],
            Some(row) if self.dice.percent(20) => vec![self.any_pile(), row],
            _ => (0..self.dice.between(1, 2)).map(|_| self.any_pile()).collect(),
        }
    }

    fn action(&mut self, verb: Word) -> Statement {
        let count = clause("", [if self.dice.percent(12) { Expr::Keyword("all") } else { self.small_number(0, 1) }]);
        let from = self.maybe("from", 35, Self::pile);
        let anywhere = self.dice.percent(50).then(|| ("anywhere", Vec::new()));
        match verb {
            "cut off" => action("cut", [anywhere.or(count), from, clause("to", [self.any_pile()])]),
            "weave" => {
                let (piles, to) = (clause("", [self.pile(), self.any_pile()]), self.maybe("to", 40, Self::any_pile));
                action(self.dice.one_of(&["faro in", "faro out"]), [piles, to, self.maybe("at", 50, |_| BOTTOM)])
            }
            "cut" => action(verb, [anywhere.or(count), from]),
            "move_to_end" | "move_to_top" if self.dice.percent(20) => {
                action(verb, [clause("", [self.literal(4, 9)]), from])
            }
            "move_to_end" | "move_to_top" => action(verb, [count, from]),
            "insert_block" => {
                let into = self.maybe("into", 25, Self::pile);
                action(verb, [count, from, into, anywhere.or_else(|| clause("at", [self.place()]))])
            }
            "deal" => {
                let facing = self.dice.one_of(&[None, None, clause("face_up", []), clause("face_down", [])]);
                action(verb, [count, from, clause("to", self.piles()), facing])
            }
            "take" => {
                let (count, at) = self.block_of_cards(count, true);
                action(verb, [count, from, at, clause(self.dice.one_of(&["to", "to", "under"]), [self.any_pile()])])
            }
            "gather" => {
                let (piles, order) = (clause("", self.piles()), anywhere.and(clause("in any order", [])));
                action(verb, [piles, order, self.maybe("to", 40, Self::any_pile)])
            }
            "swap" => action(verb, [clause("", [index(self.pile(), self.place()), index(self.pile(), self.place())])]),
            "faro" => action(self.dice.one_of(&["faro in", "faro out"]), [self.maybe("", 35, Self::pile)]),
            _ => {
                let (count, at) = self.block_of_cards(count, verb != "reverse");
                action(verb, [count, from, at])
            }
        }
    }

    /// What stands for the count, and the `at`.
    fn block_of_cards(&mut self, count: Option<Clause>, may_be_card: bool) -> (Option<Clause>, Option<Clause>) {
        match self.dice.feature(&[(6, "counted"), (1, "at bottom"), (1, "by face")]) {
            "at bottom" => (count, clause("at", [BOTTOM])),
            "by face" if may_be_card => (clause("", [self.card(0)]), None),
            _ => (count, self.maybe("at", 40, Self::place)),
        }
    }
}
