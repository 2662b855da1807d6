//! Owners, links and the caps of the operating system.

use std::fs::{self, OpenOptions, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::Command;

use crate::support::{TRICKC, Test, repository};

#[test]
fn formatting_keeps_the_very_file_with_its_owner_mode_and_links() {
    let test = Test::new().file("a.trick", "deck    a   b");
    fs::set_permissions(test.path("a.trick"), Permissions::from_mode(0o660)).unwrap();
    fs::hard_link(test.path("a.trick"), test.path("twin.trick")).unwrap();
    let identity = || fs::metadata(test.path("a.trick")).map(|file| (file.ino(), file.uid(), file.gid(), file.mode()));
    let before = identity().unwrap();
    assert_eq!(test.clone().args(["fmt", "a.trick"]).run().expect_status(0).read("twin.trick"), "deck a b\n");
    assert_eq!((identity().unwrap(), fs::read_dir(test.path("")).unwrap().count()), (before, 2));
}

#[test]
fn a_file_that_may_not_be_written_is_left_alone() {
    let test = Test::new().file("a.trick", "deck    a");
    fs::set_permissions(test.path("a.trick"), Permissions::from_mode(0o444)).unwrap();
    assert_eq!(test.args(["fmt", "a.trick"]).run().expect_status(2).read("a.trick"), "deck    a");
}

#[test]
fn a_page_is_written_through_links_and_streams() {
    let test = Test::new().file("a.trick", "deck a").file("log", "earlier\n").args(["report", "a.trick", "-o"]);
    symlink("page.html", test.path("link.html")).unwrap();
    assert!(test.clone().arg("link.html").run().expect_status(0).read("page.html").starts_with("<!doctype"));
    assert!(test.path("link.html").is_symlink());
    let log = OpenOptions::new().append(true).open(test.path("log")).unwrap();
    assert!(test.clone().arg("/dev/stdout").command().stdout(log).output().unwrap().status.success());
    assert!(fs::read_to_string(test.path("log")).unwrap().starts_with("earlier\n<!doctype"));
    fs::hard_link(test.path("a.trick"), test.path("twin.html")).unwrap();
    assert_eq!(test.arg("twin.html").run().expect_status(2).read("a.trick"), "deck a");
}

#[test]
fn a_page_goes_beside_its_trick_and_replaces_only_a_report() {
    let test = Test::new().file("mine/a.trick", "deck a").args(["report", "mine/a.trick"]);
    for _ in 0..2 {
        assert!(test.run().expect_status(0).read("mine/a.html").starts_with("<!doctype"));
    }
    assert_eq!(test.file("mine/a.html", "precious").run().expect_status(2).read("mine/a.html"), "precious");
}

fn status_under(cap: &str, test: &Test, arguments: &str) -> Option<i32> {
    let script = format!("ulimit {cap} && exec \"$0\" {arguments}");
    Command::new("sh").args(["-c", &script, TRICKC]).current_dir(test.path("")).output().unwrap().status.code()
}

#[test]
fn threads_do_not_use_up_a_cap_on_address_space() {
    let trick = fs::read(repository("tricks/fitch_cheney.trick")).unwrap();
    let test = Test::new().file("a.trick", trick);
    assert_eq!(status_under("-v 2000000", &test, "verify a.trick --set cards=24 --threads 64"), Some(0));
}

#[test]
fn a_cap_on_data_ends_a_growing_search_with_status_3() {
    let trick =
        "deck 1..13\nrepeat any\nselect k in 2..13\ninsert_block 1 at k\nend\nformulas\nAG EF top(hand) == 1\nend";
    let test = Test::new().file("a.trick", trick).file("b.trick", "deck a b\ncut anywhere");
    assert_eq!(status_under("-d 130000", &test, "verify a.trick --engine explicit"), Some(3));
    assert_eq!(status_under("-d 130000", &test, "verify b.trick"), Some(0));
}

#[test]
fn the_limits_cover_the_reading_of_a_trick() {
    let test = Test::new().file("a.trick", format!("deck a\n{}", "cut 1\n".repeat(690_000))).file("b.trick", "deck a");
    for limit in [["--max-memory", "100M"], ["--timeout", "0.01"]] {
        let output = test.clone().args(["verify", "--json", "a.trick", "b.trick"]).args(limit).run();
        assert_eq!(output.expect_status(3).expect_stdout_contains("while still reading").json_lines().len(), 2);
    }
    test.args(["plays", "a.trick", "--max-memory", "100M"])
        .run()
        .expect_status(3)
        .expect_stderr_contains("still reading");
}
