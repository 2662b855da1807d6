//! Checks what a `select`, a `for` or a quantifier ranges over.

use super::checker::Checker;
use super::problem::Problem;
use super::values::{Value, common_type};
use super::{Domain, Expression, PileId, Quantifier, Term, Type};
use crate::source::{Span, closest};
use crate::syntax::tree::{self, ExpressionKind, Infix, Quantification};

const QUANTIFIERS: [(&str, Quantifier, Type, Type); 6] = [
    ("forall", Quantifier::Forall, Type::Truth, Type::Truth),
    ("exists", Quantifier::Exists, Type::Truth, Type::Truth),
    ("count", Quantifier::Count, Type::Truth, Type::Integer),
    ("sum", Quantifier::Sum, Type::Integer, Type::Integer),
    ("min", Quantifier::Min, Type::Integer, Type::Integer),
    ("max", Quantifier::Max, Type::Integer, Type::Integer),
];

impl<'a> Checker<'a> {
    /// The domain and the type of its members, if that is known. Literals are cards if cards are `wanted`.
    pub(super) fn domain(&mut self, domain: &'a tree::Domain, wanted: Option<Type>) -> (Domain, Option<Type>) {
        let items = match domain {
            tree::Domain::Listed(items) => items,
            tree::Domain::Range(low, high) => return (self.range(low, high), Some(Type::Integer)),
        };
        let mut members = Vec::new();
        for item in items {
            match self.value(item) {
                Value::Plain(pile) if items.len() == 1 && matches!(pile.kind, Type::Pile | Type::Snapshot) => {
                    return (Domain::Cards(pile), Some(Type::Card));
                }
                Value::Row { first, size } => {
                    members.extend(
                        self.row(first, size, item.span).into_iter().map(|pile| (Value::Plain(pile), item.span)),
                    );
                }
                value => members.push((value, item.span)),
            }
        }
        self.check_dash(items);
        let all_literal = members.iter().all(|(value, _)| matches!(value, Value::Literal(_)));
        let cards = wanted.filter(|wanted| all_literal && *wanted == Type::Card);
        let Some(kind) = cards.or_else(|| common_type(members.iter().map(|(value, _)| value))) else {
            self.doubts += 1;
            return (Domain::Listed(Vec::new()), None);
        };
        (Domain::Listed(members.into_iter().map(|(value, span)| self.fit(value, kind, span)).collect()), Some(kind))
    }

    fn range(&mut self, low: &'a tree::Expression, high: &'a tree::Expression) -> Domain {
        if matches!((&low.kind, &high.kind), (ExpressionKind::PlayingCard(_), ExpressionKind::PlayingCard(_))) {
            let span = low.span.to(high.span);
            self.report(Problem::OutsideList(self.excerpt(span)), span);
            return Domain::Listed(Vec::new());
        }
        self.check_backward_range(low, high);
        Domain::Range(self.need(low, Type::Integer), self.need(high, Type::Integer))
    }

    /// `1-3` is one number, but whoever writes it here means three.
    fn check_dash(&mut self, items: &[tree::Expression]) {
        if let [tree::Expression { kind: ExpressionKind::Infix(Infix::Subtract, _, sides), span }] = items
            && let ExpressionKind::Number(low) = &sides[0].kind
        {
            self.warn(Problem::DashForRange { low, high: self.excerpt(sides[1].span) }, *span);
        }
    }

    /// The piles of a row.
    pub(super) fn row(&mut self, first: PileId, size: usize, span: Span) -> Vec<Expression> {
        let size = if self.spend(size, span) { size } else { 0 };
        first.row(size).map(|pile| self.make(Term::Pile(pile), Type::Pile, span)).collect()
    }

    pub(super) fn quantify(&mut self, quantification: &'a Quantification, span: Span) -> Value {
        let name = &quantification.quantifier;
        let Some(&(_, quantifier, wanted, result)) = QUANTIFIERS.iter().find(|known| known.0 == name.text) else {
            let meant = closest(&name.text, QUANTIFIERS.map(|known| known.0));
            return self.refuse(Problem::UnknownQuantifier { name: &name.text, meant }, name.span);
        };
        let (domain, kind) = self.domain(&quantification.domain, None);
        let variable = self.bind(&quantification.variable, kind);
        let body = Box::new(self.need(&quantification.body, wanted));
        self.frame.locals.pop();
        Value::Plain(self.make(Term::Quantify { quantifier, variable, domain: Box::new(domain), body }, result, span))
    }
}
