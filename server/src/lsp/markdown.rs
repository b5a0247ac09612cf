//! Markdown in which a grammar's own text stays text.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;
use tower_lsp::lsp_types::Command;

/// The most characters of one line that are shown.
const LONGEST_LINE: usize = 240;

/// One line of modest length, whatever `text` holds.
pub(super) fn one_line(text: &str) -> String {
    let breaks_lines = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let mut characters = (text.chars()).map(|c| if breaks_lines(c) { '\u{fffd}' } else { c });
    let mut line: String = characters.by_ref().take(LONGEST_LINE).collect();
    line.extend(characters.next().map(|_| '…'));
    line
}

pub(super) fn code_block(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}

/// Escapes whatever could open a link or a tag outside code. A client that runs our links would
/// also run one that a category's name had brought into the prose.
///
/// Each paragraph of `markdown` is one line.
pub(super) fn without_links(markdown: &str) -> String {
    let mut open_fence = None;
    let lines = markdown.split('\n').map(|line| {
        let fence = backticks(line);
        match open_fence {
            Some(open) if fence == open && fence == line.len() => open_fence = None,
            Some(_) => {}
            None if fence >= 3 && &line[fence..] == "text" => open_fence = Some(fence),
            None => return paragraph_without_links(line),
        }
        line.to_owned()
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn paragraph_without_links(mut rest: &str) -> String {
    let mut safe = String::new();
    while let Some(at) = rest.find(['`', '\\', '[', ']', '<']) {
        safe += &rest[..at];
        rest = &rest[at..];
        let code = code_span_length(rest);
        safe.extend(code.is_none().then_some('\\'));
        let (kept, after) = rest.split_at(code.unwrap_or(1));
        safe += kept;
        rest = after;
    }
    safe + rest
}

/// Of the code span that `text` starts with, which ends at the next run of as many backticks.
fn code_span_length(text: &str) -> Option<usize> {
    let fence = Some(backticks(text)).filter(|&length| length > 0)?;
    let mut end = fence;
    loop {
        end += text[end..].find('`')?;
        let run = backticks(&text[end..]);
        end += run;
        if run == fence {
            return Some(end);
        }
    }
}

fn backticks(text: &str) -> usize {
    text.len() - text.trim_start_matches('`').len()
}

pub(super) fn command_link(command: &Command) -> String {
    let mut title = String::new();
    for character in one_line(&command.title).chars() {
        title.extend(character.is_ascii_punctuation().then_some('\\'));
        title.push(character);
    }
    // VS Code decodes the query twice, which would undo the escapes of a URI in it.
    let arguments = json!(command.arguments).to_string().replace('%', r"\u0025");
    let query = utf8_percent_encode(&arguments, NON_ALPHANUMERIC);
    format!("[{title}](command:{}?{query})", command.command)
}
