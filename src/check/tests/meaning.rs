//! What sound files are read as.

use super::{sound_cases, trick};
use crate::check::{
    Form, Formula, PileId, Question, Scope, Statement, StatementKind, Term, Trick, Type, prelude_routines,
    with_formulas,
};
use crate::source::Source;
use crate::syntax::{self, TokenKind, vocabulary};

fn shape(trick: &Trick, formula: &Formula) -> String {
    let parts: Vec<String> = formula.parts().into_iter().map(|part| shape(trick, part)).collect();
    let operator = match &formula.form {
        Form::Condition(condition) => return format!("<{}>", trick.conditions[*condition].text),
        Form::Length(steps) => return format!("len{steps}"),
        Form::More => return "more".to_owned(),
        Form::Not(_) => "Not".to_owned(),
        Form::Every(_) => "A".to_owned(),
        Form::Some(_) => "E".to_owned(),
        Form::Connect(operator, ..) => format!("{operator:?}"),
        Form::Prefix(operator, _) => format!("{operator:?}"),
        Form::Infix(operator, ..) => format!("{operator:?}"),
    };
    format!("{operator}({})", parts.join(", "))
}

fn claiming(formula: &str) -> Trick {
    trick(&format!("param n = 4\ndeck A F U\nlet p = true\nlet q = true\nformulas\ndefine t = X p\n{formula}\nend"))
}

#[test]
fn each_sound_conformance_case_compiles() {
    sound_cases().iter().for_each(|(_, text)| drop(trick(text)));
}

#[test]
fn formulas_bind_as_the_table_says() {
    for (formula, expected) in [
        ("p & !q", "A(<p & !q>)"),
        ("AF p & EG q", "And(A(Eventually(<p>)), E(Always(<q>)))"),
        ("at_end p and q", "A(AtEnd(<p and q>))"),
        ("fin p and q", "A(And(AtEnd(<p>), <q>))"),
        ("!always p -> q", "A(Not(Always(<p -> q>)))"),
        ("p U q R p & q", "A(And(Until(<p>, Release(<q>, <p>)), <q>))"),
        ("p | skip ; more -> empty -> q", "A(Implies(Chop(Or(<p>, len1), more), Implies(len0, <q>)))"),
        ("A[p U q]", "A(Until(<p>, <q>))"),
        ("E [A F U] == hand", "E(<[A F U] == hand>)"),
        ("F top(hand) == F U contains(hand, U)", "A(Until(Eventually(<top(hand) == F>), <contains(hand, U)>))"),
        ("star(t & len(n - 1))", "A(Star(And(Next(<p>), len3)))"),
        ("G (p # both\n  & q)", "A(Always(<p & q>))"),
    ] {
        let trick = claiming(formula);
        assert_eq!(shape(&trick, trick.claims[0].formula().unwrap()), expected, "{formula}");
    }
}

#[test]
fn equal_conditions_are_listed_once() {
    assert_eq!(claiming("AF (n==size(hand))\nEG n ＝＝ size( hand )").conditions.len(), 1);
}

#[test]
fn the_bound_of_a_probability_is_exact() {
    let huge = "1/80658175170943878571660636856403766975289505440883277824000000000000";
    for (formula, expected) in [
        ("P(p) >= 0.85", "AtLeast 17/20"),
        ("P((p | q)) == 1 - 1/n", "Equal 3/4"),
        ("1/3 < P(p or q)", "Greater 1/3"),
        (&format!("P(p) != {huge}"), &format!("Unequal {huge}")),
    ] {
        let Question::Chance { bound: Some((comparison, bound)), .. } = &claiming(formula).claims[0].question else {
            panic!("{formula} has no bound");
        };
        assert_eq!(format!("{comparison:?} {bound}"), expected);
    }
}

#[test]
fn constants_are_folded_only_where_nothing_can_go_wrong() {
    let value =
        |expression: &str| match trick(&format!("deck a\npile col[3]\nlet x = {expression}")).body.remove(0).kind {
            StatementKind::Let { value, .. } => value.term,
            other => panic!("{other:?}"),
        };
    assert!(matches!(value("-7 / 2 + 2 * letters(\"见证奇迹的时刻\")"), Term::Integer(10)));
    assert!(matches!(value("-9223372036854775808"), Term::Integer(i64::MIN)));
    assert!(matches!(value("col[2]"), Term::Pile(PileId(2))));
    assert!(matches!(value("col[9]"), Term::RowPile { first: PileId(1), size: 3, .. }));
    assert!(matches!(value("1 / 0"), Term::Binary(..)));
    assert!(matches!(value("9223372036854775807 + 1"), Term::Binary(..)));
}

