//! Turns directives into settings and samples.

use super::{Declared, Lowering};
use crate::base::spelling;
use crate::model::{CategoryId, Expectation, Grammar, Sample};
use crate::notation::syntax::{Directive, Setting, Token};

impl Lowering<'_, '_> {
    pub(super) fn directive(&mut self, directive: Directive) {
        let span = self.span_of(directive.written);
        let mut sample = |sentence, expectation| {
            self.declared.samples.push(Sample {
                sentence,
                expectation,
                span,
            });
        };
        match directive.setting {
            Setting::Ok { readings, sentence } => {
                sample(
                    sentence,
                    readings.map_or(Expectation::Parses, Expectation::Readings),
                );
            }
            Setting::Bad(sentence) => sample(sentence, Expectation::Fails),
            Setting::Tree { brackets, sentence } => sample(sentence, Expectation::Tree(brackets)),
            Setting::Start(name) => self.declared.start = self.mention(&[name]).pop(),
            Setting::Import(quoted) => {
                let path = spelling::unquote(quoted.text(self.text), self.dialect);
                self.declared.imports.push((path.into(), self.span(quoted)));
            }
            Setting::Extern(names) => {
                for category in self.mention(&names) {
                    self.grammar.categories[category].is_external = true;
                }
            }
            Setting::Bound(bound) => self.declared.bound = Some(bound),
            Setting::Specifier(names) => {
                let categories = self.mention(&names);
                self.grammar.directives.specifiers.extend(categories);
            }
            Setting::Readjust(names) => {
                let categories = self.mention(&names);
                self.declared
                    .readjusted
                    .get_or_insert_default()
                    .extend(categories);
            }
            Setting::PiedPipe(names) => {
                let categories = self.mention(&names);
                self.declared
                    .carriers
                    .get_or_insert_default()
                    .extend(categories);
            }
            Setting::Clear(names) => {
                let categories = self.mention(&names);
                self.declared
                    .cleared
                    .get_or_insert_default()
                    .extend(categories);
            }
            Setting::Allow(codes) => {
                for token in codes {
                    let code = self.code(token);
                    self.grammar.directives.allowed.push((self.file, code));
                }
            }
        }
    }

    fn mention(&mut self, names: &[Token]) -> Vec<CategoryId> {
        let mention = |&name| {
            let (category, span) = (self.category(name), self.span(name));
            self.grammar.directives.mentions.push((category, span));
            category
        };
        names.iter().map(mention).collect()
    }
}

/// Takes each setting from the first file that has it, so the main file wins.
pub(super) fn settle(grammar: &mut Grammar, files: Vec<Declared>) {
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
            grammar.samples.extend(file.samples);
        }
    }
    // A category with rules here is not defined elsewhere.
    for id in grammar.categories.ids() {
        let category = &mut grammar.categories[id];
        category.is_external &= category.productions.is_empty();
    }
}
