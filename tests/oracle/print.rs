//! Writes a trick as `.trick` text, with no more brackets than the table of precedence asks for.

use std::collections::HashMap;
use std::fmt;

use crate::ast::{Claim, Domain, Expr, Face, Move, Named, Question, Statement, Trick, Word};

const CONDITION: u8 = 8;
const OPERAND: u8 = 12;

pub struct Printed {
    pub text: String,
    lines: HashMap<*const Statement, usize>,
    spelling: usize,
    depth: usize,
}

impl fmt::Display for Face {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        const RANKS: [Word; 13] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
        match self {
            Self::Playing { rank, suit } => {
                write!(formatter, "{}{}", RANKS[*rank as usize - 1], suit[..1].to_uppercase())
            }
            Self::Numbered(number) => write!(formatter, "{number}"),
            Self::Named(name) => write!(formatter, "{name}"),
        }
    }
}

fn faces(faces: &[Face]) -> String {
    faces.iter().map(Face::to_string).collect::<Vec<_>>().join(" ")
}

/// How tightly an operator binds, and how tightly its left and right operands must.
fn binding(operator: Word) -> (u8, u8, u8) {
    match operator {
        "given" => (0, 0, 0),
        "<->" => (1, 1, 2),
        "->" => (2, 3, 2),
        ";" => (3, 4, 4),
        "|" => (4, 4, 5),
        "&" => (5, 5, 6),
        "U" | "R" | "W" => (6, 7, 6),
        "+" | "-" => (9, 9, 10),
        "*" | "/" | "%" => (10, 10, 11),
        _ => (CONDITION, 9, 9),
    }
}

impl Printed {
    pub fn new(trick: &Trick) -> Self {
        let mut printed = Self { text: String::new(), lines: HashMap::new(), spelling: trick.spelling, depth: 0 };
        printed.declarations(trick);
        trick.body.iter().for_each(|statement| printed.statement(statement));
        if !trick.claims.is_empty() {
            printed.line("formulas");
            printed.depth += 1;
            trick.abbreviations.iter().for_each(|definition| printed.definition(definition));
            trick.claims.iter().for_each(|claim| printed.claim(claim));
            printed.depth -= 1;
            printed.line("end");
        }
        printed
    }

