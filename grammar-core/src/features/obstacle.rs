//! The rules that features never let apply, each with the daughter that nothing fits.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clash::Mismatch;
use super::heap::{BY_THE_RULE, Heap, NOWHERE, Scope};
use super::plain::PlainLabel;
use super::rules::{Rules, atoms};
use super::store::Store;
use crate::base::budget::{Budget, Spent};
use crate::base::cancel::Cancel;
use crate::base::ids::{Lists, Table};
use crate::model::features::Cell;
use crate::model::{CategoryId, Grammar, ProductionId};

/// In cells, for all the rules together.
const MAX_WORK: usize = 20_000_000;

/// Why a rule's daughters are never all found.
pub(crate) struct Obstacle {
    pub rule: ProductionId,
    /// Counted among the daughters that are categories.
    pub daughter: usize,
    pub category: CategoryId,
    /// Of one feature. If `is_always`, these are all its clashes; else they are the nearest phrase's.
    pub mismatches: Vec<Mismatch>,
    pub is_always: bool,
    /// Whether the value that is wanted comes from an earlier daughter.
    pub is_agreement: bool,
}

struct Search<'a> {
    rules: &'a Rules,
    heap: Heap,
    budget: Budget<'a>,
}

/// `labels` are all the grammar's labels, if they could be listed. Otherwise each daughter is only
/// held against the left sides as written. A rule that merely needs what a flagged one would make is
/// left out.
pub(crate) fn find(
    rules: &Rules,
    backbone: &Grammar,
    labels: Option<&Table<CategoryId, PlainLabel>>,
    applies: &Table<ProductionId, bool>,
    cancel: &Cancel,
) -> Vec<Obstacle> {
    let count = backbone.categories.len();
    let mothers = rules
        .rules
        .iter()
        .map(|(id, rule)| (rules.skeleton(id).mother, &rule.kept.mother[..]));
    let mothers = Lists::group(count, &mothers.collect::<Vec<_>>());
    let made = labels.map(|labels| {
        let made: Vec<_> = labels
            .values()
            .map(|label| (label.bare, &label.cells[..]))
            .collect();
        Lists::group(count, &made)
    });
    let mut search = Search {
        rules,
        heap: Heap::default(),
        budget: Budget::new(MAX_WORK).with_cancel(cancel),
    };
    let mut obstacles = Vec::new();
    for rule in rules.rules.ids().filter(|&rule| !applies[rule]) {
        // Text that was not read may supply what is missing.
        if rules
            .skeleton(rule)
            .categories()
            .any(|it| backbone.categories[it].is_incomplete)
        {
            continue;
        }
        let found = match &made {
            Some(made) => search.obstacle(rule, made, true),
            None => search.obstacle(rule, &mothers, false),
        };
        let Ok(found) = found else { break };
        obstacles.extend(found);
    }
    let is_idle = |id: ProductionId| {
        let skeleton = rules.skeleton(id);
        !applies[id] && !skeleton.categories().any(|it| it == skeleton.mother)
    };
    obstacles.retain(|obstacle| {
        let wanted = &rules.rules[obstacle.rule].kept.daughters[obstacle.daughter];
        let mut makers = backbone.categories[obstacle.category].productions.iter();
        let would_supply = |&id: &ProductionId| {
            id != obstacle.rule
                && is_idle(id)
                && search.fits_alone(wanted, &rules.rules[id].kept.mother)
        };
        made.is_none() || obstacle.is_agreement || !makers.any(would_supply)
    });
    obstacles
}

