//! The three requests that a printer makes of a CloudPRNT server.

use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;
use ureq::http::{HeaderMap, Response, Uri};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body, RequestBuilder};

use crate::link::{LinkError, crypto_provider};

const TIMEOUT: Duration = Duration::from_secs(10);
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(30);
const MAX_REPLY_BYTES: u64 = 64 << 10;
const MAX_JOB_BYTES: u64 = 8 << 20;

/// How the printer stands, or what was wrong with a job.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StatusCode {
    Ok,
    PaperLow,
    OffLine,
    PaperOut,
    PaperJam,
    CoverOpen,
    UnsupportedType,
    Undecodable,
    DownloadTimeout,
    TooLarge,
}

impl StatusCode {
    pub fn text(self) -> &'static str {
        match self {
            Self::Ok => "200 OK",
            Self::PaperLow => "210 Paper Low",
            Self::OffLine => "400 Printer Error",
            Self::PaperOut => "410 Out of Paper",
            Self::PaperJam => "411 Paper Jam",
            Self::CoverOpen => "420 Cover Open",
            Self::UnsupportedType => "510 Incompatible Media Type",
            Self::Undecodable => "511 Media Decoding Error",
            Self::DownloadTimeout => "520 Job Download Timeout",
            Self::TooLarge => "521 Job Too Large",
        }
    }

    /// The text with its spaces URL-encoded, as the JSON of a poll carries it.
    pub fn encoded(self) -> String {
        self.text().replace(' ', "%20")
    }
}

/// The reply to a poll. Servers send `null` for what they have no use for.
#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PollReply {
    pub job_ready: Option<bool>,
    pub media_types: Option<Vec<String>>,
    pub delete_method: Option<String>,
    pub client_action: Option<Vec<ClientAction>>,
    job_token: Option<Value>,
}

#[derive(Debug, Deserialize)]
pub struct ClientAction {
    pub request: String,
    #[serde(default)]
    pub options: Value,
}

impl PollReply {
    pub fn token(&self) -> Option<String> {
        match self.job_token.as_ref()? {
            Value::String(token) if token.is_empty() => None,
            Value::String(token) => Some(token.clone()),
            number => Some(number.to_string()),
        }
    }
}

pub struct Download {
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

#[derive(Debug, thiserror::Error)]
pub enum ServerError {
    #[error(transparent)]
    Http(#[from] ureq::Error),
    #[error("it answers with HTTP {0}")]
    Status(u16),
    #[error("its reply is not CloudPRNT's JSON: {0}")]
    Json(#[from] serde_json::Error),
    /// The job is at fault, and the server is told so.
    #[error("{}", .0.text())]
    Job(StatusCode),
}

pub struct Server {
    agent: Agent,
    url: Uri,
    name: String,
    pub mac: String,
    /// What the server has told the printer to call itself.
    pub unique_id: Option<String>,
}

impl Server {
    pub fn new(text: &str, mac: String) -> Result<Self, LinkError> {
        let not_a_url = || LinkError::Url(text.into());
        let url: Uri = text.trim().parse().map_err(|_| not_a_url())?;
        let (Some(scheme @ ("http" | "https")), Some(authority)) =
            (url.scheme_str(), url.authority())
        else {
            return Err(not_a_url());
        };
        let host = authority.as_str().rsplit('@').next().unwrap_or_default();
        let name = format!("{scheme}://{host}{}", url.path());

        let config = Agent::config_builder()
            .tls_config(
                TlsConfig::builder()
                    .unversioned_rustls_crypto_provider(crypto_provider())
                    .build(),
            )
            .user_agent("CloudPRNT/1.0 tillroll")
            .timeout_global(Some(TIMEOUT))
            .http_status_as_error(false)
            // The printer talks to the server that it was given, and to no other.
            .max_redirects(0)
            .proxy(None)
            // A kept connection that the server has closed would look like a failure.
            .max_idle_connections(0);
        Ok(Self {
            agent: config.build().into(),
            url,
            name,
            mac,
            unique_id: None,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn poll(&self, status: &Value) -> Result<PollReply, ServerError> {
        let response = self
            .agent
            .post(&self.url)
            .content_type("application/json")
            .send(status.to_string())?;
        let body = succeeded(response)?
            .body_mut()
            .with_config()
            .limit(MAX_REPLY_BYTES)
            .read_to_vec()?;
        let text = crate::text::file::decode(&body);
        if text.trim().is_empty() {
            return Ok(PollReply::default());
        }
        Ok(serde_json::from_str(&text)?)
    }

    /// Downloads the offered job. Returns `None` if the job has gone since the poll.
    pub fn fetch(
        &self,
        media_type: &str,
        token: Option<&str>,
    ) -> Result<Option<Download>, ServerError> {
        let request = self
            .identified(self.agent.get(&self.url), token)
            .query("type", media_type);
        let response = request
            .config()
            .timeout_global(Some(DOWNLOAD_TIMEOUT))
            .build()
            .call();
        let mut response = match response.map_err(download_error).and_then(succeeded) {
            Err(ServerError::Status(404)) => return Ok(None),
            Err(ServerError::Status(415)) => {
                return Err(ServerError::Job(StatusCode::UnsupportedType));
            }
            other => other?,
        };
        let declared_length = response.body().content_length();
        if declared_length.is_some_and(|length| length > MAX_JOB_BYTES) {
            return Err(ServerError::Job(StatusCode::TooLarge));
        }
        let body = response
            .body_mut()
            .with_config()
            .limit(MAX_JOB_BYTES + 1)
            .read_to_vec()
            .map_err(download_error)?;
        Ok(Some(Download {
            headers: response.headers().clone(),
            body,
        }))
    }

    /// Tells the server that the printer is done with the job that `offer` announced.
    pub fn confirm(&self, code: StatusCode, offer: &PollReply) -> Result<(), ServerError> {
        let uses_get = offer
            .delete_method
            .as_deref()
            .is_some_and(|method| method.eq_ignore_ascii_case("GET"));
        let request = if uses_get {
            self.agent.get(&self.url).query("delete", "")
        } else {
            self.agent.delete(&self.url)
        };
        let request = self.identified(request, offer.token().as_deref());
        succeeded(request.query("code", code.text()).call()?)?;
        Ok(())
    }

    /// Adds the query parameters that name the printer and the job.
    fn identified<T>(&self, request: RequestBuilder<T>, token: Option<&str>) -> RequestBuilder<T> {
        let mut request = request.query("mac", &self.mac);
        for (name, value) in [("uid", self.unique_id.as_deref()), ("token", token)] {
            if let Some(value) = value {
                request = request.query(name, value);
            }
        }
        request
    }
}

fn succeeded(response: Response<Body>) -> Result<Response<Body>, ServerError> {
    if response.status().is_success() {
        Ok(response)
    } else {
        Err(ServerError::Status(response.status().as_u16()))
    }
}

fn download_error(error: ureq::Error) -> ServerError {
    match error {
        ureq::Error::Timeout(_) => ServerError::Job(StatusCode::DownloadTimeout),
        ureq::Error::BodyExceedsLimit(_) => ServerError::Job(StatusCode::TooLarge),
        other => other.into(),
    }
}
