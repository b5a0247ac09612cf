//! Trees drawn for a terminal, as SVG and for LaTeX, all from one [`Sketch`].

mod features;
mod latex;
mod layout;
mod matrix;
mod outline;
mod sketch;
mod svg;
#[cfg(test)]
mod tests;
mod top_down;

use serde::Serialize;

use super::Tree;
use crate::model::Grammar;
pub use matrix::{Matrix, MatrixRow, MatrixValue};
use sketch::SketchNode;
pub(crate) use sketch::{Sketch, SketchBuilder, SketchKind};

/// A wider drawing would wrap in most terminals.
const MAX_COLUMNS: usize = 100;

/// Where a label stands in a drawing: its row from 0, and its bytes in that row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cell {
    pub row: usize,
    pub start: usize,
    pub end: usize,
}

/// A drawing for a terminal.
pub(crate) struct Drawing {
    /// No line break ends it.
    pub text: String,
    /// One for each node of the sketch.
    pub cells: Vec<Cell>,
}

impl Sketch {
    /// From the top down, or as an outline if that is too wide.
    pub fn drawing(&self) -> Drawing {
        top_down::draw(&self.nodes, MAX_COLUMNS).unwrap_or_else(|| outline::draw(&self.nodes))
    }

    pub fn svg(&self) -> String {
        svg::draw(&self.nodes)
    }

    /// A `forest` environment.
    pub fn latex(&self) -> String {
        latex::draw(&self.nodes)
    }
}

/// The tree, drawn for a terminal.
pub(crate) fn draw(grammar: &Grammar, tree: &Tree) -> String {
    Sketch::of_tree(grammar, tree).drawing().text
}

/// Appends a label to the line that will be `row`.
fn push_label(line: &mut String, row: usize, label: &str) -> Cell {
    let start = line.len();
    line.push_str(label);
    let end = line.len();
    Cell { row, start, end }
}
