//! Gives a category a new name, unless that would change what the grammar says.

use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::document::Document;
use crate::document::meanings::{self, Meaning};
use crate::document::mentions::{Mention, MentionKind};
use crate::model::CategoryId;
use crate::notation::Notation;
use crate::notation::features::index::{FeatureMention, TermKind};
use crate::notation::syntax::Statement;

/// Why something cannot have a name. Its text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct RenameError(pub(super) String);

impl Document {
    /// The name at a cursor, as much of it as [`Document::rename`] would replace.
    pub fn name_to_rename(&self, file: FileId, offset: usize) -> Result<Span, RenameError> {
        if let Some(mention) = self.renamable_in_features(file, offset) {
            return self.check_renamable(mention).map(|()| mention.span);
        }
        self.renamable(file, offset).map(|mention| mention.name)
    }

    /// The replacements, in file order, that rename the category, feature, value or variable at
    /// a cursor.
    pub fn rename(
        &self,
        file: FileId,
        offset: usize,
        typed: &str,
    ) -> Result<Vec<(Span, String)>, RenameError> {
        let typed = typed.trim_matches(spelling::is_space);
        if let Some(mention) = self.renamable_in_features(file, offset) {
            return self.rename_in_features(mention, typed);
        }
        let category = self.renamable(file, offset)?.category;
        let mentions: Vec<_> = self.mentions().mentions_of(category).collect();
        let brackets_name =
            |mention: &Mention| self.map.conventions(mention.span.file).brackets_names;
        // In angle brackets a name may hold spaces, and trees and other notations use its label.
        let (name, label) = match mentions.iter().any(|one| brackets_name(one)) {
            true => {
                let name = spelling::unbracket(typed);
                (name, spelling::label(name))
            }
            false => (typed, typed.to_owned()),
        };

        let mut checked = Vec::new();
        let mut edits = Vec::new();
        for mention in mentions {
            let notation = self.map.notation(mention.span.file);
            let conventions = notation.conventions();
            let new = if brackets_name(mention) { name } else { &label };
            if !checked.contains(&conventions.title) {
                checked.push(conventions.title);
                check_spelling(new, notation)?;
            }
            self.check_neighbours(mention, new)?;
            let text = match mention.kind {
                MentionKind::Label => label.clone(),
                // A directive may have left the brackets out, which not every name allows.
                _ if mention.name == mention.span => conventions.name(new),
                _ => new.to_owned(),
            };
            edits.push((mention.name, text));
        }
        let label = spelling::name(&label);
        self.check_clash(Some(category), &label)?;
        self.check_broken_features(&self.grammar().names[category], None)?;
        self.check_meanings(category, &label)?;
        if *self.analysis.grammar.names[category] != *label {
            edits.extend(self.freed_labels(category));
        }
        edits.sort();
        Ok(edits)
    }

    fn renamable_in_features(&self, file: FileId, offset: usize) -> Option<&FeatureMention> {
        let is_category = self.mentions().mention_at(file, offset).is_some();
        self.feature_mention_at(file, offset)
            .filter(|_| !is_category)
    }

    fn renamable(&self, file: FileId, offset: usize) -> Result<&Mention, RenameError> {
        let others = if self.grammar().features.is_some() {
            ", a feature, a value or a variable"
        } else {
            ""
        };
        let mention = (self.mentions().mention_at(file, offset))
            .ok_or_else(|| RenameError(format!("Only a category{others} can be renamed.")))?;
        let conventions = self.map.conventions(file);
        let written = self.map.text(mention.span);
        if conventions.is_reserved(written) {
            let title = conventions.title;
            return Err(RenameError(format!(
                "{written} is part of {title}, and cannot be renamed."
            )));
        }
        Ok(mention)
    }

