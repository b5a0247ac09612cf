//! Applies fixes in tests. `$0` is the cursor.

use crate::base::cancel::Cancel;
use crate::base::edit;
use crate::base::source::{NoImports, Source};
use crate::diagnostics::fixes::Fix;
use crate::diagnostics::{CheckOptions, Code, Diagnostic, Severity};
use crate::document::Document;

pub(crate) const JSGF: &str = "#JSGF V1.0;\ngrammar g;\n";

/// Asserts what a fix makes of a text, with each kind of line end; that it brings no new error;
/// and that it is then no longer offered.
#[track_caller]
pub(crate) fn check(name: &str, title: &str, before: &str, after: &str) {
    let line_ends = ["\n", "\r\n", "\r"];
    for line_end in &line_ends[..if before.contains('\n') { 3 } else { 1 }] {
        let (text, old, fixes) = offered(name, &before.replace('\n', line_end));
        let fix = fixes.iter().find(|fix| fix.title == title);
        let fix = fix.unwrap_or_else(|| panic!("no {title:?} for {text:?} in {fixes:#?}"));
        let result = edit::apply(&text, &fix.edits);
        assert_eq!(result, after.replace('\n', line_end));
        let (document, new) = checked(name, &result);
        let is_serious =
            |found: &&Diagnostic| found.severity == Severity::Error || found.code == Code::NotNltk;
        for found in new.iter().filter(is_serious) {
            assert!(
                old.iter().any(|known| known.message == found.message),
                "{found:?} in {result}"
            );
        }
        let again = document.fixes(0..result.len(), &Cancel::default()).unwrap();
        assert!(
            again.iter().all(|fix| fix.title != title),
            "{title} again in {result}"
        );
    }
}

pub(crate) fn titles(name: &str, fixture: &str) -> Vec<String> {
    offered(name, fixture)
        .2
        .into_iter()
        .map(|fix| fix.title)
        .collect()
}

fn offered(name: &str, fixture: &str) -> (String, Vec<Diagnostic>, Vec<Fix>) {
    let cursor = fixture.find("$0").expect("it has a cursor");
    let text = fixture.replace("$0", "");
    let (document, diagnostics) = checked(name, &text);
    let fixes = document.fixes(cursor..cursor, &Cancel::default()).unwrap();
    (text, diagnostics, fixes)
}

fn checked(name: &str, text: &str) -> (Document, Vec<Diagnostic>) {
    let document = Document::read(Source::new(name, text), &NoImports);
    let report = document.check(&CheckOptions::default(), &Cancel::default());
    (document, report.unwrap().diagnostics)
}
