//! Flattens a flowchart into guarded commands, joining steps that can happen at once.

use indexmap::IndexMap;

use super::flowchart::{ChartStep, Trouble};
use super::term::{RegisterId, Shape, Term};

/// A value of the program counter.
pub type ProgramPoint = usize;

pub const END: ProgramPoint = 0;
pub const FAULT: ProgramPoint = 1;
pub const OUT_OF_RANGE: ProgramPoint = 2;
pub const CARRYING: ProgramPoint = 3;
pub const START: ProgramPoint = 4;

/// A longer guard would be repeated by each check after it.
const MOST_GUARDS: usize = 4;
/// A choice among more options than this counts up to its pick instead of listing them.
const MOST_LISTED: i64 = 16;

pub struct GuardedCommand {
    pub at: ProgramPoint,
    pub guards: Vec<Term>,
    pub outcomes: Vec<Alternative>,
    pub remarks: Vec<String>,
}

/// Its terms all read the state before the command.
#[derive(Clone, Default)]
pub struct Alternative {
    /// As a numerator and a denominator; none if it is certain.
    pub chance: Option<(Term, Term)>,
    pub sets: IndexMap<RegisterId, Term>,
    /// A place and its new card.
    pub store: Option<(Term, Term)>,
    /// From where, to where and how often a card is carried on the way to `next`.
    pub carry: Option<[Term; 3]>,
    pub next: ProgramPoint,
}

/// A command that later steps may still join.
#[derive(Clone)]
struct Draft {
    at: ProgramPoint,
    guards: Vec<Term>,
    outcome: Alternative,
    remarks: Vec<String>,
}

struct Flattening {
    commands: Vec<GuardedCommand>,
    /// One for each way of reaching the step at hand.
    drafts: Vec<Draft>,
    last_point: ProgramPoint,
}

/// The commands in the order of their points, and the highest point.
pub fn flatten(steps: &[ChartStep]) -> (Vec<GuardedCommand>, ProgramPoint) {
    let mut flattening = Flattening { commands: Vec::new(), drafts: vec![Draft::at(START)], last_point: START };
    flattening.sequence(steps);
    flattening.go_to(END);
    flattening.commands.sort_by_key(|command| command.at);
    (flattening.commands, flattening.last_point)
}

impl Draft {
    fn at(at: ProgramPoint) -> Draft {
        Draft { at, guards: Vec::new(), outcome: Alternative::default(), remarks: Vec::new() }
    }

    fn is_blank(&self) -> bool {
        self.guards.is_empty() && self.outcome.sets.is_empty() && self.outcome.store.is_none()
    }

    fn changes(&self, term: &Term) -> bool {
        term.any(&|shape| match shape {
            Shape::Register(register) => self.outcome.sets.contains_key(register),
            Shape::Card(_) => self.outcome.store.is_some(),
            _ => false,
        })
    }

    fn given(&self, test: Term) -> Draft {
        let mut draft = self.clone();
        draft.guards.push(test);
        draft
    }
}

impl Flattening {
    fn sequence(&mut self, steps: &[ChartStep]) {
        steps.iter().for_each(|step| self.step(step));
    }

    fn point(&mut self) -> ProgramPoint {
        self.last_point += 1;
        self.last_point
    }

    fn go_to(&mut self, next: ProgramPoint) {
        for Draft { at, guards, outcome, remarks } in std::mem::take(&mut self.drafts) {
            self.commands.push(GuardedCommand { at, guards, outcomes: vec![Alternative { next, ..outcome }], remarks });
        }
    }

    /// Ends the drafts, and opens a blank one at a point of its own.
    fn settle(&mut self) -> ProgramPoint {
        if !matches!(&self.drafts[..], [only] if only.is_blank()) {
            let point = self.point();
            self.go_to(point);
            self.drafts.push(Draft::at(point));
        }
        self.drafts[0].at
    }

    /// Takes the one draft, after settling if it has changed what the terms read.
    fn ready(&mut self, terms: &[&Term]) -> Draft {
        let fits = |draft: &Draft| draft.guards.len() < MOST_GUARDS && !terms.iter().any(|term| draft.changes(term));
        if !matches!(&self.drafts[..], [only] if fits(only)) {
            self.settle();
        }
        self.drafts.remove(0)
    }

