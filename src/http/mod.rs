//! The control API, so that a test in any language can work the printer. The port that web pages
//! print to is in [`web`], and shares no route with it.

mod api;
mod control;
mod guard;
mod page;
mod printers;
mod receipts;
mod response;
mod timeline;
pub mod web;
mod workers;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::StatusCode;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;

use self::api::Api;
pub use self::printers::PrinterDirectory;
use self::response::ApiError;
use crate::engine::EngineHandle;
use crate::link::{LinkError, Listener, Network, accept};
use crate::spawn;

const MAX_CLIENTS: usize = 160;
/// A client that sends no request in this time is cut off.
const IDLE_TIMEOUT: Duration = Duration::from_secs(10);

/// Serves the control API. The plain routes control `engine`, and those under `/printers/NAME/` control the printers in
/// `directory`.
pub fn listen(
    network: &Network,
    address: &str,
    engine: EngineHandle,
    directory: PrinterDirectory,
) -> Result<Listener, LinkError> {
    let router = printer_routes(engine)
        .merge(printers::routes(directory))
        .layer(axum::middleware::from_fn(guard::guard));
    network.listen(address, |listener| serve(listener, router))
}

/// The routes of one printer.
fn printer_routes(engine: EngineHandle) -> Router {
    control::routes()
        .merge(receipts::routes())
        .merge(timeline::routes())
        .merge(page::routes())
        .fallback(no_such_route)
        .with_state(Api::new(engine))
}

async fn no_such_route() -> ApiError {
    ApiError::new(
        StatusCode::NOT_FOUND,
        "no such route; there are /state, /actions/NAME, /settings/KEY, /print, /receipts, /roll.png, /timeline and /evidence.zip",
    )
}

async fn serve(listener: TcpListener, router: Router) {
    let service = TowerToHyperService::new(router);
    let permits = Arc::new(Semaphore::new(MAX_CLIENTS));
    while let Some(client) = accept(&listener, &permits).await {
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(IDLE_TIMEOUT)
            .serve_connection(TokioIo::new(client.stream), service.clone());
        let permit = client.permit;
        spawn::task(async move {
            // A connection that breaks concerns only its own client.
            connection.await.ok();
            drop(permit);
        });
    }
}
