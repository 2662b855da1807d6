//! Cuts a trick down to what some conditions depend on.
//!
//! Once a trick is known to have no fault, an `assert`, or a tally that only another formula reads, changes nothing.
//! Leaving them out spares the search every look at a card that they would take.

use foldhash::HashSet;

use crate::check::{Branch, ConditionId, Expression, Statement, StatementKind, Term, Trick, VariableId};

/// A trick with the same plays, moves and moments, on which these conditions have the same values.
/// The given trick must have no fault.
pub fn sliced(trick: &Trick, conditions: &[ConditionId]) -> Trick {
    let mut slicer = Slicer { wanted: HashSet::default() };
    conditions.iter().for_each(|&condition| slicer.want(&trick.conditions[condition].expression));
    loop {
        let known = slicer.wanted.len();
        let body = slicer.block(&trick.body);
        if slicer.wanted.len() == known {
            return Trick { body, ..trick.clone() };
        }
    }
}

struct Slicer {
    wanted: HashSet<VariableId>,
}

impl Slicer {
    fn want(&mut self, expression: &Expression) {
        expression.walk(&mut |part| {
            if let Term::Variable(variable) = part.term {
                self.wanted.insert(variable);
            }
        });
    }

    /// Goes backwards, as values flow forwards, so that one pass finds nearly everything.
    fn block(&mut self, block: &[Statement]) -> Vec<Statement> {
        let mut kept: Vec<_> = block.iter().rev().filter_map(|statement| self.statement(statement)).collect();
        kept.reverse();
        kept
    }

    fn branch(&mut self, branch: &Branch) -> Branch {
        Branch { span: branch.span, body: self.block(&branch.body) }
    }

    fn statement(&mut self, statement: &Statement) -> Option<Statement> {
        let kind = match &statement.kind {
            StatementKind::Assert(_) | StatementKind::Say(_) => return None,
            StatementKind::Let { variable, .. } if !self.wanted.contains(variable) => return None,
            StatementKind::Cases { variable, cases } => StatementKind::Cases {
                variable: *variable,
                cases: cases.iter().map(|(option, case)| (*option, self.branch(case))).collect(),
            },
            StatementKind::If { arms, otherwise } => StatementKind::If {
                arms: arms.iter().map(|(condition, arm)| (condition.clone(), self.branch(arm))).collect(),
                otherwise: otherwise.as_ref().map(|arm| self.branch(arm)),
            },
            StatementKind::Repeat { count, body } => {
                StatementKind::Repeat { count: count.clone(), body: self.block(body) }
            }
            StatementKind::RepeatAny { body } => StatementKind::RepeatAny { body: self.block(body) },
            StatementKind::While { condition, body } => {
                StatementKind::While { condition: condition.clone(), body: self.block(body) }
            }
            StatementKind::For { variable, domain, body } => {
                StatementKind::For { variable: *variable, domain: domain.clone(), body: self.block(body) }
            }
            StatementKind::Call { arguments, body, from_prelude } => StatementKind::Call {
                arguments: arguments.clone(),
                body: self.block(body),
                from_prelude: *from_prelude,
            },
            other => other.clone(),
        };
        let kept = Statement { kind, span: statement.span };
        let is_move = matches!(kept.kind, StatementKind::Call { from_prelude: true, .. });
        let blocks = kept.blocks();
        if !blocks.is_empty() && blocks.iter().all(|block| block.is_empty()) && !is_move && !kept.kind.is_choice() {
            return None;
        }
        kept.expressions().into_iter().for_each(|expression| self.want(expression));
        Some(kept)
    }
}
