//! Which category a JSGF rule name stands for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::modules::{Module, name_of, split};
use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::model::{CategoryId, Grammar};
use crate::notation::lower::Scope;
use crate::notation::{ReadError, ReadErrorKind, SourceMap};

/// A module's index.
type Owner = usize;

pub(super) struct Scopes<'a> {
    modules: &'a [Module],
    owners: FxHashMap<FileId, Owner>,
    categories: FxHashMap<(Owner, &'a str), CategoryId>,
    /// The first module that has a rule of each name.
    definers: FxHashMap<&'a str, Owner>,
    void: Option<CategoryId>,
    /// The module that is being lowered.
    current: Owner,
    /// The modules that it imports each simple name from.
    imported: FxHashMap<&'a str, Vec<Owner>>,
    /// Whether one of its imports has failed, and may be why a name is missing.
    has_failed_import: bool,
    resolved: FxHashMap<String, CategoryId>,
}

impl<'a> Scopes<'a> {
    /// A rule keeps its simple name unless an earlier file has taken it.
    pub(super) fn new(modules: &'a [Module], grammar: &mut Grammar) -> Self {
        let (mut categories, mut definers) = (FxHashMap::default(), FxHashMap::default());
        let mut taken = FxHashSet::default();
        for (owner, module) in modules.iter().enumerate() {
            for (rule, &is_public) in &module.rules {
                definers.entry(&**rule).or_insert(owner);
                // A file in another notation that imports this one shares its public names.
                let shared = grammar.names.find(&**rule);
                let shared = shared.filter(|id| is_public && !taken.contains(id));
                let category = shared.unwrap_or_else(|| new_category(grammar, module, rule));
                taken.insert(category);
                categories.insert((owner, &**rule), category);
            }
        }
        Self {
            modules,
            owners: modules.iter().map(|module| module.file).zip(0..).collect(),
            categories,
            definers,
            void: None,
            current: 0,
            imported: FxHashMap::default(),
            has_failed_import: false,
            resolved: FxHashMap::default(),
        }
    }

    /// Turns to a module, and takes in its imports.
    pub(super) fn enter(&mut self, owner: Owner, text: &str, map: &mut SourceMap) {
        (self.current, self.has_failed_import) = (owner, false);
        (self.imported, self.resolved) = Default::default();
        let (module, mut seen) = (&self.modules[owner], FxHashSet::default());
        for &token in &module.imports {
            let name = name_of(token, text);
            let span = token.span(module.file);
            if !seen.insert(name.clone()) {
                continue;
            }
            match self.import(&name) {
                Ok(category) => map.mentions.extend(category.zip(Some(span))),
                Err(message) => {
                    self.has_failed_import = true;
                    map.errors
                        .extend(message.map(|message| unresolved(span, message)));
                }
            }
        }
    }

    /// Gives the rule that it names, unless it is a wildcard. An error without a message has
    /// been reported already.
    fn import(&mut self, name: &str) -> Result<Option<CategoryId>, Option<String>> {
        let (grammar, rule) = split(name);
        let from = self.module_named(grammar.unwrap_or_default())?;
        let rules = &self.modules[from].rules;
        let (category, names) = if rule == "*" {
            let public = rules.iter().filter(|rule| *rule.1);
            (None, public.map(|rule| rule.0).collect())
        } else {
            let name = rules.get_key_value(rule).map(|rule| rule.0);
            (Some(self.rule_of(from, rule)?), Vec::from_iter(name))
        };
        for name in names {
            let owners = self.imported.entry(name).or_default();
            if !owners.contains(&from) {
                owners.push(from);
            }
        }
        Ok(category)
    }

    pub(super) fn public_rules(&self) -> Vec<CategoryId> {
        let public = (self.modules[self.current].rules.iter()).filter(|rule| *rule.1);
        let category = |(name, _): (&String, _)| self.categories[&(self.current, &**name)];
        public.map(category).collect()
    }

