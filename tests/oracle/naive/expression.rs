//! The value of an expression.

use super::table::{Card, Mishap, Table, Value, face_down, require};
use crate::ast::{Domain, Expr, Face, Trick, Word};

const RANKS: [Word; 13] =
    ["ace", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "jack", "queen", "king"];

/// Later names hide earlier ones.
pub type Locals = Vec<(Word, Value)>;

pub fn with(locals: &Locals, name: Word, value: Value) -> Locals {
    locals.iter().cloned().chain([(name, value)]).collect()
}

#[derive(Clone)]
pub struct Reader<'a> {
    pub trick: &'a Trick,
    pub table: &'a Table,
    pub locals: Locals,
    /// In a formula a missing value is passed on; in a statement it is a mishap.
    pub in_formula: bool,
}

impl<'a> Reader<'a> {
    /// The value of an expression within a formula.
    pub fn observe(trick: &'a Trick, table: &'a Table, expr: &Expr) -> Value {
        let value = Self { trick, table, locals: Vec::new(), in_formula: true }.value(expr);
        value.unwrap_or_else(|Mishap| unreachable!("formulas have no faults"))
    }

    pub fn value(&self, expr: &Expr) -> Result<Value, Mishap> {
        let value = match expr {
            Expr::Number(number) => Value::Number(*number),
            Expr::Truth(truth) => Value::Truth(*truth),
            Expr::Card(face) => Value::Card(Card { face: *face, up: false }),
            Expr::Cards(faces) => Value::Snapshot(face_down(faces)),
            Expr::Text(text) => Value::Text(text),
            Expr::Option(option) => Value::Option(option),
            Expr::Name(name) => self.named(name)?,
            Expr::Index(whole, at) => self.element(&self.value(whole)?, &self.value(at)?).unwrap_or(Value::Missing),
            Expr::Slice(parts) => self.slice(&self.values(&parts[..])?).map_or(Value::Missing, Value::Snapshot),
            Expr::Infix(card, "in", pile) => {
                let card = self.value(card)?;
                self.function("contains", &[self.value(pile)?, card]).unwrap_or(Value::Missing)
            }
            Expr::Prefix("!", operand) => Value::Truth(!self.truth(operand)?),
            Expr::Prefix("-", operand) => self.operate(&Value::Number(0), "-", &self.value(operand)?),
            Expr::Infix(left, "&", right) => Value::Truth(self.truth(left)? && self.truth(right)?),
            Expr::Infix(left, "|", right) => Value::Truth(self.truth(left)? || self.truth(right)?),
            Expr::Infix(left, "->", right) => Value::Truth(!self.truth(left)? || self.truth(right)?),
            Expr::Infix(left, "<->", right) => Value::Truth(self.truth(left)? == self.truth(right)?),
            Expr::Infix(left, operator, right) => self.operate(&self.value(left)?, operator, &self.value(right)?),
            Expr::If(parts) => self.value(&parts[if self.truth(&parts[0])? { 1 } else { 2 }])?,
            Expr::Call(name, arguments) => self.call(name, self.values(arguments)?)?,
            Expr::Quantifier(kind, name, domain, body) => self.quantify(kind, name, domain, body)?,
            Expr::Keyword(word) | Expr::Prefix(word, _) => unreachable!("`{word}` in a condition"),
        };
        require(self.in_formula || value != Value::Missing)?;
        Ok(value)
    }

    pub fn values(&self, exprs: &[Expr]) -> Result<Vec<Value>, Mishap> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn truth(&self, expr: &Expr) -> Result<bool, Mishap> {
        Ok(self.value(expr)? == Value::Truth(true))
    }

    pub fn number(&self, expr: &Expr) -> Result<i64, Mishap> {
        match self.value(expr)? {
            Value::Number(number) => Ok(number),
            other => unreachable!("{other:?} for a number"),
        }
    }

    /// The elements of a domain, unless it is missing.
    pub fn domain(&self, domain: &Domain) -> Result<Option<Vec<Value>>, Mishap> {
        Ok(match domain {
            Domain::Range(low, high) => match (self.value(low)?, self.value(high)?) {
                (Value::Number(low), Value::Number(high)) => Some((low..=high).map(Value::Number).collect()),
                _ => None,
            },
            Domain::List(exprs) => match &self.values(exprs)?[..] {
                [Value::Missing] => None,
                [one] if let Some(cards) = self.table.cards(one) => {
                    Some(cards.iter().copied().map(Value::Card).collect())
                }
                values => Some(values.iter().flat_map(members).collect()),
            },
        })
    }

