//! How a play that goes wrong is told.

use crate::{call, follow_replay};

fn told(trick: &str) -> String {
    call("verify", trick, &[]).expect_status(1).stdout.clone()
}

#[test]
fn choices_moves_and_the_values_at_the_deciding_moment() {
    let trick = "\
deck a b c a b c
pile hidden
select name in 2..3
move_to_end name
insert_block 2 anywhere
take 1 to hidden
turn_over 2 at 4
discard 1
formulas
  define p = size(hidden) == 1 -> bottom(hand) == top(hidden)
  matched: AG p
end";
    insta::assert_snapshot!(told(trick), @r"
    Counterexample to matched: AG p
    Piles read from the top. [ ] marks the cards that moved; ' means face up.
    * marks b.
        start    hand    a b* c a b* c
                 hidden  (empty)
       line 3  Choose name = 2
               · now p is true
       line 4  Move 2 cards from the top to the bottom
                 hand    c a b* c [a b*]
       line 5  Put the top 2 cards back under 1 card (gap 1 of 3)
                 hand    b* [c a] c a b*
       line 6  Put the top card on hidden
                 hand    c a c a b*
                 hidden  [b*]
       line 7  Turn over cards 4 to 5
                 hand    c a c [b'* a']
       line 8  ▶ Decided here, before this line's move: on this play it fails
                 hand    c a c b'* a'
                 hidden  b*
                 p is false
                   size(hidden) == 1 is true
                     size(hidden) is 1
                   bottom(hand) == top(hidden) is false
                     bottom(hand) is a'
                     top(hidden) is b
               The other b is 4th in hand, not 5th.
       line 8  Discard the top card
                 hand    a c b'* a'
          end    hand    a c b'* a'
                 hidden  b*

    a.trick: 6 plays
      ✗ false  matched: AG p
                 fails on every play
    The formula is not as expected.

    In short, the counterexample to matched, following b:
      choices  name = 2, option 1 on line 5
       line 4  Move 2 cards from the top to the bott…  3rd and 6th in hand
       line 5  Put the top 2 cards back under 1 card   1st and 6th in hand
       line 6  Put the top card on hidden              5th in hand, 1st in hidden
       line 7  Turn over cards 4 to 5                  4th in hand, 1st in hidden
               The other b is 4th in hand, not 5th.
    Replay it: trickc run a.trick --replay '1,1'
    ");
}

#[test]
fn every_move_marks_the_cards_that_it_handled() {
    let trick = "\
deck 1..6
pile left, right
move_to_top 2
cut 1
insert_block 2 at 3
deal 3 to left, right face_up
take 1 at 2 under left
swap hand[1], right[1]
gather left, right
reverse 2 at 2
faro in
monge(hand)
discard all at 5
assert size(hand) == 2 + 3";
    insta::assert_snapshot!(told(trick), @r"
    A play that cannot be finished
    Piles read from the top. [ ] marks the cards that moved; ' means face up.
        start    hand   1 2 3 4 5 6
                 left   (empty)
                 right  (empty)
       line 3  Move 2 cards from the bottom to the top
                 hand   [5 6] 1 2 3 4
       line 4  Cut 1 card to the bottom
                 hand   6 1 2 3 4 [5]
       line 5  Put the top 2 cards back under 2 cards
                 hand   2 3 [6 1] 4 5
       line 6  Deal 3 cards onto left and right, face up
                 hand   1 4 5
                 left   [6' 2']
                 right  [3']
       line 7  Put card 2 under left
                 hand   1 5
                 left   6' 2' [4]
       line 8  Swap card 1 with card 1 of right
                 hand   [3'] 5
                 right  [1]
       line 9  Gather left and right onto hand
                 hand   [6' 2' 4 1] 3' 5
                 left   (empty)
                 right  (empty)
      line 10  Reverse the order of cards 2 to 3
                 hand   6' [4 2'] 1 3' 5
      line 11  Give hand an in-faro
                 hand   [1 6' 3' 4 5 2']
      line 12  Do monge(hand)
                 hand   [2' 4 6' 1 3' 5]
      line 13  Discard card 5 and all below it
                 hand   2' 4 6' 1
      line 14  ▶ Fault here: assert size(hand) == 2 + 3
                 hand   2' 4 6' 1
                 left   (empty)
                 right  (empty)
                 size(hand) == 2 + 3 is false
                   size(hand) is 4
                   2 + 3 is 5

    fault: this assertion is false
        ╭─[a.trick:14:1]
     14 │ assert size(hand) == 2 + 3
        · ──────────────────────────
        ╰────

    a.trick: a fault on line 14, so there are no verdicts.

    In short, the way to the fault:
               … 3 earlier moves …
       line 6  Deal 3 cards onto left and right, fac…
       line 7  Put card 2 under left
       line 8  Swap card 1 with card 1 of right
       line 9  Gather left and right onto hand
      line 10  Reverse the order of cards 2 to 3
      line 11  Give hand an in-faro
      line 12  monge(hand)
      line 13  Discard card 5 and all below it
               size(hand) == 2 + 3 is false
                 size(hand) is 4
                 2 + 3 is 5
    Replay it: trickc run a.trick
    ");
}

#[test]
fn a_failed_forall_names_its_element() {
    let trick = "deck AS 2S 3H 4S\ndefine dark(c) = black(c)\ncut 1\nformulas\nat_end forall(c in hand: dark(c))\nend";
    insta::assert_snapshot!(told(trick), @r"
    Counterexample to at_end forall(c in hand: dark(c))
    Piles read from the top. [ ] marks the cards that moved; ' means face up.
    * marks 3H.
        start    hand  AS 2S 3H* 4S
       line 3  Cut 1 card to the bottom
                 hand  2S 3H* 4S [AS]
          end  ▶ Decided here: on this play it fails
                 hand  2S 3H* 4S AS
                 forall(c in hand: dark(c)) is false
                   for c = 3H (card 2):
                     dark(c) is false
                       black(c) is false
                         c is 3H
               3H ended 2nd in hand.

    a.trick: 1 play
      ✗ false  at_end forall(c in hand: dark(c))
                 fails on the only play
    The formula is not as expected.
    Replay it: trickc run a.trick
    ");
}

#[test]
fn long_plays_and_long_piles_are_folded_but_no_choice_is() {
    let trick = "deck 1..200\nrepeat 500\ncut 3\nend\ncut anywhere\nrepeat 500\ncut 1\nend\nformulas\nat_end top(hand) == 1\nend";
    let text = told(trick);
    assert!(text.lines().count() < 70 && text.lines().all(|line| line.chars().count() <= 90), "{text}");
    assert_eq!(text.matches("… 492 steps left out …").count(), 2, "{text}");
    assert!(text.contains("(gap 1 of 199)") && text.contains(" more … "), "{text}");
}

#[test]
fn wide_names_line_up() {
    let text = told("deck 杯 筷 勺\npile 口袋\ntake 1 to 口袋\nassert false");
    assert!(text.contains(" hand  筷 勺\n") && text.contains(" 口袋  [杯]\n"), "{text}");
}

#[test]
fn a_nested_formula_marks_its_moment_too() {
    let trick = "deck a b c\ncut anywhere\ndiscard 1\ncut 1\nformulas\nAG EF top(hand) == b\nend";
    assert!(told(trick).contains("▶ Decided here"), "{}", told(trick));
}

#[test]
fn a_fault_comes_with_the_play_that_reaches_it() {
    let output = call("verify", "deck a b c\nselect n in 2..4\ndiscard n", &[]);
    insta::assert_snapshot!(output.expect_status(1).stdout, @r"
    A play that cannot be finished
    Piles read from the top. [ ] marks the cards that moved; ' means face up.
        start    hand  a b c
       line 2  Choose n = 4
       line 3  ▶ Fault here: discard n
                 hand  a b c

    fault: too few cards: this needs 4 cards in `hand`, which has only 3 cards
       ╭─[a.trick:3:1]
     3 │ discard n
       · ─────────
       ╰────

    a.trick: a fault on line 3, so there are no verdicts.
    Replay it: trickc run a.trick --replay 3
    ");
    assert_eq!(follow_replay(&output, &["--json"]).expect_status(1).json()["fault"]["line"], 3);
}

#[test]
fn a_trick_that_cannot_end_is_replayed_to_its_fault() {
    let output = call("verify", "deck a b c\nselect n in 1..2\nwhile n == 2\ncut anywhere\nend", &[]);
    output.expect_status(1).expect_stdout_contains("can never end");
    follow_replay(&output, &[]).expect_status(1).expect_stdout_contains("can never end");
}
