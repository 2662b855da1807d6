//! Lists plays one by one.

use std::collections::VecDeque;

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::graph::{Graph, Next};
use crate::ast::Statement;

/// A play, or the beginning of one.
#[derive(Clone)]
pub struct Play {
    /// Where it has got to.
    pub point: usize,
    pub moments: Vec<usize>,
    /// How many moves were made in full.
    pub moves: usize,
    /// The product of the weights of its picks, and that of the totals that they were picked from.
    odds: (UBig, UBig),
}

impl Play {
    pub fn chance(&self) -> RBig {
        RBig::from_parts(self.odds.0.clone().into(), self.odds.1.clone())
    }
}

pub struct Listing {
    pub plays: Vec<Play>,
    /// Whether these are all.
    pub complete: bool,
}

impl Graph<'_> {
    /// The ways to go on from a point to the end, those with fewer choices first, until the effort is spent.
    pub fn list(&self, point: usize, effort: usize) -> Listing {
        let (mut plays, mut unfinished) = (Vec::new(), VecDeque::from([self.begin(point)]));
        for _ in 0..effort {
            let Some(play) = unfinished.pop_front() else { break };
            match &self.next[play.point] {
                Next::Choice(picks) => unfinished.extend(
                    picks.iter().zip(self.chances(play.point)).map(|(pick, chance)| self.choose(&play, chance, pick.1)),
                ),
                Next::End => plays.push(play),
                Next::Fault | Next::Step(_) => unreachable!("only a trick without faults has plays to list"),
            }
        }
        Listing { plays, complete: unfinished.is_empty() }
    }

    /// As far as a replay leads, unless it names an option that is not there.
    pub fn follow(&self, replay: &str) -> Option<Play> {
        let parts: Vec<&str> = replay.trim_end_matches("endless").split_terminator(',').collect();
        let (mut play, mut used) = (self.begin(0), 0);
        while used < parts.len() {
            let names = if let Some(Statement::Select(names, ..)) = self.states[play.point].statement() {
                names.len()
            } else {
                1
            };
            // Too few options for all the names may show only when some have been chosen.
            if self.is_fault(play.point) && parts.len() - used < names {
                break;
            }
            let (Next::Choice(picks), wanted) = (&self.next[play.point], parts.get(used..used + names)?.join(","))
            else {
                return None;
            };
            let pick = picks.iter().position(|pick| pick.0 == wanted)?;
            (play, used) = (self.choose(&play, self.chances(play.point)[pick], picks[pick].1), used + names);
        }
        Some(play)
    }

    fn begin(&self, point: usize) -> Play {
        let moments = if self.is_moment(point) { vec![point] } else { Vec::new() };
        self.run_on(Play { point, moments, moves: 0, odds: (UBig::ONE, UBig::ONE) })
    }

    fn choose(&self, play: &Play, (weight, total): (u64, u64), next: usize) -> Play {
        let mut play = Play { odds: (&play.odds.0 * weight, &play.odds.1 * total), ..play.clone() };
        self.advance(&mut play, next);
        self.run_on(play)
    }

    /// Goes on to a choice, a fault or the end. More steps than there are points would be going round for ever.
    fn run_on(&self, mut play: Play) -> Play {
        for _ in self.points() {
            let Next::Step(next) = self.next[play.point] else { break };
            self.advance(&mut play, next);
        }
        play
    }

    fn advance(&self, play: &mut Play, next: usize) {
        play.moves += usize::from(self.is_move(play.point));
        play.point = next;
        if self.is_moment(next) {
            play.moments.push(next);
        }
    }
}
