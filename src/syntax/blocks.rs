//! Nests lines into blocks.

use super::line::{Line, Rule};
use super::mistake::Mistake;
use super::statements::{self, Role};
use super::tree::{Branch, Broken, Case, Expression, File, Name, Routine, Statement, StatementKind};
use super::{DEEPEST_NESTING, recovery, roles, scanner};
use crate::source::{Diagnostic, MOST_DIAGNOSTICS, Source, Span};

/// Parses any text. A line with a mistake gives one error, and stays in the tree as `Broken`.
pub fn parse(source: &Source) -> (File, Vec<Diagnostic>) {
    let mut nest = Nest::of(source);
    nest.close_all();
    nest.errors.sort_by_key(|error| error.span.start);
    (File { statements: nest.top }, nest.errors)
}

/// Whether more lines could complete the text: a block or a bracket is still open.
pub fn is_unfinished(text: &str) -> bool {
    let mut lexemes = scanner::scan(text, Span::new(0, text.len()));
    roles::pair_brackets(&mut lexemes);
    let mut unpaired = lexemes.iter().filter(|lexeme| !lexeme.paired && (lexeme.opens() || lexeme.closes())).peekable();
    if unpaired.peek().is_some() {
        return unpaired.all(|bracket| bracket.opens());
    }
    let source = Source::new("", text);
    Nest::of(&source).open.iter().any(|block| !matches!(block.kind, StatementKind::Broken(_)))
}

struct Nest<'a> {
    source: &'a Source,
    top: Vec<Statement>,
    /// The blocks that await their `end`, outermost first.
    open: Vec<Statement>,
    /// How many blocks are open beyond the limit. Their lines are dropped.
    excess: usize,
    /// A block inside the open ones whose `end` is indented as if it were theirs.
    suspect: Option<Span>,
    errors: Vec<Diagnostic>,
}

