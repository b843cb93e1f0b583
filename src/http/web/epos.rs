//! Epson's ePOS-Print service: prints a document, and answers with what became of it.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::extract::Query;
use axum::response::Response;
use serde::Deserialize;

use super::request::{UploadError, read_document};
use super::{NoAnswer, WebPort, WebRequest, escaped, xml_response};
use crate::engine::{ClientKind, JobOutcome, Snapshot};
use crate::lang::RealTimeScanner;
use crate::lang::xml::epos::{self, NAMESPACE, Parameters, SOAP_NAMESPACE};
use crate::lang::xml::{Translation, XmlError};
use crate::printer::PrinterState;
use crate::profile::Fault;

const OWN_DEVICE_ID: &str = "local_printer";
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
const MAX_TIMEOUT: Duration = Duration::from_secs(300);
const MAX_RECENT_JOBS: usize = 1000;
/// The bit of `status` that says that the job has printed.
const PRINTED: u32 = 2;

/// The code of each fault. Where several have struck, the first of these is reported.
const FAULT_CODES: [(Fault, &str); 8] = [
    (Fault::CoverOpen, "EPTR_COVER_OPEN"),
    (Fault::CutterJam, "EPTR_CUTTER"),
    (Fault::PaperJam, "EPTR_MECHANICAL"),
    (Fault::Overheat, "EPTR_AUTOMATICAL"),
    (Fault::LowVoltage, "EPTR_UNRECOVERABLE"),
    (Fault::SystemError, "EPTR_UNRECOVERABLE"),
    (Fault::PaperOut, "EPTR_REC_EMPTY"),
    (Fault::PaperNearEnd, "EPTR_REC_EMPTY"),
];

/// What a response says. Its code is empty on success.
#[derive(Debug, Clone, Copy)]
struct EposResult {
    code: &'static str,
    status: u32,
}

impl EposResult {
    /// A result that carries no printer status, as for a request that never got as far as the printer.
    fn without_status(code: &'static str) -> Self {
        Self { code, status: 0 }
    }

    fn failed(code: &'static str, state: &PrinterState) -> Self {
        let status = status_bits(state);
        Self { code, status }
    }

    fn printed(state: &PrinterState) -> Self {
        let status = status_bits(state) | PRINTED;
        Self { code: "", status }
    }

    fn of_state(state: &PrinterState) -> Self {
        if state.online {
            Self::printed(state)
        } else {
            Self::stopped(state)
        }
    }

    fn stopped(state: &PrinterState) -> Self {
        let known = FAULT_CODES
            .iter()
            .find(|(fault, _)| state.faults.contains(fault));
        Self::failed(known.map_or("PrintSystemError", |(_, code)| code), state)
    }
}

/// A response's `status` is the four bytes of automatic status back, with the first as the lowest.
fn status_bits(state: &PrinterState) -> u32 {
    let bytes = state.automatic_status.first_chunk().copied();
    u32::from_le_bytes(bytes.unwrap_or_default())
}

/// The results of the latest jobs that had an id, oldest first.
#[derive(Default)]
pub struct RecentJobs(Mutex<VecDeque<(String, EposResult)>>);

impl RecentJobs {
    fn list(&self) -> MutexGuard<'_, VecDeque<(String, EposResult)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn record(&self, id: Option<&str>, result: EposResult) {
        let Some(id) = id else {
            return;
        };
        let mut list = self.list();
        list.retain(|(known, _)| known != id);
        list.push_back((id.into(), result));
        if list.len() > MAX_RECENT_JOBS {
            list.pop_front();
        }
    }

    fn find(&self, id: &str) -> EposResult {
        let found = self
            .list()
            .iter()
            .find(|(known, _)| known == id)
            .map(|(_, result)| *result);
        found.unwrap_or(EposResult::without_status("JobNotFound"))
    }
}

#[derive(Default, Deserialize)]
struct EposQuery {
    devid: Option<String>,
    timeout: Option<String>,
}

