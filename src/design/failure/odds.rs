//! The exact chance of a criterion, found by adding to the trick a variable that says whether it is met.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::clause::{Clause, Criterion};
use super::decisions::{Decisions, MOST_OCCASIONS};
use crate::budget::Budget;
use crate::check::{
    Arithmetic, Comparison, Condition, Connective, Expression, Form, Formula, Prefix, Statement, StatementKind, Term,
    Trick, Type, VariableId,
};
use crate::design::demands::{all_of, formula};
use crate::design::editing::{
    arithmetic, assignment, compared, expression, integer, joined, negated, new_variable, only_if, rewrite,
};
use crate::source::Span;
use crate::strategy::{GaveUp, chance_of_success};

pub struct Odds<'a> {
    pub decisions: &'a Decisions,
    pub success: &'a Formula,
    pub budget: &'a Budget,
}

/// The chance that a play meets a criterion, and the chance that it does so and fails.
pub struct Share {
    whole: RBig,
    pub failing: RBig,
}

impl Share {
    pub fn ever_fails(&self) -> bool {
        self.failing != RBig::ZERO
    }

    pub fn always_fails(&self) -> bool {
        self.failing == self.whole
    }

    /// None if no play meets the criterion.
    pub fn rate(&self) -> Option<RBig> {
        (self.whole != RBig::ZERO).then(|| &self.failing / &self.whole)
    }
}

impl Odds<'_> {
    pub fn of_failure(&self) -> Result<RBig, GaveUp> {
        Ok(RBig::ONE - self.chance(&self.decisions.trick, self.success)?)
    }

    pub fn share(&self, criterion: &Criterion) -> Result<Share, GaveUp> {
        let (mut trick, met) = Records::added(self.decisions, criterion);
        trick.conditions.push(Condition { expression: met.clone(), text: criterion.words(self.decisions) });
        let at_end = formula(Form::Prefix(Prefix::AtEnd, formula(Form::Condition(trick.conditions.len() - 1)).into()));
        let whole = self.chance(&stopping_once(trick.clone(), &met).into(), &at_end)?;
        if whole == RBig::ZERO {
            return Ok(Share { whole, failing: RBig::ZERO });
        }
        let succeeding = self.chance(&trick.into(), &all_of([at_end, self.success.clone()]))?;
        Ok(Share { failing: &whole - succeeding, whole })
    }

    fn chance(&self, trick: &Arc<Trick>, formula: &Formula) -> Result<RBig, GaveUp> {
        chance_of_success(trick, formula, &self.budget.settings)
    }
}

/// A search counts only plays that end, so a play that meets the criterion must not go on to a fault.
fn stopping_once(mut trick: Trick, met: &Expression) -> Trick {
    let mut body = trick.body.split_off(1);
    rewrite(&mut body, &mut |mut statement| {
        if let StatementKind::While { condition, .. } = &mut statement.kind {
            *condition = joined(Connective::And, [negated(met.clone()), condition.clone()]);
        }
        vec![only_if(negated(met.clone()), statement)]
    });
    trick.body.extend(body);
    trick
}

/// New variables that keep the answers, which the trick itself may overwrite.
struct Records<'a> {
    decisions: &'a Decisions,
    /// For each selected variable, how often it has been selected.
    counters: BTreeMap<VariableId, VariableId>,
    /// For each decision, its answer.
    answers: BTreeMap<usize, VariableId>,
}

impl Records<'_> {
    /// The trick, whose first statement now clears the variable that says whether the criterion is met, and that variable.
    fn added(decisions: &Decisions, criterion: &Criterion) -> (Trick, Expression) {
        let mut trick = Trick::clone(&decisions.trick);
        let mut records = Records { decisions, counters: BTreeMap::new(), answers: BTreeMap::new() };
        for number in criterion.clauses.iter().flat_map(|clause| clause.quantity.decisions()) {
            let (decision, variables) = (&decisions.each[number], &mut trick.variables);
            records
                .counters
                .entry(decision.variable)
                .or_insert_with(|| new_variable(variables, "times", Type::Integer));
            records.answers.entry(number).or_insert_with(|| new_variable(variables, "answer", decision.kind));
        }
        let met = new_variable(&mut trick.variables, "met", Type::Truth);
        let is_met = joined(criterion.connective, criterion.clauses.iter().map(|clause| records.test(clause)));
        let keeping = |variable, span| records.keeping(variable, assignment(met, is_met.clone(), span));
        rewrite(&mut trick.body, &mut |mut statement| {
            let span = statement.span;
            let after = match &mut statement.kind {
                StatementKind::Select { variable, .. } => keeping(*variable, span),
                StatementKind::Cases { variable, cases, .. } => {
                    cases.iter_mut().for_each(|(_, case)| drop(case.body.splice(..0, keeping(*variable, span))));
                    Vec::new()
                }
                _ => Vec::new(),
            };
            [statement].into_iter().chain(after).collect()
        });
        let counters = records.counters.values().map(|&counter| (counter, integer(0)));
        let starts = [(met, expression(Term::Truth(false), Type::Truth))].into_iter().chain(counters);
        trick.body.splice(..0, starts.map(|(variable, value)| assignment(variable, value, Span::default())));
        (trick, expression(Term::Variable(met), Type::Truth))
    }

    /// What follows the selection of a variable.
    fn keeping(&self, variable: VariableId, judgement: Statement) -> Vec<Statement> {
        let Some(&counter) = self.counters.get(&variable) else { return Vec::new() };
        let span = judgement.span;
        let one_more = arithmetic(self.times(variable), Arithmetic::Add, integer(1));
        let counted = arithmetic(one_more, Arithmetic::Min, integer(MOST_OCCASIONS as i64 + 1));
        let mut statements = vec![assignment(counter, counted, span)];
        for (&number, &answer) in &self.answers {
            let decision = &self.decisions.each[number];
            if decision.variable == variable {
                let is_now = compared(self.times(variable), Comparison::Equal, integer(decision.occasion as i64));
                let value = expression(Term::Variable(variable), decision.kind);
                statements.push(only_if(is_now, assignment(answer, value, span)));
            }
        }
        statements.push(judgement);
        statements
    }

    fn test(&self, clause: &Clause) -> Expression {
        let decision = |number: usize| &self.decisions.each[number];
        let made = clause.quantity.decisions().into_iter().map(decision).map(|decision| {
            compared(self.times(decision.variable), Comparison::AtLeast, integer(decision.occasion as i64))
        });
        let answer = |number| expression(Term::Variable(self.answers[&number]), decision(number).kind);
        joined(Connective::And, made.chain([clause.test.expression(&clause.quantity.expression(answer))]))
    }

    fn times(&self, variable: VariableId) -> Expression {
        expression(Term::Variable(self.counters[&variable]), Type::Integer)
    }
}
