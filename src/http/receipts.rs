//! The routes that list, fetch and clear the paper.

use std::io::Write;
use std::time::Duration;

use axum::Router;
use axum::extract::rejection::QueryRejection;
use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::routing::get;
use serde::{Deserialize, Serialize};

use super::api::Api;
use super::control::state_response;
use super::response::{ApiError, ApiResult};
use super::workers::WorkResult;
use crate::engine::{Engine, Snapshot};
use crate::export::{Format, Paper};
use crate::paper::Cut;
use crate::store::{History, JobSender, ReceiptFilter, ReceiptRow, StoreError, time_as_text};
use crate::text::json::write_json;
use crate::units::Dots;

/// A long list is read from the history and sent this many receipts at a time, so that it needs little memory.
const ROWS_AT_A_TIME: usize = 200;
/// The roll takes older receipts from the database until it has about this many bytes of them in memory.
const MAX_ROLL_BYTES_FROM_DISK: usize = 4 << 20;
/// The longest that `DELETE /receipts` waits for the database.
const ERASE_PATIENCE: Duration = Duration::from_secs(20);
const DEFAULT_WAIT_SECONDS: f32 = 10.0;
const MAX_WAIT_SECONDS: f32 = 600.0;

pub fn routes() -> Router<Api> {
    Router::new()
        .route("/receipts", get(list).delete(clear))
        .route("/receipts/{file}", get(receipt))
        .route("/roll.png", get(|api| roll(api, Format::Png)))
        .route("/roll.txt", get(|api| roll(api, Format::Text)))
        .route("/roll.json", get(|api| roll(api, Format::Report)))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ListQuery {
    /// How many receipts to wait for.
    count: Option<u64>,
    /// The longest to wait, in seconds.
    timeout: Option<f32>,
    #[serde(default)]
    search: String,
    before: Option<u64>,
    limit: Option<usize>,
}

impl ListQuery {
    fn timeout(&self) -> Result<Duration, ApiError> {
        let seconds = self.timeout.unwrap_or(DEFAULT_WAIT_SECONDS);
        // Unlike `min`, `clamp` lets NaN through, to be refused.
        Duration::try_from_secs_f32(seconds.clamp(f32::MIN, MAX_WAIT_SECONDS))
            .map_err(|_| ApiError::new(StatusCode::BAD_REQUEST, "timeout is in seconds, 0 or more"))
    }
}

async fn list(
    State(api): State<Api>,
    query: Result<Query<ListQuery>, QueryRejection>,
) -> ApiResult {
    let Query(query) = query?;
    wait_for_receipts(&api, query.count.unwrap_or(0), query.timeout()?).await?;
    let filter = ReceiptFilter {
        search: query.search,
        before: query.before,
        limit: query.limit,
    };
    let history = api.history().clone();
    let write = move |out: &mut dyn Write| write_list(&history, &filter, out);
    api.workers().answer("application/json", write).await
}

/// Returns once there are `wanted` receipts, or the time is up.
async fn wait_for_receipts(api: &Api, wanted: u64, timeout: Duration) -> Result<(), ApiError> {
    let (mut counts, snapshot) = api.ask(|engine| engine.receipt_count()).await?;
    if snapshot.receipts.count() >= wanted {
        return Ok(());
    }
    let _permit = api.permit_to_wait()?;
    // A snapshot that was held through the wait would keep old receipts in memory.
    drop(snapshot);
    let enough = counts.wait_for(|&count| count >= wanted);
    tokio::time::timeout(timeout, enough).await.ok();
    // The rest of the job that brought the last receipt is printed first.
    api.snapshot().await?;
    Ok(())
}

#[derive(Serialize)]
struct ListEntry<'a> {
    number: u64,
    width: Dots,
    height: Dots,
    cut: Cut,
    text: &'a str,
    time: String,
    #[serde(flatten)]
    sender: &'a JobSender,
    model: &'a str,
    warnings: usize,
}

impl<'a> ListEntry<'a> {
    fn of(row: &'a ReceiptRow) -> Self {
        Self {
            number: row.number,
            width: row.width,
            height: row.height,
            cut: row.cut,
            text: &row.text,
            time: time_as_text(row.time),
            sender: &row.sender,
            model: &row.model,
            warnings: row.warnings,
        }
    }
}

