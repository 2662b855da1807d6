//! Splits a claim into goals, each a condition that must hold at the end, at every moment, or at some moment.

use super::Reason;
use super::arithmetic::Term;
use super::expressions::Aim;
use super::run::Run;
use crate::check::{self, Connective, Expression, Form, Formula, OpenTrick, Prefix};

#[derive(Clone)]
pub struct Goal<'a> {
    /// It speaks of one moment only.
    formula: &'a Formula,
    /// The value that it is to have.
    value: bool,
    when: When,
    /// Whether the claim needs this of only some play. It is then enough, and more, that it holds of all.
    is_of_some: bool,
    /// Conditions on the parameters alone, each with the value under which the goal is claimed.
    premises: Vec<(&'a Expression, bool)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    Always,
    AtEnd,
    Sometime,
    /// Inside a routine of the prelude, which has no moments.
    NotNow,
}

/// Goals that together give the formula this value; none if it is of another kind.
pub fn goals<'a>(open: &'a OpenTrick, formula: &'a Formula, value: bool) -> Option<Vec<Goal<'a>>> {
    let steady = |formula: &Formula| match formula.form {
        Form::Condition(condition) => {
            Some(&open.trick.conditions[condition].expression).filter(|condition| is_steady(open, condition))
        }
        _ => None,
    };
    let given = |premise: &Formula, holds: bool, claimed: &'a Formula| {
        let (premise, mut goals) = (steady(premise)?, goals(open, claimed, value)?);
        goals.iter_mut().for_each(|goal| goal.premises.push((premise, holds)));
        Some(goals)
    };
    let (when, inner) = match (&formula.form, value) {
        (Form::Every(inner), true) | (Form::Some(inner), false) => return goals(open, inner, value),
        (Form::Every(inner), false) | (Form::Some(inner), true) => {
            return Some(
                goals(open, inner, value)?.into_iter().map(|goal| Goal { is_of_some: true, ..goal }).collect(),
            );
        }
        (Form::Not(inner), _) => return goals(open, inner, !value),
        (Form::Connect(Connective::And, left, right), true) | (Form::Connect(Connective::Or, left, right), false) => {
            return Some([goals(open, left, value)?, goals(open, right, value)?].concat());
        }
        (Form::Connect(Connective::Implies, left, right), true) => return given(left, true, right),
        (Form::Connect(Connective::Or, left, right), true) => {
            return given(left, false, right).or_else(|| given(right, false, left));
        }
        (Form::Prefix(Prefix::AtEnd, inner), _) => (When::AtEnd, &**inner),
        (Form::Prefix(Prefix::Eventually, inner), true) if needs_the_end(inner) => (When::AtEnd, &**inner),
        (Form::Prefix(Prefix::Always, inner), true) | (Form::Prefix(Prefix::Eventually, inner), false) => {
            (When::Always, &**inner)
        }
        (Form::Prefix(Prefix::Always, inner), false) | (Form::Prefix(Prefix::Eventually, inner), true) => {
            (When::Sometime, &**inner)
        }
        _ => (When::AtEnd, steady(formula).map(|_| formula)?),
    };
    is_of_one_moment(inner).then(|| vec![Goal { formula: inner, value, when, is_of_some: false, premises: Vec::new() }])
}

fn is_of_one_moment(formula: &Formula) -> bool {
    matches!(formula.form, Form::Condition(_) | Form::Length(0) | Form::More | Form::Not(_) | Form::Connect(..))
        && formula.parts().into_iter().all(is_of_one_moment)
}

fn needs_the_end(formula: &Formula) -> bool {
    match &formula.form {
        Form::Connect(Connective::And, left, right) => needs_the_end(left) || needs_the_end(right),
        form => matches!(form, Form::Length(0)),
    }
}

/// Whether it reads nothing but the parameters.
fn is_steady(open: &OpenTrick, expression: &Expression) -> bool {
    !expression.any(|part| match part.term {
        check::Term::Variable(variable) => open.parameters.iter().all(|parameter| parameter.variable != variable),
        check::Term::Pile(_) | check::Term::RowPile { .. } => true,
        _ => false,
    })
}

