//! A feature grammar's plain counterparts. Each is a document too, so all that works on a plain
//! grammar works on it, and its source map leads back to the rules as written.

use std::sync::{Arc, OnceLock};

use super::{Document, Kind};
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::ids::Table;
use crate::facts::affix::{self, AffixChoice};
use crate::facts::recursion::Kinds;
use crate::features::compile::{self, Closure, LazyCompiler, Patience, Written};
use crate::features::{Plain, PlainLabel, Rules};
use crate::model::{CategoryId, ProductionId};
use crate::search::Analysis;

/// What a feature grammar's document keeps.
#[derive(Debug, Default)]
pub(super) struct Compilations {
    rules: OnceLock<Option<Rules>>,
    while_typing: OnceLock<Document>,
    full: OnceLock<Document>,
}

/// What a compiled document knows of where it comes from.
#[derive(Debug)]
pub(crate) struct Compilation {
    pub backbone: Arc<Analysis>,
    pub labels: Table<CategoryId, PlainLabel>,
    /// See [`Closure::growing`].
    pub growing: Option<ProductionId>,
    /// For each of the backbone's productions, those that come from it.
    copies: OnceLock<Table<ProductionId, Vec<ProductionId>>>,
}

impl Document {
    /// `None` unless this is a feature grammar as written.
    pub(crate) fn feature_rules(&self) -> Option<&Rules> {
        let Kind::Features(kept) = &self.kind else {
            return None;
        };
        kept.rules
            .get_or_init(|| Rules::new(&self.analysis))
            .as_ref()
    }

    pub(crate) fn compilation(&self) -> Option<&Compilation> {
        match &self.kind {
            Kind::Compiled(compilation) => Some(compilation),
            _ => None,
        }
    }

    pub(crate) fn written(&self) -> Written<'_> {
        Written {
            backbone: self.grammar(),
            map: &self.map,
        }
    }

    /// The plain grammar that has this one's trees: itself, or else its closure.
    pub(crate) fn plain(&self, patience: Patience, cancel: &Cancel) -> Result<&Self, Cancelled> {
        let (Kind::Features(kept), Some(rules)) = (&self.kind, self.feature_rules()) else {
            return Ok(self);
        };
        let hasty = kept
            .while_typing
            .get()
            .filter(|_| patience == Patience::Typing);
        if let Some(known) = kept.full.get().or(hasty) {
            return Ok(known);
        }
        let Closure {
            plain,
            is_over_budget,
            growing,
        } = compile::closure(rules, self.written(), patience, cancel)?;
        let slot = if patience == Patience::Full || !is_over_budget {
            &kept.full
        } else {
            &kept.while_typing
        };
        // Another thread that got here first has the same result.
        Ok(slot.get_or_init(|| self.compiled_from(plain, growing)))
    }

    /// The same, unless more patience would give more.
    pub(crate) fn settled_plain(
        &self,
        patience: Patience,
        cancel: &Cancel,
    ) -> Result<Option<&Self>, Cancelled> {
        let plain = self.plain(patience, cancel)?;
        let is_hasty = |kept: &Compilations| kept.full.get().is_none();
        Ok(Some(plain).filter(|_| !matches!(&self.kind, Kind::Features(kept) if is_hasty(kept))))
    }

    /// The best that can be had without a wait.
    pub(crate) fn plain_at_once(&self) -> &Self {
        self.plain(Patience::Typing, &Cancel::default())
            .unwrap_or(self)
    }

    pub(crate) fn lazy_compiler(&self, start: Option<CategoryId>) -> Option<LazyCompiler<'_>> {
        Some(LazyCompiler::new(
            self.feature_rules()?,
            self.written(),
            start,
        ))
    }

    pub(crate) fn for_sentence(&self, plain: Plain) -> Self {
        self.compiled_from(plain, None)
    }

    fn compiled_from(&self, plain: Plain, growing: Option<ProductionId>) -> Self {
        let Plain { grammar, labels } = plain;
        let written = grammar
            .productions
            .ids()
            .map(|id| grammar.written(id))
            .collect();
        Self {
            map: self.map.of_compiled(&written),
            analysis: Arc::new(Analysis::new(grammar)),
            kind: Kind::Compiled(Box::new(Compilation {
                backbone: Arc::clone(&self.analysis),
                labels,
                growing,
                copies: OnceLock::new(),
            })),
            mentions: OnceLock::new(),
            runs: OnceLock::new(),
        }
    }

    /// This plain grammar's productions that come from one as written.
    pub(crate) fn copies(&self, written: ProductionId) -> Vec<ProductionId> {
        let Some(compilation) = self.compilation() else {
            return vec![written];
        };
        let all = compilation.copies.get_or_init(|| {
            let mut copies =
                Table::filled(compilation.backbone.grammar.productions.len(), Vec::new());
            let grammar = self.grammar();
            grammar
                .productions
                .ids()
                .for_each(|id| copies[grammar.written(id)].push(id));
            copies
        });
        all[written].clone()
    }

    /// This plain grammar's categories that stand for one as written.
    pub(crate) fn labels_of(&self, written: CategoryId) -> Vec<CategoryId> {
        let Some(Compilation { labels, .. }) = self.compilation() else {
            return vec![written];
        };
        labels
            .ids()
            .filter(|&id| labels[id].bare == written)
            .collect()
    }

    /// The affixes of a production as written, in this plain grammar.
    pub(crate) fn affixes_of(&self, written: ProductionId) -> Vec<AffixChoice> {
        let mut copies = self.copies(written);
        // Only their recursion can tell the copies apart.
        let mut seen = Vec::new();
        copies.retain(|&id| {
            let kinds = self.analysis.recursion().of_production(id);
            let is_new = !seen.contains(&kinds);
            seen.extend(is_new.then_some(kinds));
            is_new
        });
        copies
            .into_iter()
            .flat_map(|id| affix::of_production(&self.analysis, id))
            .collect()
    }

    /// The ways in which a production as written recurs in this plain grammar.
    pub(crate) fn recursion_of(&self, written: ProductionId) -> Kinds {
        let mut kinds = Kinds::default();
        for id in self.copies(written) {
            kinds.add(self.analysis.recursion().of_production(id));
        }
        kinds
    }
}
