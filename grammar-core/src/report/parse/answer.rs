//! What parsing a sentence gives.

use std::fmt;

use serde::Serialize;

use super::{Choice, Engine};
use crate::parse::failure::Failure;

/// Serializes as the JSON of `paratax parse`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ParseReport {
    pub sentence: String,
    pub words: Vec<String>,
    /// In decimal, or `infinite`.
    pub count: String,
    pub bound: u32,
    pub engine: Engine,
    /// Whether the chart's forest guided the transducer, which then had more than finite memory.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub guided: bool,
    /// The model that `count` and `readings` come from, if one ran.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<crate::report::parse::model::Model>,
    pub within_bound: Option<String>,
    pub states: Option<usize>,
    /// In plain words: why the chart answered, or what lies beyond the bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    pub readings: Vec<Reading>,
    pub failure: Option<Failure>,
    /// If they were asked for and can be counted: the phrases that tell the readings apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choices: Option<Vec<Choice>>,
}

impl ParseReport {
    pub(super) fn add_note(&mut self, sentence: &str) {
        self.note = Some(match self.note.take() {
            Some(earlier) => format!("{earlier} {sentence}"),
            None => sentence.to_owned(),
        });
    }
}

/// Holds only what the engine or model builds.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// In brackets. The incremental interpreter builds none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<String>,
    /// For a feature grammar: the same with full labels, as NLTK prints them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub featured: Option<String>,
    /// In plain words, if an earlier reading has the same `tree`: which features differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<String>,
    #[serde(flatten)]
    pub structure: Option<Structure>,
    /// In normal form, where the grammar has meanings or the incremental interpreter ran.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meaning: Option<String>,
    /// The deterministic parser's empty noun phrases, from left to right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub traces: Option<Vec<Binding>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tape: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probability: Option<f64>,
    /// The tree, drawn for a terminal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drawing: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub svg: Option<String>,
    /// A `forest` environment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latex: Option<String>,
    /// The phrases of the pictures, in preorder.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<super::DrawnNode>,
    /// One row for each step, as pairs of column and cell. Serializes as a list of objects.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<indexmap::IndexMap<&'static str, TraceCell>>,
    /// Until the report is finished: its tree in a compiled grammar's categories, and why it has no
    /// features.
    #[serde(skip)]
    pub(super) labels: Option<crate::tree::Tree>,
    #[serde(skip)]
    pub(super) trouble: Option<String>,
}

/// The degrees and views of a tree that a phrase-structure grammar allows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Structure {
    pub center: u32,
    pub zigzag: u32,
    pub depth: u32,
    pub coordination: u32,
    pub affixed: String,
    pub readjusted: String,
    pub phrasing: String,
    pub coordinate: String,
}

/// What an empty noun phrase stands for.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Binding {
    /// The words of its ultimate binding, if it has one.
    pub bound_to: Option<String>,
}

/// One column of one step. Serializes as a string, or a list of strings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum TraceCell {
    Text(String),
    List(Vec<String>),
}

impl From<String> for TraceCell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl fmt::Display for TraceCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::List(items) => f.write_str(&items.join(" | ")),
        }
    }
}
