//! A scratch folder to run `paratax` in, and checks on what it prints.

use std::ffi::OsString;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// Has left recursion, and two readings for `owls see mice near owls`.
pub const OWLS: &str = "\
S -> NP VP
VP -> 'hoot' | 'see' NP | VP PP
NP -> 'owls' | 'mice' | NP PP
PP -> 'near' NP
";

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// An environment variable. If it is not set, says that `test` is skipped.
pub fn variable(name: &str, test: &str) -> Option<OsString> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty());
    if value.is_none() {
        // Unlike `eprintln!`, this is seen when the test passes.
        let notice = format!("skipped {test}: {name} is not set\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    value
}

/// A folder in `PARATAX_DATA`. If that is set, the folder must be there.
pub fn data(folder: &str, test: &str) -> Option<PathBuf> {
    // Tests run in the package's folder, but people give paths from the repository's.
    let all = repository("").join(variable("PARATAX_DATA", test)?);
    let path = all.join(folder);
    assert!(path.is_dir(), "the data set {} is missing", path.display());
    Some(path)
}

pub struct Folder(TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with `g.psg` in it.
    pub fn with_grammar(text: &str) -> Self {
        Self::empty().with("g.psg", text)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `paratax` with `args`, split at spaces except between double quotes.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_paratax"));
        for (index, part) in args.split('"').enumerate() {
            match index % 2 {
                0 => command.args(part.split_whitespace()),
                _ => command.arg(part),
            };
        }
        command.current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `paratax` after a line of shell that sets limits on it.
    #[cfg(unix)]
    pub fn run_after(&self, setup: &str, args: &str) -> Run {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{setup} && exec \"$0\" {args}")]);
        shell.arg(env!("CARGO_BIN_EXE_paratax"));
        Run::of(shell.current_dir(self.0.path()), &[])
    }

    pub fn run(&self, args: &str) -> Run {
        self.feed(args, "")
    }

    pub fn feed(&self, args: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(args), input.as_ref())
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command may end without reading its input.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        Self {
            status: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(
            self.status,
            Some(status),
            "\n{:.3000}\n{:.3000}",
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn prints(self, part: &str) -> Self {
        assert!(
            self.out.contains(part),
            "no {part:?} in:\n{:.3000}",
            self.out
        );
        self
    }

    #[track_caller]
    pub fn complains(self, part: &str) -> Self {
        assert!(
            self.err.contains(part),
            "no {part:?} in:\n{:.3000}",
            self.err
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

/// One field of each object in a list.
pub fn column(objects: &[Value], key: &str) -> Value {
    objects.iter().map(|object| object[key].clone()).collect()
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}
