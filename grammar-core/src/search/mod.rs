//! What takes a parser or a search to find out: ambiguity, examples, samples and sentences.

pub(crate) mod ambiguity;
pub(crate) mod examples;
pub(crate) mod generation;
pub(crate) mod samples;

use std::ops::Deref;
use std::sync::OnceLock;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::limits::TooManyShapes;
use crate::facts::Facts;
use crate::model::Grammar;
use crate::parse::chart::{CachePool, ChartParser};
use ambiguity::{Ambiguity, Effort};
use examples::Examples;

/// A grammar's [`Facts`], with the results of its searches. Each is worked out when first asked for.
#[derive(Debug)]
pub(crate) struct Analysis {
    facts: Facts,
    spare: CachePool,
    quick_ambiguity: OnceLock<Ambiguity>,
    thorough_ambiguity: OnceLock<Ambiguity>,
    example_tables: OnceLock<examples::Tables>,
}

impl Deref for Analysis {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        &self.facts
    }
}

impl Analysis {
    pub fn new(grammar: Grammar) -> Self {
        Self {
            facts: Facts::new(grammar),
            spare: CachePool::default(),
            quick_ambiguity: OnceLock::new(),
            thorough_ambiguity: OnceLock::new(),
            example_tables: OnceLock::new(),
        }
    }

    /// It starts with the tables that the last one worked out.
    pub fn chart_parser(&self) -> Result<ChartParser<'_>, TooManyShapes> {
        Ok(ChartParser::reusing(self.dfas()?, &self.spare))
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
}
