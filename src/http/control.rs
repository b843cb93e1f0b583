//! The routes that read the printer's state, perform actions, change settings, and print jobs.

use std::collections::BTreeMap;

use axum::Router;
use axum::body::Bytes;
use axum::extract::rejection::QueryRejection;
use axum::extract::{DefaultBodyLimit, FromRequest, Path, Query, Request, State};
use axum::http::{StatusCode, header};
use axum::response::Response;
use axum::routing::{get, post, put};
use serde::Deserialize;
use serde_json::json;

use super::api::Api;
use super::response::{ApiError, ApiResult, json_response};
use crate::engine::{ClientKind, JobRefused, Snapshot};
use crate::printer::{Action, ActionError, PresenterPhase};
use crate::profile::{Fault, SettingError};
use crate::units::Millimetres;

const MAX_JOB_BYTES: usize = 32 << 20;
/// A job of this size or more, or of no stated size, has to wait for an upload permit.
const LARGE_JOB_BYTES: usize = 1 << 20;
const MAX_SETTING_BYTES: usize = 1024;

pub fn routes() -> Router<Api> {
    let set = put(set).layer(DefaultBodyLimit::max(MAX_SETTING_BYTES));
    let print = post(print).layer(DefaultBodyLimit::max(MAX_JOB_BYTES));
    Router::new()
        .route("/state", get(state))
        .route("/actions/{name}", post(act))
        .route("/settings/{key}", set)
        .route("/print", print)
}

async fn state(State(api): State<Api>) -> ApiResult {
    Ok(state_response(&api.snapshot().await?))
}

pub fn state_response(snapshot: &Snapshot) -> Response {
    let Snapshot { profile, state, .. } = snapshot;
    let mut leds = BTreeMap::new();
    for (lamp, pattern) in profile.lamps.iter().zip(&state.lamps) {
        leds.insert(&lamp.name, lamp_state(pattern));
    }
    let unprinted = state.buffered + snapshot.queued;
    let buffered = unprinted.min(state.config.buffer.bytes);
    json_response(&json!({
        "model": profile.id,
        "power": state.power,
        "online": state.online,
        "faults": state.faults,
        "armed": state.armed,
        "why": state.why_not_printing,
        "leds": leds,
        "presenter": presenter_state(snapshot),
        "drawer": drawer_state(snapshot),
        "buffered": buffered,
        "queued": unprinted - buffered,
        "receipts": snapshot.receipts.count(),
        "settings": profile.positions(&state.nv.switches),
        "settings_in_force": profile.positions(&state.in_force),
        "free_user_memory": state.free_user_memory,
    }))
}

/// `pattern` has a 1 or a 0 for each tenth of a second.
fn lamp_state(pattern: &str) -> String {
    if !pattern.contains('1') {
        "off".into()
    } else if !pattern.contains('0') {
        "on".into()
    } else {
        format!("blink:{pattern}")
    }
}

fn presenter_state(snapshot: &Snapshot) -> &'static str {
    if snapshot.profile.presenter.is_none() {
        return "none";
    }
    if snapshot.state.faults.contains(&Fault::PresenterJam) {
        return "jammed";
    }
    match snapshot.state.phase {
        PresenterPhase::Empty => "empty",
        PresenterPhase::Loading | PresenterPhase::SlidingOut => "loading",
        PresenterPhase::AtExit => "presenting",
        PresenterPhase::Retracting => "retracting",
        PresenterPhase::Ejecting => "ejecting",
    }
}

fn drawer_state(snapshot: &Snapshot) -> &'static str {
    if snapshot.state.drawer_open {
        "open"
    } else if snapshot.profile.drawer {
        "closed"
    } else {
        "none"
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct ActionQuery {
    after_mm: Option<f32>,
}

async fn act(
    State(api): State<Api>,
    Path(name): Path<String>,
    query: Result<Query<ActionQuery>, QueryRejection>,
) -> ApiResult {
    let after_mm = query?.after_mm;
    let mut action = name.parse().map_err(refuse_action)?;
    if let Some(length) = after_mm {
        let is_paper_out = matches!(action, Action::Cause(Fault::PaperOut));
        if !is_paper_out || !(0.0..=f32::MAX).contains(&length) {
            return Err(ApiError::new(
                StatusCode::BAD_REQUEST,
                "after-mm is for paper-out, and takes 0 or more",
            ));
        }
        action = Action::PaperOutAfter(Millimetres(length));
    }
    let (result, snapshot) = api.ask(move |engine| engine.printer().act(action)).await?;
    result.map_err(refuse_action)?;
    Ok(state_response(&snapshot))
}

fn refuse_action(error: ActionError) -> ApiError {
    let status = match error {
        ActionError::Unknown { .. } => StatusCode::NOT_FOUND,
        _ => StatusCode::CONFLICT,
    };
    ApiError::new(status, error.to_string())
}

async fn set(State(api): State<Api>, Path(key): Path<String>, body: String) -> ApiResult {
    // The value may come bare, or as a JSON string.
    let value = body.trim().trim_matches('"').to_owned();
    let (result, snapshot) = api
        .ask(move |engine| engine.printer().set(&key, &value))
        .await?;
    result.map_err(refuse_setting)?;
    Ok(state_response(&snapshot))
}

fn refuse_setting(error: SettingError) -> ApiError {
    let status = match error {
        SettingError::Key { .. } => StatusCode::NOT_FOUND,
        _ => StatusCode::BAD_REQUEST,
    };
    ApiError::new(status, error.to_string())
}

async fn print(State(api): State<Api>, request: Request) -> ApiResult {
    let _permit = match declared_length(&request) {
        Some(length) if length > MAX_JOB_BYTES => return Err(job_too_large()),
        Some(length) if length < LARGE_JOB_BYTES => None,
        _ => Some(api.permit_to_upload().await?),
    };
    let job = match Bytes::from_request(request, &()).await {
        Ok(job) => job,
        Err(error) if error.status() == StatusCode::PAYLOAD_TOO_LARGE => {
            return Err(job_too_large());
        }
        Err(error) => return Err(ApiError::new(error.status(), error.body_text())),
    };
    let spooled = api
        .engine()
        .spool(ClientKind::Api, "POST /print", job.into());
    let spooled = spooled.await.ok_or_else(ApiError::stopping)?;
    spooled.map_err(refuse_job)?;
    Ok(state_response(&api.snapshot().await?))
}

fn refuse_job(refusal: JobRefused) -> ApiError {
    match refusal {
        JobRefused::PoweredOff => ApiError::new(
            StatusCode::CONFLICT,
            format!("{refusal}, so the job would be lost; POST /actions/power-on first"),
        ),
        JobRefused::QueueFull => ApiError::new(
            StatusCode::SERVICE_UNAVAILABLE,
            format!("{refusal}; GET /state says why the printer is not printing"),
        ),
    }
}

fn declared_length(request: &Request) -> Option<usize> {
    let length = request.headers().get(header::CONTENT_LENGTH)?;
    length.to_str().ok()?.parse().ok()
}

fn job_too_large() -> ApiError {
    let limit = MAX_JOB_BYTES >> 20;
    ApiError::new(
        StatusCode::PAYLOAD_TOO_LARGE,
        format!("a job here is at most {limit} MiB; send a larger one over TCP"),
    )
}
