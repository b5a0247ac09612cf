//! From features as written to the model's cells.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::structure;
use super::written::{LogicPiece, Structure, Value, ValueKind, WrittenRule, text_of};
use crate::base::ids::{Id, Table};
use crate::base::source::{FileId, Source, Span};
use crate::base::spelling;
use crate::model::features::{Cell, FeatureRule, Features, GAP, NAME, Spelling, TextId};
use crate::model::{CategoryId, Grammar, Item, ProductionId, Symbol};
use crate::notation::lower::Load;
use crate::notation::syntax::{Directive, Kind, Setting, Statement, Token, Tree};
use crate::notation::{ReadError, ReadErrorKind, SourceMap};

/// What the files of a feature grammar say beyond their backbone.
#[derive(Default)]
pub(super) struct Collected {
    rules: FxHashMap<ProductionId, WrittenRule>,
    /// That of the first file that has a rule or a `% start`.
    start: Option<WrittenRule>,
}

/// Each alternative has its own copy of the left side, so not both may be huge.
const MAX_SHARED_BYTES: usize = 4096;
const MAX_SHARERS: usize = 64;

/// A category without its features.
fn bare(name: Token) -> Structure {
    Structure {
        bytes: name.start..name.end,
        name: Some(name.start..name.end),
        ..Structure::default()
    }
}

impl Collected {
    /// Call it just before the file's productions are added to the grammar.
    pub fn add_file(&mut self, file: FileId, text: &str, tree: &Tree, load: &mut Load<'_>) {
        let category = |name: Token| {
            let tag = tree.token_at(name.start.saturating_sub(1));
            let tag = tag.filter(|it| it.kind == Kind::CategoryTag);
            structure::category(text, tag.unwrap_or(name).start as usize)
                .unwrap_or_else(|_| bare(name))
        };
        let rules = tree
            .statements
            .iter()
            .filter_map(|statement| match statement {
                Statement::Rule(rule) => Some(rule),
                _ => None,
            });
        let rules: Vec<_> = rules.collect();
        let mut next = load.grammar.productions.len();
        for lines in rules.chunk_by(|one, other| one.category == other.category) {
            let name = lines[0].category;
            let alternatives = lines.iter().flat_map(|line| &line.alternatives);
            let mut mother = category(name);
            if mother.bytes.len() > MAX_SHARED_BYTES && alternatives.clone().count() > MAX_SHARERS {
                let message = format!(
                    "These features are left out: a left side of over {MAX_SHARED_BYTES} bytes can have \
                     at most {MAX_SHARERS} alternatives. Give the alternatives a category of their own."
                );
                load.map.errors.push(ReadError {
                    span: name.span(file),
                    kind: ReadErrorKind::UnsupportedPart(message),
                });
                mother = bare(name);
            }
            let mother = Arc::new(mother);
            for alternative in alternatives {
                let names = alternative.items.iter().filter_map(|item| item.name());
                let written = WrittenRule {
                    file,
                    mother: Some(Arc::clone(&mother)),
                    daughters: names.map(category).collect(),
                };
                self.rules.insert(ProductionId::new(next), written);
                next += 1;
            }
        }
        let declared = tree
            .statements
            .iter()
            .rev()
            .find_map(|statement| match statement {
                &Statement::Directive(Directive {
                    setting: Setting::Start(name),
                    ..
                }) => Some(name),
                _ => None,
            });
        // With no `% start`, NLTK takes the first rule's whole left side.
        let start = declared.or(rules.first().map(|rule| rule.category));
        if self.start.is_none() {
            self.start = start.map(|name| WrittenRule {
                file,
                mother: None,
                daughters: vec![category(name)],
            });
        }
    }

    pub fn finish(mut self, sources: &Table<FileId, Source>, load: &mut Load<'_>) {
        let grammar = &load.grammar;
        let mut features = Features::default();
        let mut gaps = Vec::new();
        for (id, production) in grammar.productions.iter() {
            let written = self.rules.remove(&id);
            if production
                .items
                .iter()
                .any(|item| matches!(item, Item::Group(_)))
            {
                let message = "A grammar with features can have no optional or repeated item, so this \
                               alternative is left out. Write out each of its forms.";
                load.map.errors.push(ReadError {
                    span: load.map[id].span,
                    kind: ReadErrorKind::UnsupportedPart(message.to_owned()),
                });
            }
            let daughters = production.items.iter().filter_map(|item| match item {
                Item::Daughter(daughter) => Some(daughter.symbol),
                Item::Group(_) => None,
            });
            let rule = match &written {
                Some(written) => lower(written, sources, &mut features, &mut gaps),
                None => bare_rule(grammar, Some(production.category), daughters, &mut features),
            };
            features.rules.push(rule);
            load.map.feature_rules.push(written);
        }
        let start = self.start;
        if let Some(start) = &start {
            features.start = lower(start, sources, &mut features, &mut gaps);
        }
        load.map.feature_start = start;
        let gaps = gaps.into_iter().filter_map(|span: Span| {
            let name = spelling::name(&sources[span.file].text()[span.range()]);
            Some((grammar.names.find(&*name)?, span))
        });
        load.map.gap_mentions.extend(gaps);
        load.grammar.features = Some(Arc::new(features));
    }
}

