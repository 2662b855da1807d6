//! `trickc report`, as far as it can be tried without a browser. `.ci/page` does the rest.

#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;
use support::{Output, Test};

fn report(trick: &str, flags: &[&str]) -> Output {
    Test::new().file("a.trick", trick).args(["report", "a.trick", "-o", "a.html"]).args(flags).run()
}

fn page(trick: &str) -> String {
    report(trick, &[]).expect_status(0).read("a.html")
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).map(move |rest| rest.split(close).next().unwrap())
}

fn data(page: &str) -> Value {
    serde_json::from_str(between(page, "type=\"application/json\">", "</script>").next().unwrap()).unwrap()
}

fn titles(page: &str) -> Vec<String> {
    data(page)["tours"].as_array().unwrap().iter().map(|tour| tour["title"].as_str().unwrap().to_owned()).collect()
}

/// Each row of the heat map, with `-` for a blank cell.
fn heat(page: &str) -> Vec<String> {
    let figure =
        |cell: &str| Some(cell.rsplit('>').next().unwrap()).filter(|text| !text.is_empty()).unwrap_or("-").to_owned();
    let row = |row| between(row, "<td", "</td>").map(figure).collect::<Vec<_>>().join(" ");
    between(between(page, "<tbody>", "</tbody>").next().unwrap(), "<tr>", "</tr>").map(row).collect()
}

#[test]
fn the_heat_map_tells_equal_faces_apart() {
    let page = page("deck a a b\npile table\nselect n in 1, 1, 2, 3\ntake 1 at n to table\ndiscard 1\n");
    assert!(page.contains("Computed over every play"));
    assert_eq!(heat(&page), ["- 50% 50%", "25% 25% 50%", "75% 25% -"]);
}

#[test]
fn the_heat_map_follows_equal_faces_through_the_prelude() {
    assert_eq!(heat(&page("deck a a a\nmonge(hand)\n")), ["- 100% -", "100% - -", "- - 100%"]);
}

#[test]
fn the_heat_map_sums_a_loop_at_will() {
    assert_eq!(heat(&page("deck 1..3\nrepeat any\n  move_to_end 1\nend\n"))[0], "57% 14% 29%");
}

#[test]
fn the_heat_map_weighs_a_riffle() {
    assert_eq!(heat(&page("deck 1..3\nriffle\n"))[0], "63% 25% 13%");
}

#[test]
fn a_shuffle_that_nobody_looks_at_needs_no_samples() {
    let page = page("deck 1..20\nshuffle\ndiscard 18\n");
    assert!(page.contains("Computed over every play"));
    assert_eq!(heat(&page), ["5% 5% 90%"; 20]);
}

#[test]
fn a_shuffle_that_is_looked_at_keeps_all_its_orders() {
    let page = page("deck 1..3\nshuffle\nif rank(hand[1]) > rank(hand[2])\n  swap hand[1], hand[2]\nend\n");
    assert_eq!(heat(&page), ["67% - 33%", "33% 33% 33%", "- 67% 33%"]);
}

#[test]
fn plays_merge_unless_an_answer_is_told_later() {
    let forks = |ending: &str| {
        let page = page(&format!("deck a\nselect x in 1..5\nselect y in 1..2\n{ending}\n"));
        data(&page)["maze"]["forks"].as_array().unwrap().len()
    };
    assert_eq!(["", "say \"{x}\"", "let z = x", "formulas\n  E x > 0\nend"].map(forks), [2, 6, 6, 6]);
    let passed_on = ["for v in x, 0\nsay \"{v}\"\nend", "routine tell(v)\nsay \"{v}\"\nend\ntell(x)"];
    assert_eq!(passed_on.map(forks), [6, 6]);
}

#[test]
fn a_shuffled_deck_is_sampled_the_same_way_each_time_and_says_so() {
    let trick = "deck 1..12\nshuffle\ncut rank(top(hand))\ncut anywhere\n";
    let first = page(trick);
    assert!(first.contains("Estimated from 20,000 random plays (seed 0)"));
    assert_eq!(data(&first)["maze"]["drawn"], true);
    assert!(first == page(trick));
    assert_ne!(heat(&first), heat(&report(trick, &["--seed", "1"]).read("a.html")));
}

