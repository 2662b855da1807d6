//! Which conditions matter only at the end of a play.

use std::collections::BTreeSet;

use crate::check::{ConditionId, Connective, Form, Formula, Infix, Prefix};
use crate::ir::Watched;

pub fn watched<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Watched {
    let mut found = [BTreeSet::new(), BTreeSet::new()];
    for formula in formulas {
        sort(formula, Timing { ends_with_play: true, at_end: false }, &mut found);
    }
    let [throughout, at_end] = found;
    Watched { at_end: at_end.union(&throughout).copied().collect(), throughout: throughout.into_iter().collect() }
}

#[derive(Clone, Copy)]
struct Timing {
    /// False inside a piece of a chop, where `empty` is not the end of the play.
    ends_with_play: bool,
    at_end: bool,
}

fn sort(formula: &Formula, context: Timing, found: &mut [BTreeSet<ConditionId>; 2]) {
    let ended = |if_so: bool| Timing { at_end: context.at_end || (if_so && context.ends_with_play), ..context };
    let piece = Timing { ends_with_play: false, ..context };
    match &formula.form {
        Form::Condition(condition) => found[usize::from(context.at_end)].extend([*condition]),
        Form::Prefix(Prefix::AtEnd, inner) => sort(inner, ended(true), found),
        Form::Prefix(Prefix::Star | Prefix::Keep, inner) => sort(inner, piece, found),
        Form::Every(inner) | Form::Some(inner) => sort(inner, Timing { ends_with_play: true, ..context }, found),
        Form::Infix(Infix::Chop, first, second) => {
            sort(first, piece, found);
            sort(second, context, found);
        }
        Form::Connect(connective, left, right) => {
            let settled = before_end(formula).is_some() && *connective != Connective::Iff;
            sort(left, ended(settled), found);
            sort(right, ended(settled), found);
        }
        _ => formula.parts().into_iter().for_each(|part| sort(part, context, found)),
    }
}

/// The value of a formula at every moment but the last, where `empty` and `more` alone fix it.
fn before_end(formula: &Formula) -> Option<bool> {
    match &formula.form {
        Form::Length(0) => Some(false),
        Form::More => Some(true),
        Form::Not(inner) => before_end(inner).map(|holds| !holds),
        Form::Connect(connective, left, right) => match (connective, before_end(left), before_end(right)) {
            (Connective::And, Some(false), _) | (Connective::And, _, Some(false)) => Some(false),
            (Connective::Or, Some(true), _) | (Connective::Or | Connective::Implies, _, Some(true)) => Some(true),
            (Connective::Implies, Some(false), _) => Some(true),
            _ => None,
        },
        _ => None,
    }
}
