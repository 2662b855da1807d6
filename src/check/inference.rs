//! The types of the file's variables, which may be read above the line that first sets them.

use std::collections::HashMap;

use super::{Type, VariableId};

/// Each pass settles every chain of plain copies, so only a contrived file could want more.
const MOST_PASSES: usize = 8;

#[derive(Default)]
pub struct Inference {
    types: HashMap<VariableId, Type>,
    /// The variables that were read in this pass before their type was known, and what the reader wanted.
    read_early: HashMap<VariableId, Option<Type>>,
    /// For each such variable, those that were set to it.
    copies: HashMap<VariableId, Vec<VariableId>>,
    passes: usize,
}

impl Inference {
    pub fn known(&self, variable: VariableId) -> Option<Type> {
        self.types.get(&variable).copied()
    }

    pub fn read(&mut self, variable: VariableId) -> Option<Type> {
        let known = self.known(variable);
        if known.is_none() {
            self.read_early.entry(variable).or_default();
        }
        known
    }

    pub fn learn(&mut self, variable: VariableId, kind: Type) {
        self.types.entry(variable).or_insert(if kind == Type::Pile { Type::Snapshot } else { kind });
    }

    /// Only a `select` among piles makes a variable name a pile itself.
    pub fn learn_pile(&mut self, variable: VariableId) {
        self.types.entry(variable).or_insert(Type::Pile);
    }

    pub fn note_wanted(&mut self, variable: VariableId, kind: Type) {
        self.read_early.entry(variable).or_default().get_or_insert(kind);
    }

    pub fn note_copy(&mut self, original: VariableId, copy: VariableId) {
        self.copies.entry(original).or_default().push(copy);
    }

    /// Whether another pass would know more.
    ///
    /// A variable that nothing gives a value takes the type its readers want; reading it is then a fault of the play.
    /// In a file that has `failed` it stays unknown, because a guess could only add errors.
    pub fn prepare_next_pass(&mut self, failed: bool) -> bool {
        self.passes += 1;
        let mut early: Vec<(VariableId, Option<Type>)> = self.read_early.drain().collect();
        early.sort_unstable_by_key(|(variable, wanted)| (wanted.is_none(), *variable));
        early.iter().for_each(|(variable, _)| self.spread(*variable));
        let learned = self.passes < MOST_PASSES && early.iter().any(|(variable, _)| self.known(*variable).is_some());
        if !learned && !failed {
            for (variable, wanted) in &early {
                self.learn(*variable, wanted.unwrap_or(Type::Integer));
                self.spread(*variable);
            }
        }
        self.copies.clear();
        learned || !failed && !early.is_empty()
    }

    fn spread(&mut self, original: VariableId) {
        let mut waiting = vec![original];
        while let Some(variable) = waiting.pop() {
            let Some(kind) = self.known(variable) else { continue };
            for copy in self.copies.remove(&variable).unwrap_or_default() {
                self.learn(copy, kind);
                waiting.push(copy);
            }
        }
    }
}
