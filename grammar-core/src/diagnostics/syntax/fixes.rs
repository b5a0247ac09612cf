//! Mends curly quotes, lists with commas, signs that are words, and misspelt directives.

use crate::base::edit::Edit;
use crate::diagnostics::fixes::{File, Fixes};
use crate::diagnostics::undefined::bare_words;
use crate::notation::syntax::{Kind, Token, nearest_directive};

const SINGLE_QUOTES: [char; 4] = ['\'', '‘', '’', '‚'];
const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];

pub(super) fn offer(fixes: &mut Fixes<'_>) {
    let file = fixes.here();
    let Some(&token) = file.tokens_from(fixes.span.start).first() else {
        return;
    };
    let (text, place) = (token.text(file.text), token.start..token.end);
    match token.kind {
        Kind::CurlyWord | Kind::UnclosedWord | Kind::BareWord => curly_quotes(fixes, token),
        Kind::Directive if text.starts_with('%') => {
            if let Some(name) =
                nearest_directive(text[1..].trim()).filter(|name| !text.ends_with(name))
            {
                let edit = file.replace(place, format!("%{name}"));
                fixes.add(format!("Change to %{name}"), vec![edit], true);
            }
        }
        Kind::Comma | Kind::Plus | Kind::Star | Kind::Question | Kind::Dot | Kind::Unknown => {
            if token.kind == Kind::Comma {
                bare_words::offer(fixes, true);
            }
            quote_sign(fixes, token);
        }
        _ => {}
    }
}

/// Only a sign that stands apart, among a rule's items, is likely to be a word.
fn quote_sign(fixes: &mut Fixes<'_>, token: Token) {
    let file = fixes.here();
    let sign = token.text(file.text);
    let before = file.body_in(file.line(token.start).start..token.start);
    let mut openers = before.iter().rev().map(|token| token.kind);
    let opener = openers.find(|kind| matches!(kind, Kind::Arrow | Kind::Bar | Kind::Semicolon));
    let is_apart = before.last().is_some_and(|last| last.end < token.start)
        && (file.tokens_from(token.end).first()).is_none_or(|next| next.kind.is_trivia());
    if is_apart
        && opener.is_some_and(|kind| kind != Kind::Semicolon)
        && sign
            .chars()
            .all(|c| c.is_ascii_graphic() || c.escape_debug().len() == 1)
        && let Some(word) = file.word(sign)
    {
        let edit = file.replace(token.start..token.end, word);
        fixes.offer(format!("Quote {sign} as a word"), vec![edit]);
    }
}

fn curly_quotes(fixes: &mut Fixes<'_>, token: Token) {
    let file = fixes.here();
    let all = straighten_all(file);
    if all.iter().any(|edit| edit.span.start == token.start) {
        let line = file.line(token.start);
        let own = all.iter().filter(|edit| line.contains(&edit.span.start));
        fixes.add(
            "Straighten the quotes on this line",
            own.cloned().collect(),
            true,
        );
        fixes.offer("Straighten all quotes in this file", all);
    }
}

fn straighten_all(file: &File<'_>) -> Vec<Edit> {
    let (mut edits, mut done) = (Vec::new(), 0);
    for token in &file.tree.tokens {
        let is_candidate = matches!(
            token.kind,
            Kind::CurlyWord | Kind::UnclosedWord | Kind::BareWord
        );
        let rest = &file.text[token.start as usize..];
        let mut kinds = [SINGLE_QUOTES, DOUBLE_QUOTES].into_iter();
        let Some(quotes) =
            kinds.find(|quotes| is_candidate && token.start >= done && rest.starts_with(quotes))
        else {
            continue;
        };
        // A bare word may start with an apostrophe.
        if token.kind == Kind::BareWord && rest.starts_with(['\'', '’']) {
            continue;
        }
        // A quote with a letter after it is an apostrophe.
        let ends_word = |&(at, c): &(usize, char)| {
            matches!(c, '\n' | '\r')
                || (quotes.contains(&c)
                    && !rest[at + c.len_utf8()..].starts_with(char::is_alphanumeric))
        };
        let (at, closer) =
            (rest.char_indices().skip(1).find(ends_word)).unwrap_or((rest.len(), '\n'));
        done = token.start + (at + closer.len_utf8()) as u32;
        if quotes.contains(&closer) {
            let opener = rest.chars().next().map_or(0, char::len_utf8);
            let word = file.conventions.quotes.quote(&rest[opener..at], quotes[0]);
            edits.extend(word.map(|word| file.replace(token.start..done, word)));
        }
    }
    edits
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::{JSGF, check};

    #[test]
    fn curly_quotes() {
        let title = "Straighten the quotes on this line";
        check(
            "g.psg",
            title,
            "N -> $0‘o’clock’ | “cat” | ‘it's’ # ‘c’",
            "N -> 'o’clock' | \"cat\" | \"it's\" # ‘c’",
        );
        check("g.cfg", title, "N -> $0'cat’", "N -> 'cat'");
        check("g.bnf", title, "<n> ::= $0“a” | ‘b’", "<n> ::= \"a\" | 'b'");
        check(
            "g.jsgf",
            title,
            &format!("{JSGF}<n> = $0‘lie down’;"),
            &format!("{JSGF}<n> = \"lie down\";"),
        );
        check(
            "g.psg",
            "Straighten all quotes in this file",
            "S -> $0‘a’\nS -> ‘b’",
            "S -> 'a'\nS -> 'b'",
        );
    }

    #[test]
    fn signs_directives_and_codes() {
        check(
            "g.psg",
            "Quote + as a word",
            "E -> 'n' $0+ 'n'",
            "E -> 'n' '+' 'n'",
        );
        check(
            "g.cfg",
            "Quote , as a word",
            "E -> 'n' $0, 'n'",
            "E -> 'n' ',' 'n'",
        );
        check(
            "g.psg",
            "Change to %start",
            "$0%strat S\nS -> 'a'",
            "%start S\nS -> 'a'",
        );
        check(
            "g.psg",
            "Change to ambiguous",
            "%allow $0ambigous\nS -> 'a'",
            "%allow ambiguous\nS -> 'a'",
        );
    }
}
