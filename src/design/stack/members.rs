//! Splits what must hold at the end into parts, of which the spectator chooses one as a last step.

use crate::check::building::{compared, expression, integer, joined, size};
use crate::check::{
    Comparison, Condition, Connective, Domain, Expression, Form, Formula, Prefix, Quantifier, Scope, Statement,
    StatementKind, Term, Trick, Type, Variable, VariableId,
};
use crate::design::demands::{formula, necessities};
use crate::design::editing::{assignment, new_variable, only_if};
use crate::source::Span;

/// A trick and formulas that hold on all its plays just when the necessities of this trick do on all of its own.
pub fn with_members_chosen(trick: &Trick) -> (Trick, Vec<Formula>) {
    let (mut trick, mut necessities) = (trick.clone(), necessities(trick));
    let at_end = |necessity: &Formula| match &necessity.form {
        Form::Prefix(Prefix::AtEnd, inner) => {
            if let Form::Condition(condition) = inner.form {
                Some(condition)
            } else {
                None
            }
        }
        _ => None,
    };
    // A condition that is also read whole keeps its own variables.
    let whole: Vec<_> = necessities.iter().filter(|one| at_end(one).is_none()).flat_map(Formula::conditions).collect();
    let is_split = |necessity: &mut Formula| at_end(necessity).is_some_and(|condition| !whole.contains(&condition));
    let conditions: std::collections::BTreeSet<_> =
        necessities.extract_if(.., is_split).filter_map(|one| at_end(&one)).collect();
    let all =
        joined(Connective::And, conditions.into_iter().map(|condition| trick.conditions[condition].expression.clone()));
    let chosen = new_variable(&mut trick.variables, "part", Type::Integer);
    let mut splitter = Splitter { variables: &mut trick.variables, chosen, parts: Vec::new() };
    trick.body.push(assignment(chosen, integer(0), Span::default()));
    trick.body.extend(splitter.choose_in(all));
    let expression = joined(Connective::And, splitter.parts);
    necessities.push(formula(Form::Prefix(Prefix::AtEnd, formula(Form::Condition(trick.conditions.len())).into())));
    trick.conditions.push(Condition { expression, text: String::new() });
    (trick, necessities)
}

struct Splitter<'a> {
    variables: &'a mut Vec<Variable>,
    /// Gets the number of the part that is chosen, from 1.
    chosen: VariableId,
    /// Each says that if it is chosen, it holds.
    parts: Vec<Expression>,
}

impl Splitter<'_> {
    /// The statements that choose a part of a condition. A domain that would be missing is a fault, which fails too.
    fn choose_in(&mut self, condition: Expression) -> Vec<Statement> {
        let is = |variable, comparison, number| {
            compared(expression(Term::Variable(variable), Type::Integer), comparison, integer(number))
        };
        match condition.term {
            Term::Use { arguments, body, .. } if arguments.is_empty() => self.choose_in(*body),
            Term::Connect(Connective::And, left, right) => {
                let side = new_variable(self.variables, "side", Type::Integer);
                let mut statements = vec![select(side, Domain::Range(integer(0), integer(1)))];
                for (number, half) in [(0, left), (1, right)] {
                    statements.push(only_if(is(side, Comparison::Equal, number), block(self.choose_in(*half))));
                }
                statements
            }
            Term::Quantify { quantifier: Quantifier::Forall, variable, domain, body }
                if matches!(*domain, Domain::Range(..) | Domain::Cards(_))
                    && !domain.expressions().iter().any(|end| end.any(may_be_lenient)) =>
            {
                self.variables[variable].scope = Scope::Internal;
                let has_members = match &*domain {
                    Domain::Range(low, high) => compared(low.clone(), Comparison::AtMost, high.clone()),
                    domain => compared(size(domain.expressions()[0]), Comparison::AtLeast, integer(1)),
                };
                vec![only_if(has_members, block([vec![select(variable, *domain)], self.choose_in(*body)].concat()))]
            }
            _ => {
                let number = self.parts.len() as i64 + 1;
                self.parts.push(joined(Connective::Or, [is(self.chosen, Comparison::Unequal, number), condition]));
                vec![assignment(self.chosen, integer(number), Span::default())]
            }
        }
    }
}

/// Whether in a formula this may have a value although a part of it is missing, or has variables of its own.
fn may_be_lenient(part: &Expression) -> bool {
    matches!(part.term, Term::If { .. } | Term::Quantify { .. })
        || matches!(&part.term, Term::Use { arguments, .. } if !arguments.is_empty())
}

fn select(variable: VariableId, domain: Domain) -> Statement {
    let kind =
        StatementKind::Select { variable, domain, filter: None, weight: None, place: None, question: Vec::new() };
    Statement { kind, span: Span::default() }
}

fn block(body: Vec<Statement>) -> Statement {
    Statement { kind: StatementKind::Call { arguments: Vec::new(), body, from_prelude: false }, span: Span::default() }
}
