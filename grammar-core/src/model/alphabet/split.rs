//! From a sentence as people type it to the grammar's words.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use super::Alphabet;
use crate::base::spelling::{is_space, nfc};

/// A piece with more places to cut than this is not a word with clitics and punctuation.
const MAX_CUTS: usize = 32;

impl Alphabet {
    /// The words of `sentence`, in NFC. A piece that makes no known words stays as typed.
    ///
    /// With `exact`, it is only split at white space.
    pub fn split(&self, sentence: &str, exact: bool) -> Vec<String> {
        let sentence = nfc(sentence);
        let mut pieces: Vec<_> = sentence
            .split(is_space)
            .filter(|piece| !piece.is_empty())
            .collect();
        if exact {
            return pieces.into_iter().map(str::to_owned).collect();
        }
        let lexicon = Lexicon {
            alphabet: self,
            folded: OnceCell::new(),
        };
        let mut ending = Vec::new();
        while ending.is_empty()
            && let Some(last) = pieces.pop()
        {
            ending = lexicon.closing_words(last);
        }
        let mut words = Vec::with_capacity(pieces.len() + ending.len());
        let mut mended = FxHashMap::default();
        for piece in pieces {
            if lexicon.exact(piece).is_some() {
                words.push(piece.to_owned());
            } else {
                let parts = mended.entry(piece).or_insert_with(|| lexicon.words(piece));
                let parts = parts.as_deref().unwrap_or(std::slice::from_ref(&piece));
                words.extend(parts.iter().map(|&word| word.to_owned()));
            }
        }
        words.extend(ending.into_iter().map(str::to_owned));
        words
    }
}

struct Lexicon<'a> {
    alphabet: &'a Alphabet,
    /// The words that folding changes, by their folded form. Built only when a piece needs it.
    folded: OnceCell<FxHashMap<String, &'a str>>,
}

impl<'a> Lexicon<'a> {
    fn exact(&self, text: &str) -> Option<&'a str> {
        (self.alphabet.find(text)).map(|word| &*self.alphabet[word])
    }

    /// The word that differs from `text` at most in its quotes and letter case.
    fn word(&self, text: &str) -> Option<&'a str> {
        self.exact(text)
            .or_else(|| self.exact(&straighten(text)))
            .or_else(|| {
                let key = fold(text);
                self.exact(&key)
                    .or_else(|| self.folded().get(&key).copied())
            })
    }

    fn folded(&self) -> &FxHashMap<String, &'a str> {
        self.folded.get_or_init(|| {
            let mut folded = FxHashMap::default();
            let may_change = |word: &str| word.bytes().any(|b| b.is_ascii_uppercase() || b > 127);
            for (_, word) in self.alphabet.iter().filter(|(_, word)| may_change(word)) {
                folded.entry(fold(word)).or_insert(word);
            }
            folded
        })
    }

    /// The fewest known words that spell `piece`, the longest first.
    fn words(&self, piece: &str) -> Option<Vec<&'a str>> {
        if let Some(word) = self.word(piece) {
            return Some(vec![word]);
        }
        let cuts = cuts(piece)?;
        let last = cuts.len() - 1;
        // From each cut: how many words are left, the first of them, and the cut where it ends.
        let mut best: Vec<Option<(usize, &str, usize)>> = vec![None; cuts.len()];
        best[last] = Some((0, "", last));
        for from in (0..last).rev() {
            let ways = (from + 1..=last).rev().filter_map(|to| {
                let (left, ..) = best[to]?;
                Some((left + 1, self.word(&piece[cuts[from]..cuts[to]])?, to))
            });
            best[from] = ways.min_by_key(|way| way.0);
        }
        let (mut words, mut at) = (Vec::new(), 0);
        while at < last {
            let (_, word, to) = best[at]?;
            words.push(word);
            at = to;
        }
        Some(words)
    }

    /// The words of a sentence's last piece, less the closing marks that the grammar lacks.
    fn closing_words(&self, piece: &'a str) -> Vec<&'a str> {
        if let Some(words) = self.words(piece) {
            return words;
        }
        let body = piece.trim_end_matches(is_closing_mark);
        let marks = &piece[body.len()..];
        // An abbreviation keeps its own full stop, as in `at 5 p.m.?`.
        let abbreviation = marks.starts_with('.').then(|| &piece[..=body.len()]);
        let (mut words, marks) = match abbreviation.and_then(|text| self.words(text)) {
            Some(words) => (words, &marks[1..]),
            None if body.is_empty() => (Vec::new(), marks),
            None => (self.words(body).unwrap_or_else(|| vec![body]), marks),
        };
        words.extend(
            marks
                .split_inclusive(is_closing_mark)
                .filter_map(|mark| self.exact(mark)),
        );
        words
    }
}

