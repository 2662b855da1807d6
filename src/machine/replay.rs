//! Replay texts. Users keep them, so this format never changes.
//!
//! Picks are joined by commas: `2` is the second option, `s3.1.2` an order by old positions, and `rLRRL` an
//! interleaving from the top. A last word `endless` claims that the trick can never end from there.

use std::fmt;
use std::str::FromStr;

use crate::cards::Pick;

const ENDLESS: &str = "endless";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Replay {
    pub picks: Vec<Pick>,
    pub endless: bool,
}

impl From<Vec<Pick>> for Replay {
    fn from(picks: Vec<Pick>) -> Replay {
        Replay { picks, endless: false }
    }
}

impl fmt::Display for Replay {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.picks.iter().map(word).chain(self.endless.then(|| ENDLESS.to_owned()));
        out.write_str(&words.collect::<Vec<_>>().join(","))
    }
}

fn word(pick: &Pick) -> String {
    match pick {
        Pick::Option(number) => (number + 1).to_string(),
        Pick::Order(order) => {
            format!("s{}", order.iter().map(|position| (position + 1).to_string()).collect::<Vec<_>>().join("."))
        }
        Pick::Interleaving(sides) => {
            "r".chars().chain(sides.iter().map(|&first| if first { 'L' } else { 'R' })).collect()
        }
    }
}

impl FromStr for Replay {
    /// A sentence that names the part at fault.
    type Err = String;

    fn from_str(text: &str) -> Result<Replay, String> {
        let mut words: Vec<&str> = text.split([',', '，']).map(str::trim).collect();
        if words == [""] {
            return Ok(Replay::default());
        }
        let endless = words.pop_if(|last| *last == ENDLESS).is_some();
        let read = |(index, word): (usize, &str)| {
            pick(word).ok_or_else(|| {
                let shown: String = word.chars().take(20).flat_map(char::escape_debug).collect();
                format!("part {} of the replay, `{shown}`, is not a choice such as 2, s3.1.2 or rLRRL", index + 1)
            })
        };
        Ok(Replay { picks: words.into_iter().enumerate().map(read).collect::<Result<_, _>>()?, endless })
    }
}

fn pick(word: &str) -> Option<Pick> {
    let from_one = |number: &str| number.parse::<u64>().ok()?.checked_sub(1);
    if let Some(order) = word.strip_prefix('s') {
        let positions = order.split('.').filter(|_| !order.is_empty());
        positions.map(|position| usize::try_from(from_one(position)?).ok()).collect::<Option<_>>().map(Pick::Order)
    } else if let Some(sides) = word.strip_prefix('r') {
        sides
            .chars()
            .map(|side| "LR".contains(side).then_some(side == 'L'))
            .collect::<Option<_>>()
            .map(Pick::Interleaving)
    } else {
        from_one(word).map(Pick::Option)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::{ProptestConfig, prop_assert_eq, proptest};
    use proptest::test_runner::RngSeed;

    use super::Replay;
    use crate::cards::Pick;

    #[test]
    fn the_stored_form_is_fixed() {
        let picks = vec![Pick::Option(1), Pick::Order(vec![2, 0, 1]), Pick::Interleaving(vec![true, false])];
        let replay = Replay { picks, endless: true };
        assert_eq!(replay.to_string(), "2,s3.1.2,rLR,endless");
        assert_eq!("2,s3.1.2,rLR,endless".parse(), Ok(replay));
        assert_eq!("".parse(), Ok(Replay::default()));
    }

    #[test]
    fn a_bad_part_is_named() {
        assert!("1,0".parse::<Replay>().unwrap_err().starts_with("part 2 of the replay, `0`,"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

        #[test]
        fn whatever_is_read_is_written_back_the_same(text in "([0-9]{1,21}|[srLR.,，+ é-]|endless){0,6}") {
            if let Ok(replay) = text.parse::<Replay>() {
                prop_assert_eq!(replay.to_string().parse(), Ok(replay));
            }
        }
    }
}
