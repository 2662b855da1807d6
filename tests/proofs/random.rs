//! On random tricks, `prove` must name the very values at which `verify` first fails, or none if it never does.
//!
//! `PROOF_SEEDS=100..5000` tries other tricks, and `PROOF_SMT=FOLDER` keeps their obligations for another solver.

use std::env;

use serde_json::{Value, json};
use trickc::{Limits, Outcome, Trick};

use crate::support::Test;
use crate::{entries, generate};

/// `verify` takes too long on some of these tricks with more cards.
const MOST_CARDS: usize = 8;

#[test]
fn prove_agrees_with_verify_at_every_small_size() {
    let seeds = env::var("PROOF_SEEDS").unwrap_or("0..60".to_owned());
    let (first, end) = seeds.split_once("..").expect("PROOF_SEEDS is a range");
    let [mut proved, mut refuted, mut unknown] = [0; 3];
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let text = generate::trick(seed);
        let smt = env::var("PROOF_SMT").ok().map(|folder| format!("--smt={folder}/{seed}"));
        let output = Test::new().args(["prove", "-", "--json", "--timeout=10"]).args(smt).stdin(&text).run();
        let found = output.json();
        assert!(found["fault"].is_object(), "seed {seed}:\n{text}\n{output}");
        let (largest, failures) = first_failures(&text, entries(&found).count());
        for (number, (entry, failure)) in entries(&found).zip(failures).enumerate() {
            let context = format!("entry {number} of seed {seed}:\n{text}\n{output}");
            match entry["result"].as_str() {
                Some("proved") => {
                    assert_eq!(failure, None, "{context}");
                    proved += 1;
                }
                Some("refuted") => {
                    assert_eq!(
                        failure.as_ref(),
                        Some(&entry["set"]).filter(|set| set["n"].as_i64() <= Some(largest)),
                        "{context}"
                    );
                    refuted += 1;
                }
                _ => {
                    let why = entry["why"].as_str().unwrap();
                    assert!(!why.contains("confirm") && !why.contains("own checks"), "{context}");
                    assert!(failure.is_none_or(|set| set["n"].as_i64() > entry["checked_to"].as_i64()), "{context}");
                    unknown += 1;
                }
            }
        }
    }
    println!("{proved} proved, {refuted} refuted, {unknown} unknown");
    assert!(proved > unknown && refuted > unknown, "{proved} proved, {refuted} refuted, {unknown} unknown");
}

/// The largest `n` tried, and the least values with a fault and with each formula false.
fn first_failures(text: &str, count: usize) -> (i64, Vec<Option<Value>>) {
    let mut failures = vec![None; count];
    let least = text["param n = 4 in ".len()..][..1].parse().unwrap();
    let largest =
        if text.contains("(1..2) * n") || text.contains("(1..n) * 2") { MOST_CARDS / 2 } else { MOST_CARDS - 2 } as i64;
    for (n, k) in (least..=largest).flat_map(|n| (1..=n).map(move |k| (n, k))) {
        let trick =
            Trick::compile(text, &[("n", n), ("k", k)]).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"));
        let failed: Vec<bool> = match trick.verify(&Limits::default()) {
            Outcome::Checked { formulas, .. } => {
                [false].into_iter().chain(formulas.iter().map(|one| one.holds != Some(one.expected))).collect()
            }
            Outcome::Fault(_) => vec![true],
            other => panic!("{other:?} of\n{text}"),
        };
        for (failure, _) in failures.iter_mut().zip(failed).filter(|(_, failed)| *failed) {
            failure.get_or_insert(json!({"n": n, "k": k}));
        }
    }
    (largest, failures)
}