/// A broken first rule, or a file with no features, may have chosen another start category.
pub(in crate::notation) fn settle_start(grammar: &mut Grammar, map: &mut SourceMap) {
    let (Some(features), Some(&start)) = (&grammar.features, grammar.starts.first()) else {
        return;
    };
    let name = map.feature_start.as_ref().and_then(|rule| {
        let name = rule.daughters[0].name.as_ref()?;
        Some(spelling::name(text_of(map.sources[rule.file].text(), name)))
    });
    if name.as_deref() != Some(&*grammar.names[start]) {
        let mut features = Features::clone(features);
        features.start = bare_rule(
            grammar,
            None,
            [Symbol::Category(start)].into_iter(),
            &mut features,
        );
        grammar.features = Some(Arc::new(features));
        map.feature_start = None;
    }
}

/// For a production of an imported file that has no features.
fn bare_rule(
    grammar: &Grammar,
    mother: Option<CategoryId>,
    daughters: impl Iterator<Item = Symbol>,
    features: &mut Features,
) -> FeatureRule {
    let mut bare = |category: CategoryId| {
        let name = features.texts.intern(grammar.names[category].clone());
        vec![Cell::Structure(1), Cell::Feature(NAME), Cell::Text(name)]
    };
    let categories = daughters.filter_map(Symbol::category);
    FeatureRule {
        mother: mother.map(&mut bare).unwrap_or_default(),
        daughters: categories.map(bare).collect(),
        variables: Vec::new(),
    }
}

fn lower(
    written: &WrittenRule,
    sources: &Table<FileId, Source>,
    features: &mut Features,
    gaps: &mut Vec<Span>,
) -> FeatureRule {
    let mut lowering = RuleLowering {
        file: written.file,
        text: sources[written.file].text(),
        features,
        gaps,
        variables: indexmap::IndexSet::default(),
        tags: FxHashMap::default(),
        cells: Vec::new(),
    };
    let daughters = written
        .daughters
        .iter()
        .map(|it| lowering.category(it))
        .collect();
    FeatureRule {
        daughters,
        mother: (written.mother.as_ref()).map_or_else(Vec::new, |it| lowering.category(it)),
        variables: lowering.variables.into_iter().collect(),
    }
}

struct RuleLowering<'a> {
    file: FileId,
    text: &'a str,
    features: &'a mut Features,
    /// Each name that follows a slash.
    gaps: &'a mut Vec<Span>,
    variables: indexmap::IndexSet<TextId, rustc_hash::FxBuildHasher>,
    /// Each tag's structure, and where its cells start once they are written.
    tags: FxHashMap<&'a str, (&'a Structure, Option<u32>)>,
    cells: Vec<Cell>,
}

