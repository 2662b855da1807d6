//! `solve --stack`.

use std::collections::{BTreeSet, VecDeque};

use crate::support::Test;
use crate::{entries, on_file, on_text, text};

const RANKS: [&str; 13] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
const RANK_NAMES: &str = "ace two three four five six seven eight nine ten jack queen king";

fn order(solve: Test) -> Option<String> {
    let output = solve.args(["--stack", "--json"]).run();
    let order = entries(&output.json()["solutions"]).first().map(|solution| text(&solution["deck"]).to_owned());
    output.expect_status(i32::from(order.is_none()));
    order
}

#[test]
fn the_spelling_stack_is_the_traditional_one() {
    let found = order(on_file("solve", "tricks/spelling_stack.trick"));
    assert_eq!(found.unwrap(), "3S 8S 7S AS QS 6S 4S 2S JS KS 10S 9S 5S");
}

#[test]
fn a_whole_deck_spells_itself() {
    let found = order(on_file("solve", "tricks/spelling_stack_52.trick")).unwrap();
    let mut hand: VecDeque<&str> = found.split(' ').collect();
    for (suit, suit_name) in [("H", "hearts"), ("C", "clubs"), ("D", "diamonds"), ("S", "spades")] {
        for (rank, rank_name) in RANKS.iter().zip(RANK_NAMES.split(' ')) {
            hand.rotate_left(format!("{rank_name}of{suit_name}").len() % hand.len());
            assert_eq!(hand.pop_front().unwrap(), format!("{rank}{suit}"));
        }
    }
}

#[test]
fn an_order_for_every_cut_of_a_whole_deck_alternates_colours() {
    let trick = "deck standard\nselect n in 0..51\ncut n\nformulas\nat_end red(hand[1]) != red(hand[2])\nend";
    let found = order(on_text("solve", trick)).unwrap();
    let reds: Vec<bool> = found.split(' ').map(|card| card.ends_with(['H', 'D'])).collect();
    assert!(reds.len() == 52 && reds.windows(2).all(|pair| pair[0] != pair[1]), "{found}");
}

#[test]
fn gilbreaths_stack_is_found_through_a_riffle() {
    let trick = "deck AH..8H AS..8S\npile table\nselect k in 0..16\ndeal k to table\nriffle table, hand\n\
        formulas\nat_end forall(i in 1..8: red(hand[2 * i - 1]) != red(hand[2 * i]))\nend";
    let found = order(on_text("solve", trick)).unwrap();
    let reds: Vec<bool> = found.split(' ').map(|card| card.ends_with('H')).collect();
    assert!(reds.windows(2).all(|pair| pair[0] != pair[1]), "{found}");
}

#[test]
fn a_cyclic_stack_is_found_from_its_rule() {
    let trick = "deck standard\ncut anywhere\nformulas\n\
        at_end rank(top(hand)) == (rank(bottom(hand)) + 2) % 13 + 1 and suit(top(hand)) != suit(bottom(hand))\nend";
    let found = order(on_text("solve", trick)).unwrap();
    let cards: Vec<(&str, &str)> = found.split(' ').map(|card| card.split_at(card.len() - 1)).collect();
    let rank = |card: (&str, &str)| RANKS.iter().position(|rank| *rank == card.0).unwrap();
    assert!(
        cards.windows(2).all(|pair| rank(pair[1]) == (rank(pair[0]) + 3) % 13 && pair[0].1 != pair[1].1),
        "{found}"
    );
}

#[test]
fn impossible_orders_of_a_whole_deck_are_proved_so() {
    let impossible = [
        // Only four cards are aces.
        "select n in 1..5\nformulas\nat_end rank(hand[n]) == 1\nend",
        "cut anywhere\nformulas\nat_end top(hand) == AS\nend",
        // Colours cannot alternate round a ring of 51.
        "discard 1\nselect n in 0..50\ncut n\nformulas\nat_end red(hand[1]) != red(hand[2])\nend",
        "shuffle\nformulas\nP(at_end red(top(hand))) > 1/2\nend",
        "deal 53 to table",
    ];
    for rest in impossible {
        assert_eq!(order(on_text("solve", &format!("deck standard\npile table\n{rest}"))), None, "{rest}");
    }
}

