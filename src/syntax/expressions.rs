//! From parsed expressions and card lists to their trees.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::characters::playing_card;
use super::line::{Line, Pair, Parts, Rule};
use super::mistake::{Mistake, Parsed};
use super::quoted::{self, Piece};
use super::tree::{Cards, CardsKind, Domain, Expression, ExpressionKind, Infix, Length, Prefix, Quantification};
use crate::source::Span;

/// A chain of operators makes a tree as deep as it is long. This bounds the chains that enclose any one operand.
const MOST_OPERATORS: usize = 10_000;

/// Loosest first.
static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::given, Assoc::Left))
        .op(Op::prefix(Rule::reaching) | Op::prefix(Rule::condition))
        .op(Op::infix(Rule::iff, Assoc::Left))
        .op(Op::infix(Rule::implies, Assoc::Right))
        .op(Op::infix(Rule::chop, Assoc::Left))
        .op(Op::infix(Rule::or, Assoc::Left))
        .op(Op::infix(Rule::and, Assoc::Left))
        .op(Op::infix(Rule::until, Assoc::Right))
        .op(Op::prefix(Rule::tight))
        .op(Op::infix(Rule::comparison, Assoc::Left))
        .op(Op::infix(Rule::additive, Assoc::Left))
        .op(Op::infix(Rule::multiplicative, Assoc::Left))
        .op(Op::prefix(Rule::negative))
        .op(Op::postfix(Rule::index))
});

/// Builds the expressions of a line.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub line: &'a Line<'a>,
    enclosing_operators: usize,
}

impl<'a> Builder<'a> {
    pub fn new(line: &'a Line<'a>) -> Builder<'a> {
        Builder { line, enclosing_operators: 0 }
    }

    pub fn expression(self, pair: Pair) -> Parsed<Expression> {
        let parts = pair.clone().into_inner();
        let operands = 1 + parts.clone().filter(|part| infix(part.as_rule(), part.as_str()).is_some()).count();
        let inner = Builder { enclosing_operators: self.enclosing_operators + parts.len() - operands, ..self };
        if inner.enclosing_operators > MOST_OPERATORS {
            return Mistake::ChainTooLong.refuse(self.line.span(&pair));
        }
        OPERATORS
            .map_primary(|operand| inner.operand(operand))
            .map_prefix(|operator, operand| inner.prefixed(operator, operand?))
            .map_postfix(|pile, index| inner.indexed(pile?, index))
            .map_infix(|left, operator, right| inner.joined(left?, &operator, right?))
            .parse(parts)
    }

    /// The next expression among the parts.
    pub fn next(self, parts: &mut Parts) -> Parsed<Expression> {
        self.expression(parts.the(Rule::expression))
    }

    /// Each expression directly inside the pair.
    pub fn each(self, pair: Pair) -> Parsed<Vec<Expression>> {
        Parts::of(pair).each(Rule::expression).map(|part| self.expression(part)).collect()
    }

    pub fn domain(self, pair: Pair) -> Parsed<Domain> {
        let mut parts = Parts::of(pair.clone());
        let first = parts.first();
        match parts.next_if(Rule::DOTS) {
            Some(_) => Ok(Domain::Range(self.expression(first)?, self.next(&mut parts)?)),
            None => self.each(pair).map(Domain::Listed),
        }
    }

    /// The words of a text that has no holes.
    pub fn text(self, pair: &Pair) -> Parsed<String> {
        match quoted::pieces(self.line.text, self.line.span(pair), false)?.pop() {
            Some(Piece::Words(words)) => Ok(words),
            _ => Ok(String::new()),
        }
    }

    pub fn cards(self, pair: Pair) -> Parsed<Vec<Cards>> {
        Parts::of(pair).each(Rule::repeated).map(|item| self.repeated(item)).collect()
    }

    fn repeated(self, pair: Pair) -> Parsed<Cards> {
        let span = self.line.span(&pair);
        let mut parts = Parts::of(pair);
        let first = parts.first();
        let kind = match first.as_rule() {
            Rule::OPEN => CardsKind::Group(self.cards(parts.first())?),
            Rule::stack => {
                let name = Parts::of(first).the(Rule::text);
                CardsKind::Stack(self.text(&name)?, self.line.span(&name))
            }
            Rule::run => {
                let mut ends = Parts::of(first);
                let start = self.operand(ends.first())?;
                ends.the(Rule::DOTS);
                CardsKind::Run(start, self.operand(ends.first())?)
            }
            _ => CardsKind::One(self.operand(first)?),
        };
        let counts = parts.filter(|part| !matches!(part.as_rule(), Rule::TIMES | Rule::CLOSE));
        Ok(Cards { kind, repetitions: counts.map(|count| self.operand(count)).collect::<Parsed<_>>()?, span })
    }

    fn operand(self, pair: Pair) -> Parsed<Expression> {
        let span = self.line.span(&pair);
        let kind = match (pair.as_rule(), pair.as_str().trim_start_matches(['@', '#'])) {
            (Rule::number | Rule::decimal, digits) => ExpressionKind::Number(digits.to_owned()),
            (Rule::playing_card, word) => {
                playing_card(word).map_or(ExpressionKind::Broken, ExpressionKind::PlayingCard)
            }
            (Rule::truth, word) => ExpressionKind::Truth(word == "true"),
            (Rule::length, "empty") => ExpressionKind::Length(Length::Empty),
            (Rule::length, "more") => ExpressionKind::Length(Length::More),
            (Rule::length, _) => ExpressionKind::Length(Length::Skip),
            (Rule::text, _) => ExpressionKind::Text(self.text(&pair)?),
            (Rule::name, word) => ExpressionKind::Name(word.to_owned()),
            (Rule::group, _) => ExpressionKind::Group(Box::new(self.next(&mut Parts::of(pair))?)),
            (Rule::list, _) => {
                let cards = Parts::of(pair).maybe(Rule::cards).map(|cards| self.cards(cards));
                ExpressionKind::List(cards.transpose()?.unwrap_or_default())
            }
            _ => self.named(Parts::of(pair))?,
        };
        Ok(Expression { kind, span })
    }

    fn named(self, mut parts: Parts) -> Parsed<ExpressionKind> {
        let name = self.line.name(&parts.first());
        let Some(brackets) = parts.next() else { return Ok(ExpressionKind::Name(name.text)) };
        if brackets.as_rule() == Rule::arguments {
            return Ok(ExpressionKind::Call(name, self.each(brackets)?));
        }
        let mut parts = Parts::of(brackets);
        Ok(ExpressionKind::Quantify(Box::new(Quantification {
            quantifier: name,
            variable: self.line.name(&parts.the(Rule::name)),
            domain: self.domain(parts.the(Rule::domain))?,
            body: self.next(&mut parts)?,
        })))
    }

    fn prefixed(self, operator: Pair, operand: Expression) -> Parsed<Expression> {
        let sign = self.line.span(&operator);
        let span = sign.to(operand.span);
        if operator.as_rule() == Rule::condition {
            let mut parts = Parts::of(operator);
            let kind = ExpressionKind::If(Box::new([self.next(&mut parts)?, self.next(&mut parts)?, operand]));
            return Ok(Expression { kind, span });
        }
        let apply = |operand, prefix: &Prefix| Expression {
            kind: ExpressionKind::Prefix(*prefix, sign, Box::new(operand)),
            span,
        };
        Ok(prefixes(operator.as_str()).iter().rev().fold(operand, apply))
    }

    fn indexed(self, pile: Expression, index: Pair) -> Parsed<Expression> {
        let span = pile.span.to(self.line.span(&index));
        let kind = match <[Expression; 2]>::try_from(self.each(index)?) {
            Ok([first, last]) => ExpressionKind::Slice(Box::new([pile, first, last])),
            Err(mut position) => ExpressionKind::Index(Box::new(pile), Box::new(position.remove(0))),
        };
        Ok(Expression { kind, span })
    }

    fn joined(self, left: Expression, operator: &Pair, right: Expression) -> Parsed<Expression> {
        let (sign, span) = (self.line.span(operator), left.span.to(right.span));
        let Some(infix) = infix(operator.as_rule(), operator.as_str()) else {
            unreachable!("each infix has a meaning")
        };
        if let ExpressionKind::Infix(earlier, _, sides) = &left.kind
            && earlier.compares()
            && infix.compares()
        {
            let middle = self.line.typed(sides[1].span);
            return Mistake::ChainedComparison { middle, after: Span::new(left.span.end, left.span.end) }.refuse(sign);
        }
        Ok(Expression { kind: ExpressionKind::Infix(infix, sign, Box::new([left, right])), span })
    }
}

