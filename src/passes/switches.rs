//! The names of the reductions.

/// Most are the files of this folder. The last ones are carried out by an engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Slicing,
    Liveness,
    FaceClasses,
    Commutativity,
    Conjuncts,
    Flattening,
    Sharing,
    OperandOrder,
    Opening,
    OverApproximation,
    Following,
    Lanes,
    StagedShuffles,
    ForwardCounts,
    Bitmaps,
    Elision,
    Labelling,
    Thresholds,
}

impl Pass {
    /// Each with its name for `--without`, and what it did, to follow "It".
    pub const ALL: &[(Pass, &str, &str)] = &[
        (Pass::Slicing, "slicing", "left out statements that a formula does not depend on"),
        (Pass::Liveness, "liveness", "forgot variables and piles that nothing reads again"),
        (Pass::FaceClasses, "face-classes", "merged faces that the trick cannot tell apart"),
        (Pass::Commutativity, "commutativity", "forgot the order of cards that are only counted or tested"),
        (Pass::Conjuncts, "conjuncts", "proved parts of a formula on their own"),
        (Pass::Flattening, "flattening", "dropped an inner `A` or `E` that repeats the outer one"),
        (Pass::Sharing, "sharing", "worked out a definition once for all its uses"),
        (Pass::OperandOrder, "operand-order", "looked first at the card that a loop does not change"),
        (Pass::Opening, "opening", "took a card that is glimpsed before any choice for a named card"),
        (Pass::OverApproximation, "over-approximation", "proved what holds however many cards of each face there are"),
        (Pass::Following, "following", "followed only the cards that a formula reads"),
        (Pass::Lanes, "lanes", "ran each statement on many states at once"),
        (Pass::StagedShuffles, "staged-shuffles", "made a large shuffle one card at a time"),
        (Pass::ForwardCounts, "forward-counts", "counted the plays on the way, and kept no steps"),
        (Pass::Bitmaps, "bitmaps", "kept one bit for each order of the cards"),
        (Pass::Elision, "elision", "stored no state where the one before or after would do"),
        (Pass::Labelling, "labelling", "marked where a formula can hold, and built no product"),
        (Pass::Thresholds, "thresholds", "left the methods for large searches out of a small one"),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Passes(u32);

impl Passes {
    pub fn has(self, pass: Pass) -> bool {
        self.0 >> pass as u32 & 1 == 1
    }

    #[must_use]
    pub fn with(self, pass: Pass, if_so: bool) -> Passes {
        Passes(self.0 | u32::from(if_so) << pass as u32)
    }
}

impl std::ops::BitOrAssign for Passes {
    fn bitor_assign(&mut self, other: Passes) {
        self.0 |= other.0;
    }
}
