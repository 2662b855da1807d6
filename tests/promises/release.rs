//! The stored folders, and the calls listed in them.

use std::fs;
use std::path::PathBuf;

use crate::support::{Output, Test, repository};

pub struct Release(PathBuf);

/// A line `$ ARGUMENTS`, a line `status N`, and what the release printed.
pub struct Call {
    pub arguments: Vec<String>,
    pub status: i32,
    pub stdout: String,
    /// A copy of the release's folder, so that no call can change what is stored.
    folder: Test,
}

impl Release {
    pub fn all() -> Vec<Release> {
        let entries = fs::read_dir(repository("tests/promises")).expect("a folder");
        let paths = entries.map(|entry| entry.expect("an entry").path());
        let releases: Vec<_> = paths.filter(|path| path.is_dir()).map(Release).collect();
        assert!(!releases.is_empty(), "no release is stored");
        releases
    }

    pub fn read(&self, name: &str) -> String {
        let path = self.0.join(name);
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
    }

    pub fn calls(&self, list: &str) -> Vec<Call> {
        let files = fs::read_dir(&self.0).expect("a folder").map(|entry| entry.expect("an entry"));
        let folder =
            files.fold(Test::new(), |test, file| test.file(file.file_name(), fs::read(file.path()).expect("a file")));
        let text = self.read(list);
        let (mut lines, mut calls) = (text.split_inclusive('\n'), Vec::<Call>::new());
        while let Some(line) = lines.next() {
            let Some(command) = line.strip_prefix('$') else {
                calls.last_mut().expect("a list begins with a call").stdout += line;
                continue;
            };
            let status = lines.next().and_then(|line| line.strip_prefix("status ")?.trim().parse().ok());
            calls.push(Call {
                arguments: shlex::split(command).expect("closed quotes"),
                status: status.unwrap_or_else(|| panic!("{list} has no status for{command}")),
                stdout: String::new(),
                folder: folder.clone(),
            });
        }
        assert!(!calls.is_empty(), "{list} lists no call");
        calls
    }
}

impl Call {
    /// Makes the call again, and demands the stored status.
    pub fn repeat(&self) -> Output {
        let output = self.folder.clone().args(&self.arguments).run();
        output.expect_status(self.status);
        output
    }
}
