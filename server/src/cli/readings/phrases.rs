//! Phrases of a sentence as text: the choices among its readings, and the pieces of a failed one.

use std::io;

use grammar_core::{Choice, ParseReport, Piece};
use unicode_width::UnicodeWidthStr;

use crate::cli::console::{Console, FAINT, STRONG};
use crate::cli::text::{counted, head, pad, printable, tail};

const MAX_PIECES: usize = 40;
/// In columns. The pieces go on in further rows.
const ROW_WIDTH: usize = 96;
/// In characters, at each end of a long phrase.
const PHRASE_END: usize = 30;
/// In columns. One label with many features must not pad every other row.
const MAX_NAME_WIDTH: usize = 48;

pub(super) fn print_choices(console: &mut Console, report: &ParseReport) -> io::Result<()> {
    let Some(choices) = report.choices.as_ref().filter(|all| !all.is_empty()) else {
        return Ok(());
    };
    let name = |choice: &Choice| format!("{}:{}-{}", choice.label, choice.from, choice.to);
    let widest = |cell: &dyn Fn(&Choice) -> usize| choices.iter().map(cell).max().unwrap_or(0);
    let name_width = widest(&|choice| name(choice).width()).min(MAX_NAME_WIDTH);
    let count_width = widest(&|choice| choice.count.len());
    let title = console.paint(STRONG, "Choices");
    let legend = format!(
        "(each with how many of the {} readings have it)",
        report.count
    );
    let legend = console.paint(FAINT, &legend);
    writeln!(console, "\n{title} {legend}")?;
    for choice in choices {
        let name = pad(&name(choice), name_width);
        let words = words_of(&report.words[choice.from..choice.to]);
        let row = format!("  {name}  {:>count_width$}  {words}", choice.count);
        writeln!(console, "{}", printable(&row))?;
    }
    let advice = format!(
        "--with {0} keeps those readings, and --without {0} the others.",
        quoted_for_shell(&name(&choices[0]))
    );
    let advice = console.paint(FAINT, &advice);
    writeln!(console, "{advice}")
}

/// Each piece's label in a bracket over its words.
pub(super) fn print_pieces(
    console: &mut Console,
    words: &[String],
    pieces: &[Piece],
) -> io::Result<()> {
    if pieces.iter().all(|piece| piece.label.is_none()) {
        return Ok(());
    }
    let title = console.paint(FAINT, "The largest phrases found:");
    writeln!(console, "\n{title}")?;
    let mut rows = vec![(String::new(), String::new())];
    for piece in pieces.iter().take(MAX_PIECES) {
        let below = printable(&words_of(&words[piece.from..piece.to])).into_owned();
        let label = piece.label.as_deref().map(printable);
        let above = label.map_or_else(String::new, |label| bracket(&label, below.width()));
        let width = above.width().max(below.width());
        if (rows.last()).is_some_and(|(_, row)| !row.is_empty() && row.width() + width > ROW_WIDTH)
        {
            rows.push(Default::default());
        }
        if let Some((labels, words)) = rows.last_mut() {
            *labels += &format!("  {}", pad(&above, width));
            *words += &format!("  {}", pad(&below, width));
        }
    }
    for (labels, words) in rows {
        let labels = console.paint(STRONG, labels.trim_end());
        writeln!(console, "{labels}\n{}", words.trim_end())?;
    }
    if pieces.len() > MAX_PIECES {
        let rest = counted(pieces.len() - MAX_PIECES, "more piece");
        writeln!(console, "  and {rest}")?;
    }
    Ok(())
}

/// `┌─ NP ──┐`, or the label alone where the words are too narrow.
fn bracket(label: &str, width: usize) -> String {
    let Some(spare) = width.checked_sub(label.width() + "┌  ┐".width()) else {
        return label.to_owned();
    };
    let left = "─".repeat(spare / 2);
    let right = "─".repeat(spare - spare / 2);
    format!("┌{left} {label} {right}┐")
}

fn words_of(words: &[String]) -> String {
    let text = words.join(" ");
    if words.is_empty() {
        return "ε".to_owned();
    }
    if text.chars().nth(2 * PHRASE_END + 1).is_none() {
        return text;
    }
    let end = tail(&text, PHRASE_END);
    format!("{}{}", head(&text, PHRASE_END), end.trim_start_matches('…'))
}

/// A label such as `N'` or `N[NUM=sg]` needs quotes.
fn quoted_for_shell(argument: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-:/.".contains(c);
    if argument.chars().all(is_plain) {
        return argument.to_owned();
    }
    if argument.contains(['"', '\\', '`', '!']) {
        return format!("'{}'", argument.replace('\'', r"'\''"));
    }
    format!("\"{}\"", argument.replace('$', "\\$"))
}
