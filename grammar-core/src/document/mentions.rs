//! Each file's syntax, and every place that names a category.

use rustc_hash::FxHashMap;

use super::meanings;
use super::sample_pieces::{self, Piece};
use crate::base::ids::Table;
use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::document::Document;
use crate::model::{CategoryId, Grammar};
use crate::notation::syntax::{self, Dialect, Kind, Statement, Token, Tree};

#[derive(Debug)]
pub(crate) struct Mentions {
    pub(crate) trees: Table<FileId, Tree>,
    /// In file order. None overlaps another.
    pub(crate) mentions: Vec<Mention>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub category: CategoryId,
    /// With its angle brackets and its grammar's name, or the number of a daughter or group.
    pub span: Span,
    /// The part that a new name replaces.
    pub name: Span,
    pub place: MentionKind,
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
    pub(crate) fn index(&self) -> &Mentions {
        (self.editing).get_or_init(|| Mentions::new(&self.analysis.grammar))
    }
}

impl Mentions {
    fn new(grammar: &Grammar) -> Self {
        let parse =
            |(file, source): (FileId, &crate::base::source::Source)| match Dialect::for_reading(
                source,
            ) {
                Ok(dialect) => syntax::parse(source.text(), dialect, file, &mut Vec::new()),
                _ => Tree::default(),
            };
        let mut index = Self {
            trees: grammar.sources.iter().map(parse).collect(),
            mentions: Vec::new(),
        };
        index.add_names(grammar);
        let mut others = Vec::new();
        for (file, tree) in index.trees.iter() {
            others.extend(index.labels(grammar, file));
            others.extend(meanings::mentions(grammar, file, tree));
        }
        index.mentions.append(&mut others);
        index.mentions.sort_by_key(|mention| mention.span);
        index
    }

    fn add_names(&mut self, grammar: &Grammar) {
        let mut written = [&grammar.written_names[..], &grammar.directives.mentions].concat();
        written.sort_by_key(|&(_, span)| span);
        written.dedup_by_key(|&mut (_, span)| span);
        // In broken text, some names were only guessed from the inside of another token.
        written.retain(|&(_, span)| {
            let token = self.token_from(span.file, span.start as usize);
            token.is_some_and(|token| token.kind == Kind::Name && token.start == span.start)
        });
        let mention = |(category, span)| Mention {
            category,
            span,
            name: simple_name(grammar, span),
            place: MentionKind::Use,
        };
        self.mentions = written.into_iter().map(mention).collect();
        for (file, tree) in self.trees.iter() {
            for token in tree.statements.iter().filter_map(left_side) {
                let span = token.span(file);
                if let Ok(at) = self.mentions.binary_search_by_key(&span, |one| one.span) {
                    self.mentions[at].place = MentionKind::LeftSide;
                }
            }
        }
    }

    fn labels(&self, grammar: &Grammar, file: FileId) -> Vec<Mention> {
        // A JSGF file's samples speak of its own rules, whatever names its importer has taken.
        let is_jsgf = grammar.dialect(file) == Dialect::Jsgf;
        let own: FxHashMap<_, _> = (self.mentions_in(file).iter())
            .filter(|mention| is_jsgf && mention.place == MentionKind::LeftSide)
            .map(|mention| {
                (
                    spelling::label(grammar.text(mention.name)),
                    mention.category,
                )
            })
            .collect();
        let find = |written: &str| {
            let name = spelling::name(written);
            (own.get(&*name).copied()).or_else(|| grammar.names.find(&*name))
        };
        let pieces = sample_pieces::of(grammar, file, &self.trees[file].tokens);
        let labels = pieces.into_iter().filter_map(|piece| {
            let Piece::Label(span) = piece else {
                return None;
            };
            // A weighted group, such as `act{1}`, is named after its rule.
            let written = grammar.text(span);
            let rule = written.split('{').next().unwrap_or(written);
            let (category, len) =
                (find(rule).zip(Some(rule.len()))).or(find(written).zip(Some(written.len())))?;
            let end = span.start + len as u32;
            Some(Mention {
                category,
                span,
                name: Span { end, ..span },
                place: MentionKind::Label,
            })
        });
        labels.collect()
    }

    pub(crate) fn mentions_in(&self, file: FileId) -> &[Mention] {
        let start = self.mentions.partition_point(|one| one.span.file < file);
        let end = self.mentions.partition_point(|one| one.span.file <= file);
        &self.mentions[start..end]
    }

    pub(crate) fn mentions_of(&self, category: CategoryId) -> impl Iterator<Item = &Mention> {
        (self.mentions.iter()).filter(move |mention| mention.category == category)
    }

    /// The mention that a cursor is in, or just after.
    pub(crate) fn mention_at(&self, file: FileId, offset: usize) -> Option<&Mention> {
        let mentions = self.mentions_in(file);
        let after = mentions.partition_point(|one| one.span.start as usize <= offset);
        (mentions[..after].last()).filter(|one| offset <= one.span.end as usize)
    }

    /// The token that holds the byte at `offset`.
    pub(crate) fn token_from(&self, file: FileId, offset: usize) -> Option<Token> {
        let tokens = &self.trees[file].tokens;
        let at = tokens.partition_point(|token| token.end as usize <= offset);
        tokens.get(at).copied()
    }
}

pub(crate) fn left_side(statement: &Statement) -> Option<Token> {
    match statement {
        Statement::Rule(rule) => Some(rule.category),
        Statement::Broken { category, .. } => *category,
        _ => None,
    }
}

/// A name without angle brackets, and in JSGF without its grammar's name.
fn simple_name(grammar: &Grammar, span: Span) -> Span {
    let (written, dialect) = (grammar.text(span), grammar.dialect(span.file));
    if !dialect.is_angled() || spelling::unbracket(written) == written {
        return span;
    }
    let dot = written.rfind('.').filter(|_| dialect == Dialect::Jsgf);
    Span {
        start: span.start + dot.unwrap_or(0) as u32 + 1,
        end: span.end - 1,
        ..span
    }
}
