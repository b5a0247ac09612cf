//! Gives a feature, a value or a variable a new name, unless that would change what the grammar says.

use super::rename::RenameError;
use crate::base::source::Span;
use crate::base::spelling;
use crate::document::Document;
use crate::notation::features::index::{FeatureMention, SLASH, TYPE, TermKind, spell_value};
use crate::notation::features::read_feature;
use crate::notation::features::written::{ValueKind, text_of};
use crate::notation::syntax::{Kind, Statement};

/// A name that the reader has accepted.
struct NewName {
    /// As the index would have it.
    term: String,
    /// As it is to be written.
    written: String,
}

impl Document {
    pub(super) fn check_renamable(&self, mention: &FeatureMention) -> Result<(), RenameError> {
        let is_special = mention.is_feature() && [TYPE, SLASH].contains(&mention.term);
        if is_special || mention.kind == TermKind::Constant {
            let written = self.map.text(mention.span);
            return Err(RenameError(format!(
                "{written} is part of the notation, and cannot be renamed."
            )));
        }
        Ok(())
    }

    pub(super) fn rename_in_features(
        &self,
        mention: &FeatureMention,
        typed: &str,
    ) -> Result<Vec<(Span, String)>, RenameError> {
        self.check_renamable(mention)?;
        let index = self.map.feature_index();
        let noun = match mention.kind {
            TermKind::Feature(_) => "feature",
            TermKind::Variable(_) => "variable",
            TermKind::Name => "category",
            _ => "value",
        };
        let new = read_name(mention, typed)
            .map_err(|why| RenameError(format!("“{typed}” cannot name a {noun}. {why}")))?;
        if mention.kind == TermKind::Name {
            self.check_clash(None, &new.term)?;
        }
        // `+f` is `f=1`.
        let equal = match &*new.term {
            "1" => index.find("True"),
            "0" => index.find("False"),
            _ => None,
        };
        let taken = [index.find(&new.term), equal.filter(|_| mention.is_value())];
        let mut rivals = index.rivals(mention);
        if let Some(rival) =
            rivals.find(|it| it.term != mention.term && taken.contains(&Some(it.term)))
        {
            return Err(RenameError(format!(
                "There is already a {noun} {}, {}. Choose another name.",
                new.term,
                self.describe(rival.span)
            )));
        }
        let line = Some(mention).filter(|it| it.is_variable());
        self.check_broken_features(index.terms[mention.term].trim_matches('\''), line)?;
        let edits = index.same(mention).map(|same| {
            let quote = self
                .map
                .text(same.span)
                .chars()
                .next()
                .filter(|it| matches!(it, '\'' | '"'));
            let is_bare = new
                .written
                .starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
                && new.written == new.term;
            let text = match quote {
                Some(quote) if is_bare => format!("{quote}{}{quote}", new.written),
                _ => new.written.clone(),
            };
            (same.span, text)
        });
        Ok(edits.collect())
    }

    /// The features of a broken alternative have no mentions, so they would keep the old name.
    /// `line` narrows the search to one rule.
    pub(super) fn check_broken_features(
        &self,
        old: &str,
        line: Option<&FeatureMention>,
    ) -> Result<(), RenameError> {
        let is_inner = |c: char| c.is_alphanumeric() || c == '_';
        let has_old = |text: &str| {
            text.match_indices(old).any(|(at, _)| {
                !text[..at].ends_with(is_inner) && !text[at + old.len()..].starts_with(is_inner)
            })
        };
        let wanted = line.map(|it| it.production.map(|id| self.map[id].category_span));
        for (file, source) in self.sources() {
            let tree = self.map.tree(file);
            let mut last_left_side = None;
            for statement in &tree.statements {
                let (category, tokens) = match statement {
                    Statement::Broken { category, tokens } => (category, tokens),
                    Statement::Rule(rule) if !rule.alternatives.is_empty() => {
                        last_left_side = Some(rule.category);
                        continue;
                    }
                    _ => continue,
                };
                let left_side = category.map(|name| name.span(file));
                if wanted.is_some_and(|wanted| wanted.is_none() || wanted != left_side) {
                    continue;
                }
                // A left side has mentions only if it has a sound alternative.
                let unseen = category.filter(|&name| last_left_side.replace(name) != Some(name));
                let on_left = unseen.and_then(|name| tree.token_at(name.end));
                let mut features = (tree.tokens[tokens.clone()].iter().copied().chain(on_left))
                    .filter(|token| matches!(token.kind, Kind::Features | Kind::BrokenFeatures));
                if let Some(token) = features.find(|token| has_old(token.text(source.text()))) {
                    return Err(RenameError(format!(
                        "{old} also stands {}, which cannot be read. Mend that line first.",
                        self.describe(token.span(file))
                    )));
                }
            }
        }
        Ok(())
    }
}

/// The reader decides: a feature with the name in its place must come back whole.
fn read_name(mention: &FeatureMention, typed: &str) -> Result<NewName, String> {
    let written = match mention.kind {
        TermKind::Variable(_) if !typed.starts_with('?') => format!("?{typed}"),
        _ => typed.to_owned(),
    };
    let (before, after) = match mention.kind {
        TermKind::Feature(_) => ("", "=1"),
        TermKind::Name => ("f=", "[]"),
        _ => ("f=", ""),
    };
    let (text, feature) =
        read_feature(&format!("{before}{written}{after}")).map_err(|why| match mention.kind {
            TermKind::Feature(_) => FEATURE_NAMES.to_owned(),
            TermKind::Name => CATEGORY_NAMES.to_owned(),
            _ => why,
        })?;
    let value = &feature.value;
    let is_whole = |bytes| text_of(&text, bytes) == written;
    let term = match (mention.kind, &value.kind) {
        (TermKind::Feature(_), _) => {
            let is_plain = is_whole(&feature.name) && !matches!(typed, "*type*" | "*slash*");
            is_plain.then(|| written.clone()).ok_or(FEATURE_NAMES)?
        }
        (TermKind::Name, ValueKind::Structure(structure)) => {
            let is_plain = structure.name.as_ref().is_some_and(is_whole) && !typed.starts_with('?');
            is_plain.then(|| written.clone()).ok_or(CATEGORY_NAMES)?
        }
        (TermKind::Name, _) => return Err(CATEGORY_NAMES.to_owned()),
        (TermKind::Variable(_), ValueKind::Variable) if is_whole(&value.bytes) => written.clone(),
        (TermKind::Variable(_), _) => return Err("Give one name, such as ?n.".to_owned()),
        (_, ValueKind::Bare | ValueKind::Quoted(_) | ValueKind::Integer)
            if is_whole(&value.bytes) =>
        {
            spell_value(&text, value).unwrap_or_default().into_owned()
        }
        _ => return Err("Give one word, whole number or text in quotes.".to_owned()),
    };
    Ok(NewName {
        term: spelling::nfc(&term).into_owned(),
        written,
    })
}

const FEATURE_NAMES: &str =
    "Its name has no white space and none of ( ) < > \" ' - = [ ] , and no + or * first.";
const CATEGORY_NAMES: &str = "Its name has letters, digits, _ and -.";
