//! Paths of open categories, each made when it is first needed.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::ids::{Interner, define_id};
use crate::model::CategoryId;

define_id!(pub(crate) PathId);

/// A path's last category, and what lies above it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct OpenPath<Link> {
    pub category: CategoryId,
    /// The mother's path, and what is remembered of it.
    pub mother: Option<(PathId, Link)>,
    pub depth: usize,
}

pub(super) struct Paths<Link> {
    all: Interner<PathId, OpenPath<Link>>,
    /// The prefixes of the path last searched. The next is usually near it, so long paths stay
    /// cheap.
    prefixes: Vec<PathId>,
    /// Where each category last stood in `prefixes`.
    depths: FxHashMap<CategoryId, usize>,
}

impl<Link: Copy + Eq + Hash> Paths<Link> {
    pub fn new() -> Self {
        Self {
            all: Interner::default(),
            prefixes: Vec::new(),
            depths: FxHashMap::default(),
        }
    }

    pub fn get(&self, path: PathId) -> OpenPath<Link> {
        self.all[path]
    }

    pub fn extend(&mut self, mother: Option<(PathId, Link)>, category: CategoryId) -> PathId {
        self.all.intern(OpenPath {
            category,
            mother,
            depth: mother.map_or(0, |(path, _)| self.all[path].depth + 1),
        })
    }

    /// The path and its prefixes, longest first.
    pub fn upward(&self, path: PathId) -> impl Iterator<Item = PathId> {
        std::iter::successors(Some(path), |&path| Some(self.all[path].mother?.0))
    }

    pub fn prefix_ending_in(&mut self, path: PathId, category: CategoryId) -> Option<PathId> {
        let is_new = |path: &PathId| self.prefixes.get(self.all[*path].depth) != Some(path);
        let new: Vec<_> = self.upward(path).take_while(is_new).collect();
        self.prefixes.truncate(self.all[path].depth + 1 - new.len());
        for prefix in new.into_iter().rev() {
            (self.depths).insert(self.all[prefix].category, self.prefixes.len());
            self.prefixes.push(prefix);
        }
        let prefix = *self.prefixes.get(*self.depths.get(&category)?)?;
        (self.all[prefix].category == category).then_some(prefix)
    }
}
