//! Keeps scores out of the states of an unrolling.
//!
//! A variable that is only added to, and read at the end, cannot steer a play. Each link says what it adds, so plays
//! with different scores meet. Where the deal alone decides the path, the final score is then one term.

use foldhash::HashMap;

use super::evaluate::{Held, is_tame};
use super::payoff::DEEPEST;
use super::step::SymbolicState;
use super::term::Symbolic::{self, Known};
use super::unrolling::{Junction, Unrolling};
use crate::budget::{Budget, Limit};
use crate::check::{Arithmetic, Binary, Expression, Statement, StatementKind, Term, Trick, Type, VariableId};
use crate::ir::Watched;

/// Each is set once outside every block, and is after that only added to.
pub fn accumulators(trick: &Trick, watched: &Watched) -> Vec<VariableId> {
    let mut found = Vec::new();
    for (index, first) in trick.body.iter().enumerate() {
        let StatementKind::Let { variable, value } = &first.kind else { continue };
        let reads = |expression: &Expression| {
            let mut is_read = false;
            expression.walk(&mut |part| is_read |= matches!(part.term, Term::Variable(read) if read == *variable));
            is_read
        };
        let is_own = |part: &Expression| matches!(part.term, Term::Variable(read) if read == *variable);
        let adds = |statement: &Statement| match &statement.kind {
            StatementKind::Let { variable: set, value } if set == variable => match &value.term {
                Term::Binary(Binary::Arithmetic(Arithmetic::Add), left, right) if is_own(right) => !reads(left),
                Term::Binary(Binary::Arithmetic(Arithmetic::Add | Arithmetic::Subtract), left, right) => {
                    is_own(left) && !reads(right)
                }
                _ => false,
            },
            _ => false,
        };
        let uses = |one: &Statement| one.variable() == Some(*variable) || one.expressions().into_iter().any(reads);
        if value.kind == Type::Integer
            && !reads(value)
            && !any(&trick.body[..index], &uses)
            && any(&trick.body[index + 1..], &adds)
            && !any(&trick.body[index + 1..], &|statement| uses(statement) && !adds(statement))
            && !watched.throughout.iter().any(|&condition| reads(&trick.conditions[condition].expression))
        {
            found.push(*variable);
        }
    }
    found
}

fn any(block: &[Statement], test: &dyn Fn(&Statement) -> bool) -> bool {
    block.iter().any(|statement| test(statement) || statement.blocks().into_iter().any(|inner| any(inner, test)))
}

/// What each has gained since it was last taken. It is left at 0.
pub fn take_gains(accumulators: &[VariableId], state: &mut SymbolicState) -> Vec<Symbolic> {
    let take = |variable: &VariableId| match state.variables.iter_mut().find(|own| own.0 == *variable) {
        Some((_, Held::Number(number))) => std::mem::replace(&mut number.value, Known(0)),
        _ => Known(0),
    };
    accumulators.iter().map(take).collect()
}

impl Unrolling<'_> {
    /// What one accumulator gains from a junction on. The graph must have no cycle and no choice.
    pub fn gain_from(
        &mut self,
        at: usize,
        accumulator: usize,
        depth: usize,
        done: &mut HashMap<usize, Symbolic>,
        budget: &Budget,
    ) -> Result<Symbolic, Limit> {
        if let Some(&known) = done.get(&at) {
            return Ok(known);
        }
        if depth > DEEPEST {
            return Err(Limit::Unsuited);
        }
        let mut parts = Vec::new();
        for link in self.junctions[at].links() {
            let (own, rest) =
                (self.gains[link.gains][accumulator], self.gain_from(link.to, accumulator, depth + 1, done, budget)?);
            is_tame(self.executor.terms.facts(own)).then_some(()).ok_or(Limit::Unsuited)?;
            parts.push(self.executor.terms.sum(0, [(own, 1), (rest, 1)]));
        }
        let terms = &mut self.executor.terms;
        terms.spend(1, budget)?;
        let gain = match &self.junctions[at] {
            Junction::Ask(on, cases) => terms.switch(*on, cases.iter().map(|case| case.0).zip(parts).collect()),
            _ => parts.pop().unwrap_or(Known(0)),
        };
        // A score on the way is the difference of two such gains, so none overflows.
        is_tame(terms.facts(gain)).then_some(()).ok_or(Limit::Unsuited)?;
        Ok(*done.entry(at).or_insert(gain))
    }
}
