//! Finds the clash of features that stops a sentence.
//!
//! The chart runs again with a lenient machine, which overlooks a clash at a cost, and so the first
//! reading that it finds needs the least forgiving. That reading is then worked out once more, with a
//! note on each value of the rule that wrote it. In *the owls hoots*, `pl` comes up from *owls* and
//! `sg` from *hoots*, and they meet in `S -> NP[NUM=?n] V[NUM=?n]`.

use std::ops::Range;

use super::chart::{Chart, Content, Ending, Entry, EntryId, Limits, Way};
use super::compile::{SENTENCE_LIMITS, wanted_for};
use super::evaluate::{Evaluator, Label};
use super::heap::{Heap, Meeting, ValueId};
use super::machine::Machine;
use super::print::{Printer, numbered_variables};
use super::rules::Rules;
use super::store::Store;
use crate::base::cancel::{Cancel, Cancelled};
use crate::model::features::{GAP, Texts};
use crate::model::{CategoryId, Grammar, ProductionId, WordId};

/// The most that a reading's clashes may cost, in each try: one or two clashes, and then up to four.
const COSTS: [u32; 2] = [4, 9];
/// For each try: about a third of a second.
const MAX_WORK: usize = 30_000_000;

/// Two values that a rule needs equal.
#[derive(Debug, PartialEq)]
pub(crate) struct Mismatch {
    /// `*slash*` for a gap.
    pub feature: String,
    /// What the rule asks for or has from an earlier daughter, and what it meets. A gap that is not
    /// there is `None`.
    pub values: [Option<String>; 2],
}

pub(crate) struct FoundClash {
    /// `None` for the start category.
    pub rule: Option<ProductionId>,
    pub mismatch: Mismatch,
    /// The phrase that brought each value. `None` if the rule itself did.
    pub givers: [Option<Giver>; 2],
    /// How many more clashes the nearest reading has.
    pub others: usize,
}

#[derive(Clone)]
pub(crate) struct Giver {
    pub category: CategoryId,
    pub words: Range<usize>,
}

impl Mismatch {
    /// `names` has those of some variables. The others are numbered.
    pub(super) fn new(
        heap: &Heap,
        texts: &Texts,
        names: &[(ValueId, &str)],
        clash: Meeting,
    ) -> Self {
        let print = |value: ValueId| {
            let mut store = Store::new(heap);
            if store.add(value).is_err() {
                return "…".to_owned();
            }
            let mut variables = numbered_variables(&store.cells);
            for (name, value) in variables.iter_mut().zip(&store.variables) {
                if let Some(own) = names.iter().find(|own| Some(own.0) == *value) {
                    own.1.clone_into(name);
                }
            }
            Printer::new(&store.cells, texts, &variables)
                .brief()
                .signed(0)
        };
        let sides = [clash.wanted, clash.found];
        if clash.is_about_gap {
            return Self {
                feature: texts[GAP].to_string(),
                values: sides.map(|structure| heap.get(structure, GAP).map(print)),
            };
        }
        Self {
            feature: texts[clash.feature].to_string(),
            values: sides.map(|value| Some(print(value))),
        }
    }

    pub fn is_about_gap(&self) -> bool {
        self.feature == "*slash*"
    }

    /// `NUM=pl`, `+AUX`, `the gap /NP` or `no gap`.
    pub fn item(&self, side: usize) -> String {
        let feature = &self.feature;
        match self.values[side].as_deref() {
            None => "no gap".to_owned(),
            Some(gap) if self.is_about_gap() && gap.starts_with('?') => "a gap".to_owned(),
            Some(gap) if self.is_about_gap() => format!("the gap /{gap}"),
            Some(sign @ ("+" | "-")) => format!("{sign}{feature}"),
            Some(value) => format!("{feature}={value}"),
        }
    }
}

