//! A trick, lowered to bytecode.

use std::ops::Range;

use super::{Address, Instruction, Probe, Register};
use crate::cards::{Face, FaceId, Pile};
use crate::check::{ConditionId, Feature, PileId, Trick, VariableId};
use crate::source::Span;

/// Constant card lists are numbered from here, apart from the piles that a state holds.
pub const FIRST_LIST: usize = 1 << 30;

/// What the code is for. Every purpose gives the same plays, with the same choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Reports each move, each variable set and each `say`.
    Narration,
    /// Reports only each `say`.
    Patter,
    /// Meets only where plays can merge.
    Search,
    /// Also meets before every moment, so that each can be asked about.
    Branching,
    /// Also meets before every choice, so that a search can start from any of them.
    Resuming,
    /// Looks at cards one at a time, so that the search can stop between any two.
    Deferred,
}

/// The conditions that a search will evaluate. Whatever only the others read is dead.
#[derive(Clone, Debug, Default)]
pub struct Watched {
    /// Those that matter at any moment.
    pub throughout: Vec<ConditionId>,
    /// Those that matter at the last moment, which includes the others.
    pub at_end: Vec<ConditionId>,
}

impl Watched {
    pub fn everything(trick: &Trick) -> Watched {
        let all: Vec<ConditionId> = (0..trick.conditions.len()).collect();
        Watched { throughout: all.clone(), at_end: all }
    }

    pub fn at(&self, last: bool) -> &[ConditionId] {
        if last { &self.at_end } else { &self.throughout }
    }

    /// Those that may be evaluated while the machine stands at this instruction.
    pub fn read_at(&self, instruction: &Instruction) -> &[ConditionId] {
        match instruction {
            Instruction::Moment | Instruction::End => self.at(matches!(instruction, Instruction::End)),
            _ => &[],
        }
    }
}

/// A `while` or a `repeat any`: the only statements that can bring a state back.
#[derive(Clone, Debug)]
pub struct OpenLoop {
    pub code: Range<Address>,
    pub span: Span,
    pub at_will: bool,
}

/// A loop that goes through all of a pile in any order, and asks nothing of cards but features of the one it is at.
#[derive(Clone, Debug)]
pub struct TallyLoop {
    pub code: Range<Address>,
    /// The cards still to come.
    pub pile: PileId,
    /// The card that it is at.
    pub card: Register,
}

#[derive(Debug, Default)]
pub struct Program {
    pub code: Vec<Instruction>,
    /// The statement or condition that each instruction came from.
    pub spans: Vec<Span>,
    /// Whether a mishap at each instruction gives a missing value and not a fault.
    pub lenient: Vec<bool>,
    /// Where the code of each watched condition starts.
    pub(super) conditions: Vec<Option<Address>>,
    pub watched: Watched,
    /// See `Trick::fork`.
    fork: Option<VariableId>,
    pub probes: Vec<Probe>,
    /// Inner loops come before those that hold them.
    pub open_loops: Vec<OpenLoop>,
    /// Noted only for the deferred search.
    pub tallies: Vec<TallyLoop>,
    pub registers: usize,
    /// The first so many registers hold the file's variables.
    pub variables: usize,
    /// The table piles as they start, then empty ones for snapshots.
    pub piles: Vec<Pile>,
    pub table_piles: usize,
    pub lists: Vec<Pile>,
    pub text_letters: Vec<i64>,
    pub(super) features: Vec<[Option<i64>; 8]>,
}

impl Program {
    /// The tables that code reads, with no code yet.
    pub fn without_code(trick: &Trick) -> Program {
        let letters = |text: &String| text.chars().filter(|letter| letter.is_alphabetic()).count() as i64;
        Program {
            conditions: vec![None; trick.conditions.len()],
            piles: trick.piles.iter().map(|pile| pile.cards.clone()).collect(),
            fork: trick.fork,
            table_piles: trick.piles.len(),
            lists: trick.lists.clone(),
            text_letters: trick.texts.iter().map(letters).collect(),
            features: trick
                .faces
                .iter()
                .map(|face| Program::FEATURES.map(|feature| feature_of(face, feature)))
                .collect(),
            ..Program::default()
        }
    }

    /// Where the code of a watched condition starts.
    pub fn entry(&self, condition: ConditionId) -> Address {
        self.conditions[condition].expect("only watched conditions are evaluated")
    }

    /// A feature other than the facing; none if the face lacks it.
    #[inline]
    pub fn feature(&self, face: FaceId, feature: Feature) -> Option<i64> {
        self.features[face][feature as usize]
    }

    /// The most cards that any pile or snapshot can hold.
    pub fn largest_pile(&self) -> usize {
        self.lists.iter().map(Pile::size).fold(self.piles.iter().map(Pile::size).sum(), usize::max)
    }

    /// What divides a weight of the choice at this address to give a chance. Those of a fork add up to more than 1.
    pub fn total_weight(&self, address: Address, weights: &[u64]) -> u128 {
        match self.code[address] {
            Instruction::Choose { variable, .. } if variable == self.fork => 1,
            _ => weights.iter().copied().map(u128::from).sum(),
        }
    }

    /// The innermost `while` or `repeat any` around an instruction.
    pub fn open_loop_at(&self, address: Address) -> Option<&OpenLoop> {
        self.open_loops.iter().find(|open| open.code.contains(&address))
    }

    /// The statement of the loop around an instruction, an open one for choice.
    pub fn loop_at(&self, address: Address) -> Option<Span> {
        let goes_back = |(at, instruction): &(usize, &Instruction)| {
            instruction.resting_place(*at).is_some_and(|target| target < *at && target <= address)
        };
        let counted = || self.code.iter().enumerate().skip(address).find(goes_back).map(|(at, _)| self.spans[at]);
        self.open_loop_at(address).map(|open| open.span).or_else(counted)
    }

    pub fn face_count(&self) -> usize {
        self.features.len()
    }

    pub const FEATURES: [Feature; 8] = [
        Feature::Rank,
        Feature::Suit,
        Feature::Red,
        Feature::Black,
        Feature::FaceUp,
        Feature::Letters,
        Feature::RankLetters,
        Feature::SuitLetters,
    ];
}

/// A feature other than the facing; none if the face lacks it.
pub fn feature_of(face: &Face, feature: Feature) -> Option<i64> {
    let rank_letters = face.rank_name().map(|name| name.len() as i64);
    let suit_letters = face.suit().map(|suit| suit.name().len() as i64);
    match feature {
        Feature::Rank => face.rank(),
        Feature::Suit => face.suit().map(|suit| suit as i64),
        Feature::Red => Some(i64::from(face.suit().is_some_and(|suit| suit.is_red()))),
        Feature::Black => Some(i64::from(face.suit().is_some_and(|suit| !suit.is_red()))),
        Feature::FaceUp => None,
        Feature::Letters => Some(rank_letters? + "of".len() as i64 + suit_letters?),
        Feature::RankLetters => rank_letters,
        Feature::SuitLetters => suit_letters,
    }
}
