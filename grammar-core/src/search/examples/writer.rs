//! Assembles an example: a spine of steps down from the start, with short phrases on both sides.

use smallvec::{SmallVec, smallvec};

use super::MAX_EXAMPLE_WORDS;
use super::example::Example;
use super::lengths::{Length, Lengths};
use super::shapes::{self, Part, Parts};
use super::tables::{Entry, Tables};
use super::vocabulary::Vocabulary;
use crate::base::budget::Budget;
use crate::base::ids::Id;
use crate::facts::Facts;
use crate::facts::recursion::Step;
use crate::model::{CategoryId, Daughter, Grammar, Item, ProductionId, Symbol};
use crate::tree::{NodeId, TreeBuilder};

/// The work of writing one phrase, besides a unit for each item of its production.
const PHRASE_WORK: usize = 8;
/// How many words an example that need not be the shortest may add for variety.
const SPARE_WORDS: usize = 8;

pub(super) struct Plan<'a> {
    /// Runs of steps, each starting at a mark.
    pub steps: &'a [&'a [Step]],
    /// What lies at the foot of the spine, and whether it has words.
    pub core: (CategoryId, bool),
    pub is_in_sentence: bool,
    pub is_shortest: bool,
}

impl Plan<'_> {
    fn core_part(&self) -> Part {
        let (category, has_words) = self.core;
        Part {
            symbol: Symbol::Category(category),
            has_words,
        }
    }
}

/// One phrase on the spine.
struct Level {
    category: CategoryId,
    sisters: [Parts; 2],
    is_marked: bool,
}

struct Writer<'a> {
    facts: &'a Facts,
    grammar: &'a Grammar,
    tables: &'a Tables,
    budget: &'a mut Budget<'static>,
    vocabulary: Vocabulary,
    /// A sister with more words than this is left as a category.
    max_part_words: usize,
    tree: TreeBuilder,
    nodes: usize,
    marks: Vec<NodeId>,
    stand_ins: Vec<NodeId>,
    is_complete: bool,
}

pub(super) fn write(
    facts: &Facts,
    tables: &Tables,
    plan: &Plan<'_>,
    budget: &mut Budget<'static>,
) -> Option<Example> {
    let mut writer = Writer {
        facts,
        grammar: &facts.grammar,
        tables,
        budget,
        vocabulary: Vocabulary::default(),
        max_part_words: MAX_EXAMPLE_WORDS,
        tree: TreeBuilder::with_capacity(64),
        nodes: 0,
        marks: Vec::new(),
        stand_ins: Vec::new(),
        is_complete: true,
    };
    let (core_category, _) = plan.core;
    let mut inner = Vec::new();
    for run in plan.steps {
        for (index, step) in run.iter().enumerate() {
            inner.push(writer.level(step, index == 0)?);
        }
    }
    let top = inner.first().map_or(core_category, |level| level.category);
    let context = plan.is_in_sentence.then(|| writer.context(top)).flatten();
    let is_sentence = context.is_some();
    let mut spine = context.unwrap_or_default();
    spine.extend(inner);

    writer.share_out_words(&spine, plan);
    writer.write_spine(&spine, plan.core_part());
    Some(Example {
        tree: writer.tree.finish(),
        marks: writer.marks,
        stand_ins: writer.stand_ins,
        is_sentence,
        is_complete: writer.is_complete,
    })
}

