//! Compiles a feature grammar to the plain model: all of it, or as much as one sentence needs.

use super::chart::{Chart, Ending, Limits};
use super::machine::Machine;
use super::plain::{Paths, Plain};
use super::rules::Rules;
use super::store::{Fault, MAX_DEPTH};
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::ids::Table;
use crate::base::limits::{Stop, with_commas};
use crate::model::features::Cell;
use crate::model::{CategoryId, Grammar, ProductionId, WordId};
use crate::notation::SourceMap;

const MAX_PHRASES: usize = 5_000;
const MAX_CLOSURE_LINKS: usize = 150_000;
/// How much deeper and larger than any that is written a label of the closure may be.
const MAX_ADDED_DEPTH: usize = 12;
const MAX_ADDED_CELLS: usize = 200;

pub(super) const SENTENCE_LIMITS: Limits = Limits {
    work: 100_000_000,
    phrases: usize::MAX,
    links: 1_500_000,
    depth: MAX_DEPTH,
    cells: usize::MAX,
    cost: 0,
};

/// How long the closure may take, in cells handled. A million take about ten milliseconds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Patience {
    /// Little enough to come between two keys.
    Typing = 400_000,
    Full = 20_000_000,
}

#[derive(Debug)]
pub(crate) struct Closure {
    pub plain: Plain,
    /// Whether more patience could have listed more.
    pub is_over_budget: bool,
    /// A rule that can be used over and over on the same words, and builds a larger value each time.
    pub growing: Option<ProductionId>,
}

/// A feature grammar as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub backbone: &'a Grammar,
    pub map: &'a SourceMap,
}

impl Written<'_> {
    /// `the rule on line 4`
    pub fn rule(&self, id: ProductionId) -> String {
        format!("the rule on {}", self.map.line_of(self.map[id].span))
    }

    pub fn fault(&self, (rule, fault): (ProductionId, Fault)) -> String {
        format!("{} {fault}", self.rule(rule))
    }

    fn growth(&self, (rule, is_wordless): (ProductionId, bool)) -> String {
        let how = if is_wordless {
            " without adding a word"
        } else {
            ""
        };
        format!("{} builds ever larger values{how}", self.rule(rule))
    }
}

/// Every label, or if they are too many or have no end, those of the shortest phrases.
pub(crate) fn closure(
    rules: &Rules,
    written: Written<'_>,
    patience: Patience,
    cancel: &Cancel,
) -> Result<Closure, Cancelled> {
    let mut machine = Machine::new(rules);
    let limits = Limits {
        work: patience as usize,
        phrases: MAX_PHRASES + written.backbone.productions.len(),
        links: MAX_CLOSURE_LINKS + 4 * written.backbone.productions.len(),
        depth: (deepest_written(rules) + MAX_ADDED_DEPTH).min(MAX_DEPTH),
        cells: MAX_ADDED_DEPTH * rules.largest_category() + MAX_ADDED_CELLS,
        cost: 0,
    };
    let mut chart = Chart::new(&mut machine, None, None, limits);
    let mut is_over_budget = chart.run(|_, _, _| false, cancel)? == Ending::OverBudget;
    // The links come in an order in which each needs only earlier ones.
    let mut links = chart.links.values().as_slice();
    let paths = loop {
        let paths = Paths::new(&chart, links.iter());
        if paths.fits(chart.machine) {
            break paths;
        }
        cancel.check()?;
        links = &links[..links.len() / 2];
        is_over_budget = true;
    };
    let phrases: Vec<_> = chart.spanning().map(|(_, phrase)| phrase).collect();
    let cut = chart.cut;
    let why = match (cut, machine.fault) {
        (Some(cut), _) => Some(written.growth(cut)),
        (_, Some(fault)) => Some(written.fault(fault)),
        _ => is_over_budget.then(|| "they combine in too many ways".to_owned()),
    };
    let unlisted = why.map(|why| {
        format!("The features give more kinds of phrase than can be listed, since {why}.")
    });
    let starts: Vec<_> = phrases
        .into_iter()
        .filter(|&it| machine.cost_as_sentence(it).is_some())
        .collect();
    Ok(Closure {
        plain: paths.write(&machine, written.backbone, written.map, &starts, unlisted),
        is_over_budget,
        growing: cut.filter(|cut| cut.1).map(|cut| cut.0),
    })
}

