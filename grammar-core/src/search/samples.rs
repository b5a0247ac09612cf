//! Whether a sentence does what its sample says. The chart parser decides.

use rustc_hash::FxHashMap;
use rustc_hash::FxHashSet;

use std::cell::OnceCell;

use super::Analysis;
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::Stop;
use crate::base::source::Span;
use crate::model::dfas::RhsDfas;
use crate::model::{CategoryId, Expectation, Grammar, ProductionId, Symbol, WordId};
use crate::parse::chart::{Chart, ChartParser};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::tree::{Tree, contrast, penn};

#[derive(Default)]
pub(crate) struct Outcome {
    pub count: Option<Count>,
    /// Why it failed, in plain words.
    pub fault: Option<String>,
    /// Readings that should not be there, in Penn brackets.
    pub trees: Vec<String>,
    /// The rule at which features clash.
    pub rule: Option<Span>,
}

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    engine: Result<ChartParser<'a>, Stop>,
    /// Says what else may be to blame for a missing reading.
    gap_note: OnceCell<Option<String>>,
    /// If present, marks each production that a sample's readings use.
    pub coverage: Option<Table<ProductionId, bool>>,
}

impl<'a> Sampler<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self {
            grammar: &analysis.grammar,
            engine: analysis.chart_parser().map_err(Stop::from),
            gap_note: OnceCell::new(),
            coverage: None,
        }
    }

    /// For a sample that should fail: the sentence, if it has a word that the grammar lacks and
    /// no missing rule could supply.
    pub fn with_unknown_word(
        &self,
        typed: &str,
        expectation: &Expectation,
        exact: bool,
    ) -> Option<Sentence> {
        let grammar = self.grammar;
        let sentence = expectation
            .is_failure()
            .then(|| Sentence::new(grammar, typed, exact))?;
        sentence.ok().filter(|sentence| {
            sentence.ids().is_none()
                && !grammar.has_unread_text
                && self.gap_note.get_or_init(|| gap_note(grammar)).is_none()
        })
    }

    /// Whether some sentence starts with these words.
    pub fn is_viable(&mut self, words: &[WordId], cancel: &Cancel) -> bool {
        let chart =
            |parser: &mut ChartParser<'a>| parser.parse(&self.grammar.starts, words, cancel).ok();
        (self.engine.as_mut().ok().and_then(chart)).is_some_and(|it| it.viable_words == words.len())
    }

    pub fn judge(
        &mut self,
        sentence: &str,
        expectation: &Expectation,
        exact: bool,
        cancel: &Cancel,
    ) -> Result<Outcome, Stop> {
        let grammar = self.grammar;
        let parser = self.engine.as_mut().map_err(|stop| stop.clone())?;
        let is_tree = matches!(expectation, Expectation::Tree(_));
        let sentence = Sentence::new(grammar, sentence, exact || is_tree)?;
        let chart = sentence
            .ids()
            .map(|words| parser.parse(&grammar.starts, words, cancel));
        let chart = chart.transpose()?;
        let count = (chart.as_ref()).map_or(Ok(Count::ZERO), |chart| chart.count(cancel))?;
        let mut outcome = Outcome {
            count: Some(count.clone()),
            ..Outcome::default()
        };
        let wanted = match expectation {
            Expectation::Fails => Some(Count::ZERO),
            Expectation::Readings(number) => Some(Count::Finite(number.clone())),
            Expectation::Parses | Expectation::Tree(_) => None,
        };
        if let (Some(chart), Some(used)) = (&chart, &mut self.coverage)
            && wanted != Some(Count::ZERO)
        {
            chart
                .productions(cancel)?
                .into_iter()
                .for_each(|id| used[id] = true);
        }
        let is_too_many = match (&count, &wanted) {
            (Count::Finite(count), Some(Count::Finite(wanted))) => count > wanted,
            (Count::Infinite, Some(_)) => true,
            _ => false,
        };
        match (chart.filter(|_| count != Count::ZERO), wanted) {
            (_, Some(wanted)) if wanted == count => {}
            (None, _) => {
                let failure = sentence.failure(grammar, parser, &grammar.starts, cancel)?;
                outcome.fault = Some(format!("This sample has no reading. {}", failure.message));
            }
            (Some(chart), Some(wanted)) => {
                outcome.miscount(grammar, &chart, &count, &wanted, cancel)?;
            }
            (Some(_), None) => {
                if let Expectation::Tree(brackets) = expectation {
                    let fault = tree_fault(grammar, parser.dfas, brackets);
                    outcome.fault = fault.map(|why| format!("No reading has this tree: {why}."));
                }
            }
        }
        if let Some(fault) = &mut outcome.fault
            && !is_too_many
            && let Some(note) = self.gap_note.get_or_init(|| gap_note(grammar))
        {
            *fault += note;
        }
        Ok(outcome)
    }
}

