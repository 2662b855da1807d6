//! Help must lead to the trick that was meant, and what is accepted but was not meant must be warned of.

use crate::support::{Output, Test};

fn check(lines: &str) -> Output {
    let trick = format!("deck standard\npile table, col[2]\nlet card = top(hand)\ndefine p = true\n{lines}\n");
    Test::new().args(["check", "-"]).stdin(trick).run()
}

/// The one error of `written` offers `meant`, and with that in place of `wrong` there is none.
#[track_caller]
fn expect_mended(written: &str, wrong: &str, meant: &str) {
    let output = check(written);
    output.expect_status(2).expect_stderr_contains(&format!("did you mean `{meant}`?"));
    assert_eq!(output.stderr.matches("error:").count(), 1, "{output}");
    assert_eq!(check(&written.replacen(wrong, meant, 1)).expect_status(0).stderr, "");
}

#[test]
fn everyday_english_leads_to_the_move_that_was_meant() {
    for (written, wrong, meant) in [
        ("turn over 1", "turn over", "turn_over"),
        ("move to end 3", "move to end", "move_to_end"),
        ("Move to bottom 3", "Move to bottom", "move_to_end"),
        ("insert block 2 at 3", "insert block", "insert_block"),
        ("move 3 to end", "move 3 to end", "move_to_end 3"),
        ("put 1 on table", "put 1 on table", "take 1 to table"),
        ("place card under col[1]", "place card under col[1]", "take card under col[1]"),
        ("deal 3 onto table", "onto", "to"),
        ("let c = top card", "top card", "top(hand)"),
        ("cut size table", "size table", "size(table)"),
        ("turn_over table", "table", "all from table"),
        ("deal col[2] to table", "col[2]", "all from col[2]"),
        ("assert contains(card, table)", "card, table", "table, card"),
        ("cut position(hand, card)", "hand, card", "card, hand"),
        ("assert hand in card", "hand in card", "card in hand"),
        ("cut letters(suit(card))", "letters(suit(card))", "suit_letters(card)"),
        ("cut letters(rank(card))", "letters(rank(card))", "rank_letters(card)"),
    ] {
        expect_mended(written, wrong, meant);
    }
}

#[test]
fn other_checkers_notation_is_translated() {
    for (formula, wrong, meant) in [
        ("[]<> p", "[]<>", "G F"),
        ("□◇p", "□◇", "G F "),
        ("live: [](p -> <> p)", "[](p -> <>", "G (p -> F"),
        ("∀○ p", "∀○", "A X"),
        ("p until p", "until", "U"),
        ("P=? [F p]", "P=? [F p]", "P(F p)"),
        ("likely: P>=0.5 [p U p]", "P>=0.5 [p U p]", "P(p U p) >= 0.5"),
        ("table == [] and size(hand) <> 1", "<>", "!="),
    ] {
        expect_mended(&format!("formulas\n{formula}\nend"), wrong, meant);
    }
}

#[test]
fn where_the_meaning_is_in_doubt_nothing_is_offered_as_a_fix() {
    for (written, help) in [
        ("put the top card on the table", "`take N"),
        ("insert 1 at 3", "`insert_block N"),
        ("burn 1", "`discard N"),
        ("cut table", "`2 from table`"),
        ("deal card to table", "`take card to PILE`"),
        ("repeat\ncut 1\nuntil top(hand) == AS", "`while not (CONDITION)`"),
        ("repeat until p\ncut 1\nend", "`while not (CONDITION)`"),
        ("repeat 3\nbreak\nend", "write it with `while`"),
    ] {
        let output = check(written);
        assert!(!output.expect_status(2).expect_stderr_contains(help).stderr.contains("did you mean"), "{output}");
    }
}

#[test]
fn what_is_accepted_but_was_hardly_meant_gets_a_warning() {
    for (written, warning) in [
        ("pile more_cards = standard minus AS", "did you mean `without`?"),
        ("pile more_cards = AS..KS 去掉 AS", "did you mean `without`?"),
        ("pile more_cards = standard plus joker", "only spaces between them"),
        ("for i in 4..1\ncut i\nend", "use `5 - i`"),
        ("assert forall(i in 4..1: p)", "holds no number"),
        ("cut 53 / 5", "this is 10"),
        ("formulas\nE(size(table) + 1) == 11\nend", "`mean(...)`"),
    ] {
        check(written).expect_status(0).expect_stderr_contains("warning").expect_stderr_contains(warning);
    }
    let meant = "param n = 0\npile signs = plus minus times\nfor i in 1..n\ncut (n + 5) / 2 + 6 / 3\nend\n\
        formulas\nE (size(table) + 1) == 1\nE(size(table) == 0)\nP(p) > 1/3\nend";
    assert_eq!(check(meant).expect_status(0).stderr, "");
}

#[test]
fn a_warning_hides_no_error() {
    for written in [
        "assert 53 / 5",
        "formulas\nAG p and exists(i in 1-3: F p)\nend",
        "formulas\n(AG p) and size(hand) == 53 / 5\nend",
    ] {
        check(written).expect_status(2).expect_stderr_contains("error:");
    }
}
