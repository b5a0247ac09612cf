//! The length of each category's shortest phrases.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

use crate::base::ids::{Id, Lists, Table};
use crate::facts::occurrences::{Measure, Occurrence, occurrences};
use crate::facts::recursion::Sides;
use crate::facts::required::{Required, WayId};
use crate::model::{CategoryId, Grammar, Symbol};

/// The size of a tree, ordered so that real words are preferred to any stand-in. It saturates,
/// since a shortest phrase can be exponentially long.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Length {
    /// Leaves that match nothing: undefined categories and the empty word.
    pub stand_ins: u32,
    pub words: u32,
    pub phrases: u32,
}

impl Length {
    pub const ZERO: Self = Self::new(0, 0, 0);
    pub const PHRASE: Self = Self::new(0, 0, 1);
    const WORD: Self = Self::new(0, 1, 0);
    const STAND_IN: Self = Self::new(1, 0, 0);

    const fn new(stand_ins: u32, words: u32, phrases: u32) -> Self {
        Self {
            stand_ins,
            words,
            phrases,
        }
    }

    pub fn leaves(self) -> usize {
        self.stand_ins.saturating_add(self.words) as usize
    }

    pub fn is_saturated(self) -> bool {
        [self.stand_ins, self.words, self.phrases].contains(&u32::MAX)
    }

    /// Takes a part out of a sum that is not saturated.
    pub fn without(self, part: Self) -> Self {
        Self::new(
            self.stand_ins - part.stand_ins,
            self.words - part.words,
            self.phrases - part.phrases,
        )
    }
}

impl Add for Length {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(
            self.stand_ins.saturating_add(other.stand_ins),
            self.words.saturating_add(other.words),
            self.phrases.saturating_add(other.phrases),
        )
    }
}

/// The shortest yield with no word, and the shortest with some.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengths {
    pub empty: Option<Length>,
    pub worded: Option<Length>,
}

impl Lengths {
    fn only(length: Option<Length>) -> Self {
        Self {
            empty: length.filter(|length| length.leaves() == 0),
            worded: length.filter(|length| length.leaves() > 0),
        }
    }

    pub fn of(grammar: &Grammar, table: &Table<CategoryId, Self>, symbol: Symbol) -> Self {
        match symbol {
            Symbol::Category(category) => table[category],
            Symbol::Word(word) if grammar.words[word].is_empty() => {
                Self::only(Some(Length::STAND_IN))
            }
            Symbol::Word(_) => Self::only(Some(Length::WORD)),
        }
    }

    pub fn with(self, has_words: bool) -> Option<Length> {
        if has_words { self.worded } else { self.empty }
    }

    pub fn shortest(self) -> Option<Length> {
        self.empty.or(self.worded)
    }

    /// Whether the shortest yield has words, if there is one.
    pub fn needs_words(self) -> Option<bool> {
        self.shortest().map(|_| self.empty.is_none())
    }
}

fn least(one: Option<Length>, other: Option<Length>) -> Option<Length> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}

fn sum(one: Option<Length>, other: Option<Length>) -> Option<Length> {
    Some(one? + other?)
}

impl Measure for Lengths {
    const IMPOSSIBLE: Self = Self {
        empty: None,
        worded: None,
    };
    const EMPTY: Self = Self {
        empty: Some(Length::ZERO),
        worded: None,
    };

    fn or(self, other: Self) -> Self {
        Self {
            empty: least(self.empty, other.empty),
            worded: least(self.worded, other.worded),
        }
    }

    #[inline]
    fn then(self, next: Self) -> Self {
        // Most daughters cannot be empty, and then there is nothing to compare.
        if self.empty.is_none() && next.empty.is_none() {
            return Self {
                empty: None,
                worded: sum(self.worded, next.worded),
            };
        }
        Self {
            empty: sum(self.empty, next.empty),
            worded: least(
                sum(self.worded, next.shortest()),
                sum(self.shortest(), next.worded),
            ),
        }
    }
}

impl Occurrence<Lengths> {
    /// What the mother and sisters add to this daughter, if words can lie on just these sides.
    pub(super) fn surroundings(&self, sides: Sides) -> Option<Length> {
        let before = self.before.with(sides.has_words_before())?;
        let after = self.after.with(sides.has_words_after())?;
        self.own.shortest().map(|_| before + after + Length::PHRASE)
    }

    pub(super) fn shortest_surroundings(&self) -> Option<(Sides, Length)> {
        let sides = Sides::new(self.before.needs_words()?, self.after.needs_words()?);
        Some((sides, self.surroundings(sides)?))
    }
}

pub(super) fn of_categories(grammar: &Grammar, required: &Required) -> Table<CategoryId, Lengths> {
    let mut lengths = shortest_yields(grammar, required);
    add_worded_yields_of_nullables(grammar, &mut lengths);
    lengths
}

/// Knuth's generalisation of Dijkstra's algorithm (1977).
fn shortest_yields(grammar: &Grammar, required: &Required) -> Table<CategoryId, Lengths> {
    let ways = &required.ways;
    let mut missing: Table<WayId, u32> = ways.values().map(|way| way.subgoals).collect();
    let mut sums: Table<WayId, Length> = (ways.values())
        .map(|way| {
            let is_category = way.goal.index() < grammar.categories.len();
            Length::new(way.stand_ins, way.words, is_category.into())
        })
        .collect();
    let mut best = Table::filled(required.goals, None);
    let mut ready = BinaryHeap::new();
    let offer = |goal, length, best: &mut Table<_, Option<Length>>, ready: &mut BinaryHeap<_>| {
        if best[goal].is_none_or(|known| length < known) {
            best[goal] = Some(length);
            ready.push(Reverse((length, goal)));
        }
    };
    for way in ways.ids().filter(|&way| missing[way] == 0) {
        offer(ways[way].goal, sums[way], &mut best, &mut ready);
    }
    while let Some(Reverse((length, goal))) = ready.pop() {
        if best[goal] != Some(length) {
            continue;
        }
        for &user in &required.users[goal] {
            sums[user] = sums[user] + length;
            missing[user] -= 1;
            if missing[user] == 0 {
                offer(ways[user].goal, sums[user], &mut best, &mut ready);
            }
        }
    }
    (grammar.categories.values().zip(best.values()))
        .map(|(category, &best)| match category.productions[..] {
            [] => Lengths::only(Some(Length::STAND_IN)),
            _ => Lengths::only(best),
        })
        .collect()
}

/// One daughter supplies the words and its sisters are as short as can be: a shortest-path problem.
fn add_worded_yields_of_nullables(grammar: &Grammar, lengths: &mut Table<CategoryId, Lengths>) {
    let mut ready = BinaryHeap::new();
    let mut mothers = Vec::new();
    for production in grammar.productions.values() {
        let mother = production.category;
        if lengths[mother].empty.is_none() {
            continue;
        }
        for place in occurrences(&production.items, &|symbol| {
            Lengths::of(grammar, lengths, symbol)
        }) {
            let Some((_, around)) = place.shortest_surroundings() else {
                continue;
            };
            if let Some(own) = place.own.worded {
                ready.push(Reverse((around + own, mother)));
            } else if let Symbol::Category(daughter) = place.symbol {
                mothers.push((daughter, (mother, around)));
            }
        }
    }
    let mothers = Lists::group(lengths.len(), &mothers);
    while let Some(Reverse((length, category))) = ready.pop() {
        if lengths[category].worded.is_none() {
            lengths[category].worded = Some(length);
            let next = mothers[category].iter();
            ready.extend(next.map(|&(mother, around)| Reverse((length + around, mother))));
        }
    }
}
