//! The notification `paratax/status`: a grammar's class and ambiguity verdict.

use grammar_core::{CheckReport, Class, Verdict};
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;

use crate::lsp::snapshot::Snapshot;

pub(super) struct Status {
    class: Class,
    complete: bool,
    /// With its grounds. `None` while the search runs.
    ambiguity: Option<(Verdict, String)>,
}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "paratax/status";
}

impl Status {
    pub(super) fn of(report: &CheckReport, is_final: bool) -> Self {
        Self {
            class: report.class,
            complete: report.complete,
            ambiguity: is_final.then(|| (report.ambiguity, report.ambiguity_note.clone())),
        }
    }

    pub(super) fn params(self, snapshot: &Snapshot) -> Value {
        let (ambiguity, note) = self.ambiguity.unzip();
        json!({
            "uri": snapshot.uri,
            "version": snapshot.version,
            "class": self.class,
            "complete": self.complete,
            "ambiguity": ambiguity,
            "ambiguity_note": note,
        })
    }
}