impl<'a> Run<'a> {
    /// Sets out for a goal. What it asks of the parameters is assumed from the start, so that invariants can use it.
    pub fn aim_at(&mut self, goal: Goal<'a>) {
        let mut is_claimed = self.terms.truth(true);
        for &(premise, value) in &goal.premises {
            let holds = self.leniently(|run| run.truth(premise, Some(!value)));
            is_claimed = is_claimed & if value { holds } else { !holds };
        }
        if let (&Form::Condition(condition), true) = (&goal.formula.form, goal.value) {
            is_claimed = is_claimed & !self.excuse(&self.open.trick.conditions[condition].expression);
        }
        self.assume(is_claimed);
        self.span = goal.formula.span;
        if goal.is_of_some {
            self.blur(Reason::SomePlay);
        }
        self.goal = Some(goal);
    }

    /// A truth about the parameters under which a condition holds whatever the play.
    fn excuse(&mut self, condition: &'a Expression) -> Term<'a> {
        match &condition.term {
            _ if is_steady(self.open, condition) => self.leniently(|run| run.truth(condition, Some(true))),
            check::Term::Connect(Connective::Or, left, right) => self.excuse(left) | self.excuse(right),
            check::Term::Connect(Connective::Implies, left, right) => self.bar(left) | self.excuse(right),
            check::Term::Use { body, .. } => self.excuse(body),
            _ => self.terms.truth(false),
        }
    }

    /// As `excuse`, for a condition not to hold.
    fn bar(&mut self, condition: &'a Expression) -> Term<'a> {
        match &condition.term {
            _ if is_steady(self.open, condition) => !self.leniently(|run| run.truth(condition, Some(false))),
            check::Term::Connect(Connective::And, left, right) => self.bar(left) | self.bar(right),
            _ => self.terms.truth(false),
        }
    }

    pub fn before_move(&mut self) {
        if !self.open.trick.has_observe {
            self.moment(false);
        }
    }

    pub fn without_moments(&mut self, act: impl FnOnce(&mut Self)) {
        let when = self.goal.as_mut().map(|goal| std::mem::replace(&mut goal.when, When::NotNow));
        act(self);
        self.goal.iter_mut().zip(when).for_each(|(goal, when)| goal.when = when);
    }

    pub fn moment(&mut self, is_end: bool) {
        let Some(&Goal { formula, value, when, .. }) = self.goal.as_ref() else { return };
        let is_met = |run: &mut Self| {
            run.leniently(|run| run.at_moment(formula, is_end, Some(value))).iff(run.terms.truth(value))
        };
        if is_end {
            self.span = formula.span;
        }
        match when {
            When::Sometime => self.was_met = self.was_met | self.guard & is_met(self),
            When::Always | When::AtEnd if is_end || when == When::Always => self.aside(|run| {
                let is_met = is_met(run);
                run.oblige(!is_met, "the formula is as expected here");
            }),
            When::Always | When::AtEnd | When::NotNow => {}
        }
        if is_end && when == When::Sometime {
            self.oblige(!self.was_met, "the formula is as expected");
        }
    }

    fn at_moment(&mut self, formula: &'a Formula, is_end: bool, aim: Aim) -> Term<'a> {
        match &formula.form {
            Form::Condition(condition) => self.truth(&self.open.trick.conditions[*condition].expression, aim),
            Form::Length(0) => self.terms.truth(is_end),
            Form::More => self.terms.truth(!is_end),
            Form::Not(inner) => !self.at_moment(inner, is_end, aim.map(|aim| !aim)),
            Form::Connect(connective, left, right) => self.connect(
                *connective,
                aim,
                |run, aim| run.at_moment(left, is_end, aim),
                |run, aim| run.at_moment(right, is_end, aim),
            ),
            _ => unreachable!("a goal speaks of one moment"),
        }
    }
}
