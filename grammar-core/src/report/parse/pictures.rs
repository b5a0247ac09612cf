//! A reading's pictures, and what an editor needs to link them to the grammar.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Draw, ParseOptions, Reading, View};
use crate::base::source::Span;
use crate::document::Document;
use crate::features::Featured;
use crate::model::Grammar;
use crate::model::ProductionId;
use crate::tree::NodeId;
use crate::tree::Tree;
use crate::tree::drawing::Matrix;
use crate::tree::drawing::{Cell, Sketch, SketchKind};

/// One production can hold a whole lexicon.
const MAX_PRODUCTION_CHARS: usize = 200;

/// A phrase of the drawn tree.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DrawnNode {
    pub label: String,
    /// Its words are `from..to`, counted from 0.
    pub from: usize,
    pub to: usize,
    /// `None` where readjustment or a coordinate group made a phrase that no production allows.
    #[serde(flatten)]
    pub production: Option<DrawnProduction>,
    /// In a feature grammar, unless it has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub features: Option<Matrix>,
    /// Where the label stands in the reading's `drawing`, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<Cell>,
}

/// The production that allows a phrase, and where it is written.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DrawnProduction {
    #[serde(rename = "production")]
    pub text: String,
    pub file: String,
    pub line: usize,
    pub column: usize,
    #[serde(skip)]
    pub span: Span,
}

/// What is to be drawn.
pub(super) struct Subject<'a> {
    pub grammar: &'a Grammar,
    pub tree: &'a Tree,
    /// Of the document.
    pub production: &'a dyn Fn(NodeId) -> Option<ProductionId>,
    pub featured: Option<&'a Featured<'a>>,
}

impl Reading {
    /// Fills in the pictures that the options ask for.
    pub(super) fn draw(
        &mut self,
        document: &Document,
        subject: &Subject<'_>,
        options: &ParseOptions,
    ) {
        let wants = |view| options.view.contains(&view);
        if ![View::Tree, View::Svg, View::Latex].into_iter().any(wants) {
            return;
        }
        let &Subject { grammar, tree, .. } = subject;
        let matrix = |node| subject.featured?.matrix(node);
        let mut sketch = match options.draw {
            Draw::Tree | Draw::Readjusted => Sketch::of_tree(grammar, tree),
            Draw::Coordinate => Sketch::of_coordinate_view(grammar, tree),
        };
        if options.features {
            sketch.show_features(matrix);
        }
        let drawing = wants(View::Tree).then(|| sketch.drawing());
        self.svg = wants(View::Svg).then(|| sketch.svg());
        self.latex = wants(View::Latex).then(|| sketch.latex());
        let mut described = FxHashMap::default();
        for (index, shown) in sketch.nodes.into_iter().enumerate() {
            let node = match shown.kind {
                SketchKind::Phrase(node) => Some(node),
                SketchKind::Group => None,
                _ => continue,
            };
            let production = node.and_then(subject.production).map(|id| {
                let known = described
                    .entry(id)
                    .or_insert_with(|| describe(document, id));
                known.clone()
            });
            self.nodes.push(DrawnNode {
                label: shown.label,
                from: shown.words.start,
                to: shown.words.end,
                production,
                features: node.and_then(matrix),
                cell: drawing.as_ref().map(|drawing| drawing.cells[index]),
            });
        }
        self.drawing = drawing.map(|drawing| drawing.text);
    }
}

fn describe(document: &Document, id: ProductionId) -> DrawnProduction {
    let mut text = document.rule_text(id, "->");
    if let Some((cut, _)) = text.char_indices().nth(MAX_PRODUCTION_CHARS) {
        text.replace_range(cut.., "…");
    }
    let span = document.map[id].span;
    let source = document.source(span.file);
    let position = source.position(span.range().start);
    DrawnProduction {
        text,
        file: source.name().to_owned(),
        line: position.line,
        column: position.column,
        span,
    }
}
