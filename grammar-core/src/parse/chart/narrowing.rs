//! Keeping the readings that have some phrases and lack others, without listing them.
//!
//! Each phrase that is wanted is handed down the forest as a debt, to the one part of an edge
//! whose words hold it, until a vertex pays it. Only an empty phrase can lie in both parts. Then
//! either the first part owes it, or the first is barred from it and the second owes it, so no
//! reading is kept twice.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Chart, Label, NONE};
use crate::base::cancel::Cancel;
use crate::base::ids::{Id, Table};
use crate::base::limits::{MAX_EMPTY_AT_ONE_PLACE, Stop};
use crate::model::CategoryId;
use crate::parse::forest::VertexId;

/// A category over the words `from..to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constituent {
    pub from: u32,
    pub to: u32,
    pub category: CategoryId,
}

/// What a reading must have and lack.
#[derive(Default)]
pub(crate) struct Constraints {
    pub with: Vec<Constituent>,
    pub without: FxHashSet<Constituent>,
}

/// A chart of whole readings, in which even an empty phrase has a vertex for each place.
pub(crate) struct Narrowed<'a>(pub(super) Chart<'a>);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Context {
    words: Range<u32>,
    owed: SmallVec<[Constituent; 1]>,
    barred: SmallVec<[Constituent; 1]>,
}

impl Constraints {
    pub fn is_empty(&self) -> bool {
        self.with.is_empty() && self.without.is_empty()
    }
}

impl<'a> Narrowed<'a> {
    pub fn chart(&self) -> &Chart<'a> {
        &self.0
    }
}

impl<'a> Chart<'a> {
    pub fn narrow(&self, constraints: &Constraints, cancel: &Cancel) -> Result<Narrowed<'a>, Stop> {
        let mut whole = Context {
            words: 0..self.viable_words as u32,
            owed: constraints.with.iter().copied().collect(),
            barred: SmallVec::new(),
        };
        whole.owed.sort_unstable();
        whole.owed.dedup();
        refuse_crowds(&whole.owed)?;
        let narrowing = Narrowing {
            chart: self,
            widths: self.widths(),
            without: &constraints.without,
        };
        let pass = |outer: &Context, label, parts, ways: &mut Vec<_>| {
            narrowing.pass(outer, label, parts, ways);
            Ok::<_, Stop>(())
        };
        let (mut chart, copies) = self.unfold(whole, pass, cancel)?;
        for (index, (_, context)) in copies.into_iter().enumerate() {
            let vertex = VertexId::new(index);
            if chart.category_of(vertex).is_some() {
                chart.phrases.push((vertex, context.words));
            }
        }
        Ok(Narrowed(chart))
    }
}

fn refuse_crowds(wanted: &[Constituent]) -> Result<(), Stop> {
    let mut crowds = FxHashMap::<_, usize>::default();
    for empty in wanted.iter().filter(|it| it.from == it.to) {
        *crowds.entry(empty.from).or_default() += 1;
    }
    if crowds.values().any(|&size| size > MAX_EMPTY_AT_ONE_PLACE) {
        return Err(Stop::TooManyEmptyPhrases);
    }
    Ok(())
}

struct Narrowing<'n> {
    chart: &'n Chart<'n>,
    widths: Table<VertexId, u32>,
    without: &'n FxHashSet<Constituent>,
}

impl Narrowing<'_> {
    /// Adds the contexts of the edge's parts to `ways`, for each way to share out what is owed.
    fn pass(
        &self,
        outer: &Context,
        label: Label,
        parts: [VertexId; 2],
        ways: &mut Vec<[Context; 2]>,
    ) {
        let Range { start, end } = outer.words;
        let made = (self.chart.category(label)).map(|category| Constituent {
            from: start,
            to: end,
            category,
        });
        if made.is_some_and(|it| self.without.contains(&it) || outer.barred.contains(&it)) {
            return;
        }
        let split = match label {
            Label::Word(_) => end - 1,
            _ if parts[1] == NONE => end,
            _ => end - self.widths[parts[1]],
        };
        let extents = [start..split, split..end];
        let holds = |part: usize, it: &Constituent| {
            parts[part] != NONE && extents[part].start <= it.from && it.to <= extents[part].end
        };
        ways.push([0, 1].map(|part| Context {
            words: extents[part].clone(),
            owed: SmallVec::new(),
            barred: (outer.barred.iter().copied().filter(|it| holds(part, it))).collect(),
        }));
        for &debt in outer.owed.iter().filter(|&&debt| Some(debt) != made) {
            match [0, 1].map(|part| holds(part, &debt)) {
                [false, false] => return ways.clear(),
                [true, true] => owe_either(debt, ways),
                [in_first, _] => {
                    let part = usize::from(!in_first);
                    ways.iter_mut().for_each(|way| way[part].owed.push(debt));
                }
            }
        }
    }
}

fn owe_either(debt: Constituent, ways: &mut Vec<[Context; 2]>) {
    for index in 0..ways.len() {
        let [mut first, mut second] = ways[index].clone();
        ways[index][0].owed.push(debt);
        first.barred.push(debt);
        first.barred.sort_unstable();
        second.owed.push(debt);
        ways.push([first, second]);
    }
}
