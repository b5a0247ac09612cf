//! The finite-state formats: choosing the limit, and saying what was kept or what would fit.

use super::elimination::eliminate;
use super::flatten::flatten;
use super::rules::Rules;
use super::{acceptor, att, coordinate, dot, jsgf, losses};
use crate::base::limits::{RequestError, Stop};
use crate::base::prose::counted;
use crate::base::source::FileId;
use crate::document::Document;
use crate::export::{Export, ExportOptions, Format};
use crate::parse::transducer::annotation::Limit;
use crate::parse::transducer::explicit::ExplicitTransducer;
use crate::parse::transducer::{Watch, bounded};
use crate::search::Analysis;

const DEFAULT_DEPTH: u32 = 2;
/// PocketSphinx copies each rule into place. It loads the first many words at once, and the second in seconds.
const FEW_WORDS_IN_FULL: f64 = 500.0;
const MANY_WORDS_IN_FULL: f64 = 10_000.0;
const MAX_ACCEPTOR_STATES: usize = 300_000;

enum Built {
    Machine(ExplicitTransducer),
    Rules(Rules),
}

pub(crate) fn export(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    watch: &Watch<'_>,
) -> Result<Export, RequestError> {
    let analysis = &document.analysis;
    let grammar = &analysis.grammar;
    let limit = choose_limit(analysis, options)?;
    let built = build(analysis, format, limit, watch).map_err(|stop| match stop {
        Stop::TooManyStates(_) => refuse(analysis, format, limit, watch),
        Stop::Cycle(production) => RequestError::Usage(format!(
            "the cycle through {} gives a sentence endless readings, so there is no finite machine",
            document.production_text(production)
        )),
        other => other.into(),
    })?;
    let mut export = Export {
        exact: limit == Limit::None,
        ..Export::default()
    };
    let (size, is_empty) = match &built {
        Built::Machine(whole) => {
            (export.text, export.symbols) = match format {
                Format::Dot => {
                    let is_limited = !matches!(limit, Limit::None | Limit::Depth(0));
                    let picture = dot::write(grammar, whole, is_limited);
                    export.warning = picture.warning;
                    (picture.text, None)
                }
                _ => att::write(grammar, whole).map(|(text, symbols)| (text, Some(symbols)))?,
            };
            let (states, arcs) = (whole.states, whole.transitions.len());
            (export.states, export.arcs) = (Some(states), Some(arcs));
            (
                format!("{} and {}", counted(states, "state"), counted(arcs, "arc")),
                states == 0,
            )
        }
        Built::Rules(rules) => {
            export.text = match format {
                Format::Jsgf => jsgf::write(grammar, document.source(FileId::MAIN).name(), rules),
                _ => coordinate::write(grammar, rules),
            };
            let used = rules.used();
            let productions: usize = used
                .iter()
                .map(|&rule| rules.rules[rule].alternatives.len())
                .sum();
            (counted(productions, "production"), productions == 0)
        }
    };
    export.note = match limit {
        Limit::None => {
            format!("{size}. The grammar has no center-embedding, so the export is exact.")
        }
        Limit::Zigzag(bound) => {
            format!("{size}, for the readings of zigzag degree {bound} or less.")
        }
        Limit::Depth(depth) => format!(
            "{size}, for the readings of depth {depth} or less. Depth counts every phrase in the \
             middle of another, of any category; --bound counts only recursion."
        ),
    };
    if is_empty {
        export.note += " It accepts no sentence.";
        if let Limit::Depth(_) = limit {
            export.note += " Try --bound 1, or a greater --depth.";
        }
    }
    export.note += &losses::note(grammar, format);
    if let (Format::Jsgf, Built::Rules(rules)) = (format, &built)
        && rules.words_in_full() > MANY_WORDS_IN_FULL
    {
        export.note += &format!(
            " A recogniser that copies each rule into place, as PocketSphinx does, will get {:.0} words and may load slowly or not at all.",
            rules.words_in_full()
        );
    }
    if let Some(warning) = &export.warning {
        export.note += &format!(" {warning}");
    }
    Ok(export)
}

fn choose_limit(analysis: &Analysis, options: &ExportOptions) -> Result<Limit, RequestError> {
    let limit = match (options.bound, options.depth) {
        (Some(_), Some(_)) => {
            return Err(RequestError::Usage(
                "give a bound or a depth, not both".to_owned(),
            ));
        }
        (Some(bound), None) => Limit::Zigzag(bound),
        (None, depth) => Limit::Depth(depth.unwrap_or(DEFAULT_DEPTH)),
    };
    let used = analysis
        .dfas()
        .map_err(Stop::from)?
        .reachable(&analysis.grammar.starts);
    let is_needed = used
        .iter()
        .any(|&category| analysis.recursion().is_center_embedded(category));
    Ok(if is_needed { limit } else { Limit::None })
}

fn build(
    analysis: &Analysis,
    format: Format,
    limit: Limit,
    watch: &Watch<'_>,
) -> Result<Built, Stop> {
    let refined = bounded::within(analysis, limit, watch)?;
    if matches!(format, Format::Att | Format::Dot) {
        return ExplicitTransducer::new(analysis, &refined, watch).map(Built::Machine);
    }
    let mut rules = Rules::new(&analysis.grammar, &refined.dfas, &refined.starts, watch)?;
    flatten(&mut rules, format == Format::Coordinate, watch)?;
    if format == Format::Jsgf && rules.words_in_full() > FEW_WORDS_IN_FULL {
        // JSGF keeps no trees, so the sentences alone may give far smaller rules.
        let watch = &Watch {
            max_states: watch.max_states.min(MAX_ACCEPTOR_STATES),
            ..*watch
        };
        let name = &rules.rules[rules.start].name;
        let other = ExplicitTransducer::new(analysis, &refined, watch)
            .and_then(|whole| acceptor::minimal(&whole, watch))
            .and_then(|states| eliminate(&states, name, watch));
        watch.cancel.check()?;
        rules = other
            .ok()
            .filter(|other| other.words_in_full() < rules.words_in_full())
            .unwrap_or(rules);
    }
    Ok(Built::Rules(rules))
}

/// Names a smaller limit that was built and did fit.
fn refuse(analysis: &Analysis, format: Format, limit: Limit, watch: &Watch<'_>) -> RequestError {
    let largest_below = |end: u32, limit: fn(u32) -> Limit| {
        let rising = std::iter::successors(Some(0u32), |size| size.checked_add(1 + size / 4));
        let fits = |&size: &u32| size < end && build(analysis, format, limit(size), watch).is_ok();
        rising.take_while(fits).last()
    };
    let by_depth =
        |end| largest_below(end, Limit::Depth).map(|depth| format!("--depth {depth} fits"));
    let advice = match limit {
        Limit::None => {
            Some("the grammar has no center-embedding, so no bound makes it smaller".to_owned())
        }
        Limit::Depth(depth) => by_depth(depth),
        Limit::Zigzag(bound) => (largest_below(bound, Limit::Zigzag))
            .map(|bound| format!("--bound {bound} fits"))
            .or_else(|| by_depth(DEFAULT_DEPTH + 1)),
    };
    if watch.cancel.check().is_err() {
        return RequestError::Cancelled;
    }
    RequestError::Limit(format!(
        "the export passes the limit of {} states or productions (--max-states); {}",
        watch.max_states,
        advice.as_deref().unwrap_or("not even --depth 0 fits")
    ))
}
