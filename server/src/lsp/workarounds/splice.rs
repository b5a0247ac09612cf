//! Writes a large notification straight to bytes.
//!
//! tower-lsp first builds each message as a tree of JSON values, which takes longer than writing
//! it. So a small stand-in goes through its queue, which keeps the order of messages, and
//! [`Spliced`] writes the real frame in its place.

use std::collections::VecDeque;
use std::io;
use std::pin::Pin;
use std::sync::Mutex;
use std::task::{Context, Poll, ready};

use serde::Serialize;
use tokio::io::AsyncWrite;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Notification;

use super::lock;

/// As tower-lsp writes it. No message can hold these bytes, since JSON escapes line ends.
const STAND_IN: &[u8] =
    b"Content-Length: 49\r\n\r\n{\"jsonrpc\":\"2.0\",\"method\":\"splice\",\"params\":null}";

/// The frames whose stand-ins are on their way. A process has only one standard output.
static FRAMES: Mutex<VecDeque<Vec<u8>>> = Mutex::new(VecDeque::new());

enum StandIn {}

impl Notification for StandIn {
    type Params = ();
    const METHOD: &'static str = "splice";
}

#[derive(Serialize)]
struct Message<P> {
    jsonrpc: &'static str,
    method: &'static str,
    params: P,
}

pub(in crate::lsp) async fn notify(client: &Client, method: &'static str, params: impl Serialize) {
    let message = Message {
        jsonrpc: "2.0",
        method,
        params,
    };
    let Ok(body) = serde_json::to_vec(&message) else {
        return;
    };
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    lock(&FRAMES).push_back([header.as_bytes(), &body].concat());
    // The first poll queues it, so it cannot be cancelled without its frame.
    client.send_notification::<StandIn>(()).await;
}

/// tower-lsp offers it whole frames, or what is left of them.
pub(super) struct Spliced<W> {
    output: W,
    /// How much of the first of [`FRAMES`] has been written.
    written: usize,
}

impl<W> Spliced<W> {
    pub(super) fn new(output: W) -> Self {
        Self { output, written: 0 }
    }
}

impl<W: AsyncWrite + Unpin> AsyncWrite for Spliced<W> {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let Self { output, written } = self.get_mut();
        let before = memchr::memmem::find(bytes, STAND_IN).unwrap_or(bytes.len());
        if before > 0 || bytes.is_empty() {
            return Pin::new(output).poll_write(context, &bytes[..before]);
        }
        let mut frames = lock(&FRAMES);
        while let Some(frame) = frames.front().filter(|frame| *written < frame.len()) {
            match ready!(Pin::new(&mut *output).poll_write(context, &frame[*written..]))? {
                0 => return Poll::Ready(Ok(0)),
                count => *written += count,
            }
        }
        frames.pop_front();
        *written = 0;
        Poll::Ready(Ok(STAND_IN.len()))
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.output).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.output).poll_shutdown(context)
    }
}
