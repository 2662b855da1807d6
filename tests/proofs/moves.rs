//! Holds the prover's rule for each move to `verify`, card by card, back through the move and forwards.
//!
//! The range is open, so nothing here can be proved by trying every value.

use trickc::{Limits, Outcome, Trick};

use crate::support::Test;

const MOVES: &str = "move_to_end 7; move_to_top 2; cut n / 2; cut anywhere; cut anywhere to side; insert_block 2 at 3
    insert_block 2 anywhere; insert_block 1 into side at 2; deal all to row; deal 4 to side, row face_up; take 2 at 2 to side
    take 2 at 2 under hand; discard 2 at 2; reverse 3 at 2; turn_over 3 at bottom; swap hand[2], hand[n]; swap side[1], hand[2]
    gather side, hand in any order; faro in; faro out; faro out hand, side; faro in side, hand; faro in hand, side at bottom
    faro out side, hand at bottom; shuffle; shuffle 3; riffle; riffle side, hand; deal_and_drop(hand, 3)";

#[test]
fn each_move_takes_each_card_where_verify_does() {
    let mut claims = Vec::new();
    for (one, other) in (1..=5).flat_map(|one| (1..=5).map(move |other| (one, other))) {
        claims.push((5, format!("hand[{one}] != {other}")));
        claims.push((6, format!("position({other}, hand) != {one} + 1")));
        claims.extend((one == other).then(|| (5, format!("not face_up(hand[{one}])"))));
        claims.extend((one + other < 7).then(|| (5, format!("hand[2] != {one} or hand[3] != {other}"))));
    }
    let formulas: String = claims.iter().map(|(size, claim)| format!("at_end n == {size} -> {claim}\n")).collect();
    for action in MOVES.split([';', '\n']) {
        let beside = if action.contains("side") { "take 1 at 3 to side" } else { "" };
        let text = format!(
            "param n = 5 in 5..\ndeck 1..n\npile side, row[2]\n{beside}\n{action}\ngather row, side, hand\nformulas\n{formulas}end\n"
        );
        let real = [5, 6].map(|size| match Trick::compile(&text, &[("n", size)]).unwrap().verify(&Limits::default()) {
            Outcome::Checked { formulas, .. } => formulas,
            other => panic!("{other:?} of {action}"),
        });
        let found = Test::new().args(["prove", "-", "--json"]).stdin(&text).run().json();
        for (number, (size, claim)) in claims.iter().enumerate() {
            let wanted = if real[size - 5][number].holds == Some(true) { "proved" } else { "refuted" };
            assert_eq!(
                found["formulas"][number]["result"],
                wanted,
                "`{claim}` of {size} cards after `{}`",
                action.trim()
            );
        }
    }
}
