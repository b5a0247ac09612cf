//! Follows every choice of operations, word by word.
//!
//! What happens above an incomplete entry depends only on what it needs next, and on the load
//! below. So stacks that agree in these share one level, and the work stays polynomial where the
//! readings do not. Each reading has exactly one run: the one that Clears wherever it can.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::entries::{Clearing, EntryState, Goal, Height, LevelId, StackEntry, StackLevel, Waiter};
use super::queries::{GrammarQueries, LoadId};
use super::runs::Runs;
use super::{Advance, Interpreter, Operation};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table};
use crate::model::dfas::RhsStateId;
use crate::model::{CategoryId, ProductionId, Symbol, WordId};
use crate::parse::forest::{Forest, VertexId};
use crate::parse::left_corners::{CategorySet, LeftCorners, Lookahead, Next};
use crate::readers::{MAX_STEPS, Refusal};

/// A level takes the memory of about this many other steps.
const LEVEL_STEPS: usize = 4;
const NONE: VertexId = VertexId::NONE;

struct RunSearch<'a> {
    interpreter: &'a Interpreter<'a>,
    limit: Option<u32>,
    queries: GrammarQueries<'a>,
    forest: Forest<Operation>,
    levels: Table<LevelId, StackLevel>,
    has_overflowed: bool,
    // The rest is about the place between two words that the search has reached.
    lookahead: Lookahead,
    /// The categories that can end here; `None` at the end of the sentence.
    ending: Option<Arc<CategorySet>>,
    first_new_level: usize,
    new_levels: FxHashMap<Goal, LevelId>,
    entries: FxHashMap<StackEntry, VertexId>,
    agenda: Vec<(StackEntry, VertexId)>,
}

impl Interpreter<'_> {
    pub fn search(
        &self,
        starts: &[CategoryId],
        words: &[WordId],
        limit: Option<u32>,
        cancel: &Cancel,
    ) -> Result<Runs, Refusal> {
        let mut corners = LeftCorners::new(self.dfas);
        let mut search = RunSearch {
            interpreter: self,
            limit,
            queries: GrammarQueries::new(self),
            forest: Forest::default(),
            levels: Table::default(),
            has_overflowed: false,
            lookahead: corners.lookahead(Next::End),
            ending: None,
            first_new_level: 0,
            new_levels: FxHashMap::default(),
            entries: FxHashMap::default(),
            agenda: Vec::new(),
        };
        let mut root = None;
        for read in 0..=words.len() {
            let next = words.get(read).copied();
            search.lookahead = corners.lookahead(next.map_or(Next::End, Next::Word));
            search.ending = next.map(|word| corners.preceding(word));
            match read.checked_sub(1) {
                Some(last) => search.shift(words[last]),
                None => search.start(starts),
            }
            while let Some((entry, vertex)) = search.agenda.pop() {
                cancel.check()?;
                if search.queries.steps > MAX_STEPS {
                    return Err(Refusal::InterpreterTooSlow);
                }
                if search.follow(entry, vertex) && next.is_none() {
                    let root = *root.get_or_insert_with(|| search.forest.add_vertex());
                    (search.forest).add_packed(root, Operation::Accept, [vertex, NONE]);
                }
            }
        }
        Ok(Runs {
            forest: search.forest,
            root,
            has_overflowed: search.has_overflowed,
        })
    }
}

