//! Choices, variables and control.

use super::expression::options_of;
use super::{Generator, Type};
use crate::ast::{Block, Domain, Expr, Move, Named, Statement, Word, call, infix, prefix};

impl Generator {
    /// One statement, or a few that belong together.
    pub fn statement(&mut self) -> Block {
        let mixing = if self.family.shuffles() { 5 } else { 1 };
        let simple = [(10, "move"), (mixing, "mix"), (5, "let"), (3, "select"), (1, "assert"), (1, "say")];
        let nested = [
            (4, "branch"),
            (2, "cases"),
            (2, "repeat"),
            (3, "for"),
            (2, "while"),
            (2, "routine"),
            (3, "tally"),
            (2, "sorting"),
            (2, "handover"),
            (usize::from(self.family.shuffles()), "wish"),
        ];
        vec![match self.dice.feature(&[&simple[..], if self.depth < 2 { &nested } else { &[] }].concat()) {
            "mix" => return self.mixing(),
            "let" => self.assignment(),
            "select" => self.selection(),
            "assert" => Statement::Assert(self.truth(1)),
            "say" => Statement::Say(self.card(0)),
            "branch" => self.branch(),
            "cases" => self.cases(Self::block),
            "repeat" => Statement::Repeat(self.small_number(0, 1), self.block()),
            "for" => {
                let (domain, kind) = self.domain(true);
                let name = self.local_name(kind);
                Statement::For(name, domain, self.with_local(name, kind, Self::block))
            }
            "while" => return self.bounded_loop(),
            "routine" if let Some(call) = self.routine_call() => call,
            "tally" => return self.tally(),
            "sorting" => self.sorting(),
            "handover" => return self.handover(),
            "wish" => return self.wishful_statement(),
            _ => self.any_move(),
        }]
    }

    /// Declares a variable. Make its value first, so that the value does not read it unset.
    pub fn variable(&mut self, kind: Type) -> Word {
        let name = self.dice.one_of(match kind {
            Type::Number => &["n1", "n2", "n1", "n2", "n3"][..],
            Type::Pile => &["heap", "packet"],
            Type::Truth => &["flag", "good"],
            Type::Card => &["chosen", "key"],
            Type::Suit => &["trump"],
            Type::Choice => &["mood", "side"],
            _ => &["before", "copy"],
        });
        self.draft.variables.push((name, kind));
        name
    }

