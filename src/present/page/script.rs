//! The data that the page's script plays back. `data.d.ts` describes it.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Report, plain};
use crate::cards::{Card, Choice, Face, Move, Pick};
use crate::design::following::FollowedCard;
use crate::design::showcase::{ChoiceGraph, Happening, Layout, Leg, LegEnd, Reason, Step, Tour};
use crate::machine::{Event, Prompt, Subject};
use crate::present::sentences::{self, gathered};
use crate::present::trace::Account;
use crate::present::words::{abridged, counted};
use crate::source::Span;

const MOST_SENTENCE: usize = 400;
const MOST_LABEL: usize = 48;

/// JSON that is safe inside a script element.
pub fn data(report: &Report, accounts: &[Account]) -> String {
    let (trick, showcase) = (report.trick, report.showcase);
    let mut writer =
        ScriptWriter { report, steps: IndexSet::new(), questions: IndexSet::new(), texts: IndexSet::new() };
    let tours: Vec<_> = showcase.tours.iter().zip(accounts).map(|(tour, account)| writer.tour(tour, account)).collect();
    let maze = showcase.maze.as_ref().map(|maze| writer.maze(maze));
    let card = |card: Card| json!({"face": card.face(), "up": card.is_up()});
    let piles = trick
        .piles
        .iter()
        .map(|pile| json!({"name": plain(&pile.name), "cards": pile.cards.cards().map(card).collect::<Vec<_>>()}));
    let data = json!({
        "faces": trick.faces.iter().map(face).collect::<Vec<_>>(),
        "piles": piles.collect::<Vec<_>>(),
        "layouts": showcase.layouts.iter().map(layout).collect::<Vec<_>>(),
        "texts": writer.texts.iter().collect::<Vec<_>>(),
        "steps": writer.steps.iter().collect::<Vec<_>>(),
        "questions": writer.questions.iter().collect::<Vec<_>>(),
        "tours": tours,
        "maze": maze,
        "followed": report.followed.iter().filter_map(|card| if let FollowedCard::Face(face) = card { Some(face) } else { None }).collect::<Vec<_>>(),
    });
    data.to_string().replace('<', "\\u003c")
}

fn face(face: &Face) -> Value {
    match face.rank_sign().zip(face.suit()) {
        Some((rank, suit)) => {
            json!({"name": face.to_string(), "rank": rank, "suit": suit.sign(), "red": suit.is_red()})
        }
        None => json!({"name": plain(&face.to_string())}),
    }
}

/// How to read the labels of a choice.
fn hint(choice: Choice) -> &'static str {
    match choice {
        Choice::Options(_) => "",
        Choice::Shuffle(_) => ". Choose the new order, by the numbers under the cards",
        Choice::Riffle(..) => ". From the top, L is a card of the first pile and R one of the second",
        Choice::CutAndRiffle(_) => ". From the top, L is a card of the upper half and R one of the lower",
    }
}

fn layout(layout: &Layout) -> Vec<Vec<usize>> {
    layout.iter().map(|pile| pile.iter().map(|&(origin, up)| 2 * origin + usize::from(up)).collect()).collect()
}

/// The kind, the sentence, the line, the layout, the truths, and whether it is a moment.
#[derive(PartialEq, Eq, Hash, Serialize)]
struct Told(&'static str, usize, usize, Option<usize>, String, bool);

#[derive(PartialEq, Eq, Hash, Serialize)]
struct Asked {
    text: String,
    line: usize,
    labels: Vec<usize>,
}

/// Most steps, questions and sentences come again and again, so each is written once and referred to by number.
struct ScriptWriter<'a> {
    report: &'a Report<'a>,
    steps: IndexSet<Told>,
    questions: IndexSet<Asked>,
    texts: IndexSet<String>,
}

