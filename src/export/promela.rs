//! Prints a flowchart as Promela.

use super::flowchart::{ChartStep, FAILS, Flowchart, HOLDS, Trouble};
use super::preface::{Prepared, bare, describe, harmless, heading, prepare, sign};
use super::term::{Shape, Term};
use super::watch::{Asks, Watch};
use super::{Model, Refusal};
use crate::check::{Statement, StatementKind, Trick};
use crate::source::Source;

const USAGE: [&str; 5] = [
    "  spin -a model.pml && cc -O2 -DSAFETY -o pan pan.c && ./pan -m1000000",
    "",
    "A fault or a false `assert` violates the assertion `!faulty`. The formulas are asserted where the trick ends.",
    "Read the `errors:` line of pan, whose exit status is 0 either way; `spin -t model.pml` replays an error.",
    "If pan says that its search depth is too small, raise -m: until then it has not seen every play.",
];

/// The bytes that pan gives a state, unless the model asks for more.
const DEFAULT_VECTOR: usize = 1024;
/// SPIN merges a run of assignments into one step, and refuses a run that needs more than 256 values saved.
const MOST_MERGED: usize = 64;

const PRELUDE: &str = r"
#define require(test, reason) if :: test :: else -> printf(reason); goto fault fi
#define assume(test, reason) if :: test :: else -> printf(reason); goto beyond fi

/* So many times: the card at one place is lifted out and put back at another. */
#define carry(here, there, times) carry_from = here; carry_to = there; carry_times = times; carry_cards()
inline carry_cards() {
  d_step {
    do
    :: carry_times > 0 ->
      carry_at = carry_from; lifted = card[carry_at];
      do
      :: carry_at < carry_to -> card[carry_at] = card[carry_at + 1]; carry_at++
      :: carry_at > carry_to -> card[carry_at] = card[carry_at - 1]; carry_at--
      :: else -> break
      od;
      card[carry_at] = lifted; carry_times--
    :: else -> break
    od;
    carry_from = 0; carry_to = 0; carry_at = 0; lifted = 0
  }
}

active proctype trick() {";

const ENDING: &str = "  goto done;
fault:
  faulty = 1; assert(!faulty); goto done;
beyond:
  out_of_range = 1; assert(!out_of_range);
done:
  skip
}
";

pub fn promela(trick: &Trick, source: &Source) -> Result<Model, Refusal> {
    let mut prepared = prepare(trick, source, Some("SPIN does not compute chances; export to PRISM for those"))?;
    add_notes(trick, &mut prepared);
    let mut printer =
        Printer { chart: &prepared.chart, text: String::new(), indent: 0, in_atomic: false, assignments: 0 };
    let heading: Vec<_> = heading(trick, &prepared, &USAGE).iter().map(|line| format!(" * {line}")).collect();
    printer.lines(["/*"].into_iter().chain(heading.iter().map(|line| line.trim_end())).chain([" */", ""]));
    printer.declarations();
    printer.lines(PRELUDE.lines());
    printer.indent = 1;
    printer.opening();
    printer.sequence(&prepared.chart.steps);
    prepared.watches.iter().for_each(|watch| printer.verdict(trick, watch));
    Ok(Model { text: printer.text + ENDING, notes: prepared.notes })
}

/// Whether the outcome that the file expects shows as a violation: a counterexample, or the witness of an `E`.
fn should_be_violated(trick: &Trick, watch: &Watch) -> bool {
    trick.claims[watch.number - 1].expected == (watch.asks == Asks::SomePlay)
}

fn add_notes(trick: &Trick, prepared: &mut Prepared) {
    for watch in prepared.watches.iter().filter(|watch| should_be_violated(trick, watch)) {
        let (number, play) = (watch.number, if watch.asks == Asks::SomePlay { "witness" } else { "counterexample" });
        let formula = describe(number, &trick.claims[number - 1]);
        prepared.notes.push(format!(
            "{formula} is checked only with `spin -DFORMULA_{number} -a`, when SPIN should report its {play} as an error"
        ));
    }
    if Statement::any(&trick.body, |kind| matches!(kind, StatementKind::While { .. })) {
        let note = "whether every `while` can be left is not checked: SPIN cannot ask that; export to PRISM for it";
        prepared.notes.push(note.to_owned());
    }
}

