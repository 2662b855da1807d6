//! `plays`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::torn_cards::{Viewer, audience};
use crate::{SHOUSUI, entries, on_file, on_text};

const AT_WILL: &str = "deck 1..3\nrepeat any\nmove_to_end 1\nend";

#[test]
fn each_of_192_viewers_has_a_row() {
    let output = on_file("plays", SHOUSUI).run();
    let mut lines = output.expect_status(0).stdout.lines();
    let header = "play,n1,cards above block (line 11),native_place,cards above block (line 19),gender,hand,hidden,\
        halves_match,always_sometime,always_throughout,once_sometime,once_throughout";
    assert_eq!(lines.next(), Some(header));
    let row = |(number, viewer): (usize, Viewer)| {
        let Viewer { name, first_gap, buried, second_gap, thrown } = viewer;
        let (place, gender) = (["southerner", "northerner", "unknown"][buried - 1], ["male", "female"][thrown - 1]);
        let (last, hidden) = viewer.pieces();
        format!(
            "{number},{name},{first_gap},{place},{second_gap},{gender},[{last}],[{hidden}],true,true,false,true,false"
        )
    };
    assert_eq!(lines.collect::<Vec<_>>(), (1..).zip(audience()).map(row).collect::<Vec<_>>());
    assert_eq!(audience().len(), 192);
}

#[test]
fn the_shares_are_even_and_make_up_the_sheet() {
    let whole = on_file("plays", SHOUSUI).run().stdout;
    let (header, rows) = whole.split_once('\n').unwrap();
    let share = |part| on_file("plays", SHOUSUI).args(["--share", &format!("{part}/5")]).run().stdout;
    let parts: Vec<String> = (1..=5).map(|part| share(part).strip_prefix(header).unwrap()[1..].to_owned()).collect();
    assert_eq!(parts.iter().map(|part| part.lines().count()).collect::<Vec<_>>(), [39, 39, 38, 38, 38]);
    assert_eq!(parts.concat(), rows);
    for wrong in ["0/5", "6/5", "1/0", "2"] {
        on_file("plays", SHOUSUI).args(["--share", wrong]).run().expect_status(2);
    }
}

#[test]
fn too_many_plays_point_to_the_limit() {
    for trick in ["deck standard\nshuffle", AT_WILL, "deck standard\nshuffle\nrepeat any\ncut 1\nend"] {
        let refused = on_text("plays", trick).run();
        assert_eq!(refused.expect_status(3).expect_stderr_contains("--limit").stdout, "");
        let limited = on_text("plays", trick).args(["--limit", "5"]).run();
        let rows = limited.expect_status(0).stdout.lines().skip(1).map(|row| row.split_once(',').unwrap().1);
        assert_eq!(rows.collect::<BTreeSet<_>>().len(), 5, "{limited}");
    }
}

#[test]
fn a_choice_made_again_gets_another_column() {
    let expected = "play,another round (line 2) #1,another round (line 2) #2,another round (line 2) #3,hand\n\
        1,no,,,[1 2 3]\n2,yes,no,,[2 3 1]\n3,yes,yes,no,[3 1 2]\n";
    assert_eq!(on_text("plays", AT_WILL).args(["--limit", "3"]).run().stdout, expected);
}

#[test]
fn a_choice_that_only_some_plays_make_has_its_column_in_its_place() {
    let trick = "deck a\nselect m in 1..2\nif m == 2\nselect extra in 5..5\nend\nselect n in 7..7";
    let output = on_text("plays", trick).args(["--share", "1/2"]).run();
    assert_eq!(output.stdout, "play,m,extra,n,hand\n1,1,,7,[a]\n");
}

#[test]
fn a_loop_that_its_first_option_never_leaves_is_listed_too() {
    let trick = "deck a\nlet n = 1\nwhile n == 1\nselect n in 1..2\nend";
    assert_eq!(
        on_text("plays", trick).args(["--limit", "2"]).run().stdout,
        "play,n #1,n #2,hand\n1,1,2,[a]\n2,2,,[a]\n"
    );
}

#[test]
fn cells_stay_text_in_a_spreadsheet() {
    let trick = "deck 1 2 3\npile other = mar1\nselect c in other\nselect n in 123456789012345678..123456789012345678\n\
        shuffle\nformulas\n-n < min(1, 2)\nend";
    let output = on_text("plays", trick).args(["--share", "1/6"]).run();
    let expected = "play,c,n,shuffle (line 5),hand,other,\"formula 1: -n < min(1, 2)\"\n\
        1,[mar1],[123456789012345678],[1 2 3],[1 2 3],[mar1],true\n";
    assert_eq!(output.stdout, expected);
    assert_eq!(on_text("plays", "deck 杯子 勺子").run().stdout, "\u{feff}play,hand\n1,[杯子 勺子]\n");
}

#[test]
fn no_text_becomes_a_formula_a_number_or_a_date() {
    let texts = ["=1+1", "@SUM(A1)", "+1", "-1", "1/2", "1E5", "007", "TRUE", "Jan-5", "a;=1", "杯子", "cup"];
    let sheet =
        on_text("plays", &format!("deck a\nselect w in {}", texts.map(|text| format!("\"{text}\"")).join(", "))).run();
    let cells: Vec<_> = sheet.stdout.lines().skip(1).filter_map(|row| row.split(',').nth(1)).collect();
    let expected = "[=1+1] [@SUM(A1)] [+1] [-1] [1/2] [1E5] [007] [TRUE] [Jan-5] \"[a;=1]\" 杯子 cup";
    assert_eq!(cells.join(" "), expected);
    assert!(sheet.stdout.starts_with('\u{feff}'));
}

#[test]
fn no_two_headers_are_alike() {
    let sheet = on_text("plays", "deck a\nselect play in 1..1\nselect Play in 1..1").run();
    assert_eq!(sheet.stdout.lines().next(), Some("play,play (2),Play (3),hand"));
}

#[test]
fn json_rows_can_be_performed_again() {
    let sheet = on_file("plays", SHOUSUI).args(["--share", "64/64", "--json"]).run().expect_status(0).json();
    assert_eq!((&sheet["plays"], &sheet["ok"], entries(&sheet["rows"]).len()), (&json!("192"), &json!(true), 3));
    let row = &sheet["rows"][2];
    assert_eq!((&row["play"], &row["choices"][4]), (&json!(192), &json!({"name": "gender", "value": "female"})));
    let play = on_file("run", SHOUSUI).args(["--json", "--replay", row["replay"].as_str().unwrap()]).run().json();
    assert_eq!((&play["piles"], &play["formulas"]), (&row["piles"], &row["formulas"]));
}

#[test]
fn a_trick_with_a_fault_gets_no_sheet() {
    let output = on_text("plays", "deck a b\nselect n in 1..3\ndiscard n").run();
    assert_eq!(output.expect_status(1).expect_stderr_contains("--replay 3").stdout, "");
}

#[test]
fn instructions_leave_nothing_to_chance_or_to_the_prelude() {
    let trick = "deck a b c\nshuffle\ncut anywhere\nspell(hand, \"go\")";
    let output = on_text("plays", trick).args(["--share", "12/12", "--instructions"]).run();
    let expected = [
        "Play 12 of 12",
        "  1. Hold 3 cards face down in your hand: a b c, from the top.",
        "  2. Shuffle hand, so that hand is c b a, from the top.",
        "  3. Cut 2 cards to the bottom.",
        "  4. Move 2 cards from the top to the bottom.",
        "  5. Check that hand is b a c, from the top.",
    ];
    assert_eq!(output.stdout.lines().collect::<Vec<_>>(), expected);
}
