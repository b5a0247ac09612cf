//! A file's rules, and its other stretches that can be folded away.

use crate::base::source::{FileId, Span};
use crate::document::mentions::left_side;
use crate::document::{Document, sample_pieces};
use crate::model::{CategoryId, Symbol};
use crate::notation::RuleEnd;
use crate::notation::syntax::{Kind, Statement, Token, directive_name};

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

pub(super) struct Run {
    pub category: CategoryId,
    pub left_side: Span,
    end: u32,
}

impl Document {
    /// A file's rules, in order.
    pub fn outline(&self, file: FileId) -> Vec<Definition> {
        let definition = |run: Run| Definition {
            category: self.analysis.grammar.names[run.category].to_string(),
            left_side: run.left_side,
            span: Span {
                end: run.end,
                ..run.left_side
            },
            is_lexical: self.has_only_words(run.category),
        };
        self.runs(file).into_iter().map(definition).collect()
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

    pub(super) fn runs(&self, file: FileId) -> Vec<Run> {
        let mentions = self.mentions();
        let tree = self.map.tree(file);
        let mut runs: Vec<Run> = Vec::new();
        for statement in &tree.statements {
            let Some(name) = left_side(statement) else {
                continue;
            };
            let Some(mention) = mentions.mention_at(file, name.start as usize) else {
                continue;
            };
            let end = match statement {
                Statement::Rule(rule) => rule.alternatives.last().map(|last| {
                    (last.written.as_ref()).map_or(last.opener.end, |written| written.end)
                }),
                Statement::Broken { tokens, .. } => (tree.tokens[tokens.clone()].iter())
                    .rfind(|token| !token.kind.is_trivia())
                    .map(|token| token.end),
                _ => None,
            };
            let end = end.unwrap_or(name.end).max(name.end);
            match runs
                .last_mut()
                .filter(|run| run.category == mention.category)
            {
                Some(run) => run.end = run.end.max(end),
                None => runs.push(Run {
                    category: mention.category,
                    left_side: name.span(file),
                    end,
                }),
            }
        }
        let spans_lines = self.map.conventions(file).rule_end != RuleEnd::Line;
        for run in &mut runs {
            run.end = end_of_rule(&tree.tokens, run.end, spans_lines);
        }
        runs
    }
}

/// Takes in what follows a rule's last item: its marks and meaning, or its semicolon.
fn end_of_rule(tokens: &[Token], end: u32, spans_lines: bool) -> u32 {
    let after = tokens[tokens.partition_point(|token| token.start < end)..].iter();
    let rest = after.take_while(|token| match spans_lines {
        true => token.kind.is_trivia() || token.kind == Kind::Semicolon,
        false => token.kind != Kind::LineEnd,
    });
    let last = rest.filter(|token| !token.kind.is_trivia()).last();
    last.map_or(end, |token| token.end)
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
