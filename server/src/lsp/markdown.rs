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
