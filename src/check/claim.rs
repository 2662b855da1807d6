//! Checked formulas.

use dashu_ratio::RBig;

use super::{Comparison, Condition, ConditionId, Connective};
use crate::source::Span;

/// One line of the formulas section.
#[derive(Clone, Debug)]
pub struct Claim {
    pub name: Option<String>,
    /// The formula as written, on one line, without its name and `expect`.
    pub text: String,
    pub span: Span,
    pub question: Question,
    pub expected: bool,
}

#[derive(Clone, Debug)]
pub enum Question {
    /// `Not` and `Connect` over parts that each begin with `Every` or `Some`. An unwritten `A` is filled in.
    Holds(Formula),
    /// `P(formula)`, alone or compared with a constant.
    Chance {
        formula: Formula,
        bound: Option<(Comparison, RBig)>,
    },
    Number(Box<Number>),
}

/// Any other question that weighs the plays together.
#[derive(Clone, Debug)]
pub struct Number {
    pub statistic: Statistic,
    /// Only the plays that satisfy it count.
    pub given: Option<Formula>,
    pub bound: Option<(Comparison, RBig)>,
}

#[derive(Clone, Debug)]
pub enum Statistic {
    Chance(Formula),
    /// Of a value at the end of a play, which is not among the trick's conditions. Only a distribution takes more than integers.
    Of(Measure, Condition),
    Secret(Secret),
}

/// Values at the end of a play, and what is asked of an observer's knowledge of them.
#[derive(Clone, Debug)]
pub struct Secret {
    pub knowledge: Knowledge,
    /// An index into `Trick::observers`.
    pub observer: usize,
    pub parts: Vec<Condition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knowledge {
    Knows,
    /// `P(knows(...))`
    ChanceOfKnowing,
    BestGuess,
    LearnsNothing,
}

impl Knowledge {
    /// Whether the answer is a chance, and not true or false.
    pub fn is_chance(self) -> bool {
        matches!(self, Knowledge::ChanceOfKnowing | Knowledge::BestGuess)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Mean,
    Least,
    Greatest,
    Distribution,
}

impl Measure {
    pub const ALL: [Measure; 4] = [Measure::Mean, Measure::Least, Measure::Greatest, Measure::Distribution];

    pub fn name(self) -> &'static str {
        ["mean", "min", "max", "distribution"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Formula {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Condition(ConditionId),
    /// `len(k)`; `empty` is 0 and `skip` is 1.
    Length(u64),
    More,
    Not(Box<Formula>),
    Connect(Connective, Box<Formula>, Box<Formula>),
    Prefix(Prefix, Box<Formula>),
    Infix(Infix, Box<Formula>, Box<Formula>),
    /// `A`
    Every(Box<Formula>),
    /// `E`
    Some(Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prefix {
    Next,
    WeakNext,
    Eventually,
    Always,
    Star,
    AtEnd,
    Halt,
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Infix {
    Until,
    Release,
    WeakUntil,
    Chop,
}

impl Formula {
    /// The formulas directly inside it.
    pub fn parts(&self) -> Vec<&Formula> {
        match &self.form {
            Form::Condition(_) | Form::Length(_) | Form::More => Vec::new(),
            Form::Not(inner) | Form::Prefix(_, inner) | Form::Every(inner) | Form::Some(inner) => vec![inner],
            Form::Connect(_, left, right) | Form::Infix(_, left, right) => vec![left, right],
        }
    }

    /// Visits this formula and each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Formula)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }

    /// Whether it is free of `A` and `E`, so that one play decides it.
    pub fn is_linear(&self) -> bool {
        !matches!(self.form, Form::Every(_) | Form::Some(_)) && self.parts().into_iter().all(Formula::is_linear)
    }

    /// The conditions it mentions, each once, in the order they are written.
    pub fn conditions(&self) -> Vec<ConditionId> {
        let mut found = indexmap::IndexSet::new();
        self.walk(&mut |part| {
            if let Form::Condition(condition) = part.form {
                found.insert(condition);
            }
        });
        found.into_iter().collect()
    }
}

impl Claim {
    /// The formula that alone decides it, if one does.
    pub fn formula(&self) -> Option<&Formula> {
        match &self.question {
            Question::Holds(formula) | Question::Chance { formula, .. } => Some(formula),
            Question::Number(_) => None,
        }
    }

    /// What it asks of one play, with its outer `A`, `E` or `P` taken off; none where other quantifiers remain.
    pub fn on_one_play(&self) -> Option<&Formula> {
        let inner = match &self.question {
            Question::Holds(Formula { form: Form::Every(inner) | Form::Some(inner), .. }) => inner,
            Question::Holds(formula) | Question::Chance { formula, .. } => formula,
            Question::Number(number) => match &number.statistic {
                Statistic::Chance(formula) => formula,
                Statistic::Of(..) | Statistic::Secret(_) => return None,
            },
        };
        inner.is_linear().then_some(inner)
    }

    /// The value that it measures at the end of a play, if it measures one.
    pub fn quantity(&self) -> Option<(Measure, &Condition)> {
        match &self.question {
            Question::Number(number) if let Statistic::Of(measure, quantity) = &number.statistic => {
                Some((*measure, quantity))
            }
            _ => None,
        }
    }

    pub fn secret(&self) -> Option<&Secret> {
        match &self.question {
            Question::Number(number) if let Statistic::Secret(secret) = &number.statistic => Some(secret),
            _ => None,
        }
    }

    pub fn given(&self) -> Option<&Formula> {
        if let Question::Number(number) = &self.question { number.given.as_ref() } else { None }
    }

    /// Whether it reports one number, and claims nothing of it.
    pub fn only_reports(&self) -> bool {
        match &self.question {
            Question::Holds(_) => false,
            _ if self.secret().is_some_and(|secret| !secret.knowledge.is_chance()) => false,
            Question::Chance { bound, .. } => bound.is_none(),
            Question::Number(number) => {
                number.bound.is_none() && !matches!(number.statistic, Statistic::Of(Measure::Distribution, _))
            }
        }
    }
}
