//! `perform` and `crib`.

use serde_json::json;

use crate::expect_in_order;
use crate::support::Test;

fn on_text(command: &str, trick: &str) -> Test {
    Test::new().file("a.trick", trick).args([command, "a.trick"])
}

#[cfg(unix)]
#[test]
fn three_questions_find_a_card_that_was_only_thought_of() {
    for (seed, place) in [("1", 0), ("2", 10), ("3", 20)] {
        let test = Test::new().args(["perform", "twenty_one_observed", "--deal", "--seed", seed]).env("NO_COLOR", "1");
        let (mut terminal, mut thought) = (crate::terminal::Terminal::start(test.command()), None);
        for _ in 0..3 {
            let (screen, _) = terminal.read_until(&["answer> "]);
            expect_in_order(&screen, &["column[3]", "Which column is your card in?"]);
            let hand = screen.split_whitespace().skip_while(|word| *word != "hand");
            let card = thought.get_or_insert_with(|| hand.skip(1).nth(place).expect("21 cards").to_owned());
            let mut columns = screen.lines().filter(|line| line.contains("column["));
            let column =
                columns.position(|line| line.split_whitespace().any(|word| word == card)).expect("it is dealt");
            terminal.press(&format!("{}\n", column + 1));
        }
        expect_in_order(&terminal.read_until(&["answer> "]).0, &[&format!("chosen is {}.", thought.unwrap())]);
    }
}

#[test]
fn an_impossible_answer_is_asked_again_and_the_one_before_can_be_taken_back() {
    let output = Test::new().args(["perform", "mutus_nomen", "--deal"]).stdin("y\ny\ny\nback\nn\nn\nn\n").run();
    expect_in_order(&output.expect_status(0).stdout, &["row 3?", "That cannot be so", "row 2?", "row 4?", "I have it"]);
    Test::new().args(["perform", "de_bruijn"]).stdin("yes\n").run().expect_status(3);
}

#[test]
fn real_cards_are_named_by_the_spectator() {
    let output = Test::new().args(["perform", "si_stebbins_observed"]).stdin("4h\n").run();
    output.expect_status(0).expect_stdout_contains("chosen is 7S.");
    let output = Test::new().args(["perform", "monte"]).stdin("1 2\nready\n2 3\n2S\n").run();
    output.expect_status(0).expect_stdout_contains("chosen is 2S.");
    let glimpse = "deck standard\nobserver m\nshuffle\nshow hand[1..3] to m\nformulas\nknows(m, hand[2])\nend\n";
    let output = on_text("perform", glimpse).stdin("QH QH 3C\nQH 9D 3C\n").run();
    expect_in_order(&output.expect_status(0).stdout, &["That cannot be so", "hand[2] is 9D."]);
}

#[test]
fn a_guess_comes_with_its_chance() {
    let output = Test::new().args(["perform", "little_fibs", "--set", "taken=3"]).stdin("16\n").run();
    output.expect_status(0).expect_stdout_contains("My best guess").expect_stdout_contains("1/2");
}

#[test]
fn a_crib_has_a_row_for_each_view() {
    let crib = |arguments: &[&str]| Test::new().arg("crib").args(arguments).run();
    let rows = crib(&["little_fibs", "--json"]).expect_status(0).json()["rows"].clone();
    assert_eq!(rows.as_array().map(Vec::len), Some(15));
    assert_eq!(rows[0], json!({"view": ["3"], "answer": ["1", "2"], "chance": "1"}));
    assert_eq!(crib(&["twenty_one_observed"]).stdout.matches(" card shown").count(), 21);
    assert_eq!(crib(&["si_stebbins_observed", "--csv"]).stdout.lines().count(), 53);
    assert_eq!(crib(&["de_bruijn", "--html"]).stdout.matches("<li>").count(), 16);
    crib(&["monte"]).expect_status(3).expect_stderr_contains("endlessly many views");
    crib(&["shousui"]).expect_status(2).expect_stderr_contains("no `knows`");
    let wide = "deck a\nobserver m\nselect n in 1..3001\nshow n to m\nformulas\nknows(m, n)\nend\n";
    on_text("crib", wide).run().expect_status(3).expect_stderr_contains("more than 3,000 rows");
}

#[test]
fn an_empty_question_is_warned_of() {
    let output = on_text("verify", "deck a b\nobserver m\nformulas\nknows(m, top(hand))\nend\n").run();
    expect_in_order(&output.expect_status(0).stderr, &["never shown anything", "the same on every play"]);
}
