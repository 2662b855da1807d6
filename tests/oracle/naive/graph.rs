//! Every point that some play reaches. Points are numbered from 0, the start.

use indexmap::IndexSet;

use super::step::State;
use super::table::Table;
use crate::ast::{Statement, Trick};

const MOST_POINTS: usize = 12_000;

pub enum Next {
    End,
    Fault,
    Step(usize),
    /// Each option's pick, where it leads, and its weight.
    Choice(Vec<(String, usize, u64)>),
}

pub struct Graph<'a> {
    pub trick: &'a Trick,
    pub states: IndexSet<State<'a>, foldhash::fast::FixedState>,
    pub next: Vec<Next>,
    observes: bool,
}

impl<'a> Graph<'a> {
    /// Gives nothing for a trick too large to treat naively.
    pub fn new(trick: &'a Trick) -> Option<Self> {
        let mut graph = Self { trick, states: IndexSet::default(), next: Vec::new(), observes: trick.observes() };
        graph.states.insert(State::new(Table::new(trick), &trick.body));
        while let Some(state) = graph.states.get_index(graph.next.len()).cloned() {
            let next = graph.expand(&state);
            graph.next.push(next);
            if graph.states.len() > MOST_POINTS {
                return None;
            }
        }
        Some(graph)
    }

    fn expand(&mut self, state: &State<'a>) -> Next {
        if state.statement().is_none() {
            return Next::End;
        }
        let (mut options, mut picks) = (1, Vec::new());
        while picks.len() < options {
            let mut decide = |count| {
                options = count;
                picks.len()
            };
            match state.step(self.trick, &mut decide) {
                None => return Next::Fault,
                Some((after, None)) => return Next::Step(self.states.insert_full(after).0),
                Some((after, Some((pick, weight)))) => picks.push((pick, self.states.insert_full(after).0, weight)),
            }
        }
        Next::Choice(picks)
    }

    pub fn points(&self) -> std::ops::Range<usize> {
        0..self.next.len()
    }

    pub fn successors(&self, point: usize) -> Vec<usize> {
        match &self.next[point] {
            Next::End | Next::Fault => Vec::new(),
            Next::Step(next) => vec![*next],
            Next::Choice(picks) => picks.iter().map(|pick| pick.1).collect(),
        }
    }

    /// The chance of each successor, as a weight out of a total.
    pub fn chances(&self, point: usize) -> Vec<(u64, u64)> {
        let Next::Choice(picks) = &self.next[point] else { return vec![(1, 1)] };
        let total = picks.iter().map(|pick| pick.2).sum();
        picks.iter().map(|pick| (pick.2, total)).collect()
    }

    pub fn is_end(&self, point: usize) -> bool {
        matches!(self.next[point], Next::End)
    }

    pub fn is_fault(&self, point: usize) -> bool {
        matches!(self.next[point], Next::Fault)
    }

    pub fn is_move(&self, point: usize) -> bool {
        matches!(self.states[point].statement(), Some(Statement::Move(_)))
    }

    pub fn is_moment(&self, point: usize) -> bool {
        match self.states[point].statement() {
            None | Some(Statement::Observe) => true,
            Some(_) => self.is_move(point) && !self.observes,
        }
    }

    /// The fewest points that satisfy a rule, which may look at the points found so far.
    fn closure(&self, rule: impl Fn(usize, &[bool]) -> bool) -> Vec<bool> {
        let mut found = vec![false; self.next.len()];
        loop {
            let mut grew = false;
            for point in self.points().rev() {
                if !found[point] && rule(point, &found) {
                    (found[point], grew) = (true, true);
                }
            }
            if !grew {
                return found;
            }
        }
    }

    /// For each point, whether some choices lead from it to the end.
    pub fn can_end(&self) -> Vec<bool> {
        self.closure(|point, found| self.is_end(point) || self.successors(point).iter().any(|&next| found[next]))
    }

    pub fn has_cycle(&self) -> bool {
        !self.closure(|point, found| self.successors(point).iter().all(|&next| found[next]))[0]
    }

    /// For each point, the fewest moves that reach it.
    pub fn fewest_moves(&self) -> Vec<usize> {
        let mut fewest = vec![usize::MAX; self.next.len()];
        let mut queue = std::collections::VecDeque::from([(0, 0)]);
        while let Some((point, moves)) = queue.pop_front() {
            if moves < fewest[point] {
                fewest[point] = moves;
                let moves = moves + usize::from(self.is_move(point));
                queue.extend(self.successors(point).into_iter().map(|next| (next, moves)));
            }
        }
        fewest
    }
}
