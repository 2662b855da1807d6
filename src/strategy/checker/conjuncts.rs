//! Drops the parts of a conjunction that hold on every play.
//!
//! Two conditions that each walk down a mixed pile are cheap apart. Together, the first must remember every card
//! for the second.

use std::sync::Arc;

use super::ModelChecker;
use crate::analysis::REJECT;
use crate::check::{Condition, Connective, Expression, Form, Formula, Prefix, Term, Trick, Type};

/// The most steps spent on proving one part.
const MOST_STEPS: u64 = 500_000;
const MOST_PARTS: usize = 16;

impl ModelChecker<'_> {
    /// Asks a question of a simpler formula that has the same value on every play, if one is found.
    pub(super) fn simplified<Answer>(
        &mut self,
        formula: &Formula,
        ask: impl FnOnce(&mut ModelChecker, &Formula) -> Answer,
    ) -> Option<Answer> {
        if !self.defers || !formula.is_linear() {
            return None;
        }
        let mut conditions = Added { trick: self.trick, conditions: Vec::new() };
        let truth = Expression { term: Term::Truth(true), kind: Type::Truth, span: formula.span };
        let (nothing, parts) = (conditions.add(truth), conjuncts(&mut conditions, formula));
        if !(2..=MOST_PARTS).contains(&parts.len()) {
            return None;
        }
        let mut trick = Trick::clone(self.trick);
        trick.conditions.extend(conditions.conditions);
        let (trick, budget, count) = (Arc::new(trick), self.budget.capped(MOST_STEPS), parts.len());
        let mut prover = ModelChecker { is_sound: self.is_sound, ..ModelChecker::new(&trick, Vec::new(), &budget) };
        let mut is_certain = |part: &Formula| {
            !prover.happen_by_chance(part, &[REJECT]) && prover.search(part, false).is_ok_and(|found| found.0.is_none())
        };
        let left: Vec<Formula> = parts.into_iter().filter(|part| !is_certain(part)).collect();
        if left.len() == count {
            return None;
        }
        let both = |left, right| Formula {
            form: Form::Connect(Connective::And, Box::new(left), Box::new(right)),
            span: formula.span,
        };
        let mut rest = ModelChecker { budget: self.budget, ..prover };
        let answer = ask(&mut rest, &left.into_iter().reduce(both).unwrap_or(nothing));
        self.totals.absorb(rest.totals);
        Some(answer)
    }
}

/// Formulas that all hold exactly when this one does.
fn conjuncts(added: &mut Added, formula: &Formula) -> Vec<Formula> {
    match &formula.form {
        Form::Connect(Connective::And, left, right) => [conjuncts(added, left), conjuncts(added, right)].concat(),
        Form::Prefix(prefix @ (Prefix::AtEnd | Prefix::Always), inner) => {
            let under = |part| Formula { form: Form::Prefix(*prefix, Box::new(part)), span: formula.span };
            conjuncts(added, inner).into_iter().map(under).collect()
        }
        Form::Condition(whole) => {
            let mut sides = Vec::new();
            split(&added.trick.conditions[*whole].expression, &mut sides);
            sides.into_iter().map(|side| added.add(side)).collect()
        }
        _ => vec![formula.clone()],
    }
}

fn split(expression: &Expression, sides: &mut Vec<Expression>) {
    match &expression.term {
        Term::Connect(Connective::And, left, right) => [left, right].into_iter().for_each(|side| split(side, sides)),
        Term::Use { arguments, body, .. } if arguments.is_empty() => split(body, sides),
        _ => sides.push(expression.clone()),
    }
}

/// Conditions that are to follow the trick's own.
struct Added<'a> {
    trick: &'a Trick,
    conditions: Vec<Condition>,
}

impl Added<'_> {
    fn add(&mut self, expression: Expression) -> Formula {
        let formula = Formula {
            form: Form::Condition(self.trick.conditions.len() + self.conditions.len()),
            span: expression.span,
        };
        self.conditions.push(Condition { expression, text: String::new() });
        formula
    }
}
