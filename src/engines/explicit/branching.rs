//! Runs from one stored state, through every option, to the next resting places.

use dashu_int::UBig;

use super::model::Abort;
use crate::analysis::factorial;
use crate::budget::{Budget, Limit};
use crate::cards::{Card, Choice, Pick, next_arrangement};
use crate::ir::Program;
use crate::machine::{Machine, Stop};

const MOST_OPTIONS: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arrival {
    State,
    End,
    Fault,
}

/// What an option has of its choice.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Share {
    pub choice: Choice,
    /// How many picks that leave the same cards it stands for.
    pub copies: UBig,
    /// Its weight and that of all the options, if they differ.
    pub odds: Option<(u64, u128)>,
}

pub trait Visitor {
    /// What is carried along one way through the options.
    type Trail: Copy;

    fn run(&mut self, machine: &mut Machine) -> Stop;
    fn moment(&mut self, machine: &mut Machine, trail: Self::Trail, last: bool) -> Result<Self::Trail, Abort>;
    fn choice(&mut self, machine: &Machine, trail: Self::Trail, share: Share) -> Result<Self::Trail, Abort>;
    fn arrive(&mut self, machine: &Machine, trail: Self::Trail, arrival: Arrival, picks: &[Pick]) -> Result<(), Abort>;
}

pub struct Branching<'a> {
    program: &'a Program,
    budget: &'a Budget,
    spare: Vec<Machine>,
    picks: Vec<Pick>,
    options_tried: u64,
}

impl<'a> Branching<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget) -> Branching<'a> {
        Branching { program, budget, spare: Vec::new(), picks: Vec::new(), options_tried: 0 }
    }

    pub fn walk<V: Visitor>(
        &mut self,
        machine: &mut Machine,
        mut trail: V::Trail,
        visitor: &mut V,
    ) -> Result<(), Abort> {
        loop {
            let arrival = match visitor.run(machine) {
                Stop::Meet | Stop::Lap => Arrival::State,
                Stop::Mishap(_) => Arrival::Fault,
                Stop::End => {
                    trail = visitor.moment(machine, trail, true)?;
                    Arrival::End
                }
                Stop::Moment => {
                    trail = visitor.moment(machine, trail, false)?;
                    machine.proceed();
                    continue;
                }
                Stop::Pause if machine.effort >= Machine::MOST_EFFORT => {
                    return Err(Limit::Effort.at(self.program.spans[machine.address]).into());
                }
                Stop::Pause => {
                    self.budget.check()?;
                    continue;
                }
                Stop::Choice(choice) => return self.each_option(machine, choice, trail, visitor),
                Stop::Unseen => return Err(Abort::Enough),
                Stop::Report | Stop::Unordered { .. } | Stop::Answer(_) => unreachable!("not in a search's statements"),
            };
            return visitor.arrive(machine, trail, arrival, &self.picks);
        }
    }

    fn check(&self) -> Result<(), Limit> {
        if self.budget.is_past_cap(self.options_tried) { Err(Limit::States) } else { self.budget.check() }
    }

    fn each_option<V: Visitor>(
        &mut self,
        machine: &Machine,
        choice: Choice,
        trail: V::Trail,
        visitor: &mut V,
    ) -> Result<(), Abort> {
        let mut pick = choice.first();
        let mut shuffled: Vec<Card> = Vec::new();
        let mut copies = UBig::ONE;
        let mut count = estimate(choice);
        if let Pick::Order(order) = &mut pick {
            shuffled.extend(machine.piles[machine.piles_of_move(self.program)[0]].cards());
            order.sort_by_key(|&position| shuffled[position]);
            for alike in order.chunk_by(|&one, &other| shuffled[one] == shuffled[other]).filter(|alike| alike.len() > 1)
            {
                copies *= factorial(alike.len());
                count -= estimate(Choice::Shuffle(alike.len()));
            }
        }
        if count > MOST_OPTIONS.ln() {
            return Err(Limit::Options.at(self.program.spans[machine.address]).into());
        }
        if self.budget.is_past_cap(count.exp() as u64) {
            return Err(Limit::States.into());
        }
        let (before, weights) = (trail, machine.weights(self.program));
        let total: u128 = weights.iter().flatten().copied().map(u128::from).sum();
        let mut trail = visitor.choice(machine, before, Share { choice, copies, odds: None })?;
        let mut option = self.spare.pop().unwrap_or_else(|| machine.clone());
        let depth = self.picks.len();
        self.picks.push(pick);
        let outcome = loop {
            if let (Some(weights), &Pick::Option(number)) = (&weights, &self.picks[depth]) {
                let odds = Some((weights[number as usize], total));
                trail = visitor.choice(machine, before, Share { choice, copies: UBig::ONE, odds })?;
            }
            option.clone_from(machine);
            option.choose(self.program, &self.picks[depth]);
            self.options_tried += 1;
            let in_time = if self.options_tried.is_multiple_of(256) { self.check() } else { Ok(()) };
            let outcome = in_time.map_err(Abort::from).and_then(|()| self.walk(&mut option, trail, visitor));
            let more = match &mut self.picks[depth] {
                Pick::Order(order) => next_arrangement(order, |&position| shuffled[position]),
                pick => choice.advance(pick),
            };
            if outcome.is_err() || !more {
                break outcome;
            }
        };
        self.picks.pop();
        self.spare.push(option);
        outcome
    }
}

/// The logarithm of the number of picks.
pub fn estimate(choice: Choice) -> f64 {
    let orders = |size: usize| (2..=size).map(|factor| (factor as f64).ln()).sum::<f64>();
    match choice {
        Choice::Options(count) => (count as f64).ln(),
        Choice::Shuffle(size) => orders(size),
        Choice::Riffle(first, second) => orders(first + second) - orders(first) - orders(second),
        Choice::CutAndRiffle(size) => size as f64 * std::f64::consts::LN_2,
    }
}
