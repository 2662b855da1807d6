//! `:redo`, `:delete` and `:edit`.

use crate::support::Test;
use crate::{converse, expect_in_order};

#[test]
fn redo_follows_undo_until_the_next_entry() {
    let output =
        converse(&Test::new(), "deck a b c\ncut anywhere\n2\n:undo\n:undo\n:redo\n:redo\nhand\n:undo\ncut 1\n:redo");
    expect_in_order(&output, &["Put back: deck a b c", "Put back: cut anywhere", "\nc a b\n", "nothing to redo"]);
}

#[test]
fn delete_takes_out_a_line_or_a_block_and_keeps_the_choices() {
    let typed = "deck a b c d\ncut 1\nrepeat 2\nreverse 2\nend\ncut anywhere\n2\n";
    let output = converse(&Test::new(), &format!("{typed}:delete 3\n:delete 2\nhand\n:list\n:undo\nhand"));
    let story =
        ["Deleted: repeat 2 reverse 2 end", "Deleted: cut 1", "\nc d a b\n", "2  cut anywhere\nTook", "\nd a b c\n"];
    expect_in_order(&output, &story);
    let output = converse(&Test::new(), &format!("{typed}:delete 2..6\n:list"));
    assert!(output.ends_with("   1  deck a b c d\n"), "{output}");
}

#[test]
fn delete_refuses_what_would_break_the_trick() {
    let output = converse(&Test::new(), "deck a b\nlet n = 1\ncut n\n:delete 2\n:delete 9\n:delete\n:list");
    expect_in_order(&output, &["nothing has changed", "no line `9`", "needs the number", "3  cut n"]);
}

#[cfg(unix)]
fn with_editor(script: &str) -> Test {
    Test::new().file("editor", script).env_remove("VISUAL").env("EDITOR", "sh editor")
}

#[cfg(unix)]
#[test]
fn edit_takes_up_what_the_editor_leaves() {
    let output = converse(&with_editor("echo 'cut 2' >> \"$1\""), "deck a b c\n:edit\nhand\n:undo\nhand");
    expect_in_order(&output, &["\nc a b\n", "Took back: :edit", "\na b c\n"]);
    let abandoned = converse(&with_editor("echo 'cut 2' >> \"$1\"; exit 1"), "deck a b c\n:edit\nhand");
    expect_in_order(&abandoned, &["nothing has changed", "\na b c\n"]);
    expect_in_order(&converse(&with_editor("").env("EDITOR", "./absent"), ":edit"), &["could not be started"]);
}

#[cfg(unix)]
#[test]
fn a_draft_with_a_mistake_is_opened_again() {
    let editor =
        with_editor("if grep -q repeat \"$1\"; then echo end; else printf 'repeat 2\\ncut 1\\n'; fi >> \"$1\"");
    let output = converse(&editor, "deck a b c\n:edit\nhand\n:edit\nhand");
    expect_in_order(&output, &["opens your draft again", "\na b c\n", "\nc a b\n"]);
}
