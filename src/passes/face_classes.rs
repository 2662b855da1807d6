//! Merges the faces that a trick cannot tell apart.
//!
//! It lists all that the statements and the watched conditions can ask of a card: the value of an expression on it
//! alone, its facing, or whether it is some named card. Faces that answer alike form a class, so plays match one for
//! one. If two cards from the table are ever compared, no faces are merged.

use foldhash::{HashMap, HashSet};

use super::truth_table::truth_table;
use crate::cards::{Card, FaceId};
use crate::check::{
    Binary, Domain, Expression, Feature, Statement, StatementKind, Term, Trick, Type, Unary, VariableId,
};
use crate::ir::{Program, Watched, feature_of};

/// Replacing each card by its representative changes no play, no fault and no watched condition.
#[derive(Clone, Debug)]
pub struct FaceClasses {
    representatives: Vec<FaceId>,
    /// For each face, the first that answers every question alike, except that the two are not equal.
    counterparts: Vec<FaceId>,
    pub facing_matters: bool,
}

impl FaceClasses {
    /// Unless it `merges`, every face is a class of its own.
    pub fn of(trick: &Trick, watched: &Watched, merges: bool) -> FaceClasses {
        let mut roots = Vec::new();
        Statement::walk(&trick.body, &mut |statement| roots.extend(statement.expressions()));
        roots.extend(watched.at_end.iter().map(|&condition| &trick.conditions[condition].expression));
        let mut survey = Scan { trick, from_table: from_table(trick, &roots), questions: Questions::default() };
        roots.into_iter().for_each(|root| survey.visit(root));
        let questions = survey.questions;
        let mut first_alike = HashMap::default();
        let counterpart = |id| {
            if !merges || questions.named.contains(&id) {
                return id;
            }
            *first_alike.entry(questions.tests.iter().map(|answers| answers[id]).collect::<Vec<_>>()).or_insert(id)
        };
        let counterparts: Vec<FaceId> = (0..trick.faces.len()).map(counterpart).collect();
        FaceClasses {
            representatives: if questions.compares_unknown_cards {
                (0..counterparts.len()).collect()
            } else {
                counterparts.clone()
            },
            counterparts,
            facing_matters: questions.facing,
        }
    }

    pub fn representative(&self, card: Card) -> Card {
        Card::new(self.representatives[card.face()], card.is_up() && self.facing_matters)
    }

    /// Exchanging two faces with one counterpart, everywhere on the table, changes nothing that the trick can see.
    pub fn counterpart(&self, face: FaceId) -> FaceId {
        self.counterparts[face]
    }

    /// How many kinds of face are told apart.
    pub fn kinds(&self) -> usize {
        self.representatives.iter().enumerate().filter(|&(face, &representative)| face == representative).count()
    }

    /// Makes a program start from representatives.
    pub fn apply(&self, program: &mut Program) {
        for card in program.piles.iter_mut().flat_map(|pile| pile.cards_mut()) {
            *card = self.representative(*card);
        }
    }
}

#[derive(Default)]
struct Questions {
    /// For each, the answer of each face. One that has a mishap in a larger expression is told from all others.
    tests: HashSet<Vec<Result<Option<i64>, FaceId>>>,
    facing: bool,
    named: HashSet<FaceId>,
    compares_unknown_cards: bool,
}

struct Scan<'a> {
    trick: &'a Trick,
    from_table: HashSet<VariableId>,
    questions: Questions,
}

