//! Evaluates expressions to terms.

use std::rc::Rc;

use super::arithmetic::Term;
use super::quantifiers::Members;
use super::run::Run;
use super::value::{Card, Cards, Content, Value};
use crate::check::{self, Binary, Comparison, Connective, Expression, Quantifier, Type, Unary, VariableId};
use crate::source::Span;

/// The value that a truth is to be shown to have; none if either may be wanted.
pub type Aim = Option<bool>;

impl<'a> Run<'a> {
    pub fn value(&mut self, expression: &'a Expression) -> Value<'a> {
        self.value_for(expression, None)
    }

    /// For a statement, where no value is missing.
    pub fn number(&mut self, expression: &'a Expression) -> Term<'a> {
        self.value(expression).number()
    }

    pub fn truth(&mut self, expression: &'a Expression, aim: Aim) -> Term<'a> {
        self.value_for(expression, aim).holds()
    }

    /// As `value`, with a pile's cards in place of the pile.
    pub fn snapshot(&mut self, expression: &'a Expression) -> Value<'a> {
        let value = self.value(expression);
        Value::from(self.cards_of(&value)).or_missing(value.missing)
    }

    pub fn value_for(&mut self, expression: &'a Expression, aim: Aim) -> Value<'a> {
        let outer = self.span;
        if expression.span != Span::default() {
            self.span = expression.span;
        }
        let is_reached = !self.guard.is(0) && self.goes_on();
        let value =
            if is_reached { self.evaluate(expression, aim) } else { Value::missing(self.terms, expression.kind) };
        self.span = outer;
        value
    }

    fn evaluate(&mut self, expression: &'a Expression, aim: Aim) -> Value<'a> {
        use check::Term as Written;
        let terms = self.terms;
        match &expression.term {
            Written::Integer(number) => terms.number(*number).into(),
            Written::Truth(truth) => terms.truth(*truth).into(),
            Written::Card(face) => Card { print: self.print_of(*face), up: terms.truth(false), seen: None }.into(),
            Written::Option(number) | Written::Text(number) => terms.number(*number).into(),
            Written::Pile(pile) => terms.number(pile.0).into(),
            Written::List(list) => Rc::new(Cards::List(self.stock(&self.open.lists[*list]))).into(),
            Written::Variable(variable) => {
                let value =
                    self.state.variables[*variable].clone().unwrap_or_else(|| Value::missing(terms, expression.kind));
                Value { missing: self.missing_unless(!value.missing, "the variable is set"), ..value }
            }
            Written::RowPile { first, size, number } => {
                let number = self.value(number);
                let missing = self.missing_unless(number.number().within(1, *size as i64), "the row has the pile");
                let pile = number.number().max(1).min(*size as i64) + (first.0 as i64 - 1);
                Value::from(pile).or_missing(number.missing | missing)
            }
            Written::Slice { pile, first, last, .. } => {
                let [pile, first, last] = [pile, first, last].map(|part| self.value(part));
                let (of, above, end) = (self.cards_of(&pile), first.number() - 1, last.number());
                let missing =
                    self.missing_unless(above.within(0, end) & end.at_most(of.size()), "the positions are there");
                Value::from(Rc::new(Cards::Slice { of, above, size: end - above }))
                    .or_missing(pile.missing | first.missing | last.missing | missing)
            }
            Written::Unary(operation, inner) => self.unary(*operation, inner, aim),
            Written::Binary(operation, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.binary(*operation, &left, &right).or_missing(left.missing | right.missing)
            }
            Written::Compare(comparison, left, right) => self.compare(*comparison, left, right, aim).into(),
            Written::Connect(connective, left, right) => {
                self.connect(*connective, aim, |run, aim| run.truth(left, aim), |run, aim| run.truth(right, aim)).into()
            }
            Written::If { condition, then, otherwise } => {
                let condition = self.truth(condition, None);
                let [then, otherwise] = [(condition, then), (!condition, otherwise)].map(|(when, side)| {
                    self.under(when, |run| {
                        if expression.kind == Type::Snapshot { run.snapshot(side) } else { run.value_for(side, aim) }
                    })
                });
                self.either(condition, then, otherwise)
            }
            Written::Quantify { quantifier, variable, domain, body } => {
                self.quantified(*quantifier, *variable, domain, body, aim)
            }
            Written::Use { arguments, body, .. } => self.with_arguments(arguments, |run| run.value_for(body, aim)),
        }
    }

    pub fn with_arguments<Made>(
        &mut self,
        arguments: &'a [(VariableId, Expression)],
        act: impl FnOnce(&mut Self) -> Made,
    ) -> Made {
        for (variable, argument) in arguments {
            self.state.variables[*variable] = Some(self.passed(argument));
        }
        let made = act(self);
        arguments.iter().for_each(|(variable, _)| self.state.variables[*variable] = None);
        made
    }

    /// A pile is passed by reference, and a snapshot by value.
    pub fn passed(&mut self, expression: &'a Expression) -> Value<'a> {
        if expression.kind == Type::Snapshot { self.snapshot(expression) } else { self.value(expression) }
    }

    /// Evaluates the right side only for the plays in which the left does not settle it.
    pub fn connect(
        &mut self,
        connective: Connective,
        aim: Aim,
        left: impl FnOnce(&mut Self, Aim) -> Term<'a>,
        right: impl FnOnce(&mut Self, Aim) -> Term<'a>,
    ) -> Term<'a> {
        let settles = match connective {
            Connective::Iff => return left(self, None).iff(right(self, None)),
            Connective::And => !left(self, aim),
            Connective::Or => left(self, aim),
            Connective::Implies => !left(self, aim.map(|aim| !aim)),
        };
        let right = self.under(!settles, |run| right(run, aim));
        if connective == Connective::And { !settles & right } else { settles | right }
    }

    fn unary(&mut self, operation: Unary, inner: &'a Expression, aim: Aim) -> Value<'a> {
        let terms = self.terms;
        let inner = self.value_for(inner, aim.filter(|_| operation == Unary::Not).map(|aim| !aim));
        let value = match operation {
            Unary::Not => return (!inner.holds()).into(),
            Unary::Negate => (inner.number() * -1).into(),
            Unary::Abs => inner.number().max(inner.number() * -1).into(),
            Unary::Size => self.cards_of(&inner).size().into(),
            Unary::Top => self.read(&inner, terms.number(1)),
            Unary::Bottom => self.read(&inner, self.cards_of(&inner).size()),
            Unary::Feature(feature) => self.feature(feature, inner.card()),
            Unary::TextLetters => {
                let letters =
                    |text: &String| terms.number(text.chars().filter(|letter| letter.is_alphabetic()).count());
                let texts = (0..).zip(&self.open.trick.texts);
                terms.first(texts.map(|(number, text)| (inner.number().equals(number), letters(text)))).into()
            }
        };
        value.or_missing(inner.missing)
    }

    fn read(&mut self, pile: &Value<'a>, position: Term<'a>) -> Value<'a> {
        self.working.followed.insert(self.span);
        let cards = self.cards_of(pile);
        let missing = self.missing_unless(position.within(1, cards.size()), "the position is there");
        Value::from(self.card_at(&cards, position)).or_missing(missing)
    }

    fn binary(&mut self, operation: Binary, left: &Value<'a>, right: &Value<'a>) -> Value<'a> {
        let (pile, card) = match operation {
            Binary::Arithmetic(operation) => {
                let result = self.calculate(operation, left.number(), right.number());
                self.working.overflows |=
                    result.number().constant().is_some_and(|number| i64::try_from(number).is_err());
                return result;
            }
            Binary::CardAt => return self.read(left, right.number()),
            Binary::Contains => (left, right),
            Binary::Position => (right, left),
        };
        self.working.followed.insert(self.span);
        let (found, position) =
            self.under(!(pile.missing | card.missing), |run| run.find(&run.cards_of(pile), card.card()));
        if operation == Binary::Contains {
            return found.into();
        }
        Value::from(position).or_missing(self.missing_unless(found, "the card is in the pile"))
    }

    fn compare(&mut self, comparison: Comparison, left: &'a Expression, right: &'a Expression, aim: Aim) -> Term<'a> {
        let is_of_piles = matches!(left.kind, Type::Pile | Type::Snapshot);
        let [left, right] = [left, right].map(|side| if is_of_piles { self.snapshot(side) } else { self.value(side) });
        let are_there = !(left.missing | right.missing);
        match comparison {
            Comparison::Equal => are_there & self.equal(&left, &right, aim),
            Comparison::Unequal => !(are_there & self.equal(&left, &right, aim.map(|aim| !aim))),
            Comparison::Less => are_there & left.number().less(right.number()),
            Comparison::AtMost => are_there & left.number().at_most(right.number()),
            Comparison::Greater => are_there & left.number().greater(right.number()),
            Comparison::AtLeast => are_there & left.number().at_least(right.number()),
        }
    }

    fn equal(&mut self, left: &Value<'a>, right: &Value<'a>, aim: Aim) -> Term<'a> {
        match &left.content {
            Content::Number(number) => number.equals(right.number()),
            Content::Card(card) => self.same_face(card, right.card()),
            Content::Cards(one) => {
                let other = self.cards_of(right);
                let (fits, positions) =
                    (one.size().equals(other.size()), Members::range(self.terms.number(1), one.size()));
                let mut agree = |run: &mut Self, position: Term<'a>, _: Aim| {
                    let cards = [one, &other].map(|cards| run.card_at(cards, position));
                    run.same_face(&cards[0], &cards[1]).into()
                };
                fits & self
                    .under(fits, |run| run.quantify(Quantifier::Forall, &positions, aim, &[], &mut agree))
                    .number()
            }
        }
    }
}