impl RunSearch<'_> {
    fn start(&mut self, starts: &[CategoryId]) {
        let load = self.queries.no_load();
        for &start in starts {
            self.level(Goal {
                symbol: Symbol::Category(start),
                load,
                height: Height::Bottom,
            });
        }
    }

    fn shift(&mut self, word: WordId) {
        let waiting = self.first_new_level..self.levels.len();
        self.first_new_level = self.levels.len();
        self.new_levels = FxHashMap::default();
        self.entries = FxHashMap::default();
        for level in waiting.map(LevelId::new) {
            self.levels[level].results = Vec::new();
            let entry = StackEntry::new(level, EntryState::Complete(Symbol::Word(word)));
            self.add(entry, Operation::Shift(word), [NONE; 2]);
        }
    }

    fn add(&mut self, entry: StackEntry, operation: Operation, parts: [VertexId; 2]) {
        self.queries.steps += 1;
        let can_stand = match (entry.state, &self.ending) {
            (EntryState::Complete(Symbol::Category(it)), Some(ending)) => ending.contains(it),
            (EntryState::Complete(_), _) => true,
            (EntryState::Incomplete { dot, .. }, _) => {
                self.lookahead.can_continue(self.interpreter.dfas, dot)
            }
        };
        if can_stand {
            let vertex = *self.entries.entry(entry).or_insert_with(|| {
                let vertex = self.forest.add_vertex();
                self.agenda.push((entry, vertex));
                vertex
            });
            self.forest.add_packed(vertex, operation, parts);
        }
    }

    /// Opens the level if it is new, and invokes the empty rules that can begin it.
    fn level(&mut self, goal: Goal) -> LevelId {
        if let Some(&level) = self.new_levels.get(&goal) {
            return level;
        }
        self.queries.steps += LEVEL_STEPS;
        let level = self.levels.push(StackLevel::new(goal));
        self.new_levels.insert(goal, level);
        if let Symbol::Category(goal) = goal.symbol {
            for &category in &self.queries.beginnings(goal).empty {
                let entry =
                    StackEntry::new(level, EntryState::Complete(Symbol::Category(category)));
                let advance = Advance::last(None, self.interpreter.dfas.starts[category]);
                self.add(entry, Operation::Invoke(advance), [NONE; 2]);
            }
        }
        level
    }

    /// Does all that can be done with `entry` on top. True if it is a sentence, alone on the stack.
    fn follow(&mut self, entry: StackEntry, vertex: VertexId) -> bool {
        let goal = self.levels[entry.level].goal;
        match (entry.state, goal.symbol) {
            (EntryState::Complete(symbol), _) => {
                self.invoke(entry.level, symbol, vertex);
                if symbol == goal.symbol && entry.clearing == Clearing::Impossible {
                    self.hand_down(entry, vertex);
                    return goal.height == Height::Bottom;
                }
            }
            (EntryState::Incomplete { dot, .. }, Symbol::Category(category))
                if entry.clearing == Clearing::Possible =>
            {
                self.hand_down(entry, vertex);
                if self.queries.beginnings(category).is_left_recursive {
                    self.wait(entry, dot, vertex);
                }
            }
            (EntryState::Incomplete { dot, .. }, _) => self.wait(entry, dot, vertex),
        }
        false
    }

    fn invoke(&mut self, level: LevelId, daughter: Symbol, vertex: VertexId) {
        let (dfas, goal) = (self.interpreter.dfas, self.levels[level].goal);
        let Symbol::Category(wanted) = goal.symbol else {
            return;
        };
        let beginnings = self.queries.beginnings(wanted);
        self.queries.steps += dfas.left_corner_uses[daughter].len() / 16;
        for transition in &dfas.left_corner_uses[daughter] {
            let category = dfas.states[transition.from].category;
            if transition.from != dfas.starts[category] || !beginnings.categories.contains(category)
            {
                continue;
            }
            if dfas.is_accepting(transition.to) {
                let entry =
                    StackEntry::new(level, EntryState::Complete(Symbol::Category(category)));
                let advance = Advance::last(Some(daughter), transition.to);
                self.add(entry, Operation::Invoke(advance), [vertex, NONE]);
            }
            if !self.lookahead.can_continue(dfas, transition.to) {
                continue;
            }
            for production in self.invocable(transition.to, goal.load) {
                let state = EntryState::Incomplete {
                    dot: transition.to,
                    production,
                    completes: category,
                };
                let mut entry = StackEntry::new(level, state);
                if goal.height == Height::Clearable && category == wanted {
                    entry.clearing = Clearing::Possible;
                }
                let advance = Advance::inner(daughter, transition.to);
                self.add(entry, Operation::Invoke(advance), [vertex, NONE]);
            }
        }
    }

    /// A run that loses an entry gives no reading, so it ends here.
    fn invocable(&mut self, dot: RhsStateId, load: LoadId) -> Vec<Option<ProductionId>> {
        let Some(limit) = self.limit else {
            return vec![None];
        };
        let all = self.queries.productions_beyond(dot);
        let fits = |&&it: &&ProductionId| self.queries.entries_of(it, load) < limit as usize;
        let fitting: Vec<_> = all.iter().filter(fits).copied().map(Some).collect();
        self.has_overflowed |= fitting.len() < all.len();
        fitting
    }

    /// Opens a level above `entry` for each daughter that it can take next.
    fn wait(&mut self, entry: StackEntry, dot: RhsStateId, vertex: VertexId) {
        let (dfas, lookahead) = (self.interpreter.dfas, self.lookahead.clone());
        let (below, production) = (self.levels[entry.level].goal, entry.production());
        let categories = (dfas.category_transitions(dot))
            .filter(|&(it, _)| {
                lookahead.started.contains(it) || dfas.start(it).has_nullable_suffix()
            })
            .map(|(category, to)| (Symbol::Category(category), to));
        let words =
            (lookahead.word_transitions(dfas, dot)).map(|(word, to)| (Symbol::Word(word), to));
        for (symbol, to) in categories.chain(words) {
            self.queries.steps += 1;
            let owner = dfas.states[to].accepting.map(|shape| shape.production);
            let can_end = owner.is_some() && (production.is_none() || production == owner);
            let (can_go_on, load) = match production {
                None => (!dfas.transitions[to].is_empty(), below.load),
                Some(production) => {
                    let beyond = self.queries.productions_beyond(to);
                    let added = (production, dfas.states[dot].category);
                    let load = self.queries.add_entry(below.load, added, symbol);
                    (beyond.binary_search(&production).is_ok(), load)
                }
            };
            let can_clear = below.height == Height::Bottom
                && matches!(symbol, Symbol::Category(it) if self.interpreter.cleared.contains(it));
            let last = can_end.then(|| Advance::last(Some(symbol), to));
            let inner = can_go_on.then(|| Advance::inner(symbol, to));
            for advance in last.into_iter().chain(inner) {
                let height = if can_clear && advance.is_last {
                    Height::Clearable
                } else {
                    Height::Higher
                };
                let level = self.level(Goal {
                    symbol,
                    load,
                    height,
                });
                let waiter = Waiter {
                    entry,
                    vertex,
                    advance,
                };
                self.levels[level].waiters.push(waiter);
                for (top, vertex) in self.levels[level].results.clone() {
                    self.join(waiter, top, vertex);
                }
            }
        }
    }

    /// Offers `top` to each entry that can lie under it.
    fn hand_down(&mut self, top: StackEntry, vertex: VertexId) {
        if top.level.index() >= self.first_new_level {
            self.levels[top.level].results.push((top, vertex));
        }
        for index in 0..self.levels[top.level].waiters.len() {
            self.join(self.levels[top.level].waiters[index], top, vertex);
        }
    }

    fn join(&mut self, waiter: Waiter, top: StackEntry, vertex: VertexId) {
        let (entry, operation) = waiter.take(top);
        self.add(entry, operation, [waiter.vertex, vertex]);
    }
}
