//! Verdicts for every value of the ranged parameters.
//!
//! The prover gives the least values for which a claim may fail, and `verify` tries them on real cards. If they pass,
//! the next such values are tried. So a claim is proved when none are left, and a refutation is always the least.
//! Where the prover can say nothing, all allowed values are tried in turn, as far as is cheap.

mod outcome;
mod trial;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use dashu_int::IBig;
pub use outcome::{Conclusion, Evidence, Proof, Script};
use trial::{Trial, Trials};

use super::GaveUp;
use crate::budget::{Budget, Limit, Settings};
use crate::check::{self, Claim, OpenTrick, Question, Statement, StatementKind, Trick};
use crate::engines::proof::{Attempt, Doubt, Loops, Obligation, Prover, Reason, Solver, Terms, Values};
use crate::source::{Source, Span};

/// The most values that are tried in one search. Past a few hundred, small cases are no more convincing.
const MOST_TRIALS: usize = 200;
/// The most values that the prover may suggest in vain. Each costs a search, and by then it is mostly guessing.
const MOST_SUGGESTIONS: usize = 32;

/// `trick` is `source` with `overrides`. If the ranges allow no value, gives the place of the last.
pub fn prove(
    source: &Source,
    trick: &Trick,
    overrides: &[(String, i64)],
    settings: &Settings,
    scripts: bool,
) -> Result<Result<Proof, Span>, GaveUp> {
    catch_unwind(AssertUnwindSafe(|| examine(source, trick, overrides, settings, scripts)))
        .map_err(|_| Limit::Broken.into())
}

fn examine(
    source: &Source,
    trick: &Trick,
    overrides: &[(String, i64)],
    settings: &Settings,
    scripts: bool,
) -> Result<Proof, Span> {
    let (open, budget, terms) = (check::compile_open(source, overrides), Budget::new(settings), Terms::default());
    let solver = RefCell::new(Solver::new(&budget));
    let ranged = open.parameters.iter().filter(|parameter| parameter.formula.is_none());
    let names: Vec<String> = ranged.map(|ranged| open.trick.parameters[ranged.parameter].0.clone()).collect();
    let mut judge = Judge {
        prover: Prover::new(&terms, &open, &solver),
        open: &open,
        trials: Trials { source, overrides, names: &names, settings: &budget.settings },
        faults: None,
        scripts: scripts.then(Vec::new),
    };
    if let Some(last) = trick.ranges.last().filter(|_| judge.allows_nothing()) {
        return Err(last.low.span.to(last.condition.as_ref().or(last.high.as_ref()).unwrap_or(&last.low).span));
    }
    let fault = judge.conclude(None);
    let claims =
        trick.claims.iter().enumerate().map(|(number, claim)| has_verdict(claim).then(|| judge.conclude(Some(number))));
    Ok(Proof { fault, claims: claims.collect(), scripts: judge.scripts.unwrap_or_default(), names })
}

fn has_verdict(claim: &Claim) -> bool {
    match &claim.question {
        Question::Holds(_) => true,
        Question::Chance { bound, .. } => bound.is_some(),
        Question::Number(number) => {
            number.bound.is_some() || claim.secret().is_some_and(|secret| !secret.knowledge.is_chance())
        }
    }
}

/// The number of a claim, or none for freedom from faults.
type Subject = Option<usize>;

struct Judge<'a, 't> {
    prover: Prover<'a>,
    open: &'a OpenTrick,
    trials: Trials<'t>,
    /// The ways in which the trick may still have a fault; none if they are not known.
    faults: Option<Vec<Obligation<'a>>>,
    scripts: Option<Vec<Script>>,
}

/// How a search among the values that may fail has ended.
enum Searched {
    /// None fails; so many had to be tried.
    Exhausted(usize),
    Refuted(Values, Evidence),
    /// With the largest value of the first parameter up to which all that were tried passed.
    Stuck(Doubt, Option<IBig>),
}

