//! The command `paratax.check`.

use grammar_core::{Cancel, CheckOptions, Effort};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::Arguments;
use crate::lsp::progress::Meter;
use crate::lsp::snapshot::Snapshot;

#[derive(Deserialize)]
struct Options {
    ambiguity: Option<Effort>,
}

pub(super) fn check(
    snapshot: &Snapshot,
    arguments: Arguments,
    cancel: &Cancel,
    meter: &Meter,
) -> Result<Value> {
    let Options { ambiguity } = arguments.options()?;
    let mut options = CheckOptions::default();
    options.ambiguity = ambiguity.unwrap_or(Effort::Thorough);
    // The diagnostics are published apart from this answer.
    options.samples = false;
    options.max_per_code = Some(0);

    let document = snapshot.document();
    let report = document
        .search_ambiguity(options.ambiguity, cancel, &|part| meter.set(part))
        .and_then(|_| document.check(&options, cancel))
        .map_err(|_| Error::request_cancelled())?;
    snapshot.searched.send_modify(|best| {
        if options.ambiguity == Effort::Thorough || *best == Effort::Off {
            *best = options.ambiguity;
        }
    });
    Ok(json!({
        "class": report.class,
        "complete": report.complete,
        "ambiguity": report.ambiguity,
        "ambiguity_note": report.ambiguity_note,
    }))
}
