//! Every place that names a feature, a value or a variable, for the checks and for editors.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::structure::is_identifier_char;
use super::written::{LogicPiece, Structure, Value, ValueKind, text_of};
use crate::base::ids::{Id, Interner, ProductionId, define_id};
use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::model::features::Sequence;
use crate::notation::SourceMap;

define_id! {
    /// A name or a value in a [`FeatureIndex`].
    pub(crate) TermId
}

/// The feature that a structure's name stands under.
pub(crate) const TYPE: TermId = TermId(0);
/// The feature that what follows a slash stands under.
pub(crate) const SLASH: TermId = TermId(1);

#[derive(Debug, Default)]
pub(crate) struct FeatureIndex {
    /// In NFC. A value is spelled as [`spell_value`] does.
    pub terms: Interner<TermId, Box<str>>,
    /// In file order. None overlaps another.
    pub mentions: Vec<FeatureMention>,
    /// The first discourse representation structure.
    pub first_drs: Option<Span>,
    /// For each term, one of the features that variables tie it to.
    families: Vec<TermId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FeatureMention {
    pub span: Span,
    pub kind: TermKind,
    pub term: TermId,
    /// The innermost feature whose value it is in. `None` for a category's own feature.
    pub under: Option<TermId>,
    /// Where its innermost structure starts.
    pub bracket: u32,
    /// The name of the left side or daughter that it is in.
    pub category: TermId,
    pub is_on_left: bool,
    /// Where its rule's left side starts, or its `% start` category.
    pub line: u32,
    /// On a left side, the first alternative. `None` in `% start`.
    pub production: Option<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermKind {
    Feature(Holds),
    String,
    Integer,
    /// `True`, `False`, `None`, or the sign before a feature.
    Constant,
    /// The name of a structure after a slash or in a value.
    Name,
    Variable(Binding),
}

/// What a feature is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Atom,
    Variable,
    Structure,
    Sequence,
    Logic,
}

/// What matching does to a variable in this place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Value,
    /// It takes only the name of a structure that stands under this feature.
    Name(TermId),
    /// In logic, a tuple or a set, it is only filled in.
    None,
}

impl FeatureMention {
    pub fn is_feature(&self) -> bool {
        matches!(self.kind, TermKind::Feature(_))
    }

    pub fn is_value(&self) -> bool {
        matches!(
            self.kind,
            TermKind::String | TermKind::Integer | TermKind::Constant
        )
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.kind, TermKind::Variable(_))
    }

    /// Whether it is a variable that matching can bind.
    pub fn binds(&self) -> bool {
        self.is_variable() && self.kind != TermKind::Variable(Binding::None)
    }

    pub fn shares_line(&self, other: &Self) -> bool {
        (self.span.file, self.line) == (other.span.file, other.line)
    }
}

impl FeatureIndex {
    pub(in crate::notation) fn new(map: &SourceMap) -> Self {
        let mut index = Self::default();
        index.intern("*type*");
        index.intern("*slash*");
        let rules = map
            .feature_rules
            .iter()
            .filter_map(|(id, rule)| Some((Some(id), rule.as_ref()?)));
        let start = map.feature_start.iter().map(|rule| (None, rule));
        let mut last_line = None;
        for (production, rule) in rules.chain(start) {
            let line = rule
                .mother
                .as_deref()
                .unwrap_or_else(|| &rule.daughters[0])
                .bytes
                .start;
            let is_new_line = last_line.replace((rule.file, line)) != Some((rule.file, line));
            let mut walker = Walker {
                index: &mut index,
                file: rule.file,
                text: map.sources[rule.file].text(),
                category: TYPE,
                is_on_left: true,
                line,
                production,
            };
            if let Some(mother) = rule.mother.as_deref().filter(|_| is_new_line) {
                walker.category(mother);
            }
            walker.is_on_left = false;
            rule.daughters
                .iter()
                .for_each(|daughter| walker.category(daughter));
        }
        // Without `% start`, the start repeats the first left side, which the sort keeps first.
        index.mentions.sort_by_key(|mention| mention.span);
        index.mentions.dedup_by_key(|mention| mention.span);
        index.families = index.find_families();
        index
    }

    fn intern(&mut self, text: &str) -> TermId {
        let text = spelling::nfc(text);
        self.terms
            .find(&*text)
            .unwrap_or_else(|| self.terms.intern(text.into()))
    }

    pub fn find(&self, text: &str) -> Option<TermId> {
        self.terms.find(&*spelling::nfc(text))
    }

