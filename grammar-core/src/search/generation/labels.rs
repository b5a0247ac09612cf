//! Keeping within a zigzag bound, if there is one.

use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;
use crate::parse::transducer::turns::{AnnotatedId, Limit, Sides, Turns};
use crate::search::Analysis;

/// A category, with the turns made on the way down to it where they matter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub category: CategoryId,
    phrase: Option<AnnotatedId>,
}

impl Label {
    /// Whether its daughters' labels depend on their sisters.
    pub fn counts_turns(self) -> bool {
        self.phrase.is_some()
    }
}

pub(super) struct Labels<'a>(Option<Turns<'a>>);

impl<'a> Labels<'a> {
    pub fn new(analysis: &'a Analysis, dfas: &'a RhsDfas, bound: Option<u32>) -> Self {
        Self(bound.map(|bound| Turns::new(analysis, dfas, Limit::Zigzag(bound))))
    }

    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, Turns::bytes)
    }

    pub fn root(&mut self, category: CategoryId) -> Label {
        let turns = self.0.as_mut().filter(|turns| turns.varies(category));
        let phrase = turns.map(|turns| turns.root(category));
        Label { category, phrase }
    }

    /// `None` if the daughter passes the bound.
    pub fn daughter(&mut self, mother: Label, sides: Sides, category: CategoryId) -> Option<Label> {
        match (&mut self.0, mother.phrase) {
            (Some(turns), Some(mother)) if turns.varies(category) => {
                let phrase = Some(turns.daughter(mother, sides, category)?);
                Some(Label { category, phrase })
            }
            _ => Some(self.root(category)),
        }
    }
}
