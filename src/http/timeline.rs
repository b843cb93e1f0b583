//! The routes that tell what has happened to a printer: its timeline, and the evidence bundle.

use axum::Router;
use axum::extract::rejection::QueryRejection;
use axum::extract::{Query, State};
use axum::http::{HeaderValue, header};
use axum::routing::get;
use serde::Deserialize;

use super::api::Api;
use super::response::ApiResult;
use crate::text::json::write_json;

/// The most entries in one answer. `before` gives the earlier ones.
const MAX_ENTRIES: usize = 10_000;

pub fn routes() -> Router<Api> {
    Router::new()
        .route("/timeline", get(timeline))
        .route("/evidence.zip", get(evidence))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TimelineQuery {
    before: Option<u64>,
    limit: Option<usize>,
}

async fn timeline(
    State(api): State<Api>,
    query: Result<Query<TimelineQuery>, QueryRejection>,
) -> ApiResult {
    let Query(query) = query?;
    let limit = query.limit.unwrap_or(MAX_ENTRIES).min(MAX_ENTRIES);
    // Let the printer settle first, because a test that has just sent something expects to find it in the timeline.
    api.snapshot().await?;
    let history = api.history().clone();
    api.workers()
        .answer("application/json", move |out| {
            Ok(write_json(out, &history.timeline(query.before, limit)?)?)
        })
        .await
}

/// The first and the last receipt to include.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EvidenceQuery {
    from: Option<u64>,
    to: Option<u64>,
}

async fn evidence(
    State(api): State<Api>,
    query: Result<Query<EvidenceQuery>, QueryRejection>,
) -> ApiResult {
    let Query(query) = query?;
    let receipts = query.from.unwrap_or(1)..=query.to.unwrap_or(u64::MAX);
    let snapshot = api.snapshot().await?;
    let history = api.history().clone();
    let mut response = api
        .workers()
        .answer("application/zip", move |out| {
            Ok(snapshot.evidence(&history).write(receipts, out)?)
        })
        .await?;
    response.headers_mut().insert(
        header::CONTENT_DISPOSITION,
        HeaderValue::from_static("attachment; filename=\"evidence.zip\""),
    );
    Ok(response)
}
