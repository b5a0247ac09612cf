//! `paratax demo`: does what an editor would, and prints what the language server answers.

mod client;

use std::process::ExitCode;

use serde::Deserialize;
use serde_json::json;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticSeverity, MarkupContent, NumberOrString, Position,
};

use super::console::{BAD, Console, DOUBTFUL, FAINT, GOOD, STRONG, Stop};
use super::text::counted;
use client::Client;

/// A link to `examples/english.psg`, which puts the file in the packaged crate.
const GRAMMAR: &str = include_str!("demo/english.psg");
const URI: &str = "untitled:english.psg";

/// Of each of these, the finding with the shortest message is shown.
const CODES: [&str; 3] = ["center-embedding", "left-recursion", "ambiguous"];
/// The hover is on this rule's arrow.
const RULE: &str = "Poss -> NP Gen";
const SENTENCE: &str = "The girl saw the man with the telescope.";

const INDENT: &str = "   ";

#[derive(Deserialize)]
struct Hover {
    contents: MarkupContent,
}

#[derive(Deserialize)]
struct Parse {
    count: String,
    readings: Vec<Reading>,
}

#[derive(Deserialize)]
struct Reading {
    drawing: String,
}

pub(crate) fn run() -> ExitCode {
    Console::run(|console| {
        let mut client = Client::start()?;
        console.hang("", 0, "Paratax has started its language server, as your editor would. Every answer below comes from it.")?;
        show_diagnostics(console, &mut client)?;
        show_hover(console, &mut client)?;
        show_parse(console, &mut client)?;
        client.stop()?;
        heading(console, "Now try your own grammar")?;
        writeln!(console, "{INDENT}paratax check FILE")?;
        writeln!(console, "{INDENT}paratax parse FILE \"a sentence\"")?;
        Ok(())
    })
}

fn show_diagnostics(console: &mut Console, client: &mut Client) -> Result<(), Stop> {
    heading(
        console,
        "1. Open a small grammar of English (examples/english.psg)",
    )?;
    let mut diagnostics = client.open(URI, GRAMMAR)?;
    // The flags that do not lead come as hints.
    diagnostics.retain(|found| found.severity != Some(DiagnosticSeverity::HINT));
    let mut shown = 0;
    for code in CODES {
        let wanted = Some(NumberOrString::String(code.to_owned()));
        let alike = diagnostics.iter().filter(|found| found.code == wanted);
        if let Some(diagnostic) = alike.min_by_key(|found| found.message.len()) {
            show_diagnostic(console, code, diagnostic)?;
            shown += 1;
        }
    }
    let rest = format!(
        "These are {shown} of {}.",
        counted(diagnostics.len(), "finding")
    );
    Ok(writeln!(
        console,
        "{INDENT}{}",
        console.paint(FAINT, &rest)
    )?)
}

fn show_diagnostic(console: &mut Console, code: &str, diagnostic: &Diagnostic) -> Result<(), Stop> {
    let style = match diagnostic.severity {
        Some(DiagnosticSeverity::ERROR) => BAD,
        Some(DiagnosticSeverity::WARNING) => DOUBTFUL,
        _ => GOOD,
    };
    let (start, end) = (diagnostic.range.start, diagnostic.range.end);
    let marks = "^".repeat(end.character.saturating_sub(start.character).max(1) as usize);
    show_line(
        console,
        start,
        &console.paint(style, &format!("{marks} {code}")),
    )?;
    console.hang(INDENT, INDENT.len(), &diagnostic.message)?;
    Ok(writeln!(console)?)
}

fn show_hover(console: &mut Console, client: &mut Client) -> Result<(), Stop> {
    heading(console, "2. Hover over an arrow")?;
    let arrow = GRAMMAR
        .lines()
        .zip(0..)
        .find(|(line, _)| line.starts_with(RULE))
        .and_then(|(line, number)| Some(Position::new(number, line.find("->")? as u32)));
    let arrow = arrow
        .ok_or_else(|| Stop::Refused(format!("the built-in grammar lacks the rule {RULE}")))?;
    let params = json!({"textDocument": {"uri": URI}, "position": arrow});
    let hover: Hover = client.request("textDocument/hover", params)?;
    show_line(console, arrow, &console.paint(GOOD, "^^"))?;
    for line in hover.contents.value.lines() {
        let text = line.trim_start();
        let lead = format!("{INDENT}{}", &line[..line.len() - text.len()]);
        console.hang(if text.is_empty() { "" } else { &lead }, lead.len(), text)?;
    }
    Ok(())
}

fn show_parse(console: &mut Console, client: &mut Client) -> Result<(), Stop> {
    heading(console, &format!("3. Parse “{SENTENCE}”"))?;
    let arguments = json!({"uri": URI, "sentence": SENTENCE, "view": ["tree"]});
    let params = json!({"command": "paratax.parse", "arguments": [arguments]});
    let parse: Parse = client.request("workspace/executeCommand", params)?;
    let count = console.paint(GOOD, &counted(parse.count, "reading"));
    writeln!(console, "{INDENT}{count}")?;
    for reading in parse.readings {
        writeln!(console)?;
        for line in reading.drawing.lines() {
            writeln!(console, "{INDENT}{line}")?;
        }
    }
    Ok(())
}

fn heading(console: &mut Console, text: &str) -> Result<(), Stop> {
    writeln!(console, "\n{}\n", console.paint(STRONG, text))?;
    Ok(console.flush()?)
}

/// A line of the grammar without its comment, and `marks` beneath it from `at` on.
fn show_line(console: &mut Console, at: Position, marks: &str) -> Result<(), Stop> {
    let line = GRAMMAR.lines().nth(at.line as usize).unwrap_or_default();
    let line = line.split('#').next().unwrap_or_default().trim_end();
    let margin = format!("{INDENT}{} | ", at.line + 1);
    writeln!(console, "{}{line}", console.paint(FAINT, &margin))?;
    let gap = " ".repeat(margin.len() + at.character as usize);
    Ok(writeln!(console, "{gap}{marks}")?)
}
