//! What a notation has, and how it spells it.

use super::Quotes;
use super::registry::Language;

pub(crate) struct Conventions {
    pub language: Language,
    /// Its name in a message.
    pub title: &'static str,
    /// What a file must start with.
    pub preamble: &'static str,
    /// Whether names stand in angle brackets, so that none is taken for a word.
    pub brackets_names: bool,
    /// Whether each file has names of its own, which others must import or qualify with a dot.
    pub has_modules: bool,
    /// Whether `N'` is a name, and `ε` is none.
    pub has_primes: bool,
    /// The names that are the notation's own, each with what it means.
    pub reserved_names: &'static [(&'static str, &'static str)],
    /// The words that open a statement.
    pub keywords: &'static [&'static str],
    /// The word before a rule that makes it a start.
    pub public: Option<&'static str>,
    /// Each that its tool reads, the usual one first.
    pub arrows: &'static [&'static str],
    pub rule_end: RuleEnd,
    /// The empty alternative.
    pub empty: &'static str,
    pub quotes: Quotes,
    /// Whether a word goes without quotes wherever it can.
    pub prefers_bare_words: bool,
    pub weights: Weights,
    /// Whether its tool reads `@allow` and the other marks.
    pub has_marks: bool,
    /// What starts a directive. Another tool must take that for a comment.
    pub directive_sign: &'static str,
    /// What starts `start`, if its tool has to obey that one.
    pub start_sign: Option<&'static str>,
    /// Set if its tools refuse left recursion and center-embedding.
    pub forbidden: Option<Forbidden>,
    pub advice: Advice,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RuleEnd {
    Line,
    Semicolon,
    /// The next rule, perhaps after a semicolon.
    NextRule,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weights {
    None,
    /// `[0.5]` after an alternative. A category's sum to 1.
    Probabilities,
    /// `/2/` before an alternative. Only their ratios within one rule count.
    Relative,
}

/// What to do about each kind of recursion that is refused.
pub(crate) struct Forbidden {
    pub left_recursion: &'static str,
    pub center_embedding: &'static str,
}

/// The parts of messages that depend on the notation.
pub(crate) struct Advice {
    /// A sentence, for a name such as `epsilon`.
    pub empty_alternative: &'static str,
    /// After “For an empty alternative,”, for quotes that hold nothing.
    pub empty_quotes: &'static str,
    /// What a top-down parser could have instead.
    pub instead_of_left_recursion: &'static str,
    /// What a name may hold.
    pub names: &'static str,
    /// How to give this category a rule.
    pub define: fn(&str) -> String,
    /// How to let sentences use this category.
    pub reach: fn(&str) -> String,
}

impl Conventions {
    /// How a rule names a category.
    pub fn name(&self, category: &str) -> String {
        if self.brackets_names {
            return format!("<{category}>");
        }
        category.to_owned()
    }

    /// A rule with one alternative, which may be empty, for people to read. `arrow` takes the
    /// place of `->`.
    pub fn rule(&self, category: &str, arrow: &str, alternative: &str) -> String {
        let arrow = Some(self.arrows[0])
            .filter(|&own| own != "->")
            .unwrap_or(arrow);
        let spellings = [alternative, self.empty];
        let right_side = spellings.into_iter().find(|text| !text.is_empty());
        format!(
            "{} {arrow} {}",
            self.name(category),
            right_side.unwrap_or("ε")
        )
    }

    /// What a rule must end in.
    pub fn terminator(&self) -> &'static str {
        match self.rule_end {
            RuleEnd::Semicolon => ";",
            RuleEnd::Line | RuleEnd::NextRule => "",
        }
    }

    pub fn is_reserved(&self, written: &str) -> bool {
        self.reserved_names.iter().any(|(name, _)| *name == written)
    }
}
