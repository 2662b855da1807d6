//! A trick as a small program over bounded integers and one array of cards. Both peers' models are printed from it.

use super::term::{RegisterId, Term};

/// Twice this still fits in the 32 bits that both peers compute with.
pub const MOST_INTEGER: i64 = 1_000_000_000;

/// The values of a formula's register once it is decided. Any other value is a state of its automaton.
pub const FAILS: i64 = 1;
pub const HOLDS: i64 = 2;

#[derive(Debug, Default)]
pub struct Flowchart {
    pub registers: Vec<ChartRegister>,
    /// The table's piles one after another, each top first; then snapshots and lists. An empty place holds 0.
    pub cards: Vec<i64>,
    /// How many of those places are the table's.
    pub table: usize,
    pub highest_card: i64,
    /// What the numbers stand for.
    pub legend: Vec<String>,
    pub steps: Vec<ChartStep>,
    /// Whether some integer might pass `MOST_INTEGER`.
    pub may_exceed: bool,
}

#[derive(Debug)]
pub struct ChartRegister {
    pub name: String,
    pub meaning: String,
    pub start: i64,
    pub low: i64,
    pub high: i64,
}

#[derive(Debug)]
pub enum ChartStep {
    /// Opens the steps of one statement.
    Remark(String),
    Set(RegisterId, Term),
    Store {
        place: Term,
        card: Term,
    },
    /// So many times: the card at `from` is lifted out and put back so that it lies at `to`.
    Carry {
        from: Term,
        to: Term,
        times: Term,
    },
    Require {
        test: Term,
        trouble: Trouble,
        reason: String,
    },
    If {
        test: Term,
        then: Vec<ChartStep>,
        otherwise: Vec<ChartStep>,
    },
    /// Runs `head`, and while `test` then holds, `body` and `head` again. An open loop may come back to a state.
    Loop {
        head: Vec<ChartStep>,
        test: Term,
        body: Vec<ChartStep>,
        open: bool,
    },
    /// Sets a register that holds 0 to each number below `count`, which is positive, with equal chance.
    Choose {
        register: RegisterId,
        count: Term,
    },
    /// Sets a register to 1 or 0 at these odds, which are both positive.
    Toss {
        register: RegisterId,
        heads: Term,
        tails: Term,
    },
}

/// Why a play stops short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    Fault,
    /// The trick may be sound, but the model cannot follow it.
    OutOfRange,
}

impl ChartStep {
    /// Whether it, or any step inside it, passes the test.
    pub fn any(&self, test: &impl Fn(&ChartStep) -> bool) -> bool {
        test(self)
            || match self {
                ChartStep::If { then: first, otherwise: second, .. }
                | ChartStep::Loop { head: first, body: second, .. } => {
                    first.iter().chain(second).any(|step| step.any(test))
                }
                _ => false,
            }
    }
}
