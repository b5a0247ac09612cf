//! Whether a sentence does what its sample says. The chart parser decides.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Analysis;
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::ids::Table;
use crate::base::limits::{RequestError, Stop};
use crate::model::dfas::RhsDfas;
use crate::model::{Expectation, Grammar, ProductionId};
use crate::parse::chart::{Chart, ChartParser};
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::readers::pidgin::program::RuleId;
use crate::tree::{Tree, contrast, penn};

#[derive(Default)]
pub(crate) struct Outcome {
    pub count: Option<Count>,
    /// Why it failed, in plain words.
    pub fault: Option<String>,
    /// Readings that should not be there, in Penn brackets.
    pub trees: Vec<String>,
}

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    engine: Result<ChartParser<'a>, Stop>,
    /// Says what else may be to blame for a missing reading.
    gap_note: OnceCell<Option<String>>,
    /// If present, marks each production that a sample's readings use.
    pub coverage: Option<Table<ProductionId, bool>>,
    /// The same for the rules of a `.pidgin` file.
    pub used_rules: FxHashSet<RuleId>,
}

impl<'a> Sampler<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self {
            grammar: &analysis.grammar,
            engine: analysis.chart_parser().map_err(Stop::from),
            gap_note: OnceCell::new(),
            coverage: None,
            used_rules: FxHashSet::default(),
        }
    }

    pub fn run(
        &mut self,
        sentence: &str,
        expectation: &Expectation,
        exact: bool,
        cancel: &Cancel,
    ) -> Result<Outcome, Cancelled> {
        let grammar = self.grammar;
        let judged = match &grammar.pidgin {
            Some(program) => {
                let used = &mut self.used_rules;
                program.judge(grammar, (sentence, exact), expectation, used, cancel)
            }
            None => (self.judge(sentence, expectation, exact, cancel)).map_err(RequestError::from),
        };
        cancel.check()?;
        match judged {
            Ok(outcome) => Ok(outcome),
            Err(limit) => Ok(Outcome {
                fault: Some(format!("This sample could not be checked: {limit}.")),
                ..Outcome::default()
            }),
        }
    }

    /// A note for a sample that should fail, if all goes well until a word that the grammar lacks.
    pub fn unknown_word_note(
        &mut self,
        sentence: &str,
        expectation: &Expectation,
        exact: bool,
        cancel: &Cancel,
    ) -> Option<String> {
        let grammar = self.grammar;
        let should_fail = match expectation {
            Expectation::Readings(number) => *number == 0u8.into(),
            other => *other == Expectation::Fails,
        };
        let sentence = should_fail.then(|| Sentence::new(grammar, sentence, exact))?;
        let sentence = sentence.ok()?;
        let word = sentence.words.get(sentence.known.len())?;
        // A rule that is missing or broken may be the one that has the word.
        if grammar.has_unread_text || self.gap_note.get_or_init(|| gap_note(grammar)).is_some() {
            return None;
        }
        // The deterministic parser looks every word up before it starts.
        if grammar.pidgin.is_none() {
            let parser = self.engine.as_mut().ok()?;
            let chart = parser.parse(&grammar.starts, &sentence.known, cancel);
            if chart.ok()?.viable_words < sentence.known.len() {
                return None;
            }
        }
        Some(format!(
            "This sample fails only because “{word}” is not in the grammar, so it tests no rule. \
             Mend the word, or add it to the grammar."
        ))
    }

    fn judge(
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
