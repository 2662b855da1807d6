//! Domains, and quantifiers over them.
//!
//! A small domain is taken member by member. Over any other, `forall` is its body at one unknown member: the play can
//! always take that to be a counterexample, if there is one. This is exact where the `forall` is to be shown true.

use std::rc::Rc;

use super::Reason;
use super::arithmetic::Term;
use super::expressions::Aim;
use super::run::{Run, plain_values};
use super::value::{Cards, Value};
use crate::check::{self, Domain, Expression, Quantifier, Type, VariableId};

/// So few members cost no more than an unknown one.
const FEW: i64 = 2;
/// The largest constant domain that is taken member by member.
const MOST_MEMBERS: i64 = 1_000;

/// The members are numbered from `first` to `last`; in a range each is its own number.
pub struct Members<'a> {
    pub first: Term<'a>,
    pub last: Term<'a>,
    pub missing: Term<'a>,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Range,
    Listed(Vec<Value<'a>>),
    Cards(Rc<Cards<'a>>),
}

/// A quantifier's body, at the member of this number.
type Body<'b, 'a> = &'b mut dyn FnMut(&mut Run<'a>, Term<'a>, Aim) -> Value<'a>;

impl<'a> Members<'a> {
    pub fn range(first: Term<'a>, last: Term<'a>) -> Members<'a> {
        Members { first, last, missing: first.terms().truth(false), kind: Kind::Range }
    }

    pub fn size(&self) -> Term<'a> {
        (self.last - self.first + 1).max(0)
    }

    pub fn has(&self, number: Term<'a>) -> Term<'a> {
        number.within(self.first, self.last)
    }

    /// The numbers of so many members from each end.
    pub fn ends(&self, count: i64) -> impl Iterator<Item = Term<'a>> {
        (0..count).flat_map(|step| [self.first + step, self.last - step])
    }
}

impl<'a> Run<'a> {
    pub fn members(&mut self, domain: &'a Domain) -> Members<'a> {
        let one = self.terms.number(1);
        match domain {
            Domain::Range(low, high) => {
                let (low, high) = (self.value(low), self.value(high));
                Members { missing: low.missing | high.missing, ..Members::range(low.number(), high.number()) }
            }
            Domain::Listed(values) => {
                let values: Vec<Value> = values.iter().map(|value| self.passed(value)).collect();
                let missing = if let [only] = &values[..] { only.missing } else { self.terms.truth(false) };
                Members { first: one, last: self.terms.number(values.len()), missing, kind: Kind::Listed(values) }
            }
            Domain::Cards(pile) => {
                self.working.followed.insert(self.span);
                let pile = self.value(pile);
                let cards = self.cards_of(&pile);
                Members { first: one, last: cards.size(), missing: pile.missing, kind: Kind::Cards(cards) }
            }
        }
    }

    pub fn member(&mut self, members: &Members<'a>, number: Term<'a>) -> Value<'a> {
        match &members.kind {
            Kind::Range => number.into(),
            Kind::Cards(cards) => self.card_at(cards, number).into(),
            Kind::Listed(values) => {
                let (last, earlier) = values.split_last().expect("a list has a member");
                let each = earlier.iter().enumerate();
                each.rfold(last.clone(), |rest, (index, value)| {
                    self.either(number.at_most(index as i64 + 1), value.clone(), rest)
                })
            }
        }
    }

