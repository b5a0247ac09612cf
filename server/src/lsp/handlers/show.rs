//! The command `paratax.showReadings`, for a client that has no view of its own for readings.

use grammar_core::{Cancel, ParseOptions, RequestError};
use serde::Deserialize;
use tower_lsp::jsonrpc::{Error, Result};

use super::Arguments;
use crate::lsp::snapshot::Snapshot;

/// As many readings or examples as a message has room for.
pub(super) const MAX_SHOWN: usize = 5;

#[derive(Deserialize)]
struct Readings {
    sentence: String,
}

pub(super) fn readings(
    snapshot: &Snapshot,
    arguments: Arguments,
    cancel: &Cancel,
) -> Result<String> {
    let Readings { sentence } = arguments.options()?;
    let mut options = ParseOptions::default();
    options.bound = snapshot.settings.bound;
    options.max_readings = MAX_SHOWN;
    let parser = snapshot.document().parser(&options);
    let report = match parser.and_then(|mut parser| parser.parse(&sentence, cancel)) {
        Ok(report) => report,
        Err(error) => return explain(error),
    };
    let mut lines = vec![format!("“{sentence}” has {}.", counted(&report.count))];
    if let Some(failure) = report.failure {
        lines.push(failure.message);
    }
    let is_all = report.count == report.readings.len().to_string();
    lines.extend(
        report
            .readings
            .into_iter()
            .filter_map(|reading| reading.tree.or(reading.meaning)),
    );
    lines.extend((!is_all).then(|| "…".to_owned()));
    Ok(lines.join("\n"))
}

/// A count of readings, as the library spells it, in words.
pub(super) fn counted(count: &str) -> String {
    match count {
        "0" => "no reading".to_owned(),
        "1" => "1 reading".to_owned(),
        "infinite" => "infinitely many readings".to_owned(),
        _ => format!("{count} readings"),
    }
}

pub(super) fn explain(error: RequestError) -> Result<String> {
    match error {
        RequestError::Cancelled => Err(Error::request_cancelled()),
        RequestError::Usage(why) => Err(Error::invalid_params(why)),
        limit => Ok(format!("There is nothing to show: {limit}.")),
    }
}
