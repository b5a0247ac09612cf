//! From syntax to the grammar model.

mod broken;
mod directives;
mod imports;
mod jsgf;
mod rules;
#[cfg(test)]
mod tests;

use crate::base::source::{FileId, Importer, Source, Span};
use crate::base::spelling;
use crate::model::{CategoryId, Grammar};
use crate::notation::syntax::{
    self, Dialect, Kind, ReadError, ReadErrorKind, Statement, Token, Tree, Unsupported,
};
use crate::readers::pidgin;
use imports::Files;
use jsgf::{Module, Scopes};
use rules::WeightedGroups;

/// Reads `main` and its imports. Never fails: what is wrong comes back as faults.
pub(crate) fn read(main: Source, importer: &dyn Importer) -> (Grammar, Vec<ReadError>) {
    let (mut grammar, mut errors) = (Grammar::default(), Vec::new());
    let mut files = Files::new(main);
    let (mut declared, mut modules) = (Vec::new(), Vec::new());
    while let Some((file, source, dialect)) = files.next(&mut errors) {
        let text = source.text();
        if dialect == Some(Dialect::Jsgf) {
            modules.push(Module::read(
                (file, &source),
                &mut files,
                importer,
                &mut errors,
            ));
        } else if let Some(dialect) = dialect {
            let tree = syntax::parse(text, dialect, file, &mut errors);
            let mut found = Lowering::new(&mut grammar, &mut errors, text, file, dialect).run(tree);
            let imports = std::mem::take(&mut found.imports);
            files.import(&source, imports, importer, &mut errors);
            declared.push(found);
        }
        grammar.sources.push(source);
    }
    declared.extend(jsgf::lower(modules, &mut grammar, &mut errors));
    declared.sort_by_key(|found| found.file);
    files.is_any_unread |= declared.iter().any(|found| found.has_broken_import);
    directives::settle(&mut grammar, declared);
    if files.is_any_unread {
        imports::excuse_gaps(&mut grammar);
    }
    (grammar.imports, grammar.entrances) = (files.imports, files.entrances);
    if let [only] = &errors[..]
        && only.span.file == FileId::MAIN
        && matches!(only.kind, ReadErrorKind::Unsupported(Unsupported::Pidgin))
    {
        errors = read_pidgin(&mut grammar);
    }
    grammar.has_unread_text = errors.iter().any(|fault| fault.kind.loses_text());
    (grammar, errors)
}

/// Its rules and words have their own reader, and its samples the usual one.
fn read_pidgin(grammar: &mut Grammar) -> Vec<ReadError> {
    let (mut errors, file) = (Vec::new(), FileId::MAIN);
    let text = pidgin::read::read(grammar, &mut errors);
    let tree = syntax::parse(&text, Dialect::Psg, file, &mut errors);
    let found = Lowering::new(grammar, &mut errors, &text, file, Dialect::Psg).run(tree);
    grammar.samples = found.samples;
    errors
}

/// What one file says that has to be weighed against the other files.
#[derive(Default)]
struct Declared {
    file: Option<FileId>,
    start: Option<CategoryId>,
    /// The public rules after the first.
    other_starts: Vec<CategoryId>,
    first_category: Option<CategoryId>,
    bound: Option<u32>,
    readjusted: Option<Vec<CategoryId>>,
    carriers: Option<Vec<CategoryId>>,
    cleared: Option<Vec<CategoryId>>,
    samples: Vec<crate::model::Sample>,
    imports: Vec<(String, Span)>,
    has_broken_import: bool,
}

/// Adds one file to the grammar.
struct Lowering<'a, 'modules> {
    grammar: &'a mut Grammar,
    errors: &'a mut Vec<ReadError>,
    text: &'a str,
    file: FileId,
    dialect: Dialect,
    /// Only in JSGF.
    scopes: Option<&'a mut Scopes<'modules>>,
    declared: Declared,
    /// What each broken line above the first rule seems to define and use.
    early_lines: Vec<(CategoryId, Vec<CategoryId>)>,
    weighted_groups: WeightedGroups,
    /// Where each of JSGF's tags starts.
    tags: Vec<u32>,
}

impl<'a> Lowering<'a, '_> {
    fn new(
        grammar: &'a mut Grammar,
        errors: &'a mut Vec<ReadError>,
        text: &'a str,
        file: FileId,
        dialect: Dialect,
    ) -> Self {
        Self {
            grammar,
            errors,
            text,
            file,
            dialect,
            scopes: None,
            declared: Declared {
                file: Some(file),
                ..Declared::default()
            },
            early_lines: Vec::new(),
            weighted_groups: WeightedGroups::default(),
            tags: Vec::new(),
        }
    }

    fn run(mut self, tree: Tree) -> Declared {
        let first_production = self.grammar.productions.len();
        if self.dialect == Dialect::Jsgf {
            let tags = tree.tokens.iter().filter(|token| token.kind == Kind::Tag);
            self.tags = tags.map(|token| token.start).collect();
        }
        for statement in tree.statements {
            self.grammar.declares_start |= self.file == FileId::MAIN && statement.names_start();
            match statement {
                Statement::Rule(rule) => self.rule(rule),
                Statement::Directive(directive) => self.directive(directive),
                Statement::GrammarName(_) | Statement::Import(_) => {}
                Statement::Broken { category, tokens } => {
                    self.broken(category, &tree.tokens[tokens]);
                }
            }
        }
        if self.dialect == Dialect::Nltk {
            self.zero_missing_probabilities(first_production);
        }
        self.declared.first_category = self.broken_first_rule().or(self.declared.first_category);
        self.declared
    }

    fn category(&mut self, token: Token) -> CategoryId {
        let (written, span) = (token.text(self.text), self.span(token));
        let category = match &mut self.scopes {
            Some(scopes) => scopes.resolve(written, span, self.grammar, self.errors),
            None if self.dialect == Dialect::Bnf => {
                self.category_named(&spelling::label(spelling::unbracket(written)))
            }
            None => self.category_named(written),
        };
        self.grammar.written_names.push((category, span));
        category
    }

    fn category_named(&mut self, written: &str) -> CategoryId {
        let name = spelling::name(written);
        let known = self.grammar.names.find(&*name);
        known.unwrap_or_else(|| self.grammar.new_category(name.into_owned()))
    }

    /// Notes where a diagnostic code is named, so that a misspelt one can be reported.
    fn code(&mut self, token: Token) -> Box<str> {
        let span = self.span(token);
        self.grammar.directives.code_mentions.push(span);
        token.text(self.text).into()
    }

    fn span(&self, token: Token) -> Span {
        self.span_of(token.start..token.end)
    }

    fn span_of(&self, bytes: std::ops::Range<u32>) -> Span {
        Span {
            file: self.file,
            start: bytes.start,
            end: bytes.end,
        }
    }

    fn fault(&mut self, token: Token, kind: ReadErrorKind) {
        let span = self.span(token);
        self.errors.push(ReadError { span, kind });
    }
}
