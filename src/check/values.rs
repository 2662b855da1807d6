//! What an expression can turn out to be, and how that is fitted to the type that its place needs.

use super::checker::Checker;
use super::problem::Problem;
use super::{Expression, Formula, PileId, Term, Type, VariableId};
use crate::cards::Face;
use crate::source::Span;
use crate::syntax::tree::{self, ExpressionKind};

#[derive(Clone)]
pub enum Value {
    Plain(Expression),
    /// An integer literal, which names a numbered card where one is needed; or an `if` or a definition that gives one.
    Literal(Expression),
    Row {
        first: PileId,
        size: usize,
    },
    Temporal(Formula),
    /// Nothing can be said, after an error or for want of an argument; or only that it has a variable's type.
    Unknown(Option<VariableId>),
}

impl Value {
    pub const UNKNOWN: Value = Value::Unknown(None);

    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Value::Plain(expression) | Value::Literal(expression) => Some(expression),
            _ => None,
        }
    }

    pub fn kind(&self) -> Option<Type> {
        self.expression().map(|expression| expression.kind)
    }

    /// Whether it is the same throughout every play, and so can stand in for an argument.
    pub fn is_constant(&self) -> bool {
        use Term::{Card, Integer, List, Option, Pile, Text, Truth};
        self.expression().is_none_or(|expression| {
            matches!(expression.term, Integer(_) | Truth(_) | Card(_) | Option(_) | Text(_) | Pile(_) | List(_))
        })
    }

    /// The same value, as if it were written at `span`.
    pub fn placed(self, span: Span) -> Value {
        match self {
            Value::Plain(expression) => Value::Plain(Expression { span, ..expression }),
            Value::Literal(expression) => Value::Literal(Expression { span, ..expression }),
            Value::Temporal(formula) => Value::Temporal(Formula { span, ..formula }),
            other => other,
        }
    }
}

/// The one type that several values must have: that of the first which is more than a literal.
pub fn common_type<'v>(values: impl Iterator<Item = &'v Value> + Clone) -> Option<Type> {
    let mut plain = values.clone().filter(|value| matches!(value, Value::Plain(_))).filter_map(Value::kind);
    match plain.next() {
        Some(Type::Pile) if plain.any(|kind| kind == Type::Snapshot) => Some(Type::Snapshot),
        Some(kind) => Some(kind),
        None if values.clone().any(|value| matches!(value, Value::Unknown(_))) => None,
        None => Some(Type::Integer),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn refuse(&mut self, problem: Problem, span: Span) -> Value {
        self.report(problem, span);
        Value::UNKNOWN
    }

    /// Checks an expression that must have a type. `Snapshot` asks for any cards that can be read.
    pub(super) fn need(&mut self, expression: &'a tree::Expression, wanted: Type) -> Expression {
        let value = self.value_for(expression, Some(wanted));
        self.fit(value, wanted, expression.span)
    }

    pub(super) fn value_for(&mut self, expression: &'a tree::Expression, wanted: Option<Type>) -> Value {
        match &expression.kind {
            ExpressionKind::Name(name) if self.spend_on_copy(name.len(), expression.span) => self
                .deeper(expression.span, |checker| checker.name(name, expression.span, wanted))
                .unwrap_or(Value::UNKNOWN),
            _ => self.value(expression),
        }
    }

    /// A value that does not fit gives a stand-in that does, so that checking can go on.
    pub(super) fn fit(&mut self, value: Value, wanted: Type, span: Span) -> Expression {
        match value {
            Value::Literal(number) if wanted == Type::Card => return self.numbered_card(number),
            Value::Plain(found) | Value::Literal(found) => {
                if found.kind == wanted || (found.kind, wanted) == (Type::Pile, Type::Snapshot) {
                    return found;
                }
                self.report(Problem::WrongType { wanted, found: found.kind, text: self.excerpt(span) }, span);
            }
            Value::Unknown(Some(variable)) => self.inference.note_wanted(variable, wanted),
            other => self.refuse_unfit(&other, span),
        }
        self.stand_in(wanted, span)
    }

    /// Checks a value that may have any type. None if it has none.
    pub(super) fn any(&mut self, value: Value, span: Span) -> Option<Expression> {
        match value {
            Value::Plain(expression) | Value::Literal(expression) => Some(expression),
            other => {
                self.refuse_unfit(&other, span);
                None
            }
        }
    }

    fn refuse_unfit(&mut self, value: &Value, span: Span) {
        match value {
            Value::Row { .. } => self.report(Problem::RowAsValue(self.excerpt(span)), span),
            Value::Temporal(_) => self.report(Problem::TemporalInCondition, span),
            _ => self.doubts += 1,
        }
    }

    /// It never reaches a finished trick: an error, or another pass, follows.
    pub(super) fn stand_in(&mut self, kind: Type, span: Span) -> Expression {
        self.doubts += 1;
        self.make(Term::Variable(VariableId(usize::MAX)), kind, span)
    }

    fn numbered_card(&mut self, number: Expression) -> Expression {
        let mut convert = |part: Box<Expression>| Box::new(self.numbered_card(*part));
        let term = match number.term {
            Term::If { condition, then, otherwise } => {
                Term::If { condition, then: convert(then), otherwise: convert(otherwise) }
            }
            Term::Use { arguments, body, definition } => Term::Use { arguments, body: convert(body), definition },
            Term::Integer(face) => {
                let card = self.card(&Face::Numbered(face), number.span);
                return self.fit(card, Type::Card, number.span);
            }
            _ => return self.stand_in(Type::Card, number.span),
        };
        Expression { term, kind: Type::Card, span: number.span }
    }

    /// The value of an integer that must be known before anything runs.
    pub(super) fn constant(&mut self, expression: &'a tree::Expression) -> Option<i64> {
        let doubts = self.doubts;
        let checked = self.pinning(|checker| checker.need(expression, Type::Integer));
        if let Term::Integer(value) = checked.term {
            return Some(value);
        }
        if self.doubts == doubts {
            // Arithmetic on constants is left undone only where it cannot be done.
            let impossible = !checked.any(|part| part.kind != Type::Integer || matches!(part.term, Term::Variable(_)));
            self.report(if impossible { Problem::NoValue } else { Problem::NotConstant }, expression.span);
        }
        None
    }
}
