//! Verdicts on a whole trick.

use std::cell::LazyCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use dashu_ratio::RBig;

use super::cause::gave_up;
use super::plan::{Planner, Survey};
use super::vacuity::Suspicions;
use super::{Evidence, Finding, GaveUp, Outcome, Play, PlayError, Verdict, Verdicts, numbers, without_accumulators};
use crate::analysis::Effort;
use crate::budget::{Budget, Halt, Limit, Settings};
use crate::check::{Claim, Connective, Form, Formula, Question, Trick};
use crate::ir::Purpose;
use crate::machine::{Fault, Performer, Replay};
use crate::passes::{Pass, Passes, with_opening_known};
use crate::source::Span;

/// The steps that each formula gets in the first round, about a quarter of a second, and the growth from round to round.
const FIRST_ROUND: u64 = 200_000;
const GROWTH: u64 = 8;
const ROUNDS: u32 = 4;

/// Checks every play of a trick. Each play in the outcome has been confirmed by the plain interpreter.
pub fn verify(trick: &Arc<Trick>, settings: &Settings) -> Outcome {
    guarded(|| examine(trick, settings, true)).unwrap_or_else(Outcome::GaveUp)
}

/// Whether `verify` would pass, without the work of explaining it.
pub fn passes(trick: &Arc<Trick>, settings: &Settings) -> Result<bool, GaveUp> {
    Ok(matches!(decide(trick, settings)?, Outcome::Verdicts(verdicts) if verdicts.are_as_expected()))
}

/// As `verify`, but with no warnings, and no verdicts after one that is not as expected unless they report a number.
pub fn decide(trick: &Arc<Trick>, settings: &Settings) -> Result<Outcome, GaveUp> {
    guarded(|| examine(trick, settings, false))
}

/// The chance that a play ends, with no fault, and satisfies a formula over the trick's conditions.
pub fn chance_of_success(trick: &Arc<Trick>, formula: &Formula, settings: &Settings) -> Result<RBig, GaveUp> {
    guarded(|| {
        Ok(Planner::new(&without_accumulators(trick), &[], &Budget::new(settings))
            .chance(formula, Effort::ExactOnly)?)
    })
}

/// A broken invariant ends in giving up, never in a verdict.
fn guarded<Found>(search: impl FnOnce() -> Result<Found, GaveUp>) -> Result<Found, GaveUp> {
    catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|_| Err(Limit::Broken.into()))
}

