//! Decides whether a truth can hold, by cases that its models suggest.
//!
//! The search has a stack of linear constraints, the decisions, and a model of them. If the goal holds there, that is
//! the answer. If not, the constraints that explain why rule out a whole region, and what is left of the decisions is
//! searched by negating each of those in turn. The Omega test finds a model of each such case, or shows it empty.
//!
//! Invariant: a case that is refuted gives the decisions that its refutation used. If its own is not among them, the
//! opposite case is refuted too, and is skipped.

use std::rc::Rc;

use dashu_int::IBig;
use fixedbitset::FixedBitSet;
use foldhash::{HashMap, HashSet};

use super::linear::{Linear, Multiples};
use super::omega::{self, Failure, Reasons, Row};
use super::term::{Node, Nodes, Term};
use super::valuation::{Model, Valuation, node};
use crate::budget::{Budget, Limit};

/// Visiting so many nodes takes about as long as handling one row of the Omega test, which is one step.
const NODES_A_STEP: usize = 8;
/// The search recurses once for each decision, and this many fit easily on the stack.
const MOST_DECISIONS: usize = 4_000;

/// A set of decisions, by their places on the stack.
type Decisions = FixedBitSet;

pub struct Solver<'b> {
    budget: &'b Budget,
    /// How many more steps may be taken. Steps, unlike seconds, are the same on every machine.
    pub steps: u64,
    valuation: Valuation,
}

struct Search<'s, 'b> {
    solver: &'s mut Solver<'b>,
    nodes: &'s Nodes,
    conjuncts: Vec<usize>,
    decisions: Vec<Linear>,
    /// The constraints known to follow from the decisions: for these multiples, each constant with its grounds.
    known: HashMap<Multiples, Vec<(IBig, Decisions)>>,
    /// The order in which they became known.
    trail: Vec<Multiples>,
}

enum Stop {
    Found(Model),
    Limit(Limit),
}

