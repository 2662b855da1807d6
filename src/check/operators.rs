//! Checks expressions and their operators, and works out those that are constant.

use super::checker::{Checker, SMALL_ITEMS};
use super::problem::Problem;
use super::values::{Value, common_type};
use super::{Arithmetic, Binary, Comparison, Connective, Expression, Form, Formula, PileId, Scope, Term, Type, Unary};
use crate::cards::Face;
use crate::source::Span;
use crate::syntax::tree::{self, ExpressionKind, Infix, Prefix};

type Sides = [tree::Expression; 2];

pub fn comparison(operator: Infix) -> Option<Comparison> {
    Some(match operator {
        Infix::Equal => Comparison::Equal,
        Infix::Unequal => Comparison::Unequal,
        Infix::Less => Comparison::Less,
        Infix::AtMost => Comparison::AtMost,
        Infix::Greater => Comparison::Greater,
        Infix::AtLeast => Comparison::AtLeast,
        _ => return None,
    })
}

fn connective(operator: Infix) -> Option<Connective> {
    Some(match operator {
        Infix::And => Connective::And,
        Infix::Or | Infix::Bar => Connective::Or,
        Infix::Implies => Connective::Implies,
        Infix::Iff => Connective::Iff,
        _ => return None,
    })
}

fn arithmetic(operator: Infix) -> Option<Arithmetic> {
    Some(match operator {
        Infix::Add => Arithmetic::Add,
        Infix::Subtract => Arithmetic::Subtract,
        Infix::Multiply => Arithmetic::Multiply,
        Infix::Divide => Arithmetic::Divide,
        Infix::Remainder => Arithmetic::Remainder,
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    pub(super) fn value(&mut self, expression: &'a tree::Expression) -> Value {
        self.deeper(expression.span, |checker| checker.value_by_kind(expression)).unwrap_or(Value::UNKNOWN)
    }

    fn value_by_kind(&mut self, expression: &'a tree::Expression) -> Value {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Number(digits) => self.number(digits, span).map_or(Value::UNKNOWN, Value::Literal),
            ExpressionKind::Truth(truth) => Value::Plain(self.make(Term::Truth(*truth), Type::Truth, span)),
            ExpressionKind::PlayingCard(face) => self.card(face, span),
            ExpressionKind::Text(text) => self.text(text, span),
            ExpressionKind::Name(name) if self.spend_on_copy(name.len(), span) => self.name(name, span, None),
            ExpressionKind::Hand => self.hand(span),
            ExpressionKind::Top => Value::Plain(self.make(Term::Integer(1), Type::Integer, span)),
            ExpressionKind::List(items) => self.list(items, span),
            ExpressionKind::Length(length) => self.length(*length, span),
            ExpressionKind::Group(inner) => self.value(inner),
            ExpressionKind::Index(pile, position) => self.index(pile, position, span),
            ExpressionKind::Slice(parts) => self.slice(parts, span),
            ExpressionKind::Call(name, arguments) => self.function(name, arguments, span),
            ExpressionKind::Quantify(quantification) => self.quantify(quantification, span),
            ExpressionKind::Prefix(Prefix::Negate, _, operand) => self.negate(operand, span),
            ExpressionKind::Prefix(Prefix::Not, _, operand) => self.not(operand, span),
            ExpressionKind::Prefix(prefix, sign, operand) => self.temporal_prefix(*prefix, *sign, operand, span),
            ExpressionKind::Infix(operator, sign, sides) => self.infix(*operator, *sign, sides, span),
            ExpressionKind::If(parts) => self.conditional(parts, span),
            ExpressionKind::Name(_) | ExpressionKind::Broken => Value::UNKNOWN,
        }
    }

    fn number(&mut self, digits: &str, span: Span) -> Option<Expression> {
        let number = digits.parse().ok().map(|number| self.make(Term::Integer(number), Type::Integer, span));
        if number.is_none() {
            self.report(if digits.contains('.') { Problem::Decimal } else { Problem::NumberTooLarge }, span);
        }
        number.filter(|_| self.spend_on_copy(digits.len(), span))
    }

    fn text(&mut self, text: &'a str, span: Span) -> Value {
        self.spend_on_copy(text.len(), span);
        let (number, _) = self.texts.insert_full(text);
        Value::Plain(self.make(Term::Text(number), Type::Text, span))
    }

    fn index(&mut self, pile: &'a tree::Expression, position: &'a tree::Expression, span: Span) -> Value {
        let value = self.value_for(pile, Some(Type::Snapshot));
        let number = Box::new(self.need(position, Type::Integer));
        let (term, kind) = match (value, &number.term) {
            (Value::Row { first, size }, &Term::Integer(number)) if (1..=size as i64).contains(&number) => {
                (Term::Pile(PileId(first.0 + number as usize - 1)), Type::Pile)
            }
            (Value::Row { first, size }, _) => (Term::RowPile { first, size, number }, Type::Pile),
            // It may be a row or a pile.
            (Value::Unknown(None), _) => return Value::UNKNOWN,
            (value, _) => {
                let pile = Box::new(self.fit(value, Type::Snapshot, pile.span));
                (Term::Binary(Binary::CardAt, pile, number), Type::Card)
            }
        };
        Value::Plain(self.make(term, kind, span))
    }

    fn slice(&mut self, [pile, first, last]: &'a [tree::Expression; 3], span: Span) -> Value {
        let pile = self.need(pile, Type::Snapshot).into();
        let (first, last) = (self.need(first, Type::Integer).into(), self.need(last, Type::Integer).into());
        self.spend(self.longest_pile / SMALL_ITEMS, span);
        let home = self.new_variable("slice", Type::Snapshot, Scope::Internal);
        Value::Plain(self.make(Term::Slice { pile, first, last, home }, Type::Snapshot, span))
    }

    fn negate(&mut self, operand: &'a tree::Expression, span: Span) -> Value {
        // The least integer has no positive twin to negate.
        if matches!(&operand.kind, ExpressionKind::Number(digits) if digits.parse() == Ok(i64::MIN.unsigned_abs())) {
            return Value::Plain(self.make(Term::Integer(i64::MIN), Type::Integer, span));
        }
        let operand = self.need(operand, Type::Integer);
        self.unary(Unary::Negate, operand, Type::Integer, span)
    }

    fn not(&mut self, operand: &'a tree::Expression, span: Span) -> Value {
        match self.value_for(operand, Some(Type::Truth)) {
            Value::Temporal(inner) => Value::Temporal(Formula { form: Form::Not(Box::new(inner)), span }),
            value => {
                let operand = self.fit(value, Type::Truth, operand.span);
                self.unary(Unary::Not, operand, Type::Truth, span)
            }
        }
    }

    pub(super) fn unary(&mut self, operator: Unary, operand: Expression, kind: Type, span: Span) -> Value {
        let folded = match (operator, &operand.term) {
            (Unary::Negate, Term::Integer(number)) => number.checked_neg().map(Term::Integer),
            (Unary::Abs, Term::Integer(number)) => number.checked_abs().map(Term::Integer),
            (Unary::Not, Term::Truth(truth)) => Some(Term::Truth(!truth)),
            (Unary::TextLetters, &Term::Text(text)) if self.spend_on_copy(self.texts[text].len(), span) => {
                Some(Term::Integer(self.texts[text].chars().filter(|letter| letter.is_alphabetic()).count() as i64))
            }
            _ => None,
        };
        Value::Plain(self.make(folded.unwrap_or_else(|| Term::Unary(operator, Box::new(operand))), kind, span))
    }

    fn infix(&mut self, operator: Infix, sign: Span, sides: &'a Sides, span: Span) -> Value {
        if operator == Infix::Divide {
            self.check_division(sides, span);
        }
        if operator == Infix::Given {
            self.refuse(Problem::GivenMisplaced, sign)
        } else if operator == Infix::In {
            let (card, pile) = self.need_both(&sides[0], &sides[1], [Type::Card, Type::Snapshot]);
            Value::Plain(self.make(Term::Binary(Binary::Contains, pile.into(), card.into()), Type::Truth, span))
        } else if let Some(arithmetic) = arithmetic(operator) {
            self.arithmetic(arithmetic, &sides[0], &sides[1], span)
        } else if let Some(comparison) = comparison(operator) {
            self.compare(comparison, sides, span)
        } else if let Some(connective) = connective(operator) {
            self.connect(connective, sides, span)
        } else {
            self.temporal_infix(operator, sign, sides, span)
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: &'a tree::Expression,
        right: &'a tree::Expression,
        span: Span,
    ) -> Value {
        let (left, right) = (self.need(left, Type::Integer), self.need(right, Type::Integer));
        let folded = match (&left.term, &right.term) {
            (Term::Integer(left), Term::Integer(right)) => operator.apply(*left, *right).map(Term::Integer),
            _ => None,
        };
        let term =
            folded.unwrap_or_else(|| Term::Binary(Binary::Arithmetic(operator), Box::new(left), Box::new(right)));
        Value::Plain(self.make(term, Type::Integer, span))
    }

    fn connect(&mut self, connective: Connective, [left, right]: &'a Sides, span: Span) -> Value {
        let values = (self.value_for(left, Some(Type::Truth)), self.value_for(right, Some(Type::Truth)));
        if matches!(values, (Value::Temporal(_), _) | (_, Value::Temporal(_))) {
            let (left, right) = (self.lift(values.0, left), self.lift(values.1, right));
            return Value::Temporal(Formula { form: Form::Connect(connective, left, right), span });
        }
        let (left, right) = (self.fit(values.0, Type::Truth, left.span), self.fit(values.1, Type::Truth, right.span));
        let term = match (&left.term, &right.term) {
            (&Term::Truth(left), &Term::Truth(right)) => Term::Truth(match connective {
                Connective::And => left && right,
                Connective::Or => left || right,
                Connective::Implies => !left || right,
                Connective::Iff => left == right,
            }),
            _ => Term::Connect(connective, Box::new(left), Box::new(right)),
        };
        Value::Plain(self.make(term, Type::Truth, span))
    }

    fn compare(&mut self, comparison: Comparison, sides: &'a Sides, span: Span) -> Value {
        let (left, right) = match comparison {
            Comparison::Equal | Comparison::Unequal => self.equals(sides),
            _ => (self.need(&sides[0], Type::Integer), self.need(&sides[1], Type::Integer)),
        };
        let term = match (&left.term, &right.term) {
            (Term::Integer(left), Term::Integer(right)) => Term::Truth(comparison.holds(left, right)),
            _ => Term::Compare(comparison, Box::new(left), Box::new(right)),
        };
        Value::Plain(self.make(term, Type::Truth, span))
    }

    /// The two sides of `==` or `!=`, brought to one type.
    fn equals(&mut self, sides: &'a Sides) -> (Expression, Expression) {
        let values = self.comparands(sides);
        if let Some(card) = (0..2).find(|&side| self.is_card_against_number(&values[side], &values[1 - side])) {
            let (card, number) = (sides[card].span, self.excerpt(sides[1 - card].span));
            self.report(Problem::CardAgainstNumber { card: self.excerpt(card), number }, card);
            return (self.stand_in(Type::Card, card), self.stand_in(Type::Card, card));
        }
        let kind = match common_type(values.iter()) {
            Some(Type::Pile) => Type::Snapshot,
            kind => kind.unwrap_or(Type::Integer),
        };
        let [left, right] = values;
        (self.fit(left, kind, sides[0].span), self.fit(right, kind, sides[1].span))
    }

    /// A bare name is looked up in the light of the other side: beside an option, it is an option if it can be.
    fn comparands(&mut self, sides: &'a Sides) -> [Value; 2] {
        let name = |side: usize| match &sides[side].ungrouped().kind {
            ExpressionKind::Name(name) => Some(name.as_str()),
            _ => None,
        };
        let first = usize::from(name(0).is_some() && name(1).is_none());
        let mut values = [Value::UNKNOWN, Value::UNKNOWN];
        values[first] = self.value(&sides[first]);
        let beside = values[first].kind();
        let hidden = |checker: &mut Self, side: usize| {
            let name = name(side).filter(|name| checker.frame.find(name).is_none())?;
            let is_variable = checker.names.holds_option(name, &checker.inference);
            if is_variable { None } else { checker.option(name, sides[side].ungrouped().span) }
        };
        let option = if beside == Some(Type::Option) { hidden(self, 1 - first) } else { None };
        values[1 - first] = option.unwrap_or_else(|| self.value_for(&sides[1 - first], beside));
        if values[1 - first].kind() == Some(Type::Option)
            && beside != Some(Type::Option)
            && let Some(option) = hidden(self, first)
        {
            values[first] = option;
        }
        values
    }

    fn is_card_against_number(&self, card: &Value, number: &Value) -> bool {
        card.kind() == Some(Type::Card)
            && match number {
                Value::Literal(Expression { term: Term::Integer(face), .. }) => {
                    let faces = &self.names.faces;
                    let has_playing_cards = || faces.keys().any(|face| face.suit().is_some());
                    !self.names.cards_in_doubt && !faces.contains_key(&Face::Numbered(*face)) && has_playing_cards()
                }
                Value::Plain(number) => number.kind == Type::Integer,
                _ => false,
            }
    }

    fn conditional(&mut self, [condition, then, otherwise]: &'a [tree::Expression; 3], span: Span) -> Value {
        let condition = Box::new(self.need(condition, Type::Truth));
        let values = [self.value(then), self.value(otherwise)];
        let is_literal = values.iter().all(|value| matches!(value, Value::Literal(_)));
        let Some(kind) = common_type(values.iter()) else {
            return values.into_iter().find(|value| matches!(value, Value::Unknown(_))).unwrap_or(Value::UNKNOWN);
        };
        let [first, second] = values;
        let (then, otherwise) = (self.fit(first, kind, then.span), self.fit(second, kind, otherwise.span));
        let term = match (&condition.term, kind) {
            (Term::Truth(true), Type::Integer) => then.term,
            (Term::Truth(false), Type::Integer) => otherwise.term,
            _ => Term::If { condition, then: Box::new(then), otherwise: Box::new(otherwise) },
        };
        let chosen = self.make(term, kind, span);
        if is_literal { Value::Literal(chosen) } else { Value::Plain(chosen) }
    }
}
