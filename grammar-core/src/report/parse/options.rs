//! How to parse.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// The transducer, with the chart for what it leaves. Never named in a result.
    #[default]
    Auto,
    Transducer,
    Chart,
    /// Named in a result only: a tape or a coordinate view was read straight back into its tree.
    #[serde(skip_deserializing)]
    Decoder,
    /// Named in a result only: the result's `model` found the readings by itself.
    #[serde(skip_deserializing)]
    Model,
}

/// A view to read in place of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Input {
    Affixed,
    Tape,
    Coordinate,
}

/// A way to show a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum View {
    Tree,
    Bracket,
    Affixed,
    Readjusted,
    Phrasing,
    Coordinate,
    Tape,
    Svg,
    Latex,
    /// The tree with all its features.
    Featured,
}

/// Which tree the pictures show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Draw {
    #[default]
    Tree,
    Readjusted,
    Coordinate,
}

/// Deserializes from the options of `paratax parse`, in snake case.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ParseOptions {
    pub engine: Engine,
    /// Run this in place of `engine`.
    pub model: Option<crate::report::parse::model::Model>,
    /// The model's memory: the most strings on the augmented parser's store, or the most
    /// incomplete entries of one production on the incremental interpreter's stack.
    pub limit: Option<u32>,
    /// The largest zigzag degree that the transducer takes. By default the grammar's `%bound`, or 3.
    pub bound: Option<u32>,
    /// The largest coordination degree that the transducer takes.
    pub coordination_bound: Option<u32>,
    pub max_readings: usize,
    /// The most states that the transducer may visit for one sentence.
    pub max_states: usize,
    /// Parse a phrase of this category.
    pub start: Option<String>,
    /// Split the sentence only at white space.
    pub exact: bool,
    /// The input is this view of a tree, and not a sentence.
    pub from: Option<Input>,
    /// [`View::Tree`], [`View::Svg`] and [`View::Latex`] each give a reading that picture, and its
    /// `nodes`. The other views are always filled in, unless `skips_other_views`.
    pub view: Vec<View>,
    /// A view that `view` does not name may be left empty, which saves time.
    #[serde(skip)]
    pub skips_other_views: bool,
    pub draw: Draw,
    /// Have the pictures show each phrase's features.
    pub features: bool,
    /// Give each reading a `trace`.
    pub trace: bool,
    /// Give the report its `choices`.
    pub choices: bool,
    /// Keep only the readings that have each of these phrases, written `LABEL:FROM-TO`.
    pub with: Vec<String>,
    /// Keep only the readings that have none of these.
    pub without: Vec<String>,
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self {
            engine: Engine::Auto,
            model: None,
            limit: None,
            bound: None,
            coordination_bound: None,
            max_readings: 10,
            max_states: 100_000,
            start: None,
            exact: false,
            from: None,
            view: Vec::new(),
            skips_other_views: false,
            draw: Draw::Tree,
            features: false,
            trace: false,
            choices: false,
            with: Vec::new(),
            without: Vec::new(),
        }
    }
}

impl ParseOptions {
    pub(super) fn is_choosing(&self) -> bool {
        self.choices || self.is_narrowing()
    }

    pub(super) fn is_narrowing(&self) -> bool {
        !self.with.is_empty() || !self.without.is_empty()
    }

    /// Whether a reading must have a view that is text.
    pub(super) fn needs(&self, view: View) -> bool {
        !self.skips_other_views || self.view.contains(&view)
    }
}
