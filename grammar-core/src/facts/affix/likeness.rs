//! Chooses affixes a daughter at a time, for those who follow a category's right-hand-side DFA.

use rustc_hash::{FxHashMap, FxHashSet};

use super::profile::{DaughterRole, Profile, Profiler};
use super::{Affix, Placement, is_marked_at_edge};
use crate::facts::Facts;
use crate::facts::shape_summary::Summary;
use crate::model::{CategoryId, ProductionId, Symbol};

/// Runs of daughters that are alike get one affix, whatever follows and whichever production has
/// them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Likeness {
    profile: Profile,
    /// Stand-ins for the first daughter and the last.
    edges: Option<(Symbol, Symbol)>,
    /// One daughter, whom a `^` may mark from either edge.
    is_lone_head: bool,
}

/// For the shapes of one category.
pub(crate) struct Placer<'a> {
    facts: &'a Facts,
    /// For a production with no `^`, and for one with.
    profilers: [Profiler<'a>; 2],
    heads: FxHashSet<Symbol>,
    stand_ins: FxHashMap<[Option<DaughterRole>; 2], Symbol>,
    placements: FxHashMap<(ProductionId, Likeness), Placement>,
}

impl<'a> Placer<'a> {
    pub fn new(facts: &'a Facts, mother: CategoryId) -> Self {
        let mut heads = FxHashSet::default();
        for &id in &facts.grammar.categories[mother].productions {
            facts.grammar.productions[id].visit_daughters(&mut |daughter| {
                heads.extend(daughter.is_marked_head.then_some(daughter.symbol));
            });
        }
        Self {
            facts,
            profilers: [false, true].map(|has_mark| Profiler::under(facts, mother, has_mark)),
            heads,
            stand_ins: FxHashMap::default(),
            placements: FxHashMap::default(),
        }
    }

    pub fn then(&mut self, run: Likeness, daughter: Symbol) -> Likeness {
        let [plain, marked] = self.profilers.each_ref().map(|p| p.of(daughter, false));
        let is_head = self.heads.contains(&daughter);
        let last = if is_head {
            daughter
        } else {
            *(self.stand_ins.entry([plain.first, marked.first])).or_insert(daughter)
        };
        Likeness {
            profile: run.profile.then(plain),
            edges: Some((run.edges.map_or(last, |edges| edges.0), last)),
            is_lone_head: is_head && run.edges.is_none(),
        }
    }

    /// Agrees with [`super::of_shape`].
    pub fn placement(&mut self, id: ProductionId, shape: Likeness) -> Placement {
        let production = &self.facts.grammar.productions[id];
        *self.placements.entry((id, shape)).or_insert_with(|| {
            let mut profile = shape.profile;
            if let Some((first, last)) = shape.edges {
                let profiler = Profiler::new(self.facts, production);
                let role = |symbol, is_last: bool| {
                    let at = |is_last| is_marked_at_edge(&production.items, symbol, is_last).0;
                    let is_marked = at(is_last) || (shape.is_lone_head && at(!is_last));
                    profiler.of(symbol, is_marked).first
                };
                (profile.first, profile.last) = (role(first, false), role(last, true));
            }
            Affix::choose(production.affix_mark, profile).placement()
        })
    }
}
