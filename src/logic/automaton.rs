//! The deterministic automaton of a formula on finite plays, built lazily by Brzozowski's derivatives.
//!
//! A state is what must still hold of the rest of the play: a Boolean combination of obligations. Reading a moment
//! replaces each obligation by what it leaves for the moments after.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::bdd::{Bdd, State};
use crate::check::{ConditionId, Connective, Form, Formula, Infix, Prefix};

/// Something true or false at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Condition(ConditionId),
    /// An index into `Automaton::quantified`.
    Quantified(usize),
}

/// The automaton has outgrown its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overgrown;

/// Why a moment could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pending {
    Needs(Atom),
    Overgrown,
}

/// The few operators that all the others are made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Obligation {
    Atom(Atom),
    Length(u64),
    Next(State),
    Until(State, State),
    Chop(State, State),
    Star(State),
}

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    bdd: Bdd,
    obligations: IndexSet<Obligation, RandomState>,
    /// The outermost `A` and `E` inside the formulas. The caller says where they hold.
    pub quantified: Vec<Formula>,
}

impl Automaton {
    /// The state that accepts the plays on which the formula holds.
    pub fn start(&mut self, formula: &Formula) -> State {
        match &formula.form {
            Form::Condition(condition) => self.oblige(Obligation::Atom(Atom::Condition(*condition))),
            Form::Every(_) | Form::Some(_) => {
                self.quantified.push(formula.clone());
                self.oblige(Obligation::Atom(Atom::Quantified(self.quantified.len() - 1)))
            }
            Form::Length(length) => self.oblige(Obligation::Length(*length)),
            Form::More => self.more(),
            Form::Not(inner) => {
                let inner = self.start(inner);
                self.bdd.not(inner)
            }
            Form::Connect(connective, left, right) => {
                let (left, right) = (self.start(left), self.start(right));
                match connective {
                    Connective::And => self.bdd.and(left, right),
                    Connective::Or => self.bdd.or(left, right),
                    Connective::Implies => self.bdd.if_then_else(left, right, State::TRUE),
                    Connective::Iff => self.bdd.iff(left, right),
                }
            }
            Form::Prefix(prefix, inner) => {
                let inner = self.start(inner);
                self.prefix(*prefix, inner)
            }
            Form::Infix(infix, left, right) => {
                let (left, right) = (self.start(left), self.start(right));
                self.infix(*infix, left, right)
            }
        }
    }

    /// The state after one moment; after the last moment, it is decided. Asks only for atoms that matter.
    pub fn read(&mut self, state: State, last: bool, atoms: &dyn Fn(Atom) -> Option<bool>) -> Result<State, Pending> {
        let result = Derivative { automaton: self, atoms, known: HashMap::default() }.state(state, last);
        if self.bdd.is_overgrown() { Err(Pending::Overgrown) } else { result.map_err(Pending::Needs) }
    }

    fn prefix(&mut self, prefix: Prefix, inner: State) -> State {
        let more = self.more();
        match prefix {
            Prefix::Next => self.oblige(Obligation::Next(inner)),
            Prefix::WeakNext => {
                let next = self.oblige(Obligation::Next(inner));
                self.bdd.if_then_else(more, next, State::TRUE)
            }
            Prefix::Eventually => self.oblige(Obligation::Until(State::TRUE, inner)),
            Prefix::Always => self.infix(Infix::Release, State::FALSE, inner),
            Prefix::Star => self.oblige(Obligation::Star(inner)),
            Prefix::AtEnd => {
                let at_end = self.bdd.if_then_else(more, State::FALSE, inner);
                self.prefix(Prefix::Eventually, at_end)
            }
            Prefix::Halt => {
                let empty = self.bdd.not(more);
                let only_at_end = self.bdd.iff(inner, empty);
                self.prefix(Prefix::Always, only_at_end)
            }
            Prefix::Keep => {
                let skip = self.oblige(Obligation::Length(1));
                let step = self.bdd.and(skip, inner);
                let first_step = self.oblige(Obligation::Chop(step, State::TRUE));
                let if_more = self.bdd.if_then_else(more, first_step, State::TRUE);
                self.prefix(Prefix::Always, if_more)
            }
        }
    }

