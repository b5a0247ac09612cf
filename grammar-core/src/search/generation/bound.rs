//! Keeping within a zigzag bound, if there is one.

use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;
use crate::parse::transducer::annotation::{AnnotatedId, Annotator, Limit, SisterWords};
use crate::search::Analysis;

/// A category, with the turns made on the way down to it where they matter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct AnnotatedCategory {
    pub category: CategoryId,
    id: Option<AnnotatedId>,
}

impl AnnotatedCategory {
    /// Whether its daughters' annotations depend on their sisters.
    pub fn counts_turns(self) -> bool {
        self.id.is_some()
    }
}

/// The transducer's [`Annotator`], or nothing if there is no bound.
pub(super) struct BoundKeeper<'a>(Option<Annotator<'a>>);

impl<'a> BoundKeeper<'a> {
    pub fn new(analysis: &'a Analysis, dfas: &'a RhsDfas, bound: Option<u32>) -> Self {
        Self(bound.map(|bound| Annotator::new(analysis, dfas, Limit::Zigzag(bound))))
    }

    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, Annotator::bytes)
    }

    pub fn root(&mut self, category: CategoryId) -> AnnotatedCategory {
        let annotator = self
            .0
            .as_mut()
            .filter(|annotator| annotator.varies(category));
        let id = annotator.map(|annotator| annotator.root(category));
        AnnotatedCategory { category, id }
    }

    /// `None` if the daughter passes the bound.
    pub fn daughter(
        &mut self,
        mother: AnnotatedCategory,
        sides: SisterWords,
        category: CategoryId,
    ) -> Option<AnnotatedCategory> {
        match (&mut self.0, mother.id) {
            (Some(annotator), Some(mother)) if annotator.varies(category) => {
                let id = Some(annotator.daughter(mother, sides, category)?);
                Some(AnnotatedCategory { category, id })
            }
            _ => Some(self.root(category)),
        }
    }
}
