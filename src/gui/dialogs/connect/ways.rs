//! What Connect says about each kind of link.

use crate::link::DEFAULT_TCP;
use crate::profile::Profile;
use crate::station::LinkKind;

/// The texts for one way in, which is one kind of link.
#[derive(Clone, Copy)]
pub struct Way {
    pub kind: LinkKind,
    pub title: &'static str,
    pub purpose: &'static str,
    /// The label of the field for its target, such as "Address".
    pub field: &'static str,
    /// The target that it is first switched on with.
    pub suggestion: &'static str,
    /// Shown in the field while that is empty.
    pub placeholder: &'static str,
}

/// The ways that this model has on this system, and any others that are switched on.
pub fn all(profile: &Profile, is_on: impl Fn(LinkKind) -> bool) -> Vec<Way> {
    let mut ways = Vec::new();
    for &kind in LinkKind::ALL {
        if is_on(kind) || is_offered(kind, profile) {
            ways.push(describe(kind));
        }
    }
    ways
}

fn is_offered(kind: LinkKind, profile: &Profile) -> bool {
    match kind {
        LinkKind::VirtualPort => crate::os::HAS_VIRTUAL_PORT,
        _ => kind.is_supported_by(profile),
    }
}

pub fn describe(kind: LinkKind) -> Way {
    let listener = |title, suggestion, purpose| Way {
        kind,
        title,
        purpose,
        field: "Address",
        suggestion,
        placeholder: "A port, or a host and a port",
    };
    let named = |title, field, placeholder, purpose| Way {
        kind,
        title,
        purpose,
        field,
        suggestion: "",
        placeholder,
    };
    match kind {
        LinkKind::Tcp => listener(
            "Network (TCP)",
            DEFAULT_TCP,
            "Most POS software and libraries print this way. Set yours to a network printer at this address.",
        ),
        LinkKind::VirtualPort => named(
            "Virtual COM port",
            "Fixed path",
            "Optional, such as /tmp/receipts",
            "A serial port with no cable. Its name changes with each run, unless you give it a fixed path.",
        ),
        LinkKind::Serial => named(
            "Serial port",
            "Device",
            "Such as COM11 or /dev/ttyUSB0",
            "A port that exists already: a real one with a till at its other end, or one end of a com0com pair.",
        ),
        LinkKind::Api => listener(
            "Control API",
            "127.0.0.1:9180",
            "For tests: cause faults and fetch receipts over HTTP. A browser shows the receipts at this address.",
        ),
        LinkKind::Lpd => listener(
            "Print queue (LPD)",
            "127.0.0.1:5515",
            "For print spoolers and older back-office systems. Any queue name works.",
        ),
        LinkKind::Rfc2217 => listener(
            "Serial over TCP",
            "127.0.0.1:2217",
            "A serial port over the network (RFC 2217), with its baud rate and modem lines.",
        ),
        LinkKind::Forward => named(
            "Forward to a real printer",
            "The real printer",
            "Its host and port",
            "Sends every job on to a real printer, and shows it here too. The POS gets the real printer's replies.",
        ),
        LinkKind::Web => listener(
            "Browser printing",
            "127.0.0.1:8008",
            "For web pages and tablet apps: ePOS-Print on the Epson models, and WebPRNT on the Star models.",
        ),
        LinkKind::WebTls => listener(
            "Browser printing (HTTPS)",
            "127.0.0.1:8043",
            "For pages that are served over HTTPS. The browser must trust the certificate below.",
        ),
        LinkKind::CloudPrnt => named(
            "CloudPRNT",
            "Server",
            "The URL to poll",
            "The printer asks your server for jobs, as a Star printer does.",
        ),
        LinkKind::StarStatus => listener(
            "Star status port",
            "127.0.0.1:9101",
            "Star's libraries ask for the printer's status on this port, beside the one that they print to.",
        ),
    }
}
