//! The graph of all plays, with what one observer is shown along each edge, and the secret on each edge that ends.
//!
//! A node is a live state at a choice, and it has one edge for each pick, in order. The trick must have no fault.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use dashu_int::UBig;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::symmetry::Shuffled;
use super::words::{Aside, Lexicon, SECRET, Word};
use crate::analysis::{ACCEPT, Edge, FIRST_STATE, Fraction, Graph, Label, Node, ending, pick_count};
use crate::budget::{Budget, Halt, Limit};
use crate::cards::{Card, Choice, Pick};
use crate::check::{Expression, Formula, Patter, Secret, Show, Statement, StatementKind, Term, Trick};
use crate::ir::{Instruction, Program, Purpose, Report, Watched};
use crate::logic::{Monitor, MonitorState, TransitionCache, watched};
use crate::machine::{Dice, Machine, PlainSight, StateKey, Stepper, Stop};
use crate::passes::{FaceClasses, Liveness, Passes, lowered};
use crate::source::Span;

/// Every order of eleven cards. More would not fit in memory.
const MOST_PICKS: u64 = 40_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Silent,
    /// With the patter and the questions.
    Aloud,
    /// Also with the table at each `show`, and with each shuffle falling as this seed has it.
    Dealing(u64),
}

pub struct ShownGraph {
    pub(super) graph: Graph,
    /// The words of all edges, and where those of each begin.
    pub tape: Vec<Word>,
    starts: Vec<u32>,
    /// Of each node after the first, whose one edge is the opening.
    choices: Vec<Choice>,
    pub lexicon: Lexicon,
    pub shuffled: Shuffled,
}

impl ShownGraph {
    /// Only the plays that satisfy `given`, which must be linear, end in `ACCEPT`.
    pub fn of(
        trick: &Trick,
        secret: &Secret,
        given: Option<&Formula>,
        manner: Manner,
        budget: &Budget,
    ) -> Result<ShownGraph, Halt> {
        let mut trick = Trick { claims: Vec::new(), ..trick.clone() };
        keep_only_what_is_told(&mut trick.body, secret.observer, manner);
        let values = secret.parts.iter().map(|part| part.expression.clone()).collect();
        let shown = Patter::Shown(Box::new(Show { observers: Vec::new(), values, question: Vec::new() }));
        trick.body.push(Statement { kind: StatementKind::Say(vec![shown]), span: Span::default() });
        let (program, _) = lowered(&trick, Purpose::Patter, watched(given), Passes::default());
        let mut read = watched(given);
        read.at_end.extend(trick.conditions.len()..trick.conditions.len() + secret.parts.len());
        trick.conditions.extend(secret.parts.iter().cloned());
        let search = |read: Option<&Watched>| Search::new(&trick, &program, given, manner, budget).run(read);
        let found = search(Some(&read).filter(|_| !matches!(manner, Manner::Dealing(_))))?;
        // Where a card 3 and a number 3 can be shown at one point of a view, the cards are not all alike.
        if found.lexicon.has_twins() && !shows_alike_on_every_play(&trick.body) { search(None) } else { Ok(found) }
    }

    pub(super) fn words_of(&self, edge: u32) -> Range<usize> {
        self.starts[edge as usize] as usize..self.starts[edge as usize + 1] as usize
    }

    pub(super) fn edges_of(&self, node: Node) -> Range<u32> {
        let [start, end] = self.graph.extents[node as usize];
        start..end
    }

    /// None for the opening.
    pub(super) fn pick(&self, node: Node, edge: u32) -> Option<Pick> {
        let choice = self.choices[node.checked_sub(FIRST_STATE + 1)? as usize];
        let mut pick = choice.first();
        (self.edges_of(node).start..edge).for_each(|_| _ = choice.advance(&mut pick));
        Some(pick)
    }

    /// The secret of each edge that ends a play that counts.
    fn secrets(&self) -> impl Iterator<Item = &[Word]> {
        let accepted = (0..).zip(&self.graph.edges).filter(|(_, edge)| edge.target == ACCEPT);
        accepted.filter_map(|(edge, _)| self.tape[self.words_of(edge)].rsplit(|&word| word == SECRET).next())
    }

    /// None if no play counts.
    pub fn secret_varies(&self) -> Option<bool> {
        let first = self.secrets().next()?;
        Some(first.iter().any(|&word| self.shuffled.has(word)) || self.secrets().any(|other| other != first))
    }
}

