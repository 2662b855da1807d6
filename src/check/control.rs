//! Checks statements.

use super::checker::Checker;
use super::expansion::Local;
use super::names::Meaning;
use super::problem::Problem;
use super::values::Value;
use super::{Branch, Domain, Expression, Patter, Scope, Statement, StatementKind, Term, Type, VariableId};
use crate::source::Span;
use crate::syntax::tree::{self, Name};

impl<'a> Checker<'a> {
    pub(super) fn block(&mut self, statements: &'a [tree::Statement]) -> Vec<Statement> {
        let mut block = Vec::with_capacity(statements.len());
        for statement in statements {
            if self.halted {
                break;
            }
            block.extend(self.statement(statement));
        }
        block
    }

    /// None for a declaration, and for what has an error.
    pub(super) fn statement(&mut self, statement: &'a tree::Statement) -> Option<Statement> {
        let kind = self.deeper(statement.span, |checker| checker.statement_by_kind(statement))??;
        Some(Statement { kind, span: self.at(statement.span) })
    }

    fn statement_by_kind(&mut self, statement: &'a tree::Statement) -> Option<StatementKind> {
        use tree::StatementKind as Written;
        match &statement.kind {
            Written::Move(written) => Some(StatementKind::Move(Box::new(self.handling(written)))),
            Written::Select(selection) => self.select(selection, statement.span),
            Written::Cases { variable, question, cases } => self.cases(variable, question, cases, statement.span),
            Written::Let(variable, value) => self.assignment(variable, value),
            Written::If { arms, otherwise } => Some(self.ladder(arms, otherwise.as_ref())),
            Written::Repeat { count: None, body } => Some(StatementKind::RepeatAny { body: self.block(body) }),
            Written::Repeat { count: Some(count), body } => {
                Some(StatementKind::Repeat { count: self.need(count, Type::Integer), body: self.block(body) })
            }
            Written::Find { most, body } => self.hole(statement, most, body),
            Written::While { condition, body } => {
                Some(StatementKind::While { condition: self.need(condition, Type::Truth), body: self.block(body) })
            }
            Written::For { variable, domain, body } => Some(self.for_loop(variable, domain, body)),
            Written::Assert(condition) => Some(StatementKind::Assert(self.need(condition, Type::Truth))),
            Written::Say(patter) => Some(StatementKind::Say(self.patter(patter, statement.span))),
            Written::Show(show) => Some(self.show(show, statement.span)),
            Written::Observe => Some(StatementKind::Observe),
            Written::Call(name, arguments) if self.spend_on_copy(name.text.len(), name.span) => {
                self.call(name, arguments, statement.span)
            }
            Written::Broken(broken) => {
                self.block(&broken.body);
                None
            }
            _ => None,
        }
    }

    pub(super) fn branch(&mut self, branch: &'a tree::Branch) -> Branch {
        Branch { span: self.at(branch.span), body: self.block(&branch.body) }
    }

    fn ladder(
        &mut self,
        arms: &'a [(tree::Expression, tree::Branch)],
        last: Option<&'a tree::Branch>,
    ) -> StatementKind {
        let arms = arms.iter().map(|(condition, arm)| (self.need(condition, Type::Truth), self.branch(arm))).collect();
        StatementKind::If { arms, otherwise: last.map(|last| self.branch(last)) }
    }

    fn for_loop(&mut self, name: &'a Name, domain: &'a tree::Domain, body: &'a [tree::Statement]) -> StatementKind {
        let (domain, kind) = self.domain(domain, None);
        if let Domain::Listed(values) = &domain {
            self.keep_copies(values.iter());
        }
        let variable = self.bind(name, kind);
        let body = self.block(body);
        self.frame.locals.pop();
        StatementKind::For { variable, domain, body }
    }

    pub(super) fn patter(&mut self, pieces: &'a [tree::Patter], line: Span) -> Vec<Patter> {
        pieces.iter().filter_map(|piece| self.piece_of_patter(piece, line)).collect()
    }

    fn piece_of_patter(&mut self, piece: &'a tree::Patter, line: Span) -> Option<Patter> {
        match piece {
            tree::Patter::Words(words) => self.spend_on_copy(words.len(), line).then(|| Patter::Words(words.clone())),
            tree::Patter::Value(hole) => {
                let value = self.value(hole);
                let value = self.any(value, hole.span)?;
                if matches!(value.kind, Type::Pile | Type::Snapshot) {
                    self.keep_copy(hole.span);
                }
                Some(Patter::Value(value))
            }
        }
    }

    fn assignment(&mut self, name: &'a Name, written: &'a tree::Expression) -> Option<StatementKind> {
        let known = self.known_type(name);
        let value = match (self.value_for(written, known), known) {
            (Value::Unknown(Some(original)), _) => {
                let copy = self.set(name, None)?;
                self.inference.note_copy(original, copy);
                return None;
            }
            (number @ Value::Literal(_), Some(Type::Card)) => Some(self.fit(number, Type::Card, written.span)),
            (value, _) => self.any(value, written.span),
        };
        let stored = |value: &Expression| if value.kind == Type::Pile { Type::Snapshot } else { value.kind };
        let variable = self.set(name, value.as_ref().map(stored));
        Some(StatementKind::Let { variable: variable?, value: value? })
    }

    /// The type of the file's variable of this name, if it has one yet.
    pub(super) fn known_type(&self, name: &Name) -> Option<Type> {
        match self.names.globals.get(name.text.as_str())?.meaning {
            Meaning::Variable(variable) if self.frame.prelude.is_none() => self.inference.known(variable),
            _ => None,
        }
    }

    /// The variable that a `let` or a `select` gives a value of this type.
    pub(super) fn set(&mut self, name: &'a Name, kind: Option<Type>) -> Option<VariableId> {
        self.spend_on_copy(name.text.len(), name.span);
        if self.frame.prelude.is_some() {
            return Some(self.set_in_prelude(name, kind?));
        }
        if let Some(declared) = self.frame.find(&name.text).map(|local| local.span) {
            self.refer(name.span, declared);
            self.report(Problem::SetsLocal { name: &name.text, declared }, name.span);
            return None;
        }
        let global = *self.names.globals.get(name.text.as_str())?;
        let Meaning::Variable(variable) = global.meaning else { return None };
        self.refer(name.span, global.span);
        if kind == Some(Type::Snapshot) {
            self.keep_copy(global.span);
        }
        match (self.inference.known(variable), kind) {
            (Some(known), Some(found)) if known != found => {
                let first = Some(global.span).filter(|first| *first != name.span);
                self.report(Problem::ChangesType { name: &name.text, known, found, first }, name.span);
            }
            (_, Some(Type::Pile)) => self.inference.learn_pile(variable),
            (_, Some(kind)) => self.inference.learn(variable, kind),
            _ => {}
        }
        Some(variable)
    }

    fn set_in_prelude(&mut self, name: &'a Name, kind: Type) -> VariableId {
        let earlier = self.frame.own.iter().find(|own| own.name == name.text).and_then(|own| own.value.expression());
        if let Some(&Term::Variable(variable)) = earlier.map(|earlier| &earlier.term) {
            return variable;
        }
        let variable = self.new_variable(&name.text, kind, Scope::Prelude);
        let value = Value::Plain(self.make(Term::Variable(variable), kind, name.span));
        self.frame.own.push(Local { name: &name.text, span: name.span, value });
        variable
    }
}
