//! The subset construction: all the points that a play may have reached, given what has been shown so far.
//!
//! An observer knows a secret if no such set holds two ends with different secrets. The sets are finitely many even
//! where the views are not, so this also decides `knows` for a `show` in a loop at will.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::ShownGraph;
use super::words::{Chains, SECRET, Word};
use crate::analysis::{ACCEPT, FIRST_STATE};
use crate::budget::{Budget, Limit};

/// A point along an edge.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
    edge: u32,
    /// The place on the tape of the next word.
    pub at: u32,
    /// The chain of the shuffled cards that have been shown.
    pub naming: u32,
    /// The chain of the asides since the last value, each once.
    pub heard: u32,
}

#[derive(Clone, Default)]
pub struct Belief {
    /// Each is before a word that is shown.
    pub waiting: Vec<Thread>,
    /// Each is before its secret, on a play that counts.
    pub ended: Vec<Thread>,
    has_passed_a_choice: bool,
}

impl ShownGraph {
    /// Runs threads on, through every choice, until each has something to show or has ended.
    pub fn belief(&self, mut threads: Vec<Thread>, chains: &mut Chains) -> Belief {
        let (mut belief, mut seen) = (Belief::default(), HashSet::default());
        while let Some(mut thread) = threads.pop() {
            let target = self.graph.edges[thread.edge as usize].target;
            let mut rest = self.tape[thread.at as usize..self.words_of(thread.edge).end].iter().copied().peekable();
            while let Some(aside) = rest.next_if(|&word| self.lexicon.aside(word).is_some()) {
                if !chains.backwards(thread.heard).any(|earlier| earlier == aside) {
                    thread.heard = chains.with(thread.heard, aside);
                }
                thread.at += 1;
            }
            match rest.next() {
                _ if target < FIRST_STATE && target != ACCEPT => {}
                Some(SECRET) => belief.ended.push(thread),
                Some(_) => belief.waiting.push(thread),
                None if seen.insert((target, thread.naming, thread.heard)) => {
                    threads.extend(self.edges_of(target).rev().map(|edge| Thread {
                        edge,
                        at: self.words_of(edge).start as u32,
                        ..thread
                    }));
                }
                None => {}
            }
        }
        Belief { has_passed_a_choice: !seen.is_empty(), ..belief }
    }

    /// A shortest view that leaves more than one secret possible, if there is one.
    pub fn ambiguous_view(&self, budget: &Budget) -> Result<Option<Vec<Word>>, Limit> {
        let (mut chains, mut seen) = (Chains::default(), HashSet::default());
        // Each view, as the one before it and its last word.
        let mut views: Vec<(usize, Word)> = vec![(0, 0)];
        let mut waiting = VecDeque::from([(0, vec![Thread::default()])]);
        while let Some((view, threads)) = waiting.pop_front() {
            budget.note_states(views.len() as u64)?;
            let mut belief = self.belief(threads, &mut chains);
            if self.is_ambiguous(&belief.ended, &mut chains) {
                let way = std::iter::successors(Some(view), |&view| Some(views[view].0)).take_while(|&view| view != 0);
                return Ok(Some(way.map(|view| views[view].1).collect::<Vec<_>>().into_iter().rev().collect()));
            }
            if belief.has_passed_a_choice {
                belief.waiting.sort_unstable();
                belief.waiting.dedup();
                if !seen.insert(belief.waiting.clone()) {
                    continue;
                }
            }
            let step = |mut thread: Thread| {
                let word = self.shuffled.renamed(self.tape[thread.at as usize], &mut thread.naming, &mut chains);
                (word, Thread { at: thread.at + 1, ..thread })
            };
            let mut stepped: Vec<(Word, Thread)> = belief.waiting.into_iter().map(step).collect();
            stepped.sort_unstable_by_key(|(word, _)| *word);
            for alike in stepped.chunk_by(|one, other| one.0 == other.0) {
                let is_one_play = matches!(alike, [(_, only)] if self.graph.edges[only.edge as usize].target == ACCEPT);
                if !(is_one_play && self.shuffled.is_empty()) {
                    waiting.push_back((views.len(), alike.iter().map(|(_, thread)| *thread).collect()));
                    views.push((view, alike[0].0));
                }
            }
        }
        Ok(None)
    }

    fn is_ambiguous(&self, ended: &[Thread], chains: &mut Chains) -> bool {
        let mut first = None;
        ended.iter().any(|thread| {
            let mut naming = thread.naming;
            let words = self.tape[thread.at as usize + 1..self.words_of(thread.edge).end].iter();
            let secret: Vec<Word> = words.map(|&word| self.shuffled.renamed(word, &mut naming, chains)).collect();
            let [shown, named] = [thread.naming, naming].map(|naming| chains.backwards(naming).count());
            !self.shuffled.fillings(shown, named).is_one() || *first.get_or_insert_with(|| secret.clone()) != secret
        })
    }
}
