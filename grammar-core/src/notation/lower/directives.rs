//! Turns directives into settings and samples.

use super::lowering::Lowering;
use crate::base::source::{FileId, Span};
use crate::model::{CategoryId, Expectation, Grammar, Sample};
use crate::notation::SourceMap;
use crate::notation::syntax::{Directive, Setting, Token};

/// What one file says that has to be weighed against the other files.
#[derive(Default)]
pub(crate) struct Declared {
    pub file: Option<FileId>,
    pub start: Option<CategoryId>,
    /// The public rules after the first.
    pub other_starts: Vec<CategoryId>,
    pub first_category: Option<CategoryId>,
    pub bound: Option<u32>,
    pub readjusted: Option<Vec<CategoryId>>,
    pub carriers: Option<Vec<CategoryId>>,
    pub cleared: Option<Vec<CategoryId>>,
    pub samples: Vec<(Sample, Span)>,
    pub imports: Vec<(String, Span)>,
    pub has_broken_import: bool,
}

impl Lowering<'_> {
    pub fn directive(&mut self, directive: &Directive) {
        let span = self.span(&directive.written);
        let mut sample = |sentence: &String, expectation| {
            let sample = Sample {
                sentence: sentence.clone(),
                expectation,
            };
            self.declared.samples.push((sample, span));
        };
        match &directive.setting {
            Setting::Ok { readings, sentence } => {
                let readings = readings.clone();
                sample(
                    sentence,
                    readings.map_or(Expectation::Parses, Expectation::Readings),
                );
            }
            Setting::Bad(sentence) => sample(sentence, Expectation::Fails),
            Setting::Tree { brackets, sentence } => {
                sample(sentence, Expectation::Tree(brackets.clone()))
            }
            Setting::Start(name) => self.declared.start = self.mention(&[*name]).pop(),
            Setting::Import(quoted) => {
                let path = self.conventions.quotes.unquote(quoted.text(self.text));
                self.declared
                    .imports
                    .push((path.into(), quoted.span(self.file)));
            }
            Setting::Extern(names) => {
                for category in self.mention(names) {
                    self.grammar.categories[category].is_external = true;
                }
            }
            Setting::Bound(bound) => self.declared.bound = Some(*bound),
            Setting::Specifier(names) => {
                let categories = self.mention(names);
                self.grammar.directives.specifiers.extend(categories);
            }
            Setting::Readjust(names) => {
                let categories = self.mention(names);
                self.declared
                    .readjusted
                    .get_or_insert_default()
                    .extend(categories);
            }
            Setting::PiedPipe(names) => {
                let categories = self.mention(names);
                self.declared
                    .carriers
                    .get_or_insert_default()
                    .extend(categories);
            }
            Setting::Clear(names) => {
                let categories = self.mention(names);
                self.declared
                    .cleared
                    .get_or_insert_default()
                    .extend(categories);
            }
            Setting::Allow(codes) => {
                let spans = codes.iter().map(|code| code.span(self.file));
                self.map.allowed_in_file.extend(spans);
            }
        }
    }

    fn mention(&mut self, names: &[Token]) -> Vec<CategoryId> {
        let mention = |&name: &Token| {
            let category = self.category(name);
            self.map.mentions.push((category, name.span(self.file)));
            category
        };
        names.iter().map(mention).collect()
    }
}

/// Takes each setting from the first file that has it, so the main file wins.
pub(super) fn settle(grammar: &mut Grammar, map: &mut SourceMap, files: Vec<Declared>) {
    let first = files
        .iter()
        .find_map(|file| Some((file.start.or(file.first_category)?, &file.other_starts)));
    let start = first.map(|(start, _)| start);
    if files.iter().any(|file| file.first_category.is_some()) {
        grammar.starts.extend(start);
        grammar
            .starts
            .extend(first.iter().flat_map(|(_, others)| *others));
    }
    let settings = &mut grammar.directives;
    for file in files {
        settings.bound = settings.bound.or(file.bound);
        settings.readjusted = settings.readjusted.take().or(file.readjusted);
        settings.carriers = settings.carriers.take().or(file.carriers);
        settings.cleared = settings.cleared.take().or(file.cleared);
        // An imported grammar's samples speak of its own start category.
        if file.start.is_none() || file.start == start {
            let (samples, spans): (Vec<_>, Vec<_>) = file.samples.into_iter().unzip();
            grammar.samples.extend(samples);
            map.samples.extend(spans);
        }
    }
    // A category with rules here is not defined elsewhere.
    for id in grammar.categories.ids() {
        let category = &mut grammar.categories[id];
        category.is_external &= category.productions.is_empty();
    }
}
