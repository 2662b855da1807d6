//! Checked expressions.

use super::{OptionId, PileId, Type, VariableId};
use crate::cards::{FaceId, Mishap};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Expression {
    pub term: Term,
    pub kind: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Term {
    Integer(i64),
    Truth(bool),
    /// A card named in the text. It counts as face down.
    Card(FaceId),
    Option(OptionId),
    /// An index into `Trick::texts`.
    Text(usize),
    Pile(PileId),
    /// An index into `Trick::lists`.
    List(usize),
    Variable(VariableId),
    /// `col[number]`, of the row of `size` piles that starts at `first`.
    RowPile {
        first: PileId,
        size: usize,
        number: Box<Expression>,
    },
    /// `pile[first..last]`. The cards are copied to the snapshot of `home`, which is this term's alone.
    Slice {
        pile: Box<Expression>,
        first: Box<Expression>,
        last: Box<Expression>,
        home: VariableId,
    },
    Unary(Unary, Box<Expression>),
    Binary(Binary, Box<Expression>, Box<Expression>),
    /// Both sides have one type (`Pile` and `Snapshot` count as one); only integers are ordered.
    Compare(Comparison, Box<Expression>, Box<Expression>),
    Connect(Connective, Box<Expression>, Box<Expression>),
    If {
        condition: Box<Expression>,
        then: Box<Expression>,
        otherwise: Box<Expression>,
    },
    Quantify {
        quantifier: Quantifier,
        variable: VariableId,
        domain: Box<Domain>,
        body: Box<Expression>,
    },
    /// One use of a definition, expanded. Constant arguments are substituted and left out of `arguments`.
    Use {
        arguments: Vec<(VariableId, Expression)>,
        body: Box<Expression>,
        /// Where it is declared, if it takes no arguments, so that all its uses at one moment are equal.
        definition: Option<Span>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Abs,
    Not,
    Size,
    Top,
    Bottom,
    /// Of a card.
    Feature(Feature),
    /// `letters` of a text.
    TextLetters,
}

/// What can be asked of one card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Rank,
    Suit,
    Red,
    Black,
    FaceUp,
    Letters,
    RankLetters,
    SuitLetters,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Arithmetic(Arithmetic),
    /// `pile[position]`
    CardAt,
    /// `contains(pile, card)`
    Contains,
    /// `position(card, pile)`
    Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Min,
    Max,
    Power,
    Binomial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
    Count,
    Sum,
    Min,
    Max,
}

/// What a `select`, a `for` or a quantifier ranges over.
#[derive(Clone, Debug)]
pub enum Domain {
    Range(Expression, Expression),
    /// Values of one type. A row is spelled out as its piles.
    Listed(Vec<Expression>),
    /// The cards of one pile.
    Cards(Expression),
}

impl Arithmetic {
    /// None after a mishap. Division rounds down.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let rounds_up = |rest: i64| rest != 0 && (rest < 0) != (right < 0);
        match self {
            Arithmetic::Add => left.checked_add(right),
            Arithmetic::Subtract => left.checked_sub(right),
            Arithmetic::Multiply => left.checked_mul(right),
            Arithmetic::Divide => left.checked_div(right).map(|quotient| quotient - i64::from(rounds_up(left % right))),
            Arithmetic::Remainder => {
                let rest = (right != 0).then(|| left.wrapping_rem(right))?;
                Some(if rounds_up(rest) { rest + right } else { rest })
            }
            Arithmetic::Min => Some(left.min(right)),
            Arithmetic::Max => Some(left.max(right)),
            Arithmetic::Power => power(left, right),
            Arithmetic::Binomial => binomial(left, right),
        }
    }

    /// Why `apply` gave nothing.
    pub fn mishap(self, right: i64) -> Mishap {
        match (self, right) {
            (Arithmetic::Divide | Arithmetic::Remainder, 0) => Mishap::DivisionByZero,
            (Arithmetic::Power, ..0) => Mishap::NegativePower,
            _ => Mishap::Overflow,
        }
    }
}

