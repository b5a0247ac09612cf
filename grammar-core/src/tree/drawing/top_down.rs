//! A tree with its root at the top, and its words on one line at the bottom.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Spacing, TreeLayout, reach};
use super::{Cell, Drawing, MatrixRow, SketchNode, push_label};

const SPACING: Spacing = Spacing {
    gap: 2,
    near_miss: 1,
};

/// `None` if it needs more than `columns`.
pub(super) fn draw(nodes: &[SketchNode], columns: usize) -> Option<Drawing> {
    let features: Vec<Vec<String>> = nodes.iter().map(feature_lines).collect();
    let TreeLayout { stems, width } = layout::place(nodes, SPACING, |index| {
        widest(&features[index]).max(nodes[index].label.width())
    });
    if width > columns {
        return None;
    }
    let tops = label_rows(nodes, &features);
    let bottom = *tops.last()?;
    let mut lines = vec![TextRow::default(); bottom + 1];
    let mut put = |row: usize, column, text: &str| lines[row].put(row, column, text);
    let mut cells = Vec::new();
    // Preorder reaches the nodes of each line from left to right.
    for ((node, &stem), features) in nodes.iter().zip(&stems).zip(&features) {
        let mut row = tops[node.level];
        if node.daughters.is_empty() {
            for above in row..bottom {
                put(above, stem, "│");
            }
            row = bottom;
        } else {
            let tips: Vec<usize> = node.daughters.iter().map(|&d| stems[d]).collect();
            let fork = tops[node.level + 1] - 1;
            let left = stem - reach(widest(features)).0;
            for (index, below) in (row + 1..fork).enumerate() {
                match features.get(index) {
                    Some(feature) => put(below, left, feature),
                    None => put(below, stem, "│"),
                };
            }
            put(fork, tips[0], &branches(stem, &tips));
        }
        cells.push(put(row, stem - reach(node.label.width()).0, &node.label));
    }
    let lines: Vec<String> = lines.into_iter().map(|line| line.text).collect();
    let text = lines.join("\n");
    Some(Drawing { text, cells })
}

/// What stands under the label: one feature to a line.
fn feature_lines(node: &SketchNode) -> Vec<String> {
    let Some(matrix) = &node.features else {
        return Vec::new();
    };
    let tag = matrix.tag.map(|tag| format!("({tag})"));
    let rows = matrix.rows.iter().map(MatrixRow::on_one_line);
    tag.into_iter().chain(rows).collect()
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
}

/// The row of each level's labels.
fn label_rows(nodes: &[SketchNode], features: &[Vec<String>]) -> Vec<usize> {
    let levels = nodes.iter().map(|node| node.level).max().unwrap_or(0);
    let mut tallest = vec![0; levels + 1];
    for (node, lines) in nodes.iter().zip(features) {
        tallest[node.level] = tallest[node.level].max(lines.len());
    }
    let mut rows = vec![0];
    for level in 0..levels {
        rows.push(rows[level] + tallest[level] + 2);
    }
    rows
}

/// The line that joins a mother's stem to those of its daughters.
fn branches(stem: usize, tips: &[usize]) -> String {
    let (first, last) = (tips[0], tips[tips.len() - 1]);
    let glyph = |column| match (column == stem, tips.contains(&column)) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(glyph).collect()
}

#[derive(Clone, Default)]
struct TextRow {
    text: String,
    width: usize,
}

impl TextRow {
    fn put(&mut self, row: usize, column: usize, text: &str) -> Cell {
        self.text
            .extend(std::iter::repeat_n(' ', column - self.width));
        self.width = column + text.width();
        push_label(&mut self.text, row, text)
    }
}
