//! Play counts and chances, each worked out by a formula or a recurrence that knows nothing of the language.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::report;

fn factorial(n: usize) -> UBig {
    (1..=n).map(UBig::from).product()
}

fn binomial(n: usize, k: usize) -> UBig {
    factorial(n) / factorial(k) / factorial(n - k)
}

fn fraction(above: impl Into<UBig>, below: impl Into<UBig>) -> RBig {
    RBig::from_parts(above.into().into(), below.into())
}

fn total(terms: impl Iterator<Item = RBig>) -> RBig {
    terms.fold(RBig::ZERO, |sum, term| sum + term)
}

#[track_caller]
fn expect_chance(trick: &str, chance: &RBig) {
    assert_eq!(report(trick).json()["formulas"][0]["probability"], chance.to_string(), "the chance in {trick}");
}

#[test]
fn plays_are_counted_in_full() {
    let counts = [
        ("twenty_one", factorial(52) * 21_u8),
        ("gergonne", factorial(52) * 27_u8 * 27_u8),
        ("clock", factorial(40) * 12_u8),
        ("colour_sort", factorial(52)),
        ("gilbreath", UBig::ONE << 52),
        ("reversed_card", factorial(52) * 52_u8 * 50_u8 * factorial(52)),
        ("fitch_cheney", binomial(18, 5)),
    ];
    for (trick, plays) in counts {
        assert_eq!(report(trick).json()["plays"], plays.to_string(), "the plays of {trick}");
    }
}

#[test]
fn two_hands_hold_equally_many_aces() {
    let holding = |aces| fraction(binomial(4, aces) * binomial(48, 13 - aces), binomial(52, 13));
    expect_chance("ace_bet", &total((0..=4).map(|aces| holding(aces) * holding(aces))));
}

/// Undoing three riffles is giving each card one of eight labels at random and sorting by label, ties in order.
/// The top card stays on top if no other has a lower label.
#[test]
fn the_top_card_survives_three_riffles() {
    let ways: UBig = (1..=8_u8).map(|labels| UBig::from(labels).pow(51)).sum();
    expect_chance("three_riffles", &fraction(ways, UBig::from(8_u8).pow(52)));
}

/// The chance that walkers at two places meet, given the values of the cards that neither has stood on.
fn walkers_meet(behind: usize, ahead: usize, unseen: &[usize]) -> RBig {
    if behind == ahead {
        return RBig::ONE;
    }
    let onward = (0..unseen.len()).filter(|&card| behind + unseen[card] <= 13).map(|card| {
        let next = behind + unseen[card];
        walkers_meet(next.min(ahead), next.max(ahead), &[&unseen[..card], &unseen[card + 1..]].concat())
    });
    total(onward) * fraction(1_u8, unseen.len())
}

#[test]
fn kruskal_walks_meet() {
    let values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 5, 5, 5];
    expect_chance("kruskal", &(total((1..=10).map(|secret| walkers_meet(1, secret, &values))) * fraction(1_u8, 10_u8)));
}

#[test]
fn penney_wins_by_conways_odds() {
    // The best answers to the four kinds of call win 7 to 1, 3 to 1, 2 to 1 and 2 to 1.
    let wins = [(7_u8, 8_u8), (3, 4), (2, 3), (2, 3)].map(|(won, games)| fraction(won, 4 * games));
    expect_chance("penney", &total(wins.into_iter()));
}

#[test]
fn a_named_ace_makes_a_second_likelier() {
    let (hands, with_none, with_one) = (binomial(52, 13), binomial(48, 13), binomial(48, 12) * 4_u8);
    expect_chance("second_ace", &fraction(&hands - &with_none - with_one, hands - with_none));
    let named = RBig::ONE - fraction(binomial(48, 12), binomial(51, 12));
    assert_eq!(report("second_ace").json()["formulas"][1]["probability"], named.to_string());
}
