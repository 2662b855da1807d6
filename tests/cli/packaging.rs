//! Examples, help, completions and the manual page.

use std::fs;

use crate::support::{Test, repository};

#[test]
fn every_trick_of_the_repertoire_is_in_the_binary() {
    let listing = Test::new().arg("example").run();
    for path in fs::read_dir(repository("tricks")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        listing.expect_stdout_contains(&format!("{name}  "));
        assert_eq!(
            Test::new().args(["example", name]).run().expect_status(0).stdout,
            fs::read_to_string(&path).unwrap()
        );
    }
    listing.expect_stdout_contains("Shou sui gong ci shi");
}

#[test]
fn a_misspelt_example_is_guessed() {
    Test::new().args(["example", "shousiu"]).run().expect_status(2).expect_stderr_contains("did you mean `shousui`?");
}

#[test]
fn each_help_has_an_example() {
    let help = Test::new().arg("--help").run();
    let listed = help.expect_status(0).stdout.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.take_while(|line| !line.is_empty()).filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<_> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(commands.len() >= 15, "{help}");
    for command in commands {
        let output = Test::new().args([command, "--help"]).run();
        let examples = output.expect_status(0).stdout.split_once("Example").map(|(_, examples)| examples);
        assert!(examples.is_some_and(|examples| examples.contains("trickc")), "{output}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Test::new().args(["completions", shell]).run().expect_status(0).expect_stdout_contains("max-memory");
    }
}

#[test]
fn the_manual_has_a_page_for_each_command() {
    Test::new().arg("man").run().expect_status(0).expect_stdout_contains(".TH trickc 1");
    let written = Test::new().args(["man", "-o", "pages/man1"]).run();
    assert!(written.expect_status(0).read("pages/man1/trickc-verify.1").contains("samples"));
}

#[test]
fn no_packaged_test_reads_a_folder_that_is_left_out() {
    let manifest = fs::read_to_string(repository("Cargo.toml")).unwrap();
    let list = manifest.lines().find_map(|line| line.strip_prefix("exclude = ")).unwrap();
    let left_out: Vec<String> = serde_json::from_str(list).unwrap();
    let is_packaged = |suite: &fs::DirEntry| !left_out.contains(&format!("/tests/{}", suite.file_name().display()));
    let suites = fs::read_dir(repository("tests")).unwrap().map(Result::unwrap).filter(is_packaged);
    let files = suites.flat_map(|suite| fs::read_dir(suite.path())).flatten().map(|file| file.unwrap().path());
    for file in files.filter(|file| file.extension().is_some_and(|ending| ending == "rs")) {
        let code = fs::read_to_string(&file).unwrap();
        for folder in &left_out {
            assert!(!code.contains(&format!("\"{}/", &folder[1..])), "{} reads {folder}", file.display());
        }
    }
}

#[test]
fn an_example_can_be_named_in_place_of_a_file() {
    let output = Test::new().args(["verify", "shousui", "--json"]).run();
    assert_eq!(output.expect_status(0).expect_stderr_contains("the example of that name").json()["plays"], "192");
    Test::new().args(["run", "shousui.trick"]).run().expect_status(2).expect_stderr_contains("write just `shousui`");
    let own = Test::new().file("shousui.trick", "deck a").args(["run", "shousui"]).run();
    own.expect_status(2).expect_stderr_contains("did you mean `shousui.trick`?");
}
