//! Checks `observer`, `show`, and the questions about what an observer can tell.

use super::building::expression;
use super::checker::Checker;
use super::numbers::split_given;
use super::problem::Problem;
use super::{Condition, Knowledge, Patter, Scope, Secret, Show, Statement, StatementKind, SymbolKind, Term};
use crate::source::{Span, closest};
use crate::syntax::on_one_line;
use crate::syntax::tree::{self, ExpressionKind, Name};

const QUESTIONS: [(&str, Knowledge); 3] =
    [("knows", Knowledge::Knows), ("best_guess", Knowledge::BestGuess), ("learns_nothing", Knowledge::LearnsNothing)];

/// A question about an observer, as it is written.
pub struct Asked<'a> {
    pub knowledge: Knowledge,
    name: &'a Name,
    arguments: &'a [tree::Expression],
}

impl<'a> Checker<'a> {
    pub(super) fn declare_observer(&mut self, name: &'a Name) {
        self.check_spelling(name);
        self.symbols.declare(&name.text, name.span, SymbolKind::Observer, None);
        let first = *self.names.observers.entry(&name.text).or_insert(name.span);
        if first != name.span {
            self.report(Problem::NameTaken { name: &name.text, kind: SymbolKind::Observer, first }, name.span);
        }
    }

    pub(super) fn warn_of_idle_observers(&mut self, file: &'a tree::File) {
        let mut idle = self.names.observers.clone();
        tree::Statement::walk(&file.statements, &mut |statement| {
            if let tree::StatementKind::Show(show) = &statement.kind {
                idle.retain(|name, _| !show.observers.iter().any(|shown| shown.text == *name));
            }
        });
        if !self.misparsed {
            idle.into_iter().for_each(|(name, span)| self.report(Problem::IdleObserver(name), span));
        }
    }

    /// The values are passed as a routine's arguments are, so every engine finds their faults and can ignore the rest.
    pub(super) fn show(&mut self, show: &'a tree::Show, span: Span) -> StatementKind {
        let (mut arguments, mut values) = (Vec::new(), Vec::new());
        for written in &show.values {
            let value = self.value(written);
            let Some(value) = self.any(value, written.span) else { continue };
            let variable = self.new_variable("shown", value.kind, Scope::Local);
            values.push(expression(Term::Variable(variable), value.kind));
            arguments.push((variable, value));
        }
        self.keep_copies(arguments.iter().map(|(_, value)| value));
        self.check_distinct(show.observers.iter(), SymbolKind::Observer);
        let observers = show.observers.iter().filter_map(|name| self.observer(&name.text, name.span)).collect();
        let shown = Patter::Shown(Box::new(Show { observers, values, question: self.patter(&show.question, span) }));
        let body = vec![Statement { kind: StatementKind::Say(vec![shown]), span: self.at(span) }];
        StatementKind::Call { arguments, body, from_prelude: false }
    }

    fn observer(&mut self, name: &str, span: Span) -> Option<usize> {
        if let Some((number, _, &declared)) = self.names.observers.get_full(name) {
            self.refer(span, declared);
            return Some(number);
        }
        if !self.names.excused.contains(name) {
            self.report(
                Problem::UnknownObserver { name, meant: closest(name, self.names.observers.keys().copied()) },
                span,
            );
        }
        None
    }

    /// None unless the expression is one of these questions. A definition of the file's own wins.
    pub(super) fn asked_of_observer(&self, expression: &'a tree::Expression) -> Option<Asked<'a>> {
        let ExpressionKind::Call(name, arguments) = &expression.ungrouped().kind else { return None };
        let (_, knowledge) = QUESTIONS.iter().find(|(word, _)| *word == name.text && !self.defines_function(word))?;
        Some(Asked { knowledge: *knowledge, name, arguments })
    }

    /// Also gives what follows `given` in the last argument.
    pub(super) fn secret(
        &mut self,
        Asked { knowledge, name, arguments }: Asked<'a>,
    ) -> (Secret, Option<&'a tree::Expression>) {
        let mut secret = Secret { knowledge, observer: 0, parts: Vec::new() };
        let [tree::Expression { kind: ExpressionKind::Name(observer), span }, earlier @ .., last] = arguments else {
            let signature = &format!("{}(OBSERVER, SECRET, ...)", name.text);
            self.report(Problem::WrongArguments { name: &name.text, signature }, name.span);
            return (secret, None);
        };
        secret.observer = self.observer(observer, *span).unwrap_or(usize::MAX);
        let (last, given) = if knowledge == Knowledge::ChanceOfKnowing { (last, None) } else { split_given(last) };
        for written in earlier.iter().chain([last]) {
            let (value, text) = (self.value(written), on_one_line(self.excerpt(written.span)));
            secret.parts.extend(self.any(value, written.span).map(|expression| Condition { expression, text }));
        }
        (secret, given)
    }
}
