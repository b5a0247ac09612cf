//! Which written daughter each daughter of a phrase is. Earlier items take as much as they can.

use rustc_hash::FxHashSet;

use crate::model::{Item, Symbol};

/// A production's items as a nondeterministic automaton (Thompson 1968).
pub(super) struct ItemNfa {
    states: Vec<MatchState>,
    start: usize,
    /// The daughters in written order.
    pub written: Vec<Symbol>,
}

enum MatchState {
    End,
    /// Which written daughter, counted from the last, and the next state.
    Read(usize, usize),
    /// The next states, the preferred one first.
    Choose(Vec<usize>),
}

impl ItemNfa {
    pub fn new(items: &[Item]) -> Self {
        let mut pattern = Self {
            states: vec![MatchState::End],
            start: 0,
            written: Vec::new(),
        };
        pattern.start = pattern.add_items(items, 0);
        pattern.written.reverse();
        pattern
    }

    /// Builds from right to left, and returns the first state.
    fn add_items(&mut self, items: &[Item], next: usize) -> usize {
        (items.iter().rev()).fold(next, |next, item| self.add_item(item, next))
    }

    fn add_item(&mut self, item: &Item, next: usize) -> usize {
        let group = match item {
            Item::Daughter(daughter) => {
                self.written.push(daughter.symbol);
                return self.add(MatchState::Read(self.written.len() - 1, next));
            }
            Item::Group(group) => group,
        };
        let after = self.add(MatchState::Choose(vec![next]));
        let choices = group.choices.iter().rev();
        let mut firsts: Vec<_> = choices.map(|it| self.add_items(it, after)).collect();
        firsts.reverse();
        firsts.extend(group.is_optional.then_some(next));
        let first = self.add(MatchState::Choose(firsts));
        if group.is_repeated {
            self.states[after] = MatchState::Choose(vec![first, next]);
        }
        first
    }

    fn add(&mut self, state: MatchState) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    /// For each daughter of `shape`, which the production allows, its index in `written`.
    pub fn places(&self, shape: &[Symbol]) -> Vec<usize> {
        let mut places = Vec::new();
        let mut tried = FxHashSet::default();
        let mut pending = vec![(self.start, 0)];
        while let Some((state, read)) = pending.pop() {
            places.truncate(read);
            match &self.states[state] {
                MatchState::End if read == shape.len() => break,
                &MatchState::Read(from_last, next) => {
                    let place = self.written.len() - 1 - from_last;
                    if shape.get(read) == Some(&self.written[place]) {
                        places.push(place);
                        pending.push((next, read + 1));
                    }
                }
                MatchState::Choose(nexts) if tried.insert((state, read)) => {
                    pending.extend(nexts.iter().rev().map(|&next| (next, read)));
                }
                _ => {}
            }
        }
        places
    }
}
