//! Pushes two batches for each snapshot: the cheap diagnostics at once, then all of them.
//!
//! A command that searches for ambiguity has the second sent again. One task sends them all, so
//! that a lesser search that ends later cannot overwrite it.

mod convert;
mod held;
mod parts;
mod status;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use grammar_core::{Cancelled, CheckOptions, Effort};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::refresher::Refresher;
use super::snapshot::Snapshot;
use super::watcher::Watches;
use super::workarounds::{compute, notify};
use super::workspace::{Snapshots, Workspace};
use held::Held;
use parts::Parts;
use status::Status;

const MAX_PER_CODE: usize = 100;
/// Lets the first batch reach the client before the search takes the cores.
const HEAD_START: Duration = Duration::from_millis(4);

/// Keeps one buffer's diagnostics up to date until it is closed.
pub(super) async fn follow(
    client: Client,
    refresher: Refresher,
    mut watches: Watches,
    workspace: Arc<Mutex<Workspace>>,
    mut snapshots: Snapshots,
) {
    let (mut held, mut parts) = (Held::default(), Parts::new(workspace));
    snapshots.mark_changed();
    while snapshots.changed().await.is_ok() {
        let snapshot = snapshots.borrow_and_update().clone();
        if snapshot.is_reread {
            refresher.soon(snapshot.abilities);
        }
        // Reading cannot be cancelled, so wait for it: fast typing must not pile up threads.
        let Ok((cheap, status)) = check(&snapshot, cheap_options(), &[]).await else {
            continue;
        };
        let is_read = status.is_some();
        held = held.moved_to(&snapshot.text);
        let cheap = present(&snapshot, cheap);
        let marked = present(&snapshot, held.marked().collect());
        publish(&client, &snapshot, cheap.iter().chain(&marked), status).await;
        if is_read {
            parts.follow(&snapshot);
            watches.follow(&snapshot);
        }

        let mut newer = snapshots.clone();
        tokio::select! {
            () = publish_all(&client, &snapshot, &cheap, &mut held) => {}
            _ = newer.changed() => {}
        }
    }
}

/// Publishes the full batch, and again after each search on request.
async fn publish_all(
    client: &Client,
    snapshot: &Arc<Snapshot>,
    cheap: &[Diagnostic],
    held: &mut Held,
) {
    let mut searched = snapshot.searched.subscribe();
    tokio::time::sleep(HEAD_START).await;
    loop {
        let mut options = CheckOptions::default();
        options.ambiguity = *searched.borrow_and_update();
        let all = tokio::select! {
            biased;
            _ = searched.changed() => continue,
            all = check(snapshot, options, cheap) => all,
        };
        let Ok((all, status)) = all else { return };
        *held = Held::new(&snapshot.text, cheap, &all);
        publish(client, snapshot, present(snapshot, all).iter(), status).await;
        // The snapshot holds the sender, so this cannot fail.
        let _ = searched.changed().await;
    }
}

fn cheap_options() -> CheckOptions {
    let mut options = CheckOptions::default();
    options.ambiguity = Effort::Off;
    options.samples = false;
    options
}

/// If the check panics, the batch says so, beside what is `known` already.
async fn check(
    snapshot: &Arc<Snapshot>,
    mut options: CheckOptions,
    known: &[Diagnostic],
) -> Result<(Vec<Diagnostic>, Option<Status>), Cancelled> {
    options.max_per_code = Some(MAX_PER_CODE);
    snapshot.settings.steer(&mut options);
    let snapshot = snapshot.clone();
    let work = compute(move |dropped| {
        snapshot.outdated.check()?;
        // The cheap check is awaited to its end, so only the snapshot's flag can stop it.
        let is_cheap = !options.samples;
        let cancel = if is_cheap {
            &snapshot.outdated
        } else {
            dropped
        };
        if !is_cheap {
            snapshot.forget_earlier();
        }
        let mut report = snapshot.document().check(&options, cancel)?;
        parts::excuse(&snapshot, &mut report, cancel)?;
        let status = Status::of(
            &report,
            !is_cheap || snapshot.settings.ambiguity == Effort::Off,
        );
        Ok((convert::report(&snapshot, &report), Some(status)))
    });
    work.await
        .unwrap_or_else(|panic| Ok((convert::failure(known, &panic), None)))
}

/// As the settings grade them, and as the client can show them.
fn present(snapshot: &Snapshot, mut batch: Vec<Diagnostic>) -> Vec<Diagnostic> {
    batch.retain_mut(|diagnostic| snapshot.settings.grade(diagnostic));
    if !snapshot.abilities.related_information {
        for diagnostic in &mut batch {
            convert::fold_related(diagnostic, &snapshot.uri);
        }
    }
    batch
}

/// The parameters of `textDocument/publishDiagnostics`, borrowed.
#[derive(serde::Serialize)]
struct Batch<'a> {
    uri: &'a Url,
    diagnostics: Vec<&'a Diagnostic>,
    version: i32,
}

async fn publish<'a>(
    client: &Client,
    snapshot: &'a Snapshot,
    diagnostics: impl Iterator<Item = &'a Diagnostic>,
    status: Option<Status>,
) {
    // Edits run on this thread, so none can come between the test and the sending.
    if snapshot.outdated.check().is_ok() {
        let batch = Batch {
            uri: &snapshot.uri,
            diagnostics: diagnostics.collect(),
            version: snapshot.version,
        };
        notify(client, PublishDiagnostics::METHOD, batch).await;
    }
    if let Some(status) = status.filter(|_| snapshot.abilities.shows_status)
        && snapshot.outdated.check().is_ok()
    {
        let params = status.params(snapshot);
        client.send_notification::<Status>(params).await;
    }
}
