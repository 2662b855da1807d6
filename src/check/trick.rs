//! A checked trick: names resolved, types known, routines and definitions expanded.

use super::{Claim, Expression, Statement, VariableId};
use crate::cards::{Face, Pile};
use crate::source::Span;

/// An index into `Trick::options`.
pub type OptionId = usize;
/// An index into `Trick::conditions`.
pub type ConditionId = usize;

#[derive(Clone, Debug, Default)]
pub struct Trick {
    pub title: Option<String>,
    /// With the values in force, after `--set`.
    pub parameters: Vec<(String, i64)>,
    /// Of the parameters that have one, in order.
    pub ranges: Vec<ParameterRange>,
    /// Each face of any declaration, once, and then those that only `mate` gives.
    pub faces: Vec<Face>,
    /// The piles of a row are neighbours.
    pub piles: Vec<TablePile>,
    pub variables: Vec<Variable>,
    /// The names of options. The suits come first, in the order of `Suit::ALL`.
    pub options: Vec<String>,
    pub texts: Vec<String>,
    pub observers: Vec<String>,
    /// The card lists that expressions mention.
    pub lists: Vec<Pile>,
    pub body: Vec<Statement>,
    /// Whether the file has any `observe`, even in a routine that is never called.
    pub has_observe: bool,
    /// The largest parts of the formulas that hold no temporal operator. Equal ones are listed once.
    pub conditions: Vec<Condition>,
    pub claims: Vec<Claim>,
    /// No file has one. A weighted `select` of this variable takes each option with chance 1, and so copies the play.
    pub fork: Option<VariableId>,
}

/// The values that `prove` allows a parameter. Its expressions hold the parameters' values in force, and no card.
#[derive(Clone, Debug)]
pub struct ParameterRange {
    /// An index into `Trick::parameters`.
    pub parameter: usize,
    pub low: Expression,
    /// None if the range is open at the top.
    pub high: Option<Expression>,
    pub condition: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct TablePile {
    /// `hand`, `left` or `col[2]`.
    pub name: String,
    pub cards: Pile,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub kind: Type,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Set by `let` or `select` in the file. It may be unset, and `let` stores a pile as a snapshot.
    File,
    /// Set by `let` or `select` in one call of a prelude routine, and otherwise like `File`.
    Prelude,
    /// An argument, or the variable of a `for` or a quantifier, in one expansion. A pile is held by reference.
    Local,
    /// Made by checking, for its own use. It lasts as long as a `File` variable, but nothing names or shows it.
    Internal,
}

/// Rows have no type here: checking replaces them by their piles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    Truth,
    Card,
    Option,
    Text,
    /// A pile on the table, which moves may change.
    Pile,
    /// Cards that can only be read: a snapshot, a list, or what may be one of those.
    Snapshot,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub expression: Expression,
    /// As it is written in the formula: `p`, or `top(hand) == a`.
    pub text: String,
}
