//! Makes a failing trick as small as it will go.

use crate::ast::{Block, Domain, Expr, Statement, Trick, Word};
use crate::compare::{Disagreement, Examination};
use crate::print::Printed;
use crate::support::Test;

/// The smallest trick found that fails in the same way, and its failure.
pub fn shrink(
    mut trick: Trick,
    mut failure: Disagreement,
    examine: Examination,
    off: &[Word],
) -> (Trick, Disagreement) {
    // Each attempt would have to wait for the limit again.
    if failure.subject == "gave up" {
        return (trick, failure);
    }
    let (mut edit, mut shrank) = (0, false);
    loop {
        let mut smaller = trick.clone();
        if (Editor { skip: edit }).trick(&mut smaller) {
            // The naive side trusts its input to be well typed.
            let accepted = Test::new().args(["check", "-"]).stdin(Printed::new(&smaller).text).run().status == 0;
            match accepted.then(|| examine(&smaller, off)) {
                Some(Err(found)) if found.subject == failure.subject => {
                    (trick, failure, shrank) = (smaller, found, true)
                }
                _ => edit += 1,
            }
        } else if shrank {
            (edit, shrank) = (0, false);
        } else {
            return (trick, failure);
        }
    }
}

/// Goes through the possible edits in a fixed order and makes one. Each method says whether it made it.
struct Editor {
    skip: usize,
}

impl Editor {
    /// Which of the next few edits to make, if any.
    fn among(&mut self, edits: usize) -> Option<usize> {
        let chosen = (self.skip < edits).then_some(self.skip);
        self.skip = self.skip.saturating_sub(edits);
        chosen
    }

    fn remove<T>(&mut self, items: &mut Vec<T>) -> bool {
        self.among(items.len()).map(|chosen| items.remove(items.len() - 1 - chosen)).is_some()
    }

    fn trick(&mut self, trick: &mut Trick) -> bool {
        self.remove(&mut trick.claims)
            || self.remove(&mut trick.abbreviations)
            || self.block(&mut trick.body)
            || self.remove(&mut trick.routines)
            || self.remove(&mut trick.definitions)
            || trick.claims.iter_mut().any(|claim| self.expr(&mut claim.formula))
            || trick.routines.iter_mut().any(|routine| self.block(&mut routine.body))
            || trick.definitions.iter_mut().chain(&mut trick.abbreviations).any(|named| self.expr(&mut named.body))
            || self.remove(&mut trick.parameters)
            || self.remove(&mut trick.rows)
            || self.remove(&mut trick.piles)
            || trick.piles.iter_mut().any(|pile| self.remove(&mut pile.1))
    }

    fn block(&mut self, block: &mut Block) -> bool {
        self.remove(block)
            || (0..block.len()).any(|position| {
                let (exprs, mut blocks) = parts(&mut block[position]);
                if let Some(chosen) = self.among(blocks.len()) {
                    let inner = blocks[chosen].clone();
                    block.splice(position..=position, inner);
                    return true;
                }
                blocks.iter_mut().any(|inner| self.block(inner)) || exprs.into_iter().any(|expr| self.expr(expr))
            })
    }

    fn expr(&mut self, expr: &mut Expr) -> bool {
        let mut replacements: Vec<Expr> = match expr {
            // A remainder keeps counts and ranges small, and a bare number would stand for a card.
            Expr::Infix(_, "%", _) | Expr::Index(..) => Vec::new(),
            _ => operands(expr).into_iter().map(|operand| operand.clone()).collect(),
        };
        if !operands(expr).is_empty() {
            replacements.extend([Expr::Truth(true), Expr::Truth(false)]);
        }
        if let Expr::Infix(_, "%" | "+" | "-" | "*" | "/", _) | Expr::Quantifier("count" | "sum", ..) = expr {
            replacements.push(Expr::Number(1));
        }
        match self.among(replacements.len()) {
            Some(chosen) => *expr = replacements.swap_remove(chosen),
            None => return operands(expr).into_iter().any(|operand| self.expr(operand)),
        }
        true
    }
}

fn ends(domain: &mut Domain) -> Vec<&mut Expr> {
    match domain {
        Domain::Range(low, high) => vec![low, high],
        Domain::List(exprs) => exprs.iter_mut().collect(),
    }
}

fn operands(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::Index(left, right) | Expr::Infix(left, _, right) => vec![left, right],
        Expr::Prefix(_, operand) => vec![operand],
        Expr::If(parts) | Expr::Slice(parts) => parts.iter_mut().collect(),
        Expr::Call(_, arguments) => arguments.iter_mut().collect(),
        Expr::Quantifier(_, _, domain, body) => ends(domain).into_iter().chain([&mut **body]).collect(),
        _ => Vec::new(),
    }
}

fn parts(statement: &mut Statement) -> (Vec<&mut Expr>, Vec<&mut Block>) {
    match statement {
        Statement::Move(action) => (action.clauses.iter_mut().flat_map(|clause| &mut clause.1).collect(), Vec::new()),
        Statement::Select(_, domain, filter, weight) => {
            (ends(domain).into_iter().chain(filter).chain(weight).collect(), Vec::new())
        }
        Statement::Cases(_, cases) => (Vec::new(), cases.iter_mut().map(|case| &mut case.1).collect()),
        Statement::Let(_, expr) | Statement::Assert(expr) | Statement::Say(expr) | Statement::Show(expr) => {
            (vec![expr], Vec::new())
        }
        Statement::If(condition, then, otherwise) => (vec![condition], vec![then, otherwise]),
        Statement::Repeat(expr, body) | Statement::While(expr, body) => (vec![expr], vec![body]),
        Statement::RepeatAny(body) => (Vec::new(), vec![body]),
        Statement::For(_, domain, body) => (ends(domain), vec![body]),
        Statement::Call(_, arguments) => (arguments.iter_mut().collect(), Vec::new()),
        Statement::Observe => (Vec::new(), Vec::new()),
    }
}