impl<'b> Solver<'b> {
    pub fn new(budget: &'b Budget) -> Solver<'b> {
        Solver { budget, steps: u64::MAX, valuation: Valuation::default() }
    }

    /// Values of the unknowns that make `goal` true; none only if there are none.
    pub fn satisfy(&mut self, goal: Term) -> Result<Option<Model>, Limit> {
        if goal.is(0) {
            return Ok(None);
        }
        let nodes = goal.terms().nodes();
        let conjuncts = conjuncts(&nodes, goal.id);
        let (decisions, known, trail) = Default::default();
        match (Search { solver: self, nodes: &nodes, conjuncts, decisions, known, trail }).refute(Model::default()) {
            Ok(_) => Ok(None),
            Err(Stop::Found(model)) => Ok(Some(model)),
            Err(Stop::Limit(limit)) => Err(limit),
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        let before = self.steps;
        self.steps = before.saturating_sub(steps as u64);
        if self.steps == 0 {
            return Err(Limit::States);
        }
        if before >> 10 == self.steps >> 10 { Ok(()) } else { self.budget.check() }
    }
}

fn conjuncts(nodes: &Nodes, goal: usize) -> Vec<usize> {
    let (mut found, mut waiting, mut seen) = (Vec::new(), vec![goal], HashSet::default());
    while let Some(id) = waiting.pop() {
        match *node(nodes, id) {
            _ if !seen.insert(id) => {}
            Node::And(left, right) => waiting.extend([right, left]),
            _ => found.push(id),
        }
    }
    found
}

impl Search<'_, '_> {
    /// Shows that the goal is false wherever the decisions hold, of which `model` is one place.
    fn refute(&mut self, model: Model) -> Result<Decisions, Stop> {
        self.solver.valuation.load(self.nodes, model);
        let Some(objection) = self.shortest_objection() else {
            return Err(Stop::Found(std::mem::take(&mut self.solver.valuation.model)));
        };
        let work = std::mem::take(&mut self.solver.valuation.work);
        self.solver.spend(1 + work / NODES_A_STEP).map_err(Stop::Limit)?;
        let (start, mut used, mut cases) = (self.trail.len(), Decisions::new(), Vec::new());
        for constraint in objection {
            if self.grounds(&constraint).is_none() {
                match self.solve(Linear::clone(&constraint).negated())? {
                    Err(grounds) => self.learn(&constraint, grounds),
                    Ok(model) => {
                        cases.push((self.trail.len(), model));
                        self.decide(Linear::clone(&constraint))?;
                    }
                }
            }
            used.union_with(self.grounds(&constraint).expect("it is known by now"));
        }
        for (mark, model) in cases.into_iter().rev() {
            let opposite = self.undecide(mark).negated();
            let place = self.decisions.len();
            if used.contains(place) {
                self.decide(opposite)?;
                let more = self.refute(model)?;
                self.undecide(mark);
                if more.contains(place) {
                    used.union_with(&more);
                    used.remove(place);
                } else {
                    used = more;
                }
            }
        }
        self.forget(start);
        Ok(used)
    }

    /// Explains the false conjunct that needs the fewest new constraints. None if the goal holds.
    fn shortest_objection(&mut self) -> Option<Vec<Rc<Linear>>> {
        let mut best: Option<(usize, Vec<Rc<Linear>>)> = None;
        for &conjunct in &self.conjuncts {
            if !self.solver.valuation.holds(self.nodes, conjunct) {
                let constraints = self.solver.valuation.explain(self.nodes, conjunct);
                let new = constraints.iter().filter(|constraint| self.grounds(constraint).is_none()).count();
                if new <= 1 {
                    return Some(constraints);
                }
                best = best.filter(|(fewest, _)| *fewest <= new).or(Some((new, constraints)));
            }
        }
        best.map(|(_, constraints)| constraints)
    }

    fn grounds(&self, constraint: &Linear) -> Option<&Decisions> {
        let known = self.known.get(&constraint.multiples)?;
        known.iter().find(|(constant, _)| *constant <= constraint.constant).map(|(_, grounds)| grounds)
    }

    fn learn(&mut self, constraint: &Linear, grounds: Decisions) {
        self.known.entry(constraint.multiples.clone()).or_default().push((constraint.constant.clone(), grounds));
        self.trail.push(constraint.multiples.clone());
    }

    fn forget(&mut self, mark: usize) {
        for multiples in self.trail.drain(mark..) {
            self.known.get_mut(&multiples).expect("the trail lists what is known").pop();
        }
    }

    fn decide(&mut self, constraint: Linear) -> Result<(), Stop> {
        self.learn(&constraint, Decisions::from_iter([self.decisions.len()]));
        self.decisions.push(constraint);
        if self.decisions.len() > MOST_DECISIONS { Err(Stop::Limit(Limit::States)) } else { Ok(()) }
    }

    fn undecide(&mut self, mark: usize) -> Linear {
        self.forget(mark);
        self.decisions.pop().expect("a case has its decision")
    }

    /// A model of the decisions and one more constraint, or the decisions that contradict it.
    fn solve(&mut self, constraint: Linear) -> Result<Result<Model, Decisions>, Stop> {
        let (unknowns, linked) = self.linked_to(&constraint);
        // The last bit stands for all the decisions that have no bit of their own.
        let bit = |index: usize| -> Reasons { 1 << index.min(Reasons::BITS as usize - 1) };
        let definitions = unknowns.iter().flat_map(|unknown| self.solver.valuation.definition(self.nodes, *unknown));
        let mut rows: Vec<Row> = definitions.flatten().chain([constraint]).map(|sum| Row { sum, reasons: 0 }).collect();
        let decided =
            |(index, place): (usize, &usize)| Row { sum: self.decisions[*place].clone(), reasons: bit(index) };
        rows.extend(linked.iter().enumerate().map(decided));
        match omega::solve(rows, &mut |steps| self.solver.spend(steps)) {
            Ok(mut values) => {
                let mut model = self.solver.valuation.model.clone();
                model.0.extend(
                    unknowns.into_iter().map(|unknown| (unknown, values.remove(&unknown).unwrap_or(IBig::ZERO))),
                );
                Ok(Ok(model))
            }
            Err(Failure::Contradiction(reasons)) => {
                let blamed = linked.into_iter().enumerate().filter(|(index, _)| reasons & bit(*index) != 0);
                Ok(Err(blamed.map(|(_, place)| place).collect()))
            }
            Err(Failure::Limit(limit)) => Err(Stop::Limit(limit)),
        }
    }

    /// The unknowns and the decisions that a constraint can affect. The model stays right for the others.
    fn linked_to(&self, constraint: &Linear) -> (Vec<usize>, Vec<usize>) {
        let (mut unknowns, mut is_linked) = (Vec::new(), vec![false; self.decisions.len()]);
        constraint.unknowns().for_each(|unknown| self.include(unknown, &mut unknowns));
        let mut seen = 0;
        while seen < unknowns.len() {
            seen = unknowns.len();
            for (decision, is_linked) in self.decisions.iter().zip(&mut is_linked) {
                if !*is_linked && decision.unknowns().any(|unknown| self.touches(unknown, &unknowns)) {
                    *is_linked = true;
                    decision.unknowns().for_each(|unknown| self.include(unknown, &mut unknowns));
                }
            }
        }
        (unknowns, (0..is_linked.len()).filter(|place| is_linked[*place]).collect())
    }

    fn include(&self, unknown: usize, unknowns: &mut Vec<usize>) {
        if !unknowns.contains(&unknown) {
            unknowns.push(unknown);
            self.solver.valuation.parts(unknown).for_each(|part| self.include(part, unknowns));
        }
    }

    fn touches(&self, unknown: usize, unknowns: &[usize]) -> bool {
        unknowns.contains(&unknown) || self.solver.valuation.parts(unknown).any(|part| self.touches(part, unknowns))
    }
}