    pub fn line_of(&self, statement: &Statement) -> usize {
        self.lines[&std::ptr::from_ref(statement)]
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "  ".repeat(self.depth), line.as_ref());
    }

    fn declarations(&mut self, trick: &Trick) {
        for (name, value) in &trick.parameters {
            self.line(format!("param {name} = {value}"));
        }
        for (name, cards) in &trick.piles {
            self.line(match (*name, &cards[..]) {
                ("hand", _) if let out @ [_, ..] = &trick.left_out[..] => {
                    format!("deck {0} {1} without {0}", faces(out), faces(cards))
                }
                ("hand", _) => format!("deck {}", faces(cards)),
                (_, []) => format!("pile {name}"),
                _ => format!("pile {name} = {}", faces(cards)),
            });
        }
        for (name, length) in &trick.rows {
            self.line(format!("pile {name}[{length}]"));
        }
        if trick.has_observer {
            self.line("observer magician");
        }
        trick.definitions.iter().for_each(|definition| self.definition(definition));
        for Named { name, arguments, body } in &trick.routines {
            self.block(format!("routine {name}({})", arguments.join(", ")), body);
            self.line("end");
        }
    }

    fn definition(&mut self, Named { name, arguments, body }: &Named<Expr>) {
        let arguments = if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) };
        self.line(format!("define {name}{arguments} = {}", self.expr(body, 0)));
    }

    fn claim(&mut self, claim: &Claim) {
        let formula = self.expr(&claim.formula, 0);
        let chance = format!("P({})", formula.replace(" | ", " or ").replace(" ∨ ", " or "));
        let asked = match claim.question {
            Question::Holds => formula,
            Question::Chance => chance,
            Question::Secret("P") => {
                let given = claim.sides().1.map(|given| format!(" given ({})", self.expr(given, 0)));
                format!("P(knows(magician, {}){})", self.expr(claim.sides().0, 0), given.unwrap_or_default())
            }
            Question::Secret(name) => format!("{name}(magician, {formula})"),
            Question::Measure(name) => format!("{name}({formula})"),
            Question::ChanceIs(comparison, hundredths, 100) => format!("{chance} {comparison} 0.{hundredths:02}"),
            Question::ChanceIs(comparison, whole, 1) => format!("{chance} {comparison} {whole}"),
            Question::ChanceIs(comparison, above, below) => format!("{chance} {comparison} {above}/{below}"),
        };
        self.line(asked + if claim.expected { "" } else { " expect false" });
    }

    fn block(&mut self, head: impl AsRef<str>, body: &[Statement]) {
        self.line(head);
        self.depth += 1;
        body.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
    }

    fn place(&mut self, statement: &Statement) {
        self.lines.insert(statement, self.text.lines().count() + 1);
    }

    fn statement(&mut self, statement: &Statement) {
        self.place(statement);
        match statement {
            Statement::Move(action) => return self.line(self.action(action)),
            Statement::Select(names, domain, filter, weight) => {
                let clauses = self.clause("where", filter.as_ref()) + &self.clause("weight", weight.as_ref());
                let question = if self.spelling == 1 { " \"Which of {size(hand)}?\"" } else { "" };
                return self.line(format!("select {} in {}{clauses}{question}", names.join(", "), self.domain(domain)));
            }
            Statement::Let(name, value) => return self.line(format!("let {name} = {}", self.expr(value, 0))),
            Statement::Call(name, arguments) => return self.line(format!("{name}({})", self.list(arguments, 0))),
            Statement::Assert(condition) => return self.line(format!("assert {}", self.expr(condition, 0))),
            Statement::Show(value) => return self.line(format!("show {} to magician", self.expr(value, 0))),
            Statement::Say(value) => return self.line(format!("say \"Behold: {{{}}}\"", self.expr(value, 0))),
            Statement::Observe => return self.line("observe"),
            Statement::Cases(name, cases) => {
                self.line(format!("select {name}"));
                for (option, body, weight) in cases {
                    self.block(format!("case {option}{}", self.clause("weight", weight.as_ref())), body);
                }
            }
            Statement::If(condition, then, otherwise) => self.ladder("if", condition, then, otherwise),
            Statement::Repeat(count, body) => self.block(format!("repeat {}", self.expr(count, 1)), body),
            Statement::RepeatAny(body) => self.block("repeat any", body),
            Statement::While(condition, body) => self.block(format!("while {}", self.expr(condition, 1)), body),
            Statement::For(name, domain, body) => self.block(format!("for {name} in {}", self.domain(domain)), body),
        }
        self.line("end");
    }

    fn clause(&self, keyword: Word, value: Option<&Expr>) -> String {
        value.map_or(String::new(), |value| format!(" {keyword} {}", self.expr(value, 0)))
    }

    fn ladder(&mut self, keyword: Word, condition: &Expr, then: &[Statement], otherwise: &[Statement]) {
        self.block(format!("{keyword} {}", self.expr(condition, 1)), then);
        match otherwise {
            [] => {}
            [rung @ Statement::If(condition, then, otherwise)] => {
                self.place(rung);
                self.ladder("else if", condition, then, otherwise);
            }
            _ => self.block("else", otherwise),
        }
    }

    fn action(&self, action: &Move) -> String {
        let mut words = vec![action.verb.to_owned()];
        for (keyword, values) in &action.clauses {
            words.extend([(*keyword).to_owned(), self.list(values, 1)]);
        }
        words.retain(|word| !word.is_empty());
        words.join(" ")
    }

    fn domain(&self, domain: &Domain) -> String {
        match domain {
            Domain::Range(low, high) => format!("{}..{}", self.expr(low, 9), self.expr(high, 9)),
            Domain::List(values) => self.list(values, 1),
        }
    }

    fn list(&self, values: &[Expr], tightness: u8) -> String {
        values.iter().map(|value| self.expr(value, tightness)).collect::<Vec<_>>().join(", ")
    }

    fn spell(&self, operator: Word) -> Word {
        let spellings = match operator {
            "!" => ["!", "not ", "¬"],
            "&" => ["&", "and", "∧"],
            "|" => ["|", "or", "∨"],
            "->" => ["->", "->", "→"],
            "<->" => ["<->", "<->", "↔"],
            _ => return operator,
        };
        spellings[self.spelling]
    }

    /// The text of an expression, in brackets unless it binds at least this tightly.
    fn expr(&self, expr: &Expr, tightness: u8) -> String {
        let (binds, text) = match expr {
            Expr::Number(number) => (if *number < 0 { 11 } else { OPERAND }, number.to_string()),
            Expr::Truth(truth) => (OPERAND, truth.to_string()),
            Expr::Card(face) => (OPERAND, face.to_string()),
            Expr::Cards(cards) => (OPERAND, format!("[{}]", faces(cards))),
            Expr::Text(text) => (OPERAND, format!("\"{text}\"")),
            Expr::Option(word) | Expr::Keyword(word) | Expr::Name(word) => (OPERAND, (*word).to_owned()),
            Expr::Index(whole, at) => (OPERAND, format!("{}[{}]", self.expr(whole, OPERAND), self.expr(at, 0))),
            Expr::Slice(parts) => {
                let [pile, first, last] = &**parts;
                (OPERAND, format!("{}[{}..{}]", self.expr(pile, OPERAND), self.expr(first, 9), self.expr(last, 9)))
            }
            Expr::Prefix(operator, operand) => self.prefixed(operator, operand),
            Expr::Infix(left, operator, right) => {
                let (binds, to_left, to_right) = binding(operator);
                (binds, format!("{} {} {}", self.expr(left, to_left), self.spell(operator), self.expr(right, to_right)))
            }
            Expr::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                (
                    0,
                    format!(
                        "if {} then {} else {}",
                        self.expr(condition, 1),
                        self.expr(then, 1),
                        self.expr(otherwise, 0)
                    ),
                )
            }
            Expr::Call(name, arguments) => (OPERAND, format!("{name}({})", self.list(arguments, 0))),
            Expr::Quantifier(kind, name, domain, body) => {
                (OPERAND, format!("{kind}({name} in {}: {})", self.domain(domain), self.expr(body, 0)))
            }
        };
        if binds < tightness { format!("({text})") } else { text }
    }

    fn prefixed(&self, operator: Word, operand: &Expr) -> (u8, String) {
        match (operator, operand) {
            ("-", _) => (11, format!("-{}", self.expr(operand, OPERAND))),
            ("!", _) => (7, format!("{}{}", self.spell("!"), self.expr(operand, 7))),
            ("at_end" | "always" | "eventually", _) => (0, format!("{operator} {}", self.expr(operand, 0))),
            ("A" | "E", Expr::Prefix("X" | "F" | "G", _)) => (7, format!("{operator}{}", self.expr(operand, 7))),
            ("A" | "E", Expr::Infix(_, "U", _)) => (7, format!("{operator}[{}]", self.expr(operand, 0))),
            _ => (7, format!("{operator} {}", self.expr(operand, 7))),
        }
    }
}
