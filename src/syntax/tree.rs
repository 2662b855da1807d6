//! The syntax tree.

use crate::cards::{Face, Move};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct File {
    pub statements: Vec<Statement>,
}

/// A name in its plain spelling, so that composed and decomposed accents are equal.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// Its first line, without the comment.
    pub span: Span,
    /// The `end` of a block that has one.
    pub end: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Title(String),
    Parameter(Name, Expression, Option<Box<Allowed>>),
    Deck(Vec<Cards>),
    Piles(Vec<(Name, PileShape)>),
    Observers(Vec<Name>),
    Definition(Definition),
    Routine(Routine),
    Formulas(Vec<Statement>),
    Claim(Claim),
    Move(Box<Move<Expression, Expression>>),
    Select(Box<Selection>),
    Cases {
        variable: Name,
        question: Vec<Patter>,
        cases: Vec<Case>,
    },
    Let(Name, Expression),
    If {
        arms: Vec<(Expression, Branch)>,
        otherwise: Option<Branch>,
    },
    /// `repeat any` has no count.
    Repeat {
        count: Option<Expression>,
        body: Vec<Statement>,
    },
    /// A hole, with its candidates.
    Find {
        most: Expression,
        body: Vec<Statement>,
    },
    While {
        condition: Expression,
        body: Vec<Statement>,
    },
    For {
        variable: Name,
        domain: Box<Domain>,
        body: Vec<Statement>,
    },
    Assert(Expression),
    Say(Vec<Patter>),
    Show(Show),
    Observe,
    Call(Name, Vec<Expression>),
    /// A line with a mistake, which has been reported.
    Broken(Broken),
}

#[derive(Clone, Debug, Default)]
pub struct Broken {
    /// The names that it may have been meant to declare.
    pub names: Vec<Name>,
    /// Whether it may have been meant to bring in cards.
    pub has_cards: bool,
    pub body: Vec<Statement>,
}

/// The values that a parameter may take: `in LOW..[HIGH] [where CONDITION]`.
#[derive(Clone, Debug)]
pub struct Allowed {
    pub low: Expression,
    pub high: Option<Expression>,
    pub condition: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum PileShape {
    Empty,
    Filled(Vec<Cards>),
    Row(Expression),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub inputs: Vec<Name>,
    pub body: Expression,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub name: Name,
    pub inputs: Vec<Name>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub name: Option<Name>,
    pub formula: Expression,
    pub expected: Option<(bool, Span)>,
}

#[derive(Clone, Debug)]
pub struct Selection {
    /// At least one.
    pub variables: Vec<Name>,
    pub domain: Domain,
    pub filter: Option<Expression>,
    pub weight: Option<Expression>,
    /// Empty if there is none.
    pub question: Vec<Patter>,
}

#[derive(Clone, Debug)]
pub struct Show {
    pub values: Vec<Expression>,
    pub observers: Vec<Name>,
    pub question: Vec<Patter>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub option: Name,
    pub weight: Option<Expression>,
    pub branch: Branch,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub span: Span,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum Patter {
    Words(String),
    Value(Expression),
}

/// One item of a card list.
#[derive(Clone, Debug)]
pub struct Cards {
    pub kind: CardsKind,
    /// The count after each `*`.
    pub repetitions: Vec<Expression>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum CardsKind {
    /// A number, a playing card or a name.
    One(Expression),
    Run(Expression, Expression),
    Group(Vec<Cards>),
    Stack(String, Span),
}

#[derive(Clone, Debug)]
pub enum Domain {
    Range(Expression, Expression),
    Listed(Vec<Expression>),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// Digits, perhaps with a decimal point. A probability may have more of them than an integer can.
    Number(String),
    Truth(bool),
    PlayingCard(Face),
    Text(String),
    Name(String),
    /// The pile of a move that names none.
    Hand,
    /// The position of a move that has no `at`.
    Top,
    List(Vec<Cards>),
    Length(Length),
    Group(Box<Expression>),
    Index(Box<Expression>, Box<Expression>),
    /// The pile, and the first and last positions.
    Slice(Box<[Expression; 3]>),
    Call(Name, Vec<Expression>),
    Quantify(Box<Quantification>),
    /// The span is that of the operator.
    Prefix(Prefix, Span, Box<Expression>),
    Infix(Infix, Span, Box<[Expression; 2]>),
    /// The condition and the two values.
    If(Box<[Expression; 3]>),
    /// What stands in for a mistake that has been reported.
    Broken,
}

#[derive(Clone, Debug)]
pub struct Quantification {
    pub quantifier: Name,
    pub variable: Name,
    pub domain: Domain,
    pub body: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Empty,
    More,
    Skip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Negate,
    Not,
    Every,
    Some,
    Next,
    WeakNext,
    Eventually,
    Always,
    AtEnd,
    Halt,
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Given,
    Iff,
    Implies,
    Chop,
    Or,
    /// `or` written as `|`, which `P(...)` refuses.
    Bar,
    And,
    Until,
    Release,
    WeakUntil,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// `card in pile`
    In,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Infix {
    pub fn compares(self) -> bool {
        use Infix::{AtLeast, AtMost, Equal, Greater, In, Less, Unequal};
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast | In)
    }
}

impl Expression {
    /// What is inside any brackets around it.
    pub fn ungrouped(&self) -> &Expression {
        match &self.kind {
            ExpressionKind::Group(inner) => inner.ungrouped(),
            _ => self,
        }
    }
}

impl Statement {
    /// The blocks directly inside it.
    pub fn blocks(&self) -> Vec<&[Statement]> {
        match &self.kind {
            StatementKind::Cases { cases, .. } => cases.iter().map(|case| &case.branch.body[..]).collect(),
            StatementKind::If { arms, otherwise } => {
                arms.iter().map(|(_, arm)| arm).chain(otherwise).map(|arm| &arm.body[..]).collect()
            }
            StatementKind::Routine(Routine { body, .. })
            | StatementKind::Broken(Broken { body, .. })
            | StatementKind::Formulas(body)
            | StatementKind::Repeat { body, .. }
            | StatementKind::While { body, .. }
            | StatementKind::Find { body, .. }
            | StatementKind::For { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Visits each statement of `block` and each one inside those, in the order they are written.
    pub fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
        for statement in block {
            visit(statement);
            for inner in statement.blocks() {
                Statement::walk(inner, visit);
            }
        }
    }
}
