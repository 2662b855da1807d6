//! Changing a checked trick, and writing new parts for it.

pub use crate::check::building::{arithmetic, compared, expression, integer, joined, negated, size};
use crate::check::{Branch, Expression, Scope, Statement, StatementKind, Trick, Type, Variable, VariableId};
use crate::source::Span;

/// Replaces each statement by what `edit` makes of it, inner ones first. A prelude call is one statement.
pub fn rewrite(block: &mut Vec<Statement>, edit: &mut impl FnMut(Statement) -> Vec<Statement>) {
    for mut statement in std::mem::take(block) {
        if !matches!(statement.kind, StatementKind::Call { from_prelude: true, .. }) {
            statement.blocks_mut().into_iter().for_each(|inner| rewrite(inner, edit));
        }
        block.extend(edit(statement));
    }
}

/// The same plays with no formulas, where a prelude call is the moves that it is made of.
pub fn unfolded(trick: &Trick) -> Trick {
    fn unfold(mut statement: Statement) -> Vec<Statement> {
        if let StatementKind::Call { body, from_prelude: from_prelude @ true, .. } = &mut statement.kind {
            *from_prelude = false;
            rewrite(body, &mut unfold);
        }
        vec![statement]
    }
    let mut trick = without_formulas(trick);
    rewrite(&mut trick.body, &mut unfold);
    for variable in trick.variables.iter_mut().filter(|variable| variable.scope == Scope::Prelude) {
        variable.scope = Scope::File;
    }
    trick
}

pub fn without_formulas(trick: &Trick) -> Trick {
    Trick { conditions: Vec::new(), claims: Vec::new(), ..trick.clone() }
}

pub fn new_variable(variables: &mut Vec<Variable>, name: &str, kind: Type) -> VariableId {
    variables.push(Variable { name: name.to_owned(), kind, scope: Scope::File });
    VariableId(variables.len() - 1)
}

pub fn assignment(variable: VariableId, value: Expression, span: Span) -> Statement {
    Statement { kind: StatementKind::Let { variable, value }, span }
}

pub fn only_if(condition: Expression, statement: Statement) -> Statement {
    let span = statement.span;
    let arms = vec![(condition, Branch { span, body: vec![statement] })];
    Statement { kind: StatementKind::If { arms, otherwise: None }, span }
}