enum Entry<'a> {
    Name(&'a Range<u32>),
    Gap(&'a Structure),
    Value(&'a Value),
}

impl<'a> RuleLowering<'a> {
    fn category(&mut self, category: &'a Structure) -> Vec<Cell> {
        self.tags.clear();
        if text_of(self.text, &category.bytes).contains("->") {
            self.find_tags(category);
        }
        self.structure(category);
        std::mem::take(&mut self.cells)
    }

    /// Features are sorted, so a reference may come before its tag.
    fn find_tags(&mut self, category: &'a Structure) {
        let mut structures = vec![category];
        let mut values: Vec<&Value> = Vec::new();
        while let Some(structure) = structures.pop() {
            if let Some(tag) = &structure.tag {
                self.tags.insert(text_of(self.text, tag), (structure, None));
            }
            structures.extend(structure.gap.as_deref());
            values.extend(structure.features.iter().map(|feature| &feature.value));
            while let Some(value) = values.pop() {
                match &value.kind {
                    ValueKind::Structure(inner) => structures.push(inner),
                    ValueKind::Sequence(_, inner) => values.extend(inner),
                    _ => {}
                }
            }
        }
    }

    fn intern(&mut self, text: &str) -> TextId {
        let text = spelling::nfc(text);
        let texts = &mut self.features.texts;
        texts
            .find(&*text)
            .unwrap_or_else(|| texts.intern(text.into()))
    }

    fn text_id(&mut self, bytes: &Range<u32>) -> TextId {
        self.intern(text_of(self.text, bytes))
    }

    fn variable(&mut self, bytes: &Range<u32>) -> Cell {
        let name = self.text_id(bytes);
        Cell::Variable(self.variables.insert_full(name).0 as u32)
    }

    fn structure(&mut self, structure: &'a Structure) {
        let tag = structure.tag.as_ref().map(|tag| text_of(self.text, tag));
        if let Some((_, place)) = tag.and_then(|tag| self.tags.get_mut(tag)) {
            if let Some(place) = *place {
                return self.cells.push(Cell::Shared(place));
            }
            *place = Some(self.cells.len() as u32);
        }
        let mut entries = Vec::with_capacity(structure.features.len() + 2);
        entries.extend(
            structure
                .name
                .as_ref()
                .map(|name| (NAME, Entry::Name(name))),
        );
        entries.extend(structure.gap.as_ref().map(|gap| (GAP, Entry::Gap(gap))));
        for feature in &structure.features {
            entries.push((self.text_id(&feature.name), Entry::Value(&feature.value)));
        }
        entries.sort_by_key(|entry| entry.0);
        // Two spellings of one accented name.
        entries.dedup_by_key(|entry| entry.0);
        self.cells.push(Cell::Structure(entries.len() as u32));
        for (feature, entry) in entries {
            self.cells.push(Cell::Feature(feature));
            match entry {
                Entry::Name(name) => self.name(name),
                Entry::Value(value) => self.value(value),
                Entry::Gap(gap) => {
                    let file = self.file;
                    let span = |&Range { start, end }: &Range<u32>| Span { file, start, end };
                    self.gaps.extend(gap.name.as_ref().map(span));
                    self.structure(gap);
                }
            }
        }
    }

    fn name(&mut self, name: &Range<u32>) {
        let cell = if text_of(self.text, name).starts_with('?') {
            self.variable(name)
        } else {
            Cell::Text(self.text_id(name))
        };
        self.cells.push(cell);
    }

    fn value(&mut self, value: &'a Value) {
        let written = text_of(self.text, &value.bytes);
        let cell = match &value.kind {
            &ValueKind::Boolean(is_true) => {
                Cell::Integer(self.intern(if is_true { "1" } else { "0" }), Spelling(true))
            }
            ValueKind::Bare => Cell::Text(self.intern(written)),
            ValueKind::Quoted(string) => Cell::Text(self.intern(string)),
            ValueKind::Integer => {
                Cell::Integer(self.intern(&plain_digits(written)), Spelling(false))
            }
            ValueKind::None => Cell::None,
            ValueKind::Variable => self.variable(&value.bytes),
            ValueKind::Structure(structure) => return self.structure(structure),
            ValueKind::Reference => return self.structure(self.tags[written].0),
            ValueKind::Sequence(kind, values) => {
                self.cells.push(Cell::Sequence(*kind, values.len() as u32));
                return values.iter().for_each(|value| self.value(value));
            }
            ValueKind::Logic(pieces) => return self.logic(pieces),
            ValueKind::Drs(_) => {
                self.features.has_drs = true;
                self.cells.push(Cell::Logic(1));
                Cell::Text(self.intern(&written[1..written.len() - 1]))
            }
        };
        self.cells.push(cell);
    }

    fn logic(&mut self, pieces: &[LogicPiece]) {
        self.cells.push(Cell::Logic(pieces.len() as u32));
        for piece in pieces {
            let cell = match piece {
                LogicPiece::Lambda(name) => Cell::Lambda(Spelling(self.text_id(name))),
                &LogicPiece::Bound(distance) => Cell::Bound(distance),
                LogicPiece::Constant(name) => Cell::Text(self.text_id(name)),
                LogicPiece::Variable(name) => self.variable(name),
                &LogicPiece::Operator(operator) => Cell::Operator(operator),
                LogicPiece::Open => Cell::Open,
                LogicPiece::Close => Cell::Close,
            };
            self.cells.push(cell);
        }
    }
}

/// With no zeros in front.
pub(super) fn plain_digits(written: &str) -> String {
    match written.trim_start_matches(['-', '0']) {
        "" => "0".to_owned(),
        digits if written.starts_with('-') => format!("-{digits}"),
        digits => digits.to_owned(),
    }
}
