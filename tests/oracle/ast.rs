//! The tricks that the tests make up. Operators, functions and moves go by their spelling in the language.

pub type Word = &'static str;

pub const SUITS: [Word; 4] = ["clubs", "hearts", "spades", "diamonds"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Face {
    Playing { rank: i64, suit: Word },
    Numbered(i64),
    Named(Word),
}

/// An expression or a formula.
#[derive(Clone, Debug)]
pub enum Expr {
    Number(i64),
    Truth(bool),
    Card(Face),
    Cards(Vec<Face>),
    Text(Word),
    Option(Word),
    /// `all`, `bottom`, `empty`, `more` or `skip`.
    Keyword(Word),
    Name(Word),
    Index(Box<Expr>, Box<Expr>),
    /// The pile, and the first and last positions.
    Slice(Box<[Expr; 3]>),
    Prefix(Word, Box<Expr>),
    Infix(Box<Expr>, Word, Box<Expr>),
    If(Box<[Expr; 3]>),
    Call(Word, Vec<Expr>),
    Quantifier(Word, Word, Box<Domain>, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Domain {
    Range(Expr, Expr),
    /// Several values, or one pile or row.
    List(Vec<Expr>),
}

/// A verb and its clauses: `deal 2 to p, q face_up` has the clauses `""`, `"to"` and `"face_up"`.
#[derive(Clone, Debug)]
pub struct Move {
    pub verb: Word,
    pub clauses: Vec<(Word, Vec<Expr>)>,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub enum Statement {
    Move(Move),
    /// The names, the domain, the filter and the weight.
    Select(Vec<Word>, Domain, Option<Expr>, Option<Expr>),
    /// Each option has a block, and may have a weight.
    Cases(Word, Vec<(Word, Block, Option<Expr>)>),
    Let(Word, Expr),
    If(Expr, Block, Block),
    Repeat(Expr, Block),
    RepeatAny(Block),
    While(Expr, Block),
    For(Word, Domain, Block),
    Call(Word, Vec<Expr>),
    Assert(Expr),
    Say(Expr),
    /// To the one observer.
    Show(Expr),
    Observe,
}

/// A routine or a definition.
#[derive(Clone, Debug)]
pub struct Named<Body> {
    pub name: Word,
    pub arguments: Vec<Word>,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub formula: Expr,
    pub question: Question,
    pub expected: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Holds,
    Chance,
    /// A comparison, and the numerator and denominator of its constant.
    ChanceIs(Word, u64, u64),
    /// `mean`, `min`, `max` or `distribution`.
    Measure(Word),
    /// `knows`, `P` (of `knows`), `best_guess` or `learns_nothing`.
    Secret(Word),
}

#[derive(Clone, Debug, Default)]
pub struct Trick {
    pub parameters: Vec<(Word, i64)>,
    /// The first is `hand`.
    pub piles: Vec<(Word, Vec<Face>)>,
    /// Cards that the deck is written with on top, and then `without`.
    pub left_out: Vec<Face>,
    pub rows: Vec<(Word, usize)>,
    pub has_observer: bool,
    pub definitions: Vec<Named<Expr>>,
    pub routines: Vec<Named<Block>>,
    pub body: Block,
    /// The definitions of the formulas section.
    pub abbreviations: Vec<Named<Expr>>,
    pub claims: Vec<Claim>,
    /// Which of three spellings the connectives get.
    pub spelling: usize,
}

pub fn prefix(operator: Word, operand: Expr) -> Expr {
    Expr::Prefix(operator, Box::new(operand))
}

pub fn infix(left: Expr, operator: Word, right: Expr) -> Expr {
    Expr::Infix(Box::new(left), operator, Box::new(right))
}

pub fn index(whole: Expr, position: Expr) -> Expr {
    Expr::Index(Box::new(whole), Box::new(position))
}

pub fn call(function: Word, arguments: impl Into<Vec<Expr>>) -> Expr {
    Expr::Call(function, arguments.into())
}

impl Claim {
    /// What is asked about, and what is given.
    pub fn sides(&self) -> (&Expr, Option<&Expr>) {
        if let Expr::Infix(asked, "given", given) = &self.formula {
            (asked, Some(given))
        } else {
            (&self.formula, None)
        }
    }
}

impl Move {
    pub fn clause(&self, keyword: Word) -> Option<&[Expr]> {
        self.clauses.iter().find(|clause| clause.0 == keyword).map(|clause| &clause.1[..])
    }
}

impl Statement {
    fn observes(&self) -> bool {
        match self {
            Self::Observe => true,
            Self::Cases(_, cases) => cases.iter().flat_map(|case| &case.1).any(Self::observes),
            Self::If(_, then, otherwise) => then.iter().chain(otherwise).any(Self::observes),
            Self::Repeat(_, body) | Self::RepeatAny(body) | Self::While(_, body) | Self::For(_, _, body) => {
                body.iter().any(Self::observes)
            }
            _ => false,
        }
    }
}

impl Trick {
    pub fn definition(&self, name: Word) -> Option<&Named<Expr>> {
        self.definitions.iter().chain(&self.abbreviations).find(|definition| definition.name == name)
    }

    /// What a formula stands for, if it is just the name of a definition; else the formula.
    pub fn expand<'a>(&'a self, formula: &'a Expr) -> &'a Expr {
        match formula {
            Expr::Name(name) => self.definition(name).map_or(formula, |definition| self.expand(&definition.body)),
            _ => formula,
        }
    }

    /// Whether a formula's Boolean parts include one that begins with `A` or `E`.
    pub fn has_quantified_part(&self, formula: &Expr) -> bool {
        match self.expand(formula) {
            Expr::Prefix("A" | "E", _) => true,
            Expr::Prefix("!", operand) => self.has_quantified_part(operand),
            Expr::Infix(left, "&" | "|" | "->" | "<->", right) => {
                self.has_quantified_part(left) || self.has_quantified_part(right)
            }
            _ => false,
        }
    }

    /// Whether `A` or `E` stands anywhere in a formula.
    pub fn has_quantifier(&self, formula: &Expr) -> bool {
        match self.expand(formula) {
            Expr::Prefix("A" | "E", _) => true,
            Expr::Prefix(_, operand) => self.has_quantifier(operand),
            Expr::Infix(left, _, right) => self.has_quantifier(left) || self.has_quantifier(right),
            Expr::Call("star", operands) => self.has_quantifier(&operands[0]),
            _ => false,
        }
    }

    pub fn is_temporal(&self, formula: &Expr) -> bool {
        match self.expand(formula) {
            Expr::Prefix("!", operand) => self.is_temporal(operand),
            Expr::Infix(left, "&" | "|" | "->" | "<->", right) => self.is_temporal(left) || self.is_temporal(right),
            Expr::Keyword(_)
            | Expr::Prefix(..)
            | Expr::Call("len" | "star", _)
            | Expr::Infix(_, "U" | "R" | "W" | ";", _) => true,
            _ => false,
        }
    }

    pub fn observes(&self) -> bool {
        self.routines.iter().flat_map(|routine| &routine.body).chain(&self.body).any(Statement::observes)
    }
}
