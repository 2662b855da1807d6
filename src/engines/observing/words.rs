//! What is shown, as a string of numbers. Values that print alike are spelled alike.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::cards::{FaceId, Pile};
use crate::check::Trick;
use crate::machine::{Datum, Spoken};

/// The first words are the faces, and the next are whatever else has been printed.
pub type Word = u32;

pub const END_OF_VALUE: Word = Word::MAX;
/// What follows it is not shown: it is the secret of a play that ends here.
pub const SECRET: Word = Word::MAX - 1;
const MISSING: Word = Word::MAX - 2;
/// From here on: the first, second, ... card of a shuffle to be shown.
pub const FIRST_PLACE: Word = 1 << 31;
const FIRST_ASIDE: Word = 1 << 30;

/// What a performance needs between the values, and what is no part of a view.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Aside {
    Patter(Vec<Spoken>),
    Table(Vec<Pile>),
    /// So many values follow, which answer this question.
    Question(usize, Vec<Spoken>),
}

/// The pieces of each value.
pub type Printed = Vec<Vec<Piece>>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Number(i64),
    Face(FaceId),
    Word(String),
    /// From 1, among the different cards of a shuffle that were shown.
    Place(usize),
    /// A card of a shuffle that was never shown.
    Unshown,
    Missing,
}

pub struct Lexicon {
    /// A name that two words share is kept apart by the flag, which marks what is not a card.
    names: IndexSet<(String, bool), RandomState>,
    faces: usize,
    asides: IndexSet<Aside, RandomState>,
}

impl Lexicon {
    pub fn new(trick: &Trick) -> Lexicon {
        let names = trick.faces.iter().map(|face| (face.to_string(), false)).collect();
        Lexicon { names, faces: trick.faces.len(), asides: IndexSet::default() }
    }

    /// The number 3 is spelled as the card 3, unless that card `is_shuffled` and so stands for any.
    pub fn spell(&mut self, trick: &Trick, value: &Datum, is_shuffled: impl Fn(Word) -> bool, words: &mut Vec<Word>) {
        match value {
            Datum::Missing => words.push(MISSING),
            Datum::Card(card) => words.push(card.face() as Word),
            Datum::Cards(cards) => words.extend(cards.iter().map(|card| card.face() as Word)),
            _ => {
                for name in value.text(trick).split_terminator(' ') {
                    let face = self.find(name, false).filter(|&face| !is_shuffled(face));
                    words.push(face.unwrap_or_else(|| self.names.insert_full((name.to_owned(), true)).0 as Word));
                }
            }
        }
        words.push(END_OF_VALUE);
    }

    /// The word for a face of this name, or with `is_other` for anything else.
    pub fn find(&self, name: &str, is_other: bool) -> Option<Word> {
        self.names.get_index_of(&(name.to_owned(), is_other)).map(|word| word as Word)
    }

    /// Whether some word that is no card prints as a card does.
    pub fn has_twins(&self) -> bool {
        self.names[self.faces..].iter().any(|(name, _)| self.find(name, false).is_some())
    }

    pub fn word_for(&mut self, aside: Aside) -> Word {
        FIRST_ASIDE + self.asides.insert_full(aside).0 as Word
    }

    pub fn aside(&self, word: Word) -> Option<&Aside> {
        self.asides.get_index(word.checked_sub(FIRST_ASIDE)? as usize)
    }

    /// So many cards of a shuffle were `shown`.
    pub fn print(&self, words: &[Word], shown: usize) -> Printed {
        let piece = |&word: &Word| match word {
            MISSING => Piece::Missing,
            FIRST_PLACE.. if (word - FIRST_PLACE) as usize >= shown => Piece::Unshown,
            FIRST_PLACE.. => Piece::Place((word - FIRST_PLACE) as usize + 1),
            _ => match &self.names[word as usize].0 {
                name if let Some(number) = name.parse().ok().filter(|number: &i64| number.to_string() == *name) => {
                    Piece::Number(number)
                }
                _ if (word as usize) < self.faces => Piece::Face(word as usize),
                name => Piece::Word(name.clone()),
            },
        };
        words
            .split_inclusive(|&word| word == END_OF_VALUE)
            .map(|value| value[..value.len() - 1].iter().map(piece).collect())
            .collect()
    }
}

/// Numbers lists of words, as a trie does. The empty list is 0.
#[derive(Default)]
pub struct Chains(IndexSet<(u32, Word), RandomState>);

impl Chains {
    pub fn with(&mut self, chain: u32, word: Word) -> u32 {
        self.0.insert_full((chain, word)).0 as u32 + 1
    }

    /// The last word first.
    pub fn backwards(&self, chain: u32) -> impl Iterator<Item = Word> + '_ {
        let link = |chain: u32| Some(self.0[chain.checked_sub(1)? as usize]);
        std::iter::successors(link(chain), move |(earlier, _)| link(*earlier)).map(|(_, word)| word)
    }

    pub fn words(&self, chain: u32) -> Vec<Word> {
        let mut words: Vec<Word> = self.backwards(chain).collect();
        words.reverse();
        words
    }
}
