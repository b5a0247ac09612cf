//! The part of a chart that whole readings use, daughter by daughter.

use super::{Chart, ChartLabel, NONE};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table};
use crate::base::limits::Stop;
use crate::model::dfas::RhsStateId;
use crate::model::{CategoryId, Symbol};
use crate::parse::forest::VertexId;

/// A vertex is a phrase, or an item: the first few daughters of a phrase.
pub(crate) struct TrimmedForest<'c> {
    chart: &'c Chart<'c>,
    widths: Table<VertexId, u32>,
    /// The state that each item has reached.
    states: Table<VertexId, RhsStateId>,
}

/// One way for an item to end.
pub(crate) struct LastDaughter {
    pub symbol: Symbol,
    /// `NONE` for a word.
    pub phrase: VertexId,
    /// How many words it has.
    pub width: u32,
    /// The item of the daughters before it, which may be `NONE` if there are none.
    pub before: VertexId,
}

impl Chart<'_> {
    /// The chart must have no cycle.
    pub fn trimmed(&self, cancel: &Cancel) -> Result<TrimmedForest<'_>, Stop> {
        let mut trimmed = TrimmedForest {
            chart: self,
            widths: self.widths(),
            states: self.forest.vertex_table(RhsStateId::new(0)),
        };
        let upward = self.vertices_upward(cancel)?;
        let mut mothers = self.forest.vertex_table(None);
        for &vertex in upward.iter().rev() {
            for (label, [item, _]) in self
                .forest
                .packed_nodes(vertex)
                .filter(|packed| packed.1[0] != NONE)
            {
                mothers[item] = self.category(label).or(mothers[vertex]);
            }
        }
        for vertex in upward {
            if let Some(mother) = mothers[vertex] {
                let last = trimmed.last_daughters(vertex).next();
                let step = |last: LastDaughter| {
                    (self.dfas).step(trimmed.dot(last.before, mother), last.symbol)
                };
                trimmed.states[vertex] = last.and_then(step).unwrap_or(self.dfas.starts[mother]);
            }
        }
        Ok(trimmed)
    }
}

impl TrimmedForest<'_> {
    /// Each is a phrase of a start category that spans the sentence.
    pub fn sentences(&self) -> impl Iterator<Item = LastDaughter> {
        (self.chart.root.into_iter()).flat_map(|root| self.last_daughters(root))
    }

    /// The items that hold all the daughters of a phrase with words.
    pub fn whole_items(&self, phrase: VertexId) -> impl Iterator<Item = VertexId> {
        self.chart
            .forest
            .packed_nodes(phrase)
            .map(|(_, [item, _])| item)
    }

    pub fn last_daughters(&self, item: VertexId) -> impl Iterator<Item = LastDaughter> {
        let packed_nodes = self.chart.forest.packed_nodes(item);
        packed_nodes.filter_map(|(label, [before, phrase])| {
            let (symbol, width) = match label {
                ChartLabel::Word(word) => (Symbol::Word(word), 1),
                _ if phrase == NONE => return None,
                _ => {
                    let category = self.chart.category_of(phrase)?;
                    (Symbol::Category(category), self.widths[phrase])
                }
            };
            Some(LastDaughter {
                symbol,
                phrase,
                width,
                before,
            })
        })
    }

    pub fn dot(&self, item: VertexId, mother: CategoryId) -> RhsStateId {
        if item == NONE {
            return self.chart.dfas.starts[mother];
        }
        self.states[item]
    }
}
