//! The orders of a shuffle that a trick can tell apart.
//!
//! In a trick that reads no rank, suit or name, a card stands out only if the text names it, a variable or a snapshot
//! holds it, it has a twin or it is face up. Renaming the other cards among themselves changes nothing that follows, so
//! the orders that put each outstanding card in the same position go on alike, and are equally many.

use crate::cards::{Choice, FaceId, Pick, next_arrangement};
use crate::check::{Expression, Feature, Statement, Term, Trick, Type, Unary};
use crate::machine::{Performer, Prompt, Subject};

pub struct Symmetry {
    /// For each face, whether it stands out on every play.
    always_outstanding: Vec<bool>,
}

impl Symmetry {
    pub fn of(trick: &Trick, followed: &[FaceId]) -> Symmetry {
        let mut copies = vec![0; trick.faces.len()];
        trick.piles.iter().flat_map(|pile| pile.cards.cards()).for_each(|card| copies[card.face()] += 1);
        let mut outstanding: Vec<bool> = copies.into_iter().map(|copies| copies > 1).collect();
        let listed = trick.lists.iter().flat_map(|list| list.cards().map(|card| card.face()));
        listed.chain(followed.iter().copied()).for_each(|face| outstanding[face] = true);
        let mut note = |part: &Expression| match part.term {
            Term::Card(face) => outstanding[face] = true,
            Term::Unary(Unary::Feature(feature), _) if feature != Feature::FaceUp => outstanding.fill(true),
            Term::Integer(_) if part.kind == Type::Card => outstanding.fill(true),
            _ => {}
        };
        Statement::walk(&trick.body, &mut |statement| {
            statement.expressions().iter().for_each(|one| one.walk(&mut note))
        });
        let quantities = trick.claims.iter().filter_map(|claim| Some(claim.quantity()?.1));
        trick.conditions.iter().chain(quantities).for_each(|condition| condition.expression.walk(&mut note));
        Symmetry { always_outstanding: outstanding }
    }

    /// One order from each class that goes on alike; none if the prompt is no shuffle, or the classes are too many.
    pub fn orders(&self, performer: &Performer, prompt: &Prompt, most: usize) -> Option<Vec<Pick>> {
        let (Subject::Move(action), Choice::Shuffle(size)) = (&prompt.subject, prompt.choice) else { return None };
        let (machine, mut outstanding) = (performer.machine(), self.always_outstanding.clone());
        let snapshots = machine.piles[performer.piles().len()..].iter().flat_map(|pile| pile.cards());
        machine
            .registers
            .iter()
            .filter_map(|value| value.card())
            .chain(snapshots)
            .for_each(|card| outstanding[card.face()] = true);
        let cards = performer.piles()[*action.arguments().1[0]].cards().take(size);
        let stands_out: Vec<bool> = cards.map(|card| card.is_up() || outstanding[card.face()]).collect();
        let mut factors = (1..=size).rev().take(stands_out.iter().filter(|&&one| one).count());
        factors.try_fold(1, |classes: usize, factor| classes.checked_mul(factor).filter(|&classes| classes <= most))?;
        let class = |&position: &usize| stands_out[position].then_some(position);
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by_key(class);
        let mut orders = vec![Pick::Order(order.clone())];
        while next_arrangement(&mut order, class) {
            orders.push(Pick::Order(order.clone()));
        }
        Some(orders)
    }
}
