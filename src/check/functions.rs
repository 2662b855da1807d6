//! Checks the calls of built-in functions.

use super::checker::Checker;
use super::names::Meaning;
use super::problem::Problem;
use super::values::Value;
use super::{Arithmetic, Binary, Feature, Term, Type, Unary};
use crate::source::Span;
use crate::syntax::tree::{Expression, ExpressionKind, Name};
use crate::syntax::vocabulary;

#[derive(Clone, Copy)]
enum Function {
    /// With the type of its argument and of its result.
    Unary(Unary, Type, Type),
    /// With the types of its arguments and of its result.
    Binary(Binary, [Type; 2], Type),
    Arithmetic(Arithmetic),
    Letters,
    Mate,
    Length,
    Star,
    /// It takes `NAME in VALUES: ...` and no arguments.
    Quantifier,
    /// It stands only as a whole formula.
    Question,
}

fn built_in(name: &str) -> Option<Function> {
    let feature = |feature, result| Function::Unary(Unary::Feature(feature), Type::Card, result);
    Some(match name {
        "size" => Function::Unary(Unary::Size, Type::Snapshot, Type::Integer),
        "top" => Function::Unary(Unary::Top, Type::Snapshot, Type::Card),
        "bottom" => Function::Unary(Unary::Bottom, Type::Snapshot, Type::Card),
        "abs" => Function::Unary(Unary::Abs, Type::Integer, Type::Integer),
        "rank" => feature(Feature::Rank, Type::Integer),
        "suit" => feature(Feature::Suit, Type::Option),
        "red" => feature(Feature::Red, Type::Truth),
        "black" => feature(Feature::Black, Type::Truth),
        "face_up" => feature(Feature::FaceUp, Type::Truth),
        "rank_letters" => feature(Feature::RankLetters, Type::Integer),
        "suit_letters" => feature(Feature::SuitLetters, Type::Integer),
        "letters" => Function::Letters,
        "contains" => Function::Binary(Binary::Contains, [Type::Snapshot, Type::Card], Type::Truth),
        "position" => Function::Binary(Binary::Position, [Type::Card, Type::Snapshot], Type::Integer),
        "min" => Function::Arithmetic(Arithmetic::Min),
        "max" => Function::Arithmetic(Arithmetic::Max),
        "power" => Function::Arithmetic(Arithmetic::Power),
        "binomial" => Function::Arithmetic(Arithmetic::Binomial),
        "mate" => Function::Mate,
        "len" => Function::Length,
        "star" => Function::Star,
        "forall" | "exists" | "count" | "sum" => Function::Quantifier,
        "P" | "mean" | "distribution" | "knows" | "best_guess" | "learns_nothing" => Function::Question,
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    pub(super) fn function(&mut self, name: &'a Name, arguments: &'a [Expression], span: Span) -> Value {
        let function = built_in(&name.text);
        let global = self.names.globals.get(name.text.as_str()).copied().filter(|_| self.frame.prelude.is_none());
        // A definition wins over a built-in function, unless it takes no arguments and so cannot be meant.
        if let Some(Meaning::Definition { definition, in_formulas }) = global.map(|global| global.meaning)
            && (function.is_none() || arguments.is_empty() || !definition.inputs.is_empty())
        {
            self.refer(name.span, definition.name.span);
            return self.use_definition(definition, in_formulas, arguments, span);
        }
        match function {
            Some(function) => self.apply(function, name, arguments, span),
            None if global.is_some_and(|global| matches!(global.meaning, Meaning::Spoiled)) => Value::UNKNOWN,
            None => {
                self.pass_over(arguments);
                self.unknown_function(name)
            }
        }
    }

    fn apply(&mut self, function: Function, name: &Name, arguments: &'a [Expression], span: Span) -> Value {
        match (function, arguments) {
            (Function::Unary(operator, wanted, result), [argument]) => {
                let operand = self.need(argument, wanted);
                self.unary(operator, operand, result, span)
            }
            (Function::Binary(operator, wanted, result), [left, right]) => {
                let (left, right) = self.need_both(left, right, wanted);
                Value::Plain(self.make(Term::Binary(operator, Box::new(left), Box::new(right)), result, span))
            }
            (Function::Arithmetic(operator), [left, right]) => self.arithmetic(operator, left, right, span),
            (Function::Letters, [argument]) => self.letters(argument, span),
            (Function::Mate, [card]) => self.mate(card, span),
            (Function::Length, [steps]) => self.exact_length(steps, span),
            (Function::Star, [piece]) => self.star(name.span, piece, span),
            (Function::Question, _) | (Function::Arithmetic(Arithmetic::Min | Arithmetic::Max), [_])
                if self.frame.is_formula() =>
            {
                self.refuse(Problem::QuestionInside(&name.text), span)
            }
            (Function::Question, _) if !self.frame.is_formula() => self.refuse(Problem::FormulaOutside, span),
            _ => {
                // The first argument of a quantifier that lacks its colon is `NAME in VALUES`, and the name is unknown.
                if !matches!(function, Function::Quantifier) {
                    self.pass_over(arguments);
                }
                let signature = vocabulary::find(&name.text).map_or("", |entry| entry.signature);
                self.refuse(Problem::WrongArguments { name: &name.text, signature }, span)
            }
        }
    }

    fn letters(&mut self, argument: &'a Expression, span: Span) -> Value {
        let value = self.value(argument);
        let (operator, wanted) = match value.kind() {
            Some(Type::Card) => (Unary::Feature(Feature::Letters), Type::Card),
            Some(Type::Text) | None => (Unary::TextLetters, Type::Text),
            Some(_)
                if let ExpressionKind::Call(feature, inner) = &argument.kind
                    && let ("suit" | "rank", [card]) = (feature.text.as_str(), &inner[..]) =>
            {
                return self
                    .refuse(Problem::LettersOfFeature { feature: &feature.text, card: self.excerpt(card.span) }, span);
            }
            Some(found) => return self.refuse(Problem::NothingToSpell(found), argument.span),
        };
        let operand = self.fit(value, wanted, argument.span);
        self.unary(operator, operand, Type::Integer, span)
    }

    /// Checks the names in the arguments of a call that cannot be made.
    pub(super) fn pass_over(&mut self, arguments: &'a [Expression]) {
        for argument in arguments {
            self.value(argument);
        }
    }
}
