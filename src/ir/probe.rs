//! Places whose never being met makes a pass vacuous.

use super::Program;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Probe {
    /// A `case` or a branch of an `if`, with the branch that holds it.
    Branch { span: Span, within: Option<Span> },
    /// The left side of an implication, met when it holds.
    Premise(Span),
    /// A part of a condition, met when it has a value.
    Presence(Span),
}

/// For each probe of a program, whether some play tried it and whether some play met it.
#[derive(Clone, Debug, Default)]
pub struct Coverage(Vec<[bool; 2]>);

impl Coverage {
    pub fn new(probes: usize) -> Coverage {
        Coverage(vec![[false; 2]; probes])
    }

    #[inline]
    pub fn mark(&mut self, probe: usize, met: bool) {
        self.0[probe][usize::from(met)] = true;
    }

    pub fn absorb(&mut self, other: &Coverage) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own = [own[0] | other[0], own[1] | other[1]];
        }
    }

    /// Each probe of the program, and whether it was met. Only a branch counts if it was never tried.
    pub fn into_findings(self, program: &Program) -> Vec<(Probe, bool)> {
        let marks = program.probes.iter().zip(self.0);
        let tried = marks.filter(|(probe, marks)| matches!(probe, Probe::Branch { .. }) || *marks != [false; 2]);
        tried.map(|(probe, [_, met])| (*probe, met)).collect()
    }
}
