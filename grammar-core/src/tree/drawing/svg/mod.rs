//! A tree as SVG, in the colour of the text around it. Lengths are in pixels.

mod matrix;
mod text;

use super::layout::{self, Spacing};
use super::{SketchKind, SketchNode};
use matrix::Block;

const SPACING: Spacing = Spacing {
    gap: 12,
    near_miss: 12,
};
const MARGIN: usize = 10;
const FONT: &str = r#"font-family="Helvetica, Arial, sans-serif" font-size="15""#;
/// The height of a row of labels, and where its baseline lies.
const ROW: usize = 24;
const BASELINE: usize = 18;
/// Between a matrix and the branches that leave it.
const UNDER_MATRIX: usize = 3;

pub(super) fn draw(nodes: &[SketchNode]) -> String {
    let matrices: Vec<Option<Block>> = (nodes.iter())
        .map(|node| node.features.as_ref().map(Block::of_matrix))
        .collect();
    let layout = layout::place(nodes, SPACING, |index| {
        let matrix_width = matrices[index].as_ref().map_or(0, |matrix| matrix.width);
        label_width(&nodes[index]).max(matrix_width)
    });
    let heights: Vec<usize> = (matrices.iter())
        .map(|matrix| ROW + matrix.as_ref().map_or(0, |it| it.height + UNDER_MATRIX))
        .collect();
    let tops = row_tops(nodes, &layout.stems, &heights);
    let bottom = tops[tops.len() - 1];
    let x = |index: usize| MARGIN + layout.stems[index];
    let (mut branches, mut drops, mut labels) = (String::new(), String::new(), String::new());
    let mut phrases = 0;
    for (index, node) in nodes.iter().enumerate() {
        let from = tops[node.level] + heights[index];
        for &daughter in &node.daughters {
            let to = tops[node.level + 1];
            let is_lone_word = node.daughters.len() == 1 && !nodes[daughter].is_phrase();
            if !is_lone_word {
                branches += &format!("M{} {from}L{} {to}", x(index), x(daughter));
            }
            if is_lone_word || (!nodes[daughter].is_phrase() && to < bottom) {
                let start = if is_lone_word { from } else { to };
                drops += &format!("M{} {start}V{bottom}", x(daughter));
            }
        }
        let (top, role) = match node.kind {
            SketchKind::Phrase(_) | SketchKind::Created(_) | SketchKind::Group => {
                let role = format!(r#"class="phrase" data-node="{phrases}" font-weight="bold""#);
                phrases += 1;
                (tops[node.level], role)
            }
            SketchKind::Word => {
                let role = format!(r#"class="word" data-word="{}""#, node.words.start);
                (bottom, role)
            }
            SketchKind::Empty | SketchKind::Trace | SketchKind::Bound | SketchKind::Elided => {
                (bottom, r#"opacity=".7""#.to_owned())
            }
        };
        let (x, y, text) = (x(index), top + BASELINE, label_markup(node));
        labels += &format!("<text {role} x=\"{x}\" y=\"{y}\">{text}</text>\n");
        if let Some(matrix) = &matrices[index] {
            labels += &matrix.markup(x - layout::reach(matrix.width).0, top + ROW);
        }
    }
    let (width, height) = (layout.width + 2 * MARGIN, bottom + ROW + MARGIN);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<g fill="none" stroke="currentColor" stroke-width="1.1" stroke-linecap="round">
<path opacity=".75" d="{branches}"/>
<path opacity=".5" stroke-dasharray="1 3" d="{drops}"/>
</g>
<g fill="currentColor" {FONT} text-anchor="middle">
{labels}</g>
</svg>"#
    )
}

/// Where each level's labels start. Long branches get more height, so that they stay apart.
fn row_tops(nodes: &[SketchNode], stems: &[usize], heights: &[usize]) -> Vec<usize> {
    let levels = nodes.iter().map(|node| node.level).max().unwrap_or(0);
    let mut longest = vec![0; levels];
    let mut tallest = vec![ROW; levels + 1];
    for ((node, stem), &height) in nodes.iter().zip(stems).zip(heights) {
        tallest[node.level] = tallest[node.level].max(height);
        for &daughter in &node.daughters {
            longest[node.level] = longest[node.level].max(stem.abs_diff(stems[daughter]));
        }
    }
    let mut tops = vec![MARGIN];
    for (level, run) in longest.into_iter().enumerate() {
        tops.push(tops[level] + tallest[level] + (run / 6).clamp(16, 44));
    }
    tops
}

fn label_width(node: &SketchNode) -> usize {
    let width = text::width(&node.label);
    // Phrases are bold.
    width + if node.is_phrase() { width / 10 } else { 0 }
}

fn label_markup(node: &SketchNode) -> String {
    let (base, superscript) = node.base_and_superscript();
    let base = text::escaped(base);
    match superscript {
        "" => base,
        digits => format!(r#"{base}<tspan dy="-5" font-size="10">{digits}</tspan>"#),
    }
}
