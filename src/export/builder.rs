//! Writes a flowchart step by step: registers, blocks, loops and checks.

use super::flowchart::{ChartRegister, ChartStep, Flowchart, MOST_INTEGER, Trouble};
use super::term::{RegisterId, Shape, Term};

/// The heaviest term that is worth repeating instead of keeping in a register.
pub const LIGHT: usize = 5;

/// A term that has a meaning, and is safe to evaluate, only where `present` holds. In a statement it always does.
#[derive(Clone, Debug)]
pub struct Partial {
    pub term: Term,
    pub present: Term,
}

impl Partial {
    pub fn sure(term: impl Into<Term>) -> Partial {
        Partial { term: term.into(), present: 1.into() }
    }

    /// A missing value counts as false.
    pub fn truth(&self) -> Term {
        self.present.and(&self.term)
    }
}

#[derive(Default)]
pub struct ChartBuilder {
    pub chart: Flowchart,
    /// Working registers are handed out like a stack, and hold 0 while they are free, so that plays can merge.
    scratch: Vec<RegisterId>,
    pub depth: usize,
    pub line: usize,
    /// Whether a mishap gives a missing value and not a fault.
    pub lenient: bool,
    pub steps_written: usize,
}

/// Whatever writes through a builder. Its closures get the whole writer back.
pub trait Emit: Sized {
    fn builder(&mut self) -> &mut ChartBuilder;

    /// Gives the steps that `write` writes, instead of appending them.
    fn apart<Result>(&mut self, write: impl FnOnce(&mut Self) -> Result) -> (Vec<ChartStep>, Result) {
        let outer = std::mem::take(&mut self.builder().chart.steps);
        let result = write(self);
        (std::mem::replace(&mut self.builder().chart.steps, outer), result)
    }

    /// Clears and frees afterwards the working registers that `write` takes.
    fn scoped(&mut self, write: impl FnOnce(&mut Self)) {
        let depth = self.builder().depth;
        write(self);
        self.builder().clear_from(depth);
        self.builder().depth = depth;
    }

    fn branch(&mut self, test: Term, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        let then = if test.high > 0 { self.apart(|this| this.scoped(then)).0 } else { Vec::new() };
        let otherwise = if test.low < 1 { self.apart(|this| this.scoped(otherwise)).0 } else { Vec::new() };
        self.builder().fork(test, then, otherwise);
    }

    fn when(&mut self, test: Term, then: impl FnOnce(&mut Self)) {
        self.branch(test, then, |_| {});
    }

    /// Runs `body` for each number below `count`, as long as `wanted` holds. The body must not change the count.
    fn count_to(&mut self, count: &Term, wanted: Term, body: impl FnOnce(&mut Self, Term)) {
        if count.high <= 1 {
            return self.when(count.at_least(1).and(wanted), |this| body(this, 0.into()));
        }
        self.scoped(|this| {
            let (counter, counted) = this.builder().working(0, count.high);
            let index = counted.within(0, count.high - 1);
            let (body, ()) = this.apart(|this| {
                this.scoped(|this| body(this, index.clone()));
                this.builder().set(counter, &index + 1);
            });
            let test = counted.below(count).and(wanted);
            this.builder().emit(ChartStep::Loop { head: Vec::new(), test, body, open: false });
        });
    }
}

impl ChartBuilder {
    pub fn emit(&mut self, step: ChartStep) {
        self.steps_written += 1;
        self.chart.steps.push(step);
    }

    pub fn fork(&mut self, test: Term, then: Vec<ChartStep>, otherwise: Vec<ChartStep>) {
        match test.constant() {
            Some(0) => self.chart.steps.extend(otherwise),
            Some(_) => self.chart.steps.extend(then),
            None if then.is_empty() && otherwise.is_empty() => {}
            None => self.emit(ChartStep::If { test, then, otherwise }),
        }
    }

