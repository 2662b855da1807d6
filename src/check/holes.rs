//! Checks `find` blocks.
//!
//! A hole is checked as a loop that selects a candidate by its number, from 1, and ends on 0. Whoever searches for a
//! filling answers that choice; a trick with holes is never given to anything else.

use super::building::{compared, expression, integer};
use super::checker::Checker;
use super::expansion::Local;
use super::problem::Problem;
use super::values::Value;
use super::{
    Branch, Comparison, Domain, Expression, Scope, Statement, StatementKind, SymbolKind, Term, Trick, Type, VariableId,
};
use crate::source::Span;
use crate::syntax::tree::{self, Name};

/// Each is tried at each step of a search, so more would be of no use.
const MOST_CANDIDATES: usize = 10_000;

/// A trick that has holes.
#[derive(Clone, Debug)]
pub struct Draft {
    pub trick: Trick,
    /// In the order in which they are written.
    pub holes: Vec<Hole>,
}

#[derive(Clone, Debug)]
pub struct Hole {
    /// Each line of the block without its comment, in order, from `find` to `end`.
    pub lines: Vec<Span>,
    /// The most candidates in a filling.
    pub most: usize,
    /// Each as a line of a trick.
    pub candidates: Vec<String>,
    /// It is selected in the loop that stands for the hole.
    pub variable: VariableId,
}

/// The candidates so far, and the `for` variables in force, each with its value as it would be written.
#[derive(Default)]
struct Offering {
    candidates: Vec<(String, Statement)>,
    bound: Vec<(Span, String)>,
}

impl<'a> Checker<'a> {
    pub(super) fn hole(
        &mut self,
        whole: &'a tree::Statement,
        most: &'a tree::Expression,
        body: &'a [tree::Statement],
    ) -> Option<StatementKind> {
        let doubts = self.doubts;
        // A hole is filled once for all the calls of its routine, so its shape cannot depend on their arguments.
        let count = self.apart_from_arguments(0, |checker| checker.constant(most));
        let mut offering = Offering::default();
        self.offer(body, &mut offering);
        let Ok(count) = usize::try_from(count?) else {
            self.report(Problem::NegativeHole, most.span);
            return None;
        };
        if offering.candidates.is_empty() && self.doubts == doubts {
            self.report(Problem::NoCandidates, whole.span);
        }
        let (candidates, statements): (Vec<String>, Vec<Statement>) = offering.candidates.into_iter().unzip();
        let known = self.holes.iter().find(|hole| hole.lines[0] == whole.span).map(|hole| hole.variable);
        let variable = known.unwrap_or_else(|| {
            let mut lines = Vec::new();
            tree::Statement::walk(std::slice::from_ref(whole), &mut |line| {
                lines.extend([line.span].into_iter().chain(line.end))
            });
            lines.sort_unstable();
            let variable = self.new_variable("candidate", Type::Integer, Scope::Internal);
            self.holes.push(Hole { lines, most: count, candidates, variable });
            variable
        });
        let (span, chosen) = (whole.span, expression(Term::Variable(variable), Type::Integer));
        let domain = Domain::Range(integer(0), integer(statements.len() as i64));
        let select =
            StatementKind::Select { variable, domain, filter: None, weight: None, place: None, question: Vec::new() };
        let goes_on = compared(chosen.clone(), Comparison::Unequal, integer(0));
        let arms = vec![(goes_on.clone(), Branch { span, body: dispatch(statements, 1, &chosen, span) })];
        let block = |kinds: [StatementKind; 2]| kinds.map(|kind| Statement { kind, span }).into();
        let rounds = StatementKind::While {
            condition: goes_on,
            body: block([select, StatementKind::If { arms, otherwise: None }]),
        };
        let body = block([StatementKind::Let { variable, value: integer(1) }, rounds]);
        Some(StatementKind::Call { arguments: Vec::new(), body, from_prelude: false })
    }

