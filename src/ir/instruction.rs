//! The bytecode.

use crate::cards::{Card, Mishap, Move};
use crate::check::{Arithmetic, Comparison, Feature, PileId, Type, VariableId};

pub type Register = usize;
/// An index into the code.
pub type Address = usize;

/// What a register holds. Truth values, options, texts and piles are held by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// An unset variable, or the result of a mishap in a formula.
    Missing,
    Number(i64),
    Card(Card),
}

impl Value {
    pub const TRUE: Value = Value::Number(1);

    pub fn truth(holds: bool) -> Value {
        Value::Number(i64::from(holds))
    }

    pub fn number(self) -> Option<i64> {
        match self {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn card(self) -> Option<Card> {
        match self {
            Value::Card(card) => Some(card),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Constant(Value),
    Register(Register),
}

impl Operand {
    pub fn number(number: i64) -> Operand {
        Operand::Constant(Value::Number(number))
    }
}

/// An operand that names a pile, with every pile it might name.
#[derive(Clone, Debug)]
pub struct PileOperand {
    pub operand: Operand,
    pub candidates: Box<[PileId]>,
}

#[derive(Clone, Debug)]
pub enum Position {
    Top,
    Bottom,
    At(Operand),
}

/// The options of a `select` or a `repeat any`.
#[derive(Clone, Debug)]
pub enum Among {
    Range(Operand, Operand),
    Listed(Box<[Operand]>),
    Cards(PileOperand),
    /// Those that passed a `where`.
    Offered,
    /// The same, where each option was offered with its weight after it. A weight is above 0.
    Weighted,
}

/// Whether a loop repeats statements, or is part of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Looping {
    Statements,
    Expression,
}

/// What a performance tells its audience.
#[derive(Clone, Debug)]
pub enum Report {
    /// The move just before, or a whole call of a prelude routine.
    Moved,
    Set(VariableId, Operand),
    Say(Box<[Phrase]>),
    Show {
        observers: Box<[usize]>,
        values: Box<[(PileOperand, Type)]>,
        question: Box<[Phrase]>,
    },
    /// Comes just before a `Choose`. With a `domain`, the options are positions in it.
    Ask {
        question: Box<[Phrase]>,
        domain: Option<Among>,
    },
}

#[derive(Clone, Debug)]
pub enum Phrase {
    Words(String),
    Value(Operand, Type),
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Instruction {
    Copy {
        to: Register,
        from: Operand,
    },
    /// Picks one of `values`, counting from 0.
    Nth {
        to: Register,
        index: Register,
        values: Box<[Operand]>,
    },
    RequireSet {
        value: Operand,
        variable: VariableId,
    },
    Arithmetic {
        to: Register,
        operation: Arithmetic,
        left: Operand,
        right: Operand,
    },
    TextLetters {
        to: Register,
        text: Operand,
    },

    Size {
        to: Register,
        pile: PileOperand,
    },
    CardAt {
        to: Register,
        pile: PileOperand,
        position: Position,
    },
    RowPile {
        to: Register,
        first: PileId,
        size: usize,
        number: Operand,
    },
    Feature {
        to: Register,
        feature: Feature,
        card: Operand,
    },
    SameCard {
        to: Register,
        left: Operand,
        right: Operand,
    },
    SamePile {
        to: Register,
        left: PileOperand,
        right: PileOperand,
    },
    /// Gives the position, or 0 if the card is not there.
    Find {
        to: Register,
        pile: PileOperand,
        card: Operand,
    },
    /// Turns the 0 of a search into a mishap.
    RequireFound {
        position: Register,
        pile: Operand,
        card: Operand,
    },
    Snapshot {
        to: PileId,
        from: PileOperand,
    },
    /// Tells the deferred search that the order of this snapshot makes no difference, and whether its cards are
    /// never compared with others.
    Unordered {
        pile: PileId,
        anonymous: bool,
    },
    Clear(PileId),
    PutOnTop {
        pile: PileId,
        card: Operand,
    },
    TakeTop {
        to: Register,
        pile: PileId,
        exhausted: Address,
    },

    Jump(Address),
    /// Jumps if the comparison comes out as `when`.
    Branch {
        comparison: Comparison,
        left: Operand,
        right: Operand,
        when: bool,
        target: Address,
    },
    Loop {
        target: Address,
        looping: Looping,
    },
    /// Adds one to the counter and loops, unless it has reached `last`.
    Count {
        counter: Register,
        last: Operand,
        target: Address,
        looping: Looping,
    },
    /// Starts the counter of a `repeat` so that its last round is 0: only the rounds left are then in the state.
    Countdown {
        counter: Register,
        rounds: Operand,
    },
    Fail(Mishap),

    Move {
        action: Box<Move<Operand, PileOperand>>,
        counts: bool,
    },
    /// Counts a call of a prelude routine as one move.
    CountMove,
    Offer(Operand),
    /// No variable means `repeat any`.
    Choose {
        to: Register,
        among: Among,
        variable: Option<VariableId>,
    },

    /// A place where different plays may meet, and so where a search stores the state.
    Meet,
    Moment,
    End,
    /// The end of a condition's code.
    Answer(Operand),
    /// Notes that a probe was tried, and was met if no value is missing.
    Mark {
        probe: usize,
        values: [Operand; 2],
    },
    Report(Report),
}

impl Instruction {
    /// Where it may jump to.
    pub fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Instruction::Jump(target)
            | Instruction::Branch { target, .. }
            | Instruction::Loop { target, .. }
            | Instruction::Count { target, .. }
            | Instruction::TakeTop { exhausted: target, .. } => Some(target),
            _ => None,
        }
    }

    /// Where a search may store a state on account of this instruction, which stands at `address`.
    pub fn resting_place(&self, address: Address) -> Option<Address> {
        match *self {
            Instruction::Meet => Some(address),
            Instruction::Loop { target, looping: Looping::Statements }
            | Instruction::Count { target, looping: Looping::Statements, .. } => Some(target),
            _ => None,
        }
    }

    /// Whether this is the choice of a `repeat any`.
    pub fn is_choice_to_go_on(&self) -> bool {
        matches!(self, Instruction::Choose { variable: None, .. })
    }

    /// The instructions that may come after this one, which stands at `address`.
    pub fn successors(&self, address: Address) -> [Option<Address>; 2] {
        match *self {
            Instruction::Jump(target) | Instruction::Loop { target, .. } => [Some(target), None],
            Instruction::Branch { target, .. }
            | Instruction::Count { target, .. }
            | Instruction::TakeTop { exhausted: target, .. } => [Some(target), Some(address + 1)],
            Instruction::End | Instruction::Answer(_) | Instruction::Fail(_) => [None, None],
            _ => [Some(address + 1), None],
        }
    }
}
