//! `paratax check`.

mod summary;

use std::io;

use grammar_core::{
    Cancel, CheckOptions, CheckReport, Class, Diagnostic, Document, FileId, Severity, Verdict,
};
use serde::Serialize;

use super::args::{CheckArgs, Format};
use super::console::{Console, Status, Stop};
use super::excerpt;
use super::grammar::{self, Place};

const MAX_SHOWN_PER_CODE: usize = 10;

pub(super) fn run(args: &CheckArgs, console: &mut Console) -> Result<(), Stop> {
    let mut options = CheckOptions::default();
    options.ambiguity = args.ambiguity;
    options.allow.clone_from(&args.allow);
    options.deny.clone_from(&args.deny);
    options.max_findings = (args.format == Format::Text && !args.all).then_some(MAX_SHOWN_PER_CODE);
    for (index, path) in args.files.iter().enumerate() {
        let document = match grammar::open(path, console) {
            Ok(document) => document,
            Err(why) => {
                console.refuse(why);
                continue;
            }
        };
        let report = document.check(&options, &Cancel::default())?;
        if report.is_past_limit {
            console.raise(Status::Refused);
        }
        if (report.totals.iter()).any(|total| total.severity == Severity::Error) {
            console.raise(Status::Failed);
        }
        match args.format {
            Format::Json => console.json(&JsonReport::new(&document, &report))?,
            Format::Text => {
                if index > 0 {
                    writeln!(console)?;
                }
                print_text(console, &document, &report)?;
            }
        }
        console.flush()?;
        // The system frees a large grammar far faster than its destructor does.
        if index + 1 == args.files.len() {
            std::mem::forget(document);
        }
    }
    Ok(())
}

fn print_text(console: &mut Console, document: &Document, report: &CheckReport) -> io::Result<()> {
    let mut worst_first: Vec<_> = report.diagnostics.iter().collect();
    worst_first.sort_by_key(|diagnostic| diagnostic.severity);
    for diagnostic in worst_first {
        excerpt::print(console, document, diagnostic)?;
    }
    summary::print(console, document, report)
}

#[derive(Serialize)]
struct JsonReport<'a> {
    file: &'a str,
    class: Class,
    complete: bool,
    ambiguity: Verdict,
    ambiguity_note: &'a str,
    diagnostics: Vec<JsonDiagnostic<'a>>,
}

#[derive(Serialize)]
struct JsonDiagnostic<'a> {
    code: &'static str,
    severity: Severity,
    lead: bool,
    #[serde(flatten)]
    place: Place<'a>,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    production: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sentence: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    trees: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<JsonRelated<'a>>,
}

#[derive(Serialize)]
struct JsonRelated<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    message: &'a str,
}

impl<'a> JsonReport<'a> {
    fn new(document: &'a Document, report: &'a CheckReport) -> Self {
        let diagnostics = report.diagnostics.iter();
        Self {
            file: document.source(FileId::MAIN).name(),
            class: report.class,
            complete: report.complete,
            ambiguity: report.ambiguity,
            ambiguity_note: &report.ambiguity_note,
            diagnostics: diagnostics
                .map(|d| JsonDiagnostic::new(document, d))
                .collect(),
        }
    }
}

impl<'a> JsonDiagnostic<'a> {
    fn new(document: &'a Document, diagnostic: &'a Diagnostic) -> Self {
        let related = diagnostic.related.iter().map(|related| JsonRelated {
            place: Place::of(document, related.span),
            message: &related.message,
        });
        Self {
            code: diagnostic.code.name(),
            severity: diagnostic.severity,
            lead: diagnostic.lead,
            place: Place::of(document, diagnostic.span),
            message: &diagnostic.message,
            production: diagnostic.production.as_deref(),
            sentence: diagnostic.sentence.as_deref(),
            trees: &diagnostic.trees,
            related: related.collect(),
        }
    }
}
