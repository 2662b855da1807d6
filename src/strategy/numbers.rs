//! Answers `P(f given g)`, `mean`, `min`, `max` and `distribution`.
//!
//! All but the first are read off one distribution, which is one search. The plays that satisfy `g` are those that
//! the search accepts, so its total is the chance of `g`, and dividing by that conditions on it.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::accumulators::Accumulators;
use super::linearity::{Summand, summands};
use super::plan::Planner;
use super::verify::confirm;
use super::{Answer, Evidence, Play, Verdict, observers};
use crate::analysis::Effort;
use crate::budget::{Budget, Halt, Limit, Settings};
use crate::cards::Card;
use crate::check::building::{compared, expression, integer};
use crate::check::{
    Binary, Comparison, Condition, ConditionId, Connective, Expression, Form, Formula, Measure, Number, Prefix,
    Statistic, Term, Trick, Type,
};
use crate::ir::Purpose;
use crate::logic::Observed;
use crate::machine::Datum;
use crate::passes::Pass;
use crate::source::Span;

/// The caps of the turns that a whole mean and its summands take: from some tens of milliseconds up to some seconds.
const TURNS: [u64; 4] = [20_000, 160_000, 1_280_000, u64::MAX];

/// The chance of each value together with `given`, in order. A missing value comes first.
type Chances = Vec<(Observed, RBig)>;

/// `written` is the trick with its accumulators.
pub fn verdict(planner: &mut Planner, written: &Trick, number: &Number, blank: Verdict) -> Result<Verdict, Halt> {
    let trick = Trick { claims: Vec::new(), ..planner.trick.clone() };
    let mut inquiry = Inquiry { planner, trick, given: number.given.as_ref() };
    let mut verdict = match &number.statistic {
        Statistic::Chance(formula) => match inquiry.chance(formula)? {
            Some(chance) => Verdict { chance: Some(chance), ..blank },
            None => Verdict { answer: Some(Answer::NoPlay), ..blank },
        },
        Statistic::Secret(secret) => {
            observers::verdict(&inquiry.trick, secret, inquiry.given, blank, inquiry.planner.budget)?
        }
        Statistic::Of(measure, Condition { expression, .. }) => {
            let (answer, evidence) = inquiry.measure(*measure, expression, written)?;
            Verdict { answer: Some(answer), evidence, ..blank }
        }
    };
    verdict.holds = match (&verdict.answer, verdict.number().zip(number.bound.as_ref())) {
        (Some(Answer::NoPlay | Answer::Missing), _) => Some(false),
        (_, compared) => {
            compared.map(|(number, (comparison, constant))| comparison.holds(number, constant)).or(verdict.holds)
        }
    };
    Ok(verdict)
}

/// Adds a condition that gives a value as an integer. A card is given by its place among the faces.
pub fn add_quantity(trick: &mut Trick, quantity: &Expression) -> ConditionId {
    let mut number = quantity.clone();
    if quantity.kind == Type::Card {
        trick.lists.push((0..trick.faces.len()).map(|face| Card::new(face, false)).collect());
        let faces = expression(Term::List(trick.lists.len() - 1), Type::Snapshot);
        number = expression(Term::Binary(Binary::Position, number.into(), faces.into()), Type::Integer);
    }
    trick.conditions.push(Condition { expression: Expression { span: quantity.span, ..number }, text: String::new() });
    trick.conditions.len() - 1
}

/// Turns the ordered values of a condition from `add_quantity` back, and puts a missing one last.
pub fn read_back<T>(trick: &Trick, kind: Type, rows: impl IntoIterator<Item = (Observed, T)>) -> Vec<(Datum, T)> {
    let datum = |value: Observed| match (value, kind) {
        (None, _) => Datum::Missing,
        (Some(number), Type::Truth) => Datum::Truth(number == 1),
        (Some(number), Type::Card) => Datum::Card(Card::new(number as usize - 1, false)),
        (Some(number), Type::Option) => Datum::Option(trick.options[number as usize].clone()),
        (Some(number), _) => Datum::Integer(number),
    };
    let mut rows: Vec<_> = rows.into_iter().map(|(value, rest)| (datum(value), rest)).collect();
    rows.sort_by_key(|(value, _)| *value == Datum::Missing);
    rows
}

fn total(chances: &Chances) -> RBig {
    chances.iter().fold(RBig::ZERO, |sum, (_, chance)| sum + chance)
}

fn weighted_sum(chances: &Chances) -> RBig {
    chances
        .iter()
        .filter_map(|(value, chance)| Some(RBig::from((*value)?) * chance))
        .fold(RBig::ZERO, |sum, term| sum + term)
}