fn examine(trick: &Arc<Trick>, settings: &Settings, explain: bool) -> Result<Outcome, GaveUp> {
    let budget = Budget::new(settings);
    let rounds: Vec<_> = (0..ROUNDS).map(|round| budget.capped(FIRST_ROUND * GROWTH.pow(round))).collect();
    let suspicions = if explain { Suspicions::of(trick) } else { Suspicions::default() };
    let opened = (!settings.without.has(Pass::Opening)).then(|| with_opening_known(trick)).flatten();
    let searched = without_accumulators(opened.as_ref().unwrap_or(trick));
    let planner = Planner::new(&searched, &suspicions.premises, &budget);
    let mut judge = Judge { written: opened.as_ref().unwrap_or(trick), planner, premises: Vec::new() };
    judge.planner.statistics.applied = Passes::default().with(Pass::Opening, opened.is_some());
    judge.planner.counts_failures = explain;
    let fresh = LazyCell::new(|| Performer::new(trick.clone(), Purpose::Patter));
    let play = || Play::of(fresh.clone(), &budget.settings);
    let plays = match judge.planner.survey() {
        Ok(Survey::Plays(plays)) => plays,
        Ok(Survey::Fault(replay)) => {
            let fault = confirm(play(), &replay, None)?.ok_or(Limit::Unconfirmed)?;
            return Ok(Outcome::Fault { fault, replay, states: judge.planner.statistics.states });
        }
        Err(halt) => return Err(GaveUp { so_far: judge.found_already(trick), ..gave_up(&judge.planner, None, halt) }),
    };
    // In rounds, so that a hard formula does not use up the time of those after it.
    let capped = if explain && judge.planner.is_symbolic() { &rounds[..] } else { &[] };
    let mut found: Vec<Option<Result<Verdict, Halt>>> = trick.claims.iter().map(|_| None).collect();
    let mut open = found.len();
    'rounds: for round in capped.iter().map(Some).chain([None]) {
        for (number, claim) in trick.claims.iter().enumerate() {
            if found[number].is_some() {
                continue;
            }
            let round = round.filter(|_| open > 1);
            judge.planner.budget = round.unwrap_or(&budget);
            let verdict = budget.check().map_err(Halt::from).and_then(|()| judge.verdict(claim));
            let settles_it = match &verdict {
                Err(halt) if round.is_some() && *halt.limit() == Limit::States => continue,
                Err(_) => !explain,
                Ok(verdict) => {
                    if let Some(evidence) = &verdict.evidence
                        && confirm(play(), &evidence.replay, Some(evidence))?.is_some()
                    {
                        return Err(Limit::Unconfirmed.at(claim.span).into());
                    }
                    !explain && !verdict.is_as_expected() && !trick.claims[number + 1..].iter().any(Claim::only_reports)
                }
            };
            (found[number], open) = (Some(verdict), open - 1);
            if settles_it {
                break 'rounds;
            }
        }
    }
    judge.planner.budget = &budget;
    let claims = all_answered(&judge.planner, found.into_iter().flatten().collect())?;
    let Judge { mut planner, mut premises, .. } = judge;
    let (states, reductions) = (planner.statistics.states, planner.statistics.reductions(trick.faces.len()));
    // Only now, with every verdict in hand, is time spent on warnings.
    let mut warnings = Vec::new();
    if explain {
        planner.settle_probes();
        premises.extend(suspicions.premises.iter().map(|one| (one.span, planner.is_possible(one) != Some(false))));
        warnings = suspicions.warnings(&planner.statistics.probes, &premises);
        warnings.extend(claims.iter().filter_map(|verdict| verdict.warning.clone()));
    }
    Ok(Outcome::Verdicts(Verdicts { plays, states, claims, warnings, reductions }))
}

struct Judge<'a> {
    /// With its accumulators, which the planner's trick lacks.
    written: &'a Trick,
    planner: Planner<'a>,
    /// The left sides of implications between whole parts, and whether each holds.
    premises: Vec<(Span, bool)>,
}

