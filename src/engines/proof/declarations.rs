//! Reads the ranges of the parameters, and puts the cards on the table.

use dashu_int::IBig;

use super::Reason;
use super::arithmetic::Term;
use super::run::Run;
use super::stock::{NUMBERED, Stock};
use crate::check::{self, Expression};

impl<'a> Run<'a> {
    /// Gives each open parameter an unknown, or its value among `values`, and assumes what the ranges say.
    /// Gives those that are ranged, each with its low end.
    pub fn read_ranges(&mut self, values: Option<&[IBig]>) -> Vec<(Term<'a>, Term<'a>)> {
        let (open, mut ranged) = (self.open, Vec::new());
        let is_open = |part: &Expression| {
            part.any(|part| matches!(part.term, check::Term::Variable(read) if open.parameters.iter().any(|one| one.variable == read)))
        };
        for (index, (name, in_force)) in open.trick.parameters.iter().enumerate() {
            let own = open.parameters.iter().find(|one| one.parameter == index);
            if let Some((own, formula)) = own.and_then(|own| Some((own, own.formula.as_ref()?))) {
                self.state.variables[own.variable] = Some(self.leniently(|run| run.value(formula)));
            }
            let Some(range) = open.trick.ranges.iter().find(|range| range.parameter == index) else { continue };
            // Of the range of a parameter that is set, only what it says of the others counts.
            let counts = |part: &&Expression| own.is_some() || is_open(part);
            let [low, high] = [Some(&range.low), range.high.as_ref()]
                .map(|end| end.filter(counts).map(|end| self.leniently(|run| run.value(end))));
            let mut value = self.terms.number(*in_force);
            if let (Some(own), Some(low)) = (own, &low) {
                let high = high.as_ref().map_or_else(|| self.terms.unknown("", None, None), |high| high.number());
                value = values.map_or_else(
                    || self.unknown_between(name, low.number(), high),
                    |values| self.terms.number(values[ranged.len()].clone()),
                );
                self.state.variables[own.variable] = Some(value.into());
                ranged.push((value, low.number()));
            }
            low.into_iter().for_each(|low| self.assume(!low.missing & value.at_least(low.number())));
            high.into_iter().for_each(|high| self.assume(!high.missing & value.at_most(high.number())));
            if let Some(condition) = range.condition.as_ref().filter(counts) {
                let holds = self.leniently(|run| run.truth(condition, Some(false)));
                self.assume(holds);
            }
        }
        ranged
    }

    /// Puts the cards on the table. Values for which the file would have an error count as a fault.
    pub fn lay_out(&mut self) {
        let open = self.open;
        for (parameter, formula) in open.parameters.iter().filter_map(|one| Some((one, one.formula.as_ref()?))) {
            self.state.variables[parameter.variable] = Some(self.value(formula));
        }
        let stock = |(pile, pattern): (&check::TablePile, _)| {
            self.span = pile.span;
            self.stock(pattern)
        };
        self.stocks = open.trick.piles.iter().zip(&open.piles).map(stock).collect();
        self.state.sizes = self.stocks.iter().map(|stock| stock.size).collect();
        self.are_distinct =
            self.proves(!Stock::may_have_twins(self.terms, &self.stocks), "no two cards have the same face");
        for mention in &open.mentions {
            self.span = mention.span;
            let (mut named, mut declared) = (Vec::new(), Vec::new());
            self.stock(&mention.cards).runs(&mut named);
            for (_, stock) in
                open.trick.piles.iter().zip(&*self.stocks).filter(|(pile, _)| pile.span.start <= mention.reach)
            {
                stock.runs(&mut declared);
            }
            let number = self.terms.unknown("card", None, None);
            let [is_named, is_declared] = [named, declared].map(|runs| {
                self.terms.any(
                    runs.into_iter().filter(|run| run.0 == NUMBERED).map(|(_, low, high)| number.within(low, high)),
                )
            });
            if self.goal.is_none() {
                self.aside(|run| {
                    run.blur(Reason::Undeclared);
                    run.oblige(is_named & !is_declared, "the card is declared");
                });
            }
        }
    }
}
