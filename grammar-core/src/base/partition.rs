//! Finds the states of an automaton that behave alike.
//!
//! It is the partition refinement of Jacobs and Wißmann (2023): only states whose successors have
//! changed class are looked at again, and the largest part of a split keeps its class.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::ids::{Id, Lists, Table};

/// A class's stretch of `order`. Those from `stale` on may no longer belong.
#[derive(Clone, Copy)]
struct ClassRange {
    start: usize,
    stale: usize,
    end: usize,
}

/// Gives each state its class's representative: the first state that it cannot be told from.
/// `describe` may look at the classes of other states; `users` lists, for each state, those that
/// look at it.
pub(crate) fn merge<I: Id, D: Hash + Eq>(
    states: usize,
    users: &Lists<I, I>,
    describe: impl Fn(I, &Table<I, u32>) -> D,
    cancel: &Cancel,
) -> Result<Table<I, I>, Cancelled> {
    let mut order: Vec<I> = (0..states).map(I::new).collect();
    let mut positions: Table<I, usize> = (0..states).collect();
    let mut classes = Table::filled(states, 0u32);
    let mut blocks = vec![ClassRange {
        start: 0,
        stale: 0,
        end: states,
    }];
    let mut pending = std::collections::VecDeque::from([0]);
    while let Some(class) = pending.pop_front() {
        let ClassRange { start, stale, end } = blocks[class];
        let mut parts: IndexMap<D, Vec<I>, FxBuildHasher> = IndexMap::default();
        if start < stale {
            parts.insert(describe(order[start], &classes), Vec::new());
        }
        for &state in &order[stale..end] {
            cancel.check()?;
            parts
                .entry(describe(state, &classes))
                .or_default()
                .push(state);
        }
        let (mut next, mut splits) = (stale, Vec::new());
        for part in parts.values() {
            let start = if splits.is_empty() { start } else { next };
            for &state in part {
                (order[next], positions[state]) = (state, next);
                next += 1;
            }
            splits.push(ClassRange {
                start,
                stale: next,
                end: next,
            });
        }
        splits.sort_by_key(|block| block.end - block.start);
        blocks[class] = splits.pop().unwrap_or(blocks[class]);
        let mut moved = Vec::new();
        for block in splits {
            for &state in &order[block.start..block.end] {
                classes[state] = blocks.len() as u32;
                moved.push(state);
            }
            blocks.push(block);
        }
        for &user in moved.iter().flat_map(|&state| &users[state]) {
            let block = &mut blocks[classes[user] as usize];
            if positions[user] < block.stale {
                if block.stale == block.end {
                    pending.push_back(classes[user] as usize);
                }
                block.stale -= 1;
                let other = order[block.stale];
                order.swap(positions[user], block.stale);
                (positions[other], positions[user]) = (positions[user], block.stale);
            }
        }
    }
    let mut representatives = vec![None; blocks.len()];
    let first = |(state, &class): (I, &u32)| *representatives[class as usize].get_or_insert(state);
    Ok(classes.iter().map(first).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::ids::define_id;

    define_id!(TestStateId);

    #[test]
    fn it_agrees_with_comparing_every_pair() {
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let size = random.usize(1..14);
            let state = |_| {
                (
                    random.u8(..4) == 0,
                    [random.usize(..size), random.usize(..size)],
                )
            };
            let states: Vec<_> = (0..size).map(state).collect();
            let mut alike = vec![vec![true; size]; size];
            for _ in 0..size {
                for (a, b) in (0..size * size).map(|pair| (pair / size, pair % size)) {
                    let next = [0, 1].map(|it| alike[states[a].1[it]][states[b].1[it]]);
                    alike[a][b] &= states[a].0 == states[b].0 && next == [true; 2];
                }
            }
            let transitions = states.iter().enumerate();
            let transitions = transitions.flat_map(|(from, state)| {
                state
                    .1
                    .map(|to| (TestStateId::new(to), TestStateId::new(from)))
            });
            let users = Lists::group(size, &transitions.collect::<Vec<_>>());
            let describe = |id: TestStateId, classes: &Table<TestStateId, u32>| {
                let (is_final, targets) = states[id.index()];
                (is_final, targets.map(|to| classes[TestStateId::new(to)]))
            };
            let merged = merge(size, &users, describe, &Cancel::default()).unwrap();
            for (id, first) in merged.iter() {
                assert_eq!(
                    Some(first.index()),
                    alike[id.index()].iter().position(|&same| same)
                );
            }
        }
    }
}
