//! Finds phrases from the bottom up, for one sentence or for the whole grammar.
//!
//! It is an agenda-driven chart parser (Kay 1980) over the [`Machine`]'s states, which takes the
//! lightest entry first (Knuth 1977). With no sentence, every word stands at position 0 and ends
//! there, so the same rules of inference find every label of the grammar: its *closure*.

mod growth;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::ids::{Table, define_id};
use crate::features::machine::{Machine, PhraseId, State, StateId};
use crate::model::{CategoryId, ProductionId, Symbol, WordId};

define_id!(pub(super) EntryId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Content {
    Item(StateId),
    Phrase(PhraseId),
}

/// The least of an entry's derivations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    /// Of the clashes that were overlooked.
    cost: u32,
    /// How often its label has grown since it last gained a word.
    growth: u32,
    words: u32,
    /// The cells of the label that holds all its words, if one does.
    size: u32,
}

pub(super) struct Entry {
    pub content: Content,
    pub from: u32,
    pub to: u32,
    weight: Weight,
    is_settled: bool,
    /// The lightest way to it, and the latest.
    pub best: Option<LinkId>,
    pub latest: Option<LinkId>,
}

define_id!(pub(super) LinkId);

/// One way to an entry.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub way: Way,
    pub to: EntryId,
    /// The one before it that leads to the same entry.
    pub earlier: Option<LinkId>,
}

#[derive(Clone, Copy)]
pub(super) enum Way {
    /// From `item`, or with none from a family's first state, over a phrase's entry or a word.
    Step {
        item: Option<EntryId>,
        state: StateId,
        over: Option<EntryId>,
    },
    /// From the item that ends a rule to its phrase.
    Completion { item: EntryId, rule: ProductionId },
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub work: usize,
    pub phrases: usize,
    pub links: usize,
    /// A label with more levels, or more cells, is cut.
    pub depth: usize,
    pub cells: usize,
    pub cost: u32,
}

pub(super) struct Chart<'m, 'r> {
    pub machine: &'m mut Machine<'r>,
    /// `None` for the closure.
    words: Option<&'m [WordId]>,
    /// By bare name, whether a phrase can be of use.
    is_wanted: Option<&'m Table<CategoryId, bool>>,
    limits: Limits,
    pub entries: Table<EntryId, Entry>,
    pub links: Table<LinkId, Link>,
    ids: FxHashMap<(Content, u32, u32), EntryId>,
    agenda: BinaryHeap<Reverse<(Weight, EntryId)>>,
    /// Settled items by where they end and what they wait for.
    waiting: FxHashMap<(u32, CategoryId), Vec<EntryId>>,
    /// Settled phrases by where they start and their bare name.
    phrases: FxHashMap<(u32, CategoryId), Vec<EntryId>>,
    settled_phrases: usize,
    grown_phrases: usize,
    /// The rule of the first phrase that was cut, and whether it grew without a word.
    pub cut: Option<(ProductionId, bool)>,
    /// The least growth at which a phrase was cut.
    cut_growth: u32,
    work_before: usize,
}

/// How a run ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Exhausted,
    OverBudget,
    Found(EntryId),
}

impl<'m, 'r> Chart<'m, 'r> {
    pub fn new(
        machine: &'m mut Machine<'r>,
        words: Option<&'m [WordId]>,
        is_wanted: Option<&'m Table<CategoryId, bool>>,
        limits: Limits,
    ) -> Self {
        Self {
            work_before: machine.work,
            machine,
            words,
            is_wanted,
            limits,
            entries: Table::default(),
            links: Table::default(),
            ids: FxHashMap::default(),
            agenda: BinaryHeap::new(),
            waiting: FxHashMap::default(),
            phrases: FxHashMap::default(),
            settled_phrases: 0,
            grown_phrases: 0,
            cut: None,
            cut_growth: u32::MAX,
        }
    }

