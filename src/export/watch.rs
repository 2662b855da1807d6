//! Formulas as registers that are brought up to date at each moment.

use indexmap::IndexSet;

use super::builder::Emit;
use super::flowchart::{FAILS, HOLDS};
use super::term::{RegisterId, Term};
use super::translation::Translation;
use crate::check::{Claim, ConditionId, Connective, Form, Formula, Prefix, Question};
use crate::logic::{Monitor, MonitorState, Observed, Transducer, Transition};

/// The most questions that an exported automaton may hold.
const MOST_QUESTIONS: usize = 400;

/// A claim that one play after another can decide.
pub struct Watch {
    /// The claim's place among the formulas, from 1.
    pub number: usize,
    pub asks: Asks,
    plan: Tracking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asks {
    EveryPlay,
    SomePlay,
    Chance,
}

/// The three common forms are written out directly, so that for them the peer owes nothing to our automata.
enum Tracking {
    AtEnd(Formula),
    /// `F` if the value sought is true, and `G` if it is false.
    Seek(Formula, bool),
    /// For each state, what to do at an earlier moment and at the last.
    Automaton(Vec<[Settlement; 2]>),
}

enum Settlement {
    Become(i64),
    Ask(ConditionId, Box<[Settlement; 2]>),
}

impl Watch {
    /// An error is the reason why the claim cannot be carried over.
    pub fn new(number: usize, claim: &Claim) -> Result<Watch, &'static str> {
        let (asks, formula) = match &claim.question {
            Question::Chance { formula, .. } => (Asks::Chance, formula.clone()),
            Question::Number(_) if claim.secret().is_some() => {
                return Err("`knows`, `best_guess` and `learns_nothing` cannot be exported");
            }
            Question::Number(number) if number.given.is_some() => return Err("`given` cannot be exported"),
            Question::Number(_) => return Err("`mean`, `min`, `max` and `distribution` cannot be exported"),
            Question::Holds(formula) => under_one_quantifier(formula).ok_or("it mixes `A` and `E` parts")?,
        };
        if !formula.is_linear() {
            return Err("it has an `A` or `E` inside another");
        }
        let plan = match formula.form {
            Form::Prefix(Prefix::AtEnd, inner) if is_momentary(&inner) => Tracking::AtEnd(*inner),
            Form::Prefix(Prefix::Always, inner) if is_momentary(&inner) => Tracking::Seek(*inner, false),
            Form::Prefix(Prefix::Eventually, inner) if is_momentary(&inner) => Tracking::Seek(*inner, true),
            _ => Tracking::Automaton(Unfolding::of(&formula).ok_or("its automaton is too large")?),
        };
        Ok(Watch { number, asks, plan })
    }
}

/// The same claim with a single `A` or `E` in front, if there is one.
fn under_one_quantifier(formula: &Formula) -> Option<(Asks, Formula)> {
    let like = |form| Formula { form, span: formula.span };
    let negated = |(asks, inner)| {
        (if asks == Asks::EveryPlay { Asks::SomePlay } else { Asks::EveryPlay }, like(Form::Not(Box::new(inner))))
    };
    match &formula.form {
        Form::Every(inner) => Some((Asks::EveryPlay, (**inner).clone())),
        Form::Some(inner) => Some((Asks::SomePlay, (**inner).clone())),
        Form::Not(inner) => under_one_quantifier(inner).map(negated),
        Form::Connect(connective, left, right) => {
            let (left, right) = (under_one_quantifier(left)?, under_one_quantifier(right)?);
            let (asks, connective, left) = match connective {
                Connective::And => (Asks::EveryPlay, Connective::And, left),
                Connective::Or => (Asks::SomePlay, Connective::Or, left),
                Connective::Implies => (Asks::SomePlay, Connective::Or, negated(left)),
                Connective::Iff => return None,
            };
            let joined = like(Form::Connect(connective, Box::new(left.1), Box::new(right.1)));
            (left.0 == asks && right.0 == asks).then_some((asks, joined))
        }
        _ => None,
    }
}

/// Whether one moment, and whether it is the last, decide the formula.
fn is_momentary(formula: &Formula) -> bool {
    matches!(formula.form, Form::Condition(_) | Form::Length(0) | Form::More | Form::Not(_) | Form::Connect(..))
        && formula.parts().into_iter().all(is_momentary)
}

/// Writes out every state of a lazy automaton.
struct Unfolding {
    monitor: Monitor,
    monitor_states: IndexSet<MonitorState>,
    questions: usize,
}

