//! The language server.
//!
//! Edits change the [`workspace`], which keeps a [`snapshot`] of each open grammar. A request is
//! one file in [`handlers`]: a plain function from a snapshot to an answer, which [`backend`] runs
//! on a thread of its own. [`diagnostics`] follows each grammar's snapshots in the background.

mod abilities;
mod backend;
mod client_process;
mod decoding;
mod diagnostics;
mod edits;
mod handlers;
mod imports;
mod markdown;
mod paths;
mod progress;
mod project;
mod refresher;
mod settings;
mod snapshot;
mod text;
mod versions;
mod watcher;
mod workarounds;
mod workspace;

use std::io::IsTerminal;
use std::process::ExitCode;

use client_process::ClientProcess;
pub(crate) use workarounds::frames;

/// Serves one client on standard input and output.
pub(crate) fn run(client_process_id: Option<u32>) -> ExitCode {
    if std::io::stdin().is_terminal() {
        eprintln!(
            "This is the language server, which an editor starts. To see it at work, run `paratax demo`."
        );
    }
    let client_process = ClientProcess::default();
    if let Some(id) = client_process_id {
        client_process.watch(id);
    }
    let service = backend::Backend::service(client_process.clone());
    workarounds::serve(service, client_process.end()).unwrap_or_else(|error| {
        eprintln!("error: the language server cannot start: {error}");
        ExitCode::from(2)
    })
}
