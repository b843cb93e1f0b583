//! Decides when to poll, and sees each job through so that one that has printed is not printed again.

use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};
use serde_json::{Value, json};

use super::media;
use super::server::{ClientAction, PollReply, Server, ServerError, StatusCode};
use crate::engine::{ClientKind, EngineHandle, JobOutcome, JobReport, Snapshot};
use crate::lang::xml::Translation;
use crate::profile::{Fault, WebProtocol};
use crate::spawn;
use crate::text::harmless;

/// How often the printer's status is checked. A change is sent to the server without waiting for the next poll.
const WATCH_INTERVAL: Duration = Duration::from_millis(250);
/// A job that has not printed in this time is dropped, and fetched again.
const PRINT_TIMEOUT: Duration = Duration::from_secs(600);
/// A server that answers every poll with more actions gets only this many answers at once.
const MAX_ACTION_ROUNDS: usize = 8;
/// While a job is printing, routine polls are at least this far apart, however short the interval is.
const MIN_INTERVAL_WHILE_PRINTING: Duration = Duration::from_secs(1);
const MAX_UNIQUE_ID_CHARS: usize = 64;

pub struct Poller {
    server: Server,
    engine: EngineHandle,
    interval: Duration,
    reported_status: StatusCode,
    last_job: Option<PrintedJob>,
    /// Whether the user has been told that the server fails.
    is_failing: bool,
}

/// The last job that printed, kept to recognise it if the server offers it again by mistake.
struct PrintedJob {
    token: Option<String>,
    body: Vec<u8>,
}

impl Poller {
    pub fn new(server: Server, engine: EngineHandle, interval: Duration) -> Self {
        Self {
            server,
            engine,
            interval,
            reported_status: StatusCode::Ok,
            last_job: None,
            is_failing: false,
        }
    }

    pub fn run(mut self, stop: &Receiver<()>) {
        let mut next_poll = Instant::now();
        while let Some(snapshot) = self.engine.snapshot() {
            let has_news = status_of(&snapshot) != self.reported_status;
            if has_news || Instant::now() >= next_poll {
                self.reported_status = status_of(&snapshot);
                if snapshot.state.power && snapshot.target_model().takes(WebProtocol::CloudPrnt) {
                    let result = self.poll(&snapshot);
                    self.report(result);
                }
                next_poll = Instant::now() + self.interval;
            }
            let wake_at = next_poll.min(Instant::now() + WATCH_INTERVAL);
            if stop.recv_deadline(wake_at) != Err(RecvTimeoutError::Timeout) {
                return;
            }
        }
    }

    /// Tells the user when the server starts to fail, and when it works again.
    fn report(&mut self, result: Result<(), ServerError>) {
        let name = self.server.name();
        match (&result, self.is_failing) {
            (Err(error), false) => {
                let cause = harmless(&error.to_string());
                self.engine.report(format!("The CloudPRNT server {name} cannot be used ({cause}). The printer goes on polling."));
            }
            (Ok(()), true) => self
                .engine
                .report(format!("The CloudPRNT server {name} works again.")),
            _ => {}
        }
        self.is_failing = result.is_err();
    }

    fn poll(&mut self, snapshot: &Snapshot) -> Result<(), ServerError> {
        let status = status_of(snapshot);
        let mut reply = self
            .server
            .poll(&self.poll_body(status, snapshot, Value::Null))?;
        for _ in 0..MAX_ACTION_ROUNDS {
            let actions = reply.client_action.take().unwrap_or_default();
            if actions.is_empty() {
                break;
            }
            let results = actions
                .iter()
                .map(|action| self.carry_out(action, snapshot))
                .collect();
            reply = self
                .server
                .poll(&self.poll_body(status, snapshot, results))?;
        }
        if reply.job_ready != Some(true) {
            self.last_job = None;
            return Ok(());
        }
        let has_actions = reply
            .client_action
            .as_ref()
            .is_some_and(|actions| !actions.is_empty());
        if has_actions || !snapshot.state.online {
            return Ok(());
        }
        match self.take_job(&reply, snapshot) {
            Err(ServerError::Job(code)) => {
                self.engine
                    .report(format!("A CloudPRNT job was refused with {}.", code.text()));
                self.server
                    .poll(&self.poll_body(code, snapshot, Value::Null))?;
                self.server.confirm(code, &reply)
            }
            other => other,
        }
    }

