//! What has been decided about the order of the deck.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use crate::cards::FaceId;
use crate::check::Feature;
use crate::ir::Program;

/// Something that a play asks about places of the deck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    Feature(usize, Feature),
    Is(usize, FaceId),
    Alike(usize, usize),
}

/// The value of a feature, none if the card lacks it, or `YES` or `NO`.
pub type Response = Option<i64>;
pub const YES: Response = Some(1);
const NO: Response = Some(0);

/// Parts the orders in two, by whether a place holds one of these faces.
pub struct Split {
    pub place: usize,
    pub faces: FixedBitSet,
}

/// Which value of a feature is tried first.
#[derive(Clone, Copy)]
pub enum Leaning {
    /// The one that the present order gives.
    Present,
    Low,
    High,
}

#[derive(Clone)]
pub struct PartialOrder<'a> {
    /// Only its table of features is read.
    program: &'a Program,
    /// The faces that each place may still hold.
    possible: Vec<FixedBitSet>,
    /// One order of the whole deck that fits.
    order: Vec<FaceId>,
    copies: Vec<usize>,
    leaning: Leaning,
}

impl<'a> PartialOrder<'a> {
    /// Nothing is decided.
    pub fn of_deck(order: Vec<FaceId>, program: &'a Program, leaning: Leaning) -> Self {
        let face_count = program.face_count();
        let (mut copies, mut faces) = (vec![0; face_count], FixedBitSet::with_capacity(face_count));
        for &face in &order {
            copies[face] += 1;
            faces.insert(face);
        }
        PartialOrder { program, possible: vec![faces; order.len()], order, copies, leaning }
    }

    pub fn order(&self) -> &[FaceId] {
        &self.order
    }

    /// Nothing is decided any more, but the order stays.
    pub fn forgotten(self, leaning: Leaning) -> Self {
        PartialOrder::of_deck(self.order, self.program, leaning)
    }

    /// PartialOrder that allows only its order.
    pub fn completed(&self) -> Self {
        PartialOrder { possible: self.order.iter().map(|&face| self.only(face)).collect(), ..self.clone() }
    }

    /// Every answer that some fitting order gives, and perhaps others; the most promising first.
    pub fn answers(&self, question: Query) -> Vec<Response> {
        let (yes, no) = match question {
            Query::Feature(place, feature) => {
                let mut answers = vec![self.program.feature(self.order[place], feature)];
                for answer in self.possible[place].ones().map(|face| self.program.feature(face, feature)) {
                    if !answers.contains(&answer) {
                        answers.push(answer);
                    }
                }
                match self.leaning {
                    Leaning::Present => {}
                    Leaning::Low => answers.sort_unstable(),
                    Leaning::High => answers.sort_unstable_by(|one, other| other.cmp(one)),
                }
                return answers;
            }
            Query::Is(place, face) => (self.possible[place][face], self.settled(place) != Some(face)),
            Query::Alike(one, other) => {
                let must_match = self.settled(one).is_some() && self.settled(one) == self.settled(other);
                (self.shared_face(one, other).is_some(), !must_match)
            }
        };
        [yes.then_some(YES), no.then_some(NO)].into_iter().flatten().collect()
    }

    /// A step towards giving an open question this answer.
    pub fn towards(&self, question: Query, answer: Response) -> Split {
        let (place, face) = match question {
            Query::Feature(place, feature) => {
                let mut faces = self.possible[place].clone();
                for face in self.possible[place].ones() {
                    faces.set(face, self.program.feature(face, feature) == answer);
                }
                return Split { place, faces };
            }
            Query::Is(place, face) => (place, face),
            Query::Alike(one, other) => {
                let face = self.shared_face(one, other).expect("an open question may be answered yes");
                (if self.settled(one).is_some() { other } else { one }, face)
            }
        };
        let split = Split { place, faces: self.only(face) };
        if answer == YES { split } else { split.opposite() }
    }

    /// A step towards its order, unless that is the only one left.
    pub fn any_split(&self) -> Option<Split> {
        let place = (0..self.order.len()).find(|&place| self.settled(place).is_none())?;
        Some(Split { place, faces: self.only(self.order[place]) })
    }

    /// None if no order is left.
    pub fn narrowed(mut self, split: &Split) -> Option<Self> {
        self.possible[split.place].intersect_with(&split.faces);
        self.rearrange(split.place)?;
        while self.strike_out_used_faces() {}
        Some(self)
    }

    /// Mends the order by passing cards round a ring of places, each of which may hold the card that it gets.
    fn rearrange(&mut self, start: usize) -> Option<()> {
        let spare = self.order[start];
        let mut wanted_by: Vec<Option<usize>> = vec![None; self.order.len()];
        let mut waiting = VecDeque::from([start]);
        let last = loop {
            let place = waiting.pop_front()?;
            if self.possible[place][spare] {
                break place;
            }
            for (other, &face) in self.order.iter().enumerate() {
                if self.possible[place][face] && wanted_by[other].is_none() {
                    wanted_by[other] = Some(place);
                    waiting.push_back(other);
                }
            }
        };
        let mut passed = spare;
        for place in std::iter::successors(Some(last), |&place| wanted_by[place].filter(|_| place != start)) {
            passed = std::mem::replace(&mut self.order[place], passed);
        }
        Some(())
    }

    /// Says whether that has settled another place.
    fn strike_out_used_faces(&mut self) -> bool {
        let mut left = self.copies.clone();
        let (settled, open): (Vec<usize>, _) = (0..self.order.len()).partition(|&place| self.settled(place).is_some());
        settled.iter().for_each(|&place| left[self.order[place]] -= 1);
        let used: FixedBitSet = (0..left.len()).filter(|&face| left[face] == 0).collect();
        open.iter().for_each(|&place| self.possible[place].difference_with(&used));
        open.iter().any(|&place| self.settled(place).is_some())
    }

    fn settled(&self, place: usize) -> Option<FaceId> {
        (self.possible[place].count_ones(..) == 1).then_some(self.order[place])
    }

    fn shared_face(&self, one: usize, other: usize) -> Option<FaceId> {
        self.possible[one].intersection(&self.possible[other]).find(|&face| self.copies[face] > 1)
    }

    fn only(&self, face: FaceId) -> FixedBitSet {
        let mut faces = FixedBitSet::with_capacity(self.copies.len());
        faces.insert(face);
        faces
    }
}

impl Split {
    pub fn opposite(&self) -> Split {
        let mut faces = self.faces.clone();
        faces.toggle_range(..);
        Split { faces, ..*self }
    }
}

impl Query {
    pub fn places(self) -> [usize; 2] {
        match self {
            Query::Feature(place, _) | Query::Is(place, _) => [place; 2],
            Query::Alike(one, other) => [one, other],
        }
    }
}
