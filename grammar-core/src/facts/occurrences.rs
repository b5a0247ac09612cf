//! What can lie on each side of each daughter, found without multiplying out a production's shapes.

use crate::model::{Item, Symbol};

/// A summary of a set of word strings, in which a second repetition never gains on the first.
pub(crate) trait Measure: Copy {
    /// Of no string at all.
    const IMPOSSIBLE: Self;
    /// Of the empty string alone.
    const EMPTY: Self;

    fn or(self, other: Self) -> Self;
    fn then(self, next: Self) -> Self;
}

/// One daughter as written.
pub(crate) struct Occurrence<M> {
    pub symbol: Symbol,
    pub before: M,
    pub own: M,
    pub after: M,
    /// One round, through this daughter, of the nearest repeated group around it.
    pub repetition: Option<M>,
}

/// An item with its measure, and those of the items inside it.
pub(crate) struct Measured<'a, M> {
    pub item: &'a Item,
    pub measure: M,
    pub choices: Vec<Vec<Self>>,
    /// How many daughters are written in it.
    pub occurrences: usize,
}

pub(crate) fn measure<'a, M: Measure>(
    items: &'a [Item],
    of_symbol: &impl Fn(Symbol) -> M,
) -> Vec<Measured<'a, M>> {
    let measure_item = |item: &'a Item| match item {
        Item::Daughter(daughter) => Measured {
            item,
            measure: of_symbol(daughter.symbol),
            choices: Vec::new(),
            occurrences: 1,
        },
        Item::Group(group) => {
            let choices: Vec<_> = group
                .choices
                .iter()
                .map(|c| measure(c, of_symbol))
                .collect();
            let absent = if group.is_optional {
                M::EMPTY
            } else {
                M::IMPOSSIBLE
            };
            Measured {
                item,
                measure: choices.iter().map(|c| total(c)).fold(absent, M::or),
                occurrences: choices
                    .iter()
                    .flatten()
                    .map(|inner| inner.occurrences)
                    .sum(),
                choices,
            }
        }
    };
    items.iter().map(measure_item).collect()
}

pub(crate) fn total<M: Measure>(items: &[Measured<'_, M>]) -> M {
    items
        .iter()
        .map(|item| item.measure)
        .fold(M::EMPTY, M::then)
}

/// The measure of all the items together.
pub(crate) fn measure_whole<M: Measure>(items: &[Item], of_symbol: &impl Fn(Symbol) -> M) -> M {
    let of_item = |item: &Item| match item {
        Item::Daughter(daughter) => of_symbol(daughter.symbol),
        Item::Group(_) => total(&measure(std::slice::from_ref(item), of_symbol)),
    };
    items.iter().map(of_item).fold(M::EMPTY, M::then)
}

/// Each daughter, in written order.
pub(crate) fn occurrences<M: Measure>(
    items: &[Item],
    of_symbol: &impl Fn(Symbol) -> M,
) -> Vec<Occurrence<M>> {
    let mut occurrences = Vec::with_capacity(items.len());
    list_occurrences(items, of_symbol, &mut occurrences);
    occurrences
}

/// The same, in place of what `occurrences` held, for a pass over many productions.
pub(crate) fn list_occurrences<M: Measure>(
    items: &[Item],
    of_symbol: &impl Fn(Symbol) -> M,
    occurrences: &mut Vec<Occurrence<M>>,
) {
    occurrences.clear();
    if collect_plain(items, of_symbol, occurrences) {
        return;
    }
    occurrences.clear();
    let around = Around {
        before: M::EMPTY,
        after: M::EMPTY,
        round: None,
    };
    collect(&measure(items, of_symbol), around, occurrences);
}

/// A short cut for most of a large grammar. False if one of the items is a group.
fn collect_plain<M: Measure>(
    items: &[Item],
    of_symbol: &impl Fn(Symbol) -> M,
    occurrences: &mut Vec<Occurrence<M>>,
) -> bool {
    for item in items {
        let Item::Daughter(daughter) = item else {
            return false;
        };
        occurrences.push(Occurrence {
            symbol: daughter.symbol,
            before: (occurrences.last()).map_or(M::EMPTY, |sister| sister.before.then(sister.own)),
            own: of_symbol(daughter.symbol),
            after: M::EMPTY,
            repetition: None,
        });
    }
    for index in (1..occurrences.len()).rev() {
        occurrences[index - 1].after = occurrences[index].own.then(occurrences[index].after);
    }
    true
}

#[derive(Clone, Copy)]
struct Around<M> {
    before: M,
    after: M,
    /// The rest of one round of the nearest repeated group.
    round: Option<M>,
}

fn collect<M: Measure>(
    items: &[Measured<'_, M>],
    outer: Around<M>,
    occurrences: &mut Vec<Occurrence<M>>,
) {
    let mut later = vec![M::EMPTY; items.len()];
    for index in (1..items.len()).rev() {
        later[index - 1] = items[index].measure.then(later[index]);
    }
    let mut earlier = M::EMPTY;
    for (item, later) in items.iter().zip(later) {
        let mut around = Around {
            before: outer.before.then(earlier),
            after: later.then(outer.after),
            round: outer.round.map(|round| round.then(earlier).then(later)),
        };
        match item.item {
            Item::Daughter(daughter) => occurrences.push(Occurrence {
                symbol: daughter.symbol,
                before: around.before,
                own: item.measure,
                after: around.after,
                repetition: around.round.map(|round| round.then(item.measure)),
            }),
            Item::Group(group) => {
                if group.is_repeated {
                    let other_rounds = item.measure.or(M::EMPTY);
                    around = Around {
                        before: around.before.then(other_rounds),
                        after: other_rounds.then(around.after),
                        round: Some(M::EMPTY),
                    };
                }
                for choice in &item.choices {
                    collect(choice, around, occurrences);
                }
            }
        }
        earlier = earlier.then(item.measure);
    }
}