impl Judge<'_> {
    fn verdict(&mut self, claim: &Claim) -> Result<Verdict, Halt> {
        let blank = Verdict::on(claim);
        Ok(match &claim.question {
            Question::Holds(formula) => {
                let (holds, evidence) = self.combine(formula)?;
                let failures = if let Form::Every(inner) = &formula.form { self.planner.failures(inner) } else { None };
                Verdict {
                    holds: Some(holds),
                    failures,
                    evidence: evidence.map(|evidence| showing(holds, evidence)),
                    ..blank
                }
            }
            Question::Chance { formula, bound } => {
                let chance = self.planner.chance(formula, Effort::Full)?;
                let holds = bound.as_ref().map(|(comparison, constant)| comparison.holds(&chance, constant));
                Verdict { holds, chance: Some(chance), ..blank }
            }
            Question::Number(number) => numbers::verdict(&mut self.planner, self.written, number, blank)?,
        })
    }

    /// The value of a Boolean combination of parts, with a play if that one play shows it.
    fn combine(&mut self, formula: &Formula) -> Result<(bool, Option<Evidence>), Halt> {
        match &formula.form {
            Form::Every(inner) | Form::Some(inner) => {
                let sought = matches!(formula.form, Form::Some(_));
                let evidence = self.planner.find(inner, sought)?;
                Ok((evidence.is_some() == sought, evidence))
            }
            Form::Not(inner) => self.combine(inner).map(|(holds, evidence)| (!holds, evidence)),
            Form::Connect(Connective::Iff, left, right) => Ok((self.combine(left)?.0 == self.combine(right)?.0, None)),
            Form::Connect(connective, left, right) => {
                let settled_as = *connective != Connective::And;
                let (holds, evidence) = self.combine(left)?;
                self.premises.extend((*connective == Connective::Implies).then_some((left.span, holds)));
                if holds == (*connective == Connective::Or) {
                    return Ok((settled_as, evidence));
                }
                let (holds, evidence) = self.combine(right)?;
                Ok((holds, evidence.filter(|_| holds == settled_as)))
            }
            _ => unreachable!("checking puts each part under `A` or `E`"),
        }
    }

    /// The claims that a survey settled before it gave up.
    fn found_already(&mut self, trick: &Trick) -> Vec<(usize, Finding)> {
        let mut found = Vec::new();
        for (number, claim) in trick.claims.iter().enumerate() {
            if let Question::Holds(Formula { form: form @ (Form::Every(inner) | Form::Some(inner)), .. }) =
                &claim.question
                && self.planner.shared.settled((inner, matches!(form, Form::Some(_)))).is_some()
            {
                found.extend(self.verdict(claim).ok().map(|verdict| (number, Finding::Verdict(verdict.into()))));
            }
        }
        found
    }
}

/// A play counts for what it shows of the whole claim: a witness of `EF p` is a counterexample to `!EF p`.
fn showing(holds: bool, evidence: Evidence) -> Evidence {
    if evidence.value == holds {
        return evidence;
    }
    let formula = Formula { span: evidence.formula.span, form: Form::Not(Box::new(evidence.formula)) };
    Evidence { formula, value: holds, ..evidence }
}

/// The verdicts, or else why the first open claim has none, with all that was found of the others.
fn all_answered(planner: &Planner, found: Vec<Result<Verdict, Halt>>) -> Result<Vec<Verdict>, GaveUp> {
    let claims = &planner.trick.claims;
    let Some((claim, halt)) =
        claims.iter().zip(&found).find_map(|(claim, one)| Some((claim, one.as_ref().err()?.clone())))
    else {
        return Ok(found.into_iter().flatten().collect());
    };
    let finding = |(number, one): (usize, Result<Verdict, Halt>)| match one.map_err(|halt| halt.0.0) {
        Ok(verdict) => Some((number, Finding::Verdict(verdict.into()))),
        Err(Limit::Equations(bounds)) if matches!(claims[number].question, Question::Chance { .. }) => {
            Some((number, Finding::Between(bounds.0, bounds.1)))
        }
        Err(_) => None,
    };
    let so_far = found.into_iter().enumerate().filter_map(finding).collect();
    Err(GaveUp { so_far, ..gave_up(planner, Some(claim), halt.or_at(Some(claim.span))) })
}

/// Replays a play on real cards, checks the formula's value on it, and gives its fault if it has one.
pub(super) fn confirm(mut play: Play, replay: &Replay, evidence: Option<&Evidence>) -> Result<Option<Fault>, GaveUp> {
    let linear = evidence.filter(|evidence| evidence.formula.is_linear());
    let followed = linear.map(|evidence| (play.follow(&evidence.formula), evidence.value));
    play.set_script(replay.clone());
    let mut whole = true;
    let ending = play.play_out(|prompt| {
        whole = false;
        prompt.choice.first()
    });
    let agrees = followed.is_none_or(|(formula, value)| play.decided(formula).is_some_and(|found| found.0 == value));
    match ending {
        Ok(fault) if whole && agrees => Ok(fault),
        Err(PlayError::GaveUp(gave_up)) => Err(gave_up),
        _ => Err(Limit::Unconfirmed.into()),
    }
}