/// Names the broken or missing rule that lies nearest the start category.
fn gap_note(grammar: &Grammar) -> Option<String> {
    for id in grammar.reached() {
        let (category, name) = (&grammar.categories[id], &grammar.names[id]);
        if category.is_incomplete {
            return Some(format!(
                " The cause may be that text which could define {name} was not read."
            ));
        }
        if grammar.is_gap(id) {
            let why = if category.is_external {
                "is external, and matches nothing"
            } else {
                "has no rule"
            };
            return Some(format!(" The cause may be that {name} {why}."));
        }
    }
    None
}

impl Outcome {
    fn miscount(
        &mut self,
        grammar: &Grammar,
        chart: &Chart<'_>,
        count: &Count,
        wanted: &Count,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        let trees = chart.readings(2, grammar.is_weighted, cancel)?;
        self.trees = trees
            .iter()
            .map(|tree| penn::write(grammar, tree))
            .collect();
        let found = match count {
            Count::Infinite => "infinitely many readings".to_owned(),
            _ if trees.len() == 1 => "1 reading".to_owned(),
            _ => format!("{count} readings"),
        };
        let mut fault = match *wanted == Count::ZERO {
            true => format!("This sample should not parse, but it has {found}."),
            false => format!("This sample has {found}, not {wanted}."),
        };
        if let [one, other] = &trees[..]
            && *wanted != Count::ZERO
            && let Some([one, other]) = contrast::contrast(grammar, [one, other])
        {
            fault += &format!(" One has “{one}” where another has “{other}”.");
        }
        self.fault = Some(fault);
        Ok(())
    }
}

/// Checking each node is exact, however many readings the words have.
fn tree_fault(grammar: &Grammar, dfas: &RhsDfas, brackets: &str) -> Option<String> {
    if grammar.compiled.is_some() {
        return bare_tree_fault(grammar, dfas, brackets);
    }
    let tree = match penn::read(grammar, brackets) {
        Ok(tree) => tree,
        Err(why) => return Some(why),
    };
    let name = |node| grammar.name(tree.symbol(node));
    if !(tree.category(Tree::ROOT)).is_some_and(|root| grammar.starts.contains(&root)) {
        return Some(format!("{} is not the start category", name(Tree::ROOT)));
    }
    let mut phrases = tree.nodes().filter(|&node| tree.category(node).is_some());
    let node = phrases.find(|&node| tree.shape(dfas, node).is_none())?;
    let daughter = |daughter| match tree.category(daughter) {
        Some(_) => format!(" {}", name(daughter)),
        None => format!(" '{}'", name(daughter)),
    };
    let daughters: String = tree.daughters(node).map(daughter).collect();
    let daughters = if daughters.is_empty() {
        " ε"
    } else {
        &daughters
    };
    Some(format!("no production allows {} →{daughters}", name(node)))
}

/// The same where each name stands for several labels. It finds those that each node can have.
fn bare_tree_fault(grammar: &Grammar, dfas: &RhsDfas, brackets: &str) -> Option<String> {
    let mut labels = FxHashMap::<_, Vec<_>>::default();
    grammar
        .categories
        .ids()
        .for_each(|id| labels.entry(grammar.bare_name(id)).or_default().push(id));
    let find = |name: &str| labels.get(name).map(|labels| labels[0]);
    let Ok(tree) = penn::read_with(grammar, brackets, find) else {
        return Some("it has a phrase that none of them has".to_owned());
    };
    let mut possible: Table<_, Vec<Symbol>> =
        tree.nodes().map(|node| vec![tree.symbol(node)]).collect();
    for node in tree.nodes().rev() {
        let Some(category) = tree.category(node) else {
            continue;
        };
        let name = grammar.bare_name(category);
        let fits = |&&label: &&CategoryId| {
            let mut dots = FxHashSet::from_iter([dfas.starts[label]]);
            for daughter in tree.daughters(node) {
                let steps = |&dot| {
                    possible[daughter]
                        .iter()
                        .filter_map(move |&symbol| dfas.step(dot, symbol))
                };
                dots = dots.iter().flat_map(steps).collect();
            }
            dots.iter().any(|&dot| dfas.is_accepting(dot))
        };
        let fitting: Vec<_> = labels[name]
            .iter()
            .filter(fits)
            .map(|&it| Symbol::Category(it))
            .collect();
        if fitting.is_empty() {
            return Some(format!("none has this {name}, with these daughters"));
        }
        possible[node] = fitting;
    }
    let is_start = |&start: &CategoryId| possible[Tree::ROOT].contains(&Symbol::Category(start));
    (!grammar.starts.iter().any(is_start))
        .then(|| "its root does not fit the start category".to_owned())
}