impl Unfolding {
    fn of(formula: &Formula) -> Option<Vec<[Settlement; 2]>> {
        let mut unfolding =
            Unfolding { monitor: Monitor::new([formula]), monitor_states: IndexSet::from([0]), questions: 0 };
        let mut states = Vec::new();
        while let Some(&monitor_state) = unfolding.monitor_states.get_index(states.len()) {
            states.push([unfolding.decide(monitor_state, false, &[])?, unfolding.decide(monitor_state, true, &[])?]);
        }
        Some(states)
    }

    fn decide(
        &mut self,
        monitor_state: MonitorState,
        last: bool,
        answers: &[(ConditionId, Observed)],
    ) -> Option<Settlement> {
        self.questions += 1;
        if self.questions > MOST_QUESTIONS {
            return None;
        }
        Some(match self.monitor.step(monitor_state, last, answers).ok()? {
            Transition::Settled(next) => Settlement::Become(match self.monitor.value(next, 0) {
                Some(holds) => verdict(holds),
                None => state_code(self.monitor_states.insert_full(next).0),
            }),
            Transition::Ask(condition) => {
                let mut given = |answer| self.decide(monitor_state, last, &[answers, &[(condition, answer)]].concat());
                Settlement::Ask(condition, Box::new([given(Some(0))?, given(Some(1))?]))
            }
        })
    }
}

fn verdict(holds: bool) -> i64 {
    if holds { HOLDS } else { FAILS }
}

fn state_code(state: usize) -> i64 {
    if state == 0 { 0 } else { HOLDS + state as i64 }
}

impl Translation<'_> {
    pub fn moment(&mut self, last: bool) {
        let line = self.out.line;
        self.out.lenient = true;
        for (index, watch) in self.watches.iter().enumerate() {
            let register = self.watch_registers[index];
            self.out.line = self.source.line(self.trick.claims[watch.number - 1].span.start);
            self.scoped(|this| this.follow(&watch.plan, register, last));
        }
        (self.out.lenient, self.out.line) = (false, line);
    }

    fn follow(&mut self, plan: &Tracking, register: RegisterId, last: bool) {
        match plan {
            Tracking::AtEnd(_) if !last => {}
            Tracking::AtEnd(formula) => {
                let holds = self.momentary(formula, last);
                self.out.set(register, holds.either(HOLDS, FAILS));
            }
            Tracking::Seek(formula, sought) => {
                let undecided = self.out.reading(register, 0, HOLDS).equals(0);
                self.when(undecided, |this| {
                    let holds = this.momentary(formula, last);
                    let found = if *sought { holds } else { !&holds };
                    this.out.set(register, found.either(verdict(*sought), if last { verdict(!sought) } else { 0 }));
                });
            }
            Tracking::Automaton(states) => {
                let state = self.out.reading(register, 0, state_code(states.len()));
                self.when(!&state.between(FAILS, HOLDS), |this| this.step_automaton(register, &state, states, 0, last));
            }
        }
    }

    fn momentary(&mut self, formula: &Formula, last: bool) -> Term {
        let goes_on = |this: &mut Self, left: Term, right| {
            let (steps, right) = this.apart(|this| this.momentary(right, last));
            this.out.fork(left.clone(), steps, Vec::new());
            left.and(right)
        };
        match &formula.form {
            Form::Condition(condition) => self.test(&self.trick.conditions[*condition].expression),
            Form::Not(inner) => !&self.momentary(inner, last),
            Form::Connect(connective, left, right) => {
                let left = self.momentary(left, last);
                let left = self.out.settled(left);
                match connective {
                    Connective::And => goes_on(self, left, right),
                    Connective::Or => left.or(goes_on(self, !&left, right)),
                    Connective::Implies => (!&left).or(goes_on(self, left, right)),
                    Connective::Iff => left.equals(self.momentary(right, last)),
                }
            }
            form => i64::from(matches!(form, Form::More) != last).into(),
        }
    }

    /// Takes the decision of whichever of these states, numbered from `first`, the register is in.
    fn step_automaton(
        &mut self,
        register: RegisterId,
        state: &Term,
        states: &[[Settlement; 2]],
        first: usize,
        last: bool,
    ) {
        if let [only] = states {
            return self.decide(register, &only[usize::from(last)]);
        }
        let (early, late) = states.split_at(states.len() / 2);
        let middle = first + early.len();
        self.branch(
            state.below(state_code(middle)),
            |this| this.step_automaton(register, state, early, first, last),
            |this| this.step_automaton(register, state, late, middle, last),
        );
    }

    fn decide(&mut self, register: RegisterId, decision: &Settlement) {
        match decision {
            Settlement::Become(code) => self.out.set(register, *code),
            Settlement::Ask(condition, next) => {
                let holds = self.test(&self.trick.conditions[*condition].expression);
                self.branch(holds, |this| this.decide(register, &next[1]), |this| this.decide(register, &next[0]));
            }
        }
    }
}
