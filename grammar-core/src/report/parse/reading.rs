//! One tree, in every view.

use std::cell::LazyCell;

use indexmap::IndexMap;

use super::{Draw, ParseOptions, Reading, Structure, TraceCell, View};
use crate::base::cancel::Cancel;
use crate::base::limits::Stop;
use crate::document::Document;
use crate::model::dfas::RhsDfas;
use crate::tree::{Tree, Visit, affixed, coordinate, degrees, meaning, penn, readjusted};

pub(super) type Trace = Vec<IndexMap<&'static str, TraceCell>>;

pub(super) fn text_row(
    cells: impl IntoIterator<Item = (&'static str, String)>,
) -> IndexMap<&'static str, TraceCell> {
    let cell = |(column, text)| (column, TraceCell::Text(text));
    cells.into_iter().map(cell).collect()
}

impl Reading {
    pub(super) fn new(
        document: &Document,
        dfas: &RhsDfas,
        tree: &Tree,
        options: &ParseOptions,
        cancel: &Cancel,
    ) -> Result<Self, Stop> {
        let analysis = &document.analysis;
        let grammar = &analysis.grammar;
        let degrees = degrees::measure(analysis, tree);
        let readjusted = LazyCell::new(|| readjusted::readjust(analysis, tree));
        let text = |view, write: &dyn Fn() -> String| match options.needs(view) {
            true => write(),
            false => String::new(),
        };
        let structure = Structure {
            center: degrees.center,
            zigzag: degrees.zigzag,
            depth: degrees.depth,
            coordination: degrees.coordination,
            affixed: text(View::Affixed, &|| {
                affixed::write(analysis, tree, &tree.productions(dfas))
            }),
            readjusted: text(View::Readjusted, &|| penn::write(grammar, &readjusted.tree)),
            phrasing: text(View::Phrasing, &|| readjusted.phrasing.clone()),
            coordinate: text(View::Coordinate, &|| coordinate::write(grammar, tree)),
        };
        let mut reading = Self {
            tree: Some(text(View::Bracket, &|| penn::write(grammar, tree))),
            structure: Some(structure),
            probability: grammar.is_weighted.then(|| tree.probability(dfas)),
            ..Self::default()
        };
        if grammar.has_meanings {
            reading.meaning = meaning::of_tree(grammar, dfas, tree, cancel)?;
        }
        let drawn = match options.draw {
            Draw::Readjusted => &readjusted.tree,
            Draw::Tree | Draw::Coordinate => tree,
        };
        reading.draw(document, dfas, drawn, options);
        Ok(reading)
    }
}

/// The phrases of a reading, in the order in which the chart completes them.
pub(super) fn chart_trace(document: &Document, dfas: &RhsDfas, tree: &Tree) -> Trace {
    let ranges = tree.word_ranges();
    let row = |visit| {
        let Visit::Leave(node) = visit else {
            return None;
        };
        let production = tree.shape(dfas, node)?.production;
        Some(text_row([
            ("from", ranges[node].start.to_string()),
            ("to", ranges[node].end.to_string()),
            ("production", document.production_text(production)),
        ]))
    };
    tree.walk().filter_map(row).collect()
}
