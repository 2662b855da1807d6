//! How the machine looks at cards.

use crate::cards::Card;
use crate::check::Feature;
use crate::ir::{Coverage, Program};

/// Answers questions about cards, which may be stand-ins. `None` stops the machine: the answer is not known yet.
pub trait Sight {
    /// The inner `None` means that the card has no such feature.
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>>;
    fn same_face(&mut self, left: Card, right: Card) -> Option<bool>;
    fn mark(&mut self, _landmark: usize, _met: bool) {}
}

/// Sees real cards, and notes probes if it has somewhere to put them.
#[derive(Debug, Default)]
pub struct PlainSight<'a>(pub Option<&'a mut Coverage>);

impl Sight for PlainSight<'_> {
    #[inline]
    fn feature(&mut self, program: &Program, card: Card, feature: Feature) -> Option<Option<i64>> {
        Some(match feature {
            Feature::FaceUp => Some(i64::from(card.is_up())),
            _ => program.feature(card.face(), feature),
        })
    }

    #[inline]
    fn same_face(&mut self, left: Card, right: Card) -> Option<bool> {
        Some(left.face() == right.face())
    }

    #[inline]
    fn mark(&mut self, probe: usize, met: bool) {
        if let Some(coverage) = &mut self.0 {
            coverage.mark(probe, met);
        }
    }
}
