//! The kinds of link that a station can have, and how each is started.
//!
//! A new kind is a variant of [`LinkKind`], with its key, and an arm in [`start`].

use std::ffi::OsStr;
use std::fmt;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use crate::catalog;
use crate::engine::EngineHandle;
use crate::http::{PrinterDirectory, web};
use crate::link::{
    self, CloudPrnt, Forwarder, LinkError, Listener, Network, PollSettings, SerialPort, VirtualPort,
};
use crate::profile::{Emulation, Profile, WebProtocol};
use crate::store::{Authority, StoreError};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LinkKind {
    /// Raw TCP. Its target is an address.
    Tcp,
    /// A pseudo-terminal. Its target is the path of a symlink to make, or empty for none.
    VirtualPort,
    /// An existing serial port. Its target is the device.
    Serial,
    /// The control API. Its target is an address.
    Api,
    /// ePOS-Print or WebPRNT. Its target is an address.
    Web,
    /// ePOS-Print or WebPRNT over HTTPS. Its target is an address.
    WebTls,
    /// Star's CloudPRNT. Its target is the URL of the server to poll.
    CloudPrnt,
    /// Star's status port. Its target is an address.
    StarStatus,
    /// A line printer daemon. Its target is an address.
    Lpd,
    /// A serial port over TCP. Its target is an address.
    Rfc2217,
    /// A way out, not in: every job is sent on to a real printer. Its target is that printer's address.
    Forward,
}

impl LinkKind {
    pub const ALL: &[Self] = &[
        Self::Tcp,
        Self::VirtualPort,
        Self::Serial,
        Self::Web,
        Self::WebTls,
        Self::CloudPrnt,
        Self::StarStatus,
        Self::Api,
        Self::Lpd,
        Self::Rfc2217,
        Self::Forward,
    ];

    /// Its name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Tcp => "tcp",
            Self::VirtualPort => "pty",
            Self::Serial => "serial",
            Self::Api => "http",
            Self::Web => "web",
            Self::WebTls => "web_tls",
            Self::CloudPrnt => "cloudprnt",
            Self::StarStatus => "star_status",
            Self::Lpd => "lpd",
            Self::Rfc2217 => "rfc2217",
            Self::Forward => "forward",
        }
    }

    /// Whether a model has this link.
    pub fn is_supported_by(self, profile: &Profile) -> bool {
        if self == Self::StarStatus {
            return profile.emulation != Emulation::EscPos;
        }
        let protocols = self.web_protocols();
        protocols.is_empty() || protocols.iter().any(|it| profile.web.contains(it))
    }

    /// The web protocols that this link speaks, if any. A model needs one of them to have the link.
    fn web_protocols(self) -> &'static [WebProtocol] {
        match self {
            Self::Web | Self::WebTls => &[WebProtocol::EposPrint, WebProtocol::WebPrnt],
            Self::CloudPrnt => &[WebProtocol::CloudPrnt],
            _ => &[],
        }
    }

    /// Fails if the model lacks this link, with a message that says which models have it.
    pub(super) fn check_model(self, profile: &Profile) -> Result<(), LinkError> {
        if self.is_supported_by(profile) {
            return Ok(());
        }
        let why = match self {
            Self::StarStatus => catalog::why_no_star_status(profile),
            _ => catalog::why_no_web(profile, self.web_protocols()),
        };
        Err(LinkError::NotOnModel(why))
    }

    /// The command-line option that asks for it.
    pub fn option(self) -> String {
        format!("--{}", self.key().replace('_', "-"))
    }
}

/// Where an open link is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Endpoint {
    /// A port that is listened on.
    Socket(SocketAddr),
    /// A path, a device, or an address on another machine.
    Named(String),
}

impl Endpoint {
    pub fn socket(&self) -> Option<SocketAddr> {
        match self {
            Self::Socket(address) => Some(*address),
            Self::Named(_) => None,
        }
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Socket(address) => address.fmt(f),
            Self::Named(name) => name.fmt(f),
        }
    }
}

