//! Names and words made legal in another notation.

use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out names that differ from each other.
#[derive(Default)]
pub(crate) struct Names {
    taken: FxHashSet<String>,
    last_number: FxHashMap<String, usize>,
}

impl Names {
    /// `wanted`, with a number if it is taken. The number goes before any primes, which end a name.
    pub fn claim(&mut self, wanted: &str) -> String {
        let (stem, primes) = wanted.split_at(wanted.trim_end_matches('\'').len());
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            let number = self.last_number.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}{primes}");
        }
        name
    }
}

/// The name with each character that `is_legal` refuses as `_`, and each prime as `bar`.
pub(crate) fn respell(name: &str, is_legal: impl Fn(char) -> bool) -> String {
    let mut spelled = String::new();
    for character in name.chars() {
        match character {
            _ if is_legal(character) => spelled.push(character),
            '\'' => spelled.push_str("bar"),
            _ => spelled.push('_'),
        }
    }
    spelled
}

/// A category's name in `.psg`. Another notation may allow more.
pub(crate) fn psg_name(name: &str) -> String {
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    let stem = respell(stem, crate::base::spelling::is_name_char).replace("->", "-_");
    let is_odd = stem.is_empty() || stem.starts_with(['^', '-']) || stem == "ε";
    format!("{}{stem}{primes}", if is_odd { "_" } else { "" })
}

pub(crate) fn psg_word(word: &str) -> String {
    let escaped = word.replace('\\', "\\\\");
    if word.contains('\'') {
        format!("\"{}\"", escaped.replace('"', "\\\""))
    } else {
        format!("'{escaped}'")
    }
}
