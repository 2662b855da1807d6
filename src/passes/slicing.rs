//! Program slicing: cuts a trick down to what some conditions depend on.
//!
//! Once a trick is known to have no fault, an `assert`, or a tally that only another formula reads, changes nothing.
//! Leaving them out spares the search every look at a card that they would take.

use foldhash::HashSet;

use crate::check::{ConditionId, Expression, Statement, StatementKind, Term, Trick, VariableId};

/// A trick with the same plays, moves and moments, on which these conditions have the same values; none if nothing
/// can be left out. The given trick must have no fault.
pub fn sliced(trick: &Trick, conditions: &[ConditionId]) -> Option<Trick> {
    let mut slicer = Slicer { wanted: HashSet::default(), has_cut: false };
    conditions.iter().for_each(|&condition| slicer.want(&trick.conditions[condition].expression));
    loop {
        let (known, mut body) = (slicer.wanted.len(), trick.body.clone());
        slicer.has_cut = false;
        slicer.block(&mut body);
        if slicer.wanted.len() == known {
            return slicer.has_cut.then(|| Trick { body, ..trick.clone() });
        }
    }
}

struct Slicer {
    wanted: HashSet<VariableId>,
    has_cut: bool,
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
    fn block(&mut self, block: &mut Vec<Statement>) {
        block.reverse();
        block.retain_mut(|statement| self.keeps(statement));
        block.reverse();
    }

    fn keeps(&mut self, statement: &mut Statement) -> bool {
        statement.blocks_mut().into_iter().for_each(|inner| self.block(inner));
        let is_kept = match &statement.kind {
            StatementKind::Say(_) => return false,
            StatementKind::Assert(_) => false,
            StatementKind::Let { variable, .. } => self.wanted.contains(variable),
            StatementKind::Move(_) | StatementKind::Observe | StatementKind::Call { from_prelude: true, .. } => true,
            StatementKind::Select { .. } | StatementKind::Cases { .. } | StatementKind::RepeatAny { .. } => true,
            StatementKind::If { .. }
            | StatementKind::Repeat { .. }
            | StatementKind::While { .. }
            | StatementKind::For { .. }
            | StatementKind::Call { .. } => statement.blocks().iter().any(|block| !block.is_empty()),
        };
        statement.expressions().into_iter().filter(|_| is_kept).for_each(|expression| self.want(expression));
        self.has_cut |= !is_kept;
        is_kept
    }
}
