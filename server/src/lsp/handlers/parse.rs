//! The command `paratax.parse`.

use grammar_core::{Cancel, ParseOptions, ParseReport, RequestError};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::Arguments;
use crate::lsp::snapshot::Snapshot;

pub(super) fn parse(
    snapshot: &Snapshot,
    mut arguments: Arguments,
    cancel: &Cancel,
) -> Result<Value> {
    let sentence: String = arguments.take("sentence")?;
    let mut options: ParseOptions = arguments.options()?;
    options.bound = options.bound.or(snapshot.settings.bound);
    let parser = snapshot.document().parser(&options);
    match parser.and_then(|mut parser| parser.parse(&sentence, cancel)) {
        Ok(report) => Ok(with_locations(&report, snapshot)),
        Err(RequestError::Cancelled) => Err(Error::request_cancelled()),
        Err(RequestError::Usage(why)) => Err(Error::invalid_params(why)),
        Err(limit) => Ok(json!({"sentence": sentence, "error": limit.to_string()})),
    }
}

/// The report as JSON, with a `uri` and a `range` for each node that has a production, and for
/// a clash.
fn with_locations(report: &ParseReport, snapshot: &Snapshot) -> Value {
    let mut answer = json!(report);
    for (number, reading) in report.readings.iter().enumerate() {
        for (index, node) in reading.nodes.iter().enumerate() {
            if let Some(production) = &node.production {
                let location = snapshot.location(production.span);
                let node = &mut answer["readings"][number]["nodes"][index];
                node["uri"] = json!(location.uri);
                node["range"] = json!(location.range);
            }
        }
    }
    if let Some(clash) = report.failure.as_ref().and_then(|it| it.clash.as_ref()) {
        let location = snapshot.location(clash.span);
        answer["failure"]["clash"]["uri"] = json!(location.uri);
        answer["failure"]["clash"]["range"] = json!(location.range);
    }
    answer
}
