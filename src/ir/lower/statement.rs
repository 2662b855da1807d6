//! Lowering statements.

use super::Lowering;
use super::selection::Offer;
use crate::cards::{Mishap, Move};
use crate::check::{Branch, Comparison, Expression, Patter, Scope, Statement, StatementKind, Type, VariableId};
use crate::ir::{Among, Instruction, Looping, OpenLoop, Operand, Phrase, Probe, Purpose, Report, Value};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &[Statement]) {
        let (outer, surely_set) = (self.span, self.surely_set.len());
        for statement in block {
            self.span = statement.span;
            self.scoped(|this| this.statement(statement));
        }
        self.span = outer;
        self.surely_set.truncate(surely_set);
    }

    fn statement(&mut self, statement: &Statement) {
        let just_branched = std::mem::take(&mut self.just_branched);
        // A `repeat any` meets at the head of its own loop.
        let opens_with_choice =
            statement.kind.is_choice() && !matches!(statement.kind, StatementKind::RepeatAny { .. });
        let choices_before = self.choices;
        self.choices += usize::from(opens_with_choice);
        if opens_with_choice && (!just_branched || self.purpose == Purpose::Resuming) {
            self.meet();
        }
        match &statement.kind {
            StatementKind::Move(action) => self.action(action),
            StatementKind::Select { variable, domain, filter, weight, place, question } => {
                let offer = Offer { filter: filter.as_ref(), weight: weight.as_ref() };
                self.select(*variable, domain, offer, *place, question);
            }
            StatementKind::Cases { variable, cases, weights, question } => {
                self.cases(*variable, cases, weights, question)
            }
            StatementKind::Let { variable, value } => self.assignment(*variable, value),
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise.as_ref()),
            StatementKind::Repeat { count, body } => self.repeat(count, body),
            StatementKind::RepeatAny { body } => self.open_loop(None, body),
            StatementKind::While { condition, body } => self.open_loop(Some(condition), body),
            StatementKind::For { variable, domain, body } => {
                let domain = self.evaluated(domain);
                self.each_bound(domain, *variable, Looping::Statements, |this| this.block(body));
            }
            StatementKind::Assert(condition) => {
                let holds = self.label();
                self.test(condition, true, holds);
                self.emit(Instruction::Fail(Mishap::FalseAssertion));
                self.place(holds);
            }
            StatementKind::Say(patter) => self.say(patter),
            StatementKind::Observe => self.moment(),
            StatementKind::Call { arguments, body, from_prelude } => self.call(arguments, body, *from_prelude),
        }
        // The last round of a loop merges plays as much as the others do, but no choice comes after it to store them.
        let is_counted_loop = matches!(statement.kind, StatementKind::Repeat { .. } | StatementKind::For { .. });
        if is_counted_loop && self.choices > choices_before {
            self.meet();
        }
        self.just_branched = just_branched && matches!(statement.kind, StatementKind::Say(_) | StatementKind::Observe);
    }

    fn moment(&mut self) {
        self.meet_if_branching();
        self.emit(Instruction::Moment);
    }

    fn moment_of_move(&mut self) {
        if !self.trick.has_observe && !self.in_prelude {
            self.moment();
        }
    }

    fn report(&mut self, report: Report) {
        if self.purpose == Purpose::Narration && !self.in_prelude {
            self.emit(Instruction::Report(report));
        }
    }

    fn action(&mut self, action: &Move<Expression, Expression>) {
        self.moment_of_move();
        let action = Box::new(action.map(self, Lowering::value, Lowering::pile));
        self.emit(Instruction::Move { action, counts: !self.in_prelude });
        self.report(Report::Moved);
    }

    pub(super) fn branch(&mut self, branch: &Branch) {
        let within = self.branch.replace(branch.span);
        self.mark(Probe::Branch { span: branch.span, within }, [Operand::number(0); 2]);
        self.block(&branch.body);
        (self.branch, self.just_branched) = (within, false);
    }

    fn assignment(&mut self, variable: VariableId, value: &Expression) {
        let to = self.home(variable);
        let from = if matches!(value.kind, Type::Pile | Type::Snapshot) {
            let (from, own) = (self.pile(value), self.candidates[&variable][0]);
            self.emit(Instruction::Snapshot { to: own, from });
            Operand::number(own.0 as i64)
        } else {
            self.value(value)
        };
        self.copy(to, from);
        self.surely_set.insert(variable);
        self.report(Report::Set(variable, Operand::Register(to)));
    }

    fn conditional(&mut self, arms: &[(Expression, Branch)], otherwise: Option<&Branch>) {
        let end = self.label();
        for (condition, arm) in arms {
            let other = self.label();
            self.span = arm.span;
            self.test(condition, false, other);
            self.branch(arm);
            self.jump(end);
            self.place(other);
        }
        if let Some(otherwise) = otherwise {
            self.branch(otherwise);
        }
        self.place(end);
    }

    fn repeat(&mut self, count: &Expression, body: &[Statement]) {
        let (rounds, counter, end) = (self.value(count), self.register(), self.label());
        let last = Operand::number(0);
        self.emit(Instruction::Countdown { counter, rounds });
        self.jump_if(Operand::Register(counter), Comparison::Greater, last, end);
        let top = self.label_here();
        self.block(body);
        self.emit(Instruction::Count { counter, last, target: top.0, looping: Looping::Statements });
        self.place(end);
    }

    /// A `while`, or with no condition a `repeat any`.
    fn open_loop(&mut self, condition: Option<&Expression>, body: &[Statement]) {
        let (start, top, end) = (self.program.code.len(), self.label_here(), self.label());
        if let Some(condition) = condition {
            self.test(condition, false, end);
            self.block(body);
            self.emit(Instruction::Loop { target: top.0, looping: Looping::Statements });
        } else {
            let (to, stop, go_on) = (self.register(), Operand::number(0), Operand::number(1));
            self.emit(Instruction::Meet);
            self.emit(Instruction::Choose { to, among: Among::Range(stop, go_on), variable: None });
            self.jump_if(Operand::Register(to), Comparison::Equal, stop, end);
            self.just_branched = true;
            self.block(body);
            self.jump(top);
        }
        self.place(end);
        let code = start..self.program.code.len();
        self.program.open_loops.push(OpenLoop { code, span: self.span, at_will: condition.is_none() });
    }

    fn say(&mut self, patter: &[Patter]) {
        if !self.is_searching() {
            let report = match patter {
                [Patter::Shown(show)] => {
                    let question = self.phrases(&show.question);
                    self.lenient = true;
                    let values = show.values.iter().map(|value| (self.pile(value), value.kind)).collect();
                    self.lenient = false;
                    Report::Show { observers: show.observers[..].into(), values, question }
                }
                _ => Report::Say(self.phrases(patter)),
            };
            self.emit(Instruction::Report(report));
        }
    }

    pub(super) fn phrases(&mut self, patter: &[Patter]) -> Box<[Phrase]> {
        self.lenient = true;
        let phrase = |part: &Patter| match part {
            Patter::Words(words) => Phrase::Words(words.clone()),
            Patter::Value(value) => Phrase::Value(self.held(value), value.kind),
            Patter::Shown(_) => unreachable!("a `show` is all of its statement"),
        };
        let phrases = patter.iter().map(phrase).collect();
        self.lenient = false;
        phrases
    }

    fn call(&mut self, arguments: &[(VariableId, Expression)], body: &[Statement], from_prelude: bool) {
        let is_one_move = from_prelude && !self.in_prelude;
        if is_one_move {
            self.moment_of_move();
        }
        for (variable, argument) in arguments {
            let (value, piles) = self.passed(argument);
            self.bind(*variable, value, piles);
        }
        if is_one_move {
            self.house_prelude_variables(body);
            self.in_prelude = true;
        }
        self.block(body);
        if is_one_move {
            self.in_prelude = false;
            self.emit(Instruction::CountMove);
            self.report(Report::Moved);
        }
    }

    fn house_prelude_variables(&mut self, body: &[Statement]) {
        let mut variables = indexmap::IndexSet::new();
        Statement::walk(body, &mut |statement| {
            variables.extend(statement.variable().filter(|&own| self.trick.variables[own].scope == Scope::Prelude));
        });
        for variable in variables {
            let register = self.house(variable);
            self.copy(register, Operand::Constant(Value::Missing));
        }
    }
}
