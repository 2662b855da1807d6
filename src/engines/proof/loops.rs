//! Runs a loop round by round where its rounds are few, and otherwise hands it to `invariants`.

use super::arithmetic::Term;
use super::quantifiers::Members;
use super::run::{Loops, MOST_CASES, Run};
use crate::check::{self, Expression, Statement, StatementKind, Type, VariableId};

/// The most rounds that are run of a loop which surely goes on. More would make terms too deep to decide.
const MOST_ROUNDS: i64 = 1_000;

/// What makes a loop go on.
pub enum Rounds<'a> {
    AtWill,
    While(&'a Expression),
    Each(Option<VariableId>, Members<'a>),
}

impl<'a> Run<'a> {
    pub fn repeat(&mut self, rounds: &Rounds<'a>, body: &'a [Statement]) {
        let is_unrolled = match rounds {
            Rounds::Each(_, members) if self.loops == Loops::Summarised && multiplies_choices(members, body) => false,
            Rounds::Each(_, members) => {
                let most = if members.size().constant().is_some() { MOST_ROUNDS } else { MOST_CASES };
                self.proves(members.size().at_most(most), "the loop has few rounds") && self.unroll(rounds, body)
            }
            Rounds::While(condition) if self.is_far_from_ending(condition) => false,
            Rounds::While(_) | Rounds::AtWill => {
                let start = self.clone();
                self.unroll(rounds, body) || {
                    *self = start;
                    false
                }
            }
        };
        if !is_unrolled && self.stopped.is_none() {
            self.summarise(rounds, body);
        }
    }

    /// Whether a condition compares two numbers that can be any distance apart, so that unrolling is not worth a try.
    fn is_far_from_ending(&mut self, condition: &'a Expression) -> bool {
        let check::Term::Compare(_, left, right) = &condition.term else { return false };
        let mut trial = Run { is_lenient: true, ..self.clone() };
        left.kind == Type::Integer && {
            let (gap, holds) = (trial.number(left) - trial.number(right), trial.truth(condition, None));
            !trial.proves(holds.implies(gap.within(-MOST_ROUNDS, MOST_ROUNDS)), "")
        }
    }

    /// Runs a loop round by round until no play goes on. False, with the run spoilt, if that takes too many.
    fn unroll(&mut self, rounds: &Rounds<'a>, body: &'a [Statement]) -> bool {
        let (outer, mut exits) = (self.guard, Vec::new());
        for round in 0.. {
            let goes_on = self.begin_round(rounds, self.terms.number(round));
            if !self.goes_on() || !goes_on.is(1) && self.proves(!goes_on, "the loop has ended") {
                break;
            }
            if round == MOST_ROUNDS || exits.len() as i64 == MOST_CASES {
                return false;
            }
            if !goes_on.is(1) {
                exits.push((goes_on, self.state.clone()));
                self.guard = self.guard & goes_on;
            }
            self.block(body);
        }
        self.guard = outer;
        exits.into_iter().rev().for_each(|(went_on, state)| self.join(went_on, state));
        true
    }

    /// Whether a loop goes on after so many rounds. Its variable is set for the next.
    pub fn begin_round(&mut self, rounds: &Rounds<'a>, done: Term<'a>) -> Term<'a> {
        match rounds {
            Rounds::AtWill => self.terms.truth(true),
            Rounds::While(condition) => self.truth(condition, None),
            Rounds::Each(variable, members) => {
                let goes_on = (members.first + done).at_most(members.last);
                if let Some(variable) = variable.filter(|_| !goes_on.is(0)) {
                    self.state.variables[variable] = Some(self.member(members, members.first + done));
                }
                goes_on
            }
        }
    }
}

/// Whether round by round there would be more cases than an invariant costs.
fn multiplies_choices(members: &Members, body: &[Statement]) -> bool {
    !members.size().at_most(3).is(1) && Statement::any(body, StatementKind::is_choice)
}
