//! The report: one page of HTML that needs nothing else.
//!
//! The template escapes every text that it is given, and the script sets text only as text.

mod findings;
mod heat;
mod listing;
mod script;

use askama::Template;

use super::words::abridged;
use crate::check::{Condition, Term, Trick};
use crate::design::showcase::{MOST_CONDITIONS, MOST_DRAWN, Showcase};
use crate::machine::Replay;
use crate::source::{Source, printable};
use crate::strategy::Outcome;
use crate::syntax::on_one_line;

const STYLE: &str = concat!(include_str!("page.css"), include_str!("player.css"));
const SCRIPT: &str = concat!(include_str!("table.js"), include_str!("player.js"));

/// Every page holds this, and has since the first release.
pub const SIGNATURE: &str = "<footer class=\"faint\">Made by trickc";

const MOST_TITLE: usize = 200;

/// All that a page is made from.
pub struct Report<'a> {
    pub source: &'a Source,
    pub trick: &'a Trick,
    pub outcome: &'a Outcome,
    pub showcase: &'a Showcase,
    /// Gives the command that performs a play.
    pub replay: &'a dyn Fn(&Replay) -> String,
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page {
    title: String,
    file: String,
    parameters: Vec<String>,
    findings: findings::Findings,
    /// The player's data as JSON; none if there are too many cards to draw.
    data: Option<String>,
    /// As written, and what that stands for if it is a defined name.
    conditions: Vec<(String, Option<String>)>,
    untold_conditions: usize,
    lines: Vec<Vec<listing::Piece>>,
    heat: Result<heat::Grid, &'static str>,
}

impl Report<'_> {
    pub fn html(&self) -> String {
        let Report { source, trick, showcase, .. } = *self;
        let conditions = trick.conditions.iter().take(MOST_CONDITIONS);
        let page = Page {
            title: abridged(trick.title.as_deref().unwrap_or(source.name()), MOST_TITLE),
            file: plain(source.name()),
            parameters: trick.parameters.iter().map(|(name, value)| plain(&format!("{name} = {value}"))).collect(),
            findings: findings::of(self),
            data: (!showcase.tours.is_empty()).then(|| script::data(self)),
            conditions: conditions.map(|condition| (plain(&condition.text), meaning(source, condition))).collect(),
            untold_conditions: trick.conditions.len().saturating_sub(MOST_CONDITIONS),
            lines: listing::lines(source),
            heat: showcase.heat.as_ref().map(|map| heat::grid(trick, map)).map_err(|reason| *reason),
        };
        page.render().expect("writing to a string cannot fail")
    }
}

fn meaning(source: &Source, condition: &Condition) -> Option<String> {
    let Term::Use { body, .. } = &condition.expression.term else { return None };
    let is_name = condition.text.chars().all(unicode_ident::is_xid_continue);
    is_name.then(|| plain(&on_one_line(source.excerpt(body.span)))).filter(|meaning| *meaning != condition.text)
}

fn plain(text: &str) -> String {
    printable(text).into_owned()
}