    /// Union-find over the features that one line gives the same variable.
    fn find_families(&self) -> Vec<TermId> {
        fn root(parents: &mut [TermId], mut term: TermId) -> TermId {
            while parents[term.index()] != term {
                parents[term.index()] = parents[parents[term.index()].index()];
                term = parents[term.index()];
            }
            term
        }
        let mut parents: Vec<_> = (0..self.terms.len()).map(TermId::new).collect();
        for line in self.lines() {
            let mut firsts = FxHashMap::default();
            for variable in line.iter().filter(|it| it.is_variable()) {
                let feature = variable.under.unwrap_or(TYPE);
                let first = root(
                    &mut parents,
                    *firsts.entry(variable.term).or_insert(feature),
                );
                let own = root(&mut parents, feature);
                parents[own.index()] = first;
            }
        }
        (0..parents.len())
            .map(|term| root(&mut parents, TermId::new(term)))
            .collect()
    }

    /// The same for all features between which a variable can carry a value.
    pub fn family(&self, feature: Option<TermId>) -> Option<TermId> {
        feature.map(|feature| self.families[feature.index()])
    }

    /// The mentions of each left side with its alternatives.
    pub fn lines(&self) -> impl Iterator<Item = &[FeatureMention]> {
        self.mentions.chunk_by(FeatureMention::shares_line)
    }

    /// Without `*type*` and `*slash*`.
    pub fn features(&self) -> impl Iterator<Item = &FeatureMention> + Clone {
        (self.mentions.iter()).filter(|it| it.is_feature() && it.term != TYPE && it.term != SLASH)
    }

    /// The values that are written under one feature, with repeats.
    pub fn values(&self, feature: TermId) -> impl Iterator<Item = &FeatureMention> {
        (self.mentions.iter()).filter(move |it| it.is_value() && it.under == Some(feature))
    }

    /// The mention that a cursor is in, or just after.
    pub fn at(&self, file: FileId, offset: usize) -> Option<&FeatureMention> {
        let after = (self.mentions)
            .partition_point(|it| (it.span.file, it.span.start as usize) <= (file, offset));
        (self.mentions[..after].last())
            .filter(|it| it.span.file == file && offset <= it.span.end as usize)
    }

    /// Every mention of the same thing, in file order.
    pub fn same<'a>(
        &'a self,
        mention: &'a FeatureMention,
    ) -> impl Iterator<Item = &'a FeatureMention> {
        self.rivals(mention)
            .filter(|other| other.term == mention.term)
    }

    /// Every mention that would be of the same thing if it had the same name. A value's are those
    /// of its feature's family. A variable's are those of its own alternative, or of the whole line
    /// if the left side has it.
    pub fn rivals<'a>(
        &'a self,
        mention: &'a FeatureMention,
    ) -> impl Iterator<Item = &'a FeatureMention> {
        let is_shared = mention.is_variable()
            && self.mentions.iter().any(|it| {
                it.is_on_left
                    && it.is_variable()
                    && it.term == mention.term
                    && it.shares_line(mention)
            });
        self.mentions
            .iter()
            .filter(move |other| match mention.kind {
                TermKind::Feature(_) => other.is_feature(),
                TermKind::Name => other.kind == TermKind::Name,
                TermKind::Variable(_) => {
                    other.is_variable()
                        && other.shares_line(mention)
                        && (is_shared || other.is_on_left || other.production == mention.production)
                }
                _ => other.is_value() && self.family(other.under) == self.family(mention.under),
            })
    }
}

/// The one spelling of a value that has no parts. A string has quotes only if it needs them.
pub(crate) fn spell_value<'t>(text: &'t str, value: &'t Value) -> Option<Cow<'t, str>> {
    let written = text_of(text, &value.bytes);
    Some(match &value.kind {
        ValueKind::Boolean(true) => "True".into(),
        ValueKind::Boolean(false) => "False".into(),
        ValueKind::Bare | ValueKind::None => written.into(),
        ValueKind::Integer => super::lower::plain_digits(written).into(),
        ValueKind::Quoted(string) if can_be_bare(string) => Cow::Borrowed(string),
        ValueKind::Quoted(string) => {
            let escaped = string.replace('\\', r"\\").replace('\'', r"\'");
            format!("'{}'", escaped.replace('\n', r"\n").replace('\r', r"\r")).into()
        }
        _ => return None,
    })
}

