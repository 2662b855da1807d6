//! One spectator's play, as an automaton that reads a filling. Its states are made as they are reached.

use foldhash::HashMap;
use indexmap::IndexMap;

use super::{CLOSE, Letter};
use crate::budget::Limit;
use crate::cards::Pick;
use crate::check::{Draft, Hole, Statement, StatementKind};
use crate::design::rehearsal::{Halted, Rehearsal, Rehearsed};
use crate::ir::Instruction;
use crate::machine::{Dice, PlainSight, Sight, StateKey, Stepper};

/// A play with more choices than this is taken to pass.
const MOST_CHOICES: usize = 10_000;

pub type State = u32;
pub const FAILED: State = State::MAX;
pub const PASSED: State = State::MAX - 1;

/// What all the examples share.
pub struct Stage<'a> {
    pub draft: &'a Draft,
    pub rehearsal: Rehearsal,
    /// In the order in which the trick first comes to them, each with whether a play may come back to it.
    pub holes: Vec<(&'a Hole, bool)>,
}

/// A spectator who has an answer to every choice, whatever the filling.
pub struct Example {
    picks: Vec<Pick>,
    /// For the choices that the picks do not fit.
    seed: u64,
    pub start: State,
    states: IndexMap<(StateKey, Stepper, Progress), Rehearsed, foldhash::fast::RandomState>,
    transitions: HashMap<(State, usize, Letter), State>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Progress {
    /// How many choices the spectator has made.
    choices: usize,
    /// For each hole, the letters that the play may still need, and how many of them it has used on this visit.
    letters: Vec<(Vec<Letter>, usize)>,
}

impl<'a> Stage<'a> {
    pub fn new(draft: &'a Draft, rehearsal: Rehearsal) -> Stage<'a> {
        let mut holes = Vec::new();
        note_holes(draft, &draft.trick.body, false, &mut holes);
        Stage { draft, rehearsal, holes }
    }

    /// The hole whose candidate the play waits for.
    pub fn hole_at(&self, play: &Rehearsed) -> Option<usize> {
        let Instruction::Choose { variable, .. } = self.rehearsal.program.code[play.machine.address] else {
            return None;
        };
        self.holes.iter().position(|(hole, _)| Some(hole.variable) == variable)
    }
}

fn note_holes<'a>(draft: &'a Draft, block: &[Statement], is_repeated: bool, found: &mut Vec<(&'a Hole, bool)>) {
    for statement in block {
        let own = draft
            .holes
            .iter()
            .find(|hole| hole.lines[0] == statement.span && matches!(statement.kind, StatementKind::Call { .. }));
        let known = own.and_then(|own| found.iter().position(|(hole, _)| hole.variable == own.variable));
        match (own, known) {
            (_, Some(known)) => found[known].1 = true,
            (Some(own), None) => {
                // A play stands at a hole inside a candidate before the outer filling is complete.
                let mut holds_another = false;
                Statement::walk(std::slice::from_ref(statement), &mut |inner| {
                    holds_another |=
                        inner.span != statement.span && draft.holes.iter().any(|hole| hole.lines[0] == inner.span);
                });
                found.push((own, is_repeated || holds_another));
            }
            (None, None) => {}
        }
        let runs_once = matches!(
            statement.kind,
            StatementKind::If { .. } | StatementKind::Cases { .. } | StatementKind::Call { .. }
        );
        statement.blocks().into_iter().for_each(|inner| note_holes(draft, inner, is_repeated || !runs_once, found));
    }
}

impl Example {
    pub fn new(stage: &mut Stage, picks: Vec<Pick>, seed: u64) -> Result<Example, Limit> {
        let mut example =
            Example { picks, seed, start: PASSED, states: IndexMap::default(), transitions: HashMap::default() };
        let progress = Progress { choices: 0, letters: vec![Default::default(); stage.holes.len()] };
        example.start = example.settle(stage, stage.rehearsal.start(), progress)?;
        Ok(example)
    }

    /// The play in a state that is neither `PASSED` nor `FAILED`.
    pub fn play(&self, state: State) -> (Rehearsed, Progress) {
        let ((.., progress), play) = self.states.get_index(state as usize).expect("the play is under way");
        (play.clone(), progress.clone())
    }

    /// The state after one more letter of a hole. The holes before it must be closed.
    pub fn read(&mut self, stage: &mut Stage, state: State, hole: usize, letter: Letter) -> Result<State, Limit> {
        if let PASSED | FAILED = state {
            return Ok(state);
        }
        if let Some(&next) = self.transitions.get(&(state, hole, letter)) {
            return Ok(next);
        }
        let (play, mut progress) = self.play(state);
        if stage.holes[hole].1 || stage.hole_at(&play) == Some(hole) {
            progress.letters[hole].0.push(letter);
        }
        let next = self.settle(stage, play, progress)?;
        self.transitions.insert((state, hole, letter), next);
        Ok(next)
    }

    pub fn refutes(&mut self, stage: &mut Stage, word: &[Letter]) -> Result<bool, Limit> {
        let (mut state, mut hole) = (self.start, 0);
        for &letter in word {
            state = self.read(stage, state, hole, letter)?;
            hole += usize::from(letter == CLOSE);
        }
        Ok(state == FAILED)
    }

    fn settle(&mut self, stage: &mut Stage, mut play: Rehearsed, mut progress: Progress) -> Result<State, Limit> {
        Ok(match self.run(stage, &mut play, &mut progress, &mut PlainSight(None))? {
            Halted::Failed => FAILED,
            Halted::Passed => PASSED,
            Halted::Unseen => unreachable!("real cards are seen"),
            Halted::Choice(_) => {
                let (key, stepper) = stage.rehearsal.key(&play);
                self.states.insert_full((key, stepper, progress), play).0 as State
            }
        })
    }

    /// Goes on, making the spectator's choices, until the play halts for any other reason or needs a new letter.
    pub fn run(
        &self,
        stage: &mut Stage,
        play: &mut Rehearsed,
        progress: &mut Progress,
        sight: &mut impl Sight,
    ) -> Result<Halted, Limit> {
        while progress.choices < MOST_CHOICES {
            let halted = stage.rehearsal.advance(play, sight)?;
            let Halted::Choice(choice) = halted else { return Ok(halted) };
            let pick = match stage.hole_at(play) {
                Some(hole) => {
                    let (letters, used) = &mut progress.letters[hole];
                    let Some(&letter) = letters.get(*used) else { return Ok(halted) };
                    *used = if letter == CLOSE { 0 } else { *used + 1 };
                    if !stage.holes[hole].1 {
                        progress.letters[hole] = Default::default();
                    }
                    Pick::Option(letter.into())
                }
                None => {
                    let scripted = self.picks.get(progress.choices).filter(|pick| choice.allows(pick)).cloned();
                    progress.choices += 1;
                    scripted.unwrap_or_else(|| Dice::new(self.seed << 32 | progress.choices as u64).pick(choice))
                }
            };
            play.machine.choose(&stage.rehearsal.program, &pick);
        }
        Ok(Halted::Passed)
    }
}

impl Progress {
    /// The same, with one letter given for the first hole.
    pub fn with(&self, letter: Letter) -> Progress {
        let mut progress = self.clone();
        progress.letters[0].0.push(letter);
        progress
    }
}