impl<'a> Nest<'a> {
    fn of(source: &'a Source) -> Nest<'a> {
        let text = source.text();
        let mut nest = Nest { source, top: Vec::new(), open: Vec::new(), excess: 0, suspect: None, errors: Vec::new() };
        let mut lexemes = scanner::scan(text, Span::new(0, text.len()));
        for logical in roles::assign(&mut lexemes) {
            let rule = if logical.in_formulas { Rule::formula_line } else { Rule::line };
            let Some(line) = Line::new(text, &lexemes[logical.tokens], rule) else { continue };
            match statements::read(&line) {
                Ok(role) => nest.add(role, line.whole()),
                Err(error) => nest.add_broken(*error, &line),
            }
            if nest.errors.len() >= MOST_DIAGNOSTICS {
                nest.give_up();
                break;
            }
        }
        nest
    }

    fn report(&mut self, mistake: Mistake, span: Span) {
        self.errors.push(mistake.at(span));
    }

    /// Whatever else is wrong with the line's place rests on a guess, and is not reported.
    fn add_broken(&mut self, error: Diagnostic, line: &Line) {
        let reported = self.errors.len();
        self.add(recovery::guess_role(line), line.whole());
        self.errors.truncate(reported);
        self.errors.push(error);
    }

    fn add(&mut self, role: Role, span: Span) {
        match role {
            Role::Opens(_) if self.excess > 0 => self.excess += 1,
            Role::End if self.excess > 0 => self.excess -= 1,
            _ if self.excess > 0 => {}
            Role::Whole(kind) => self.place(Statement { kind, span, end: None }),
            Role::Opens(kind) => self.begin(Statement { kind, span, end: None }),
            Role::ElseIf(condition) => self.branch(Some(condition), span),
            Role::Else => self.branch(None, span),
            Role::Case(option, statement) => self.case(option, statement, span),
            Role::End => self.end(span),
        }
    }

    fn begin(&mut self, block: Statement) {
        if matches!(block.kind, StatementKind::Formulas(_)) {
            self.close_all();
        }
        if self.open.len() == DEEPEST_NESTING {
            self.excess = 1;
            return self.report(Mistake::NestedTooDeep, block.span);
        }
        self.open.push(block);
    }

    fn branch(&mut self, condition: Option<Expression>, span: Span) {
        let branch = Branch { span, body: Vec::new() };
        match (self.open.last_mut().map(|block| &mut block.kind), condition) {
            (Some(StatementKind::If { otherwise: Some(last), .. }), _) => {
                let last = last.span;
                self.report(Mistake::BranchAfterElse(last), span);
            }
            (Some(StatementKind::If { arms, .. }), Some(condition)) => arms.push((condition, branch)),
            (Some(StatementKind::If { otherwise, .. }), None) => *otherwise = Some(branch),
            (Some(StatementKind::Broken(_)), _) => {}
            _ => self.report(Mistake::Stray { word: "else", owner: "if", open: self.innermost() }, span),
        }
    }

    fn case(&mut self, option: Option<(Name, Option<Expression>)>, statement: Option<Statement>, span: Span) {
        match self.open.last_mut().map(|block| &mut block.kind) {
            Some(StatementKind::Cases { cases, .. }) => {
                let (option, weight) = option.unwrap_or((Name { text: String::new(), span }, None));
                let branch = Branch { span, body: statement.into_iter().collect() };
                return cases.push(Case { option, weight, branch });
            }
            Some(StatementKind::Broken(_)) => {}
            _ => self.report(Mistake::Stray { word: "case", owner: "select NAME", open: self.innermost() }, span),
        }
        let remains = Broken {
            names: option.into_iter().map(|(name, _)| name).collect(),
            has_cards: false,
            body: Vec::from_iter(statement),
        };
        self.place(Statement { kind: StatementKind::Broken(remains), span, end: None });
    }

    fn innermost(&self) -> Option<Span> {
        self.open.last().map(|block| block.span)
    }

    fn end(&mut self, span: Span) {
        let Some(block) = self.open.pop() else { return self.report(Mistake::StrayEnd, span) };
        if self.open.is_empty() {
            self.suspect = None;
        } else if self.source.column(span.start) < self.source.column(block.span.start) {
            self.suspect.get_or_insert(block.span);
        }
        if matches!(&block.kind, StatementKind::Cases { cases, .. } if cases.is_empty()) {
            self.report(Mistake::NoCases, block.span);
        }
        self.place(Statement { end: Some(span), ..block });
    }

    fn close_all(&mut self) {
        while let Some(block) = self.open.pop() {
            let mistake = match &block.kind {
                StatementKind::Broken(_) => None,
                StatementKind::Cases { cases, .. } if cases.is_empty() => Some(Mistake::NoCases),
                _ => Some(Mistake::UnclosedBlock { suspect: self.suspect.take() }),
            };
            self.errors.extend(mistake.filter(|_| self.excess == 0).map(|mistake| mistake.at(block.span)));
            self.place(block);
        }
    }

    /// Closes the open blocks without a word, since their `end` may be among the lines that were not read.
    fn give_up(&mut self) {
        while let Some(block) = self.open.pop() {
            self.place(block);
        }
    }

    fn place(&mut self, statement: Statement) {
        if let Some(word) = declaration_word(&statement.kind)
            && let Some(block) = self.open.last()
            && !matches!(block.kind, StatementKind::Formulas(_))
        {
            if !matches!(block.kind, StatementKind::Broken(_)) {
                self.report(Mistake::NestedDeclaration { word, block: block.span }, statement.span);
            }
            return self.top.push(statement);
        }
        match self.open.last_mut().map(|block| body(&mut block.kind)) {
            Some(Some(body)) => body.push(statement),
            // Before the first `case`, where nothing may stand: the `select` line itself is unfinished.
            Some(None) => {
                self.break_select();
                self.place(statement);
            }
            None => self.top.push(statement),
        }
    }

    fn break_select(&mut self) {
        let Some(select) = self.open.last_mut() else { return };
        let names = match &select.kind {
            StatementKind::Cases { variable, .. } => vec![variable.clone()],
            _ => Vec::new(),
        };
        select.kind = StatementKind::Broken(Broken { names, ..Broken::default() });
        self.errors.push(Mistake::NoCases.at(select.span));
    }
}

/// Where the next statement of an open block goes.
fn body(block: &mut StatementKind) -> Option<&mut Vec<Statement>> {
    match block {
        StatementKind::If { arms, otherwise } => {
            otherwise.as_mut().or(arms.last_mut().map(|(_, arm)| arm)).map(|arm| &mut arm.body)
        }
        StatementKind::Cases { cases, .. } => cases.last_mut().map(|case| &mut case.branch.body),
        StatementKind::Routine(Routine { body, .. })
        | StatementKind::Broken(Broken { body, .. })
        | StatementKind::Formulas(body)
        | StatementKind::Repeat { body, .. }
        | StatementKind::While { body, .. }
        | StatementKind::Find { body, .. }
        | StatementKind::For { body, .. } => Some(body),
        _ => None,
    }
}

fn declaration_word(statement: &StatementKind) -> Option<&'static str> {
    match statement {
        StatementKind::Title(_) => Some("trick"),
        StatementKind::Parameter(..) => Some("param"),
        StatementKind::Deck(_) => Some("deck"),
        StatementKind::Piles(_) => Some("pile"),
        StatementKind::Observers(_) => Some("observer"),
        StatementKind::Definition(_) => Some("define"),
        StatementKind::Routine(_) => Some("routine"),
        _ => None,
    }
}