impl Scan<'_> {
    fn visit(&mut self, expression: &Expression) {
        match &expression.term {
            Term::Card(face) => self.questions.named.extend([*face]),
            Term::List(list) => self.questions.named.extend(self.trick.lists[*list].cards().map(Card::face)),
            Term::Unary(Unary::Feature(Feature::FaceUp), _) => self.questions.facing = true,
            Term::Unary(Unary::Feature(feature), _) => {
                self.questions
                    .tests
                    .insert(self.trick.faces.iter().map(|face| Ok(feature_of(face, *feature))).collect());
            }
            _ if let Some((card, values)) = truth_table(expression, &self.trick.faces) => {
                self.questions
                    .tests
                    .insert(values.into_iter().zip(0..).map(|(value, face)| value.map(Some).ok_or(face)).collect());
                return self.visit(card);
            }
            Term::Compare(_, left, _) if !holds_cards(left) => {}
            Term::Compare(_, left, right) | Term::Binary(Binary::Contains | Binary::Position, left, right) => {
                self.questions.compares_unknown_cards |=
                    reads_table(left, &self.from_table) && reads_table(right, &self.from_table);
            }
            Term::Integer(_) | Term::Truth(_) | Term::Option(_) | Term::Text(_) | Term::Pile(_) | Term::Variable(_) => {
            }
            operation!() | Term::Quantify { .. } | Term::Use { .. } => {}
        }
        expression.parts().into_iter().for_each(|part| self.visit(part));
    }
}

fn holds_cards(expression: &Expression) -> bool {
    matches!(expression.kind, Type::Card | Type::Pile | Type::Snapshot)
}

/// Whether a card or pile may hold cards from the table, and not only cards named in the text.
fn reads_table(expression: &Expression, from_table: &HashSet<VariableId>) -> bool {
    match &expression.term {
        constant!() => false,
        Term::Variable(variable) => from_table.contains(variable),
        Term::Unary(_, inner)
        | Term::Binary(Binary::CardAt, inner, _)
        | Term::Slice { pile: inner, .. }
        | Term::Use { body: inner, .. } => reads_table(inner, from_table),
        Term::If { then, otherwise, .. } => reads_table(then, from_table) || reads_table(otherwise, from_table),
        Term::Pile(_) | Term::RowPile { .. } | Term::Binary(..) | Term::Quantify { .. } => true,
        Term::Compare(..) | Term::Connect(..) => false,
    }
}

/// The variables that may hold cards from the table.
fn from_table(trick: &Trick, roots: &[&Expression]) -> HashSet<VariableId> {
    fn drawn(variable: VariableId, domain: &Domain) -> impl Iterator<Item = (VariableId, &Expression)> {
        domain.expressions().into_iter().map(move |source| (variable, source))
    }
    fn passed(arguments: &[(VariableId, Expression)]) -> impl Iterator<Item = (VariableId, &Expression)> {
        arguments.iter().map(|(variable, source)| (*variable, source))
    }
    let mut flows = Vec::new();
    Statement::walk(&trick.body, &mut |statement| match &statement.kind {
        StatementKind::Let { variable, value } => flows.push((*variable, value)),
        StatementKind::Select { variable, domain, .. } | StatementKind::For { variable, domain, .. } => {
            flows.extend(drawn(*variable, domain));
        }
        StatementKind::Call { arguments, .. } => flows.extend(passed(arguments)),
        StatementKind::Move(_) | StatementKind::Cases { .. } | StatementKind::If { .. } | StatementKind::Assert(_) => {}
        StatementKind::Repeat { .. } | StatementKind::RepeatAny { .. } | StatementKind::While { .. } => {}
        StatementKind::Say(_) | StatementKind::Observe => {}
    });
    for root in roots {
        root.walk(&mut |part| match &part.term {
            Term::Quantify { variable, domain, .. } => flows.extend(drawn(*variable, domain)),
            Term::Use { arguments, .. } => flows.extend(passed(arguments)),
            constant!() | operation!() | Term::Pile(_) | Term::Variable(_) => {}
            Term::Unary(..) | Term::Binary(..) | Term::Compare(..) => {}
        });
    }
    flows.retain(|(_, source)| holds_cards(source));
    let mut found = HashSet::default();
    loop {
        let waiting = flows.len();
        flows.retain(|(variable, source)| {
            let reads = reads_table(source, &found);
            found.extend(reads.then_some(*variable));
            !reads
        });
        if flows.len() == waiting {
            return found;
        }
    }
}
