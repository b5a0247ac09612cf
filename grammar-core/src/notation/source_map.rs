//! Where each part of the model is written, and in which notation.

use std::borrow::Cow;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use super::features::index::FeatureIndex;
use super::features::written::WrittenRule;
use super::lower::Block;
use super::syntax::Tree;
use super::{Conventions, Notation, ReadError, registry};
use crate::base::ids::Table;
use crate::base::source::{FileId, MAX_GRAMMAR_BYTES, Source, Span};
use crate::model::{CategoryId, Daughter, Grammar, ProductionId, Symbol};

#[derive(Debug, Default)]
pub(crate) struct SourceMap {
    pub sources: Arc<Table<FileId, Source>>,
    pub(super) files: Table<FileId, File>,
    pub errors: Vec<ReadError>,
    /// Each place that names another file, with that file.
    pub imports: Vec<(Span, FileId)>,
    /// For each file after the main one, the main file's import that leads to it.
    pub entrances: Vec<Span>,
    /// Whether the main file has `%start` or a public rule.
    pub declares_start: bool,
    pub productions: Table<ProductionId, Origin>,
    /// Those of all productions, in written order.
    pub(super) daughters: Vec<Span>,
    /// One for each of the grammar's samples.
    pub samples: Vec<Span>,
    /// Every place where a directive or an import names a category.
    pub mentions: Vec<(CategoryId, Span)>,
    /// Every place where broken text seems to name one.
    pub(super) broken_mentions: Vec<(CategoryId, Span)>,
    /// The codes that `%allow` names. Each is silenced in its own file.
    pub allowed_in_file: Vec<Span>,
    /// The codes that `@allow` names, in order of production.
    pub allowed_on_production: Vec<(ProductionId, Span)>,
    /// Empty unless the grammar has features. `None` for a production of a file that has none.
    pub feature_rules: Table<ProductionId, Option<WrittenRule>>,
    /// The start category's features: those of `% start`, or else of the first rule's left side.
    pub feature_start: Option<WrittenRule>,
    /// Every place after a slash that names a category.
    pub gap_mentions: Vec<(CategoryId, Span)>,
    pub(super) feature_index: OnceLock<FeatureIndex>,
}

/// Where a production is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    /// The alternative without probability, marks or meaning; its `opener` when it has no text.
    pub span: Span,
    /// The rule's left side.
    pub category_span: Span,
    /// The arrow or bar before the alternative.
    pub opener: Span,
    pub(super) first_daughter: u32,
}

#[derive(Debug)]
pub(super) struct File {
    /// `None` if no notation claims it.
    pub notation: Option<&'static dyn Notation>,
    pub tree: OnceLock<Tree>,
    /// What reading the file again can use, if that is expected.
    pub blocks: Vec<Block>,
}

impl File {
    pub fn new(notation: Option<&'static dyn Notation>) -> Self {
        Self {
            notation,
            tree: OnceLock::new(),
            blocks: Vec::new(),
        }
    }
}

impl Index<ProductionId> for SourceMap {
    type Output = Origin;

    fn index(&self, id: ProductionId) -> &Origin {
        &self.productions[id]
    }
}

impl SourceMap {
    pub fn text(&self, span: Span) -> &str {
        &self.sources[span.file].text()[span.range()]
    }

