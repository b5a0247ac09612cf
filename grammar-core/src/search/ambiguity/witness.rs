//! From an ambiguous phrase to a whole sentence with two trees, in varied words.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::MAX_PHRASE_WORDS;
use super::reduced::{ReducedGrammar, spell};
use super::rivals::Rivals;
use crate::base::cancel::Cancel;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Grammar, ProductionId, Symbol, WordId};
use crate::tree::{Tree, TreeBuilder, Visit};

const MAX_EXAMPLE_WORDS: u64 = 200;
const MAX_CONTEXT_NODES: usize = 20_000;

pub(crate) struct Witness {
    /// It has categories in place of words if it would be very long.
    pub sentence: Vec<Symbol>,
    /// The first has the production at the topmost node where they differ.
    pub trees: [Tree; 2],
    /// What the second has there. It is the same production if that splits two ways.
    pub rival: ProductionId,
}

pub(crate) struct Witnesses<'a> {
    grammar: &'a Grammar,
    dfas: &'a RhsDfas,
    reduced: &'a ReducedGrammar,
    rivals: Rivals<'a>,
    /// Whether the grammar has an extra root, which no witness shows.
    has_root: bool,
}

type Extent = (CategoryId, Range<usize>);

impl<'a> Witnesses<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        dfas: &'a RhsDfas,
        reduced: &'a ReducedGrammar,
        has_root: bool,
    ) -> Self {
        Self {
            grammar,
            dfas,
            reduced,
            rivals: Rivals::new(dfas),
            has_root,
        }
    }

    /// `None` if cancelled, or if the trees are too large to build.
    pub fn build(
        &mut self,
        production: ProductionId,
        cause: &super::Cause,
        cancel: &Cancel,
    ) -> Option<Witness> {
        if let Some(under_root) = cause.under_root {
            return self.rival_starts(under_root, &cause.phrase, cancel);
        }
        let phrases = self.phrases(production, cause, cancel)?;
        let length = phrases[0].words().count();
        let category = self.grammar.productions[production].category;
        let context = self.reduced.outside[self.dfas.starts[category]];
        let is_short = context.saturating_add(length as u64) <= MAX_EXAMPLE_WORDS;
        let write = |spells| {
            let write = |side| WitnessWriter::new(self, spells).sentence(category, &phrases, side);
            write(0).zip(write(1))
        };
        let (one, other) = is_short
            .then(|| write(true))
            .flatten()
            .or_else(|| write(false))?;
        Some(Witness {
            rival: phrases[1].shape(self.dfas, Tree::ROOT)?.production,
            sentence: one.1,
            trees: [self.unrooted(one.0)?, self.unrooted(other.0)?],
        })
    }

    /// [`Witness::rival`], without the cost of a whole sentence.
    pub fn rival(
        &mut self,
        production: ProductionId,
        cause: &super::Cause,
        cancel: &Cancel,
    ) -> Option<ProductionId> {
        if let Some(under_root) = cause.under_root {
            return Some(self.rival_starts(under_root, &cause.phrase, cancel)?.rival);
        }
        let [_, other] = self.phrases(production, cause, cancel)?;
        Some(other.shape(self.dfas, Tree::ROOT)?.production)
    }

    /// The two readings of the ambiguous phrase. What they share is as short as it can be.
    fn phrases(
        &mut self,
        production: ProductionId,
        cause: &super::Cause,
        cancel: &Cancel,
    ) -> Option<[Tree; 2]> {
        let phrases = self.rivals(production, &cause.phrase, cancel)?;
        let shorter = spell(self.dfas, &form(&phrases), MAX_PHRASE_WORDS)
            .filter(|words| words.len() < cause.phrase.len())
            .and_then(|words| self.rivals(production, &words, cancel));
        Some(shorter.unwrap_or(phrases))
    }

    /// A sentence as two start categories read it, the first being that of `under_root`.
    pub(super) fn rival_starts(
        &mut self,
        under_root: ProductionId,
        words: &[WordId],
        cancel: &Cancel,
    ) -> Option<Witness> {
        let [one, other] = self.rivals(under_root, words, cancel)?;
        let trees = [self.unrooted(one)?, self.unrooted(other)?];
        Some(Witness {
            sentence: words.iter().copied().map(Symbol::Word).collect(),
            rival: trees[1].shape(self.dfas, Tree::ROOT)?.production,
            trees,
        })
    }

    fn unrooted(&self, tree: Tree) -> Option<Tree> {
        if !self.has_root {
            return Some(tree);
        }
        let start = tree.daughters(Tree::ROOT).next()?;
        Some(tree.subtree(start))
    }

    fn rivals(
        &mut self,
        production: ProductionId,
        words: &[WordId],
        cancel: &Cancel,
    ) -> Option<[Tree; 2]> {
        let category = self.grammar.productions[production].category;
        self.rivals.find(category, production, words, cancel)
    }
}

