//! A program written against version 0.1.0. Types are spelled out, so that a change to one does not compile.

use std::fmt::Debug;
use std::time::Duration;

use trickc::{Card, Error, Fault, Limits, Outcome, Performance, Trick, Verdict};

fn compile(text: &str, parameters: &[(&str, i64)]) -> Trick {
    let compiled: Result<Trick, Vec<Error>> = Trick::compile(text, parameters);
    compiled.expect("the trick compiles")
}

#[test]
fn verdicts() {
    let trick = compile(include_str!("choices.trick"), &[]);
    let outcome: Outcome = trick.verify(&Limits::default());
    let Outcome::Checked { plays, formulas, .. } = outcome else { panic!("{outcome:?}") };
    let (plays, formulas): (String, Vec<Verdict>) = (plays, formulas);
    assert_eq!((plays.as_str(), formulas.len()), ("11424", 5));

    type Fields = (Option<String>, Option<bool>, bool, Option<String>, Option<String>);
    let fields = |Verdict { name, holds, expected, probability, replay, .. }| -> Fields {
        (name, holds, expected, probability, replay)
    };
    assert_eq!(fields(formulas[3].clone()), (Some("likely".into()), None, true, Some("91/576".into()), None));
    let (_, holds, expected, probability, replay) = fields(formulas[1].clone());
    assert_eq!((holds, expected, probability), (Some(false), false, None));
    assert_eq!(trick.perform(&replay.expect("a counterexample"), 0).expect("it fits").fault, None);
}

#[test]
fn parameters() {
    for (value, holds) in [(6, false), (7, true)] {
        let outcome = compile(include_str!("杯.trick"), &[("遍数", value)]).verify(&Limits::default());
        assert!(
            matches!(&outcome, Outcome::Checked { formulas, .. } if formulas[0].holds == Some(holds)),
            "{outcome:?}"
        );
    }
}

#[test]
fn performances() {
    let trick = compile(include_str!("control.trick"), &[]);
    let seeded: Result<Performance, Error> = trick.perform("", 1_u64);
    assert_eq!(trick.perform("2,1,1", 0), seeded);
    let Performance { replay, fault, piles, .. } = seeded.expect("a play");
    let (replay, fault): (String, Option<Fault>) = (replay, fault);
    let piles: Vec<(String, Vec<Card>)> = piles;
    assert_eq!((replay.as_str(), fault), ("2,1,1", None));
    let names: Vec<&str> = piles.iter().map(|pile| pile.0.as_str()).collect();
    assert_eq!(names, ["hand", "col[1]", "col[2]"]);
    let cards: Vec<(String, bool)> =
        piles.into_iter().flat_map(|pile| pile.1).map(|Card { face, up, .. }| (face, up)).collect();
    assert_eq!(cards, [("AS".into(), false), ("QD".into(), false), ("2H".into(), true), ("KC".into(), false)]);
}

#[test]
fn faults() {
    let trick = compile(include_str!("fault.trick"), &[]);
    let Outcome::Fault(fault) = trick.verify(&Limits::default()) else { panic!("no fault") };
    assert_eq!(trick.perform("3", 0).expect("it fits").fault.as_ref(), Some(&fault));
    let Fault { message, line, replay, .. } = fault;
    let (message, line, replay): (String, usize, String) = (message, line, replay);
    assert_eq!((message.is_empty(), line, replay.as_str()), (false, 3, "3"));
}

#[test]
fn limits() {
    let mut limits = Limits::default();
    assert_eq!((limits.max_memory, limits.timeout), (None, None));
    (limits.max_memory, limits.timeout) = (Some(1_u64 << 30), Some(Duration::from_secs(600)));
    let Outcome::GaveUp(reason) = compile(include_str!("vast.trick"), &[]).verify(&limits) else { panic!("an answer") };
    assert_ne!(reason, String::new());
}

#[test]
fn errors() {
    let error = Trick::compile(include_str!("wrong.trick"), &[]).expect_err("two errors").remove(1);
    let Error { message, place, help, .. } = error.clone();
    let (message, place, help): (String, Option<(usize, usize)>, Option<String>) = (message, place, help);
    assert_eq!((message.is_empty(), place, help.is_some()), (false, Some((3, 11)), true));
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().contains(&message));
    assert_eq!(compile(include_str!("fault.trick"), &[]).perform("9", 0).expect_err("no such option").place, None);
}

const _: () = {
    const fn shared<T: Clone + Debug + Send + Sync + 'static>() {}
    const fn compared<T: Clone + Debug + Send + Sync + 'static + Eq>() {}
    shared::<(Trick, Limits)>();
    compared::<(Card, Error, Fault, Outcome, Performance, Verdict)>();
};