#[test]
fn an_unexpected_verdict_gives_status_1_and_a_page_that_opens_on_it() {
    let trick = "deck a b c\ncut anywhere\nformulas\n  can: EF top(hand) == b\n  must: AF top(hand) == b\n  P(F top(hand) == b)\nend\n";
    let page = report(trick, &[]).expect_status(1).read("a.html");
    assert_eq!(titles(&page), ["Counterexample: must", "A sample play", "Witness: can"]);
    assert!(page.contains("1 formula not as expected") && page.contains("the chance is 1/2 (50"));
}

#[test]
fn a_trick_that_never_ends_still_gets_a_page() {
    let page = report("deck a b\nwhile true\n  cut 1\nend\n", &[]).expect_status(1).read("a.html");
    assert_eq!(titles(&page)[0], "The fault");
    assert!(page.contains("can never end") && page.contains("There is no heat map"));
}

#[test]
fn giving_up_gives_status_3_and_no_verdict() {
    let trick = "deck 1..30\nshuffle\nformulas\n  at_end hand[1] != hand[2]\nend\n";
    let page = report(trick, &["--engine", "explicit", "--timeout", "0"]).expect_status(3).read("a.html");
    assert!(page.contains("The search gave up") && page.contains(">unknown<"));
}

#[test]
fn a_long_play_skips_to_its_end() {
    let data = data(&page("deck 1..7\nrepeat 5000\n  cut 1\nend\n"));
    assert_eq!(data["tours"][0]["steps"].as_array().unwrap().len(), 2002);
    assert!(data["texts"].as_array().unwrap().contains(&"3,001 steps later".into()));
}

#[test]
fn too_many_cards_leave_the_verdicts_and_the_source() {
    let page = page("deck 1..600\ncut 1\n");
    assert!(page.contains("There is no player") && page.contains("<span class=\"move\">cut</span>"));
}

#[test]
fn a_wrong_file_leaves_an_old_page_alone() {
    let output =
        Test::new().file("a.trick", "dek a").file("a.html", "old").args(["report", "a.trick", "-o", "a.html"]).run();
    assert_eq!(output.expect_status(2).read("a.html"), "old");
}

#[test]
fn the_page_never_overwrites_a_trick() {
    let output = Test::new().file("a.trick", "deck a").args(["report", "a.trick", "-o", "./a.trick"]).run();
    assert_eq!(output.expect_status(2).read("a.trick"), "deck a");
    let both = Test::new().file("a.trick", "deck a").file("b.trick", "deck b");
    assert_eq!(both.args(["report", "a.trick", "-o", "b.trick"]).run().expect_status(2).read("b.trick"), "deck b");
}

#[test]
fn a_play_is_titled_for_what_it_shows_of_the_whole_formula() {
    let trick = "deck a b c\ncut anywhere\nformulas\n  never: !EF top(hand) == b\nend\n";
    let page = report(trick, &[]).expect_status(1).read("a.html");
    assert_eq!(titles(&page), ["Counterexample: never", "A sample play"]);
}

#[test]
fn a_chart_of_the_chosen_card_replaces_a_heat_map_that_says_nothing() {
    let page = page(&std::fs::read_to_string(support::repository("tricks/twenty_one.trick")).unwrap());
    assert!(page.contains("Where chosen can be") && page.contains("21, then 7, then 3, then 1"));
    assert!(!page.contains("Where each card ends up"));
    let asked = report("deck a b c\ncut anywhere\n", &["--follow", "c"]).read("a.html");
    assert!(
        asked.contains("Where c can be")
            && asked.contains("Where each card ends up")
            && asked.contains("\"followed\":[2]")
    );
}

#[test]
fn the_page_says_what_the_terminal_says_of_a_failure() {
    let trick = "deck a b c\nselect n in 1..3\ncut n\nformulas\nat_end top(hand) != c -> size(hand) == 3\nat_end n == 2 -> top(hand) == a\nend";
    let page = report(trick, &[]).read("a.html");
    for part in ["fails exactly when n is 2", "top(hand) is c", "a ended 2nd in hand, not 1st.", "Checked on 3 plays."]
    {
        assert!(page.contains(part), "no {part:?}");
    }
}
