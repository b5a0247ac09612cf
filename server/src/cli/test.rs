//! `paratax test`.

use std::io;

use grammar_core::{Cancel, Document, SampleResult, TestReport};
use serde_json::{Value, json};

use super::args::{Format, TestArgs};
use super::console::{BAD, Console, FAINT, GOOD, NEUTRAL, STRONG, Status, Stop};
use super::grammar::{self, Place};
use super::text::{counted, head, printable};

pub(super) fn run(args: &TestArgs, console: &mut Console) -> Result<(), Stop> {
    let document = grammar::open_and_warn(&args.file, console)?;
    let sentences = args
        .sentences
        .as_deref()
        .map(|path| grammar::read_text(path, console))
        .transpose()?;
    let report = document.test(sentences.as_deref(), args.coverage, &Cancel::default())?;
    let path = args.sentences.as_ref().unwrap_or(&args.file);
    let outcome = Outcome {
        document: &document,
        file: &path.to_string_lossy(),
        report: &report,
        coverage: args.coverage,
    };
    if report.results.is_empty() {
        let example = match sentences {
            Some(_) => "`2 : words`, `true : words` or `false : words`",
            None => {
                "`%ok words` or `%bad words` (`#%ok words` in a file for NLTK, `//%ok words` in JSGF)"
            }
        };
        console.warn(format_args!(
            "{} has nothing to test; add lines such as {example}",
            outcome.file
        ));
    }
    if outcome.failed() > 0 {
        console.raise(Status::Failed);
    }
    // Only a limit keeps a sample from being counted.
    if report.results.iter().any(|result| result.count.is_none()) {
        console.raise(Status::Refused);
    }
    match args.format {
        Format::Json => console.json(&outcome.json())?,
        Format::Text => outcome.print(console)?,
    }
    Ok(())
}

struct Outcome<'a> {
    document: &'a Document,
    /// The file of sentences, or else the grammar.
    file: &'a str,
    report: &'a TestReport,
    coverage: bool,
}

impl Outcome<'_> {
    fn failed(&self) -> usize {
        let results = self.report.results.iter();
        results.filter(|result| result.fault.is_some()).count()
    }

    fn passed(&self) -> usize {
        self.report.results.len() - self.failed()
    }

    fn file_of(&self, result: &SampleResult) -> &str {
        let source = result.span.map(|span| self.document.source(span.file()));
        source.map_or(self.file, |source| source.name())
    }

    fn print(&self, console: &mut Console) -> io::Result<()> {
        for result in &self.report.results {
            let (label, message) = match (&result.fault, &result.note) {
                (Some(fault), _) => (console.paint(BAD, "failed"), fault),
                (None, Some(note)) => (console.paint(NEUTRAL, "note"), note),
                (None, None) => continue,
            };
            let file = printable(self.file_of(result));
            let sentence = console.paint(STRONG, &head(&result.sentence, 300));
            writeln!(console, "{label} {file}:{}: {sentence}", result.line)?;
            console.hang("  ", 2, message)?;
            writeln!(console)?;
        }
        if self.coverage {
            self.print_unused(console)?;
        }
        let style = if self.failed() == 0 { GOOD } else { BAD };
        let tally = format!("{} passed, {} failed", self.passed(), self.failed());
        let tally = console.paint(style, &tally);
        writeln!(console, "{tally}")
    }

    fn print_unused(&self, console: &mut Console) -> io::Result<()> {
        let unused = &self.report.unused;
        if unused.is_empty() {
            return writeln!(console, "The samples use every production.\n");
        }
        let heading = format!(
            "{} that no sample uses:",
            counted(unused.len(), "production")
        );
        let heading = console.paint(STRONG, &heading);
        writeln!(console, "{heading}")?;
        for (production, span) in unused {
            let place = console.paint(FAINT, &format!("{}:", Place::of(self.document, *span)));
            writeln!(console, "  {place} {}", printable(production))?;
        }
        writeln!(console)
    }

    fn json(&self) -> Value {
        let samples = self.report.results.iter().map(|result| {
            json!({
                "file": self.file_of(result),
                "line": result.line,
                "sentence": result.sentence,
                "count": result.count,
                "passed": result.fault.is_none(),
                "message": result.fault,
                "note": result.note,
            })
        });
        let mut report = json!({
            "passed": self.passed(),
            "failed": self.failed(),
            "samples": samples.collect::<Value>(),
        });
        if self.coverage {
            let unused = self.report.unused.iter().map(|(production, span)| {
                let Place { file, line, column } = Place::of(self.document, *span);
                json!({"production": production, "file": file, "line": line, "column": column})
            });
            report["unused"] = unused.collect();
        }
        report
    }
}
