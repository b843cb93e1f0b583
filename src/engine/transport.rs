//! What the engine knows of a client's link: its kind, and the way back for replies.

use crate::os::HostLine;
use crate::printer::HostLink;
use crate::profile::SerialLine;

/// How a client reaches the printer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClientKind {
    Tcp,
    VirtualPort,
    Serial,
    Rfc2217,
    Lpd,
    /// ePOS-Print, WebPRNT or CloudPRNT.
    Web,
    /// Bytes posted to the control API, or typed into the window.
    Api,
    /// A file that the window prints.
    File,
    /// One of the window's samples, which leaves the printer's modes as it found them.
    Sample,
}

impl ClientKind {
    /// Its name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Tcp => "tcp",
            Self::VirtualPort => "pty",
            Self::Serial => "serial",
            Self::Rfc2217 => "rfc2217",
            Self::Lpd => "lpd",
            Self::Web => "web",
            Self::Api => "http",
            Self::File | Self::Sample => "file",
        }
    }

    pub(super) fn host_link(self) -> HostLink {
        if self == Self::Tcp {
            HostLink::Network
        } else {
            HostLink::Cable
        }
    }

    /// Whether it gets the printer's flow control: XON/XOFF and the modem lines.
    pub fn is_serial(self) -> bool {
        matches!(self, Self::VirtualPort | Self::Serial | Self::Rfc2217)
    }

    /// Whether real timing slows its bytes to the printer's baud rate. A real port does that by itself.
    pub(super) fn is_paced(self) -> bool {
        matches!(self, Self::Tcp | Self::VirtualPort | Self::Rfc2217)
    }

    /// Whether its end counts as the end of a network connection, at which the paper of some models is torn off.
    pub(super) fn ends_like_a_connection(self) -> bool {
        matches!(
            self,
            Self::Tcp | Self::Lpd | Self::Web | Self::File | Self::Sample
        )
    }
}

/// The way back to a client. It is used on the interpreter thread, so no method may block.
pub trait Transport: Send {
    /// Sends as many of the bytes as it can at once, and returns how many that was.
    fn send(&mut self, bytes: &[u8]) -> usize;

    /// Sets up a serial port as the printer's is, and raises or lowers its busy line.
    fn set_line(&mut self, _line: SerialLine, _ready: bool) {}

    /// How the client has set up its end of a serial line, where that can be seen.
    fn host_line(&self) -> Option<HostLine> {
        None
    }

    /// Whether sending has found that the client broke the connection off.
    fn was_reset(&self) -> bool {
        false
    }
}

/// For a client that does not read replies.
pub struct NoReplies;

impl Transport for NoReplies {
    fn send(&mut self, bytes: &[u8]) -> usize {
        bytes.len()
    }
}
