//! Keeping the readings that have some phrases and lack others, without listing them.
//!
//! It is a product of the forest with a top-down tree automaton, whose state is the [`Obligations`]
//! of a vertex. A required phrase is handed down to the one child whose words hold it, until a
//! vertex is that phrase. A packed node is dropped if neither child can take it.
//!
//! Take *a a a* with `S -> S S | 'a'`, and require `S 0..2`:
//!
//! ```text
//! packed node of S → S S · 0..3    what becomes of S 0..2
//! [S → S · S 0..2, S 2..3]         the first child takes it, and has it
//! [S → S · S 0..1, S 1..3]         it fits in neither, so this is dropped
//! ```
//!
//! Only an empty phrase can lie in both children. Then either the first must have it, or the first
//! must lack it and the second must have it, so no reading is kept twice.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Chart, ChartLabel, NONE};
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
    /// For a phrase of `with` that may be of any of several categories: each of them, by a made-up one.
    pub classes: FxHashMap<CategoryId, FxHashSet<CategoryId>>,
}

/// Any of some categories over the words `from..to`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PhraseClass {
    pub from: u32,
    pub to: u32,
    pub categories: Vec<CategoryId>,
}

/// A chart of whole readings, in which even an empty phrase has a vertex for each place.
pub(crate) struct Narrowed<'a>(pub(super) Chart<'a>);

/// What the derivations of one vertex, over `words`, must have and must lack.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Obligations {
    words: Range<u32>,
    required: SmallVec<[Constituent; 1]>,
    barred: SmallVec<[Constituent; 1]>,
}

impl Constraints {
    pub fn require(
        &mut self,
        PhraseClass {
            from,
            to,
            categories,
        }: PhraseClass,
    ) {
        let made_up = CategoryId::new(u32::MAX as usize - 1 - self.classes.len());
        let category = if let [only] = categories[..] {
            only
        } else {
            made_up
        };
        if category == made_up {
            self.classes
                .insert(made_up, categories.into_iter().collect());
        }
        self.with.push(Constituent { from, to, category });
    }

    pub fn forbid(
        &mut self,
        PhraseClass {
            from,
            to,
            categories,
        }: PhraseClass,
    ) {
        self.without
            .extend(
                categories
                    .into_iter()
                    .map(|category| Constituent { from, to, category }),
            );
    }

    fn is(&self, wanted: &Constituent, made: Constituent) -> bool {
        let is_in_class = || {
            self.classes
                .get(&wanted.category)
                .is_some_and(|it| it.contains(&made.category))
        };
        (wanted.from, wanted.to) == (made.from, made.to)
            && (wanted.category == made.category || is_in_class())
    }
}

impl<'a> Narrowed<'a> {
    pub fn chart(&self) -> &Chart<'a> {
        &self.0
    }
}

impl<'a> Chart<'a> {
    pub fn narrow(&self, constraints: &Constraints, cancel: &Cancel) -> Result<Narrowed<'a>, Stop> {
        let mut whole = Obligations {
            words: 0..self.viable_words as u32,
            required: constraints.with.iter().copied().collect(),
            barred: SmallVec::new(),
        };
        whole.required.sort_unstable();
        whole.required.dedup();
        refuse_crowds(&whole.required)?;
        let narrowing = Narrowing {
            chart: self,
            widths: self.widths(),
            constraints,
        };
        let pass = |outer: &Obligations, label, children, sharings: &mut Vec<_>| {
            narrowing.pass(outer, label, children, sharings);
            Ok::<_, Stop>(())
        };
        let (mut chart, copies) = self.product(whole, pass, cancel)?;
        for (index, (_, obligations)) in copies.into_iter().enumerate() {
            let vertex = VertexId::new(index);
            if chart.category_of(vertex).is_some() {
                chart.phrases.push((vertex, obligations.words));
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
    constraints: &'n Constraints,
}

impl Narrowing<'_> {
    /// Adds to `sharings` the children's obligations, for each way to share out those of `outer`.
    fn pass(
        &self,
        outer: &Obligations,
        label: ChartLabel,
        children: [VertexId; 2],
        sharings: &mut Vec<[Obligations; 2]>,
    ) {
        let Range { start, end } = outer.words;
        let made = (self.chart.category(label)).map(|category| Constituent {
            from: start,
            to: end,
            category,
        });
        let is_made = |phrase: &Constituent| made.is_some_and(|it| self.constraints.is(phrase, it));
        if made.is_some_and(|it| self.constraints.without.contains(&it))
            || outer.barred.iter().any(is_made)
        {
            return;
        }
        let boundary = match label {
            ChartLabel::Word(_) => end - 1,
            _ if children[1] == NONE => end,
            _ => end - self.widths[children[1]],
        };
        let extents = [start..boundary, boundary..end];
        let holds = |child: usize, it: &Constituent| {
            children[child] != NONE
                && extents[child].start <= it.from
                && it.to <= extents[child].end
        };
        sharings.push([0, 1].map(|child| Obligations {
            words: extents[child].clone(),
            required: SmallVec::new(),
            barred: (outer.barred.iter().copied().filter(|it| holds(child, it))).collect(),
        }));
        for &phrase in outer.required.iter().filter(|phrase| !is_made(phrase)) {
            match [0, 1].map(|child| holds(child, &phrase)) {
                [false, false] => return sharings.clear(),
                [true, true] => require_of_either(phrase, sharings),
                [in_first, _] => {
                    let child = usize::from(!in_first);
                    sharings
                        .iter_mut()
                        .for_each(|sharing| sharing[child].required.push(phrase));
                }
            }
        }
    }
}

fn require_of_either(phrase: Constituent, sharings: &mut Vec<[Obligations; 2]>) {
    for index in 0..sharings.len() {
        let [mut first, mut second] = sharings[index].clone();
        sharings[index][0].required.push(phrase);
        first.barred.push(phrase);
        first.barred.sort_unstable();
        second.required.push(phrase);
        sharings.push([first, second]);
    }
}