/// Writes the receipts that pass the filter as a JSON array, oldest first.
fn write_list(history: &History, filter: &ReceiptFilter, out: &mut dyn Write) -> WorkResult {
    let mut numbers = history.find(filter)?;
    numbers.reverse();
    let mut entry = Vec::new();
    let mut separator = "";
    out.write_all(b"[")?;
    for batch in numbers.chunks(ROWS_AT_A_TIME) {
        for row in history.rows_numbered(batch)? {
            out.write_all(separator.as_bytes())?;
            entry.clear();
            write_json(&mut entry, &ListEntry::of(&row))?;
            out.write_all(entry.trim_ascii_end())?;
            separator = ",";
        }
    }
    Ok(out.write_all(b"]\n")?)
}

/// Answers only once the receipts are gone from the disk too, so that they stay erased if the process is killed.
async fn clear(State(api): State<Api>) -> ApiResult {
    let ((), snapshot) = api.ask(Engine::clear_paper).await?;
    let history = api.history().clone();
    if history.path().is_some() {
        let flushed = tokio::task::spawn_blocking(move || history.flush(ERASE_PATIENCE)).await;
        flushed.map_err(|_| ApiError::stopping())?.map_err(|why| {
            ApiError::internal(format!(
                "the receipts are not erased yet, because tillroll {why}"
            ))
        })?;
    }
    Ok(state_response(&snapshot))
}

async fn receipt(State(api): State<Api>, Path(file): Path<String>) -> ApiResult {
    let Some((number, format)) = parse_file_name(&file) else {
        return Err(ApiError::new(
            StatusCode::NOT_FOUND,
            "ask for a number with .png, .txt, .json or .bin",
        ));
    };
    if number >= api.history().numbers().end {
        // The receipt may belong to a job that the printer is still working on, so let the printer settle first.
        api.snapshot().await?;
    }
    let history = api.history().clone();
    let write = move |out: &mut dyn Write| match history.receipt(number)? {
        Some(receipt) => Ok(receipt.paper.write(format, out)?),
        None => Err(no_such_receipt(&history, number)),
    };
    api.workers().answer(media_type(format), write).await
}

fn no_such_receipt(history: &History, number: u64) -> ApiError {
    let kept = history.numbers();
    if !(1..kept.start).contains(&number) {
        let message = format!("there is no receipt {number}; there are {}", kept.end - 1);
        return ApiError::new(StatusCode::NOT_FOUND, message);
    }
    let message = if history.path().is_some() {
        "this receipt was erased, or dropped to keep the history within --history-limit"
    } else {
        "only the latest receipts are kept in memory; --history keeps more, and --out keeps them all"
    };
    ApiError::new(StatusCode::GONE, message)
}

/// Reads a name such as `12.png`.
fn parse_file_name(file: &str) -> Option<(u64, Format)> {
    let (number, _) = file.split_once('.')?;
    Some((number.parse().ok()?, Format::of_file(file.as_ref())?))
}

async fn roll(State(api): State<Api>, format: Format) -> ApiResult {
    let snapshot = api.snapshot().await?;
    let history = api.history().clone();
    let write = move |out: &mut dyn Write| Ok(whole_roll(&snapshot, &history)?.write(format, out)?);
    api.workers().answer(media_type(format), write).await
}

/// The latest of the receipts that are only on disk, followed by all the paper in memory.
fn whole_roll(snapshot: &Snapshot, history: &History) -> Result<Paper, StoreError> {
    let mut newest_first = Vec::new();
    let mut bytes = 0;
    let on_disk = history.numbers().start..=snapshot.receipts.dropped();
    for receipt in history.receipts_numbered(on_disk.rev()) {
        let receipt = receipt?;
        newest_first.extend_from_slice(&receipt.paper.pieces);
        bytes += receipt.weight();
        if bytes >= MAX_ROLL_BYTES_FROM_DISK {
            break;
        }
    }
    let mut roll = snapshot.roll();
    roll.pieces.splice(..0, newest_first.into_iter().rev());
    Ok(roll)
}

fn media_type(format: Format) -> &'static str {
    match format {
        Format::Png => "image/png",
        Format::Text => "text/plain; charset=utf-8",
        Format::Bytes => "application/octet-stream",
        Format::Report => "application/json",
    }
}