    /// Checks something that sees only the last so many local names as constants.
    fn apart_from_arguments<Checked>(&mut self, own: usize, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let outer = self.frame.locals.len() - own;
        let values: Vec<Value> = self.frame.locals[..outer].iter().map(|local| local.value.clone()).collect();
        for (index, value) in values.iter().enumerate() {
            let variable = self.new_variable("argument", Type::Integer, Scope::Local);
            self.frame.locals[index].value =
                Value::Plain(expression(Term::Variable(variable), value.kind().unwrap_or(Type::Integer)));
        }
        let checked = check(self);
        self.frame.locals.iter_mut().zip(values).for_each(|(local, value)| local.value = value);
        checked
    }

    fn offer(&mut self, block: &'a [tree::Statement], offering: &mut Offering) {
        for line in block {
            match &line.kind {
                tree::StatementKind::Move(_) | tree::StatementKind::Call(..) => {
                    if offering.candidates.len() == MOST_CANDIDATES {
                        return self.halt(Problem::TooManyCandidates, line.span);
                    }
                    let checked = self.statement(line);
                    offering
                        .candidates
                        .extend(checked.map(|checked| (self.written_out(line.span, &offering.bound), checked)));
                }
                tree::StatementKind::For { variable, domain, body } => {
                    self.offer_each(variable, domain, body, offering)
                }
                tree::StatementKind::Broken(_) => self.doubts += 1,
                _ => self.report(Problem::NotACandidate, line.span),
            }
        }
    }

    fn offer_each(
        &mut self,
        name: &'a Name,
        domain: &'a tree::Domain,
        body: &'a [tree::Statement],
        offering: &mut Offering,
    ) {
        let (doubts, (domain, kind)) =
            (self.doubts, self.apart_from_arguments(offering.bound.len(), |checker| checker.domain(domain, None)));
        self.check_spelling(name);
        self.symbols.declare(&name.text, name.span, SymbolKind::Local, kind);
        let values: Vec<Expression> = match domain {
            _ if self.doubts > doubts => return,
            Domain::Range(
                Expression { term: Term::Integer(low), .. },
                Expression { term: Term::Integer(high), .. },
            ) => (low..=high).take(MOST_CANDIDATES + 1).map(integer).collect(),
            Domain::Listed(values) if values.iter().all(|value| Value::Plain(value.clone()).is_constant()) => values,
            domain => return self.report(Problem::NotConstant, domain.expressions()[0].span),
        };
        for value in values {
            let text = match value.term {
                Term::Integer(number @ 0..) => number.to_string(),
                Term::Integer(number) => format!("({number})"),
                Term::Truth(truth) => truth.to_string(),
                Term::Pile(pile) => self.trick.piles[pile].name.clone(),
                _ => self.written_out(value.span, &offering.bound),
            };
            if !self.spend(1, name.span) {
                return;
            }
            self.frame.locals.push(Local { name: &name.text, span: name.span, value: Value::Plain(value) });
            offering.bound.push((name.span, text));
            self.offer(body, offering);
            offering.bound.pop();
            self.frame.locals.pop();
        }
    }

    /// A piece of the source that has just been checked, with values in place of the `for` variables.
    fn written_out(&self, span: Span, bound: &[(Span, String)]) -> String {
        let (mut text, mut done) = (String::new(), span.start);
        for (place, definition) in self.symbols.references_within(span) {
            if let Some((_, value)) = bound.iter().find(|(variable, _)| *variable == definition) {
                text.extend([&self.source.text()[done..place.start], value]);
                done = place.end;
            }
        }
        text + &self.source.text()[done..span.end]
    }
}

/// Runs the statement whose number is chosen, where they are numbered from `first`. Halving keeps the tests few.
fn dispatch(mut statements: Vec<Statement>, first: i64, chosen: &Expression, span: Span) -> Vec<Statement> {
    if statements.len() <= 1 {
        return statements;
    }
    let late = statements.split_off(statements.len() / 2);
    let middle = first + statements.len() as i64;
    let [early, late] = [(statements, first), (late, middle)]
        .map(|(half, first)| Branch { span, body: dispatch(half, first, chosen, span) });
    let arms = vec![(compared(chosen.clone(), Comparison::Less, integer(middle)), early)];
    vec![Statement { kind: StatementKind::If { arms, otherwise: Some(late) }, span }]
}
