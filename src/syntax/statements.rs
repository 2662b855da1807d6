//! From a parsed line to the statement that it is, or the part that it plays in a block.

use super::expressions::Builder;
use super::line::{Line, Pair, Parts, Rule};
use super::mistake::{Mistake, Parsed};
use super::quoted::{self, Piece};
use super::tree::{
    Allowed, Branch, Claim, Definition, Expression, Name, Patter, PileShape, Routine, Statement, StatementKind,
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
    /// A broken `case` line may have no option.
    Case(Option<Name>, Option<Statement>),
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
            Rule::case => return self.case(parts),
            Rule::FORMULAS => StatementKind::Formulas(body),
            Rule::if_line => {
                let arm = (self.next(&mut parts)?, Branch { span: self.line.whole(), body });
                StatementKind::If { arms: vec![arm], otherwise: None }
            }
            Rule::cases => StatementKind::Cases { variable: self.name(&mut parts), cases: Vec::new() },
            Rule::repeat_any => StatementKind::Repeat { count: None, body },
            Rule::repeat => StatementKind::Repeat { count: Some(self.next(&mut parts)?), body },
            Rule::while_line => StatementKind::While { condition: self.next(&mut parts)?, body },
            Rule::for_line => {
                let variable = self.name(&mut parts);
                StatementKind::For { variable, domain: Box::new(self.domain(parts.the(Rule::domain))?), body }
            }
            Rule::routine => {
                StatementKind::Routine(Routine { name: self.name(&mut parts), inputs: self.inputs(pair)?, body })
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
                let (name, inputs) = (self.name(&mut parts), self.inputs(pair)?);
                StatementKind::Definition(Definition { name, inputs, body: self.next(&mut parts)? })
            }
            Rule::claim => StatementKind::Claim(Claim {
                name: parts.next_if(Rule::name).map(|name| self.line.name(&name)),
                formula: self.next(&mut parts)?,
                expected: parts.maybe(Rule::truth).map(|truth| (truth.as_str() == "@true", self.line.span(&truth))),
            }),
            Rule::select => StatementKind::Select {
                variable: self.name(&mut parts),
                domain: Box::new(self.domain(parts.the(Rule::domain))?),
                filter: parts.maybe(Rule::expression).map(|filter| self.expression(filter)).transpose()?,
            },
            Rule::let_line => StatementKind::Let(self.name(&mut parts), self.next(&mut parts)?),
            Rule::assert => StatementKind::Assert(self.next(&mut parts)?),
            Rule::say => StatementKind::Say(self.patter(self.line.span(&parts.the(Rule::text)))?),
            Rule::call_line => StatementKind::Call(self.name(&mut parts), self.each(parts.the(Rule::arguments))?),
            Rule::OBSERVE => StatementKind::Observe,
            other => unreachable!("the grammar has no {other:?} statement"),
        })
    }

    fn name(self, parts: &mut Parts) -> Name {
        self.line.name(&parts.the(Rule::name))
    }

    /// The names after a routine's or a definition's own.
    fn inputs(self, header: Pair) -> Parsed<Vec<Name>> {
        let inputs: Vec<Name> = Parts::of(header).each(Rule::name).skip(1).map(|name| self.line.name(&name)).collect();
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

    fn case(self, mut parts: Parts) -> Parsed<Role> {
        let option = self.name(&mut parts);
        let statement = parts.nth(1).map(|pair| -> Parsed<Statement> {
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
