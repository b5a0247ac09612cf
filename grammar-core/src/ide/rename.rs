//! Gives a category a new name, unless that would change what the grammar says.

use crate::base::source::{FileId, Span};
use crate::base::spelling;
use crate::document::Document;
use crate::document::meanings::{self, Meaning};
use crate::document::mentions::{Mention, MentionKind};
use crate::model::CategoryId;
use crate::notation::syntax::{self, Dialect, Statement};

/// Why a category cannot have a name. Its text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct RenameError(String);

impl Document {
    /// The name at a cursor, as much of it as [`Document::rename`] would replace.
    pub fn name_to_rename(&self, file: FileId, offset: usize) -> Result<Span, RenameError> {
        self.renamable(file, offset).map(|mention| mention.name)
    }

    /// The replacements, in file order, that rename the category at a cursor.
    pub fn rename(
        &self,
        file: FileId,
        offset: usize,
        typed: &str,
    ) -> Result<Vec<(Span, String)>, RenameError> {
        let grammar = &self.analysis.grammar;
        let category = self.renamable(file, offset)?.category;
        let mentions: Vec<_> = self.index().mentions_of(category).collect();
        let dialect = |mention: &Mention| grammar.dialect(mention.span.file);
        let typed = typed.trim_matches(spelling::is_space);
        // In angle brackets a name may hold spaces, and trees and other dialects use its label.
        let (name, label) = match mentions.iter().any(|one| dialect(one).is_angled()) {
            true => {
                let name = spelling::unbracket(typed);
                (name, spelling::label(name))
            }
            false => (typed, typed.to_owned()),
        };

        let mut checked = Vec::new();
        let mut edits = Vec::new();
        for mention in mentions {
            let dialect = dialect(mention);
            let new = if dialect.is_angled() { name } else { &label };
            if !checked.contains(&dialect) {
                checked.push(dialect);
                check_spelling(new, dialect)?;
            }
            self.check_neighbours(mention, new)?;
            let text = match mention.place {
                MentionKind::Label => label.clone(),
                // A directive may have left the brackets out, which not every name allows.
                _ if mention.name == mention.span => dialect.name(new),
                _ => new.to_owned(),
            };
            edits.push((mention.name, text));
        }
        let label = spelling::name(&label);
        self.check_clash(category, &label)?;
        self.check_meanings(category, &label)?;
        if *grammar.names[category] != *label {
            edits.extend(self.freed_labels(category));
        }
        edits.sort();
        Ok(edits)
    }

    fn renamable(&self, file: FileId, offset: usize) -> Result<&Mention, RenameError> {
        let grammar = &self.analysis.grammar;
        let mention = (self.index().mention_at(file, offset))
            .ok_or_else(|| RenameError("Only a category can be renamed.".to_owned()))?;
        if grammar.dialect(file) == Dialect::Jsgf && grammar.text(mention.span) == "<VOID>" {
            let why = "<VOID> is part of JSGF, and cannot be renamed.";
            return Err(RenameError(why.to_owned()));
        }
        Ok(mention)
    }

    /// A name that is sound alone may still run into the text after it.
    fn check_neighbours(&self, mention: &Mention, new: &str) -> Result<(), RenameError> {
        let after = &self.source(mention.span.file).text()[mention.name.end as usize..];
        let is_numbered = mention.place == MentionKind::Meaning && mention.name != mention.span;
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

    fn check_clash(&self, category: CategoryId, label: &str) -> Result<(), RenameError> {
        let other = self.analysis.grammar.names.find(label);
        let others = (other.filter(|&other| other != category).into_iter())
            .flat_map(|other| self.index().mentions_of(other));
        match others.min_by_key(|mention| mention.place != MentionKind::LeftSide) {
            None => Ok(()),
            Some(mention) => Err(RenameError(format!(
                "There is already a category {label}, {}. Choose another name.",
                self.describe(mention.span)
            ))),
        }
    }

    fn check_meanings(&self, category: CategoryId, label: &str) -> Result<(), RenameError> {
        let old = &self.analysis.grammar.names[category];
        for (file, tree) in self.index().trees.iter() {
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

    /// In JSGF, the label `colors.red` becomes `red` once no earlier rule has that name.
    fn freed_labels(&self, category: CategoryId) -> Vec<(Span, String)> {
        let grammar = &self.analysis.grammar;
        let old = &*grammar.names[category];
        let heir = self.index().mentions.iter().find(|mention| {
            mention.place == MentionKind::LeftSide
                && mention.category != category
                && grammar.dialect(mention.span.file) == Dialect::Jsgf
                && spelling::label(grammar.text(mention.name)) == old
        });
        let labels = (heir.into_iter())
            .flat_map(|heir| self.index().mentions_of(heir.category))
            .filter(|one| one.place == MentionKind::Label && one.span.file == FileId::MAIN);
        labels.map(|one| (one.name, old.to_owned())).collect()
    }

    /// `on line 3 of lexicon.psg`.
    fn describe(&self, span: Span) -> String {
        let source = self.source(span.file);
        let file = source.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let line = source.position(span.start as usize).line;
        format!("on line {line} of {file}")
    }
}

/// The reader decides: a rule with the name on both sides must come back whole.
fn check_spelling(name: &str, dialect: Dialect) -> Result<(), RenameError> {
    let written = dialect.name(name);
    let rule = dialect.rule(name, "->", &written);
    let text = match dialect {
        Dialect::Jsgf => format!("#JSGF V1.0;\ngrammar g;\n{rule};"),
        _ => rule,
    };
    let mut errors = Vec::new();
    let tree = syntax::parse(&text, dialect, FileId::MAIN, &mut errors);
    let is_whole = matches!(
        tree.statements.last(),
        Some(Statement::Rule(rule)) if rule.category.text(&text) == written
    );
    if is_whole && errors.is_empty() && !name.is_empty() && !name.contains("->") {
        return Ok(());
    }
    let allowed = match dialect {
        Dialect::Psg => "A name has letters, digits and _ / ^ < > - $, and then any primes",
        Dialect::Nltk => "In an NLTK file a name has letters, digits and _ / ^ < > -",
        Dialect::Jsgf => "In JSGF a name has no space or . * < > \", and is not NULL or VOID",
        Dialect::Bnf => "In BNF a name starts with a letter, a digit or _, and has no < > \"",
    };
    Err(RenameError(format!(
        "“{name}” cannot name a category. {allowed}."
    )))
}
