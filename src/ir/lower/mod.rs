//! From the checked tree to bytecode. Nothing is analysed here: what passes have found comes in as `Hints`.

mod domain;
mod expression;
mod selection;
mod statement;
mod test;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::{
    Address, Definition, FIRST_LIST, Hints, Instruction, Operand, PileOperand, Probe, Program, Purpose, Register,
    Value, Watched,
};
use crate::cards::{Mishap, Pile};
use crate::check::{Comparison, Expression, PileId, Scope, Term, Trick, Type, VariableId};
use crate::source::Span;

pub fn trick(trick: &Trick, purpose: Purpose, watched: Watched, hints: &Hints) -> Program {
    let mut lowering = Lowering::new(trick, purpose, hints);
    lowering.emit(Instruction::Meet);
    lowering.block(&trick.body);
    lowering.meet_if_branching();
    lowering.emit(Instruction::End);
    // Conditions run in the middle of the trick, so they get registers and piles of their own.
    lowering.free = Free { register: lowering.program.registers, pile: lowering.program.piles.len() };
    for &condition in &watched.at_end {
        lowering.program.conditions[condition] = Some(lowering.program.code.len());
        lowering
            .answer(&trick.conditions[condition].expression, hints.shared.get(&condition).map_or(&[], Vec::as_slice));
    }
    lowering.program.watched = watched;
    lowering.finish()
}

/// Code that evaluates one expression, as a formula would, on a machine of any program of this trick.
pub fn expression(trick: &Trick, expression: &Expression) -> Program {
    let hints = Hints::default();
    let mut lowering = Lowering::new(trick, Purpose::Patter, &hints);
    lowering.answer(expression, &[]);
    lowering.finish()
}

/// A place in the code, to be fixed later.
#[derive(Clone, Copy)]
struct Target(usize);

/// The first register and the first pile not in use. Both are handed out like a stack.
#[derive(Clone, Copy)]
struct Free {
    register: Register,
    pile: usize,
}

struct Lowering<'a> {
    trick: &'a Trick,
    purpose: Purpose,
    hints: &'a Hints,
    program: Program,
    labels: Vec<Address>,
    last_placed: Address,
    probes: IndexSet<Probe>,
    free: Free,
    bindings: Vec<Operand>,
    /// The piles that each variable of a pile type may name.
    candidates: HashMap<VariableId, Vec<PileId>>,
    /// While a loop runs over cards in place of their positions: its variable, and the card.
    collected: Option<(VariableId, Operand)>,
    /// In a condition: the definitions that are worked out only once. Each is missing until its first use.
    shared: HashMap<Definition, Register>,
    /// The variables set on every way to here. Those set in a block are dropped at its end.
    surely_set: IndexSet<VariableId>,
    /// How many statements that open with a choice have been lowered.
    choices: usize,
    span: Span,
    lenient: bool,
    in_prelude: bool,
    /// The innermost branch around the statement being lowered.
    branch: Option<Span>,
    /// Whether nothing has happened since a choice among a few branches, so that no plays can have merged.
    just_branched: bool,
}

