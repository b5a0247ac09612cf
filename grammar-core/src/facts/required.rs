//! The grammar cut down to what each production cannot do without.
//!
//! Optional groups are dropped, and every other group becomes a goal of its own, as a category is.
//! That leaves plain sequences, over which a least fixed point needs one counter each.

use crate::base::ids::{Id, Lists, Table, define_id};
use crate::model::{CategoryId, Grammar, Item, Symbol, WordId};

define_id! {
    /// A category, with the same index, or else a group.
    pub(crate) GoalId
}
define_id!(pub(crate) WayId);

/// One way to meet a goal: a production, or one of a group's choices.
#[derive(Debug)]
pub(crate) struct Way {
    pub goal: GoalId,
    pub subgoals: u32,
    pub words: u32,
    /// What in it counts as a word though it matches nothing.
    pub stand_ins: u32,
}

#[derive(Debug)]
pub(crate) struct Required {
    pub goals: usize,
    pub ways: Table<WayId, Way>,
    /// The ways that need each goal, once for each time that they need it.
    pub users: Lists<GoalId, WayId>,
    categories: usize,
}

struct Builder<F> {
    goals: usize,
    ways: Table<WayId, Way>,
    uses: Vec<(GoalId, WayId)>,
    empty_word: Option<WordId>,
    counts_as_word: F,
}

impl Required {
    /// Categories without productions count as words.
    pub fn new(grammar: &Grammar) -> Self {
        Self::assuming(grammar, |_, daughter| {
            grammar.categories[daughter].productions.is_empty()
        })
    }

    /// `counts_as_word` is given a mother and a daughter.
    pub fn assuming(
        grammar: &Grammar,
        counts_as_word: impl Fn(CategoryId, CategoryId) -> bool,
    ) -> Self {
        let mut builder = Builder {
            goals: grammar.categories.len(),
            ways: Table::with_capacity(grammar.productions.len()),
            uses: Vec::with_capacity(2 * grammar.productions.len()),
            empty_word: grammar.words.find(""),
            counts_as_word,
        };
        for production in grammar.productions.values() {
            let mother = production.category;
            builder.add(mother, GoalId::new(mother.index()), &production.items);
        }
        Self {
            goals: builder.goals,
            ways: builder.ways,
            users: Lists::group(builder.goals, &builder.uses),
            categories: grammar.categories.len(),
        }
    }

    /// The categories that have a finished tree made only of `admitted` ways.
    pub fn derivable(&self, admitted: impl Fn(&Way) -> bool) -> Table<CategoryId, bool> {
        let mut missing: Table<WayId, u32> = self.ways.values().map(|way| way.subgoals).collect();
        let mut is_met = Table::filled(self.goals, false);
        let mut ready: Vec<_> = self.ways.ids().filter(|&way| missing[way] == 0).collect();
        while let Some(way) = ready.pop() {
            let way = &self.ways[way];
            if !admitted(way) || std::mem::replace(&mut is_met[way.goal], true) {
                continue;
            }
            for &user in &self.users[way.goal] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
        is_met.values().copied().take(self.categories).collect()
    }
}

impl<F: Fn(CategoryId, CategoryId) -> bool> Builder<F> {
    fn add(&mut self, mother: CategoryId, goal: GoalId, items: &[Item]) {
        let way = self.ways.push(Way {
            goal,
            subgoals: 0,
            words: 0,
            stand_ins: 0,
        });
        for item in items {
            match item {
                Item::Daughter(daughter) => match daughter.symbol {
                    Symbol::Word(word) if Some(word) == self.empty_word => {
                        self.ways[way].stand_ins += 1;
                    }
                    Symbol::Word(_) => self.ways[way].words += 1,
                    Symbol::Category(category) if (self.counts_as_word)(mother, category) => {
                        self.ways[way].stand_ins += 1;
                    }
                    Symbol::Category(category) => self.need(way, GoalId::new(category.index())),
                },
                Item::Group(group) if group.is_optional => {}
                Item::Group(group) => {
                    let subgoal = GoalId::new(self.goals);
                    self.goals += 1;
                    self.need(way, subgoal);
                    for choice in &group.choices {
                        self.add(mother, subgoal, choice);
                    }
                }
            }
        }
    }

    fn need(&mut self, way: WayId, subgoal: GoalId) {
        self.ways[way].subgoals += 1;
        self.uses.push((subgoal, way));
    }
}
