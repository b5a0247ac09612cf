//! The phrases that a failed sentence falls into.

use rustc_hash::FxHashMap;

use super::{ParseReport, Parser};
use crate::analysis::failure::Sentence;
use crate::analysis::graph::Graph;
use crate::engine::Stop;
use crate::grammar::{CategoryId, Symbol};
use crate::ids::Id;
use crate::{Cancel, Piece};

impl Parser<'_> {
    pub(super) fn add_pieces(
        &mut self,
        sentence: &Sentence,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        let grammar = &self.analysis.grammar;
        let Some(failure) = &mut report.failure else {
            return Ok(());
        };
        let look_up = |word: &String| grammar.words.find(word.as_str());
        let words: Vec<_> = sentence.words.iter().map(look_up).collect();
        let pieces = match self.chart_parser.pieces(&words, cancel) {
            Err(Stop::OutOfMemory) => {
                report.add_note("The sentence has too many phrases to be split into pieces.");
                return Ok(());
            }
            pieces => pieces?,
        };
        let mut labels = FxHashMap::default();
        for piece in &pieces {
            cancel.check()?;
            let label = labels.entry(&piece.categories);
            let label = label.or_insert_with(|| self.highest(&piece.categories));
            failure.pieces.push(Piece {
                label: label.map(|category| grammar.names[category].to_string()),
                from: piece.words.start,
                to: piece.words.end,
            });
        }
        Ok(())
    }

    /// Of all the categories over some words, sorted, the first in the file that no other stands
    /// above. Those on one cycle are equally high.
    fn highest(&self, categories: &[CategoryId]) -> Option<CategoryId> {
        let shapes = self.shapes;
        // The graph numbers only these categories.
        let number = |category| {
            categories
                .binary_search(&category)
                .ok()
                .map(CategoryId::new)
        };
        let mut above = Vec::new();
        for (daughter, &category) in categories.iter().enumerate() {
            let arcs = shapes.openings[Symbol::Category(category)].iter();
            let ends = arcs.map(|arc| &shapes.dots[arc.to]);
            let mothers =
                (ends.filter(|dot| dot.can_end_empty())).filter_map(|d| number(d.category));
            above.extend(mothers.map(|mother| (mother, CategoryId::new(daughter))));
        }
        let components = Graph::new(categories.len(), above.iter().copied()).components();
        let mut is_lower = vec![false; components.len()];
        for (mother, daughter) in above {
            is_lower[components.of(daughter)] |= !components.are_joined(mother, daughter);
        }
        let tops = (categories.iter().enumerate())
            .filter(|&(index, _)| !is_lower[components.of(CategoryId::new(index))]);
        let first_rule =
            |&top: &CategoryId| self.analysis.grammar.categories[top].productions.first();
        tops.map(|(_, &category)| category).min_by_key(first_rule)
    }
}