impl Writer<'_> {
    fn pay_for(&mut self, production: ProductionId) -> Option<()> {
        self.budget
            .try_spend(PHRASE_WORK + self.tables.sizes[production])
            .ok()
    }

    fn level(&mut self, step: &Step, is_marked: bool) -> Option<Level> {
        self.pay_for(step.production)?;
        let items = self.tables.measure(self.grammar, step.production);
        let sisters = shapes::sisters(&items, step, &self.vocabulary);
        for part in sisters.iter().flatten() {
            self.vocabulary.note(part.symbol);
        }
        Some(Level {
            category: step.mother,
            sisters,
            is_marked,
        })
    }

    /// The spine from a start category down to this one, if there is one within half the budget.
    fn context(&mut self, mut category: CategoryId) -> Option<Vec<Level>> {
        let mut steps = Vec::new();
        let mut affordable = Budget::new(self.budget.left() / 2);
        loop {
            match self.tables.entries[category] {
                Entry::Unreached => return None,
                Entry::Start => break,
                Entry::By(step) => {
                    self.budget.try_spend(1).ok()?;
                    let work = 1 + PHRASE_WORK + self.tables.sizes[step.production];
                    affordable.try_spend(work).ok()?;
                    steps.push(step);
                    category = step.mother;
                }
            }
        }
        steps
            .iter()
            .rev()
            .map(|step| self.level(step, false))
            .collect()
    }

    fn length(&self, part: Part) -> Length {
        let lengths = Lengths::of(self.grammar, &self.tables.lengths, part.symbol);
        lengths.with(part.has_words).unwrap_or_default()
    }

    fn share_out_words(&mut self, spine: &[Level], plan: &Plan<'_>) {
        let sisters = spine
            .iter()
            .flat_map(|level| level.sisters.iter().flatten());
        let mut sizes: Vec<_> = sisters.map(|&part| self.length(part).leaves()).collect();
        let room = MAX_EXAMPLE_WORDS;
        sizes.push(self.length(plan.core_part()).leaves());
        let total = sizes
            .iter()
            .fold(0, |sum: usize, &size| sum.saturating_add(size));
        if total > room {
            let parts = sizes.iter().filter(|&&size| size > 0).count();
            self.max_part_words = (room / parts).max(1);
        } else if !plan.is_shortest {
            self.vocabulary.spare_words = SPARE_WORDS.min(room - total) as u32;
        }
    }

    fn write_spine(&mut self, spine: &[Level], core: Part) {
        for level in spine {
            if level.is_marked {
                self.marks.push(self.next_node());
            }
            self.open(level.category);
            level.sisters[0]
                .iter()
                .for_each(|&part| self.write_part(part));
        }
        self.marks.push(self.next_node());
        self.write_part(core);
        for level in spine.iter().rev() {
            level.sisters[1]
                .iter()
                .for_each(|&part| self.write_part(part));
            self.tree.close();
        }
    }

    fn write_part(&mut self, part: Part) {
        let length = self.length(part);
        let fits = length.leaves() <= self.max_part_words
            && (length.phrases as usize) <= self.budget.left() / PHRASE_WORK;
        // `None` closes a phrase.
        let mut pending: SmallVec<[_; 32]> = smallvec![Some(part)];
        while let Some(next) = pending.pop() {
            let Some(part) = next else {
                self.tree.close();
                continue;
            };
            let Symbol::Category(category) = part.symbol else {
                self.enter(part.symbol);
                continue;
            };
            let daughters = fits
                .then(|| self.daughters(category, part.has_words))
                .flatten();
            if daughters.is_none() {
                self.is_complete = false;
                self.stand_ins
                    .extend(part.has_words.then_some(self.next_node()));
            }
            self.open(category);
            pending.push(None);
            pending.extend(daughters.into_iter().flatten().rev().map(Some));
        }
    }

    fn daughters(&mut self, category: CategoryId, has_words: bool) -> Option<Parts> {
        let production = if has_words {
            self.vocabulary.choose(self.facts, self.tables, category)?
        } else {
            self.tables.short_phrases(self.facts, category).emptiest?
        };
        self.pay_for(production)?;
        let parts = self.only_shape(production).unwrap_or_else(|| {
            let items = self.tables.measure(self.grammar, production);
            shapes::whole(&items, has_words, &self.vocabulary)
        });
        parts
            .iter()
            .for_each(|part| self.vocabulary.note(part.symbol));
        Some(parts)
    }

    /// A short cut for a production that leaves no choice: no group, and nothing that can be empty.
    fn only_shape(&self, production: ProductionId) -> Option<Parts> {
        let mut parts = Parts::new();
        for item in &self.grammar.productions[production].items {
            let &Item::Daughter(Daughter { symbol, .. }) = item else {
                return None;
            };
            if Lengths::of(self.grammar, &self.tables.lengths, symbol)
                .empty
                .is_some()
            {
                return None;
            }
            parts.push(Part {
                symbol,
                has_words: true,
            });
        }
        Some(parts)
    }

    fn next_node(&self) -> NodeId {
        NodeId::new(self.nodes)
    }

    fn open(&mut self, category: CategoryId) {
        self.enter(Symbol::Category(category));
    }

    fn enter(&mut self, symbol: Symbol) {
        self.nodes += 1;
        match symbol {
            Symbol::Category(category) => self.tree.open(category),
            Symbol::Word(word) => {
                self.is_complete &= !self.grammar.words[word].is_empty();
                self.tree.word(word);
            }
        }
    }
}
