//! A parsed sentence as text.

mod phrases;

use std::io;

use grammar_core::{Engine, Failure, ParseReport, Reading, View};
use unicode_width::UnicodeWidthStr;

use super::console::{BAD, Console, FAINT, GOOD, STRONG};
use super::text::{counted, head, pad, printable, tail};

/// How many characters of a sentence its heading shows.
const HEADING_LENGTH: usize = 300;

pub(super) fn print(console: &mut Console, report: &ParseReport, views: &[View]) -> io::Result<()> {
    match &report.failure {
        Some(failure) => print_failed_words(console, &report.words, failure)?,
        None => {
            let words = report.words.join(" ");
            let words = if words.is_empty() { "ε" } else { &words };
            let heading = console.paint(STRONG, &head(words, HEADING_LENGTH));
            writeln!(console, "{heading}")?;
        }
    }
    let count = match report.count.as_str() {
        "0" => console.paint(BAD, "no reading"),
        "infinite" => console.paint(GOOD, "infinitely many readings"),
        count => console.paint(GOOD, &counted(count, "reading")),
    };
    let engine = console.paint(FAINT, &format!("({})", describe_engine(report)));
    writeln!(console, "{count} {engine}")?;
    let failure = report.failure.as_ref().map(|failure| &failure.message);
    for message in failure.into_iter().chain(&report.note) {
        console.hang("", 0, message)?;
    }
    if let Some(failure) = &report.failure {
        if let Some(clash) = &failure.clash {
            let arrow = console.paint(FAINT, "  -->");
            writeln!(console, "{arrow} {}:{}", printable(&clash.file), clash.line)?;
        }
        phrases::print_pieces(console, &report.words, &failure.pieces)?;
    }
    for (reading, number) in report.readings.iter().zip(1..) {
        print_reading(console, reading, number, views)?;
    }
    let listed = report.readings.len();
    if listed > 0 && listed.to_string() != report.count {
        let listed = counted(listed, "reading");
        let mut more = format!("{listed} listed; --max-readings N lists more.");
        if report.choices.is_none() && report.model.is_none() && report.count != "infinite" {
            more += " --choices shows what tells them apart.";
        }
        let more = console.paint(FAINT, &more);
        writeln!(console, "\n{more}")?;
    }
    phrases::print_choices(console, report)
}

/// The words, with a mark under the one at which the sentence fails.
fn print_failed_words(
    console: &mut Console,
    words: &[String],
    failure: &Failure,
) -> io::Result<()> {
    let (before, rest) = words.split_at(failure.position.saturating_sub(1).min(words.len()));
    let before: String = before.iter().flat_map(|word| [word, " "]).collect();
    let after: String = rest.iter().skip(1).flat_map(|word| [" ", word]).collect();
    let before = tail(&before, 60);
    let culprit = head(rest.first().map_or("", String::as_str), 40);
    let marks = "^".repeat(printable(&culprit).width().max(1));
    let lines = format!(
        "{}{}{}\n{}{}",
        console.paint(STRONG, &before),
        console.paint(BAD, &culprit),
        console.paint(STRONG, &head(&after, 40)),
        " ".repeat(printable(&before).width()),
        console.paint(BAD, &marks),
    );
    writeln!(console, "{lines}")
}

fn describe_engine(report: &ParseReport) -> String {
    if report.model == Some(grammar_core::Model::Augmented) {
        return "augmented finite parser".to_owned();
    }
    if report.model == Some(grammar_core::Model::Incremental) {
        return "incremental interpreter".to_owned();
    }
    if report.model == Some(grammar_core::Model::Deterministic) {
        return "deterministic parser".to_owned();
    }
    if report.engine == Engine::Decoder {
        return "decoder".to_owned();
    }
    let (Engine::Transducer, Some(states)) = (report.engine, report.states) else {
        return "chart parser".to_owned();
    };
    if report.count == "0" {
        return format!("transducer, bound {}", report.bound);
    }
    let guided = if report.guided {
        " guided by the chart"
    } else {
        ""
    };
    let within = match &report.within_bound {
        Some(within) if *within != report.count => format!("{within} within "),
        _ => String::new(),
    };
    let states = counted(states, "state");
    format!(
        "transducer{guided}, {within}bound {}, {states}",
        report.bound
    )
}