/// Why values with these chances have no mean and no extremes, if they have none.
fn lack(chances: &Chances) -> Option<Answer> {
    match chances.first() {
        None => Some(Answer::NoPlay),
        Some((None, _)) => Some(Answer::Missing),
        Some(_) => None,
    }
}

fn mean(chances: &Chances) -> Answer {
    lack(chances).unwrap_or_else(|| Answer::Value(weighted_sum(chances) / total(chances)))
}

fn formula(form: Form) -> Formula {
    Formula { form, span: Span::default() }
}

/// Lets a search that stopped at its own cap, or at a limit of its method, make way for another.
fn unless_stuck<Found>(found: Result<Found, Halt>) -> Result<Option<Found>, Halt> {
    match found {
        Err(halt) if halt.limit().leaves_time() => Ok(None),
        found => found.map(Some),
    }
}

struct Inquiry<'a, 'p> {
    planner: &'a mut Planner<'p>,
    /// The planner's trick without its claims.
    trick: Trick,
    given: Option<&'a Formula>,
}

impl Inquiry<'_, '_> {
    /// None if no play counts.
    fn chance(&mut self, measured: &Formula) -> Result<Option<RBig>, Halt> {
        let whole = self.chance_of_given()?;
        if whole == RBig::ZERO {
            return Ok(None);
        }
        let (both, budget) = (self.with_given(measured.clone()), self.planner.budget);
        Ok(Some(self.planner.apart(&self.trick, budget, |planner| planner.chance(&both, Effort::ExactOnly))? / whole))
    }

    fn chance_of_given(&mut self) -> Result<RBig, Halt> {
        let (Some(given), budget) = (self.given, self.planner.budget) else { return Ok(RBig::ONE) };
        self.planner.apart(&self.trick, budget, |planner| planner.chance(given, Effort::ExactOnly))
    }

    fn with_given(&self, other: Formula) -> Formula {
        let join = |other: Formula, given: &Formula| {
            formula(Form::Connect(Connective::And, given.clone().into(), other.into()))
        };
        self.given.into_iter().fold(other, join)
    }

    fn measure(
        &mut self,
        measure: Measure,
        quantity: &Expression,
        written: &Trick,
    ) -> Result<(Answer, Option<Evidence>), Halt> {
        let (mut reached, budget) = (None, self.planner.budget);
        let answer = match measure {
            Measure::Mean => match Accumulators::of(written).read_by(quantity) {
                Some(accumulators) => self.accumulated(quantity, &accumulators, written)?,
                None => self.mean(quantity)?,
            },
            Measure::Least | Measure::Greatest => {
                let chances = self.chances(quantity, budget)?;
                let extreme = if measure == Measure::Least { chances.first() } else { chances.last() };
                reached = extreme.and_then(|(value, _)| *value);
                lack(&chances).or(reached.map(|value| Answer::Value(value.into()))).expect("some value is there")
            }
            Measure::Distribution => match self.chances(quantity, budget)? {
                chances if chances.is_empty() => Answer::NoPlay,
                chances => {
                    let whole = total(&chances);
                    let shares = chances.into_iter().map(|(value, chance)| (value, chance / &whole));
                    Answer::Distribution(read_back(&self.trick, quantity.kind, shares))
                }
            },
        };
        // A missing value is unequal to everything, itself included.
        let (sought, is_witness) = match (&answer, reached) {
            (Answer::Missing, _) => (compared(quantity.clone(), Comparison::Unequal, quantity.clone()), false),
            (_, Some(value)) => (compared(quantity.clone(), Comparison::Equal, integer(value)), true),
            _ => return Ok((answer, None)),
        };
        Ok((answer, Some(self.play_on_which(&sought, is_witness)?)))
    }

    fn chances(&mut self, quantity: &Expression, budget: &Budget) -> Result<Chances, Halt> {
        let (conditions, given) = (self.trick.conditions.len(), self.given);
        let quantity = add_quantity(&mut self.trick, quantity);
        let found = self.planner.apart(&self.trick, budget, |planner| planner.distribution(&[quantity], given));
        self.trick.conditions.truncate(conditions);
        Ok(found?.into_iter().map(|(values, chance)| (values[0], chance)).collect())
    }

