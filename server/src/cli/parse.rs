//! `paratax parse`.

use std::io::{self, IsTerminal};

use grammar_core::{Cancel, Model, ParseOptions, ParseReport, Parser, View};
use serde_json::json;

use super::args::{Format, ParseArgs};
use super::console::{Console, Status, Stop};
use super::input::{Line, Lines, MAX_LINE_BYTES, MISREAD};
use super::pictures::PictureFile;
use super::text::head;
use super::{grammar, readings};

const DEFAULT_VIEWS: [View; 4] = [View::Tree, View::Affixed, View::Readjusted, View::Phrasing];

pub(super) fn run(args: &ParseArgs, console: &mut Console) -> Result<(), Stop> {
    let document = grammar::open_and_warn(&args.file, console)?;
    let options = options(args);
    if args.model == Some(Model::Incremental) && PictureFile::for_views(&options.view).is_some() {
        let why = "the incremental interpreter builds no tree, so there is none to draw";
        return Err(Stop::Refused(why.to_owned()));
    }
    let parser = document.parser(&options);
    let mut printer = Printer {
        parser: parser.map_err(|why| Stop::Refused(why.to_string()))?,
        views: &options.view,
        format: args.format,
        file: PictureFile::for_views(&options.view)
            .filter(|_| args.format == Format::Text && !args.trace),
        console,
        answered: 0,
        accepted: 0,
    };
    if args.sentences.is_empty() {
        printer.parse_standard_input()?;
    }
    for sentence in &args.sentences {
        printer.parse(sentence)?;
    }
    if let Some(file) = printer.file.and_then(PictureFile::finish) {
        writeln!(printer.console, "{file}")?;
    }
    let is_one_word = |sentence: &String| !sentence.contains(char::is_whitespace);
    if printer.accepted == 0 && args.sentences.len() > 1 && args.sentences.iter().all(is_one_word) {
        console.hint(format_args!(
            "each argument is a sentence of its own; to parse them as one, write \"{}\"",
            args.sentences.join(" ")
        ));
    }
    Ok(())
}

fn options(args: &ParseArgs) -> ParseOptions {
    let mut options = ParseOptions::default();
    options.engine = args.engine;
    options.model = args.model;
    options.limit = args.limit;
    options.bound = args.bound;
    options.coordination_bound = args.coordination_bound;
    options.max_readings = args.max_readings;
    options.max_states = args.max_states;
    options.start = args.start.clone();
    options.exact = args.exact;
    options.from = args.from;
    options.draw = args.draw;
    options.features = args.features;
    options.trace = args.trace;
    options.choices = args.choices;
    options.with = args.with.clone();
    options.without = args.without.clone();
    // Without features, the featured view is the bracket view.
    options.skips_other_views = args.format == Format::Text && !args.view.contains(&View::Featured);
    options.view = if args.view.is_empty() && args.format == Format::Text {
        DEFAULT_VIEWS.to_vec()
    } else {
        args.view.clone()
    };
    options
}

/// A picture file has no room for messages, so they go to standard error.
fn note_what_is_drawn(console: &mut Console, report: &ParseReport) {
    let (sentence, drawn) = (head(&report.sentence, 60), report.readings.len());
    if report.count == "0" {
        let failure = report.failure.as_ref().map(|failure| &failure.message);
        let why = failure.or(report.note.as_ref()).map_or("", String::as_str);
        console.warn(format_args!("\"{sentence}\" has no reading to draw. {why}"));
    } else if drawn != 1 || report.count != "1" {
        let count = report.count.replace("infinite", "infinitely many");
        console.note(format_args!(
            "readings of \"{sentence}\" drawn: {drawn} of {count}; --max-readings N sets how many"
        ));
    }
}

/// Parses one sentence after another, and prints each answer at once.
struct Printer<'a> {
    parser: Parser<'a>,
    views: &'a [View],
    format: Format,
    /// Gathers the readings, if they are to be printed as one file.
    file: Option<PictureFile>,
    console: &'a mut Console,
    answered: usize,
    /// How many sentences had a reading.
    accepted: usize,
}

impl Printer<'_> {
    fn parse_standard_input(&mut self) -> Result<(), Stop> {
        let input = io::stdin().lock();
        if input.is_terminal() {
            let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
            let hint = format!("type one sentence on each line, and {end} to finish");
            self.console.hint(hint);
        }
        let unreadable = |why| Stop::Refused(format!("cannot read standard input: {why}"));
        let mut lines = Lines::new(input).map_err(unreadable)?;
        while let Some(line) = lines.next().map_err(unreadable)? {
            match line {
                Line::Sentence(sentence) => self.parse(&sentence)?,
                Line::TooLong(start) => {
                    let limit = MAX_LINE_BYTES >> 20;
                    let why = format!("this line is longer than the limit of {limit} MiB");
                    self.refuse(&start, &why)?;
                }
            }
        }
        if lines.looks_misread {
            self.console.warn(format_args!("standard input {MISREAD}"));
        }
        Ok(())
    }

    fn parse(&mut self, sentence: &str) -> io::Result<()> {
        let report = match self.parser.parse(sentence, &Cancel::default()) {
            Ok(report) => report,
            Err(why) => return self.refuse(sentence, &why.to_string()),
        };
        if report.count == "0" {
            self.console.raise(Status::Failed);
        } else {
            self.accepted += 1;
        }
        if let Some(file) = &mut self.file {
            note_what_is_drawn(self.console, &report);
            file.add(report.readings);
            return Ok(());
        }
        match self.format {
            Format::Json => self.console.json(&report)?,
            Format::Text => {
                if self.answered > 0 {
                    writeln!(self.console)?;
                }
                readings::print(self.console, &report, self.views)?;
            }
        }
        self.answered += 1;
        self.console.flush()
    }

    fn refuse(&mut self, sentence: &str, why: &str) -> io::Result<()> {
        match self.format {
            Format::Json => {
                self.console.raise(Status::Refused);
                self.console
                    .json(&json!({"sentence": sentence, "error": why}))?;
            }
            Format::Text => {
                let sentence = head(sentence, 60);
                self.console
                    .refuse(format_args!("cannot parse \"{sentence}\": {why}"));
            }
        }
        self.console.flush()
    }
}
