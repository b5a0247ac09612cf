//! Collects what the checks find, unless it is allowed.

use std::ops::Range;

use super::allowances::Allowances;
use super::fixes::{self, Files, Fix, Fixes};
use super::shown::{self, Shown};
use super::{Check, Code, Related};
use crate::base::cancel::{Cancel, Cancelled};
use crate::base::source::{FileId, Span};
use crate::diagnostics::CheckOptions;
use crate::document::Document;
use crate::model::{Grammar, ProductionId, Sample};
use crate::notation::SourceMap;
use crate::search::Analysis;

/// How many diagnostics one request for fixes answers.
const MAX_FIXED: usize = 20;

/// The part of a diagnostic that may be costly to work out. A message converts into one.
#[derive(Debug, Default)]
pub(crate) struct Details {
    pub message: String,
    pub sentence: Option<String>,
    pub trees: Vec<String>,
    pub related: Vec<Related>,
}

impl From<String> for Details {
    fn from(message: String) -> Self {
        Self {
            message,
            ..Self::default()
        }
    }
}

/// What a check reads, and where it reports.
pub(crate) struct Findings<'a> {
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub grammar: &'a Grammar,
    pub map: &'a SourceMap,
    pub options: &'a CheckOptions,
    /// A slow check may just return once this is set.
    pub cancel: &'a Cancel,
    /// The bytes of the main file for which fixes are wanted, if any are.
    pub lines_to_fix: Option<Range<usize>>,
    /// The code of the check that is running.
    code: Code,
    allowances: Allowances<'a>,
    found: Vec<Flagged<'a>>,
    /// Whether what was last reported was silenced.
    was_silenced: bool,
}

/// A diagnostic that has yet to be described.
pub(super) struct Flagged<'a> {
    pub code: Code,
    pub span: Span,
    pub production: Option<ProductionId>,
    /// `None` if it is no lead. Of one code's leads, the lower ranks are the first to be shown.
    pub rank: Option<usize>,
    pub describe: Box<dyn FnOnce() -> Details + 'a>,
    offer: Option<Offer<'a>>,
}

type Offer<'a> = Box<dyn FnOnce(&mut Fixes<'_>) + 'a>;

impl<'a> Findings<'a> {
    pub fn new(document: &'a Document, options: &'a CheckOptions, cancel: &'a Cancel) -> Self {
        Self {
            document,
            analysis: &document.analysis,
            grammar: &document.analysis.grammar,
            map: &document.map,
            options,
            cancel,
            lines_to_fix: None,
            code: Code::Syntax,
            allowances: Allowances::new(&document.map),
            found: Vec::new(),
            was_silenced: false,
        }
    }

    pub fn run(&mut self, check: &Check) -> Result<(), Cancelled> {
        self.code = check.code;
        if !self.options.allow.contains(&check.code) {
            (check.run)(self);
        }
        self.cancel.check()
    }

    /// Reports a stretch of text. `describe` is called only if the diagnostic is shown.
    pub fn at<D: Into<Details>>(&mut self, span: Span, describe: impl FnOnce() -> D + 'a) {
        self.add(span, None, describe);
    }

    /// Reports a whole production.
    pub fn on<D: Into<Details>>(&mut self, id: ProductionId, describe: impl FnOnce() -> D + 'a) {
        self.add(self.map[id].span, Some(id), describe);
    }

    /// Reports a stretch of text, and names the production that it concerns.
    pub fn add<D: Into<Details>>(
        &mut self,
        span: Span,
        production: Option<ProductionId>,
        describe: impl FnOnce() -> D + 'a,
    ) {
        self.push(span, production, Some(0), describe);
    }

    /// Reports a whole production, which is a lead only if it has a rank.
    pub fn ranked<D: Into<Details>>(
        &mut self,
        id: ProductionId,
        rank: Option<usize>,
        describe: impl FnOnce() -> D + 'a,
    ) {
        self.push(self.map[id].span, Some(id), rank, describe);
    }

    /// Whether the running check is silenced on this production.
    pub fn allows(&self, id: ProductionId) -> bool {
        let span = self.map[id].span;
        self.allowances.silence(self.code, span, Some(id))
    }

    fn push<D: Into<Details>>(
        &mut self,
        span: Span,
        production: Option<ProductionId>,
        rank: Option<usize>,
        describe: impl FnOnce() -> D + 'a,
    ) {
        self.was_silenced = self.allowances.silence(self.code, span, production);
        if self.was_silenced {
            return;
        }
        self.found.push(Flagged {
            code: self.code,
            span,
            production,
            rank,
            describe: Box::new(|| describe().into()),
            offer: None,
        });
    }

    /// The plain grammar with this one's trees, unless there is no time to find it.
    pub fn plain(&self) -> Option<&'a Document> {
        self.document
            .settled_plain(self.options.patience(), self.cancel)
            .ok()?
    }

    /// The samples that are to be parsed, with their places.
    pub fn samples(&self) -> Vec<(&'a Sample, Span)> {
        let all = self
            .grammar
            .samples
            .iter()
            .zip(self.map.samples.iter().copied());
        all.filter(|&(_, span)| self.options.samples || self.wants_fixes(span))
            .collect()
    }

    /// Whether fixes are wanted for a diagnostic at this place.
    pub fn wants_fixes(&self, span: Span) -> bool {
        (self.lines_to_fix.as_ref()).is_some_and(|lines| touches(span, lines))
    }

    /// Gives fixes to what was last reported. `offer` is called only if they are asked for.
    pub fn with_fixes(&mut self, offer: impl FnOnce(&mut Fixes<'_>) + 'a) {
        let is_wanted = !self.was_silenced
            && (self.found.last()).is_some_and(|last| self.wants_fixes(last.span));
        if let Some(last) = self.found.last_mut().filter(|_| is_wanted) {
            last.offer = Some(Box::new(offer));
        }
    }

    /// The fixes for what touches `bytes`, or if nothing does, for the rest of their lines.
    pub fn fixes(mut self, bytes: &Range<usize>) -> Result<Vec<Fix>, Cancelled> {
        let mut found = std::mem::take(&mut self.found);
        found.retain(|finding| self.wants_fixes(finding.span));
        if found.iter().any(|finding| touches(finding.span, bytes)) {
            found.retain(|finding| touches(finding.span, bytes));
        }
        found.sort_by_key(|finding| (finding.code, finding.span));
        found.truncate(MAX_FIXED);

        let files = Files::new(self.map);
        let mut mending = Fixes::new(self.document, &files, self.cancel);
        let mut silencing = Fixes::new(self.document, &files, self.cancel);
        for finding in found {
            if let Some(offer) = finding.offer {
                offer(mending.about(finding.code, finding.span));
            }
            fixes::allow(
                silencing.about(finding.code, finding.span),
                finding.production,
            );
            self.cancel.check()?;
        }
        Ok([mending.offered, silencing.offered].concat())
    }

    pub fn show(self) -> Result<Shown, Cancelled> {
        shown::show(self.document, self.options, self.found, self.cancel)
    }
}

fn touches(span: Span, bytes: &Range<usize>) -> bool {
    span.file == FileId::MAIN && span.range().start <= bytes.end && bytes.start <= span.range().end
}
