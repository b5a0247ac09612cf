//! Where each node stands from left to right, in columns or in pixels.

use super::SketchNode;

pub(super) struct Spacing {
    /// Between sisters.
    pub gap: usize,
    /// A stem that misses a branch by no more than this looks like a mistake, and moves onto it.
    pub near_miss: usize,
}

pub(super) struct TreeLayout {
    /// Where each node's stem stands.
    pub stems: Vec<usize>,
    pub width: usize,
}

/// The room that a label of this width takes before its stem, and from its stem on.
pub(super) fn reach(width: usize) -> (usize, usize) {
    let width = width.max(1);
    let before = (width - 1) / 2;
    (before, width - before)
}

/// Each subtree has its columns to itself, so that every word can drop to the bottom line.
/// `width` is that of the node at an index.
pub(super) fn place(
    nodes: &[SketchNode],
    spacing: Spacing,
    width: impl Fn(usize) -> usize,
) -> TreeLayout {
    // Within the subtree's own columns, until the last loop.
    let mut stems = vec![0; nodes.len()];
    let mut widths = vec![0; nodes.len()];
    // Within the mother's columns, until the last loop.
    let mut starts = vec![0; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut next = 0;
        for &daughter in &node.daughters {
            starts[daughter] = next;
            next += widths[daughter] + spacing.gap;
        }
        let tip = |daughter: &usize| starts[*daughter] + stems[*daughter];
        let ends = node.daughters.first().zip(node.daughters.last());
        let middle = ends.map_or(0, |(first, last)| (tip(first) + tip(last)) / 2);
        let mut tips = node.daughters.iter().map(tip);
        let near = tips.find(|tip| tip.abs_diff(middle) <= spacing.near_miss);
        let stem = near.unwrap_or(middle);
        let (before, after) = reach(width(index));
        let shift = before.saturating_sub(stem);
        for &daughter in &node.daughters {
            starts[daughter] += shift;
        }
        stems[index] = stem + shift;
        widths[index] = shift + next.saturating_sub(spacing.gap).max(stem + after);
    }
    for (index, node) in nodes.iter().enumerate() {
        stems[index] += starts[index];
        for &daughter in &node.daughters {
            starts[daughter] += starts[index];
        }
    }
    TreeLayout {
        stems,
        width: widths[0],
    }
}
