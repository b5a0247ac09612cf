//! A tree as SVG, in the colour of the text around it. Lengths are in pixels.

use unicode_width::UnicodeWidthChar;

use super::layout::{self, Spacing};
use super::{SketchKind, SketchNode};

const SPACING: Spacing = Spacing {
    gap: 12,
    near_miss: 12,
};
const MARGIN: usize = 10;
const FONT: &str = r#"font-family="Helvetica, Arial, sans-serif" font-size="15""#;
/// The height of a row of labels, and where its baseline lies.
const ROW: usize = 24;
const BASELINE: usize = 18;

pub(super) fn draw(nodes: &[SketchNode]) -> String {
    let layout = layout::place(nodes, SPACING, label_width);
    let tops = row_tops(nodes, &layout.stems);
    let bottom = tops[tops.len() - 1];
    let x = |index: usize| MARGIN + layout.stems[index];
    let (mut branches, mut drops, mut labels) = (String::new(), String::new(), String::new());
    let mut phrases = 0;
    for (index, node) in nodes.iter().enumerate() {
        let from = tops[node.level] + ROW;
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
        let (x, y, text) = (x(index), top + BASELINE, text(node));
        labels += &format!("<text {role} x=\"{x}\" y=\"{y}\">{text}</text>\n");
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
fn row_tops(nodes: &[SketchNode], stems: &[usize]) -> Vec<usize> {
    let levels = nodes.iter().map(|node| node.level).max().unwrap_or(0);
    let mut longest = vec![0; levels];
    for (node, stem) in nodes.iter().zip(stems) {
        for &daughter in &node.daughters {
            longest[node.level] = longest[node.level].max(stem.abs_diff(stems[daughter]));
        }
    }
    let mut tops = vec![MARGIN];
    for (level, run) in longest.into_iter().enumerate() {
        tops.push(tops[level] + ROW + (run / 6).clamp(16, 44));
    }
    tops
}

/// The reader's font is not known, so this errs on the wide side.
fn label_width(node: &SketchNode) -> usize {
    let advance = |character: char| match (character, character.width()) {
        (_, Some(0)) => 0,
        (_, Some(2..)) => 17,
        ('i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '!' | '\'' | '|', _) => 5,
        ('f' | 'r' | 't' | '-' | '/' | '\\' | '(' | ')' | '[' | ']' | ' ', _) => 6,
        ('m' | 'w' | 'M' | 'W' | '@' | '%', _) => 14,
        ('a'..='z' | '0'..='9' | 'ß'..='ÿ' | 'ε' | 'τ', _) => 9,
        ('!'..='~', _) => 11,
        _ if character.is_lowercase() => 11,
        _ => 14,
    };
    let width: usize = node.label.chars().map(advance).sum();
    // Phrases are bold.
    width + if node.is_phrase() { width / 10 } else { 0 }
}

fn text(node: &SketchNode) -> String {
    let (base, superscript) = node.base_and_superscript();
    let base = (base.replace('&', "&amp;").replace('<', "&lt;")).replace('>', "&gt;");
    match superscript {
        "" => base,
        digits => format!(r#"{base}<tspan dy="-5" font-size="10">{digits}</tspan>"#),
    }
}
