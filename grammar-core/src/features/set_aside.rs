//! Finds the features that are only handed up, and never tested.
//!
//! Such a feature cannot make a rule fail, so parsing can do without it, and it is worked out on the
//! trees that are shown. That is what lets a grammar with meanings have finitely many labels.
//!
//! ```text
//! S[SEM=<?v(?n)>] -> NP[NUM=?x, SEM=?n] VP[NUM=?x, SEM=?v]
//! ```
//!
//! `?x` stands twice among the daughters, so this rule tests NUM of NP and of VP. `?n` stands once,
//! and reaches only SEM of S, so SEM of NP is tested only if that is. The name decides nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Skeleton;
use crate::base::graph::Graph;
use crate::base::ids::{CategoryId, Interner, Table, define_id};
use crate::model::features::{Cell, FeatureRule, GAP, NAME, TextId, pairs, variables};

/// Where two rules with one skeleton write a feature differently, only its values show whether they
/// give the same tree. So it is kept anyway, if it has no more atoms than this and no other values.
const MAX_FEW_ATOMS: usize = 8;

define_id! {
    /// One feature of one category.
    SlotId
}

pub(super) struct SetAside(FxHashSet<(CategoryId, TextId)>);

/// A feature of one category of a rule.
struct Use<'a> {
    slot: SlotId,
    value: &'a [Cell],
}

#[derive(Default)]
struct Survey<'a> {
    slots: Interner<SlotId, (CategoryId, TextId)>,
    tested: Vec<SlotId>,
    /// From a mother's slot to a daughter's slot that feeds it.
    feeds: Vec<(SlotId, SlotId)>,
    /// Those in which a mother may have something other than a structure with no gap.
    unstructured: Vec<SlotId>,
    /// From a daughter's slot to a mother's slot that gets its whole value.
    copies: Vec<(SlotId, SlotId)>,
    /// Those that a daughter takes apart, as in `SEM=[CORE=?a]`.
    taken_apart: Vec<SlotId>,
    /// Those in which a mother builds a value.
    rich: Vec<SlotId>,
    atoms: FxHashMap<SlotId, FxHashSet<Cell>>,
    /// How the first rule of a skeleton writes each slot of each of its categories.
    firsts: FxHashMap<(&'a Skeleton, usize, SlotId), (Cell, Option<TextId>)>,
    /// Those that a later rule writes differently.
    contested: Vec<SlotId>,
}

impl SetAside {
    pub fn new<'a>(rules: impl Iterator<Item = (&'a Skeleton, &'a FeatureRule)>) -> Self {
        let mut survey = Survey::default();
        rules.for_each(|(skeleton, rule)| survey.add(skeleton, rule));
        let count = survey.slots.len();
        let reach = |edges: &[(SlotId, SlotId)], from: &[SlotId]| {
            Graph::new(count, edges.iter().copied()).reachable(from)
        };
        let is_unstructured = reach(&survey.copies, &survey.unstructured);
        let may_fail = survey
            .taken_apart
            .iter()
            .filter(|&&slot| is_unstructured[slot]);
        survey.tested.extend(may_fail);
        let is_tested = reach(&survey.feeds, &survey.tested);
        let many = survey
            .atoms
            .iter()
            .filter(|(_, atoms)| atoms.len() > MAX_FEW_ATOMS);
        survey.rich.extend(many.map(|(&slot, _)| slot));
        let both_ways = survey
            .feeds
            .iter()
            .flat_map(|&(up, down)| [(up, down), (down, up)]);
        let mut both_ways: Vec<_> = both_ways.collect();
        both_ways.retain(|&(from, to)| !is_tested[from] && !is_tested[to]);
        let is_rich: Table<SlotId, bool> = reach(&both_ways, &survey.rich);
        let is_contested = reach(&both_ways, &survey.contested);
        let slots = survey
            .slots
            .iter()
            .filter(|&(slot, _)| !is_tested[slot] && (is_rich[slot] || !is_contested[slot]));
        Self(slots.map(|(_, &slot)| slot).collect())
    }

    /// The features of a category that are kept, and those that are not.
    pub fn split(&self, category: CategoryId, cells: &[Cell]) -> (Vec<Cell>, Vec<Cell>) {
        if self.0.is_empty() {
            return (cells.to_vec(), Vec::new());
        }
        let mut parts = [vec![Cell::Structure(0)], vec![Cell::Structure(0)]];
        let mut counts = [0, 0];
        for (feature, value) in pairs(cells, 0) {
            let side = usize::from(self.0.contains(&(category, feature)));
            counts[side] += 1;
            parts[side].push(Cell::Feature(feature));
            parts[side].extend(&cells[value]);
        }
        let [mut kept, mut others] = parts;
        kept[0] = Cell::Structure(counts[0]);
        others[0] = Cell::Structure(counts[1]);
        (kept, others)
    }
}

