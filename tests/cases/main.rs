//! Runs the cases in this folder's JSON files through the real binary.
//!
//! A case has a grammar (`grammar`, a file in `grammars/`, or `text` with a `file` name and an
//! `encoding`), a command line (`run`; the grammar goes after its first word), a pattern for the
//! JSON that it prints (`expect`), and perhaps an exit status (`exit`).

mod pattern;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;
use serde_json::Value;

/// One test for each group. To run another group, name it here.
macro_rules! groups {
    ($($group:ident),* $(,)?) => {$(
        #[test]
        fn $group() {
            run_group(stringify!($group));
        }
    )*};
}

groups![
    affixes,
    ambiguity,
    augmented,
    choices,
    coordinate,
    dialects,
    features,
    files,
    findings,
    incremental,
    interpretation,
    readjustment,
    recursion,
    sentences,
    transducer,
    witnesses,
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    group: String,
    name: String,
    grammar: Option<String>,
    text: Option<String>,
    file: Option<String>,
    encoding: Option<String>,
    run: Vec<String>,
    exit: Option<i32>,
    expect: Value,
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases")
}

fn all_cases() -> Vec<Case> {
    let entries = fs::read_dir(folder()).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "json"));
    paths.sort();
    let read = |path| serde_json::from_slice::<Vec<Case>>(&fs::read(path).unwrap()).unwrap();
    paths.into_iter().flat_map(read).collect()
}

fn run_group(group: &str) {
    let mut cases = all_cases();
    cases.retain(|case| case.group == group);
    assert!(!cases.is_empty(), "there is no group {group}");
    let faults: Vec<String> = cases
        .iter()
        .filter_map(|case| Some(format!("{}: {}", case.name, case.check().err()?)))
        .collect();
    let (failed, all) = (faults.len(), cases.len());
    assert!(
        failed == 0,
        "{failed} of {all} failed\n\n{}",
        faults.join("\n\n")
    );
}

impl Case {
    fn check(&self) -> Result<(), String> {
        let scratch = tempfile::tempdir().unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_paratax"))
            .arg(&self.run[0])
            .arg(self.grammar_path(scratch.path()))
            .args(&self.run[1..])
            .args(["--format", "json"])
            .output()
            .unwrap();
        let allowed = self.exit.map_or(0..=1, |exit| exit..=exit);
        if !output
            .status
            .code()
            .is_some_and(|code| allowed.contains(&code))
        {
            let complaint = String::from_utf8_lossy(&output.stderr);
            return Err(format!("{}\n{complaint}", output.status));
        }
        let printed = String::from_utf8_lossy(&output.stdout);
        match serde_json::from_str(&printed) {
            Ok(value) if pattern::matches(&self.expect, &value) => Ok(()),
            _ => Err(format!("\n  wanted {}\n  got    {printed}", self.expect)),
        }
    }

    fn grammar_path(&self, scratch: &Path) -> PathBuf {
        let Some(text) = &self.text else {
            return folder()
                .join("grammars")
                .join(self.grammar.as_ref().unwrap());
        };
        let path = scratch.join(self.file.as_deref().unwrap_or("g.psg"));
        fs::write(&path, encode(text, self.encoding.as_deref())).unwrap();
        path
    }
}

/// The encodings have Python's names.
fn encode(text: &str, encoding: Option<&str>) -> Vec<u8> {
    let marked = format!("\u{FEFF}{text}");
    match encoding.unwrap_or("utf-8") {
        "utf-8" => text.into(),
        "utf-8-sig" => marked.into(),
        "utf-16" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "latin-1" => text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        other => panic!("unknown encoding {other}"),
    }
}
