//! Reads the document that a page has posted, within the model's limit.

use std::future::poll_fn;
use std::pin::Pin;
use std::time::Duration;

use hyper::body::{Body, Incoming};

use super::WebRequest;
use crate::profile::Profile;
use crate::spawn;
use crate::text::file;

/// The longest that a document may take to arrive.
const UPLOAD_TIMEOUT: Duration = Duration::from_secs(30);
/// The rest of a refused document is read for this long, so that its sender gets to see the refusal.
const DISCARD_TIME: Duration = Duration::from_secs(5);

#[derive(Debug, thiserror::Error)]
pub enum UploadError {
    #[error("it is larger than this model's limit of {0} MB")]
    TooLarge(u8),
    #[error("it did not all arrive")]
    BrokenOff,
}

pub async fn read_document(request: WebRequest, profile: &Profile) -> Result<String, UploadError> {
    let mut body = request.into_body();
    let read = tokio::time::timeout(
        UPLOAD_TIMEOUT,
        read_up_to(profile.max_web_request_mb, &mut body),
    )
    .await;
    let bytes = read.unwrap_or(Err(UploadError::BrokenOff));
    if matches!(bytes, Err(UploadError::TooLarge(_))) {
        let discard = async move { while let Ok(Some(_)) = next_part(&mut body).await {} };
        spawn::task(async {
            tokio::time::timeout(DISCARD_TIME, discard).await.ok();
        });
    }
    Ok(file::decode(&bytes?))
}

async fn read_up_to(megabytes: u8, body: &mut Incoming) -> Result<Vec<u8>, UploadError> {
    let limit = u64::from(megabytes) << 20;
    let mut bytes = Vec::new();
    while bytes.len() as u64 + body.size_hint().lower() <= limit {
        match next_part(body).await? {
            Some(part) => bytes.extend_from_slice(&part),
            None => return Ok(bytes),
        }
    }
    Err(UploadError::TooLarge(megabytes))
}

async fn next_part(body: &mut Incoming) -> Result<Option<hyper::body::Bytes>, UploadError> {
    match poll_fn(|context| Pin::new(&mut *body).poll_frame(context)).await {
        Some(Ok(frame)) => Ok(Some(frame.into_data().unwrap_or_default())),
        Some(Err(_)) => Err(UploadError::BrokenOff),
        None => Ok(None),
    }
}
