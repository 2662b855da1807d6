//! Lowering `select`.

use super::Lowering;
use crate::cards::Mishap;
use crate::check::{
    Arithmetic, Branch, Comparison, Domain, Expression, OptionId, Patter, PileId, Statement, StatementKind, Term,
    VariableId,
};
use crate::ir::{Among, Instruction, Looping, Operand, Phrase, Position, Report};

/// What decides whether an option is offered.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub filter: Option<&'a Expression>,
    pub weight: Option<&'a Expression>,
}

impl Lowering<'_> {
    pub(super) fn select(
        &mut self,
        variable: VariableId,
        domain: &Domain,
        offer: Offer,
        place: Option<VariableId>,
        question: &[Patter],
    ) {
        let (to, counter) = (self.home(variable), place.map(|place| self.home(place)));
        let (domain, question) = (self.evaluated(domain), self.question(question));
        let step = |this: &mut Self, to, by| {
            let (left, right) = (Operand::Register(to), Operand::number(by));
            this.emit(Instruction::Arithmetic { to, operation: Arithmetic::Add, left, right });
        };
        self.surely_set.extend(place);
        let among = if offer.filter.is_none() && offer.weight.is_none() && place.is_none() {
            domain.among.clone()
        } else {
            counter.into_iter().for_each(|counter| self.copy(counter, Operand::number(0)));
            self.each(&domain, Looping::Expression, |this, option| {
                this.copy(to, option);
                counter.into_iter().for_each(|counter| step(this, counter, 1));
                this.offer(counter.map_or(option, Operand::Register), offer);
            });
            if offer.weight.is_some() { Among::Weighted } else { Among::Offered }
        };
        self.ask(question, place.map(|_| domain.among.clone()));
        self.emit(Instruction::Choose { to: counter.unwrap_or(to), among, variable: Some(variable) });
        match (counter, domain.among) {
            (None, _) => {}
            (Some(counter), Among::Cards(pile)) => {
                self.emit(Instruction::CardAt { to, pile, position: Position::At(Operand::Register(counter)) });
            }
            (Some(counter), Among::Listed(values)) => {
                let index = self.register();
                self.copy(index, Operand::Register(counter));
                step(self, index, -1);
                self.emit(Instruction::Nth { to, index, values });
            }
            _ => unreachable!("the options of a range are told apart by their values"),
        }
        self.surely_set.insert(variable);
    }

    pub(super) fn cases(
        &mut self,
        variable: VariableId,
        cases: &[(OptionId, Branch)],
        weights: &[Expression],
        question: &[Patter],
    ) {
        let (to, end, question) = (self.home(variable), self.label(), self.question(question));
        let options: Box<[Operand]> = cases.iter().map(|(option, _)| Operand::number(*option as i64)).collect();
        for (&option, weight) in options.iter().zip(weights) {
            self.scoped(|this| this.offer(option, Offer { filter: None, weight: Some(weight) }));
        }
        let among = if weights.is_empty() { Among::Listed(options.clone()) } else { Among::Weighted };
        self.ask(question, None);
        self.emit(Instruction::Choose { to, among, variable: Some(variable) });
        self.surely_set.insert(variable);
        for (option, (_, case)) in options.into_iter().zip(cases) {
            let other = self.label();
            self.jump_if(Operand::Register(to), Comparison::Unequal, option, other);
            self.just_branched = true;
            self.branch(case);
            self.jump(end);
            self.place(other);
        }
        self.place(end);
    }

    fn offer(&mut self, option: Operand, Offer { filter, weight }: Offer) {
        let (refused, offered) = (self.label(), self.label());
        filter.into_iter().for_each(|filter| self.test(filter, false, refused));
        let weight = weight.map(|weight| self.value(weight));
        if let Some(weight) = weight {
            self.jump_if(weight, Comparison::Greater, Operand::number(0), offered);
            self.jump_if(weight, Comparison::Equal, Operand::number(0), refused);
            self.emit(Instruction::Fail(Mishap::NegativeWeight));
            self.place(offered);
        }
        [option].into_iter().chain(weight).for_each(|value| self.emit(Instruction::Offer(value)));
        self.place(refused);
    }

    /// It is evaluated before any option is tried, while the variable still has its old value.
    fn question(&mut self, question: &[Patter]) -> Box<[Phrase]> {
        self.phrases(if self.is_searching() { &[] } else { question })
    }

    fn ask(&mut self, question: Box<[Phrase]>, domain: Option<Among>) {
        if !self.is_searching() && (!question.is_empty() || domain.is_some()) {
            self.emit(Instruction::Report(Report::Ask { question, domain }));
        }
    }

    /// The table piles that a variable may be set to name.
    pub(super) fn piles_selected(&self, selected: VariableId) -> Vec<PileId> {
        let mut options = Vec::new();
        Statement::walk(&self.trick.body, &mut |statement| {
            if let StatementKind::Select { variable, domain, .. } = &statement.kind
                && *variable == selected
            {
                options.extend(domain.expressions());
            }
        });
        match options.iter().all(|option| matches!(option.term, Term::Pile(_) | Term::RowPile { .. })) {
            true => self.candidates_of(&options),
            false => PileId::HAND.row(self.trick.piles.len()).collect(),
        }
    }
}
