//! One file for each format.

mod acceptor;
pub(crate) mod affix;
mod att;
pub(crate) mod augmented;
mod coordinate;
mod dot;
mod elimination;
pub(crate) mod finite;
mod flatten;
mod jsgf;
mod losses;
pub(crate) mod nltk;
mod rules;
pub(crate) mod spelling;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

/// What a grammar can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// The starred grammar of affixed strings, as `.psg`.
    Affix,
    /// The coordinate grammar, as `.psg`.
    Coordinate,
    /// The instructions of the augmented finite parser.
    Augmented,
    Nltk,
    Jsgf,
    /// The transducer, for Graphviz.
    Dot,
    /// The transducer, in OpenFst's text format.
    Att,
}

/// Deserializes from the options of `paratax export`, in snake case.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The largest zigzag degree that a finite-state format keeps.
    pub bound: Option<u32>,
    /// The largest depth that it keeps. With no `bound` either, 2.
    pub depth: Option<u32>,
    /// The most states or productions to build.
    pub max_states: usize,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            bound: None,
            depth: None,
            max_states: 5_000_000,
        }
    }
}

/// Serializes as the JSON of `paratax export`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Export {
    pub text: String,
    /// For [`Format::Att`], the table of its input and output labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symbols: Option<String>,
    /// For a transducer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arcs: Option<usize>,
    /// Whether no reading was left out.
    pub exact: bool,
    /// Its size, and what was left out, in plain words.
    pub note: String,
    /// Why the tool that it is for may not cope with it. The note ends with this too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<String>,
}
