//! Checked statements.

use super::{Domain, Expression, OptionId, VariableId};
use crate::cards::Move;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// Its first line. Everything inside a prelude routine has the span of the call.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Its piles have the type `Pile`.
    Move(Box<Move<Expression, Expression>>),
    /// The filter and the weight read the option under test from `variable`, and its position from `place`.
    Select {
        variable: VariableId,
        domain: Domain,
        filter: Option<Expression>,
        /// Evaluated for the options that pass the filter. One of weight 0 is not offered; below 0 is a fault.
        weight: Option<Expression>,
        /// Gets the option's position in the domain, from 1.
        place: Option<VariableId>,
        /// Empty if the author gave none.
        question: Vec<Patter>,
    },
    Cases {
        variable: VariableId,
        cases: Vec<(OptionId, Branch)>,
        /// One for each case, or none at all.
        weights: Vec<Expression>,
        question: Vec<Patter>,
    },
    Let {
        variable: VariableId,
        value: Expression,
    },
    If {
        arms: Vec<(Expression, Branch)>,
        otherwise: Option<Branch>,
    },
    Repeat {
        count: Expression,
        body: Vec<Statement>,
    },
    RepeatAny {
        body: Vec<Statement>,
    },
    While {
        condition: Expression,
        body: Vec<Statement>,
    },
    For {
        variable: VariableId,
        domain: Domain,
        body: Vec<Statement>,
    },
    Assert(Expression),
    Say(Vec<Patter>),
    Observe,
    /// One call, expanded. Constant arguments are substituted in the body and left out of `arguments`.
    Call {
        arguments: Vec<(VariableId, Expression)>,
        body: Vec<Statement>,
        from_prelude: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// The line of its `case`, `if`, `else if` or `else`.
    pub span: Span,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum Patter {
    Words(String),
    Value(Expression),
    /// It is all of its `Say`. As with any patter, nothing in a play depends on it.
    Shown(Box<Show>),
}

#[derive(Clone, Debug)]
pub struct Show {
    /// Indices into `Trick::observers`.
    pub observers: Vec<usize>,
    pub values: Vec<Expression>,
    pub question: Vec<Patter>,
}

impl Statement {
    /// The blocks directly inside it.
    pub fn blocks(&self) -> Vec<&[Statement]> {
        match &self.kind {
            StatementKind::Cases { cases, .. } => cases.iter().map(|(_, case)| &case.body[..]).collect(),
            StatementKind::If { arms, otherwise } => {
                arms.iter().map(|(_, arm)| arm).chain(otherwise).map(|arm| &arm.body[..]).collect()
            }
            StatementKind::Repeat { body, .. }
            | StatementKind::RepeatAny { body }
            | StatementKind::While { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::Call { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Statement>> {
        match &mut self.kind {
            StatementKind::Cases { cases, .. } => cases.iter_mut().map(|(_, case)| &mut case.body).collect(),
            StatementKind::If { arms, otherwise } => {
                arms.iter_mut().map(|(_, arm)| arm).chain(otherwise).map(|arm| &mut arm.body).collect()
            }
            StatementKind::Repeat { body, .. }
            | StatementKind::RepeatAny { body }
            | StatementKind::While { body, .. }
            | StatementKind::For { body, .. }
            | StatementKind::Call { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// The expressions of the statement itself that can affect a play.
    pub fn expressions(&self) -> Vec<&Expression> {
        match &self.kind {
            StatementKind::Move(action) => {
                let (numbers, piles) = action.arguments();
                [numbers, piles].concat()
            }
            StatementKind::Select { domain, filter, weight, .. } => {
                domain.expressions().into_iter().chain(filter).chain(weight).collect()
            }
            StatementKind::Cases { weights, .. } => weights.iter().collect(),
            StatementKind::For { domain, .. } => domain.expressions(),
            StatementKind::If { arms, .. } => arms.iter().map(|(condition, _)| condition).collect(),
            StatementKind::Call { arguments, .. } => arguments.iter().map(|(_, value)| value).collect(),
            StatementKind::Let { value, .. }
            | StatementKind::Repeat { count: value, .. }
            | StatementKind::While { condition: value, .. }
            | StatementKind::Assert(value) => vec![value],
            StatementKind::RepeatAny { .. } | StatementKind::Say(_) | StatementKind::Observe => Vec::new(),
        }
    }

    /// The variable that the statement itself sets, or that its loop binds.
    pub fn variable(&self) -> Option<VariableId> {
        match self.kind {
            StatementKind::Let { variable, .. }
            | StatementKind::Select { variable, .. }
            | StatementKind::Cases { variable, .. }
            | StatementKind::For { variable, .. } => Some(variable),
            _ => None,
        }
    }

    /// Visits each statement of `block` and each one inside those, in the order they are written.
    pub fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
        for statement in block {
            visit(statement);
            for inner in statement.blocks() {
                Statement::walk(inner, visit);
            }
        }
    }

    /// Whether `block` holds, at any depth, a statement that passes the test.
    pub fn any(block: &[Statement], test: impl Fn(&StatementKind) -> bool) -> bool {
        let mut found = false;
        Statement::walk(block, &mut |statement| found |= test(&statement.kind));
        found
    }
}

impl StatementKind {
    /// Whether the statement itself puts a choice to the spectator.
    pub fn is_choice(&self) -> bool {
        match self {
            StatementKind::Move(action) => action.is_choice(),
            StatementKind::Select { .. } | StatementKind::Cases { .. } | StatementKind::RepeatAny { .. } => true,
            _ => false,
        }
    }
}
