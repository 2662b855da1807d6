//! Damages sound files at random. `TRICKC_FUZZ_ROUNDS` asks for a longer run than the quick one.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{on_large_stack, sound_cases};
use crate::check::{Trick, analyse};
use crate::source::{Source, Span};
use crate::syntax::{self, vocabulary};

const ODD_PIECES: &str = "\n \n ( ) [ ] , : .. \" “ ” { } \\ # = == ! | ; -> - * / 0 1 0.5 99999999999999999999 AS K♣ ♠ 🂡 \
                          hand col p （ ２ 名 \u{301} \u{fe0f} \u{1b} \r \u{2028} monge(hand) say\"{ KС given";

struct Generator(ChaCha8Rng);

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound.max(1)
    }

    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }
}

fn damaged(dice: &mut Generator, text: &str, odd: &[&str]) -> Vec<u8> {
    let mut pieces: Vec<&str> = syntax::tokens(text).iter().map(|token| &text[token.span.range()]).collect();
    for _ in 0..=dice.below(4) {
        let (place, other) = (dice.below(pieces.len()), dice.below(pieces.len()));
        match dice.below(6) {
            0 => pieces[place] = "",
            1 => pieces.swap(place, other),
            2 => pieces.insert(place, dice.pick(odd)),
            3 => pieces[place] = dice.pick(odd),
            _ => pieces[place] = pieces[other],
        }
    }
    let mut bytes = pieces.join(" ").replace(" (", "(").into_bytes();
    let place = dice.below(bytes.len());
    match dice.below(20) {
        0 => bytes.truncate(place),
        1 => bytes[place] = dice.below(256) as u8,
        2 => bytes = [b"\xff\xfe", &bytes[place..]].concat(),
        _ => {}
    }
    bytes
}

fn examine(bytes: &[u8]) {
    let Ok(source) = Source::decode("fuzz", bytes) else { return };
    let text = source.text();
    let is_sound = |span: Span| text.get(span.range()).is_some();
    assert!(syntax::tokens(text).iter().all(|token| is_sound(token.span)));
    syntax::is_unfinished(text);
    let analysis = analyse(&source, &[]);
    for diagnostic in &analysis.diagnostics {
        let places = diagnostic.notes.iter().map(|note| note.0).chain(diagnostic.fix.as_ref().map(|fix| fix.span));
        assert!(places.chain([diagnostic.span]).all(is_sound), "{diagnostic:?}");
    }
    analysis.trick.iter().for_each(has_no_stand_in);
}

fn has_no_stand_in(trick: &Trick) {
    assert!(!format!("{:?} {:?}", trick.body, trick.conditions).contains(&usize::MAX.to_string()));
}

#[test]
fn no_damage_causes_a_panic() {
    on_large_stack(|| {
        let rounds = std::env::var("TRICKC_FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
        let mut seeds: Vec<String> = sound_cases().into_iter().map(|(_, text)| text).collect();
        seeds.extend(include_str!("problems.txt").split("---\n").map(str::to_owned));
        seeds.extend(include_str!("mistakes.txt").split("---\n").map(str::to_owned));
        let odd: Vec<&str> =
            ODD_PIECES.split(' ').chain(vocabulary::entries().iter().map(|entry| entry.name)).collect();
        let mut dice = Generator(ChaCha8Rng::seed_from_u64(52));
        for _ in 0..rounds {
            let seed = &seeds[dice.below(seeds.len())];
            let bytes = damaged(&mut dice, seed, &odd);
            let outcome = std::panic::catch_unwind(|| examine(&bytes));
            assert!(outcome.is_ok(), "on\n{}", String::from_utf8_lossy(&bytes));
        }
    });
}
