//! Proves `at_end` or `always` of a condition by following just the few cards that it reads, backwards.
//!
//! Where no statement looks at a card, the choices lead through a small graph of pile sizes and variables, and each
//! edge only moves cards about. A `forall` is split into instances. The places that an instance reads are pulled back
//! through the edges to the start, where it is seen which cards lay there. Only those places are ever tracked, however
//! many orders the whole pack can reach. A shuffle is pulled back to every place that a card can have come from.

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use super::engine::{FIRST_ROUND, WORK_A_STEP};
use super::evaluate::{Evaluated, Held, MOST_CASES, Scope, Stuck};
use super::pools::MOST_SLOTS;
use super::solver::Solver;
use super::step::{Executor, Stepped, SymbolicState};
use super::term::TRUE;
use crate::budget::{Budget, Limit};
use crate::cards::{Card, Choice, Pile, PileId, Place};
use crate::check::{Connective, Expression, Form, Formula, Prefix, Quantifier, Term, Trick, VariableId};
use crate::logic::watched;

/// Stand-ins from here on are the cards that an instance's own variables hold.
const FIRST_BOUND: usize = 1 << 24;

/// Each card that is followed multiplies the work by the size of the pack.
const MOST_FOLLOWED: usize = 4;

/// It is no `Engine`: it proves a formula, or else says nothing. It can be stopped and started again.
pub struct Following<'a> {
    executor: Executor<'a>,
    solver: Solver,
    condition: &'a Expression,
    at_every_moment: bool,
    round: u64,
}

#[derive(Default)]
struct Movements {
    /// In each, every card is a stand-in for its own place. Plays start at the first.
    states: IndexSet<SymbolicState, RandomState>,
    /// By state: the ways into it.
    entries: Vec<Vec<Entry>>,
    /// The states at which the condition is read.
    moments: Vec<usize>,
}

struct Entry {
    /// None for the opening, whose cards are real ones and slots.
    from: Option<usize>,
    /// By place: the card that came there.
    origins: Vec<Card>,
    /// A shuffle or a riffle, and the first of the places that it fills. `origins` is as if it had changed nothing.
    mix: Option<(Choice, usize)>,
}

/// A part of the condition, with the variables of the quantifiers and definitions around it.
struct Instance<'a> {
    state: usize,
    part: &'a Expression,
    variables: Vec<(VariableId, Held)>,
    /// Each way that the cards of those variables lie.
    bound: Vec<Vec<Card>>,
}

