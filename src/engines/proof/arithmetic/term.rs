//! Integer terms and truths about them, shared, and simplified as they are built.
//!
//! A truth is also the number 0 or 1. Each term carries constant bounds, by which many comparisons fold at once.

use std::cell::{Ref, RefCell};
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Not, Sub};

use dashu_base::{DivEuclid, Signed};
use dashu_int::IBig;
use foldhash::HashMap;
use indexmap::IndexMap;

use super::linear::Linear;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// Any integer within its bounds. The number keeps it apart from others of its name.
    Unknown(String, usize),
    /// Its unknowns are other nodes, none of them a sum.
    Sum(Linear),
    /// By a positive constant, rounded down.
    Quotient(usize, IBig),
    If(usize, usize, usize),
    AtLeastZero(usize),
    Not(usize),
    And(usize, usize),
}

/// The least and the greatest value, where there is one.
pub(super) type Bounds = [Option<IBig>; 2];
pub(super) type Nodes = IndexMap<Node, Bounds, foldhash::fast::FixedState>;

/// Holds the terms. A node comes after its parts.
#[derive(Default)]
pub struct Terms {
    nodes: RefCell<Nodes>,
    /// How deep each node is, and the deepest of them.
    depths: RefCell<(Vec<usize>, usize)>,
}

#[derive(Clone, Copy)]
pub struct Term<'a> {
    terms: &'a Terms,
    pub(super) id: usize,
}

/// A term, or a constant that stands for one.
pub trait Operand<'a>: Copy {
    fn among(self, terms: &'a Terms) -> Term<'a>;
}

impl<'a> Operand<'a> for Term<'a> {
    fn among(self, _: &'a Terms) -> Term<'a> {
        self
    }
}

impl<'a> Operand<'a> for i64 {
    fn among(self, terms: &'a Terms) -> Term<'a> {
        terms.number(self)
    }
}

impl<'a> Operand<'a> for &IBig {
    fn among(self, terms: &'a Terms) -> Term<'a> {
        terms.number(self.clone())
    }
}

impl Node {
    pub fn parts(&self) -> Vec<usize> {
        match *self {
            Node::Unknown(..) => Vec::new(),
            Node::Sum(ref sum) => sum.unknowns().collect(),
            Node::Quotient(part, _) | Node::AtLeastZero(part) | Node::Not(part) => vec![part],
            Node::If(condition, then, otherwise) => vec![condition, then, otherwise],
            Node::And(left, right) => vec![left, right],
        }
    }

    pub fn is_truth(&self) -> bool {
        matches!(self, Node::AtLeastZero(_) | Node::Not(_) | Node::And(..))
    }
}

impl Terms {
    pub fn greatest_depth(&self) -> usize {
        self.depths.borrow().1
    }

    pub fn number(&self, number: impl Into<IBig>) -> Term<'_> {
        self.sum(Linear::constant(number.into()))
    }

    pub fn truth(&self, truth: bool) -> Term<'_> {
        self.number(truth)
    }

    /// A new unknown. Its bounds hold everywhere, and must leave it a value.
    pub fn unknown(&self, name: &str, low: Option<IBig>, high: Option<IBig>) -> Term<'_> {
        assert!(low.as_ref().zip(high.as_ref()).is_none_or(|(low, high)| low <= high), "`{name}` has no value");
        let number = self.nodes().len();
        self.node(Node::Unknown(name.to_owned(), number), [low, high])
    }

    pub fn unknown_truth(&self, name: &str) -> Term<'_> {
        self.unknown(name, Some(IBig::ZERO), Some(IBig::ONE)).at_least(1)
    }

    pub fn all<'a>(&'a self, truths: impl IntoIterator<Item = Term<'a>>) -> Term<'a> {
        truths.into_iter().fold(self.truth(true), BitAnd::bitand)
    }

    pub fn any<'a>(&'a self, truths: impl IntoIterator<Item = Term<'a>>) -> Term<'a> {
        truths.into_iter().fold(self.truth(false), BitOr::bitor)
    }

    pub fn total<'a>(&'a self, numbers: impl IntoIterator<Item = Term<'a>>) -> Term<'a> {
        numbers.into_iter().fold(self.number(0), Add::add)
    }

    /// The value of the first case whose condition holds, or else of the last; 0 if there are none.
    pub fn first<'a>(&'a self, cases: impl IntoIterator<Item = (Term<'a>, Term<'a>)>) -> Term<'a> {
        let possible = cases.into_iter().filter(|(when, _)| !when.is(0));
        let mut cases: Vec<_> = possible.collect();
        let last = cases.pop().map_or(self.number(0), |(_, value)| value);
        cases.into_iter().rfold(last, |otherwise, (when, value)| when.then(value, otherwise))
    }

    pub(super) fn nodes(&self) -> Ref<'_, Nodes> {
        self.nodes.borrow()
    }

    fn term(&self, id: usize) -> Term<'_> {
        Term { terms: self, id }
    }

    fn node(&self, node: Node, bounds: Bounds) -> Term<'_> {
        match bounds {
            [Some(low), Some(high)] if low == high && !matches!(node, Node::Sum(_)) => self.number(low),
            bounds => {
                let mut nodes = self.nodes.borrow_mut();
                let entry = nodes.entry(node);
                let (id, (depths, greatest)) = (entry.index(), &mut *self.depths.borrow_mut());
                if id == depths.len() {
                    depths.push(entry.key().parts().into_iter().fold(0, |depth, part| depth.max(depths[part] + 1)));
                    *greatest = depths[id].max(*greatest);
                }
                entry.or_insert(bounds);
                self.term(id)
            }
        }
    }

    fn truth_node(&self, node: Node) -> Term<'_> {
        self.node(node, [Some(IBig::ZERO), Some(IBig::ONE)])
    }

    fn sum(&self, sum: Linear) -> Term<'_> {
        if let [(id, coefficient)] = &sum.multiples[..]
            && coefficient.is_one()
            && sum.constant.is_zero()
        {
            return self.term(*id);
        }
        let bounds = [0, 1].map(|side| {
            sum.multiples.iter().try_fold(sum.constant.clone(), |total, (id, coefficient)| {
                Some(total + coefficient * self.nodes()[*id][side ^ usize::from(coefficient.is_negative())].as_ref()?)
            })
        });
        self.node(Node::Sum(sum), bounds)
    }
}