fn is_closing_mark(c: char) -> bool {
    matches!(c, '.' | '?' | '!' | '…' | '。' | '？' | '！')
}

/// Where `piece` may be cut, with both its ends: around punctuation, and before `n't`.
fn cuts(piece: &str) -> Option<Vec<usize>> {
    let is_letter = |c: char| c.is_alphanumeric() || is_combining_mark(c);
    let mut cuts = Vec::new();
    let mut follows_letter = false;
    for (at, c) in piece.char_indices() {
        let is_negation = matches!(c, 'n' | 'N')
            && (piece[at + 1..].strip_prefix(['\'', '’', 'ʼ']))
                .is_some_and(|rest| rest.starts_with(['t', 'T']));
        let is_in_word = is_letter(c) && c != 'ʼ';
        if !(follows_letter && is_in_word) || is_negation {
            cuts.push(at);
        }
        if cuts.len() > MAX_CUTS {
            return None;
        }
        follows_letter = is_in_word;
    }
    cuts.push(piece.len());
    Some(cuts)
}

fn straighten(text: &str) -> String {
    let straight = |c| match c {
        '‘' | '’' | '‚' | 'ʼ' => '\'',
        '“' | '”' | '„' => '"',
        _ => c,
    };
    text.chars().map(straight).collect()
}

/// Lower case with straight quotes. Turkish `İ` lowers to `i`, not to `i` with a second dot.
fn fold(text: &str) -> String {
    nfc(&straighten(text).replace('İ', "i").to_lowercase()).into_owned()
}

#[cfg(test)]
mod tests {
    use crate::testing;

    #[track_caller]
    fn check(lexicon: &str, cases: &[(&str, &str)]) {
        let quoted: String = lexicon
            .split(' ')
            .map(|word| format!(" \"{word}\""))
            .collect();
        let document = testing::read(&format!("S ->{quoted}"));
        for (typed, words) in cases {
            assert_eq!(
                document
                    .analysis
                    .grammar
                    .words
                    .split(typed, false)
                    .join(" "),
                *words
            );
        }
    }

    #[test]
    fn case_quotes_and_accents() {
        check(
            "the Paris may May café l’eau iki",
            &[
                ("THE paris\u{a0}May may MAY", "the Paris May may may"),
                ("Cafe\u{301} L'eau İki", "café l’eau iki"),
            ],
        );
    }

    #[test]
    fn clitics_and_punctuation() {
        check(
            "the owl owls 's ' do n't l' eau , ( ) it it's cat dog",
            &[
                ("The owl’s, (the owls')", "the owl 's , ( the owls ' )"),
                ("Don’t l'eau it's,", "do n't l' eau it's ,"),
                ("catdog Bat's cat;", "catdog Bat's cat;"),
            ],
        );
    }

    #[test]
    fn only_closing_marks_that_the_grammar_lacks_are_dropped() {
        check(
            "go p.m. ?",
            &[
                ("go. go...", "go. go"),
                ("go ! .", "go"),
                ("go?!", "go ?"),
                ("go p.m.!", "go p.m."),
                ("go Home?", "go Home ?"),
                ("Home.", "Home"),
                (".", ""),
            ],
        );
    }

    #[test]
    fn exact_only_splits() {
        let document = testing::read("S -> 'é'");
        let words = document
            .analysis
            .grammar
            .words
            .split(" É\te\u{301}. ", true);
        assert_eq!(words, ["É", "é."]);
    }
}
