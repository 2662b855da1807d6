//! The report: one page of HTML that needs nothing else.
//!
//! The template escapes every text that it is given, and the script sets text only as text.

mod chart;
mod findings;
mod heat;
mod listing;
mod script;

use std::sync::Arc;

use askama::Template;

use super::design::whereabouts::Chart;
use super::trace::{Account, Trace};
use super::words::abridged;
use crate::budget::Settings;
use crate::check::{Condition, Term, Trick};
use crate::design::following::FollowedCard;
use crate::design::showcase::{MOST_CONDITIONS, MOST_DRAWN, Reason, Showcase, Tour};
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
    pub trick: &'a Arc<Trick>,
    pub outcome: &'a Outcome,
    pub showcase: &'a Showcase,
    pub followed: &'a [FollowedCard],
    /// Those of the search, for the little more that explaining it takes.
    pub settings: &'a Settings,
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
    /// The charts of followed cards, and the heat map; or why there is no heat map.
    grids: Vec<heat::Grid>,
    no_heat: Option<&'static str>,
}

impl Report<'_> {
    pub fn html(&self) -> String {
        let Report { source, trick, showcase, .. } = *self;
        let conditions = trick.conditions.iter().take(MOST_CONDITIONS);
        let accounts: Vec<Account> = showcase.tours.iter().map(|tour| self.account(tour)).collect();
        let charts = showcase.whereabouts.iter().map(|whereabouts| heat::chart(&Chart { source, trick, whereabouts }));
        let map = showcase.heat.as_ref().ok().filter(|map| showcase.whereabouts.is_empty() || !map.has_rows_alike());
        let page = Page {
            title: abridged(trick.title.as_deref().unwrap_or(source.name()), MOST_TITLE),
            file: plain(source.name()),
            parameters: trick.parameters.iter().map(|(name, value)| plain(&format!("{name} = {value}"))).collect(),
            findings: findings::of(self, &accounts),
            data: (!showcase.tours.is_empty()).then(|| script::data(self, &accounts)),
            conditions: conditions.map(|condition| (plain(&condition.text), meaning(source, condition))).collect(),
            untold_conditions: trick.conditions.len().saturating_sub(MOST_CONDITIONS),
            lines: listing::lines(source),
            grids: charts.chain(map.map(|map| heat::grid(trick, map))).collect(),
            no_heat: showcase.heat.as_ref().err().copied(),
        };
        page.render().expect("writing to a string cannot fail")
    }

    /// What a terminal would say of a play. A sample needs that only for the cards that are followed.
    fn account(&self, tour: &Tour) -> Account {
        let Report { source, trick, followed, .. } = *self;
        let replay = tour.replay.as_ref().filter(|_| tour.reason != Reason::Sample || !followed.is_empty());
        let trace = |replay| Trace { source, trick, replay, evidence: tour.evidence.as_ref(), followed }.tell();
        replay.map(trace).unwrap_or_default()
    }
}

fn meaning(source: &Source, condition: &Condition) -> Option<String> {
    let Term::Use { body, .. } = &condition.expression.term else { return None };
    let is_name = condition.text.chars().all(unicode_ident::is_xid_continue);
    is_name.then(|| plain(&on_one_line(source.excerpt(body.span)))).filter(|meaning| *meaning != condition.text)
}

/// Terminal text without its styles.
fn unstyled(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

fn plain(text: &str) -> String {
    printable(text).into_owned()
}