impl Search<'_> {
    fn fits_alone(&mut self, wanted: &[Cell], found: &[Cell]) -> bool {
        self.heap.clear();
        let wanted = self.heap.load(wanted, &mut Scope::new(), NOWHERE);
        let found = self.heap.load(found, &mut Scope::new(), NOWHERE);
        self.heap.unify(wanted, found, |_| false)
    }

    /// Unless the `labels` are `exact`, they are left sides as written, which say less than a label
    /// does, so only their atoms are trusted.
    fn obstacle(
        &mut self,
        id: ProductionId,
        labels: &Lists<CategoryId, &[Cell]>,
        is_exact: bool,
    ) -> Result<Option<Obstacle>, Spent> {
        let rule = &self.rules.rules[id];
        let mut frontier = IndexSet::<Vec<Cell>>::from([Vec::new()]);
        for (daughter, category) in self.rules.skeleton(id).categories().enumerate() {
            let candidates = &labels[category];
            // A name that makes no phrase at all has a cause further down.
            if candidates.is_empty() {
                return Ok(None);
            }
            if is_exact {
                let next = self.advance(&frontier, &rule.kept.daughters[daughter], candidates)?;
                if !next.is_empty() {
                    frontier = next;
                    continue;
                }
            } else if self.any_has_fitting_atoms(&rule.kept.daughters[daughter], candidates)? {
                continue;
            }
            let obstacle = self.explain(&frontier, &rule.kept.daughters[daughter], candidates)?;
            return Ok(
                obstacle.map(|(mismatches, is_always, is_agreement)| Obstacle {
                    rule: id,
                    daughter,
                    category,
                    mismatches,
                    is_always,
                    is_agreement,
                }),
            );
        }
        Ok(None)
    }

    fn any_has_fitting_atoms(
        &mut self,
        wanted: &[Cell],
        candidates: &[&[Cell]],
    ) -> Result<bool, Spent> {
        let wanted: FxHashMap<_, _> = atoms(wanted).collect();
        for candidate in candidates {
            self.budget.spend(candidate.len())?;
            if atoms(candidate)
                .all(|(feature, atom)| wanted.get(&feature).is_none_or(|&it| it == atom))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The bindings after one more daughter.
    fn advance(
        &mut self,
        frontier: &IndexSet<Vec<Cell>>,
        wanted: &[Cell],
        candidates: &[&[Cell]],
    ) -> Result<IndexSet<Vec<Cell>>, Spent> {
        let mut next = IndexSet::new();
        for bindings in frontier {
            for candidate in candidates {
                self.budget
                    .spend(bindings.len() + wanted.len() + candidate.len())?;
                self.heap.clear();
                let mut scope = self.heap.load_all(bindings);
                let wanted = self.heap.load(wanted, &mut scope, NOWHERE);
                let found = self.heap.load(candidate, &mut Scope::new(), NOWHERE);
                if self.heap.unify(wanted, found, |_| false) {
                    let mut store = Store::new(&self.heap);
                    for value in scope {
                        match value {
                            Some(value) => store.add(value).map_err(|_| Spent)?,
                            None => store.add_blank(),
                        }
                    }
                    next.insert(store.cells);
                }
            }
        }
        Ok(next)
    }

    fn explain(
        &mut self,
        frontier: &IndexSet<Vec<Cell>>,
        wanted: &[Cell],
        candidates: &[&[Cell]],
    ) -> Result<Option<(Vec<Mismatch>, bool, bool)>, Spent> {
        let mut tries: Vec<Vec<(Mismatch, bool)>> = Vec::new();
        for bindings in frontier {
            for candidate in candidates {
                self.budget
                    .spend(4 * (bindings.len() + wanted.len() + candidate.len()))?;
                let heap = &mut self.heap;
                heap.clear();
                let mut scope = heap.load_all(bindings);
                let wanted = heap.load(wanted, &mut scope, &|_| BY_THE_RULE);
                let found = heap.load(candidate, &mut Scope::new(), NOWHERE);
                let mut clashes = Vec::new();
                heap.unify(wanted, found, |clash| {
                    clashes.push(clash);
                    true
                });
                let texts = &self.rules.features.texts;
                let describe = |clash| {
                    (
                        Mismatch::new(heap, texts, &[], clash),
                        heap.origins[clash.wanted] != BY_THE_RULE,
                    )
                };
                tries.push(clashes.into_iter().map(describe).collect());
            }
        }
        let Some(nearest) = (0..tries.len()).min_by_key(|&index| tries[index].len()) else {
            return Ok(None);
        };
        let has = |clashes: &Vec<(Mismatch, bool)>, feature: &str| {
            clashes.iter().any(|it| it.0.feature == feature)
        };
        let features = tries[nearest].iter().map(|it| it.0.feature.clone());
        let common = features
            .clone()
            .find(|feature| tries.iter().all(|clashes| has(clashes, feature)));
        let Some(feature) = common.clone().or(features.clone().next()) else {
            return Ok(None);
        };
        if common.is_none() {
            tries = vec![tries.swap_remove(nearest)];
        }
        let clashes = tries
            .into_iter()
            .flatten()
            .filter(|it| it.0.feature == feature);
        let (mut mismatches, agreements): (Vec<_>, Vec<_>) = clashes.unzip();
        let mut seen = FxHashSet::default();
        mismatches.retain(|it| seen.insert(it.values.clone()));
        Ok(Some((
            mismatches,
            common.is_some(),
            agreements.contains(&true),
        )))
    }
}
