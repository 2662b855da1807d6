//! The ways into the checker.

use super::checker::Checker;
use super::inference::Inference;
use super::misreadings::look_alike_names;
use super::problem::Problem;
use super::{Draft, OpenTrick, Symbol, Trick};
use crate::source::{Diagnostic, MOST_BYTES, MOST_DIAGNOSTICS, Source};
use crate::syntax::tree::StatementKind;
use crate::syntax::{self, File};

/// All that is known of a source, right or wrong.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// None if there is any error or hole.
    pub trick: Option<Trick>,
    /// In its place, if there are holes and no error.
    pub draft: Option<Draft>,
    /// Errors and warnings in the order of their places. Those of decoding are in `Source::warnings`.
    pub diagnostics: Vec<Diagnostic>,
    pub symbols: Vec<Symbol>,
    /// Whether checking stopped at a limit, such as that on the number of cards.
    pub is_cut_short: bool,
}

/// Checks a trick, with `settings` in place of its parameters' own values. Warnings are left out; see [`analyse`].
///
/// At the limits of depth this needs a stack of 64 MiB in a debug build, as does all that walks the result.
pub fn compile(source: &Source, settings: &[(String, i64)]) -> Result<Trick, Vec<Diagnostic>> {
    let Analysis { trick, diagnostics, .. } = analyse(source, settings);
    trick.ok_or_else(|| diagnostics.into_iter().filter(Diagnostic::is_error).collect())
}

/// For whatever will play the trick, so that a hole is an error.
pub fn analyse(source: &Source, settings: &[(String, i64)]) -> Analysis {
    let mut analysis = analyse_draft(source, settings);
    analysis.diagnostics.extend(analysis.draft.take().map(|draft| Problem::Unfilled.at(draft.holes[0].lines[0])));
    analysis.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    analysis
}

pub fn analyse_draft(source: &Source, settings: &[(String, i64)]) -> Analysis {
    if source.text().len() > MOST_BYTES {
        return Analysis { diagnostics: vec![Source::too_large()], ..Analysis::default() };
    }
    let (file, mut diagnostics) = syntax::parse(source);
    let mut checker = settled(source, &file, settings, !diagnostics.is_empty(), false);
    // The parser has then stopped early, and names that it never saw would be reported as unknown.
    if diagnostics.len() < MOST_DIAGNOSTICS {
        diagnostics.append(&mut checker.diagnostics);
    }
    let (is_cut_short, mut holes) = (checker.halted, std::mem::take(&mut checker.holes));
    holes.sort_by_key(|hole| hole.lines[0]);
    let (trick, symbols) = checker.finish(&file);
    diagnostics.extend(look_alike_names(&symbols).take((MOST_DIAGNOSTICS / 2).saturating_sub(diagnostics.len())));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    let trick = (!diagnostics.iter().any(Diagnostic::is_error)).then_some(trick);
    let (trick, draft) =
        if holes.is_empty() { (trick, None) } else { (None, trick.map(|trick| Draft { trick, holes })) };
    Analysis { trick, draft, diagnostics, symbols, is_cut_short }
}

/// Checks a trick that `compile` accepts, and leaves open its ranged parameters that are not set.
pub fn compile_open(source: &Source, settings: &[(String, i64)]) -> OpenTrick {
    let (file, _) = syntax::parse(source);
    let mut checker = settled(source, &file, settings, false, true);
    let mut opening = std::mem::take(&mut checker.opening);
    // An error here is of something that was a constant only with the values in force.
    opening.pinned.extend(checker.diagnostics.iter().filter(|one| one.is_error()).map(|error| error.span));
    opening.finish(checker.finish(&file).0)
}

/// Checks the file until no variable is read before its type is known. Most files need one pass.
fn settled<'a>(
    source: &'a Source,
    file: &'a File,
    settings: &'a [(String, i64)],
    misparsed: bool,
    open: bool,
) -> Checker<'a> {
    let mut inference = Inference::default();
    loop {
        let mut checker = Checker::new(source, inference, misparsed);
        checker.opening.is_wanted = open;
        checker.file(file, settings);
        let failed = misparsed || checker.diagnostics.iter().any(Diagnostic::is_error);
        if checker.halted || !checker.inference.prepare_next_pass(failed) {
            return checker;
        }
        inference = checker.inference;
    }
}

/// The source with more lines at the end of its formulas section, which is made if there is none.
pub fn with_formulas(source: &Source, formulas: &[String]) -> Source {
    if formulas.is_empty() {
        return source.clone();
    }
    let lines: String = formulas.iter().map(|formula| format!("{}\n", Source::new("", formula).text())).collect();
    let (file, _) = syntax::parse(source);
    let section = file.statements.iter().find(|statement| matches!(statement.kind, StatementKind::Formulas(_)));
    let text = source.text();
    let line_end = if text.ends_with('\n') { "" } else { "\n" };
    match section.map(|section| section.end) {
        Some(Some(end)) => {
            source.with_insertion(text[..end.start].trim_end_matches([' ', '\t']).len(), ["", &lines, ""])
        }
        Some(None) => source.with_insertion(text.len(), [line_end, &lines, ""]),
        None => source.with_insertion(text.len(), [&format!("{line_end}formulas\n"), &lines, "end\n"]),
    }
}