impl<'a> Term<'a> {
    pub fn terms(self) -> &'a Terms {
        self.terms
    }

    pub fn low(self) -> Option<IBig> {
        self.terms.nodes()[self.id][0].clone()
    }

    pub fn high(self) -> Option<IBig> {
        self.terms.nodes()[self.id][1].clone()
    }

    pub fn constant(self) -> Option<IBig> {
        self.low().filter(|low| self.high().as_ref() == Some(low))
    }

    /// Whether it is plainly this constant.
    pub fn is(self, constant: i64) -> bool {
        self.constant() == Some(constant.into())
    }

    pub fn at_least(self, other: impl Operand<'a>) -> Term<'a> {
        let difference = (self - other).linear().tightened();
        // A comparison and its opposite share one node.
        if difference.multiples.first().is_some_and(|(_, coefficient)| coefficient.is_negative()) {
            return !self.terms.sum(difference.negated()).at_least(0);
        }
        let difference = self.terms.sum(difference);
        match (difference.low(), difference.high()) {
            (Some(low), _) if !low.is_negative() => self.terms.truth(true),
            (_, Some(high)) if high.is_negative() => self.terms.truth(false),
            _ => self.terms.truth_node(Node::AtLeastZero(difference.id)),
        }
    }

    pub fn at_most(self, other: impl Operand<'a>) -> Term<'a> {
        other.among(self.terms).at_least(self)
    }

    pub fn less(self, other: impl Operand<'a>) -> Term<'a> {
        !self.at_least(other)
    }

    pub fn greater(self, other: impl Operand<'a>) -> Term<'a> {
        !self.at_most(other)
    }

    pub fn equals(self, other: impl Operand<'a>) -> Term<'a> {
        self.within(other, other)
    }

    pub fn within(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Term<'a> {
        self.at_least(low) & self.at_most(high)
    }

    pub fn implies(self, other: Term<'a>) -> Term<'a> {
        !self | other
    }

    pub fn iff(self, other: Term<'a>) -> Term<'a> {
        self.then(other, !other)
    }

    /// `if self then value else otherwise`.
    pub fn then(self, value: impl Operand<'a>, otherwise: impl Operand<'a>) -> Term<'a> {
        let (value, otherwise) = (value.among(self.terms), otherwise.among(self.terms));
        if self.is(1) || value == otherwise {
            value
        } else if self.is(0) {
            otherwise
        } else if value.is(1) && otherwise.is_truth() {
            self | otherwise
        } else if value.is_truth() && otherwise.is_truth() {
            self & value | !self & otherwise
        } else {
            let low = value.low().zip(otherwise.low()).map(|(one, other)| one.min(other));
            let high = value.high().zip(otherwise.high()).map(|(one, other)| one.max(other));
            self.terms.node(Node::If(self.id, value.id, otherwise.id), [low, high])
        }
    }

    pub fn min(self, other: impl Operand<'a>) -> Term<'a> {
        self.at_most(other).then(self, other)
    }

    pub fn max(self, other: impl Operand<'a>) -> Term<'a> {
        self.at_least(other).then(self, other)
    }

    /// Rounded down. The divisor is not zero.
    pub fn quotient(self, divisor: impl Into<IBig>) -> Term<'a> {
        let divisor = divisor.into();
        if divisor.is_negative() {
            return (self * -1).quotient(-divisor);
        }
        let (whole, rest) = self.linear().over(&divisor);
        let Some((rest, divisor)) = rest else { return self.terms.sum(whole) };
        let rest = self.terms.sum(rest);
        let bounds = [rest.low(), rest.high()].map(|bound| Some(bound?.div_euclid(&divisor)));
        self.terms.sum(whole) + self.terms.node(Node::Quotient(rest.id, divisor), bounds)
    }

    /// It has the sign of the divisor, which is not zero.
    pub fn remainder(self, divisor: impl Into<IBig>) -> Term<'a> {
        let divisor = divisor.into();
        self - self.quotient(divisor.clone()) * divisor
    }

    /// This term with each unknown replaced.
    pub fn substituted(self, replace: &impl Fn(Term<'a>) -> Term<'a>) -> Term<'a> {
        let mut done: HashMap<usize, Term<'a>> = HashMap::default();
        for id in self.cone() {
            let old = self.terms.term(id);
            let new = match old.node() {
                Node::Unknown(..) => replace(old),
                Node::Sum(sum) => {
                    self.terms.total(sum.multiples.into_iter().map(|(id, factor)| done[&id] * factor)) + &sum.constant
                }
                Node::Quotient(part, divisor) => done[&part].quotient(divisor),
                Node::If(condition, value, otherwise) => done[&condition].then(done[&value], done[&otherwise]),
                Node::AtLeastZero(part) => done[&part].at_least(0),
                Node::Not(part) => !done[&part],
                Node::And(left, right) => done[&left] & done[&right],
            };
            done.insert(id, new);
        }
        done[&self.id]
    }

    /// The nodes that it is made of, parts first.
    pub(super) fn cone(self) -> impl Iterator<Item = usize> {
        let mut found = std::collections::BTreeSet::from([self.id]);
        let mut waiting = vec![self.id];
        while let Some(id) = waiting.pop() {
            waiting.extend(self.terms.term(id).node().parts().into_iter().filter(|part| found.insert(*part)));
        }
        found.into_iter()
    }

    fn node(self) -> Node {
        self.terms.nodes().get_index(self.id).expect("a term is of these terms").0.clone()
    }

    fn is_truth(self) -> bool {
        self.is(0) || self.is(1) || self.node().is_truth()
    }

    fn linear(self) -> Linear {
        match self.node() {
            Node::Sum(sum) => sum,
            _ => Linear::unknown(self.id),
        }
    }
}

impl PartialEq for Term<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<'a, Other: Operand<'a>> Add<Other> for Term<'a> {
    type Output = Term<'a>;

    fn add(self, other: Other) -> Term<'a> {
        self.terms.sum(self.linear().plus(&IBig::ONE, &other.among(self.terms).linear()))
    }
}

impl<'a, Other: Operand<'a>> Sub<Other> for Term<'a> {
    type Output = Term<'a>;

    fn sub(self, other: Other) -> Term<'a> {
        self.terms.sum(self.linear().plus(&IBig::NEG_ONE, &other.among(self.terms).linear()))
    }
}

impl<'a, Factor: Into<IBig>> Mul<Factor> for Term<'a> {
    type Output = Term<'a>;

    fn mul(self, factor: Factor) -> Term<'a> {
        self.terms.sum(self.linear().times(&factor.into()))
    }
}