#[test]
fn a_search_that_is_cut_short_claims_nothing() {
    let output = on_file("solve", "tricks/spelling_stack.trick").args(["--stack", "--timeout", "0", "--json"]).run();
    assert!(output.expect_status(3).json().get("solutions").is_none());
}

const BODIES: [&str; 8] = [
    "cut anywhere",
    "for c in hand\nmove_to_end rank(c)\nreverse 2\nend",
    "move_to_end rank(top(hand))\ntake 1 to table\nmove_to_end rank(top(hand))",
    "select c in hand where c != top(hand)\ncut position(c, hand)",
    "while rank(top(hand)) > rank(hand[2])\nmove_to_end 2\nreverse 2 at 2\nend",
    "repeat any\nmove_to_end 2\nend\nassert top(hand) != 2",
    "deal 2 to table\nriffle table, hand\nturn_over 1",
    "let first = top(hand)\nshuffle\nassert first != 1",
];

const FORMULAS: [&str; 11] = [
    "at_end top(hand) != 1",
    "at_end bottom(hand) == 1 expect false",
    "G rank(top(hand)) >= rank(bottom(hand))",
    "at_end top(hand) == hand[3]",
    "top(hand) == 3 & X X top(hand) == 1",
    "E at_end hand == [3 1 2 1]",
    "EF (more & top(hand) == 2) expect false",
    "P(at_end rank(top(hand)) + rank(hand[2]) == 4) >= 1/2",
    "AG EF hand[2] == 3",
    "(A at_end top(hand) == 3) | (E X top(hand) == hand[2])",
    "at_end forall(i in 1..2: rank(hand[i]) > rank(hand[i + 1]))",
];

#[test]
fn an_order_is_found_exactly_when_trying_them_all_finds_one() {
    let orders: BTreeSet<String> = (0..81)
        .map(|code| [1, 3, 9, 27].map(|place| code / place % 3 + 1))
        .filter(|cards| (1..=3).map(|face| cards.iter().filter(|&&card| card == face).count()).eq([2, 1, 1]))
        .map(|cards| cards.map(|card| card.to_string()).join(" "))
        .collect();
    let mut outcomes = BTreeSet::new();
    for (body, formula) in BODIES.iter().flat_map(|body| FORMULAS.map(|formula| (body, formula))) {
        let trick = |order: &str| format!("deck {order}\npile table\n{body}\nformulas\n{formula}\nend");
        let verify = Test::new().args(["verify", "--json", "--engine", "explicit"]);
        let verdicts = orders.iter().fold(verify, |test, order| test.file(order, trick(order)).arg(order)).run();
        assert!(verdicts.status <= 1, "{verdicts}");
        let passing = orders.iter().zip(verdicts.json_lines()).filter(|(_, verdict)| verdict["ok"] == true);
        let passing: Vec<&String> = passing.map(|(order, _)| order).collect();
        let found = order(on_text("solve", &trick("1 1 2 3")));
        let agrees = found.as_ref().map_or(passing.is_empty(), |found| passing.contains(&found));
        assert!(agrees, "{found:?}, but these pass: {passing:?}\n{}", trick("1 1 2 3"));
        outcomes.insert(found);
    }
    assert!(outcomes.len() > 5 && outcomes.contains(&None), "{outcomes:?}");
}

#[test]
fn a_time_limit_comes_with_advice_that_fits_the_command() {
    for (command, flags, advice) in [
        ("solve", &["--stack"][..], "raise `--timeout`, or order fewer cards"),
        ("explain", &[], "raise `--timeout`, or explain the trick with fewer"),
        ("export", &["--to", "dot"], "raise `--timeout`, or export it with fewer"),
    ] {
        let output = on_file(command, "tricks/spelling_stack.trick").args(flags).args(["--timeout", "0"]).run();
        assert!(!output.expect_status(3).expect_stderr_contains(advice).stderr.contains("--samples"), "{output}");
    }
}
