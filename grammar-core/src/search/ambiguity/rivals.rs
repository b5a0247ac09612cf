//! Two trees for an ambiguous phrase, which differ at a given production.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::cancel::Cancel;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, ProductionId, WordId};
use crate::parse::chart::{AmbiguityNode, Chart, ChartParser};
use crate::parse::forest::SmallestDerivations;
use crate::tree::Tree;

/// Thousands of productions may compete for one phrase, and for its shortened form.
const MAX_KEPT: usize = 2;

pub(super) struct Rivals<'a> {
    parser: ChartParser<'a>,
    /// The latest first.
    kept: VecDeque<Parsed<'a>>,
}

struct Parsed<'a> {
    category: CategoryId,
    words: Vec<WordId>,
    chart: Chart<'a>,
    ambiguity_nodes: FxHashMap<ProductionId, AmbiguityNode>,
    smallest: SmallestDerivations,
}

impl<'a> Rivals<'a> {
    pub fn new(dfas: &'a RhsDfas) -> Self {
        Self {
            parser: ChartParser::new(dfas),
            kept: VecDeque::new(),
        }
    }

    /// The first has `production`, of `category`, at its root.
    pub fn find(
        &mut self,
        category: CategoryId,
        production: ProductionId,
        words: &[WordId],
        cancel: &Cancel,
    ) -> Option<[Tree; 2]> {
        let is_same = |one: &Parsed<'_>| one.category == category && one.words == words;
        let parsed = match self.kept.iter().position(is_same) {
            Some(index) => self.kept.remove(index)?,
            None => self.parse(category, words, cancel)?,
        };
        self.kept.truncate(MAX_KEPT - 1);
        self.kept.push_front(parsed);
        let Parsed {
            chart,
            ambiguity_nodes,
            smallest,
            ..
        } = &self.kept[0];
        chart
            .rivals(ambiguity_nodes.get(&production)?, smallest)
            .ok()?
    }

    fn parse(
        &mut self,
        category: CategoryId,
        words: &[WordId],
        cancel: &Cancel,
    ) -> Option<Parsed<'a>> {
        let chart = self.parser.parse(&[category], words, cancel).ok()?;
        let mut ambiguity_nodes = FxHashMap::default();
        for node in chart
            .ambiguity_nodes()
            .filter(|node| node.words.len() == words.len())
        {
            let dot = &self.parser.dfas.states[node.dot];
            if let Some(shape) = dot.accepting.filter(|_| dot.category == category) {
                ambiguity_nodes.entry(shape.production).or_insert(node);
            }
        }
        Some(Parsed {
            category,
            words: words.to_vec(),
            smallest: chart
                .smallest(ambiguity_nodes.values().next()?, cancel)
                .ok()?,
            chart,
            ambiguity_nodes,
        })
    }
}
