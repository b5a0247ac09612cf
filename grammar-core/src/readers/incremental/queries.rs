//! What the search asks of the grammar, worked out on demand, and the steps that this takes.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Interpreter;
use crate::base::ids::{Interner, define_id};
use crate::model::dfas::RhsStateId;
use crate::model::{CategoryId, ProductionId, Symbol};
use crate::parse::left_corners::CategorySet;

define_id! {
    /// The incomplete entries lower on the stack, as far as the limit can still concern them.
    pub(super) LoadId
}

/// How a phrase of some category can begin.
pub(super) struct Beginnings {
    /// With the category itself.
    pub categories: CategorySet,
    /// Those that have an empty shape.
    pub empty: Vec<CategoryId>,
    pub is_left_recursive: bool,
}

pub(super) struct GrammarQueries<'a> {
    interpreter: &'a Interpreter<'a>,
    beginnings: FxHashMap<CategoryId, Rc<Beginnings>>,
    productions: FxHashMap<RhsStateId, Rc<[ProductionId]>>,
    /// Each is sorted, and has a production once for each of its entries.
    loads: Interner<LoadId, Vec<(ProductionId, CategoryId)>>,
    pub steps: usize,
}

impl<'a> GrammarQueries<'a> {
    pub fn new(interpreter: &'a Interpreter<'a>) -> Self {
        Self {
            interpreter,
            beginnings: FxHashMap::default(),
            productions: FxHashMap::default(),
            loads: Interner::default(),
            steps: 0,
        }
    }

    pub fn beginnings(&mut self, goal: CategoryId) -> Rc<Beginnings> {
        let dfas = self.interpreter.dfas;
        Rc::clone(self.beginnings.entry(goal).or_insert_with(|| {
            let categories = CategorySet::left_corners(dfas, [goal].into_iter(), |_| true);
            self.steps += dfas.starts.len() / 256 + categories.iter().count();
            let is_empty = |&it: &CategoryId| dfas.start(it).accepting.is_some();
            let has_goal = |it: CategoryId| dfas.left_corner_daughters[it].contains(&goal);
            let is_left_recursive = categories.iter().any(has_goal);
            Rc::new(Beginnings {
                empty: categories.iter().filter(is_empty).collect(),
                is_left_recursive,
                categories,
            })
        }))
    }

    /// The productions of the shapes that go on beyond `dot`, sorted.
    pub fn productions_beyond(&mut self, dot: RhsStateId) -> Rc<[ProductionId]> {
        let dfas = self.interpreter.dfas;
        Rc::clone(self.productions.entry(dot).or_insert_with(|| {
            let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![dot]);
            while let Some(dot) = pending.pop() {
                self.steps += dfas.transitions[dot].len();
                for transition in dfas.transitions[dot].iter().filter(|it| seen.insert(it.to)) {
                    found.extend(
                        dfas.states[transition.to]
                            .accepting
                            .map(|shape| shape.production),
                    );
                    pending.push(transition.to);
                }
            }
            found.sort_unstable();
            found.dedup();
            found.into()
        }))
    }

    pub fn no_load(&mut self) -> LoadId {
        self.loads.intern(Vec::new())
    }

    /// The load on a `goal` that an entry waits for. What cannot recur inside it is left out.
    pub fn add_entry(
        &mut self,
        load: LoadId,
        entry: (ProductionId, CategoryId),
        goal: Symbol,
    ) -> LoadId {
        let loops = &self.interpreter.loops;
        if !matches!(goal, Symbol::Category(goal) if loops.are_joined(goal, entry.1)) {
            return self.no_load();
        }
        let mut entries = self.loads[load].clone();
        self.steps += entries.len();
        entries.retain(|it| loops.are_joined(it.1, entry.1));
        entries.insert(entries.partition_point(|it| *it < entry), entry);
        self.loads.intern(entries)
    }

    pub fn entries_of(&self, production: ProductionId, load: LoadId) -> usize {
        let entries = &self.loads[load];
        entries.partition_point(|it| it.0 <= production)
            - entries.partition_point(|it| it.0 < production)
    }
}