fn print_reading(
    console: &mut Console,
    reading: &Reading,
    number: usize,
    views: &[View],
) -> io::Result<()> {
    let structure = reading.structure.as_ref();
    let probability = (reading.probability).map(|it| format!("probability {}", rounded(it)));
    let degrees = structure.map(|it| {
        format!(
            "center {}, zigzag {}, depth {}, coordination {}",
            it.center, it.zigzag, it.depth, it.coordination
        )
    });
    let measures: Vec<_> = probability.into_iter().chain(degrees).collect();
    let mut title = console.paint(STRONG, &format!("Reading {number}"));
    if !measures.is_empty() {
        title += " ";
        title += &console.paint(FAINT, &format!("({})", measures.join(", ")));
    }
    writeln!(console, "\n{title}")?;
    let views: Vec<_> = (views.iter().copied())
        .filter_map(|view| match view {
            _ if structure.is_some() => Some(view),
            View::Tree if reading.drawing.is_some() => Some(view),
            View::Svg if reading.svg.is_some() => Some(view),
            View::Latex if reading.latex.is_some() => Some(view),
            View::Tree if views.contains(&View::Bracket) => None,
            View::Featured if reading.tree.is_some() => Some(view),
            View::Tree | View::Bracket if reading.tree.is_some() => Some(View::Bracket),
            _ => None,
        })
        .collect();
    for (index, &view) in views.iter().enumerate() {
        let (label, text) = match view {
            View::Bracket => ("bracket", reading.tree.as_ref()),
            // With no features, a bare name is the full label.
            View::Featured => (
                "featured",
                reading.featured.as_ref().or(reading.tree.as_ref()),
            ),
            View::Affixed => ("affixed", structure.map(|it| &it.affixed)),
            View::Readjusted => ("readjusted", structure.map(|it| &it.readjusted)),
            View::Phrasing => ("phrasing", structure.map(|it| &it.phrasing)),
            View::Coordinate => ("coordinate", structure.map(|it| &it.coordinate)),
            View::Tape => ("tape", reading.tape.as_ref()),
            View::Svg | View::Latex => {
                let picture = if view == View::Svg {
                    &reading.svg
                } else {
                    &reading.latex
                };
                print_drawing(
                    console,
                    picture.as_deref().unwrap_or_default(),
                    index + 1 < views.len(),
                )?;
                continue;
            }
            _ => {
                let drawing = reading.drawing.as_deref().unwrap_or_default();
                print_drawing(console, drawing, index + 1 < views.len())?;
                continue;
            }
        };
        let text = text.map_or("none: the chart parser found this reading", String::as_str);
        if views.len() == 1 {
            // Alone on its line, it can be copied into a sample or another tool.
            writeln!(console, "{}", printable(text))?;
        } else {
            print_labelled(console, label, text)?;
        }
    }
    // A one-line view that is asked for alone stays alone, for other tools to read.
    let is_alone = structure.is_some() && matches!(views[..], [view] if view != View::Tree);
    if let Some(meaning) = reading.meaning.as_ref().filter(|_| !is_alone) {
        print_labelled(console, "meaning", meaning)?;
    }
    if let Some(difference) = reading.difference.as_ref().filter(|_| !is_alone) {
        print_labelled(console, "difference", difference)?;
    }
    for (binding, number) in reading.traces.iter().flatten().zip(1..) {
        let text = match &binding.bound_to {
            Some(words) => format!("bound to {words}"),
            None => "unbound".to_owned(),
        };
        print_labelled(console, &format!("trace {number}"), &text)?;
    }
    print_trace(console, reading)
}

fn print_labelled(console: &mut Console, label: &str, text: &str) -> io::Result<()> {
    let label = pad(&format!("  {label}"), 14);
    console.hang(&console.paint(FAINT, &label), label.len(), text)
}

fn print_drawing(console: &mut Console, drawing: &str, more_follows: bool) -> io::Result<()> {
    writeln!(console)?;
    for line in drawing.lines() {
        writeln!(console, "  {}", printable(line))?;
    }
    if more_follows {
        writeln!(console)?;
    }
    Ok(())
}

/// The steps as a table.
fn print_trace(console: &mut Console, reading: &Reading) -> io::Result<()> {
    /// One long cell must not pad every other row.
    const MAX_COLUMN_WIDTH: usize = 60;
    let Some(first) = reading.trace.first() else {
        return Ok(());
    };
    let column = |name: &'static str| {
        let cells = reading.trace.iter().filter_map(|row| row.get(name));
        let widest = cells
            .map(|cell| cell.to_string().width())
            .fold(name.width(), usize::max);
        (name, widest.min(MAX_COLUMN_WIDTH))
    };
    let columns: Vec<_> = first.keys().copied().map(column).collect();
    let line = |cell: &dyn Fn(&'static str) -> String| {
        let cells = columns.iter().map(|&(name, width)| pad(&cell(name), width));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    let header = console.paint(FAINT, &line(&str::to_owned));
    writeln!(console, "\n  {header}")?;
    for row in &reading.trace {
        let row = line(&|name| row.get(name).map(ToString::to_string).unwrap_or_default());
        writeln!(console, "  {}", printable(&row))?;
    }
    Ok(())
}

/// To four significant digits.
fn rounded(probability: f64) -> String {
    let scientific = format!("{probability:.3e}");
    match scientific.parse::<f64>() {
        Ok(short) if short >= 1e-4 || short == 0.0 => short.to_string(),
        _ => scientific,
    }
}
