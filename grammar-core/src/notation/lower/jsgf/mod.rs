//! JSGF files. Each has names of its own, so none is lowered until all have been read.

mod scope;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::imports::Files;
use super::{Declared, Lowering};
use crate::base::source::{FileId, Importer, Source, Span};
use crate::base::spelling;
use crate::model::Grammar;
use crate::notation::syntax::{self, Dialect, Kind, ReadError, Statement, Token, Tree};
pub(super) use scope::Scopes;

/// What one file defines and imports.
pub(super) struct Module {
    file: FileId,
    /// With its package.
    name: String,
    /// Whether each rule is public.
    rules: IndexMap<String, bool, FxBuildHasher>,
    imports: Vec<Token>,
    /// The file of each other grammar that it names, if there is one.
    grammars: IndexMap<String, Option<FileId>, FxBuildHasher>,
    /// The full names of the imported grammars, by their simple names.
    full_names: FxHashMap<String, Vec<String>>,
}

impl Module {
    /// Parses a file, and queues the files that it needs.
    pub fn read(
        (file, source): (FileId, &Source),
        files: &mut Files,
        importer: &dyn Importer,
        errors: &mut Vec<ReadError>,
    ) -> (Self, Tree) {
        let text = source.text();
        let tree = syntax::parse(text, Dialect::Jsgf, file, errors);
        let file_name = source.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let mut module = Self {
            file,
            name: split(file_name).0.unwrap_or(file_name).to_owned(),
            rules: IndexMap::default(),
            imports: Vec::new(),
            grammars: IndexMap::default(),
            full_names: FxHashMap::default(),
        };
        for statement in &tree.statements {
            module.note(statement, text);
        }
        let mut need = |module: &mut Self, grammar: &str, token: Token| {
            if module.name != grammar && !module.grammars.contains_key(grammar) {
                let (start, end) = (token.start, token.end);
                let (paths, span) = (module.paths(grammar), Span { file, start, end });
                let found = files.import_first(source, &paths, span, importer, errors);
                module.grammars.insert(grammar.to_owned(), found);
            }
        };
        for token in module.imports.clone() {
            let name = name_of(token, text);
            need(&mut module, split(&name).0.unwrap_or_default(), token);
        }
        // A fully qualified name needs no import.
        for &token in tree.tokens.iter().filter(|token| token.kind == Kind::Name) {
            if let (Some(grammar), _) = split(&name_of(token, text))
                && grammar.split('.').all(|part| !part.is_empty())
                && grammar != split(&module.name).1
                && !module.full_names.contains_key(grammar)
            {
                need(&mut module, grammar, token);
            }
        }
        (module, tree)
    }

    fn note(&mut self, statement: &Statement, text: &str) {
        match statement {
            Statement::GrammarName(name) => self.name = name_of(*name, text),
            Statement::Rule(rule) => {
                *self.rules.entry(name_of(rule.category, text)).or_default() |= rule.is_public;
            }
            Statement::Import(token) => {
                self.imports.push(*token);
                let name = name_of(*token, text);
                let grammar = split(&name).0.unwrap_or_default().to_owned();
                let known = self.full_names.entry(split(&grammar).1.into()).or_default();
                if !known.contains(&grammar) {
                    known.push(grammar);
                }
            }
            Statement::Directive(_) | Statement::Broken { .. } => {}
        }
    }

    /// Where a grammar may lie: under the root of this file's package, or else beside this file.
    fn paths(&self, grammar: &str) -> Vec<String> {
        let nested = grammar.replace('.', "/");
        let from_root = "../".repeat(self.name.matches('.').count()) + &nested;
        let mut paths = Vec::new();
        for stem in [&from_root, &nested, grammar, split(grammar).1] {
            for path in [format!("{stem}.gram"), format!("{stem}.jsgf")] {
                if !paths.contains(&path) {
                    paths.push(path);
                }
            }
        }
        paths
    }
}

/// Adds the files' rules to a grammar that already has their sources.
pub(super) fn lower(
    files: Vec<(Module, Tree)>,
    grammar: &mut Grammar,
    errors: &mut Vec<ReadError>,
) -> Vec<Declared> {
    let sources = std::mem::take(&mut grammar.sources);
    let (modules, trees): (Vec<_>, Vec<_>) = files.into_iter().unzip();
    let mut scopes = Scopes::new(&modules, grammar);
    let mut declared = Vec::new();
    for (index, (module, tree)) in modules.iter().zip(trees).enumerate() {
        let text = sources[module.file].text();
        scopes.enter(index, text, grammar, errors);
        let public = scopes.public_rules();
        // Another grammar may use them.
        grammar.unread_uses.extend(&public);
        let mut lowering = Lowering::new(grammar, errors, text, module.file, Dialect::Jsgf);
        lowering.scopes = Some(&mut scopes);
        let mut found = lowering.run(tree);
        if found.start.is_none() {
            found.start = public.first().copied();
            found.other_starts = public.into_iter().skip(1).collect();
        }
        declared.push(found);
    }
    grammar.sources = sources;
    declared
}

fn name_of(token: Token, text: &str) -> String {
    spelling::nfc(spelling::unbracket(token.text(text))).into_owned()
}

/// What stands before and after the last dot.
fn split(name: &str) -> (Option<&str>, &str) {
    let (before, last) = name.rsplit_once('.').unzip();
    (before, last.unwrap_or(name))
}
