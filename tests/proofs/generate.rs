//! Seeded random tricks with the ranged parameters `n` and `k`.
//!
//! Counts mostly fit their piles, and claims are mostly of one card or two, so that many hold for some sizes or all.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// In each form, `{x}` stands for a form of the kind `x`. A kind in capitals is the same throughout its form.
const KINDS: &[(&str, &[&str])] = &[
    ("deck", &["1..n", "1..n", "1..n", "n..1", "(1..2) * n", "1..n 2 1", "2..n (1) * 2", "(1..n) * 2"]),
    ("pile", &["hand", "hand", "hand", "side", "row[v]"]),
    ("other", &["side", "row[1]", "row[3 - v]"]),
    ("small", &["1", "1", "2", "3", "k", "v", "n / 2", "n - k"]),
    ("few", &["1", "2", "min(k, size(hand))", "size(hand) / 2", "size(hand) - 1", "all"]),
    ("at", &["1", "1", "2", "k", "size(hand)", "(size(hand) + 1) / 2"]),
    ("kind", &["in", "out"]),
    (
        "move",
        &[
            "move_to_end {small}",
            "move_to_top {small}",
            "cut {few}",
            "cut anywhere",
            "reverse {few}",
            "turn_over {few}",
            "reverse min({small}, size({PILE})) from {PILE} at bottom",
            "turn_over size(hand) / 2 at 2",
            "turn_over all from {pile}",
            "faro {kind} {pile}",
            "swap hand[1], hand[size(hand) / 2 + 1]",
            "insert_block 1 anywhere",
            "insert_block 2 at {at}",
            "deal_and_drop(hand, min({small}, size(hand)))",
            "take 1 at 2 under hand",
            "take c to hand",
            "shuffle 2",
            "deal {few} to {OTHER}\n{return}",
            "deal all to row\ngather row[v], row[3 - v]",
            "deal all to row, side face_up\ngather side, row",
            "deal {few} to row\ngather row, hand in any order",
            "take {few} to side\nfaro {kind} side, hand",
            "cut anywhere to side\nfaro {kind} hand, side at bottom",
            "deal {few} to side face_down\nriffle side, hand",
        ],
    ),
    ("return", &["gather hand, side, row", "gather row, side, hand", "gather row, hand, side"]),
    (
        "once",
        &[
            "riffle",
            "shuffle",
            "discard 1",
            "discard size(hand) / 3 at 2",
            "take 1 at {at} to {other}",
            "deal 2 to row",
            "cut anywhere to {other}",
            "insert_block 1 into side at 1",
            "swap hand[1], side[1]",
            "let c = hand[{at}]",
            "select c in hand",
            "select c in hand where c != top(hand)",
            "select v in 1..2",
            "let start = hand",
            "observe",
            "select x in 0..n where x % 2 == k % 2\nmove_to_end x",
            "select x in 1..k weight x - 1 + v\ncut x",
            "select x, y in 1..size(hand)\nswap hand[x], hand[y]",
            "select p in row\ntake 1 to p",
            "assert {test} or n > 3",
        ],
    ),
    (
        "statement",
        &[
            "{move}",
            "{move}",
            "{move}",
            "{move}",
            "{once}",
            "{once}",
            "{once}",
            "if {test}\n{move}\nend",
            "if {test}\n{once}\nelse\n{move}\nend",
            "select w\ncase one\n{move}\ncase two\n{once}\nend",
            "repeat 2\n{move}\nend",
            "repeat any\n{move}\nend",
            "repeat any\nselect w\ncase one\n{move}\ncase two\n{move}\nend\nend",
            "repeat k\n{move}\nend",
            "for i in 1..min(k, 2)\nturn_over i\nend",
            "for d in hand[1..2]\ntake d under hand\nend",
            "while size(hand) > max(2, n - 2)\ndiscard 1\nend",
            "while size(hand) > 2\ndeal 1 to side\nend",
            "repeat any\nif size(hand) > 2\ndiscard 1 at 2\nend\nlet c = top(hand)\nend",
        ],
    ),
    ("card", &["top(hand)", "bottom(hand)", "hand[{at}]", "hand[{at}]", "c"]),
    ("any", &["{card}", "{card}", "{card}", "top({other})", "start[{at}]", "hand[2..n][k]"]),
    ("sign", &["!=", "!=", "!=", "<=", ">=", "=="]),
    (
        "test",
        &[
            "size(hand) % 2 == 0",
            "rank(top(hand)) {sign} {small}",
            "face_up(bottom(hand))",
            "k {sign} 2",
            "contains(side, c)",
        ],
    ),
    (
        "condition",
        &[
            "rank({any}) {sign} {small}",
            "rank({any}) != n",
            "rank({any}) {sign} rank({any})",
            "{any} != {any}",
            "{card} == {any}",
            "rank({card}) - rank({card}) != {small}",
            "not face_up({any})",
            "face_up({card}) == face_up({card})",
            "position(c, {pile}) {sign} {small}",
            "position(1, hand) != {at}",
            "contains(hand, 2)",
            "size({pile}) {sign} {small}",
            "forall(i in 1..size(hand): rank(hand[i]) != i + {small})",
            "forall(i in 2..size(hand): rank(hand[i]) != rank(hand[i - 1]) + 2)",
            "forall(d in hand: face_up(d) -> rank(d) {sign} {small})",
            "exists(d in hand: d == c)",
            "hand == start",
            "hand[1..n] != [(2..1) * (n / 2)]",
            "count(d in hand: face_up(d)) {sign} {small}",
            "max(d in hand: rank(d)) == n",
            "sum(i in 1..2: rank(hand[i])) != n + 1",
            "rank({card}) * v % n != k",
            "({condition}) or ({condition})",
        ],
    ),
    ("excuse", &["", "", "n < 4 or ", "n < 5 or ", "n % 2 == 0 -> ", "2 * k > n -> "]),
    (
        "claim",
        &["at_end {excuse}({condition})", "at_end {excuse}({condition})", "always {excuse}({condition})", "{rare}"],
    ),
    (
        "rare",
        &[
            "eventually {condition}",
            "at_end {condition} expect false",
            "!EF ({condition})",
            "EG ({condition}) expect false",
            "k > 1 -> F (empty & ({condition}))",
        ],
    ),
    ("range", &["2", "3", "3", "4"]),
    ("more", &["", "{statement}\n", "{statement}\n", "{statement}\n{statement}\n"]),
    (
        "trick",
        &[
            "param n = 4 in {range}..\nparam k = 1 in 1..n\ndeck {deck}\npile side\npile row[2]\nlet start = hand\nlet c = top(hand)\n\
        let v = k % 2 + 1\n{statement}\n{more}formulas\n{claim}\n{claim}\n{claim}\n{claim}\nend\n",
        ],
    ),
];

pub fn trick(seed: u64) -> String {
    expand("trick", &mut ChaCha8Rng::seed_from_u64(seed))
}

fn expand(kind: &str, dice: &mut ChaCha8Rng) -> String {
    let (_, forms) = KINDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(kind)).expect("each kind has forms");
    let mut text = forms[dice.next_u32() as usize % forms.len()].to_owned();
    while let Some((start, end)) = text.find('{').zip(text.find('}')) {
        let hole = text[start..=end].to_owned();
        let filling = expand(&hole[1..hole.len() - 1], dice);
        text = text.replacen(&hole, &filling, if hole == hole.to_uppercase() { usize::MAX } else { 1 });
    }
    text
}