impl<'a> Judge<'a, '_> {
    fn allows_nothing(&self) -> bool {
        let mut all = vec![self.prover.every_value(Doubt { reason: Reason::Shape, span: Span::default() })];
        let mut among = self.prover.anywhere();
        for _ in 0..MOST_TRIALS {
            match self.prover.least(&mut all, among) {
                Ok(None) => return true,
                Ok(Some(values)) if self.prover.allows(&values) == Some(false) => among = self.prover.after(&values),
                _ => break,
            }
        }
        false
    }

    fn conclude(&mut self, subject: Subject) -> Conclusion {
        let doubt = match self.best_attempt(subject) {
            Err(doubt) => doubt,
            Ok((attempt, left)) => {
                self.write_scripts(subject, &attempt);
                if subject.is_none() {
                    self.faults = Some(left.clone());
                }
                match self.search(subject, left, MOST_SUGGESTIONS) {
                    Searched::Exhausted(verified) => {
                        self.faults.iter_mut().filter(|_| subject.is_none()).for_each(Vec::clear);
                        return Conclusion::Proved { working: Some(attempt.working), verified };
                    }
                    Searched::Refuted(values, evidence) => return Conclusion::Refuted { values, evidence },
                    Searched::Stuck(doubt, _) => doubt,
                }
            }
        };
        match self.search(subject, vec![self.prover.every_value(doubt.clone())], MOST_TRIALS) {
            Searched::Exhausted(verified) => Conclusion::Proved { working: None, verified },
            Searched::Refuted(values, evidence) => Conclusion::Refuted { values, evidence },
            Searched::Stuck(_, checked_to) => Conclusion::Unknown { doubt, checked_to },
        }
    }

    /// An attempt, with those of its obligations that may fail. Loops are summarised first, which is cheap.
    fn best_attempt(&self, subject: Subject) -> Result<(Attempt<'a>, Vec<Obligation<'a>>), Doubt> {
        let run = |loops: Loops| {
            let attempt = self.prover.attempt(subject, loops)?;
            let mut left = attempt.obligations.clone();
            self.prover.keep_failing(&mut left)?;
            Ok((attempt, left))
        };
        let is_counted = |kind: &StatementKind| match kind {
            StatementKind::Repeat { body, .. } | StatementKind::For { body, .. } => {
                Statement::any(body, StatementKind::is_choice)
            }
            _ => false,
        };
        match Statement::any(&self.open.trick.body, is_counted).then(|| run(Loops::Summarised).ok()).flatten() {
            Some(summarised) if summarised.1.is_empty() => Ok(summarised),
            summarised => run(Loops::Unrolled).or_else(|doubt| summarised.ok_or(doubt)),
        }
    }

    /// Tries in order the values for which an obligation may fail.
    fn search(&self, subject: Subject, mut obligations: Vec<Obligation<'a>>, most: usize) -> Searched {
        let Some(first) = obligations.first() else { return Searched::Exhausted(0) };
        let (span, mut doubt) = (first.span, obligations.iter().find_map(|obligation| obligation.doubt.clone()));
        let (mut among, mut faulty) = (self.prover.anywhere(), !self.prover.anywhere());
        let (mut allowance, mut verified, mut progress) = (trial::ALLOWANCE, 0, Progress::default());
        let mut step = || -> Result<Option<Searched>, Limit> {
            let Some(values) = self.prover.least(&mut obligations, among & !faulty)? else {
                return Ok(Some(Searched::Exhausted(verified)));
            };
            among = self.prover.after(&values);
            progress.reach(&values);
            if !self.prover.allows(&values).ok_or(Limit::States)? {
                return Ok(None);
            }
            let fault =
                subject.and(self.faults.as_ref()).map(|faults| self.prover.failing(faults, &values)).transpose()?;
            if let Some(Some((region, _))) =
                fault.as_ref().filter(|fault| fault.as_ref().is_some_and(|(_, one)| one.doubt.is_none()))
            {
                (faulty, progress.is_broken) = (faulty | *region, true);
                return Ok(None);
            }
            let (_, failed) = self.prover.failing(&obligations, &values)?.ok_or(Limit::Broken)?;
            doubt.clone_from(&failed.doubt);
            let is_real = failed.doubt.is_none();
            // A sure failure is the last trial, so it may cost more.
            allowance += if is_real { trial::ALLOWANCE * 3 } else { 0 };
            match self.trials.run(subject, &values, &mut allowance)? {
                Trial::Passes if is_real => Err(Limit::Unconfirmed),
                Trial::Passes => {
                    (verified, progress.passed) = (verified + 1, values.first().cloned());
                    Ok(None)
                }
                Trial::Faulty => {
                    progress.is_broken = true;
                    Ok(None)
                }
                Trial::Fails(evidence) if is_real || !self.prover.overflows(subject, &values) => {
                    Ok(Some(Searched::Refuted(values, evidence)))
                }
                Trial::Fails(_) | Trial::TooLarge => {
                    let has_no_fault = subject.is_none() || matches!(fault, Some(None));
                    let failed = if is_real { Some(failed) } else { self.real_failure(subject, &values) };
                    let evidence = Evidence::Unconfirmed(failed.filter(|_| has_no_fault).ok_or(Limit::States)?.span);
                    Ok(Some(Searched::Refuted(values, evidence)))
                }
            }
        };
        let limit = match std::iter::repeat_with(&mut step).take(most).find_map(Result::transpose) {
            Some(Ok(searched)) => return searched,
            Some(Err(limit)) => limit,
            None => Limit::States,
        };
        let doubt = doubt.filter(|_| limit == Limit::States).unwrap_or(Doubt { reason: Reason::Limit(limit), span });
        Searched::Stuck(doubt, progress.checked_to)
    }

    /// An obligation that these values surely fail, in a play whose loops stop early.
    fn real_failure(&self, subject: Subject, values: &[IBig]) -> Option<Obligation<'a>> {
        let attempt = self.prover.attempt(subject, Loops::Shortened).ok()?;
        Some(self.prover.failing(&attempt.obligations, values).ok()??.1).filter(|failed| failed.doubt.is_none())
    }

    fn write_scripts(&mut self, subject: Subject, attempt: &Attempt<'a>) {
        let Some(scripts) = &mut self.scripts else { return };
        let lemmas = attempt.lemmas.iter().map(|lemma| (lemma, Some(false)));
        for (one, can_fail) in lemmas.chain(attempt.obligations.iter().map(|one| (one, self.prover.can_fail(one).ok())))
        {
            scripts.push(Script {
                subject,
                span: one.span,
                shows: one.shows.clone(),
                can_fail,
                text: one.failure.to_smt(),
            });
        }
    }
}

/// How far the first parameter has come with nothing but passes.
#[derive(Default)]
struct Progress {
    checked_to: Option<IBig>,
    passed: Option<IBig>,
    is_broken: bool,
}

impl Progress {
    fn reach(&mut self, values: &[IBig]) {
        if !self.is_broken && self.passed.as_ref() != values.first() {
            self.checked_to.clone_from(&self.passed);
        }
    }
}
