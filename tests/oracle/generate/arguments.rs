//! Values of every type, handed to routines, definitions and loops.

use super::expression::options_of;
use super::{Generator, Maker, Type};
use crate::ast::{Block, Claim, Domain, Expr, Named, Question, SUITS, Statement, Word, call, index, infix, prefix};
use crate::naive::{Reader, Value};

/// The name that an argument of each type goes by.
pub const ARGUMENTS: [(Word, Type); 9] = [
    ("i", Type::Number),
    ("t", Type::Truth),
    ("x", Type::Card),
    ("sign", Type::Suit),
    ("way", Type::Choice),
    ("word", Type::Text),
    ("p", Type::Pile),
    ("old", Type::Snapshot),
    ("row", Type::Row),
];

/// Counts how often a value that was handed over passed a test.
const HITS: Word = "hits";

impl Generator {
    /// Hands a few values over, and asks what came of it.
    pub fn handing(&mut self) {
        if self.dice.percent(60) {
            let opening = self.dice.one_of::<Maker>(&[Self::mixing, Self::opening_choice]);
            self.append(opening, false);
        }
        for _ in 0..self.dice.between(1, 3) {
            self.append(Self::handover, false);
        }
        let careless = self.dice.percent(10);
        self.append(Self::statement, careless);
        let hits = Expr::Name(HITS);
        if let Value::Number(seen) = Reader::observe(&self.draft.trick, &self.rehearsals[0].table, &hits) {
            let formula = prefix("at_end", infix(hits, "==", Expr::Number(seen)));
            self.draft.trick.claims.push(Claim { formula, question: Question::Chance, expected: true });
        }
    }

    /// Whether the trick so far has a value of this type to give.
    pub fn can_give(&self, kind: Type) -> bool {
        !matches!(kind, Type::Row | Type::Choice) || !self.names(kind).is_empty()
    }

    /// A value for a routine, a definition or a list, in forms that other places seldom or never get.
    pub fn argument(&mut self, kind: Type) -> Expr {
        if let Some(name) = self.name(kind).filter(|_| kind != Type::Pile && self.dice.percent(45)) {
            return name;
        }
        match kind {
            Type::Pile | Type::Snapshot if self.dice.percent(25) => {
                let given = self.argument(kind);
                self.either(given, kind)
            }
            Type::Snapshot if self.dice.percent(40) => self.card_list(),
            Type::Suit if self.dice.percent(40) => Expr::Option(self.dice.one_of(&SUITS)),
            Type::Choice if self.dice.percent(60) => self.option(),
            _ => self.expression(kind, 0),
        }
    }

    /// An `if` with the given value on one side.
    fn either(&mut self, given: Expr, kind: Type) -> Expr {
        let mut sides = [given, self.argument(kind)];
        sides.rotate_left(self.dice.below(2));
        let [then, otherwise] = sides;
        Expr::If(Box::new([self.truth(0), then, otherwise]))
    }

    /// An option of some `select` with cases.
    pub fn option(&mut self) -> Expr {
        let choices: Vec<_> = self.draft.variables.iter().filter(|known| known.1 == Type::Choice).copied().collect();
        let (choice, _) = self.dice.one_of(&choices);
        Expr::Option(self.dice.one_of(options_of(choice)))
    }

