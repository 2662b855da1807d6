//! Well-typed expressions. `depth` bounds how far they nest.

use super::{Generator, Type};
use crate::ast::{Domain, Expr, Face, Named, SUITS, Word, call, index, infix, prefix};

pub const COMPARISONS: [Word; 7] = ["==", "==", "!=", "<", "<=", ">", ">="];
pub const CONNECTIVES: [Word; 6] = ["&", "&", "|", "|", "->", "<->"];

/// The options of each `select` with cases.
pub fn options_of(choice: Word) -> &'static [Word] {
    if choice == "mood" { &["keen", "shy", "bold"] } else { &["near", "far"] }
}

impl Generator {
    pub fn expression(&mut self, kind: Type, depth: usize) -> Expr {
        match kind {
            Type::Number => self.number(depth),
            Type::Truth => self.truth(depth),
            Type::Card => self.card(depth),
            Type::Suit => call("suit", [self.card(depth)]),
            Type::Text => match self.name(kind) {
                Some(name) if self.dice.percent(70) => name,
                _ => Expr::Text(self.dice.one_of(&["Hey, you!", "奇迹", "ace", ""])),
            },
            Type::Pile => self.pile(),
            Type::Snapshot => self.cards(),
            Type::Row | Type::Choice => self.name(kind).expect("a name of this type"),
        }
    }

    pub fn literal(&mut self, low: i64, high: i64) -> Expr {
        Expr::Number(self.dice.between(low, high))
    }

    /// A number that is fit to count with.
    pub fn small_number(&mut self, low: i64, depth: usize) -> Expr {
        match self.dice.feature(&[(6, "literal"), (2, "remainder"), (2, "number name"), (1, "half")]) {
            "remainder" => {
                let remainder = infix(self.number(depth), "%", self.literal(2, 3));
                if low == 0 { remainder } else { infix(remainder, "+", Expr::Number(low)) }
            }
            "number name" if let Some(name) = self.name(Type::Number) => name,
            "half" => infix(call("size", [self.pile()]), "/", Expr::Number(2)),
            _ => Expr::Number(self.dice.one_of(&[low, 1, 1, 1, 2, 2, 2, 3])),
        }
    }

    pub fn number(&mut self, depth: usize) -> Expr {
        let leaves = [(2, "literal"), (4, "number name"), (2, "size"), (5, "rank"), (2, "position"), (1, "letters")];
        let nested = [(4, "arithmetic"), (2, "extremes"), (1, "if"), (4, "count"), (3, "sum"), (2, "definition")];
        let below = depth.saturating_sub(1);
        match self.dice.feature(&[&leaves[..], if depth > 0 { &nested } else { &[] }].concat()) {
            "number name" if let Some(name) = self.name(Type::Number) => name,
            "size" => call("size", [self.cards()]),
            "rank" => call("rank", [self.card(below)]),
            "position" => call("position", [self.card_or_numeral(below), self.cards()]),
            "letters" if self.dice.percent(if self.names(Type::Text).is_empty() { 15 } else { 80 }) => {
                call("letters", [self.expression(Type::Text, below)])
            }
            "letters" => call(self.dice.one_of(&["letters", "rank_letters", "suit_letters"]), [self.card(below)]),
            "arithmetic" => self.arithmetic(below),
            "extremes" if self.dice.percent(30) => {
                let quantifier = self.dice.one_of(&["min", "max"]);
                self.quantified(quantifier, Type::Number, below)
            }
            "extremes" if self.dice.percent(30) => {
                let [left, right] = [5, 4].map(|bound| infix(self.number(below), "%", Expr::Number(bound)));
                call(self.dice.one_of(&["power", "binomial"]), [left, infix(right, "-", self.literal(0, 1))])
            }
            "extremes" if self.dice.percent(35) => call("abs", [infix(self.number(below), "-", self.number(below))]),
            "extremes" => call(self.dice.one_of(&["min", "max"]), [self.number(below), self.number(below)]),
            "if" => self.conditional(Type::Number, below),
            "count" => self.quantified("count", Type::Truth, below),
            "sum" => self.quantified("sum", Type::Number, below),
            "definition" if let Some(used) = self.defined(Type::Number, below) => used,
            _ if self.dice.percent(10) => Expr::Name(self.dice.one_of(&["ace", "jack", "queen", "king"])),
            _ => self.literal(0, 4),
        }
    }

