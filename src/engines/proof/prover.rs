//! The way in: the values that the parameters may take, the obligations of a claim, and the least values that fail one.

use std::cell::RefCell;

use dashu_int::IBig;

use super::arithmetic::{Model, Solver, Term, Terms};
use super::run::{Loops, Obligation, Run, State, Working};
use super::{Doubt, Reason, claims};
use crate::budget::Limit;
use crate::check::{Claim, OpenTrick, Question};
use crate::source::Span;

/// The steps that one attempt, or one search for failing values, may take: a few seconds' worth.
const MOST_STEPS: u64 = 20_000_000;
/// Models are nearly least, so this many plain descents are tried before the range is halved.
const DESCENTS: usize = 4;

/// One for each ranged parameter that is not set, in order.
pub type Values = Vec<IBig>;

/// One run of a trick, or several that together cover a claim.
#[derive(Default)]
pub struct Attempt<'a> {
    pub obligations: Vec<Obligation<'a>>,
    pub lemmas: Vec<Obligation<'a>>,
    pub working: Working,
}

pub struct Prover<'a> {
    /// A run that has read the ranges, and nothing else.
    start: Run<'a>,
    parameters: Vec<Term<'a>>,
    /// The low end of each one's range.
    lows: Vec<Term<'a>>,
}

