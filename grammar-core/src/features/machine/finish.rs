//! What a family makes once it has all its daughters: labels, and which of its rules give one tree.

use super::{Label, LabelId, Machine, Member, Phrase, PhraseId, note};
use crate::features::heap::{NOWHERE, Value};
use crate::features::store::Store;
use crate::model::ProductionId;
use crate::model::features::{Cell, TextId};
use rustc_hash::FxHashMap;

/// A rule with all its values put in. Two rules give one tree just when these are equal.
#[derive(PartialEq)]
struct Instance {
    cells: Vec<Cell>,
    /// The name of each unbound variable that is the rule's own.
    names: Vec<Option<TextId>>,
}

impl Machine<'_> {
    pub(super) fn finish(
        &mut self,
        family: usize,
        members: &[Member],
    ) -> Box<[(ProductionId, PhraseId)]> {
        let mut by_label: indexmap::IndexMap<LabelId, Vec<&Member>, rustc_hash::FxBuildHasher> =
            Default::default();
        for member in members {
            if let Some(label) = self.mother(member) {
                by_label.entry(label).or_default().push(member);
            }
        }
        let category = self.rules.families[family].skeleton.mother;
        let mut made = Vec::new();
        for (label, members) in by_label {
            let firsts = self.first_with_same_tree(&members);
            let is_one_tree = firsts.iter().all(|&first| first == firsts[0]);
            for (member, first) in members.iter().zip(firsts) {
                let rule = (!is_one_tree).then_some(first);
                made.push((
                    member.rule,
                    self.phrases.intern(Phrase {
                        category,
                        label,
                        rule,
                    }),
                ));
            }
        }
        made.into()
    }

    fn mother(&mut self, member: &Member) -> Option<LabelId> {
        let rule = &self.rules.rules[member.rule];
        self.heap.clear();
        let mut scope = self.heap.load_all(&member.bindings);
        let mother = self.heap.load(&rule.kept.mother, &mut scope, NOWHERE);
        let mut store = Store::new(&self.heap);
        store.reduces = rule.binds;
        note(&mut self.fault, member.rule, store.add(mother))?;
        self.work += member.bindings.len() + 2 * store.cells.len();
        Some(self.cells.find(&store.cells[..]).unwrap_or_else(|| {
            self.labels.push(Label {
                atoms: self.rules.quick_check.of_label(&store.cells),
                depth: store.deepest,
            });
            self.cells.intern(store.cells.into())
        }))
    }

    /// For each of some rules that give one label, the first that gives the same tree as it does.
    fn first_with_same_tree(&mut self, members: &[&Member]) -> Vec<ProductionId> {
        if let [only] = members {
            return vec![only.rule];
        }
        let rules = self.rules;
        let mut firsts = FxHashMap::default();
        let first = |member: &&Member| {
            let Instance { cells, names } = self.instance(member);
            let key = (cells, names, &rules.rules[member.rule].aside.signature);
            *firsts.entry(key).or_insert(member.rule)
        };
        members.iter().map(first).collect()
    }

    fn instance(&mut self, member: &Member) -> Instance {
        let rule = &self.rules.rules[member.rule];
        let heap = &mut self.heap;
        heap.clear();
        let mut scope = heap.load_all(&member.bindings);
        let categories = rule.kept.daughters.iter().chain([&rule.kept.mother]);
        let mut values: Vec<_> = categories
            .map(|cells| heap.load(cells, &mut scope, NOWHERE))
            .collect();
        values.extend(
            rule.aside
                .linked
                .iter()
                .map(|&variable| heap.variable(&mut scope, variable)),
        );
        let mut store = Store::new(heap);
        store.reduces = rule.binds;
        for value in values {
            // What has been stored before a fault still tells most rules apart.
            let _ = store.add(value);
            store.forget_structures();
        }
        let mut own = FxHashMap::default();
        for (value, &name) in scope.iter().zip(&rule.kept.variables) {
            let free = value
                .map(|it| heap.resolve(it))
                .filter(|&it| matches!(heap.values[it], Value::Free));
            own.entry(free).or_insert(name);
        }
        self.work += 2 * store.cells.len();
        Instance {
            names: store
                .variables
                .iter()
                .map(|value| own.get(value).copied())
                .collect(),
            cells: store.cells,
        }
    }
}