    fn take_job(&mut self, offer: &PollReply, snapshot: &Snapshot) -> Result<(), ServerError> {
        let media_type = media::choose_type(offer.media_types.as_deref().unwrap_or_default());
        let media_type = media_type.ok_or(ServerError::Job(StatusCode::UnsupportedType))?;
        let token = offer.token();
        let Some(download) = self.server.fetch(media_type, token.as_deref())? else {
            return Ok(());
        };
        let is_repeat = self
            .last_job
            .as_ref()
            .is_some_and(|last| last.token == token && last.body == download.body);
        if !is_repeat {
            let body = download.body.clone();
            let job = media::translate(download, media_type, snapshot.target_model())
                .map_err(ServerError::Job)?;
            if !self.print(job)? {
                return Ok(());
            }
            self.last_job = Some(PrintedJob { token, body });
        }
        self.server.confirm(StatusCode::Ok, offer)?;
        // A confirmed job with no token is forgotten: if the same bytes come again, they are a new order.
        self.last_job.take_if(|last| last.token.is_none());
        Ok(())
    }

    /// Returns false if a fault stopped the job. The server keeps it then, and offers it again.
    fn print(&mut self, job: Translation) -> Result<bool, ServerError> {
        let submitted = self.engine.submit(ClientKind::Web, self.server.name(), job);
        let (sender, outcome) = crossbeam_channel::bounded(1);
        let wait = move || {
            sender.send(submitted.wait_blocking(PRINT_TIMEOUT)).ok();
        };
        // If there is no thread to be had, the job is dropped unprinted, and fetched again.
        spawn::thread("cloudprnt job", wait).ok();
        match self.poll_until_printed(&outcome) {
            Some(report) if report.outcome == JobOutcome::Discarded && report.started => {
                Err(ServerError::Job(StatusCode::TooLarge))
            }
            report => Ok(report.is_some_and(|report| report.outcome == JobOutcome::Printed)),
        }
    }

    /// Keeps sending the printer's status until the job has its report. The server's replies are ignored, since it
    /// offers the same job until the printer confirms it.
    fn poll_until_printed(&mut self, outcome: &Receiver<Option<JobReport>>) -> Option<JobReport> {
        let interval = self.interval.max(MIN_INTERVAL_WHILE_PRINTING);
        let mut last_poll = Instant::now();
        loop {
            match outcome.recv_timeout(WATCH_INTERVAL) {
                Err(RecvTimeoutError::Timeout) => {}
                result => return result.ok()?,
            }
            let snapshot = self.engine.snapshot()?;
            let status = status_of(&snapshot);
            let is_due = status != self.reported_status || last_poll.elapsed() >= interval;
            if is_due && snapshot.state.printing {
                self.reported_status = status;
                let reply = self
                    .server
                    .poll(&self.poll_body(status, &snapshot, Value::Null));
                self.report(reply.map(drop));
                last_poll = Instant::now();
            }
        }
    }

    fn poll_body(&self, code: StatusCode, snapshot: &Snapshot, action_results: Value) -> Value {
        let frame = snapshot
            .state
            .star_status
            .map(|frame| frame.0)
            .unwrap_or_default();
        let mut body = json!({
            "statusCode": code.encoded(),
            "status": frame.map(|byte| format!("{byte:x} ")).concat(),
            "printerMAC": self.server.mac,
            "printingInProgress": snapshot.state.printing,
            "clientAction": action_results,
        });
        if let Some(id) = &self.server.unique_id {
            body["uniqueID"] = id.as_str().into();
        }
        body
    }

    fn carry_out(&mut self, action: &ClientAction, snapshot: &Snapshot) -> Value {
        let Snapshot { profile, state, .. } = snapshot;
        let result = match action.request.as_str() {
            "ClientType" => json!(profile.name),
            "ClientVersion" => json!("1.0.0"),
            "Encodings" => json!(media::supported_types().join("; ")),
            "GetPollInterval" => json!(self.interval.as_secs_f64().to_string()),
            "SetID" => {
                let asked = action.options.as_str().unwrap_or_default();
                let id: String = asked.chars().take(MAX_UNIQUE_ID_CHARS).collect();
                self.server.unique_id = if id.is_empty() {
                    None
                } else {
                    Some(id.clone())
                };
                json!(id)
            }
            "PageInfo" => {
                let dots_per_mm = format!("{:.0}", f32::from(profile.dpi.0) / 25.4);
                json!({
                    "paperWidth": format!("{:.0}", state.config.paper_width.0),
                    "printWidth": format!("{:.0}", profile.dpi.millimetres(state.config.width).0),
                    "horizontalResolution": dots_per_mm,
                    "verticalResolution": dots_per_mm,
                })
            }
            _ => json!(""),
        };
        json!({"request": action.request, "result": result})
    }
}

fn status_of(snapshot: &Snapshot) -> StatusCode {
    let has = |fault| snapshot.state.faults.contains(&fault);
    if has(Fault::CoverOpen) {
        StatusCode::CoverOpen
    } else if has(Fault::PaperJam) || has(Fault::CutterJam) {
        StatusCode::PaperJam
    } else if has(Fault::PaperOut) {
        StatusCode::PaperOut
    } else if !snapshot.state.online {
        StatusCode::OffLine
    } else if has(Fault::PaperNearEnd) {
        StatusCode::PaperLow
    } else {
        StatusCode::Ok
    }
}
