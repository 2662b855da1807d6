//! No vacuous pass goes unremarked, and no honest one is remarked on.

use crate::verify;

const NEVER_HOLDS: &str = "the left side of this implication never holds";
const MISSING: &str = "missing at every moment";
const UNREACHED: &str = "no play ever reaches this branch";
const FIRST_MOMENT: &str = "read only at the first moment";

/// The same must be found by the search with edges, the one without, and the deferred one.
fn assert_warns(statements: &str, formula: &str, expected: &[&str]) {
    for choice in ["cut anywhere", "repeat any\ncut anywhere\nend", "shuffle"] {
        let output = verify(&format!("deck a b c\npile table\n{choice}\n{statements}"), &[formula], &[]);
        output.expect_status(0);
        let found = |warning: &&'static str| vec![*warning; output.stderr.matches(warning).count()];
        let found: Vec<&str> = [NEVER_HOLDS, MISSING, UNREACHED, FIRST_MOMENT].iter().flat_map(found).collect();
        assert_eq!(found, expected, "after `{choice}`, for `{formula}`:\n{}", output.stderr);
    }
}

#[test]
fn a_premise_that_never_holds() {
    assert_warns("", "at_end (size(hand) == 2 -> top(hand) == a)", &[NEVER_HOLDS]);
    assert_warns("", "G (size(hand) == 2 -> F top(hand) == a)", &[NEVER_HOLDS]);
    assert_warns("", "EF size(hand) == 2 -> AF top(hand) == a", &[NEVER_HOLDS]);
    assert_warns("assert size(hand) == 2 -> top(hand) == a", "AF empty", &[NEVER_HOLDS]);
    assert_warns("", "at_end (top(hand) == b -> bottom(hand) != b)", &[]);
    assert_warns("", "G (top(hand) == b -> F size(hand) == 3)", &[]);
}

#[test]
fn a_value_that_is_always_missing() {
    assert_warns("", "always top(table) != a", &[MISSING]);
    assert_warns("deal 1 to table", "always top(table) != top(hand)", &[]);
}

#[test]
fn only_the_outermost_branch_that_is_never_reached() {
    let inner = "select way\ncase up\ncase down\nend";
    assert_warns(&format!("if size(hand) == 2\n{inner}\nend"), "AF empty", &[UNREACHED]);
    assert_warns(&format!("if top(hand) == b\n{inner}\nend"), "AF empty", &[]);
}

#[test]
fn a_branch_that_only_uncounted_cards_could_reach() {
    let trick = "deck AS AH 2S 2H 3S 3H\npile mine\nshuffle\ntake 3 to mine\nif count(c in mine: rank(c) == 1) == 3\ncut 1\nend";
    for engine in ["--engine=auto", "--engine=explicit"] {
        assert_eq!(
            verify(trick, &["at_end size(hand) == 3"], &[engine]).stderr.matches(UNREACHED).count(),
            1,
            "{engine}"
        );
    }
}

#[test]
fn a_branch_of_a_routine_is_reached_by_any_one_call() {
    let routine = "routine twist(n)\nif n == 1\ncut 1\nelse\ncut 2\nend\nend";
    assert_warns(&format!("{routine}\ntwist(1)\ntwist(2)"), "AF empty", &[]);
    assert_warns(&format!("{routine}\ntwist(1)\ntwist(1)"), "AF empty", &[UNREACHED]);
}

#[test]
fn a_condition_outside_every_temporal_operator() {
    assert_warns("", "size(hand) == 3", &[FIRST_MOMENT]);
    assert_warns("", "size(hand) == 3 & F empty", &[FIRST_MOMENT]);
    assert_warns("", "at_end size(hand) == 3", &[]);
}
