//! Each layer of the library may use only those before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 14] = [
    "base",
    "model",
    "notation",
    "facts",
    "tree",
    "features",
    "parse",
    "search",
    "readers",
    "document",
    "export",
    "diagnostics",
    "ide",
    "report",
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Tests may use any layer, to read a grammar for instance.
fn files_without_tests(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let parent = fs::read_to_string(folder.join("mod.rs"))
        .unwrap_or_default()
        .replace("\r", "");
    let is_test = |path: &PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let declared = |visibility| format!("#[cfg(test)]\n{visibility}mod {name};");
        ["", "pub(crate) ", "pub(super) "]
            .iter()
            .any(|it| parent.contains(&declared(it)))
    };
    let inside = |path: PathBuf| {
        if path.is_dir() {
            files_without_tests(&path)
        } else {
            vec![path]
        }
    };
    paths
        .filter(|path| !is_test(path))
        .flat_map(inside)
        .collect()
}

/// What follows each path from the crate's root, in a file that is `depth` modules below it.
fn roots_named(code: &str, depth: usize) -> Vec<String> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let code = Vec::from_iter(lines)
        .join("\n")
        .replace(&"super::".repeat(depth), "crate::");
    let name = |rest: &str| {
        rest.chars()
            .take_while(|c| c.is_alphanumeric() || "_{".contains(*c))
            .collect()
    };
    code.split("crate::").skip(1).map(name).collect()
}

#[test]
fn no_layer_imports_from_a_later_one() {
    let mut faults = Vec::new();
    for (index, layer) in LAYERS.iter().enumerate() {
        for path in files_without_tests(&source().join(layer)) {
            let relative = path.strip_prefix(source()).unwrap();
            let depth = relative.components().count() - usize::from(path.ends_with("mod.rs"));
            let code = fs::read_to_string(&path).unwrap().replace("\r", "");
            // A name that the root re-exports could come from any layer, so it counts too.
            for root in roots_named(&code, depth) {
                if !LAYERS[..=index].contains(&&*root) {
                    faults.push(format!("{} uses crate::{root}", relative.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_folder_is_a_layer() {
    for entry in fs::read_dir(source()).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let is_known =
            LAYERS.contains(&&*name) || ["lib.rs", "terms.md", "testing.rs"].contains(&&*name);
        assert!(is_known, "{name} is in no layer");
    }
}

#[test]
fn an_import_is_seen_however_it_is_spelt() {
    let code = "use crate::report::X;\nuse super::super::ide::Y;\nuse super::z;\n// crate::no\nfn f() { crate::Document::g() }";
    assert_eq!(roots_named(code, 2), ["report", "ide", "Document"]);
}
