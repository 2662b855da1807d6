//! What passes have found out about a trick, for the lowering to act on. With no hints it is lowered plainly.

use foldhash::{HashMap, HashSet};

use crate::check::{ConditionId, Expression, Term, Type, VariableId};
use crate::source::Span;

#[derive(Default)]
pub struct Hints {
    /// By their variables, the loops whose rounds can come in any order.
    pub unordered: HashMap<VariableId, UnorderedLoop>,
    /// The definitions that each condition works out only once.
    pub shared: HashMap<ConditionId, Vec<Definition>>,
    /// The comparisons and sums whose right side is worked out first.
    pub right_first: HashSet<Span>,
}

#[derive(Clone)]
pub struct UnorderedLoop {
    pub order: Order,
    /// The variables that are added to. Near the ends of the integers, one order may overflow where another does not.
    pub totals: Vec<VariableId>,
    /// The card, such as `hand[2 * i]`, if the loop's variable serves only to say where that one card is.
    pub indexed: Option<Expression>,
}

/// What a loop over cards needs to know of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Matters,
    /// It gives the same result for any order.
    Any,
    /// Nor does it ask whether one of them is some other card.
    Anonymous,
    /// And it goes through them all.
    Tallied,
}

/// A definition without arguments, and the type that it is used as: a bare number may also be a card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Definition(Span, Type);

impl Definition {
    /// The one that an expression uses, and its body, if its value fits in a register.
    pub fn used_by(expression: &Expression) -> Option<(Definition, &Expression)> {
        let Term::Use { definition: Some(name), body, .. } = &expression.term else { return None };
        (!matches!(expression.kind, Type::Pile | Type::Snapshot)).then_some((Definition(*name, expression.kind), body))
    }
}