pub async fn answer(
    request: WebRequest,
    peer: SocketAddr,
    snapshot: Snapshot,
    port: &WebPort,
) -> Result<Response, NoAnswer> {
    let refuse = |code, parameters: &Parameters, why: String| {
        port.engine.report(format!(
            "An ePOS-Print job from {peer} was refused with {code}: {why}."
        ));
        Ok(respond(EposResult::without_status(code), parameters))
    };
    let Ok(_permit) = port.requests.try_acquire() else {
        return refuse(
            "TooManyRequests",
            &Parameters::default(),
            "too many are waiting".into(),
        );
    };
    let Query(query): Query<EposQuery> = Query::try_from_uri(request.uri()).unwrap_or_default();
    let text = match read_document(request, &snapshot.profile).await {
        Ok(text) => text,
        Err(UploadError::BrokenOff) => return Err(NoAnswer),
        Err(too_large) => {
            return refuse(
                "RequestEntityTooLarge",
                &Parameters::default(),
                too_large.to_string(),
            );
        }
    };
    let translate = move || (epos::read(&text, snapshot.target_model()), snapshot);
    let (request, snapshot) = tokio::task::spawn_blocking(translate)
        .await
        .map_err(|_| NoAnswer)?;

    let parameters = &request.parameters;
    let device_id = parameters.device_id.as_ref().or(query.devid.as_ref());
    if device_id.is_some_and(|id| id != OWN_DEVICE_ID) {
        return refuse(
            "DeviceNotFound",
            parameters,
            format!("its devid must be {OWN_DEVICE_ID}"),
        );
    }
    let job = match request.job {
        Ok(job) => job,
        Err(XmlError::TooLarge(why)) => return refuse("RequestEntityTooLarge", parameters, why),
        Err(error) => return refuse("SchemaError", parameters, error.to_string()),
    };
    if request.force && snapshot.state.online {
        return refuse(
            "SchemaError",
            parameters,
            "force is only for a printer that is off line".into(),
        );
    }
    let job_id = parameters.job_id.as_deref();
    let result = if request.force {
        force(&job.bytes, peer, &snapshot, port).await?
    } else if job.bytes.is_empty() {
        // An empty job asks for the result of an earlier one or, with no id, for the printer's status.
        match job_id {
            Some(id) => port.recent_jobs.find(id),
            None => EposResult::of_state(&snapshot.state),
        }
    } else {
        let asked = query
            .timeout
            .and_then(|text| text.parse().ok())
            .map(Duration::from_millis);
        let timeout = parameters.timeout.or(asked).unwrap_or(DEFAULT_TIMEOUT);
        port.recent_jobs
            .record(job_id, EposResult::without_status("Printing"));
        let result = print(job, peer, timeout.min(MAX_TIMEOUT), port).await;
        let recorded = match &result {
            Ok(result) => *result,
            Err(NoAnswer) => EposResult::without_status("EX_BADPORT"),
        };
        port.recent_jobs.record(job_id, recorded);
        result?
    };
    Ok(respond(result, parameters))
}

async fn print(
    job: Translation,
    peer: SocketAddr,
    timeout: Duration,
    port: &WebPort,
) -> Result<EposResult, NoAnswer> {
    let submitted = port.engine.submit(ClientKind::Web, &peer.to_string(), job);
    let report = submitted.wait(timeout).await.ok_or(NoAnswer)?;
    let state = &report.snapshot.state;
    Ok(match report.outcome {
        JobOutcome::Printed => EposResult::printed(state),
        JobOutcome::Stopped => EposResult::stopped(state),
        JobOutcome::PoweredOff => return Err(NoAnswer),
        JobOutcome::TimedOut if report.started => EposResult::failed("EX_TIMEOUT", state),
        JobOutcome::TimedOut => EposResult::failed("EX_ENPC_TIMEOUT", state),
        JobOutcome::Discarded if report.started => EposResult::failed("PrintSystemError", state),
        JobOutcome::Discarded => EposResult::failed("EX_SPOOLER", state),
    })
}

/// Sends only the real-time commands among these bytes, since any others would print later.
async fn force(
    mut bytes: &[u8],
    peer: SocketAddr,
    snapshot: &Snapshot,
    port: &WebPort,
) -> Result<EposResult, NoAnswer> {
    let mut scanner =
        RealTimeScanner::new(snapshot.profile.clone(), snapshot.state.config.emulation);
    let mut commands = Vec::new();
    while let Some(found) = scanner.find(bytes) {
        commands.extend_from_slice(&bytes[found.end.saturating_sub(found.length)..found.end]);
        bytes = &bytes[found.end..];
    }
    port.engine
        .print(ClientKind::Web, &peer.to_string(), commands);
    let ((), snapshot) = port.engine.ask_async(|_| ()).await.ok_or(NoAnswer)?;
    Ok(EposResult::printed(&snapshot.state))
}

/// Clients match parts of the response literally, so its prefixes and quotes are as Epson writes them.
fn respond(EposResult { code, status }: EposResult, parameters: &Parameters) -> Response {
    let mut echo = String::new();
    for (name, value) in [
        ("devid", &parameters.device_id),
        ("printjobid", &parameters.job_id),
    ] {
        if let Some(value) = value {
            echo += &format!("<{name}>{}</{name}>", escaped(value));
        }
    }
    if !echo.is_empty() {
        echo = format!(r#"<s:Header><parameter xmlns="{NAMESPACE}">{echo}</parameter></s:Header>"#);
    }
    let success = code.is_empty();
    let response = format!(
        r#"<response success="{success}" code="{code}" status="{status}" battery="0" xmlns="{NAMESPACE}"/>"#
    );
    xml_response(format!(
        r#"<?xml version="1.0" encoding="utf-8"?><s:Envelope xmlns:s="{SOAP_NAMESPACE}">{echo}<s:Body>{response}</s:Body></s:Envelope>"#
    ))
}
