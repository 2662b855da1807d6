//! What the formulas ask of each single play.

use crate::check::{Claim, Connective, Form, Formula, Question, Trick};
use crate::source::Span;

/// What stands under each `A` that is expected to hold.
pub fn promises(claim: &Claim) -> Vec<Formula> {
    let parts = forced_parts(claim).into_iter();
    parts
        .filter_map(|(part, holds)| match &part.form {
            Form::Every(inner) if holds => Some((**inner).clone()),
            _ => None,
        })
        .collect()
}

/// Linear formulas that every play satisfies if the trick passes: the promises, and what no play may witness.
pub fn necessities(trick: &Trick) -> Vec<Formula> {
    let parts = trick.claims.iter().flat_map(forced_parts);
    parts
        .filter_map(|(part, holds)| match &part.form {
            Form::Every(inner) if holds => Some((**inner).clone()),
            Form::Some(inner) if !holds => Some(formula(Form::Not(inner.clone()))),
            _ => None,
        })
        .filter(Formula::is_linear)
        .collect()
}

/// The formula that holds on a play when all of these do.
pub fn all_of(formulas: impl IntoIterator<Item = Formula>) -> Formula {
    let connect =
        |connective, left: Formula, right: Formula| formula(Form::Connect(connective, left.into(), right.into()));
    let always = || connect(Connective::Or, formula(Form::More), formula(Form::Length(0)));
    formulas.into_iter().reduce(|left, right| connect(Connective::And, left, right)).unwrap_or_else(always)
}

pub fn formula(form: Form) -> Formula {
    Formula { form, span: Span::default() }
}

/// The parts of a claim that can have only one value if it is to be as expected, each with that value.
fn forced_parts(claim: &Claim) -> Vec<(&Formula, bool)> {
    fn force(formula: &Formula, holds: bool) -> Vec<(&Formula, bool)> {
        match (&formula.form, holds) {
            (Form::Not(inner), _) => force(inner, !holds),
            (Form::Connect(Connective::And, left, right), true)
            | (Form::Connect(Connective::Or, left, right), false) => [force(left, holds), force(right, holds)].concat(),
            (Form::Connect(Connective::Implies, left, right), false) => {
                [force(left, true), force(right, false)].concat()
            }
            _ => vec![(formula, holds)],
        }
    }
    match &claim.question {
        Question::Holds(formula) => force(formula, claim.expected),
        Question::Chance { .. } | Question::Number(_) => Vec::new(),
    }
}