/// Dropping it closes the link.
pub struct OpenLink {
    endpoint: Endpoint,
    /// The file that clients must trust, if the link speaks HTTPS.
    certificate: Option<PathBuf>,
    _close_on_drop: Box<dyn Send + Sync>,
}

impl OpenLink {
    fn listening(listener: Listener) -> Self {
        Self {
            endpoint: Endpoint::Socket(listener.address()),
            certificate: None,
            _close_on_drop: Box::new(listener),
        }
    }

    fn named(name: String, link: impl Send + Sync + 'static) -> Self {
        Self {
            endpoint: Endpoint::Named(name),
            certificate: None,
            _close_on_drop: Box::new(link),
        }
    }

    pub fn certificate(&self) -> Option<&Path> {
        self.certificate.as_deref()
    }

    pub fn endpoint(&self) -> &Endpoint {
        &self.endpoint
    }
}

/// The parts of a station that a link may use.
pub struct LinkContext<'a> {
    pub network: &'a Network,
    pub engine: &'a EngineHandle,
    /// Where the station's other links listen.
    pub own_ports: Vec<SocketAddr>,
    pub directory: &'a PrinterDirectory,
    pub state_folder: Option<&'a Path>,
    pub polling: PollSettings,
}

pub fn start(
    kind: LinkKind,
    target: &OsStr,
    context: &LinkContext<'_>,
) -> Result<OpenLink, LinkError> {
    let text = target.to_string_lossy().into_owned();
    let network = context.network;
    let engine = context.engine.clone();
    let link = match kind {
        LinkKind::Tcp => OpenLink::listening(link::tcp::listen(network, &text, engine)?),
        LinkKind::VirtualPort => {
            let symlink = (!target.is_empty()).then_some(Path::new(target));
            let port = VirtualPort::open(symlink, engine)?;
            OpenLink::named(port.path().display().to_string(), port)
        }
        LinkKind::Serial => {
            let port = SerialPort::open(&text, engine)?;
            OpenLink::named(text, port)
        }
        LinkKind::Api => {
            let directory = context.directory.clone();
            OpenLink::listening(crate::http::listen(network, &text, engine, directory)?)
        }
        LinkKind::Web => OpenLink::listening(web::listen(network, &text, engine, None)?),
        LinkKind::WebTls => start_https(&text, context)?,
        LinkKind::CloudPrnt => {
            let client = CloudPrnt::start(&text, context.polling, engine)?;
            OpenLink::named(client.name().into(), client)
        }
        LinkKind::StarStatus => {
            OpenLink::listening(link::star_status::listen(network, &text, engine)?)
        }
        LinkKind::Lpd => OpenLink::listening(link::lpd::listen(network, &text, engine)?),
        LinkKind::Rfc2217 => OpenLink::listening(link::rfc2217::listen(network, &text, engine)?),
        LinkKind::Forward => {
            let forwarder = Forwarder::start(network, &text, &context.own_ports, engine)?;
            OpenLink::named(text, forwarder)
        }
    };
    Ok(link)
}

/// With no state folder, the certificate lasts only as long as the link.
fn start_https(address: &str, context: &LinkContext<'_>) -> Result<OpenLink, LinkError> {
    let mut temporary = None;
    let folder = match context.state_folder {
        Some(folder) => folder,
        None => {
            let no_folder = |cause| StoreError::Io {
                doing: "make a folder in",
                path: std::env::temp_dir(),
                cause,
            };
            temporary
                .insert(tempfile::tempdir().map_err(no_folder)?)
                .path()
        }
    };
    let authority = Authority::open(folder)?;
    let certificate = Some(authority.path().to_owned());
    let listener = web::listen(
        context.network,
        address,
        context.engine.clone(),
        Some(authority),
    )?;
    Ok(OpenLink {
        endpoint: Endpoint::Socket(listener.address()),
        certificate,
        _close_on_drop: Box::new((listener, temporary)),
    })
}
