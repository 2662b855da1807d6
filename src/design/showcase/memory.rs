//! What a graph must remember of a state. Forgetting the rest lets plays merge.

use crate::cards::{Pile, PileId};
use crate::check::{Scope, Term};
use crate::ir::{Instruction, Value};
use crate::machine::Performer;
use crate::passes::Liveness;

pub struct Memory {
    liveness: Liveness,
    /// The registers that may yet be shown, even where no statement reads them again.
    shown: Vec<bool>,
    shows_faces: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Key {
    address: usize,
    values: Vec<Value>,
    piles: Vec<(usize, Option<Pile>)>,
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

    pub fn key(&self, performer: &Performer) -> Key {
        let machine = performer.machine();
        let live = self.liveness.at(machine.address);
        let registers = machine.registers.iter().enumerate();
        let kept = registers.filter(|&(register, _)| self.shown[register] || live.has_register(register));
        let pile = |(number, pile): (usize, &Pile)| {
            (pile.size(), (self.shows_faces || live.has_cards(PileId(number))).then(|| pile.clone()))
        };
        Key {
            address: machine.address,
            values: kept.map(|(_, value)| value).chain(&machine.offered).copied().collect(),
            piles: machine.piles.iter().enumerate().map(pile).collect(),
        }
    }

    /// Whether no card is ever looked at after the move at which the performer waits.
    pub fn is_blind_after(&self, performer: &Performer) -> bool {
        let machine = performer.machine();
        let afterwards = self.liveness.at(machine.address + 1);
        !self.shows_faces && !PileId::HAND.row(machine.piles.len()).any(|pile| afterwards.has_cards(pile))
    }
}
