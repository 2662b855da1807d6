//! What a graph must remember of a state. Forgetting the rest lets plays merge.

use crate::cards::PileId;
use crate::check::{Scope, Term};
use crate::ir::{Instruction, Operand};
use crate::machine::{Performer, StateKey};
use crate::passes::Liveness;

pub struct Memory {
    liveness: Liveness,
    /// The registers that may yet be shown, even where no statement reads them again.
    shown: Vec<bool>,
    shows_faces: bool,
}

impl Memory {
    /// Only what decides where cards go: faces that nothing looks at are forgotten too.
    pub fn of_movement(performer: &Performer) -> Memory {
        let program = performer.program();
        Memory { liveness: Liveness::of(program), shown: vec![false; program.registers], shows_faces: false }
    }

    /// All that an audience could see later, which leaves out only answers that nothing mentions again.
    pub fn of_performance(performer: &Performer) -> Memory {
        let (trick, program) = (performer.trick(), performer.program());
        let mut is_told = vec![false; trick.variables.len()];
        for condition in &trick.conditions {
            condition.expression.walk(&mut |part| {
                if let Term::Variable(variable) = part.term {
                    is_told[variable] = true;
                }
            });
        }
        let mut shown = vec![true; program.registers];
        for instruction in &program.code {
            if let Instruction::Choose { to, variable: Some(variable), .. } = *instruction {
                shown[to] = is_told[variable] || trick.variables[variable].scope != Scope::File;
            }
        }
        Memory { liveness: Liveness::of_performance(program), shown, shows_faces: true }
    }

    pub fn key(&self, performer: &Performer) -> StateKey {
        let (machine, mut live) = (performer.machine(), self.liveness.at(performer.machine().address).clone());
        (0..self.shown.len())
            .filter(|&register| self.shown[register])
            .for_each(|register| live.read(Operand::Register(register)));
        PileId::HAND.row(machine.piles.len()).for_each(|pile| live.read_pile(pile, self.shows_faces));
        StateKey::of(machine, &live, 0)
    }

    /// Whether no card is ever looked at after the move at which the performer waits.
    pub fn is_blind_after(&self, performer: &Performer) -> bool {
        let machine = performer.machine();
        let afterwards = self.liveness.at(machine.address + 1);
        !self.shows_faces && !PileId::HAND.row(machine.piles.len()).any(|pile| afterwards.has_cards(pile))
    }
}
