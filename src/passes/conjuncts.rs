//! Splits a conjunction, so that the parts that hold on every play can be proved apart and dropped.
//!
//! Two conditions that each walk down a mixed pile are cheap apart. Together, the first must remember every card
//! for the second.

use crate::check::{Condition, Connective, Expression, Form, Formula, Prefix, Term, Trick};

/// Formulas that all hold exactly when this one does. Their conditions are added to the trick.
pub fn conjuncts(trick: &mut Trick, formula: &Formula) -> Vec<Formula> {
    match &formula.form {
        Form::Connect(Connective::And, left, right) => [conjuncts(trick, left), conjuncts(trick, right)].concat(),
        Form::Prefix(prefix @ (Prefix::AtEnd | Prefix::Always), inner) => {
            let under = |part| Formula { form: Form::Prefix(*prefix, Box::new(part)), span: formula.span };
            conjuncts(trick, inner).into_iter().map(under).collect()
        }
        Form::Condition(whole) => {
            let sides = sides(&trick.conditions[*whole].expression);
            let add = |expression: Expression| {
                let span = expression.span;
                trick.conditions.push(Condition { expression, text: String::new() });
                Formula { form: Form::Condition(trick.conditions.len() - 1), span }
            };
            sides.into_iter().map(add).collect()
        }
        Form::Length(_) | Form::More | Form::Not(_) | Form::Connect(..) => vec![formula.clone()],
        Form::Prefix(..) | Form::Infix(..) | Form::Every(_) | Form::Some(_) => vec![formula.clone()],
    }
}

fn sides(expression: &Expression) -> Vec<Expression> {
    match &expression.term {
        Term::Connect(Connective::And, left, right) => [sides(left), sides(right)].concat(),
        Term::Use { arguments, body, .. } if arguments.is_empty() => sides(body),
        constant!()
        | Term::Pile(_)
        | Term::Variable(_)
        | Term::RowPile { .. }
        | Term::Slice { .. }
        | Term::Unary(..)
        | Term::Binary(..)
        | Term::Compare(..)
        | Term::Connect(..)
        | Term::If { .. }
        | Term::Quantify { .. }
        | Term::Use { .. } => vec![expression.clone()],
    }
}
