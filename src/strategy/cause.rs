//! Says what made a question too large, and what would get an answer.

use super::GaveUp;
use super::plan::{Planner, paths};
use crate::budget::{EngineChoice, Halt, Limit};
use crate::cards::Move;
use crate::check::{Claim, Expression, Question, Statement, StatementKind, Trick};
use crate::passes::FaceClasses;

const ESTIMATE: &str = "`verify --samples 100000` gives an estimate";

/// The claim is the one that was being checked, if the survey was over.
pub fn gave_up(planner: &Planner, claim: Option<&Claim>, halt: Halt) -> GaveUp {
    let more = match halt.limit() {
        Limit::Time(_) => "raise `--timeout`, or ",
        Limit::Memory(_) => "raise `--max-memory`, or ",
        Limit::States => "",
        _ => return halt.into(),
    };
    let (trick, subject) = (planner.trick, if claim.is_some() { "this formula" } else { "the trick" });
    let formulas = claim.map(paths).unwrap_or_default();
    let query = planner.query(formulas.first().copied(), &[]);
    // The value that a number is asked of is not among the conditions.
    let kinds = match claim.map(|claim| &claim.question) {
        Some(Question::Number(_)) => "many".to_owned(),
        _ => FaceClasses::of(&query.trick, &query.watched(), true).kinds().to_string(),
    };
    let riffles =
        makes(trick, |action| action.is_shuffle() && !matches!(action, Move::Shuffle { .. } | Move::ShuffleTop { .. }));
    let (cause, remedy) = if !makes(trick, Move::is_shuffle) {
        return halt.into();
    } else if planner.budget.settings.engine == EngineChoice::Explicit {
        ("`--engine explicit` tries each order of a shuffle".to_owned(), "leave out `--engine`")
    } else if formulas.iter().any(|formula| !formula.is_linear()) {
        let cause = "with `A` or `E` inside it, this formula needs each order of the shuffle";
        (cause.to_owned(), "ask it with one `A`, `E` or `P` at the front")
    } else if riffles {
        (format!("{subject} follows too many cards through riffles"), "follow fewer cards through fewer riffles")
    } else {
        let cause = format!("{subject} depends on many shuffled cards at once, of {kinds} kinds");
        (cause, "ask about fewer cards or fewer kinds")
    };
    let help = format!("{more}{remedy}; {ESTIMATE}");
    GaveUp { span: halt.0.1, ..GaveUp::new(format!("{}; {cause}", halt.limit().wording().0), &help) }
}

fn makes(trick: &Trick, test: impl Fn(&Move<Expression, Expression>) -> bool) -> bool {
    Statement::any(&trick.body, |kind| matches!(kind, StatementKind::Move(action) if test(action)))
}