/// The largest phrases with words that both trees have below their roots, from left to right.
fn shared(trees: &[Tree; 2]) -> Vec<Extent> {
    let extents = |tree: &Tree| {
        let ranges = tree.word_ranges();
        let extent = |node| Some((tree.category(node)?, ranges[node].clone()));
        tree.nodes()
            .skip(1)
            .filter_map(extent)
            .collect::<Vec<Extent>>()
    };
    let others: FxHashSet<Extent> = extents(&trees[1]).into_iter().collect();
    let mut shared = extents(&trees[0]);
    let mut covered = 0;
    shared.retain(|extent| {
        let is_kept = extent.1.start >= covered && !extent.1.is_empty() && others.contains(extent);
        covered = if is_kept { extent.1.end } else { covered };
        is_kept
    });
    shared
}

/// The words, with each shared phrase as its category.
fn form(trees: &[Tree; 2]) -> Vec<Symbol> {
    let mut form: Vec<_> = trees[0].words().map(Symbol::Word).collect();
    for (category, extent) in shared(trees).into_iter().rev() {
        form.splice(extent, [Symbol::Category(category)]);
    }
    form
}

/// Writes one tree of the sentence. Both trees meet the same words, and so vary them alike.
struct WitnessWriter<'a> {
    dfas: &'a RhsDfas,
    reduced: &'a ReducedGrammar,
    /// Whether categories get words, or stand for themselves.
    spells: bool,
    tree: TreeBuilder,
    sentence: Vec<Symbol>,
    times_used: FxHashMap<WordId, usize>,
    context_nodes: usize,
}

impl<'a> WitnessWriter<'a> {
    fn new(witnesses: &Witnesses<'a>, spells: bool) -> Self {
        Self {
            dfas: witnesses.dfas,
            reduced: witnesses.reduced,
            spells,
            tree: TreeBuilder::default(),
            sentence: Vec::new(),
            times_used: FxHashMap::default(),
            context_nodes: 0,
        }
    }

    fn sentence(
        mut self,
        category: CategoryId,
        phrases: &[Tree; 2],
        side: usize,
    ) -> Option<(Tree, Vec<Symbol>)> {
        let way_down = self.reduced.way_down(self.dfas, category);
        for transition in &way_down {
            self.tree.open(self.dfas.states[transition.from].category);
            self.sisters(self.reduced.daughters_before(transition.from))?;
        }
        self.phrase(phrases, side);
        for transition in way_down.iter().rev() {
            self.sisters(self.dfas.shortest_rest(transition.to).collect())?;
            self.tree.close();
        }
        Some((self.tree.finish(), self.sentence))
    }

    fn sisters(&mut self, symbols: Vec<Symbol>) -> Option<()> {
        let mut pending: Vec<_> = symbols.into_iter().rev().map(Some).collect();
        while let Some(next) = pending.pop() {
            match next {
                None => self.tree.close(),
                Some(Symbol::Word(word)) => self.vary(word),
                Some(Symbol::Category(category)) if !self.spells => self.unspelled(category),
                Some(Symbol::Category(_)) if self.context_nodes == MAX_CONTEXT_NODES => {
                    return None;
                }
                Some(Symbol::Category(category)) => {
                    self.context_nodes += 1;
                    self.tree.open(category);
                    pending.push(None);
                    let first = pending.len();
                    pending.extend(
                        self.dfas
                            .shortest_rest(self.dfas.starts[category])
                            .map(Some),
                    );
                    pending[first..].reverse();
                }
            }
        }
        Some(())
    }

    fn phrase(&mut self, phrases: &[Tree; 2], side: usize) {
        let tree = &phrases[side];
        let ranges = phrases[side].word_ranges();
        let unspelled = FxHashSet::from_iter(if self.spells {
            Vec::new()
        } else {
            shared(phrases)
        });
        // A last daughter that is a word may be all that tells its production from another.
        let ends_in_word = |tree: &Tree| {
            tree.daughters(Tree::ROOT)
                .last()
                .is_some_and(|last| tree.category(last).is_none())
        };
        let fixed = phrases
            .iter()
            .any(ends_in_word)
            .then_some(ranges[Tree::ROOT].end);
        let mut walk = tree.walk();
        while let Some(visit) = walk.next() {
            match visit {
                Visit::Enter(node) => match tree.symbol(node) {
                    Symbol::Word(word) if Some(ranges[node].end) == fixed => self.word(word),
                    Symbol::Word(word) => self.vary(word),
                    Symbol::Category(category)
                        if node != Tree::ROOT
                            && unspelled.contains(&(category, ranges[node].clone())) =>
                    {
                        self.unspelled(category);
                        walk.find(|&later| later == Visit::Leave(node));
                    }
                    Symbol::Category(category) => self.tree.open(category),
                },
                Visit::Leave(node) if tree.category(node).is_some() => self.tree.close(),
                Visit::Leave(_) => {}
            }
        }
    }

    fn unspelled(&mut self, category: CategoryId) {
        self.tree.open(category);
        self.tree.close();
        self.sentence.push(Symbol::Category(category));
    }

    /// Writes the next word of the class.
    fn vary(&mut self, word: WordId) {
        let representative = self.reduced.representatives[word];
        let class = &self.reduced.classes[representative];
        let times = self.times_used.entry(representative).or_default();
        *times += 1;
        let next = class[(*times - 1) % class.len()];
        self.word(next);
    }

    fn word(&mut self, word: WordId) {
        self.tree.word(word);
        self.sentence.push(Symbol::Word(word));
    }
}
