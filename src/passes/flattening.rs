//! Drops inner quantifiers that say no more than the outer one: `AG (p -> AF q)` is `A G (p -> F q)`.

use crate::check::{Connective, Form, Formula, Prefix};

/// A linear formula that has `value` on some play exactly when `formula` has, if one is found.
pub fn flattened(formula: &Formula, value: bool) -> Option<Formula> {
    if formula.is_linear() {
        return Some(formula.clone());
    }
    let inside = |inner: &Formula, value| flattened(inner, value).map(Box::new);
    let form = match (&formula.form, value) {
        // The play that shows the inner quantifier can be spliced onto the play that led here.
        (Form::Every(inner), false) | (Form::Some(inner), true) => return flattened(inner, value),
        (Form::Not(inner), _) => Form::Not(inside(inner, !value)?),
        (Form::Prefix(prefix @ (Prefix::Next | Prefix::WeakNext), inner), _)
        | (Form::Prefix(prefix @ Prefix::Always, inner), false)
        | (Form::Prefix(prefix @ Prefix::Eventually, inner), true) => Form::Prefix(*prefix, inside(inner, value)?),
        (Form::Connect(connective, left, right), _) if *connective != Connective::Iff => {
            // Splicing changes the rest of the play, so a side that must hold too may only read this moment.
            let needs_both = (*connective == Connective::And) == value;
            if needs_both && !is_about_now(left) && !is_about_now(right) {
                return None;
            }
            let left = inside(left, value != (*connective == Connective::Implies))?;
            Form::Connect(*connective, left, inside(right, value)?)
        }
        (Form::Condition(_) | Form::Length(_) | Form::More | Form::Connect(..), _)
        | (Form::Prefix(..) | Form::Infix(..) | Form::Every(_) | Form::Some(_), _) => return None,
    };
    Some(Formula { form, span: formula.span })
}

fn is_about_now(formula: &Formula) -> bool {
    match formula.form {
        Form::Condition(_) | Form::Length(0) | Form::More => true,
        Form::Not(_) | Form::Connect(..) => formula.parts().into_iter().all(is_about_now),
        Form::Length(_) | Form::Prefix(..) | Form::Infix(..) | Form::Every(_) | Form::Some(_) => false,
    }
}
