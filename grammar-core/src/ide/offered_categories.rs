//! The categories that the main file can name, each as it must be written there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::completion::{Completion, CompletionKind};
use crate::base::source::FileId;
use crate::base::spelling;
use crate::document::Document;
use crate::document::mentions::{Mention, MentionKind};
use crate::model::CategoryId;
use crate::notation::syntax::Statement;

/// How much of a category's first production is shown beside it, in characters.
const MAX_DETAIL: usize = 60;

impl Document {
    /// The name at `cursor` is still being typed, so it alone does not make a category.
    pub(super) fn offered_categories(&self, cursor: usize, is_label: bool) -> Vec<Completion> {
        let (grammar, mentions) = (&self.analysis.grammar, self.mentions());
        let here = self.map.conventions(FileId::MAIN);
        let typed = mentions
            .mention_at(FileId::MAIN, cursor)
            .map(|one| one.span);
        let public = self.public_rules();
        let mut seen = FxHashSet::default();
        let others = mentions.all.iter().filter(|one| Some(one.span) != typed);
        let left_sides = others
            .clone()
            .filter(|one| one.kind == MentionKind::LeftSide);
        let uses = others.filter(|one| one.kind == MentionKind::Use);
        let spell = |mention: &Mention| {
            let (file, label) = (mention.span.file, &grammar.names[mention.category]);
            let written = self.map.text(mention.span);
            let there = self.map.conventions(file);
            let is_alike = there.language == here.language;
            Some(match file {
                _ if is_label => label.to_string(),
                FileId::MAIN if here.brackets_names => here.name(spelling::unbracket(written)),
                FileId::MAIN => written.to_owned(),
                _ if there.has_modules && is_alike => public.get(&mention.category)?.clone(),
                _ if there.has_modules => {
                    public.get(&mention.category).map(|_| here.name(label))?
                }
                _ if there.brackets_names && is_alike => written.to_owned(),
                _ => here.name(label),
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
        if !is_label {
            for &(name, detail) in here.reserved_names {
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
        let rule = self.rule_text(first, "->");
        match rule.char_indices().nth(MAX_DETAIL) {
            Some((cut, _)) => format!("{}…", &rule[..cut]),
            None if others.is_empty() => rule,
            None => format!("{rule} | …"),
        }
    }

    /// The public rules of imported modules. One has its simple name if the main file imports
    /// it and no other rule has that name, and otherwise its full one.
    fn public_rules(&self) -> FxHashMap<CategoryId, String> {
        let mentions = self.mentions();
        let last_part = |name: &'_ str| name.rsplit('.').next().unwrap_or_default().to_owned();
        let mut imports = FxHashSet::default();
        let (mut rules, mut counts) = (Vec::new(), FxHashMap::<_, usize>::default());
        for file in self.map.sources.ids() {
            let tree = self.map.tree(file);
            let (text, mut module) = (self.source(file).text(), "");
            for statement in &tree.statements {
                match statement {
                    Statement::GrammarName(name) => module = name.text(text),
                    Statement::Import(name) if file == FileId::MAIN => {
                        let parts = spelling::unbracket(name.text(text)).rsplit_once('.');
                        imports.extend(parts.map(|(module, rule)| (last_part(module), rule)));
                    }
                    Statement::Rule(rule) if self.map.conventions(file).has_modules => {
                        let name = spelling::unbracket(rule.category.text(text));
                        *counts.entry(name).or_default() +=
                            usize::from(rule.is_public || file == FileId::MAIN);
                        let mention = mentions.mention_at(file, rule.category.start as usize);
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