struct Printer<'a> {
    chart: &'a Flowchart,
    text: String,
    indent: usize,
    in_atomic: bool,
    assignments: usize,
}

impl Printer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend(["  ".repeat(self.indent.min(40)).as_str(), line.as_ref(), "\n"]);
    }

    fn lines<'a>(&mut self, lines: impl IntoIterator<Item = &'a str>) {
        lines.into_iter().for_each(|line| self.line(line));
    }

    fn declarations(&mut self) {
        let (card, place) = (type_of(0, self.chart.highest_card), type_of(-1, self.chart.table as i64));
        self.line(format!("#define FAILS {FAILS}\n#define HOLDS {HOLDS}\n"));
        // No variable is wider than an `int`, and pan's own fields take less than sixteen of those.
        let vector = size_of::<i32>() * (self.chart.cards.len() + self.chart.registers.len() + 32);
        if vector > DEFAULT_VECTOR {
            self.line(format!("c_decl {{\n\\#define VECTORSZ {vector}\n}}\n"));
        }
        self.line(format!("{card} card[{}], lifted;", self.chart.cards.len().max(1)));
        self.line(format!("{place} carry_from, carry_to, carry_at, carry_times;"));
        self.line("bit faulty, out_of_range;");
        for register in &self.chart.registers {
            let start = if register.start == 0 { String::new() } else { format!(" = {}", register.start) };
            let meaning = harmless(&register.meaning);
            let meaning = if meaning.is_empty() { meaning } else { format!(" /* {meaning} */") };
            self.line(format!("{} {}{start};{meaning}", type_of(register.low, register.high), register.name));
        }
    }

    fn opening(&mut self) {
        let filled = self.chart.cards.iter().enumerate().filter(|(_, card)| **card != 0);
        let filled: Vec<_> = filled.map(|(place, card)| format!("card[{place}] = {card};")).collect();
        for batch in filled.chunks(200) {
            self.line("d_step {");
            batch.chunks(7).for_each(|row| self.line(format!("  {}", row.join(" "))));
            self.line("};");
        }
        self.line("skip;");
    }

    fn verdict(&mut self, trick: &Trick, watch: &Watch) {
        let number = watch.number;
        let banned = if watch.asks == Asks::SomePlay { "HOLDS" } else { "FAILS" };
        self.line(format!("/* {} */", harmless(&describe(number, &trick.claims[number - 1]))));
        let assertion = format!("  assert(formula_{number} != {banned});\n");
        self.text += &match should_be_violated(trick, watch) {
            true => format!("#ifdef FORMULA_{number}\n{assertion}#endif\n"),
            false => assertion,
        };
    }

    /// Each statement is one atomic step, unless plays can meet inside it.
    fn sequence(&mut self, steps: &[ChartStep]) {
        let is_plain = |step: &ChartStep| !matches!(step, ChartStep::Remark(_)) && !needs_states(step);
        for group in steps.chunk_by(|one, next| is_plain(one) && is_plain(next)) {
            if self.in_atomic || !is_plain(&group[0]) {
                group.iter().for_each(|step| self.step(step));
            } else {
                self.in_atomic = true;
                self.nested("atomic {", group, "};");
                self.in_atomic = false;
            }
        }
    }

    fn nested(&mut self, before: impl AsRef<str>, steps: &[ChartStep], after: &str) {
        self.line(before);
        self.indent += 1;
        self.sequence(steps);
        if steps.iter().all(|step| matches!(step, ChartStep::Remark(_))) {
            self.line("skip;");
        }
        self.indent -= 1;
        self.lines(after.lines());
    }

    fn step(&mut self, step: &ChartStep) {
        let name = |register: &usize| &self.chart.registers[*register].name;
        if matches!(step, ChartStep::Set(..) | ChartStep::Store { .. }) {
            self.assignments += 1;
            if self.assignments.is_multiple_of(MOST_MERGED) {
                self.line("if :: skip fi; /* keeps SPIN from merging too many steps */");
            }
        }
        match step {
            ChartStep::Remark(text) => self.line(format!("/* {} */", harmless(text))),
            ChartStep::Set(register, term) => self.line(format!("{} = {};", name(register), self.whole(term))),
            ChartStep::Store { place, card } => {
                self.line(format!("card[{}] = {};", self.whole(place), self.whole(card)))
            }
            ChartStep::Carry { from, to, times } => {
                self.line(format!("carry({});", [from, to, times].map(|one| self.whole(one)).join(", ")))
            }
            ChartStep::Require { test, trouble, reason } => {
                let check = if *trouble == Trouble::Fault { "require" } else { "assume" };
                self.line(format!("{check}({}, \"{reason}\\n\");", self.whole(test)));
            }
            ChartStep::If { test, then, otherwise } => {
                self.nested(format!("if :: {} ->", self.whole(test)), then, "");
                self.nested(":: else ->", otherwise, "fi;");
            }
            ChartStep::Loop { head, test, body, .. } if head.is_empty() => {
                self.nested(format!("do :: {} ->", self.whole(test)), body, ":: else -> break od;");
            }
            ChartStep::Loop { head, test, body, .. } => {
                self.nested("do ::", head, "");
                self.nested(format!("  if :: {} :: else -> break fi;", self.whole(test)), body, "od;");
            }
            ChartStep::Choose { register, count } => {
                let (name, last) = (name(register), self.term(&(count - 1)));
                self.line(format!("skip; do :: {name} < {last} -> {name}++ :: break od;"));
            }
            ChartStep::Toss { register, .. } => self.line(format!("if :: {0} = 0 :: {0} = 1 fi;", name(register))),
        }
    }

    /// A term that stands alone. A conditional keeps its brackets, which are part of its syntax.
    fn whole(&self, term: &Term) -> String {
        if matches!(*term.shape, Shape::If(..)) { self.term(term) } else { bare(self.term(term)) }
    }

    fn term(&self, term: &Term) -> String {
        let joined = |left, sign: &str, right| format!("({} {sign} {})", self.term(left), self.term(right));
        // C rounds towards zero, so a remainder is put right wherever a side may be negative.
        let rest = |left, right| format!("(({} + {1}) % {1})", joined(left, "%", right), self.term(right));
        match &*term.shape {
            Shape::Number(number @ 0..) => number.to_string(),
            Shape::Number(number) => format!("({number})"),
            Shape::Register(register) => self.chart.registers[*register].name.clone(),
            Shape::Card(place) => format!("card[{}]", self.whole(place)),
            Shape::Add(left, right) if right.constant().is_some_and(i64::is_negative) => {
                format!("({} - {})", self.term(left), -right.low)
            }
            Shape::Add(left, right) => joined(left, "+", right),
            Shape::Subtract(left, right) => joined(left, "-", right),
            Shape::Multiply(left, right) => joined(left, "*", right),
            Shape::Divide(left, right) if left.low >= 0 && right.low >= 0 => joined(left, "/", right),
            Shape::Remainder(left, right) if left.low >= 0 && right.low >= 0 => joined(left, "%", right),
            Shape::Divide(left, right) => {
                format!("(({} - {}) / {})", self.term(left), rest(left, right), self.term(right))
            }
            Shape::Remainder(left, right) => rest(left, right),
            Shape::Compare(comparison, left, right) => joined(left, sign(*comparison, "=="), right),
            Shape::And(left, right) => joined(left, "&&", right),
            Shape::Or(left, right) => joined(left, "||", right),
            Shape::Not(inner) => format!("(!{})", self.term(inner)),
            Shape::If(test, then, other) => {
                format!("({} -> {} : {})", self.whole(test), self.whole(then), self.whole(other))
            }
        }
    }
}

/// SPIN stores no state inside an atomic step, so it would neither merge plays nor notice a cycle there.
fn needs_states(step: &ChartStep) -> bool {
    let is_choice = |step: &ChartStep| matches!(step, ChartStep::Choose { .. } | ChartStep::Toss { .. });
    let is_open = |step: &ChartStep| matches!(step, ChartStep::Loop { open: true, .. });
    !is_choice(step) && (step.any(&is_choice) || step.any(&is_open))
}

fn type_of(low: i64, high: i64) -> &'static str {
    match (low, high) {
        (0.., ..=255) => "byte",
        (-32768.., ..=32767) => "short",
        _ => "int",
    }
}