    fn infix(&mut self, infix: Infix, left: State, right: State) -> State {
        match infix {
            Infix::Until => self.oblige(Obligation::Until(left, right)),
            Infix::Chop => self.oblige(Obligation::Chop(left, right)),
            Infix::Release => {
                let (left, right) = (self.bdd.not(left), self.bdd.not(right));
                let broken = self.oblige(Obligation::Until(left, right));
                self.bdd.not(broken)
            }
            Infix::WeakUntil => {
                let either = self.bdd.or(left, right);
                self.infix(Infix::Release, right, either)
            }
        }
    }

    fn more(&mut self) -> State {
        let empty = self.oblige(Obligation::Length(0));
        self.bdd.not(empty)
    }

    fn oblige(&mut self, obligation: Obligation) -> State {
        match obligation {
            Obligation::Next(State::FALSE) | Obligation::Chop(State::FALSE, _) | Obligation::Chop(_, State::FALSE) => {
                State::FALSE
            }
            Obligation::Chop(State::TRUE, State::TRUE) => State::TRUE,
            Obligation::Until(_, goal) if goal.decided().is_some() => goal,
            _ => self.bdd.variable(self.obligations.insert_full(obligation).0),
        }
    }
}

/// The reading of one moment. An error names an atom that is needed and not known.
struct Derivative<'a> {
    automaton: &'a mut Automaton,
    atoms: &'a dyn Fn(Atom) -> Option<bool>,
    known: HashMap<(State, bool), Derived>,
}

type Derived = Result<State, Atom>;

impl Derivative<'_> {
    fn state(&mut self, state: State, last: bool) -> Derived {
        let Some(node) = self.automaton.bdd.node(state) else { return Ok(state) };
        if let Some(&known) = self.known.get(&(state, last)) {
            return known;
        }
        let test = self.obligation(self.automaton.obligations[node.variable], last);
        let result =
            self.if_then_else(test, |this| this.state(node.then, last), |this| this.state(node.otherwise, last));
        self.known.insert((state, last), result);
        result
    }

    /// If, then, else, which does without whichever of the three makes no difference.
    fn if_then_else(
        &mut self,
        test: Derived,
        then: impl FnOnce(&mut Self) -> Derived,
        otherwise: impl FnOnce(&mut Self) -> Derived,
    ) -> Derived {
        match test {
            Ok(State::TRUE) => then(self),
            Ok(State::FALSE) => otherwise(self),
            _ => match (then(self), otherwise(self)) {
                (Ok(then), Ok(otherwise)) if then == otherwise => Ok(then),
                (then, otherwise) => Ok(self.automaton.bdd.if_then_else(test?, then?, otherwise?)),
            },
        }
    }

    fn obligation(&mut self, obligation: Obligation, last: bool) -> Derived {
        let never = |_: &mut Self| Ok(State::FALSE);
        match (obligation, last) {
            (Obligation::Atom(atom), _) => (self.atoms)(atom).map(State::constant).ok_or(atom),
            (Obligation::Length(length), true) => Ok(State::constant(length == 0)),
            (Obligation::Length(0), false) | (Obligation::Next(_), true) => Ok(State::FALSE),
            (Obligation::Length(length), false) => Ok(self.automaton.oblige(Obligation::Length(length - 1))),
            (Obligation::Next(inner), false) => Ok(inner),
            (Obligation::Until(_, goal), true) => self.state(goal, true),
            (Obligation::Until(meanwhile, goal), false) => {
                let (reached, again) = (self.state(goal, false), self.automaton.oblige(obligation));
                let waiting = |this: &mut Self| {
                    let kept = this.state(meanwhile, false);
                    this.if_then_else(kept, |_| Ok(again), never)
                };
                self.if_then_else(reached, |_| Ok(State::TRUE), waiting)
            }
            (Obligation::Chop(first, second), _) => {
                let first_ends_here = self.state(first, true);
                let chopped_here = self.if_then_else(first_ends_here, |this| this.state(second, last), never);
                let later = |this: &mut Self| if last { Ok(State::FALSE) } else { this.followed_by(first, second) };
                self.if_then_else(chopped_here, |_| Ok(State::TRUE), later)
            }
            (Obligation::Star(_), true) => Ok(State::TRUE),
            (Obligation::Star(piece), false) => {
                let again = self.automaton.oblige(obligation);
                self.followed_by(piece, again)
            }
        }
    }

    /// What is left of `first ; second` when `first` goes on past this moment.
    fn followed_by(&mut self, first: State, second: State) -> Derived {
        let rest = self.state(first, false)?;
        Ok(self.automaton.oblige(Obligation::Chop(rest, second)))
    }
}