impl<'a> Prover<'a> {
    pub fn new(terms: &'a Terms, open: &'a OpenTrick, solver: &'a RefCell<Solver<'a>>) -> Prover<'a> {
        let mut start = Run {
            terms,
            open,
            solver,
            loops: Loops::Unrolled,
            goal: None,
            was_met: terms.truth(false),
            stocks: [].into(),
            are_distinct: false,
            state: State { sizes: Vec::new(), variables: vec![None; open.trick.variables.len()] },
            history: Default::default(),
            opaque: Vec::new(),
            guard: terms.truth(true),
            facts: terms.truth(true),
            is_lenient: false,
            span: Span::default(),
            doubt: None,
            stopped: None,
            obligations: Vec::new(),
            lemmas: Vec::new(),
            working: Working::default(),
        };
        solver.borrow_mut().steps = MOST_STEPS;
        let (parameters, lows) = start.read_ranges(None).into_iter().unzip();
        Prover { start, parameters, lows }
    }

    /// An obligation that all allowed values fail, so that `least` lists them.
    pub fn every_value(&self, doubt: Doubt) -> Obligation<'a> {
        let failure = if self.start.stopped.is_some() { self.start.terms.truth(true) } else { self.start.facts };
        Obligation { failure, shows: String::new(), span: doubt.span, doubt: Some(doubt) }
    }

    /// Whether the ranges allow these values, which the solver may not be able to tell. None if it cannot be told.
    pub fn allows(&self, values: &[IBig]) -> Option<bool> {
        let run = self.fixed(values);
        run.facts.constant().filter(|_| run.stopped.is_none()).map(|truth| truth.is_one())
    }

    /// The obligations of a claim, or with none, of freedom from faults.
    pub fn attempt(&self, claim: Option<usize>, loops: Loops) -> Result<Attempt<'a>, Doubt> {
        self.attempt_from(&Run { loops, ..self.start.clone() }, claim)
    }

    /// Whether these values plainly lead to a number beyond the 64 bits that `verify` has.
    pub fn overflows(&self, claim: Option<usize>, values: &[IBig]) -> bool {
        self.attempt_from(&self.fixed(values), claim).is_ok_and(|attempt| attempt.working.overflows)
    }

    fn fixed(&self, values: &[IBig]) -> Run<'a> {
        let mut run = Run { facts: self.anywhere(), stopped: None, ..self.start.clone() };
        self.refill();
        run.read_ranges(Some(values));
        run
    }

    fn attempt_from(&self, start: &Run<'a>, claim: Option<usize>) -> Result<Attempt<'a>, Doubt> {
        let open = start.open;
        let claim = claim.map(|claim| &open.trick.claims[claim]);
        let is_in = |claim: &Claim, span: &Span| claim.span.start <= span.start && span.end <= claim.span.end;
        let matters = |span: &&Span| {
            claim.is_some_and(|claim| is_in(claim, span)) || !open.trick.claims.iter().any(|other| is_in(other, span))
        };
        if let Some(&span) = open.pinned.iter().find(matters) {
            return Err(Doubt { reason: Reason::Shape, span });
        }
        let goals = match claim {
            None => vec![None],
            Some(claim) => {
                let goals = if let Question::Holds(formula) = &claim.question {
                    claims::goals(open, formula, claim.expected)
                } else {
                    None
                };
                goals.ok_or(Doubt { reason: Reason::Formula, span: claim.span })?.into_iter().map(Some).collect()
            }
        };
        self.refill();
        let mut attempt = Attempt::default();
        for goal in goals {
            let mut run = start.clone();
            goal.into_iter().for_each(|goal| run.aim_at(goal));
            run.lay_out();
            run.block(&open.trick.body);
            run.moment(true);
            run.stopped.map_or(Ok(()), Err)?;
            attempt.obligations.extend(run.obligations);
            attempt.lemmas.extend(run.lemmas);
            attempt.working.overflows |= run.working.overflows;
            attempt.working.followed.extend(run.working.followed);
            attempt.working.invariants.extend(run.working.invariants);
        }
        Ok(attempt)
    }

    pub fn can_fail(&self, obligation: &Obligation<'a>) -> Result<bool, Limit> {
        self.refill();
        Ok(self.satisfy(obligation.failure)?.is_some())
    }

    /// Removes the obligations that are met.
    pub fn keep_failing(&self, obligations: &mut Vec<Obligation<'a>>) -> Result<(), Doubt> {
        self.refill();
        for obligation in std::mem::take(obligations) {
            let found = self
                .satisfy(obligation.failure)
                .map_err(|limit| Doubt { reason: Reason::Limit(limit), span: obligation.span })?;
            obligations.extend(found.map(|_| obligation));
        }
        Ok(())
    }

    /// The least values `among` those given for which an obligation may fail. Those that none of them fail are removed.
    pub fn least(&self, obligations: &mut Vec<Obligation<'a>>, among: Term<'a>) -> Result<Option<Values>, Limit> {
        self.refill();
        let (mut best, mut index): (Option<Values>, _) = (None, 0);
        while let Some(obligation) = obligations.get(index) {
            let earlier = best.as_ref().map_or(among, |best| among & !self.after(best) & !self.at(best));
            let failure = obligation.failure & earlier;
            match self.satisfy(failure)? {
                Some(model) => best = Some(self.descend(failure, model)?),
                None if best.is_none() => {
                    obligations.remove(index);
                    continue;
                }
                None => {}
            }
            index += 1;
        }
        Ok(best)
    }

    /// An obligation that these values fail, without a doubt if possible, and all that fail it for the same choices.
    pub fn failing(
        &self,
        obligations: &[Obligation<'a>],
        values: &[IBig],
    ) -> Result<Option<(Term<'a>, Obligation<'a>)>, Limit> {
        self.refill();
        let mut obligations: Vec<&Obligation> = obligations.iter().collect();
        obligations.sort_by_key(|obligation| obligation.doubt.is_some());
        for obligation in obligations {
            if let Some(model) = self.satisfy(obligation.failure & self.at(values))? {
                let fixed = |unknown| {
                    if self.parameters.contains(&unknown) {
                        unknown
                    } else {
                        self.start.terms.number(model.value(unknown))
                    }
                };
                return Ok(Some((obligation.failure.substituted(&fixed), obligation.clone())));
            }
        }
        Ok(None)
    }

    /// Whether the parameters come after these values: by the first, then by the second.
    pub fn after(&self, values: &[IBig]) -> Term<'a> {
        let pairs = self.parameters.iter().zip(values);
        pairs.rfold(self.start.terms.truth(false), |later, (parameter, value)| {
            parameter.at_least(value) & (parameter.greater(value) | later)
        })
    }

    pub fn anywhere(&self) -> Term<'a> {
        self.start.terms.truth(true)
    }

    fn at(&self, values: &[IBig]) -> Term<'a> {
        self.start.terms.all(self.parameters.iter().zip(values).map(|(parameter, value)| parameter.equals(value)))
    }

    /// Lowers each parameter in turn as far as `failure` allows.
    fn descend(&self, failure: Term<'a>, mut model: Model) -> Result<Values, Limit> {
        let mut values = Vec::new();
        for (&parameter, &low) in self.parameters.iter().zip(&self.lows) {
            let (mut low, mut high) = (model.value(low), model.value(parameter));
            for round in 0.. {
                // Where the low end is itself an unknown result, another model may have a lower one.
                low = low.min(high.clone());
                let is_last = low == high || round < DESCENTS;
                let bound = if is_last { &high - IBig::ONE } else { &low + (&high - &low) / IBig::from(2) };
                match self.satisfy(failure & self.at(&values) & parameter.at_most(&bound))? {
                    Some(lower) => (high, model) = (lower.value(parameter), lower),
                    None if is_last || &bound + IBig::ONE == high => break,
                    None => low = bound + IBig::ONE,
                }
            }
            values.push(high);
        }
        Ok(values)
    }

    fn satisfy(&self, truth: Term<'a>) -> Result<Option<Model>, Limit> {
        self.start.solver.borrow_mut().satisfy(truth)
    }

    fn refill(&self) {
        self.start.solver.borrow_mut().steps = MOST_STEPS;
    }
}
