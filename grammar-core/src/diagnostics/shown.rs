//! Decides which flags are shown, describes only those, and counts them all.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::findings::Flagged;
use super::{Code, Diagnostic, Severity, Total};
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::source::{FileId, Span};
use crate::diagnostics::CheckOptions;
use crate::document::Document;
use crate::notation::SourceMap;

#[derive(Default)]
pub(crate) struct Shown {
    /// In file order, once joined.
    pub diagnostics: Vec<Diagnostic>,
    /// One line for each file and code that passed `max_per_code`.
    pub omitted: Vec<Diagnostic>,
    pub totals: Vec<Total>,
}

impl Shown {
    /// Puts together what was shown of different codes.
    pub(super) fn join(parts: Vec<Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.diagnostics.extend(part.diagnostics);
            all.omitted.extend(part.omitted);
            all.totals.extend(part.totals);
        }
        for list in [&mut all.diagnostics, &mut all.omitted] {
            list.sort_by_cached_key(|found| (found.span.file, found.span.start, found.code));
        }
        all.totals.sort_by_key(|total| (total.severity, total.code));
        all
    }
}

/// What one file has of one code, past `max_per_code`.
struct Omitted {
    first: Span,
    /// The worst.
    severity: Severity,
    count: usize,
    has_lead: bool,
}

pub(super) fn show(
    document: &Document,
    options: &CheckOptions,
    mut flags: Vec<Flagged<'_>>,
    cancel: &Cancel,
) -> Result<Shown, Cancelled> {
    let severity = |flag: &Flagged<'_>| severity(&document.map, options, flag);
    // Leads come first, to fill the caps and to have the budget for examples.
    flags.sort_by_cached_key(|flag| {
        let rank = flag.rank.unwrap_or(usize::MAX);
        let span = flag.span;
        (severity(flag), rank, span.file, span.start)
    });
    let mut diagnostics = Vec::new();
    let mut totals = BTreeMap::new();
    let mut in_files: FxHashMap<(FileId, Code), usize> = FxHashMap::default();
    let mut in_all: FxHashMap<Code, usize> = FxHashMap::default();
    let mut omitted: BTreeMap<(FileId, Code), Omitted> = BTreeMap::new();
    // One huge rule may have many faults.
    let mut production_texts = FxHashMap::default();
    for flag in flags {
        cancel.check()?;
        let Flagged { code, span, .. } = flag;
        let severity = severity(&flag);
        let lead = flag.rank.is_some() || severity == Severity::Error;
        let total = totals.entry((severity, code)).or_insert(Total {
            code,
            severity,
            findings: 0,
            flags: 0,
        });
        total.findings += usize::from(lead);
        total.flags += 1;

        if let Some(most) = options.max_findings
            && !(lead && admit(in_all.entry(code).or_default(), most))
        {
            continue;
        }
        if let Some(most) = options.max_per_code
            && !admit(in_files.entry((span.file, code)).or_default(), most)
        {
            let rest = omitted.entry((span.file, code)).or_insert(Omitted {
                first: span,
                severity,
                count: 0,
                has_lead: false,
            });
            rest.first = rest.first.min(span);
            rest.count += 1;
            rest.has_lead |= lead;
            continue;
        }
        let details = (flag.describe)();
        let production = flag.production.map(|id| {
            let text = production_texts.entry(id);
            text.or_insert_with(|| document.production_text(id)).clone()
        });
        diagnostics.push(Diagnostic {
            code,
            severity,
            lead,
            span,
            message: details.message,
            production,
            sentence: details.sentence,
            trees: details.trees,
            related: details.related,
        });
    }
    let omitted = (omitted.into_iter())
        .map(|((_, code), rest)| rest.diagnostic(code))
        .collect();
    Ok(Shown {
        diagnostics,
        omitted,
        totals: totals.into_values().collect(),
    })
}

/// Counts one more, and says whether there was room for it.
fn admit(count: &mut usize, most: usize) -> bool {
    *count += 1;
    *count <= most
}

fn severity(map: &SourceMap, options: &CheckOptions, flag: &Flagged<'_>) -> Severity {
    let &Flagged { code, span, .. } = flag;
    let is_forbidden = matches!(code, Code::LeftRecursion | Code::CenterEmbedding)
        && map.conventions(span.file).forbidden.is_some();
    if is_forbidden || options.deny.contains(&code) {
        Severity::Error
    } else {
        flag.severity
    }
}

impl Omitted {
    fn diagnostic(&self, code: Code) -> Diagnostic {
        let noun = match self.count {
            1 => "diagnostic in this file is",
            _ => "diagnostics in this file are",
        };
        Diagnostic {
            code,
            severity: self.severity,
            lead: self.has_lead,
            span: self.first,
            message: format!(
                "{} more {} {noun} not shown. Run `paratax check --all` to see every one.",
                self.count,
                code.name()
            ),
            production: None,
            sentence: None,
            trees: Vec::new(),
            related: Vec::new(),
        }
    }
}