    fn nested<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let made = make(self);
        self.depth -= 1;
        made
    }

    fn block(&mut self) -> Block {
        let mut block: Block =
            self.nested(|inner| (0..inner.dice.one_of(&[1, 1, 2])).flat_map(|_| inner.statement()).collect());
        if self.observes && self.dice.percent(30) {
            block.push(Statement::Observe);
        }
        block
    }

    fn assignment(&mut self) -> Statement {
        let kinds = [Type::Number, Type::Number, Type::Card, Type::Card, Type::Snapshot, Type::Truth, Type::Suit];
        let kind = self.dice.one_of(&kinds);
        let value = match kind {
            Type::Number if self.dice.percent(35) => self.quantified("count", Type::Truth, 0),
            // A number that grew in a loop at will would make the states endless.
            Type::Number if self.depth > 0 => infix(self.number(1), "%", Expr::Number(3)),
            _ => self.expression(kind, 1),
        };
        Statement::Let(self.variable(kind), value)
    }

    pub fn selection(&mut self) -> Statement {
        let (domain, kind) = match self.dice.feature(&[(8, "values"), (1, "pile")]) {
            "pile" if let Some(row) = self.name(Type::Row) => (Domain::List(vec![row]), Type::Pile),
            "pile" => (Domain::List(vec![self.pile(), self.any_pile()]), Type::Pile),
            _ => self.domain(false),
        };
        let mut names = vec![self.variable(kind)];
        let form = self.dice.feature(&[(6, "one"), (2, "weighted"), (3, "tuple")]);
        for _ in (0..self.dice.between(2, 3)).filter(|_| form == "tuple") {
            let name = self.variable(kind);
            names.extend((!names.contains(&name)).then_some(name));
        }
        let filtered = self.dice.percent(if names.len() > 1 { 60 } else { 30 });
        let filter = filtered.then(|| self.with_local(names[names.len() - 1], kind, |inner| inner.truth(0)));
        let weight = (form == "weighted").then(|| self.with_local(names[0], kind, Self::weight));
        Statement::Select(names, domain, filter, weight)
    }

    fn weight(&mut self) -> Expr {
        if self.dice.percent(15) { self.number(0) } else { infix(self.number(0), "%", self.literal(3, 5)) }
    }

    fn branch(&mut self) -> Statement {
        let (condition, then) = (self.condition(), self.block());
        let otherwise = match self.dice.below(5) {
            0 => vec![self.branch()],
            1 | 2 => self.block(),
            _ => Vec::new(),
        };
        Statement::If(condition, then, otherwise)
    }

    pub fn cases(&mut self, body: fn(&mut Self) -> Block) -> Statement {
        let is_weighted = self.dice.feature(&[(3, "even cases"), (1, "weighted cases")]) == "weighted cases";
        let weights = [(); 3].map(|()| (is_weighted && self.dice.percent(60)).then(|| self.small_number(0, 0)));
        let name = self.variable(Type::Choice);
        let case = |(&option, weight)| (option, if self.dice.percent(80) { body(self) } else { Vec::new() }, weight);
        Statement::Cases(name, options_of(name).iter().zip(weights).map(case).collect())
    }

    fn routine_call(&mut self) -> Option<Statement> {
        let (name, kinds) = self.callee(None, |inner, name, arguments| {
            let body = inner.block();
            inner.draft.trick.routines.push(Named { name, arguments, body });
        })?;
        Some(Statement::Call(name, kinds.into_iter().map(|kind| self.argument(kind)).collect()))
    }

    /// A `while` that ends, as it counts its rounds or uses up the hand.
    pub fn bounded_loop(&mut self) -> Block {
        let counter = if self.depth == 0 { "rounds" } else { "turns" };
        let rounds = Expr::Name(counter);
        let (start, bound, progress) = if self.dice.percent(50) {
            let progress = Statement::Let(counter, infix(rounds.clone(), "+", Expr::Number(1)));
            (Some(Statement::Let(counter, Expr::Number(0))), infix(rounds, "<", self.literal(1, 3)), progress)
        } else {
            let clauses = vec![("", vec![Expr::Number(1)]), ("to", vec![Expr::Name("left")])];
            let bound = infix(call("size", [Expr::Name("hand")]), ">", self.literal(0, 2));
            (None, bound, Statement::Move(Move { verb: "deal", clauses }))
        };
        let condition = if self.dice.percent(70) { infix(bound, "&", self.condition()) } else { bound };
        let mut body = if self.dice.percent(60) { self.block() } else { Vec::new() };
        body.push(progress);
        if start.is_some() {
            self.draft.variables.push((counter, Type::Number));
        }
        start.into_iter().chain([Statement::While(condition, body)]).collect()
    }

    /// A loop that sends each card one way or another, by what it is.
    pub fn sorting(&mut self) -> Statement {
        let (hand, one) = (Expr::Name("hand"), ("", vec![Expr::Number(1)]));
        let top = call("top", [hand.clone()]);
        let test = match self.dice.one_of(&["red", "face_up", "rank", "=="]) {
            "rank" => infix(call("rank", [top]), "<", self.literal(2, 4)),
            "==" => infix(top, "==", self.card(0)),
            feature => call(feature, [top]),
        };
        let [then, otherwise] = [(); 2].map(|()| {
            let (verb, place) = self.dice.one_of(&[("deal", "to"), ("take", "to"), ("take", "under")]);
            vec![Statement::Move(Move { verb, clauses: vec![one.clone(), (place, vec![self.any_pile()])] })]
        });
        let rounds = if self.dice.percent(50) { call("size", [hand]) } else { self.literal(2, 3) };
        Statement::Repeat(rounds, vec![Statement::If(test, then, otherwise)])
    }

    /// Keeps a card, a pile or a count for later.
    pub fn noting(&mut self) -> Block {
        let (kind, value) = match self.dice.below(5) {
            0 => (Type::Number, self.quantified("count", Type::Truth, 0)),
            1 => (Type::Snapshot, self.pile()),
            _ => (Type::Card, self.card(0)),
        };
        vec![Statement::Let(self.variable(kind), value)]
    }

    pub fn opening_choice(&mut self) -> Block {
        match self.dice.below(3) {
            0 => vec![self.selection()],
            1 => vec![self.cases(Self::block)],
            _ => vec![cut_anywhere()],
        }
    }

    pub fn loop_at_will(&mut self) -> Block {
        if self.dice.percent(55) {
            return vec![Statement::RepeatAny(self.nested(Self::loop_body))];
        }
        let condition = if self.dice.percent(50) { self.condition() } else { prefix("!", self.condition()) };
        let mut body = if self.dice.percent(50) { self.nested(Self::loop_body) } else { Vec::new() };
        match self.dice.below(3) {
            0 => body.extend(self.mixing()),
            1 => body.push(cut_anywhere()),
            _ => body.push(self.nested(|inner| inner.cases(Self::round))),
        }
        vec![Statement::While(condition, body)]
    }

    fn loop_body(&mut self) -> Block {
        match self.dice.below(10) {
            0..=2 => vec![self.cases(Self::round)],
            3 => vec![self.selection(), self.rearrangement()],
            4 => vec![self.rearrangement(), Statement::RepeatAny(self.round())],
            _ => self.round(),
        }
    }

    fn round(&mut self) -> Block {
        let mut round = match self.dice.below(10) {
            0 => self.mixing(),
            1..=3 => self.statement(),
            _ => (0..self.dice.between(1, 2)).map(|_| self.rearrangement()).collect(),
        };
        if self.observes && self.dice.percent(50) {
            round.push(Statement::Observe);
        }
        round
    }
}

fn cut_anywhere() -> Statement {
    Statement::Move(Move { verb: "cut", clauses: vec![("anywhere", Vec::new())] })
}