impl<'a> Not for Term<'a> {
    type Output = Term<'a>;

    fn not(self) -> Term<'a> {
        debug_assert!(self.is_truth());
        match self.node() {
            Node::Not(inner) => self.terms.term(inner),
            Node::Sum(_) => self.terms.truth(self.is(0)),
            _ => self.terms.truth_node(Node::Not(self.id)),
        }
    }
}

impl<'a> BitAnd for Term<'a> {
    type Output = Term<'a>;

    fn bitand(self, other: Term<'a>) -> Term<'a> {
        debug_assert!(self.is_truth() && other.is_truth());
        if self.is(0) || other.is(1) || self == other {
            self
        } else if self.is(1) || other.is(0) {
            other
        } else if self.node() == Node::Not(other.id) || other.node() == Node::Not(self.id) {
            self.terms.truth(false)
        } else {
            self.terms.truth_node(Node::And(self.id, other.id))
        }
    }
}

impl<'a> BitOr for Term<'a> {
    type Output = Term<'a>;

    fn bitor(self, other: Term<'a>) -> Term<'a> {
        !(!self & !other)
    }
}

impl<'a> BitXor for Term<'a> {
    type Output = Term<'a>;

    fn bitxor(self, other: Term<'a>) -> Term<'a> {
        self.then(!other, other)
    }
}
