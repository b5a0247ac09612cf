//! Labels and values as NLTK prints them, and as matrices.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::logic;
use crate::model::features::{
    Cell, GAP, NAME, Sequence, Spelling, TextId, Texts, pairs, value_end, variables,
};
use crate::tree::drawing::{Matrix, MatrixRow, MatrixValue};

/// Prints the values in one row of cells.
pub(super) struct Printer<'a> {
    cells: &'a [Cell],
    texts: &'a Texts,
    variables: &'a [String],
    /// The places of the structures that stand more than once.
    shared: FxHashSet<u32>,
    /// The tag of each of them that has been printed.
    tags: FxHashMap<u32, u32>,
    /// Whether a string that is a plain word goes without quotes.
    is_brief: bool,
}

/// `?1`, `?2` and so on, for a label that has lost its variables' names.
pub(super) fn numbered_variables(cells: &[Cell]) -> Vec<String> {
    let count = variables(cells).max().map_or(0, |last| last + 1);
    (1..=count).map(|number| format!("?{number}")).collect()
}

impl<'a> Printer<'a> {
    pub fn new(cells: &'a [Cell], texts: &'a Texts, variables: &'a [String]) -> Self {
        let shared = cells.iter().filter_map(|cell| match *cell {
            Cell::Shared(place) => Some(place),
            _ => None,
        });
        Self {
            cells,
            texts,
            variables,
            shared: shared.collect(),
            tags: FxHashMap::default(),
            is_brief: false,
        }
    }

    pub fn brief(self) -> Self {
        Self {
            is_brief: true,
            ..self
        }
    }

    /// The value at `at`, with no quotes or angle brackets around it.
    pub fn bare(&mut self, at: usize) -> String {
        let mut text = String::new();
        match self.cells[at] {
            Cell::Text(string) => text += &self.texts[string],
            Cell::Logic(len) => {
                logic::print(
                    &self.cells[at + 1..][..len as usize],
                    self.texts,
                    self.variables,
                    &mut text,
                );
            }
            _ => self.value(at, &mut text),
        }
        text
    }

    /// The same, but with true and false as signs.
    pub fn signed(&mut self, at: usize) -> String {
        match self.truth(at) {
            Some(is_true) => if is_true { "+" } else { "-" }.to_owned(),
            None => self.bare(at),
        }
    }

    /// Each feature of the label, such as `NUM=pl` or `+AUX`, and last any gap, such as `/NP`.
    pub fn items(&mut self) -> Vec<String> {
        self.tag(0);
        let mut items = Vec::new();
        for (feature, at) in self.sorted(0) {
            let mut item = String::new();
            self.feature(feature, at, &mut item);
            items.push(item);
        }
        items
    }

    fn truth(&self, at: usize) -> Option<bool> {
        match self.cells[at] {
            Cell::Integer(digits, Spelling(true)) => Some(&*self.texts[digits] == "1"),
            _ => None,
        }
    }

    /// Where the structure at `at` is written out.
    fn first_place(&self, at: usize) -> usize {
        match self.cells[at] {
            Cell::Shared(first) => first as usize,
            _ => at,
        }
    }

    /// The tag of a structure that was printed before.
    fn earlier_tag(&self, at: usize) -> Option<u32> {
        self.tags.get(&(self.first_place(at) as u32)).copied()
    }

    fn tag(&mut self, at: usize) -> Option<u32> {
        let next = self.tags.len() as u32 + 1;
        (self.shared.contains(&(at as u32))).then(|| *self.tags.entry(at as u32).or_insert(next))
    }

    /// Where its name is, if that can stand before its bracket.
    fn name(&self, at: usize) -> Option<usize> {
        let (_, value) = pairs(self.cells, at).next().filter(|pair| pair.0 == NAME)?;
        matches!(self.cells[value.start], Cell::Text(_) | Cell::Variable(_)).then_some(value.start)
    }

    /// Its features by name, and then its gap.
    fn sorted(&self, at: usize) -> Vec<(TextId, usize)> {
        let name = self.name(at);
        let all = pairs(self.cells, at).map(|(feature, value)| (feature, value.start));
        let mut sorted: Vec<_> = all.filter(|pair| Some(pair.1) != name).collect();
        sorted.sort_by_key(|&(feature, _)| (feature == GAP, &self.texts[feature]));
        sorted
    }

    fn feature(&mut self, feature: TextId, at: usize, text: &mut String) {
        let name = &self.texts[feature];
        if let Some(tag) = self.earlier_tag(at) {
            let _ = write!(text, "{name}->({tag})");
        } else if let Some(is_true) = self.truth(at) {
            text.extend([if is_true { "+" } else { "-" }, name]);
        } else {
            text.extend(if feature == GAP {
                ["/", ""]
            } else {
                [&**name, "="]
            });
            self.value(at, text);
        }
    }

