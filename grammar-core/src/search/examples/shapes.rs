//! Picks one short shape of a production.

use smallvec::SmallVec;

use super::lengths::Lengths;
use super::vocabulary::Vocabulary;
use crate::facts::occurrences::{Measured, total};
use crate::facts::recursion::Step;
use crate::model::{Item, Symbol};

/// A daughter that is yet to be written.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub symbol: Symbol,
    pub has_words: bool,
}

pub(super) type Parts = SmallVec<[Part; 8]>;

/// An item that the shape must go through, or may leave out.
#[derive(Clone, Copy)]
struct Slot<'a> {
    item: &'a Measured<'a, Lengths>,
    /// Set for a further round of a repeated group.
    is_spare: bool,
}

type Slots<'a> = SmallVec<[Slot<'a>; 8]>;

fn slots<'a>(items: &'a [Measured<'a, Lengths>]) -> impl DoubleEndedIterator<Item = Slot<'a>> {
    items.iter().map(|item| Slot {
        item,
        is_spare: false,
    })
}

/// The shape with the shortest yield that has words, or has none.
pub(super) fn whole(
    items: &[Measured<'_, Lengths>],
    has_words: bool,
    vocabulary: &Vocabulary,
) -> Parts {
    let mut parts = Parts::new();
    fill(
        &slots(items).collect::<Slots<'_>>(),
        has_words,
        vocabulary,
        &mut parts,
    );
    parts
}

/// The shortest sisters before and after a step's daughter.
pub(super) fn sisters(
    items: &[Measured<'_, Lengths>],
    step: &Step,
    vocabulary: &Vocabulary,
) -> [Parts; 2] {
    let (mut before, mut after) = (Slots::new(), Slots::new());
    split(items, step.place as usize, &mut before, &mut after);
    let sides = [
        (before, step.sides.has_words_before()),
        (after, step.sides.has_words_after()),
    ];
    sides.map(|(slots, has_words)| {
        let mut parts = Parts::new();
        fill(&slots, has_words, vocabulary, &mut parts);
        parts
    })
}

fn split<'a>(
    items: &'a [Measured<'a, Lengths>],
    mut place: usize,
    before: &mut Slots<'a>,
    after: &mut Slots<'a>,
) {
    let Some(index) = locate(items.iter().map(|item| item.occurrences), &mut place) else {
        return;
    };
    let item = &items[index];
    let is_repeated = matches!(item.item, Item::Group(group) if group.is_repeated);
    let spare = is_repeated.then_some(Slot {
        item,
        is_spare: true,
    });
    before.extend(slots(&items[..index]).chain(spare));
    let sizes =
        (item.choices.iter()).map(|choice| choice.iter().map(|inner| inner.occurrences).sum());
    if let Some(choice) = locate(sizes, &mut place) {
        split(&item.choices[choice], place, before, after);
    }
    after.extend(spare.into_iter().chain(slots(&items[index + 1..])));
}

/// Which of the stretches holds `place`, which becomes relative to it.
fn locate(mut sizes: impl Iterator<Item = usize>, place: &mut usize) -> Option<usize> {
    sizes.position(|size| {
        let is_inside = *place < size;
        if !is_inside {
            *place -= size;
        }
        is_inside
    })
}

fn fill(slots: &[Slot<'_>], has_words: bool, vocabulary: &Vocabulary, parts: &mut Parts) {
    let needs_words = |slot: &Slot<'_>| !slot.is_spare && slot.item.measure.empty.is_none();
    // Where every slot could be empty, the one that adds least supplies the words.
    let supplier = (has_words && !slots.iter().any(needs_words))
        .then(|| {
            let offers = slots.iter().enumerate().filter_map(|(index, slot)| {
                let Lengths { empty, worded } = slot.item.measure;
                let (worded, saved) = (
                    worded?,
                    empty.filter(|_| !slot.is_spare).unwrap_or_default(),
                );
                let phrases = i64::from(worded.phrases) - i64::from(saved.phrases);
                Some((worded.stand_ins, worded.words, phrases, index))
            });
            offers.min().map(|(.., index)| index)
        })
        .flatten();
    for (index, slot) in slots.iter().enumerate() {
        let has_words = needs_words(slot) || supplier == Some(index);
        match slot.item.item {
            Item::Daughter(daughter) => parts.push(Part {
                symbol: daughter.symbol,
                has_words,
            }),
            Item::Group(group) if !has_words && (group.is_optional || slot.is_spare) => {}
            Item::Group(group) => {
                let best = slot.item.measure.with(has_words);
                let choice = (slot.item.choices.iter().zip(&group.choices))
                    .filter(|(choice, _)| total(choice).with(has_words) == best)
                    .min_by_key(|(_, items)| vocabulary.repeats(items));
                if let Some((choice, _)) = choice {
                    let inner: Slots<'_> = self::slots(choice).collect();
                    fill(&inner, has_words, vocabulary, parts);
                }
            }
        }
    }
}
