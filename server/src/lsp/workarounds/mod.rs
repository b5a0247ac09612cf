//! Everything that works around tower-lsp 0.20.
//!
//! | Left alone, it would | Remedy |
//! |---|---|
//! | interleave handlers, and so reorder edits | [`service`] starts each in arrival order; edits never await |
//! | outlive `exit`, or return 0 without `shutdown` | [`serve`] |
//! | refuse `shutdown` with `params: null` | [`input`] |
//! | refuse a client for a capability that it cannot read | [`initialize`] |
//! | ignore `$/cancelRequest` while four handlers wait | [`serve`] |
//! | stall while a handler computes, and hang if it panics | [`compute`] |
//! | crash if a handler is cancelled while it awaits the client | [`ask`] |
//! | let a response overtake the end of its progress | [`outbox`] |
//! | spend longer on building diagnostics as JSON values than on writing them | [`splice`] |
//! | stop at a malformed message or a lone surrogate | [`frames`] and [`input`] |
//!
//! ropey's default features break lines where the protocol does not; `Cargo.toml` turns them off.

pub(crate) mod frames;
mod initialize;
mod input;
mod outbox;
mod service;
mod splice;
mod tasks;

use std::io;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tokio::sync::watch;
use tower::ServiceExt;
use tower_lsp::{ClientSocket, LanguageServer, LspService, Server};

use outbox::Outbox;
pub(super) use outbox::tell;
use service::Guarded;
pub(super) use splice::notify;
pub(super) use tasks::{Panicked, ask, compute, lock};

/// How long answers that are still due may take after `exit` or the end of the input.
const GRACE: Duration = Duration::from_millis(500);

/// As much as the command line has, on the main thread.
const STACK_BYTES: usize = 8 << 20;

/// Serves standard input and output until the client leaves.
pub(super) fn serve<S: LanguageServer>(
    (service, socket): (LspService<S>, ClientSocket),
    client_ended: impl Future<Output = ()>,
) -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(STACK_BYTES)
        .build()?;
    let service = Guarded::new(service);
    let shut_down = service.shut_down.clone();

    let (pipe, mended) = tokio::io::duplex(1 << 16);
    let (input_ended, mut has_input_ended) = watch::channel(false);
    let (outbox, gate) = Outbox::new(socket, has_input_ended.clone());
    let service = service.then(move |response| async {
        if matches!(response, Ok(Some(_))) {
            gate.pass().await;
        }
        response
    });
    let handle = runtime.handle().clone();
    // A plain thread, since a blocked read of standard input must not keep the process alive.
    std::thread::Builder::new().spawn(move || {
        handle.block_on(input::forward(io::stdin().lock(), pipe));
        let _ = input_ended.send(true);
    })?;

    let output = splice::Spliced::new(tokio::io::stdout());
    let server = Server::new(mended, output, outbox).concurrency_level(usize::MAX);
    runtime.block_on(async {
        let overdue = async {
            let _ = has_input_ended.changed().await;
            tokio::time::sleep(GRACE).await;
        };
        // As a task, so that a panic in it ends the process in good order.
        tokio::select! {
            _ = tokio::spawn(server.serve(service)) => {}
            () = overdue => {}
            () = client_ended => {}
        }
    });
    runtime.shutdown_background();
    Ok(if shut_down.load(Ordering::Relaxed) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
