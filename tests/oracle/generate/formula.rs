//! Formulas that have something to say about the trick.

use super::expression::{COMPARISONS, CONNECTIVES};
use super::{Family, Generator, Type};
use crate::ast::{Claim, Expr, Named, Question, Statement, call, infix, prefix};
use crate::laws;
use crate::naive::{Reader, Table, Value};

impl Generator {
    pub fn claims(&mut self) {
        if self.family == Family::Laws {
            let (f, g, h, p) = (self.formula(2), self.formula(1), self.formula(1), self.passing_condition());
            self.draft.trick.claims = laws::instances(&f, &g, &h, &p);
            return;
        }
        if self.family == Family::Remixed {
            self.recognitions();
        }
        if self.family.tallies() {
            self.reckonings();
        }
        let chances = self.dice.percent(if self.family.shuffles() { 85 } else { 55 });
        for _ in 0..self.dice.between(1, 5) {
            let claim = if chances && self.dice.percent(55) { self.chance() } else { self.verdict() };
            self.draft.trick.claims.push(claim);
        }
        if self.dice.percent(40) {
            for _ in 0..self.dice.between(1, 3) {
                let claim = self.number_asked();
                self.draft.trick.claims.push(claim);
            }
            self.accumulation();
        }
        if self.branching && self.dice.percent(50) {
            let formula = self.two_futures();
            self.draft.trick.claims.push(Claim { formula, question: Question::Holds, expected: true });
        }
    }

    /// The chance that some card ends on top: each card noted, and one that is named.
    fn recognitions(&mut self) {
        let named = Expr::Card(self.face());
        for card in self.name(Type::Card).into_iter().chain([named]) {
            let formula = prefix("at_end", infix(call("top", [self.pile()]), "==", card));
            self.draft.trick.claims.push(Claim { formula, question: Question::Chance, expected: true });
        }
    }

    /// A condition that differs between the rehearsals as they now stand, if one can be found.
    pub fn condition(&mut self) -> Expr {
        let tables: Vec<Table> = self.rehearsals.iter().map(|play| play.table.clone()).collect();
        if self.locals.is_empty() { self.telling(&tables) } else { self.truth(1) }
    }

    /// A condition that differs between the moments of the rehearsals, if one can be found.
    fn passing_condition(&mut self) -> Expr {
        let moments = self.rehearsals.iter().take(3).flat_map(|play| play.earlier.iter().chain([&play.table]));
        self.telling(&moments.cloned().collect::<Vec<_>>())
    }

    fn telling(&mut self, tables: &[Table]) -> Expr {
        for _ in 0..self.dice.one_of(&[0, 8, 8, 8, 8, 8]) {
            let (before, depth) = (self.draft.clone(), self.dice.below(3));
            let condition = if self.dice.percent(20) {
                let (number, table) = (self.number(depth + 1), &tables[self.dice.below(tables.len())]);
                let seen = Reader::observe(&self.draft.trick, table, &number);
                infix(number, "==", Expr::Number(if let Value::Number(seen) = seen { seen } else { 0 }))
            } else {
                self.truth(depth)
            };
            let holds = |table| Reader::observe(&self.draft.trick, table, &condition) == Value::Truth(true);
            if tables.iter().any(holds) && !tables.iter().all(holds) {
                return condition;
            }
            self.draft = before;
        }
        self.truth(1)
    }

    fn chance(&mut self) -> Claim {
        let (above, below) = self.dice.one_of(&[(0, 1), (1, 1), (1, 2), (1, 3), (2, 3), (25, 100), (50, 100)]);
        let compared = Question::ChanceIs(self.dice.one_of(&COMPARISONS), above, below);
        let (question, expected) =
            if self.dice.percent(30) { (compared, self.dice.percent(70)) } else { (Question::Chance, true) };
        Claim { formula: self.about_a_play(), question, expected }
    }

    fn number_asked(&mut self) -> Claim {
        let name = self.dice.one_of(&["P", "P", "mean", "mean", "min", "max", "distribution", "distribution"]);
        let kinds = [Type::Number, Type::Card, Type::Truth, Type::Suit];
        let kind = if name == "distribution" { self.dice.one_of(&kinds) } else { Type::Number };
        let claim = match name {
            "P" => self.chance(),
            _ => Claim { formula: self.expression(kind, 2), question: Question::Measure(name), expected: true },
        };
        if name == "P" || self.dice.percent(40) { self.with_given(claim) } else { claim }
    }

    pub fn with_given(&mut self, claim: Claim) -> Claim {
        let given = if self.dice.percent(60) { self.condition() } else { self.about_a_play() };
        Claim { formula: infix(claim.formula, "given", given), ..claim }
    }

