//! The categories that the main file can name, each as it must be written there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::completion::{Completion, CompletionKind};
use crate::base::source::FileId;
use crate::base::spelling;
use crate::document::Document;
use crate::document::mentions::{Mention, MentionKind};
use crate::model::CategoryId;
use crate::notation::syntax::{Dialect, Statement};

/// How much of a category's first production is shown beside it, in characters.
const MAX_DETAIL: usize = 60;

impl Document {
    /// The name at `cursor` is still being typed, so it alone does not make a category.
    pub(super) fn offered_categories(&self, cursor: usize, is_label: bool) -> Vec<Completion> {
        let (grammar, index) = (&self.analysis.grammar, self.index());
        let dialect = grammar.dialect(FileId::MAIN);
        let typed = index.mention_at(FileId::MAIN, cursor).map(|one| one.span);
        let public = self.public_rules();
        let mut seen = FxHashSet::default();
        let mentions = index.mentions.iter().filter(|one| Some(one.span) != typed);
        let left_sides = mentions
            .clone()
            .filter(|one| one.place == MentionKind::LeftSide);
        let uses = mentions.filter(|one| one.place == MentionKind::Use);
        let spell = |mention: &Mention| {
            let (file, label) = (mention.span.file, &grammar.names[mention.category]);
            let written = grammar.text(mention.span);
            Some(match grammar.dialect(file) {
                _ if is_label => label.to_string(),
                own if file == FileId::MAIN && own.is_angled() => {
                    dialect.name(spelling::unbracket(written))
                }
                _ if file == FileId::MAIN => written.to_owned(),
                Dialect::Jsgf if dialect == Dialect::Jsgf => public.get(&mention.category)?.clone(),
                Dialect::Jsgf => public.get(&mention.category).map(|_| dialect.name(label))?,
                Dialect::Bnf if dialect == Dialect::Bnf => written.to_owned(),
                _ => dialect.name(label),
            })
        };
        let mut offers: Vec<_> = (left_sides.chain(uses))
            .filter(|mention| seen.insert(mention.category))
            .filter_map(|mention| {
                let detail = self.detail(mention.category);
                Some(Completion::new(
                    CompletionKind::Category,
                    spell(mention)?,
                    detail,
                ))
            })
            .collect();
        if dialect == Dialect::Jsgf && !is_label {
            for (name, detail) in [("<NULL>", "No words"), ("<VOID>", "Never matches")] {
                offers.retain(|offer| offer.text != name);
                offers.push(Completion::new(CompletionKind::Category, name, detail));
            }
        }
        offers
    }

    fn detail(&self, category: CategoryId) -> String {
        let grammar = &self.analysis.grammar;
        let Some((&first, others)) = grammar.categories[category].productions.split_first() else {
            return "It has no rule here".to_owned();
        };
        let rule = grammar.rule_text(first, "->");
        match rule.char_indices().nth(MAX_DETAIL) {
            Some((cut, _)) => format!("{}…", &rule[..cut]),
            None if others.is_empty() => rule,
            None => format!("{rule} | …"),
        }
    }

    /// The public rules of imported JSGF files. One has its simple name if the main file imports
    /// it and no other rule has that name, and otherwise its full one.
    fn public_rules(&self) -> FxHashMap<CategoryId, String> {
        let (grammar, index) = (&self.analysis.grammar, self.index());
        let last_part = |name: &'_ str| name.rsplit('.').next().unwrap_or_default().to_owned();
        let mut imports = FxHashSet::default();
        let (mut rules, mut counts) = (Vec::new(), FxHashMap::<_, usize>::default());
        for (file, tree) in index.trees.iter() {
            let (text, mut module) = (self.source(file).text(), "");
            for statement in &tree.statements {
                match statement {
                    Statement::GrammarName(name) => module = name.text(text),
                    Statement::Import(name) if file == FileId::MAIN => {
                        let parts = spelling::unbracket(name.text(text)).rsplit_once('.');
                        imports.extend(parts.map(|(module, rule)| (last_part(module), rule)));
                    }
                    Statement::Rule(rule) if grammar.dialect(file) == Dialect::Jsgf => {
                        let name = spelling::unbracket(rule.category.text(text));
                        *counts.entry(name).or_default() +=
                            usize::from(rule.is_public || file == FileId::MAIN);
                        let mention = index.mention_at(file, rule.category.start as usize);
                        let public = mention.filter(|_| rule.is_public);
                        rules.extend(public.map(|mention| (mention.category, module, name)));
                    }
                    _ => {}
                }
            }
        }
        let spelled = rules.into_iter().map(|(category, module, name)| {
            let is_imported = |rule| imports.contains(&(last_part(module), rule));
            match counts[name] == 1 && (is_imported("*") || is_imported(name)) {
                true => (category, format!("<{name}>")),
                false => (category, format!("<{module}.{name}>")),
            }
        });
        spelled.collect()
    }
}
