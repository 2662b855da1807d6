//! The values of terms under one model, and the linear constraints that make them so.
//!
//! Under a model each `if` takes one side, so each term equals a linear sum of unknowns and of quotients of such sums.
//! The comparisons that were passed on the way explain the value: it is the same wherever they all hold.

use std::rc::Rc;

use dashu_base::{DivEuclid, Signed};
use dashu_int::IBig;
use indexmap::IndexSet;

use super::linear::{Linear, nearest_zero};
use super::omega::Values;
use super::term::{Node, Nodes, Term};

/// Quotients are numbered from here, above every node.
const FIRST_QUOTIENT: usize = usize::MAX / 2;

/// A value for each unknown. One that is not listed is as near to zero as its bounds allow.
#[derive(Clone, Default)]
pub struct Model(pub(super) Values);

impl Model {
    pub fn value(&self, term: Term) -> IBig {
        self.values(&[term]).remove(0)
    }

    pub fn values(&self, terms: &[Term]) -> Vec<IBig> {
        let Some(first) = terms.first() else { return Vec::new() };
        let (nodes, mut valuation) = (first.terms().nodes(), Valuation::default());
        valuation.load(&nodes, self.clone());
        terms.iter().map(|term| valuation.value(&nodes, term.id)).collect()
    }
}

/// What is known of a node. Each part is valid while its stamp is the current one.
#[derive(Clone, Default)]
struct Memo {
    value: (u64, IBig),
    sum: (u64, Option<Rc<Linear>>),
    explained: u64,
}

#[derive(Default)]
pub(super) struct Valuation {
    pub model: Model,
    /// How many nodes have been visited.
    pub work: usize,
    memos: Vec<Memo>,
    model_stamp: u64,
    explanation_stamp: u64,
    quotients: IndexSet<(Linear, IBig), foldhash::fast::FixedState>,
}

impl Valuation {
    pub fn load(&mut self, nodes: &Nodes, model: Model) {
        self.memos.resize(nodes.len(), Memo::default());
        self.model_stamp += 1;
        self.model = model;
    }

    pub fn holds(&mut self, nodes: &Nodes, id: usize) -> bool {
        !self.value(nodes, id).is_zero()
    }

    /// Constraints that the model satisfies, and under which a truth has the value that it has now. Each comes after
    /// those that settle its own terms.
    pub fn explain(&mut self, nodes: &Nodes, id: usize) -> Vec<Rc<Linear>> {
        let mut constraints = Vec::new();
        self.explanation_stamp += 1;
        self.collect(nodes, id, &mut constraints);
        constraints
    }

    /// The constraints that hold of an unknown everywhere.
    pub fn definition(&self, nodes: &Nodes, unknown: usize) -> [Option<Linear>; 2] {
        let (excess, [low, high]) = match unknown.checked_sub(FIRST_QUOTIENT).map(|index| &self.quotients[index]) {
            Some((sum, divisor)) => {
                (sum.clone().plus(&-divisor, &Linear::unknown(unknown)), [IBig::ZERO, divisor - IBig::ONE].map(Some))
            }
            None => (Linear::unknown(unknown), nodes[unknown].clone()),
        };
        let at_least = |bound: IBig| Linear { constant: &excess.constant - bound, ..excess.clone() };
        [low.map(at_least), high.map(|high| at_least(high + IBig::ONE).negated())]
    }

    /// The unknowns that a quotient is made of.
    pub fn parts(&self, unknown: usize) -> impl Iterator<Item = usize> {
        unknown.checked_sub(FIRST_QUOTIENT).into_iter().flat_map(|index| self.quotients[index].0.unknowns())
    }