    fn named(&self, name: Word) -> Result<Value, Mishap> {
        Ok(if let Some((_, value)) = self.locals.iter().rfind(|local| local.0 == name) {
            value.clone()
        } else if self.table.piles.contains_key(&(name, None)) {
            Value::Pile((name, None))
        } else if let Some((_, length)) = self.trick.rows.iter().find(|row| row.0 == name) {
            Value::Row((1..=*length).map(|number| (name, Some(number))).collect())
        } else if let Some((_, value)) = self.trick.parameters.iter().find(|parameter| parameter.0 == name) {
            Value::Number(*value)
        } else if self.trick.definition(name).is_some() {
            self.call(name, Vec::new())?
        } else if let Some(rank) = RANKS.iter().position(|rank| *rank == name) {
            Value::Number(rank as i64 + 1)
        } else {
            self.table.variables.get(name).cloned().unwrap_or(Value::Missing)
        })
    }

    fn element(&self, whole: &Value, at: &Value) -> Option<Value> {
        let Value::Number(position) = at else { return None };
        let offset = usize::try_from(*position).ok()?.checked_sub(1)?;
        match whole {
            Value::Row(piles) => piles.get(offset).copied().map(Value::Pile),
            _ => self.table.cards(whole)?.get(offset).copied().map(Value::Card),
        }
    }

    fn slice(&self, parts: &[Value]) -> Option<Vec<Card>> {
        let [pile, Value::Number(first), Value::Number(last)] = parts else { return None };
        let cards = self.table.cards(pile).filter(|_| i128::from(*first) <= i128::from(*last) + 1)?;
        (*first..=*last).map(|position| cards.get(usize::try_from(position).ok()?.checked_sub(1)?).copied()).collect()
    }

    fn equal(&self, left: &Value, right: &Value) -> bool {
        let faces = |value| self.table.cards(value).map(|cards| cards.iter().map(|card| card.face).collect::<Vec<_>>());
        match (left, right) {
            (Value::Missing, _) | (_, Value::Missing) => false,
            (Value::Card(left), Value::Card(right)) => left.face == right.face,
            (Value::Pile(_) | Value::Snapshot(_), _) => faces(left) == faces(right),
            _ => left == right,
        }
    }

    fn operate(&self, left: &Value, operator: Word, right: &Value) -> Value {
        match (left, operator, right) {
            (_, "==", _) => Value::Truth(self.equal(left, right)),
            (_, "!=", _) => Value::Truth(!self.equal(left, right)),
            (Value::Number(left), "<" | "<=" | ">" | ">=", Value::Number(right)) => {
                Value::Truth(compare(left, operator, right))
            }
            (_, "<" | "<=" | ">" | ">=", _) => Value::Truth(false),
            (Value::Number(left), _, Value::Number(right)) => {
                arithmetic(*left, operator, *right).map_or(Value::Missing, Value::Number)
            }
            _ => Value::Missing,
        }
    }

    fn call(&self, name: Word, arguments: Vec<Value>) -> Result<Value, Mishap> {
        let Some(definition) = self.trick.definition(name) else {
            return Ok(self.function(name, &arguments).unwrap_or(Value::Missing));
        };
        Self { locals: definition.arguments.iter().copied().zip(arguments).collect(), ..*self }.value(&definition.body)
    }

