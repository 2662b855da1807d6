//! Formulas read back in plain words.

use dashu_ratio::RBig;

use crate::check::{
    Claim, Comparison, Connective, Form, Formula, Infix, Knowledge, Prefix, Question, Secret, Statistic, Trick,
};

pub fn in_words(trick: &Trick, claim: &Claim) -> String {
    let reader = Phraser(trick);
    match &claim.question {
        Question::Holds(formula) => reader.phrase(formula),
        Question::Chance { formula, bound: None } => format!("the chance that {}", reader.phrase(formula)),
        Question::Chance { formula, bound: Some(bound) } => {
            format!("the chance is {} that {}", bounded(bound), reader.phrase(formula))
        }
        Question::Number(number) => {
            let asked = match &number.statistic {
                Statistic::Chance(formula) => format!("the chance that {}", reader.operand(formula, false)),
                Statistic::Secret(Secret { knowledge, observer, parts }) => {
                    let secret = parts.iter().map(|part| &*part.text).collect::<Vec<_>>().join(" and ");
                    let observer = &trick.observers[*observer];
                    match knowledge {
                        Knowledge::Knows => format!("what {observer} has seen always tells {secret}"),
                        Knowledge::ChanceOfKnowing => {
                            format!("the chance that what {observer} has seen tells {secret}")
                        }
                        Knowledge::BestGuess => {
                            format!("the chance that the best guess of {observer} at {secret} is right")
                        }
                        Knowledge::LearnsNothing => {
                            format!("nothing that {observer} sees changes the chances of {secret}")
                        }
                    }
                }
                Statistic::Of(measure, quantity) => {
                    let noun = ["the mean", "the least value", "the greatest value", "the chance of each value"]
                        [*measure as usize];
                    format!("{noun} of {} at the end", quantity.text)
                }
            };
            let given =
                number.given.as_ref().map(|given| format!("among the plays where {}, ", reader.operand(given, false)));
            let bound = number.bound.as_ref().map(|bound| format!(" is {}", bounded(bound)));
            format!("{}{asked}{}", given.unwrap_or_default(), bound.unwrap_or_default())
        }
    }
}

fn bounded((comparison, constant): &(Comparison, RBig)) -> String {
    let relation = match comparison {
        Comparison::Equal => "exactly",
        Comparison::Unequal => "not",
        Comparison::Less => "less than",
        Comparison::AtMost => "at most",
        Comparison::Greater => "more than",
        Comparison::AtLeast => "at least",
    };
    format!("{relation} {constant}")
}

struct Phraser<'a>(&'a Trick);

impl Phraser<'_> {
    fn phrase(&self, formula: &Formula) -> String {
        self.words(formula, false)
    }

    /// Brackets whatever could swallow the words after it.
    fn operand(&self, formula: &Formula, nested: bool) -> String {
        let words = self.words(formula, nested);
        if formula.parts().is_empty() { words } else { format!("({words})") }
    }

    fn words(&self, formula: &Formula, nested: bool) -> String {
        let plays = if nested { "way the play can go on" } else { "play" };
        match &formula.form {
            Form::Condition(condition) => self.0.conditions[*condition].text.clone(),
            Form::Length(0) => "this is the end".to_owned(),
            Form::Length(1) => "exactly one step is left".to_owned(),
            Form::Length(steps) => format!("exactly {steps} steps are left"),
            Form::More => "this is not the end".to_owned(),
            Form::Not(inner) => format!("it is not so that {}", self.operand(inner, nested)),
            Form::Every(inner) => format!("on every {plays}, {}", self.words(inner, true)),
            Form::Some(inner) => format!("on some {plays}, {}", self.words(inner, true)),
            Form::Prefix(prefix, inner) => self.prefixed(*prefix, inner),
            Form::Connect(connective, left, right) => {
                let (left, right) = (self.operand(left, nested), self.operand(right, nested));
                match connective {
                    Connective::And => format!("{left} and {right}"),
                    Connective::Or => format!("{left} or {right}"),
                    Connective::Implies => format!("if {left}, then {right}"),
                    Connective::Iff => format!("{left} exactly when {right}"),
                }
            }
            Form::Infix(infix, left, right) => {
                let (left, right) = (self.operand(left, true), self.operand(right, true));
                match infix {
                    Infix::Until => format!("{left} until {right}, which does come"),
                    Infix::WeakUntil => format!("{left} until {right}, if that ever comes"),
                    Infix::Release => format!("{right} up to and including the first moment, if any, when {left}"),
                    Infix::Chop => format!("first a stretch where {left}, then one where {right}"),
                }
            }
        }
    }

    fn prefixed(&self, prefix: Prefix, inner: &Formula) -> String {
        if let (Prefix::Eventually, Form::Connect(Connective::And, left, right)) = (prefix, &inner.form)
            && let Some((other, _)) =
                [(left, right), (right, left)].into_iter().find(|(_, side)| matches!(side.form, Form::Length(0)))
        {
            return self.prefixed(Prefix::AtEnd, other);
        }
        let opening = match prefix {
            Prefix::Next => "at the next moment",
            Prefix::WeakNext => "at the next moment, if there is one",
            Prefix::Eventually => "at some moment",
            Prefix::Always => "at every moment",
            Prefix::Star => "in each of some run of stretches that fills the rest",
            Prefix::AtEnd => "at the end",
            Prefix::Halt => "at the end and never before",
            Prefix::Keep => "on each single step",
        };
        format!("{opening}, {}", self.words(inner, true))
    }
}