    /// A shortest play that counts and ends with this condition true, as the plain interpreter confirms.
    fn play_on_which(&mut self, condition: &Expression, value: bool) -> Result<Evidence, Halt> {
        let (mut trick, settings) = (self.trick.clone(), &self.planner.budget.settings);
        // There is such a play, so it is no use trying to prove that there is none.
        let without = settings.without.with(Pass::OverApproximation, true).with(Pass::Conjuncts, true);
        let budget = &Budget::new(&Settings { without, ..settings.clone() });
        let condition = formula(Form::Condition(add_quantity(&mut trick, condition)));
        let sought = self.with_given(formula(Form::Prefix(Prefix::AtEnd, condition.into())));
        let found =
            self.planner.apart(&trick, budget, |planner| planner.find(&sought, true))?.ok_or(Limit::Unconfirmed)?;
        let play = Play::new(Arc::new(trick), Purpose::Patter, &budget.settings);
        if !matches!(confirm(play, &found.replay, Some(&found)), Ok(None)) {
            budget.check()?;
            return Err(Limit::Unconfirmed.into());
        }
        // The condition is not the trick's own, so all that the evidence can say is that there is such a play.
        Ok(Evidence { formula: formula(Form::Some(formula(Form::More).into())), value, decided_at: None, ..found })
    }

    /// The whole and its summands take turns, as neither is always the cheaper.
    fn mean(&mut self, quantity: &Expression) -> Result<Answer, Halt> {
        let budget = self.planner.budget;
        let (mut parts, mut done): (Option<Vec<Summand>>, Vec<Chances>) = (None, Vec::new());
        for cap in TURNS {
            let capped = (cap < u64::MAX).then(|| budget.capped(cap));
            let turn = capped.as_ref().unwrap_or(budget);
            // With no cap, the whole would use up all the time that the summands need.
            if capped.is_some()
                && let Some(chances) = unless_stuck(self.chances(quantity, turn))?
            {
                return Ok(mean(&chances));
            }
            parts = parts.or_else(|| summands(quantity, &mut |end| self.extent(end, turn)));
            let Some(parts) = &parts else { continue };
            if parts.len() <= 1 {
                break;
            }
            while let Some(part) = parts.get(done.len())
                && let Some(chances) = unless_stuck(self.chances(&part.term, turn))?
            {
                done.push(chances);
            }
            if done.len() == parts.len() {
                match added_up(parts, &done) {
                    Some(answer) => return Ok(answer),
                    None => break,
                }
            }
        }
        Ok(mean(&self.chances(quantity, budget)?))
    }

    /// The least and the greatest value that a bound of a range has on the plays that count.
    fn extent(&mut self, end: &Expression, budget: &Budget) -> Option<(i64, i64)> {
        let chances = self.chances(end, budget).ok()?;
        Some((chances.iter().find_map(|(value, _)| *value)?, chances.last()?.0?))
    }

    /// Each addition contributes what it adds to the quantity, times its chance. See `Accumulators::forked`.
    fn accumulated(
        &mut self,
        quantity: &Expression,
        accumulators: &Accumulators,
        written: &Trick,
    ) -> Result<Answer, Halt> {
        let (given, budget) = (self.given, self.planner.budget);
        let mut search = |adds| -> Result<[Chances; 2], Halt> {
            let (mut trick, is_copy) = accumulators.forked(written, adds);
            let quantities = [&is_copy, quantity].map(|one| add_quantity(&mut trick, one));
            let found = self.planner.apart(&trick, budget, |planner| planner.distribution(&quantities, given))?;
            let of = |copy| {
                found
                    .iter()
                    .filter(|(values, _)| values[0] == Some(copy))
                    .map(|(values, chance)| (values[1], chance.clone()))
                    .collect()
            };
            Ok([of(0), of(1)])
        };
        let ([plays, before], [_, after]) = (search(false)?, search(true)?);
        // An engine that took the fork for a fair coin would lose some of the plays.
        if total(&plays) != self.chance_of_given()? {
            return Err(Limit::Unconfirmed.into());
        }
        Ok(lack(&plays).unwrap_or_else(|| {
            Answer::Value((weighted_sum(&plays) + weighted_sum(&after) - weighted_sum(&before)) / total(&plays))
        }))
    }
}

/// The mean of a sum; none if some partial sum might overflow, which would make the whole missing.
fn added_up(parts: &[Summand], chances: &[Chances]) -> Option<Answer> {
    if let Some(lack) = chances.iter().find_map(lack) {
        return Some(lack);
    }
    let (mut sum, mut reach) = (RBig::ZERO, 0_i64);
    for (part, chances) in parts.iter().zip(chances) {
        let largest = chances.iter().filter_map(|(value, _)| *value).map(i64::unsigned_abs).max()?;
        reach = reach.checked_add_unsigned(largest.checked_mul(part.factor.unsigned_abs())?)?;
        sum += RBig::from(part.factor) * weighted_sum(chances) / total(chances);
    }
    Some(Answer::Value(sum))
}
