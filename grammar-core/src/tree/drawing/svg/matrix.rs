//! An attribute-value matrix as SVG. Lengths are in pixels.

use super::text::{self, escaped};
use crate::tree::drawing::{Matrix, MatrixValue};

/// Four fifths of the size of the labels.
const FONT: &str = r#"font-size="12" text-anchor="start""#;
/// The height of a line of text, and where its baseline lies.
const LINE: usize = 15;
const BASELINE: usize = 12;
/// Between a bracket and what it holds: beside it, and above and below.
const PADDING: usize = 5;
const LEADING: usize = 2;
const COLUMN_GAP: usize = 7;
const SERIF: usize = 3;

/// Something drawn, with its corner at the origin.
#[derive(Default)]
pub(super) struct Block {
    pub width: usize,
    pub height: usize,
    texts: Vec<Text>,
    strokes: Vec<Stroke>,
}

struct Text {
    x: usize,
    y: usize,
    markup: String,
}

struct Stroke {
    x: usize,
    y: usize,
    /// A path's relative moves.
    moves: String,
}

impl Block {
    pub fn of_matrix(matrix: &Matrix) -> Self {
        let tag = matrix.tag.map(Self::of_tag);
        let name = matrix.name.as_deref().map(Self::of_text);
        let rows = matrix.has_brackets().then(|| Self::of_rows(matrix));
        let parts: Vec<Self> = [tag, name, rows].into_iter().flatten().collect();
        let height = parts.iter().map(|part| part.height).max().unwrap_or(0);
        let mut block = Self::default();
        for part in parts {
            let x = block.width + if block.width > 0 { SERIF } else { 0 };
            block.add(x, (height - part.height) / 2, part);
        }
        block
    }

    /// With its corner at that place.
    pub fn markup(&self, left: usize, top: usize) -> String {
        let mut markup = format!("<g class=\"features\" {FONT}>\n");
        markup += r#"<path fill="none" stroke="currentColor" d=""#;
        for Stroke { x, y, moves } in &self.strokes {
            // On the half pixel, a thin line is sharp.
            markup += &format!("M{}.5 {}.5{moves}", left + x, top + y);
        }
        markup += "\"/>\n";
        for text in &self.texts {
            let x = left + text.x;
            let y = top + text.y;
            markup += &format!("<text x=\"{x}\" y=\"{y}\">{}</text>\n", text.markup);
        }
        markup + "</g>\n"
    }

    fn of_text(text: &str) -> Self {
        let markup = escaped(text);
        Self {
            width: (4 * text::width(text)).div_ceil(5),
            height: LINE,
            texts: vec![Text {
                x: 0,
                y: BASELINE,
                markup,
            }],
            strokes: Vec::new(),
        }
    }

    /// The number in a box.
    fn of_tag(tag: u32) -> Self {
        let mut block = Self::default();
        block.add(SERIF, 0, Self::of_text(&tag.to_string()));
        let width = block.width + 1;
        let moves = format!("h{width}v{}h-{width}z", LINE - 3);
        block.strokes.push(Stroke { x: 0, y: 1, moves });
        block.width = width + 1;
        block
    }

    /// The features and their values, between brackets.
    fn of_rows(matrix: &Matrix) -> Self {
        let features = matrix.rows.iter().map(|row| Self::of_text(&row.feature));
        let features: Vec<Self> = features.collect();
        let widest = features.iter().map(|it| it.width).max().unwrap_or(0);
        let mut block = Self::default();
        let mut top = LEADING;
        for (row, feature) in matrix.rows.iter().zip(features) {
            let value = match &row.value {
                MatrixValue::Text(text) => Self::of_text(text),
                MatrixValue::Matrix(inner) => Self::of_matrix(inner),
            };
            let height = value.height;
            block.add(PADDING, top + (height - LINE) / 2, feature);
            block.add(PADDING + widest + COLUMN_GAP, top, value);
            top += height;
        }
        block.width = block.width.max(PADDING) + PADDING;
        block.height = (top + LEADING).max(LINE);
        let side = block.height - 3;
        block.strokes.push(Stroke {
            x: SERIF,
            y: 1,
            moves: format!("h-{SERIF}v{side}h{SERIF}"),
        });
        block.strokes.push(Stroke {
            x: block.width - SERIF - 1,
            y: 1,
            moves: format!("h{SERIF}v{side}h-{SERIF}"),
        });
        block
    }

    fn add(&mut self, x: usize, y: usize, part: Self) {
        self.width = self.width.max(x + part.width);
        self.height = self.height.max(y + part.height);
        self.texts.extend(part.texts.into_iter().map(|text| Text {
            x: x + text.x,
            y: y + text.y,
            ..text
        }));
        let moved = |stroke: Stroke| Stroke {
            x: x + stroke.x,
            y: y + stroke.y,
            ..stroke
        };
        self.strokes.extend(part.strokes.into_iter().map(moved));
    }
}