    fn value(&mut self, nodes: &Nodes, id: usize) -> IBig {
        if self.memos[id].value.0 == self.model_stamp {
            return self.memos[id].value.1.clone();
        }
        let (node, [low, high]) = nodes.get_index(id).expect("a term is of these terms");
        let value = match *node {
            Node::Unknown(..) => {
                self.model.0.get(&id).cloned().unwrap_or_else(|| nearest_zero(low.as_ref(), high.as_ref()))
            }
            Node::Sum(ref sum) => sum.value(|part| self.value(nodes, part)),
            Node::Quotient(part, ref divisor) => self.value(nodes, part).div_euclid(divisor),
            Node::If(condition, then, otherwise) => {
                let taken = if self.holds(nodes, condition) { then } else { otherwise };
                self.value(nodes, taken)
            }
            Node::AtLeastZero(part) => (!self.value(nodes, part).is_negative()).into(),
            Node::Not(part) => (!self.holds(nodes, part)).into(),
            Node::And(left, right) => (self.holds(nodes, left) && self.holds(nodes, right)).into(),
        };
        self.work += 1;
        self.memos[id].value = (self.model_stamp, value.clone());
        value
    }

    /// The sum that a number equals, or the constraint that makes a comparison what it is.
    fn linear(&mut self, nodes: &Nodes, id: usize) -> Rc<Linear> {
        if let (stamp, Some(sum)) = &self.memos[id].sum
            && *stamp == self.model_stamp
        {
            return sum.clone();
        }
        let sum = match *node(nodes, id) {
            Node::Unknown(..) => Rc::new(Linear::unknown(id)),
            Node::Sum(ref sum) => {
                Rc::new(sum.multiples.iter().fold(Linear::constant(sum.constant.clone()), |total, (part, factor)| {
                    total.plus(factor, &self.number(nodes, *part))
                }))
            }
            Node::Quotient(part, ref divisor) => Rc::new(match self.number(nodes, part).over(divisor) {
                (whole, Some(rest)) => {
                    whole.plus(&IBig::ONE, &Linear::unknown(FIRST_QUOTIENT + self.quotients.insert_full(rest).0))
                }
                (whole, None) => whole,
            }),
            Node::If(condition, then, otherwise) => {
                let taken = if self.holds(nodes, condition) { then } else { otherwise };
                self.number(nodes, taken)
            }
            Node::AtLeastZero(part) => {
                let constraint = Linear::clone(&self.number(nodes, part)).tightened();
                Rc::new(if self.holds(nodes, id) { constraint } else { constraint.negated() })
            }
            Node::Not(_) | Node::And(..) => unreachable!("a connective has no sum"),
        };
        self.work += 4;
        self.memos[id].sum = (self.model_stamp, Some(sum.clone()));
        sum
    }

    fn number(&mut self, nodes: &Nodes, id: usize) -> Rc<Linear> {
        if node(nodes, id).is_truth() {
            Rc::new(Linear::constant(self.value(nodes, id)))
        } else {
            self.linear(nodes, id)
        }
    }

    fn collect(&mut self, nodes: &Nodes, id: usize, constraints: &mut Vec<Rc<Linear>>) {
        if std::mem::replace(&mut self.memos[id].explained, self.explanation_stamp) == self.explanation_stamp {
            return;
        }
        self.work += 1;
        match *node(nodes, id) {
            Node::Unknown(..) => {}
            Node::Sum(ref sum) => sum.unknowns().for_each(|part| self.collect(nodes, part, constraints)),
            Node::Quotient(part, _) | Node::Not(part) => self.collect(nodes, part, constraints),
            Node::If(condition, then, otherwise) => {
                self.collect(nodes, condition, constraints);
                let taken = if self.holds(nodes, condition) { then } else { otherwise };
                self.collect(nodes, taken, constraints);
            }
            Node::AtLeastZero(part) => {
                self.collect(nodes, part, constraints);
                constraints.extend(Some(self.linear(nodes, id)).filter(|constraint| !constraint.multiples.is_empty()));
            }
            Node::And(left, right) => {
                let (first, both) = (self.holds(nodes, left), self.holds(nodes, id));
                if both || !first {
                    self.collect(nodes, left, constraints);
                }
                if first {
                    self.collect(nodes, right, constraints);
                }
            }
        }
    }
}

pub(super) fn node(nodes: &Nodes, id: usize) -> &Node {
    nodes.get_index(id).expect("a term is of these terms").0
}
