//! What to check, and how much of it to show.

use super::Code;
use crate::base::limits::TooManyShapes;
use crate::features::compile::Patience;
use crate::search::Analysis;
use crate::search::ambiguity::Effort;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    pub ambiguity: Effort,
    /// Whether to parse the samples.
    pub samples: bool,
    /// The most diagnostics of one code to work out for each file. Leads come first.
    pub max_per_code: Option<usize>,
    /// If set, only leads are worked out: at most so many of one code, in all the files together.
    pub max_findings: Option<usize>,
    /// The codes to silence, even if they are also denied.
    pub allow: Vec<Code>,
    /// The codes to make errors.
    pub deny: Vec<Code>,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            ambiguity: Effort::Quick,
            samples: true,
            max_per_code: None,
            max_findings: None,
            allow: Vec::new(),
            deny: Vec::new(),
        }
    }
}

impl CheckOptions {
    /// A check with no samples and no search must keep up with typing.
    pub(crate) fn patience(&self) -> Patience {
        if self.samples || self.ambiguity != Effort::Off {
            Patience::Full
        } else {
            Patience::Typing
        }
    }

    /// A check that parses nothing must be instant, so it does not build the shapes to find out.
    pub(crate) fn too_many_shapes(&self, analysis: &Analysis) -> Option<TooManyShapes> {
        (self.samples || self.ambiguity != Effort::Off).then(|| analysis.dfas().err())?
    }
}
