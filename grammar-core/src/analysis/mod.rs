//! What follows from a grammar. Each result is worked out when first asked for.

pub(crate) mod affix;
pub(crate) mod ambiguity;
mod bar_level;
mod coordination;
pub(crate) mod distances;
pub(crate) mod examples;
pub(crate) mod failure;
pub(crate) mod graph;
mod lexical;
#[cfg(test)]
pub(crate) mod oracle;
mod places;
pub(crate) mod readjustment;
pub(crate) mod recursion;
mod required;
pub(crate) mod samples;
pub(crate) mod shape_summary;
pub(crate) mod starred;
pub(crate) mod usefulness;
mod users;

use std::sync::OnceLock;

use crate::cancel::{Cancel, Cancelled};
use crate::engine::chart::{ChartParser, Spare};
use crate::grammar::shapes::sharing::Sharing;
use crate::grammar::shapes::{Shapes, TooManyShapes};
use crate::grammar::{CategoryId, Grammar, ProductionId};
use crate::ids::{Lists, Table};
use ambiguity::{Ambiguity, Effort};
use examples::Examples;
use readjustment::Readjustment;
use recursion::Recursion;
use usefulness::Usefulness;

#[derive(Debug)]
pub(crate) struct Analysis {
    pub grammar: Grammar,
    shapes: OnceLock<Result<Shapes, TooManyShapes>>,
    spare: Spare,
    coordination: coordination::Cache,
    sharing: OnceLock<Table<CategoryId, OnceLock<Option<Box<Sharing>>>>>,
    quick_ambiguity: OnceLock<Ambiguity>,
    thorough_ambiguity: OnceLock<Ambiguity>,
    example_tables: OnceLock<examples::Tables>,
    usefulness: OnceLock<Usefulness>,
    recursion: OnceLock<Recursion>,
    distances: OnceLock<Table<CategoryId, usize>>,
    lexical: OnceLock<Table<CategoryId, bool>>,
    readjustment: OnceLock<Readjustment>,
    users: OnceLock<Lists<CategoryId, ProductionId>>,
}

impl Analysis {
    pub fn new(grammar: Grammar) -> Self {
        Self {
            grammar,
            shapes: OnceLock::new(),
            spare: Spare::default(),
            coordination: coordination::Cache::default(),
            sharing: OnceLock::new(),
            quick_ambiguity: OnceLock::new(),
            thorough_ambiguity: OnceLock::new(),
            example_tables: OnceLock::new(),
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

    /// The productions that have it as a daughter.
    pub fn users(&self, category: CategoryId) -> &[ProductionId] {
        &self.users.get_or_init(|| users::find(&self.grammar))[category]
    }

    pub fn readjustment(&self) -> &Readjustment {
        self.readjustment.get_or_init(|| Readjustment::new(self))
    }

    pub fn shapes(&self) -> Result<&Shapes, TooManyShapes> {
        let shapes = self.shapes.get_or_init(|| Shapes::new(&self.grammar));
        shapes.as_ref().map_err(Clone::clone)
    }

    /// It starts with the tables that the last one worked out.
    pub fn chart_parser(&self) -> Result<ChartParser<'_>, TooManyShapes> {
        Ok(ChartParser::reusing(self.shapes()?, &self.spare))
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

    /// Each call starts a new budget: see [`Examples`].
    pub fn examples(&self) -> Examples<'_> {
        let tables = self
            .example_tables
            .get_or_init(|| examples::Tables::new(self));
        Examples::new(self, tables)
    }

    /// Searches, unless that was done before. `progress` is told how far it is, from 0 to 1.
    pub fn ambiguity(
        &self,
        effort: Effort,
        cancel: &Cancel,
        progress: &dyn Fn(f64),
    ) -> Result<Option<&Ambiguity>, Cancelled> {
        let slot = match effort {
            Effort::Off => return Ok(None),
            Effort::Quick => &self.quick_ambiguity,
            Effort::Thorough => &self.thorough_ambiguity,
        };
        if slot.get().is_none() {
            // Another thread that got here first has the same result.
            let _ = slot.set(Ambiguity::new(self, effort, cancel, progress)?);
        }
        Ok(slot.get())
    }

    /// The best search that has finished, for those who cannot wait for one.
    pub fn known_ambiguity(&self) -> Option<&Ambiguity> {
        self.thorough_ambiguity.get().or(self.quick_ambiguity.get())
    }

    pub fn usefulness(&self) -> &Usefulness {
        self.usefulness
            .get_or_init(|| Usefulness::new(&self.grammar))
    }

    pub fn recursion(&self) -> &Recursion {
        self.recursion.get_or_init(|| Recursion::new(self))
    }
}
