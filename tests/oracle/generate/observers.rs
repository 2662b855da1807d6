//! Tricks with an observer.

use super::{Generator, Maker, Type};
use crate::ast::{Claim, Expr, Question, Statement, call};

impl Generator {
    pub fn observing(&mut self) {
        self.draft.trick.has_observer = true;
        let steps: [(usize, Maker); 9] = [
            (20, Self::showing),
            (70, Self::mixing),
            (50, Self::showing),
            (60, Self::noting),
            (70, Self::opening_choice),
            (40, Self::showing),
            (60, Self::statement),
            (20, Self::mixing),
            (90, Self::showing),
        ];
        for (chance, step) in steps {
            if self.dice.percent(chance) {
                let careless = self.dice.percent(2);
                self.append(step, careless);
            }
        }
        for name in ["knows", "P", "best_guess", "learns_nothing"] {
            let claim = Claim { formula: self.noticed(), question: Question::Secret(name), expected: true };
            let claim = if self.dice.percent(25) { self.with_given(claim) } else { claim };
            if !self.draft.trick.has_quantifier(claim.sides().1.unwrap_or(&claim.formula)) {
                self.draft.trick.claims.push(claim);
            }
        }
    }

    fn showing(&mut self) -> Vec<Statement> {
        let show = vec![Statement::Show(self.noticed())];
        if self.dice.percent(75) {
            return show;
        }
        let otherwise = self.dice.percent(50).then(|| Statement::Show(self.noticed()));
        vec![Statement::If(self.condition(), show, otherwise.into_iter().collect())]
    }

    /// Mostly plain cards, which leave a shuffle its symmetry.
    fn noticed(&mut self) -> Expr {
        let (hand, kind) = (Expr::Name("hand"), self.dice.one_of(&[Type::Number, Type::Card, Type::Truth]));
        match self.dice.below(7) {
            0 => hand,
            1 => call("top", [hand]),
            2 => call("bottom", [hand]),
            3 | 4 => self.name(kind).or_else(|| self.name(Type::Card)).unwrap_or(hand),
            _ => self.expression(kind, 1),
        }
    }
}
