//! Entries in the language: statements to carry out, and expressions to work out.

use super::session::{Errors, Session};
use super::stage::Extent;
use super::{Refusal, Repl};
use crate::check::{Patter, Statement, StatementKind};
use crate::machine::Datum;
use crate::present::style::{FAINT, paint};
use crate::present::{self, cards, reasons};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::{TokenKind, on_one_line, parse, plain_spelling, tokens, tree, vocabulary};
use crate::terminal::print;

/// An expression is checked as patter, which may hold a value of any type.
const AROUND_EXPRESSION: (&str, &str) = ("say \"{", "}\"");

impl Repl {
    pub(super) fn enter(&mut self, entry: &str) -> Result<(), Refusal> {
        let as_statement = match self.session.with(entry) {
            Ok(longer) => return self.carry_out(entry, longer),
            Err(errors) => errors,
        };
        let expression = on_one_line(entry);
        let as_expression = match self.session.with(&[AROUND_EXPRESSION.0, &expression, AROUND_EXPRESSION.1].concat()) {
            Ok(longer) => return self.work_out(&longer).unwrap_or_else(|| Err(as_statement.into())),
            Err(errors) => unwrapped(errors, &expression),
        };
        let errors = if self.was_meant_as_statement(entry, &as_statement.1) { as_statement } else { as_expression };
        if errors.are_for_want_of_cards() {
            self.session.require_deck()?;
        }
        Err(with_advice(entry, errors.into()))
    }

    fn carry_out(&mut self, entry: &str, mut longer: Session) -> Result<(), Refusal> {
        if Statement::any(&longer.trick.body, |kind| matches!(kind, StatementKind::Move(_))) {
            longer.require_deck()?;
        }
        if longer.trick.body.len() == self.session.trick.body.len() {
            longer.evidence = self.session.evidence.clone();
        } else {
            if !longer.place.is_at_end {
                print(&format!("{}\n", paint(FAINT, "First, the rest of what is written.")));
            }
            let performed = self.perform(&longer, Extent::Entry)?;
            if let Some(fault) = performed.fault {
                let fault = present::fault(&longer.source, &longer.trick, &fault);
                return Err(Refusal(format!("{fault}{}\n", paint(FAINT, "Nothing has changed."))));
            }
            longer.place = performed.place;
        }
        if longer.place.events == self.session.place.events
            && !tokens(entry).iter().all(|token| token.kind == TokenKind::Comment)
        {
            self.show_table(&longer)?;
        }
        self.commit(entry, longer);
        Ok(())
    }

    /// None if the last statement is not the patter of one expression.
    fn work_out(&self, longer: &Session) -> Option<Result<(), Refusal>> {
        let StatementKind::Say(patter) = &longer.trick.body.last()?.kind else { return None };
        let mut parts = patter.iter().filter(|part| !matches!(part, Patter::Words(words) if words.is_empty()));
        let (Some(Patter::Value(expression)), None) = (parts.next(), parts.next()) else { return None };
        Some(longer.resume(&self.settings).map(|resumed| {
            let performer = &resumed.play.performer;
            let lines = match performer.evaluate(expression) {
                Datum::Cards(all) if !all.is_empty() => vec![cards::cards(&longer.trick, all.into_iter())],
                Datum::Missing => reasons::of(&longer.source, performer, expression),
                value => vec![cards::datum(&longer.trick, &value)],
            };
            print(&(lines.join("\n") + "\n"));
        }))
    }

    /// Which of its two readings to report the errors of.
    fn was_meant_as_statement(&self, entry: &str, errors: &[Diagnostic]) -> bool {
        let Some(first) = tokens(entry).first().map(|token| plain_spelling(&entry[token.span.range()])) else {
            return true;
        };
        let is_routine = |statement: &tree::Statement| matches!(&statement.kind, tree::StatementKind::Routine(routine) if routine.name.text == first);
        let is_named = vocabulary::find(&first).is_some() || self.session.names().contains(&first);
        vocabulary::statement(&first).is_some()
            || super::help::topics().any(|topic| topic.name == first && topic.category == vocabulary::Category::Routine)
            || parse(&self.session.source).0.statements.iter().any(is_routine)
            || errors
                .iter()
                .any(|error| error.fix.as_ref().is_some_and(|fix| !is_named || fix.replacement.contains("let")))
    }
}

/// The same errors, with the patter that the user never typed taken off the expression.
fn unwrapped(Errors(source, mut errors): Errors, expression: &str) -> Errors {
    let (opening, closing) = AROUND_EXPRESSION;
    let wrapped = [opening, expression, closing].concat();
    let Some(start) = source.text().rfind(&wrapped) else { return Errors(source, errors) };
    let shifted = |offset: usize| match offset.checked_sub(start) {
        Some(within) if within <= wrapped.len() => start + within.saturating_sub(opening.len()).min(expression.len()),
        Some(_) => offset - opening.len() - closing.len(),
        None => offset,
    };
    for error in &mut errors {
        for span in [&mut error.span].into_iter().chain(error.notes.iter_mut().map(|(span, _)| span)) {
            *span = Span::new(shifted(span.start), shifted(span.end));
        }
    }
    let mut text = source.text().to_owned();
    text.replace_range(start..start + wrapped.len(), expression);
    Errors(source.with_text(text), errors)
}

/// Points to the command that the entry may have been reaching for.
fn with_advice(entry: &str, Refusal(text): Refusal) -> Refusal {
    let as_formula = Source::new("", &format!("formulas\n{entry}"));
    let words = plain_spelling(entry);
    let advice = match words.split(' ').next().unwrap_or_default() {
        word @ ("help" | "quit" | "undo" | "verify" | "list") => format!("Commands begin with a colon: `:{word}`."),
        "exit" => "To leave, type `:quit` or Ctrl-D.".to_owned(),
        first
            if vocabulary::statement(first).is_none()
                && tokens(as_formula.text()).iter().any(|token| token.kind == TokenKind::Temporal) =>
        {
            "To check a formula, put `:verify` before it.".to_owned()
        }
        _ => return Refusal(text),
    };
    Refusal(format!("{text}{}\n", paint(FAINT, advice)))
}