    /// Declares a register. Its name is `role`, then `name` if every peer can spell that, or else a number.
    pub fn declare(&mut self, role: &str, name: &str, meaning: String, start: i64) -> RegisterId {
        let number = self.chart.registers.len();
        let plain = name.trim_end_matches(']').replace('[', "_");
        let spelled = format!("{role}_{plain}");
        let fits = plain.len() <= 32
            && plain.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
            && self.chart.registers.iter().all(|other| other.name != spelled);
        let name = if fits { spelled } else { format!("{role}{number}") };
        self.chart.registers.push(ChartRegister { name, meaning, start, low: start, high: start });
        number
    }

    /// Takes a working register, which holds 0, and gives the term that reads it.
    pub fn working(&mut self, low: i64, high: i64) -> (RegisterId, Term) {
        if self.depth == self.scratch.len() {
            let register = self.declare("work", &(self.depth + 1).to_string(), String::new(), 0);
            self.scratch.push(register);
        }
        let register = self.scratch[self.depth];
        self.depth += 1;
        (register, self.reading(register, low, high))
    }

    /// A term that reads a register at a point where it lies in this range.
    pub fn reading(&mut self, register: RegisterId, low: i64, high: i64) -> Term {
        let declared = &mut self.chart.registers[register];
        (declared.low, declared.high) = (declared.low.min(low), declared.high.max(high));
        Term::new(Shape::Register(register), low, high)
    }

    pub fn clear_from(&mut self, depth: usize) {
        for index in depth..self.depth {
            self.set(self.scratch[index], 0);
        }
    }

    pub fn set(&mut self, register: RegisterId, term: impl Into<Term>) {
        let term = term.into();
        self.reading(register, term.low, term.high);
        self.emit(ChartStep::Set(register, term));
    }

    /// The term's value now, in a light form that neither moves nor `let` can change.
    pub fn frozen(&mut self, term: Term) -> Term {
        let may_change = |shape: &Shape| matches!(shape, Shape::Register(read) if !self.scratch.contains(read));
        if term.weight <= LIGHT && !term.any(&may_change) { term } else { self.copied(term) }
    }

    fn copied(&mut self, term: Term) -> Term {
        let (register, copy) = self.working(term.low, term.high);
        self.set(register, term);
        copy
    }

    /// The same value, with parts no heavier than `most`.
    pub fn lightened(&mut self, value: Partial, most: usize) -> Partial {
        let Partial { term, present } = value;
        let present = if present.weight > most { self.copied(present) } else { present };
        let term = if term.weight > most { present.either(&term, term.low) } else { return Partial { term, present } };
        Partial { term: if term.weight > most { self.copied(term) } else { term }, present }
    }

    /// The same term, light enough to repeat.
    pub fn settled(&mut self, term: Term) -> Term {
        self.lightened(Partial::sure(term), LIGHT).term
    }

    /// A number below `count`, each with equal chance.
    pub fn choose(&mut self, count: &Term) -> Term {
        if count.high <= 1 {
            return 0.into();
        }
        let count = self.frozen(count.within(1, count.high));
        let (register, chosen) = self.working(0, count.high - 1);
        self.emit(ChartStep::Choose { register, count });
        chosen
    }

    pub fn require(&mut self, test: Term, reason: &str) {
        self.stop_unless(test, Trouble::Fault, reason);
    }

    /// Checks what a value needs, and gives the condition under which the value is present.
    pub fn needing(&mut self, present: &Term, test: Term, reason: &str) -> Term {
        if self.lenient {
            return present.and(test);
        }
        self.require(test, reason);
        present.clone()
    }

    /// Stops the model, instead of wrapping round, unless an integer that is present `fits`.
    pub fn bounded(&mut self, value: Partial, fits: Term) -> Partial {
        self.stop_unless((!&value.present).or(fits), Trouble::OutOfRange, "an integer is out of the model's range");
        Partial { term: value.term.within(-MOST_INTEGER, MOST_INTEGER), ..value }
    }

    fn stop_unless(&mut self, test: Term, trouble: Trouble, reason: &str) {
        if test.constant() != Some(1) {
            self.chart.may_exceed |= trouble == Trouble::OutOfRange;
            self.emit(ChartStep::Require { test, trouble, reason: format!("line {}: {reason}", self.line) });
        }
    }
}