    fn arithmetic(&mut self, depth: usize) -> Expr {
        let left = self.number(depth);
        match self.dice.below(12) {
            0 => prefix("-", left),
            // This overflows for all but the smallest numbers.
            1 => infix(infix(left, "*", Expr::Number(i64::MAX / 2)), "%", Expr::Number(5)),
            2..=4 => infix(left, self.dice.one_of(&["/", "%"]), Expr::Number(self.dice.one_of(&[2, 2, 3, -2]))),
            _ => infix(left, self.dice.one_of(&["+", "+", "+", "-", "-", "*", "/", "%"]), self.number(depth)),
        }
    }

    pub fn truth(&mut self, depth: usize) -> Expr {
        let leaves = [
            (4, "comparison"),
            (4, "colour"),
            (4, "face_up"),
            (5, "equal cards"),
            (2, "equal piles"),
            (2, "contains"),
            (2, "suit"),
            (2, "truth name"),
            (2, "option"),
        ];
        let nested = [(5, "connective"), (1, "not"), (1, "equal truths"), (1, "if"), (5, "forall"), (2, "definition")];
        let (below, equality) = (depth.saturating_sub(1), self.dice.one_of(&["==", "==", "!="]));
        match self.dice.feature(&[&leaves[..], if depth > 0 { &nested } else { &[] }].concat()) {
            "colour" => call(self.dice.one_of(&["red", "black"]), [self.card(below)]),
            "face_up" => call("face_up", [self.card(below)]),
            "equal cards" => infix(self.card(below), equality, self.card_or_numeral(below)),
            "equal piles" if self.dice.percent(30) => infix(self.cards(), equality, self.card_list()),
            "equal piles" => infix(self.cards(), equality, self.cards()),
            "contains" if self.dice.percent(50) => infix(self.card_or_numeral(below), "in", self.cards()),
            "contains" => call("contains", [self.cards(), self.card_or_numeral(below)]),
            "suit" => {
                let other = match self.name(Type::Suit) {
                    Some(name) => name,
                    None if self.dice.percent(50) => Expr::Option(self.dice.one_of(&SUITS)),
                    None => self.expression(Type::Suit, below),
                };
                infix(self.expression(Type::Suit, below), equality, other)
            }
            "truth name" if let Some(name) = self.name(Type::Truth) => name,
            "option" if let Some(name) = self.name(Type::Choice) => infix(name, equality, self.option()),
            "connective" => infix(self.truth(below), self.dice.one_of(&CONNECTIVES), self.truth(below)),
            "not" => prefix("!", self.truth(below)),
            "equal truths" => infix(self.truth(below), equality, self.truth(below)),
            "if" => self.conditional(Type::Truth, below),
            "forall" if self.dice.percent(50) => self.quantified("forall", Type::Truth, below),
            "forall" => self.quantified("exists", Type::Truth, below),
            "definition" if let Some(used) = self.defined(Type::Truth, below) => used,
            _ => {
                let right = if self.dice.percent(60) { self.literal(0, 3) } else { self.number(depth) };
                let left = (0..3).map(|_| self.number(depth)).find(|left| !matches!(left, Expr::Number(_)));
                infix(left.unwrap_or(Expr::Number(1)), self.dice.one_of(&COMPARISONS), right)
            }
        }
    }

    pub fn face(&mut self) -> Face {
        let faces: Vec<Face> = self.draft.trick.piles.iter().flat_map(|pile| pile.1.clone()).collect();
        self.dice.one_of(&faces)
    }

    fn face_is_playing(&mut self) -> bool {
        matches!(self.face(), Face::Playing { .. })
    }

    pub fn card_list(&mut self) -> Expr {
        Expr::Cards((0..self.dice.between(1, 3)).map(|_| self.face()).collect())
    }

    /// A card, for a place where a bare number can only mean a card.
    fn card_or_numeral(&mut self, depth: usize) -> Expr {
        if self.dice.percent(40) { Expr::Card(self.face()) } else { self.card(depth) }
    }

    pub fn card(&mut self, depth: usize) -> Expr {
        if let Some(name) = self.name(Type::Card).filter(|_| self.dice.percent(60)) {
            return name;
        }
        let below = depth.saturating_sub(1);
        match self.dice.feature(&[(4, "top"), (3, "bottom"), (6, "index"), (1, "face"), (1, "if"), (1, "definition")]) {
            _ if self.face_is_playing() && self.dice.feature(&[(14, "itself"), (1, "mate")]) == "mate" => {
                call("mate", [self.card(below)])
            }
            "bottom" => call("bottom", [self.cards()]),
            "index" => index(self.cards(), self.small_number(1, below)),
            "face" if let face @ (Face::Playing { .. } | Face::Named(_)) = self.face() => Expr::Card(face),
            "if" if depth > 0 => self.conditional(Type::Card, below),
            "definition"
                if depth > 0
                    && let Some(used) = self.defined(Type::Card, below) =>
            {
                used
            }
            _ => call("top", [self.cards()]),
        }
    }

