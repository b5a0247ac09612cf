//! NLTK's feature grammars: `.fcfg`, and a `.cfg` that has features.
//!
//! The syntax tree and the productions are those of the bare names. The features go beside them:
//! as written in the source map, and as cells in the model.

pub(crate) mod index;
mod lines;
mod logic;
mod lower;
mod scanner;
pub(crate) mod slot;
mod string;
mod structure;
#[cfg(test)]
mod tests;
pub(crate) mod written;

pub(super) use lower::settle_start;

use super::arrowed::{self, Arrowed, Complaint};
use super::lower::{Load, Reader};
use super::nltk::{self, Nltk};
use super::syntax::scan::{layout, run_len};
use super::syntax::{Kind, Token, Tree};
use super::{Advice, Conventions, Notation, ReadError, Weights};
use crate::base::ids::Table;
use crate::base::source::{FileId, Source};
use crate::base::spelling::is_space;

#[derive(Debug)]
pub(super) struct FeatureNotation;

const CONVENTIONS: Conventions = Conventions {
    title: "NLTK's feature grammars",
    weights: Weights::None,
    advice: Advice {
        names: "In a feature grammar a name has letters, digits, _ and -",
        ..nltk::CONVENTIONS.advice
    },
    ..nltk::CONVENTIONS
};

impl Notation for FeatureNotation {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn claims(&self, ending: &str, text: &str) -> bool {
        ending == "fcfg"
            || (ending == "cfg" && text.contains('[') && text.split(['\n', '\r']).any(has_features))
    }

    fn is_rule_line(&self, line: &str) -> bool {
        let name = structure::name_len(line);
        let has_features = name > 0 && line[name..].starts_with(['[', '/']);
        arrowed::is_rule_line(self, line)
            || (has_features && (line.contains("->") || line.ends_with('\\')))
    }

    fn parse(&self, text: &str, file: FileId, errors: &mut Vec<ReadError>) -> Tree {
        self.parse_lines(text, 0..text.len(), file, errors)
    }

    fn reader(&'static self) -> Box<dyn Reader> {
        Box::new(lower::Collected::default())
    }

    fn tidy(&self, written: &str) -> String {
        let mut tidy = String::with_capacity(written.len());
        let mut rest = written;
        while let Some(next) = rest.chars().next() {
            let len = layout(rest).map_or(0, |token| token.1);
            if len == 0 {
                tidy.push(next);
            } else if !tidy.ends_with(' ') {
                tidy.push(' ');
            }
            rest = &rest[len.max(next.len_utf8())..];
        }
        tidy
    }

    fn left_side(&self, text: &str, name: usize) -> Option<String> {
        let category = structure::category(text, name).ok()?;
        Some(self.tidy(written::text_of(text, &category.bytes)))
    }

    fn slot<'t>(
        &self,
        text: &'t str,
        line: std::ops::Range<usize>,
        offset: usize,
    ) -> Option<slot::Slot<'t>> {
        slot::at(text, line, offset)
    }

    fn directive(&self, comment: &str, name: &str) -> Option<String> {
        Nltk.directive(comment, name)
    }

    fn has_groups(&self, _has_bare_words: bool) -> bool {
        false
    }

    fn group(&self, choices: &[String], sign: &str, is_single: bool) -> String {
        arrowed::group(choices, sign, is_single)
    }

    fn wants_space(&self, line: &[Token], index: usize) -> Option<bool> {
        Some(line[index].kind != Kind::Features && line[index - 1].kind != Kind::CategoryTag)
    }
}

impl Arrowed for FeatureNotation {
    const LAST_PROBABILITY_WINS: bool = false;

    fn lex_line(&self, text: &str, at: usize, tokens: &mut Vec<Token>) -> Option<Complaint> {
        lines::line(text, at, tokens)
    }
}

impl Reader for lower::Collected {
    fn read(&mut self, file: FileId, source: &Source, load: &mut Load<'_>) {
        let tree = FeatureNotation.parse(source.text(), file, &mut load.map.errors);
        self.add_file(file, source.text(), &tree, load);
        load.lower(file, source, tree, None);
    }

    fn finish(self: Box<Self>, sources: &Table<FileId, Source>, load: &mut Load<'_>) {
        (*self).finish(sources, load);
    }
}

/// A category with `text` as its one feature, and that feature; or else why it cannot be read.
pub(crate) fn read_feature(text: &str) -> Result<(String, written::Feature), String> {
    let category = format!("A[{text}]");
    let (mut read, refusal) =
        structure::category_and_refusal(&category, 0).map_err(|error| error.message)?;
    let is_whole =
        read.bytes.len() == category.len() && read.features.len() == 1 && refusal.is_none();
    let feature = read
        .features
        .pop()
        .filter(|_| is_whole)
        .ok_or("Give just one name.")?;
    Ok((category, feature))
}

/// Whether a rule has a name that touches a bracket with a feature in it, outside any quotes.
fn has_features(line: &str) -> bool {
    let mut rest = line.trim_start_matches(is_space);
    if !rest.contains("->") && !rest.ends_with('\\') {
        return false;
    }
    while let Some(at) = rest.find(['[', '#', '\'', '"']) {
        let (before, from_sign) = rest.split_at(at);
        let after = &from_sign[1..];
        rest = match &from_sign[..1] {
            "#" => return false,
            "[" => {
                let inside = after.trim_start_matches(is_space);
                let signed = inside.strip_prefix(['+', '-']);
                let name = signed.unwrap_or(inside);
                let after_name =
                    name[run_len(name, |c| c.is_alphanumeric() || c == '_')..].trim_start();
                if before.ends_with(structure::is_name_char)
                    && name.starts_with(char::is_alphabetic)
                    && (signed.is_some() || after_name.starts_with('='))
                {
                    return true;
                }
                after
            }
            quote => after.split_once(quote).map_or("", |(_, later)| later),
        };
    }
    false
}