    /// Sets a variable and hands it over. A routine or a loop then moves cards, sets the variable again, and only
    /// then tests what it was given: a pile must show the move, and nothing may show the new value.
    pub fn handover(&mut self) -> Block {
        let possible: Vec<_> =
            ARGUMENTS.into_iter().filter(|&(_, kind)| kind == Type::Choice || self.can_give(kind)).collect();
        let (local, kind) = if self.dice.percent(25) { ("old", Type::Snapshot) } else { self.dice.one_of(&possible) };
        let mut block = Block::from_iter(self.setting(kind));
        let variable = block.first().map(|setting| match setting {
            Statement::Let(name, _) | Statement::Cases(name, _) => *name,
            other => unreachable!("{other:?} sets no variable"),
        });
        let given = match variable.map(Expr::Name) {
            Some(name) if self.dice.percent(70) => name,
            Some(name) if self.dice.percent(60) => self.either(name, kind),
            _ => self.argument(kind),
        };
        // The count goes on from one handover to the next, except in a loop, where it could grow without end.
        if self.depth > 0 || !self.draft.variables.contains(&(HITS, Type::Number)) {
            block.push(Statement::Let(HITS, Expr::Number(0)));
        }
        let name = if self.dice.percent(65) { self.fresh_name() } else { None };
        block.push(match name {
            Some(name) if self.dice.percent(40) => {
                let body = self.with_only(vec![(local, kind)], |inner| inner.test_of_argument(local, kind));
                self.draft.trick.definitions.push(Named { name, arguments: vec![local], body });
                self.scoring(call(name, [given]))
            }
            Some(name) => {
                let body = self.with_only(vec![(local, kind)], |inner| inner.receiver(local, kind, variable));
                self.draft.trick.routines.push(Named { name, arguments: vec![local], body });
                Statement::Call(name, vec![given])
            }
            None => {
                let mut list = vec![given, self.argument(kind)];
                list.rotate_left(self.dice.below(2));
                let (local, kind) = if kind == Type::Row { ("p", Type::Pile) } else { (local, kind) };
                let body = self.with_local(local, kind, |inner| inner.receiver(local, kind, variable));
                Statement::For(local, Domain::List(list), body)
            }
        });
        self.draft.variables.push((HITS, Type::Number));
        block
    }

    /// Sets a variable of this type, if there can be one.
    fn setting(&mut self, kind: Type) -> Option<Statement> {
        match kind {
            Type::Text | Type::Pile | Type::Row => None,
            Type::Choice => Some(self.cases(|_| Vec::new())),
            _ => {
                let value = self.bounded(kind);
                Some(Statement::Let(self.variable(kind), value))
            }
        }
    }

    /// A number that grew in a loop at will would make the states endless.
    fn bounded(&mut self, kind: Type) -> Expr {
        let value = self.argument(kind);
        if kind == Type::Number { infix(value, "%", Expr::Number(4)) } else { value }
    }

    fn receiver(&mut self, local: Word, kind: Type, variable: Option<Word>) -> Block {
        let mut body = vec![self.rearrangement()];
        if let Some(variable) = variable.filter(|_| self.dice.percent(85)) {
            let value = if kind == Type::Snapshot && self.dice.percent(60) { self.pile() } else { self.bounded(kind) };
            body.push(Statement::Let(variable, value));
        }
        let test = self.test_of_argument(local, kind);
        body.push(self.scoring(test));
        body
    }

    fn scoring(&mut self, test: Expr) -> Statement {
        let mut then = vec![Statement::Let(HITS, infix(Expr::Name(HITS), "+", Expr::Number(1)))];
        then.extend(self.dice.percent(30).then(|| self.rearrangement()));
        Statement::If(test, then, Vec::new())
    }

    fn test_of_argument(&mut self, local: Word, kind: Type) -> Expr {
        self.draft.read.push(local);
        let local = Expr::Name(local);
        match kind {
            Type::Truth => local,
            Type::Number => infix(infix(local, "%", Expr::Number(2)), "==", self.literal(0, 1)),
            Type::Text => infix(call("letters", [local]), ">", self.literal(1, 3)),
            Type::Row => infix(call("size", [index(local, self.literal(1, 2))]), "==", self.literal(0, 1)),
            Type::Suit => infix(local, "==", self.expression(kind, 0)),
            Type::Choice => infix(local, "==", self.option()),
            Type::Card => infix(local, "==", call("top", [self.pile()])),
            Type::Pile | Type::Snapshot => match self.dice.below(4) {
                0 => infix(call("top", [local]), "==", Expr::Card(self.face())),
                1 => infix(call("bottom", [local]), "==", call("bottom", [self.pile()])),
                2 => call("face_up", [call("top", [local])]),
                _ => infix(local, "==", self.pile()),
            },
        }
    }
}
