//! Answers a question about all the shapes of a production without listing them.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::model::{Daughter, Item, Symbol};

/// What matters about a run of daughters: a monoid with few values, whose default is the empty run.
pub(super) trait Summary: Copy + Default + Eq + Hash {
    fn then(self, next: Self) -> Self;
}

/// A shape to show. Only its start is kept, so that a long production stays linear.
#[derive(Clone, Debug, Default)]
pub(crate) struct Excerpt {
    pub daughters: SmallVec<[Symbol; Self::LONGEST]>,
    pub len: usize,
}

impl Excerpt {
    const LONGEST: usize = 12;

    pub(super) fn of(daughter: Symbol) -> Self {
        Self {
            daughters: SmallVec::from_slice(&[daughter]),
            len: 1,
        }
    }

    pub(super) fn then(&self, next: &Self) -> Self {
        let daughters = self.daughters.iter().chain(&next.daughters);
        Self {
            daughters: daughters.copied().take(Self::LONGEST).collect(),
            len: self.len + next.len,
        }
    }
}

/// Each distinct summary, with a short shape that has it.
pub(super) type Summaries<S> = IndexMap<S, Excerpt, FxBuildHasher>;

pub(super) fn summarize<S: Summary>(items: &[Item], of: &impl Fn(&Daughter) -> S) -> Summaries<S> {
    let mut whole = Summaries::from_iter([Default::default()]);
    for item in items {
        whole = join(&whole, &summarize_item(item, of));
    }
    whole
}

fn summarize_item<S: Summary>(item: &Item, of: &impl Fn(&Daughter) -> S) -> Summaries<S> {
    let group = match item {
        Item::Group(group) => group,
        Item::Daughter(daughter) => {
            return Summaries::from_iter([(of(daughter), Excerpt::of(daughter.symbol))]);
        }
    };
    let mut all = Summaries::default();
    if group.is_optional {
        add(&mut all, Summaries::from_iter([Default::default()]));
    }
    for choice in &group.choices {
        add(&mut all, summarize(choice, of));
    }
    if group.is_repeated {
        let once = all.clone();
        let mut known = 0;
        while known < all.len() {
            known = all.len();
            let longer = join(&all, &once);
            add(&mut all, longer);
        }
    }
    all
}

fn join<S: Summary>(firsts: &Summaries<S>, seconds: &Summaries<S>) -> Summaries<S> {
    let mut joined = Summaries::default();
    for (first, start) in firsts {
        let pairs = seconds.iter();
        add(
            &mut joined,
            pairs.map(|(&second, rest)| (first.then(second), start.then(rest))),
        );
    }
    joined
}

fn add<S: Summary>(all: &mut Summaries<S>, more: impl IntoIterator<Item = (S, Excerpt)>) {
    for (summary, shape) in more {
        if all.get(&summary).is_none_or(|known| shape.len < known.len) {
            all.insert(summary, shape);
        }
    }
}
