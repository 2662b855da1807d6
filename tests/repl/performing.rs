//! `trickc run` on a pseudo-terminal.

use crate::expect_in_order;
use crate::support::Test;
use crate::terminal::Terminal;
use crate::user::CTRL_D;

const TRICK: &str = "\
deck alpha beta gamma
say \"Left or right?\"
select side
  case left: cut 1
  case right: cut 2
end
repeat any
  reverse all
end
say \"Done.\"
";

/// The whole conversation, and the exit status.
fn perform(flags: &[&str], answers: &[&str]) -> (String, i32) {
    let test = Test::new().file("a.trick", TRICK).args(["run", "a.trick"]).args(flags);
    let mut terminal = Terminal::start(test.command());
    let mut screen = String::new();
    for answer in answers {
        screen += &terminal.read_until(&["answer> "]).0;
        terminal.press(answer);
    }
    let (rest, status) = terminal.finish();
    (screen + &rest, status)
}

#[test]
fn it_speaks_asks_again_and_shows_the_cards() {
    let (screen, status) = perform(&[], &["up\n", "r\n", "yes\n", "no\n"]);
    let story = ["Left or right?", "Choose side: left or right", "not an option", "gamma [alpha beta]", "yes or no"];
    expect_in_order(&screen, &[&story[..], &["[beta alpha gamma]", "Done.", "--replay '2,2,1'"]].concat());
    assert_eq!(status, 0);
}

#[test]
fn hide_leaves_patter_and_questions() {
    let (screen, status) = perform(&["--hide"], &["\n", "n\n"]);
    expect_in_order(&screen, &["Left or right?", "Choose side: left or right", "Choose side = ", "Done."]);
    assert!(status == 0 && !screen.contains("alpha"), "{screen}");
}

#[test]
fn only_what_is_left_is_asked() {
    expect_in_order(&perform(&["--answer", "side=left"], &["n\n"]).0, &["--replay '1,1'"]);
    assert!(!perform(&["--seed", "3"], &[]).0.contains("Enter"));
}

#[test]
fn a_spectator_may_leave() {
    let (screen, status) = perform(&[], &[CTRL_D]);
    assert!(status == 3 && screen.contains("left before the end"), "{screen}");
}

#[test]
fn the_time_limit_does_not_run_while_a_person_answers() {
    let (screen, status) = perform(&["--timeout", "0"], &["left\n", "no\n"]);
    assert!(status == 0 && screen.contains("Done."), "{screen}");
}

#[test]
fn hide_does_not_ask_how_a_shuffle_fell() {
    let test =
        Test::new().file("a.trick", "deck a b c\nshuffle\nriffle\nsay \"Done.\"").args(["run", "a.trick", "--hide"]);
    let (screen, asked) = Terminal::start(test.command()).read_until(&["answer> "]);
    assert_eq!(asked, None, "{screen}");
    expect_in_order(&screen, &["Shuffle hand", "Done."]);
}
