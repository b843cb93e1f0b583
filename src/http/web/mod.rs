//! The port that web pages print to, by ePOS-Print or WebPRNT. Any page may use it, so it can print
//! and do nothing more.

mod epos;
mod request;
mod tls;
mod webprnt;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::Semaphore;

use self::epos::RecentJobs;
use self::tls::TlsPort;
use crate::catalog;
use crate::engine::EngineHandle;
use crate::link::{LinkError, Listener, Network, accept_or_turn_away};
use crate::profile::WebProtocol;
use crate::spawn;
use crate::store::Authority;

const EPOS_PATH: &str = "/cgi-bin/epos/service.cgi";
const WEBPRNT_PATH: &str = "/StarWebPRNT/SendMessage";
/// The most clients at a time. Any more are disconnected at once.
const MAX_CLIENTS: usize = 128;
/// The most requests at a time, since each is held in memory. Any more are told that the printer is busy.
const MAX_REQUESTS: usize = 64;
/// A client that sends no request in this time is cut off.
const IDLE_TIMEOUT: Duration = Duration::from_secs(10);

type WebRequest = hyper::Request<Incoming>;

/// The connection is closed with no response, as a printer that is off gives none.
#[derive(Debug, thiserror::Error)]
#[error("the printer does not answer")]
struct NoAnswer;

/// What the clients of one port share.
struct WebPort {
    engine: EngineHandle,
    requests: Semaphore,
    recent_jobs: RecentJobs,
}

/// With a certificate authority, the port speaks HTTPS.
pub fn listen(
    network: &Network,
    address: &str,
    engine: EngineHandle,
    authority: Option<Authority>,
) -> Result<Listener, LinkError> {
    let port = Arc::new(WebPort {
        engine,
        requests: Semaphore::new(MAX_REQUESTS),
        recent_jobs: RecentJobs::default(),
    });
    let mut tls = authority.map(TlsPort::new);
    network.listen(address, |listener| async move {
        let permits = Arc::new(Semaphore::new(MAX_CLIENTS));
        loop {
            let client = accept_or_turn_away(&listener, &permits).await;
            let acceptor = tls.as_mut().map(|tls| tls.acceptor_for(&client.stream));
            let acceptor = match acceptor.transpose() {
                Ok(acceptor) => acceptor,
                Err(error) => {
                    port.engine.report(format!(
                        "No certificate could be made for the HTTPS port: {error}"
                    ));
                    continue;
                }
            };
            let port = port.clone();
            spawn::task(async move {
                let _permit = client.permit;
                let Some(acceptor) = acceptor else {
                    return serve(client.stream, client.peer, port).await;
                };
                let handshake = acceptor.accept(client.stream);
                if let Ok(Ok(stream)) = tokio::time::timeout(IDLE_TIMEOUT, handshake).await {
                    serve(stream, client.peer, port).await;
                }
            });
        }
    })
}

async fn serve(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    peer: SocketAddr,
    port: Arc<WebPort>,
) {
    let service = hyper::service::service_fn(|request| {
        // Each request has a task of its own, so that a job still prints if its sender does not wait.
        let answer = tokio::spawn(answer(request, peer, port.clone()));
        async { answer.await.unwrap_or(Err(NoAnswer)) }
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(IDLE_TIMEOUT)
        .half_close(true)
        .serve_connection(TokioIo::new(stream), service);
    // A connection that breaks concerns only its own client.
    connection.await.ok();
}

async fn answer(
    request: WebRequest,
    peer: SocketAddr,
    port: Arc<WebPort>,
) -> Result<Response, NoAnswer> {
    let ((), snapshot) = port.engine.ask_async(|_| ()).await.ok_or(NoAnswer)?;
    if !snapshot.state.power {
        return Err(NoAnswer);
    }
    let mut response = match protocol_at(request.uri().path()) {
        None => {
            let message = format!(
                "This is a printer. Post ePOS-Print to {EPOS_PATH}, or WebPRNT to {WEBPRNT_PATH}.\n"
            );
            (StatusCode::NOT_FOUND, message).into_response()
        }
        Some(_) if request.method() == Method::OPTIONS => preflight(&request),
        Some(protocol) if !snapshot.target_model().takes(protocol) => (
            StatusCode::NOT_FOUND,
            catalog::why_no_web(&snapshot.profile, &[protocol]),
        )
            .into_response(),
        Some(_) if request.method() != Method::POST => (
            StatusCode::METHOD_NOT_ALLOWED,
            [(header::ALLOW, "POST, OPTIONS")],
            "Post the job here.\n",
        )
            .into_response(),
        Some(WebProtocol::EposPrint) => epos::answer(request, peer, snapshot, &port).await?,
        Some(_) => webprnt::answer(request, peer, snapshot, &port).await?,
    };
    let headers = response.headers_mut();
    headers.insert(
        header::ACCESS_CONTROL_ALLOW_ORIGIN,
        HeaderValue::from_static("*"),
    );
    headers.insert(
        header::X_CONTENT_TYPE_OPTIONS,
        HeaderValue::from_static("nosniff"),
    );
    Ok(response)
}

fn protocol_at(path: &str) -> Option<WebProtocol> {
    match path {
        EPOS_PATH => Some(WebProtocol::EposPrint),
        WEBPRNT_PATH => Some(WebProtocol::WebPrnt),
        _ => None,
    }
}

/// Tells a browser that any page may post here, even one from the internet.
fn preflight(request: &WebRequest) -> Response {
    let usual = HeaderValue::from_static("Content-Type, If-Modified-Since, SOAPAction");
    let asked = request
        .headers()
        .get(header::ACCESS_CONTROL_REQUEST_HEADERS);
    let mut response = StatusCode::OK.into_response();
    let headers = response.headers_mut();
    headers.insert(
        header::ACCESS_CONTROL_ALLOW_METHODS,
        HeaderValue::from_static("POST, OPTIONS"),
    );
    headers.insert(
        header::ACCESS_CONTROL_ALLOW_HEADERS,
        asked.cloned().unwrap_or(usual),
    );
    if request
        .headers()
        .contains_key("access-control-request-private-network")
    {
        headers.insert(
            "access-control-allow-private-network",
            HeaderValue::from_static("true"),
        );
    }
    response
}

fn xml_response(document: String) -> Response {
    (
        [(header::CONTENT_TYPE, "text/xml; charset=utf-8")],
        document,
    )
        .into_response()
}

/// Text as it must be written inside an element.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
