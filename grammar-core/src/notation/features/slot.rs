//! What kind of thing belongs at a cursor inside a category. The line need not be readable: it is
//! skimmed for its brackets, which may still be open.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::structure::{feature_name_len, is_identifier_char, is_name_char, name_len};
use crate::notation::syntax::scan::run_len;

pub(crate) struct Slot<'t> {
    pub wanted: Wanted<'t>,
    /// What has been typed there.
    pub bytes: Range<usize>,
    /// Those of the left side and the cursor's alternative, with repeats. On the left side, all.
    pub variables: Vec<&'t str>,
}

pub(crate) enum Wanted<'t> {
    Feature {
        category: &'t str,
        /// The feature whose value the bracket is.
        under: Option<&'t str>,
        has_sign: bool,
        /// The bracket's other features.
        taken: FxHashSet<&'t str>,
    },
    Value(&'t str),
    /// In logic.
    Variable,
    /// After a slash.
    Gap,
}

/// An open square bracket.
#[derive(Clone, Copy)]
struct Bracket<'t> {
    start: usize,
    category: &'t str,
    under: Option<&'t str>,
    /// The feature whose value is being written.
    feature: Option<&'t str>,
    open_tuples: usize,
}

#[derive(Default)]
struct Skimmer<'t> {
    brackets: Vec<Bracket<'t>>,
    last_name: &'t str,
    follows_slash: bool,
    is_in_logic: bool,
    /// 0 on the left side.
    alternative: usize,
    /// Each with the start of its bracket.
    features: Vec<(usize, &'t str)>,
    /// Each with its alternative.
    variables: Vec<(usize, &'t str)>,
}

/// `line` is the bytes of the cursor's line, with its continuations.
pub(crate) fn at(text: &str, line: Range<usize>, offset: usize) -> Option<Slot<'_>> {
    let text = &text[..line.end];
    let mut skimmer = Skimmer::default();
    let mut found = None;
    let mut at = line.start;
    while at <= text.len() {
        let word = at..at + skimmer.word_len(&text[at..]);
        if found.is_none() && (word.start..=word.end).contains(&offset) {
            let bracket = skimmer.brackets.last().map(|bracket| bracket.start);
            found = Some((
                skimmer.wanted(&text[..at])?,
                word.clone(),
                bracket,
                skimmer.alternative,
            ));
            skimmer.last_name = &text[word.clone()];
        } else if !word.is_empty() {
            skimmer.word(&text[word.clone()]);
        }
        at = word.end + skimmer.sign(text, word.end);
    }
    let (mut wanted, bytes, bracket, alternative) = found?;
    if let Wanted::Feature { taken, .. } = &mut wanted {
        let own = skimmer.features.iter().filter(|it| Some(it.0) == bracket);
        taken.extend(own.map(|it| it.1));
    }
    let is_in_scope = |it: &&(usize, &str)| alternative == 0 || it.0 == 0 || it.0 == alternative;
    let variables = skimmer
        .variables
        .iter()
        .filter(is_in_scope)
        .map(|it| it.1)
        .collect();
    Some(Slot {
        wanted,
        bytes,
        variables,
    })
}

impl<'t> Skimmer<'t> {
    fn wants_feature(&self) -> bool {
        !self.follows_slash && self.brackets.last().is_some_and(|it| it.feature.is_none())
    }

    fn word_len(&self, rest: &str) -> usize {
        let sign = usize::from(rest.starts_with('?'));
        if self.is_in_logic {
            sign + run_len(&rest[sign..], is_identifier_char)
        } else if !self.wants_feature() {
            sign + name_len(&rest[sign..])
        } else if rest.starts_with(['+', '|']) {
            0
        } else {
            feature_name_len(rest)
        }
    }

    fn word(&mut self, word: &'t str) {
        if let Some(bracket) = self.brackets.last().filter(|_| self.wants_feature()) {
            self.features.push((bracket.start, word));
        } else if word.len() > 1 && word.starts_with('?') {
            self.variables.push((self.alternative, word));
        }
        self.last_name = word;
        self.follows_slash = false;
    }

    fn wanted(&self, before: &str) -> Option<Wanted<'t>> {
        if self.is_in_logic {
            return Some(Wanted::Variable);
        }
        if self.follows_slash {
            return Some(Wanted::Gap);
        }
        let bracket = self.brackets.last()?;
        let last = before.trim_end_matches(|c: char| c.is_whitespace() || c == '\\');
        match bracket.feature {
            Some(feature) => last
                .ends_with(['=', '(', '{', ',', '+'])
                .then_some(Wanted::Value(feature)),
            None => last
                .ends_with(['[', ',', '+', '-'])
                .then(|| Wanted::Feature {
                    category: bracket.category,
                    under: bracket.under,
                    has_sign: before.ends_with(['+', '-']),
                    taken: FxHashSet::default(),
                }),
        }
    }

    /// Passes over what follows a word, and gives its length, which is never 0.
    fn sign(&mut self, text: &'t str, at: usize) -> usize {
        let rest = &text[at..];
        let Some(sign) = rest.chars().next() else {
            return 1;
        };
        if self.is_in_logic {
            self.is_in_logic = sign != '>' || text[..at].ends_with('-');
            return sign.len_utf8();
        }
        let is_reference = || rest[2..].trim_start().starts_with('(');
        match (sign, self.brackets.last_mut()) {
            ('\'' | '"', _) => return rest[1..].find(sign).map_or(rest.len() + 1, |len| len + 2),
            ('#', None) => return rest.len() + 1,
            ('[', _) => self.open(text, at),
            (']', _) => _ = self.brackets.pop(),
            ('/', _) => self.follows_slash = true,
            ('|', _) => self.next_alternative(),
            ('-', _) if rest.starts_with("->") => {
                if self.brackets.is_empty() || !is_reference() {
                    self.next_alternative();
                }
                return 2;
            }
            ('<', Some(_)) => self.is_in_logic = true,
            ('=', Some(bracket)) => bracket.feature = Some(self.last_name),
            ('(' | '{', Some(bracket)) => bracket.open_tuples += 1,
            (')' | '}', Some(bracket)) => {
                bracket.open_tuples = bracket.open_tuples.saturating_sub(1)
            }
            (',', Some(bracket)) if bracket.open_tuples == 0 => bracket.feature = None,
            _ => {}
        }
        sign.len_utf8()
    }

    fn open(&mut self, text: &'t str, start: usize) {
        let outer = self.brackets.last();
        let name = &text[text[..start].trim_end_matches(is_name_char).len()..start];
        self.brackets.push(Bracket {
            start,
            category: outer.map_or(name, |outer| outer.category),
            under: outer.and_then(|outer| outer.feature.or(outer.under)),
            feature: None,
            open_tuples: 0,
        });
        self.follows_slash = false;
    }

    fn next_alternative(&mut self) {
        self.brackets.clear();
        self.follows_slash = false;
        self.alternative += 1;
    }
}
