//! Inline fixtures for the tests of diagnostics.
//!
//! A line of carets underlines the text above it, and may go on with a part of the message:
//!
//! ```text
//! S -> S 'and' | 'a'
//!      ^^^^^^^ S is left-recursive
//! ```

use super::{Code, Diagnostic};
use crate::base::cancel::Cancel;
use crate::base::source::{NoImports, Source};
use crate::diagnostics::CheckOptions;
use crate::document::Document;

/// Asserts that a `.psg` grammar gets `code` exactly where it is underlined.
#[track_caller]
pub(crate) fn check(code: Code, fixture: &str) {
    check_file("test.psg", code, fixture);
}

/// Like [`check`], in the notation that the file's name gives.
#[track_caller]
pub(crate) fn check_file(name: &str, code: Code, fixture: &str) {
    let (text, expected) = split(fixture);
    let found = diagnostics(name, code, &text);
    let underlined: Vec<_> = expected.iter().map(|(range, _)| range.clone()).collect();
    let flagged: Vec<_> = found.iter().map(|found| found.span.range()).collect();
    assert_eq!(flagged, underlined, "in\n{text}\nfound {found:#?}");
    for (found, (_, part)) in found.iter().zip(expected) {
        let message = &found.message;
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

/// The diagnostics of one code that a grammar gets.
pub(crate) fn diagnostics(name: &str, code: Code, text: &str) -> Vec<Diagnostic> {
    let document = Document::read(Source::new(name, text), &NoImports);
    let report = document.check(&CheckOptions::default(), &Cancel::default());
    let mut found = report.expect("nothing cancels it").diagnostics;
    found.retain(|diagnostic| diagnostic.code == code);
    found
}

/// The grammar without its underlines, and the range and message of each.
fn split(fixture: &str) -> (String, Vec<(std::ops::Range<usize>, &str)>) {
    let mut text = String::new();
    let mut expected = Vec::new();
    let mut line_start = 0;
    for line in fixture.lines() {
        let underline = line.trim_start();
        if !underline.starts_with('^') {
            line_start = text.len();
            text.extend([line, "\n"]);
            continue;
        }
        let message = underline.trim_start_matches('^');
        let offset = |rest: &str| {
            let column = line.len() - rest.len();
            let found = text[line_start..].char_indices().nth(column);
            found.map_or(text.len(), |(offset, _)| line_start + offset)
        };
        expected.push((offset(underline)..offset(message), message.trim()));
    }
    (text, expected)
}