impl<'r> Survey<'r> {
    fn uses<'a>(&mut self, category: CategoryId, cells: &'a [Cell]) -> Vec<Use<'a>> {
        // A tag ties features together, and its places would shift.
        let has_tags = cells.iter().any(|cell| matches!(cell, Cell::Shared(_)));
        let mut uses = Vec::new();
        for (feature, value) in pairs(cells, 0) {
            let slot = self.slots.intern((category, feature));
            if has_tags || feature == NAME || feature == GAP {
                self.tested.push(slot);
            }
            uses.push(Use {
                slot,
                value: &cells[value],
            });
        }
        uses
    }

    fn compare_with_first(&mut self, skeleton: &'r Skeleton, rule: &FeatureRule) {
        // With no daughter to take values from, how a rule is written says all.
        if rule.daughters.is_empty() {
            return;
        }
        let categories = skeleton
            .categories()
            .zip(&rule.daughters)
            .chain([(skeleton.mother, &rule.mother)]);
        for (place, (category, cells)) in categories.enumerate() {
            for (feature, value) in pairs(cells, 0) {
                let slot = self.slots.intern((category, feature));
                let written = match cells[value.start] {
                    Cell::Variable(number) => (Cell::None, Some(rule.variables[number as usize])),
                    cell => (cell, None),
                };
                if *self
                    .firsts
                    .entry((skeleton, place, slot))
                    .or_insert(written)
                    != written
                {
                    self.contested.push(slot);
                }
            }
        }
    }

    fn add(&mut self, skeleton: &'r Skeleton, rule: &FeatureRule) {
        self.compare_with_first(skeleton, rule);
        let mut below = Vec::new();
        for (category, cells) in skeleton.categories().zip(&rule.daughters) {
            below.extend(self.uses(category, cells));
        }
        let mut sources: Vec<Vec<&Use<'_>>> = rule.variables.iter().map(|_| Vec::new()).collect();
        for daughter in &below {
            variables(daughter.value).for_each(|variable| sources[variable].push(daughter));
        }
        for &Use { slot, value } in &below {
            let is_lone = |cell| matches!(cell, Cell::Variable(number) if sources[number as usize].len() == 1);
            let is_free_part = |(feature, part): (TextId, std::ops::Range<usize>)| {
                feature != NAME && feature != GAP && is_lone(value[part.start])
            };
            match value[0] {
                cell if is_lone(cell) => {}
                Cell::Structure(_) if pairs(value, 0).all(is_free_part) => {
                    self.taken_apart.push(slot)
                }
                _ => self.tested.push(slot),
            }
        }
        for Use { slot, value } in self.uses(skeleton.mother, &rule.mother) {
            let fed = variables(value).flat_map(|variable| &sources[variable]);
            self.feeds.extend(fed.map(|source| (slot, source.slot)));
            match value[0] {
                Cell::Variable(number) => match sources[number as usize][..] {
                    [source] if source.value.len() == 1 => self.copies.push((source.slot, slot)),
                    _ => self.unstructured.push(slot),
                },
                Cell::Structure(_) if pairs(value, 0).all(|pair| pair.0 != GAP) => {
                    self.rich.push(slot)
                }
                cell => {
                    self.unstructured.push(slot);
                    if cell.is_atom() {
                        self.atoms.entry(slot).or_default().insert(cell);
                    } else {
                        self.rich.push(slot);
                    }
                }
            }
        }
    }
}
