//! Each file has names of its own, so none is lowered until all have been read.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Jsgf;
use super::scope::Scopes;
use crate::base::ids::Table;
use crate::base::source::{FileId, Source};
use crate::base::spelling;
use crate::notation::Notation;
use crate::notation::lower::{Load, Reader};
use crate::notation::syntax::{Kind, Statement, Token, Tree};

#[derive(Default)]
pub(super) struct Modules(Vec<(Module, Tree)>);

/// What one file defines and imports.
pub(super) struct Module {
    pub file: FileId,
    /// With its package.
    pub name: String,
    /// Whether each rule is public.
    pub rules: IndexMap<String, bool, FxBuildHasher>,
    pub imports: Vec<Token>,
    /// The file of each other grammar that it names, if there is one.
    pub grammars: IndexMap<String, Option<FileId>, FxBuildHasher>,
    /// The full names of the imported grammars, by their simple names.
    pub full_names: FxHashMap<String, Vec<String>>,
}

impl Module {
    /// Parses a file, and queues the files that it needs.
    fn read(file: FileId, source: &Source, load: &mut Load<'_>) -> (Self, Tree) {
        let text = source.text();
        let tree = Jsgf.parse(text, file, &mut load.map.errors);
        let file_name = source.file_name();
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
                let found = load.import_first(source, &module.paths(grammar), token.span(file));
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

impl Reader for Modules {
    fn read(&mut self, file: FileId, source: &Source, load: &mut Load<'_>) {
        self.0.push(Module::read(file, source, load));
    }

    fn finish(self: Box<Self>, sources: &Table<FileId, Source>, load: &mut Load<'_>) {
        let (modules, trees): (Vec<_>, Vec<_>) = self.0.into_iter().unzip();
        let mut scopes = Scopes::new(&modules, &mut load.grammar);
        for (index, (module, tree)) in modules.iter().zip(trees).enumerate() {
            let source = &sources[module.file];
            scopes.enter(index, source.text(), &mut load.map);
            let public = scopes.public_rules();
            // Another grammar may use them.
            load.grammar.unread_uses.extend(&public);
            let declared = load.lower(module.file, source, tree, Some(&mut scopes));
            if declared.start.is_none() {
                declared.start = public.first().copied();
                declared.other_starts = public.into_iter().skip(1).collect();
            }
        }
    }
}

pub(super) fn name_of(token: Token, text: &str) -> String {
    spelling::nfc(spelling::unbracket(token.text(text))).into_owned()
}

/// What stands before and after the last dot.
pub(super) fn split(name: &str) -> (Option<&str>, &str) {
    let (before, last) = name.rsplit_once('.').unzip();
    (before, last.unwrap_or(name))
}