/// Outermost first.
fn prefixes(sign: &str) -> &'static [Prefix] {
    match sign.trim_start_matches('@') {
        "-" => &[Prefix::Negate],
        "A" => &[Prefix::Every],
        "E" => &[Prefix::Some],
        "X" => &[Prefix::Next],
        "WX" => &[Prefix::WeakNext],
        "F" | "eventually" => &[Prefix::Eventually],
        "G" | "always" => &[Prefix::Always],
        "fin" | "at_end" => &[Prefix::AtEnd],
        "halt" => &[Prefix::Halt],
        "keep" => &[Prefix::Keep],
        "AX" => &[Prefix::Every, Prefix::Next],
        "AF" => &[Prefix::Every, Prefix::Eventually],
        "AG" => &[Prefix::Every, Prefix::Always],
        "EX" => &[Prefix::Some, Prefix::Next],
        "EF" => &[Prefix::Some, Prefix::Eventually],
        "EG" => &[Prefix::Some, Prefix::Always],
        _ => &[Prefix::Not],
    }
}

fn infix(rule: Rule, sign: &str) -> Option<Infix> {
    Some(match (rule, sign) {
        (Rule::given, _) => Infix::Given,
        (Rule::iff, _) => Infix::Iff,
        (Rule::implies, _) => Infix::Implies,
        (Rule::chop, _) => Infix::Chop,
        (Rule::or, "|") => Infix::Bar,
        (Rule::or, _) => Infix::Or,
        (Rule::and, _) => Infix::And,
        (Rule::until, "@U") => Infix::Until,
        (Rule::until, "@R") => Infix::Release,
        (Rule::until, _) => Infix::WeakUntil,
        (Rule::comparison, "==") => Infix::Equal,
        (Rule::comparison, "!=") => Infix::Unequal,
        (Rule::comparison, "<") => Infix::Less,
        (Rule::comparison, "<=") => Infix::AtMost,
        (Rule::comparison, ">") => Infix::Greater,
        (Rule::comparison, "@in") => Infix::In,
        (Rule::comparison, _) => Infix::AtLeast,
        (Rule::additive, "+") => Infix::Add,
        (Rule::additive, _) => Infix::Subtract,
        (Rule::multiplicative, "*") => Infix::Multiply,
        (Rule::multiplicative, "/") => Infix::Divide,
        (Rule::multiplicative, _) => Infix::Remainder,
        _ => return None,
    })
}
