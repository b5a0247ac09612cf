//! A file's rules, and its other stretches that can be folded away.

use crate::base::source::{FileId, Span};
use crate::document::runs::Run;
use crate::document::{Document, sample_pieces};
use crate::model::{CategoryId, Symbol};
use crate::notation::syntax::{Kind, Token, directive_name};

/// One category's rules, as far as they follow one another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The category, as trees and options name it.
    pub category: String,
    /// The first rule's left side.
    pub left_side: Span,
    pub span: Span,
    /// Whether each of the category's shapes is one word.
    pub is_lexical: bool,
}

/// What a stretch of lines holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fold {
    Rules,
    Comments,
    Imports,
    Samples,
}

impl Document {
    /// A file's rules, in order.
    pub fn outline(&self, file: FileId) -> Vec<Definition> {
        let definition = |run: &Run| Definition {
            category: self.analysis.grammar.names[run.category].to_string(),
            left_side: run.left_side,
            span: Span {
                end: run.end,
                ..run.left_side
            },
            is_lexical: self.has_only_words(run.category),
        };
        self.runs(file).iter().map(definition).collect()
    }

    /// The stretches of the main file that belong together over several lines, in order.
    pub fn folds(&self) -> Vec<(Span, Fold)> {
        let source = self.source(FileId::MAIN);
        let text = source.text();
        let rules = self.outline(FileId::MAIN).into_iter();
        let rules = rules.map(|rules| (rules.span, Fold::Rules));
        let mut folds: Vec<(Span, Fold)> = Vec::new();
        let mut above = None;
        let tokens = &self.map.tree(FileId::MAIN).tokens;
        for line in tokens.split(|token| token.kind == Kind::LineEnd) {
            let mut filled = line.iter().filter(|token| token.kind != Kind::Space);
            let kind = filled
                .clone()
                .next()
                .and_then(|&first| fold_of(line, first, text));
            if let (Some(kind), Some(first)) = (kind, filled.next()) {
                let end = filled.next_back().unwrap_or(first).end;
                match folds.last_mut().filter(|_| above == Some(kind)) {
                    Some((span, _)) => span.end = end,
                    None => folds.push((
                        Span::new(FileId::MAIN, first.start as usize..end as usize),
                        kind,
                    )),
                }
            }
            above = kind;
        }
        folds.extend(rules);
        let line = |offset: u32| source.position(offset as usize).line;
        folds.retain(|(span, _)| line(span.start) < line(span.end));
        folds.sort_by_key(|&(span, _)| span);
        folds
    }

    /// Whether the main file says where sentences start, with `%start` or a public rule.
    pub fn declares_start(&self) -> bool {
        self.map.declares_start
    }

    /// Whether the grammar only lists words: it has no sample, and no rule uses a category.
    pub fn is_lexicon(&self) -> bool {
        let grammar = &self.analysis.grammar;
        let mut has_only_words = grammar.samples.is_empty();
        for production in grammar.productions.values() {
            production.visit_daughters(&mut |daughter| {
                has_only_words &= matches!(daughter.symbol, Symbol::Word(_));
            });
        }
        has_only_words
    }

    /// Unlike the analysis, this does not let a category with no rule pass for lexical.
    pub(super) fn has_only_words(&self, category: CategoryId) -> bool {
        let productions = &self.analysis.grammar.categories[category].productions;
        !productions.is_empty() && self.analysis.is_lexical(category)
    }
}

/// What a line holds, if it is not part of a rule.
fn fold_of(line: &[Token], first: Token, text: &str) -> Option<Fold> {
    let written = first.text(text);
    match first.kind {
        Kind::Comment if line.iter().all(|token| token.kind.is_trivia()) => Some(Fold::Comments),
        Kind::Directive if sample_pieces::is_sample(written) => Some(Fold::Samples),
        Kind::Directive | Kind::BareWord if directive_name(written) == "import" => {
            Some(Fold::Imports)
        }
        _ => None,
    }
}