/// `None` if no few clashes are to blame, or the search gave up. `start` is as for the parser.
pub(crate) fn find(
    rules: &Rules,
    backbone: &Grammar,
    start: Option<CategoryId>,
    words: &[WordId],
    cancel: &Cancel,
) -> Result<Option<FoundClash>, Cancelled> {
    let is_wanted = wanted_for(backbone, start);
    for most in COSTS {
        let mut machine = Machine::lenient(rules, most);
        let limits = Limits {
            work: MAX_WORK,
            cost: most,
            ..SENTENCE_LIMITS
        };
        let mut chart = Chart::new(&mut machine, Some(words), Some(&is_wanted), limits);
        let is_root =
            |machine: &mut Machine<'_>, entry: &Entry, cost: u32| match (entry.content, start) {
                _ if entry.from > 0 || (entry.to as usize) < words.len() => false,
                (Content::Phrase(phrase), Some(start)) => machine.phrases[phrase].category == start,
                (Content::Phrase(phrase), None) => machine
                    .cost_as_sentence(phrase)
                    .is_some_and(|more| cost + more <= most),
                (Content::Item(_), _) => false,
            };
        match chart.run(is_root, cancel)? {
            Ending::Found(root) => {
                return Ok(first_clash(
                    rules,
                    &derivation(&chart, root),
                    start.is_none(),
                ));
            }
            Ending::OverBudget => break,
            Ending::Exhausted => {}
        }
    }
    Ok(None)
}

/// The rules of a phrase's lightest derivation, each after those of its daughters.
fn derivation(chart: &Chart<'_, '_>, root: EntryId) -> Vec<(ProductionId, Range<usize>)> {
    let mut uses = Vec::new();
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        let entry = &chart.entries[id];
        match entry.best.map(|link| chart.links[link].way) {
            Some(Way::Completion { item, rule }) => {
                uses.push((rule, entry.from as usize..entry.to as usize));
                pending.push(item);
            }
            Some(Way::Step { item, over, .. }) => pending.extend(item.into_iter().chain(over)),
            None => {}
        }
    }
    uses.reverse();
    uses
}

fn first_clash(
    rules: &Rules,
    uses: &[(ProductionId, Range<usize>)],
    is_sentence: bool,
) -> Option<FoundClash> {
    let features = &rules.features;
    let giver = |index: usize| {
        let (rule, words) = uses.get(index)?;
        Some(Giver {
            category: rules.skeleton(*rule).mother,
            words: words.clone(),
        })
    };
    let mut evaluator = Evaluator::new(&features.texts);
    let mut first = None;
    let mut count = 0;
    let mut finished: Vec<(usize, Label)> = Vec::new();
    let all = uses
        .iter()
        .map(|it| Some(it.0))
        .chain(is_sentence.then_some(None));
    for (index, id) in all.enumerate() {
        let rule = id.map_or(&features.start, |id| &rules.rules[id].kept);
        let daughters = finished.split_off(finished.len().checked_sub(rule.daughters.len())?);
        let labels: Vec<_> = daughters.iter().map(|(_, label)| label).collect();
        let label = evaluator.apply(rule, &labels, index as u32).ok()?;
        count += evaluator.clashes.len();
        if let (None, Some(&(daughter, clash))) = (&first, evaluator.clashes.first()) {
            let heap = &evaluator.heap;
            let source =
                |value| Some(heap.origins[value] as usize).filter(|&origin| origin != index);
            // A gap is best seen on the whole phrase that has it or lacks it.
            let is_whole = clash.is_about_gap || clash.feature == GAP;
            let found = source(clash.found)
                .filter(|_| !is_whole)
                .unwrap_or(daughters[daughter].0);
            first = Some(FoundClash {
                rule: id,
                mismatch: Mismatch::new(heap, &features.texts, &evaluator.names, clash),
                givers: [source(clash.wanted).and_then(giver), giver(found)],
                others: 0,
            });
        }
        finished.push((index, label));
    }
    first.map(|first| FoundClash {
        others: count - 1,
        ..first
    })
}
