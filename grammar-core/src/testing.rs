//! Fixtures that the tests of every module share.

use crate::base::source::{NoImports, Source};
use crate::document::Document;
use crate::notation::{Notation, registry};

pub(crate) fn read(text: &str) -> Document {
    Document::read(Source::new("test.psg", text), &NoImports)
}

/// A small grammar over `S A B C` and `a b c`, often with empty rules, groups and recursion.
pub(crate) fn random_grammar(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let categories = &["S", "A", "B", "C"][..random.usize(1..=4)];
    let words = &["'a'", "'b'", "'c'"][..random.usize(1..=3)];
    let has_groups = random.u8(..3) == 0;
    let has_empty_rules = random.bool();
    let symbol = |random: &mut fastrand::Rng| {
        let symbols = if random.bool() { categories } else { words };
        symbols[random.usize(..symbols.len())]
    };
    let mut text = String::new();
    for category in categories {
        for _ in 0..random.usize(1..=3) {
            text += &format!("{category} ->");
            for _ in 0..random.usize(usize::from(!has_empty_rules)..=3) {
                let (one, other) = (symbol(&mut random), symbol(&mut random));
                text += &match random.u8(..if has_groups { 14 } else { 1 }) {
                    1 => format!(" ({one})"),
                    2 => format!(" {one}*"),
                    3 => format!(" ({one} {other})+"),
                    4 => format!(" {{{one}, {other}}}"),
                    _ => format!(" {one}"),
                };
            }
            text.push('\n');
        }
        if random.u8(..3) > 0 {
            text += &format!("{category} -> {}\n", words[random.usize(..words.len())]);
        }
    }
    text
}

pub(crate) fn notation_of(file_name: &str) -> &'static dyn Notation {
    registry::claiming(&Source::new(file_name, "")).unwrap()
}
