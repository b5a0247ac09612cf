//! The library's diagnostics in the protocol's terms.

use std::collections::BTreeMap;

use grammar_core::{CheckReport, FileId, Severity, Span};
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, Range,
    Url,
};

use crate::lsp::paths::file_name;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::workarounds::Panicked;

const SOURCE: &str = "paratax";

/// How many related places a message lists, for a client that cannot show them apart.
const MAX_FOLDED: usize = 3;

/// The buffer's own diagnostics, and on each `%import` one for each code in each imported file.
pub(super) fn report(snapshot: &Snapshot, report: &CheckReport) -> Vec<Diagnostic> {
    let mut batch = Vec::new();
    let mut imported = BTreeMap::<_, Vec<_>>::new();
    for found in report.diagnostics.iter().chain(&report.omitted) {
        match found.span.file() {
            FileId::MAIN => batch.push(own(snapshot, found)),
            file => imported.entry((file, found.code)).or_default().push(found),
        }
    }
    let mut import_ranges = BTreeMap::new();
    for ((file, _), mut alike) in imported {
        alike.sort_by_key(|found| is_hint(snapshot, found));
        let range = import_ranges
            .entry(file)
            .or_insert_with(|| snapshot.import_range(file));
        batch.push(summary(snapshot, *range, &alike));
    }
    batch
}

/// A flag that is no finding still marks its production, but stays out of the list of problems.
fn is_hint(snapshot: &Snapshot, found: &grammar_core::Diagnostic) -> bool {
    !found.lead && !snapshot.settings.show_all
}

fn own(snapshot: &Snapshot, found: &grammar_core::Diagnostic) -> Diagnostic {
    let related = found
        .related
        .iter()
        .map(|place| related(snapshot, place.span, &place.message));
    Diagnostic {
        range: snapshot.location(found.span).range,
        severity: Some(match found.severity {
            _ if is_hint(snapshot, found) => DiagnosticSeverity::HINT,
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(found.code.name().to_owned())),
        source: Some(SOURCE.to_owned()),
        message: found.message.clone(),
        related_information: Some(related.collect::<Vec<_>>()).filter(|all| !all.is_empty()),
        ..Default::default()
    }
}

/// Stands for all of one code in one imported file: it quotes the first, takes its severity, and
/// links to each.
fn summary(snapshot: &Snapshot, range: Range, alike: &[&grammar_core::Diagnostic]) -> Diagnostic {
    let first = alike[0];
    let place = describe(&snapshot.location(first.span), &snapshot.uri);
    let more = if alike.len() > 1 {
        " That file has more of this kind."
    } else {
        ""
    };
    let links = alike
        .iter()
        .map(|found| related(snapshot, found.span, &found.message));
    Diagnostic {
        range,
        message: format!("In {place}: {}{more}", first.message),
        related_information: Some(links.collect()),
        ..own(snapshot, first)
    }
}

fn related(snapshot: &Snapshot, span: Span, message: &str) -> DiagnosticRelatedInformation {
    DiagnosticRelatedInformation {
        location: snapshot.location(span),
        message: message.to_owned(),
    }
}

/// Says that a check broke down, so that a lack of diagnostics is not taken for a clean grammar.
pub(super) fn failure(known: &[Diagnostic], panic: &Panicked) -> Vec<Diagnostic> {
    let failure = Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.to_owned()),
        message: format!("This grammar was not fully checked. {panic}"),
        ..Default::default()
    };
    let others = known.iter().filter(|&other| *other != failure).cloned();
    others.chain([failure.clone()]).collect()
}

/// Moves the related places into the message.
pub(super) fn fold_related(diagnostic: &mut Diagnostic, here: &Url) {
    let mut places = diagnostic.related_information.take().unwrap_or_default();
    let quoted = |first: &DiagnosticRelatedInformation| {
        first.location.uri != *here && diagnostic.message.contains(&first.message)
    };
    if places.first().is_some_and(quoted) {
        places.remove(0);
    }
    for place in places.iter().take(MAX_FOLDED) {
        diagnostic.message += &format!(
            "\nSee {}: {}",
            describe(&place.location, here),
            place.message
        );
    }
    if places.len() > MAX_FOLDED {
        diagnostic.message += "\n…";
    }
}

/// `line 3`, or `lexicon.psg, line 3` in another file.
fn describe(location: &Location, here: &Url) -> String {
    let line = location.range.start.line + 1;
    if location.uri == *here {
        return format!("line {line}");
    }
    format!("{}, line {line}", file_name(&location.uri))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::workarounds::compute;

    #[tokio::test]
    async fn a_check_that_panics_keeps_what_is_known_and_says_so_once() {
        let panic = compute(|_| panic!("the cause")).await.unwrap_err();
        let known = Diagnostic::new_simple(Range::default(), "known".to_owned());
        let batch = failure(&failure(std::slice::from_ref(&known), &panic), &panic);
        assert_eq!((batch.len(), &batch[0]), (2, &known));
        assert!(batch[1].message.ends_with("the cause"));
    }
}
