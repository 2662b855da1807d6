//! Names and types: from the syntax tree to a checked trick.

mod analysis;
pub mod building;
mod checker;
mod claim;
mod control;
mod declarations;
mod domains;
mod expansion;
mod expression;
mod formulas;
mod functions;
mod holes;
mod inference;
mod lists;
mod mate;
mod misreadings;
mod moves;
mod names;
mod numbers;
mod observers;
mod open;
mod operators;
mod prelude;
mod problem;
mod selection;
mod stacks;
mod statement;
mod suggestions;
mod symbols;
#[cfg(test)]
mod tests;
mod trick;
mod values;

pub use analysis::{Analysis, analyse, analyse_draft, compile, compile_open, with_formulas};
pub use claim::{Claim, Form, Formula, Infix, Knowledge, Measure, Number, Prefix, Question, Secret, Statistic};
pub use expression::{
    Arithmetic, Binary, Comparison, Connective, Domain, Expression, Feature, Quantifier, Term, Unary,
};
pub use holes::{Draft, Hole};
pub use open::{OpenTrick, Pattern};
pub use prelude::prelude_routines;
pub use stacks::NAMES as STACK_NAMES;
pub use statement::{Branch, Patter, Show, Statement, StatementKind};
pub use symbols::{Symbol, SymbolKind};
pub use trick::{Condition, ConditionId, OptionId, ParameterRange, Scope, TablePile, Trick, Type, Variable};

pub use crate::cards::{PileId, VariableId};
