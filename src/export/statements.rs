//! Statements as steps.

use super::builder::{Emit, Partial};
use super::domains::Source;
use super::flowchart::{ChartStep, MOST_INTEGER};
use super::moves::NEGATIVE;
use super::term::Term;
use super::translation::{MOST_STEPS, Translation};
use crate::check::{Branch, Domain, Expression, OptionId, Scope, Statement, StatementKind, VariableId};
use crate::source::Span;

const NOTHING: &str = "there is nothing to select";
const MOST_NESTED_ARMS: usize = 8;

impl Translation<'_> {
    pub fn play(&mut self) {
        self.block(&self.trick.body);
        self.out.emit(ChartStep::Remark("the last moment".to_owned()));
        self.moment(true);
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in block.iter().filter(|statement| !matches!(statement.kind, StatementKind::Say(_))) {
            if self.out.steps_written > MOST_STEPS {
                return;
            }
            self.remark(statement.span);
            self.scoped(|this| this.statement(&statement.kind));
        }
    }

    fn remark(&mut self, span: Span) {
        self.out.line = self.source.line(span.start);
        if !self.in_prelude {
            let text: String = self.source.excerpt(span).chars().take_while(|&sign| sign != '\n').take(90).collect();
            self.out.emit(ChartStep::Remark(format!("line {}: {}", self.out.line, text.trim())));
        }
    }

    /// A block that some plays may skip, so that what it sets is not sure afterwards.
    fn optional(&mut self, block: &[Statement]) {
        let before = self.surely_set.clone();
        self.block(block);
        self.surely_set = before;
    }

    fn statement(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Move(action) => {
                self.moment_of_move();
                self.action(action);
            }
            StatementKind::Select { variable, domain, filter, weight, place, .. } => {
                self.select(*variable, *place, domain, filter.as_ref(), weight.as_ref());
            }
            StatementKind::Cases { variable, cases, weights, .. } => self.cases(*variable, cases, weights),
            StatementKind::Let { variable, value } => {
                let value = self.value(value);
                self.assign(*variable, value.term);
            }
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise.as_ref()),
            StatementKind::Repeat { count, body } => {
                let count = self.argument(count);
                self.out.require(count.at_least(0), NEGATIVE);
                self.count_to(&count, 1.into(), |this, _| this.optional(body));
            }
            StatementKind::RepeatAny { body } => self.open_loop(|this| this.out.choose(&2.into()), body),
            StatementKind::While { condition, body } => self.open_loop(|this| this.test(condition), body),
            StatementKind::For { variable, domain, body } => self.for_each(*variable, domain, body),
            StatementKind::Assert(condition) => {
                let test = self.test(condition);
                self.out.require(test, "the assertion is false");
            }
            StatementKind::Say(_) => {}
            StatementKind::Observe => self.moment(false),
            StatementKind::Call { arguments, body, from_prelude } => self.call(arguments, body, *from_prelude),
        }
    }

    fn moment_of_move(&mut self) {
        if !self.trick.has_observe && !self.in_prelude {
            self.moment(false);
        }
    }

    fn select(
        &mut self,
        variable: VariableId,
        place: Option<VariableId>,
        domain: &Domain,
        filter: Option<&Expression>,
        weight: Option<&Expression>,
    ) {
        let members = self.members(domain);
        let take = |this: &mut Self, index: &Term| {
            let option = this.member(&members, index);
            this.assign(variable, option.term);
            place.into_iter().for_each(|place| this.assign(place, index + 1));
        };
        let index = if filter.is_none() && weight.is_none() {
            self.out.require(members.count.at_least(1), NOTHING);
            self.out.choose(&members.count)
        } else {
            self.weighted_choice(&members.count, |this, index| {
                take(this, index);
                let passes = filter.map_or(1.into(), |filter| this.test(filter));
                let Some(weight) = weight else { return passes };
                let passes = this.out.settled(passes);
                let (steps, weight) = this.apart(|this| this.weight(weight));
                this.out.fork(passes.clone(), steps, Vec::new());
                passes.either(weight, 0)
            })
        };
        take(self, &index);
    }

    fn weight(&mut self, weight: &Expression) -> Term {
        let weight = self.argument(weight);
        self.out.require(weight.at_least(0), "a weight is negative");
        weight.within(0, weight.high.max(0))
    }

    /// Adds up the weights of so many options, chooses a number below the total, and looks for the option it falls on.
    fn weighted_choice(&mut self, count: &Term, weigh: impl Fn(&mut Self, &Term) -> Term) -> Term {
        let (counter, mut total) = self.out.working(0, 0);
        let add = |this: &mut Self, index: &Term| {
            let weight = weigh(this, index);
            let most = count.high.saturating_mul(weight.high);
            let before = this.out.reading(counter, 0, most.min(MOST_INTEGER));
            let after = &before + weight;
            let fits = if most <= MOST_INTEGER { 1.into() } else { after.at_most(MOST_INTEGER) };
            let after = this.out.bounded(Partial::sure(after), fits).term;
            this.out.set(counter, after.within(0, before.high));
            before
        };
        self.count_to(count, 1.into(), |this, index| total = add(this, &index));
        self.out.require(total.at_least(1), NOTHING);
        let sought = self.out.choose(&total);
        let (register, found) = self.out.working(0, (count.high - 1).max(0));
        self.out.set(counter, 0);
        self.count_to(count, total.at_most(sought), |this, index| {
            add(this, &index);
            this.out.set(register, index);
        });
        found
    }

    fn cases(&mut self, variable: VariableId, cases: &[(OptionId, Branch)], weights: &[Expression]) {
        let count = Term::number(cases.len() as i64);
        let weights: Vec<Term> = weights.iter().map(|weight| self.weight(weight)).collect();
        let index = match weights.is_empty() {
            true => self.out.choose(&count),
            false => self.weighted_choice(&count, |_, index| index.nth_of(&weights)),
        };
        let options: Vec<_> = cases.iter().map(|(option, _)| Term::number(*option as i64)).collect();
        self.assign(variable, index.nth_of(&options));
        self.dispatch(&index, 0, &cases.iter().map(|(_, case)| &case.body[..]).collect::<Vec<_>>());
    }

    /// Runs the block that `index` numbers, from `first`. Halving keeps the nesting shallow, as SPIN needs.
    fn dispatch(&mut self, index: &Term, first: i64, blocks: &[&[Statement]]) {
        if blocks.len() <= 1 {
            return blocks.iter().for_each(|only| self.block(only));
        }
        let (early, late) = blocks.split_at(blocks.len() / 2);
        let middle = first + early.len() as i64;
        let early = |this: &mut Self| this.dispatch(index, first, early);
        self.either_way(index.below(middle), early, |this| this.dispatch(index, middle, late));
    }

    /// Finds the number of the first arm whose condition holds, or 0, before running any.
    fn long_conditional(&mut self, arms: &[(Expression, Branch)], otherwise: Option<&Branch>) {
        let (register, found) = self.out.working(0, arms.len() as i64);
        let mut blocks = vec![otherwise.map_or(&[][..], |branch| &branch.body)];
        for (number, (condition, arm)) in (1..).zip(arms) {
            self.remark(arm.span);
            self.when(found.equals(0), |this| {
                let test = this.test(condition);
                this.out.set(register, test.either(number, 0));
            });
            blocks.push(&arm.body);
        }
        self.dispatch(&found, 0, &blocks);
    }

    fn conditional(&mut self, arms: &[(Expression, Branch)], otherwise: Option<&Branch>) {
        if arms.len() > MOST_NESTED_ARMS {
            return self.long_conditional(arms, otherwise);
        }
        let Some(((condition, arm), rest)) = arms.split_first() else {
            return self.block(otherwise.map_or(&[], |branch| &branch.body));
        };
        self.out.line = self.source.line(arm.span.start);
        let test = self.test(condition);
        self.either_way(test, |this| this.block(&arm.body), |this| this.conditional(rest, otherwise));
    }

    /// Branches, and keeps as surely set what both ways set.
    fn either_way(&mut self, test: Term, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        let (before, mut after_then) = (self.surely_set.clone(), None);
        let then = |this: &mut Self| {
            then(this);
            after_then = Some(std::mem::replace(&mut this.surely_set, before));
        };
        self.branch(test, then, otherwise);
        if let Some(after_then) = after_then {
            self.surely_set.retain(|variable| after_then.contains(variable));
        }
    }

    fn open_loop(&mut self, test: impl FnOnce(&mut Self) -> Term, body: &[Statement]) {
        let depth = self.out.depth;
        let (head, test) = self.apart(test);
        let (body, ()) = self.apart(|this| {
            this.out.clear_from(depth);
            this.optional(body);
        });
        self.out.emit(ChartStep::Loop { head, test, body, open: true });
    }

    fn for_each(&mut self, variable: VariableId, domain: &Domain, body: &[Statement]) {
        let mut members = self.members(domain);
        let mut copies = Vec::new();
        match (&mut members.source, domain) {
            (Source::Cards(pile), _) => *pile = self.copied(variable, pile, &mut copies),
            (Source::Listed(values), Domain::Listed(written)) => {
                for (value, _) in values.iter_mut().zip(written).filter(|(_, written)| written.is_copied_when_passed())
                {
                    value.term = self.passed(variable, &value.term, &mut copies);
                }
            }
            _ => {}
        }
        self.each(variable, &members, 1.into(), |this| this.optional(body));
        copies.into_iter().for_each(|copy| self.empty_snapshot(copy));
    }

    /// As `copied`, but a pile on the table stays itself.
    fn passed(&mut self, variable: VariableId, pile: &Term, copies: &mut Vec<usize>) -> Term {
        pile.below(self.trick.piles.len() as i64).either(pile.clone(), self.copied(variable, pile, copies))
    }

    /// A new snapshot of a pile, for a local variable. It is added to `copies`.
    fn copied(&mut self, variable: VariableId, pile: &Term, copies: &mut Vec<usize>) -> Term {
        let copy = self.table.add_snapshot(&self.trick.variables[variable].name, &mut self.out);
        self.copy_pile(pile, copy);
        copies.push(copy);
        (copy as i64).into()
    }

    fn call(&mut self, arguments: &[(VariableId, Expression)], body: &[Statement], from_prelude: bool) {
        let is_one_move = from_prelude && !self.in_prelude;
        if is_one_move {
            self.moment_of_move();
        }
        let mut copies = Vec::new();
        for (variable, argument) in arguments {
            let mut value = self.argument(argument);
            if argument.is_copied_when_passed() {
                value = self.passed(*variable, &value, &mut copies);
            }
            self.bind(*variable, Partial::sure(value));
        }
        self.in_prelude |= is_one_move;
        self.block(body);
        copies.into_iter().for_each(|copy| self.empty_snapshot(copy));
        if is_one_move {
            self.in_prelude = false;
            self.forget_prelude_variables(body);
        }
    }

    fn forget_prelude_variables(&mut self, body: &[Statement]) {
        let mut variables = indexmap::IndexSet::new();
        Statement::walk(body, &mut |statement| {
            if let StatementKind::Let { variable, .. }
            | StatementKind::Select { variable, .. }
            | StatementKind::Cases { variable, .. } = statement.kind
            {
                variables.insert(variable);
            }
        });
        variables.retain(|&variable| self.trick.variables[variable].scope == Scope::Prelude);
        variables.into_iter().for_each(|variable| self.unset(variable));
    }
}
