//! Keeps a response from overtaking the notifications that were sent before it.
//!
//! tower-lsp has a queue for each, and writes from the two in turn.

use std::task::Poll;

use futures_util::stream::{self, BoxStream};
use futures_util::{FutureExt, StreamExt};
use tokio::sync::{mpsc, oneshot, watch};
use tower_lsp::jsonrpc::Request;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::{Client, ClientSocket, Loopback};

/// Queues a notification without waiting, so that a destructor can send one.
pub(in crate::lsp) fn tell<N: Notification>(client: &Client, params: N::Params) {
    // The first poll queues it. The rest would only wait for the queue to shorten.
    client.send_notification::<N>(params).now_or_never();
}

/// The queue of what the server sends of its own accord.
pub(super) struct Outbox {
    socket: ClientSocket,
    waiting: mpsc::UnboundedReceiver<oneshot::Sender<()>>,
}

/// Where responses wait for the [`Outbox`].
#[derive(Clone)]
pub(super) struct Gate {
    waiting: mpsc::UnboundedSender<oneshot::Sender<()>>,
    has_input_ended: watch::Receiver<bool>,
}

impl Outbox {
    pub(super) fn new(
        socket: ClientSocket,
        has_input_ended: watch::Receiver<bool>,
    ) -> (Self, Gate) {
        let (sender, waiting) = mpsc::unbounded_channel();
        let gate = Gate {
            waiting: sender,
            has_input_ended,
        };
        (Self { socket, waiting }, gate)
    }
}

impl Gate {
    /// Waits until the outbox is empty, or until the input ends, when tower-lsp abandons it.
    pub(super) async fn pass(mut self) {
        let (sender, emptied) = oneshot::channel();
        let _ = self.waiting.send(sender);
        tokio::select! {
            _ = emptied => {}
            _ = self.has_input_ended.wait_for(|&has_ended| has_ended) => {}
        }
    }
}

impl Loopback for Outbox {
    type RequestStream = BoxStream<'static, Request>;
    type ResponseSink = <ClientSocket as Loopback>::ResponseSink;

    fn split(mut self) -> (Self::RequestStream, Self::ResponseSink) {
        let (mut queue, answers) = self.socket.split();
        let watched = stream::poll_fn(move |context| {
            let next = queue.poll_next_unpin(context);
            if next.is_pending() {
                while let Poll::Ready(Some(response)) = self.waiting.poll_recv(context) {
                    let _ = response.send(());
                }
            }
            next
        });
        (watched.boxed(), answers)
    }
}
