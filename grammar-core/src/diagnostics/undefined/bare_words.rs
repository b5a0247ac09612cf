//! Puts quotes round words that are written as textbooks write them: `N -> boy, girl`.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::advice::{Adviser, means_empty};
use super::{is_undefined, uses_of_undefined};
use crate::base::edit::Edit;
use crate::base::spelling;
use crate::diagnostics::fixes::{File, Fixes, LineEdits};
use crate::document::Document;
use crate::model::Grammar;
use crate::notation::syntax::{Kind, Token};

/// Offers to mend the whole file, and then the diagnostic's line, if that line has bare words.
pub(in crate::diagnostics) fn offer(fixes: &mut Fixes<'_>, is_list: bool) {
    let file = fixes.here();
    if file.conventions.brackets_names {
        return;
    }
    let lines = file
        .quotings
        .get_or_init(|| mend_lines(fixes.document, file));
    let Some((_, own)) = lines
        .iter()
        .find(|(bytes, _)| bytes.contains(&fixes.span.start))
    else {
        return;
    };
    let is_mended = |edit: &Edit| (edit.span.start..edit.span.end).contains(&fixes.span.start);
    if own.iter().any(is_mended) {
        let all: Vec<_> = lines.iter().flat_map(|(_, edits)| edits).cloned().collect();
        if all.len() > own.len() || !is_list {
            fixes.add("Quote all bare words in this file", all, is_list);
        }
        if is_list {
            fixes.add(
                "Write this list as quoted words, parted by |",
                own.clone(),
                true,
            );
        }
    }
}

fn mend_lines(document: &Document, file: &File<'_>) -> Vec<LineEdits> {
    let grammar = document.grammar();
    let adviser = Adviser::new(document);
    let words: FxHashSet<_> = (uses_of_undefined(document).into_iter())
        .filter(|((category, _), uses)| {
            let guess = adviser.guess(*category, uses[0].1);
            guess.may_be_word && guess.near.is_none()
        })
        .map(|((category, _), _)| &*grammar.names[category])
        .collect();
    let mut lines = Vec::new();
    for line in file.tree.tokens.split(|token| token.kind == Kind::LineEnd) {
        let tokens: Vec<_> = line
            .iter()
            .copied()
            .filter(|token| !token.kind.is_trivia())
            .collect();
        let right_side = match &tokens[..] {
            [name, arrow, ..] if name.kind == Kind::Name && arrow.kind == Kind::Arrow => {
                &tokens[1..]
            }
            [_, features, arrow, ..]
                if features.kind == Kind::Features && arrow.kind == Kind::Arrow =>
            {
                &tokens[2..]
            }
            [bar, ..] if bar.kind == Kind::Bar => &tokens[..],
            _ => continue,
        };
        let edits = mend_line(grammar, file, right_side, &words);
        lines.push((tokens[0].start..tokens[tokens.len() - 1].end, edits));
    }
    lines
}

