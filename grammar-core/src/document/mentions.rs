//! Every place that names a category.

use rustc_hash::FxHashMap;

use super::meanings;
use super::sample_pieces::{self, Piece};
use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::document::Document;
use crate::model::{CategoryId, Grammar};
use crate::notation::SourceMap;
use crate::notation::features::index::TermKind;
use crate::notation::syntax::{Kind, Statement, Token};

#[derive(Debug)]
pub(crate) struct Mentions {
    /// In file order. None overlaps another.
    pub all: Vec<Mention>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub category: CategoryId,
    /// With its angle brackets and its grammar's name, or the number of a daughter or group.
    pub span: Span,
    /// The part that a new name replaces.
    pub name: Span,
    pub kind: MentionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MentionKind {
    LeftSide,
    /// In an alternative, a directive or an import.
    Use,
    Meaning,
    /// In a `%tree` sample.
    Label,
}

impl Document {
    pub(crate) fn mentions(&self) -> &Mentions {
        (self.mentions).get_or_init(|| Mentions::new(self.grammar(), &self.map))
    }
}

impl Mentions {
    fn new(grammar: &Grammar, map: &SourceMap) -> Self {
        let mut mentions = Self { all: Vec::new() };
        mentions.add_names(grammar, map);
        let mut others = Vec::new();
        for file in map.sources.ids() {
            others.extend(mentions.labels(grammar, map, file));
            others.extend(meanings::mentions(grammar, map, file));
        }
        mentions.all.append(&mut others);
        mentions.all.sort_by_key(|mention| mention.span);
        mentions
    }

    fn add_names(&mut self, grammar: &Grammar, map: &SourceMap) {
        let mut written = map.names(grammar);
        let index = map.feature_index();
        let inner = index.mentions.iter().filter(|it| it.kind == TermKind::Name);
        written.extend(
            inner.filter_map(|it| Some((grammar.names.find(&*index.terms[it.term])?, it.span))),
        );
        written.sort_by_key(|&(_, span)| span);
        written.dedup_by_key(|&mut (_, span)| span);
        // In broken text, some names were only guessed from the inside of another token.
        written.retain(|&(_, span)| {
            let token = map.tree(span.file).token_at(span.start);
            token.is_some_and(|token| {
                token.kind == Kind::Features
                    || (token.kind == Kind::Name && token.start == span.start)
            })
        });
        let mention = |(category, span)| Mention {
            category,
            span,
            name: simple_name(map, span),
            kind: MentionKind::Use,
        };
        self.all = written.into_iter().map(mention).collect();
        for file in map.sources.ids() {
            for token in map.tree(file).statements.iter().filter_map(left_side) {
                let span = token.span(file);
                if let Ok(at) = self.all.binary_search_by_key(&span, |one| one.span) {
                    self.all[at].kind = MentionKind::LeftSide;
                }
            }
        }
    }

    fn labels(&self, grammar: &Grammar, map: &SourceMap, file: FileId) -> Vec<Mention> {
        // A module's samples speak of its own rules, whatever names its importer has taken.
        let is_module = map.conventions(file).has_modules;
        let own: FxHashMap<_, _> = (self.mentions_in(file).iter())
            .filter(|mention| is_module && mention.kind == MentionKind::LeftSide)
            .map(|mention| (spelling::label(map.text(mention.name)), mention.category))
            .collect();
        let find = |written: &str| {
            let name = spelling::name(written);
            (own.get(&*name).copied()).or_else(|| grammar.names.find(&*name))
        };
        let pieces = sample_pieces::of(map, file, &map.tree(file).tokens);
        let labels = pieces.into_iter().filter_map(|piece| {
            let Piece::Label(span) = piece else {
                return None;
            };
            // A weighted group, such as `act{1}`, is named after its rule.
            let written = map.text(span);
            let rule = written.split('{').next().unwrap_or(written);
            let (category, len) =
                (find(rule).zip(Some(rule.len()))).or(find(written).zip(Some(written.len())))?;
            let end = span.start + len as u32;
            Some(Mention {
                category,
                span,
                name: Span { end, ..span },
                kind: MentionKind::Label,
            })
        });
        labels.collect()
    }

    pub(crate) fn mentions_in(&self, file: FileId) -> &[Mention] {
        let start = self.all.partition_point(|one| one.span.file < file);
        let end = self.all.partition_point(|one| one.span.file <= file);
        &self.all[start..end]
    }

    pub(crate) fn mentions_of(&self, category: CategoryId) -> impl Iterator<Item = &Mention> {
        (self.all.iter()).filter(move |mention| mention.category == category)
    }

    /// The mention that a cursor is in, or just after.
    pub(crate) fn mention_at(&self, file: FileId, offset: usize) -> Option<&Mention> {
        let mentions = self.mentions_in(file);
        let after = mentions.partition_point(|one| one.span.start as usize <= offset);
        (mentions[..after].last()).filter(|one| offset <= one.span.end as usize)
    }
}

pub(crate) fn left_side(statement: &Statement) -> Option<Token> {
    match statement {
        Statement::Rule(rule) => Some(rule.category),
        Statement::Broken { category, .. } => *category,
        _ => None,
    }
}

/// A name without angle brackets, and without its module's name.
fn simple_name(map: &SourceMap, span: Span) -> Span {
    let written = map.text(span);
    let conventions = map.conventions(span.file);
    if !conventions.brackets_names || spelling::unbracket(written) == written {
        return span;
    }
    let dot = written.rfind('.').filter(|_| conventions.has_modules);
    Span {
        start: span.start + dot.unwrap_or(0) as u32 + 1,
        end: span.end - 1,
        ..span
    }
}