impl<'a> Lowering<'a> {
    fn new(trick: &'a Trick, purpose: Purpose, hints: &'a Hints) -> Lowering<'a> {
        let mut lowering = Lowering {
            trick,
            purpose,
            hints,
            program: Program::without_code(trick),
            labels: Vec::new(),
            last_placed: 0,
            probes: IndexSet::new(),
            free: Free { register: 0, pile: trick.piles.len() },
            bindings: vec![Operand::Constant(Value::Missing); trick.variables.len()],
            candidates: HashMap::default(),
            collected: None,
            shared: HashMap::default(),
            surely_set: IndexSet::new(),
            choices: 0,
            span: Span::default(),
            lenient: false,
            in_prelude: false,
            branch: None,
            just_branched: false,
        };
        for (variable, declared) in trick.variables.iter().enumerate() {
            if declared.scope == Scope::File {
                lowering.house(VariableId(variable));
            }
        }
        lowering.program.variables = lowering.free.register;
        for (variable, _) in trick.variables.iter().enumerate().filter(|(_, own)| own.scope == Scope::Internal) {
            lowering.house(VariableId(variable));
        }
        lowering
    }

    fn finish(mut self) -> Program {
        for target in self.program.code.iter_mut().filter_map(Instruction::target_mut) {
            *target = self.labels[*target];
        }
        self.program.probes = self.probes.into_iter().collect();
        self.program
    }

    fn answer(&mut self, expression: &Expression, shared: &[Definition]) {
        (self.span, self.lenient) = (expression.span, true);
        self.scoped(|this| {
            this.shared = shared.iter().map(|&definition| (definition, this.register())).collect();
            shared.iter().for_each(|definition| this.copy(this.shared[definition], Operand::Constant(Value::Missing)));
            let value = this.value(expression);
            // A comparison has a probe of its own, for its two sides.
            if expression.kind == Type::Truth && !matches!(expression.term, Term::Compare(..)) {
                this.mark_presence(expression, [value; 2]);
            }
            this.emit(Instruction::Answer(value));
        });
    }

    fn emit(&mut self, instruction: Instruction) {
        self.program.code.push(instruction);
        self.program.spans.push(self.span);
        self.program.lenient.push(self.lenient);
    }

    fn label(&mut self) -> Target {
        self.labels.push(0);
        Target(self.labels.len() - 1)
    }

    fn place(&mut self, label: Target) {
        self.last_placed = self.program.code.len();
        self.labels[label.0] = self.last_placed;
    }

    fn label_here(&mut self) -> Target {
        let label = self.label();
        self.place(label);
        label
    }

    fn jump(&mut self, label: Target) {
        self.emit(Instruction::Jump(label.0));
    }

    fn jump_if(&mut self, left: Operand, comparison: Comparison, right: Operand, label: Target) {
        self.emit(Instruction::Branch { comparison, left, right, when: true, target: label.0 });
    }

    fn jump_if_missing(&mut self, value: Operand, label: Target) {
        if self.lenient && matches!(value, Operand::Register(_)) {
            self.jump_if(value, Comparison::Unequal, value, label);
        }
    }

    /// A missing value in a formula, and a fault in a statement.
    fn mishap(&mut self, to: Register, mishap: Mishap) {
        let missing = Instruction::Copy { to, from: Operand::Constant(Value::Missing) };
        self.emit(if self.lenient { missing } else { Instruction::Fail(mishap) });
    }

    fn copy(&mut self, to: Register, from: Operand) {
        if from != Operand::Register(to) {
            self.emit(Instruction::Copy { to, from });
        }
    }

    fn register(&mut self) -> Register {
        self.free.register += 1;
        self.program.registers = self.program.registers.max(self.free.register);
        self.free.register - 1
    }

    fn scratch_pile(&mut self) -> PileId {
        if self.free.pile == self.program.piles.len() {
            self.program.piles.push(Pile::default());
        }
        self.free.pile += 1;
        PileId(self.free.pile - 1)
    }

    /// Frees afterwards the registers and piles that `lower` takes.
    fn scoped<Result>(&mut self, lower: impl FnOnce(&mut Self) -> Result) -> Result {
        let free = self.free;
        let result = lower(self);
        self.free = free;
        result
    }

    /// Gives a variable that can be set its register, and its own pile if it holds a snapshot.
    fn house(&mut self, variable: VariableId) -> Register {
        let register = self.register();
        self.bindings[variable] = Operand::Register(register);
        let piles = match self.trick.variables[variable].kind {
            Type::Snapshot => vec![self.scratch_pile()],
            Type::Pile => self.piles_selected(variable),
            _ => return register,
        };
        self.candidates.insert(variable, piles);
        register
    }

    fn home(&self, variable: VariableId) -> Register {
        match self.bindings[variable] {
            Operand::Register(register) => register,
            Operand::Constant(_) => unreachable!("a variable is housed before it is set"),
        }
    }

    /// Binds a local variable, which may name any of `piles`.
    fn bind(&mut self, variable: VariableId, value: Operand, piles: Vec<PileId>) {
        self.bindings[variable] = value;
        self.candidates.insert(variable, piles);
    }

    fn pile(&mut self, expression: &Expression) -> PileOperand {
        let operand = self.value(expression);
        PileOperand { operand, candidates: self.candidates_of(&[expression]).into() }
    }

    /// The piles that expressions, already lowered, may name.
    fn candidates_of(&self, expressions: &[&Expression]) -> Vec<PileId> {
        let of_one = |expression: &&Expression| match &expression.term {
            Term::Pile(pile) => vec![*pile],
            Term::RowPile { first, size, .. } => first.row(*size).collect(),
            Term::Variable(variable) | Term::Slice { home: variable, .. } => {
                self.candidates.get(variable).cloned().unwrap_or_default()
            }
            Term::If { then, otherwise, .. } => self.candidates_of(&[then, otherwise]),
            Term::Use { body, .. } => self.candidates_of(&[body]),
            _ => Vec::new(),
        };
        let mut piles: Vec<PileId> = expressions.iter().flat_map(of_one).filter(|&pile| pile.0 < FIRST_LIST).collect();
        piles.sort_unstable();
        piles.dedup();
        piles
    }

    fn is_searching(&self) -> bool {
        !matches!(self.purpose, Purpose::Narration | Purpose::Patter)
    }

    fn mark(&mut self, probe: Probe, values: [Operand; 2]) {
        if self.is_searching() && !self.in_prelude {
            let (probe, _) = self.probes.insert_full(probe);
            self.emit(Instruction::Mark { probe, values });
        }
    }

    fn mark_presence(&mut self, expression: &Expression, values: [Operand; 2]) {
        if self.lenient && values.iter().any(|value| matches!(value, Operand::Register(_))) {
            self.mark(Probe::Presence(expression.span), values);
        }
    }

    /// One `Meet` serves for two, unless a jump lands between them.
    fn meet(&mut self) {
        if !matches!(self.program.code.last(), Some(Instruction::Meet)) || self.last_placed == self.program.code.len() {
            self.emit(Instruction::Meet);
        }
    }

    fn meet_if_branching(&mut self) {
        if self.purpose == Purpose::Branching {
            self.meet();
        }
    }
}