fn keep_only_what_is_told(block: &mut Vec<Statement>, observer: usize, manner: Manner) {
    block.retain_mut(|statement| {
        statement.blocks_mut().into_iter().for_each(|inner| keep_only_what_is_told(inner, observer, manner));
        match &mut statement.kind {
            StatementKind::Say(patter) => match &mut patter[..] {
                [Patter::Shown(show)] => {
                    show.question.retain(|_| manner != Manner::Silent);
                    show.observers.contains(&observer)
                }
                _ => manner != Manner::Silent,
            },
            StatementKind::Assert(_) => false,
            _ => true,
        }
    });
}

/// Whether every play plainly comes to the same `show` lines in the same order.
fn shows_alike_on_every_play(block: &[Statement]) -> bool {
    let is_show =
        |kind: &StatementKind| matches!(kind, StatementKind::Say(patter) if matches!(patter[..], [Patter::Shown(_)]));
    block.iter().all(|statement| match &statement.kind {
        StatementKind::Call { body, .. }
        | StatementKind::Repeat { count: Expression { term: Term::Integer(_), .. }, body } => {
            shows_alike_on_every_play(body)
        }
        _ => !statement.blocks().into_iter().any(|inner| Statement::any(inner, is_show)),
    })
}

/// What a play remembers besides its machine: the monitor's state, and how many shuffles were dealt.
type Memory = (MonitorState, u64);

struct Search<'a> {
    trick: &'a Trick,
    program: &'a Program,
    manner: Manner,
    budget: &'a Budget,
    liveness: Liveness,
    transitions: TransitionCache<Monitor>,
    nodes: HashMap<(StateKey, Memory), Node>,
    waiting: VecDeque<(Machine, Memory)>,
    chances: IndexSet<Fraction, RandomState>,
    found: ShownGraph,
}

impl<'a> Search<'a> {
    fn new(
        trick: &'a Trick,
        program: &'a Program,
        given: Option<&Formula>,
        manner: Manner,
        budget: &'a Budget,
    ) -> Self {
        let (graph, lexicon) = (Graph::new(Rc::default()), Lexicon::new(trick));
        Search {
            trick,
            program,
            manner,
            budget,
            liveness: Liveness::of_performance(program),
            transitions: TransitionCache::new(Monitor::new(given)),
            nodes: HashMap::default(),
            waiting: VecDeque::new(),
            chances: IndexSet::from_iter([Fraction::ONE]),
            found: ShownGraph {
                graph,
                tape: Vec::new(),
                starts: vec![0],
                choices: Vec::new(),
                lexicon,
                shuffled: Shuffled::default(),
            },
        }
    }

    /// With the conditions that are `read`, a first shuffle may be reduced to one order.
    fn run(mut self, read: Option<&Watched>) -> Result<ShownGraph, Halt> {
        let mut option = Machine::new(self.program);
        self.follow(&mut option, (0, 0), 0)?;
        self.found.graph.extents.push([0, 1]);
        if let (Some(read), Some(&Choice::Shuffle(size))) = (read, self.found.choices.first()) {
            let cards: Vec<Card> = option.piles[option.piles_of_move(self.program)[0]].cards().take(size).collect();
            let key = StateKey::of(&option, self.liveness.at(option.address), self.program.table_piles);
            let known = key.cards().map(|card| card.face() as Word).chain(self.found.tape.iter().copied());
            self.found.shuffled =
                Shuffled::of(&cards, known, &FaceClasses::of(self.trick, read, true)).unwrap_or_default();
        }
        while let Some((machine, memory)) = self.waiting.pop_front() {
            let start = self.found.graph.edges.len() as u32;
            self.expand(&machine, memory, &mut option)
                .map_err(|halt| halt.or_at(Some(self.program.spans[machine.address])))?;
            self.found.graph.extents.push([start, self.found.graph.edges.len() as u32]);
        }
        let label = |chance| Label { cost: 1, chance, plays: Fraction::ONE, values: Box::default() };
        self.found.graph.labels = Rc::new(self.chances.into_iter().map(label).collect());
        Ok(self.found)
    }

