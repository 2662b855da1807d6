//! Prints a flowchart in the PRISM language, as a discrete-time Markov chain.

use super::commands::{Alternative, CARRYING, END, FAULT, GuardedCommand, OUT_OF_RANGE, START, flatten};
use super::flowchart::{FAILS, Flowchart, HOLDS};
use super::preface::{bare, describe, harmless, heading, prepare, sign};
use super::term::{Shape, Term};
use super::watch::{Asks, Watch};
use super::{Model, Refusal};
use crate::check::{Question, Trick};
use crate::source::Source;

const MOST_MEBIBYTES: usize = 64;

const USAGE: [&str; 4] = [
    "The properties are the comments that begin with a question mark:",
    "",
    "  grep '^//?' model.prism | cut -c5- > model.props",
    "  storm --exact --prism model.prism --prop model.props",
];

pub fn prism(trick: &Trick, source: &Source) -> Result<Model, Refusal> {
    let prepared = prepare(trick, source, None)?;
    let chart = &prepared.chart;
    let (commands, last_point) = flatten(&chart.steps);
    let place = |index| Term::new(Shape::Register(chart.registers.len() + index), 0, chart.highest_card);
    let printer = Printer { chart, places: (0..chart.cards.len()).map(place).collect() };

    let comment = |line: &String| format!("// {line}").trim_end().to_owned();
    let mut lines: Vec<_> = heading(trick, &prepared, &USAGE).iter().map(comment).collect();
    lines.push(properties(trick, &prepared.watches));
    lines.push(printer.declarations(last_point));
    let mut bytes = 0;
    for command in &commands {
        let printed = printer.command(command);
        bytes += printed.len();
        if bytes > MOST_MEBIBYTES << 20 {
            return Err(Refusal::TooLarge(MOST_MEBIBYTES, "MiB of text"));
        }
        lines.push(printed);
    }
    lines.push(printer.carrying());
    lines.push(labels(&prepared.watches));
    Ok(Model { text: lines.join("\n"), notes: prepared.notes })
}

fn properties(trick: &Trick, watches: &[Watch]) -> String {
    let mut text = "
// The model followed every play, and no play has a fault or is caught in a loop. The rest count only if both hold.
//? \"in_range\": P<=0 [F \"out_of_range\"];
//? \"no_fault\": P>=1 [F \"end\"];
"
    .to_owned();
    for &Watch { number, asks, .. } in watches {
        let claim = &trick.claims[number - 1];
        let expected = if claim.expected { "" } else { ", expected to be false" };
        text += &format!("// {}{expected}\n", harmless(&describe(number, claim)));
        let (operator, label) = match asks {
            Asks::EveryPlay => ("<=0", "fails"),
            Asks::SomePlay => (">0", "holds"),
            Asks::Chance => ("=?", "holds"),
        };
        text += &format!("//? \"formula_{number}\": P{operator} [F \"formula_{number}_{label}\"];\n");
        if let Question::Chance { bound: Some((comparison, constant)), .. } = &claim.question {
            text += &format!("// The trick claims that this chance is {} {constant}.\n", sign(*comparison, "="));
        }
    }
    text
}

fn labels(watches: &[Watch]) -> String {
    let mut text = format!("  [] at < {CARRYING} -> true;\nendmodule\n\n");
    for (label, point) in [("end", END), ("fault", FAULT), ("out_of_range", OUT_OF_RANGE)] {
        text += &format!("label \"{label}\" = at = {point};\n");
    }
    for Watch { number, .. } in watches {
        for (label, value) in [("holds", HOLDS), ("fails", FAILS)] {
            text += &format!("label \"formula_{number}_{label}\" = at = {END} & formula_{number} = {value};\n");
        }
    }
    text
}

struct Printer<'a> {
    chart: &'a Flowchart,
    /// The language has no arrays, so each place for a card is a register, numbered after the flowchart's own.
    places: Vec<Term>,
}