fn power(base: i64, exponent: i64) -> Option<i64> {
    // Past 64, only the powers of -1, 0 and 1 fit, and those depend only on whether the exponent is even.
    let exponent = if exponent > 64 { 64 + exponent % 2 } else { exponent };
    base.checked_pow(u32::try_from(exponent).ok()?)
}

fn binomial(all: i64, chosen: i64) -> Option<i64> {
    if !(0..=all).contains(&chosen) {
        return Some(0);
    }
    // Each step gives a binomial coefficient, and they only grow, so none overflows unless the last does.
    let step =
        |ways: i64, done: i64| i64::try_from(i128::from(ways) * i128::from(all - done) / i128::from(done + 1)).ok();
    (0..chosen.min(all - chosen)).try_fold(1, step)
}

impl Comparison {
    #[inline]
    pub fn holds<Value: Ord>(self, left: &Value, right: &Value) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::AtMost => left <= right,
            Comparison::Greater => left > right,
            Comparison::AtLeast => left >= right,
        }
    }
}

impl Domain {
    pub fn expressions(&self) -> Vec<&Expression> {
        match self {
            Domain::Range(low, high) => vec![low, high],
            Domain::Listed(values) => values.iter().collect(),
            Domain::Cards(pile) => vec![pile],
        }
    }
}

impl Expression {
    /// The expressions directly inside it, in the order they are evaluated.
    pub fn parts(&self) -> Vec<&Expression> {
        match &self.term {
            Term::RowPile { number: inner, .. } | Term::Unary(_, inner) => vec![inner],
            Term::Binary(_, left, right) | Term::Compare(_, left, right) | Term::Connect(_, left, right) => {
                vec![left, right]
            }
            Term::If { condition, then, otherwise } => vec![condition, then, otherwise],
            Term::Slice { pile, first, last, .. } => vec![pile, first, last],
            Term::Quantify { domain, body, .. } => domain.expressions().into_iter().chain([&**body]).collect(),
            Term::Use { arguments, body, .. } => arguments.iter().map(|(_, value)| value).chain([&**body]).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether two expressions are the same plain working-out of a place, which looks at no card.
    pub fn is_same_place(&self, other: &Expression) -> bool {
        let same_here = match (&self.term, &other.term) {
            (Term::Integer(one), Term::Integer(other)) => one == other,
            (Term::Pile(one), Term::Pile(other)) => one == other,
            (Term::Variable(one), Term::Variable(other)) => one == other,
            (Term::RowPile { first: one, .. }, Term::RowPile { first: other, .. }) => one == other,
            (Term::Unary(one, _), Term::Unary(other, _)) => {
                one == other && matches!(one, Unary::Size | Unary::Top | Unary::Bottom)
            }
            (Term::Binary(one, ..), Term::Binary(other, ..)) => {
                one == other && matches!(one, Binary::Arithmetic(_) | Binary::CardAt)
            }
            _ => false,
        };
        same_here && self.parts().into_iter().zip(other.parts()).all(|(one, other)| one.is_same_place(other))
    }

    pub fn is_variable(&self, variable: VariableId) -> bool {
        matches!(self.term, Term::Variable(used) if used == variable)
    }

    /// Whether a routine or a `for` gets a copy of these cards, and not the place where they lie.
    pub fn is_copied_when_passed(&self) -> bool {
        self.kind == Type::Snapshot && !matches!(self.term, Term::List(_))
    }

    /// Whether this expression, or one inside it, passes the test.
    pub fn any(&self, test: impl Fn(&Expression) -> bool + Copy) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }

    /// Visits this expression and each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{binomial, power};

    #[test]
    fn powers_and_binomials_are_exact_to_the_edge_of_the_integers() {
        assert_eq!(
            [power(0, 0), power(-2, 63), power(-1, i64::MAX), power(0, i64::MAX)],
            [1, i64::MIN, -1, 0].map(Some)
        );
        assert_eq!([power(2, 63), power(2, 66), power(1, -1)], [None; 3]);
        assert_eq!(
            [binomial(66, 33), binomial(i64::MAX, 1), binomial(-1, 0)],
            [7_219_428_434_016_265_740, i64::MAX, 0].map(Some)
        );
        assert_eq!([binomial(67, 33), binomial(i64::MAX, i64::MAX / 2)], [None; 2]);
    }
}
