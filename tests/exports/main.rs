//! What the exports to Promela and PRISM say of themselves. `.ci/peers` has SPIN and Storm check their meaning.

#[path = "../support/mod.rs"]
mod support;

use support::{Output, Test};

const LANGUAGES: [&str; 2] = ["promela", "prism"];

fn export(trick: &str, language: &str) -> Output {
    Test::new().file("a.trick", trick).args(["export", "a.trick", "--to", language]).run()
}

#[track_caller]
fn expect_note(output: &Output, note: &str) {
    output.expect_status(0).expect_stderr_contains(note).expect_stdout_contains(note);
}

#[test]
fn a_model_is_a_program_however_many_plays_there_are() {
    for language in LANGUAGES {
        let output = export("deck standard\nshuffle\nriffle\nformulas\n  AG size(hand) == 52\nend\n", language);
        output.expect_status(0).expect_stdout_contains("line 2: shuffle");
        assert!(output.stdout.len() < 30_000);
        assert_eq!(output.stderr, "");
    }
}

#[test]
fn what_is_left_out_is_named_in_both_places() {
    let trick = "deck a b\ncut anywhere\nformulas\n  deep: AG EF empty\n  P(F empty)\n  AF empty & EF empty\nend\n";
    for language in LANGUAGES {
        let output = export(trick, language);
        expect_note(&output, "formula 1 (deep: AG EF empty) is left out");
        expect_note(&output, "formula 3 (AF empty & EF empty) is left out");
    }
    expect_note(&export(trick, "promela"), "formula 2 (P(F empty)) is left out");
    export(trick, "prism").expect_stdout_contains("//? \"formula_2\": P=? [F \"formula_2_holds\"];");
}

#[test]
fn spin_is_told_how_to_look_for_a_witness() {
    let output = export("deck a b\ncut 1\nformulas\n  EF top(hand) == b\nend\n", "promela");
    expect_note(&output, "-DFORMULA_1");
    output.expect_stdout_contains("#ifdef FORMULA_1\n  assert(formula_1 != HOLDS);\n#endif");
}

#[test]
fn spin_is_not_asked_whether_loops_end() {
    expect_note(
        &export("deck a b\nwhile top(hand) != b\n  cut 1\nend\n", "promela"),
        "`while` can be left is not checked",
    );
}

#[test]
fn the_range_of_integers_is_named_only_where_it_may_matter() {
    for language in LANGUAGES {
        let growing = "deck a\nlet n = 1\nrepeat 40\n  let n = 2 * n\nend\n";
        expect_note(&export(growing, language), "between -1000000000 and 1000000000");
        expect_note(&export("deck a\nlet n = 9000000000000000000\n", language), "between -1000000000 and 1000000000");
        assert_eq!(export("deck a\nselect n in 1..9\nlet m = n * n - 50\n", language).expect_status(0).stderr, "");
    }
}

#[test]
fn a_model_that_would_be_huge_is_given_up_on() {
    for language in LANGUAGES {
        let output = export("deck a\npile col[201]\n", language);
        assert_eq!(output.expect_status(3).expect_stderr_contains("too large to export").stdout, "");
    }
}

#[test]
fn a_large_model_stays_within_the_limits_of_spin() {
    export("deck 1..520\ncut 1\n", "promela").expect_stdout_contains("c_decl {\n\\#define VECTORSZ 2");
    assert!(!export("deck standard\ncut 1\n", "promela").stdout.contains("VECTORSZ"));
    let formulas: String = (0..256).map(|size| format!("at_end size(hand) != {}\n", size + 9)).collect();
    let model = export(&format!("deck a b\ncut anywhere\nformulas\n{formulas}end\n"), "promela").stdout;
    assert!(model.matches("formula_256 = ").count() == 1, "{model}");
    assert!(model.split("if :: skip fi").all(|run| run.matches("\n    formula_").count() <= 64));
}

#[test]
fn no_label_is_too_long_for_graphviz() {
    let long = "&".repeat(20_000);
    let drawing = export(&format!("trick \"{long}\"\ndeck 1..2000\npile col[2000]\ndeal all to col\n"), "dot");
    assert!(drawing.expect_status(0).stdout.lines().all(|line| line.len() < 16_384));
    drawing.expect_stdout_contains("col[1]: 1");
}
