//! A shortest loop through a production, by breadth-first search.

use rustc_hash::FxHashMap;

use super::lengths::Length;
use super::tables::{Link, Tables};
use crate::base::budget::Budget;
use crate::facts::recursion::{Center, Recursion, Sides, Step};
use crate::model::{CategoryId, ProductionId};
use crate::search::Analysis;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoopKind {
    Left,
    Right,
    Cycle,
    Center(Center),
}

/// Steps that lead from a category back to itself.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// Never empty. The first belongs to a production that was asked about.
    pub steps: Vec<Step>,
    /// For a zigzag, the right-recursive production on it.
    pub partner: Option<ProductionId>,
}

impl LoopKind {
    fn can_start(self, recursion: &Recursion, step: &Step) -> bool {
        let kinds = recursion.kinds(step);
        match self {
            Self::Left => kinds.left,
            Self::Right => kinds.right,
            Self::Cycle => kinds.cycle,
            Self::Center(center) => kinds.center == Some(center),
        }
    }

    /// Where the whole loop leaves its inner category.
    fn sides(self) -> Sides {
        match self {
            Self::Left => Sides::Left,
            Self::Right => Sides::Right,
            Self::Cycle => Sides::Empty,
            Self::Center(_) => Sides::Center,
        }
    }
}

/// A way down from the loop's category.
#[derive(Clone, Copy)]
struct Path {
    last: Step,
    previous: Option<usize>,
    sides: Sides,
    length: Length,
}

struct Search<'a> {
    recursion: &'a Recursion,
    kind: LoopKind,
    /// In order of their number of steps.
    paths: Vec<Path>,
    known: FxHashMap<(CategoryId, Sides), usize>,
}

pub(super) fn shortest(
    analysis: &Analysis,
    tables: &Tables,
    productions: &[ProductionId],
    kind: LoopKind,
    budget: &mut Budget<'_>,
) -> Option<Loop> {
    let recursion = analysis.recursion();
    let category = analysis.grammar.productions[*productions.first()?].category;
    let mut search = Search {
        recursion,
        kind,
        paths: Vec::new(),
        known: FxHashMap::default(),
    };
    for link in first_links(analysis, tables, productions, kind) {
        search.keep(search.extended(None, &link), 0);
    }
    if let Some(&index) = search.known.get(&(category, kind.sides())) {
        return Some(search.finish(search.paths[index]));
    }
    let mut level = 0..search.paths.len();
    while !level.is_empty() {
        // Looking up the closing step spares the widest level, and any category with many daughters.
        let closings = level.clone().flat_map(|index| {
            let (search, links) = (
                &search,
                tables.links(analysis, search.paths[index].last.daughter),
            );
            let closing = links_to(links, category).iter();
            closing.filter_map(move |link| search.extended(Some(index), link))
        });
        let closed = closings.filter(|path| path.sides == kind.sides());
        if let Some(path) = closed.min_by_key(|path| path.length) {
            return Some(search.finish(path));
        }
        for index in level.clone() {
            let links = tables.links(analysis, search.paths[index].last.daughter);
            budget.try_spend(links.len() + 2).ok()?;
            for link in links {
                search.keep(search.extended(Some(index), link), level.end);
            }
        }
        level = level.end..search.paths.len();
    }
    None
}

/// The steps of these productions with which a shortest loop may start.
fn first_links(
    analysis: &Analysis,
    tables: &Tables,
    productions: &[ProductionId],
    kind: LoopKind,
) -> Vec<Link> {
    let grammar = &analysis.grammar;
    let can_start = |link: &Link| kind.can_start(analysis.recursion(), &link.step);
    // A category may have thousands of productions, and its cheapest steps are known.
    if let [first, _, ..] = productions {
        let known = tables.links(analysis, grammar.productions[*first].category);
        let mut cheapest: Vec<_> = known.iter().copied().filter(can_start).collect();
        let is_wanted = |link: &Link| productions.binary_search(&link.step.production).is_ok();
        if cheapest.iter().all(is_wanted) {
            cheapest.sort_by_key(|link| link.step.production);
            return cheapest;
        }
    }
    let mut links = Vec::new();
    tables.visit_links(
        grammar,
        productions,
        |_| true,
        |link| links.extend(Some(link).filter(can_start)),
    );
    links
}

fn links_to(links: &[Link], daughter: CategoryId) -> &[Link] {
    let start = links.partition_point(|link| link.step.daughter < daughter);
    let end = links.partition_point(|link| link.step.daughter <= daughter);
    &links[start..end]
}

impl Search<'_> {
    /// `None` if the step puts words on a side where this kind of loop has none.
    fn extended(&self, previous: Option<usize>, link: &Link) -> Option<Path> {
        let (sides, length) = previous.map_or((Sides::Empty, Length::ZERO), |index| {
            (self.paths[index].sides, self.paths[index].length)
        });
        let adds_before = match self.kind {
            // A zigzag is shown with its partner, even if another way round is shorter.
            LoopKind::Center(Center::Zigzag) => self.is_partner(&link.step),
            _ => link.step.sides.has_words_before(),
        };
        let before = sides.has_words_before() || adds_before;
        let after = sides.has_words_after() || link.step.sides.has_words_after();
        let goal = self.kind.sides();
        let fits = (goal.has_words_before() || !before) && (goal.has_words_after() || !after);
        fits.then(|| Path {
            last: link.step,
            previous,
            sides: Sides::new(before, after),
            length: length + link.length,
        })
    }

    fn is_partner(&self, step: &Step) -> bool {
        step.sides == Sides::Right && self.recursion.kinds(step).right
    }

    /// Paths from `level_start` on have as many steps as this one, so it may replace one of them.
    fn keep(&mut self, path: Option<Path>, level_start: usize) {
        let Some(path) = path else { return };
        let end = (path.last.daughter, path.sides);
        let index = *self.known.entry(end).or_insert(self.paths.len());
        if index == self.paths.len() {
            self.paths.push(path);
        } else if index >= level_start && path.length < self.paths[index].length {
            self.paths[index] = path;
        }
    }

    fn finish(&self, path: Path) -> Loop {
        let back = std::iter::successors(Some(path), |path| Some(self.paths[path.previous?]));
        let mut steps: Vec<_> = back.map(|path| path.last).collect();
        steps.reverse();
        let is_zigzag = self.kind == LoopKind::Center(Center::Zigzag);
        let partner = steps.iter().find(|step| is_zigzag && self.is_partner(step));
        Loop {
            partner: partner.map(|step| step.production),
            steps,
        }
    }
}
