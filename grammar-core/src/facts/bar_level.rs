//! What a category's name says in X-bar theory: `N` < `N'` = `N̄` = `Nbar` < `N''` < `NP`.

use unicode_normalization::UnicodeNormalization;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct BarLevel {
    stem: String,
    bars: usize,
}

impl BarLevel {
    pub fn of(name: &str) -> Self {
        // NFC joins some letters to their bar, as in `Ā`.
        let name: String = name.nfd().collect();
        let mut stem = name.as_str();
        let mut bars = 0;
        let endings = ["'", "\u{304}", "\u{305}", "bar", "Bar", "BAR"];
        let strip = |stem: &str, ending: &str| stem.len() > ending.len() && stem.ends_with(ending);
        while let Some(ending) = endings.iter().find(|ending| strip(stem, ending)) {
            stem = &stem[..stem.len() - ending.len()];
            bars += 1;
        }
        Self {
            stem: stem.to_owned(),
            bars,
        }
    }

    /// Whether this has the stem of `mother`, at a lower level.
    pub fn is_below(&self, mother: &Self) -> bool {
        match mother.stem.strip_prefix(&self.stem) {
            Some("") => self.bars < mother.bars,
            Some(ending) => ending == "P",
            None => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::BarLevel;

    fn is_below(daughter: &str, mother: &str) -> bool {
        BarLevel::of(daughter).is_below(&BarLevel::of(mother))
    }

    #[test]
    fn levels_are_ordered() {
        let names = [
            ("N", 0),
            ("N'", 1),
            ("N\u{304}", 1),
            ("Nbar", 1),
            ("N''", 2),
            ("NP", 3),
        ];
        for (daughter, lower) in names {
            for (mother, upper) in names {
                assert_eq!(
                    is_below(daughter, mother),
                    lower < upper,
                    "{daughter} {mother}"
                );
            }
        }
    }

    #[test]
    fn stems_must_match() {
        assert!(is_below("P", "PP") && is_below("Adj", "AdjP") && is_below("A", "\u{100}"));
        assert!(!is_below("V", "NP") && !is_below("A", "AdjP") && !is_below("PP", "P"));
    }
}