fn can_be_bare(string: &str) -> bool {
    string.starts_with(|c: char| !c.is_ascii_digit())
        && string.chars().all(is_identifier_char)
        && !matches!(string, "True" | "False" | "None")
}

/// Adds one rule's mentions. Structures nest at most 256 deep.
struct Walker<'a> {
    index: &'a mut FeatureIndex,
    file: FileId,
    text: &'a str,
    category: TermId,
    is_on_left: bool,
    line: u32,
    production: Option<ProductionId>,
}

#[derive(Clone, Copy)]
struct Within {
    under: Option<TermId>,
    bracket: u32,
    can_bind: bool,
}

impl Walker<'_> {
    fn category(&mut self, category: &Structure) {
        if let Some(name) = &category.name {
            self.category = self.index.intern(text_of(self.text, name));
        }
        self.structure(category, None, true);
    }

    fn span(&self, bytes: &Range<u32>) -> Span {
        Span::new(self.file, bytes.start as usize..bytes.end as usize)
    }

    fn add(&mut self, bytes: &Range<u32>, kind: TermKind, within: Within) -> TermId {
        self.add_spelled(text_of(self.text, bytes), bytes, kind, within)
    }

    fn add_spelled(
        &mut self,
        spelled: &str,
        bytes: &Range<u32>,
        kind: TermKind,
        within: Within,
    ) -> TermId {
        let term = self.index.intern(spelled);
        let span = self.span(bytes);
        self.index.mentions.push(FeatureMention {
            span,
            kind,
            term,
            under: within.under,
            bracket: within.bracket,
            category: self.category,
            is_on_left: self.is_on_left,
            line: self.line,
            production: self.production,
        });
        term
    }

    fn structure(&mut self, structure: &Structure, under: Option<TermId>, can_bind: bool) {
        let within = |under| Within {
            under,
            bracket: structure.bytes.start,
            can_bind,
        };
        if let (Some(name), Some(feature)) = (&structure.name, under) {
            if text_of(self.text, name).starts_with('?') {
                self.add(
                    name,
                    TermKind::Variable(Binding::Name(feature)),
                    within(Some(TYPE)),
                );
            } else {
                self.add(name, TermKind::Name, within(under));
            }
        }
        for feature in &structure.features {
            let kind = TermKind::Feature(holds(&feature.value));
            let term = self.add(&feature.name, kind, within(under));
            self.value(&feature.value, within(Some(term)));
        }
        if let Some(gap) = &structure.gap {
            self.structure(gap, Some(SLASH), can_bind);
        }
    }

    fn value(&mut self, value: &Value, within: Within) {
        let filled_in = TermKind::Variable(Binding::None);
        match &value.kind {
            ValueKind::Variable if within.can_bind => {
                self.add(&value.bytes, TermKind::Variable(Binding::Value), within);
            }
            ValueKind::Variable => _ = self.add(&value.bytes, filled_in, within),
            ValueKind::Structure(inner) => self.structure(inner, within.under, within.can_bind),
            ValueKind::Sequence(kind, items) => {
                let can_bind = within.can_bind && *kind == Sequence::List;
                items
                    .iter()
                    .for_each(|item| self.value(item, Within { can_bind, ..within }));
            }
            ValueKind::Logic(pieces) => {
                for piece in pieces {
                    if let LogicPiece::Variable(name) = piece
                        && text_of(self.text, name).starts_with('?')
                    {
                        self.add(name, filled_in, within);
                    }
                }
            }
            ValueKind::Drs(variables) => {
                let span = self.span(&value.bytes);
                self.index.first_drs.get_or_insert(span);
                for name in variables {
                    self.add(name, filled_in, within);
                }
            }
            kind => {
                let kind = match kind {
                    ValueKind::Bare | ValueKind::Quoted(_) => TermKind::String,
                    ValueKind::Integer => TermKind::Integer,
                    _ => TermKind::Constant,
                };
                if let Some(spelled) = spell_value(self.text, value) {
                    self.add_spelled(&spelled, &value.bytes, kind, within);
                }
            }
        }
    }
}

fn holds(value: &Value) -> Holds {
    match value.kind {
        ValueKind::Variable => Holds::Variable,
        ValueKind::Structure(_) | ValueKind::Reference => Holds::Structure,
        ValueKind::Sequence(..) => Holds::Sequence,
        ValueKind::Logic(_) | ValueKind::Drs(_) => Holds::Logic,
        _ => Holds::Atom,
    }
}