    /// `None` for a name that no file defines.
    fn find(&self, name: &str) -> Result<Option<CategoryId>, Option<String>> {
        let own = &self.modules[self.current];
        let rule = match split(name) {
            (None, rule) => rule,
            (Some(grammar), rule) if grammar == split(&own.name).1 => {
                return self.rule_of(self.current, rule).map(Some);
            }
            (Some(grammar), rule) => {
                let full = match own.full_names.get(grammar).map(Vec::as_slice) {
                    _ if own.grammars.contains_key(grammar) => grammar,
                    Some([one, other, ..]) => return Err(Some(clash(name, rule, one, other))),
                    Some([full]) => full,
                    _ => grammar,
                };
                return self.rule_of(self.module_named(full)?, rule).map(Some);
            }
        };
        if own.rules.contains_key(rule) {
            return self.rule_of(self.current, rule).map(Some);
        }
        let name_of = |owner: Owner| &self.modules[owner].name;
        match (self.imported.get(rule), self.definers.get(rule)) {
            (Some(owners), _) if owners.len() == 1 => self.rule_of(owners[0], rule).map(Some),
            (Some(owners), _) => Err(Some(clash(
                name,
                rule,
                name_of(owners[0]),
                name_of(owners[1]),
            ))),
            _ if self.has_failed_import => Err(None),
            (None, Some(&owner)) => {
                self.rule_of(owner, rule)?;
                Err(Some(format!(
                    "<{rule}> is not imported. Add `import <{}.{rule}>;`.",
                    name_of(owner)
                )))
            }
            (None, None) => Ok(None),
        }
    }

    fn module_named(&self, grammar: &str) -> Result<Owner, Option<String>> {
        let own = &self.modules[self.current];
        if grammar == own.name {
            return Ok(self.current);
        }
        let file = own.grammars.get(grammar).copied().flatten().ok_or(None)?;
        let &owner = self.owners.get(&file).ok_or_else(|| {
            format!("The file of {grammar} is not JSGF: it must start with `#JSGF V1.0;`.")
        })?;
        let declared = &self.modules[owner].name;
        if declared != grammar && split(declared).1 != grammar {
            return Err(Some(format!(
                "The file found for {grammar} holds the grammar {declared}. Give both one name."
            )));
        }
        Ok(owner)
    }

    fn rule_of(&self, owner: Owner, rule: &str) -> Result<CategoryId, Option<String>> {
        let Module { name, rules, .. } = &self.modules[owner];
        match rules.get(rule) {
            None => Err(Some(format!(
                "The grammar {name} has no rule <{rule}>. Add it there, or mend the name."
            ))),
            Some(false) if owner != self.current => Err(Some(format!(
                "<{rule}> is private to the grammar {name}. Write `public` before its rule there."
            ))),
            Some(_) => Ok(self.categories[&(owner, rule)]),
        }
    }
}

impl Scope for Scopes<'_> {
    /// A name that cannot be resolved is reported at its first use.
    fn resolve(
        &mut self,
        written: &str,
        span: Span,
        grammar: &mut Grammar,
        errors: &mut Vec<ReadError>,
    ) -> CategoryId {
        let name = spelling::nfc(spelling::unbracket(written));
        if name == "VOID" {
            return self.void(grammar);
        }
        if let Some(&category) = self.resolved.get(&*name) {
            return category;
        }
        let found = self.find(&name);
        let category = match found {
            Ok(Some(category)) => category,
            _ => new_category(grammar, &self.modules[self.current], &name),
        };
        if let Err(message) = found {
            grammar.categories[category].is_incomplete = true;
            errors.extend(message.map(|message| unresolved(span, message)));
        }
        self.resolved.insert(name.into_owned(), category);
        category
    }

    /// `<VOID>`, which matches nothing and is no fault.
    fn void(&mut self, grammar: &mut Grammar) -> CategoryId {
        *self.void.get_or_insert_with(|| {
            let category = grammar.new_category("VOID".to_owned());
            grammar.categories[category].is_external = true;
            category
        })
    }
}

fn new_category(grammar: &mut Grammar, module: &Module, rule: &str) -> CategoryId {
    let simple = spelling::label(rule);
    let name = match grammar.names.find(&*simple) {
        None => simple,
        Some(_) => format!("{}.{simple}", spelling::label(split(&module.name).1)),
    };
    grammar.new_category(name)
}

fn clash(name: &str, rule: &str, one: &str, other: &str) -> String {
    format!("<{name}> could be <{one}.{rule}> or <{other}.{rule}>. Write the one that is meant.")
}

fn unresolved(span: Span, message: String) -> ReadError {
    let kind = ReadErrorKind::Unresolved(message);
    ReadError { span, kind }
}
