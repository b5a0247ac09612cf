//! The end of `check`'s text: the true totals, the class and the verdict.

use std::io;

use grammar_core::{CheckReport, Class, Document, FileId, Severity, Total, Verdict};

use crate::cli::console::{BAD, Console, DOUBTFUL, FAINT, GOOD, STRONG};
use crate::cli::text::{counted, pad};

const LABEL_WIDTH: usize = 13;

pub(super) fn print(
    console: &mut Console,
    document: &Document,
    report: &CheckReport,
) -> io::Result<()> {
    let name = console.paint(STRONG, document.source(FileId::MAIN).name());
    let tally = tally(console, &report.totals);
    writeln!(console, "{name}: {tally}")?;
    print_totals(console, report)?;
    if !report.complete {
        if !document.has_rules() {
            return writeln!(
                console,
                "  Nothing is judged, since none of the rules could be read."
            );
        }
        writeln!(console, "  Judging only by the rules that could be read:")?;
    }
    let verdict = match report.ambiguity {
        Verdict::Ambiguous => "ambiguous",
        Verdict::Unambiguous => "unambiguous",
        _ => "unknown",
    };
    print_row(console, "class", describe(report.class))?;
    print_row(
        console,
        "ambiguity",
        &format!("{verdict}. {}", report.ambiguity_note),
    )
}

/// The findings, shown or not: `1 error, 2 warnings`.
fn tally(console: &Console, totals: &[Total]) -> String {
    let mut parts = Vec::new();
    for (severity, noun, style) in [
        (Severity::Error, "error", BAD),
        (Severity::Warning, "warning", DOUBTFUL),
        (Severity::Information, "note", STRONG),
    ] {
        let alike = totals.iter().filter(|total| total.severity == severity);
        let count: usize = alike.map(|total| total.findings).sum();
        if count > 0 {
            parts.push(console.paint(style, &counted(count, noun)));
        } else if severity == Severity::Error {
            parts.push(console.paint(GOOD, "no errors"));
        }
    }
    parts.join(", ")
}

/// A line for each code, unless each flag is a finding and was shown.
fn print_totals(console: &mut Console, report: &CheckReport) -> io::Result<()> {
    let sum = |count: fn(&Total) -> usize| report.totals.iter().map(count).sum::<usize>();
    let flags = sum(|total| total.flags);
    let is_all_shown = report.diagnostics.len() == flags;
    if is_all_shown && sum(|total| total.findings) == flags {
        return Ok(());
    }
    let widths = report.totals.iter().map(|total| total.code.name().len());
    let width = widths.max().unwrap_or(0);
    for total in &report.totals {
        let mut line = counted(total.findings, "finding");
        let shown = (report.diagnostics.iter())
            .filter(|one| (one.code, one.severity) == (total.code, total.severity))
            .count();
        if shown < total.findings {
            line += &format!(" ({shown} shown)");
        }
        if total.flags > total.findings {
            line += &format!(", of {} flagged", counted(total.flags, "production"));
        }
        let code = console.paint(FAINT, &pad(total.code.name(), width));
        writeln!(console, "  {code}  {line}")?;
    }
    if !is_all_shown {
        let advice = format!(
            "Add --all to see {}, or --allow CODE to silence a code.",
            if flags == 1 {
                "the flag".to_owned()
            } else {
                format!("all {flags} flags")
            }
        );
        console.hang("  ", 2, &advice)?;
    }
    writeln!(console)
}

fn print_row(console: &mut Console, label: &str, text: &str) -> io::Result<()> {
    let label = console.paint(FAINT, &pad(&format!("  {label}"), LABEL_WIDTH));
    console.hang(&label, LABEL_WIDTH, text.trim_end())
}

fn describe(class: Class) -> &'static str {
    match class {
        Class::Finite => "finite. The grammar has only finitely many trees.",
        Class::Deterministic => "deterministic. These are rules for the deterministic parser.",
        Class::Unknown => {
            "unknown. The features give more kinds of phrase than can be listed. Sentences still parse."
        }
        Class::FiniteState => {
            "finite-state. Nothing is center-embedded, so a finite-state parser can follow every sentence."
        }
        _ => {
            "center-embedding. A finite-state parser can follow these trees only to a fixed depth."
        }
    }
}
