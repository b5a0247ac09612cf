//! Parsing with a feature grammar, which hands each sentence to a plain grammar with its trees.

use super::Parser;
use super::answer::{ParseReport, Reading};
use super::options::{Engine, ParseOptions, View};
use crate::base::cancel::Cancel;
use crate::base::ids::Table;
use crate::base::limits::{RequestError, Stop};
use crate::document::Document;
use crate::document::compiled::Compilation;
use crate::features::compile::{LazyCompiler, Patience, Written};
use crate::features::{Featured, label_text};
use crate::model::CategoryId;
use crate::model::dfas::RhsDfas;
use crate::parse::failure::Sentence;
use crate::parse::forest::Count;
use crate::tree::{NodeId, Tree};

/// How many features of a phrase, and how many phrases, a difference names.
const MAX_NAMED: usize = 3;

pub(super) enum FeatureParser<'a> {
    /// The closure waits for the first sentence, which can be cancelled.
    Unstarted,
    Closed(Box<Parser<'a>>),
    /// With the reason why there is no closure.
    Lazy(Box<LazyCompiler<'a>>, &'a str),
}

pub(super) fn check_options(options: &ParseOptions) -> Result<(), RequestError> {
    match options.from {
        Some(_) => Err(RequestError::Usage(
            "a tape or a view has no features, so --from cannot go with a feature grammar"
                .to_owned(),
        )),
        None => Ok(()),
    }
}

impl<'a> Parser<'a> {
    /// This parser is the backbone's, and says what is wrong wherever features are not to blame.
    pub(super) fn parse_with_features(
        &mut self,
        typed: &str,
        cancel: &Cancel,
    ) -> Result<ParseReport, RequestError> {
        let document = self.document;
        let start = self.options.start.as_ref().map(|_| self.starts[0]);
        if let Some(FeatureParser::Unstarted) = self.features {
            self.features = Some(self.start_features(start, cancel)?);
        }
        let sentence = Sentence::new(document.grammar(), typed, self.options.exact)?;
        let mut report = match &mut self.features {
            Some(FeatureParser::Closed(parser)) => parser.parse(typed, cancel)?,
            Some(FeatureParser::Lazy(compiler, why)) => {
                // Words that the grammar lacks leave the pieces before them.
                let compiled = compiler.compile(&sentence.known, true, cancel)?;
                let plain = document.for_sentence(compiled.plain);
                let options = ParseOptions {
                    engine: Engine::Chart,
                    ..self.options.clone()
                };
                let mut report = plain
                    .plain_parser(document, &options)?
                    .parse(typed, cancel)?;
                if self.options.engine == Engine::Auto {
                    report.add_note(&format!("The chart parser answered. {why}"));
                }
                compiled
                    .doubt
                    .iter()
                    .for_each(|doubt| report.add_note(doubt));
                report
            }
            Some(FeatureParser::Unstarted) | None => return Err(RequestError::Cancelled),
        };
        self.explain_failure(&sentence, start, &mut report, cancel)?;
        Ok(report)
    }

    fn start_features(
        &self,
        start: Option<CategoryId>,
        cancel: &Cancel,
    ) -> Result<FeatureParser<'a>, RequestError> {
        let document = self.document;
        let plain = document.plain(Patience::Full, cancel).map_err(Stop::from)?;
        let lazy = plain
            .grammar()
            .unlisted()
            .zip(document.lazy_compiler(start));
        let Some((why, compiler)) = lazy else {
            return Ok(FeatureParser::Closed(Box::new(
                plain.plain_parser(document, &self.options)?,
            )));
        };
        if self.options.engine == Engine::Transducer || self.options.model.is_some() {
            return Err(RequestError::Limit(format!(
                "only the chart can parse with this grammar. {}",
                why.trim_end_matches('.')
            )));
        }
        Ok(FeatureParser::Lazy(Box::new(compiler), why))
    }

    fn explain_failure(
        &mut self,
        sentence: &Sentence,
        start: Option<CategoryId>,
        report: &mut ParseReport,
        cancel: &Cancel,
    ) -> Result<(), Stop> {
        let Some(failure) = &mut report.failure else {
            return Ok(());
        };
        let grammar = self.document.grammar();
        let is_lazy = matches!(self.features, Some(FeatureParser::Lazy(..)));
        let bare = sentence
            .ids()
            .map(|words| self.chart_parser.parse(&self.starts, words, cancel));
        let is_bare_sentence = bare.transpose()?.is_some_and(|chart| chart.has_reading());
        if !is_bare_sentence {
            if is_lazy {
                let pieces = std::mem::take(&mut failure.pieces);
                *failure =
                    sentence.failure(grammar, &mut self.chart_parser, &self.starts, cancel)?;
                failure.pieces = pieces;
                report.add_note("The words expected are those that the bare names allow.");
            }
            return Ok(());
        }
        // A model may fail on a sentence that the grammar has.
        if self.options.model.is_some() && report.count != Count::ZERO.to_string() {
            return Ok(());
        }
        let blame = self.document.blame_features(start, sentence, cancel)?;
        if is_lazy {
            failure.position = blame.position.unwrap_or(sentence.words.len() + 1);
            failure.expected.clear();
        }
        if is_lazy || blame.clash.is_some() {
            failure.message = blame.message;
        }
        failure.clash = blame.clash;
        Ok(())
    }
}

