//! The prelude's routines and the named stacks give the orders that magicians know.

use crate::{hand, run};

#[test]
fn shuffles() {
    assert_eq!(hand("deck 1..8\nmonge(hand)"), "8 6 4 2 1 3 5 7");
    assert_eq!(hand("deck 1..5\nmonge(hand)"), "4 2 1 3 5");
    assert_eq!(hand("deck 1..12\nmilk(hand)"), "6 7 5 8 4 9 3 10 2 11 1 12");
    assert_eq!(hand("deck 1..5\nmilk(hand)"), "3 2 4 1 5");
    assert_eq!(hand("deck 1..6\ndeal_and_drop(hand, 4)"), "5 6 4 3 2 1");
    assert_eq!(hand("deck 1..4 QH\nspell(hand, \"ace\")\nspell(hand, QH)"), "2 3 4 QH 1");
}

#[test]
fn the_australian_deals_match_dealing_to_a_table() {
    for size in [1, 2, 7, 52] {
        let by_hand =
            |round: &str| hand(format!("deck 1..{size}\npile table\nwhile size(hand) > 0\n{round}\nend\ngather table"));
        let down_under = by_hand("deal 1 to table\nmove_to_end min(1, size(hand))");
        assert_eq!(hand(format!("deck 1..{size}\ndown_under(hand)")), down_under);
        assert_eq!(hand(format!("deck 1..{size}\nunder_down(hand)")), by_hand("move_to_end 1\ndeal 1 to table"));
    }
}

#[test]
fn counts_and_faros_undo_each_other() {
    assert_eq!(hand("deck 1..5\nelmsley_count(hand)"), "1 4 2 3 5");
    assert_eq!(hand("deck 1..5\njordan_count(hand)\nelmsley_count(hand)"), "1 2 3 4 5");
    assert_eq!(hand("deck 1..6\nrun_cards(hand, 3)"), "4 5 6 3 2 1");
    for size in [1, 2, 7, 52] {
        assert_eq!(hand(format!("deck 1..{size}\nfaro out\nreverse_faro(hand)")), hand(format!("deck 1..{size}")));
    }
}

#[test]
fn an_overhand_shuffle_has_one_play_for_each_set_of_cuts() {
    let orders = ["1 2 3", "2 3 1", "3 1 2", "3 2 1"].map(|order| format!("P(at_end hand == [{order}]) == 1/4\n"));
    let output = run("verify", format!("deck 1..3\noverhand(hand)\nformulas\nlen(1)\n{}end", orders.concat()));
    output.expect_status(0);
}

#[test]
fn each_works_on_any_pile() {
    let calls = "monge(p)\nmilk(p)\ndown_under(p)\nunder_down(p)\ndeal_and_drop(p, size(p) / 2)\nspell(p, \"\")";
    let elsewhere =
        format!("deck a\npile col[2]\npile own = 1..9\ngather own to col[2]\nfor p in col\n{calls}\nend\ngather col");
    assert_eq!(hand(elsewhere), hand(format!("deck 1..9\n{}", calls.replace("(p", "(hand"))) + " a");
}

#[test]
fn a_call_is_one_move() {
    run("verify", "deck 1..8\nmilk(hand)\nformulas\n  len(1)\nend").expect_status(0);
}

#[test]
fn a_routine_of_the_file_wins() {
    assert_eq!(hand("deck 1..3\nroutine milk(n)\n  discard n\nend\nmilk(2)"), "3");
}

#[test]
fn stacks() {
    for (name, start, end) in [
        ("si_stebbins", "AC 4H 7S 10D KC ", " 8S JD"),
        ("eight_kings", "8C KH 3S 10D 2C 7H 9S 5D QC 4H AS 6D JC 8H ", " 6S JD"),
        ("mnemonica", "4C 2H 7D 3C 4H 6D AS ", " 6C AH 9D"),
        ("aronson", "JS KC 5C 2H 9S AS 3H ", " QC 2C 9D"),
    ] {
        let cards = hand(format!(
            "deck stack(\"{name}\")\nassert size(hand) == 52 and forall(c in [standard]: contains(hand, c))"
        ));
        assert!(cards.starts_with(start) && cards.ends_with(end), "{name}: {cards}");
    }
}
