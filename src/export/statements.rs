//! Statements as steps.

use super::builder::{Emit, Partial};
use super::domains::{Members, Source};
use super::flowchart::ChartStep;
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
            StatementKind::Select { variable, domain, filter } => self.select(*variable, domain, filter.as_ref()),
            StatementKind::Cases { variable, cases } => self.cases(*variable, cases),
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

    fn select(&mut self, variable: VariableId, domain: &Domain, filter: Option<&Expression>) {
        let members = self.members(domain);
        let index = match filter {
            Some(filter) => self.filtered_choice(variable, &members, filter),
            None => {
                self.out.require(members.count.at_least(1), NOTHING);
                self.out.choose(&members.count)
            }
        };
        let chosen = self.member(&members, &index);
        self.assign(variable, chosen.term);
    }

    /// Counts the options that pass, chooses a number below that, and looks for the option with that number.
    fn filtered_choice(&mut self, variable: VariableId, members: &Members, filter: &Expression) -> Term {
        let most = members.count.high;
        let (counter, passed) = self.out.working(0, most);
        let count_if_passing = |this: &mut Self, index: &Term| {
            let option = this.member(members, index);
            this.assign(variable, option.term);
            let test = this.test(filter);
            this.out.set(counter, (&passed + test).within(0, most));
        };
        self.count_to(&members.count, 1.into(), |this, index| count_if_passing(this, &index));
        self.out.require(passed.at_least(1), NOTHING);
        let sought = self.out.choose(&passed);
        let (register, found) = self.out.working(0, (most - 1).max(0));
        self.out.set(counter, 0);
        self.count_to(&members.count, passed.at_most(sought), |this, index| {
            count_if_passing(this, &index);
            this.out.set(register, index);
        });
        found
    }

    fn cases(&mut self, variable: VariableId, cases: &[(OptionId, Branch)]) {
        let index = self.out.choose(&(cases.len() as i64).into());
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