    pub fn value(&mut self, at: usize, text: &mut String) {
        match self.cells[at] {
            Cell::Text(string) => quote(&self.texts[string], self.is_brief, text),
            Cell::Integer(digits, _) => match self.truth(at) {
                Some(is_true) => *text += if is_true { "True" } else { "False" },
                None => *text += &self.texts[digits],
            },
            Cell::Variable(number) => *text += &self.variables[number as usize],
            Cell::Logic(_) => text.extend(["<", &self.bare(at), ">"]),
            Cell::Sequence(kind, count) => self.sequence(kind, count, at + 1, text),
            Cell::Structure(_) | Cell::Shared(_) => self.structure(self.first_place(at), text),
            _ => *text += "None",
        }
    }

    fn structure(&mut self, at: usize, text: &mut String) {
        if let Some(tag) = self.earlier_tag(at) {
            let _ = write!(text, "->({tag})");
            return;
        }
        if let Some(tag) = self.tag(at) {
            let _ = write!(text, "({tag})");
        }
        let name = self.name(at).map(|name| self.bare(name));
        *text += name.as_deref().unwrap_or_default();
        let mut features = self.sorted(at);
        let gap =
            features.pop_if(|&mut (feature, at)| feature == GAP && self.earlier_tag(at).is_none());
        if !(self.is_brief && name.is_some() && features.is_empty()) {
            text.push('[');
            for (index, (feature, at)) in features.into_iter().enumerate() {
                *text += if index > 0 { ", " } else { "" };
                self.feature(feature, at, text);
            }
            text.push(']');
        }
        if let Some((_, at)) = gap {
            text.push('/');
            self.value(at, text);
        }
    }

    fn sequence(&mut self, kind: Sequence, count: u32, mut at: usize, text: &mut String) {
        let mut parts = Vec::new();
        for _ in 0..count {
            let mut part = String::new();
            match self.cells[at] {
                Cell::Text(_) if kind == Sequence::List => self.value(at, &mut part),
                _ => part = self.bare(at),
            }
            parts.push(part);
            at = value_end(self.cells, at);
        }
        if matches!(kind, Sequence::Set | Sequence::Union) {
            parts.sort_unstable();
        }
        let (opener, between, closer) = match kind {
            Sequence::Set if count == 0 => ("{/", "", "}"),
            Sequence::List => ("[", ", ", "]"),
            Sequence::Tuple => ("(", ", ", ")"),
            Sequence::Set => ("{", ", ", "}"),
            Sequence::Concatenation => ("(", "+", ")"),
            Sequence::Union => ("{", "+", "}"),
        };
        text.extend([opener, &parts.join(between), closer]);
    }

    pub fn matrix(&mut self, at: usize) -> Matrix {
        let at = self.first_place(at);
        let is_known = self.earlier_tag(at).is_some();
        let mut matrix = Matrix {
            tag: self.tag(at),
            ..Matrix::default()
        };
        if is_known {
            return matrix;
        }
        matrix.name = self.name(at).filter(|_| at > 0).map(|name| self.bare(name));
        for (feature, at) in self.sorted(at) {
            let value = match self.cells[at] {
                Cell::Structure(_) | Cell::Shared(_) => match self.matrix(at) {
                    Matrix {
                        name: Some(name),
                        tag: None,
                        rows,
                    } if rows.is_empty() => MatrixValue::Text(name),
                    inner => MatrixValue::Matrix(inner),
                },
                _ => MatrixValue::Text(self.signed(at)),
            };
            let feature = if feature == GAP {
                "/"
            } else {
                &self.texts[feature]
            }
            .to_owned();
            matrix.rows.push(MatrixRow { feature, value });
        }
        matrix
    }
}

/// As Python does.
fn quote(string: &str, is_brief: bool, text: &mut String) {
    let is_word = string.starts_with(char::is_alphabetic)
        && string.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_brief && is_word && !matches!(string, "None" | "True" | "False") {
        return text.push_str(string);
    }
    let quote = if string.contains('\'') && !string.contains('"') {
        '"'
    } else {
        '\''
    };
    text.push(quote);
    for c in string.chars() {
        match c {
            '\\' | '\n' | '\r' | '\t' => text.extend(c.escape_default()),
            _ if c == quote => text.extend(['\\', c]),
            _ if c.is_control() => _ = write!(text, "\\x{:02x}", u32::from(c)),
            _ => text.push(c),
        }
    }
    text.push(quote);
}
