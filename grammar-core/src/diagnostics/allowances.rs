//! What `%allow` and `@allow` silence.

use rustc_hash::FxHashSet;

use super::Code;
use crate::base::source::{FileId, Span};
use crate::model::ProductionId;
use crate::notation::{Conventions, SourceMap};

pub(super) struct Allowances<'a> {
    map: &'a SourceMap,
    in_files: FxHashSet<(FileId, Code)>,
    /// The productions that have an `@allow`, in order of place.
    marked: Vec<(Span, ProductionId)>,
}

impl<'a> Allowances<'a> {
    pub fn new(map: &'a SourceMap) -> Self {
        let in_files = (map.allowed_in_file.iter())
            .filter_map(|&name| Some((name.file, Code::from_name(map.text(name))?)))
            .collect();
        let marked = map.allowed_on_production.iter();
        let mut marked: Vec<_> = marked.map(|&(id, _)| (map[id].span, id)).collect();
        marked.sort_unstable();
        Self {
            map,
            in_files,
            marked,
        }
    }

    pub fn silence(&self, code: Code, span: Span, production: Option<ProductionId>) -> bool {
        let production = production.or_else(|| self.around(span));
        self.in_files.contains(&(span.file, code))
            || production.is_some_and(|id| is_allowed(self.map, id, code))
    }

    fn around(&self, inner: Span) -> Option<ProductionId> {
        let starts_by = |span: Span| (span.file, span.start) <= (inner.file, inner.start);
        let after = self.marked.partition_point(|&(span, _)| starts_by(span));
        let &(span, id) = self.marked[..after].last()?;
        (span.file == inner.file && inner.end <= span.end).then_some(id)
    }
}

/// Whether the production has an `@allow` for the code.
pub(super) fn is_allowed(map: &SourceMap, id: ProductionId, code: Code) -> bool {
    let all = &map.allowed_on_production;
    let from_here = all[all.partition_point(|&(other, _)| other < id)..].iter();
    let mut own = from_here.take_while(|&&(other, _)| other == id);
    own.any(|&(_, name)| map.text(name) == code.name())
}

/// The line that silences a code in a file, in backticks.
pub(super) fn allow_line(conventions: &Conventions, code: Code) -> String {
    format!("`{}allow {}`", conventions.directive_sign, code.name())
}