    pub fn quantified(
        &mut self,
        quantifier: Quantifier,
        variable: VariableId,
        domain: &'a Domain,
        body: &'a Expression,
        aim: Aim,
    ) -> Value<'a> {
        let members = self.members(domain);
        let mut sought = Vec::new();
        for part in domain.expressions().into_iter().chain([body]) {
            part.walk(&mut |part| sought.push(part));
        }
        let mut at = |run: &mut Self, number: Term<'a>, aim: Aim| {
            run.state.variables[variable] = Some(run.member(&members, number));
            let value = run.value_for(body, aim);
            run.state.variables[variable] = None;
            value
        };
        self.under(!members.missing, |run| run.quantify(quantifier, &members, aim, &sought, &mut at))
            .or_missing(members.missing)
    }

    /// `parts` are the expressions inside it, which suggest the members to try as examples.
    pub fn quantify(
        &mut self,
        quantifier: Quantifier,
        members: &Members<'a>,
        aim: Aim,
        parts: &[&'a Expression],
        body: Body<'_, 'a>,
    ) -> Value<'a> {
        let size = members.size();
        let is_forall = quantifier == Quantifier::Forall;
        let is_truth = is_forall || quantifier == Quantifier::Exists;
        let is_exact = is_truth && self.is_lenient && aim == Some(is_forall);
        let most = match size.constant().and_then(|size| i64::try_from(size).ok()) {
            Some(size) if matches!(members.kind, Kind::Listed(_)) => Some(size),
            _ if is_exact => plain_values(size).map(|sizes| *sizes.end()).filter(|most| *most <= FEW),
            Some(size) => Some(size).filter(|size| *size <= MOST_MEMBERS),
            None => self.values_of(size).map(|sizes| *sizes.end()).filter(|most| *most <= MOST_MEMBERS),
        };
        if !is_truth {
            return match most {
                Some(most) => self.combine_each(quantifier, members, most, body),
                None => self.combine_any(quantifier, members, parts, body),
            };
        }
        // Whether the quantifier goes on past this member.
        let mut passes = |run: &mut Self, number: Term<'a>| {
            let holds = run.under(members.has(number), |run| body(run, number, aim).holds());
            members.has(number).implies(if is_forall { holds } else { !holds })
        };
        let mut all = self.terms.truth(true);
        if let Some(most) = most {
            for step in 0..most {
                all = all & self.under(all, |run| passes(run, members.first + step));
            }
        } else if is_exact {
            all = passes(self, self.unknown_between("member", members.first, members.last));
        } else {
            self.blur(Reason::Witness);
            all = passes(self, self.unknown_between("member", members.first, members.last));
            if aim != Some(is_forall) {
                let examples = self.examples(members, parts);
                all = self.leniently(|run| examples.into_iter().fold(all, |all, number| all & passes(run, number)));
            }
        }
        (if is_forall { all } else { !all }).into()
    }

    /// The first two members, the last two, and the positions of the cards that are mentioned.
    fn examples(&mut self, members: &Members<'a>, parts: &[&'a Expression]) -> Vec<Term<'a>> {
        let mut examples: Vec<Term> = members.ends(2).collect();
        let is_card = |part: &&&Expression| part.kind == Type::Card && part.parts().is_empty();
        for pile in parts.iter().filter(|part| matches!(part.term, check::Term::Pile(_))).take(1) {
            for card in parts.iter().filter(is_card) {
                let [pile, card] = [pile, card].map(|part| self.leniently(|run| run.value(part)));
                let position = self.under(!card.missing, |run| run.find(&run.cards_of(&pile), card.card()).1);
                examples.extend((!card.missing.is(1)).then_some(position));
            }
        }
        examples
    }

    /// What one member adds to a `count`, a `sum`, a `min` or a `max`.
    fn term_at(
        &mut self,
        quantifier: Quantifier,
        members: &Members<'a>,
        number: Term<'a>,
        body: Body<'_, 'a>,
    ) -> Value<'a> {
        let value = self.under(members.has(number), |run| body(run, number, None));
        let value = if quantifier == Quantifier::Count { value.holds().into() } else { value };
        Value { missing: members.has(number) & value.missing, ..value }
    }

    fn combine_each(
        &mut self,
        quantifier: Quantifier,
        members: &Members<'a>,
        most: i64,
        body: Body<'_, 'a>,
    ) -> Value<'a> {
        let (mut total, mut missing) = (self.terms.number(0), self.missing_if_empty(quantifier, members));
        for step in 0..most {
            let (term, is_member) =
                (self.term_at(quantifier, members, members.first + step, body), members.has(members.first + step));
            missing = missing | term.missing;
            total = match quantifier {
                Quantifier::Min | Quantifier::Max if step == 0 => term.number(),
                Quantifier::Min => is_member.then(total.min(term.number()), total),
                Quantifier::Max => is_member.then(total.max(term.number()), total),
                _ => total + is_member.then(term.number(), 0),
            };
        }
        Value::from(total).or_missing(missing)
    }

    /// An unknown, with what a few members show of it.
    fn combine_any(
        &mut self,
        quantifier: Quantifier,
        members: &Members<'a>,
        parts: &[&'a Expression],
        body: Body<'_, 'a>,
    ) -> Value<'a> {
        self.blur(Reason::Counting);
        let [any, cause, other] = [(); 3].map(|()| self.unknown_between("member", members.first, members.last));
        let missing = self.missing_if_empty(quantifier, members) | self.term_at(quantifier, members, any, body).missing;
        let numbers = [vec![cause], self.examples(members, parts)].concat();
        let mut term_at =
            |run: &mut Self, number| run.leniently(|run| run.term_at(quantifier, members, number, body)).number();
        let terms: Vec<(Term, Term)> =
            numbers.into_iter().map(|number| (members.has(number), term_at(self, number))).collect();
        let (has_cause, of_cause) = terms[0];
        let is_natural = of_cause.at_least(0).is(1);
        let total = self.terms.unknown("total", is_natural.then(|| 0.into()), None);
        let each = |holds: &dyn Fn(Term<'a>) -> Term<'a>| {
            total.terms().all(terms.iter().map(|(has, term)| has.implies(holds(*term))))
        };
        let mut known = match quantifier {
            Quantifier::Min => has_cause & total.equals(of_cause) & each(&|term| total.at_most(term)),
            Quantifier::Max => has_cause & total.equals(of_cause) & each(&|term| total.at_least(term)),
            _ if is_natural => {
                total.at_least(1).implies(has_cause & of_cause.at_least(1)) & each(&|term| total.at_least(term))
            }
            _ => self.terms.truth(true),
        };
        if quantifier == Quantifier::Count {
            let fails_somewhere = members.has(other) & term_at(self, other).at_most(0);
            known = known & total.at_most(members.size()) & total.less(members.size()).implies(fails_somewhere);
        }
        self.assume(missing | known);
        Value::from(total).or_missing(missing)
    }

    fn missing_if_empty(&mut self, quantifier: Quantifier, members: &Members<'a>) -> Term<'a> {
        let needs_one = self.terms.truth(matches!(quantifier, Quantifier::Min | Quantifier::Max));
        self.missing_unless(needs_one.implies(members.first.at_most(members.last)), "the domain has a member")
    }
}