    /// Makes a `while` add something up, which only a `mean` reads.
    fn accumulation(&mut self) {
        let (sum, step) = (Expr::Name("gains"), infix(call("size", [Expr::Name("hand")]), "-", self.literal(0, 3)));
        let (formula, start) =
            (infix(infix(sum.clone(), "*", self.number(0)), "+", self.number(0)), self.literal(0, 2));
        let body = &mut self.draft.trick.body;
        let Some(Statement::While(_, round)) = body.iter_mut().find(|one| matches!(one, Statement::While(..))) else {
            return;
        };
        // The naive side needs a bound.
        if self.family != Family::AtWill {
            round.push(Statement::Let("gains", infix(sum, "+", step)));
            body.insert(0, Statement::Let("gains", start));
            let claim = Claim { formula, question: Question::Measure("mean"), expected: true };
            let claim = if self.dice.percent(40) { self.with_given(claim) } else { claim };
            self.draft.trick.claims.push(claim);
        }
    }

    fn verdict(&mut self) -> Claim {
        let formula = match self.dice.below(10) {
            0 => infix(self.part(), self.dice.one_of(&CONNECTIVES), self.part()),
            1 => prefix("!", self.part()),
            2..=7 => self.part(),
            _ => match self.about_a_play() {
                mixture if self.draft.trick.has_quantified_part(&mixture) => prefix("A", mixture),
                linear => linear,
            },
        };
        Claim { formula, question: Question::Holds, expected: self.dice.percent(70) }
    }

    /// A formula such as `EF (E fin p & E fin !p)`, whose inner quantifiers need different plays.
    fn two_futures(&mut self) -> Expr {
        let (quantifier, connective, sweep) = self.dice.one_of(&[("E", "&", "F"), ("A", "|", "G")]);
        let outcome = self.condition();
        let [one, other] = [outcome.clone(), prefix("!", outcome)].map(|outcome| prefix("fin", outcome));
        let one = if self.dice.percent(50) { prefix(quantifier, one) } else { one };
        let both = infix(one, connective, prefix(quantifier, other));
        prefix(quantifier, prefix(self.dice.one_of(&[sweep, sweep, "X"]), both))
    }

    fn part(&mut self) -> Expr {
        prefix(self.dice.one_of(&["A", "E"]), self.about_a_play())
    }

    fn about_a_play(&mut self) -> Expr {
        if self.dice.percent(if self.family.shuffles() { 55 } else { 20 }) {
            let outcome = match self.dice.below(4) {
                0 => infix(self.condition(), self.dice.one_of(&CONNECTIVES), self.condition()),
                _ => self.condition(),
            };
            return prefix(self.dice.one_of(&["at_end", "at_end", "fin"]), outcome);
        }
        if self.dice.percent(if self.family == Family::AtWill || self.branching { 50 } else { 15 }) {
            return self.one_operator(2);
        }
        let depth = self.dice.one_of(&[1, 2, 2, 3, 3]);
        self.formula(depth)
    }

    /// The shape of CTL, on which the naive side is exact even with loops.
    fn one_operator(&mut self, depth: usize) -> Expr {
        let operand = |inner: &mut Self| {
            if !inner.branching || depth == 0 || inner.dice.percent(35) {
                return inner.passing_condition();
            }
            let part = prefix(inner.dice.one_of(&["A", "E"]), inner.one_operator(depth - 1));
            if inner.dice.percent(50) {
                part
            } else {
                infix(inner.passing_condition(), inner.dice.one_of(&CONNECTIVES), part)
            }
        };
        match self.dice.one_of(&["X", "WX", "F", "F", "G", "G", "fin", "U", "R", "W"]) {
            operator @ ("U" | "R" | "W") => infix(operand(self), operator, operand(self)),
            operator => prefix(operator, operand(self)),
        }
    }

    fn formula(&mut self, depth: usize) -> Expr {
        if depth == 0 {
            return match self.dice.below(12) {
                0 | 1 => Expr::Keyword(self.dice.one_of(&["empty", "more", "skip"])),
                2 => call("len", [self.literal(0, 4)]),
                3 => Expr::Truth(self.dice.percent(80)),
                _ => self.passing_condition(),
            };
        }
        let (near, far) = (depth - 1, self.dice.below(depth));
        let (left, right) = self.dice.one_of(&[(near, far), (far, near)]);
        match self.dice.below(20) {
            0..=2 => infix(self.formula(left), self.dice.one_of(&CONNECTIVES), self.formula(right)),
            3..=5 => infix(self.formula(left), self.dice.one_of(&["U", "R", "W"]), self.formula(right)),
            6..=8 => infix(self.formula(left), ";", self.formula(right)),
            9 => call("star", [self.formula(near)]),
            10 => call("star", [infix(call("len", [self.literal(1, 2)]), "&", self.formula(near))]),
            11 => self.abbreviated(depth),
            12..=14 if self.branching => prefix(self.dice.one_of(&["A", "E"]), self.formula(near.max(1))),
            _ => {
                let operators = ["!", "X", "X", "WX", "F", "eventually", "G", "always", "fin", "halt", "keep"];
                prefix(self.dice.one_of(&operators), self.formula(near))
            }
        }
    }

    fn abbreviated(&mut self, depth: usize) -> Expr {
        let body = self.formula(depth);
        let abbreviations = &mut self.draft.trick.abbreviations;
        let Some(&name) = ["phi", "psi", "chi"].get(abbreviations.len()) else { return body };
        abbreviations.push(Named { name, arguments: Vec::new(), body });
        Expr::Name(name)
    }
}