/// A reading of a compiled grammar.
pub(super) struct Labelled<'a> {
    /// The same tree in the backbone's categories.
    pub bare: Tree,
    pub featured: Option<Featured<'a>>,
}

impl Reading {
    /// Fills in what the features say of a reading.
    pub(super) fn add_features<'a>(
        &mut self,
        document: &Document,
        compilation: &'a Compilation,
        dfas: &RhsDfas,
        tree: &Tree,
        options: &ParseOptions,
    ) -> Labelled<'a> {
        let grammar = document.grammar();
        let productions = tree.productions(dfas);
        let rules: Table<NodeId, _> = productions
            .values()
            .map(|id| id.map(|id| grammar.written(id)))
            .collect();
        let backbone = &compilation.backbone.grammar;
        let evaluate = |features| Featured::new(features, tree, &rules);
        let featured = match backbone.features.as_deref().map(evaluate).transpose() {
            Ok(featured) => featured,
            Err((rule, fault)) => {
                let own = productions
                    .values()
                    .flatten()
                    .find(|&&id| grammar.written(id) == rule);
                let written = Written {
                    backbone,
                    map: &document.map,
                };
                self.trouble = own.map(|&own| {
                    format!(
                        "A reading has no features or meaning, since {}.",
                        written.fault((own, fault))
                    )
                });
                None
            }
        };
        if let Some(featured) = &featured {
            self.featured = options
                .needs(View::Featured)
                .then(|| featured.text(grammar, tree));
            self.meaning = featured.meaning();
        }
        self.labels = Some(tree.clone());
        Labelled {
            bare: tree.relabelled(|category| compilation.labels[category].bare),
            featured,
        }
    }
}

/// Notes what went wrong with any reading's features, and where two readings differ only in them.
pub(super) fn compare_readings(document: &Document, report: &mut ParseReport) {
    let Some(compilation) = document.compilation() else {
        return;
    };
    if let Some(trouble) = report
        .readings
        .iter_mut()
        .find_map(|reading| reading.trouble.take())
    {
        report.add_note(&trouble);
    }
    let mut firsts = rustc_hash::FxHashMap::<Tree, (usize, Tree)>::default();
    for (index, reading) in report.readings.iter_mut().enumerate() {
        let Some(tree) = reading.labels.take() else {
            continue;
        };
        let bare = tree.relabelled(|category| compilation.labels[category].bare);
        if let Some((number, first)) = firsts.get(&bare) {
            let how = difference(document, compilation, &tree, first, &report.words);
            reading.difference = Some(format!(
                "It differs from reading {number} only in features: {how}."
            ));
        } else {
            firsts.insert(bare, (index + 1, tree));
        }
    }
}

/// Names the lowest phrases whose labels differ, since those above them only follow suit.
fn difference(
    document: &Document,
    compilation: &Compilation,
    tree: &Tree,
    other: &Tree,
    words: &[String],
) -> String {
    let differs = |node| tree.symbol(node) != other.symbol(node);
    let is_lowest = |&node: &NodeId| differs(node) && !tree.daughters(node).any(differs);
    let ranges = tree.word_ranges();
    let describe = |node: NodeId| {
        let [own, theirs] = [tree, other].map(|tree| {
            tree.category(node)
                .map(|it| &compilation.labels[it].items[..])
                .unwrap_or_default()
        });
        let name = document.grammar().name(tree.symbol(node));
        let label = |own: &[String], theirs: &[String]| {
            let only = own
                .iter()
                .filter(|item| !theirs.contains(item))
                .take(MAX_NAMED);
            label_text(name, &only.cloned().collect::<Vec<_>>())
        };
        let subject = match words.get(ranges[node].clone()).unwrap_or_default() {
            [] => "an empty phrase".to_owned(),
            words => format!("“{}”", words.join(" ")),
        };
        format!(
            "{subject} is {}, not {}",
            label(own, theirs),
            label(theirs, own)
        )
    };
    let lowest: Vec<_> = tree
        .nodes()
        .filter(is_lowest)
        .take(MAX_NAMED)
        .map(describe)
        .collect();
    lowest.join("; ")
}
