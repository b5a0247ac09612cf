//! The part of a phrase's features that a picture has room for, and its form as text.

use super::sketch::printable;
use super::{Matrix, MatrixRow, MatrixValue, Sketch, SketchKind};
use crate::tree::NodeId;

/// Matrices inside each other. It also bounds the recursion of all that draws one.
const MAX_DEPTH: usize = 6;
const MAX_CHARACTERS: usize = 80;
/// Of one phrase, with those of its inner matrices.
const MAX_ROWS: usize = 60;
/// From the root down to a word, since TeX cannot set a much taller tree.
const MAX_ROWS_ON_A_PATH: usize = 800;

impl Sketch {
    /// Has the pictures show each phrase's features. `…` marks whatever they leave out.
    pub fn show_features(&mut self, mut features_of: impl FnMut(NodeId) -> Option<Matrix>) {
        let levels = self.nodes.iter().map(|node| node.level).max().unwrap_or(0);
        let most_rows = MAX_ROWS.min(MAX_ROWS_ON_A_PATH / levels.max(1));
        for node in &mut self.nodes {
            if let SketchKind::Phrase(id) = node.kind {
                let matrix = features_of(id).filter(|matrix| !matrix.rows.is_empty());
                let mut rows_left = most_rows;
                node.features = matrix.map(|matrix| abridged(&matrix, 0, &mut rows_left));
            }
        }
    }
}

fn abridged(matrix: &Matrix, depth: usize, rows_left: &mut usize) -> Matrix {
    let mut rows = Vec::new();
    for row in &matrix.rows {
        if depth == MAX_DEPTH || *rows_left == 0 {
            rows.push(MatrixRow {
                feature: "…".to_owned(),
                value: MatrixValue::Text(String::new()),
            });
            break;
        }
        *rows_left -= 1;
        let value = match &row.value {
            MatrixValue::Text(text) => MatrixValue::Text(shortened(text)),
            MatrixValue::Matrix(inner) => {
                MatrixValue::Matrix(abridged(inner, depth + 1, rows_left))
            }
        };
        let feature = shortened(&row.feature);
        rows.push(MatrixRow { feature, value });
    }
    Matrix {
        name: matrix.name.as_deref().map(shortened),
        tag: matrix.tag,
        rows,
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

impl Matrix {
    /// A name or a tag can stand alone.
    pub(super) fn has_brackets(&self) -> bool {
        !self.rows.is_empty() || (self.name.is_none() && self.tag.is_none())
    }

    /// Such as `(1)[NUM=pl, +WH]`.
    pub(super) fn on_one_line(&self) -> String {
        let mut text = self.tag.map_or_else(String::new, |tag| format!("({tag})"));
        text += self.name.as_deref().unwrap_or_default();
        if self.has_brackets() {
            let rows: Vec<String> = self.rows.iter().map(MatrixRow::on_one_line).collect();
            text += &format!("[{}]", rows.join(", "));
        }
        text
    }
}

impl MatrixRow {
    pub(super) fn on_one_line(&self) -> String {
        let feature = &self.feature;
        let value = match &self.value {
            MatrixValue::Text(text) => text.clone(),
            MatrixValue::Matrix(matrix) => matrix.on_one_line(),
        };
        match value.as_str() {
            "+" | "-" => format!("{value}{feature}"),
            "" if feature == "…" => feature.clone(),
            _ if feature == "/" => format!("/{value}"),
            _ => format!("{feature}={value}"),
        }
    }
}