    fn function(&self, name: Word, arguments: &[Value]) -> Option<Value> {
        Some(match (name, arguments) {
            ("size", [pile]) => Value::Number(self.table.cards(pile)?.len() as i64),
            ("top", [pile]) => Value::Card(*self.table.cards(pile)?.first()?),
            ("bottom", [pile]) => Value::Card(*self.table.cards(pile)?.last()?),
            ("contains", [pile, Value::Card(card)]) => {
                Value::Truth(self.table.cards(pile)?.iter().any(|other| other.face == card.face))
            }
            ("position", [Value::Card(card), pile]) => {
                Value::Number(self.table.cards(pile)?.iter().position(|other| other.face == card.face)? as i64 + 1)
            }
            ("letters", [Value::Text(text)]) => letters(text),
            ("min", [Value::Number(left), Value::Number(right)]) => Value::Number(*left.min(right)),
            ("max", [Value::Number(left), Value::Number(right)]) => Value::Number(*left.max(right)),
            ("power", [Value::Number(base), Value::Number(times @ 0..)]) => {
                Value::Number((0..*times).try_fold(1_i64, |product, _| product.checked_mul(*base))?)
            }
            ("binomial", [Value::Number(all), Value::Number(chosen)]) => Value::Number(pascal(*all, *chosen)),
            ("abs", [Value::Number(number)]) => Value::Number(number.checked_abs()?),
            (_, [Value::Card(card)]) => property(name, *card)?,
            _ => return None,
        })
    }

    fn quantify(&self, kind: Word, name: Word, domain: &Domain, body: &Expr) -> Result<Value, Mishap> {
        let Some(elements) = self.domain(domain)? else { return Ok(Value::Missing) };
        let mut total = if matches!(kind, "min" | "max") { Value::Missing } else { Value::Number(0) };
        for (round, element) in elements.into_iter().enumerate() {
            let term = Self { locals: with(&self.locals, name, element), ..*self }.value(body)?;
            let holds = term == Value::Truth(true);
            match kind {
                "forall" if !holds => return Ok(Value::Truth(false)),
                "exists" if holds => return Ok(Value::Truth(true)),
                "count" => total = self.operate(&total, "+", &Value::Number(holds.into())),
                "sum" => total = self.operate(&total, "+", &term),
                "min" | "max" if round == 0 => total = term,
                "min" | "max" => total = self.function(kind, &[total, term]).unwrap_or(Value::Missing),
                _ => {}
            }
        }
        Ok(if matches!(kind, "forall" | "exists") { Value::Truth(kind == "forall") } else { total })
    }
}

/// In a list, a row stands for its piles.
fn members(value: &Value) -> Vec<Value> {
    match value {
        Value::Row(piles) => piles.iter().copied().map(Value::Pile).collect(),
        other => vec![other.clone()],
    }
}

pub fn compare<T: PartialOrd>(left: &T, comparison: Word, right: &T) -> bool {
    match comparison {
        "==" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    }
}

fn arithmetic(left: i64, operator: Word, right: i64) -> Option<i64> {
    let (left, right) = (i128::from(left), i128::from(right));
    let floor = || (left * right.signum()).checked_div_euclid(right.abs());
    let exact = match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => floor()?,
        _ => left - right * floor()?,
    };
    exact.try_into().ok()
}

fn pascal(all: i64, chosen: i64) -> i64 {
    match chosen {
        _ if chosen < 0 || chosen > all => 0,
        0 => 1,
        _ => pascal(all - 1, chosen - 1) + pascal(all - 1, chosen),
    }
}

fn letters(text: &str) -> Value {
    Value::Number(text.chars().filter(|character| character.is_alphabetic()).count() as i64)
}

fn property(name: Word, card: Card) -> Option<Value> {
    Some(match (name, card.face) {
        ("face_up", _) => Value::Truth(card.up),
        ("red", face) => Value::Truth(matches!(face, Face::Playing { suit: "hearts" | "diamonds", .. })),
        ("black", face) => Value::Truth(matches!(face, Face::Playing { suit: "clubs" | "spades", .. })),
        ("rank", Face::Playing { rank, .. } | Face::Numbered(rank)) => Value::Number(rank),
        ("suit", Face::Playing { suit, .. }) => Value::Option(suit),
        ("mate", Face::Playing { rank, suit }) => {
            let pair = if matches!(suit, "clubs" | "spades") { ["clubs", "spades"] } else { ["hearts", "diamonds"] };
            Value::Card(Card { face: Face::Playing { rank, suit: pair[usize::from(pair[0] == suit)] }, up: false })
        }
        ("letters", Face::Playing { rank, suit }) => letters(&format!("{} of {suit}", RANKS[rank as usize - 1])),
        ("rank_letters", Face::Playing { rank, .. }) => letters(RANKS[rank as usize - 1]),
        ("suit_letters", Face::Playing { suit, .. }) => letters(suit),
        _ => return None,
    })
}