impl Printer<'_> {
    fn declarations(&self, last_point: usize) -> String {
        let (table, highest) = (self.chart.table, self.chart.highest_card);
        let mut text = format!("dtmc\n\nformula lifted = {};\n\nmodule trick\n", self.lifted());
        text += &format!("  at : [0..{last_point}] init {START}; // where the play is\n");
        text += &format!("  carry_then : [0..{last_point}] init 0;\n");
        for name in ["carry_from", "carry_to", "carry_times"] {
            text += &format!("  {name} : [-1..{}] init 0;\n", table.max(1));
        }
        for register in &self.chart.registers {
            let (low, high) = (register.low, register.high.max(register.low + 1));
            let meaning = harmless(&register.meaning);
            let meaning = if meaning.is_empty() { meaning } else { format!(" // {meaning}") };
            text += &format!("  {} : [{low}..{high}] init {};{meaning}\n", register.name, register.start);
        }
        for (place, card) in self.chart.cards.iter().enumerate() {
            text += &format!("  card{place} : [0..{highest}] init {card};\n");
        }
        text
    }

    fn lifted(&self) -> String {
        let from = Term::new(Shape::Register(self.chart.registers.len() + self.places.len()), 0, i64::from(i32::MAX));
        bare(self.number(&from.nth_of(&self.places[..self.chart.table])))
    }

    /// The one routine that moves cards, shared by every statement.
    fn carrying(&self) -> String {
        let mut text =
            "\n  // So many times: the card at one place is lifted out and put back at another.\n".to_owned();
        text += &format!("  [] at = {CARRYING} & carry_times > 0 -> (carry_times' = carry_times - 1)");
        for place in 0..self.chart.table {
            let mut card = format!("card{place}");
            if place + 1 < self.chart.table {
                card = format!("(carry_from <= {place} & {place} < carry_to ? card{} : {card})", place + 1);
            }
            if place > 0 {
                card = format!("(carry_to < {place} & {place} <= carry_from ? card{} : {card})", place - 1);
            }
            text += &format!("\n    & (card{place}' = (carry_to = {place} ? lifted : {card}))");
        }
        let resume = "(at' = carry_then) & (carry_then' = 0) & (carry_from' = 0) & (carry_to' = 0)";
        text + &format!(";\n  [] at = {CARRYING} & carry_times <= 0 -> {resume};")
    }

    fn command(&self, command: &GuardedCommand) -> String {
        let remarks: String = command.remarks.iter().map(|remark| format!("  // {}\n", harmless(remark))).collect();
        let guards: String = command.guards.iter().map(|guard| format!(" & {}", self.truth(guard))).collect();
        let outcomes: Vec<_> = command.outcomes.iter().map(|outcome| self.outcome(outcome)).collect();
        format!("{remarks}  [] at = {}{guards} -> {};", command.at, outcomes.join("\n    + "))
    }

    fn outcome(&self, outcome: &Alternative) -> String {
        let update = |name: &str, term: &Term| format!("({name}' = {})", self.number(term));
        let mut updates: Vec<_> = outcome.sets.iter().map(|(set, term)| update(&self.name(*set), term)).collect();
        if let Some((place, card)) = &outcome.store {
            for (index, old) in (0..).zip(&self.places).skip(place.low as usize).take_while(|(at, _)| *at <= place.high)
            {
                updates.push(update(&format!("card{index}"), &place.equals(index).either(card, old)));
            }
        }
        if let Some(carry) = &outcome.carry {
            updates
                .extend(["carry_from", "carry_to", "carry_times"].iter().zip(carry).map(|(name, to)| update(name, to)));
            updates.push(format!("(carry_then' = {}) & (at' = {CARRYING})", outcome.next));
        } else {
            updates.push(format!("(at' = {})", outcome.next));
        }
        let chance =
            outcome.chance.iter().map(|(share, whole)| format!("{}/{} : ", self.number(share), self.divisor(whole)));
        chance.chain([updates.join(" & ")]).collect()
    }

    fn name(&self, register: usize) -> String {
        match register.checked_sub(self.chart.registers.len()) {
            None => self.chart.registers[register].name.clone(),
            Some(place) if place < self.places.len() => format!("card{place}"),
            Some(_) => "carry_from".to_owned(),
        }
    }

    fn number(&self, term: &Term) -> String {
        let joined = |left, sign: &str, right| format!("({} {sign} {})", self.number(left), self.number(right));
        match &*term.shape {
            Shape::Number(number @ 0..) => number.to_string(),
            Shape::Number(number) => format!("({number})"),
            Shape::Register(register) => self.name(*register),
            Shape::Card(place) => self.number(&place.nth_of(&self.places)),
            Shape::Add(left, right) if right.constant().is_some_and(i64::is_negative) => {
                format!("({} - {})", self.number(left), -right.low)
            }
            Shape::Add(left, right) => joined(left, "+", right),
            Shape::Subtract(left, right) => joined(left, "-", right),
            Shape::Multiply(left, right) => joined(left, "*", right),
            Shape::Divide(left, right) => self.quotient(left, right),
            Shape::Remainder(left, right) => {
                format!("({} - {} * {})", self.number(left), self.number(right), self.quotient(left, right))
            }
            Shape::If(test, then, other) => {
                format!("({} ? {} : {})", self.truth(test), self.number(then), self.number(other))
            }
            Shape::Compare(..) | Shape::And(..) | Shape::Or(..) | Shape::Not(_) => {
                format!("({} ? 1 : 0)", self.truth(term))
            }
        }
    }

    fn quotient(&self, left: &Term, right: &Term) -> String {
        format!("floor({} / {})", self.number(left), self.divisor(right))
    }

    /// Storm folds variables that never change, and crashes if that divides by zero, even in a command that never runs.
    fn divisor(&self, term: &Term) -> String {
        match (term.constant(), self.number(term)) {
            (Some(0), _) => "1".to_owned(),
            (Some(_), printed) => printed,
            (None, printed) if term.low >= 0 => format!("max(1, {printed})"),
            (None, printed) => format!("({printed} = 0 ? 1 : {printed})"),
        }
    }

    fn truth(&self, term: &Term) -> String {
        match &*term.shape {
            Shape::Number(number) => (*number != 0).to_string(),
            Shape::Compare(comparison, left, right) => {
                format!("({} {} {})", self.number(left), sign(*comparison, "="), self.number(right))
            }
            Shape::And(left, right) => format!("({} & {})", self.truth(left), self.truth(right)),
            Shape::Or(left, right) => format!("({} | {})", self.truth(left), self.truth(right)),
            Shape::Not(inner) => format!("(!{})", self.truth(inner)),
            _ => format!("({} = 1)", self.number(term)),
        }
    }
}
