//! Expressions as terms, with the steps that must run before them.

use super::builder::{Emit, LIGHT, Partial};
use super::flowchart::MOST_INTEGER;
use super::term::Term;
use super::translation::Translation;
use crate::cards::Card;
use crate::check::{self, Arithmetic, Binary, Comparison, Connective, Expression, Feature, Type, Unary};
use crate::ir::feature_of;

/// Heavier terms are kept in a register, so that no line of a model grows without bound.
const HEAVY: usize = 40;

impl Translation<'_> {
    pub fn value(&mut self, expression: &Expression) -> Partial {
        let value = self.compute(expression);
        self.out.lightened(value, HEAVY)
    }

    pub fn test(&mut self, expression: &Expression) -> Term {
        self.value(expression).truth()
    }

    /// The value in a form that may be repeated.
    pub fn light(&mut self, expression: &Expression) -> Partial {
        let value = self.compute(expression);
        self.out.lightened(value, LIGHT)
    }

    /// The value of a statement's expression, evaluated once.
    pub fn argument(&mut self, expression: &Expression) -> Term {
        let value = self.compute(expression);
        self.out.frozen(value.term)
    }

    fn compute(&mut self, expression: &Expression) -> Partial {
        match &expression.term {
            check::Term::Integer(number) => self.in_range(Partial::sure(just_outside(*number))),
            check::Term::Truth(holds) => Partial::sure(i64::from(*holds)),
            check::Term::Card(face) => Partial::sure(self.table.code(Card::new(*face, false))),
            check::Term::Option(number) | check::Term::Text(number) | check::Term::Pile(check::PileId(number)) => {
                Partial::sure(*number as i64)
            }
            check::Term::List(list) => Partial::sure(self.table.list(*list) as i64),
            check::Term::Variable(variable) => self.variable(*variable),
            check::Term::RowPile { first, size, number } => {
                let (Partial { term, present }, size) = (self.light(number), *size as i64);
                let present = self.out.needing(&present, term.between(1, size), "the row has no such pile");
                Partial { term: term.within(1, size) + (first.0 as i64 - 1), present }
            }
            check::Term::Slice { .. } => self.refuse("PILE[A..B]"),
            check::Term::Unary(operation, inner) => self.unary(*operation, inner),
            check::Term::Binary(operation, left, right) => self.binary(*operation, left, right),
            check::Term::Compare(comparison, left, right) => Partial::sure(self.compare(*comparison, left, right)),
            check::Term::Connect(connective, left, right) => Partial::sure(self.connect(*connective, left, right)),
            check::Term::If { condition, then, otherwise } => self.conditional_value(condition, then, otherwise),
            check::Term::Quantify { quantifier, variable, domain, body } => {
                self.quantified(*quantifier, *variable, domain, body)
            }
            check::Term::Use { arguments, body, .. } => {
                for (variable, argument) in arguments {
                    let value = self.light(argument);
                    self.bind(*variable, value);
                }
                self.compute(body)
            }
        }
    }

    fn in_range(&mut self, value: Partial) -> Partial {
        let fits = value.term.between(-MOST_INTEGER, MOST_INTEGER);
        self.out.bounded(value, fits)
    }

    fn unary(&mut self, operation: Unary, inner: &Expression) -> Partial {
        if operation == Unary::Not {
            return Partial::sure(!&self.test(inner));
        }
        if let Unary::Feature(feature) = operation {
            return self.feature(feature, inner);
        }
        let Partial { term, present } = self.light(inner);
        let letters = |text: &String| Term::number(text.chars().filter(|letter| letter.is_alphabetic()).count() as i64);
        let term = match operation {
            Unary::Negate => Term::number(0) - term,
            Unary::Abs => term.magnitude(),
            Unary::Size => self.table.size(&term),
            Unary::TextLetters => term.nth_of(&self.trick.texts.iter().map(letters).collect::<Vec<_>>()),
            _ => {
                let size = self.table.size(&term);
                let present = self.out.needing(&present, size.at_least(1), "there is no card to look at");
                let depth = if operation == Unary::Top { 0.into() } else { size - 1 };
                return self.card_at(self.table.start(&term) + depth, present);
            }
        };
        Partial { term, present }
    }

    fn feature(&mut self, feature: Feature, card: &Expression) -> Partial {
        let Partial { term, present } = self.value(card);
        if feature == Feature::FaceUp {
            return Partial { term: term.modulo(self.table.facings), present };
        }
        let face = Partial { term: term.over(self.table.facings) - 1, present };
        let Partial { term: face, present } = self.out.lightened(face, 3);
        let answers: Vec<_> = self.trick.faces.iter().map(|face| feature_of(face, feature)).collect();
        let column = |entry: &dyn Fn(Option<i64>) -> i64| {
            face.nth_of(&answers.iter().map(|&answer| entry(answer).into()).collect::<Vec<_>>())
        };
        let has_one = column(&|answer| answer.is_some().into());
        let present = self.out.needing(&present, has_one, "the card has no rank, suit or English name");
        self.in_range(Partial { term: column(&|answer| just_outside(answer.unwrap_or(0))), present })
    }

    fn binary(&mut self, operation: Binary, left: &Expression, right: &Expression) -> Partial {
        let adds = matches!(operation, Binary::Arithmetic(Arithmetic::Add | Arithmetic::Subtract));
        let [left, right] = [left, right].map(|side| if adds { self.value(side) } else { self.light(side) });
        let present = left.present.and(&right.present);
        let (left, right) = (left.term, right.term);
        match operation {
            Binary::Arithmetic(operation) => self.arithmetic(operation, &left, &right, present),
            Binary::CardAt => {
                let size = self.table.size(&left);
                let present = self.out.needing(&present, right.between(1, &size), "there is no such position");
                self.card_at(self.table.start(&left) + right.within(1, size.high) - 1, present)
            }
            Binary::Contains => Partial { term: self.find(&left, &right, &present).at_least(1), present },
            Binary::Position => {
                let found = self.find(&right, &left, &present);
                let present = self.out.needing(&present, found.at_least(1), "the card is not in the pile");
                Partial { term: found.within(1, found.high), present }
            }
        }
    }

    pub fn arithmetic(&mut self, operation: Arithmetic, left: &Term, right: &Term, present: Term) -> Partial {
        let term = match operation {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Min => left.least(right),
            Arithmetic::Max => left.most(right),
            Arithmetic::Power => return self.refuse("power"),
            Arithmetic::Binomial => return self.refuse("binomial"),
            Arithmetic::Multiply => return self.product(left, right, present),
            Arithmetic::Divide | Arithmetic::Remainder => {
                let present = self.out.needing(&present, !&right.equals(0), "division by zero");
                let term = if operation == Arithmetic::Divide { left.over(right) } else { left.modulo(right) };
                return Partial { term, present };
            }
        };
        self.in_range(Partial { term, present })
    }

    /// A product could wrap round before it was compared, so it is checked by a division.
    fn product(&mut self, left: &Term, right: &Term, present: Term) -> Partial {
        let term = left.times(right);
        if term.low >= -MOST_INTEGER && term.high <= MOST_INTEGER {
            return Partial { term, present };
        }
        let room = Term::number(MOST_INTEGER).over(right.magnitude().within(1, MOST_INTEGER));
        self.out.bounded(Partial { term, present }, right.equals(0).or(left.magnitude().at_most(room)))
    }

    fn same_face(&self, left: &Term, right: &Term) -> Term {
        left.over(self.table.facings).equals(right.over(self.table.facings))
    }

    /// The position of a face, or 0.
    fn find(&mut self, pile: &Term, card: &Term, present: &Term) -> Term {
        let size = present.either(self.table.size(pile), 0);
        let (register, found) = self.out.working(0, size.high);
        self.count_to(&size, found.equals(0), |this, depth| {
            let there = this.card(this.table.start(pile) + &depth);
            this.out.set(register, this.same_face(&there, card).either(depth + 1, 0));
        });
        found
    }

    fn same_piles(&mut self, left: &Term, right: &Term, present: &Term) -> Term {
        let size = self.table.size(left);
        let alike = present.and(size.equals(self.table.size(right)));
        let alike = self.out.settled(alike);
        let (register, differ) = self.out.working(0, 1);
        self.count_to(&alike.either(size, 0), !&differ, |this, depth| {
            let [one, other] = [left, right].map(|pile| this.card(this.table.start(pile) + &depth));
            this.out.set(register, !&this.same_face(&one, &other));
        });
        alike.and(!&differ)
    }

    fn compare(&mut self, comparison: Comparison, left: &Expression, right: &Expression) -> Term {
        let (kind, of_piles) = (left.kind, matches!(left.kind, Type::Pile | Type::Snapshot));
        let [left, right] = [left, right].map(|side| if of_piles { self.light(side) } else { self.value(side) });
        let present = left.present.and(&right.present);
        let positive = if comparison == Comparison::Unequal { Comparison::Equal } else { comparison };
        let holds = match kind {
            Type::Pile | Type::Snapshot => self.same_piles(&left.term, &right.term, &present),
            Type::Card => present.and(self.same_face(&left.term, &right.term)),
            _ => present.and(left.term.compared(positive, right.term)),
        };
        if positive == comparison { holds } else { !&holds }
    }

    fn connect(&mut self, connective: Connective, left: &Expression, right: &Expression) -> Term {
        let left = self.test(left);
        if connective == Connective::Iff {
            return left.equals(self.test(right));
        }
        let goes_on = if connective == Connective::Or { !&left } else { left };
        let (steps, right) = self.apart(|this| this.test(right));
        self.out.fork(goes_on.clone(), steps, Vec::new());
        if connective == Connective::And { goes_on.and(right) } else { (!&goes_on).or(right) }
    }

    fn conditional_value(&mut self, condition: &Expression, then: &Expression, otherwise: &Expression) -> Partial {
        let test = self.test(condition);
        let test = self.out.settled(test);
        let [(first, then), (second, otherwise)] = [then, otherwise].map(|side| self.apart(|this| this.value(side)));
        self.out.fork(test.clone(), first, second);
        Partial { term: test.either(then.term, otherwise.term), present: test.either(then.present, otherwise.present) }
    }
}

/// Keeps a constant small enough to compute with, but out of range if it was.
fn just_outside(number: i64) -> i64 {
    number.clamp(-MOST_INTEGER - 1, MOST_INTEGER + 1)
}