#[test]
fn a_variable_may_be_read_above_its_first_let() {
    let copies: String = (0..50).map(|index| format!("let v{index} = v{}\n", index + 1)).collect();
    let chained = trick(&format!("deck 1..3\nassert v0 == 2\n{copies}let v50 = top(hand)"));
    assert!(chained.variables.iter().all(|variable| variable.kind == Type::Card));
    let never_set = trick("deck a\nassert red(c)\nroutine unused(x)\nlet c = x\nend\nlet n = n + 1");
    let kinds: Vec<Type> = never_set.variables.iter().map(|variable| variable.kind).collect();
    assert_eq!(kinds, [Type::Card, Type::Integer]);
}

#[test]
fn a_prelude_call_keeps_its_variables_and_has_one_place() {
    let trick = trick("deck 1..5\ndefine size(p) = true\nlet held = true\nmilk(hand)");
    let call = &trick.body[1];
    assert!(matches!(call.kind, StatementKind::Call { from_prelude: true, .. }));
    Statement::walk(&trick.body[1..], &mut |inner| assert_eq!(inner.span, call.span));
    let scopes: Vec<Scope> = trick.variables.iter().map(|variable| variable.scope).collect();
    assert_eq!(scopes, [Scope::File, Scope::Prelude]);
}

#[test]
fn an_observe_counts_even_if_it_is_never_reached() {
    assert!(trick("deck a\nroutine unused()\nobserve\nend").has_observe);
    assert!(!trick("deck a").has_observe);
}

#[test]
fn each_example_of_the_vocabulary_compiles() {
    assert_eq!(prelude_routines().len(), 11);
    for entry in vocabulary::entries().iter().chain(prelude_routines()) {
        assert!(entry.meaning.ends_with('.') && entry.example.contains(entry.name), "{entry:?}");
        let found = crate::check::analyse_draft(&Source::new("test", entry.example), &[]);
        assert!(found.trick.is_some() || found.draft.is_some(), "{:?}", found.diagnostics);
    }
}

#[test]
fn formulas_can_be_added_to_any_trick() {
    for text in ["deck a", "deck a # end\n", "deck a\nformulas\n  more\n  end # of formulas\n\n"] {
        let source = with_formulas(&Source::new("test", text), &["AF empty".to_owned()]);
        assert_eq!(trick(source.text()).claims.last().unwrap().text, "AF empty");
    }
}

#[test]
fn open_blocks_and_brackets_are_unfinished() {
    for text in ["repeat 2", "if true\nelse", "select side\ncase left: cut 1", "let x = (1 +", "formulas"] {
        assert!(syntax::is_unfinished(text), "{text}");
    }
    for text in ["", "cut 1", "repeat 2\nend", "say \"(\" # (", "cut (1]", "repeat", "end"] {
        assert!(!syntax::is_unfinished(text), "{text}");
    }
}

#[test]
fn tokens_are_classified_by_their_place() {
    use TokenKind::{
        Comment, Function, Keyword, LineBreak, Move, Name, Number, Operator, PlayingCard, Punctuation, Temporal, Text,
    };
    let kinds = |text| syntax::tokens(text).into_iter().map(|token| token.kind).collect::<Vec<_>>();
    assert_eq!(kinds("case cut: cut 2 # two"), [Keyword, Name, Punctuation, Move, Number, Comment]);
    assert_eq!(kinds("cut(K♣)"), [Function, Punctuation, PlayingCard, Punctuation]);
    assert_eq!(kinds("say \"{letters(\"}\")}\""), [Keyword, Text]);
    assert_eq!(kinds("formulas\nF x ≠ F"), [Keyword, LineBreak, Temporal, Name, Operator, Name]);
}

#[test]
fn a_range_is_kept_for_proofs_and_binds_nothing_else() {
    let text =
        "param n = 1 in 2..\nparam k = 5 in 1..n + 1 where 2 * k >= n\nparam m = 0 in 0.. where 1 / m > 0\ndeck 1..n\n";
    let ranges = trick(text).ranges;
    assert!(ranges[0].high.is_none() && ranges[0].condition.is_none());
    assert!(matches!(ranges[1].high.as_ref().unwrap().term, Term::Integer(2)));
    assert!(matches!(ranges[1].condition.as_ref().unwrap().term, Term::Truth(true)));
    assert_eq!(syntax::format::format(&Source::new("", text)).unwrap(), text);
}