    /// Stops early if `stops_at` says so of a settled phrase and its cost.
    pub fn run(
        &mut self,
        mut stops_at: impl FnMut(&mut Machine<'r>, &Entry, u32) -> bool,
        cancel: &Cancel,
    ) -> Result<Ending, Cancelled> {
        self.seed();
        while let Some(Reverse((weight, id))) = self.agenda.pop() {
            if std::mem::replace(&mut self.entries[id].is_settled, true) {
                continue;
            }
            cancel.check()?;
            if self.machine.work - self.work_before > self.limits.work
                || self.settled_phrases > self.limits.phrases
                || self.links.len() > self.limits.links
            {
                self.cut = self.cut.or_else(|| self.blame_growth());
                return Ok(Ending::OverBudget);
            }
            match self.entries[id].content {
                Content::Item(state) => self.settle_item(id, state),
                Content::Phrase(_) if stops_at(self.machine, &self.entries[id], weight.cost) => {
                    return Ok(Ending::Found(id));
                }
                Content::Phrase(phrase) => self.settle_phrase(id, phrase),
            }
        }
        Ok(Ending::Exhausted)
    }

    /// The first states of the wanted families with this first daughter.
    fn first_states(&mut self, first: Option<Symbol>) -> Vec<StateId> {
        let rules = self.machine.rules;
        let families = rules.by_first.get(&first).into_iter().flatten().copied();
        let is_wanted = |&family: &usize| {
            self.is_wanted
                .is_none_or(|it| it[rules.families[family].skeleton.mother])
        };
        let families: Vec<_> = families.filter(is_wanted).collect();
        families
            .into_iter()
            .flat_map(|family| self.machine.first_states(family))
            .collect()
    }

    fn seed(&mut self) {
        let empty_rules = self.first_states(None);
        for at in 0..=self.words.map_or(0, <[_]>::len) as u32 {
            for &state in &empty_rules {
                self.add(Content::Item(state), at, at, Weight::default(), None);
            }
        }
        let words: Vec<(usize, WordId)> = match self.words {
            Some(words) => words.iter().copied().enumerate().collect(),
            None => {
                let firsts = self.machine.rules.by_first.keys();
                let mut words: Vec<_> = firsts
                    .filter_map(|first| match first {
                        Some(Symbol::Word(word)) => Some((0, *word)),
                        _ => None,
                    })
                    .collect();
                words.sort_unstable();
                words
            }
        };
        for (at, word) in words {
            for state in self.first_states(Some(Symbol::Word(word))) {
                self.scan(None, state, at as u32);
            }
        }
    }

    fn add(&mut self, content: Content, from: u32, to: u32, weight: Weight, way: Option<Way>) {
        if weight.cost > self.limits.cost {
            return;
        }
        let mut is_lighter = false;
        let id = *self.ids.entry((content, from, to)).or_insert_with(|| {
            is_lighter = true;
            self.entries.push(Entry {
                content,
                from,
                to,
                weight,
                is_settled: false,
                best: None,
                latest: None,
            })
        });
        let entry = &mut self.entries[id];
        let link = way.map(|way| {
            self.links.push(Link {
                way,
                to: id,
                earlier: entry.latest,
            })
        });
        entry.latest = link.or(entry.latest);
        if is_lighter || (!entry.is_settled && weight < entry.weight) {
            entry.weight = weight;
            entry.best = link;
            self.agenda.push(Reverse((weight, id)));
        }
    }

    fn settle_item(&mut self, id: EntryId, state: StateId) {
        let Entry {
            from, to, weight, ..
        } = self.entries[id];
        match self.machine.next_symbol(state) {
            Some(Symbol::Word(word)) => {
                if self
                    .words
                    .is_none_or(|words| words.get(to as usize) == Some(&word))
                {
                    self.scan(Some(id), state, to);
                }
            }
            Some(Symbol::Category(category)) => {
                self.waiting.entry((to, category)).or_default().push(id);
                let phrases = std::mem::take(self.phrases.entry((to, category)).or_default());
                phrases
                    .iter()
                    .for_each(|&phrase| self.attach(Some(id), state, phrase));
                self.phrases.insert((to, category), phrases);
            }
            None => {
                let State::Done(made) = self.machine.states[state].clone() else {
                    return;
                };
                for (rule, phrase) in made {
                    let size = self.machine.cells[self.machine.phrases[phrase].label].len() as u32;
                    let has_grown = self.machine.rules.rules[rule].may_cycle && size > weight.size;
                    let weight = Weight {
                        growth: weight.growth + u32::from(has_grown),
                        size,
                        ..weight
                    };
                    self.add(
                        Content::Phrase(phrase),
                        from,
                        to,
                        weight,
                        Some(Way::Completion { item: id, rule }),
                    );
                }
            }
        }
    }

    fn settle_phrase(&mut self, id: EntryId, phrase_id: PhraseId) {
        let phrase = self.machine.phrases[phrase_id];
        let Entry { from, weight, .. } = self.entries[id];
        self.settled_phrases += 1;
        if self.cuts(id, phrase, weight) {
            return;
        }
        let key = (from, phrase.category);
        self.phrases.entry(key).or_default().push(id);
        let waiting = std::mem::take(self.waiting.entry(key).or_default());
        for &item in &waiting {
            if let Content::Item(state) = self.entries[item].content {
                self.attach(Some(item), state, id);
            }
        }
        self.waiting.insert(key, waiting);
        for &state in self.machine.openers(phrase_id).iter() {
            let mother = self.machine.mother_of(state);
            if self
                .is_wanted
                .zip(mother)
                .is_none_or(|(is_wanted, mother)| is_wanted[mother])
            {
                self.attach(None, state, id);
            }
        }
    }

    /// The rule of a phrase's lightest derivation.
    pub fn rule_of(&self, phrase: EntryId) -> Option<ProductionId> {
        match self.links[self.entries[phrase].best?].way {
            Way::Completion { rule, .. } => Some(rule),
            Way::Step { .. } => None,
        }
    }

    fn scan(&mut self, item: Option<EntryId>, state: StateId, at: u32) {
        let Some((next, _)) = self.machine.step(state, None) else {
            return;
        };
        let (from, before) = item.map_or((at, Weight::default()), |it| {
            (self.entries[it].from, self.entries[it].weight)
        });
        let weight = Weight {
            cost: before.cost,
            growth: 0,
            words: before.words.saturating_add(1),
            size: u32::MAX,
        };
        let to = at + u32::from(self.words.is_some());
        self.add(
            Content::Item(next),
            from,
            to,
            weight,
            Some(Way::Step {
                item,
                state,
                over: None,
            }),
        );
    }

    fn attach(&mut self, item: Option<EntryId>, state: StateId, over: EntryId) {
        let Entry {
            content: Content::Phrase(phrase),
            from,
            to,
            weight: own,
            ..
        } = self.entries[over]
        else {
            return;
        };
        let label = self.machine.phrases[phrase].label;
        let Some((next, cost)) = self.machine.step(state, Some(label)) else {
            return;
        };
        let (from, before) = item.map_or((from, Weight::default()), |it| {
            (self.entries[it].from, self.entries[it].weight)
        });
        let both_have_words = before.words > 0 && own.words > 0;
        let weight = Weight {
            cost: before.cost + own.cost + cost,
            growth: if both_have_words {
                0
            } else {
                before.growth.max(own.growth)
            },
            words: before.words.saturating_add(own.words),
            size: if both_have_words {
                u32::MAX
            } else {
                before.size.max(own.size)
            },
        };
        self.add(
            Content::Item(next),
            from,
            to,
            weight,
            Some(Way::Step {
                item,
                state,
                over: Some(over),
            }),
        );
    }

    /// The phrases over the whole sentence.
    pub fn spanning(&self) -> impl Iterator<Item = (EntryId, PhraseId)> {
        let end = self.words.map_or(0, <[_]>::len) as u32;
        self.entries
            .iter()
            .filter_map(move |(id, entry)| match entry.content {
                Content::Phrase(phrase) if entry.from == 0 && entry.to == end => Some((id, phrase)),
                _ => None,
            })
    }

    /// The entries that some of these use, themselves included.
    pub fn used_by(&self, mut pending: Vec<EntryId>) -> Table<EntryId, bool> {
        let mut is_used = Table::filled(self.entries.len(), false);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_used[id], true) {
                continue;
            }
            for link in
                std::iter::successors(self.entries[id].latest, |&link| self.links[link].earlier)
            {
                match self.links[link].way {
                    Way::Step { item, over, .. } => pending.extend(item.into_iter().chain(over)),
                    Way::Completion { item, .. } => pending.push(item),
                }
            }
        }
        is_used
    }
}