impl<'a> Following<'a> {
    pub fn new(trick: &'a Trick, formula: &Formula) -> Option<Following<'a>> {
        let Form::Prefix(prefix @ (Prefix::AtEnd | Prefix::Always), inner) = &formula.form else { return None };
        let Form::Condition(condition) = inner.form else { return None };
        Some(Following {
            executor: Executor::new(trick, &watched([formula])).ok()?,
            solver: Solver::default(),
            condition: &trick.conditions[condition].expression,
            at_every_moment: *prefix == Prefix::Always,
            round: 4 * FIRST_ROUND,
        })
    }

    /// It gives `Limit::Unsuited` if it has no proof, which does not show that the formula fails.
    pub fn prove(&mut self, budget: &Budget) -> Result<(), Limit> {
        loop {
            self.executor.terms.limit = self.executor.terms.work + self.round;
            match self.attempt(budget) {
                Err(Stuck::At(Limit::States)) => self.round *= 3,
                Err(Stuck::At(limit)) => return Err(limit),
                Err(Stuck::On(_)) => return Err(Limit::Unsuited),
                Ok(()) => return Ok(()),
            }
            budget.note_states(self.executor.terms.work / WORK_A_STEP)?;
        }
    }

    fn attempt(&mut self, budget: &Budget) -> Evaluated<()> {
        let movements = self.movements(budget)?;
        let mut instances = IndexMap::<_, Instance, RandomState>::default();
        for &state in &movements.moments {
            let (mut parts, own) = (Vec::new(), movements.states[state].variables.len());
            split(&mut self.executor.scope(&movements.states[state], true, budget), self.condition, own, &mut parts)?;
            for (part, mut variables) in parts {
                let mut bound = Vec::new();
                each_card(&mut variables, &mut |card| {
                    bound.push(std::mem::replace(card, Card::stand_in(Place(FIRST_BOUND + bound.len()))))
                });
                let key = (state, std::ptr::from_ref(part), variables.clone());
                instances
                    .entry(key)
                    .or_insert(Instance { state, part, variables, bound: Vec::new() })
                    .bound
                    .push(bound);
            }
        }
        for instance in instances.values() {
            // Which places it reads may depend on what it finds there, so it starts again whenever it meets a new one.
            let mut read = IndexSet::default();
            let in_piles = MOST_SLOTS + movements.states[instance.state].piles.iter().map(Pile::size).sum::<usize>();
            while !self.holds(instance, &mut read, &movements, budget)? {
                if read.iter().filter(|place| !(in_piles..FIRST_BOUND).contains(&place.0)).count() > MOST_FOLLOWED {
                    return Err(Limit::Unsuited.into());
                }
            }
        }
        Ok(())
    }

    fn movements(&mut self, budget: &Budget) -> Evaluated<Movements> {
        let (mut movements, mut state) = (Movements::default(), self.executor.start());
        self.executor.unseen.clear();
        loop {
            let mut next = state.clone();
            match self.run(&mut next, budget)? {
                Stepped::Mix(Choice::Shuffle(size @ 1..), pile)
                    if self.executor.shuffle(&mut next, pile, size).is_some() =>
                {
                    state = next
                }
                Stepped::Moment => {
                    self.require(&next, self.condition, budget)?;
                    next.go(next.address + 1);
                    state = next;
                }
                _ => break,
            }
        }
        movements.enter(&self.executor, state, None, None);
        for from in 0.. {
            let Some(mut state) = movements.states.get_index(from).cloned() else { break };
            let (next, mix) = match self.run(&mut state, budget)? {
                Stepped::Moment | Stepped::End if state != movements.states[from] => (vec![state], None),
                stepped @ (Stepped::Moment | Stepped::End) => {
                    movements.moments.push(from);
                    state.go(state.address + 1);
                    (Vec::from_iter(matches!(stepped, Stepped::Moment).then_some(state)), None)
                }
                Stepped::Choice(options, _) if options.len() <= MOST_CASES => {
                    (options.into_iter().map(|option| option.state).collect(), None)
                }
                Stepped::Mix(choice, pile) => (vec![state], Some((choice, pile))),
                Stepped::Fault => (Vec::new(), None),
                _ => return Err(Limit::Unsuited.into()),
            };
            for state in next {
                self.executor
                    .terms
                    .spend(16 + state.piles.iter().map(|pile| pile.size() / 2).sum::<usize>(), budget)?;
                movements.enter(&self.executor, state, Some(from), mix);
            }
        }
        Ok(movements)
    }

    /// Runs to the next choice, or moment that matters, without a look at a card that has been moved unseen.
    fn run(&mut self, state: &mut SymbolicState, budget: &Budget) -> Evaluated<Stepped> {
        loop {
            match self.executor.step(state, budget)? {
                _ if !self.executor.unseen.is_empty() => return Err(Limit::Unsuited.into()),
                Stepped::Moment if !self.at_every_moment => state.go(state.address + 1),
                Stepped::Next | Stepped::Moved => {}
                stepped => return Ok(stepped),
            }
        }
    }

    /// Fails unless the part holds on every deal, or looks at an unseen card.
    fn require(&mut self, state: &SymbolicState, part: &Expression, budget: &Budget) -> Evaluated<()> {
        let holds = self.executor.scope(state, true, budget).truth(part)?.value;
        let Executor { terms, trick, unseen, .. } = &mut self.executor;
        let fails = terms.not(holds);
        if holds != TRUE
            && unseen.is_empty()
            && self.solver.satisfy(fails, terms, &trick.faces, self.round, budget)?.is_some()
        {
            return Err(Limit::Unsuited.into());
        }
        Ok(())
    }

    /// False if the instance reads more places than were thought.
    fn holds(
        &mut self,
        instance: &Instance,
        read: &mut IndexSet<Place, RandomState>,
        movements: &Movements,
        budget: &Budget,
    ) -> Evaluated<bool> {
        let lying = |bound: &Vec<Card>| {
            read.iter()
                .map(|&place| place.0.checked_sub(FIRST_BOUND).map_or(Card::stand_in(place), |own| bound[own]))
                .collect()
        };
        let mut seen: IndexSet<(usize, Vec<Card>), RandomState> =
            instance.bound.iter().map(|bound| (instance.state, lying(bound))).collect();
        let mut checked = HashSet::default();
        for number in 0.. {
            let Some((state, cards)) = seen.get_index(number).cloned() else { break };
            for entry in &movements.entries[state] {
                let mut all = Vec::new();
                entry.pull_back(&cards, &mut Vec::new(), &mut all, &mut |work| {
                    self.executor.terms.spend(work, budget)
                })?;
                if let Some(from) = entry.from {
                    seen.extend(all.into_iter().map(|cards| (from, cards)));
                    continue;
                }
                for cards in all.into_iter().filter(|cards| checked.insert(cards.clone())) {
                    let (known, mut state): (HashMap<_, _>, _) =
                        (read.iter().copied().zip(cards).collect(), movements.states[instance.state].clone());
                    state.variables.extend(instance.variables.iter().cloned());
                    each_card_of(&mut state, &mut |card| {
                        *card = card
                            .place()
                            .and_then(|place| known.get(&place))
                            .map_or(*card, |&origin| card.applied_to(origin))
                    });
                    self.require(&state, instance.part, budget)?;
                    if !self.executor.unseen.is_empty() {
                        read.extend(self.executor.unseen.drain(..));
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

impl Movements {
    fn enter(
        &mut self,
        executor: &Executor,
        mut state: SymbolicState,
        from: Option<usize>,
        mix: Option<(Choice, PileId)>,
    ) {
        executor.forget(&mut state);
        let mut origins = Vec::new();
        each_card_of(&mut state, &mut |card| {
            origins.push(std::mem::replace(card, Card::stand_in(Place(MOST_SLOTS + origins.len()))))
        });
        let mix = mix.and_then(|(choice, pile)| Some((choice, state.piles[pile].at(1)?.place()?.0)));
        let number = self.states.insert_full(state).0;
        self.entries.resize_with(self.states.len(), Vec::new);
        self.entries[number].push(Entry { from, origins, mix });
    }
}

impl Entry {
    /// Adds each way that the cards can have lain before. `sources` has the places of the first few, but for the moves.
    fn pull_back(
        &self,
        cards: &[Card],
        sources: &mut Vec<usize>,
        all: &mut Vec<Vec<Card>>,
        spend: &mut impl FnMut(usize) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        spend(1)?;
        let Some(card) = cards.get(sources.len()) else {
            let origin = |(&card, &source): (&Card, &usize)| {
                card.place().map_or(card, |_| card.applied_to(self.origins[source - MOST_SLOTS]))
            };
            all.push(cards.iter().zip(&*sources).map(origin).collect());
            return spend(2 + cards.len() / 8);
        };
        let place = card.place().map_or(0, |place| place.0);
        let (size, cut, first) = self
            .mix
            .map_or((0, None, 0), |(choice, first)| (choice.cards_and_cut().0, choice.cards_and_cut().1, first));
        let is_mixed = (first..first + size).contains(&place);
        for source in if is_mixed { first..first + size } else { place..place + 1 } {
            // A card of one packet sinks by no more than the other has cards.
            let fits = |cut: usize| {
                if source - first < cut {
                    (source..=source + size - cut).contains(&place)
                } else {
                    (source - cut..=source).contains(&place)
                }
            };
            let agrees = |(other, &own): (&Card, &usize)| (other.place() == card.place()) == (own == source);
            if !is_mixed || (cut.is_none_or(fits) && cards.iter().zip(&*sources).all(agrees)) {
                sources.push(source);
                self.pull_back(cards, sources, all, spend)?;
                sources.pop();
            }
        }
        Ok(())
    }
}

/// Parts that all hold exactly when the whole does, each with the variables past the first `own`.
fn split<'a>(
    scope: &mut Scope,
    whole: &'a Expression,
    own: usize,
    parts: &mut Vec<(&'a Expression, Vec<(VariableId, Held)>)>,
) -> Evaluated<()> {
    let (rounds, body) = match &whole.term {
        Term::Connect(Connective::And, left, right) => {
            return [left, right].into_iter().try_for_each(|side| split(scope, side, own, parts));
        }
        Term::Quantify { quantifier: Quantifier::Forall, variable, domain, body } => (
            scope.domain(domain)?.map(|items| items.into_iter().map(|item| vec![(*variable, item)]).collect()),
            &**body,
        ),
        Term::Use { arguments, body, .. } => {
            let values = arguments.iter().map(|(variable, value)| Ok((*variable, scope.held(value)?)));
            (Some(vec![values.collect::<Evaluated<_>>()?]), &**body)
        }
        _ => (None, whole),
    };
    match rounds.filter(|_| scope.unseen.drain(..).count() == 0) {
        Some(rounds) => {
            rounds.into_iter().try_for_each(|values| scope.with(values, |scope| split(scope, body, own, parts)))
        }
        None => {
            scope.unseen.clear();
            parts.push((whole, scope.variables[own..].to_vec()));
            Ok(())
        }
    }
}

fn each_card_of(state: &mut SymbolicState, visit: &mut impl FnMut(&mut Card)) {
    state.piles.iter_mut().flat_map(|pile| pile.cards_mut()).for_each(&mut *visit);
    each_card(&mut state.variables, visit);
}

fn each_card(variables: &mut [(VariableId, Held)], visit: &mut impl FnMut(&mut Card)) {
    let mut waiting: Vec<&mut Held> = variables.iter_mut().map(|(_, held)| held).collect();
    while let Some(held) = waiting.pop() {
        match held {
            Held::Card(card) => visit(card),
            Held::Snapshot(cards) => std::rc::Rc::make_mut(cards).cards_mut().for_each(&mut *visit),
            Held::Queue(values) => waiting.extend(std::rc::Rc::make_mut(values)),
            Held::Missing | Held::Number(_) | Held::Pile(_) | Held::Range(..) => {}
        }
    }
}