    /// A name that is sound alone may still run into the text after it.
    fn check_neighbours(&self, mention: &Mention, new: &str) -> Result<(), RenameError> {
        let after = &self.source(mention.span.file).text()[mention.name.end as usize..];
        let is_numbered = mention.kind == MentionKind::Meaning && mention.name != mention.span;
        let why = if is_numbered && new.ends_with(['\'', '′', '’']) {
            "a meaning numbers this category, and no number can follow a prime"
        } else if new.ends_with('-') && after.starts_with("->") {
            "its hyphen would become part of the arrow"
        } else {
            return Ok(());
        };
        let place = self.describe(mention.span);
        Err(RenameError(format!("{new} cannot stand {place}: {why}.")))
    }

    /// `category` is `None` for a name that has no rule and stands only inside features.
    pub(super) fn check_clash(
        &self,
        category: Option<CategoryId>,
        label: &str,
    ) -> Result<(), RenameError> {
        let named = self.analysis.grammar.names.find(label);
        if named.is_some() && named == category {
            return Ok(());
        }
        let others = named
            .into_iter()
            .flat_map(|other| self.mentions().mentions_of(other));
        let other = others.min_by_key(|mention| mention.kind != MentionKind::LeftSide);
        let index = self.map.feature_index();
        let mut gaps = index
            .mentions
            .iter()
            .filter(|it| it.kind == TermKind::Name && category.is_some());
        let gap = gaps.find(|it| *index.terms[it.term] == *label);
        match other.map(|it| it.span).or(gap.map(|it| it.span)) {
            None => Ok(()),
            Some(span) => Err(RenameError(format!(
                "There is already a category {label}, {}. Choose another name.",
                self.describe(span)
            ))),
        }
    }

    fn check_meanings(&self, category: CategoryId, label: &str) -> Result<(), RenameError> {
        let old = &self.analysis.grammar.names[category];
        for file in self.map.sources.ids() {
            let tree = self.map.tree(file);
            let text = self.source(file).text();
            let mut alternatives = meanings::alternatives(tree);
            if let Some(changed) =
                alternatives.find(|one| !Meaning::of(one, text).survives(old, label))
            {
                return Err(RenameError(format!(
                    "The name {label} would be confused with another in the meaning {}.",
                    self.describe(changed.opener.span(file))
                )));
            }
        }
        Ok(())
    }

    /// Among modules, the label `colors.red` becomes `red` once no earlier rule has that name.
    fn freed_labels(&self, category: CategoryId) -> Vec<(Span, String)> {
        let grammar = &self.analysis.grammar;
        let old = &*grammar.names[category];
        let heir = self.mentions().all.iter().find(|mention| {
            mention.kind == MentionKind::LeftSide
                && mention.category != category
                && self.map.conventions(mention.span.file).has_modules
                && spelling::label(self.map.text(mention.name)) == old
        });
        let labels = (heir.into_iter())
            .flat_map(|heir| self.mentions().mentions_of(heir.category))
            .filter(|one| one.kind == MentionKind::Label && one.span.file == FileId::MAIN);
        labels.map(|one| (one.name, old.to_owned())).collect()
    }

    /// `on line 3 of lexicon.psg`.
    pub(super) fn describe(&self, span: Span) -> String {
        let source = self.source(span.file);
        let file = source.file_name();
        let line = source.position(span.start as usize).line;
        format!("on line {line} of {file}")
    }
}

/// The reader decides: a rule with the name on both sides must come back whole.
fn check_spelling(name: &str, notation: &dyn Notation) -> Result<(), RenameError> {
    let conventions = notation.conventions();
    let written = conventions.name(name);
    let rule = conventions.rule(name, "->", &written);
    let text = [conventions.preamble, &rule, conventions.terminator()].concat();
    let mut errors = Vec::new();
    let tree = notation.parse(&text, FileId::MAIN, &mut errors);
    let is_whole = matches!(
        tree.statements.last(),
        Some(Statement::Rule(rule)) if rule.category.text(&text) == written
    );
    if is_whole && errors.is_empty() && !name.is_empty() && !name.contains("->") {
        return Ok(());
    }
    let allowed = conventions.advice.names;
    Err(RenameError(format!(
        "“{name}” cannot name a category. {allowed}."
    )))
}
