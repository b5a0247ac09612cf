//! Trees as Penn Treebank brackets.

use unicode_normalization::UnicodeNormalization;

use super::{Tree, TreeBuilder, Visit};
use crate::model::{CategoryId, Grammar, Symbol};

/// The tree on one line, as `nltk.Tree.fromstring` reads it.
pub(crate) fn write(grammar: &Grammar, tree: &Tree) -> String {
    let mut text = String::new();
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => {
                let symbol = tree.symbol(node);
                if node != Tree::ROOT {
                    text.push(' ');
                }
                if let Symbol::Category(_) = symbol {
                    text.push('(');
                }
                for character in grammar.name(symbol).chars() {
                    match character {
                        '(' => text.push_str("-LRB-"),
                        ')' => text.push_str("-RRB-"),
                        _ => text.push(character),
                    }
                }
            }
            Visit::Leave(node) if tree.category(node).is_some() => text.push(')'),
            Visit::Leave(_) => {}
        }
    }
    text
}

/// The tree that someone typed, or why it is none of this grammar's.
pub(crate) fn read(grammar: &Grammar, typed: &str) -> Result<Tree, String> {
    read_with(grammar, typed, |name| grammar.names.find(name))
}

/// The same, where `find` looks up a category's name.
pub(crate) fn read_with(
    grammar: &Grammar,
    typed: &str,
    find: impl Fn(&str) -> Option<CategoryId>,
) -> Result<Tree, String> {
    let spaced = normalize(typed).replace(')', " )");
    let (mut tree, mut depth) = (TreeBuilder::default(), 0usize);
    for (index, piece) in spaced.split(' ').enumerate() {
        if depth == 0 && (index > 0 || !piece.starts_with('(')) {
            return Err("it is not one bracketed tree".to_owned());
        }
        if piece == ")" {
            tree.close();
            depth -= 1;
        } else if let Some(name) = piece.strip_prefix('(') {
            let category = find(name);
            tree.open(category.ok_or_else(|| format!("the grammar has no category {name}"))?);
            depth += 1;
        } else {
            let unescaped = piece.replace("-LRB-", "(").replace("-RRB-", ")");
            let word = (grammar.words.find(&unescaped)).or(grammar.words.find(piece));
            tree.word(word.ok_or_else(|| format!("the grammar has no word “{piece}”"))?);
        }
    }
    match depth {
        0 => Ok(tree.finish()),
        _ => Err("a bracket is left open".to_owned()),
    }
}

/// Brackets as someone typed them, spaced and spelled as [`write`] would.
pub(crate) fn normalize(typed: &str) -> String {
    let mut text = String::new();
    let mut is_label = false;
    let mut is_after_gap = false;
    for character in typed.nfc() {
        match character {
            _ if character.is_whitespace() => {
                is_after_gap = !text.is_empty() && !text.ends_with('(');
                is_label &= !is_after_gap;
            }
            '(' => {
                text.push_str(if text.is_empty() { "(" } else { " (" });
                (is_label, is_after_gap) = (true, false);
            }
            ')' => {
                text.push(')');
                (is_label, is_after_gap) = (false, true);
            }
            _ => {
                if std::mem::take(&mut is_after_gap) {
                    text.push(' ');
                }
                let is_prime = is_label && matches!(character, '′' | '’');
                text.push(if is_prime { '\'' } else { character });
            }
        }
    }
    // Treebank files wrap each tree in a pair of brackets with no label.
    match text
        .strip_prefix("( ")
        .and_then(|rest| rest.strip_suffix(')'))
    {
        Some(inner) => inner.to_owned(),
        None => text,
    }
}