    /// A pile on the table, more often one that has cards.
    pub fn pile(&mut self) -> Expr {
        let table = &self.rehearsals[0].table;
        let bare = |name: &Expr| matches!(name, Expr::Name(name) if table.piles.get(&(*name, None)).is_some_and(Vec::is_empty));
        let stocked: Vec<Expr> = self.names(Type::Pile).into_iter().filter(|name| !bare(name)).collect();
        if !stocked.is_empty() && self.dice.percent(75) { self.dice.one_of(&stocked) } else { self.any_pile() }
    }

    pub fn any_pile(&mut self) -> Expr {
        match self.name(Type::Row) {
            Some(row) if self.dice.percent(10) => index(row, self.small_number(1, 0)),
            Some(row) if self.dice.percent(30) => index(row, self.literal(1, 2)),
            _ => self.name(Type::Pile).expect("the hand"),
        }
    }

    /// A pile that is only read.
    pub fn cards(&mut self) -> Expr {
        match self.name(Type::Snapshot) {
            Some(snapshot) if self.dice.percent(35) => snapshot,
            _ if self.dice.percent(2) => self.conditional(Type::Pile, 0),
            _ if self.dice.feature(&[(11, "whole"), (1, "slice")]) == "slice" => {
                let last = if self.dice.percent(30) { call("size", [self.pile()]) } else { self.literal(0, 3) };
                Expr::Slice(Box::new([self.cards(), self.literal(1, 2), last]))
            }
            _ => self.pile(),
        }
    }

    /// A domain, and the type of its elements. `select` ranges only over numbers, cards and truth values.
    pub fn domain(&mut self, of_any_type: bool) -> (Domain, Type) {
        let plain = [(6, "cards of"), (4, "range"), (1, "positions"), (2, "list")];
        let others = [(2, "piles"), (2, "arguments")];
        match self.dice.feature(&[&plain[..], if of_any_type { &others } else { &[] }].concat()) {
            "range" => (Domain::Range(self.literal(0, 1), self.small_number(1, 0)), Type::Number),
            "positions" => (Domain::Range(self.literal(1, 2), call("size", [self.pile()])), Type::Number),
            "list" => {
                let kind = self.dice.one_of(&[Type::Number, Type::Card, Type::Truth]);
                let element = |generator: &mut Self| match kind {
                    Type::Truth if generator.dice.percent(60) => Expr::Truth(generator.dice.percent(50)),
                    _ => generator.expression(kind, 0),
                };
                (Domain::List((0..self.dice.between(2, 3)).map(|_| element(self)).collect()), kind)
            }
            "piles" if let Some(row) = self.name(Type::Row) => (Domain::List(vec![row]), Type::Pile),
            "piles" => (Domain::List(vec![self.pile(), self.any_pile()]), Type::Pile),
            "arguments"
                if let kind = self.dice.one_of(&[Type::Suit, Type::Choice, Type::Text, Type::Pile, Type::Snapshot])
                    && self.can_give(kind) =>
            {
                (Domain::List(vec![self.argument(kind), self.argument(kind)]), kind)
            }
            _ if self.dice.percent(10) => (Domain::List(vec![self.argument(Type::Snapshot)]), Type::Card),
            _ => (Domain::List(vec![self.cards()]), Type::Card),
        }
    }

    fn conditional(&mut self, kind: Type, depth: usize) -> Expr {
        Expr::If(Box::new([self.truth(depth), self.expression(kind, depth), self.expression(kind, depth)]))
    }

    pub fn quantified(&mut self, quantifier: Word, body: Type, depth: usize) -> Expr {
        let (domain, kind) = self.domain(true);
        let name = if kind == Type::Number && self.dice.percent(10) { "n1" } else { self.local_name(kind) };
        let body = self.with_local(name, kind, |generator| generator.expression(body, depth));
        Expr::Quantifier(quantifier, name, Box::new(domain), Box::new(body))
    }

    fn defined(&mut self, result: Type, depth: usize) -> Option<Expr> {
        let (name, kinds) = self.callee(Some(result), |generator, name, arguments| {
            let body = generator.expression(result, depth);
            generator.draft.trick.definitions.push(Named { name, arguments, body });
        })?;
        let arguments: Vec<Expr> = kinds.into_iter().map(|kind| self.argument(kind)).collect();
        Some(if arguments.is_empty() { Expr::Name(name) } else { call(name, arguments) })
    }
}
