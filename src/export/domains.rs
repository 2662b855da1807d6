//! What a `select`, a `for` or a quantifier ranges over.

use super::builder::{Emit, LIGHT, Partial};
use super::flowchart::MOST_INTEGER;
use super::term::Term;
use super::translation::Translation;
use crate::check::{Arithmetic, Domain, Expression, Quantifier, VariableId};

/// A domain whose expressions have been evaluated, once. A missing one has no members.
pub struct Members {
    pub count: Term,
    present: Term,
    pub source: Source,
}

pub enum Source {
    From(Term),
    Listed(Vec<Partial>),
    /// The number of a pile.
    Cards(Term),
}

impl Translation<'_> {
    pub fn members(&mut self, domain: &Domain) -> Members {
        let (count, present, source) = match domain {
            Domain::Range(low, high) => {
                let [low, high] = [low, high].map(|end| self.once(end));
                let count = (high.term - &low.term + 1).most(&0.into());
                (count, low.present.and(high.present), Source::From(low.term))
            }
            Domain::Listed(values) => {
                let values: Vec<_> = values.iter().map(|value| self.once(value)).collect();
                ((values.len() as i64).into(), 1.into(), Source::Listed(values))
            }
            Domain::Cards(pile) => {
                let Partial { term, present } = self.once(pile);
                (self.table.size(&term), present, Source::Cards(term))
            }
        };
        Members { count: self.out.frozen(present.either(count, 0)), present, source }
    }

    /// Nothing changes while a formula is evaluated, so only a statement needs a copy.
    fn once(&mut self, expression: &Expression) -> Partial {
        if self.out.lenient { self.light(expression) } else { Partial::sure(self.argument(expression)) }
    }

    pub fn member(&mut self, members: &Members, index: &Term) -> Partial {
        let value = match &members.source {
            Source::From(low) => Partial::sure((low + index).within(-MOST_INTEGER, MOST_INTEGER)),
            Source::Listed(values) => {
                let column = |part: fn(&Partial) -> Term| index.nth_of(&values.iter().map(part).collect::<Vec<_>>());
                Partial { term: column(|value| value.term.clone()), present: column(|value| value.present.clone()) }
            }
            Source::Cards(pile) => Partial::sure(self.card(self.table.start(pile) + index)),
        };
        self.out.lightened(value, LIGHT)
    }

    /// Runs `body` with the variable bound to each member, as long as `wanted` holds.
    pub fn each(&mut self, variable: VariableId, members: &Members, wanted: Term, body: impl FnOnce(&mut Self)) {
        self.count_to(&members.count, wanted, |this, index| {
            let value = this.member(members, &index);
            this.bind(variable, value);
            body(this);
        });
    }

    pub fn quantified(
        &mut self,
        quantifier: Quantifier,
        variable: VariableId,
        domain: &Domain,
        body: &Expression,
    ) -> Partial {
        let members = self.members(domain);
        if matches!(quantifier, Quantifier::Count | Quantifier::Sum) {
            return self.total(variable, &members, body, quantifier == Quantifier::Count);
        }
        if matches!(quantifier, Quantifier::Min | Quantifier::Max) {
            return self.extreme(variable, &members, body, quantifier == Quantifier::Min);
        }
        let (register, settled) = self.out.working(0, 1);
        let sought = |test: Term| if quantifier == Quantifier::Exists { test } else { !&test };
        self.each(variable, &members, !&settled, |this| {
            let test = this.test(body);
            this.out.set(register, sought(test));
        });
        Partial { term: sought(settled), present: members.present }
    }

    fn extreme(&mut self, variable: VariableId, members: &Members, body: &Expression, least: bool) -> Partial {
        let (register, mut best) = self.out.working(0, 0);
        let (flag, spoiled) = self.out.working(0, 1);
        let present = self.out.needing(&members.present, members.count.at_least(1), "there are no values");
        self.count_to(&members.count, 1.into(), |this, index| {
            let member = this.member(members, &index);
            this.bind(variable, member);
            let value = this.value(body);
            this.out.set(flag, spoiled.or(!&value.present));
            let term = this.out.settled(value.present.either(value.term, 0));
            best = this.out.reading(register, term.low.min(0), term.high.max(0));
            let better = if least { best.least(&term) } else { best.most(&term) };
            this.out.set(register, index.equals(0).either(&term, better));
        });
        Partial { term: best, present: if self.out.lenient { present.and(!&spoiled) } else { present } }
    }

    fn total(&mut self, variable: VariableId, members: &Members, body: &Expression, counting: bool) -> Partial {
        let (register, mut total) = self.out.working(0, 0);
        let (flag, spoiled) = self.out.working(0, 1);
        let mut present = members.present.clone();
        self.each(variable, members, 1.into(), |this| {
            let value = if counting { Partial::sure(this.test(body)) } else { this.value(body) };
            if value.present.constant() != Some(1) {
                this.out.set(flag, spoiled.or(!&value.present));
                present = present.and(!&spoiled);
            }
            let term = value.present.either(value.term, 0);
            let reach = |each: i64| ((members.count.high - 1) * each).clamp(-MOST_INTEGER, MOST_INTEGER);
            let before = this.out.reading(register, reach(term.low.min(0)), reach(term.high.max(0)));
            let after = this.arithmetic(Arithmetic::Add, &before, &term, 1.into()).term;
            total = this.out.reading(register, after.low.min(0), after.high.max(0));
            this.out.set(register, after);
        });
        Partial { term: total, present }
    }
}
