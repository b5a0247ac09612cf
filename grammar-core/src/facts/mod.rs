//! What follows from a grammar without parsing. Each result is worked out when first asked for.

pub(crate) mod affix;
mod bar_level;
pub(crate) mod coordination;
pub(crate) mod distances;
mod lexical;
pub(crate) mod occurrences;
#[cfg(test)]
pub(crate) mod oracle;
pub(crate) mod readjustment;
pub(crate) mod recursion;
pub(crate) mod required;
pub(crate) mod shape_summary;
pub(crate) mod starred;
pub(crate) mod usefulness;
mod users;

use std::sync::OnceLock;

use crate::base::ids::{Lists, Table};
use crate::base::limits::TooManyShapes;
use crate::model::dfas::RhsDfas;
use crate::model::dfas::sharing::Sharing;
use crate::model::{CategoryId, Grammar, ProductionId};
use readjustment::Readjustment;
use recursion::{Class, Recursion};
use required::Required;
use usefulness::Usefulness;

#[derive(Debug)]
pub(crate) struct Facts {
    pub grammar: Grammar,
    dfas: OnceLock<Result<RhsDfas, TooManyShapes>>,
    coordination: coordination::Cache,
    sharing: OnceLock<Table<CategoryId, OnceLock<Option<Box<Sharing>>>>>,
    required: OnceLock<Required>,
    usefulness: OnceLock<Usefulness>,
    recursion: OnceLock<Recursion>,
    distances: OnceLock<Table<CategoryId, usize>>,
    lexical: OnceLock<Table<CategoryId, bool>>,
    readjustment: OnceLock<Readjustment>,
    users: OnceLock<Lists<CategoryId, ProductionId>>,
}

impl Facts {
    pub fn new(grammar: Grammar) -> Self {
        Self {
            grammar,
            dfas: OnceLock::new(),
            coordination: coordination::Cache::default(),
            sharing: OnceLock::new(),
            required: OnceLock::new(),
            usefulness: OnceLock::new(),
            recursion: OnceLock::new(),
            distances: OnceLock::new(),
            lexical: OnceLock::new(),
            readjustment: OnceLock::new(),
            users: OnceLock::new(),
        }
    }

    /// Whether each of its shapes is one word.
    pub fn is_lexical(&self, category: CategoryId) -> bool {
        self.lexical.get_or_init(|| lexical::find(&self.grammar))[category]
    }

    /// The lower, the nearer the start.
    pub fn distances(&self) -> &Table<CategoryId, usize> {
        self.distances
            .get_or_init(|| distances::find(&self.grammar))
    }

    pub fn class(&self) -> Class {
        match self.grammar.unlisted() {
            Some(_) => Class::Unknown,
            None => self.recursion().class(),
        }
    }

    /// Whether all the text was read, and the start categories lead to no gap.
    pub fn is_complete(&self) -> bool {
        let grammar = &self.grammar;
        if let Some(compiled) = &grammar.compiled {
            return !grammar.has_unread_text && compiled.gap_names.is_empty();
        }
        let is_reached = |id| self.distances()[id] != distances::UNREACHED;
        let mut gaps = grammar.categories.ids().filter(|&id| grammar.is_gap(id));
        !grammar.has_unread_text
            && (!gaps.any(is_reached)
                || (!grammar.unread_uses.is_empty() && grammar.gap_names().is_empty()))
    }

    /// The productions that have it as a daughter.
    pub fn users(&self, category: CategoryId) -> &[ProductionId] {
        &self.users.get_or_init(|| users::find(&self.grammar))[category]
    }

    pub fn readjustment(&self) -> &Readjustment {
        self.readjustment.get_or_init(|| Readjustment::new(self))
    }

    pub fn dfas(&self) -> Result<&RhsDfas, TooManyShapes> {
        let dfas = self.dfas.get_or_init(|| RhsDfas::new(&self.grammar));
        dfas.as_ref().map_err(Clone::clone)
    }

    /// Present if an earlier production owns some of this one's shapes.
    pub fn sharing(&self, id: ProductionId) -> Option<&Sharing> {
        let (grammar, category) = (&self.grammar, self.grammar.productions[id].category);
        if grammar.categories[category].productions[0] == id {
            return None;
        }
        let slots = (self.sharing)
            .get_or_init(|| grammar.categories.ids().map(|_| OnceLock::new()).collect());
        let sharing = slots[category].get_or_init(|| Sharing::new(grammar, category).map(Box::new));
        sharing
            .as_deref()
            .filter(|sharing| sharing.own_ends.contains_key(&id))
    }

    pub fn required(&self) -> &Required {
        self.required.get_or_init(|| Required::new(&self.grammar))
    }

    pub fn usefulness(&self) -> &Usefulness {
        self.usefulness
            .get_or_init(|| Usefulness::new(&self.grammar, self.required()))
    }

    pub fn recursion(&self) -> &Recursion {
        self.recursion.get_or_init(|| Recursion::new(self))
    }
}