/// No less than the depth of any category as written.
fn deepest_written(rules: &Rules) -> usize {
    let brackets = |cells: &Vec<Cell>| {
        cells
            .iter()
            .filter(|it| matches!(it, Cell::Structure(_) | Cell::Sequence(..)))
            .count()
    };
    rules.categories().map(brackets).max().unwrap_or(0)
}

/// Parses with a grammar whose labels cannot be listed. It keeps its steps for the next sentence.
pub(crate) struct LazyCompiler<'a> {
    machine: Machine<'a>,
    written: Written<'a>,
    /// The category of the phrases to find, if they are not sentences.
    start: Option<CategoryId>,
    /// The categories that the start leads to.
    is_wanted: Table<CategoryId, bool>,
}

pub(crate) struct ForSentence {
    /// It gives the sentence just the readings that the features do.
    pub plain: Plain,
    /// Why some readings may be missing.
    pub doubt: Option<String>,
}

/// Beyond this many states, a new machine takes the place of the old.
const MAX_KEPT_STATES: usize = 1_000_000;

impl<'a> LazyCompiler<'a> {
    pub fn new(rules: &'a Rules, written: Written<'a>, start: Option<CategoryId>) -> Self {
        Self {
            machine: Machine::new(rules),
            written,
            start,
            is_wanted: wanted_for(written.backbone, start),
        }
    }

    /// With `has_pieces`, a sentence that has no reading gets all its phrases.
    pub fn compile(
        &mut self,
        words: &[WordId],
        has_pieces: bool,
        cancel: &Cancel,
    ) -> Result<ForSentence, Stop> {
        // A remembered step would not repeat its fault.
        if self.machine.fault.is_some() || self.machine.states.len() > MAX_KEPT_STATES {
            self.machine = Machine::new(self.machine.rules);
        }
        let written = self.written;
        let too_much = |why: Option<String>| {
            let limit = format!("{} steps of unification", with_commas(SENTENCE_LIMITS.work));
            let why = why.map_or(String::new(), |why| format!(", since {why}"));
            Stop::Features(format!(
                "the sentence passes the limit of {limit}, or of the chart's size{why}"
            ))
        };
        let mut chart = Chart::new(
            &mut self.machine,
            Some(words),
            Some(&self.is_wanted),
            SENTENCE_LIMITS,
        );
        let ending = chart.run(|_, _, _| false, cancel)?;
        let growth = chart.cut.map(|cut| written.growth(cut));
        if ending == Ending::OverBudget {
            return Err(too_much(growth));
        }
        let mut roots: Vec<_> = chart.spanning().collect();
        roots.retain(|&(_, phrase)| match self.start {
            Some(start) => chart.machine.phrases[phrase].category == start,
            None => chart.machine.cost_as_sentence(phrase).is_some(),
        });
        let (entries, starts): (Vec<_>, Vec<_>) = roots.into_iter().unzip();
        let is_used = chart.used_by(entries);
        let is_at_the_edge = |id| is_used[id] && chart.is_near_cut(id);
        if let Some(growth) = growth
            .as_ref()
            .filter(|_| chart.entries.ids().any(is_at_the_edge))
        {
            return Err(Stop::Features(format!(
                "the readings have no end, since {growth}"
            )));
        }
        if let Some(fault) = chart.machine.fault.filter(|_| starts.is_empty()) {
            return Err(Stop::Features(written.fault(fault)));
        }
        let keeps_all = has_pieces && starts.is_empty();
        let mut paths = Paths::new(
            &chart,
            chart
                .links
                .values()
                .filter(|link| keeps_all || is_used[link.to]),
        );
        if !paths.fits(chart.machine) {
            if !keeps_all {
                return Err(too_much(growth));
            }
            paths = Paths::default();
        }
        let why = growth.or(self.machine.fault.map(|fault| written.fault(fault)));
        Ok(ForSentence {
            plain: paths.write(&self.machine, written.backbone, written.map, &starts, None),
            doubt: why.map(|why| format!("Some readings may be missing, since {why}.")),
        })
    }
}

pub(super) fn wanted_for(backbone: &Grammar, start: Option<CategoryId>) -> Table<CategoryId, bool> {
    let mut is_wanted = Table::filled(backbone.categories.len(), false);
    let reached = start.map_or_else(
        || backbone.reached(),
        |start| backbone.reached_from([start].into_iter()),
    );
    reached.into_iter().for_each(|id| is_wanted[id] = true);
    is_wanted
}
