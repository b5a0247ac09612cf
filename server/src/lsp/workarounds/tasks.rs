//! Work that must not run in a handler's own future.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

use grammar_core::Cancel;
use tokio::task::JoinError;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{self, ErrorCode};
use tower_lsp::lsp_types::request::Request;

#[derive(Debug, thiserror::Error)]
#[error("Paratax failed, through a fault of its own: {0}")]
pub(in crate::lsp) struct Panicked(String);

impl From<Box<dyn Any + Send>> for Panicked {
    fn from(panic: Box<dyn Any + Send>) -> Self {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or_else(|| panic.downcast_ref::<&str>().copied());
        Self(message.unwrap_or("no cause was given").to_owned())
    }
}

impl From<JoinError> for Panicked {
    fn from(error: JoinError) -> Self {
        error
            .try_into_panic()
            .map_or_else(|other| Self(other.to_string()), Self::from)
    }
}

impl From<Panicked> for jsonrpc::Error {
    fn from(panic: Panicked) -> Self {
        Self {
            code: ErrorCode::InternalError,
            message: panic.to_string().into(),
            data: None,
        }
    }
}

/// Runs `work` on a thread. Dropping the future, as `$/cancelRequest` does, sets the work's flag.
pub(in crate::lsp) async fn compute<T: Send + 'static>(
    work: impl FnOnce(&Cancel) -> T + Send + 'static,
) -> Result<T, Panicked> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }

    let cancel = Cancel::default();
    let _guard = CancelOnDrop(cancel.clone());
    Ok(tokio::task::spawn_blocking(move || work(&cancel)).await?)
}

/// Sends the client a request, from a task that awaits the answer even if the caller does not.
pub(in crate::lsp) fn ask<R>(
    client: &Client,
    params: R::Params,
) -> impl Future<Output = jsonrpc::Result<R::Result>> + use<R>
where
    R: Request<Params: Send, Result: Send> + 'static,
{
    let client = client.clone();
    let answer = tokio::spawn(async move { client.send_request::<R>(params).await });
    async { answer.await.map_err(Panicked::from)? }
}

/// Locks, even after a panic: one failed request must not fail all the later ones.
pub(in crate::lsp) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[tokio::test]
    async fn dropping_the_future_cancels_the_work() {
        let (send_flag, flag) = std::sync::mpsc::channel();
        let (_release, released) = std::sync::mpsc::channel::<()>();
        let mut work = Box::pin(compute(move |cancel| {
            send_flag.send(cancel.clone()).unwrap();
            released.recv()
        }));
        assert!((&mut work).now_or_never().is_none());
        let flag = flag.recv().unwrap();
        assert!(flag.check().is_ok());
        drop(work);
        assert!(flag.check().is_err());
    }
}
