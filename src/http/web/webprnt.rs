//! Star's WebPRNT service: prints a document, and answers with the printer's status.

use std::net::SocketAddr;
use std::time::Duration;

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::request::{UploadError, read_document};
use super::{NoAnswer, WebPort, WebRequest, escaped, xml_response};
use crate::engine::{ClientKind, JobOutcome, Snapshot};
use crate::lang::xml::webprnt::{self, NAMESPACE};
use crate::spawn;
use crate::text::packed_hex;

/// The longest that a job may take. It is below the 90 s after which Star's script gives up.
const TIMEOUT: Duration = Duration::from_secs(80);

#[derive(Clone, Copy, PartialEq, Eq)]
enum ResultCode {
    Success = 0,
    OffLine = 1100,
    Busy = 2001,
}

pub async fn answer(
    request: WebRequest,
    peer: SocketAddr,
    snapshot: Snapshot,
    port: &WebPort,
) -> Result<Response, NoAnswer> {
    let refuse = |status: StatusCode, why: String| {
        port.engine
            .report(format!("A WebPRNT job from {peer} was refused: {why}."));
        Ok((status, why).into_response())
    };
    let Ok(_permit) = port.requests.try_acquire() else {
        return Ok(respond(ResultCode::Busy, &snapshot, port));
    };
    let text = match read_document(request, &snapshot.profile).await {
        Ok(text) => text,
        Err(UploadError::BrokenOff) => return Err(NoAnswer),
        Err(too_large) => return refuse(StatusCode::PAYLOAD_TOO_LARGE, too_large.to_string()),
    };
    let translate = move || (webprnt::read(&text, snapshot.target_model()), snapshot);
    let (request, snapshot) = tokio::task::spawn_blocking(translate)
        .await
        .map_err(|_| NoAnswer)?;
    let request = match request {
        Ok(request) => request,
        Err(error) => return refuse(StatusCode::BAD_REQUEST, error.to_string()),
    };
    if !snapshot.state.online {
        return Ok(respond(ResultCode::OffLine, &snapshot, port));
    }
    if request.job.bytes.is_empty() {
        return Ok(respond(ResultCode::Success, &snapshot, port));
    }
    let printing = port
        .engine
        .submit(ClientKind::Web, &peer.to_string(), request.job)
        .wait(TIMEOUT);
    if !request.checked {
        spawn::task(async {
            printing.await;
        });
        return Ok(respond(ResultCode::Success, &snapshot, port));
    }
    let report = printing.await.ok_or(NoAnswer)?;
    let code = match report.outcome {
        JobOutcome::Printed => ResultCode::Success,
        JobOutcome::Stopped => ResultCode::OffLine,
        JobOutcome::PoweredOff => return Err(NoAnswer),
        JobOutcome::TimedOut | JobOutcome::Discarded => ResultCode::Busy,
    };
    Ok(respond(code, &report.snapshot, port))
}

fn respond(code: ResultCode, snapshot: &Snapshot, port: &WebPort) -> Response {
    port.engine.mark_frame_sent();
    let frame = snapshot.state.star_status.map(|frame| frame.for_network());
    let result = format!(
        "<root><success>{}</success><code>{}</code><status>{}</status></root>",
        code == ResultCode::Success,
        code as u16,
        packed_hex(&frame.unwrap_or_default()).to_uppercase()
    );
    xml_response(format!(
        r#"<StarWebPrint xmlns="{NAMESPACE}"><Response>{}</Response></StarWebPrint>"#,
        escaped(&result)
    ))
}
