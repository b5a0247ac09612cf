//! One file for each code: its check, its message, its fixes, its documentation and its tests.
//!
//! To add one, write a file with a [`Check`] and list it in [`CHECKS`]. Running the tests with
//! `UPDATE_EXPECT=1` then rewrites `docs/diagnostics.md`.

mod affix_conflict;
mod allowances;
mod ambiguous;
mod center_embedding;
mod code;
mod copies;
mod cycle;
mod duplicate;
mod empty_word;
mod findings;
pub(crate) mod fixes;
#[cfg(test)]
pub(crate) mod fixture;
mod left_recursion;
mod loops;
#[cfg(test)]
mod manual;
mod never_applies;
mod not_nltk;
mod options;
mod pidgin;
mod probabilities;
mod quote;
mod repetition;
mod right_recursion;
mod sample_failed;
mod shown;
mod start_features;
mod suspicious_word;
mod syntax;
#[cfg(test)]
mod tests;
mod tree_room;
mod undefined;
mod unknown_word;
mod unproductive;
mod unreachable;
mod unsupported;
mod useless;

pub use code::{Code, Severity};
pub(crate) use findings::{Details, Findings};
pub use options::CheckOptions;

use quote::quote;

use crate::base::cancel::{Cancel, Cancelled};
use crate::base::parallel;
use crate::base::source::Span;
use crate::document::Document;
use crate::features::compile::Patience;
use shown::Shown;

/// In alphabetical order.
pub(crate) const CHECKS: &[Check] = &[
    affix_conflict::CHECK,
    ambiguous::CHECK,
    center_embedding::CHECK,
    cycle::CHECK,
    duplicate::CHECK,
    empty_word::CHECK,
    left_recursion::CHECK,
    never_applies::CHECK,
    not_nltk::CHECK,
    probabilities::CHECK,
    right_recursion::CHECK,
    sample_failed::CHECK,
    start_features::CHECK,
    suspicious_word::CHECK,
    syntax::CHECK,
    undefined::CHECK,
    unknown_word::CHECK,
    unproductive::CHECK,
    unreachable::CHECK,
    unsupported::CHECK,
];

/// The checks that apply to a document.
pub(crate) fn checks(document: &Document) -> &'static [Check] {
    match document.program() {
        Some(_) => pidgin::CHECKS,
        None => CHECKS,
    }
}

/// The grammar that a check looks at. What turns on a feature grammar's trees is checked on its closure,
/// or not at all until there is time for that.
pub(crate) fn subject<'d>(
    document: &'d Document,
    check: &Check,
    patience: Patience,
    cancel: &Cancel,
) -> Result<Option<&'d Document>, Cancelled> {
    use Code::{Ambiguous, CenterEmbedding, Cycle, LeftRecursion, RightRecursion};
    if !matches!(
        check.code,
        Ambiguous | CenterEmbedding | Cycle | LeftRecursion | RightRecursion
    ) {
        return Ok(Some(document));
    }
    document.settled_plain(patience, cancel)
}

/// From this many productions on, a second thread saves more than it costs.
const MIN_PRODUCTIONS_FOR_THREADS: usize = 500;

/// Each code has its own caps and its own budget for examples, so the order does not matter.
pub(crate) fn run_checks(
    document: &Document,
    options: &CheckOptions,
    cancel: &Cancel,
) -> Result<Shown, Cancelled> {
    let run = |check: &Check| {
        let Some(subject) = subject(document, check, options.patience(), cancel)? else {
            return Ok(Shown::default());
        };
        let mut findings = Findings::new(subject, options, cancel);
        findings.run(check)?;
        findings.show()
    };
    // Only once, before the threads part.
    document.plain(options.patience(), cancel)?;
    let parts = if document.grammar().productions.len() < MIN_PRODUCTIONS_FOR_THREADS {
        checks(document).iter().map(run).collect()
    } else {
        // The first checks all wait for the loops, and their messages will need these tables.
        let warm_up = || _ = document.plain_at_once().analysis.examples();
        parallel::map(checks(document), warm_up, run)
    };
    Ok(Shown::join(parts.into_iter().collect::<Result<_, _>>()?))
}

/// All that there is to one code.
pub(crate) struct Check {
    pub code: Code,
    /// Its section of the manual, in Markdown. The first fenced block, whose language is a file
    /// ending such as `psg`, must get the diagnostic, and any later one must not.
    #[cfg_attr(not(test), expect(dead_code, reason = "a test writes the manual"))]
    pub documentation: &'static str,
    pub run: fn(&mut Findings<'_>),
}

/// Something that the author of a grammar should know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// Whether it is a *finding*. One loop or ambiguity flags many productions, and only a few of
    /// them lead. Every error leads, and so does every diagnostic of the other codes.
    pub lead: bool,
    pub span: Span,
    /// Plain text.
    pub message: String,
    pub production: Option<String>,
    /// An example that shows the fault.
    pub sentence: Option<String>,
    /// The sentence's rival trees, in Penn brackets.
    pub trees: Vec<String>,
    pub related: Vec<Related>,
}

/// How many diagnostics a grammar has of one code and severity, whether or not they are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Total {
    pub code: Code,
    pub severity: Severity,
    /// The leads.
    pub findings: usize,
    /// All, with the leads.
    pub flags: usize,
}

/// Another place that bears on a diagnostic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Related {
    pub span: Span,
    pub message: String,
}
