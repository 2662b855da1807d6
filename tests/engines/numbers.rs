//! Means whose right answers come from a recurrence, on tricks that only linearity or accumulators bring within reach.

use serde_json::Value;

use crate::support::{Output, Test};

fn verify(text: &str, flags: &[&str]) -> Output {
    Test::new().args(["verify", "-", "--json"]).args(flags).stdin(text).run()
}

fn values(text: &str) -> Vec<Value> {
    let report = verify(text, &[]).expect_status(0).json();
    report["formulas"].as_array().unwrap().iter().map(|formula| formula["value"].clone()).collect()
}

const TOSSES: &str = "deck a b\nlet tosses = 0\nlet gains = 10\nlet last = false\nwhile not last\n\
                      select last in false, true\nlet tosses = 1 + tosses\nlet gains = gains - (if last then -3 else 1)\n\
                      cut 1\nend\nformulas\n";

#[test]
fn a_count_that_only_a_mean_reads_needs_no_bound() {
    // The tosses are geometric with mean 2. Given that they are odd, (tosses + 1) / 2 is geometric with mean 4/3.
    let asked = "mean(tosses)\nmean(gains)\nmean(3 * tosses - gains + 1)\nmean(tosses given top(hand) == b)\n\
                 mean(if top(hand) == b then tosses else 0)\nend";
    assert_eq!(values(&format!("{TOSSES}{asked}")), ["2", "12", "-5", "5/3", "10/9"]);
}

#[test]
fn a_count_that_is_read_in_any_other_way_gets_no_answer() {
    for asked in ["mean(tosses * tosses + gains)", "mean(tosses + gains)\nmax(tosses)", "mean(tosses * gains)"] {
        verify(&format!("{TOSSES}{asked}\nend"), &["--max-memory", "80M"]).expect_status(3);
    }
}

#[test]
fn a_whole_deck_may_be_shuffled_until_an_ace_is_on_top() {
    let text = "deck standard\nlet tries = 1\nshuffle\nwhile rank(top(hand)) != ace\nshuffle\nlet tries = tries + 1\nend\n\
                formulas\nmean(tries)\nend";
    assert_eq!(values(text), ["13"]);
}

#[test]
fn a_sum_over_a_whole_deck_is_taken_term_by_term() {
    // Each of 51 pairs of neighbours shares a rank with chance 3/51, and the mean rank is 7.
    let text = "deck standard\nshuffle\nformulas\nmean(count(i in 2..size(hand): rank(hand[i]) == rank(hand[i - 1])))\n\
                mean(sum(i in 1..20: i * rank(hand[i])))\nend";
    assert_eq!(values(text), ["3", "1470"]);
}

#[test]
fn samples_estimate_each_kind_of_number() {
    let text = "deck 1..4\nshuffle\ndefine n = rank(top(hand))\nformulas\nmean(n)\nmax(n given n < 4)\n\
                distribution(n > 1)\nP(at_end n == 1 given n < 3)\nend";
    let report = verify(text, &["--samples", "2000", "--seed", "1"]).expect_status(3).json();
    let estimate = |number: usize| &report["so_far"][number]["estimate"];
    let covers = |estimate: &Value, truth: f64| {
        let [low, high] = ["low", "high"].map(|end| estimate[end].as_f64().unwrap());
        low < truth && truth < high && high - low < 0.12
    };
    assert!(
        covers(estimate(0), 2.5) && covers(&estimate(2)["distribution"][1], 0.75) && covers(estimate(3), 0.5),
        "{report}"
    );
    assert_eq!(estimate(1)["seen"], "3");
}

#[test]
fn a_sweep_reports_each_value() {
    let text = "param n = 2\ndeck 1..n\nshuffle\nformulas\nmean(rank(top(hand)))\nend";
    let output = Test::new().args(["solve", "-", "--for", "n=1..3", "--json"]).stdin(text).run();
    let report = output.expect_status(0).json();
    let rows = report["tables"][0]["rows"].as_array().unwrap();
    assert_eq!(rows.iter().map(|row| &row["value"]).collect::<Vec<_>>(), ["1", "3/2", "2"]);
}
