//! Where a category, a word or a part of a feature is defined and used.

use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::document::Document;
use crate::document::mentions::MentionKind;
use crate::document::sample_pieces::{self, Piece};
use crate::model::{Symbol, WordId};
use crate::notation::features::index::FeatureMention;

/// A place that names a category, a word, a feature, a value or a variable.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Occurrence {
    pub span: Span,
    /// Whether it is a rule's left side, or a word in a rule. A feature or a value is defined on a
    /// left side, and a variable on the daughter that binds it.
    pub is_definition: bool,
}

impl Document {
    /// Every place, in file order, that names the same thing as the one at a cursor.
    pub fn occurrences(&self, file: FileId, offset: usize) -> Vec<Occurrence> {
        if let Some(program) = self.program() {
            let named = program.mention_at(offset).map(|mention| mention.named);
            let same = program.mentions.iter().filter(|it| Some(it.named) == named);
            let occurrences = same.map(|mention| Occurrence {
                span: mention.span,
                is_definition: mention.is_definition,
            });
            return occurrences.collect();
        }
        let mentions = self.mentions();
        let Some(mention) = mentions.mention_at(file, offset) else {
            if let Some(mention) = self.feature_mention_at(file, offset) {
                return self.feature_occurrences(mention);
            }
            let word = self.word_at(file, offset);
            return word.map_or_else(Vec::new, |word| self.word_occurrences(word));
        };
        let mentions = mentions.mentions_of(mention.category);
        let occurrences = mentions.map(|mention| Occurrence {
            span: mention.span,
            is_definition: mention.kind == MentionKind::LeftSide,
        });
        occurrences.collect()
    }

    /// Where what lies at a cursor comes from: a category's rules, with one place for each run of
    /// them, the rules that have a word, or the start of an imported file.
    pub fn definitions_at(&self, file: FileId, offset: usize) -> Vec<Span> {
        if let Some(mention) = self.mentions().mention_at(file, offset) {
            let runs = self.map.sources.ids().flat_map(|file| self.runs(file));
            let own = runs.filter(|run| run.category == mention.category);
            return own.map(|run| run.left_side).collect();
        }
        let mut imports = self.map.imports.iter();
        if let Some(&(_, imported)) = imports.find(|(span, _)| touches(*span, file, offset)) {
            return vec![Span::new(imported, 0..0)];
        }
        let occurrences = self.occurrences(file, offset).into_iter();
        let definitions = occurrences.filter(|one| one.is_definition);
        definitions.map(|one| one.span).collect()
    }

    /// The sign of `+AUX` counts as its feature.
    pub(super) fn feature_mention_at(
        &self,
        file: FileId,
        offset: usize,
    ) -> Option<&FeatureMention> {
        let index = self.map.feature_index();
        let mention = index.at(file, offset)?;
        if matches!(self.map.text(mention.span), "+" | "-") && mention.is_value() {
            return index.at(file, mention.span.end as usize);
        }
        Some(mention)
    }

    fn feature_occurrences(&self, mention: &FeatureMention) -> Vec<Occurrence> {
        let occurrences = self
            .map
            .feature_index()
            .same(mention)
            .map(|same| Occurrence {
                span: same.span,
                is_definition: if same.is_variable() {
                    same.binds() && !same.is_on_left
                } else {
                    same.is_on_left
                },
            });
        occurrences.collect()
    }

    fn word_at(&self, file: FileId, offset: usize) -> Option<WordId> {
        let mut found = None;
        self.visit_words(&mut |word, occurrence| {
            if touches(occurrence.span, file, offset) {
                found.get_or_insert(word);
            }
        });
        found
    }

    fn word_occurrences(&self, wanted: WordId) -> Vec<Occurrence> {
        let mut occurrences = Vec::new();
        self.visit_words(&mut |word, one| occurrences.extend((word == wanted).then_some(one)));
        occurrences.sort_by_key(|one| one.span);
        occurrences.dedup_by_key(|one| one.span);
        occurrences
    }

    /// In a sample, a word may have a capital and closing marks.
    fn visit_words(&self, visit: &mut dyn FnMut(WordId, Occurrence)) {
        let grammar = &self.analysis.grammar;
        let at = |span, is_definition| Occurrence {
            span,
            is_definition,
        };
        for id in grammar.productions.ids() {
            self.map.visit_daughters(grammar, id, |daughter, span| {
                if let Symbol::Word(word) = daughter.symbol {
                    visit(word, at(span, true));
                }
            });
        }
        for file in self.map.sources.ids() {
            let tree = self.map.tree(file);
            for piece in sample_pieces::of(&self.map, file, &tree.tokens) {
                let Piece::Word(piece) = piece else { continue };
                let find = |typed: &str| {
                    let word = grammar.words.find(&spelling::nfc(typed));
                    let lower = || grammar.words.find(&spelling::nfc(&typed.to_lowercase()));
                    let end = piece.start + typed.len() as u32;
                    Some((word.or_else(lower)?, Span { end, ..piece }))
                };
                let typed = self.map.text(piece);
                let bare = typed.trim_end_matches(['.', ',', '?', '!']);
                if let Some((word, span)) = find(typed).or_else(|| find(bare)) {
                    visit(word, at(span, false));
                }
            }
        }
    }
}

fn touches(span: Span, file: FileId, offset: usize) -> bool {
    span.file == file && (span.start as usize..=span.end as usize).contains(&offset)
}
