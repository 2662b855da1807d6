//! A few random plays. What they reach can happen; what they miss may happen too.

use std::collections::BTreeSet;

use super::Query;
use crate::analysis::{FAULT, Node, ending};
use crate::budget::Budget;
use crate::ir::{Coverage, Probe, Purpose};
use crate::logic::TransitionCache;
use crate::machine::{Dice, Machine, PlainSight, Stepper, Stop};
use crate::passes::lowered;

/// Enough to meet nearly everything that happens on one play in five.
const PLAYS: usize = 24;
/// Random choices can take very long to leave a loop, so a play is cut short after so many stops.
const MOST_STOPS: usize = 1000;

pub struct Trials {
    pub endings: BTreeSet<Node>,
    /// Those that were tried, each with whether it was met.
    pub tried: Vec<(Probe, bool)>,
    pub probes: Vec<Probe>,
}

impl Trials {
    /// The query must be linear.
    pub fn of(query: &Query, budget: &Budget) -> Trials {
        let (program, _) = lowered(&query.trick, Purpose::Search, query.watched(), budget.settings.without);
        let (mut transitions, mut coverage) =
            (TransitionCache::new(query.monitor()), Coverage::new(program.probes.len()));
        let mut dice = Dice::new(0);
        let play = |_| {
            let (mut machine, mut stepper) = (Machine::new(&program), Stepper::default());
            for _ in 0..MOST_STOPS {
                match stepper
                    .run(&mut machine, &program, &mut transitions, &mut PlainSight(Some(&mut coverage)))
                    .ok()?
                {
                    Stop::Choice(choice) => {
                        machine.choose(&program, &dice.weighted(choice, machine.weights(&program).as_deref()))
                    }
                    Stop::End => return Some(ending(transitions.transducer.all_hold(stepper.state))),
                    Stop::Mishap(_) => return Some(FAULT),
                    Stop::Pause => return None,
                    Stop::Lap => budget.check().ok()?,
                    _ => machine.proceed(),
                }
            }
            None
        };
        let endings = (0..PLAYS).map_while(play).collect();
        Trials { endings, tried: coverage.into_findings(&program), probes: program.probes }
    }
}
