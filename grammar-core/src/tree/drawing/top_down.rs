//! A tree with its root at the top, and its words on one line at the bottom.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Spacing, TreeLayout, reach};
use super::{Cell, Drawing, SketchNode, push_label};

const SPACING: Spacing = Spacing {
    gap: 2,
    near_miss: 1,
};

/// `None` if it needs more than `columns`.
pub(super) fn draw(nodes: &[SketchNode], columns: usize) -> Option<Drawing> {
    let TreeLayout { stems, width } = layout::place(nodes, SPACING, |node| node.label.width());
    if width > columns {
        return None;
    }
    let bottom = nodes.iter().map(|node| 2 * node.level).max()?;
    let mut lines = vec![TextRow::default(); bottom + 1];
    let mut put = |row: usize, column, text: &str| lines[row].put(row, column, text);
    let mut cells = Vec::new();
    // Preorder reaches the nodes of each line from left to right.
    for (node, &stem) in nodes.iter().zip(&stems) {
        let mut row = 2 * node.level;
        if node.daughters.is_empty() {
            for above in row..bottom {
                put(above, stem, "│");
            }
            row = bottom;
        } else {
            let tips: Vec<usize> = node.daughters.iter().map(|&d| stems[d]).collect();
            put(row + 1, tips[0], &branches(stem, &tips));
        }
        cells.push(put(row, stem - reach(node.label.width()).0, &node.label));
    }
    let lines: Vec<String> = lines.into_iter().map(|line| line.text).collect();
    let text = lines.join("\n");
    Some(Drawing { text, cells })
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
