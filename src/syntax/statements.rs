//! From a parsed line to the statement that it is, or the part that it plays in a block.

use super::expressions::Builder;
use super::line::{Line, Pair, Parts, Rule};
use super::mistake::{Mistake, Parsed};
use super::quoted::{self, Piece};
use super::tree::{
    Allowed, Branch, Claim, Definition, Expression, Name, Patter, PileShape, Routine, Selection, Show, Statement,
    StatementKind,
};
use super::{roles, scanner};
use crate::source::Span;

/// The most arguments of a routine or a definition.
pub const MOST_INPUTS: usize = 256;

pub enum Role {
    Whole(StatementKind),
    /// The first line of a block, whose body is yet to come.
    Opens(StatementKind),
    ElseIf(Expression),
    Else,
    /// The option with its weight, which a broken `case` line may lack, and the statement after the colon.
    Case(Option<(Name, Option<Expression>)>, Option<Statement>),
    End,
}

pub fn read(line: &Line) -> Parsed<Role> {
    Builder::new(line).role(line.parse()?)
}

impl Builder<'_> {
    fn role(self, pair: Pair) -> Parsed<Role> {
        let mut parts = Parts::of(pair.clone());
        let body = Vec::new();
        Ok(Role::Opens(match pair.as_rule() {
            Rule::END => return Ok(Role::End),
            Rule::ELSE => return Ok(Role::Else),
            Rule::else_if => return self.next(&mut parts).map(Role::ElseIf),
            Rule::case => return self.case(pair),
            Rule::FORMULAS => StatementKind::Formulas(body),
            Rule::if_line => {
                let arm = (self.next(&mut parts)?, Branch { span: self.line.whole(), body });
                StatementKind::If { arms: vec![arm], otherwise: None }
            }
            Rule::cases => StatementKind::Cases {
                variable: self.name(&mut parts),
                question: self.question(&pair)?,
                cases: Vec::new(),
            },
            Rule::repeat_any => StatementKind::Repeat { count: None, body },
            Rule::repeat => StatementKind::Repeat { count: Some(self.next(&mut parts)?), body },
            Rule::while_line => StatementKind::While { condition: self.next(&mut parts)?, body },
            Rule::find_line => StatementKind::Find { most: self.next(&mut parts)?, body },
            Rule::for_line => {
                let variable = self.name(&mut parts);
                StatementKind::For { variable, domain: Box::new(self.domain(parts.the(Rule::domain))?), body }
            }
            Rule::routine => {
                StatementKind::Routine(Routine { name: self.name(&mut parts), inputs: self.names(pair, 1)?, body })
            }
            _ => return self.statement(pair).map(Role::Whole),
        }))
    }

    fn statement(self, pair: Pair) -> Parsed<StatementKind> {
        let mut parts = Parts::of(pair.clone());
        Ok(match pair.as_rule() {
            Rule::handling => StatementKind::Move(Box::new(self.handling(pair)?)),
            Rule::title => StatementKind::Title(self.text(&parts.the(Rule::text))?),
            Rule::parameter => StatementKind::Parameter(
                self.name(&mut parts),
                self.expression(parts.the(Rule::own_value))?,
                parts.maybe(Rule::allowed).map(|allowed| self.allowed(allowed)).transpose()?,
            ),
            Rule::deck => StatementKind::Deck(self.cards(parts.the(Rule::cards))?),
            Rule::piles => {
                let piles = parts.filter(|part| matches!(part.as_rule(), Rule::filled_pile | Rule::empty_pile));
                StatementKind::Piles(piles.map(|pile| self.pile(pile)).collect::<Parsed<_>>()?)
            }
            Rule::definition => {
                let (name, inputs) = (self.name(&mut parts), self.names(pair, 1)?);
                StatementKind::Definition(Definition { name, inputs, body: self.next(&mut parts)? })
            }
            Rule::claim => StatementKind::Claim(Claim {
                name: parts.next_if(Rule::name).map(|name| self.line.name(&name)),
                formula: self.next(&mut parts)?,
                expected: parts.maybe(Rule::truth).map(|truth| (truth.as_str() == "@true", self.line.span(&truth))),
            }),
            Rule::select => StatementKind::Select(Box::new(Selection {
                domain: self.domain(parts.the(Rule::domain))?,
                filter: self.clause(&pair, Rule::filter)?,
                weight: self.clause(&pair, Rule::weight)?,
                question: self.question(&pair)?,
                variables: self.names(pair, 0)?,
            })),
            Rule::let_line => StatementKind::Let(self.name(&mut parts), self.next(&mut parts)?),
            Rule::assert => StatementKind::Assert(self.next(&mut parts)?),
            Rule::say => StatementKind::Say(self.patter(self.line.span(&parts.the(Rule::text)))?),
            Rule::observers => StatementKind::Observers(self.names(pair, 0)?),
            Rule::show => StatementKind::Show(Show {
                values: self.each(pair.clone())?,
                question: self.question(&pair)?,
                observers: self.names(pair, 0)?,
            }),
            Rule::call_line => StatementKind::Call(self.name(&mut parts), self.each(parts.the(Rule::arguments))?),
            Rule::OBSERVE => StatementKind::Observe,
            other => unreachable!("the grammar has no {other:?} statement"),
        })
    }

    fn name(self, parts: &mut Parts) -> Name {
        self.line.name(&parts.the(Rule::name))
    }

    /// The names that a line declares, after the first few: a routine's own name is not one of its inputs.
    fn names(self, header: Pair, after: usize) -> Parsed<Vec<Name>> {
        let inputs: Vec<Name> =
            Parts::of(header).each(Rule::name).skip(after).map(|name| self.line.name(&name)).collect();
        match inputs.get(MOST_INPUTS) {
            Some(extra) => Mistake::TooManyInputs.refuse(extra.span),
            None => Ok(inputs),
        }
    }

    fn allowed(self, pair: Pair) -> Parsed<Box<Allowed>> {
        let mut ends = self.each(pair.clone())?;
        let condition = self.clause(&pair, Rule::filter)?;
        Ok(Box::new(Allowed { low: ends.remove(0), high: ends.pop(), condition }))
    }

    /// The expression of a clause such as `where C`, if the statement has that clause.
    fn clause(self, statement: &Pair, rule: Rule) -> Parsed<Option<Expression>> {
        Parts::of(statement.clone()).maybe(rule).map(|clause| self.next(&mut Parts::of(clause))).transpose()
    }

    /// The text at the end of a line, as patter.
    fn question(self, statement: &Pair) -> Parsed<Vec<Patter>> {
        Parts::of(statement.clone()).maybe(Rule::text).map_or(Ok(Vec::new()), |text| self.patter(self.line.span(&text)))
    }

    fn case(self, pair: Pair) -> Parsed<Role> {
        let mut parts = Parts::of(pair.clone());
        let option = (self.name(&mut parts), self.clause(&pair, Rule::weight)?);
        let statement = parts.maybe(Rule::COLON).and_then(|_| parts.next()).map(|pair| -> Parsed<Statement> {
            Ok(Statement { span: self.line.span(&pair), kind: self.statement(pair)?, end: None })
        });
        Ok(Role::Case(Some(option), statement.transpose()?))
    }

    fn pile(self, pair: Pair) -> Parsed<(Name, PileShape)> {
        let mut parts = Parts::of(pair);
        let name = self.name(&mut parts);
        let shape = match parts.nth(1) {
            None => PileShape::Empty,
            Some(cards) if cards.as_rule() == Rule::cards => PileShape::Filled(self.cards(cards)?),
            Some(size) => PileShape::Row(self.expression(size)?),
        };
        Ok((name, shape))
    }

    fn patter(self, text: Span) -> Parsed<Vec<Patter>> {
        let pieces = quoted::pieces(self.line.text, text, true)?.into_iter();
        pieces
            .map(|piece| match piece {
                Piece::Words(words) => Ok(Patter::Words(words)),
                Piece::Hole(inside) => self.hole(inside).map(Patter::Value),
            })
            .collect()
    }

    fn hole(self, inside: Span) -> Parsed<Expression> {
        let mut lexemes = scanner::scan(self.line.text, inside);
        roles::pair_brackets(&mut lexemes);
        match Line::new(self.line.text, &lexemes, Rule::hole) {
            Some(line) => Builder::new(&line).expression(line.parse()?),
            None => Mistake::EmptyHole.refuse(Span::new(inside.start - 1, inside.end + 1)),
        }
    }
}