impl ScriptWriter<'_> {
    fn tour(&mut self, tour: &Tour, account: &Account) -> Value {
        let name = |claim: usize| match &self.report.trick.claims[claim].name {
            Some(name) => abridged(name, MOST_LABEL),
            None => format!("formula {}", claim + 1),
        };
        let (title, decision) = match tour.reason {
            Reason::Counterexample(claim) => {
                (format!("Counterexample: {}", name(claim)), "This moment makes it a counterexample")
            }
            Reason::Witness(claim) => (format!("Witness: {}", name(claim)), "This moment makes it a witness"),
            Reason::Fault => ("The fault".to_owned(), ""),
            Reason::Sample => ("A sample play".to_owned(), ""),
        };
        json!({
            "title": title,
            "steps": self.steps(&tour.steps),
            "crux": tour.crux.map(|step| json!({"step": step, "text": decision})),
            "followed": account.faces,
            "command": tour.replay.as_ref().map(self.report.replay),
        })
    }

    fn maze(&mut self, maze: &ChoiceGraph) -> Value {
        let mut forks = Vec::new();
        for fork in &maze.graph.forks {
            let labels = fork.options.iter().map(|(pick, _)| self.text(self.label(&fork.prompt, pick))).collect();
            let text = plain(&sentences::question(self.report.trick, &fork.prompt)) + hint(fork.prompt.choice);
            let (question, _) = self.questions.insert_full(Asked { text, line: self.line(fork.prompt.span), labels });
            forks.push(json!([question, fork.options.iter().map(|(_, leg)| self.leg(leg)).collect::<Vec<_>>()]));
        }
        json!({"opening": self.leg(&maze.graph.opening), "forks": forks, "drawn": maze.has_drawn_shuffles})
    }

    fn leg(&mut self, leg: &Leg<Vec<Step>>) -> Value {
        let fork = if let LegEnd::ChoicePoint(fork) = leg.ending { Some(fork) } else { None };
        json!([self.steps(&leg.story), fork])
    }

    fn label(&self, prompt: &Prompt, pick: &Pick) -> String {
        let label = match (&prompt.subject, pick) {
            (Subject::Select { options, .. }, Pick::Option(number)) => options.nth(*number).text(self.report.trick),
            (Subject::AnotherRound, Pick::Option(0)) => "Stop".to_owned(),
            (Subject::AnotherRound, _) => "Another round".to_owned(),
            (Subject::Move(Move::GatherInAnyOrder { sources, .. }), &Pick::Option(number)) => {
                gathered(self.report.trick, sources, number)
            }
            (_, Pick::Option(gap)) => (gap + 1).to_string(),
            (_, Pick::Order(order)) => order.iter().map(|old| (old + 1).to_string()).collect::<Vec<_>>().join(" "),
            (_, Pick::Interleaving(sides)) => sides.iter().map(|&first| if first { 'L' } else { 'R' }).collect(),
        };
        let has_no_cards = label.is_empty() && !matches!(prompt.choice, Choice::Options(_));
        if has_no_cards { "Go on".to_owned() } else { abridged(&label, MOST_LABEL) }
    }

    fn text(&mut self, text: String) -> usize {
        self.texts.insert_full(text).0
    }

    fn line(&self, span: Span) -> usize {
        self.report.source.line(span.start)
    }

    fn steps(&mut self, steps: &[Step]) -> Vec<usize> {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&mut self, step: &Step) -> usize {
        let (kind, span, sentence) = self.sentence(&step.happening);
        let truths = step.truths.iter().map(|truth| truth.map_or('?', |holds| if holds { 't' } else { 'f' })).collect();
        let (text, line) = (self.text(abridged(&sentence, MOST_SENTENCE)), span.map_or(0, |span| self.line(span)));
        self.steps.insert_full(Told(kind, text, line, step.layout, truths, step.is_moment)).0
    }

    fn sentence(&self, happening: &Happening) -> (&'static str, Option<Span>, String) {
        let Report { trick, source, .. } = *self.report;
        match happening {
            Happening::Start => ("start", None, "The cards as they start".to_owned()),
            Happening::Picked(prompt, pick) => ("choice", Some(prompt.span), sentences::picked(trick, prompt, pick)),
            Happening::Skipped(steps) => ("gap", None, format!("{} later", counted(steps, "step"))),
            Happening::Abandoned => ("gap", None, "The play goes on, further than this page follows it".to_owned()),
            Happening::Event(Event::Moved { span, action }) => {
                let told = |action| sentences::action(trick, action);
                ("move", Some(*span), action.as_ref().map_or_else(|| format!("Do {}", source.excerpt(*span)), told))
            }
            Happening::Event(Event::Set { span, variable, value }) => {
                ("let", Some(*span), format!("Let {} = {}", trick.variables[*variable].name, value.text(trick)))
            }
            Happening::Event(Event::Said { span, patter }) => ("say", Some(*span), sentences::patter(trick, patter)),
            Happening::Event(Event::Fault(fault)) => {
                ("fault", Some(fault.span), format!("Fault: {}", fault.message(trick)))
            }
            Happening::Event(_) => ("end", None, "The end".to_owned()),
        }
    }
}