/// `tokens` start with the arrow or bar.
fn mend_line(
    grammar: &Grammar,
    file: &File<'_>,
    mut tokens: &[Token],
    words: &FxHashSet<&str>,
) -> Vec<Edit> {
    let mut edits = Vec::new();
    // A list may trail off.
    if let Some(comma) = tokens.iter().rposition(|token| token.kind == Kind::Comma) {
        let (start, end) = (tokens[comma].start, tokens[tokens.len() - 1].end);
        if matches!(
            file.slice(start + 1..end).trim(),
            "" | "..." | "…" | "etc" | "etc."
        ) {
            edits.push(file.replace(start..end, ""));
            tokens = &tokens[..comma];
        }
    }
    let (mut names, mut alternatives) = (Vec::<Range<u32>>::new(), 1);
    let (mut depth, mut in_meaning, mut in_mark) = (0_usize, false, false);
    for (index, pair) in tokens.windows(2).enumerate() {
        let (previous, token) = (pair[0], pair[1]);
        match token.kind {
            Kind::Bar => (in_meaning, alternatives) = (false, alternatives + 1),
            Kind::Semicolon => in_meaning = true,
            _ if in_meaning => {}
            Kind::Mark => in_mark = token.text(file.text) == "@allow",
            _ if in_mark => in_mark = token.kind != Kind::CloseParen,
            Kind::OpenParen | Kind::OpenBrace => depth += 1,
            Kind::CloseParen | Kind::CloseBrace => depth = depth.saturating_sub(1),
            // A comma with a space before it is more likely a word.
            Kind::Comma if depth == 0 && previous.end == token.start => {
                let is_spaced = tokens
                    .get(index + 2)
                    .is_some_and(|next| next.start > token.end);
                edits.push(
                    file.replace(token.start..token.end, if is_spaced { " |" } else { " | " }),
                );
                alternatives += 1;
            }
            // A name with features is no word.
            Kind::Features => _ = names.pop(),
            // `don't` is read as the names `don'` and `t`.
            Kind::Name => match names.last_mut().filter(|name| name.end == token.start) {
                Some(name) => name.end = token.end,
                None => names.push(token.start..token.end),
            },
            _ => {}
        }
    }
    let has_no_rule = |name: &str| {
        let category = grammar.names.find(&*spelling::name(name));
        category.is_none_or(|id| is_undefined(grammar, id)) && !means_empty(name, file.conventions)
    };
    let is_lower = |name: &str| !name.contains(|c: char| c.is_uppercase() || c == '_');
    let could_be_word = |name: &str| {
        let is_spelt_so = is_lower(name) || name.contains(char::is_lowercase) || name == "I";
        (has_no_rule(name) && is_spelt_so) || means_empty(name, file.conventions)
    };
    let has_commas = !edits.is_empty();
    let is_word_list = (has_commas || (alternatives > 1 && names.len() <= alternatives))
        && names
            .iter()
            .all(|name| could_be_word(file.slice(name.clone())));
    for bytes in names {
        let name = file.slice(bytes.clone());
        let is_word = is_word_list
            || (has_commas && is_lower(name))
            || words.contains(&*spelling::name(name));
        if is_word && has_no_rule(name) {
            edits.extend(file.word(name).map(|word| quote(file, bytes, &word)));
        }
    }
    edits
}

/// Replaces a name with a quoted word. Straight after another name, its quote would be a prime.
pub(super) fn quote(file: &File<'_>, bytes: Range<u32>, word: &str) -> Edit {
    let is_glued =
        (file.tokens_before(bytes.start).last()).is_some_and(|token| token.kind == Kind::Name);
    file.replace(bytes, format!("{}{word}", if is_glued { " " } else { "" }))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::fixes::fixture::check;

    #[test]
    fn a_textbook_grammar_is_one_action_from_working() {
        let before = "S -> NP VP\nNP -> Det N | Name\nVP -> V NP\n$0N -> boy, girl\nDet -> the\n\
                      V -> hit,took, etc.\nName -> John | Mary\n#%ok the boy took Mary\n";
        let after = "S -> NP VP\nNP -> Det N | Name\nVP -> V NP\nN -> 'boy' | 'girl'\nDet -> 'the'\n\
                     V -> 'hit' | 'took'\nName -> 'John' | 'Mary'\n#%ok the boy took Mary\n";
        for name in ["g.psg", "g.cfg"] {
            let title = "Quote all bare words in this file";
            check(name, title, before, after);
            check(
                name,
                title,
                &before.replace("$0", "").replace("> the", "> $0the"),
                after,
            );
        }
    }

    #[test]
    fn one_list() {
        let title = "Write this list as quoted words, parted by |";
        check("g.psg", title, "N -> boy$0, girl", "N -> 'boy' | 'girl'");
        check(
            "g.psg",
            title,
            "N -> $0I, don't, New York # c",
            "N -> 'I' | \"don't\" | 'New' 'York' # c",
        );
        check(
            "g.psg",
            title,
            "S -> $0A, a A ; f\nA -> \"b\"",
            "S -> A | \"a\" A ; f\nA -> \"b\"",
        );
    }
}
