//! One tree, in every view.

use std::cell::LazyCell;

use indexmap::IndexMap;

use super::pictures::Subject;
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
        let mut reading = Self::default();
        let compilation = document.compilation();
        let labelled =
            compilation.map(|it| reading.add_features(document, it, dfas, tree, options));
        // What nests or is coordinated goes by the bare names.
        let named = compilation.map_or(analysis, |it| &it.backbone);
        let bare = labelled.as_ref().map_or(tree, |it| &it.bare);
        let readjusted = LazyCell::new(|| readjusted::readjust(named, bare));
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
            readjusted: text(View::Readjusted, &|| {
                penn::write(&named.grammar, &readjusted.tree)
            }),
            phrasing: text(View::Phrasing, &|| readjusted.phrasing.clone()),
            coordinate: text(View::Coordinate, &|| {
                coordinate::write(&named.grammar, bare)
            }),
        };
        reading.tree = Some(text(View::Bracket, &|| penn::write(grammar, tree)));
        reading.structure = Some(structure);
        reading.probability = grammar.is_weighted.then(|| tree.probability(dfas));
        if grammar.has_meanings {
            reading.meaning = meaning::of_tree(grammar, dfas, tree, cancel)?;
        }
        let is_moved = options.draw == Draw::Readjusted;
        let drawn = if is_moved { &readjusted.tree } else { bare };
        // A feature grammar's rules cannot be told from a tree that has moved.
        let production = |node| match (is_moved, &labelled) {
            (false, _) => Some(tree.shape(dfas, node)?.production),
            (true, None) => Some(drawn.shape(dfas, node)?.production),
            (true, Some(_)) => None,
        };
        let featured = labelled
            .as_ref()
            .and_then(|it| it.featured.as_ref())
            .filter(|_| !is_moved);
        let subject = Subject {
            grammar: &named.grammar,
            tree: drawn,
            production: &production,
            featured,
        };
        reading.draw(document, &subject, options);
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