    fn expand(&mut self, machine: &Machine, (state, dealt): Memory, option: &mut Machine) -> Result<(), Halt> {
        let index = self.found.graph.size() - FIRST_STATE as usize - 1;
        let choice = self.found.choices[index];
        let mut take = |this: &mut Self, pick: &Pick, dealt, label| {
            option.clone_from(machine);
            option.choose(this.program, pick);
            this.follow(option, (state, dealt), label)
        };
        match self.manner {
            _ if index == 0 && !self.found.shuffled.is_empty() => return take(self, &choice.first(), dealt, 0),
            Manner::Dealing(seed) if !matches!(choice, Choice::Options(_)) => {
                return take(self, &Dice::new(seed.wrapping_add(dealt)).pick(choice), dealt + 1, 0);
            }
            _ => {}
        }
        let (count, weights) = (pick_count(choice), machine.weights(self.program));
        if count > UBig::from(MOST_PICKS) {
            return Err(Limit::Unobservable.into());
        }
        let total =
            weights.as_ref().map_or(count, |weights| self.program.total_weight(machine.address, weights).into());
        let (mut pick, even) = (choice.first(), self.chances.insert_full(Fraction::new(1_u8, total.clone())).0);
        for number in 0.. {
            let weighted = weights
                .as_ref()
                .map(|weights| self.chances.insert_full(Fraction::new(weights[number], total.clone())).0);
            take(self, &pick, dealt, weighted.unwrap_or(even))?;
            if !choice.advance(&mut pick) {
                break;
            }
        }
        Ok(())
    }

    /// Adds the edge that runs on to the next choice or the end.
    fn follow(&mut self, machine: &mut Machine, (state, dealt): Memory, label: usize) -> Result<(), Halt> {
        let mut stepper = Stepper { state, asking: None };
        machine.reset_measures();
        let target = loop {
            match stepper.run(machine, self.program, &mut self.transitions, &mut PlainSight(None))? {
                Stop::Report => self.record(machine),
                Stop::Meet | Stop::Moment => {}
                Stop::Pause if machine.effort >= Machine::MOST_EFFORT => return Err(Limit::Effort.into()),
                Stop::Lap | Stop::Pause => {
                    self.budget.check()?;
                    continue;
                }
                Stop::End => break ending(self.transitions.transducer.all_hold(stepper.state)),
                Stop::Choice(choice) => break self.node(machine, choice, (stepper.state, dealt)),
                Stop::Mishap(_) | Stop::Unordered { .. } | Stop::Answer(_) | Stop::Unseen => {
                    unreachable!("the trick has no fault, and the cards are real")
                }
            }
            machine.proceed();
        };
        let ShownGraph { graph, tape, starts, .. } = &mut self.found;
        self.budget.make_room(&mut graph.edges, 1)?;
        graph.edges.push(Edge { target, label: label as u32 });
        starts.push(u32::try_from(tape.len()).map_err(|_| Limit::States)?);
        if graph.edges.len().is_multiple_of(64) {
            self.budget.note_states(graph.edges.len() as u64)?;
        }
        Ok(())
    }

    fn node(&mut self, machine: &Machine, choice: Choice, memory: Memory) -> Node {
        // An audience may be told of, or shown, a pile that no statement reads again.
        let kept = if self.manner == Manner::Silent { 0 } else { machine.piles.len() };
        let (key, next) = (StateKey::of(machine, self.liveness.at(machine.address), kept), self.nodes.len() as Node);
        *self.nodes.entry((key, memory)).or_insert_with(|| {
            self.waiting.push_back((machine.clone(), memory));
            self.found.choices.push(choice);
            FIRST_STATE + 1 + next
        })
    }

    fn record(&mut self, machine: &Machine) {
        let (ShownGraph { tape, lexicon, shuffled, .. }, trick, program) = (&mut self.found, self.trick, self.program);
        let Instruction::Report(report) = &program.code[machine.address] else {
            unreachable!("it stopped at a report")
        };
        match report {
            Report::Say(phrases) => tape.push(lexicon.word_for(Aside::Patter(machine.spoken(phrases, trick, program)))),
            Report::Show { observers, values, question } => {
                if observers.is_empty() {
                    tape.push(SECRET);
                } else if self.manner != Manner::Silent {
                    let table = matches!(self.manner, Manner::Dealing(_))
                        .then(|| Aside::Table(machine.piles[..program.table_piles].to_vec()));
                    let question = Aside::Question(values.len(), machine.spoken(question, trick, program));
                    tape.extend(table.into_iter().chain([question]).map(|aside| lexicon.word_for(aside)));
                }
                for (value, kind) in values {
                    lexicon.spell(
                        trick,
                        &machine.datum(value.operand, *kind, trick, program),
                        |face| shuffled.has(face),
                        tape,
                    );
                }
            }
            Report::Moved | Report::Set(..) | Report::Ask { .. } => {}
        }
    }
}