    fn step(&mut self, step: &ChartStep) {
        match step {
            ChartStep::Remark(text) => self.drafts[0].remarks.push(text.clone()),
            ChartStep::Set(register, term) => {
                if self.drafts.iter().any(|draft| draft.changes(term)) || term.weight > 3 && self.drafts.len() > 1 {
                    self.settle();
                }
                self.drafts.iter_mut().for_each(|draft| drop(draft.outcome.sets.insert(*register, term.clone())));
            }
            ChartStep::Store { place, card } => {
                if self.drafts.iter().any(|draft| draft.outcome.store.is_some()) {
                    self.settle();
                }
                let mut draft = self.ready(&[place, card]);
                draft.outcome.store = Some((place.clone(), card.clone()));
                self.drafts.push(draft);
            }
            ChartStep::Carry { from, to, times } => {
                let draft = self.ready(&[from, to, times]);
                let carry = Some([from.clone(), to.clone(), times.clone()]);
                self.finish(vec![Alternative { carry, ..draft.outcome.clone() }], draft);
            }
            ChartStep::Require { test, trouble, .. } => {
                let draft = self.ready(&[test]);
                self.drafts.push(Draft { outcome: Alternative::default(), ..draft.given(!test) });
                self.go_to(if *trouble == Trouble::Fault { FAULT } else { OUT_OF_RANGE });
                self.drafts.push(Draft { remarks: Vec::new(), ..draft.given(test.clone()) });
            }
            ChartStep::If { test, then, otherwise } => {
                let other = self.enter(test, then);
                let ends = std::mem::replace(&mut self.drafts, vec![other]);
                self.sequence(otherwise);
                self.drafts.extend(ends);
            }
            ChartStep::Loop { head, test, body, .. } => {
                let top = self.settle();
                self.sequence(head);
                let exit = self.enter(test, body);
                self.go_to(top);
                self.drafts.push(exit);
            }
            ChartStep::Choose { register, count } => self.choose(*register, count),
            ChartStep::Toss { register, heads, tails } => {
                let draft = self.ready(&[heads, tails]);
                let sides = [(1, heads), (0, tails)];
                let outcomes =
                    sides.map(|(side, odds)| setting(&draft, *register, side.into(), odds, &(heads + tails)));
                self.finish(outcomes.into(), draft);
            }
        }
    }

    /// Flattens the steps that run if the test holds, and gives the draft for when it does not.
    fn enter(&mut self, test: &Term, steps: &[ChartStep]) -> Draft {
        let draft = self.ready(&[test]);
        self.drafts.push(draft.given(test.clone()));
        self.sequence(steps);
        Draft { remarks: Vec::new(), ..draft.given(!test) }
    }

    /// Ends a draft with outcomes that all lead on to the next step.
    fn finish(&mut self, mut outcomes: Vec<Alternative>, Draft { at, guards, remarks, .. }: Draft) {
        let next = self.point();
        outcomes.iter_mut().for_each(|outcome| outcome.next = next);
        self.commands.push(GuardedCommand { at, guards, outcomes, remarks });
        self.drafts.push(Draft::at(next));
    }

    fn choose(&mut self, register: RegisterId, count: &Term) {
        if let Some(listed @ ..=MOST_LISTED) = count.constant() {
            let draft = self.ready(&[]);
            let outcomes = (0..listed).map(|pick| setting(&draft, register, pick.into(), &1.into(), count));
            return self.finish(outcomes.collect(), draft);
        }
        // Stopping at each number with a chance of one in those left makes all of them equally likely.
        let (at, next) = (self.settle(), self.point());
        let Draft { remarks, .. } = self.drafts.remove(0);
        let pick = Term::new(Shape::Register(register), 0, count.high - 1);
        let left = (count - &pick).within(0, count.high);
        let stop = Alternative { chance: Some((1.into(), left.clone())), next, ..Alternative::default() };
        let go_on = Alternative { next: at, ..setting(&Draft::at(at), register, &pick + 1, &(&left - 1), &left) };
        self.commands.push(GuardedCommand { at, guards: vec![left.at_least(2)], outcomes: vec![stop, go_on], remarks });
        self.drafts.push(Draft::at(at).given(left.below(2)));
        self.go_to(next);
        self.drafts.push(Draft::at(next));
    }
}

fn setting(draft: &Draft, register: RegisterId, value: Term, share: &Term, whole: &Term) -> Alternative {
    let mut outcome = Alternative { chance: Some((share.clone(), whole.clone())), ..draft.outcome.clone() };
    outcome.sets.insert(register, value);
    outcome
}