    pub fn notation(&self, file: FileId) -> &'static dyn Notation {
        self.files[file].notation.unwrap_or(registry::DEFAULT)
    }

    pub fn conventions(&self, file: FileId) -> &'static Conventions {
        self.notation(file).conventions()
    }

    /// The file's syntax. It is empty if no notation claims the file.
    pub fn tree(&self, file: FileId) -> &Tree {
        let text = self.sources[file].text();
        let File { notation, tree, .. } = &self.files[file];
        tree.get_or_init(
            || match notation.filter(|_| text.len() <= MAX_GRAMMAR_BYTES) {
                Some(notation) => notation.parse(text, file, &mut Vec::new()),
                None => Tree::default(),
            },
        )
    }

    /// It is empty unless the grammar has features.
    pub fn feature_index(&self) -> &FeatureIndex {
        self.feature_index.get_or_init(|| FeatureIndex::new(self))
    }

    /// The places of a production's daughters in written order, and then those of later ones.
    pub fn daughters_from(&self, id: ProductionId) -> &[Span] {
        &self.daughters[self[id].first_daughter as usize..]
    }

    /// Calls `visit` on each daughter with its place, in written order.
    pub fn visit_daughters(
        &self,
        grammar: &Grammar,
        id: ProductionId,
        mut visit: impl FnMut(&Daughter, Span),
    ) {
        let mut spans = self.daughters_from(id).iter();
        grammar.productions[id].visit_daughters(&mut |daughter| {
            if let Some(&span) = spans.next() {
                visit(daughter, span);
            }
        });
    }

    /// Every place that may name a category, with repeats, in no order.
    pub fn names(&self, grammar: &Grammar) -> Vec<(CategoryId, Span)> {
        let mut names = [
            &self.broken_mentions[..],
            &self.mentions,
            &self.gap_mentions,
        ]
        .concat();
        for (id, production) in grammar.productions.iter() {
            names.push((production.category, self[id].category_span));
            self.visit_daughters(grammar, id, |daughter, span| {
                if let Symbol::Category(category) = daughter.symbol {
                    names.push((category, span));
                }
            });
        }
        names
    }

    /// `S -> NP VP`: the alternative as written, with single spaces.
    pub fn production_text(&self, grammar: &Grammar, id: ProductionId) -> String {
        format!(
            "{} -> {}",
            self.left_side(grammar, id),
            self.alternative_text(id)
        )
    }

    /// The production for people to read, in its file's notation. See [`Conventions::rule`].
    pub fn rule_text(&self, grammar: &Grammar, id: ProductionId, arrow: &str) -> String {
        let name = self.left_side(grammar, id);
        (self.conventions(self[id].span.file)).rule(&name, arrow, &self.alternative_text(id))
    }

    /// `line 4`, with the file's name if it is not the main one.
    pub fn line_of(&self, span: Span) -> String {
        let source = &self.sources[span.file];
        let line = source.position(span.range().start).line;
        if span.file == FileId::MAIN {
            return format!("line {line}");
        }
        format!("line {line} of {}", source.file_name())
    }

    /// Where a feature grammar's start category is written.
    pub fn start_span(&self) -> Option<Span> {
        let start = self.feature_start.as_ref()?;
        let bytes = &start.daughters.first()?.bytes;
        Some(Span {
            file: start.file,
            start: bytes.start,
            end: bytes.end,
        })
    }

    /// A category's name, with any features that follow it.
    pub fn with_features(&self, name: Span) -> Span {
        let next = self.tree(name.file).token_at(name.end);
        let features = next.filter(|token| token.kind.is_part_of_category());
        Span {
            end: features.map_or(name.end, |token| token.end),
            ..name
        }
    }

    /// The production's category, with any features as they are written.
    pub fn left_side<'g>(&self, grammar: &'g Grammar, id: ProductionId) -> Cow<'g, str> {
        let Span { file, start, .. } = self[id].category_span;
        let written = self
            .notation(file)
            .left_side(self.sources[file].text(), start as usize);
        written.map_or(
            grammar.bare_name(grammar.productions[id].category).into(),
            Cow::Owned,
        )
    }

    /// The map of a grammar whose productions come from these of this one.
    pub fn of_compiled(&self, written: &Table<ProductionId, ProductionId>) -> Self {
        let allowed = written.iter().flat_map(|(id, &rule)| {
            let own = self
                .allowed_on_production
                .iter()
                .filter(move |it| it.0 == rule);
            own.map(move |&(_, code)| (id, code))
        });
        Self {
            sources: Arc::clone(&self.sources),
            files: self
                .files
                .values()
                .map(|file| File::new(file.notation))
                .collect(),
            productions: written.values().map(|&rule| self[rule]).collect(),
            allowed_in_file: self.allowed_in_file.clone(),
            allowed_on_production: allowed.collect(),
            ..Self::default()
        }
    }

    fn alternative_text(&self, id: ProductionId) -> String {
        let Origin { span, opener, .. } = self[id];
        if span == opener {
            return String::new();
        }
        self.notation(span.file).tidy(self.text(span))
    }
}
