//! A diagnostic as text, with the line that it is about.
//!
//! The layout is rustc's. `annotate-snippets` draws it too, but cannot give the true column of a
//! line that was cut short, and a generated grammar's lines can run to megabytes.

use std::io;
use std::ops::Range;

use grammar_core::{Diagnostic, Document, Severity};
use unicode_width::UnicodeWidthStr;

use super::console::{BAD, Console, DOUBTFUL, FAINT, NEUTRAL};
use super::grammar::Place;
use super::text::{head, printable, tail};

/// How many characters of a long line are shown before, in and after the span.
const BEFORE: usize = 60;
const WITHIN: usize = 80;
const AFTER: usize = 80;

pub(super) fn print(
    console: &mut Console,
    document: &Document,
    diagnostic: &Diagnostic,
) -> io::Result<()> {
    let (severity, style) = match diagnostic.severity {
        Severity::Error => ("error", BAD),
        Severity::Warning => ("warning", DOUBTFUL),
        _ => ("note", NEUTRAL),
    };
    let label = format!("{severity}[{}]: ", diagnostic.code.name());
    console.hang(
        &console.paint(style, &label),
        label.len(),
        &diagnostic.message,
    )?;

    let place = Place::of(document, diagnostic.span);
    let text = document.source(diagnostic.span.file()).text();
    let (line, marked) = excerpt(text, diagnostic.span.range());
    let gutter = " ".repeat(place.line.to_string().len());
    let [arrow, numbered, bar, bullet] = [
        format!("{gutter}-->"),
        format!("{} |", place.line),
        format!("{gutter} |"),
        format!("{gutter} = "),
    ]
    .map(|margin| console.paint(FAINT, &margin));
    let indent = " ".repeat(line[..marked.start].width());
    let marks = console.paint(style, &"^".repeat(line[marked].width().max(1)));
    writeln!(console, "{arrow} {}", printable(&place.to_string()))?;
    writeln!(console, "{numbered} {line}\n{bar} {indent}{marks}")?;

    /// In characters. JSON has the whole tree.
    const LONGEST_TREE: usize = 2000;
    // Readings that differ only in features have the same bare tree.
    let is_twice = matches!(&diagnostic.trees[..], [one, other] if one == other);
    let trees = diagnostic.trees.iter().zip(1..).filter(|_| !is_twice);
    let trees = trees.map(|(tree, number)| format!("tree {number}: {}", head(tree, LONGEST_TREE)));
    let related = diagnostic.related.iter().map(|related| {
        let other = Place::of(document, related.span);
        if related.span.file() == diagnostic.span.file() {
            format!("line {}: {}", other.line, related.message)
        } else {
            format!("{other}: {}", related.message)
        }
    });
    for note in trees.chain(related) {
        console.hang(&bullet, gutter.len() + " = ".len(), &note)?;
    }
    writeln!(console)
}

/// The line on which `span` starts, cut down if it is long, and where the span lies in it.
fn excerpt(text: &str, span: Range<usize>) -> (String, Range<usize>) {
    const LINE_ENDS: [char; 2] = ['\n', '\r'];
    let before = tail(&text[..span.start], BEFORE);
    let before = before.rsplit(LINE_ENDS).next().unwrap_or_default();
    let whole = &text[span.clone()];
    let within = head(whole, WITHIN);
    let within = within.split(LINE_ENDS).next().unwrap_or_default();
    let after = head(
        if within == whole {
            &text[span.end..]
        } else {
            ""
        },
        AFTER,
    );
    let after = after.split(LINE_ENDS).next().unwrap_or_default();

    let [before, within, after] = [before, within, after].map(printable);
    let marked = before.len()..before.len() + within.len();
    (format!("{before}{within}{after}"), marked)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, part: &str) -> (String, String) {
        let start = text.find(part).unwrap();
        let (line, marked) = excerpt(text, start..start + part.len());
        let marked = line[marked].to_owned();
        (line, marked)
    }

    #[test]
    fn only_the_first_line_of_a_span_is_shown() {
        let (line, marked) = shown("# one\rS -> A \\\r\n B # two\n", "A \\\r\n B");
        assert_eq!((&*line, &*marked), ("S -> A \\", "A \\"));
    }

    #[test]
    fn a_long_line_is_cut_on_both_sides() {
        let filler = "'猫' ".repeat(1000);
        let (line, marked) = shown(&format!("S -> {filler}X {filler}"), "X");
        assert_eq!(marked, "X");
        assert!(line.starts_with('…') && line.ends_with('…'));
        assert_eq!(line.chars().count(), BEFORE + AFTER + 3);
    }
}
