//! Searches large enough for lanes, bitmaps, staged shuffles, threads and wide keys.

use crate::{answers, verify};

/// Three even moves on the top `moving` cards of `size`.
fn mix(moving: usize, size: usize) -> String {
    format!(
        "deck 1..{size}
        repeat any
          observe
          select move
            case one: insert_block 1 at 3
            case two: insert_block 2 at {}
            case three
              swap hand[2], hand[3]
              swap hand[3], hand[4]
          end
        end",
        moving - 1
    )
}

#[test]
fn even_moves_reach_half_of_the_orders_with_keys_of_any_width() {
    for size in [8, 14, 52] {
        let formula = format!("AG hand != [2 1 3..{size}]");
        let report = verify(&mix(8, size), &[&formula], &["--json", "--engine", "explicit"]).expect_status(0).json();
        assert_eq!(report["states"], 40320 / 2, "{size} cards");
    }
}

#[test]
fn a_distant_counterexample_is_the_same_with_and_without_edges_and_threads() {
    let reversed = "AG hand != [8..1]";
    let replay = |formulas: &[&str], threads| {
        let output = verify(&mix(8, 8), formulas, &["--json", "--threads", threads]);
        output.expect_status(1).json()["formulas"][0]["replay"].as_str().unwrap().to_owned()
    };
    let moves =
        |replay: &str| replay.split(',').skip(1).step_by(2).map(|case| if case == "3" { 2 } else { 1 }).sum::<u32>();
    let (lean, full) = (replay(&[reversed], "1"), replay(&[reversed, "AG EF empty"], "1"));
    assert_eq!(replay(&[reversed], "3"), lean);
    assert_eq!(replay(&[reversed, "AG EF empty"], "3"), full);
    assert_eq!(moves(&lean), moves(&full));
}

#[test]
fn a_state_that_outgrows_its_key_is_not_lost() {
    let statements =
        "deck a\nlet big = 1\nlet bigger = 1\nrepeat 30\nselect k in 2, 4\nlet big = big * k\nlet bigger = -big\nend";
    // Only 30 twos give 2^30.
    assert_eq!(answers(statements, &["P(at_end big - bigger == 2147483648)"], &[]), ["1/1073741824"]);
}

#[test]
fn a_loop_through_hundreds_of_states_is_solved_exactly() {
    // Merging faces leaves 6 states, and without it there are 360.
    let formula = ["P(at_end top(hand) == 1)"];
    let merged = answers(&mix(6, 6), &formula, &[]);
    assert!(merged[0].contains('/'));
    assert_eq!(answers(&mix(6, 6), &formula, &["--engine", "explicit"]), merged);
}

/// The report with every reduction, which must not depend on the threads, or on these reductions but for its states.
fn same_without(statements: &str, formulas: &[&str], reductions: &[&str]) -> serde_json::Value {
    let report = |flags: &[&str]| verify(statements, formulas, &[&["--json", "--engine", "explicit"], flags].concat());
    let (one, three) = (report(&["--threads", "1"]), report(&["--threads", "3"]));
    assert_eq!(one.stdout, three.stdout);
    let mut whole = one.json();
    for reduction in reductions {
        let without = report(&["--without", reduction]).json();
        whole["states"] = without["states"].clone();
        assert_eq!(whole, without, "without {reduction}");
    }
    one.json()
}

#[test]
fn the_longest_game_of_topswops_is_found_among_all_orders() {
    let game =
        "deck 1..8\nshuffle\nlet steps = 0\nwhile top(hand) != 1\nreverse rank(top(hand))\nlet steps = steps + 1\nend";
    let report = same_without(game, &["at_end steps <= 22", "E at_end steps == 22"], &["lanes", "staged-shuffles"]);
    assert_eq!((&report["ok"], &report["plays"]), (&true.into(), &"40320".into()));
}

#[test]
fn lanes_lap_a_long_loop_when_the_interpreter_does() {
    let statements = "deck 1..40\ncut anywhere\nselect n in 0..30\nselect extra in 0, 1
        while n < 19 * rank(top(hand)) + extra\nlet n = n + 1 + n % 2\nend";
    let flags = ["--json", "--engine", "explicit", "--without", "lanes"];
    let formulas = ["P(at_end n % 3 == 0)"];
    assert_eq!(same_without(statements, &formulas, &[]), verify(statements, &formulas, &flags).json());
}

#[test]
fn plays_are_counted_without_edges_where_states_are_met_again_later() {
    // The second choice is made only now and then, so a state is reached after different numbers of steps.
    let statements = "deck 1..9\nrepeat 6\nselect k in 1..9\ninsert_block 1 at k
        if rank(top(hand)) % 3 == 0\nselect j in 1..2\nmove_to_end j\nend\nend";
    let formulas = ["at_end size(hand) == 9", "E at_end top(hand) == 8"];
    let verbose = verify(statements, &formulas, &["--engine", "explicit", "--verbose"]);
    assert!(verbose.stdout.contains("(forward-counts)"), "{verbose}");
    let counted = same_without(statements, &formulas, &[]);
    let graph =
        verify(statements, &formulas, &["--json", "--engine", "explicit", "--without", "forward-counts"]).json();
    assert_eq!(
        [&counted["ok"], &counted["plays"], &counted["states"]],
        [&true.into(), &graph["plays"], &graph["states"]]
    );
}

#[test]
fn bitmaps_and_labels_change_no_answer() {
    let verbose = verify(&mix(8, 8), &["AG hand != [2 1 3..8]"], &["--verbose"]);
    assert!(verbose.stdout.contains("(bitmaps)"), "{verbose}");
    assert_eq!(same_without(&mix(8, 8), &["AG hand != [2 1 3..8]"], &["bitmaps"])["states"], 40320 / 2);
    let nested = ["AG (more -> EF hand == [1..8])", "EF AG hand != [8..1]", "AG EF hand == [2 1 3..8] expect false"];
    assert_eq!(same_without(&mix(8, 8), &nested, &["labelling", "elision"])["ok"], true);
}

#[test]
fn a_look_at_a_card_adds_no_state() {
    let looking = mix(8, 8).replace("observe", "observe\nassert rank(top(hand)) > 0");
    assert_eq!(same_without(&looking, &["AG hand != [2 1 3..8]"], &["elision"])["states"], 40320 / 2);
}
