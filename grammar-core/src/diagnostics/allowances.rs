//! What `%allow` and `@allow` silence.

use rustc_hash::FxHashSet;

use super::Code;
use crate::base::source::{FileId, Span};
use crate::model::{Grammar, ProductionId};

pub(super) struct Allowances<'a> {
    grammar: &'a Grammar,
    in_files: FxHashSet<(FileId, Code)>,
    /// The productions that have an `@allow`, in order of place.
    marked: Vec<(Span, ProductionId)>,
}

impl<'a> Allowances<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let in_files = (grammar.directives.allowed.iter())
            .filter_map(|(file, name)| Some((*file, Code::from_name(name)?)))
            .collect();
        let mut marked: Vec<_> = (grammar.productions.iter())
            .filter(|(_, production)| !production.allowed.is_empty())
            .map(|(id, production)| (production.span, id))
            .collect();
        marked.sort_unstable();
        Self {
            grammar,
            in_files,
            marked,
        }
    }

    pub fn silence(&self, code: Code, span: Span, production: Option<ProductionId>) -> bool {
        let production = production.or_else(|| self.around(span));
        self.in_files.contains(&(span.file, code))
            || production.is_some_and(|id| is_allowed(self.grammar, id, code))
    }

    fn around(&self, inner: Span) -> Option<ProductionId> {
        let starts_by = |span: Span| (span.file, span.start) <= (inner.file, inner.start);
        let after = self.marked.partition_point(|&(span, _)| starts_by(span));
        let &(span, id) = self.marked[..after].last()?;
        (span.file == inner.file && inner.end <= span.end).then_some(id)
    }
}

/// Whether the production has an `@allow` for the code.
pub(super) fn is_allowed(grammar: &Grammar, id: ProductionId, code: Code) -> bool {
    let allowed = &grammar.productions[id].allowed;
    allowed.iter().any(|name| **name == *code.name())
}

/// The line that silences a code in a file, in backticks.
pub(super) fn allow_line(grammar: &Grammar, file: FileId, code: Code) -> String {
    let sign = grammar.dialect(file).directive_sign();
    format!("`{sign}allow {}`", code.name())
}
