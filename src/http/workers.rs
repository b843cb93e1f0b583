//! Makes long answers on threads of their own, so that they hold up neither the sockets nor another printer.

use std::io::{self, ErrorKind, Write};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::thread;
use std::time::{Duration, Instant};

use axum::body::{Body, Bytes};
use axum::http::header;
use axum::response::IntoResponse;
use hyper::body::Frame;
use tokio::sync::Semaphore;
use tokio::sync::mpsc::{self, error::TrySendError};

use super::response::{ApiError, ApiResult};
use crate::spawn;

/// How many answers one printer works on at once. Further requests wait.
const MAX_WORKERS: usize = 8;
/// An answer of up to this size is sent whole, with its length. A longer one is sent in parts as it is made.
const PART_BYTES: usize = 512 << 10;
/// A client that takes no part for this long is cut off, so that it does not keep its worker.
const STALL_TIMEOUT: Duration = Duration::from_secs(20);
const STALL_POLL: Duration = Duration::from_millis(2);

pub type WorkResult = Result<(), ApiError>;

#[derive(Clone)]
pub struct Workers {
    permits: Arc<Semaphore>,
}

impl Workers {
    pub fn new() -> Self {
        Self {
            permits: Arc::new(Semaphore::new(MAX_WORKERS)),
        }
    }

    /// Answers with what `work` writes. If it fails after the first part has gone, the connection is broken off.
    pub async fn answer(
        &self,
        media_type: &'static str,
        work: impl FnOnce(&mut dyn Write) -> WorkResult + Send + 'static,
    ) -> ApiResult {
        let permit = self.permits.clone().acquire_owned().await;
        let permit = permit.map_err(|_| ApiError::stopping())?;
        let (sender, mut parts) = mpsc::channel(1);
        spawn::thread("api", move || {
            let mut out = PartWriter {
                buffer: Vec::new(),
                sender,
            };
            let last = match work(&mut out) {
                Ok(()) => AnswerPart::Last(std::mem::take(&mut out.buffer)),
                Err(error) => AnswerPart::Failed(error),
            };
            // This fails only if the client has gone or has stopped reading.
            out.send(last).ok();
            drop(permit);
        })?;

        let body = match parts.recv().await {
            Some(AnswerPart::Last(whole)) => Body::from(whole),
            Some(AnswerPart::Failed(error)) => return Err(error),
            Some(first) => Body::new(PartBody {
                first: Some(first),
                rest: Some(parts),
            }),
            None => return Err(ApiError::internal("the answer could not be made")),
        };
        Ok(([(header::CONTENT_TYPE, media_type)], body).into_response())
    }
}

enum AnswerPart {
    More(Vec<u8>),
    Last(Vec<u8>),
    Failed(ApiError),
}

/// The worker's end of an answer.
struct PartWriter {
    buffer: Vec<u8>,
    sender: mpsc::Sender<AnswerPart>,
}

impl PartWriter {
    fn send(&self, mut part: AnswerPart) -> io::Result<()> {
        let give_up = Instant::now() + STALL_TIMEOUT;
        loop {
            match self.sender.try_send(part) {
                Ok(()) => return Ok(()),
                Err(TrySendError::Full(unsent)) if Instant::now() < give_up => part = unsent,
                Err(_) => return Err(ErrorKind::BrokenPipe.into()),
            }
            thread::sleep(STALL_POLL);
        }
    }
}

impl Write for PartWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.buffer.len() >= PART_BYTES {
            let part = std::mem::take(&mut self.buffer);
            self.send(AnswerPart::More(part))?;
        }
        let taken = bytes.len().min(PART_BYTES - self.buffer.len());
        self.buffer.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The socket's end of an answer.
struct PartBody {
    first: Option<AnswerPart>,
    /// None once the last part has been given out.
    rest: Option<mpsc::Receiver<AnswerPart>>,
}

impl hyper::body::Body for PartBody {
    type Data = Bytes;
    type Error = io::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Frame<Bytes>>>> {
        let part = match (self.first.take(), &mut self.rest) {
            (Some(first), _) => Some(first),
            (None, Some(rest)) => std::task::ready!(rest.poll_recv(context)),
            (None, None) => return Poll::Ready(None),
        };
        let frame = match part {
            Some(AnswerPart::More(bytes)) => Ok(Frame::data(bytes.into())),
            Some(AnswerPart::Last(bytes)) => {
                self.rest = None;
                Ok(Frame::data(bytes.into()))
            }
            Some(AnswerPart::Failed(_)) | None => {
                Err(io::Error::other("the answer was broken off"))
            }
        };
        Poll::Ready(Some(frame))
    }
}
