//! Answers that no finite list of plays can give, for one temporal operator over formulas about a single moment.
//!
//! Such a formula is settled by walking along the play. In a trick without faults, every walk can be completed.

use foldhash::HashSet;

use super::formula::{Judge, Truth};
use crate::ast::{Expr, Word};

const MOST_STEPS: usize = 30_000;

/// A point of the graph, and whether a moment has gone by.
type Position = (usize, bool);

impl Judge<'_> {
    /// Whether a formula holds on every, or some, way on from a point; unknown if it has another shape.
    pub(super) fn search(&self, quantifier: Word, formula: &Expr, point: usize) -> Truth {
        let (mut pending, mut seen) = (vec![(point, false)], HashSet::default());
        let mut outcomes = Vec::new();
        while let Some(position) = pending.pop() {
            match self.settle(formula, position) {
                Some(truth) => outcomes.push(truth),
                None => pending.extend(self.onward(position).into_iter().filter(|&next| seen.insert(next))),
            }
        }
        let outcomes = outcomes.into_iter();
        if quantifier == "A" { outcomes.min() } else { outcomes.max() }.expect("the trick can end")
    }

    /// A lower and an upper bound on a formula's chance, true up to rounding; 0 and 1 if it has another shape.
    pub fn estimate(&self, formula: &Expr) -> (f64, f64) {
        let mut settled = [0.0; 3];
        let mut mass = std::collections::BTreeMap::from([((0, false), 1.0)]);
        // Points are numbered roughly in the order of play, so the mass is swept along in that order, round and round.
        let mut from = (0, false);
        for _ in 0..MOST_STEPS {
            let Some((&position, &chance)) = mass.range(from..).chain(&mass).next() else { break };
            mass.remove(&position);
            from = if position.1 { (position.0 + 1, false) } else { (position.0, true) };
            match self.settle(formula, position) {
                Some(truth) => settled[truth as usize] += chance,
                None if chance < 1e-10 => {}
                None => {
                    for (next, (weight, total)) in self.onward(position).into_iter().zip(self.graph.chances(position.0))
                    {
                        *mass.entry(next).or_default() += chance * weight as f64 / total as f64;
                    }
                }
            }
        }
        (settled[Truth::Yes as usize], 1.0 - settled[Truth::No as usize])
    }

    fn onward(&self, (point, begun): Position) -> Vec<Position> {
        self.graph.successors(point).into_iter().map(|next| (next, begun || self.graph.is_moment(point))).collect()
    }

    /// The formula's value on every play that has come this far unsettled, if this position settles it.
    fn settle(&self, formula: &Expr, (point, begun): Position) -> Option<Truth> {
        if !self.graph.is_moment(point) {
            return None;
        }
        let last = self.graph.is_end(point);
        let now = |f| if self.is_momentary(f) { self.holds(f, &[point]) } else { Truth::Unknown };
        let unless = |truth: Truth, going_on| (truth != going_on || last).then_some(truth);
        match self.graph.trick.expand(formula) {
            Expr::Prefix("!", f) => self.settle(f, (point, begun)).map(|truth| !truth),
            Expr::Prefix("X" | "WX", f) if begun => Some(now(f)),
            Expr::Prefix(next @ ("X" | "WX"), _) => last.then(|| (*next == "WX").into()),
            Expr::Prefix("F" | "eventually", f) => unless(now(f), Truth::No),
            Expr::Prefix("G" | "always", f) => unless(now(f), Truth::Yes),
            Expr::Prefix("fin" | "at_end", f) => last.then(|| self.holds(f, &[point])),
            Expr::Infix(f, operator @ ("U" | "W"), g) => match (now(f), now(g)) {
                (Truth::Yes, Truth::No) => last.then(|| (*operator == "W").into()),
                (Truth::Unknown, Truth::No) => Some(Truth::Unknown),
                (_, g) => Some(g),
            },
            Expr::Infix(f, "R", g) => match (now(f), now(g)) {
                (Truth::No, Truth::Yes) => last.then_some(Truth::Yes),
                (Truth::Unknown, Truth::Yes) => Some(Truth::Unknown),
                (_, g) => Some(g),
            },
            other => Some(now(other)),
        }
    }

    /// Whether a formula reads only the first moment of a sequence.
    fn is_momentary(&self, formula: &Expr) -> bool {
        match self.graph.trick.expand(formula) {
            Expr::Prefix("A" | "E", _) => true,
            Expr::Prefix("!", f) => self.is_momentary(f),
            Expr::Infix(f, "&" | "|" | "->" | "<->", g) => self.is_momentary(f) && self.is_momentary(g),
            Expr::Keyword(_) | Expr::Prefix(..) | Expr::Call("len" | "star", _) => false,
            Expr::Infix(_, operator, _) => !matches!(*operator, "U" | "R" | "W" | ";"),
            _ => true,
        }
    }
}
